//! Builds the program of a stage by running the steps of its functions, with every call inlined.

mod calls;
mod loops;
mod lowering;
mod steps;

use super::{
    joined::Joined,
    site::Result,
    variables::{Interface, Variables},
    varyings::GlobalWord,
};
use crate::shader::{Builder, Program};
use lowering::{Frame, Lowering};
use std::collections::BTreeMap;

/// `varyings` are what the next stage reads.
pub fn lower<'a>(joined: &Joined<'a>, interface: &mut Interface<'a>, varyings: &[GlobalWord]) -> Result<Program> {
    let b = Builder::new(!joined.members.iter().any(|member| member.unit.pragmas.is_unoptimised));
    let mut lowering = Lowering {
        b: &b,
        joined,
        variables: Variables::new(joined, interface),
        stack: Vec::new(),
        frame: Frame { member: 0, site: joined.main.site, result: Vec::new() },
        call_depth: 0,
        open_loops: 0,
        choosable_samplers: BTreeMap::new(),
        work: 0,
        unrolled_work: 0,
        unrolling: 0,
    };
    for (index, member) in joined.members.iter().enumerate() {
        lowering.frame.member = index;
        lowering.run(&member.unit.initialisation)?;
    }
    lowering.inline(joined.main, joined.main.site)?;
    lowering.charge(0)?;
    let outputs = lowering.variables.outputs(&b, varyings);
    Ok(b.finish(outputs))
}
