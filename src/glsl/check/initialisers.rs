//! The first values of variables (GLSL 4.50, section 4.1.11).

use super::{checker::Checker, operands::Operand, specifiers::within};
use crate::glsl::{
    dialect::rule,
    limits::MAX_TYPE_WORDS,
    messages::{Result, Short, ensure, mistake},
    operation::Operation,
    role::Role,
    source::Position,
    syntax::InitialValue,
    types::Type,
    unit::{Initialiser, Variable},
};

/// `declared`, with the lengths that it lacks taken from the type of its value.
pub fn completed(declared: &Type, given: &Type) -> Type {
    match (declared.as_array(), given.as_array()) {
        (Some(declared), Some(given)) => {
            Type::array(completed(&declared.element, &given.element), declared.length.or(given.length))
        }
        _ => declared.clone(),
    }
}

impl Checker<'_> {
    /// Adds its steps, and reports its mistakes. Only a list makes use of the type that is wanted.
    pub fn initial_value(&mut self, value: &InitialValue, wanted: &Type) -> Operand {
        match value {
            InitialValue::Expression(expression) => self.expression(expression),
            InitialValue::List(items, position) => {
                let list = self.list(items, wanted, *position);
                self.report(list).unwrap_or_else(|| self.invalid(*position))
            }
        }
    }

    fn list(&mut self, items: &[InitialValue], kind: &Type, position: Position) -> Result<Operand> {
        let mut parts: Vec<Type> = match kind {
            Type::Invalid => return Ok(self.invalid(position)),
            Type::Array(array) => vec![array.element.clone(); array.length.unwrap_or(items.len())],
            Type::Structure(structure) => structure.fields.iter().map(|field| field.kind.clone()).collect(),
            Type::Basic(matrix) if matrix.has_columns() => vec![matrix.column().into(); matrix.columns.into()],
            Type::Basic(vector) if vector.rows > 1 => vec![vector.with_rows(1).into(); vector.rows.into()],
            _ => return Err(mistake!(position, "{kind} cannot be initialised with a list")),
        };
        ensure!(parts.len() == items.len(), position, "{kind} takes a list of {}, not {}", parts.len(), items.len());
        let mut values = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let mut value = self.initial_value(item, &parts[index]);
            if value.is_invalid() {
                return Ok(value);
            }
            if parts[index].lacks_any_length() && index == 0 {
                let element = completed(&parts[0], &value.kind);
                parts.fill(element);
            }
            ensure!(
                self.read_as(&mut value, &parts[index])?,
                value.position,
                "{kind} takes {} here, not {}",
                parts[index],
                value.kind
            );
            values.push(value);
        }
        let kind =
            if kind.as_array().is_some() { Type::array(parts[0].clone(), Some(parts.len())) } else { kind.clone() };
        self.operate(Operation::Join, &values, within(MAX_TYPE_WORDS, kind, position)?, position)
    }

    /// For a variable or a member that no initialiser gives its lengths.
    pub fn check_implied_length(&mut self, variable: &Variable) -> Result {
        let (name, position) = (Short(&variable.name), variable.position);
        ensure!(
            !variable.kind.without_array().lacks_any_length(),
            position,
            "only the outermost array of `{name}` can lack a length"
        );
        if variable.kind.lacks_length() && !variable.is_open_ended {
            self.compilation.require(rule::IMPLIED_LENGTHS, position, "an array without a length")?;
        }
        Ok(())
    }

    /// Also gives an array without a length that of its initialiser.
    pub fn check_initialiser(&mut self, variable: &mut Variable, value: Option<&mut Operand>) -> Result {
        let (name, position) = (Short(&variable.name), variable.position);
        let Some(value) = value else {
            ensure!(!variable.is_const, position, "the constant `{name}` needs a value");
            return self.check_implied_length(variable);
        };
        variable.initialiser = Initialiser::Computed;
        if variable.kind == Type::Invalid || value.is_invalid() {
            if variable.kind.lacks_any_length() {
                variable.kind = Type::Invalid;
            }
            return Ok(());
        }
        let is_input = matches!(variable.role, Role::Input | Role::Output | Role::Shared) || variable.kind.has_opaque();
        ensure!(!is_input, position, "`{name}` gets its value from outside, and cannot have an initialiser");
        if variable.role == Role::Uniform {
            self.compilation.require(
                rule::UNIFORM_INITIALISERS,
                position,
                format_args!("initialising the uniform `{name}`"),
            )?;
        }
        self.require_array_values(&variable.kind, position, "initialising")?;
        variable.kind = completed(&variable.kind, &value.kind);
        let fits = self.read_as(value, &variable.kind)?;
        ensure!(fits, value.position, "cannot initialise `{name}`, which is {}, with {}", variable.kind, value.kind);
        match &value.constant {
            Some(words) => {
                self.charge(words.len(), position)?;
                variable.initialiser = Initialiser::Constant(words.clone());
            }
            None => {
                let must_be_constant = match variable.role {
                    Role::Local => variable.is_const && !self.has(rule::PACK_420),
                    role => variable.is_const || role == Role::Uniform || self.compilation.dialect.language.is_es(),
                };
                ensure!(!must_be_constant, value.position, "the value of `{name}` must be a constant expression");
            }
        }
        Ok(())
    }
}
