//! The system's GLX, EGL and OSMesa libraries, and which of them a thread's context belongs to.

use super::{Caller, bypass, findings, foreign, search};
use crate::gl::Command;
use crate::host::dynamic::{Library, Symbol};
use crate::host::preload;
use crate::window::Handle;
use once_cell::sync::OnceCell;
use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::sync::atomic::{AtomicPtr, AtomicU64, Ordering::Relaxed};

/// A window system's interface.
pub struct Interface {
    prefix: &'static str,
    /// The libraries that may hold it, the best first.
    files: &'static [&'static str],
    get_proc_address: &'static CStr,
    get_current_context: &'static CStr,
    driver: OnceCell<Driver>,
    searched: OnceCell<()>,
}

static INTERFACES: [Interface; 3] = [
    // Where there is a libGLX, the system's libGL is only a front for it, whose need of it might lead back to us.
    Interface::new("glX", &["libGLX.so.0", "libGL.so.1"], c"glXGetProcAddressARB", c"glXGetCurrentContext"),
    Interface::new("egl", &["libEGL.so.1"], c"eglGetProcAddress", c"eglGetCurrentContext"),
    Interface::new(
        "OSMesa",
        &["libOSMesa.so.8", "libOSMesa.so.6"],
        c"OSMesaGetProcAddress",
        c"OSMesaGetCurrentContext",
    ),
];

thread_local! {
    /// The driver that last had a context current here. Without one it ignores calls, just as we would.
    static CURRENT: Cell<Option<&'static Driver>> = const { Cell::new(None) };
}

impl Interface {
    const fn new(
        prefix: &'static str,
        files: &'static [&'static str],
        get_proc_address: &'static CStr,
        get_current_context: &'static CStr,
    ) -> Self {
        Self {
            prefix,
            files,
            get_proc_address,
            get_current_context,
            driver: OnceCell::new(),
            searched: OnceCell::new(),
        }
    }

    /// The interface that has a function of this name.
    pub fn of(function: &str) -> &'static Self {
        INTERFACES.iter().find(|interface| function.starts_with(interface.prefix)).unwrap_or(&INTERFACES[0])
    }

    /// The system's library, loaded on first use. If there is none, that is said once.
    pub fn driver(&self) -> Option<&Driver> {
        findings::note_use_of_gl();
        if self.searched.get().is_none() {
            // Otherwise the system's library would take its name, and the program's later calls would pass us by.
            preload::claim_names();
            // No lock is held while the library loads, since its initialisers may call us.
            let found = self.adopt(search::load(self.files));
            if self.searched.set(()).is_ok() && found.is_none() {
                bypass::close();
                let files = self.files.join(" or ");
                findings::bad_setup(&format!(
                    "check mode found no system {files} besides strandgl, so strandgl draws and nothing is checked"
                ));
            }
        }
        self.driver.get()
    }

    /// The system's library, if strandgl is preloaded and the program went past it with `dlopen`. Mesa's OSMesa calls
    /// its own exports, which the preload has taken over, so such calls must be handed back.
    pub fn opened_by_program(&self) -> Option<&Driver> {
        if !preload::is_preloaded() {
            return None;
        }
        Self::adopt_loaded();
        self.driver
            .get()
            .filter(|_| !search::is_linked(self.files))
            .inspect(|driver| foreign::note_passing_on(driver.file))
    }

    /// Takes note of the system's libraries that the process has loaded since the last look.
    fn adopt_loaded() {
        static LOADS_SEEN: AtomicU64 = AtomicU64::new(0);
        let loads = search::load_count();
        if LOADS_SEEN.load(Relaxed) != loads {
            for interface in INTERFACES.iter().filter(|interface| interface.driver.get().is_none()) {
                interface.adopt(search::loaded(interface.files));
            }
            LOADS_SEEN.store(loads, Relaxed);
        }
    }

    fn adopt(&self, library: Option<Library>) -> Option<&Driver> {
        let driver = Driver::new(library?, self)?;
        let driver = self.driver.get_or_init(|| driver);
        // GLX and EGL share one set of GL functions, and OSMesa has its own.
        let [glx, egl, osmesa] = INTERFACES.each_ref().map(|interface| interface.driver.get().is_some());
        if osmesa && (glx || egl) {
            bypass::close();
        }
        Some(driver)
    }
}

pub struct Driver {
    library: Library,
    /// What messages call it.
    file: &'static str,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> Option<Symbol>,
    get_current_context: extern "C" fn() -> Handle,
    commands: Box<[AtomicPtr<c_void>]>,
    caller: OnceCell<Caller>,
}

impl Driver {
    fn new(library: Library, interface: &Interface) -> Option<Self> {
        let functions = (library.symbol(interface.get_proc_address)?, library.symbol(interface.get_current_context)?);
        // SAFETY: these are the prototypes of the two functions in all three interfaces.
        #[allow(clippy::missing_transmute_annotations)]
        let (get_proc_address, get_current_context) =
            unsafe { (std::mem::transmute(functions.0), std::mem::transmute(functions.1)) };
        let commands = (0..Command::COUNT).map(|_| AtomicPtr::default()).collect();
        Some(Self {
            library,
            file: interface.files[0],
            get_proc_address,
            get_current_context,
            commands,
            caller: OnceCell::new(),
        })
    }

    /// The driver whose context is current in this thread.
    #[inline]
    pub fn current() -> Option<&'static Self> {
        CURRENT.get().or_else(Self::find_current)
    }

    /// The program may have reached a driver by itself, so this asks every one that is loaded.
    #[cold]
    fn find_current() -> Option<&'static Self> {
        Interface::adopt_loaded();
        let mut drivers = INTERFACES.iter().filter_map(|interface| interface.driver.get());
        CURRENT.set(drivers.find(|driver| driver.context() != Handle::NULL));
        CURRENT.get().inspect(|driver| {
            if super::is_on() { findings::note_use_of_gl() } else { foreign::note_passing_on(driver.file) }
        })
    }

    /// Makes `current` ask afresh.
    pub fn forget_current() {
        CURRENT.set(None);
    }

    pub fn context(&self) -> Handle {
        (self.get_current_context)()
    }

    /// What the driver's `GetProcAddress` gives.
    pub fn proc_address(&self, name: &CStr) -> Option<Symbol> {
        // SAFETY: the name is a C string.
        unsafe { (self.get_proc_address)(name.as_ptr()) }
    }

    fn function(&self, name: &str) -> Option<Symbol> {
        let name = CString::new(name).ok()?;
        self.library.symbol(&name).or_else(|| self.proc_address(&name))
    }

    #[inline]
    pub fn command(&self, command: Command) -> Option<Symbol> {
        let slot = &self.commands[command.index()];
        Symbol::new(slot.load(Relaxed)).or_else(|| self.cached(slot, command.name()))
    }

    /// As `function`, but `slot` keeps the answer.
    pub fn cached(&self, slot: &AtomicPtr<c_void>, name: &str) -> Option<Symbol> {
        Symbol::new(slot.load(Relaxed)).or_else(|| self.function(name).inspect(|f| slot.store(f.as_ptr(), Relaxed)))
    }

    pub fn caller(&self) -> &Caller {
        self.caller.get_or_init(|| Caller::new(|name| self.function(name.to_str().ok()?)))
    }
}
