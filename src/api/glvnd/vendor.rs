//! What the vendor interfaces of GLX and EGL have in common.

use crate::api::window::{self, arguments::Text};
use crate::host::dynamic::Symbol;
use crate::{api::guard, check, report, window::Handle};
use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_int};

/// libglvnd's record of a vendor, or null.
pub type Vendor = Handle;

/// The arguments of an extension function. None has more, and all pass in integer registers, as the result does.
pub type Arguments = [usize; 5];
pub type Function = unsafe extern "C" fn(usize, usize, usize, usize, usize) -> usize;

/// Finds a vendor's extension function by the index that libglvnd gave its name.
pub type Fetch = unsafe extern "C" fn(Vendor, c_int) -> Option<Function>;

static INDICES: Mutex<BTreeMap<CString, c_int>> = Mutex::new(BTreeMap::new());

/// Whether to serve a libglvnd whose interface has this `version`. Only its upper half marks a break.
pub fn agrees_to(version: u32, major: u32) -> bool {
    let obstacle = match version >> 16 {
        _ if check::is_on() => "check mode judges another driver",
        theirs if theirs != major => "its interface is of an unknown version",
        _ => return true,
    };
    report!("declined to be libglvnd's vendor: {obstacle}");
    false
}

/// libglvnd takes an answer for a promise that the function works, so one that only fails is left out.
pub extern "C" fn get_proc_address(name: Text) -> Option<Symbol> {
    guard(None, || window::provided(name.get()?))
}

pub extern "C" fn set_dispatch_index(name: Text, index: c_int) {
    guard(None, || INDICES.lock().insert(name.get()?.into(), index));
}

/// An extension function and whose it is.
pub struct Callee {
    pub vendor: Vendor,
    function: Function,
}

impl Callee {
    /// The function of the `owner` of a call's objects. Failing that it is strandgl's `own`, which finds none of them
    /// and so raises the right error.
    pub fn find(name: &CStr, fetch: Fetch, owner: Vendor, own: Vendor) -> Option<Self> {
        let index = *INDICES.lock().get(name)?;
        // SAFETY: the vendors and the index came from the libglvnd that `fetch` belongs to.
        let of = |vendor| Some(Self { vendor, function: unsafe { fetch(vendor, index) }? });
        owner.given().and_then(of).or_else(|| of(own))
    }

    /// # Safety
    /// The arguments are those that the function's specification asks for.
    pub unsafe fn call(&self, [a, b, c, d, e]: Arguments) -> usize {
        // SAFETY: the caller's promise. A function with fewer parameters ignores the other registers.
        unsafe { (self.function)(a, b, c, d, e) }
    }
}

/// The `Function` that programs get for an extension. It passes each `$detail` and its arguments to `$dispatch`.
macro_rules! dispatcher {
    ($dispatch:ident($($detail:expr),+)) => {{
        unsafe extern "C" fn entry(a: usize, b: usize, c: usize, d: usize, e: usize) -> usize {
            // SAFETY: the program keeps to the specification of the function.
            crate::api::guard(None, || unsafe { $dispatch($($detail),+, [a, b, c, d, e]) }).unwrap_or(0)
        }
        Symbol::new(entry as *mut _)
    }};
}
pub(super) use dispatcher;
