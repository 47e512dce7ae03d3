//! Runs one block of a program on awkward values.

use crate::{
    pixel::simd::FloatEnv,
    shader::{
        Executable, Machine, Sample, Textures, UNWRITTEN, Values,
        lanes::{LANES, Simd, dispatch},
    },
};
use std::ops::Range;

const AWKWARD: [f32; LANES] = [0.0, 1.0, -1.0, 2.5, 1e9, -3e38, f32::INFINITY, f32::NAN];

struct NoTextures;

impl Textures for NoTextures {
    fn sample<S: Simd>(&mut self, _: S, _: &Sample<Values>, _: Range<usize>) -> [Values<'_>; 4] {
        UNWRITTEN
    }
}

pub fn run(executable: &Executable) {
    let _env = FloatEnv::enter();
    let (mut machine, mut scalars) = (Machine::default(), Vec::new());
    machine.prepare(executable);
    executable.append_scalars(&mut scalars, |_, first, words| {
        words.iter_mut().zip(first..).for_each(|(word, index)| *word = AWKWARD[index % LANES].to_bits());
    });
    for register in executable.inputs.iter().flat_map(|port| port.components).flatten() {
        machine.registers[register].set(0, AWKWARD);
    }
    if let Some(register) = executable.invoked {
        machine.registers[register].fill(1, f32::from_bits(u32::MAX));
    }
    dispatch!(simd => machine.run(simd, executable, &scalars, 1, &mut NoTextures));
    // Those of a geometry program are words of its vertices.
    for port in executable.outputs.iter().filter(|_| executable.emitted.is_none()) {
        machine.read_port(&scalars, port);
    }
}
