//! The framebuffer that a window system supplies: a window, pixmap, pbuffer or block of client memory.

use super::{Image, OutOfMemory};
use crate::gl;
use crate::pixel::{Conversion, InternalFormat};
use parking_lot::{Mutex, MutexGuard};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::Relaxed};

/// What each channel of a surface's colour is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ColourDepth {
    #[default]
    Bytes,
    Shorts,
    Floats,
}

/// The buffers that a surface has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SurfaceFormat {
    pub colour: ColourDepth,
    pub alpha: bool,
    pub double_buffered: bool,
    /// The back buffer is the only one for colour, as in an EGL pbuffer, and `GL_FRONT` names it too.
    pub back_only: bool,
    /// 0, 16, 24 or 32.
    pub depth_bits: u8,
    /// Eight bits of stencil.
    pub stencil: bool,
    /// Sixteen bits a channel of accumulation.
    pub accum: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SurfaceBuffer {
    Front,
    Back,
    DepthStencil,
    Accum,
}

impl SurfaceBuffer {
    pub const ALL: [Self; 4] = [Self::Front, Self::Back, Self::DepthStencil, Self::Accum];
}

impl SurfaceFormat {
    /// The internal format of `buffer`, if the surface has it.
    pub fn of(self, buffer: SurfaceBuffer) -> Option<&'static InternalFormat> {
        match (buffer, self.depth_bits, self.stencil) {
            (SurfaceBuffer::Back, ..) if !self.double_buffered => None,
            (SurfaceBuffer::Front, ..) if self.back_only => None,
            (SurfaceBuffer::Front | SurfaceBuffer::Back, ..) => self.of_colour(),
            (SurfaceBuffer::Accum, ..) => InternalFormat::lookup(gl::RGBA16_SNORM).filter(|_| self.accum),
            (SurfaceBuffer::DepthStencil, 0, false) => None,
            (SurfaceBuffer::DepthStencil, 0, true) => InternalFormat::lookup(gl::STENCIL_INDEX8),
            (SurfaceBuffer::DepthStencil, _, true) => InternalFormat::lookup(gl::DEPTH24_STENCIL8),
            (SurfaceBuffer::DepthStencil, 16, false) => InternalFormat::lookup(gl::DEPTH_COMPONENT16),
            (SurfaceBuffer::DepthStencil, 24, false) => InternalFormat::lookup(gl::DEPTH_COMPONENT24),
            (SurfaceBuffer::DepthStencil, _, false) => InternalFormat::lookup(gl::DEPTH_COMPONENT32),
        }
    }

    fn of_colour(self) -> Option<&'static InternalFormat> {
        match (self.colour, self.alpha) {
            (ColourDepth::Bytes, false) => Some(InternalFormat::RGBX8),
            (ColourDepth::Bytes, true) => InternalFormat::lookup(gl::RGBA8),
            (ColourDepth::Shorts, alpha) => InternalFormat::lookup(if alpha { gl::RGBA16 } else { gl::RGB16 }),
            (ColourDepth::Floats, alpha) => InternalFormat::lookup(if alpha { gl::RGBA32F } else { gl::RGB32F }),
        }
    }
}

/// Joins a surface's front buffer to a drawable outside.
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
        if let Some(presenter) = &self.presenter {
            presenter.lock().fetch(front);
        }
    }

    /// Gives every buffer a new size, or none of them. Their contents become zero.
    pub fn resize(&self, [width, height]: [usize; 2]) -> Result<(), OutOfMemory> {
        if width.max(height) > Self::MAX_SIZE {
            return Err(OutOfMemory);
        }
        let formats = SurfaceBuffer::ALL.into_iter().filter_map(|buffer| self.format.of(buffer));
        let images: Result<Vec<_>, _> = formats.map(|format| Image::new(format, [width, height, 1], [0; 3])).collect();
        for (buffer, image) in self.buffers.iter().flatten().zip(images?) {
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
                let conversion = Conversion::new(from.format.layout.into(), to.format.layout.into(), None);
                conversion.row(&from.bytes, &mut to.bytes, from.size[0] * from.size[1]);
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
            presenter.lock().present(&front);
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
            Some(back) => presenter.lock().present(&back).inspect(|_| self.touch_drawable()),
            None => presenter.lock().size(),
        };
        size.map(|size| self.adopt_size(size)).is_some()
    }
}
