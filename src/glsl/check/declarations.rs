//! Declarations of variables (GLSL 3.30, chapter 4).

use super::{checker::Checker, settings::Settings, symbols::Symbol};
use crate::glsl::{
    code::{Action, VariableId},
    dialect::rule,
    limits::{MAX_DEFINED_WORDS, MAX_TYPE_WORDS},
    messages::{Result, Short, ensure, mistake},
    role::Role,
    syntax::{Declaration, Declarator, Identifier},
    types::{Component, Type},
    unit::{Initialiser, Variable},
};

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
        let clashes_with_functions = !matches!(symbol, Symbol::Variable(_)) || self.has(rule::ONE_NAME_SPACE);
        let is_function = self.symbols.is_global() && clashes_with_functions && self.overloads.contains_key(&name);
        let is_new = !is_function && self.symbols.find_in_this_scope(name).is_none();
        // Even if it is refused, what follows means this declaration.
        self.symbols.declare(name, symbol);
        ensure!(is_new, position, "`{}` is already declared in this scope", self.name(name));
        self.check_not_reserved(identifier)
    }

    pub fn declaration(&mut self, Declaration { qualifiers, specifier, declarators, position }: &Declaration) {
        let base =
            self.specifier_within(if declarators.is_empty() { MAX_DEFINED_WORDS } else { MAX_TYPE_WORDS }, specifier);
        let head = self.role(qualifiers, *position).and_then(|role| {
            ensure!(role != Role::Buffer, *position, "only an interface block can be `buffer`");
            let mut settings = self.settings(&qualifiers.layouts)?;
            if base.component() == Some(Component::Counter) {
                self.set_counter_offset(&mut settings, *position)?;
            }
            Ok((role, settings))
        });
        let (role, settings) = self.report(head).unzip();
        let settings = settings.unwrap_or_default();
        for declarator in declarators {
            if self.is_hopeless() {
                return;
            }
            let kind = self.with_suffixes(base.clone(), &declarator.arrays);
            let Identifier { name, position } = declarator.identifier;
            let name = self.compilation.names.shared(name);
            let variable = Variable {
                is_const: qualifiers.is_const,
                promises: qualifiers.promises,
                passage: qualifiers.passage,
                ..match role {
                    Some(role) => Variable::new(name, kind, role, position),
                    None => Variable::new(name, Type::Invalid, Role::Local, position),
                }
            };
            let result = match self.redeclare_built_in(&variable, declarator, &settings) {
                Ok(false) => self.declare_variable(variable, declarator, &settings),
                result => result.map(drop),
            };
            self.report(result);
        }
    }

    fn declare_variable(&mut self, mut variable: Variable, declarator: &Declarator, settings: &Settings) -> Result {
        let start = self.steps.len();
        let mut value = declarator.initialiser.as_ref().map(|value| self.initial_value(value, &variable.kind));
        let checked = self.check_variable(&mut variable, settings);
        let checked = checked.and_then(|()| self.check_initialiser(&mut variable, value.as_mut()));
        if self.report(checked).is_none() || variable.is_const && value.as_ref().is_some_and(|value| value.is_invalid())
        {
            variable.kind = Type::Invalid;
        }
        let (id, is_new) = match self.earlier_array(&variable, declarator.identifier) {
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
        if let Some(length) = variable.kind.array_length().filter(|_| value.is_some()) {
            variable.usage.length = length;
        }
        match self.begin_life(id, is_new, value.is_some()) {
            Some(action) => self.emit(action),
            None => self.steps.truncate(start),
        }
        Ok(())
    }

    /// What a declaration does when it runs, if anything.
    fn begin_life(&mut self, id: VariableId, is_new: bool, is_initialised: bool) -> Option<Action> {
        let variable = &mut self.variables[id];
        if variable.role != Role::Local {
            let is_computed = variable.initialiser == Initialiser::Computed;
            variable.usage.is_written |= is_computed;
            return is_computed.then_some(Action::Initialise(id));
        }
        match self.switches.last_mut().filter(|open| open.depth == self.symbols.depth()) {
            _ if variable.is_const && variable.initialiser != Initialiser::Computed => None,
            Some(open) => {
                variable.usage.is_written = true;
                open.shape.variables.extend(is_new.then_some(id));
                is_initialised.then_some(Action::Initialise(id))
            }
            None => (is_new || is_initialised).then_some(Action::Declare { variable: id, is_initialised }),
        }
    }

    /// Also gives it its placement, and an array of vertices its length.
    fn check_variable(&mut self, variable: &mut Variable, settings: &Settings) -> Result {
        if variable.kind == Type::Invalid {
            return Ok(());
        }
        self.check_type(variable)?;
        self.place(variable, settings.clone())?;
        if variable.is_per_vertex(self.stage()) {
            let (name, position) = (Short(&variable.name), variable.position);
            let what = if variable.role == Role::Input { "input" } else { "output" };
            let array = variable.kind.as_array();
            let array = array.ok_or_else(|| mistake!(position, "the {what} `{name}` must be an array of vertices"))?;
            variable.kind =
                Type::array(array.element.clone(), self.count_vertices(variable.role, array.length, position)?);
        }
        Ok(())
    }

    /// The array without a length that this variable declares again, if it does.
    fn earlier_array(&self, variable: &Variable, identifier: Identifier) -> Option<VariableId> {
        let Some(&Symbol::Variable(id)) = self.symbols.find_in_this_scope(identifier.name) else { return None };
        let (earlier, array) = (&self.variables[id], variable.kind.as_array()?);
        let is_same = !variable.is_const
            && earlier.kind.lacks_length()
            && *earlier.kind.without_array() == array.element
            && earlier.role == variable.role
            && earlier.interface.is_none();
        is_same.then_some(id)
    }
}
