//! Compares what the driver did with the prediction: first the error, then level parameters, then texels.
#![forbid(unsafe_code)]

use super::findings::{self, Blame, Strips};
use super::level::{Shape, Texel};
use super::precision::{Precision, Stored};
use super::prediction::{Prediction, Snapshot, history};
use super::{Caller, Region, latitude, model, situation::Object};
use crate::gl::{self, Name};
use crate::pixel::{Channel, InternalFormat};

impl Prediction<'_> {
    /// `error` is what the driver raised.
    pub fn judge(&self, own: &Caller, error: u32) {
        let Self { situation, call, .. } = self;
        let expected = self.fault.as_ref().map_or(gl::NO_ERROR, |fault| fault.code);
        if latitude::leaves_all_undefined(self.driver, situation, call, [expected, error]) {
            return;
        }
        match (expected, error) {
            _ if expected == error || latitude::is_disputed(situation, call, [expected, error]) => {}
            (gl::NO_ERROR, _) => self.blame(format!("it raised {}, but the call is valid", Name(error))),
            (_, gl::NO_ERROR) => return self.blame(format!("it raised no error, expected {}", Name(expected))),
            _ if model::breaks_rule_with(own, situation, call, error) => {}
            _ => self.blame(format!("it raised {}, expected {}", Name(error), Name(expected))),
        }
        let after = self.snapshot();
        let updated = (error == gl::NO_ERROR && !call.is_proxy()).then_some(call.level as usize);
        self.judge_other_levels(&after, updated);
        if let Some((shape, row)) = updated.and_then(|level| after.get(level)) {
            self.judge_level(*shape, row.as_ref().map(|row| row.texels()));
        }
    }

    fn blame(&self, text: String) {
        findings::add(Blame::Driver, self.call, text, None);
    }

    /// Reports the first level but `updated` that is not as it was.
    fn judge_other_levels(&self, after: &Snapshot, updated: Option<usize>) {
        let remade = matches!(self.situation.object, Object::OneDimensional { makes_mipmaps: true, .. });
        let may_change = |level| updated.is_some_and(|updated| level == updated || remade && level > updated);
        let defines = matches!(self.call.region, Region::Whole { .. });
        let differs = |level: usize| match defines && history(&self.situation, level as i32).blank {
            true => after[level].0 != self.before[level].0,
            false => after[level] != self.before[level],
        };
        if let Some(level) = (0..after.len()).find(|&level| !may_change(level) && differs(level)) {
            let cause = if updated.is_some() { "names another level" } else { "must change nothing" };
            self.blame(format!("level {level} changed, although the call {cause}"));
        }
    }

    fn judge_level(&self, shape: Shape, texels: Option<Vec<Texel>>) {
        self.note_definition(shape);
        if let Some(text) = self.wrong_shape(shape) {
            return self.blame(text);
        }
        let (Some(precision), Some(texels)) = (self.precision(shape), texels) else { return };
        match self.too_few_bits(&precision) {
            Some(text) => self.blame(text),
            None => self.judge_texels(&precision, shape, &texels),
        }
    }

    fn wrong_shape(&self, actual: Shape) -> Option<String> {
        let (level, width) = (self.call.level, self.call.width);
        let expected = match self.call.region {
            Region::Whole { internal_format, border } => Shape { width, border, internal_format },
            Region::From { .. } => self.before[level as usize].0,
        };
        // A driver may name the format that it chose in place of the one asked for.
        let class = |shape: Shape| shape.format().map(|format| (format.base, format.layout.is_integer()));
        let same_class = class(actual).is_none() || class(actual) == class(expected) || expected.width == 0;
        let describe = |Shape { width, border, internal_format }| {
            format!("width {width}, border {border} and format {}", Name(internal_format))
        };
        ((actual.width, actual.border) != (expected.width, expected.border) || !same_class)
            .then(|| format!("level {level} has {}, expected {}", describe(actual), describe(expected)))
    }

    /// `None` for a compressed level.
    fn precision(&self, shape: Shape) -> Option<Precision> {
        let level = self.call.level;
        let texture = self.texture().filter(|texture| !texture.is_compressed(level))?;
        let fields = shape.format()?.layout.fields().iter().filter(|field| field.channel != Channel::SharedExponent);
        let channels =
            fields.map(|f| Stored { channel: f.channel, kind: f.number.kind, bits: texture.bits(level, f.channel) });
        Some(Precision {
            channels: channels.collect(),
            slack: latitude::slack(&self.situation, self.call),
            is_lossless: latitude::is_lossless(&self.situation, self.call),
        })
    }

    fn too_few_bits(&self, precision: &Precision) -> Option<String> {
        let Region::Whole { internal_format, .. } = self.call.region else { return None };
        let format =
            InternalFormat::lookup(internal_format).filter(|f| latitude::must_get_its_bits(&self.situation, f))?;
        let Stored { channel, bits, .. } =
            *precision.channels.iter().find(|s| s.bits < format.bits(s.channel) as i32)?;
        Some(format!("its {channel:?} channel has {bits} bits, expected at least {}", format.bits(channel)))
    }

    fn judge_texels(&self, precision: &Precision, shape: Shape, actual: &[Texel]) {
        let first = (self.call.first_texel() + i64::from(shape.border)) as isize;
        let offset_in_call =
            |index| usize::try_from(index as isize - first).ok().filter(|&n| n < self.call.width as usize);
        let mut expected = match (self.call.region, &self.before[self.call.level as usize].1) {
            (Region::From { .. }, Some(row)) => row.texels(),
            _ => actual.to_vec(),
        };
        for (index, texel) in expected.iter_mut().enumerate() {
            if let Some(offset) = offset_in_call(index) {
                *texel = self
                    .texels
                    .as_ref()
                    .map_or(actual[index], |exact| precision.corrected(exact[offset], actual[index]));
            }
        }

        let differs = |&index: &usize| expected[index].map(f64::to_bits) != actual[index].map(f64::to_bits);
        let wrong: Vec<_> = (0..actual.len()).filter(differs).collect();
        let Some(&index) = wrong.first() else { return };
        let texel = index as i64 - i64::from(shape.border);
        let text = format!(
            "texel {texel} of {} level {}{} is {}, expected {}; {} of {} texels differ",
            Name(shape.internal_format),
            self.call.level,
            if offset_in_call(index).is_some() { "" } else { ", outside the updated region," },
            precision.describe(actual[index]),
            precision.describe(expected[index]),
            wrong.len(),
            actual.len(),
        );
        let strips = Strips { precision, texel, wrong: &wrong, expected: &expected, actual };
        findings::add(Blame::Driver, self.call, text, Some(strips));
    }
}
