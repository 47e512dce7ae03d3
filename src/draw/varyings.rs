//! How a finished vertex is stored: a row of four-component slots in a pool, holding only what will be read.

use super::input::attribute;
use super::state::MAX_TEXTURE_UNITS;
use super::target::Inputs;
use crate::shader::{Executable, Method, Slot, limits::MAX_VARYING_SLOTS};
use glam::Vec4;

/// It passes the vertex program by.
pub const EDGE_FLAG: Slot = Slot::Attribute(attribute::EDGE_FLAG as u8);

/// The slots that come before the texture coordinates, which come before the program's own varyings.
const FIRST_SLOTS: [Slot; 15] = [
    Slot::Position,
    Slot::Colour,
    Slot::SecondaryColour,
    Slot::BackColour,
    Slot::BackSecondaryColour,
    Slot::FogCoordinate,
    Slot::PointSize,
    Slot::PointCoordinate,
    EDGE_FLAG,
    Slot::ClipDistance(0),
    Slot::ClipDistance(1),
    Slot::CullDistance(0),
    Slot::CullDistance(1),
    Slot::Layer,
    Slot::ViewportIndex,
];
const FIRST_TEXTURE: usize = FIRST_SLOTS.len();
const FIRST_VARYING: usize = FIRST_TEXTURE + MAX_TEXTURE_UNITS;
const _: () = assert!(FIRST_VARYING + MAX_VARYING_SLOTS <= u64::BITS as usize);

/// The slots of a vertex. The first is its position: window x, y and z, and the reciprocal of clip w.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Varyings {
    /// By bit, in the order in which they are stored.
    slots: u64,
    /// Those of them that are interpolated without perspective.
    without_perspective: u64,
    stride: u8,
    /// How many colours the back has of its own. Each lies that far after its front colour.
    back_colours: u8,
}

/// Zero for what a vertex cannot hold.
#[inline(always)]
fn bit(slot: Slot) -> u64 {
    let index = match slot {
        Slot::TextureCoordinate(unit) => Some(FIRST_TEXTURE + usize::from(unit)),
        Slot::Varying(index) => Some(FIRST_VARYING + usize::from(index)),
        _ => FIRST_SLOTS.iter().position(|&first| first == slot),
    };
    index.and_then(|index| 1u64.checked_shl(index as u32)).unwrap_or(0)
}

#[inline]
fn slot_of_bit(index: usize) -> Slot {
    match index {
        FIRST_VARYING.. => Slot::Varying((index - FIRST_VARYING) as u8),
        FIRST_TEXTURE.. => Slot::TextureCoordinate((index - FIRST_TEXTURE) as u8),
        _ => FIRST_SLOTS[index],
    }
}

impl Varyings {
    const POSITION_ALONE: Self = Self { slots: 1, without_perspective: 0, stride: 1, back_colours: 0 };

    pub fn read_by(fragment_program: &Executable) -> Self {
        let mut varyings = Self::POSITION_ALONE;
        for port in &fragment_program.inputs {
            varyings = varyings.with(port.slot, true);
            if port.interpolation.method == Method::NoPerspective {
                varyings.without_perspective |= bit(port.slot);
            }
        }
        varyings
    }

    /// What the raster position and feedback keep of a vertex.
    pub fn conventional() -> Self {
        let coordinates = (0..MAX_TEXTURE_UNITS as u8).map(Slot::TextureCoordinate);
        let slots = [Slot::Colour, Slot::SecondaryColour, Slot::FogCoordinate].into_iter().chain(coordinates);
        slots.fold(Self::POSITION_ALONE, |varyings, slot| varyings.with(slot, true))
    }

    /// Adds what it takes to turn primitives into fragments.
    #[inline]
    pub fn for_primitives(self, &Inputs { state, shaders, .. }: &Inputs) -> Self {
        let (is_two_sided, has_point_size) = match shaders.before_clipping() {
            Some(shader) => {
                let modes = state.vertex_shader;
                (modes.two_side, modes.sets_point_size && shader.program.output(Slot::PointSize).is_some())
            }
            None => (state.lighting.enabled && state.lighting.two_side, state.point.is_attenuated()),
        };
        let varyings = self.with(Slot::PointSize, has_point_size).with(EDGE_FLAG, !state.polygon.is_filled());
        if is_two_sided { varyings.two_sided() } else { varyings }
    }

    #[inline]
    fn with(self, slot: Slot, is_wanted: bool) -> Self {
        let added = if is_wanted { bit(slot) & !self.slots } else { 0 };
        Self { slots: self.slots | added, stride: self.stride + u8::from(added != 0), ..self }
    }

    /// Gives the back each colour that the front has.
    #[inline]
    fn two_sided(self) -> Self {
        let both = self
            .with(Slot::BackColour, self.has(Slot::Colour))
            .with(Slot::BackSecondaryColour, self.has(Slot::SecondaryColour));
        Self { back_colours: both.stride - self.stride, ..both }
    }

    #[inline]
    pub fn has(self, slot: Slot) -> bool {
        self.slots & bit(slot) != 0
    }

    pub fn lacks_perspective(self, slot: Slot) -> bool {
        let front = match slot {
            Slot::BackColour => Slot::Colour,
            Slot::BackSecondaryColour => Slot::SecondaryColour,
            _ => slot,
        };
        self.without_perspective & bit(front) != 0
    }

    /// What to add to the place of a front colour to get that of the side that shows.
    #[inline]
    pub fn to_colours_of(self, side: u8) -> usize {
        usize::from(side * self.back_colours)
    }

    /// How far after the start of a vertex a slot is.
    #[inline(always)]
    pub fn place(self, slot: Slot) -> Option<usize> {
        let bit = bit(slot) & self.slots;
        (bit != 0).then(|| (self.slots & (bit - 1)).count_ones() as usize)
    }

    #[inline]
    pub fn stride(self) -> usize {
        self.stride.into()
    }

    /// The slots after the position, each with its place.
    #[inline]
    pub fn after_position(self) -> impl Iterator<Item = (usize, Slot)> {
        let mut left = self.slots & !bit(Slot::Position);
        (1..self.stride()).map(move |place| {
            let slot = slot_of_bit(left.trailing_zeros() as usize);
            left &= left - 1;
            (place, slot)
        })
    }

    /// The units whose texture coordinates are there, by bit.
    #[inline]
    pub fn units(self) -> u8 {
        (self.slots >> FIRST_TEXTURE) as u8
    }
}

/// What a primitive inherits from the one that it was cut from.
#[derive(Clone, Copy, Debug)]
pub struct Shading {
    /// The vertex that gives the flat values.
    pub provoking: u32,
    pub primitive_id: u32,
    pub depth_offset: f32,
    pub layer: u16,
    pub side: u8,
}

impl Shading {
    #[inline]
    pub fn new(provoking: u32) -> Self {
        Self { provoking, primitive_id: 0, depth_offset: 0.0, layer: 0, side: 0 }
    }
}

/// Twice a triangle's area, positive when it winds counter-clockwise. It is exact for positions on the subpixel grid.
#[inline(always)]
pub fn doubled_area([a, b, c]: [Vec4; 3]) -> f64 {
    let (first, second) = (b - a, c - a);
    f64::from(first.x) * f64::from(second.y) - f64::from(first.y) * f64::from(second.x)
}
