//! The way from object coordinates to the window.

use super::limits::MAX_CLIP_PLANES;
use glam::{Mat4, Vec4};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transform {
    pub modelview: Mat4,
    pub projection: Mat4,
    /// In eye coordinates.
    pub clip_planes: [Vec4; MAX_CLIP_PLANES],
    pub clip_plane_enabled: [bool; MAX_CLIP_PLANES],
    pub normalize: bool,
    pub rescale_normal: bool,
    pub depth_clamp: bool,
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
    pub rectangle: Rectangle,
    /// Near and far, each within [0, 1].
    pub depth_range: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { rectangle: Rectangle::default(), depth_range: [0.0, 1.0] }
    }
}
