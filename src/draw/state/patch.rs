//! The state of tessellation.

/// Into how many segments the edges of a patch, and its inside, are cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TessellationLevels {
    pub outer: [f32; 4],
    pub inner: [f32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Patch {
    /// From 1 to `MAX_PATCH_VERTICES`.
    pub vertices: usize,
    /// For draws with no control shader.
    pub levels: TessellationLevels,
}

impl Default for Patch {
    fn default() -> Self {
        Self { vertices: 3, levels: TessellationLevels { outer: [1.0; _], inner: [1.0; _] } }
    }
}
