//! The built-in variables and functions, as tables. Each row says which shaders have it.

mod bits;
mod call;
mod common;
mod constants;
mod functions;
mod geometry;
mod hyperbolic;
mod intrinsics;
mod matrices;
mod noise;
mod overloads;
mod packing;
mod state;
mod table;
mod texture;
mod variables;

pub use intrinsics::{Intrinsic, Position};
pub use overloads::{Meaning, Overload, overloads};
pub use state::structure;
pub use table::{Binding, BuiltInVariable, Derived, port};
pub use texture::Lookup;
pub use variables::{per_vertex, variable};
