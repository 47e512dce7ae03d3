//! What a context is made with.

use crate::gl::{Features, Version};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config {
    pub version: Version,
    /// Whether it follows the core profile's rules.
    pub core: bool,
    pub debug: bool,
    pub forward_compatible: bool,
    pub robust: bool,
    /// Only reported: strandgl is never reset.
    pub loses_context_on_reset: bool,
    /// Whether a thread that lets go of it also sends the front buffer on its way.
    pub flushes_on_release: bool,
    /// Whether it starts on the front buffer even where a surface has a back buffer.
    pub single_buffered: bool,
    /// What it has beyond its version.
    pub extensions: Features,
}

impl Default for Config {
    fn default() -> Self {
        let extensions = Features::all_extensions();
        Self {
            version: Version::COMPLETE,
            core: false,
            debug: false,
            forward_compatible: false,
            robust: false,
            loses_context_on_reset: false,
            flushes_on_release: true,
            single_buffered: false,
            extensions,
        }
    }
}

impl Config {
    pub fn features(&self) -> Features {
        let features = Features::of_version(self.version) | self.extensions.with_foundations();
        let legacy = !self.core && !self.forward_compatible;
        let features = features.without(Features::ARB_COMPATIBILITY);
        match legacy {
            true if self.version >= Version(3, 1) => features | Features::LEGACY | Features::ARB_COMPATIBILITY,
            true => features | Features::LEGACY,
            false => features.without(Features::ARB_IMAGING),
        }
    }

    /// The extensions that the context names.
    pub fn advertised(&self) -> Features {
        let features = self.features();
        match features.has(Features::LEGACY) {
            // This is how 3.1, which has no profiles, says that it has kept what was removed.
            true if self.version == Version(3, 1) => (self.extensions & features) | Features::ARB_COMPATIBILITY,
            true => self.extensions & features,
            false => self.extensions.without(Features::legacy_extensions()),
        }
    }
}

impl fmt::Display for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.version, if self.core { " core" } else { "" })
    }
}
