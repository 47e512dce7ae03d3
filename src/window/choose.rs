//! The framebuffer formats on offer, and the way that GLX and EGL both match them against an attribute list.
#![forbid(unsafe_code)]

use super::{Attributes, value_in};
use crate::objects::{SAMPLES, SurfaceFormat};

/// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
pub const DONT_CARE: i32 = -1;

/// Double-buffered formats with neither sRGB nor an accumulation buffer, the most useful first.
pub fn formats() -> impl Iterator<Item = SurfaceFormat> + Clone {
    let plain = SurfaceFormat { double_buffered: true, ..Default::default() };
    let depths = [(24, true), (24, false), (16, false), (32, false), (0, false)];
    [0, SAMPLES as u8]
        .into_iter()
        .flat_map(move |samples| {
            depths.map(|(depth_bits, stencil)| SurfaceFormat { samples, depth_bits, stencil, ..plain })
        })
        .flat_map(|format| [false, true].map(|alpha| SurfaceFormat { alpha, ..format }))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Criterion {
    AtLeast,
    Exact,
    Mask,
    Ignored,
}

/// One attribute of a config: its name, the value wanted when a list is silent, how it matches, and how to read it.
pub struct Rule<C>(pub i32, pub i32, pub Criterion, pub fn(&C) -> i32);

/// The attributes of one interface's configs.
pub struct Rules<C: 'static> {
    /// The attribute that singles out a config, whatever else a list says.
    pub id: i32,
    pub rules: &'static [Rule<C>],
}

impl<C> Rules<C> {
    pub fn value(&self, config: &C, name: i32) -> Option<i32> {
        self.rules.iter().find(|rule| rule.0 == name).map(|rule| rule.3(config))
    }

    /// The configs that satisfy `wanted`, in their order; `None` if it names an unknown attribute.
    pub fn select<'a>(&self, configs: &'a [C], wanted: &Attributes) -> Option<Vec<&'a C>> {
        if !wanted.iter().all(|pair| self.rules.iter().any(|rule| rule.0 == pair.0)) {
            return None;
        }
        let by_id = value_in(wanted, self.id).is_some_and(|id| id != DONT_CARE);
        let mut chosen: Vec<_> = configs.iter().collect();
        for &Rule(name, default, criterion, read) in self.rules.iter().filter(|rule| !by_id || rule.0 == self.id) {
            match (criterion, value_in(wanted, name).unwrap_or(default)) {
                (Criterion::Ignored, _) | (_, DONT_CARE) => {}
                (Criterion::AtLeast, value) => chosen.retain(|config| read(config) >= value),
                (Criterion::Exact, value) => chosen.retain(|config| read(config) == value),
                (Criterion::Mask, value) => chosen.retain(|config| read(config) & value == value),
            }
        }
        Some(chosen)
    }
}

/// Whether the list asks for any bits of `name`. Only then do more of them sort first.
pub fn asks_for(wanted: &Attributes, name: i32) -> bool {
    value_in(wanted, name).is_some_and(|bits| bits > 0)
}

/// The bits of a buffer that has eight or none.
pub fn bits(present: bool) -> i32 {
    8 * i32::from(present)
}
