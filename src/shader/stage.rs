//! The stages that run programs.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Stage {
    Vertex,
    /// Of tessellation, as is the next.
    Control,
    Evaluation,
    Geometry,
    Fragment,
    Compute,
}

impl Stage {
    /// In the order of the pipeline.
    pub const ALL: [Self; 6] =
        [Self::Vertex, Self::Control, Self::Evaluation, Self::Geometry, Self::Fragment, Self::Compute];

    pub fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Control => "tessellation control",
            Self::Evaluation => "tessellation evaluation",
            Self::Geometry => "geometry",
            Self::Fragment => "fragment",
            Self::Compute => "compute",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerStage<T> {
    pub vertex: T,
    pub control: T,
    pub evaluation: T,
    pub geometry: T,
    pub fragment: T,
    pub compute: T,
}

impl<T> PerStage<T> {
    #[inline]
    pub fn from_fn(mut make: impl FnMut(Stage) -> T) -> Self {
        Self {
            vertex: make(Stage::Vertex),
            control: make(Stage::Control),
            evaluation: make(Stage::Evaluation),
            geometry: make(Stage::Geometry),
            fragment: make(Stage::Fragment),
            compute: make(Stage::Compute),
        }
    }
}

impl<T> PerStage<Option<T>> {
    /// In the order of the pipeline.
    #[inline]
    pub fn present(&self) -> impl DoubleEndedIterator<Item = (Stage, &T)> + Clone {
        Stage::ALL.into_iter().filter_map(|stage| Some((stage, self[stage].as_ref()?)))
    }

    /// That of the stage whose vertices are recorded, clipped and rasterised.
    #[inline]
    pub fn before_clipping(&self) -> Option<&T> {
        self.geometry.as_ref().or(self.evaluation.as_ref()).or(self.vertex.as_ref())
    }
}

impl<T> Index<Stage> for PerStage<T> {
    type Output = T;

    #[inline]
    fn index(&self, stage: Stage) -> &T {
        let Self { vertex, control, evaluation, geometry, fragment, compute } = self;
        [vertex, control, evaluation, geometry, fragment, compute][stage as usize]
    }
}

impl<T> IndexMut<Stage> for PerStage<T> {
    fn index_mut(&mut self, stage: Stage) -> &mut T {
        let Self { vertex, control, evaluation, geometry, fragment, compute } = self;
        [vertex, control, evaluation, geometry, fragment, compute][stage as usize]
    }
}
