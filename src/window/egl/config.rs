//! Frame buffer configurations (section 3.4).

use super::{Result, display::Session, names::*, require};
use crate::objects::{Surface, SurfaceFormat};
use crate::window::choose::{self, Criterion::*, DONT_CARE, Rule, Rules, asks_for, bits};
use crate::window::x11::{self, Screen, Visual, Xid};
use crate::window::{Attributes, Handle, value_in};
use std::cmp::Reverse;

#[derive(Clone, Copy)]
pub struct Config {
    pub handle: Handle,
    pub id: i32,
    pub format: SurfaceFormat,
    /// `None` with no window system.
    pub visual: Option<Visual>,
}

const MAX_SIDE: i32 = Surface::MAX_SIZE as i32;

/// Tables 3.1 and 3.4, but for one default: a list that names no API means OpenGL, as there is no OpenGL ES to mean.
static RULES: Rules<Config> = Rules {
    id: CONFIG_ID,
    rules: &[
        Rule(CONFIG_ID, DONT_CARE, Exact, |c| c.id),
        Rule(BUFFER_SIZE, 0, AtLeast, |c| 24 + bits(c.format.alpha)),
        Rule(RED_SIZE, 0, AtLeast, |_| 8),
        Rule(GREEN_SIZE, 0, AtLeast, |_| 8),
        Rule(BLUE_SIZE, 0, AtLeast, |_| 8),
        Rule(LUMINANCE_SIZE, 0, AtLeast, |_| 0),
        Rule(ALPHA_SIZE, 0, AtLeast, |c| bits(c.format.alpha)),
        Rule(ALPHA_MASK_SIZE, 0, AtLeast, |_| 0),
        Rule(BIND_TO_TEXTURE_RGB, DONT_CARE, Exact, |_| FALSE),
        Rule(BIND_TO_TEXTURE_RGBA, DONT_CARE, Exact, |_| FALSE),
        Rule(COLOR_BUFFER_TYPE, RGB_BUFFER, Exact, |_| RGB_BUFFER),
        Rule(CONFIG_CAVEAT, DONT_CARE, Exact, |_| NONE),
        Rule(CONFORMANT, 0, Mask, |_| OPENGL_BIT),
        Rule(DEPTH_SIZE, 0, AtLeast, |c| c.format.depth_bits.into()),
        Rule(LEVEL, 0, Exact, |_| 0),
        Rule(MAX_PBUFFER_WIDTH, 0, Ignored, |_| MAX_SIDE),
        Rule(MAX_PBUFFER_HEIGHT, 0, Ignored, |_| MAX_SIDE),
        Rule(MAX_PBUFFER_PIXELS, 0, Ignored, |_| MAX_SIDE * MAX_SIDE),
        Rule(MAX_SWAP_INTERVAL, DONT_CARE, Exact, |_| 1),
        Rule(MIN_SWAP_INTERVAL, DONT_CARE, Exact, |_| 0),
        Rule(NATIVE_RENDERABLE, DONT_CARE, Exact, |c| c.visual.is_some().into()),
        Rule(NATIVE_VISUAL_ID, 0, Ignored, |c| c.visual.map_or(0, |visual| visual.info.id as i32)),
        Rule(NATIVE_VISUAL_TYPE, DONT_CARE, Exact, |c| c.visual.map_or(NONE, |visual| visual.info.class)),
        Rule(RENDERABLE_TYPE, OPENGL_BIT, Mask, |_| OPENGL_BIT),
        Rule(SAMPLE_BUFFERS, 0, AtLeast, |c| (c.format.samples > 0).into()),
        Rule(SAMPLES, 0, AtLeast, |c| c.format.samples.into()),
        Rule(STENCIL_SIZE, 0, AtLeast, |c| bits(c.format.stencil)),
        Rule(SURFACE_TYPE, WINDOW_BIT, Mask, Config::surface_types),
        Rule(TRANSPARENT_TYPE, NONE, Exact, |_| NONE),
        Rule(TRANSPARENT_RED_VALUE, 0, Ignored, |_| 0),
        Rule(TRANSPARENT_GREEN_VALUE, 0, Ignored, |_| 0),
        Rule(TRANSPARENT_BLUE_VALUE, 0, Ignored, |_| 0),
    ],
};

impl Config {
    /// Every format for the first visual of each kind, or once over with no screen.
    pub fn all(screen: Option<&Screen>) -> Vec<Self> {
        let visuals: Vec<_> = match screen {
            Some(screen) => screen.visuals.chunk_by(|a, b| a.kind() == b.kind()).map(|alike| Some(alike[0])).collect(),
            None => vec![None],
        };
        let pairs = visuals.into_iter().flat_map(|visual| choose::formats().map(move |format| (format, visual)));
        let pairs = pairs.filter(|(format, visual)| format.alpha || !visual.is_some_and(|v| v.is_translucent()));
        pairs.zip(1..).map(|((format, visual), id)| Self { handle: Handle::new(), id, format, visual }).collect()
    }

    pub fn attribute(&self, name: i32) -> Result<i32> {
        RULES.value(self, name).ok_or(BAD_ATTRIBUTE)
    }

    fn surface_types(&self) -> i32 {
        PBUFFER_BIT | SWAP_BEHAVIOR_PRESERVED_BIT | if self.visual.is_some() { WINDOW_BIT | PIXMAP_BIT } else { 0 }
    }

    /// The sorting rules of section 3.4.1.2, as far as our configs differ.
    fn rank(&self, wanted: &Attributes) -> impl Ord + use<> {
        let SurfaceFormat { alpha, samples, depth_bits, stencil, .. } = self.format;
        (Reverse(alpha && asks_for(wanted, ALPHA_SIZE)), alpha, samples, depth_bits, stencil)
    }
}

/// Whether `value` is one that the attribute can have at all.
fn is_in_range(name: i32, value: i32) -> bool {
    match name {
        LEVEL | MATCH_NATIVE_PIXMAP => value != DONT_CARE,
        _ if value == DONT_CARE => true,
        BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA | NATIVE_RENDERABLE => matches!(value, FALSE | TRUE),
        COLOR_BUFFER_TYPE => matches!(value, RGB_BUFFER | LUMINANCE_BUFFER),
        CONFIG_CAVEAT => matches!(value, NONE | SLOW_CONFIG | NON_CONFORMANT_CONFIG),
        TRANSPARENT_TYPE => matches!(value, NONE | TRANSPARENT_RGB),
        _ => value >= 0,
    }
}

impl Session {
    pub fn config(&self, handle: Handle) -> Result<Config> {
        self.configs.iter().find(|config| config.handle == handle).copied().ok_or(BAD_CONFIG)
    }

    /// The configs that satisfy `wanted`, best first.
    pub fn choose(&self, wanted: &Attributes) -> Result<Vec<&Config>> {
        require(wanted.iter().all(|&(name, value)| is_in_range(name, value)), BAD_ATTRIBUTE)?;
        let pixmap = value_in(wanted, MATCH_NATIVE_PIXMAP).filter(|&pixmap| pixmap != NONE);
        let pixmap = pixmap.map(|pixmap| self.pixmap(Xid::from(pixmap as u32))).transpose()?;
        let has_visual = self.x.is_some() && value_in(wanted, SURFACE_TYPE).is_none_or(|types| types & WINDOW_BIT != 0);
        let applies = |name| name != MATCH_NATIVE_PIXMAP && (has_visual || name != NATIVE_VISUAL_TYPE);
        // xscreensaver and the Khronos CTS name a version of OpenGL ES, and then bind OpenGL all the same.
        let means_opengl = |pair| matches!(pair, (RENDERABLE_TYPE, OPENGL_ES_BIT | OPENGL_ES3_BIT));
        let wanted: Vec<_> = wanted.iter().copied().filter(|&pair| applies(pair.0) && !means_opengl(pair)).collect();

        let mut chosen = RULES.select(&self.configs, &wanted).ok_or(BAD_ATTRIBUTE)?;
        chosen.retain(|config| pixmap.as_ref().is_none_or(|pixmap| config.visual.is_some_and(|v| pixmap.suits(&v))));
        chosen.sort_by_key(|config| config.rank(&wanted));
        Ok(chosen)
    }

    pub(super) fn pixmap(&self, id: Xid) -> Result<x11::Drawable> {
        let pixmap = x11::Drawable::pixmap(self.x.as_ref().ok_or(BAD_NATIVE_PIXMAP)?, id);
        pixmap.map_err(|is_pixmap| if is_pixmap { BAD_MATCH } else { BAD_NATIVE_PIXMAP })
    }
}
