//! Texture objects: their images, their parameters and when they are complete.

mod incomplete;
mod parameters;
mod store;
mod target;
mod view;

pub use parameters::{Compare, DepthMode, Filter, Parameters, Swizzle, Wrap};
pub use store::{Crop, Opened, Place, Store, Texels};
pub use target::{MAX_LEVELS, Target};

use super::claim::{Claim, Claimable};
use super::{BufferRange, Image, Key};
use crate::{gl, pixel::InternalFormat};
use std::ops::RangeInclusive;

/// The texels of a buffer texture.
#[derive(Clone)]
pub struct BufferTexels {
    pub format: &'static InternalFormat,
    pub range: BufferRange,
}

impl BufferTexels {
    /// Those after it are out of reach.
    pub const MAX: usize = 1 << 27;
    /// What the offset into the buffer must be a multiple of: the size of the largest texel.
    pub const ALIGNMENT: usize = 16;

    pub fn count(&self, key: &Key) -> usize {
        (self.range.extent(key).len() / self.format.layout.bytes()).min(Self::MAX)
    }
}

pub struct Texture {
    pub name: u32,
    pub target: Target,
    pub parameters: Parameters,
    /// The number of levels that `glTexStorage` fixed, or 0.
    pub immutable_levels: usize,
    pub label: Vec<u8>,
    /// What the program asked of a multisample texture. The locations are the same either way.
    pub fixed_sample_locations: bool,
    /// For a buffer texture, which has no images. Change it with `set_buffer`.
    pub buffer: Option<BufferTexels>,
    /// By level, then by face. A view has none.
    images: Vec<Option<Claimable>>,
    view: Option<Store>,
    /// For a view, by level: images with a size and a format, but no texels.
    shapes: Vec<Image>,
    /// Whether it has ever owned one.
    has_views: bool,
    revision: u64,
}

impl Texture {
    pub fn new(name: u32, target: Target, depth_mode: DepthMode) -> Self {
        Self {
            name,
            target,
            parameters: Parameters::initial(target, depth_mode),
            immutable_levels: 0,
            label: Vec::new(),
            fixed_sample_locations: true,
            buffer: None,
            images: Vec::new(),
            view: None,
            shapes: Vec::new(),
            has_views: false,
            revision: 0,
        }
    }

    /// Grows whenever an image is defined or removed, or the range of levels changes. New texels leave it alone.
    #[inline]
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn set_parameters(&mut self, parameters: Parameters) {
        let limits = self.level_limits();
        self.parameters = parameters;
        self.revision += u64::from(self.level_limits() != limits);
    }

    pub fn set_buffer(&mut self, texels: BufferTexels) {
        self.buffer = Some(texels);
        self.revision += 1;
    }

    #[inline]
    fn index_of(&self, face: usize, level: usize) -> usize {
        level * self.target.faces() + face
    }

    /// That of a view is only a shape; `texels` has the rest.
    #[inline]
    pub fn image(&self, face: usize, level: usize) -> Option<&Image> {
        match self.images.get(self.index_of(face, level)) {
            Some(own) => Some(&own.as_ref()?.image),
            None => self.shapes.get(level),
        }
    }

    /// A view has none; `Store::open` serves every texture.
    #[inline]
    pub fn image_mut(&mut self, face: usize, level: usize) -> Option<&mut Image> {
        let index = self.index_of(face, level);
        Some(&mut self.images.get_mut(index)?.as_mut()?.image)
    }

    fn own_images(&mut self) -> impl Iterator<Item = &mut Image> {
        self.images.iter_mut().flatten().map(|own| &mut own.image)
    }

    pub fn claim(&self, face: usize, level: usize) -> Option<Claim> {
        Some(self.images.get(self.index_of(face, level))?.as_ref()?.claim.clone())
    }

    pub fn set_image(&mut self, face: usize, level: usize, image: Image) {
        let index = self.index_of(face, level);
        if self.images.len() <= index {
            self.images.resize_with(index + 1, || None);
        }
        self.images[index] = Some(Claimable { image, claim: Claim::default() });
        self.revision += 1;
    }

    pub fn remove_image(&mut self, face: usize, level: usize) {
        let index = self.index_of(face, level);
        self.images.get_mut(index).map(Option::take);
        self.revision += 1;
    }

    pub fn clear_images(&mut self) {
        self.images.clear();
        self.revision += 1;
    }

    /// The base and maximum levels, which an immutable texture keeps within the levels it has.
    pub fn level_limits(&self) -> (usize, usize) {
        let Parameters { base_level, max_level, .. } = self.parameters;
        match self.immutable_levels.checked_sub(1) {
            Some(last) => (base_level.min(last), max_level.clamp(base_level.min(last), last)),
            None => (base_level, max_level),
        }
    }

    /// The levels of a full mipmap for the present base image, whether they exist or not.
    pub fn mipmap_levels(&self) -> Option<RangeInclusive<usize>> {
        let (base, max) = self.level_limits();
        let image = self.image(0, base).filter(|image| !image.inner_size().contains(&0))?;
        let last = (base + self.target.level_count(image.inner_size())).min(self.target.max_levels()) - 1;
        Some(base..=last.min(max))
    }

    /// Whether every face of every one of `levels` exists and fits the first.
    pub fn is_consistent(&self, levels: RangeInclusive<usize>) -> bool {
        let base = *levels.start();
        let Some(first) = self.image(0, base) else { return false };
        let fits = |level: usize, image: &Image| {
            image.format.name == first.format.name
                && image.border == first.border
                && image.inner_size() == self.target.reduced(first.inner_size(), level - base)
        };
        !levels.is_empty()
            && levels
                .flat_map(|level| (0..self.target.faces()).map(move |face| (face, level)))
                .all(|(face, level)| self.image(face, level).is_some_and(|image| fits(level, image)))
    }

    /// Whether a framebuffer that has this level attached can be complete (OpenGL 4.6, section 9.4.1). The level need
    /// not lie between the base and the maximum: programs set those to the level that they sample while they draw the
    /// next one.
    pub fn is_attachable(&self, level: usize, layered: bool) -> bool {
        let has_mipmap = || self.mipmap_levels().is_some_and(|levels| self.is_consistent(levels));
        self.immutable_levels > 0
            || (level <= self.parameters.base_level || has_mipmap()) && (!layered || self.is_consistent(level..=level))
    }

    /// The levels that the minification filter reads, if they all exist and fit each other.
    pub fn filtered_levels(&self, parameters: &Parameters) -> Option<RangeInclusive<usize>> {
        let mipmap = self.mipmap_levels()?;
        let levels = if parameters.min_filter.uses_mipmaps() { mipmap } else { *mipmap.start()..=*mipmap.start() };
        self.is_consistent(levels.clone()).then_some(levels)
    }

    /// The levels that sampling may read, or `None` when the texture is incomplete (OpenGL 4.6, section 8.17).
    pub fn sampled_levels(&self, parameters: &Parameters) -> Option<RangeInclusive<usize>> {
        let levels = self.filtered_levels(parameters)?;
        match self.target {
            Target::Multisample2D | Target::MultisampleArray2D => return Some(levels),
            Target::Rectangle if !parameters.suit_rectangle() => return None,
            _ => {}
        }
        let format = self.image(0, *levels.start())?.format;
        let filtered = parameters.mag_filter != Filter::Nearest
            || !matches!(parameters.min_filter, Filter::Nearest | Filter::NearestMipmapNearest);
        let unfilterable = format.layout.is_integer()
            || format.base == gl::STENCIL_INDEX
            || format.base == gl::DEPTH_STENCIL && parameters.sample_stencil;
        (!(filtered && unfilterable)).then_some(levels)
    }
}
