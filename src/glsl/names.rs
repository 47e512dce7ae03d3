//! The spellings of a shader's tokens, each stored once.

use super::messages::Short;
use std::{collections::HashMap, ops::Index, sync::Arc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    /// Names are numbered from 0, so that tables about them can be arrays.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Names {
    spellings: Vec<Arc<str>>,
    by_spelling: HashMap<Arc<str>, Name>,
}

impl Names {
    pub fn intern(&mut self, spelling: &str) -> Name {
        if let Some(&name) = self.by_spelling.get(spelling) {
            return name;
        }
        let (name, spelling) = (Name(self.spellings.len() as u32), Arc::<str>::from(spelling));
        self.spellings.push(spelling.clone());
        self.by_spelling.insert(spelling, name);
        name
    }

    pub fn spellings(&self) -> &[Arc<str>] {
        &self.spellings
    }

    pub fn shared(&self, name: Name) -> Arc<str> {
        self.spellings[name.index()].clone()
    }

    pub fn short(&self, name: Name) -> Short<'_> {
        Short(&self[name])
    }
}

impl Index<Name> for Names {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.spellings[name.index()]
    }
}
