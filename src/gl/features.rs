//! Versions and extensions as one set of bits, so that "may this context do that?" is a single test.

use std::{
    fmt,
    ops::{BitAnd, BitOr},
};

/// An OpenGL version: major, then minor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u8, pub u8);

impl Version {
    /// The highest version whose every command works.
    pub const COMPLETE: Self = Self(4, 5);
    pub const LATEST: Self = Self(4, 6);

    /// The version with these numbers, if OpenGL ever had one.
    pub fn new(major: i32, minor: i32) -> Option<Self> {
        VERSIONS.iter().map(|row| row.0).find(|v| (i32::from(v.0), i32::from(v.1)) == (major, minor))
    }

    /// Reads a version such as `4.5`.
    pub fn parse(text: &str) -> Option<Self> {
        let (major, minor) = text.trim().split_once('.')?;
        Self::new(major.parse().ok()?, minor.parse().ok()?)
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.0, self.1)
    }
}

/// A set of features. There is a constant for each version (`V1_2`), for each line of `extensions.txt`
/// (`ARB_TEXTURE_RG`, set also by the version that took it in), for what that version left out of it
/// (`ALL_OF_ARB_TEXTURE_FLOAT`) and for the compatibility profile (`LEGACY`).
///
/// `ES_ENUMS` stands for the queries and the format that 4.1 took from OpenGL ES. Every driver has them, so programs
/// use them without asking, and they come with `all_extensions` too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features([u64; WORDS]);

/// One line of `extensions.txt`.
struct Extension {
    name: &'static str,
    core_since: Option<Version>,
    feature: Features,
    /// For the part that no version has.
    rest: Features,
    builds_on: Features,
    is_legacy: bool,
}

include!(concat!(env!("OUT_DIR"), "/features.rs"));

impl Features {
    pub const NONE: Self = Self([0; WORDS]);
    /// Extensions that share their state, so that any one of them is enough.
    pub const FRAMEBUFFER_OBJECTS: Self = Self::EXT_FRAMEBUFFER_OBJECT.with(Self::ARB_FRAMEBUFFER_OBJECT);
    pub const DEBUG_OUTPUTS: Self = Self::KHR_DEBUG.with(Self::ARB_DEBUG_OUTPUT);

    const fn bit(number: usize) -> Self {
        let mut words = [0; WORDS];
        words[number / 64] = 1 << (number % 64);
        Self(words)
    }

    #[inline(always)]
    pub const fn with(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] |= other.0[word];
            word += 1;
        }
        self
    }

    #[inline(always)]
    pub const fn without(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] &= !other.0[word];
            word += 1;
        }
        self
    }

    #[inline(always)]
    pub const fn has(self, all: Self) -> bool {
        !all.has_any(all.without(self))
    }

    /// Inlined, so that a test against a constant reads only the words that the constant has bits in.
    #[inline(always)]
    pub const fn has_any(self, any: Self) -> bool {
        let (mut common, mut word) = (0, 0);
        while word < WORDS {
            common |= self.0[word] & any.0[word];
            word += 1;
        }
        common != 0
    }

    /// All that `version` holds, in either profile.
    pub fn of_version(version: Version) -> Self {
        let versions = VERSIONS.iter().filter(|row| row.0 <= version).map(|row| row.1);
        let taken_in = EXTENSIONS.iter().filter(|e| e.core_since.is_some_and(|v| v <= version)).map(|e| e.feature);
        let es_enums = if version >= Version(4, 1) { Self::ES_ENUMS } else { Self::NONE };
        versions.chain(taken_in).fold(es_enums, Self::with)
    }

    pub fn all_extensions() -> Self {
        EXTENSIONS.iter().map(|e| e.feature | e.rest).fold(Self::ES_ENUMS, Self::with)
    }

    /// The feature of the extension with this full name, such as `GL_ARB_sync`.
    pub fn of_extension(name: &str) -> Option<Self> {
        EXTENSIONS.iter().find(|e| e.name == name).map(|e| e.feature | e.rest)
    }

    /// With all that its extensions build on.
    pub fn with_foundations(self) -> Self {
        let wider = EXTENSIONS.iter().filter(|e| self.has(e.feature)).map(|e| e.builds_on).fold(self, Self::with);
        if wider == self { self } else { wider.with_foundations() }
    }

    /// The full names of the extensions in this set.
    pub fn extension_names(self) -> impl Iterator<Item = &'static str> {
        EXTENSIONS.iter().filter(move |e| self.has(e.feature)).map(|e| e.name)
    }

    /// The extensions that the core profile does not advertise.
    pub fn legacy_extensions() -> Self {
        EXTENSIONS.iter().filter(|e| e.is_legacy).map(|e| e.feature).fold(Self::NONE, Self::with)
    }
}

impl BitOr for Features {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.with(other)
    }
}

impl BitAnd for Features {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        self.without(self.without(other))
    }
}

/// Names the first feature of the set as something a context needs.
impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(extension) = EXTENSIONS.iter().find(|e| self.has_any(e.rest)) {
            return f.write_str(extension.name);
        }
        if let Some(extension) = EXTENSIONS.iter().find(|e| self.has(e.feature)) {
            return match extension.core_since {
                Some(version) => write!(f, "OpenGL {version} or {}", extension.name),
                None => f.write_str(extension.name),
            };
        }
        match VERSIONS.iter().find(|row| self.has(row.1)) {
            Some((version, _)) => write!(f, "OpenGL {version}"),
            None if self.has(Self::ES_ENUMS) => f.write_str("OpenGL 4.1"),
            None => f.write_str("the compatibility profile"),
        }
    }
}
