//! Programs, whatever their source: one intermediate form, its optimiser, its interpreter and its code
//! generator. Knows no context.
//!
//! A [`Builder`] makes a [`Program`], which becomes an [`Executable`], which a [`Machine`] runs. `docs/shaders.md`
//! explains the whole.
#![deny(unsafe_code)]

mod allocate;
mod arithmetic;
mod builder;
mod emitter;
mod executable;
mod float;
mod graph;
mod grouping;
mod instruction;
mod interface;
mod interpreter;
mod ir;
pub mod lanes;
mod layout;
mod lifetimes;
pub mod limits;
mod liveness;
mod machine;
mod maths;
mod native;
mod op;
mod optimise;
mod register;
mod sample;
mod scalars;
mod scopes;
mod stage;

pub use allocate::TooLarge;
pub use builder::Builder;
pub use emitter::{Emitter, VertexTag};
pub use executable::{Emitted, Executable, Port};
pub use float::{Float, IntoFloat};
pub use instruction::Operand;
pub use interface::*;
pub use ir::{Array, Emission, Output, Program, Table, Value};
pub use layout::*;
pub use machine::{Machine, Operands, Textures};
pub use op::Op;
pub use register::{BLOCKS, Blocks, Register, UNWRITTEN, Values, get_four};
pub use sample::*;
pub use scopes::Variable;
pub use stage::{PerStage, Stage};
