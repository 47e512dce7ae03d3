//! Variables and their parts: fields, swizzles and elements.

use super::{
    checker::Checker,
    operands::{Operand, Origin},
};
use crate::{
    glsl::{
        builtin::Binding,
        code::{Action, VariableId},
        dialect::rule,
        limits::{MAX_DEFINED_WORDS, MAX_TYPE_WORDS},
        messages::{Result, Short, mistake},
        names::Name,
        role::Role,
        source::Position,
        types::{BasicType, Component, INT, Type},
        unit::{Initialiser, Variable},
    },
    shader::Slot,
};

const COMPONENT_NAMES: [&str; 3] = ["xyzw", "rgba", "stpq"];

impl Checker<'_> {
    pub fn mention(&mut self, id: VariableId, position: Position) -> Operand {
        if self.variables[id].role == Role::BuiltIn(Binding::Input(Slot::FragmentCoordinate)) {
            self.layout.conventions.note_use();
        }
        let (variable, start) = (&mut self.variables[id], self.steps.len());
        variable.usage.is_mentioned = true;
        let kind = variable.kind.clone();
        let operand = match variable.initialiser.clone() {
            Initialiser::Constant(words) if variable.is_const => self.constant(kind, words, start, position),
            _ => {
                self.emit(Action::Variable(id));
                self.computed(kind, start, position)
            }
        };
        Operand { origin: Origin::Variable(id), ..operand }
    }

    /// The result of the action that has just been applied to `whole`.
    pub fn part_of(&self, whole: &Operand, kind: Type) -> Operand {
        let origin = whole.variable().map_or(whole.origin, Origin::PartOf);
        Operand { origin, is_own_vertex: whole.is_own_vertex, ..self.computed(kind, whole.steps.start, whole.position) }
    }

    fn part(&mut self, whole: &Operand, kind: Type, offset: usize) -> Result<Operand> {
        let size = kind.size();
        self.steps.truncate(whole.steps.end);
        let Some(words) = &whole.constant else {
            self.emit(Action::Part { offset, size });
            return Ok(self.part_of(whole, kind));
        };
        self.charge(size, whole.position)?;
        let part = self.constant(kind.clone(), words[offset..offset + size].into(), whole.steps.start, whole.position);
        Ok(Operand { constant: part.constant, ..self.part_of(whole, kind) })
    }

    pub fn field(&mut self, whole: &Operand, name: Name, position: Position) -> Result<Operand> {
        let spelling = self.compilation.names.shared(name);
        if let Type::Structure(structure) = &whole.kind
            && let Some(field) = structure.field(&spelling)
        {
            return self.part(whole, field.kind.clone(), field.offset);
        }
        match &whole.kind {
            Type::Basic(vector)
                if !vector.has_columns()
                    && (vector.rows > 1 || self.has(rule::PACK_420) && !vector.component.is_opaque()) =>
            {
                self.swizzle(whole, *vector, &spelling, position)
            }
            kind => Err(mistake!(position, "{kind} has no field `{}`", Short(&spelling))),
        }
    }

    fn swizzle(&mut self, whole: &Operand, vector: BasicType, letters: &str, position: Position) -> Result<Operand> {
        let indices_in = |names: &str| -> Option<Vec<u8>> {
            letters.chars().map(|letter| Some(names[..vector.count()].find(letter)? as u8)).collect()
        };
        let indices = COMPONENT_NAMES.into_iter().filter(|_| letters.len() <= 4).find_map(indices_in);
        let indices =
            indices.ok_or_else(|| mistake!(position, "`{}` is not a swizzle of {}", Short(letters), whole.kind))?;
        let (count, kind) = (indices.len(), Type::from(vector.with_rows(indices.len() as u8)));
        let width = vector.component.width();
        let word = |index: usize| indices[index / width % count] * width as u8 + (index % width) as u8;
        let mut result = if let Some(words) = &whole.constant {
            let words = (0..count * width).map(|index| words[usize::from(word(index))]).collect();
            let part = self.constant(kind.clone(), words, whole.steps.start, whole.position);
            Operand { constant: part.constant, ..self.part_of(whole, kind) }
        } else {
            self.emit(Action::Swizzle { words: std::array::from_fn(word), count: count * width });
            self.part_of(whole, kind)
        };
        if (1..count).any(|later| indices[..later].contains(&indices[later])) {
            result.origin = Origin::Repeating;
        }
        Ok(result)
    }

    pub fn index(&mut self, whole: &Operand, index: &Operand, position: Position) -> Result<Operand> {
        let (element, length) = match &whole.kind {
            Type::Array(array) => (array.element.clone(), array.length),
            Type::Basic(matrix) if matrix.has_columns() => (matrix.column().into(), Some(matrix.columns.into())),
            Type::Basic(vector) if vector.rows > 1 => (vector.with_rows(1).into(), Some(vector.rows.into())),
            kind => return Err(mistake!(position, "{kind} cannot have an index")),
        };
        let size = element.size();
        let Some(value) = index.as_index()? else {
            match element.component() {
                Some(Component::Sampler(_)) if !self.has(rule::SAMPLERS_CHOSEN_AT_RUN_TIME) => {
                    self.compilation.require(
                        rule::OPAQUE_INDICES,
                        index.position,
                        "choosing a sampler by an index that is not constant",
                    )?;
                }
                Some(Component::Image(_)) => {
                    self.compilation.require(
                        rule::MEMORY_INDICES,
                        index.position,
                        "choosing an image by an index that is not constant",
                    )?;
                }
                _ => {}
            }
            let count = length
                .or_else(|| self.has_late_length(whole).then(|| self.greatest_length(whole, size)))
                .ok_or_else(|| {
                    mistake!(
                        index.position,
                        "{} needs a length before it has an index that is not constant",
                        self.describe(whole)
                    )
                })?;
            self.note_elements(whole, length.unwrap_or(1));
            if let Some(id) = whole.variable().filter(|_| whole.kind.as_array().is_some()) {
                self.variables[id].usage.is_indexed = true;
            }
            self.read(index)?;
            self.emit(Action::Subscript { count, size });
            let is_of_vertices =
                matches!(whole.origin, Origin::Variable(id) if self.variables[id].is_per_vertex(self.stage()));
            let is_own_vertex = whole.is_own_vertex || is_of_vertices && self.is_invocation_id(index);
            return Ok(Operand { is_own_vertex, ..self.part_of(whole, element) });
        };
        let limit = length.unwrap_or_else(|| self.greatest_length(whole, size));
        let place = usize::try_from(value).ok().filter(|&place| place < limit).ok_or_else(|| {
            mistake!(
                index.position,
                "the index of {} must be from 0 to {}, not {value}",
                self.describe(whole),
                limit - 1
            )
        })?;
        self.note_elements(whole, place + 1);
        self.part(whole, element, place * size)
    }

    /// That an array without a length may come to have.
    fn greatest_length(&self, array: &Operand, element_size: usize) -> usize {
        match array.variable().map(|id| &self.variables[id]) {
            Some(Variable { role: Role::BuiltIn(binding), .. }) => binding.greatest_length(),
            Some(Variable { is_open_ended: true, .. }) => (MAX_DEFINED_WORDS / element_size).max(1),
            _ => MAX_TYPE_WORDS / element_size.max(1),
        }
    }

    /// Whether an array without a length may have any index, since that does not decide its length.
    fn has_late_length(&self, array: &Operand) -> bool {
        array.variable().map(|id| &self.variables[id]).is_some_and(|variable| {
            variable.is_open_ended || variable.role == Role::Output && variable.is_per_vertex(self.stage())
        })
    }

    pub fn is_invocation_id(&self, operand: &Operand) -> bool {
        let role = Role::BuiltIn(Binding::Input(Slot::InvocationId));
        matches!(operand.origin, Origin::Variable(id) if self.variables[id].role == role)
    }

    fn note_elements(&mut self, array: &Operand, count: usize) {
        if let Origin::Variable(id) = array.origin {
            let usage = &mut self.variables[id].usage;
            usage.length = usage.length.max(count);
        }
    }

    /// Its name if it has one, or else its type.
    fn describe(&self, operand: &Operand) -> String {
        match operand.origin {
            Origin::Variable(id) => format!("`{}`", Short(&self.variables[id].name)),
            _ => operand.kind.to_string(),
        }
    }

    pub fn length(&mut self, array: &Operand, position: Position) -> Result<Operand> {
        self.compilation.require(rule::ARRAY_VALUES, position, "`length()`")?;
        let is_of_vertices = array.variable().is_some_and(|id| self.variables[id].is_per_vertex(self.stage()));
        let length = match &array.kind {
            Type::Array(late) if late.length.is_none() && !is_of_vertices && self.has(rule::LATE_LENGTHS) => {
                self.emit(Action::Length { size: late.element.size() });
                return Ok(self.computed(INT, array.steps.start, position));
            }
            Type::Basic(basic) if basic.count() > 1 && self.has(rule::VECTOR_LENGTHS) => {
                Some(usize::from(if basic.has_columns() { basic.columns } else { basic.rows }))
            }
            kind => kind.array_length(),
        };
        let length = length.ok_or_else(|| mistake!(position, "{} has no length", self.describe(array)))?;
        self.known_length(array, length, position)
    }

    /// Keeps the effects of the array's expression.
    pub fn known_length(&mut self, array: &Operand, length: usize, position: Position) -> Result<Operand> {
        let (words, start) = ([length as u32].into(), array.steps.start);
        if self.effects_end <= start {
            return Ok(self.constant(INT, words, start, position));
        }
        let length = self.constant(INT, words, self.steps.len(), position);
        self.sequence(array, &length)
    }
}
