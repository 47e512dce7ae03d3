//! The functions that are built from operations, against double precision.

use crate::harness::*;
use std::ops::Range;
use strandgl::shader::{Builder, Value};

fn evaluate(function: impl Fn(&Builder, Value) -> Value, arguments: &[f32]) -> Vec<f32> {
    let builder = Builder::new(true);
    let result = function(&builder, builder.input(INPUT, 0));
    let invocations: Vec<_> = arguments.iter().map(|argument| [argument.to_bits(), 0, 0, 0]).collect();
    run(&finish(builder, &[result]), &[], &invocations).iter().map(|outputs| f32::from_bits(outputs[0])).collect()
}

/// The error is relative to the true value, or to `floor` if that is more.
#[track_caller]
fn assert_within(
    limit: f64,
    floor: f64,
    range: Range<f32>,
    function: fn(&Builder, Value) -> Value,
    truth: fn(f64) -> f64,
) {
    const STEPS: u16 = 20_000;
    let at = |step| range.start + (range.end - range.start) * (f32::from(step) / f32::from(STEPS));
    let arguments: Vec<_> = (0..=STEPS).map(at).collect();
    for (&argument, actual) in arguments.iter().zip(evaluate(function, &arguments)) {
        let expected = truth(argument.into());
        let error = (f64::from(actual) - expected).abs() / expected.abs().max(floor);
        assert!(error <= limit, "at {argument}: {actual}, not {expected}");
    }
}

#[test]
fn errors_are_a_few_units_in_the_last_place() {
    assert_within(4e-7, 0.0, -126.0..127.0, Builder::exp2, f64::exp2);
    assert_within(1e-6, 0.0, -10.0..10.0, Builder::exp, f64::exp);
    assert_within(4e-7, 1e-30, 1e-4..4.0, Builder::log2, f64::log2);
    assert_within(4e-7, 0.0, 4.0..1e30, Builder::log, f64::ln);
    assert_within(3e-7, 1.0, -1000.0..1000.0, Builder::sin, f64::sin);
    assert_within(3e-7, 1.0, -1000.0..1000.0, Builder::cos, f64::cos);
    assert_within(3e-7, 1e-30, -0.01..0.01, Builder::sin, f64::sin);
    assert_within(6e-7, 1e-30, -1.5701..1.5701, Builder::tan, f64::tan);
    assert_within(4e-7, 1e-30, -50.0..50.0, Builder::atan, f64::atan);
    assert_within(4e-7, 1e-30, -1.0..1.0, Builder::asin, f64::asin);
    assert_within(4e-7, 1e-30, -1.0..1.0, Builder::acos, f64::acos);
}

#[test]
fn powers_of_two_and_the_ends_of_ranges_are_exact() {
    let infinity = f32::INFINITY;
    assert_eq!(evaluate(Builder::exp2, &[0.0, 10.0, -3.0, -infinity, infinity]), [1.0, 1024.0, 0.125, 0.0, infinity]);
    assert_eq!(evaluate(Builder::log2, &[1.0, 1024.0, 0.125, 0.0]), [0.0, 10.0, -3.0, -infinity]);
    assert_eq!(evaluate(|builder, base| builder.pow(base, builder.float(5.0)), &[0.0, 1.0, 2.0]), [0.0, 1.0, 32.0]);
    assert_eq!(evaluate(Builder::cos, &[0.0]), [1.0]);
}
