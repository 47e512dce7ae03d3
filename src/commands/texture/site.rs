//! The one validator behind every command that works on part of a texture image.

use super::target::{Chosen, checked_level};
use crate::{
    context::{Context, Error, Result, error, refuse, require},
    gl::{self, Features, Name},
    objects::{Image, Region},
    pixel::{Class, InternalFormat, Layout},
};

/// Texels that exist: the outcome of validation.
#[derive(Clone, Copy)]
pub struct Site {
    pub texture: Chosen,
    pub level: usize,
    pub format: &'static InternalFormat,
    /// Where the texture `spans_faces`, z counts faces.
    pub region: Region,
}

impl Site {
    /// The whole of a level, borders included, if it is defined.
    pub fn whole(gl: &Context, texture: Chosen, level: i32) -> Result<Option<Self>> {
        let level = checked_level(texture.target, level)?;
        let Some(image) = texture.get(gl).image(texture.face(), level) else { return Ok(None) };
        let size = checked_bounds(gl, texture, level, image)?;
        Ok(Some(Self { texture, level, format: image.format, region: Region::whole(size) }))
    }

    #[inline(always)]
    pub fn new(gl: &Context, texture: Chosen, level: i32, offset: [i32; 3], size: [usize; 3]) -> Result<Self> {
        let level = checked_level(texture.target, level)?;
        let image = texture.get(gl).image(texture.face(), level).ok_or_else(|| undefined(gl, texture, level))?;
        let bounds = checked_bounds(gl, texture, level, image)?;
        let start = |axis: usize| {
            checked_start(
                Axis { axis, level, bound: bounds[axis], border: image.border[axis] },
                offset[axis],
                size[axis],
            )
        };
        Ok(Self {
            texture,
            level,
            format: image.format,
            region: Region { origin: [start(0)?, start(1)?, start(2)?], size },
        })
    }

    /// Checks that the site is made of whole blocks of its compressed image.
    pub fn check_whole_blocks(&self, gl: &Context, code: u32) -> Result {
        let image = self.texture.get(gl).image(self.texture.face(), self.level);
        let (Some(image), Some(compression)) = (image, self.format.compression) else { return Ok(()) };
        if self.region.is_whole_blocks(compression, image.size) {
            return Ok(());
        }
        let [across, up, _] = compression.footprint();
        let Region { origin: [x, y, _], size: [width, height, _] } = self.region;
        let message =
            format_args!("{width} x {height} texels at ({x}, {y}) are not whole {across} x {up} compressed blocks");
        Err(Error::new(code, message))
    }

    /// Checks that uncompressed pixels may replace these texels. Of a compressed image they replace whole blocks, or
    /// anything that starts at its corner (OpenGL 4.6, section 8.6).
    #[inline]
    pub fn check_replaceable(&self, gl: &Context) -> Result {
        if self.format.compression.is_none() {
            return Ok(());
        }
        check_encodable(self.format)?;
        if let [0, 0, _] = self.region.origin { Ok(()) } else { self.check_whole_blocks(gl, gl::INVALID_OPERATION) }
    }

    /// Each image that the site touches: its face, the region in it, and the z of that region within the site.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = (usize, Region, usize)> + use<> {
        let Region { origin: [x, y, z], size: [width, height, depth] } = self.region;
        let (first, count, region) = match self.texture.spans_faces() {
            true => (z, depth, Region { origin: [x, y, 0], size: [width, height, 1] }),
            false => (self.texture.face(), 1, self.region),
        };
        (0..if self.region.is_empty() { 0 } else { count }).map(move |index| (first + index, region, index))
    }
}

/// Checks that texels of the format can be made of pixels.
pub fn check_encodable(format: &InternalFormat) -> Result {
    require!(format.takes_pixels(), INVALID_OPERATION, "{} can only be given as compressed blocks", Name(format.name));
    Ok(())
}

#[cold]
pub fn undefined(gl: &Context, texture: Chosen, level: usize) -> Error {
    error!(INVALID_OPERATION, "level {level} of texture {} has not been defined", texture.get(gl).name)
}

#[inline]
fn checked_bounds(gl: &Context, texture: Chosen, level: usize, image: &Image) -> Result<[usize; 3]> {
    if !texture.spans_faces() {
        return Ok(image.size);
    }
    let alike = texture.get(gl).is_consistent(level..=level);
    require!(alike, INVALID_OPERATION, "the six faces of level {level} are not all defined alike");
    Ok([image.size[0], image.size[1], 6])
}

/// One axis of an image. `bound` includes both borders.
#[derive(Clone, Copy)]
struct Axis {
    axis: usize,
    level: usize,
    bound: usize,
    border: usize,
}

/// Turns an offset, which is -1 at a border, into the place of a stored texel.
#[inline(always)]
fn checked_start(axis: Axis, offset: i32, length: usize) -> Result<usize> {
    let start = i64::from(offset) + axis.border as i64;
    if start >= 0 && start + length as i64 <= axis.bound as i64 {
        Ok(start as usize)
    } else {
        outside(axis, offset, length)
    }
}

#[cold]
fn outside(Axis { axis, level, bound, border }: Axis, offset: i32, length: usize) -> Result<usize> {
    let (offset_name, length_name) = [("xoffset", "width"), ("yoffset", "height"), ("zoffset", "depth")][axis];
    let (first, inner) = (-(border as i32), bound - 2 * border);
    require!(offset >= first, INVALID_VALUE, "{offset_name} {offset} is before the start of level {level} ({first})");
    let borders = if border > 0 { " and a border" } else { "" };
    refuse!(
        INVALID_VALUE,
        "{offset_name} {offset} + {length_name} {length} is past the end of level {level} ({inner} texels{borders})"
    )
}

/// The layout of client pixels that are to become texels, or that texels are to become.
#[inline]
pub fn texel_layout(gl: &Context, format: u32, ty: u32) -> Result<&'static Layout> {
    let layout = Layout::client(format, ty, gl.features)?;
    match layout.class() {
        Class::Depth => gl.need(Features::ARB_DEPTH_TEXTURE, gl::INVALID_ENUM, "format GL_DEPTH_COMPONENT")?,
        Class::Stencil => {
            gl.need(Features::ARB_TEXTURE_STENCIL8, gl::INVALID_ENUM, "format GL_STENCIL_INDEX")?;
            require!(!layout.is_bitmap(), INVALID_ENUM, "type GL_BITMAP goes into a texture only as GL_COLOR_INDEX");
        }
        _ => {}
    }
    Ok(layout)
}

/// Checks that pixels in `format`, which are of class `given`, can become texels (OpenGL 4.6, section 8.5).
#[inline]
pub fn check_storable(format: u32, given: Class, texels: &InternalFormat) -> Result {
    let fits = match (given, texels.layout.class()) {
        (Class::Index, Class::Colour) | (Class::Depth, Class::DepthStencil) | (Class::DepthStencil, Class::Depth) => {
            true
        }
        (given, stored) => given == stored,
    };
    require!(
        fits,
        INVALID_OPERATION,
        "format {} cannot be stored in internal format {}",
        Name(format),
        Name(texels.name)
    );
    Ok(())
}
