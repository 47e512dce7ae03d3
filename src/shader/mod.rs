//! Programs, whatever their source: one intermediate form, its optimiser, its interpreter and its code
//! generator. Knows no context.
//!
//! A [`Builder`] makes a [`Program`], which becomes an [`Executable`], which a [`Machine`] runs. `docs/shaders.md`
//! explains the whole.
#![deny(unsafe_code)]

mod access;
mod allocate;
mod arithmetic;
mod builder;
mod double;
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
mod memory;
mod native;
mod op;
mod optimise;
mod real;
mod register;
mod sample;
mod scalars;
mod scopes;
mod stage;

pub use access::*;
pub use allocate::TooLarge;
pub use builder::{Builder, padded};
pub use double::DoubleOp;
pub use emitter::{Emitter, VertexTag};
pub use executable::{Emitted, Executable, Port, Route};
pub use float::{Float, IntoFloat};
pub use instruction::Operand;
pub use interface::*;
pub use ir::{Array, Emission, Output, Program, Table, Value};
pub use layout::*;
pub use machine::{Machine, Operands, Position, Textures};
pub use memory::{Memory, NoMemory, Request};
pub use op::Op;
pub use real::Real;
pub use register::{BLOCKS, Blocks, Register, UNWRITTEN, Values, get_four};
pub use sample::*;
pub use scopes::Variable;
pub use stage::{PerStage, Stage};
