//! What a variable is for, which decides where its value comes from and who sees it.

use super::builtin::Binding;
use crate::shader::Stage;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Also a parameter.
    Local,
    Global,
    Uniform,
    /// A uniform that names a subroutine.
    Subroutine,
    /// A member of a storage block.
    Buffer,
    Shared,
    Input,
    Output,
    BuiltIn(Binding),
}

impl Role {
    /// That which a declaration of the variable would give it.
    pub fn as_declared(self) -> Self {
        match self {
            Self::BuiltIn(Binding::Constant(_) | Binding::GroupSize) => Self::Global,
            Self::BuiltIn(Binding::State(_)) => Self::Uniform,
            Self::BuiltIn(Binding::Input(_) | Binding::Derived(_)) => Self::Input,
            Self::BuiltIn(Binding::Output(_)) => Self::Output,
            own => own,
        }
    }

    /// Whether a variable or block that is declared in this role is an array with an element for each vertex.
    pub fn is_per_vertex(self, stage: Stage, is_patch: bool) -> bool {
        match (self, stage) {
            (Self::Input, Stage::Control | Stage::Evaluation | Stage::Geometry) | (Self::Output, Stage::Control) => {
                !is_patch
            }
            _ => false,
        }
    }

    /// Whether such a variable passes between this stage and another.
    pub fn is_varying(self, stage: Stage) -> bool {
        match self.as_declared() {
            Self::Input => !matches!(stage, Stage::Vertex | Stage::Compute),
            Self::Output => stage != Stage::Fragment,
            _ => false,
        }
    }
}
