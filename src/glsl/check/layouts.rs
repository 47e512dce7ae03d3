//! Layouts that stand alone, such as `layout(points) in;`, and the counts of vertices that they give (GLSL 4.50, section 4.4).

use super::{
    checker::{BlockDefaults, Checker},
    settings::{Setting, Settings, take},
};
use crate::{
    glsl::{
        dialect::rule,
        interface::agree,
        messages::{Result, Short, ensure},
        qualifiers::{Packing, Passage},
        role::Role,
        source::Position,
        syntax::Qualifiers,
        types::Type,
    },
    shader::{Primitive, Stage, limits::*},
};
use std::ops::RangeInclusive;

/// Gives a setting of the stage a value, if there is one.
fn set<T: PartialEq>(setting: &mut Option<T>, value: Option<T>, what: &str, position: Position) -> Result {
    ensure!(agree(setting, value), position, "{what} contradicts an earlier layout");
    Ok(())
}

pub fn within(
    range: RangeInclusive<usize>,
    value: Option<usize>,
    name: &str,
    position: Position,
) -> Result<Option<usize>> {
    if let Some(value) = value {
        ensure!(value >= *range.start(), position, "`{name}` cannot be {value}");
        ensure!(value <= *range.end(), position, "`{name}` cannot be {value}: the limit is {}", range.end());
    }
    Ok(value)
}

impl Checker<'_> {
    pub fn set_defaults(&mut self, qualifiers: &Qualifiers, position: Position) -> Result {
        let (role, settings) = (self.role(qualifiers, position)?, &mut self.settings(&qualifiers.layouts)?);
        let is_plain = qualifiers.passage == Passage::default() && !qualifiers.promises.is_any();
        ensure!(is_plain, position, "a layout that stands alone cannot have other qualifiers");
        match (role, self.stage()) {
            (Role::Uniform, _) => {
                self.compilation.require(rule::UNIFORM_BLOCKS, position, "a layout for uniform blocks")?;
                self.uniform_defaults = self.block_defaults(role, settings);
            }
            (Role::Buffer, _) => self.buffer_defaults = self.block_defaults(role, settings),
            (Role::Input, Stage::Evaluation) => self.set_tessellation(settings, position)?,
            (Role::Input, Stage::Geometry) => {
                if qualifiers.layouts.len() > 1 && !self.has(rule::REPEATED_SETTINGS) {
                    self.compilation.require(rule::SHADER_5, position, "a second qualifier in this layout")?;
                }
                self.set_geometry_input(settings, position)?
            }
            (Role::Input, Stage::Fragment) => self.layout.tests_early |= settings.take_flag(Setting::EarlyTests),
            (Role::Input, Stage::Compute) => self.set_group_size(settings, position)?,
            (Role::Output, Stage::Fragment) | (Role::Input, _) => {}
            _ => self.set_output(settings, position)?,
        }
        settings.refuse_rest()
    }

    /// The present ones for uniform or storage blocks, with what `settings` changes.
    pub fn block_defaults(&self, role: Role, settings: &mut Settings) -> BlockDefaults {
        let inherited = if role == Role::Buffer { self.buffer_defaults } else { self.uniform_defaults };
        let packing = settings.take(|setting| match setting {
            Setting::Packing(packing) if packing != Packing::Std430 || role == Role::Buffer => Some(packing),
            _ => None,
        });
        BlockDefaults {
            packing: packing.unwrap_or(inherited.packing),
            is_row_major: take!(settings, RowMajor).unwrap_or(inherited.is_row_major),
        }
    }

    fn set_tessellation(&mut self, settings: &mut Settings, position: Position) -> Result {
        let domain = settings.take(|setting| if let Setting::Figure(figure) = setting { figure.domain } else { None });
        self.layout.makes_points |= settings.take_flag(Setting::PointMode);
        set(&mut self.layout.domain, domain, "the primitive", position)?;
        set(&mut self.layout.spacing, take!(settings, Spacing), "the spacing", position)?;
        set(&mut self.layout.is_clockwise, take!(settings, Clockwise), "the winding", position)
    }

    fn set_geometry_input(&mut self, settings: &mut Settings, position: Position) -> Result {
        let invocations = within(1..=MAX_GEOMETRY_INVOCATIONS, take!(settings, Invocations), "invocations", position)?;
        set(&mut self.layout.invocations, invocations, "`invocations`", position)?;
        let input = settings.take(|setting| if let Setting::Figure(figure) = setting { figure.input } else { None });
        let is_first = self.layout.input.is_none();
        set(&mut self.layout.input, input, "the primitive", position)?;
        input.filter(|_| is_first).map_or(Ok(()), |input| self.give_vertices(Role::Input, input.vertices(), position))
    }

    fn set_group_size(&mut self, settings: &mut Settings, position: Position) -> Result {
        let given = [take!(settings, SizeX), take!(settings, SizeY), take!(settings, SizeZ)];
        let mut size = [1; 3];
        for (axis, name) in ["local_size_x", "local_size_y", "local_size_z"].into_iter().enumerate() {
            size[axis] = within(1..=MAX_GROUP_SIZE[axis], given[axis], name, position)?.unwrap_or(1);
        }
        let count: usize = size.iter().product();
        ensure!(
            count <= MAX_GROUP_INVOCATIONS,
            position,
            "a work group has {count} invocations: the limit is {MAX_GROUP_INVOCATIONS}"
        );
        set(&mut self.layout.group_size, Some(size), "the size of a work group", position)
    }

    fn set_output(&mut self, settings: &mut Settings, position: Position) -> Result {
        self.default_feedback_buffer = self.feedback_buffer(self.default_feedback_buffer, settings, position)?;
        match self.stage() {
            Stage::Control => {
                let count = within(1..=MAX_PATCH_VERTICES, take!(settings, Vertices), "vertices", position)?;
                let is_first = self.layout.patch_vertices.is_none();
                set(&mut self.layout.patch_vertices, count, "`vertices`", position)?;
                count.filter(|_| is_first).map_or(Ok(()), |count| self.give_vertices(Role::Output, count, position))
            }
            Stage::Geometry => {
                self.default_stream = self.stream(self.default_stream, settings, position)?;
                let output =
                    settings.take(|setting| if let Setting::Figure(figure) = setting { figure.output } else { None });
                set(&mut self.layout.output, output, "the primitive", position)?;
                let count =
                    within(0..=MAX_GEOMETRY_OUTPUT_VERTICES, take!(settings, MaxVertices), "max_vertices", position)?;
                set(&mut self.layout.max_vertices, count, "`max_vertices`", position)
            }
            _ => Ok(()),
        }
    }

    pub fn stream(&self, inherited: usize, settings: &mut Settings, position: Position) -> Result<usize> {
        let given = if self.stage() == Stage::Geometry { take!(settings, Stream) } else { None };
        Ok(within(0..=MAX_VERTEX_STREAMS - 1, given, "stream", position)?.unwrap_or(inherited))
    }

    /// Also gives that buffer any stride.
    pub fn feedback_buffer(&mut self, inherited: usize, settings: &mut Settings, position: Position) -> Result<usize> {
        let given = within(0..=MAX_FEEDBACK_BUFFERS - 1, take!(settings, FeedbackBuffer), "xfb_buffer", position)?;
        let stride = within(0..=4 * MAX_FEEDBACK_COMPONENTS, take!(settings, FeedbackStride), "xfb_stride", position)?;
        ensure!(stride.is_none_or(|stride| stride % 4 == 0), position, "`xfb_stride` must be a multiple of 4");
        let buffer = given.unwrap_or(inherited);
        self.layout.sets_feedback |= given.is_some() || stride.is_some();
        set(&mut self.layout.feedback_strides[buffer], stride, "`xfb_stride`", position).map(|()| buffer)
    }

    /// Gives the arrays of vertices so far their length.
    fn give_vertices(&mut self, role: Role, count: usize, position: Position) -> Result {
        let (stage, check_use) = (self.stage(), |name: &str, used: usize| {
            ensure!(
                used <= count,
                position,
                "`{}` cannot have {count} elements: the index {} is used",
                Short(name),
                used - 1
            );
            Ok(())
        });
        self.count_vertices(role, Some(count), position)?;
        for variable in self.variables.iter_mut().filter(|each| each.role == role && each.is_per_vertex(stage)) {
            if variable.kind.lacks_length() {
                check_use(&variable.name, variable.usage.length)?;
                variable.kind = Type::array(variable.kind.without_array().clone(), Some(count));
            }
        }
        for block in self.interface_blocks.iter_mut().filter(|each| each.role == role && !each.is_patch) {
            check_use(&block.name, block.used_instances)?;
            block.instances.lengths[0] = Some(count);
        }
        Ok(())
    }

    /// The length of an array of vertices, from that in its declaration.
    pub fn count_vertices(&mut self, role: Role, declared: Option<usize>, position: Position) -> Result<Option<usize>> {
        let known = match (role, self.stage()) {
            (Role::Output, _) => self.layout.patch_vertices,
            (_, Stage::Geometry) => self.layout.input.map(Primitive::vertices),
            _ => {
                let fits = declared.is_none_or(|count| count == MAX_PATCH_VERTICES);
                ensure!(fits, position, "the inputs must have gl_MaxPatchVertices vertices, or no length");
                return Ok(Some(MAX_PATCH_VERTICES));
            }
        };
        let Some(count) = declared else { return Ok(known) };
        let (earlier, what) =
            (*self.vertex_count.get_or_insert(count), if role == Role::Output { "outputs" } else { "inputs" });
        ensure!(count == earlier, position, "the {what} have {count} vertices here, but {earlier} earlier");
        Ok(declared)
    }
}
