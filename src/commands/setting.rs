//! The `pname` and value of commands such as `glTexParameter` and `glLight`, in any of their four forms.

use super::{Keep, c_types::CType, typed};
use crate::{
    context::{Context, Error, Result, error, require},
    gl::{self, Enum, Name},
    pixel::saturate,
};
use glam::Vec4;

#[derive(Clone, Copy)]
pub struct Setting {
    pub name: u32,
    pub values: [f64; 4],
    integer: bool,
    /// Whether the form of the command could pass as many values as the name takes.
    whole: bool,
}

impl Setting {
    /// How many values `name` takes, in whichever command knows it.
    pub fn value_count(name: u32) -> usize {
        match name {
            gl::SPOT_DIRECTION | gl::COLOR_INDEXES | gl::POINT_DISTANCE_ATTENUATION => 3,
            gl::AMBIENT
            | gl::DIFFUSE
            | gl::SPECULAR
            | gl::POSITION
            | gl::EMISSION
            | gl::AMBIENT_AND_DIFFUSE
            | gl::LIGHT_MODEL_AMBIENT
            | gl::FOG_COLOR
            | gl::TEXTURE_BORDER_COLOR
            | gl::TEXTURE_SWIZZLE_RGBA
            | gl::TEXTURE_ENV_COLOR
            | gl::OBJECT_PLANE
            | gl::EYE_PLANE
            | gl::COLOR_TABLE_SCALE
            | gl::COLOR_TABLE_BIAS
            | gl::CONVOLUTION_FILTER_SCALE
            | gl::CONVOLUTION_FILTER_BIAS
            | gl::CONVOLUTION_BORDER_COLOR => 4,
            _ => 1,
        }
    }

    pub fn new<T: CType>(name: u32, given: &[T]) -> Self {
        let values = std::array::from_fn(|index| given.get(index).map_or(0.0, |value| value.double()));
        Self { name, values, integer: T::INTEGER, whole: given.len() >= Self::value_count(name) }
    }

    pub fn scalar<T: CType>(name: u32, value: T) -> Self {
        Self::new(name, &[value])
    }

    /// Takes the values that the scalar form could not pass as zeros. The specification refuses such calls as
    /// `glMaterialf` with a colour, but drivers accept them and so programs make them.
    pub fn padded(self) -> Self {
        Self { whole: true, ..self }
    }

    /// The error for a name that the command does not know.
    pub fn unknown(&self) -> Error {
        unknown_name(self.name)
    }

    pub fn float(&self) -> f32 {
        self.values[0] as f32
    }

    pub fn int(&self) -> i32 {
        self.values[0].round() as i32
    }

    pub fn flag(&self) -> bool {
        self.values[0] != 0.0
    }

    pub fn choice<E: Enum>(&self) -> Result<E> {
        typed(self.int() as u32, Name(self.name))
    }

    /// One of `allowed`.
    pub fn choice_if<E: Enum>(&self, allowed: impl Fn(E) -> bool) -> Result<E> {
        let choice: E = self.choice()?;
        require!(allowed(choice), INVALID_ENUM, "{} is not allowed here for {}", Name(choice.to_gl()), Name(self.name));
        Ok(choice)
    }

    pub fn within(&self, least: f32, greatest: f32) -> Result<f32> {
        let (name, value) = (Name(self.name), self.float());
        require!((least..=greatest).contains(&value), INVALID_VALUE, "{name} {value} is outside [{least}, {greatest}]");
        Ok(value)
    }

    pub fn non_negative(&self) -> Result<f32> {
        self.within(0.0, f32::INFINITY)
    }

    pub fn count(&self) -> Result<usize> {
        super::non_negative(self.int(), Name(self.name))
    }

    pub fn vector(&self) -> Result<Vec4> {
        require!(self.whole, INVALID_ENUM, "{} takes several values; use the pointer form", Name(self.name));
        Ok(Vec4::from_array(self.values.map(|value| value as f32)))
    }

    pub fn colour(&self) -> Result<Vec4> {
        let vector = self.vector()?;
        Ok(if self.integer { Vec4::from_array(self.values.map(|value| (value as i32).unit())) } else { vector })
    }

    pub fn saturated_colour(&self) -> Result<Vec4> {
        Ok(self.colour()?.map(saturate))
    }
}

/// In Mesa a display list holds every form of a command as the pointer form, and piglit relies on that.
impl Keep for Setting {
    fn keep(self, _: &mut Context) -> Result<Self> {
        Ok(self.padded())
    }
}

pub fn unknown_name(name: u32) -> Error {
    error!(INVALID_ENUM, "pname {} is not one that this command knows in this context", Name(name))
}
