//! Random programs of every operation give the same bits as generated code and interpreted, at every vector level.

use crate::harness::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::fmt::Debug;
use strandgl::pixel::simd;
use strandgl::shader::{Bank, Builder, Executable, Op, Value};

const UNIFORMS: u32 = 6;
const AWKWARD: [f32; 10] =
    [0.0, -0.0, 0.5, 1e-40, 2147483648.0, 4294967296.0, -2147483904.0, f32::MAX, f32::INFINITY, 1.0];

#[derive(Clone, Debug)]
enum Step {
    Constant(u32),
    /// Operands that are `near` come from the last few values, which makes long chains. The others crowd the vectors.
    Apply {
        op: Op,
        operands: [Index; 3],
        near: [bool; 3],
    },
    /// These steps, in a branch that only some blocks take.
    Branch {
        condition: [Index; 2],
        steps: Vec<Step>,
    },
}

fn word() -> impl Strategy<Value = u32> {
    prop_oneof![
        4 => (-8f32..8.0).prop_map(f32::to_bits),
        2 => (-40..40).prop_map(i32::cast_unsigned),
        2 => select(&AWKWARD[..]).prop_map(f32::to_bits),
        1 => any::<u32>(),
        1 => any::<u32>().prop_map(|payload| payload | f32::INFINITY.to_bits()),
    ]
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let apply = (select(Op::ALL), any::<[Index; 3]>(), any::<[bool; 3]>());
    let plain = prop_oneof![
        1 => word().prop_map(Step::Constant),
        6 => apply.prop_map(|(op, operands, near)| Step::Apply { op, operands, near }),
    ];
    let branch = (any::<[Index; 2]>(), prop::collection::vec(plain.clone(), 1..40));
    let step = prop_oneof![150 => plain, 1 => branch.prop_map(|(condition, steps)| Step::Branch { condition, steps })];
    prop::collection::vec(step, 1..700)
}

fn add(builder: &Builder, steps: &[Step], values: &mut Vec<Value>, is_in_branch: bool) {
    for step in steps {
        let value = match *step {
            Step::Constant(bits) => builder.constant(bits),
            Step::Apply { op, operands, near } => {
                let from = |operand: usize| if near[operand] { values.len() - 4 } else { 0 };
                let mut operands = [0, 1, 2].map(|operand| *operands[operand].get(&values[from(operand)..]));
                if op == Op::Select {
                    operands[0] = builder.int_less(operands[0], operands[1]);
                }
                // Where only some invocations take a branch, derivatives are undefined.
                let op = if is_in_branch && matches!(op, Op::DerivativeX | Op::DerivativeY) { Op::Copy } else { op };
                builder.apply(op, &operands[..op.arity()])
            }
            Step::Branch { condition: [a, b], ref steps } => {
                let (result, mut inner) = (builder.variable(Value::FALSE), values.clone());
                builder.begin_if(builder.equal(*a.get(values), *b.get(values)));
                add(builder, steps, &mut inner, true);
                builder.store(
                    result,
                    inner[values.len()..].iter().fold(Value::FALSE, |all, &each| builder.xor(all, each)),
                );
                builder.end_if();
                builder.load(result)
            }
        };
        values.push(value);
    }
}

fn build(steps: &[Step], optimises: bool) -> Executable {
    let builder = Builder::new(optimises);
    let mut values: Vec<_> = (0..UNIFORMS).map(|word| builder.uniform(Bank::Program, word)).collect();
    values.extend((0..4).map(|component| builder.input(INPUT, component)));
    add(&builder, steps, &mut values, false);
    // Every value counts, and all stay needed until the end.
    let mixed = |some: &[Value]| some.iter().fold(Value::FALSE, |all, &each| builder.int_add(all, each));
    let results: Vec<_> = values.chunks(values.len().div_ceil(24)).map(mixed).collect();
    finish(builder, &results)
}

fn expect_same_at_every_level(executable: &Executable, uniforms: &[u32], invocations: &[[u32; 4]], what: impl Debug) {
    let mut first = None;
    simd::for_each_level(|level| {
        let results = run(executable, uniforms, invocations);
        assert!(*first.get_or_insert_with(|| results.clone()) == results, "{what:?} differs at {level}");
    });
}

#[test]
fn generated_code_gives_what_the_interpreter_does() {
    let invocations = prop::collection::vec([word(), word(), word(), word()], 1..300);
    let cases = (steps(), any::<bool>(), prop::collection::vec(word(), UNIFORMS as usize), invocations);
    // PROPTEST_CASES sets how many programs there are.
    let config = Config { failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&cases, |(steps, optimises, uniforms, invocations)| {
        expect_same_at_every_level(&build(&steps, optimises), &uniforms, &invocations, "the program");
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn each_operation_keeps_the_same_bits_of_what_is_not_a_number() {
    const WORDS: [u32; 9] = [0, 1, 1 << 31, 0x4020_0000, 0xff80_0000, 0x7fa0_0001, 0xff80_0002, 0x7fc0_0003, u32::MAX];
    let pairs = || WORDS.into_iter().flat_map(|a| WORDS.map(|b| [a, b]));
    let cases: Vec<_> = pairs().flat_map(|[a, b]| WORDS.map(|c| [a, b, c, 0])).collect();
    for &op in Op::ALL.iter().filter(|&&op| op != Op::Select) {
        let builder = Builder::new(false);
        let inputs: Vec<_> = (0..op.arity()).map(|component| builder.input(INPUT, component as u8)).collect();
        let result = builder.apply(op, &inputs);
        expect_same_at_every_level(&finish(builder, &[result]), &[], &cases, op);
    }
}
