//! Contexts as the three interfaces name them, and what each thread has bound.
#![forbid(unsafe_code)]

use super::{Handle, handle::Table};
use crate::context::{self, Busy, SharedContext};
use crate::objects::Surface;
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The arguments of a thread's last successful make-current, which the `GetCurrent` calls give back.
#[derive(Clone, Copy, Default)]
pub struct Binding {
    pub context: Handle,
    pub display: Handle,
    pub draw: Handle,
    pub read: Handle,
}

thread_local! {
    static BINDING: Cell<Option<Binding>> = const { Cell::new(None) };
}

/// The context that this thread last made current, whether or not it still is.
pub fn last_bound() -> Option<Handle> {
    BINDING.get().map(|binding| binding.context)
}

/// A GL context, with what its interface keeps about it.
pub struct Record<T> {
    pub gl: SharedContext,
    pub about: T,
    destroyed: AtomicBool,
}

impl<T> Record<T> {
    pub fn is_current_here(&self) -> bool {
        self.gl.is_current_here()
    }

    pub fn is_current_elsewhere(&self) -> bool {
        self.gl.is_current_anywhere() && !self.is_current_here()
    }
}

/// The contexts of one interface. A destroyed context keeps its handle for as long as a thread has it current.
pub struct Contexts<T>(Table<Record<T>>);

impl<T> Contexts<T> {
    pub const fn new() -> Self {
        Self(Table::new())
    }

    pub fn add(&self, gl: SharedContext, about: T) -> Handle {
        self.sweep();
        self.0.insert(Record { gl, about, destroyed: AtomicBool::new(false) })
    }

    pub fn get(&self, handle: Handle) -> Option<Arc<Record<T>>> {
        self.0.get(handle).filter(|record| !record.destroyed.load(Relaxed) || record.is_current_here())
    }

    pub fn destroy(&self, record: Arc<Record<T>>) {
        record.destroyed.store(true, Relaxed);
        self.sweep();
    }

    pub fn destroy_where(&self, doomed: impl Fn(&T) -> bool) {
        for (_, record) in self.0.filter(|record| doomed(&record.about)) {
            self.destroy(record);
        }
    }

    pub fn any_current_elsewhere(&self, wanted: impl Fn(&Record<T>) -> bool) -> bool {
        self.0.find(|record| wanted(record) && record.is_current_elsewhere()).is_some()
    }

    /// This thread's binding, if its current context came from this interface.
    pub fn current(&self) -> Option<(Binding, Arc<Record<T>>)> {
        let binding = BINDING.get()?;
        Some((binding, self.0.get(binding.context).filter(|record| record.is_current_here())?))
    }

    /// This thread's binding, or one of null handles.
    pub fn binding(&self) -> Binding {
        self.current().map(|current| current.0).unwrap_or_default()
    }

    pub fn bind(&self, record: &Record<T>, binding: Binding, surfaces: Option<[Arc<Surface>; 2]>) -> Result<(), Busy> {
        let (draw, read) = surfaces.map(|[draw, read]| (draw, read)).unzip();
        record.gl.make_current(draw, read)?;
        BINDING.set(Some(binding));
        self.sweep();
        Ok(())
    }

    /// Releases this thread's context, unless another interface made it current.
    pub fn release(&self) {
        if self.current().is_some() {
            context::release_current();
            self.sweep();
        }
    }

    fn sweep(&self) {
        self.0.remove_where(|record| record.destroyed.load(Relaxed) && !record.gl.is_current_anywhere());
    }
}

/// Finishes the current context's drawing and shows its front buffer.
pub fn flush() {
    context::with_current(|gl| gl.flush());
}

/// The same, and waits until the window system has the picture.
pub fn finish() {
    context::with_current(|gl| gl.finish());
}

/// Brings a surface to its window's size. Drawing that is under way was laid out for the old one, so it goes first.
pub fn resize(surface: &Surface, size: [usize; 2]) {
    if size != surface.size() {
        flush();
        surface.adopt_size(size);
    }
}
