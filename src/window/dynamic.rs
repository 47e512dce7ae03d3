//! Shared libraries loaded at run time. They are never unloaded.

use once_cell::sync::Lazy;
use std::ffi::{CStr, CString, c_int, c_void};
use std::{ptr::NonNull, sync::Once};

/// The address of a function or variable.
pub type Symbol = NonNull<c_void>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Library(NonNull<c_void>);

// SAFETY: the loader's handles belong to the process, and `dlsym` takes them from any thread.
unsafe impl Send for Library {}
// SAFETY: as above.
unsafe impl Sync for Library {}

impl Library {
    /// Loads a library, or says why the loader could not.
    pub fn open(name: &CStr) -> Result<Self, String> {
        // SAFETY: straight after a failed `dlopen`, `dlerror` gives this thread's message.
        Self::with_flags(name, 0).ok_or_else(|| unsafe { CStr::from_ptr(libc::dlerror()) }.to_string_lossy().into())
    }

    /// The library of this name, if the process has already loaded it.
    pub fn loaded(name: &CStr) -> Option<Self> {
        Self::with_flags(name, libc::RTLD_NOLOAD)
    }

    /// The program, with all that it is linked against or preloads.
    fn program() -> Option<Self> {
        Self::with_flags(c"", 0)
    }

    fn with_flags(name: &CStr, flags: c_int) -> Option<Self> {
        // SAFETY: the name is a C string, and callers name only system libraries, whose initialisers are sound.
        NonNull::new(unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY | flags) }).map(Self)
    }

    /// Whether it is, or leads to, a copy of strandgl.
    pub fn is_strandgl(self) -> bool {
        self.symbol(c"strandglCreateContext").is_some()
    }

    pub fn symbol(self, name: &CStr) -> Option<Symbol> {
        // SAFETY: the handle stays open and the name is a C string.
        NonNull::new(unsafe { libc::dlsym(self.0.as_ptr(), name.as_ptr()) })
    }
}

/// Whether `LD_PRELOAD` has put strandgl in front of the system's libraries.
pub fn is_preloaded() -> bool {
    static PRELOADED: Lazy<bool> =
        Lazy::new(|| std::env::var_os("LD_PRELOAD").is_some() && Library::program().is_some_and(Library::is_strandgl));
    *PRELOADED
}

/// Makes the program's later `dlopen` of each name give strandgl, where a link of that name lies beside it. The loader
/// remembers every name by which it has once found a loaded file.
pub fn answer_to(names: &[&str]) {
    for name in names.iter().filter_map(|&name| CString::new(name).ok()) {
        Library::loaded(&name);
    }
}

/// Programs such as PyOpenGL take their context from libGL and their commands from libOpenGL.
pub fn answer_to_libopengl() {
    static ONCE: Once = Once::new();
    if is_preloaded() {
        ONCE.call_once(|| answer_to(&["libOpenGL.so", "libOpenGL.so.0"]));
    }
}

/// The name of the exported symbol that starts at `address`.
pub(super) fn symbol_at(address: *const c_void) -> Option<&'static CStr> {
    // SAFETY: `dladdr` only compares the address. All zeros is a valid `Dl_info`, and the name it gives lives as long
    // as its library.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let found = libc::dladdr(address, &mut info) != 0 && info.dli_saddr.cast_const() == address;
        (found && !info.dli_sname.is_null()).then(|| CStr::from_ptr(info.dli_sname))
    }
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
                find: impl Fn(&std::ffi::CStr) -> Option<$crate::window::dynamic::Symbol>,
            ) -> Result<Self, String> {
                let find = |name: &str| {
                    let symbol = std::ffi::CStr::from_bytes_with_nul(name.as_bytes()).ok().and_then(&find);
                    symbol.ok_or_else(|| format!("{} is missing", name.trim_end_matches('\0')))
                };
                Ok(Self {$($name: {
                    type Function = functions!(@type $safety ($($parameter),*) $(-> $result)?);
                    let symbol = find(concat!(stringify!($name), "\0"))?;
                    // SAFETY: the declaration repeats the function's C prototype.
                    unsafe { std::mem::transmute::<$crate::window::dynamic::Symbol, Function>(symbol) }
                },)+})
            }
        }
    };
}
pub(crate) use functions;
