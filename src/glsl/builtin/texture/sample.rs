//! Turns a call of a texture function into the lookups of a program.

use super::lookup::{Lookup, Offset, Role, Variant::*};
use crate::shader::{Builder, Detail, Sample, SamplerUniform, Stage, Value, limits::TEXEL_OFFSETS};

impl Lookup {
    /// `arguments` are those after the sampler, whose unit is in the uniform word `unit_word`.
    pub fn sample(self, b: &Builder, stage: Stage, unit_word: u32, arguments: &[Vec<Value>]) -> [Value; 4] {
        let words = |role| self.position(role).map_or(&[][..], |position| &arguments[position]);
        // One that is missing is 0.
        let word = |role| words(role).first().copied().unwrap_or(Value::FALSE);
        let constant = |word| b.constant_of(word).expect("the checker wants a constant") as i32;
        let ignores_depth_mode = self.sampler.is_shadow && (self.result.rows == 1 || self.variant == Gather);
        let uniform = SamplerUniform { kind: self.sampler, unit_word, ignores_depth_mode };

        let given = words(Role::Coordinates);
        let project = |word| if self.projection.is_some() { b.divide(word, given[given.len() - 1]) } else { word };
        let place: Vec<Value> = given.iter().take(self.place_size().into()).copied().map(project).collect();
        let [s, t, r, cube_layer] = padded(&place);
        let reference = self.reference_index().map_or(word(Role::Reference), |at| project(given[usize::from(at)]));
        let sample = |detail| Sample { cube_layer, reference, ..Sample::new([s, t, r], detail) };
        let gather = |offset: &[Value]| {
            let detail = Detail::Gather { channel: constant(word(Role::Channel)) as u8, offset: padded(offset) };
            b.sample(uniform, sample(detail))
        };

        let offset = words(Role::Offset);
        let detail = match self.variant {
            Plain | Bias if stage == Stage::Fragment => Detail::Bias(word(Role::Bias)),
            Plain | Bias | Level => Detail::Level(word(Role::Level)),
            Gradients => {
                Detail::Gradients { along_x: padded(words(Role::AlongX)), along_y: padded(words(Role::AlongY)) }
            }
            Size => Detail::Size(word(Role::Level)),
            QueryLevel => Detail::Query,
            Count => return [b.sample(uniform, sample(Detail::Size(Value::FALSE)))[3]; 4],
            Fetch => {
                let texel: Vec<Value> =
                    place.iter().zip(padded::<3>(offset)).map(|(&at, by)| b.int_add(at, by)).collect();
                return b.sample(uniform, Sample::new(padded(&texel), Detail::Fetch(word(Role::Level))));
            }
            // The last texel of a gather is the one at its offset.
            Gather | GatherChannel if self.offset == Some(Offset::Four) => {
                return std::array::from_fn(|texel| gather(&offset[2 * texel..])[3]);
            }
            Gather | GatherChannel => return gather(offset),
        };
        let offset =
            padded(offset).map(|word| constant(word).clamp(*TEXEL_OFFSETS.start(), *TEXEL_OFFSETS.end()) as i8);
        b.sample(uniform, Sample { offset, ..sample(detail) })
    }
}

fn padded<const N: usize>(words: &[Value]) -> [Value; N] {
    std::array::from_fn(|index| words.get(index).copied().unwrap_or(Value::FALSE))
}
