//! The way from object coordinates to the window.

use super::limits::{MAX_CLIP_PLANES, MAX_VIEWPORT_SIZE};
use crate::gl_enum;
use glam::{Mat4, Vec2, Vec4};

gl_enum! {
    /// The corner of the viewport where clip x and y are least.
    pub enum ClipOrigin { LowerLeft = LOWER_LEFT, UpperLeft = UPPER_LEFT }
}

gl_enum! {
    /// The normalised depths within the view volume.
    pub enum ClipDepth { MinusOneToOne = NEGATIVE_ONE_TO_ONE, ZeroToOne = ZERO_TO_ONE }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub modelview: Mat4,
    pub projection: Mat4,
    /// In eye coordinates.
    pub clip_planes: [Vec4; MAX_CLIP_PLANES],
    pub clip_plane_enabled: [bool; MAX_CLIP_PLANES],
    pub normalize: bool,
    pub rescale_normal: bool,
    pub depth_clamp: bool,
    pub clip_origin: ClipOrigin,
    pub clip_depth: ClipDepth,
}

impl Default for Transform {
    fn default() -> Self {
        Self {
            modelview: Mat4::IDENTITY,
            projection: Mat4::IDENTITY,
            clip_planes: [Vec4::ZERO; _],
            clip_plane_enabled: [false; _],
            normalize: false,
            rescale_normal: false,
            depth_clamp: false,
            clip_origin: ClipOrigin::LowerLeft,
            clip_depth: ClipDepth::MinusOneToOne,
        }
    }
}

/// A rectangle of pixels. Its width and height are never negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rectangle {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// The lower left one, within `VIEWPORT_BOUNDS`.
    pub corner: Vec2,
    /// From 0 to `MAX_VIEWPORT_SIZE`.
    pub size: Vec2,
    /// Near and far, each within [0, 1].
    pub depth_range: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { corner: Vec2::ZERO, size: Vec2::ZERO, depth_range: [0.0, 1.0] }
    }
}

impl Viewport {
    pub fn cover(&mut self, Rectangle { x, y, width, height }: Rectangle) {
        self.corner = Vec2::new(x as f32, y as f32);
        self.size = Vec2::new(width as f32, height as f32).min(Vec2::splat(MAX_VIEWPORT_SIZE as f32));
    }
}
