//! The linker: joins the shaders of each stage, lowers them to programs, and lays out what they read and write.

mod attributes;
mod blocks;
mod counters;
mod feedback;
mod globals;
mod inputs;
mod interfaces;
mod joined;
mod layouts;
mod leaves;
mod locations;
mod lower;
mod matching;
mod numbering;
mod outputs;
mod paths;
mod place;
mod ports;
mod records;
mod resources;
mod site;
mod storage;
mod subroutines;
mod uniforms;
mod variables;
mod varyings;

use super::interface::{PER_VERTEX, Redeclaration};
use super::{connection::Connections, dialect::rule, options::LinkOptions, reflection::Linked, role::Role, unit::Unit};
use crate::shader::{Executable, Program, Stage, limits::MAX_REGISTERS};
use attributes::Attributes;
use blocks::Blocks;
use feedback::Feedback;
use globals::TypeMatcher;
use joined::{Joined, join};
use leaves::Leaves;
use lower::lower;
use matching::match_stages;
use ports::{Exports, Tie};
use records::Records;
use site::{Result, error_of_program, require};
use std::sync::Arc;
use uniforms::Uniforms;
use variables::Interface;

pub fn link(units: &[&Unit], options: &LinkOptions) -> Result<Linked> {
    let types = &mut TypeMatcher::default();
    let mut stages = Vec::new();
    for stage in Stage::ALL {
        stages.extend(join(stage, units, types)?);
    }
    check_stages(&stages, options)?;
    let uniforms = Uniforms::new(&stages, types)?;
    for next in 1..stages.len() {
        let (earlier, later) = stages.split_at_mut(next);
        match_stages(&mut earlier[next - 1], &mut later[0])?;
    }
    stages.iter_mut().for_each(|joined| joined.globals.settle_lengths());
    stages.iter().try_for_each(|joined| joined.check_distances().and_then(|()| locations::check(joined)))?;

    let (varyings, records, choices) = Default::default();
    let interface = Interface {
        uniforms,
        uniform_blocks: Blocks::new(blocks::UNIFORM, &stages, types)?,
        storage_blocks: Blocks::new(blocks::STORAGE, &stages, types)?,
        attributes: Attributes::new(&options.attribute_bindings),
        varyings,
        records,
        choices,
    };
    let linked = Linked { connections: options.is_separable.then(Connections::default), ..Linked::default() };
    let mut linker = Linker { stages: &stages, options, interface, leaves: Leaves::default(), linked };
    // The last stage goes first, so that each computes only the varyings that make a difference to the next.
    (0..stages.len()).try_rfold(Vec::new(), |imports, index| linker.add_stage(index, &imports))?;
    linker.finish()
}

fn check_stages(stages: &[Joined], options: &LinkOptions) -> Result {
    let (Some(first), Some(last)) = (stages.first(), stages.last()) else { return Ok(()) };
    let (site, language) = (first.main.site, first.main.site.unit.dialect.language);
    for other in stages.iter().flat_map(|joined| &joined.members).map(|member| member.unit.dialect.language) {
        require!(
            other == language || !other.is_es() && !language.is_es(),
            site,
            "{language} cannot be linked with {other}"
        );
    }
    require!(
        last.stage != Stage::Compute || stages.len() == 1,
        site,
        "a compute shader cannot be linked with other stages"
    );
    if !options.feedback_varyings.is_empty() && first.stage >= Stage::Fragment {
        return Err(error_of_program("transform feedback needs a vertex shader"));
    }
    for joined in stages[1..].iter().filter(|joined| options.is_separable && joined.has(rule::VARYING_BLOCKS)) {
        let is_declared = joined.declared.per_vertex_input != Redeclaration::UsedAsItIs;
        require!(is_declared, joined.main.site, "a separable program must declare `{PER_VERTEX}` to use `gl_in`");
    }
    if options.is_separable || first.stage == Stage::Compute {
        return Ok(());
    }
    require!(!language.is_es() || stages.len() > 1, site, "{language} needs both a vertex and a fragment shader");
    if first.stage != Stage::Fragment {
        require!(first.stage == Stage::Vertex, site, "a {} shader needs a vertex shader", first.stage.name());
        let has_position = first.globals.find("gl_Position").is_some_and(|global| global.variable.usage.is_written);
        let needs_position = stages.iter().all(|joined| joined.has(rule::POSITION_IS_REQUIRED));
        require!(has_position || !needs_position, site, "the vertex shader does not write `gl_Position`");
    }
    Ok(())
}

/// The index of the stage that transform feedback records.
fn recorded_stage(stages: &[Joined]) -> Option<usize> {
    stages
        .iter()
        .rposition(|joined| joined.stage < Stage::Fragment)
        .filter(|&index| stages[index].stage != Stage::Control)
}

struct Linker<'a> {
    stages: &'a [Joined<'a>],
    options: &'a LinkOptions,
    interface: Interface<'a>,
    leaves: Leaves,
    linked: Linked,
}

impl Linker<'_> {
    /// `wanted` are the imports of the next stage. Returns its own.
    fn add_stage(&mut self, index: usize, wanted: &[Tie]) -> Result<Vec<Tie>> {
        let (joined, exports) = (&self.stages[index], self.exports(index, wanted)?);
        let (stage, interface) = (joined.stage, &mut self.interface);
        interface.records = Records::new(joined)?;
        (self.linked.subroutines[stage], interface.choices) =
            subroutines::number(joined, &mut interface.uniforms.words)?;
        let mut program = lower(joined, interface, &exports)?;
        program.layout = joined.layout.clone();
        program.layout.colours = varyings::colour_interpolations(joined);

        let mut imports = interface.records.describe(joined, &exports, &mut program.layout);
        imports.extend(std::mem::take(&mut interface.varyings).pack(&mut program, joined)?);
        if let Some(connections) = &mut self.linked.connections {
            connections.wanted[stage] = ports::wanted(joined, &imports);
        }
        if index == 0 {
            let listed = match stage {
                Stage::Vertex => interface.attributes.assign(&mut program)?,
                _ => resources::as_declared(joined, Role::Input).collect(),
            };
            self.linked.inputs = resources::list(joined, listed, &mut self.leaves)?;
        }
        interface.uniforms.mark_active(joined, &program)?;
        self.linked.stages[stage] = Some(executable(joined, &program)?);
        Ok(imports)
    }

    /// What a stage is to put out: for the next one, for other programs, for transform feedback or for the framebuffer.
    fn exports(&mut self, index: usize, wanted: &[Tie]) -> Result<Vec<Tie>> {
        let (joined, linked) = (&self.stages[index], &mut self.linked);
        if joined.stage == Stage::Fragment {
            let (listed, exports) = outputs::locate(joined, &self.options.output_bindings)?;
            linked.outputs = resources::list(joined, listed, &mut self.leaves)?;
            return Ok(exports);
        }
        let mut exports = match self.stages.get(index + 1) {
            Some(later) => Exports::for_stage(later, wanted, joined)?,
            None => {
                linked.outputs =
                    resources::list(joined, resources::as_declared(joined, Role::Output), &mut self.leaves)?;
                Exports::default()
            }
        };
        if let Some(connections) = &mut linked.connections {
            connections.offered[joined.stage] = exports.offer_all(joined)?;
        }
        if Some(index) == recorded_stage(self.stages) {
            let Feedback { varyings, buffers } =
                feedback::record(joined, self.options, &mut exports, &mut self.leaves)?;
            (linked.feedback_varyings, linked.feedback_buffers) = (varyings, buffers);
        }
        Ok(exports.ties)
    }

    fn finish(self) -> Result<Linked> {
        let Self { stages, interface, mut leaves, mut linked, .. } = self;
        let (uniforms, leaves) = (&mut linked.uniforms, &mut leaves);
        linked.given_locations = interface.uniforms.list(uniforms, leaves)?;
        linked.counter_buffers = counters::list(&interface.uniforms.globals, stages, uniforms, leaves)?;
        linked.blocks = interface.uniform_blocks.list(uniforms, leaves)?;
        linked.storage_blocks = interface.storage_blocks.list(&mut linked.buffer_variables, leaves)?;
        Ok(Linked { uniform_words: interface.uniforms.words, ..linked })
    }
}

fn executable(joined: &Joined, program: &Program) -> Result<Arc<Executable>> {
    Executable::new(program).map(Arc::new).map_err(|_| {
        let stage = joined.stage.name();
        joined
            .main
            .site
            .error(format!("the {stage} shader is too large: the limit is {MAX_REGISTERS} values at one time"))
    })
}
