//! The built-in variables and functions, as tables. Each row says which shaders have it.

mod functions;
mod noise;
mod overloads;
mod texture;
mod variables;

pub use overloads::{Meaning, Overload, overloads};
pub use texture::Lookup;
pub use variables::{Binding, structure, variable};
