//! The functions of integers and their bits (GLSL 4.50, section 8.8).

use super::call::Call;
use crate::shader::{Builder, Op, Real, Value};

pub fn left(b: &Builder, word: Value, bits: i32) -> Value {
    b.apply(Op::ShiftLeft, &[word, b.int(bits)])
}

pub fn right(b: &Builder, word: Value, bits: i32) -> Value {
    b.apply(Op::ShiftRight, &[word, b.int(bits)])
}

pub fn masked(b: &Builder, word: Value, mask: u32) -> Value {
    b.and(word, b.constant(mask))
}

fn sign_bits(b: &Builder, word: Value) -> Value {
    b.apply(Op::IntShiftRight, &[word, b.int(31)])
}

/// Each has the lower of every two groups of so many bits.
const GROUPS: [(i32, u32); 5] = [(1, 0x5555_5555), (2, 0x3333_3333), (4, 0x0f0f_0f0f), (8, 0x00ff_00ff), (16, 0xffff)];

pub fn count(b: &Builder, word: Value) -> Value {
    GROUPS
        .iter()
        .fold(word, |sums, &(bits, lower)| b.int_add(masked(b, sums, lower), masked(b, right(b, sums, bits), lower)))
}

pub fn reverse(b: &Builder, word: Value) -> Value {
    GROUPS.iter().fold(word, |word, &(bits, lower)| {
        b.or(left(b, masked(b, word, lower), bits), masked(b, right(b, word, bits), lower))
    })
}

/// It is -1 for no bit, as are the next two.
pub fn highest(b: &Builder, word: Value) -> Value {
    let filled = GROUPS.iter().fold(word, |word, &(bits, _)| b.or(word, right(b, word, bits)));
    b.int_subtract(count(b, filled), b.int(1))
}

pub fn highest_unlike_sign(b: &Builder, word: Value) -> Value {
    highest(b, b.xor(word, sign_bits(b, word)))
}

pub fn lowest(b: &Builder, word: Value) -> Value {
    highest(b, b.and(word, b.int_subtract(b.int(0), word)))
}

/// `shift` brings the field down, and so says whether it has a sign.
pub fn extract<'a>([value, offset, bits]: [Real<'a>; 3], shift: Op) -> Real<'a> {
    let b = value.builder;
    let spare = b.int_subtract(b.int(32), bits.low);
    let field = b.apply(shift, &[b.apply(Op::ShiftLeft, &[value.low, b.int_subtract(spare, offset.low)]), spare]);
    value.word(b.and_not(field, b.int_equal(bits.low, b.int(0))))
}

pub fn insert<'a>(call: &Call<'a>) -> Vec<Real<'a>> {
    let b = call.builder;
    let one = |[base, field, offset, bits]: [Real<'a>; 4]| {
        let ones = extract([base.word(Value::TRUE), base.word(b.int(0)), bits], Op::ShiftRight);
        let [mask, field] = [ones, field].map(|part| b.apply(Op::ShiftLeft, &[part.low, offset.low]));
        base.word(b.or(b.and_not(base.low, mask), b.and(field, mask)))
    };
    call.components().map(one).collect()
}

pub fn add_with_carry<'a>([x, y]: [Real<'a>; 2]) -> (Real<'a>, Real<'a>) {
    let (b, sum) = (x.builder, x.builder.int_add(x.low, y.low));
    (x.word(sum), x.word(masked(b, b.uint_less(sum, x.low), 1)))
}

pub fn subtract_with_borrow<'a>([x, y]: [Real<'a>; 2]) -> (Real<'a>, Real<'a>) {
    let b = x.builder;
    (x.word(b.int_subtract(x.low, y.low)), x.word(masked(b, b.uint_less(x.low, y.low), 1)))
}

/// The high word, and then the low one.
pub fn unsigned_product<'a>([x, y]: [Real<'a>; 2]) -> (Real<'a>, Real<'a>) {
    let b = x.builder;
    let (low, high) = (|word| masked(b, word, 0xffff), |word| right(b, word, 16));
    let first = b.int_add(b.int_multiply(high(x.low), low(y.low)), high(b.int_multiply(low(x.low), low(y.low))));
    let second = b.int_add(b.int_multiply(low(x.low), high(y.low)), low(first));
    let top = b.int_add(b.int_multiply(high(x.low), high(y.low)), b.int_add(high(first), high(second)));
    (x.word(top), x.word(b.int_multiply(x.low, y.low)))
}

/// A negative factor is 2³² less than it would be without a sign.
pub fn signed_product<'a>([x, y]: [Real<'a>; 2]) -> (Real<'a>, Real<'a>) {
    let (b, (high, low)) = (x.builder, unsigned_product([x, y]));
    let excess = b.int_add(b.and(sign_bits(b, x.low), y.low), b.and(sign_bits(b, y.low), x.low));
    (x.word(b.int_subtract(high.low, excess)), low)
}
