//! The layout qualifiers of single variables (GLSL 4.50, sections 4.4.1 to 4.4.6).

use super::{
    checker::Checker,
    settings::{Settings, take},
};
use crate::{
    glsl::{
        block_layout::WORD_BYTES,
        dialect::rule,
        messages::{Result, Short, ensure, mistake},
        placement::Capture,
        role::Role,
        source::Position,
        types::{Component, Counting, Type},
        unit::Variable,
    },
    shader::{ImageType, Stage, limits::*},
};

/// Takes the binding of `count` things, which get one binding point each.
pub fn binding(settings: &mut Settings, count: usize, limit: usize, position: Position) -> Result<Option<usize>> {
    let binding = take!(settings, Binding);
    ensure!(binding.is_none_or(|first| first + count <= limit), position, "the bindings pass the limit of {limit}");
    Ok(binding)
}

/// What transform feedback aligns a value of this type to, in bytes.
pub fn feedback_alignment(kind: &Type) -> usize {
    if kind.contents().has_doubles { 2 * WORD_BYTES } else { WORD_BYTES }
}

impl Checker<'_> {
    /// For one that is in no interface block.
    pub fn place(&mut self, variable: &mut Variable, mut settings: Settings) -> Result {
        let (settings, position) = (&mut settings, variable.position);
        match variable.role {
            Role::Input | Role::Output => self.locate(variable, settings)?,
            Role::Uniform | Role::Subroutine => self.place_uniform(variable, settings)?,
            _ => {}
        }
        match (variable.role, self.stage()) {
            (Role::Output, Stage::Fragment) => {
                let index = take!(settings, Index);
                ensure!(index.is_none() || variable.placement.location.is_some(), position, "`index` needs `location`");
                ensure!(index <= Some(1), position, "`index` must be 0 or 1, not {}", index.unwrap_or(0));
                variable.placement.index = index;
            }
            (Role::Output, _) => self.place_output(variable, settings)?,
            _ => {}
        }
        settings.refuse_rest()
    }

    fn locate(&mut self, variable: &mut Variable, settings: &mut Settings) -> Result {
        variable.placement.location = take!(settings, Location);
        if variable.placement.location.is_some() {
            let rule = if variable.role.is_varying(self.stage()) { rule::VARYING_LOCATIONS } else { rule::LOCATIONS };
            self.compilation.require(rule, variable.position, "a location")?;
        }
        take_component(variable, settings)
    }

    /// For one that goes towards the rasteriser.
    pub fn place_output(&mut self, variable: &mut Variable, settings: &mut Settings) -> Result {
        variable.placement.stream = self.stream(self.default_stream, settings, variable.position)?;
        let buffer = self.feedback_buffer(self.default_feedback_buffer, settings, variable.position)?;
        take!(settings, FeedbackOffset).map_or(Ok(()), |offset| self.capture(variable, Capture { buffer, offset }))
    }

    pub fn capture(&mut self, variable: &mut Variable, capture: Capture) -> Result {
        let (name, position, alignment) =
            (Short(&variable.name), variable.position, feedback_alignment(&variable.kind));
        ensure!(!variable.kind.lacks_length(), position, "`{name}` needs a length to be recorded");
        ensure!(
            capture.offset.is_multiple_of(alignment),
            position,
            "the `xfb_offset` of `{name}` must be a multiple of {alignment}"
        );
        (variable.placement.capture, self.layout.sets_feedback) = (Some(capture), true);
        Ok(())
    }

    fn place_uniform(&mut self, variable: &mut Variable, settings: &mut Settings) -> Result {
        let (position, component) = (variable.position, variable.kind.component());
        if component != Some(Component::Counter)
            && let Some(location) = take!(settings, Location)
        {
            self.compilation.require(rule::UNIFORM_LOCATIONS, position, "the location of a uniform")?;
            let limit = if variable.role == Role::Uniform { MAX_UNIFORM_LOCATIONS } else { MAX_SUBROUTINE_LOCATIONS };
            let fits = location + variable.kind.locations(Counting::Uniforms) <= limit;
            ensure!(fits, position, "the locations pass the limit of {limit}");
            variable.placement.location = Some(location);
        }
        let count = variable.kind.element_count();
        match component {
            Some(Component::Sampler(_)) => {
                variable.placement.binding = binding(settings, count, MAX_COMBINED_TEXTURE_IMAGE_UNITS, position)?
            }
            Some(Component::Image(image)) => {
                variable.placement.binding = binding(settings, count, MAX_IMAGE_UNITS, position)?;
                self.give_format(variable, image, settings)?;
            }
            Some(Component::Counter) => return self.place_counter(variable, settings),
            _ => {}
        }
        if variable.placement.binding.is_some() {
            self.compilation.require(rule::BINDINGS, position, "a binding")?;
        }
        Ok(())
    }

    fn give_format(&self, variable: &mut Variable, image: ImageType, settings: &mut Settings) -> Result {
        let (name, position, promises) = (Short(&variable.name), variable.position, variable.promises);
        let is_es = self.compilation.dialect.language.is_es();
        variable.placement.format = take!(settings, Format);
        let Some(format) = variable.placement.format else {
            ensure!(promises.is_write_only && !is_es, position, "the image `{name}` needs a format");
            return Ok(());
        };
        ensure!(format.texel() == image.texel, position, "{} cannot have the format `{}`", variable.kind, format.name);
        let is_proper = !is_es || format.is_one_word() || promises.is_read_only || promises.is_write_only;
        ensure!(is_proper, position, "an image of `{}` must be `readonly` or `writeonly`", format.name);
        Ok(())
    }

    /// An offset in a declaration of atomic counters is that of the next one with this binding, even if it declares none.
    pub fn set_counter_offset(&mut self, settings: &mut Settings, position: Position) -> Result {
        if let Some(binding) = binding(&mut settings.clone(), 1, MAX_COUNTER_BINDINGS, position)?
            && let Some(offset) = take!(settings, Offset)
        {
            ensure!(
                offset.is_multiple_of(WORD_BYTES),
                position,
                "the offset of an atomic counter must be a multiple of 4"
            );
            self.counter_offsets[binding] = offset;
        }
        Ok(())
    }

    fn place_counter(&mut self, variable: &mut Variable, settings: &mut Settings) -> Result {
        let (name, position) = (Short(&variable.name), variable.position);
        let binding = binding(settings, 1, MAX_COUNTER_BINDINGS, position)?;
        let binding = binding.ok_or_else(|| mistake!(position, "the atomic counter `{name}` needs a binding"))?;
        ensure!(!variable.kind.lacks_length(), position, "an array of atomic counters needs a length");
        let (offset, limit) = (self.counter_offsets[binding], MAX_COUNTER_BUFFER_BYTES);
        self.counter_offsets[binding] += variable.kind.size() * WORD_BYTES;
        ensure!(self.counter_offsets[binding] <= limit, position, "`{name}` ends past the limit of {limit} bytes");
        (variable.placement.binding, variable.placement.offset) = (Some(binding), Some(offset));
        Ok(())
    }
}

/// Once it has its location.
pub fn take_component(variable: &mut Variable, settings: &mut Settings) -> Result {
    let Some(component) = take!(settings, Component) else { return Ok(()) };
    let (kind, position) = (&variable.kind, variable.position);
    ensure!(variable.placement.location.is_some(), position, "`component` needs `location`");
    let vector = kind.innermost().basic().filter(|basic| !basic.has_columns());
    let fits = vector.is_some_and(|vector| component + vector.size() <= 4 && component % vector.component.width() == 0);
    ensure!(fits, position, "{kind} cannot start at component {component}");
    variable.placement.component = Some(component);
    Ok(())
}
