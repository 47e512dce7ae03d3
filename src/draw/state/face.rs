//! The two sides of a polygon.

use crate::gl_enum;

/// Indices into anything that has a front and a back.
pub const FRONT: usize = 0;
pub const BACK: usize = 1;

gl_enum! {
    pub enum Face { Front = FRONT, Back = BACK, FrontAndBack = FRONT_AND_BACK }
}

impl Face {
    /// Which of `FRONT` and `BACK` this names.
    pub fn sides(self) -> std::ops::Range<usize> {
        usize::from(self == Self::Back)..1 + usize::from(self != Self::Front)
    }
}
