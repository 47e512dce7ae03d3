//! Reading the framebuffer: `glReadPixels`, and the first half of every copy from it.

use super::{Extent, Pixels, Slab};
use crate::{
    context::{Context, Result, refuse, require},
    gl::{self, Name},
    objects::{Framebuffer, Key, Plane, Region, View},
    pixel::{Class, Options, Part, Transfer},
};

/// A checked rectangle of the read framebuffer. Any part of it may lie outside.
#[derive(Clone, Copy)]
pub struct Source {
    pub class: Class,
    pub corner: [i32; 2],
    pub extent: Extent,
    pub options: Options,
    /// The framebuffer's size.
    bounds: [usize; 2],
}

/// The plane that holds pixels of `class`, and a second if their stencil lies apart from their depth.
#[inline]
pub fn planes(framebuffer: &Framebuffer, class: Class) -> (Option<Plane<'_>>, Option<Plane<'_>>) {
    match class {
        Class::Depth => (framebuffer.depth_plane(), None),
        Class::Stencil => (framebuffer.stencil_plane(), None),
        Class::DepthStencil => match (framebuffer.depth_plane(), framebuffer.stencil_plane()) {
            (Some(depth), Some(stencil)) => (Some(depth), Some(stencil).filter(|&stencil| !stencil.is(depth))),
            _ => (None, None),
        },
        _ => (framebuffer.colour_plane(framebuffer.read_buffer), None),
    }
}

impl Source {
    /// Checks that the read framebuffer is complete and has pixels of `class`.
    #[inline]
    pub fn new(gl: &Context, class: Class, corner: [i32; 2], extent: Extent) -> Result<Self> {
        let framebuffer = gl.framebuffers.read();
        let bounds = gl.complete_size(framebuffer)?;
        let Some(plane) = planes(framebuffer, class).0 else {
            let (name, buffer) = (framebuffer.name, Name(framebuffer.read_buffer));
            refuse!(
                INVALID_OPERATION,
                "framebuffer {name} has no {class:?} pixels to read (its read buffer is {buffer})"
            );
        };
        // No window has integer colours, and a multisampled one is resolved, which spares its lock.
        let view = if framebuffer.name == 0 { None } else { plane.view(&gl.objects.key) };
        let (integer, multisampled) =
            view.map_or((false, false), |v| (v.format.layout.is_integer(), v.is_multisampled));
        require!(
            !multisampled,
            INVALID_OPERATION,
            "read framebuffer {} is multisampled; resolve it with glBlitFramebuffer first",
            framebuffer.name
        );
        let what = if integer { "integer" } else { "no integer" };
        require!(
            integer == (class == Class::Integer),
            INVALID_OPERATION,
            "the read buffer has {what} colours, unlike the destination"
        );
        Ok(Self { class, corner, extent, options: Options::default(), bounds })
    }

    /// The part that lies inside the framebuffer, and how far its corner is from this one's.
    #[inline]
    pub fn inside(mut self) -> Option<(Self, [usize; 2])> {
        let mut skipped = [0; 2];
        for (axis, skipped) in skipped.iter_mut().enumerate() {
            let start = i64::from(self.corner[axis]);
            let (first, end) = (start.max(0), (start + self.extent.size[axis] as i64).min(self.bounds[axis] as i64));
            if first >= end {
                return None;
            }
            (self.corner[axis], self.extent.size[axis]) = (first as i32, (end - first) as usize);
            *skipped = (first - start) as usize;
        }
        Some((self, skipped))
    }

    /// As `inside`, in the texels of a plane, which another thread may have resized since the check.
    #[inline]
    fn clipped(&self, view: &View) -> Option<(Region, [usize; 3])> {
        let Region { origin: [x, y, z], size } = view.region;
        let bounds = [self.bounds[0].min(size[0]), self.bounds[1].min(size[1])];
        let (Self { corner, extent, .. }, [dx, dy]) = Self { bounds, ..*self }.inside()?;
        Some((Region { origin: [x + corner[0] as usize, y + corner[1] as usize, z], size: extent.size }, [dx, dy, 0]))
    }

    /// Converts the pixels into `to`. Those for pixels outside the framebuffer keep their values, and the imaging
    /// subset takes the part inside for the whole image.
    #[inline]
    pub fn read(
        &self,
        framebuffer: &Framebuffer,
        key: &Key,
        transfer: &mut Transfer,
        mut to: Slab<&mut [u8]>,
    ) -> Result {
        crate::report::inject_panic("read");
        let (first, stencil) = planes(framebuffer, self.class);
        let part = if stencil.is_some() { Part::Depth } else { Part::Both };
        for (plane, part) in [(first, part), (stencil, Part::Stencil)] {
            let Some(view) = plane.and_then(|plane| plane.view(key)) else { continue };
            let options = Options { part, ..self.options };
            let Some((region, skipped)) = self.clipped(&view) else { continue };
            let resolved;
            let from = if view.is_multisampled {
                resolved = view.resolved(region)?;
                Slab::of_image(&resolved, [0; 3])
            } else {
                Slab::tight(&view.bytes[..], view.format.layout, view.size).from(region.origin)
            };
            let extent = Extent { size: region.size, ..self.extent };
            from.through(transfer, extent, options, |from, size, rest| {
                from.convert_into(to.from(skipped), size, rest, options);
            })?;
        }
        Ok(())
    }
}

pub fn read_pixels(gl: &mut Context, corner: [i32; 2], pixels: &Pixels) -> Result {
    let (extent, layout) = (pixels.extent()?, pixels.layout(gl)?);
    require!(layout.class() != Class::Index, INVALID_OPERATION, "the framebuffer holds no colour indices");
    let mut source = Source::new(gl, layout.class(), corner, extent)?;
    let size = gl.transfer.convolved_size(layout, extent.size, extent.axes);
    let located = pixels.pack(gl, layout, Extent { size, ..extent })?;
    source.options =
        Options { grey_as_red: true, sum_luminance: true, clamp: clamps(gl, layout.class()), ..source.options };
    gl.finish_drawing();
    let (framebuffer, transfer) = (gl.framebuffers.read(), &mut gl.transfer);
    located.write(&gl.buffers.pack, &mut gl.objects.key, |to, key| source.read(framebuffer, key, transfer, to))
}

/// OpenGL 4.6, section 18.2.8.
fn clamps(gl: &Context, class: Class) -> bool {
    let format = planes(gl.framebuffers.read(), class).0.and_then(|plane| Some(plane.view(&gl.objects.key)?.format));
    let fixed = format.is_some_and(|format| format.layout.fields()[0].number.is_normalised());
    match gl.fixed.clamp_read {
        setting if setting != gl::FIXED_ONLY && class == Class::Colour => setting != gl::FALSE,
        _ => fixed,
    }
}
