//! Runs a program on awkward values, at every vector level, as generated code and interpreted. All must agree.

use crate::{
    memory::SmallMemory,
    pixel::simd::{self, FloatEnv},
    shader::{
        Blocks, Executable, Machine, Operand, Operands, Register, Sample, Slot, Textures, UNWRITTEN,
        lanes::{LANES, Simd, dispatch},
    },
};

const AWKWARD: [f32; LANES] = [0.0, 1.0, -1.0, 2.5, 1e9, -3e38, f32::INFINITY, f32::NAN];

struct NoTextures;

impl Textures for NoTextures {
    fn sample(&mut self, _: &Sample<Operand>, _: &Operands, blocks: Blocks, _: u8, results: &mut [Register; 4]) {
        results.iter_mut().zip(UNWRITTEN).for_each(|(result, values)| result.assign(blocks, values));
    }
}

pub fn run(executable: &Executable) {
    let (_env, mut expected) = (FloatEnv::enter(), None);
    simd::for_each_level(|level| {
        // The baseline comes first, and has only the interpreter.
        let results = results(executable);
        assert!(*expected.get_or_insert_with(|| results.clone()) == results, "{level} differs from the interpreter");
    });
}

/// The words of every output, for one block, and then those of memory.
fn results(executable: &Executable) -> Vec<u32> {
    let (mut machine, mut scalars) = (Machine::default(), Vec::new());
    machine.prepare(executable);
    executable.append_scalars(&mut scalars, |_, first, words| {
        words.iter_mut().zip(first..).for_each(|(word, index)| *word = AWKWARD[index % LANES].to_bits());
    });
    let mut input = AWKWARD;
    for port in &executable.inputs {
        for register in port.components.into_iter().flatten() {
            // A boolean is all ones or all zeros, as the rasteriser gives it.
            let booleans = input.map(|value| f32::from_bits(if value > 0.0 { u32::MAX } else { 0 }));
            let values = match port.slot {
                Slot::FrontFacing | Slot::HelperInvocation => booleans,
                // These lead into memory, which awkward values would nearly always miss.
                Slot::SharedStart | Slot::PatchStart => [0.0; LANES],
                Slot::LocalId | Slot::InvocationId => std::array::from_fn(|lane| f32::from_bits(lane as u32)),
                _ => input,
            };
            machine.registers[register].set(0, values);
            input.rotate_left(3);
        }
    }
    if let Some(register) = executable.invoked {
        machine.registers[register].fill(1, f32::from_bits(u32::MAX));
    }
    let memory = SmallMemory::new(|index| AWKWARD[index % LANES].to_bits());
    dispatch!(simd => machine.run(simd, executable, &scalars, 1, &mut NoTextures, &memory));
    // Those of a geometry or control program are words of its vertices.
    let ports =
        executable.outputs.iter().filter(|_| executable.emitted.is_none() && executable.layout.control.is_none());
    let others = executable.kept.into_iter().chain(executable.emitted.map(|emitted| emitted.count));
    let values =
        ports.flat_map(|port| machine.read_port(&scalars, port)).chain(others.map(|each| machine.read(&scalars, each)));
    values.flat_map(|values| (0..LANES).map(move |lane| values.word(lane))).chain(memory.contents()).collect()
}
