//! The framebuffer that a window system supplies: a window, pixmap, pbuffer or block of client memory.

use super::{Image, OutOfMemory, Region, SurfaceBuffer, SurfaceFormat};
use crate::pixel::Conversion;
use parking_lot::{Mutex, MutexGuard};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

/// Joins a surface's front buffer to a drawable outside. The colours that it sees have one sample.
pub trait Presenter: Send {
    /// The size that the drawable has now; `None` when it is fixed or the drawable is gone.
    fn size(&mut self) -> Option<[usize; 2]>;
    /// Shows `colour`, and answers as `size` does.
    fn present(&mut self, colour: &Image) -> Option<[usize; 2]>;
    /// Fills `colour` with what the drawable shows.
    fn fetch(&mut self, colour: &mut Image);
    /// Shows the depth buffer, where the drawable has a place for it.
    fn present_depth(&mut self, _depth: &Image) {}
    /// Returns once all that was presented can be seen from outside.
    fn wait_until_shown(&mut self) {}
    /// Whether the drawable is memory that the program may free without saying so.
    fn is_program_memory(&self) -> bool {
        false
    }
}

/// Contexts of any share group and thread may use one surface, so each buffer has its own lock. Take them in the order
/// of `SurfaceBuffer`, after the share group's.
pub struct Surface {
    pub format: SurfaceFormat,
    buffers: [Option<Mutex<Image>>; 4],
    /// Where multisampled colours are resolved on their way out. Its lock comes after those of the buffers.
    resolved: Mutex<Option<Image>>,
    size: [AtomicU32; 2],
    revision: AtomicU64,
    /// By buffer: whether it holds drawing that the drawable lacks.
    changed: [AtomicBool; 4],
    /// The drawable holds a picture that the front buffer lacks. Few programs look there, so it is fetched on demand.
    front_stale: AtomicBool,
    presenter: Option<Mutex<Box<dyn Presenter>>>,
}

impl Surface {
    pub const MAX_SIZE: usize = 16384;

    pub fn new(
        format: SurfaceFormat,
        size: [usize; 2],
        presenter: Option<Box<dyn Presenter>>,
    ) -> Result<Self, OutOfMemory> {
        let surface = Self {
            format,
            buffers: SurfaceBuffer::ALL.map(|buffer| format.of(buffer).map(|format| Mutex::new(Image::empty(format)))),
            resolved: Mutex::new(None),
            size: Default::default(),
            revision: AtomicU64::new(0),
            changed: Default::default(),
            front_stale: AtomicBool::new(false),
            presenter: presenter.map(Mutex::new),
        };
        surface.resize(size)?;
        Ok(surface)
    }

    #[inline]
    pub fn size(&self) -> [usize; 2] {
        [self.size[0].load(Relaxed) as usize, self.size[1].load(Relaxed) as usize]
    }

    /// Grows with each change of size.
    #[inline]
    pub fn revision(&self) -> u64 {
        self.revision.load(Relaxed)
    }

    /// The buffer that serves as `buffer`, if any does.
    #[inline]
    pub fn find(&self, buffer: SurfaceBuffer) -> Option<SurfaceBuffer> {
        match buffer {
            _ if self.buffers[buffer as usize].is_some() => Some(buffer),
            SurfaceBuffer::Front => Some(SurfaceBuffer::Back),
            _ => None,
        }
    }

    pub fn is_program_memory(&self) -> bool {
        self.presenter.as_ref().is_some_and(|presenter| presenter.lock().is_program_memory())
    }

    /// Locks a buffer. Another thread may have resized it since `size` was read, so go by the image's own size.
    #[inline]
    pub fn lock(&self, buffer: SurfaceBuffer) -> Option<MutexGuard<'_, Image>> {
        let mut image = self.buffers[buffer as usize].as_ref()?.lock();
        if buffer == SurfaceBuffer::Front && self.front_stale.load(Relaxed) {
            self.fetch_front(&mut image);
        }
        Some(image)
    }

    #[cold]
    fn fetch_front(&self, front: &mut Image) {
        self.front_stale.store(false, Relaxed);
        let Some(presenter) = &self.presenter else { return };
        if !front.is_multisampled {
            presenter.lock().fetch(front);
        } else if let Some(resolved) = self.resolved.lock().as_mut().filter(|resolved| resolved.size == front.size) {
            presenter.lock().fetch(resolved);
            front.spread(resolved);
        }
    }

    /// Hands `show` a locked colour buffer with one sample for each pixel, unless another thread is resizing it.
    fn show<R>(&self, colour: &Image, show: impl FnOnce(&Image) -> R) -> Option<R> {
        if !colour.is_multisampled {
            return Some(show(colour));
        }
        let mut resolved = self.resolved.lock();
        let resolved = resolved.as_mut().filter(|resolved| resolved.size == colour.size)?;
        colour.resolve_into([0; 3], resolved);
        Some(show(resolved))
    }

    /// Shows the back buffer, or else the front, on a drawable that is not its own.
    pub fn show_on(&self, presenter: &mut dyn Presenter) {
        if let Some(colour) = self.lock(SurfaceBuffer::Back).or_else(|| self.lock(SurfaceBuffer::Front)) {
            self.show(&colour, |colour| presenter.present(colour));
        }
    }

    /// Gives every buffer a new size, or none of them. Their contents become zero.
    pub fn resize(&self, [width, height]: [usize; 2]) -> Result<(), OutOfMemory> {
        if width.max(height) > Self::MAX_SIZE {
            return Err(OutOfMemory);
        }
        let (size, is_multisampled) = ([width, height, 1], self.format.is_multisampled());
        let images = SurfaceBuffer::ALL.into_iter().filter_map(|buffer| {
            Some(Image::with_samples(self.format.of(buffer)?, size, is_multisampled && buffer != SurfaceBuffer::Accum))
        });
        let images = images.collect::<Result<Vec<_>, _>>()?;
        let resolved = self.format.of_colour().filter(|_| is_multisampled);
        *self.resolved.lock() = resolved.map(|format| Image::new(format, size, [0; 3])).transpose()?;
        for (buffer, image) in self.buffers.iter().flatten().zip(images) {
            *buffer.lock() = image;
        }
        self.size[0].store(width as u32, Relaxed);
        self.size[1].store(height as u32, Relaxed);
        self.revision.fetch_add(1, Relaxed);
        Ok(())
    }

    /// Copies those of `buffers` that both surfaces have from one of the same size, which this one replaces.
    pub fn take_over(&self, old: &Self, buffers: &[SurfaceBuffer]) {
        for &buffer in buffers {
            if let (Some(from), Some(mut to)) = (old.lock(buffer), self.lock(buffer))
                && from.size == to.size
            {
                let loses_samples = from.is_multisampled && !to.is_multisampled;
                let resolved = loses_samples.then(|| from.resolved(Region::whole(from.size)).ok()).flatten();
                let from = resolved.as_ref().unwrap_or(&from);
                let conversion = Conversion::new(from.format.layout.into(), to.format.layout.into(), None);
                for sample in 0..to.samples() {
                    let (source, start) = (sample % from.samples() * from.sample_bytes(), sample * to.sample_bytes());
                    conversion.row(&from.bytes[source..], &mut to.bytes[start..], from.size[0] * from.size[1]);
                }
            }
        }
    }

    /// Reaches the same drawable another way from now on.
    pub fn replace_presenter(&self, new: Box<dyn Presenter>) {
        // Locking the front buffer fetches the picture that only the old presenter has.
        if let (Some(_front), Some(presenter)) = (self.lock(SurfaceBuffer::Front), &self.presenter) {
            let mut presenter = presenter.lock();
            presenter.wait_until_shown();
            *presenter = new;
        }
    }

    /// Takes on the size of the drawable. If memory is short the old size stays.
    pub fn follow_drawable(&self) {
        if let Some(size) = self.presenter.as_ref().and_then(|presenter| presenter.lock().size()) {
            self.adopt_size(size);
        }
    }

    pub fn adopt_size(&self, size: [usize; 2]) {
        if size != self.size() {
            self.resize(size).ok();
        }
    }

    /// Notes that a buffer was drawn to, so that the next `flush` shows it.
    pub fn touch(&self, buffer: SurfaceBuffer) {
        self.changed[buffer as usize].store(true, Relaxed);
    }

    /// Notes that the drawable has a newer picture than the front buffer.
    pub fn touch_drawable(&self) {
        self.changed[SurfaceBuffer::Front as usize].store(false, Relaxed);
        self.front_stale.store(true, Relaxed);
    }

    pub fn flush(&self) {
        let Some(presenter) = &self.presenter else { return };
        let if_changed = |buffer| self.changed[buffer as usize].swap(false, Relaxed).then(|| self.lock(buffer))?;
        if let Some(front) = if_changed(SurfaceBuffer::Front) {
            self.show(&front, |front| presenter.lock().present(front));
        }
        if let Some(depth) = if_changed(SurfaceBuffer::DepthStencil) {
            presenter.lock().present_depth(&depth);
        }
    }

    pub fn wait_until_shown(&self) {
        self.presenter.iter().for_each(|presenter| presenter.lock().wait_until_shown());
    }

    /// Shows the back buffer. It keeps its contents, which programs that never clear rely on. False if there is a
    /// drawable and it is gone.
    pub fn swap(&self) -> bool {
        let Some(presenter) = &self.presenter else {
            if let (Some(mut front), Some(back)) = (self.lock(SurfaceBuffer::Front), self.lock(SurfaceBuffer::Back))
                && front.size == back.size
            {
                front.bytes.copy_from_slice(&back.bytes);
            }
            return true;
        };
        let size = match self.lock(SurfaceBuffer::Back) {
            Some(back) => match self.show(&back, |back| presenter.lock().present(back)) {
                Some(size) => size.inspect(|_| self.touch_drawable()),
                None => return true,
            },
            None => presenter.lock().size(),
        };
        size.map(|size| self.adopt_size(size)).is_some()
    }
}
