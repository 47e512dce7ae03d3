//! What a variable is for, which decides where its value comes from and who sees it.

use super::builtin::Binding;
use crate::shader::Stage;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Also a parameter.
    Local,
    Global,
    Uniform,
    Input,
    Output,
    BuiltIn(Binding),
}

impl Role {
    /// That which a declaration of the variable would give it.
    pub fn as_declared(self) -> Self {
        match self {
            Self::BuiltIn(Binding::Constant(_)) => Self::Global,
            Self::BuiltIn(Binding::State(_)) => Self::Uniform,
            Self::BuiltIn(Binding::Input(_)) => Self::Input,
            Self::BuiltIn(Binding::Output(_)) => Self::Output,
            own => own,
        }
    }

    /// Whether such a variable passes between this stage and another.
    pub fn is_varying(self, stage: Stage) -> bool {
        match self.as_declared() {
            Self::Input => stage != Stage::Vertex,
            Self::Output => stage != Stage::Fragment,
            _ => false,
        }
    }
}
