//! `glPixelTransfer` and `glPixelMap` state, and what it does to one pixel (OpenGL 4.6, section 8.4.5).

use super::{
    Imaging, Number, Rgba,
    imaging::nearest_entry,
    number::{convert, four, saturate},
    ramp::Shape,
    simd::{FloatEnv, dispatch, has_fma},
};
use crate::gl;
use std::borrow::Cow;

/// A multiplication and then an addition, for each of red, green, blue and alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScaleBias {
    pub scale: Rgba,
    pub bias: Rgba,
}

impl ScaleBias {
    pub const IDENTITY: Self = Self { scale: [1.0; 4], bias: [0.0; 4] };

    #[inline(always)]
    pub fn apply(&self, colour: Rgba) -> Rgba {
        four(|i| colour[i] * self.scale[i] + self.bias[i])
    }
}

crate::gl_enum! {
    /// The ten tables of `glPixelMap`.
    pub enum PixelMap {
        IndexToIndex = PIXEL_MAP_I_TO_I,
        StencilToStencil = PIXEL_MAP_S_TO_S,
        IndexToRed = PIXEL_MAP_I_TO_R,
        IndexToGreen = PIXEL_MAP_I_TO_G,
        IndexToBlue = PIXEL_MAP_I_TO_B,
        IndexToAlpha = PIXEL_MAP_I_TO_A,
        RedToRed = PIXEL_MAP_R_TO_R,
        GreenToGreen = PIXEL_MAP_G_TO_G,
        BlueToBlue = PIXEL_MAP_B_TO_B,
        AlphaToAlpha = PIXEL_MAP_A_TO_A,
    }
}

impl PixelMap {
    /// Whether indices address it, so that its size must be a power of two.
    pub fn takes_indices(self) -> bool {
        self.position() < Self::RedToRed.position()
    }

    /// Whether its entries are indices, and not colour components.
    pub fn gives_indices(self) -> bool {
        self.position() < Self::IndexToRed.position()
    }

    fn position(self) -> usize {
        (self as u32 - gl::PIXEL_MAP_I_TO_I) as usize
    }
}

/// The entries of every pixel map. No map is empty.
#[derive(Clone, Debug)]
pub struct PixelMaps([Cow<'static, [f32]>; 10]);

impl PixelMaps {
    /// `GL_MAX_PIXEL_MAP_TABLE`.
    pub const MAX_SIZE: usize = 65536;

    pub fn get(&self, map: PixelMap) -> &[f32] {
        &self.0[map.position()]
    }

    /// Replaces a map, clamping colour components and rounding stencil indices. The caller has checked the size.
    pub fn set(&mut self, map: PixelMap, mut entries: Vec<f32>) {
        assert!(!entries.is_empty());
        for entry in &mut entries {
            *entry = match map {
                PixelMap::IndexToIndex => *entry,
                PixelMap::StencilToStencil => entry.round(),
                _ => saturate(*entry),
            };
        }
        self.0[map.position()] = entries.into();
    }

    /// The maps for red, green, blue and alpha, from the one for red.
    #[inline(always)]
    fn rgba(&self, red: PixelMap) -> [&[f32]; 4] {
        four(|i| &*self.0[red.position() + i])
    }
}

/// A set of transfer operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Steps(pub u16);

impl Steps {
    pub const NONE: Self = Self(0);
    pub const SCALE_BIAS: Self = Self(1);
    pub const MAP_COLOUR: Self = Self(1 << 1);
    pub const COLOUR_TABLE: Self = Self(1 << 2);
    pub const POST_CONVOLUTION_TABLE: Self = Self(1 << 3);
    pub const MATRIX: Self = Self(1 << 4);
    pub const POST_MATRIX_TABLE: Self = Self(1 << 5);
    pub const DEPTH: Self = Self(1 << 6);
    pub const SHIFT_OFFSET: Self = Self(1 << 7);
    pub const MAP_STENCIL: Self = Self(1 << 8);
    /// Convolution, histogram or minmax.
    pub const WHOLE_IMAGE: Self = Self(1 << 9);

    pub const AFTER_CONVOLUTION: Self = Self::POST_CONVOLUTION_TABLE.and(Self::MATRIX).and(Self::POST_MATRIX_TABLE);
    pub const BEFORE_CONVOLUTION: Self = Self(!Self::AFTER_CONVOLUTION.0);
    pub const IMAGING: Self = Self::COLOUR_TABLE.and(Self::AFTER_CONVOLUTION);
    /// Those that `Transfer::byte_tables` stand for. No conversion does one without the other.
    pub const TABULATED: Self = Self::SCALE_BIAS.and(Self::MAP_COLOUR);
    pub const COLOUR: Self = Self::TABULATED.and(Self::IMAGING);
    pub const DEPTH_STENCIL: Self = Self::DEPTH.and(Self::SHIFT_OFFSET).and(Self::MAP_STENCIL);

    const fn and(self, more: Self) -> Self {
        Self(self.0 | more.0)
    }

    pub fn only(self, these: Self) -> Self {
        Self(self.0 & these.0)
    }

    pub fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }
}

/// All state that changes the values of pixels in transit. Call `refresh` after changing any of it.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub colour: ScaleBias,
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub index_shift: i32,
    pub index_offset: i32,
    pub map_colour: bool,
    pub map_stencil: bool,
    pub maps: PixelMaps,
    pub imaging: Imaging,
    /// The operations that have an effect.
    pub(super) steps: Steps,
    /// Up to date while `steps` has any of `Steps::TABULATED`.
    pub(super) byte_tables: [ByteTable; 4],
    /// Of each of those.
    pub(super) table_shapes: [Shape; 4],
}

/// For one of red, green, blue and alpha: the byte that each byte becomes.
pub(super) type ByteTable = [u8; 256];

impl Default for Transfer {
    fn default() -> Self {
        Self::NONE.clone()
    }
}

static INITIAL: Transfer = Transfer {
    colour: ScaleBias::IDENTITY,
    depth_scale: 1.0,
    depth_bias: 0.0,
    index_shift: 0,
    index_offset: 0,
    map_colour: false,
    map_stencil: false,
    maps: PixelMaps([const { Cow::Borrowed(&[0.0]) }; 10]),
    imaging: Imaging::INITIAL,
    steps: Steps::NONE,
    byte_tables: [[0; 256]; 4],
    table_shapes: [Shape::Irregular; 4],
};

impl Transfer {
    /// The initial state, which changes nothing.
    pub const NONE: &Self = &INITIAL;

    /// Works out which operations have an effect, so that a conversion need not.
    pub fn refresh(&mut self) {
        let imaging = &self.imaging;
        let steps = [
            (Steps::SCALE_BIAS, self.colour != ScaleBias::IDENTITY),
            (Steps::MAP_COLOUR, self.map_colour),
            (Steps::COLOUR_TABLE, imaging.colour_table.is_active()),
            (Steps::POST_CONVOLUTION_TABLE, imaging.post_convolution_table.is_active()),
            (Steps::MATRIX, imaging.matrix_is_active()),
            (Steps::POST_MATRIX_TABLE, imaging.post_matrix_table.is_active()),
            (Steps::DEPTH, (self.depth_scale, self.depth_bias) != (1.0, 0.0)),
            (Steps::SHIFT_OFFSET, (self.index_shift, self.index_offset) != (0, 0)),
            (Steps::MAP_STENCIL, self.map_stencil),
            (Steps::WHOLE_IMAGE, (1..=3).any(|axes| imaging.needs_whole_image(axes))),
        ];
        self.steps = Steps(steps.iter().filter(|step| step.1).map(|step| step.0.0).sum());
        if self.steps.has(Steps::TABULATED) {
            let _env = FloatEnv::enter();
            dispatch!(simd => self.tabulate(has_fma(simd)));
        }
    }

    #[inline(always)]
    fn tabulate(&mut self, fma: bool) {
        let maps = self.maps.rgba(PixelMap::RedToRed);
        for (i, table) in self.byte_tables.iter_mut().enumerate() {
            let (mut values, scale, bias) = ([0.0; 256], self.colour.scale[i], self.colour.bias[i]);
            for (byte, value) in values.iter_mut().enumerate() {
                *value = f32::from_bits(convert(byte as u32, Number::UNORM8, Number::F32, fma)) * scale + bias;
            }
            if self.map_colour {
                values.iter_mut().for_each(|value| *value = maps[i][nearest_entry(*value, maps[i].len())]);
            }
            for (byte, value) in table.iter_mut().zip(&values) {
                *byte = convert(value.to_bits(), Number::F32, Number::UNORM8, fma) as u8;
            }
            self.table_shapes[i] = Shape::of(table, scale, bias);
        }
    }

    /// Whether no operation at all is on.
    #[inline]
    pub fn is_identity(&self) -> bool {
        self.steps == Steps::NONE
    }

    /// Section 8.4.5.1. Both shifts fill with zeros.
    #[inline(always)]
    pub(super) fn shift_and_offset(&self) -> impl Fn(u32) -> u32 {
        let (shift, offset) = (self.index_shift.clamp(-32, 32), self.index_offset as u32);
        let (left, right) = (shift.max(0) as u32, (-shift).max(0) as u32);
        move |index| index.unbounded_shl(left).unbounded_shr(right).wrapping_add(offset)
    }

    /// Section 8.4.5.2.
    #[inline(always)]
    pub(super) fn colour_to_colour(&self) -> impl Fn(Rgba) -> Rgba {
        let maps = self.maps.rgba(PixelMap::RedToRed);
        move |colour| four(|i| maps[i][nearest_entry(colour[i], maps[i].len())])
    }

    /// Section 8.4.5.3.
    #[inline(always)]
    pub(super) fn index_to_colour(&self) -> impl Fn(u32) -> Rgba {
        let maps = self.maps.rgba(PixelMap::IndexToRed);
        move |index| four(|i| maps[i][index as usize & (maps[i].len() - 1)])
    }

    /// After how many indices their colours repeat.
    pub(super) fn index_period(&self) -> usize {
        self.maps.rgba(PixelMap::IndexToRed).map(<[f32]>::len).into_iter().fold(1, usize::max)
    }

    /// Section 8.4.5.4.
    #[inline(always)]
    pub(super) fn stencil_to_stencil(&self) -> impl Fn(u32) -> u32 {
        let map = self.maps.get(PixelMap::StencilToStencil);
        move |index| map[index as usize & (map.len() - 1)] as i64 as u32
    }
}
