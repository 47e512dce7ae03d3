//! The commands of the registry, by number.

use std::fmt;

mod generated {
    include!(concat!(env!("OUT_DIR"), "/commands.rs"));
}

/// A GL command: its place in the sorted list of all names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Command(u32);

impl Command {
    pub const COUNT: usize = generated::COUNT;

    pub const fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        let (mut low, mut high) = (0, Self::COUNT);
        while low < high {
            let middle = Self::at(low.midpoint(high));
            match middle.name().as_bytes().cmp(name) {
                std::cmp::Ordering::Less => low = middle.index() + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle.index(),
            }
        }
        None
    }

    pub fn name(self) -> &'static str {
        generated::NAMES.get(self.index())
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
