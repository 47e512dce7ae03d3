//! What an object of some target and internal format can do.

use crate::{
    commands::{
        framebuffer::{attachment::SIZED_CHANNELS, renderbuffer},
        numbered,
        texture::{
            buffer::is_buffer_format,
            define::{MAX_LAYERS, check_compressible, internal_format},
            mipmap::is_filterable,
            target::{TARGETS, bindable},
        },
        unaccepted,
    },
    context::{Context, Result},
    gl::{self, Features as F},
    objects::{
        Renderbuffer, SAMPLES,
        texture::{BufferTexels, Target},
    },
    pixel::{Channel, InternalFormat},
};

/// An object that this context could make.
#[derive(Clone, Copy)]
pub struct Resource<'a> {
    gl: &'a Context,
    /// `None` for a renderbuffer.
    target: Option<Target>,
    format: &'static InternalFormat,
}

impl<'a> Resource<'a> {
    pub fn any(gl: &'a Context) -> Self {
        Self { gl, target: None, format: InternalFormat::RGBX8 }
    }

    /// `None` if the target cannot have the format.
    pub fn new(gl: &'a Context, target: u32, name: u32) -> Result<Option<Self>> {
        if target == gl::RENDERBUFFER {
            return Ok(renderbuffer::known_format(gl, name).map(|format| Self { gl, target: None, format }));
        }
        if TARGETS.iter().all(|row| row.name != target) {
            return Err(unaccepted(target, "target"));
        }
        let (Ok(target), Ok(_)) = (bindable(gl, target), internal_format(gl, name, gl::INVALID_ENUM)) else {
            return Ok(None);
        };
        let suits = |format: &&InternalFormat| match target {
            Target::Buffer => is_buffer_format(gl, format),
            _ if target.is_multisampled() => format.renderable && name > 4,
            _ => check_compressible(gl, target, format).is_ok() && (format.is_colour() || target != Target::D3),
        };
        Ok(InternalFormat::lookup(name).filter(suits).map(|format| Self { gl, target: Some(target), format }))
    }

    /// `None` if `name` is no question.
    pub fn answer(self, name: u32) -> Option<u64> {
        let support = self.supports(name).map(|is_supported| if is_supported { gl::FULL_SUPPORT } else { gl::NONE });
        support.or_else(|| self.property(name)).map(u64::from).or_else(|| self.limit(name))
    }

    fn is(self, test: impl FnOnce(Target) -> bool) -> bool {
        self.target.is_some_and(test)
    }

    fn has(self, channel: Channel) -> bool {
        self.format.bits(channel) > 0
    }

    fn is_renderable(self) -> bool {
        self.format.renderable && self.target != Some(Target::Buffer)
    }

    pub fn takes_samples(self) -> bool {
        self.format.renderable && self.target.is_none_or(Target::is_multisampled)
    }

    fn suits_image_units(self) -> bool {
        self.gl.has(F::ARB_SHADER_IMAGE_LOAD_STORE) && self.target.is_some() && self.format.image_class().is_some()
    }

    fn takes_views(self) -> bool {
        let is_sized = self.format.sized || self.format.compression.is_some();
        self.gl.has(F::ARB_TEXTURE_VIEW) && is_sized && self.is(|target| target != Target::Buffer)
    }

    /// The questions about operations.
    fn supports(self, name: u32) -> Option<bool> {
        let Self { gl, format, .. } = self;
        let (is_texture, is_filtered) = (self.target.is_some(), self.is(Target::takes_pixels));
        let has_mipmaps = self.is(Target::has_mipmaps) && is_filterable(format);
        let gathers = gl.has(F::ARB_TEXTURE_GATHER) && is_filtered && self.is(|target| target.filtered_axes() == 2);
        let is_compressed = format.compression.is_some() || format.generic_compressed;
        let is_attached_texture = is_texture && self.is_renderable();
        Some(match name {
            gl::FRAMEBUFFER_RENDERABLE | gl::READ_PIXELS => self.is_renderable(),
            gl::FRAMEBUFFER_RENDERABLE_LAYERED => self.is_renderable() && self.is(Target::is_layered),
            gl::FRAMEBUFFER_BLEND => self.is_renderable() && format.is_colour() && !format.layout.is_integer(),
            gl::MANUAL_GENERATE_MIPMAP => has_mipmaps,
            gl::AUTO_GENERATE_MIPMAP => has_mipmaps && gl.has(F::SGIS_GENERATE_MIPMAP | F::LEGACY),
            gl::SRGB_READ => format.srgb && is_texture,
            gl::SRGB_DECODE_ARB => format.srgb && is_texture && gl.has(F::EXT_TEXTURE_SRGB_DECODE),
            gl::SRGB_WRITE => format.srgb && self.is_renderable() && gl.has(F::ARB_FRAMEBUFFER_SRGB),
            gl::FILTER => is_filtered && !format.layout.is_integer() && format.base != gl::STENCIL_INDEX,
            gl::VERTEX_TEXTURE | gl::FRAGMENT_TEXTURE => is_texture && gl.has(F::ARB_SHADER_OBJECTS),
            gl::TESS_CONTROL_TEXTURE | gl::TESS_EVALUATION_TEXTURE => is_texture && gl.has(F::ARB_TESSELLATION_SHADER),
            gl::GEOMETRY_TEXTURE => is_texture && gl.has(F::V3_2),
            gl::COMPUTE_TEXTURE => is_texture && gl.has(F::ARB_COMPUTE_SHADER),
            gl::TEXTURE_SHADOW => is_filtered && self.has(Channel::Depth),
            gl::TEXTURE_GATHER => gathers,
            gl::TEXTURE_GATHER_SHADOW => gathers && self.has(Channel::Depth),
            gl::SHADER_IMAGE_LOAD | gl::SHADER_IMAGE_STORE => self.suits_image_units(),
            gl::SHADER_IMAGE_ATOMIC => self.suits_image_units() && matches!(format.name, gl::R32I | gl::R32UI),
            gl::SIMULTANEOUS_TEXTURE_AND_DEPTH_TEST | gl::SIMULTANEOUS_TEXTURE_AND_DEPTH_WRITE => {
                is_attached_texture && self.has(Channel::Depth)
            }
            gl::SIMULTANEOUS_TEXTURE_AND_STENCIL_TEST | gl::SIMULTANEOUS_TEXTURE_AND_STENCIL_WRITE => {
                is_attached_texture && self.has(Channel::Stencil)
            }
            gl::CLEAR_BUFFER => self.target == Some(Target::Buffer) && gl.has(F::ARB_CLEAR_BUFFER_OBJECT),
            gl::CLEAR_TEXTURE if gl.has(F::ARB_CLEAR_TEXTURE) => {
                !is_compressed && self.is(|target| target != Target::Buffer)
            }
            gl::TEXTURE_VIEW => self.takes_views(),
            _ => return None,
        })
    }

    /// The questions about the format.
    fn property(self, name: u32) -> Option<u32> {
        let format = self.format;
        if let Some(index) = numbered(name, gl::INTERNALFORMAT_RED_SIZE, SIZED_CHANNELS.len()) {
            return Some(format.bits(SIZED_CHANNELS[index]));
        }
        if let Some(index) = numbered(name, gl::INTERNALFORMAT_RED_TYPE, SIZED_CHANNELS.len()) {
            return Some(format.component_type(SIZED_CHANNELS[index]));
        }
        let only_if = |condition: bool, value: u32| if condition { value } else { 0 };
        let (client_format, client_type) = format.natural_client();
        let (has_pixels, is_image) = (self.is(Target::takes_pixels), self.suits_image_units());
        let footprint = format.compression.map_or([0; 3], |compression| compression.footprint());
        Some(match name {
            gl::INTERNALFORMAT_SUPPORTED => true.into(),
            gl::INTERNALFORMAT_PREFERRED => format.name,
            gl::INTERNALFORMAT_SHARED_SIZE => only_if(self.target.is_some(), format.bits(Channel::SharedExponent)),
            gl::SAMPLES => only_if(self.takes_samples(), SAMPLES as u32),
            gl::NUM_SAMPLE_COUNTS => self.takes_samples().into(),
            gl::COLOR_COMPONENTS => format.is_colour().into(),
            gl::DEPTH_COMPONENTS => self.has(Channel::Depth).into(),
            gl::STENCIL_COMPONENTS => self.has(Channel::Stencil).into(),
            gl::COLOR_RENDERABLE => (format.renderable && format.is_colour()).into(),
            gl::DEPTH_RENDERABLE => self.has(Channel::Depth).into(),
            gl::STENCIL_RENDERABLE => self.has(Channel::Stencil).into(),
            gl::COLOR_ENCODING => only_if(format.is_colour(), if format.srgb { gl::SRGB } else { gl::LINEAR }),
            gl::MIPMAP => self.is(Target::has_mipmaps).into(),
            gl::READ_PIXELS_FORMAT => only_if(self.is_renderable(), client_format),
            gl::READ_PIXELS_TYPE => only_if(self.is_renderable(), client_type),
            gl::TEXTURE_IMAGE_FORMAT => only_if(has_pixels && format.takes_pixels(), client_format),
            gl::TEXTURE_IMAGE_TYPE => only_if(has_pixels && format.takes_pixels(), client_type),
            gl::GET_TEXTURE_IMAGE_FORMAT => only_if(has_pixels, client_format),
            gl::GET_TEXTURE_IMAGE_TYPE => only_if(has_pixels, client_type),
            gl::IMAGE_TEXEL_SIZE => only_if(is_image, 8 * format.layout.bytes() as u32),
            gl::IMAGE_COMPATIBILITY_CLASS => only_if(is_image, format.image_class().unwrap_or(gl::NONE)),
            gl::IMAGE_PIXEL_FORMAT => only_if(is_image, client_format),
            gl::IMAGE_PIXEL_TYPE => only_if(is_image, client_type),
            // As `glGetTexParameter` gives it, for any format.
            gl::IMAGE_FORMAT_COMPATIBILITY_TYPE => {
                let has_parameter = self.gl.has(F::ARB_SHADER_IMAGE_LOAD_STORE) && self.is(|t| t != Target::Buffer);
                only_if(has_parameter, gl::IMAGE_FORMAT_COMPATIBILITY_BY_SIZE)
            }
            gl::TEXTURE_COMPRESSED => format.compression.is_some().into(),
            gl::TEXTURE_COMPRESSED_BLOCK_WIDTH => footprint[0] as u32,
            gl::TEXTURE_COMPRESSED_BLOCK_HEIGHT => footprint[1] as u32,
            gl::TEXTURE_COMPRESSED_BLOCK_SIZE => format.compression.map_or(0, |kind| kind.block_bytes() as u32),
            gl::VIEW_COMPATIBILITY_CLASS => only_if(self.takes_views(), format.view_class().unwrap_or(gl::NONE)),
            _ => return None,
        })
    }

    /// The questions about sizes.
    fn limit(self, name: u32) -> Option<u64> {
        let along = |axis: usize| match self.target {
            None if axis < 2 => Renderbuffer::MAX_SIZE,
            Some(Target::Buffer) if axis == 0 => BufferTexels::MAX,
            Some(target) if axis < target.filtered_axes() => target.max_size(),
            Some(target) if axis < target.axes() => MAX_LAYERS,
            _ => 0,
        } as u64;
        Some(match name {
            gl::MAX_WIDTH => along(0),
            gl::MAX_HEIGHT => along(1),
            gl::MAX_DEPTH => along(2),
            gl::MAX_LAYERS => self.target.map_or(0, |target| along(target.filtered_axes())),
            gl::MAX_COMBINED_DIMENSIONS => {
                let samples = if self.is(Target::is_multisampled) { SAMPLES } else { 1 };
                let texels: u64 = (0..3).map(|axis| along(axis).max(1)).product();
                // As in Mesa, the depth of a cube map array counts as cubes here.
                let faces = if self.is(Target::is_cubic) { 6 } else { 1 };
                texels * (samples * faces) as u64
            }
            _ => return None,
        })
    }
}
