//! Rendering contexts and waiting (sections 3.7 and 3.8).

use super::display::{self, Session};
use super::{Result, config::Config, names::*, require, surface};
use crate::window::binding::{self, Binding, Contexts, Record};
use crate::window::{Handle, request::Request};
use crate::{context::SharedContext, objects::Surface};
use parking_lot::Mutex;
use std::sync::Arc;

static CONTEXTS: Contexts<About> = Contexts::new();

struct About {
    display: Handle,
    /// `None` under `EGL_KHR_no_config_context`.
    config: Option<Config>,
    /// The surfaces that it was last bound to, which count only while it is current.
    surfaces: Mutex<[Handle; 2]>,
}

fn find(session: &Session, context: Handle) -> Result<Arc<Record<About>>> {
    CONTEXTS.get(context).filter(|record| record.about.display == session.handle).ok_or(BAD_CONTEXT)
}

pub fn create(
    session: &Session,
    config: Handle,
    share: Handle,
    attributes: impl Iterator<Item = (i32, i32)>,
) -> Result<Handle> {
    require(super::bound_api() == OPENGL_API, BAD_MATCH)?;
    let config = config.given().map(|config| session.config(config)).transpose()?;
    let share = share.given().map(|share| find(session, share)).transpose()?;
    let (mut request, mut profile) = (Request::default(), None);
    for (name, value) in attributes {
        match (name, value) {
            (CONTEXT_MAJOR_VERSION, _) => request.major = value,
            (CONTEXT_MINOR_VERSION, _) => request.minor = value,
            (CONTEXT_FLAGS_KHR, _) => request.set_flags(value).ok_or(BAD_ATTRIBUTE)?,
            (CONTEXT_OPENGL_PROFILE_MASK, _) => profile = Some(value),
            (CONTEXT_OPENGL_DEBUG, FALSE | TRUE) => request.debug = value == TRUE,
            (CONTEXT_OPENGL_FORWARD_COMPATIBLE, FALSE | TRUE) => request.forward_compatible = value == TRUE,
            (CONTEXT_OPENGL_ROBUST_ACCESS, FALSE | TRUE) => request.robust = value == TRUE,
            (CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, NO_RESET_NOTIFICATION | LOSE_CONTEXT_ON_RESET) => {
                request.loses_context_on_reset = value == LOSE_CONTEXT_ON_RESET;
            }
            (CONTEXT_RELEASE_BEHAVIOR_KHR, CONTEXT_RELEASE_BEHAVIOR_NONE_KHR | CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR) => {
                request.flushes_on_release = value == CONTEXT_RELEASE_BEHAVIOR_FLUSH_KHR;
            }
            _ => return Err(BAD_ATTRIBUTE),
        }
    }
    if let Some(mask) = profile.filter(|_| (request.major, request.minor) >= (3, 2)) {
        request.set_profile(mask).ok_or(BAD_MATCH)?;
    }
    require(share.as_ref().is_none_or(|share| request.can_share_with(share.gl.config())), BAD_MATCH)?;
    let gl = SharedContext::new(request.grant().or(Err(BAD_MATCH))?, share.as_ref().map(|share| &share.gl));
    Ok(CONTEXTS.add(gl, About { display: session.handle, config, surfaces: Mutex::default() }))
}

pub fn destroy(session: &Session, context: Handle) -> Result {
    find(session, context).map(|record| CONTEXTS.destroy(record))
}

pub(super) fn forget_display(display: Handle) {
    CONTEXTS.destroy_where(|about| about.display == display);
}

pub fn make_current(display: Handle, surfaces: [Handle; 2], context: Handle) -> Result {
    let without_surfaces = surfaces == [Handle::NULL; 2];
    if context == Handle::NULL && without_surfaces {
        // Releasing needs no initialised display (section 3.7.3).
        return display::find(display).map(|_| release());
    }
    let session = display::session(display)?;
    let record = find(&session, context.given().ok_or(BAD_MATCH)?)?;
    require(without_surfaces || !surfaces.contains(&Handle::NULL), BAD_MATCH)?;
    let framebuffer = |handle| {
        let surface = surface::find(&session, handle)?;
        require(record.about.config.is_none_or(|config| config.format == surface.config.format), BAD_MATCH)?;
        let is_bound_here = |other: &Record<About>| other.about.surfaces.lock().contains(&handle);
        require(!CONTEXTS.any_current_elsewhere(is_bound_here), BAD_ACCESS)?;
        surface.follow_window()?;
        Ok::<_, super::Error>(surface.framebuffer.clone())
    };
    let [draw, read] = surfaces;
    let framebuffers = match draw.given() {
        None => None,
        Some(_) if draw == read => framebuffer(draw).map(|both| Some([both.clone(), both]))?,
        Some(_) => Some([framebuffer(draw)?, framebuffer(read)?]),
    };
    let buffers = |surface: &Surface| (surface.format.alpha, surface.format.depth_bits, surface.format.stencil);
    require(framebuffers.as_ref().is_none_or(|[draw, read]| buffers(draw) == buffers(read)), BAD_MATCH)?;
    CONTEXTS.bind(&record, Binding { context, display, draw, read }, framebuffers).or(Err(BAD_ACCESS))?;
    *record.about.surfaces.lock() = surfaces;
    Ok(())
}

pub(super) fn release() {
    CONTEXTS.release();
}

/// The handles that the `eglGetCurrent` calls return.
pub fn binding() -> Binding {
    CONTEXTS.binding()
}

pub fn query(session: &Session, context: Handle, name: i32) -> Result<i32> {
    let record = find(session, context)?;
    match name {
        CONFIG_ID => Ok(record.about.config.map_or(0, |config| config.id)),
        CONTEXT_CLIENT_TYPE => Ok(OPENGL_API),
        CONTEXT_CLIENT_VERSION => Ok(record.gl.config().version.0.into()),
        RENDER_BUFFER => {
            let draw = record.about.surfaces.lock()[0];
            let surface = surface::find(session, draw).ok().filter(|_| record.gl.is_current_anywhere());
            Ok(surface.map_or(NONE, |surface| surface.render_buffer()))
        }
        _ => Err(BAD_ATTRIBUTE),
    }
}

/// `eglWaitClient` and `eglWaitGL`.
pub fn wait_for_gl() {
    if CONTEXTS.current().is_some() {
        binding::finish();
    }
}

pub fn wait_for_native(engine: i32) -> Result {
    require(engine == CORE_NATIVE_ENGINE, BAD_PARAMETER)?;
    let Binding { display, draw, .. } = binding();
    let Ok(surface) = display::session(display).and_then(|session| surface::find(&session, draw)) else {
        return Ok(());
    };
    binding::flush();
    surface.catch_up().or(Err(BAD_CURRENT_SURFACE))
}
