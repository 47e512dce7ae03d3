//! Layout qualifiers (GLSL 3.30, section 4.3.8).

use super::checker::{Checker, UniformLayout};
use crate::{
    glsl::{
        dialect::rule,
        interface::{Conventions, Instances, agree},
        messages::{Mistake, Result, Short, ensure, mistake},
        qualifiers::{Layout, Qualifiers, Setting},
        role::Role,
        source::Position,
        types::Type,
        unit::Location,
    },
    shader::{Primitive, Stage, limits::MAX_GEOMETRY_OUTPUT_VERTICES},
};

impl Checker<'_> {
    fn misplaced(&self, layout: &Layout) -> Box<Mistake> {
        mistake!(layout.position, "the layout qualifier `{}` is not allowed here", self.name(layout.name))
    }

    pub fn refuse_layouts(&self, layouts: &[Layout]) -> Result {
        layouts.first().map_or(Ok(()), |layout| Err(self.misplaced(layout)))
    }

    /// That which the layout of a variable gives it.
    pub fn location(&mut self, role: Role, layouts: &[Layout]) -> Result<Option<Location>> {
        let Some(&Layout { position, .. }) = layouts.first() else { return Ok(None) };
        let (mut first, mut index) = (None, None);
        for layout in layouts {
            match (layout.setting, role, self.stage()) {
                (Setting::Location(value), Role::Input, Stage::Vertex)
                | (Setting::Location(value), Role::Output, Stage::Fragment)
                    if first.is_none() =>
                {
                    first = Some(value as usize)
                }
                (Setting::Index(value), Role::Output, Stage::Fragment) if index.is_none() => {
                    index = Some(value as usize)
                }
                _ => return Err(self.misplaced(layout)),
            }
        }
        self.compilation.require(rule::LOCATIONS, position, "a location")?;
        let (first, index) = (first.ok_or_else(|| mistake!(position, "`index` needs `location`"))?, index.unwrap_or(0));
        ensure!(index <= 1, position, "`index` must be 0 or 1, not {index}");
        Ok(Some(Location { first, index }))
    }

    /// Those of `gl_FragCoord`.
    pub fn conventions(&self, layouts: &[Layout]) -> Result<Conventions> {
        layouts.iter().try_fold(Conventions::default(), |conventions, layout| match layout.setting {
            Setting::OriginUpperLeft => Ok(Conventions { has_upper_origin: true, ..conventions }),
            Setting::PixelCentreInteger => Ok(Conventions { has_whole_centres: true, ..conventions }),
            _ => Err(self.misplaced(layout)),
        })
    }

    /// That of a uniform block or of one member, which cannot change the packing.
    pub fn uniform_layout(
        &self,
        inherited: UniformLayout,
        layouts: &[Layout],
        is_member: bool,
    ) -> Result<UniformLayout> {
        layouts.iter().try_fold(inherited, |so_far, layout| match layout.setting {
            Setting::Packing(packing) if !is_member => Ok(UniformLayout { packing, ..so_far }),
            Setting::RowMajor(is_row_major) => Ok(UniformLayout { is_row_major, ..so_far }),
            _ => Err(self.misplaced(layout)),
        })
    }

    /// Such as `layout(points) in;`
    pub fn set_defaults(&mut self, qualifiers: &Qualifiers, position: Position) -> Result {
        let (role, layouts) = (self.role(qualifiers, position)?, &qualifiers.layouts[..]);
        match (role, self.stage()) {
            (Role::Uniform, _) => {
                self.compilation.require(rule::UNIFORM_BLOCKS, position, "a layout for uniform blocks")?;
                self.uniform_layout = self.uniform_layout(self.uniform_layout, layouts, false)?;
                Ok(())
            }
            (Role::Input, Stage::Geometry) => {
                self.refuse_layouts(&layouts[1..]).and_then(|()| self.set_input(&layouts[0]))
            }
            (Role::Output, Stage::Geometry) => layouts.iter().try_for_each(|layout| self.set_output(layout)),
            _ => self.refuse_layouts(layouts),
        }
    }

    fn set_output(&mut self, layout: &Layout) -> Result {
        let agrees = match layout.setting {
            Setting::Points => agree(&mut self.layout.output, Primitive::Points),
            Setting::Output(primitive) => agree(&mut self.layout.output, primitive),
            Setting::MaxVertices(count) => {
                let (count, limit) = (count as usize, MAX_GEOMETRY_OUTPUT_VERTICES);
                ensure!(count <= limit, layout.position, "`max_vertices` cannot be {count}: the limit is {limit}");
                agree(&mut self.layout.max_vertices, count)
            }
            _ => return Err(self.misplaced(layout)),
        };
        ensure!(agrees, layout.position, "`{}` contradicts an earlier layout", self.name(layout.name));
        Ok(())
    }

    /// Also gives the inputs so far their length.
    fn set_input(&mut self, layout: &Layout) -> Result {
        let primitive = match layout.setting {
            Setting::Points => Primitive::Points,
            Setting::Input(primitive) => primitive,
            _ => return Err(self.misplaced(layout)),
        };
        let (position, is_first, count) = (layout.position, self.layout.input.is_none(), primitive.vertices());
        let agrees = agree(&mut self.layout.input, primitive);
        ensure!(agrees, position, "`{}` contradicts an earlier layout", self.name(layout.name));
        self.count_vertices(Some(count), position)?;
        if !is_first {
            return Ok(());
        }
        let check_use = |name: &str, used: usize| {
            ensure!(
                used <= count,
                position,
                "`{}` cannot have {count} elements: the index {} is used",
                Short(name),
                used - 1
            );
            Ok(())
        };
        for input in self.variables.iter_mut().filter(|each| each.role == Role::Input && each.interface.is_none()) {
            if input.kind.lacks_length() {
                check_use(&input.name, input.usage.length)?;
                input.kind = Type::array(input.kind.without_array().clone(), Some(count));
            }
        }
        for inputs in self.interface_blocks.iter_mut().filter(|each| each.role == Role::Input) {
            check_use(&inputs.name, inputs.used_instances)?;
            inputs.instances = Instances::Array(Some(count));
        }
        Ok(())
    }

    /// The length of an input of a geometry shader, from that in its declaration.
    pub fn count_vertices(&mut self, declared: Option<usize>, position: Position) -> Result<Option<usize>> {
        let Some(count) = declared else { return Ok(self.layout.input.map(Primitive::vertices)) };
        let earlier = *self.input_length.get_or_insert(count);
        ensure!(count == earlier, position, "the inputs have {count} vertices here, but {earlier} earlier");
        Ok(declared)
    }
}
