//! Constructors (GLSL 1.20, section 5.4).

use super::{checker::Checker, operands::Operand};
use crate::glsl::{
    dialect::rule,
    messages::{Result, arguments_counted, ensure, mistake},
    operation::Operation,
    source::Position,
    types::BasicType,
    types::Type,
};

impl Checker<'_> {
    pub fn construct(&mut self, kind: Type, arguments: &mut [Operand], position: Position) -> Result<Operand> {
        ensure!(kind != Type::Void && !kind.has_opaque(), position, "{kind} has no constructor");
        ensure!(!arguments.is_empty(), position, "the constructor of {kind} needs arguments");
        let parts: Vec<&Type> = match &kind {
            &Type::Basic(target) => return self.construct_basic(target, arguments, position),
            Type::Array(array) => vec![&array.element; array.length.unwrap_or(0)],
            Type::Structure(structure) => structure.fields.iter().map(|field| &field.kind).collect(),
            Type::Invalid | Type::Void | Type::Subroutine(_) => return Ok(self.invalid(position)),
        };
        let (wanted, given) = (parts.len(), arguments.len());
        ensure!(
            wanted == given,
            position,
            "the constructor of {kind} takes {}, not {given}",
            arguments_counted(wanted)
        );
        for (argument, part) in arguments.iter_mut().zip(parts) {
            let fits = self.read_as(argument, part)?;
            ensure!(fits, argument.position, "the constructor of {kind} takes {part} here, not {}", argument.kind);
        }
        self.operate(Operation::Join, arguments, kind, position)
    }

    fn construct_basic(&mut self, target: BasicType, arguments: &[Operand], position: Position) -> Result<Operand> {
        let (kind, wanted) = (Type::from(target), target.count());
        let (mut sources, mut given) = (Vec::new(), 0);
        for argument in arguments {
            let source = argument.kind.basic().filter(|_| !argument.kind.has_opaque());
            let source =
                source.ok_or_else(|| mistake!(argument.position, "cannot construct {kind} from {}", argument.kind))?;
            ensure!(given < wanted, argument.position, "the constructor of {kind} has no use for this argument");
            given += source.count();
            sources.push(source);
            self.read(argument)?;
        }
        if target.has_columns() && sources.iter().any(|source| source.has_columns()) {
            self.compilation.require(rule::MATRICES_FROM_MATRICES, position, "constructing a matrix from a matrix")?;
            ensure!(sources.len() == 1, position, "a matrix must be the only argument of the constructor of {kind}");
        } else {
            ensure!(
                given >= wanted || given == 1,
                position,
                "the constructor of {kind} needs {wanted} components, not {given}"
            );
        }
        self.operate(Operation::Construct { target, sources: sources.into() }, arguments, kind, position)
    }
}
