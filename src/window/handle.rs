//! The opaque pointers that programs hold. They are numbers that are never used twice, so a stale or made-up one is
//! found out rather than followed.
#![forbid(unsafe_code)]

use parking_lot::Mutex;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Handle(usize);

impl Handle {
    pub const NULL: Self = Self(0);
    /// Handles are aligned like the pointers that they pass for.
    const STEP: usize = 16;

    pub fn new() -> Self {
        Self::series(1)
    }

    /// The first of `count` new handles, which `nth` and `index_from` step through.
    pub fn series(count: usize) -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0x5354_0000);
        Self(NEXT.fetch_add(count * Self::STEP, Relaxed))
    }

    pub fn nth(self, index: usize) -> Self {
        Self(self.0 + index * Self::STEP)
    }

    pub fn index_from(self, first: Self) -> Option<usize> {
        self.0.checked_sub(first.0).filter(|offset| offset % Self::STEP == 0).map(|offset| offset / Self::STEP)
    }

    /// `None` for the null handle.
    pub fn given(self) -> Option<Self> {
        (self != Self::NULL).then_some(self)
    }

    pub const fn from_address(address: usize) -> Self {
        Self(address)
    }

    pub const fn address(self) -> usize {
        self.0
    }
}

/// Objects by handle. No lock is held while one is used or dropped.
pub struct Table<T>(Mutex<BTreeMap<Handle, Arc<T>>>);

impl<T> Table<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    pub fn insert(&self, object: T) -> Handle {
        self.share(Arc::new(object))
    }

    pub fn share(&self, object: Arc<T>) -> Handle {
        let handle = Handle::new();
        self.0.lock().insert(handle, object);
        handle
    }

    pub fn get(&self, handle: Handle) -> Option<Arc<T>> {
        self.0.lock().get(&handle).cloned()
    }

    pub fn remove(&self, handle: Handle) -> Option<Arc<T>> {
        self.0.lock().remove(&handle)
    }

    pub fn find(&self, wanted: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        self.0.lock().values().find(|object| wanted(object)).cloned()
    }

    pub fn filter(&self, wanted: impl Fn(&T) -> bool) -> Vec<(Handle, Arc<T>)> {
        let objects = self.0.lock();
        objects.iter().filter(|entry| wanted(entry.1)).map(|(&handle, object)| (handle, object.clone())).collect()
    }

    pub fn remove_where(&self, unwanted: impl Fn(&T) -> bool) {
        for (handle, _) in self.filter(unwanted) {
            self.remove(handle);
        }
    }
}
