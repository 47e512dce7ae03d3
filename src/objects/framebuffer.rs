//! Framebuffers and renderbuffers: what is attached, which planes are drawn and read, and when they are complete.

use super::{Handle, Image, Key, Plane, SAMPLES, Surface, SurfaceBuffer, Texture};
use crate::{
    gl,
    pixel::{Class, InternalFormat},
};
use std::sync::Arc;

pub const MAX_COLOUR_ATTACHMENTS: usize = 8;
/// Attachment points after the colour ones.
pub const DEPTH: usize = MAX_COLOUR_ATTACHMENTS;
pub const STENCIL: usize = DEPTH + 1;

pub struct Renderbuffer {
    pub name: u32,
    pub image: Option<Image>,
    /// Grows with each new image.
    pub revision: u64,
    pub label: Vec<u8>,
}

impl Renderbuffer {
    pub const MAX_SIZE: usize = 16384;

    pub fn new(name: u32) -> Self {
        Self { name, image: None, revision: 0, label: Vec::new() }
    }
}

#[derive(Clone)]
pub enum Attachment {
    /// With `layered`, all layers or faces are attached, and `face` and `layer` are 0.
    Texture {
        texture: Handle<Texture>,
        face: usize,
        level: usize,
        layer: usize,
        layered: bool,
    },
    Renderbuffer(Handle<Renderbuffer>),
}

impl Attachment {
    #[inline]
    pub fn plane(&self) -> Plane<'_> {
        match *self {
            Self::Texture { ref texture, face, level, layer, .. } => Plane::Texture { texture, face, level, layer },
            Self::Renderbuffer(ref renderbuffer) => Plane::Renderbuffer(renderbuffer),
        }
    }

    pub fn is_layered(&self) -> bool {
        matches!(self, Self::Texture { layered: true, .. })
    }

    fn revision(&self, key: &Key) -> u64 {
        match self {
            Self::Texture { texture, .. } => key.ro(texture).revision(),
            Self::Renderbuffer(renderbuffer) => key.ro(renderbuffer).revision,
        }
    }

    /// The size of the attached image and its samples, if it is complete at `point` (OpenGL 4.6, section 9.4.1).
    fn complete_shape(&self, point: usize, key: &Key) -> Option<([usize; 2], Samples)> {
        let mut fixed_locations = true;
        if let &Self::Texture { ref texture, level, layered, .. } = self {
            let texture = Some(key.ro(texture)).filter(|texture| texture.is_attachable(level, layered))?;
            fixed_locations = texture.fixed_sample_locations;
        }
        let view = self.plane().view(key).filter(|view| !view.region.is_empty() && fits(view.format, point))?;
        Some(([view.region.size[0], view.region.size[1]], Samples { several: view.is_multisampled, fixed_locations }))
    }
}

/// What all attachments of a framebuffer must agree on.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Samples {
    several: bool,
    fixed_locations: bool,
}

/// The shape that a framebuffer object has while nothing is attached.
#[derive(Clone, Copy, Default)]
pub struct Defaults {
    pub size: [usize; 2],
    /// 0 if it is not layered.
    pub layers: usize,
    /// As the program asked.
    pub samples: usize,
    pub fixed_sample_locations: bool,
}

/// A framebuffer object or, with name 0, the window system's framebuffer.
pub struct Framebuffer {
    pub name: u32,
    pub surface: Option<Arc<Surface>>,
    pub attachments: [Option<Attachment>; STENCIL + 1],
    pub draw_buffers: [u32; MAX_COLOUR_ATTACHMENTS],
    pub read_buffer: u32,
    pub defaults: Defaults,
    pub label: Vec<u8>,
}

/// The left front and back buffers that a window-system buffer name selects. No surface has right or auxiliary ones.
#[inline]
pub fn window_buffers(name: u32) -> Option<&'static [SurfaceBuffer]> {
    Some(match name {
        gl::FRONT | gl::FRONT_LEFT => &[SurfaceBuffer::Front],
        gl::BACK | gl::BACK_LEFT => &[SurfaceBuffer::Back],
        gl::LEFT | gl::FRONT_AND_BACK => &[SurfaceBuffer::Front, SurfaceBuffer::Back],
        gl::RIGHT | gl::FRONT_RIGHT | gl::BACK_RIGHT | gl::AUX0..=gl::AUX3 => &[],
        _ => return None,
    })
}

impl Framebuffer {
    pub fn new(name: u32) -> Self {
        let mut framebuffer = Self {
            name,
            surface: None,
            attachments: Default::default(),
            draw_buffers: [gl::NONE; _],
            read_buffer: gl::NONE,
            defaults: Defaults::default(),
            label: Vec::new(),
        };
        if name != 0 {
            framebuffer.select(gl::COLOR_ATTACHMENT0);
        }
        framebuffer
    }

    /// Makes `buffer` the one that is drawn and read.
    pub fn select(&mut self, buffer: u32) {
        (self.draw_buffers[0], self.read_buffer) = (buffer, buffer);
    }

    #[inline]
    fn surface_plane(&self, buffer: SurfaceBuffer) -> Option<Plane<'_>> {
        let surface = self.surface.as_deref()?;
        Some(Plane::Surface(surface, surface.find(buffer)?))
    }

    #[inline]
    fn attached(&self, point: usize) -> Option<Plane<'_>> {
        self.attachments.get(point)?.as_ref().map(Attachment::plane)
    }

    /// The first plane that a colour buffer's name selects.
    #[inline]
    pub fn colour_plane(&self, buffer: u32) -> Option<Plane<'_>> {
        match buffer.checked_sub(gl::COLOR_ATTACHMENT0) {
            Some(point) => self.attached(point as usize),
            None => self.surface_plane(*window_buffers(buffer)?.first()?),
        }
    }

    /// Whether draw buffer 0 stands for both the front and the back, which then take the first two planes.
    pub fn draws_to_both(&self) -> bool {
        matches!(self.draw_buffers[0], gl::LEFT | gl::FRONT_AND_BACK)
    }

    pub fn draw_planes(&self) -> [Option<Plane<'_>>; MAX_COLOUR_ATTACHMENTS] {
        let mut planes = self.draw_buffers.map(|buffer| self.colour_plane(buffer));
        if self.draws_to_both() {
            planes[1] = self.surface_plane(SurfaceBuffer::Back);
        }
        planes
    }

    pub fn depth_plane(&self) -> Option<Plane<'_>> {
        let has_depth = self.surface.as_ref().is_some_and(|surface| surface.format.depth_bits > 0);
        self.attached(DEPTH).or_else(|| self.surface_plane(SurfaceBuffer::DepthStencil).filter(|_| has_depth))
    }

    pub fn stencil_plane(&self) -> Option<Plane<'_>> {
        let has_stencil = self.surface.as_ref().is_some_and(|surface| surface.format.stencil);
        self.attached(STENCIL).or_else(|| self.surface_plane(SurfaceBuffer::DepthStencil).filter(|_| has_stencil))
    }

    pub fn accum_plane(&self) -> Option<Plane<'_>> {
        self.surface_plane(SurfaceBuffer::Accum)
    }

    /// The most layers that an attachment has.
    pub fn layer_count(&self, key: &Key) -> usize {
        if self.attachments.iter().all(Option::is_none) {
            return self.defaults.layers.max(1);
        }
        let layered = self.attachments.iter().flatten().filter(|attachment| attachment.is_layered());
        layered.map(|attachment| attachment.plane().layer_count(key)).fold(1, usize::max)
    }

    /// As `GL_SAMPLES` gives it: 0 for a framebuffer that is not multisampled, or not complete.
    pub fn samples(&self, key: &Key) -> usize {
        if let Some(surface) = &self.surface {
            return if surface.format.is_multisampled() { SAMPLES } else { 0 };
        }
        let is_multisampled = match self.attachments.iter().flatten().next() {
            Some(first) => first.plane().view(key).is_some_and(|view| view.is_multisampled),
            None => self.defaults.samples > 0,
        };
        if is_multisampled && self.check(key).is_ok() { SAMPLES } else { 0 }
    }

    /// Grows whenever any context redefines what is attached, or resizes the surface.
    #[inline]
    pub fn revision(&self, key: &Key) -> u64 {
        match &self.surface {
            Some(surface) => surface.revision(),
            None => self.attachments.iter().flatten().map(|attachment| attachment.revision(key)).sum(),
        }
    }

    /// The size that all attachments share, or the status that says why the framebuffer is incomplete (OpenGL 4.6,
    /// section 9.4). As since 4.1, a selected buffer need not be attached: programs rely on that in every version.
    #[inline]
    pub fn check(&self, key: &Key) -> Result<[usize; 2], u32> {
        match self.name {
            0 => self.surface.as_ref().map(|surface| surface.size()).ok_or(gl::FRAMEBUFFER_UNDEFINED),
            _ => self.check_attachments(key),
        }
    }

    fn check_attachments(&self, key: &Key) -> Result<[usize; 2], u32> {
        let (mut size, mut first, mut alike, mut layered) = ([usize::MAX; 2], None, true, false);
        for (point, attachment) in self.attachments.iter().enumerate() {
            let Some(attachment) = attachment else { continue };
            let ([width, height], samples) =
                attachment.complete_shape(point, key).ok_or(gl::FRAMEBUFFER_INCOMPLETE_ATTACHMENT)?;
            size = [size[0].min(width), size[1].min(height)];
            alike &= *first.get_or_insert(samples) == samples;
            layered |= attachment.is_layered();
        }
        match first {
            None if self.defaults.size.contains(&0) => Err(gl::FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT),
            None => Ok(self.defaults.size),
            _ if !alike => Err(gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE),
            _ if layered && !self.is_layered_alike(key) => Err(gl::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS),
            _ => Ok(size),
        }
    }

    /// Whether all attachments are layered, and those for colour are textures of one target.
    fn is_layered_alike(&self, key: &Key) -> bool {
        let mut targets = self.attachments[..DEPTH].iter().filter_map(|attachment| match attachment {
            Some(Attachment::Texture { texture, .. }) => Some(key.ro(texture).target),
            _ => None,
        });
        let first = targets.next();
        self.attachments.iter().flatten().all(Attachment::is_layered) && targets.all(|target| Some(target) == first)
    }
}

/// Whether an image of `format` may be attached at `point`.
fn fits(format: &InternalFormat, point: usize) -> bool {
    match format.layout.class() {
        Class::Depth => point == DEPTH,
        Class::Stencil => point == STENCIL,
        Class::DepthStencil => point >= DEPTH,
        _ => point < DEPTH && format.renderable,
    }
}
