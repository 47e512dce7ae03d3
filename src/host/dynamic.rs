//! Shared libraries loaded at run time. They are never unloaded.

use once_cell::sync::Lazy;
use std::ffi::{CStr, CString, OsStr, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::{mem::transmute, path::Path, ptr::NonNull};

/// The address of a function or variable.
pub type Symbol = NonNull<c_void>;

type Open = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
type Find = unsafe extern "C" fn(*mut c_void, *const c_char) -> *mut c_void;

/// The C library's own `dlopen` and `dlsym`. Overlays and sanitizers put theirs in front: those answer with their own
/// GL functions, which call us back, and hide from the loader whose run path applies.
struct Loader {
    open: Open,
    find: Find,
}

static LOADER: Lazy<Loader> = Lazy::new(|| {
    // A hook has no symbol version, so asking for the C library's first one passes it by.
    const VERSION: &CStr = if cfg!(target_arch = "x86_64") { c"GLIBC_2.2.5" } else { c"GLIBC_2.17" };
    // SAFETY: both strings are terminated, and each symbol has the prototype that it is given.
    unsafe {
        let versioned = |name: &CStr| NonNull::new(libc::dlvsym(libc::RTLD_DEFAULT, name.as_ptr(), VERSION.as_ptr()));
        Loader {
            open: versioned(c"dlopen").map_or(libc::dlopen, |symbol| transmute::<Symbol, Open>(symbol)),
            find: versioned(c"dlsym").map_or(libc::dlsym, |symbol| transmute::<Symbol, Find>(symbol)),
        }
    }
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Library(NonNull<c_void>);

// SAFETY: the loader's handles belong to the process, and `dlsym` takes them from any thread.
unsafe impl Send for Library {}
// SAFETY: as above.
unsafe impl Sync for Library {}

impl Library {
    /// Loads a library, or says why the loader could not.
    pub fn open(name: &CStr) -> Result<Self, String> {
        Self::with_flags(name, 0)
    }

    /// The library of this name, if the process has already loaded it.
    pub fn loaded(name: &CStr) -> Option<Self> {
        Self::with_flags(name, libc::RTLD_NOLOAD).ok()
    }

    /// The program, with all that it is linked against or preloads.
    pub fn program() -> Option<Self> {
        Self::with_flags(c"", 0).ok()
    }

    fn with_flags(name: &CStr, flags: c_int) -> Result<Self, String> {
        // SAFETY: the name is a C string, and callers name only system libraries, whose initialisers are sound.
        NonNull::new(unsafe { (LOADER.open)(name.as_ptr(), libc::RTLD_LAZY | flags) }).map(Self).ok_or_else(take_error)
    }

    /// Whether it is, or leads to, a copy of strandgl.
    pub fn is_strandgl(self) -> bool {
        self.symbol(c"strandglCreateContext").is_some()
    }

    pub fn symbol(self, name: &CStr) -> Option<Symbol> {
        // SAFETY: the handle stays open and the name is a C string.
        NonNull::new(unsafe { (LOADER.find)(self.0.as_ptr(), name.as_ptr()) }).ok_or_else(take_error).ok()
    }
}

/// A path as the loader takes it.
pub fn c_path(path: &Path) -> CString {
    CString::new(path.as_os_str().as_bytes()).unwrap_or_default()
}

/// Why the loader's last call failed. Taking the message also keeps the program's `dlerror` from finding it.
fn take_error() -> String {
    // SAFETY: `dlerror` gives null or this thread's message.
    unsafe { text(libc::dlerror()) }.unwrap_or_default().to_string_lossy().into()
}

/// # Safety
/// `pointer` is null or a C string that lasts as long as the result is used.
unsafe fn text(pointer: *const c_char) -> Option<&'static CStr> {
    // SAFETY: the caller's promise.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) })
}

fn describe(address: *const c_void) -> Option<libc::Dl_info> {
    // SAFETY: `dladdr` only compares the address, and all zeros is a valid `Dl_info`.
    unsafe {
        let mut info = std::mem::zeroed();
        (libc::dladdr(address, &mut info) != 0).then_some(info)
    }
}

/// The name of the exported symbol that starts at `address`.
pub fn symbol_at(address: *const c_void) -> Option<&'static CStr> {
    // SAFETY: the name lives as long as its library.
    unsafe { text(describe(address).filter(|info| info.dli_saddr.cast_const() == address)?.dli_sname) }
}

/// The path by which the loader found strandgl.
pub fn own_path() -> Option<&'static Path> {
    static PATH: Lazy<Option<&CStr>> = Lazy::new(|| {
        // SAFETY: the name lives as long as its library.
        unsafe { text(describe(own_path as *const c_void)?.dli_fname) }
    });
    PATH.map(|path| Path::new(OsStr::from_bytes(path.to_bytes())))
}

/// Declares a struct of C functions as an `extern` block would, with a `load` that finds each by its name or gives
/// the first one missing.
macro_rules! functions {
    (@type safe $($signature:tt)+) => { extern "C" fn $($signature)+ };
    (@type unsafe $($signature:tt)+) => { unsafe extern "C" fn $($signature)+ };
    ($(#[$meta:meta])* $vis:vis struct $table:ident {
        $($safety:ident fn $name:ident($($parameter:ty),*) $(-> $result:ty)?;)+
    }) => {
        $(#[$meta])*
        #[allow(non_snake_case)]
        $vis struct $table {
            $(pub $name: functions!(@type $safety ($($parameter),*) $(-> $result)?),)+
        }

        impl $table {
            #[allow(dead_code)]
            pub const NAMES: &[&str] = &[$(stringify!($name)),+];

            pub fn load(
                find: impl Fn(&std::ffi::CStr) -> Option<$crate::host::dynamic::Symbol>,
            ) -> Result<Self, String> {
                let find = |name: &str| {
                    let symbol = std::ffi::CStr::from_bytes_with_nul(name.as_bytes()).ok().and_then(&find);
                    symbol.ok_or_else(|| format!("{} is missing", name.trim_end_matches('\0')))
                };
                Ok(Self {$($name: {
                    type Function = functions!(@type $safety ($($parameter),*) $(-> $result)?);
                    let symbol = find(concat!(stringify!($name), "\0"))?;
                    // SAFETY: the declaration repeats the function's C prototype.
                    unsafe { std::mem::transmute::<$crate::host::dynamic::Symbol, Function>(symbol) }
                },)+})
            }
        }
    };
}
pub(crate) use functions;
