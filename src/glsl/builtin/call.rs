//! What the formula of a built-in function is given when it works on whole vectors or matrices.

use crate::{
    glsl::reflection::BasicType,
    shader::{Builder, Float},
};

/// Integers and booleans travel as `Float`s too.
pub struct Call<'a> {
    pub builder: &'a Builder,
    pub arguments: Vec<Vec<Float<'a>>>,
    pub result: BasicType,
}
