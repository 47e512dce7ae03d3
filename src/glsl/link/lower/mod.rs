//! Builds the program of a stage by running the steps of its functions, with every call inlined.

mod calls;
mod emission;
mod intrinsics;
mod loops;
mod lowering;
mod steps;
mod switches;

use super::{
    joined::Joined,
    ports::Tie,
    site::Result,
    variables::{Interface, Variables},
};
use crate::{
    glsl::{builtin::Binding, role::Role},
    shader::{Builder, Program, Slot, Stage},
};
use lowering::{Frame, Lowering};
use std::collections::BTreeMap;

/// `exports` are the stage's own outputs that make a difference. The built-in ones come on top.
pub fn lower<'a>(joined: &Joined<'a>, interface: &mut Interface<'a>, exports: &[Tie]) -> Result<Program> {
    let b = Builder::new(!joined.members.iter().any(|member| member.unit.pragmas.is_unoptimised));
    let mut lowering = Lowering {
        b: &b,
        joined,
        variables: Variables::new(joined, interface),
        stack: Vec::new(),
        frame: Frame::new(0, joined.main.site, Vec::new()),
        emission: None,
        call_depth: 0,
        open_loops: 0,
        choosable_samplers: BTreeMap::new(),
        work: 0,
        unrolled_work: 0,
        unrolling: 0,
    };
    if joined.stage == Stage::Fragment {
        b.expect_helpers();
    }
    // These inputs are computed, and their first mention may be in a branch that is skipped.
    for global in joined.mentioned(Role::Input) {
        let variable = joined.variable(global);
        if variable.usage.is_interpolated_at
            || matches!(variable.role, Role::BuiltIn(Binding::Derived(_) | Binding::Input(Slot::FragmentCoordinate)))
        {
            lowering.global(global)?;
        }
    }
    if let Some(layout) = joined.layout.geometry {
        lowering.begin_emission(exports, layout.max_vertices)?;
    }
    for (index, member) in joined.members.iter().enumerate() {
        lowering.frame.member = index;
        lowering.run(&member.unit.initialisation)?;
    }
    lowering.inline(joined.main, joined.main.site)?;
    lowering.charge(0)?;
    if let Some(emission) = lowering.emission {
        let emission = emission.emitter.finish(&b);
        return Ok(b.finish_geometry(emission));
    }
    // What a control program puts out is in memory by now.
    if joined.stage == Stage::Control {
        return Ok(b.finish(Vec::new()));
    }
    let variables = lowering.variables;
    let exports = variables.written_built_ins().into_iter().chain(exports.iter().copied());
    let outputs = exports.map(|export| variables.output(&b, export)).collect();
    Ok(b.finish(outputs))
}
