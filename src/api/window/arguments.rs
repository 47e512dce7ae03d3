//! The C types of the window systems' parameters. Only C callers make the pointers here, so each holds what the
//! specification says it does, or is null.

pub use crate::window::x11::{DisplayPointer, VisualInfo, Xid};
pub use crate::{host::dynamic::Symbol, window::Handle};
pub use std::ffi::{c_char, c_ulong, c_void};
use std::{ffi::CStr, mem::MaybeUninit, ptr};

/// Xlib's `Bool`, and `EGLBoolean`.
pub type Bool = i32;

/// A place for a result.
#[repr(transparent)]
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// Does nothing for the null pointer.
    pub fn set(&self, value: T) {
        // SAFETY: it points to a `T`.
        if let Some(place) = unsafe { self.0.cast::<MaybeUninit<T>>().as_mut() } {
            place.write(value);
        }
    }
}

/// An array for results.
#[repr(transparent)]
pub struct OutArray<T>(*mut T);

impl<T: Copy> OutArray<T> {
    pub fn is_null(&self) -> bool {
        self.0.is_null()
    }

    /// Stores as many `values` as fit, and gives their number. For the null pointer it gives the number of all.
    ///
    /// # Safety
    /// The array has room for `capacity` values.
    pub unsafe fn fill(&self, capacity: i32, values: &[T]) -> i32 {
        if self.is_null() {
            return values.len() as i32;
        }
        let count = capacity.clamp(0, values.len() as i32);
        // SAFETY: both arrays are at least this long.
        unsafe { ptr::copy_nonoverlapping(values.as_ptr(), self.0, count as usize) };
        count
    }
}

#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    pub fn get(&self) -> Option<&CStr> {
        // SAFETY: it points to a C string.
        (!self.0.is_null()).then(|| unsafe { CStr::from_ptr(self.0) })
    }
}

/// Names and values of type `T`, up to the name `END`.
#[repr(transparent)]
pub struct List<T, const END: i32>(*const T);

pub type GlxList = List<i32, 0>;
pub type EglList<T = i32> = List<T, { crate::window::egl::names::NONE }>;

impl<T: Copy + TryInto<i32>, const END: i32> List<T, END> {
    pub fn pairs(&self) -> Vec<(i32, i32)> {
        self.read(&[]).collect()
    }

    /// Reads no further than it is asked to. The names in `flags` have no value in the list, and mean 1.
    pub fn read(&self, flags: &[i32]) -> impl Iterator<Item = (i32, i32)> {
        let indices = (0..).take_while(|_| !self.0.is_null());
        // SAFETY: reading stops at the end of the list. No attribute takes `i32::MIN`, so it stands for any value
        // that is too wide.
        let mut items = indices.map(|index| unsafe { self.0.add(index).read() }.try_into().unwrap_or(i32::MIN));
        let pair = move || {
            let name = items.next().filter(|&name| name != END)?;
            Some((name, if flags.contains(&name) { 1 } else { items.next()? }))
        };
        std::iter::from_fn(pair).fuse()
    }
}

/// A copy of `values` for the caller to `XFree`, or null if there are none.
pub fn to_c_array<T: Copy>(values: &[T]) -> *mut T {
    if values.is_empty() {
        return ptr::null_mut();
    }
    // SAFETY: the allocation has room for the values, and is aligned for any C type.
    unsafe {
        let array = libc::malloc(size_of_val(values)).cast::<T>();
        if !array.is_null() {
            ptr::copy_nonoverlapping(values.as_ptr(), array, values.len());
        }
        array
    }
}

pub fn to_c_string(text: Option<&'static CStr>) -> *const c_char {
    text.map_or(ptr::null(), CStr::as_ptr)
}
