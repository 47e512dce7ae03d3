//! The built-in variables and functions, as tables. Each row says which shaders have it.

mod call;
mod functions;
mod hyperbolic;
mod matrices;
mod noise;
mod overloads;
mod state;
mod table;
mod texture;
mod variables;

pub use overloads::{Meaning, Overload, overloads};
pub use state::structure;
pub use table::{Binding, port};
pub use texture::Lookup;
pub use variables::{per_vertex, variable};
