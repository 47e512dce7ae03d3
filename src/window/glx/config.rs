//! Framebuffer configurations, and the visuals that stand for them (sections 3.3.3 and 3.4.1).

use super::error::{Error, Result};
use super::names::*;
use crate::objects::{Surface, SurfaceFormat};
use crate::window::choose::{self, Criterion::*, DONT_CARE, Rule, Rules, asks_for, bits};
use crate::window::x11::{self, Visual, VisualInfo, Xid};
use crate::window::{Attributes, Handle, value_in};
use parking_lot::Mutex;
use std::{cmp::Reverse, collections::VecDeque};

#[derive(Clone, Copy)]
pub struct Config {
    pub id: i32,
    pub format: SurfaceFormat,
    pub visual: Visual,
}

const MAX_SIDE: i32 = Surface::MAX_SIZE as i32;
const ACCUM_BITS: i32 = 16;

/// Tables 3.1 and 3.4, then the attributes of extensions that programs ask about without checking for them.
static RULES: Rules<Config> = Rules {
    id: FBCONFIG_ID,
    rules: &[
        Rule(FBCONFIG_ID, DONT_CARE, Exact, |c| c.id),
        Rule(BUFFER_SIZE, 0, AtLeast, |c| 24 + bits(c.format.alpha)),
        Rule(LEVEL, 0, Exact, |_| 0),
        Rule(DOUBLEBUFFER, DONT_CARE, Exact, |c| c.format.double_buffered.into()),
        Rule(STEREO, 0, Exact, |_| 0),
        Rule(AUX_BUFFERS, 0, AtLeast, |_| 0),
        Rule(RED_SIZE, 0, AtLeast, |_| 8),
        Rule(GREEN_SIZE, 0, AtLeast, |_| 8),
        Rule(BLUE_SIZE, 0, AtLeast, |_| 8),
        Rule(ALPHA_SIZE, 0, AtLeast, |c| bits(c.format.alpha)),
        Rule(DEPTH_SIZE, 0, AtLeast, |c| c.format.depth_bits.into()),
        Rule(STENCIL_SIZE, 0, AtLeast, |c| bits(c.format.stencil)),
        Rule(ACCUM_RED_SIZE, 0, AtLeast, |_| ACCUM_BITS),
        Rule(ACCUM_GREEN_SIZE, 0, AtLeast, |_| ACCUM_BITS),
        Rule(ACCUM_BLUE_SIZE, 0, AtLeast, |_| ACCUM_BITS),
        Rule(ACCUM_ALPHA_SIZE, 0, AtLeast, |_| ACCUM_BITS),
        Rule(SAMPLE_BUFFERS, 0, AtLeast, |c| (c.format.samples > 0).into()),
        Rule(SAMPLES, 0, AtLeast, |c| c.format.samples.into()),
        Rule(RENDER_TYPE, RGBA_BIT, Mask, |_| RGBA_BIT),
        Rule(DRAWABLE_TYPE, WINDOW_BIT, Mask, |_| WINDOW_BIT | PIXMAP_BIT | PBUFFER_BIT),
        Rule(X_RENDERABLE, DONT_CARE, Exact, |_| 1),
        Rule(X_VISUAL_TYPE, DONT_CARE, Exact, Config::visual_type),
        Rule(CONFIG_CAVEAT, DONT_CARE, Exact, |_| NONE),
        Rule(TRANSPARENT_TYPE, NONE, Exact, |_| NONE),
        Rule(TRANSPARENT_INDEX_VALUE, 0, Ignored, |_| 0),
        Rule(TRANSPARENT_RED_VALUE, 0, Ignored, |_| 0),
        Rule(TRANSPARENT_GREEN_VALUE, 0, Ignored, |_| 0),
        Rule(TRANSPARENT_BLUE_VALUE, 0, Ignored, |_| 0),
        Rule(TRANSPARENT_ALPHA_VALUE, 0, Ignored, |_| 0),
        Rule(MAX_PBUFFER_WIDTH, 0, Ignored, |_| MAX_SIDE),
        Rule(MAX_PBUFFER_HEIGHT, 0, Ignored, |_| MAX_SIDE),
        Rule(MAX_PBUFFER_PIXELS, 0, Ignored, |_| MAX_SIDE * MAX_SIDE / 2),
        Rule(VISUAL_ID, 0, Ignored, |c| c.visual.info.id as i32),
        Rule(SCREEN, 0, Ignored, |c| c.visual.info.screen),
        Rule(USE_GL, 0, Ignored, |_| 1),
        Rule(RGBA, 0, Ignored, |_| 1),
        Rule(OPTIMAL_PBUFFER_WIDTH_SGIX, 0, Ignored, |_| 0),
        Rule(OPTIMAL_PBUFFER_HEIGHT_SGIX, 0, Ignored, |_| 0),
        Rule(SWAP_METHOD_OML, DONT_CARE, Exact, |_| SWAP_COPY_OML),
        Rule(FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, Exact, |c| c.format.srgb.into()),
        Rule(FLOAT_COMPONENTS_NV, 0, AtLeast, |_| 0),
        Rule(BIND_TO_TEXTURE_RGB_EXT, 0, AtLeast, |_| 0),
        Rule(BIND_TO_TEXTURE_RGBA_EXT, 0, AtLeast, |_| 0),
        Rule(BIND_TO_MIPMAP_TEXTURE_EXT, 0, AtLeast, |_| 0),
        Rule(BIND_TO_TEXTURE_TARGETS_EXT, 0, Mask, |_| 0),
        Rule(Y_INVERTED_EXT, DONT_CARE, Exact, |_| 0),
    ],
};

impl Config {
    pub fn attribute(&self, name: i32) -> Option<i32> {
        RULES.value(self, name)
    }

    fn visual_type(&self) -> i32 {
        if self.visual.info.class == Visual::TRUE_COLOR { TRUE_COLOR } else { DIRECT_COLOR }
    }

    /// Whether a context of one can draw in a drawable of the other: buffers that both have are alike (section 2.1).
    pub fn is_compatible_with(&self, other: &Self) -> bool {
        let depths = [self.format.depth_bits, other.format.depth_bits];
        self.visual.info.screen == other.visual.info.screen && (depths[0] == depths[1] || depths.contains(&0))
    }

    /// The sorting rules of section 3.3.3, as far as our configs differ. Like other libraries, this prefers no depth
    /// buffer when none is asked for, and it prefers 24 bits of depth to 32 and linear colour to sRGB.
    fn rank(&self, wanted: &Attributes) -> impl Ord + use<> {
        let SurfaceFormat { alpha, double_buffered, samples, depth_bits, stencil, srgb, .. } = self.format;
        let depth = if asks_for(wanted, DEPTH_SIZE) { depth_bits.abs_diff(25) } else { depth_bits };
        let colour = (Reverse(alpha && asks_for(wanted, ALPHA_SIZE)), alpha);
        (colour, double_buffered, samples, depth, stencil, self.visual_type(), srgb)
    }
}

/// All have an accumulation buffer, which costs nothing until it is used.
fn formats() -> impl Iterator<Item = SurfaceFormat> + Clone {
    [(false, true), (false, false), (true, true), (true, false)].into_iter().flat_map(|(srgb, double_buffered)| {
        choose::formats().map(move |format| SurfaceFormat { srgb, double_buffered, accum: true, ..format })
    })
}

/// The config for which an `XVisualInfo` was handed out.
struct Choice {
    address: usize,
    config: Config,
}

/// The configs of all screens of a display.
pub struct Configs {
    list: Vec<Config>,
    first_handle: Handle,
    /// A server without GLX has too few visuals to give each config its own, so a visual alone does not tell which
    /// config is meant. The latest choices do, newest first.
    choices: Mutex<VecDeque<Choice>>,
}

impl Configs {
    /// Enough for a program that holds the visuals of all configs while it picks one.
    const CHOICES_KEPT: usize = 256;

    /// Pairs every format with a visual of each kind, and every visual with a format.
    pub fn of(display: &x11::Display) -> Self {
        let mut list = Vec::new();
        for alike in display.screens.iter().flat_map(|screen| screen.visuals.chunk_by(|a, b| a.kind() == b.kind())) {
            let formats = formats().filter(|f| f.alpha || !alike[0].is_translucent());
            let count = alike.len().max(formats.clone().count());
            for (format, &visual) in formats.cycle().zip(alike.iter().cycle()).take(count) {
                list.push(Config { id: list.len() as i32 + 1, format, visual });
            }
        }
        Self { first_handle: Handle::series(list.len()), list, choices: Mutex::default() }
    }

    pub fn handle(&self, config: &Config) -> Handle {
        self.first_handle.nth(config.id as usize - 1)
    }

    pub(super) fn get(&self, handle: Handle) -> Option<Config> {
        self.list.get(handle.index_from(self.first_handle)?).copied()
    }

    pub fn on_screen(&self, screen: i32) -> impl Iterator<Item = &Config> {
        self.list.iter().filter(move |config| config.visual.info.screen == screen)
    }

    /// The configs that satisfy `wanted`, best first.
    pub fn choose(&self, screen: i32, wanted: &Attributes) -> Vec<&Config> {
        let for_windows = value_in(wanted, DRAWABLE_TYPE).is_none_or(|types| types & WINDOW_BIT != 0);
        let wanted: Vec<_> = wanted.iter().copied().filter(|pair| for_windows || pair.0 != X_VISUAL_TYPE).collect();
        let mut chosen = RULES.select(&self.list, &wanted).unwrap_or_default();
        chosen.retain(|config| config.visual.info.screen == screen);
        chosen.sort_by_key(|config| config.rank(&wanted));
        chosen
    }

    /// The best config for the list of `glXChooseVisual`, whose boolean attributes are false unless they appear.
    pub fn choose_visual(&self, screen: i32, wanted: &Attributes) -> Option<Config> {
        value_in(wanted, RGBA).or(value_in(wanted, RENDER_TYPE))?;
        let wanted = [&[(DOUBLEBUFFER, 0)], wanted].concat();
        self.choose(screen, &wanted).first().map(|&&config| config)
    }

    /// Has `allocate` make an `XVisualInfo` of this display for `config`, and remembers what it stands for.
    pub fn hand_out_visual(&self, config: Config, allocate: impl Fn(VisualInfo) -> *mut VisualInfo) -> *mut VisualInfo {
        let here = self.list.iter().find(|other| other.visual.info.id == config.visual.info.id);
        let info = here.map(|config| allocate(config.visual.info)).unwrap_or_default();
        let mut choices = self.choices.lock();
        choices.truncate(Self::CHOICES_KEPT);
        choices.push_front(Choice { address: info.addr(), config });
        info
    }

    pub fn of_visual(&self, info: &VisualInfo) -> Option<Config> {
        let address = std::ptr::from_ref(info).addr();
        let is_this = |choice: &&Choice| choice.address == address && choice.config.visual.info.id == info.id;
        let chosen = self.choices.lock().iter().find(is_this).map(|choice| choice.config);
        chosen.or_else(|| self.of_visual_id(info.id))
    }

    pub(super) fn of_visual_id(&self, id: Xid) -> Option<Config> {
        let choices = self.choices.lock();
        choices.iter().map(|choice| &choice.config).chain(&self.list).find(|c| c.visual.info.id == id).copied()
    }

    /// The config of a visual that a call cannot do without.
    pub fn require_visual(&self, info: Option<&VisualInfo>) -> Result<Config> {
        info.and_then(|info| self.of_visual(info)).ok_or(Error::Value(info.map_or(0, |info| info.id as i32)))
    }
}
