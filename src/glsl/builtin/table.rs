//! The rows of the table of built-in variables.

use crate::{
    glsl::{dialect::Availability, types::Type},
    shader::{
        Slot, StateUniform,
        limits::{MAX_CLIP_PLANES, MAX_TEXTURE_UNITS},
    },
};

/// What a built-in variable stands for. The elements of an array have consecutive slots.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binding {
    /// As many words count as its type has.
    Constant([i32; 3]),
    /// The constant that the layout of a compute shader gives.
    GroupSize,
    Input(Slot),
    Derived(Derived),
    Output(Slot),
    State(StateUniform),
}

/// An input that follows from others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Derived {
    SamplePosition,
    GlobalId,
    LocalIndex,
}

impl Binding {
    pub fn slot(self) -> Option<Slot> {
        if let Self::Input(slot) | Self::Output(slot) = self { Some(slot) } else { None }
    }

    /// Whether it is one of the colours that pass between stages.
    pub fn is_colour(self) -> bool {
        use Slot::*;
        matches!(self.slot(), Some(Colour | SecondaryColour | BackColour | BackSecondaryColour))
    }

    pub fn is_distances(self) -> bool {
        matches!(self.slot(), Some(Slot::ClipDistance(_) | Slot::CullDistance(_)))
    }

    /// For an array that the shader gives its length.
    pub fn greatest_length(self) -> usize {
        if self.is_distances() { MAX_CLIP_PLANES } else { MAX_TEXTURE_UNITS }
    }
}

/// Where a word of a built-in input or output is.
pub fn port(first: Slot, word: usize) -> (Slot, u8) {
    let further = (word / 4) as u8;
    let slot = match first {
        Slot::TextureCoordinate(_) => Slot::TextureCoordinate(further),
        Slot::ClipDistance(_) => Slot::ClipDistance(further),
        Slot::CullDistance(_) => Slot::CullDistance(further),
        Slot::FragmentData(_) => Slot::FragmentData(further),
        slot => slot,
    };
    (slot, (word % 4) as u8)
}

pub struct BuiltInVariable {
    pub name: String,
    pub kind: Type,
    pub binding: Binding,
    pub availability: Availability,
    /// Whether it is an output in `gl_PerVertex`, and so also a member of `gl_in`.
    pub is_per_vertex: bool,
}

impl BuiltInVariable {
    /// As a member of `gl_in`.
    pub fn as_input(&self) -> Binding {
        self.binding.slot().map_or(self.binding, Binding::Input)
    }
}

#[derive(Default)]
pub struct Table(pub Vec<BuiltInVariable>);

impl Table {
    pub fn add(
        &mut self,
        name: &str,
        kind: Type,
        binding: Binding,
        availability: Availability,
    ) -> &mut BuiltInVariable {
        let index = self.0.len();
        self.0.push(BuiltInVariable { name: name.to_owned(), kind, binding, availability, is_per_vertex: false });
        &mut self.0[index]
    }
}
