//! Checks the code for both widths by decoding it, which any processor can do. `tests/shader/` runs it.

use super::primitive::{LITERALS, Width};
use super::*;
use crate::shader::{Bank, Builder, Executable, Op, Output, Slot};
use iced_x86::{CpuidFeature as Feature, Decoder, FlowControl, OpKind, Register as X86};

/// Every operation, with more values alive than there are vectors.
fn of_every_operation() -> Executable {
    let builder = Builder::new(false);
    let mut values = vec![builder.constant(3), builder.uniform(Bank::Program, 0), builder.input(Slot::Attribute(0), 0)];
    for (index, &op) in Op::ALL.iter().cycle().take(3 * Op::ALL.len()).enumerate() {
        let operands = [values[values.len() - 1], values[index % 3], values[index / 2]];
        values.push(builder.apply(op, &operands[..op.arity()]));
    }
    let value = values.iter().fold(values[0], |all, &each| builder.xor(all, each));
    Executable::new(&builder.finish(vec![Output { slot: Slot::Position, component: 0, value }])).unwrap()
}

#[test]
fn code_keeps_to_its_instruction_set_and_to_its_memory() {
    let executable = of_every_operation();
    for (width, vector_bytes, own_features) in
        [(Width::Avx2, 32, [Feature::AVX, Feature::AVX2]), (Width::Avx512, 64, [Feature::AVX512F, Feature::AVX512DQ])]
    {
        let listing = generate(&executable.instructions, executable.scalars.constants(), width);
        let (start, end) = (size_of_val(&LITERALS), listing.bytes.len() as u64);
        assert_eq!(listing.entries, [Some(start as u32)]);
        assert!(listing.registers <= executable.register_count);
        let code: Vec<_> = Decoder::with_ip(64, &listing.bytes[start..], start as u64, 0).into_iter().collect();
        assert_eq!(code.last().unwrap().flow_control(), FlowControl::Return);
        assert!(code.len() > 3 * Op::ALL.len());
        for instruction in &code {
            let shared =
                [Feature::INTEL8086, Feature::INTEL186, Feature::INTEL386, Feature::X64, Feature::BMI1, Feature::AVX];
            let is_allowed = |feature| own_features.contains(feature) || shared.contains(feature);
            assert!(
                !instruction.is_invalid() && instruction.cpuid_features().iter().all(is_allowed),
                "{:?}",
                instruction.code()
            );
            if instruction.flow_control() == FlowControl::ConditionalBranch {
                let target = instruction.near_branch_target();
                assert!(target < end && code.iter().any(|other| other.ip() == target));
            }
            if instruction.op_kinds().any(|kind| kind == OpKind::Memory) {
                let (offset, size) = (instruction.memory_displacement64() as usize, instruction.memory_size().size());
                let is_within = match instruction.memory_base() {
                    X86::RIP => offset + size <= start,
                    X86::RSI => offset + size <= 4 * listing.scalars,
                    X86::RAX | X86::RCX => {
                        let (register, within) = (offset / size_of::<Register>(), offset % size_of::<Register>());
                        register < listing.registers && within == 0 && size == vector_bytes
                    }
                    _ => false,
                };
                assert!(is_within && instruction.memory_index() == X86::None, "{:?}", instruction.code());
            }
        }
    }
}

#[test]
fn each_level_above_the_baseline_gets_code() {
    let executable = of_every_operation();
    crate::pixel::simd::for_each_level(|name| {
        let code = executable.native.get(&executable.instructions, executable.scalars.constants());
        assert_eq!(code.is_some(), name.starts_with("avx") && is_allowed(), "{name}");
    });
}
