//! Declarations of variables (GLSL 1.20, chapter 4).

use super::{checker::Checker, operands::Operand, symbols::Symbol};
use crate::{
    glsl::{
        builtin::Binding,
        code::{Action, VariableId},
        dialect::{VERTEX, rule},
        messages::{Result, Short, ensure, mistake},
        reflection::Component,
        source::Position,
        syntax::{Declaration, Declarator, Identifier, Qualifiers, Storage},
        types::Type,
        unit::{Initialiser, Role, Variable},
    },
    shader::{Stage, limits::MAX_TEXTURE_UNITS},
};

fn is_of_floats(kind: &Type) -> bool {
    kind.basic().is_some_and(|basic| basic.component == Component::Float)
}

impl Checker<'_> {
    pub fn check_not_reserved(&self, Identifier { name, position }: Identifier) -> Result {
        let name = self.name(name);
        ensure!(
            !name.0.starts_with("gl_"),
            position,
            "`{name}` cannot be declared: names that start with `gl_` are reserved"
        );
        Ok(())
    }

    pub fn declare_symbol(&mut self, identifier: Identifier, symbol: Symbol) -> Result {
        let Identifier { name, position } = identifier;
        let clashes_with_functions = matches!(symbol, Symbol::Structure(_)) || self.has(rule::ONE_NAME_SPACE);
        let is_function = self.symbols.is_global() && clashes_with_functions && self.overloads.contains_key(&name);
        let is_new = !is_function && self.symbols.find_in_this_scope(name).is_none();
        // Even if it is refused, what follows means this declaration.
        self.symbols.declare(name, symbol);
        ensure!(is_new, position, "`{}` is already declared in this scope", self.name(name));
        self.check_not_reserved(identifier)
    }

    pub fn declaration(&mut self, Declaration { qualifiers, specifier, declarators, position }: &Declaration) {
        let base = self.specifier(specifier);
        let role = self.role(*qualifiers, *position);
        let role = self.report(role);
        for declarator in declarators {
            if self.is_hopeless() {
                return;
            }
            let kind = self.with_suffix(base.clone(), &declarator.array);
            let Identifier { name, position } = declarator.identifier;
            let variable = Variable {
                is_const: qualifiers.storage == Some(Storage::Const),
                is_invariant: qualifiers.is_invariant,
                is_centroid: qualifiers.is_centroid,
                ..match role {
                    Some(role) => Variable::new(self.compilation.names.shared(name), kind, role, position),
                    None => Variable::new(self.compilation.names.shared(name), Type::Invalid, Role::Local, position),
                }
            };
            let result = self.declare_variable(variable, declarator);
            self.report(result);
        }
    }

    fn role(&mut self, qualifiers: Qualifiers, position: Position) -> Result<Role> {
        let (role, keyword) = match qualifiers.storage {
            None | Some(Storage::Const) => {
                return Ok(if self.symbols.is_global() { Role::Global } else { Role::Local });
            }
            Some(Storage::Attribute) => (Role::Attribute, "attribute"),
            Some(Storage::Uniform) => (Role::Uniform, "uniform"),
            Some(Storage::Varying) => (Role::Varying, "varying"),
        };
        ensure!(self.symbols.is_global(), position, "`{keyword}` is not allowed inside a function");
        if role == Role::Attribute {
            self.compilation.require(VERTEX, position, "`attribute`")?;
        }
        Ok(role)
    }

    fn declare_variable(&mut self, mut variable: Variable, declarator: &Declarator) -> Result {
        let start = self.steps.len();
        let mut value = declarator.initialiser.as_ref().map(|expression| self.expression(expression));
        let checked = check_type(&variable).and_then(|()| self.check_initialiser(&mut variable, value.as_mut()));
        if self.report(checked).is_none() || variable.is_const && variable.initialiser == Initialiser::Computed {
            variable.kind = Type::Invalid;
        }
        let (id, is_new) = match self.earlier_array(&variable, declarator.identifier)? {
            Some(id) => {
                self.redeclare(id, variable).inspect_err(|_| self.variables[id].kind = Type::Invalid)?;
                (id, false)
            }
            None => {
                let id = self.add_variable(variable);
                self.declare_symbol(declarator.identifier, Symbol::Variable(id))?;
                (id, true)
            }
        };
        let variable = &mut self.variables[id];
        if let Some(length) = variable.kind.as_array().and_then(|array| array.length).filter(|_| value.is_some()) {
            variable.usage.length = length;
        }
        let is_computed = variable.initialiser == Initialiser::Computed;
        if variable.role == Role::Local && !variable.is_const && (is_new || value.is_some()) || is_computed {
            variable.usage.is_written |= variable.role != Role::Local;
            self.emit(Action::Declare { variable: id, is_initialised: value.is_some() });
        } else {
            self.steps.truncate(start);
        }
        Ok(())
    }

    /// Also gives an array without a length that of its initialiser.
    fn check_initialiser(&mut self, variable: &mut Variable, value: Option<&mut Operand>) -> Result {
        let (name, position) = (Short(&variable.name), variable.position);
        let Some(value) = value else {
            ensure!(!variable.is_const, position, "the constant `{name}` needs a value");
            return Ok(());
        };
        variable.initialiser = Initialiser::Computed;
        if variable.kind == Type::Invalid || value.is_invalid() {
            if variable.kind.lacks_length() {
                variable.kind = Type::Invalid;
            }
            return Ok(());
        }
        let is_input = matches!(variable.role, Role::Attribute | Role::Varying) || variable.kind.has_samplers();
        ensure!(!is_input, position, "`{name}` gets its value from outside, and cannot have an initialiser");
        if variable.role == Role::Uniform {
            self.compilation.require(
                rule::UNIFORM_INITIALISERS,
                position,
                format_args!("initialising the uniform `{name}`"),
            )?;
        }
        self.require_array_values(&variable.kind, position, "initialising")?;
        if variable.kind.lacks_length()
            && value.kind.as_array().is_some_and(|array| array.element == *variable.kind.without_array())
        {
            variable.kind = value.kind.clone();
        }
        let fits = self.read_as(value, &variable.kind)?;
        ensure!(fits, value.position, "cannot initialise `{name}`, which is {}, with {}", variable.kind, value.kind);
        match &value.constant {
            Some(words) => {
                self.charge(words.len(), position)?;
                variable.initialiser = Initialiser::Constant(words.clone());
            }
            None => {
                let must_be_constant = variable.is_const || variable.role == Role::Uniform;
                ensure!(!must_be_constant, value.position, "the value of `{name}` must be a constant expression");
            }
        }
        Ok(())
    }

    /// The array without a length that this variable declares again, if it does.
    fn earlier_array(
        &mut self,
        variable: &Variable,
        Identifier { name, position }: Identifier,
    ) -> Result<Option<VariableId>> {
        let Some(array) = variable.kind.as_array() else { return Ok(None) };
        let earlier = match self.symbols.find_in_this_scope(name) {
            Some(&Symbol::Variable(id)) => Some(id),
            None if self.symbols.is_global() => self.built_in(&variable.name, position)?,
            _ => None,
        };
        Ok(earlier.filter(|&id| {
            let earlier = &self.variables[id];
            let has_same_role =
                variable.role == if let Role::BuiltIn(_) = earlier.role { Role::Varying } else { earlier.role };
            !variable.is_const
                && earlier.kind.lacks_length()
                && *earlier.kind.without_array() == array.element
                && has_same_role
        }))
    }

    fn redeclare(&mut self, id: VariableId, variable: Variable) -> Result {
        let earlier = &mut self.variables[id];
        let (name, position) = (Short(&variable.name), variable.position);
        if let Some(length) = variable.kind.as_array().and_then(|array| array.length) {
            let used = earlier.usage.length;
            ensure!(length >= used, position, "`{name}` cannot have {length} elements: the index {} is used", used - 1);
            let is_in_range = earlier.role == variable.role || length <= MAX_TEXTURE_UNITS;
            ensure!(is_in_range, position, "`{name}` cannot have {length} elements: the limit is {MAX_TEXTURE_UNITS}");
        }
        *earlier = Variable { role: earlier.role, usage: earlier.usage, ..variable };
        Ok(())
    }

    /// `invariant name`
    pub fn make_invariant(&mut self, Identifier { name, position }: Identifier) -> Result {
        ensure!(self.symbols.is_global(), position, "`invariant` is not allowed inside a function");
        let Some(id) = self.find_variable(name, position)? else { return Ok(()) };
        let (variable, stage) = (&mut self.variables[id], self.compilation.dialect.stage);
        let is_between_stages = matches!(
            (variable.role, stage),
            (Role::Varying, _)
                | (Role::BuiltIn(Binding::Output(_)), Stage::Vertex)
                | (Role::BuiltIn(Binding::Input(_)), Stage::Fragment)
        );
        let name = Short(&variable.name);
        ensure!(
            is_between_stages,
            position,
            "`{name}` does not pass from vertices to fragments, and cannot be invariant"
        );
        ensure!(!variable.usage.is_mentioned, position, "`{name}` cannot become invariant after it is used");
        variable.is_invariant = true;
        Ok(())
    }
}

/// Whether a variable of this role can have this type.
fn check_type(Variable { name, kind, role, position, .. }: &Variable) -> Result {
    let (name, position) = (Short(name), *position);
    match role {
        _ if *kind == Type::Invalid => {}
        _ if *kind == Type::Void => return Err(mistake!(position, "the variable `{name}` cannot be void")),
        Role::Attribute => ensure!(is_of_floats(kind), position, "the attribute `{name}` cannot be {kind}"),
        Role::Varying => ensure!(is_of_floats(kind.without_array()), position, "the varying `{name}` cannot be {kind}"),
        Role::Uniform => {}
        _ => ensure!(!kind.has_samplers(), position, "`{name}` is {kind}, which only uniforms and parameters can be"),
    }
    Ok(())
}
