//! How a finished vertex is stored: a row of four-component slots in a pool, holding only what will be read.

use super::lanes::set_bits;
use super::state::{ColourControl, State};
use glam::Vec4;
use std::ops::Range;

/// The slots of a vertex: position, the colours of each side, extras, then the coordinates of each unit in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Varyings {
    pub secondary: bool,
    two_sided: bool,
    /// The slot that holds fog coordinate, point size and edge flag. A fog coordinate from depth keeps its sign.
    pub extras: Option<u8>,
    /// By bit.
    units: u8,
    stride: u8,
}

impl Varyings {
    /// Window x, y and z, and the reciprocal of clip w.
    pub const POSITION: usize = 0;

    /// What drawing in `state` reads, given the units that have a texture.
    pub fn for_drawing(state: &State, units: u8) -> Self {
        let secondary = match state.lighting.enabled {
            true => state.lighting.colour_control == ColourControl::SeparateSpecular,
            false => state.fog.colour_sum,
        };
        let extras = state.fog.enabled || state.point.is_attenuated() || !state.polygon.is_filled();
        Self::new(state, secondary, extras, units)
    }

    pub fn everything(state: &State) -> Self {
        Self::new(state, true, true, u8::MAX)
    }

    fn new(state: &State, secondary: bool, extras: bool, units: u8) -> Self {
        let two_sided = state.lighting.enabled && state.lighting.two_side;
        let after_colours = 1 + (1 + u8::from(secondary)) * (1 + u8::from(two_sided));
        let stride = after_colours + u8::from(extras) + units.count_ones() as u8;
        Self { secondary, two_sided, extras: extras.then_some(after_colours), units, stride }
    }

    #[inline]
    pub fn stride(self) -> usize {
        self.stride.into()
    }

    /// How many sides have colours of their own.
    #[inline]
    pub fn sides(self) -> usize {
        1 + usize::from(self.two_sided)
    }

    /// The slots of a side's primary colour and, if there is one, its secondary colour.
    #[inline]
    pub fn colours(self, side: usize) -> Range<usize> {
        let count = 1 + usize::from(self.secondary);
        let first = 1 + count * side * usize::from(self.two_sided);
        first..first + count
    }

    #[inline]
    pub fn units(self) -> impl Iterator<Item = usize> {
        set_bits(self.units.into())
    }

    #[inline]
    pub fn first_texture(self) -> usize {
        self.stride() - self.units.count_ones() as usize
    }
}

/// What a primitive inherits from the one that it was cut from.
#[derive(Clone, Copy, Debug)]
pub struct Shading {
    /// The vertex that gives its colours to the whole primitive, or `SMOOTH`.
    pub flat: u32,
    pub side: u8,
    pub depth_offset: f32,
}

impl Shading {
    const SMOOTH: u32 = u32::MAX;

    #[inline]
    pub fn new(flat: Option<u32>) -> Self {
        Self { flat: flat.unwrap_or(Self::SMOOTH), side: 0, depth_offset: 0.0 }
    }

    /// Where in the pool the primary colour that applies at `vertex` is.
    #[inline]
    pub fn colour_of(self, vertex: u32, varyings: Varyings) -> u32 {
        let source = if self.flat == Self::SMOOTH { vertex } else { self.flat };
        source + varyings.colours(self.side.into()).start as u32
    }
}

/// Twice a triangle's area, positive when it winds counter-clockwise. It is exact for positions on the subpixel grid.
#[inline(always)]
pub fn doubled_area([a, b, c]: [Vec4; 3]) -> f64 {
    let (first, second) = (b - a, c - a);
    f64::from(first.x) * f64::from(second.y) - f64::from(first.y) * f64::from(second.x)
}
