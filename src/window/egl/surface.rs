//! Window, pixmap and pbuffer surfaces, and posting them (sections 3.5, 3.6 and 3.10).

use super::{Result, bad_alloc, config::Config, context, display::Session, names::*, require};
use crate::objects::{self, SurfaceFormat};
use crate::window::x11::{self, Xid};
use crate::window::{Attributes, Handle, binding, handle::Table, pbuffer, value_in};
use parking_lot::Mutex;
use std::sync::Arc;

static SURFACES: Table<Surface> = Table::new();

pub(super) struct Surface {
    display: Handle,
    pub config: Config,
    /// `None` for a pbuffer.
    native: Option<x11::Drawable>,
    pub framebuffer: Arc<objects::Surface>,
    /// What it was created with, and what `eglSurfaceAttrib` has set since.
    attributes: Mutex<Vec<(i32, i32)>>,
}

impl Surface {
    fn window(&self) -> Option<&x11::Drawable> {
        self.native.as_ref().filter(|native| native.is_window)
    }

    pub fn render_buffer(&self) -> i32 {
        if self.framebuffer.format.double_buffered { BACK_BUFFER } else { SINGLE_BUFFER }
    }

    pub fn follow_window(&self) -> Result {
        if let Some(window) = self.window() {
            binding::resize(&self.framebuffer, window.current_size().ok_or(BAD_NATIVE_WINDOW)?);
        }
        Ok(())
    }

    /// Takes in what X requests have done to the drawable.
    pub fn catch_up(&self) -> Result {
        if self.native.as_ref().is_some_and(|native| !native.is_window) {
            self.framebuffer.touch_drawable();
        }
        self.follow_window()
    }
}

pub(super) fn find(session: &Session, surface: Handle) -> Result<Arc<Surface>> {
    SURFACES.get(surface).filter(|surface| surface.display == session.handle).ok_or(BAD_SURFACE)
}

pub(super) fn forget_display(display: Handle) {
    SURFACES.remove_where(|surface| surface.display == display);
}

/// Checks the attributes of a new surface of this kind: `WINDOW_BIT`, `PIXMAP_BIT` or `PBUFFER_BIT`.
fn check_attributes(kind: i32, attributes: &Attributes) -> Result {
    attributes.iter().try_for_each(|&(name, value)| match (kind, name, value) {
        (_, GL_COLORSPACE, GL_COLORSPACE_LINEAR | GL_COLORSPACE_SRGB)
        | (_, VG_COLORSPACE, VG_COLORSPACE_SRGB)
        | (_, VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_NONPRE)
        | (WINDOW_BIT, RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER)
        | (PBUFFER_BIT, WIDTH | HEIGHT, 0..)
        | (PBUFFER_BIT, LARGEST_PBUFFER | MIPMAP_TEXTURE, _)
        | (PBUFFER_BIT, TEXTURE_FORMAT | TEXTURE_TARGET, NO_TEXTURE) => Ok(()),
        (PBUFFER_BIT, WIDTH | HEIGHT, _) => Err(BAD_PARAMETER),
        (_, VG_COLORSPACE, VG_COLORSPACE_LINEAR) | (_, VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_PRE) => Err(BAD_MATCH),
        _ => Err(BAD_ATTRIBUTE),
    })
}

/// In EGL it is the surface, not the config, that is sRGB or linear.
fn format_of(config: Config, attributes: &Attributes) -> SurfaceFormat {
    SurfaceFormat { srgb: value_in(attributes, GL_COLORSPACE) == Some(GL_COLORSPACE_SRGB), ..config.format }
}

pub fn create_window(session: &Session, config: Handle, window: Xid, attributes: &Attributes) -> Result<Handle> {
    let x = session.x.as_ref().ok_or(BAD_NATIVE_WINDOW)?;
    let (config, native) = (session.config(config)?, x11::Drawable::window(x, window).ok_or(BAD_NATIVE_WINDOW)?);
    check_attributes(WINDOW_BIT, attributes)?;
    create_over(native, session, config, attributes)
}

pub fn create_pixmap(session: &Session, config: Handle, pixmap: Xid, attributes: &Attributes) -> Result<Handle> {
    require(session.x.is_some(), BAD_NATIVE_PIXMAP)?;
    let (config, native) = (session.config(config)?, session.pixmap(pixmap)?);
    check_attributes(PIXMAP_BIT, attributes)?;
    create_over(native, session, config, attributes)
}

fn create_over(native: x11::Drawable, session: &Session, config: Config, attributes: &Attributes) -> Result<Handle> {
    require(config.visual.is_some_and(|visual| native.suits(&visual)), BAD_MATCH)?;
    let taken = SURFACES.find(|other| other.native.as_ref().is_some_and(|other| other.is_same_as(&native)));
    require(taken.is_none(), BAD_ALLOC)?;
    let double_buffered = native.is_window && value_in(attributes, RENDER_BUFFER) != Some(SINGLE_BUFFER);
    let format = SurfaceFormat { double_buffered, ..format_of(config, attributes) };
    let framebuffer = native.surface(format).map_err(bad_alloc)?;
    let attributes = Mutex::new(attributes.to_vec());
    Ok(SURFACES.insert(Surface { display: session.handle, config, native: Some(native), framebuffer, attributes }))
}

pub fn create_pbuffer(session: &Session, config: Handle, attributes: &Attributes) -> Result<Handle> {
    let config = session.config(config)?;
    check_attributes(PBUFFER_BIT, attributes)?;
    let [width, height, largest] = [WIDTH, HEIGHT, LARGEST_PBUFFER].map(|name| value_in(attributes, name).unwrap_or(0));
    let format = SurfaceFormat { back_only: true, ..format_of(config, attributes) };
    let framebuffer = pbuffer(format, [width as usize, height as usize], largest != 0).map_err(bad_alloc)?;
    let attributes = Mutex::new(attributes.to_vec());
    Ok(SURFACES.insert(Surface { display: session.handle, config, native: None, framebuffer, attributes }))
}

pub fn destroy(session: &Session, surface: Handle) -> Result {
    find(session, surface)?;
    SURFACES.remove(surface);
    Ok(())
}

/// `None` for an attribute that only pbuffers have, asked of another surface.
pub fn query(session: &Session, surface: Handle, name: i32) -> Result<Option<i32>> {
    let surface = find(session, surface)?;
    let stored_or = |default| value_in(&surface.attributes.lock(), name).unwrap_or(default);
    Ok(Some(match name {
        WIDTH | HEIGHT => {
            surface.follow_window().ok();
            surface.framebuffer.size()[usize::from(name == HEIGHT)] as i32
        }
        CONFIG_ID => surface.config.id,
        RENDER_BUFFER => surface.render_buffer(),
        HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO => UNKNOWN,
        GL_COLORSPACE => stored_or(GL_COLORSPACE_LINEAR),
        VG_COLORSPACE => VG_COLORSPACE_SRGB,
        VG_ALPHA_FORMAT => VG_ALPHA_FORMAT_NONPRE,
        MULTISAMPLE_RESOLVE => MULTISAMPLE_RESOLVE_DEFAULT,
        SWAP_BEHAVIOR => stored_or(BUFFER_PRESERVED),
        LARGEST_PBUFFER | MIPMAP_TEXTURE | MIPMAP_LEVEL | TEXTURE_FORMAT | TEXTURE_TARGET
            if surface.native.is_some() =>
        {
            return Ok(None);
        }
        LARGEST_PBUFFER | MIPMAP_TEXTURE | MIPMAP_LEVEL => stored_or(0),
        TEXTURE_FORMAT | TEXTURE_TARGET => NO_TEXTURE,
        _ => return Err(BAD_ATTRIBUTE),
    }))
}

pub fn set_attribute(session: &Session, surface: Handle, name: i32, value: i32) -> Result {
    let surface = find(session, surface)?;
    match (name, value) {
        (SWAP_BEHAVIOR, BUFFER_PRESERVED | BUFFER_DESTROYED) | (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_DEFAULT) => {}
        (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_BOX) => return Err(BAD_MATCH),
        // Only OpenGL ES can bind a surface to a texture, which is what the level is for.
        (SWAP_BEHAVIOR | MULTISAMPLE_RESOLVE | MIPMAP_LEVEL, _) => return Err(BAD_PARAMETER),
        _ => return Err(BAD_ATTRIBUTE),
    }
    let mut attributes = surface.attributes.lock();
    attributes.retain(|pair| pair.0 != name);
    attributes.push((name, value));
    Ok(())
}

/// `eglBindTexImage` and `eglReleaseTexImage`, which no config allows.
pub fn refuse_texture(session: &Session, surface: Handle, buffer: i32) -> Result {
    let surface = find(session, surface)?;
    require(buffer == BACK_BUFFER, BAD_PARAMETER)?;
    Err(if surface.native.is_none() { BAD_MATCH } else { BAD_SURFACE })
}

/// The surface, with its drawing finished, if the thread's context draws to it.
fn finished(session: &Session, surface: Handle) -> Result<Arc<Surface>> {
    require(context::binding().draw == surface, BAD_SURFACE)?;
    let surface = find(session, surface)?;
    binding::flush();
    Ok(surface)
}

pub fn swap(session: &Session, surface: Handle) -> Result {
    let surface = finished(session, surface)?;
    let is_alive = surface.window().is_none() || surface.framebuffer.swap();
    require(is_alive, BAD_NATIVE_WINDOW)
}

pub fn copy_to_pixmap(session: &Session, surface: Handle, pixmap: Xid) -> Result {
    let (surface, pixmap) = (finished(session, surface)?, session.pixmap(pixmap)?);
    require(pixmap.size == surface.framebuffer.size(), BAD_MATCH)?;
    surface.framebuffer.show_on(&mut pixmap.presenter());
    pixmap.display.wait_for_server();
    Ok(())
}

/// There is no vertical retrace to wait for, so any interval is as good as another.
pub fn set_swap_interval(session: &Session) -> Result {
    let binding = context::binding();
    require(binding.display == session.handle, BAD_CONTEXT)?;
    find(session, binding.draw).map(drop)
}
