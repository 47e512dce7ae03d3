//! One overload of a texture function, and the arguments that it takes.

use crate::{
    glsl::{
        dialect::{Availability, Dialect, Extension, since},
        types::{BasicType, FLOAT, INT, Type},
    },
    shader::{Dimension, SamplerType},
};
use Variant::*;

/// Gathers of any channel and of comparisons, from rectangles, and with offsets that are not constant.
pub const ALL_GATHERS: Availability = since(400).or_with(&[Extension::GpuShader5]);

/// What a function does, and where it takes its level of detail from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    Plain,
    Bias,
    Level,
    Gradients,
    Fetch,
    /// Red, or comparisons.
    Gather,
    GatherChannel,
    Size,
    /// The number of levels, or of samples.
    Count,
    QueryLevel,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Offset {
    One,
    /// One for each texel that is gathered.
    Four,
}

/// What an argument after the sampler is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Coordinates,
    /// Unless it is among the coordinates.
    Reference,
    /// Or the sample.
    Level,
    AlongX,
    AlongY,
    Offset,
    Bias,
    Channel,
}

#[derive(Clone, Copy)]
pub struct Lookup {
    pub sampler: SamplerType,
    pub result: BasicType,
    pub(super) variant: Variant,
    /// The size of the coordinates, if their last component divides the others.
    pub(super) projection: Option<u8>,
    pub(super) offset: Option<Offset>,
}

impl Lookup {
    fn gathers(self) -> bool {
        matches!(self.variant, Gather | GatherChannel)
    }

    /// The coordinates that say where the texel is.
    pub(super) fn place_size(self) -> u8 {
        let dimension = self.sampler.dimension;
        dimension.axes() + u8::from(dimension.is_array() && self.variant != QueryLevel)
    }

    /// Which of the coordinates a depth is compared with, if any.
    pub(super) fn reference_index(self) -> Option<u8> {
        let filters = matches!(self.variant, Plain | Bias | Level | Gradients);
        let has_room = self.sampler.dimension != Dimension::CubeArray;
        (self.sampler.is_shadow && filters && has_room).then(|| self.place_size().max(2))
    }

    fn roles(self) -> impl Iterator<Item = Role> {
        let (variant, SamplerType { dimension, is_shadow, .. }) = (self.variant, self.sampler);
        let reads_texels = !matches!(variant, Size | Count | QueryLevel);
        let has_level = match variant {
            Fetch => dimension.has_levels() || dimension.is_multisampled(),
            Size => dimension.has_levels(),
            _ => variant == Level,
        };
        let roles = [
            (Role::Coordinates, reads_texels || variant == QueryLevel),
            (Role::Reference, reads_texels && is_shadow && self.reference_index().is_none()),
            (Role::Level, has_level),
            (Role::AlongX, variant == Gradients),
            (Role::AlongY, variant == Gradients),
            (Role::Offset, self.offset.is_some()),
            (Role::Bias, variant == Bias),
            (Role::Channel, variant == GatherChannel),
        ];
        roles.into_iter().filter_map(|(role, is_taken)| is_taken.then_some(role))
    }

    /// Where an argument is among those after the sampler.
    pub(super) fn position(self, role: Role) -> Option<usize> {
        self.roles().position(|own| own == role)
    }

    pub fn parameters(self) -> Vec<Type> {
        let axes = self.sampler.dimension.axes();
        let count = self.projection.or(self.reference_index().map(|index| index + 1)).unwrap_or(self.place_size());
        let number = if matches!(self.variant, Fetch | Size) { INT } else { FLOAT };
        let types = self.roles().map(|role| match role {
            Role::Coordinates => number.with_rows(count).into(),
            Role::Level => number.into(),
            Role::Reference | Role::Bias => FLOAT.into(),
            Role::AlongX | Role::AlongY => FLOAT.with_rows(axes).into(),
            Role::Offset if self.offset == Some(Offset::Four) => Type::array(INT.with_rows(axes).into(), Some(4)),
            Role::Offset => INT.with_rows(axes).into(),
            Role::Channel => INT.into(),
        });
        [Type::Basic(self.sampler.into())].into_iter().chain(types).collect()
    }

    /// Which argument of a call is wrong and why, given the words of those that are constant.
    pub fn objection(self, dialect: &Dialect, constants: &[Option<&[u32]>]) -> Option<(usize, String)> {
        let index = |role| self.position(role).map(|position| position + 1);
        let may_vary = self.gathers() && self.offset == Some(Offset::One) && dialect.has(ALL_GATHERS);
        if let Some(index) = index(Role::Offset).filter(|&index| constants[index].is_none() && !may_vary) {
            return Some((index, "the offset of a texel must be constant".into()));
        }
        let index = index(Role::Channel).filter(|&index| !matches!(constants[index], Some([0..=3])))?;
        Some((index, "the component to gather must be a constant from 0 to 3".into()))
    }
}
