//! What a checked function does: steps for a stack machine, which the linker runs to build a program.
//!
//! An operand is either a value or a place, which is a part of a variable that has not been read yet.

use super::{
    builtin::{Intrinsic, Lookup, Overload},
    operation::Operation,
    source::Position,
    syntax::Jump,
    types::Component,
};
use std::{collections::BTreeSet, sync::Arc};

/// An index into `Unit::variables`.
pub type VariableId = usize;
/// An index into `Unit::functions`.
pub type FunctionId = usize;
/// An index into `Unit::interface_blocks`.
pub type InterfaceId = usize;

/// The words of a constant. A boolean has all its bits set or none.
pub type Constant = Arc<[u32]>;
/// By parameter: how it is read when it is passed out.
pub type Outputs = Arc<[Then]>;

#[derive(Clone)]
pub struct Step {
    pub action: Action,
    pub then: Then,
}

/// What becomes of a step's result, as the operator that takes it has decided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Then {
    Keep,
    Read,
    /// Reads it, and makes an implicit conversion.
    Convert {
        from: Component,
        to: Component,
    },
}

#[derive(Clone)]
pub enum Action {
    // These leave a place.
    Constant(Constant),
    Variable(VariableId),
    /// Of an interface block that has an instance name. Takes the index of the instance, which is 0 without an array.
    Member(VariableId),
    /// A field, or an element with a constant index. It counts words.
    Part {
        offset: usize,
        size: usize,
    },
    /// The first `count` of these words.
    Swizzle {
        words: [u8; 8],
        count: usize,
    },
    /// Takes an index too, which chooses one of `count` parts of `size` words.
    Subscript {
        count: usize,
        size: usize,
    },

    // These leave a value.
    Operate {
        operation: Operation,
        operands: usize,
    },
    /// Takes the index of an instance, and an index into the `length` instances that this one stands for.
    Instance {
        length: usize,
    },
    /// Takes an array whose length is not known yet. Its elements have `size` words.
    Length {
        size: usize,
    },
    /// Like `Call`, for a built-in function with `out` parameters.
    Apply {
        overload: &'static Overload,
        outputs: Outputs,
    },
    /// `variable` is what the first operand is a part of, if the function takes a place.
    Intrinsic {
        intrinsic: Intrinsic,
        operands: usize,
        result: usize,
        variable: Option<VariableId>,
    },
    Sample {
        lookup: Lookup,
        operands: usize,
    },
    /// Takes a place and a value. With an operation, it stores the result of that.
    Assign {
        operation: Option<Operation>,
        gives_old_value: bool,
    },
    /// Takes a value for each `in` parameter, and a place for each other one.
    Call {
        function: FunctionId,
        outputs: Outputs,
        position: Position,
    },
    /// Takes an index for each array of the subroutine uniform, and then the arguments of a function like `prototype`.
    CallSubroutine {
        uniform: VariableId,
        prototype: FunctionId,
        outputs: Outputs,
        position: Position,
    },
    /// Keeps the second of two operands.
    Sequence,

    // These leave nothing.
    Drop,
    Declare {
        variable: VariableId,
        is_initialised: bool,
    },
    /// Takes the first value of a variable that has been declared before.
    Initialise(VariableId),
    If,
    /// An `If` that leaves its condition on the stack, and is taken when that has this value.
    Guard(bool),
    Else,
    EndIf,
    /// Takes the condition of the first round.
    BeginLoop(Loop),
    /// Takes the condition of each later round.
    EndLoop,
    /// Where `continue` leads.
    Continuation,
    /// Takes the selector.
    BeginSwitch(Arc<Switch>),
    /// Without a value it is `default`.
    Case(Option<u32>),
    /// A `break` that leaves a `switch`, not a loop.
    LeaveSwitch,
    EndSwitch,
    Jump(Jump),
    /// Takes the result, which is empty in a `void` function.
    Return,
}

impl Action {
    pub fn has_effect(&self) -> bool {
        use Action::*;
        matches!(self, Assign { .. } | Call { .. } | CallSubroutine { .. } | Apply { .. } | Intrinsic { .. })
    }
}

#[derive(Clone, Copy, Default)]
pub struct Loop {
    /// The steps between `BeginLoop` and `Continuation`.
    pub body: usize,
    /// The steps between `Continuation` and `EndLoop`.
    pub tail: usize,
    /// Set if the tail changes just this scalar, and the body has no `break` or `continue` and leaves it alone.
    pub counter: Option<VariableId>,
}

#[derive(Default)]
pub struct Switch {
    pub labels: BTreeSet<u32>,
    /// Those that it declares outside any braces of their own. They are in scope in the later cases too.
    pub variables: Vec<VariableId>,
}
