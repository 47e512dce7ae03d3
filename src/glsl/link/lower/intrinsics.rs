//! The built-in functions that no formula gives.

use super::lowering::Lowering;
use crate::{
    glsl::{
        builtin::{Intrinsic, Position},
        code::VariableId,
        link::{counters, inputs, site::Result, storage::Storage},
    },
    shader::{
        Address, Atomic, Builder, Dimension, Effect, ImageType, Op, Region, TexelAddress, Value, WordAddress, padded,
    },
};

impl Lowering<'_, '_> {
    /// `variable` is what the first operand is a part of. As many words count as the function's result has.
    pub fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        operands: usize,
        variable: Option<VariableId>,
    ) -> Result<[Value; 4]> {
        let (b, takes_place) = (self.b, matches!(intrinsic, Intrinsic::Atomic(_) | Intrinsic::Interpolate(_)));
        let values = self.pop_values(operands - usize::from(takes_place))?;
        match intrinsic {
            Intrinsic::EmitVertex => {
                let stream = values.first().and_then(|stream| b.constant_of(stream[0]));
                self.emit_vertex(stream.unwrap_or(0) as u8)?;
            }
            Intrinsic::EndPrimitive => self.end_primitive(),
            Intrinsic::Barrier => b.barrier(),
            Intrinsic::Fence => {
                let nowhere =
                    WordAddress { region: Region::Shared, index: Value::FALSE, word: Value::FALSE, offset: 0 };
                b.access(Address::Words(nowhere), Effect::Fence, &[]);
            }
            Intrinsic::Nothing => {}
            Intrinsic::Atomic(atomic) => {
                let address = self.pop_place().address(b, 0).expect("the checker wants memory");
                return Ok(b.access(Address::Words(address), Effect::Atomic(atomic), &values.concat()));
            }
            Intrinsic::Count(step) => return Ok(padded(&[count(b, values[0][0], step)])),
            Intrinsic::UpdateCounter(atomic) => {
                return Ok(access_counter(b, values[0][0], Effect::Atomic(atomic), &values[1..].concat()));
            }
            Intrinsic::SubtractFromCounter => {
                let negated = b.int_subtract(b.int(0), values[1][0]);
                return Ok(access_counter(b, values[0][0], Effect::Atomic(Atomic::Add), &[negated]));
            }
            Intrinsic::Image(kind, Effect::Measure) if kind.dimension == Dimension::CubeArray => {
                let [width, height, faces, _] = access_image(b, kind, Effect::Measure, &values);
                return Ok(padded(&[width, height, b.apply(Op::IntDivide, &[faces, b.int(6)])]));
            }
            Intrinsic::Image(kind, effect) => return Ok(access_image(b, kind, effect, &values)),
            Intrinsic::ImageSamples(kind) => return Ok(padded(&access_image(b, kind, Effect::Measure, &values)[3..])),
            Intrinsic::Interpolate(position) => {
                let offset = match position {
                    Position::Centroid => inputs::to_centroid(b),
                    Position::Sample => inputs::to_sample(b, values[0][0]),
                    Position::Offset => padded(&values[0]),
                };
                // Neighbours may choose other elements, so the whole variable moves first.
                let global = self.global_of(variable.expect("the checker wants an input"));
                self.charge(self.joined.size_of(global))?;
                let place = self.pop_place().within(Storage::Values(self.variables.interpolated(b, global, offset)));
                return Ok(padded(&self.read(&place)?));
            }
        }
        Ok(padded(&[]))
    }
}

/// An increment gives the value from before, and a decrement that from after.
fn count(b: &Builder, counter: Value, step: i32) -> Value {
    let effect = if step == 0 { Effect::Load } else { Effect::Atomic(Atomic::Add) };
    let [old, ..] = access_counter(b, counter, effect, &[b.int(step)]);
    b.int_add(old, b.int(step.min(0)))
}

fn access_counter(b: &Builder, counter: Value, effect: Effect, values: &[Value]) -> [Value; 4] {
    b.access(Address::Words(counters::address(b, counter)), effect, values)
}

fn access_image(b: &Builder, kind: ImageType, effect: Effect, arguments: &[Vec<Value>]) -> [Value; 4] {
    let mut arguments = arguments.iter().map(Vec::as_slice);
    let mut next = || arguments.next().unwrap_or_default();
    let ([unit], coordinates) = (padded(next()), padded(next()));
    let [sample] = padded(if kind.dimension.is_multisampled() { next() } else { &[] });
    b.access(Address::Texel(TexelAddress { kind, unit, coordinates, sample }), effect, &[next(), next()].concat())
}
