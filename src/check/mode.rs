//! The switch for check mode.

use once_cell::sync::Lazy;

/// Whether `STRANDGL_MODE` asks for check mode.
#[inline]
pub fn is_on() -> bool {
    static ON: Lazy<bool> = Lazy::new(|| match std::env::var_os("STRANDGL_MODE").unwrap_or_default() {
        mode if mode == "check" => true,
        mode if mode.is_empty() => false,
        mode => {
            crate::report!("STRANDGL_MODE={} is unknown, and ignored: the only mode is \"check\"", mode.display());
            false
        }
    });
    *ON
}
