//! A shader as it was written. Its trees are laid out flat, so that nothing after the parser recurses over them.

use super::{
    names::Name,
    operator::{Binary, Unary},
    qualifiers::{Passage, Promises, Storage},
    source::Position,
    types::BasicType,
};
use std::ops::Range;

#[derive(Default)]
pub struct Syntax {
    /// The nodes of all expressions.
    pub nodes: Vec<Node>,
    pub statements: Vec<Statement>,
}

/// A stretch of `Syntax::nodes`, in which each node comes after its operands. The last is the root.
pub type Expression = Range<usize>;

#[derive(Clone, Copy)]
pub struct Node {
    pub form: Form,
    pub position: Position,
}

#[derive(Clone, Copy)]
pub enum Form {
    Name(Name),
    Float(f32),
    Double(f64),
    Int(i32),
    Uint(u32),
    Bool(bool),
    Unary(Unary),
    /// `++` adds and `--` subtracts.
    Increment {
        operator: Binary,
        is_postfix: bool,
    },
    Binary(Binary),
    /// With an operator for `+=` and its kin.
    Assign(Option<Binary>),
    /// Stands before each operand of `&&`, `||` and `?:` that may be skipped.
    Branch,
    /// `?:`
    Choice,
    /// `,`
    Sequence,
    Field(Name),
    /// `.length()`
    Length,
    Index,
    /// The operand for `[]` in a constructor.
    NoLength,
    /// Of a function or a constructor. What stands in each pair of brackets is an operand, before the arguments.
    Call {
        callee: TypeName,
        brackets: u32,
        arguments: u32,
    },
}

#[derive(Clone, Copy)]
pub struct Identifier {
    pub name: Name,
    pub position: Position,
}

#[derive(Clone, Copy)]
pub enum TypeName {
    Void,
    Basic(BasicType),
    Named(Name),
    /// Counts the `Statement::Structure`s from 0.
    Definition(u32),
}

/// `[]` or `[length]`. Of several, the outermost comes first.
#[derive(Clone)]
pub struct ArraySuffix {
    pub length: Option<Expression>,
    pub position: Position,
}

#[derive(Clone)]
pub struct Specifier {
    pub name: TypeName,
    pub arrays: Vec<ArraySuffix>,
    /// `lowp`, `mediump` and `highp` mean nothing, but not every type may have one.
    pub has_precision: bool,
    pub position: Position,
}

/// One item of `layout(...)`.
pub struct Layout {
    pub identifier: Identifier,
    pub value: Option<Expression>,
}

#[derive(Default)]
pub struct Qualifiers {
    pub storage: Option<Storage>,
    /// It may stand beside `in` on a parameter. Elsewhere it is the storage.
    pub is_const: bool,
    pub passage: Passage,
    pub promises: Promises,
    /// It changes nothing, as no operation is ever fused or reordered.
    pub is_precise: bool,
    pub has_precision: bool,
    pub layouts: Vec<Layout>,
    /// With the types that follow in parentheses, if any do.
    pub subroutine: Option<Vec<Identifier>>,
}

pub enum InitialValue {
    Expression(Expression),
    /// In braces.
    List(Vec<InitialValue>, Position),
}

pub struct Declarator {
    pub identifier: Identifier,
    pub arrays: Vec<ArraySuffix>,
    pub initialiser: Option<InitialValue>,
}

/// Of variables, of the fields of a structure, or of the members of an interface block.
pub struct Declaration {
    pub qualifiers: Qualifiers,
    pub specifier: Specifier,
    pub declarators: Vec<Declarator>,
    pub position: Position,
}

pub struct StructureDefinition {
    pub identifier: Option<Identifier>,
    pub fields: Vec<Declaration>,
    pub position: Position,
}

pub struct BlockDefinition {
    pub qualifiers: Qualifiers,
    pub identifier: Identifier,
    pub members: Vec<Declaration>,
    /// Without an initialiser.
    pub instance: Option<Declarator>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    InOut,
}

pub struct Parameter {
    pub is_const: bool,
    pub direction: Direction,
    pub promises: Promises,
    pub specifier: Specifier,
    pub identifier: Option<Identifier>,
    pub arrays: Vec<ArraySuffix>,
}

pub struct Prototype {
    pub qualifiers: Qualifiers,
    pub result: Specifier,
    pub identifier: Identifier,
    pub parameters: Vec<Parameter>,
}

/// That of a `for` or `while` loop.
pub enum Condition {
    Expression(Expression),
    /// Of one variable, with an initialiser.
    Declaration(Box<Declaration>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    Break,
    Continue,
    Discard,
}

/// A statement, or one edge of a statement that holds others.
pub enum Statement {
    /// Comes before the declaration that it was written in.
    Structure(Box<StructureDefinition>),
    Declaration(Box<Declaration>),
    InterfaceBlock(Box<BlockDefinition>),
    /// Such as `layout(points) in;`
    Defaults(Box<Qualifiers>, Position),
    /// `invariant name`
    Invariant(Identifier),
    /// `precise name`
    Precise(Identifier),
    /// Such as `precision mediump float;`
    Precision(BasicType),
    Prototype(Box<Prototype>),
    BeginFunction(Box<Prototype>),
    EndFunction,
    BeginScope,
    /// The scope of a loop's body, which cannot hide what the loop's head declares.
    ExtendScope,
    EndScope,
    Expression(Expression),
    If(Expression),
    Else,
    EndIf,
    /// With the condition that is tested before each round.
    BeginLoop(Option<Condition>),
    /// With the last part of a `for` loop's head, or the condition of a `do` loop.
    EndLoop {
        step: Option<Expression>,
        condition: Option<Expression>,
    },
    BeginSwitch(Expression),
    /// Without an expression it is `default`.
    Case(Option<Expression>, Position),
    EndSwitch,
    Jump(Jump, Position),
    Return(Option<Expression>, Position),
}
