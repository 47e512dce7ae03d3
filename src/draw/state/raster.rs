//! How points, lines and polygons become fragments.

use super::face::Face;
use super::limits::{MAX_POINT_SIZE, MAX_TEXTURE_UNITS};
use crate::gl_enum;

gl_enum! {
    /// Where the t coordinate of a sprite is 0.
    pub enum SpriteOrigin { UpperLeft = UPPER_LEFT, LowerLeft = LOWER_LEFT }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub size: f32,
    pub smooth: bool,
    pub min_size: f32,
    pub max_size: f32,
    /// Multisampled points that are smaller than this fade instead.
    pub fade_threshold: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
    /// Sprites are squares, whatever `smooth` says.
    pub sprite: bool,
    pub sprite_origin: SpriteOrigin,
    /// By unit: whether a sprite's texture coordinates run across it.
    pub replaces_coordinates: [bool; MAX_TEXTURE_UNITS],
}

impl Default for Point {
    fn default() -> Self {
        Self {
            size: 1.0,
            smooth: false,
            min_size: 0.0,
            max_size: MAX_POINT_SIZE,
            fade_threshold: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            sprite: false,
            sprite_origin: SpriteOrigin::UpperLeft,
            replaces_coordinates: [false; _],
        }
    }
}

impl Point {
    pub(in crate::draw) fn is_attenuated(&self) -> bool {
        self.attenuation != [1.0, 0.0, 0.0]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub width: f32,
    pub smooth: bool,
    pub stipple: bool,
    pub stipple_pattern: u16,
    /// From 1 to 256.
    pub stipple_repeat: u16,
}

impl Default for Line {
    fn default() -> Self {
        Self { width: 1.0, smooth: false, stipple: false, stipple_pattern: u16::MAX, stipple_repeat: 1 }
    }
}

gl_enum! {
    pub enum Winding { Clockwise = CW, CounterClockwise = CCW }
}

gl_enum! {
    pub enum PolygonMode { Point = POINT, Line = LINE, Fill = FILL }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Polygon {
    pub cull: bool,
    pub cull_face: Face,
    pub front_face: Winding,
    /// Front and back.
    pub modes: [PolygonMode; 2],
    pub smooth: bool,
    pub stipple: bool,
    pub offset_point: bool,
    pub offset_line: bool,
    pub offset_fill: bool,
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Default for Polygon {
    fn default() -> Self {
        Self {
            cull: false,
            cull_face: Face::Back,
            front_face: Winding::CounterClockwise,
            modes: [PolygonMode::Fill; 2],
            smooth: false,
            stipple: false,
            offset_point: false,
            offset_line: false,
            offset_fill: false,
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}

impl Polygon {
    /// Whether both sides are filled.
    pub(in crate::draw) fn is_filled(&self) -> bool {
        self.modes == [PolygonMode::Fill; 2]
    }

    pub(in crate::draw) fn is_offset(&self, mode: PolygonMode) -> bool {
        match mode {
            PolygonMode::Point => self.offset_point,
            PolygonMode::Line => self.offset_line,
            PolygonMode::Fill => self.offset_fill,
        }
    }
}

/// Rows from the bottom up. Bit `x` of a row, counted from the least significant, is the pixel in column `x`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PolygonStipple(pub [u32; 32]);

impl Default for PolygonStipple {
    fn default() -> Self {
        Self([u32::MAX; 32])
    }
}

/// It has an effect only on a framebuffer with samples (OpenGL 3.3, section 4.1.3).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multisample {
    pub enabled: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    pub coverage: bool,
    pub coverage_value: f32,
    pub coverage_invert: bool,
    pub mask_enabled: bool,
    /// By bit.
    pub mask: u32,
    /// `GL_SAMPLE_SHADING`, and the least share of the samples that it shades one by one.
    pub shades_samples: bool,
    pub shaded_share: f32,
}

impl Default for Multisample {
    fn default() -> Self {
        Self {
            enabled: true,
            alpha_to_coverage: false,
            alpha_to_one: false,
            coverage: false,
            coverage_value: 1.0,
            coverage_invert: false,
            mask_enabled: false,
            mask: u32::MAX,
            shades_samples: false,
            shaded_share: 0.0,
        }
    }
}
