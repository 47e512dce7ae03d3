//! Rendering contexts (section 3.3.7 and `GLX_ARB_create_context`).

use super::config::Config;
use super::record::{self, Drawable};
use super::{Display, Error, Result, drawable, names::*};
use crate::commands::fixed::attributes;
use crate::context::{self, Context, SharedContext, feedback::RenderMode};
use crate::window::binding::{self, Binding, Contexts, Record};
use crate::window::request::{Refusal, Request};
use crate::window::{Attributes, Handle, x11::Xid};
use std::sync::Arc;

static CONTEXTS: Contexts<About> = Contexts::new();

struct About {
    display: Handle,
    screen: i32,
    /// `None` under `GLX_EXT_no_config_context`.
    config: Option<Config>,
}

fn find(context: Handle) -> Result<Arc<Record<About>>> {
    CONTEXTS.get(context).ok_or(Error::GlxContext)
}

/// Without a config, the attributes must name a screen.
pub fn create(display: &Display, config: Option<Config>, share: Handle, attributes: &Attributes) -> Result<Handle> {
    let mut request = Request::default();
    let mut screen = config.map(|config| config.visual.info.screen);
    request.single_buffered = config.is_some_and(|config| !config.format.double_buffered);
    for &(name, value) in attributes {
        match (name, value) {
            (CONTEXT_MAJOR_VERSION_ARB, _) => request.major = value,
            (CONTEXT_MINOR_VERSION_ARB, _) => request.minor = value,
            (CONTEXT_FLAGS_ARB, _) => request.set_flags(value).ok_or(Error::Value(value))?,
            (CONTEXT_PROFILE_MASK_ARB, _) => request.set_profile(value).ok_or(Error::GlxProfile)?,
            (CONTEXT_RESET_NOTIFICATION_STRATEGY_ARB, NO_RESET_NOTIFICATION_ARB | LOSE_CONTEXT_ON_RESET_ARB) => {
                request.loses_context_on_reset = value == LOSE_CONTEXT_ON_RESET_ARB;
            }
            (CONTEXT_RELEASE_BEHAVIOR_ARB, CONTEXT_RELEASE_BEHAVIOR_NONE_ARB | CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB) => {
                request.flushes_on_release = value == CONTEXT_RELEASE_BEHAVIOR_FLUSH_ARB;
            }
            (RENDER_TYPE, RGBA_TYPE) if config.is_some() => {}
            (RENDER_TYPE, COLOR_INDEX_TYPE) => return Err(Error::Match),
            (SCREEN, 0..) if config.is_none() && (value as usize) < display.x.screens.len() => screen = Some(value),
            _ => return Err(Error::Value(value)),
        }
    }
    let screen = screen.ok_or(Error::Value(0))?;
    let about = About { display: display.x.address, screen, config };
    let share = share.given().map(find).transpose()?;
    if share.as_ref().is_some_and(|share| share.about.screen != screen || !request.can_share_with(share.gl.config())) {
        return Err(Error::Match);
    }
    let granted = request.grant().map_err(|refusal| match refusal {
        Refusal::Undefined => Error::Match,
        Refusal::TooHigh => Error::GlxFbConfig,
    })?;
    Ok(CONTEXTS.add(SharedContext::new(granted, share.as_ref().map(|share| &share.gl)), about))
}

pub fn destroy(context: Handle) -> Result {
    // Programs destroy a context that they failed to create, and every library lets them.
    if context != Handle::NULL {
        CONTEXTS.destroy(find(context)?);
    }
    Ok(())
}

pub(super) fn forget_display(display: Handle) {
    CONTEXTS.destroy_where(|about| about.display == display);
    if CONTEXTS.binding().display == display {
        CONTEXTS.release();
    }
}

pub fn is_direct(context: Handle) -> Result<bool> {
    find(context).map(|_| true)
}

/// `None` for an unknown attribute.
pub fn query(context: Handle, name: i32) -> Result<Option<i32>> {
    let about = &find(context)?.about;
    Ok(match name {
        FBCONFIG_ID => Some(about.config.map_or(0, |config| config.id)),
        VISUAL_ID => Some(about.config.map_or(0, |config| config.visual.info.id as i32)),
        RENDER_TYPE => Some(about.config.map_or(DONT_CARE, |_| RGBA_TYPE)),
        SCREEN => Some(about.screen),
        _ => None,
    })
}

pub fn copy(source: Handle, destination: Handle, mask: u32) -> Result {
    let (source, destination) = (find(source)?, find(destination)?);
    if source.about.screen != destination.about.screen {
        return Err(Error::Match);
    }
    if destination.gl.is_current_anywhere() {
        return Err(Error::Access);
    }
    if source.is_current_here() {
        binding::flush();
    }
    let mut saved = source.gl.with(|gl| attributes::save(gl, mask)).or(Err(Error::Access))?;
    if !source.gl.shares_with(&destination.gl) {
        saved.textures.clear();
    }
    destination.gl.with(|gl| attributes::restore(gl, saved)).or(Err(Error::Access))
}

fn check_releasable() -> Result {
    let is_occupied = |gl: &mut Context| gl.immediate.open.is_some() || gl.feedback.mode != RenderMode::Render;
    let is_occupied = CONTEXTS.current().is_some() && context::with_current(is_occupied) == Some(true);
    if is_occupied { Err(Error::GlxContextState) } else { Ok(()) }
}

pub fn release() -> Result {
    check_releasable().map(|()| CONTEXTS.release())
}

pub fn make_current(display: &Display, [draw, read]: [Xid; 2], context: Handle) -> Result {
    check_releasable()?;
    let record = find(context.given().ok_or(Error::Match)?)?;
    if record.is_current_elsewhere() {
        return Err(Error::Access);
    }
    let surface = |id| drawable::for_context(display, id, record.about.config).map(|found| found.surface.clone());
    let surfaces = match [draw, read] {
        // GLX_ARB_create_context lets a context of version 3.0 or later go without a framebuffer.
        [0, 0] if record.gl.config().version.0 >= 3 => None,
        [0, _] | [_, 0] => return Err(Error::Match),
        _ if draw == read => surface(draw).map(|surface| Some([surface.clone(), surface]))?,
        _ => Some([surface(draw)?, surface(read)?]),
    };
    let [draw, read] = [draw, read].map(|id| Handle::from_address(id as usize));
    let binding = Binding { context, display: display.x.address, draw, read };
    CONTEXTS.bind(&record, binding, surfaces).or(Err(Error::Access))
}

/// The handles that the `glXGetCurrent` calls return.
pub fn binding() -> Binding {
    CONTEXTS.binding()
}

pub fn current_display() -> Option<Arc<Display>> {
    Display::at(binding().display)
}

pub fn current_drawable() -> Option<Arc<Drawable>> {
    record::known(&*current_display()?, binding().draw.address() as Xid)
}

pub fn wait_for_gl() {
    if CONTEXTS.current().is_some() {
        binding::finish();
    }
}

pub fn wait_for_x() {
    if let Some(drawable) = current_drawable() {
        binding::flush();
        drawable.catch_up();
    }
}
