//! Which context a program gets for what it asks.
#![forbid(unsafe_code)]

use crate::{context::Config, gl::Version, report};
use once_cell::sync::Lazy;
use std::sync::Once;

/// The highest version that GLX and EGL grant.
static CEILING: Lazy<Version> = Lazy::new(|| {
    let text = std::env::var("STRANDGL_MAX_VERSION").unwrap_or_default();
    Version::parse(&text).unwrap_or_else(|| {
        if !text.is_empty() {
            report!("STRANDGL_MAX_VERSION={text} is not an OpenGL version, so {} applies", Version::COMPLETE);
        }
        Version::COMPLETE
    })
});

#[derive(Clone, Copy)]
pub struct Request {
    pub major: i32,
    pub minor: i32,
    /// Ignored below 3.2, which brought profiles.
    pub core: bool,
    pub debug: bool,
    pub forward_compatible: bool,
    pub robust: bool,
    pub loses_context_on_reset: bool,
    pub flushes_on_release: bool,
    pub single_buffered: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// OpenGL has no such version, or not with these flags.
    Undefined,
    TooHigh,
}

impl Default for Request {
    fn default() -> Self {
        Self {
            major: 1,
            minor: 0,
            core: true,
            debug: false,
            forward_compatible: false,
            robust: false,
            loses_context_on_reset: false,
            flushes_on_release: true,
            single_buffered: false,
        }
    }
}

impl Request {
    /// Reads the flag bits that `GLX_ARB_create_context` and `EGL_KHR_create_context` share. `None` for unknown ones.
    pub fn set_flags(&mut self, flags: i32) -> Option<()> {
        self.debug |= flags & 1 != 0;
        self.forward_compatible |= flags & 2 != 0;
        self.robust |= flags & 4 != 0;
        (flags & !7 == 0).then_some(())
    }

    /// Reads their profile mask. `None` unless it names just the core or just the compatibility profile.
    pub fn set_profile(&mut self, mask: i32) -> Option<()> {
        self.core = mask == 1;
        matches!(mask, 1 | 2).then_some(())
    }

    /// Contexts that share objects must have one reset strategy.
    pub fn can_share_with(self, other: Config) -> bool {
        self.loses_context_on_reset == other.loses_context_on_reset
    }

    /// The context of OSMesa: the version asked for, and no lower than the complete one.
    pub fn grant_any(self) -> Result<Config, Refusal> {
        Ok(self.config(self.version()?, Version::COMPLETE))
    }

    /// The context of GLX and EGL: the highest version allowed, which can stand in for any lower one.
    pub fn grant(self) -> Result<Config, Refusal> {
        let asked = self.version()?;
        if asked > *CEILING {
            // Toolkits try one version after another, so only the first refusal speaks.
            static SAID: Once = Once::new();
            SAID.call_once(|| {
                report!(
                    "refused an OpenGL {asked} context, as the limit is {}: set STRANDGL_MAX_VERSION={asked} to grant \
                     it without all its commands, or STRANDGL_MODE=check to let the system's driver draw",
                    *CEILING
                );
            });
            return Err(Refusal::TooHigh);
        }
        Ok(self.config(asked, *CEILING))
    }

    fn version(self) -> Result<Version, Refusal> {
        let version = Version::new(self.major, self.minor);
        version.filter(|version| !self.forward_compatible || version.0 >= 3).ok_or(Refusal::Undefined)
    }

    fn config(self, asked: Version, offered: Version) -> Config {
        Config {
            version: asked.max(offered),
            core: self.forward_compatible || self.core && asked >= Version(3, 2),
            debug: self.debug,
            forward_compatible: self.forward_compatible,
            robust: self.robust,
            loses_context_on_reset: self.loses_context_on_reset,
            flushes_on_release: self.flushes_on_release,
            single_buffered: self.single_buffered,
            ..Config::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn granted(major: i32, minor: i32, forward_compatible: bool) -> Result<(Version, bool), Refusal> {
        let request = Request { major, minor, forward_compatible, ..Request::default() };
        request.grant_any().map(|config| (config.version, config.core))
    }

    #[test]
    fn the_core_profile_starts_at_3_2_or_with_forward_compatibility() {
        assert_eq!(granted(1, 1, false), Ok((Version::COMPLETE, false)));
        assert_eq!(granted(3, 1, false), Ok((Version::COMPLETE, false)));
        assert_eq!(granted(3, 2, false), Ok((Version::COMPLETE, true)));
        assert_eq!(granted(3, 0, true), Ok((Version::COMPLETE, true)));
    }

    #[test]
    fn versions_that_never_were_are_refused() {
        assert_eq!(granted(1, 6, false), Err(Refusal::Undefined));
        assert_eq!(granted(-1, 0, false), Err(Refusal::Undefined));
        assert_eq!(granted(2, 1, true), Err(Refusal::Undefined));
    }
}
