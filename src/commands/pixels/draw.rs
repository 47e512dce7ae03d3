//! Drawing images: `glDrawPixels`, `glCopyPixels`, `glBitmap` and the polygon stipple.

use super::{Extent, Pixels, Slab, checked_size, read::Source};
use crate::{
    commands::unaccepted,
    context::{Context, Result, feedback::RenderMode, require},
    draw::{PixelRow, state::PolygonStipple},
    gl::{self, Features},
    objects::{Image, Storage},
    pixel::{Class, InternalFormat, Layout, Options, PixelStore},
};
use bytemuck::{cast_slice, cast_slice_mut};

/// How many pixels are converted at a time.
const BAND_PIXELS: usize = 1 << 14;

/// The layout that the renderer takes each class in.
fn plain_format(class: Class) -> &'static InternalFormat {
    let name = match class {
        Class::Depth | Class::Stencil | Class::DepthStencil => gl::DEPTH32F_STENCIL8,
        _ => gl::RGBA32F,
    };
    InternalFormat::lookup(name).expect("a format of the table")
}

fn check_target(gl: &mut Context, class: Class) -> Result {
    gl.check_drawable()?;
    let target = gl.draw_target()?;
    let lacks_depth = matches!(class, Class::Depth | Class::DepthStencil) && target.depth.is_none();
    let lacks_stencil = matches!(class, Class::Stencil | Class::DepthStencil) && target.stencil.is_none();
    require!(
        !lacks_depth && !lacks_stencil,
        INVALID_OPERATION,
        "the draw framebuffer has no place for {class:?} pixels"
    );
    Ok(())
}

/// Whether an image would be drawn now. In feedback mode it leaves `token` instead.
fn is_drawn(gl: &mut Context, token: u32) -> bool {
    let raster = gl.fixed.raster;
    if raster.valid {
        gl.feedback.record(token, &[raster.vertex]);
    }
    raster.valid && gl.feedback.mode == RenderMode::Render
}

pub fn draw_pixels(gl: &mut Context, pixels: &Pixels) -> Result {
    // This error comes before that of a type which does not go with the format (OpenGL 3.0, section 3.7.4).
    let integer = Layout::client(pixels.format, gl::INT, gl.features).is_ok_and(Layout::is_integer);
    require!(!integer, INVALID_OPERATION, "integer pixels ({}) cannot be drawn", gl::Name(pixels.format));
    let (extent, layout) = (pixels.extent()?, pixels.layout(gl)?);
    let class = layout.class();
    check_target(gl, class)?;
    let located = pixels.unpack(gl, layout, extent)?;
    if !is_drawn(gl, gl::DRAW_PIXEL_TOKEN) {
        return Ok(());
    }
    gl.finish_sampled_attachments();
    let [width, height, _] = extent.size;
    let whole = gl.transfer.needs_whole_image(layout, extent.axes);
    let band_height = if whole { height } else { BAND_PIXELS / width.max(1) }.max(1);
    for y in (0..height).step_by(band_height) {
        let Some(slab) = located.slab(gl.buffers.for_unpacking(&gl.objects.key)) else {
            break;
        };
        let band = Extent { size: [width, band_height.min(height - y), 1], ..extent };
        let mut plain = Image::new(plain_format(class), gl.transfer.convolved_size(layout, band.size, 2), [0; 3])?;
        let mut filled = false;
        slab.from([0, y, 0]).through(&mut gl.transfer, band, Options::default(), |from, size, rest| {
            from.convert_into(Slab::of_image_mut(&mut plain, [0; 3]), size, rest, Options::default());
            filled = true;
        })?;
        if filled {
            draw_plain(gl, class, &plain, [0, y])?;
        }
    }
    Ok(())
}

/// Draws part of an image, from pixel `first` on.
fn draw_plain(gl: &mut Context, class: Class, plain: &Image, first: [usize; 2]) -> Result {
    let ([width, height, _], raster, zoom) = (plain.size, gl.fixed.raster.vertex, gl.fixed.zoom);
    for y in 0..height {
        let (slab, size) = (Slab::of_image(plain, [0, y, 0]), [width, 1, 1]);
        let (depths, indices): (Vec<f32>, Vec<u32>) = match class {
            Class::Colour | Class::Index => Default::default(),
            _ => (slab.values(Layout::DEPTH_F32, size)?, slab.values(Layout::STENCIL_U32, size)?),
        };
        let row = match class {
            Class::Depth => PixelRow::Depth(&depths),
            Class::Stencil => PixelRow::Stencil(&indices),
            Class::DepthStencil => PixelRow::DepthStencil(&depths, &indices),
            _ => PixelRow::Colour(cast_slice(plain.span([0, y, 0], width))),
        };
        gl.paint(|renderer, inputs| renderer.draw_pixels(inputs, &raster, zoom, [first[0], first[1] + y], row))?;
    }
    Ok(())
}

pub fn copy_pixels(gl: &mut Context, corner: [i32; 2], [width, height]: [i32; 2], ty: u32) -> Result {
    let extent = Extent { size: checked_size([width, height, 1])?, axes: 2 };
    let class = match ty {
        gl::COLOR => Class::Colour,
        gl::DEPTH => Class::Depth,
        gl::STENCIL => Class::Stencil,
        gl::DEPTH_STENCIL if gl.has(Features::EXT_PACKED_DEPTH_STENCIL) => Class::DepthStencil,
        _ => return Err(unaccepted(ty, "type")),
    };
    let source = Source::new(gl, class, corner, extent)?;
    check_target(gl, class)?;
    if !is_drawn(gl, gl::COPY_PIXEL_TOKEN) {
        return Ok(());
    }
    gl.finish_drawing();
    let Some((source, skipped)) = source.inside() else { return Ok(()) };
    let format = plain_format(class);
    let mut plain = Image::new(format, gl.transfer.convolved_size(format.layout, source.extent.size, 2), [0; 3])?;
    source.read(gl.framebuffers.read(), &gl.objects.key, &mut gl.transfer, Slab::of_image_mut(&mut plain, [0; 3]))?;
    let imaging = &gl.transfer.imaging;
    let sunk = imaging.histogram.enabled && imaging.histogram.sink || imaging.minmax.enabled && imaging.minmax.sink;
    if sunk && class == Class::Colour { Ok(()) } else { draw_plain(gl, class, &plain, skipped) }
}

/// Rows of whole bytes with the leftmost pixel in the lowest bit.
const RENDERER_BITS: PixelStore = PixelStore { lsb_first: true, ..PixelStore::TIGHT };

fn renderer_bits<B>(bytes: B, size: [usize; 3]) -> Slab<B> {
    Slab::new(bytes, &RENDERER_BITS.address(Layout::BITMAP, size, 2).expect("sides of 31 bits"))
}

/// `None` if there are no bits to read.
fn read_bits(gl: &Context, pixels: &Pixels) -> Result<Option<Storage>> {
    let extent @ Extent { size, .. } = pixels.extent()?;
    let Some(from) = pixels.unpack(gl, Layout::BITMAP, extent)?.read(gl) else { return Ok(None) };
    let mut bits = Storage::zeroed(size[0].div_ceil(8) * size[1])?;
    from.convert_into(renderer_bits(&mut bits, size), size, None, Options::default());
    Ok(Some(bits))
}

pub fn bitmap(gl: &mut Context, origin: [f32; 2], advance: [f32; 2], pixels: &Pixels) -> Result {
    let (bits, raster) = (read_bits(gl, pixels)?, gl.fixed.raster);
    gl.check_drawable()?;
    if let (true, Some(bits)) = (is_drawn(gl, gl::BITMAP_TOKEN), bits) {
        gl.finish_sampled_attachments();
        gl.paint(|renderer, inputs| renderer.bitmap(inputs, &raster.vertex, origin, pixels.size[0] as usize, &bits))??;
    }
    if raster.valid {
        gl.fixed.raster.vertex.position += glam::vec4(advance[0], advance[1], 0.0, 0.0);
    }
    Ok(())
}

pub fn set_stipple(gl: &mut Context, pixels: &Pixels) -> Result {
    if let Some(bits) = read_bits(gl, pixels)? {
        gl.state.polygon_stipple = PolygonStipple(bytemuck::pod_read_unaligned(&bits));
    }
    Ok(())
}

pub fn get_stipple(gl: &mut Context, pixels: &Pixels) -> Result {
    let (extent, mut rows) = (pixels.extent()?, gl.state.polygon_stipple.0);
    let from = renderer_bits(&*cast_slice_mut::<_, u8>(&mut rows), extent.size);
    super::finish_sampling_pack_buffer(gl);
    pixels.pack(gl, Layout::BITMAP, extent)?.write(&gl.buffers.pack, &mut gl.objects.key, |to, _| {
        from.convert_into(to, extent.size, None, Options::default());
        Ok(())
    })
}

pub fn zoom(gl: &mut Context, factors: [f32; 2]) -> Result {
    gl.fixed.zoom = factors;
    Ok(())
}
