//! Runs a program that has up to four inputs and any count of outputs.

use strandgl::pixel::simd::{FloatEnv, Level, level};
use strandgl::shader::lanes::LANES;
use strandgl::shader::*;

pub const INPUT: Slot = Slot::Attribute(0);

/// Gives the coordinates back, and the reference as alpha.
pub struct Echo;

impl Textures for Echo {
    fn sample(
        &mut self,
        sample: &Sample<Operand>,
        operands: &Operands,
        blocks: Blocks,
        _: u8,
        results: &mut [Register; 4],
    ) {
        let sample = operands.read_all(sample);
        let [s, t, r] = sample.coordinates;
        for (result, values) in results.iter_mut().zip([s, t, r, sample.reference]) {
            result.assign(blocks, values);
        }
    }
}

pub fn finish(builder: Builder, results: &[Value]) -> Executable {
    let output = |(&value, index)| Output { slot: Slot::Varying(index), component: 0, value };
    Executable::new(&builder.finish(results.iter().zip(0..).map(output).collect())).unwrap()
}

/// The outputs of each invocation, on which generated code and the interpreter must agree.
pub fn run(executable: &Executable, uniforms: &[u32], invocations: &[[u32; 4]]) -> Vec<Vec<u32>> {
    let [results, interpreted] = [false, true].map(|interprets| run_on(interprets, executable, uniforms, invocations));
    for ((result, interpreted), inputs) in results.iter().zip(&interpreted).zip(invocations) {
        assert_eq!(result, interpreted, "generated code differs from the interpreter for {inputs:x?}");
    }
    results
}

fn run_on(only_interprets: bool, executable: &Executable, uniforms: &[u32], invocations: &[[u32; 4]]) -> Vec<Vec<u32>> {
    let _env = FloatEnv::enter();
    let (mut machine, mut scalars, mut results) = (Machine::default(), Vec::new(), Vec::new());
    machine.only_interprets = only_interprets;
    machine.prepare(executable);
    executable.append_scalars(&mut scalars, |_, first, words| words.copy_from_slice(&uniforms[first..][..words.len()]));
    for batch in invocations.chunks(BLOCKS * LANES) {
        let blocks = batch.len().div_ceil(LANES);
        for lane in 0..blocks * LANES {
            let mut set = |register: usize, bits| {
                machine.registers[register].0[lane / LANES][lane % LANES] = f32::from_bits(bits)
            };
            let registers = executable.inputs.iter().flat_map(|port| port.components);
            for (register, bits) in registers.zip(batch[lane.min(batch.len() - 1)]) {
                register.into_iter().for_each(|register| set(register, bits));
            }
            executable.invoked.into_iter().for_each(|register| set(register, u32::MAX));
        }
        match level() {
            Level::Baseline(simd) => machine.run(simd, executable, &scalars, blocks, &mut Echo, &NoMemory),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(simd) => machine.run(simd, executable, &scalars, blocks, &mut Echo, &NoMemory),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(simd) => machine.run(simd, executable, &scalars, blocks, &mut Echo, &NoMemory),
        }
        let read = |port, lane: usize| match machine.read_port(&scalars, port)[0] {
            Values::Each(register) => register.words(lane / LANES)[lane % LANES],
            Values::All(value) => value.to_bits(),
        };
        results.extend((0..batch.len()).map(|lane| executable.outputs.iter().map(|port| read(port, lane)).collect()));
    }
    results
}
