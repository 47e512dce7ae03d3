//! Giving a texture its images: `glTexImage*`, `glCopyTexImage*` and `glTexStorage*`.

use super::{
    mipmap,
    site::{Site, check_encodable, check_storable, texel_layout},
    target::{Chosen, Role, checked_level},
};
use crate::{
    commands::{
        Pixels, Which,
        pixels::{Extent, Slab, checked_size, read::Source},
    },
    context::{Context, Error, Result, refuse, require},
    gl::{self, Features, Name},
    objects::{Image, OutOfMemory, Region, texture::Target},
    pixel::{Compression, InternalFormat, Options},
};

pub const MAX_LAYERS: usize = 2048;

/// An image that is yet to be made.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    format: &'static InternalFormat,
    /// With borders.
    size: [usize; 3],
    border: [usize; 3],
    is_multisampled: bool,
}

/// An internal format that the context has. Commands differ in the `code` that they refuse others with.
pub fn internal_format(gl: &Context, name: u32, code: u32) -> Result<&'static InternalFormat> {
    let format = InternalFormat::lookup(name);
    let format = format.ok_or_else(|| Error::new(code, format_args!("{} is not an internal format", Name(name))))?;
    gl.need(format.needs, code, format_args!("internal format {}", Name(name)))?;
    Ok(if format.generic_compressed { format.uncompressed() } else { format })
}

/// Checks that a texture of `target` can have `format`, if that is a specific compressed one.
pub(super) fn check_compressible(gl: &Context, target: Target, format: &InternalFormat) -> Result {
    let code = match target {
        _ if format.compression.is_none() => return Ok(()),
        Target::D2 | Target::Cube | Target::Array2D | Target::CubeArray => return Ok(()),
        Target::D3 if matches!(format.compression, Some(Compression::Bptc | Compression::BptcFloat { .. })) => {
            return Ok(());
        }
        // Only with array textures do the commands for three axes know these formats at all.
        Target::D3 if gl.has(Features::EXT_TEXTURE_ARRAY) => gl::INVALID_OPERATION,
        _ => gl::INVALID_ENUM,
    };
    Err(Error::new(code, format_args!("a {} cannot have the format {}", target.name(), Name(format.name))))
}

/// The format of an image that is made from pixels. If it cannot be compressed it gets the base format (OpenGL 4.6,
/// section 8.5), but the commands for one-dimensional images do not know the specific compressed formats, and a volume
/// refuses all but S3TC and BPTC.
fn settle_format(
    gl: &Context,
    target: Target,
    border: i32,
    asked: &'static InternalFormat,
) -> Result<&'static InternalFormat> {
    let is_s3tc = asked.needs.has(Features::EXT_TEXTURE_COMPRESSION_S3TC);
    let format = match check_compressible(gl, target, asked) {
        Ok(()) if border == 0 => asked,
        Err(error) if target.filtered_axes() == 1 || target == Target::D3 && !is_s3tc => return Err(error),
        _ => asked.uncompressed(),
    };
    check_encodable(asked).and(Ok(format))
}

impl Shape {
    /// Checks what is an error even for a proxy.
    pub fn new(
        gl: &Context,
        target: Target,
        format: &'static InternalFormat,
        size: [usize; 3],
        border: i32,
    ) -> Result<Self> {
        let widest = i32::from(gl.has(Features::LEGACY) && target != Target::Rectangle);
        require!((0..=widest).contains(&border), INVALID_VALUE, "border {border} is outside [0, {widest}]");
        let border = std::array::from_fn(|axis| if axis < target.filtered_axes() { border as usize } else { 0 });
        let [width, height, depth] = size;
        if target.is_cubic() {
            require!(width == height, INVALID_VALUE, "a face of {width} x {height} texels is not square");
        }
        require!(target != Target::CubeArray || depth % 6 == 0, INVALID_VALUE, "depth {depth} is not a multiple of 6");
        let fits = format.is_colour() || target != Target::D3;
        require!(fits, INVALID_OPERATION, "a {} cannot have the format {}", target.name(), Name(format.name));
        Ok(Self { format, size, border, is_multisampled: target.is_multisampled() })
    }

    /// Checks what a proxy answers by forgetting its image.
    pub fn check_supported(&self, gl: &Context, target: Target, level: usize) -> Result {
        let any_size = gl.has(Features::ARB_TEXTURE_NON_POWER_OF_TWO) || !target.has_mipmaps();
        for (axis, name) in ["width", "height", "depth"].into_iter().enumerate().take(target.axes()) {
            let (given, filtered) = (self.size[axis], axis < target.filtered_axes());
            let limit = if filtered { target.max_size() >> level } else { MAX_LAYERS };
            let Some(inner) = given.checked_sub(2 * self.border[axis]) else {
                refuse!(INVALID_VALUE, "{name} {given} leaves no room for the border");
            };
            require!(inner <= limit, INVALID_VALUE, "{name} {given} is past the limit of {limit} for level {level}");
            let power = any_size || !filtered || inner.count_ones() <= 1;
            require!(power, INVALID_VALUE, "{name} {inner} is no power of two, which {} demands", gl.config);
        }
        Ok(Image::byte_size(self.format, self.size, self.is_multisampled).map(drop).ok_or(OutOfMemory)?)
    }

    /// Gives a proxy this image if a texture could have it, and otherwise none.
    pub fn answer_proxy(&self, gl: &mut Context, proxy: Chosen, level: usize) -> Result {
        match self.check_supported(gl, proxy.target, level) {
            Ok(()) => proxy.get_mut(gl).set_image(0, level, self.image(Role::Proxy)?),
            Err(_) => proxy.get_mut(gl).remove_image(0, level),
        }
        Ok(())
    }

    /// A proxy's image has no texels.
    pub fn image(&self, role: Role) -> Result<Image> {
        let Self { format, size, border, is_multisampled } = *self;
        Ok(match role {
            Role::Proxy => Image { size, border, is_multisampled, ..Image::empty(format) },
            _ if is_multisampled => Image::with_samples(format, size, true)?,
            _ => Image::new(format, size, border)?,
        })
    }
}

pub(super) fn check_mutable(gl: &Context, texture: Chosen) -> Result {
    let object = texture.get(gl);
    let mutable = object.immutable_levels == 0 || texture.role == Role::Proxy;
    require!(mutable, INVALID_OPERATION, "texture {} has immutable storage", object.name);
    Ok(())
}

/// Checks that the texture may be given immutable storage.
pub(super) fn check_named(gl: &Context, texture: Chosen) -> Result {
    let is_named = texture.role == Role::Proxy || texture.get(gl).name != 0;
    require!(is_named, INVALID_OPERATION, "texture 0 cannot have immutable storage");
    Ok(())
}

pub(super) fn install(gl: &mut Context, texture: Chosen, level: usize, image: Image) -> Result {
    let site = Site { texture, level, format: image.format, region: Region::whole(image.size) };
    texture.get_mut(gl).set_image(texture.face(), level, image);
    mipmap::follow_change(gl, &site)
}

pub fn image(gl: &mut Context, target: u32, level: i32, format: u32, border: i32, pixels: &Pixels) -> Result {
    let texture = Chosen::to_define(gl, target, pixels.axes)?;
    let (level, extent) = (checked_level(texture.target, level)?, pixels.extent()?);
    let layout = texel_layout(gl, pixels.format, pixels.ty)?;
    let format = settle_format(gl, texture.target, border, internal_format(gl, format, gl::INVALID_VALUE)?)?;
    let size = gl.transfer.convolved_size(layout, extent.size, extent.axes);
    let shape = Shape::new(gl, texture.target, format, size, border)?;
    check_storable(pixels.format, layout.class(), format)?;
    if texture.role == Role::Proxy {
        return shape.answer_proxy(gl, texture, level);
    }
    shape.check_supported(gl, texture.target, level).and(check_mutable(gl, texture))?;
    let source = pixels.unpack(gl, layout, extent)?;

    let mut image = shape.image(texture.role)?;
    gl.finish_drawing();
    if let Some(pixels) = source.slab(gl.buffers.for_unpacking(&gl.objects.key)) {
        pixels.through(&mut gl.transfer, extent, Options::default(), |pixels, size, transfer| {
            pixels.convert_into(Slab::of_image_mut(&mut image, [0; 3]), size, transfer, Options::default());
        })?;
        image.encode(Region::whole(size));
    }
    install(gl, texture, level, image)
}

pub fn copy_image(
    gl: &mut Context,
    target: u32,
    level: i32,
    format: u32,
    border: i32,
    axes: usize,
    rectangle: [i32; 4],
) -> Result {
    let [x, y, width, height] = rectangle;
    let texture = Chosen::new(gl, Which::Bound(target), gl::INVALID_ENUM, |texture| texture.has_image_axes(axes))?;
    let (level, extent) =
        (checked_level(texture.target, level)?, Extent { size: checked_size([width, height, 1])?, axes });
    require!(format > 4, INVALID_ENUM, "internal format {format} is a component count, which copies do not take");
    let format = settle_format(gl, texture.target, border, internal_format(gl, format, gl::INVALID_ENUM)?)?;
    let size = gl.transfer.convolved_size(format.layout, extent.size, axes);
    let shape = Shape::new(gl, texture.target, format, size, border)?;
    shape.check_supported(gl, texture.target, level).and(check_mutable(gl, texture))?;
    let source = Source::new(gl, format.layout.class(), [x, y], extent)?;

    let mut image = shape.image(texture.role)?;
    gl.finish_drawing();
    source.read(gl.framebuffers.read(), &gl.objects.key, &mut gl.transfer, Slab::of_image_mut(&mut image, [0; 3]))?;
    image.encode(Region::whole(size));
    install(gl, texture, level, image)
}

pub fn storage<const AXES: usize>(gl: &mut Context, which: Which, levels: i32, name: u32, size: [i32; AXES]) -> Result {
    let fits = |texture: &Chosen| !matches!(texture.role, Role::Face(_)) && texture.target.takes_pixels_with(AXES);
    let texture @ Chosen { target, role, .. } = Chosen::new(gl, which, gl::INVALID_OPERATION, fits)?;
    let format = internal_format(gl, name, gl::INVALID_ENUM)?;
    let sized = format.sized || format.compression.is_some();
    require!(sized, INVALID_ENUM, "internal format {} is not a sized one", Name(name));
    check_compressible(gl, target, format)?;
    let positive = levels > 0 && size.iter().all(|&length| length > 0);
    require!(positive, INVALID_VALUE, "{levels} levels of size {size:?} hold no texels");
    let size = std::array::from_fn(|axis| size.get(axis).map_or(1, |&length| length as usize));
    let (shape, most) = (Shape::new(gl, target, format, size, 0)?, target.level_count(size));
    require!(levels as usize <= most, INVALID_OPERATION, "levels {levels} is more than the {most} that this size has");
    check_named(gl, texture).and(check_mutable(gl, texture))?;
    let levels = match shape.check_supported(gl, target, 0) {
        Err(_) if role == Role::Proxy => 0,
        supported => supported.and(Ok(levels as usize))?,
    };

    let places = (0..levels).flat_map(|level| (0..target.faces()).map(move |face| (face, level)));
    let images = places.clone().map(|(_, level)| Shape { size: target.reduced(size, level), ..shape }.image(role));
    let images = images.collect::<Result<Vec<_>>>()?;
    gl.finish_drawing();
    let object = texture.get_mut(gl);
    object.clear_images();
    places.zip(images).for_each(|((face, level), image)| object.set_image(face, level, image));
    object.immutable_levels = levels;
    Ok(())
}
