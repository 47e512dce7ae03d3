//! One checked call from start to finish.
#![forbid(unsafe_code)]

use super::findings::{self, Blame, Strips};
use super::level::{Row, Shape, Texel, Texture};
use super::model::{self, Fault, Input};
use super::precision::{FLOAT_ERROR, Precision, Stored};
use super::scene::{Object, Scene};
use super::{Call, Client, Region, Source, watch};
use crate::context::Config;
use crate::gl::{self, Features, Name, Version};
use crate::objects::texture::{MAX_LEVELS, Target};
use crate::pixel::{Channel, Field, InternalFormat, Layout, simd::FloatEnv};
use parking_lot::Mutex;
use std::collections::BTreeSet;

/// Levels whose border the driver dropped, as texture, level and remaining width. The program is right to use it.
static DROPPED_BORDERS: Mutex<BTreeSet<(u32, i32, i32)>> = Mutex::new(BTreeSet::new());

/// Passes `call` on to the driver, and reports what is wrong with the call or with the driver's work. `own` is
/// strandgl, as a client sees it.
pub fn examine(driver: &Client, own: &Client, call: &Call) {
    let watched = watch::with(|watched| *watched);
    if watched.in_primitive && !watched.in_list {
        findings::count(true);
        findings::add(Blame::Call, call, "GL_INVALID_OPERATION: it is between glBegin and glEnd".into(), None);
        return call.issue(driver);
    }
    let Some(config) = (!watched.in_list && !watched.in_check).then(|| driver.config()).flatten() else {
        findings::count(false);
        return call.issue(driver);
    };
    watch::with(|watched| watched.keep(driver.take_error()));
    let prediction = unobserved(driver, config, || Prediction::make(driver, own, config, call));
    findings::count(prediction.is_some());

    watch::with(|watched| watched.in_check = true);
    call.issue(driver);
    let error = driver.take_error();
    watch::with(|watched| {
        watched.in_check = false;
        watched.keep(error);
    });

    if let Some(prediction) = prediction {
        unobserved(driver, config, || prediction.judge(own, error));
    }
}

/// Runs the checker's own calls out of sight of the program's debug callback and of its `glGetError`.
fn unobserved<R>(driver: &Client, config: Config, body: impl FnOnce() -> R) -> R {
    let _mode = FloatEnv::enter();
    let result = driver.without(config.features().has(Features::KHR_DEBUG).then_some(gl::DEBUG_OUTPUT), body);
    driver.take_error();
    result
}

/// Every level of a texture.
type Snapshot = Vec<(Shape, Option<Row>)>;

struct Prediction<'a> {
    driver: &'a Client,
    call: &'a Call,
    scene: Scene,
    before: Snapshot,
    fault: Option<Fault>,
    /// The exact values of the texels that the call writes, if the specification gives any.
    texels: Option<Vec<Texel>>,
}

impl<'a> Prediction<'a> {
    /// `None` where strandgl is in no position to judge.
    fn make(driver: &'a Client, own: &Client, config: Config, call: &'a Call) -> Option<Self> {
        let mut scene = Scene::read(driver, config, call);
        if call.needs_unknown_extension() || is_between_limits(&scene, call) || scene.uses_imaging(driver) {
            return None;
        }
        if let (Some(shape), Region::From { .. }, Object::OneDimensional { name, .. }) =
            (&mut scene.level, call.region, scene.object)
        {
            shape.format()?;
            if DROPPED_BORDERS.lock().contains(&(name, call.level, shape.width)) {
                (shape.width, shape.border) = (shape.width + 2, 1);
            }
        }
        let fault = model::fault(own, &scene, call);
        let mut prediction = Self { driver, call, scene, before: Vec::new(), fault, texels: None };
        match &prediction.fault {
            // An empty level cannot be told from one that was never defined.
            Some(fault) if fault.code == gl::INVALID_OPERATION && prediction.may_be_empty_update() => return None,
            Some(fault) if fault.code == gl::OUT_OF_MEMORY => return None,
            // This is said first, in case the driver does not survive the call.
            Some(fault) => findings::add(Blame::Call, call, format!("{}: {}", Name(fault.code), fault.sentence), None),
            None if call.width > 0 && !call.is_proxy() => prediction.texels = prediction.exact_texels(own),
            None => {}
        }
        prediction.before = prediction.snapshot();
        Some(prediction)
    }

    fn may_be_empty_update(&self) -> bool {
        let is_1d = matches!(self.scene.object, Object::OneDimensional { .. });
        is_1d
            && self.scene.level.is_none()
            && self.call.width == 0
            && matches!(self.call.region, Region::From { xoffset: 0 })
    }

    fn exact_texels(&self, own: &Client) -> Option<Vec<Texel>> {
        let Self { driver, call, scene, .. } = self;
        let input = Input::fetch(driver, scene, call);
        if input.is_none()
            && matches!((call.region, call.source), (Region::From { .. }, Source::Pixels { pixels, .. }) if pixels.is_null())
        {
            findings::add(Blame::Call, call, "pixels is NULL, and no unpack buffer is bound".into(), None);
        }
        // The sources differ on whether copies and reads convert sRGB.
        let converts_srgb = || scene.features.has(Features::V3_0) && driver.is_enabled(gl::FRAMEBUFFER_SRGB);
        let input = input.filter(|input| !(matches!(input, Input::Framebuffer(_)) && converts_srgb()))?;
        (driver.take_error() == gl::NO_ERROR).then(|| model::exact_texels(own, scene, call, &input))?
    }

    fn texture(&self) -> Option<Texture<'a>> {
        self.scene.texture(self.driver, self.call)
    }

    fn snapshot(&self) -> Snapshot {
        let Some(texture) = self.texture() else { return Vec::new() };
        let shapes = (0..self.scene.level_count()).map(|level| (level, texture.shape(level)));
        let levels = shapes.map(|(level, shape)| (shape, texture.row(level, shape)));
        self.scene.with_plain_packing(self.driver, || levels.collect())
    }

    fn blame_driver(&self, text: String) {
        findings::add(Blame::Driver, self.call, text, None);
    }

    fn judge(&self, own: &Client, error: u32) {
        let raises_errors = self.driver.context_flags(self.scene.config.version) & gl::CONTEXT_FLAG_NO_ERROR_BIT == 0;
        match (&self.fault, error) {
            // After these the state is undefined.
            (_, gl::OUT_OF_MEMORY | gl::CONTEXT_LOST) => {}
            (Some(_), _) if !raises_errors => {}
            (None, gl::NO_ERROR) if !self.call.is_proxy() => self.judge_update(),
            (None, gl::NO_ERROR) => self.judge_other_levels(&self.snapshot(), None),
            (None, _) => self.blame_driver(format!("it raised {}, but the call is valid", Name(error))),
            (Some(fault), gl::NO_ERROR) => {
                self.blame_driver(format!("it raised no error, expected {}", Name(fault.code)))
            }
            (Some(fault), _) => {
                if error != fault.code
                    && !self.is_disputed(fault, error)
                    && !model::breaks_rule_with(own, &self.scene, self.call, error)
                {
                    self.blame_driver(format!("it raised {}, expected {}", Name(error), Name(fault.code)));
                }
                self.judge_other_levels(&self.snapshot(), None);
            }
        }
    }

    /// Whether the reference pages and the versions of the specification disagree over these two errors for the call.
    fn is_disputed(&self, fault: &Fault, error: u32) -> bool {
        let between = |a, b| [fault.code, error] == [a, b] || [fault.code, error] == [b, a];
        let features = self.scene.features;
        let other_target = matches!(self.scene.object, Object::OfOtherTarget(_));
        let mismatched = matches!(self.call.source, Source::Pixels { format, type_, .. }
            if Layout::client(format, type_, features).is_err()
                && Layout::all_client().any(|known| known.0 == format)
                && Layout::all_client().any(|known| known.1 == type_));
        let unknown_internal_format = matches!(self.call.region, Region::Whole { internal_format, .. }
            if InternalFormat::lookup(internal_format).is_none_or(|format| !features.has(format.needs) || !format.sized && internal_format <= 4));
        between(gl::INVALID_ENUM, gl::INVALID_OPERATION) && (other_target || mismatched)
            || between(gl::INVALID_ENUM, gl::INVALID_VALUE) && unknown_internal_format
    }

    /// Reports the first level but `updated` that is not as it was.
    fn judge_other_levels(&self, after: &Snapshot, updated: Option<usize>) {
        let remade = matches!(self.scene.object, Object::OneDimensional { makes_mipmaps: true, .. });
        let may_change = |level| updated.is_some_and(|updated| level == updated || remade && level > updated);
        if let Some(level) = (0..after.len()).find(|&level| !may_change(level) && after[level] != self.before[level]) {
            let cause = if updated.is_some() { "names another level" } else { "must change nothing" };
            self.blame_driver(format!("level {level} changed, although the call {cause}"));
        }
    }

    fn judge_update(&self) {
        let (after, level) = (self.snapshot(), self.call.level as usize);
        self.judge_other_levels(&after, Some(level));
        let (Some((shape, row)), Some(texture)) = (after.get(level), self.texture()) else { return };
        if let Some(text) = self.wrong_shape(*shape) {
            return self.blame_driver(text);
        }
        let (Some(format), Some(row)) = (shape.format(), row) else { return };
        if texture.is_compressed(self.call.level) {
            return;
        }
        let precision = self.precision(&texture, format);
        match self.too_few_bits(&precision) {
            Some(text) => self.blame_driver(text),
            None => self.judge_texels(&precision, *shape, row.texels()),
        }
    }

    fn wrong_shape(&self, actual: Shape) -> Option<String> {
        let Call { level, width, region, .. } = *self.call;
        let expected = match region {
            Region::Whole { internal_format, border } => Shape { width, border, internal_format },
            Region::From { .. } => self.before[level as usize].0,
        };
        if let (Region::Whole { .. }, Object::OneDimensional { name, .. }) = (region, self.scene.object) {
            let (mut dropped, key) = (DROPPED_BORDERS.lock(), (name, level, actual.width));
            if expected.border > actual.border {
                dropped.insert(key)
            } else {
                dropped.remove(&key)
            };
        }
        let class = |shape: Shape| shape.format().map(|format| (format.base, format.layout.is_integer()));
        let same_class = class(actual).is_none() || class(actual) == class(expected) || expected.width == 0;
        let describe = |Shape { width, border, internal_format }| {
            format!("width {width}, border {border} and format {}", Name(internal_format))
        };
        ((actual.width, actual.border) != (expected.width, expected.border) || !same_class)
            .then(|| format!("level {level} has {}, expected {}", describe(actual), describe(expected)))
    }

    fn precision(&self, texture: &Texture, format: &InternalFormat) -> Precision {
        let stored = |field: &Field| Stored {
            channel: field.channel,
            kind: field.number.kind,
            bits: texture.bits(self.call.level, field.channel),
        };
        // OpenGL 4.2 changed the formula for signed normalised values, and drivers of lower versions use either.
        let ambiguity = match self.call.source {
            Source::Pixels { type_: gl::BYTE, .. } if self.scene.config.version < Version(4, 2) => 1.0 / 127.0,
            Source::Pixels { type_: gl::SHORT | gl::INT, .. } if self.scene.config.version < Version(4, 2) => {
                1.0 / 32767.0
            }
            _ => 0.0,
        };
        let [scale, bias] = self.scene.gain();
        let arithmetic = if [scale, bias] == [1.0, 0.0] { 0.0 } else { FLOAT_ERROR * (scale + bias) };
        let fields = format.layout.fields().iter().filter(|field| field.channel != Channel::SharedExponent);
        Precision { channels: fields.map(stored).collect(), slack: ambiguity * scale + arithmetic }
    }

    /// From OpenGL 3.0 on, most sized formats must get the bits that they name (section 8.5.1).
    fn too_few_bits(&self, precision: &Precision) -> Option<String> {
        const ADVISORY: [u32; 12] = [
            gl::R3_G3_B2,
            gl::RGB4,
            gl::RGB5,
            gl::RGB10,
            gl::RGB12,
            gl::RGBA2,
            gl::RGBA12,
            gl::DEPTH_COMPONENT32,
            gl::STENCIL_INDEX1,
            gl::STENCIL_INDEX4,
            gl::STENCIL_INDEX16,
            gl::RGB565,
        ];
        let Region::Whole { internal_format, .. } = self.call.region else { return None };
        let format = InternalFormat::lookup(internal_format)?;
        let required = format.sized && !format.needs.has(Features::LEGACY) && !ADVISORY.contains(&format.name);
        let short = precision.channels.iter().find(|stored| stored.bits < format.bits(stored.channel) as i32);
        let Stored { channel, bits, .. } = short.filter(|_| required && self.scene.features.has(Features::V3_0))?;
        Some(format!("its {channel:?} channel has {bits} bits, expected at least {}", format.bits(*channel)))
    }

    fn judge_texels(&self, precision: &Precision, shape: Shape, actual: Vec<Texel>) {
        let old = match (self.call.region, &self.before[self.call.level as usize].1) {
            (Region::From { .. }, Some(row)) => row.texels(),
            _ => actual.clone(),
        };
        let (mut expected, mut wrong) = (actual.clone(), Vec::new());
        for (index, x) in (0..actual.len()).zip(-i64::from(shape.border)..) {
            let written = usize::try_from(x - self.call.first_texel()).ok().filter(|&n| n < self.call.width as usize);
            let (wanted, is_right) = match (written, &self.texels) {
                (None, _) => (old[index], old[index].map(f64::to_bits) == actual[index].map(f64::to_bits)),
                (Some(n), Some(exact)) => (precision.nearest(exact[n]), precision.allows(exact[n], actual[index])),
                (Some(_), None) => continue,
            };
            if !is_right {
                expected[index] = wanted;
                wrong.push((index, x, written.is_some()));
            }
        }
        let Some(&(index, x, inside)) = wrong.first() else { return };
        let text = format!(
            "texel {x} of {} level {}{} is {}, expected {}; {} of {} texels differ",
            Name(shape.internal_format),
            self.call.level,
            if inside { "" } else { ", outside the updated region," },
            precision.describe(actual[index]),
            precision.describe(expected[index]),
            wrong.len(),
            actual.len(),
        );
        findings::add(
            Blame::Driver,
            self.call,
            text,
            Some(Strips { precision, texel: x, index, expected: &expected, actual: &actual }),
        );
    }
}

/// Whether the call's size is within just one of the driver's limit and strandgl's.
fn is_between_limits(scene: &Scene, call: &Call) -> bool {
    let inner = match call.region {
        Region::Whole { border, .. } => i64::from(call.width) - 2 * i64::from(border),
        Region::From { .. } => scene.level.map_or(0, |shape| (shape.width - 2 * shape.border).into()),
    };
    let needed = inner.max(1) << call.level.clamp(0, 2 * MAX_LEVELS as i32);
    (needed > scene.max_size.into()) != (needed > Target::D1.max_size() as i64)
}
