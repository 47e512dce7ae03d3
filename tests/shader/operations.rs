//! Each operation gives what Rust's own arithmetic does, at every vector level, whether it is run or folded.

use crate::harness::*;
use strandgl::pixel::simd;
use strandgl::shader::{Builder, Op};

const FLOATS: [f32; 16] = [
    0.0,
    -0.0,
    1.0,
    -1.0,
    0.5,
    2.5,
    -3.5,
    0.1,
    4.0,
    3e9,
    -3e9,
    f32::MAX,
    1e-30,
    f32::INFINITY,
    -f32::INFINITY,
    f32::NAN,
];
const INTEGERS: [i32; 9] = [1, -1, -2, 2, 3, 7, -33, i32::MAX, i32::MIN + 1];

/// `None` for the operations that look at other invocations.
fn expected(op: Op, [a, b, c]: [u32; 3]) -> Option<u32> {
    let ([x, y, z], [i, j]) = ([a, b, c].map(f32::from_bits), [a, b].map(u32::cast_signed));
    let boolean = |is_true: bool| if is_true { u32::MAX } else { 0 };
    Some(match op {
        Op::DerivativeX | Op::DerivativeY => return None,
        Op::Copy => a,
        Op::Sqrt => x.sqrt().to_bits(),
        Op::Floor => x.floor().to_bits(),
        Op::Ceil => x.ceil().to_bits(),
        Op::Truncate => x.trunc().to_bits(),
        Op::RoundEven => x.round_ties_even().to_bits(),
        Op::Saturate => if x > 0.0 { x.min(1.0) } else { 0.0 }.to_bits(),
        Op::ToInt => (x as i32).cast_unsigned(),
        Op::FromInt => (i as f32).to_bits(),
        Op::ToUint => x as u32,
        Op::FromUint => (a as f32).to_bits(),
        Op::Add => (x + y).to_bits(),
        Op::Subtract => (x - y).to_bits(),
        Op::Multiply => (x * y).to_bits(),
        Op::Divide => (x / y).to_bits(),
        Op::Min => {
            if x < y || y.is_nan() {
                a
            } else {
                b
            }
        }
        Op::Max => {
            if x > y || y.is_nan() {
                a
            } else {
                b
            }
        }
        Op::Less => boolean(x < y),
        Op::LessOrEqual => boolean(x <= y),
        Op::Equal => boolean(x == y),
        Op::NotEqual => boolean(x != y),
        Op::IntAdd => a.wrapping_add(b),
        Op::IntSubtract => a.wrapping_sub(b),
        Op::IntMultiply => a.wrapping_mul(b),
        Op::IntDivide => {
            if j == 0 {
                0
            } else {
                i.wrapping_div(j).cast_unsigned()
            }
        }
        Op::IntMin => i.min(j).cast_unsigned(),
        Op::IntMax => i.max(j).cast_unsigned(),
        Op::IntLess => boolean(i < j),
        Op::IntEqual => boolean(i == j),
        Op::UintDivide => a.checked_div(b).unwrap_or(0),
        Op::UintMin => a.min(b),
        Op::UintMax => a.max(b),
        Op::UintLess => boolean(a < b),
        Op::And => a & b,
        Op::Or => a | b,
        Op::Xor => a ^ b,
        Op::AndNot => a & !b,
        Op::ShiftLeft => a.wrapping_shl(b),
        Op::ShiftRight => a.wrapping_shr(b),
        Op::IntShiftRight => i.wrapping_shr(b).cast_unsigned(),
        Op::Select => {
            if a != 0 {
                b
            } else {
                c
            }
        }
        Op::MultiplyAdd => (x * y + z).to_bits(),
        Op::MultiplySubtract => (x * y - z).to_bits(),
        Op::SubtractProduct => (z - x * y).to_bits(),
    })
}

fn operands(op: Op) -> Vec<[u32; 4]> {
    let is_on_words = format!("{op:?}").to_lowercase().contains("int") || matches!(op, Op::ShiftLeft | Op::ShiftRight);
    let integers = INTEGERS.map(i32::cast_unsigned).into_iter().filter(|_| is_on_words);
    let values: Vec<_> = FLOATS.map(f32::to_bits).into_iter().chain(integers).collect();
    let choices = |index: usize| match index {
        0 if op == Op::Select => &[0, u32::MAX][..],
        _ => &values[..if index < op.arity() { values.len() } else { 1 }],
    };
    let pairs = choices(0).iter().flat_map(|&a| choices(1).iter().map(move |&b| [a, b]));
    pairs.flat_map(|[a, b]| choices(2).iter().map(move |&c| [a, b, c, 0])).collect()
}

#[test]
fn operations_are_exact() {
    let is_nan = |bits| f32::from_bits(bits).is_nan();
    simd::for_each_level(|level| {
        for &op in Op::ALL {
            let builder = Builder::new(true);
            let inputs: Vec<_> = (0..op.arity()).map(|component| builder.input(INPUT, component as u8)).collect();
            let (result, cases) = (builder.apply(op, &inputs), operands(op));
            for (&[a, b, c, _], actual) in cases.iter().zip(run(&finish(builder, &[result]), &[], &cases)) {
                let Some(expected) = expected(op, [a, b, c]) else { continue };
                for actual in [actual[0], op.fold([a, b, c])] {
                    let is_same = actual == expected
                        || is_nan(actual)
                            && is_nan(expected)
                            && !["Int", "Uint"].iter().any(|kind| format!("{op:?}").starts_with(kind));
                    assert!(is_same, "{op:?} of {a:#x}, {b:#x}, {c:#x} at {level}: {actual:#x}, not {expected:#x}");
                }
            }
        }
    });
}

#[test]
fn derivatives_are_taken_within_each_quad() {
    simd::for_each_level(|level| {
        let builder = Builder::new(true);
        let value = builder.input(INPUT, 0);
        let results = [builder.derivative_x(value), builder.derivative_y(value)];
        let block = [1f32, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0].map(|value| [value.to_bits(), 0, 0, 0]);
        let actual = run(&finish(builder, &results), &[], &block);
        let along = |axis: usize| actual.iter().map(|lane| f32::from_bits(lane[axis])).collect::<Vec<_>>();
        assert_eq!(along(0), [1.0, 1.0, 4.0, 4.0, 16.0, 16.0, 64.0, 64.0], "{level}");
        assert_eq!(along(1), [15.0, 30.0, 60.0, 120.0, 15.0, 30.0, 60.0, 120.0], "{level}");
    });
}
