//! What is known before the driver gets a call: the state of its texture, and what should become of it.
#![forbid(unsafe_code)]

use super::findings::{self, Blame};
use super::level::{Row, Shape, Texel, Texture};
use super::model::{self, Fault, Input};
use super::situation::{Object, Situation};
use super::{Call, Caller, Region, Source, latitude};
use crate::context::Config;
use crate::gl::{self, Name};
use parking_lot::Mutex;
use std::collections::BTreeMap;

/// What the driver cannot tell of how a level was defined.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct History {
    /// The width that was left when the driver dropped its border. The program is right to use the border.
    without_border: Option<i32>,
    /// It was given no pixels, so the driver need not keep what it holds when it moves the texture.
    pub blank: bool,
}

/// By texture and level. A default entry is left out.
static HISTORIES: Mutex<BTreeMap<(u32, i32), History>> = Mutex::new(BTreeMap::new());

pub fn history(situation: &Situation, level: i32) -> History {
    let Object::OneDimensional { name, immutable: false, .. } = situation.object else { return History::default() };
    HISTORIES.lock().get(&(name, level)).copied().unwrap_or_default()
}

/// Every level of a texture.
pub type Snapshot = Vec<(Shape, Option<Row>)>;

pub struct Prediction<'a> {
    pub driver: &'a Caller,
    pub call: &'a Call,
    pub situation: Situation,
    pub before: Snapshot,
    pub fault: Option<Fault>,
    /// The exact values of the texels that the call writes, if the specification gives any.
    pub texels: Option<Vec<Texel>>,
}

impl<'a> Prediction<'a> {
    /// Reports a faulty call at once, in case the driver does not survive it. `None` where strandgl cannot judge.
    pub fn make(driver: &'a Caller, own: &Caller, config: Config, call: &'a Call) -> Option<Self> {
        let mut situation = Situation::read(driver, config, call);
        if latitude::is_beyond_the_model(&situation, call) || situation.uses_imaging(driver) {
            return None;
        }
        let without_border = history(&situation, call.level).without_border;
        if let Some(shape) = situation.level.as_mut().filter(|shape| without_border == Some(shape.width)) {
            (shape.width, shape.border) = (shape.width + 2, 1);
        }
        let fault = model::fault(own, &situation, call);
        let mut prediction = Self { driver, call, situation, before: Vec::new(), fault, texels: None };
        match &prediction.fault {
            Some(fault) if latitude::may_be_no_fault(&prediction.situation, call, fault) => return None,
            Some(fault) => findings::add(Blame::Call, call, format!("{}: {}", Name(fault.code), fault.sentence), None),
            None if call.width > 0 && !call.is_proxy() => prediction.texels = prediction.exact_texels(own),
            None => {}
        }
        prediction.before = prediction.snapshot();
        Some(prediction)
    }

    fn exact_texels(&self, own: &Caller) -> Option<Vec<Texel>> {
        let Self { driver, call, situation, .. } = self;
        if let (Source::Pixels { pixels, .. }, None) = (call.source, situation.unpack_buffer)
            && pixels.is_null()
        {
            if let Region::From { .. } = call.region {
                findings::add(Blame::Call, call, "pixels is NULL, and no unpack buffer is bound".into(), None);
            }
            return None;
        }
        // `glReadPixels` cannot show what a copy takes from a grey buffer: it gives luminance as red alone.
        if situation.framebuffer.grey || latitude::may_convert_srgb(driver, situation, call) {
            return None;
        }
        driver.take_error();
        let input = Input::fetch(driver, situation, call).filter(|_| driver.take_error() == gl::NO_ERROR)?;
        model::exact_texels(own, situation, call, &input)
    }

    pub fn texture(&self) -> Option<Texture<'a>> {
        self.situation.texture(self.driver, self.call)
    }

    pub fn snapshot(&self) -> Snapshot {
        let Some(texture) = self.texture() else { return Vec::new() };
        let shapes = (0..self.situation.level_count()).map(|level| (level, texture.shape(level)));
        let levels = shapes.map(|(level, shape)| (shape, texture.row(level, shape)));
        self.situation.with_plain_packing(self.driver, || levels.collect())
    }

    /// Keeps the history of a level that the call has defined with this outcome.
    pub fn note_definition(&self, actual: Shape) {
        let (Region::Whole { border, .. }, Object::OneDimensional { name, .. }) =
            (self.call.region, self.situation.object)
        else {
            return;
        };
        let history =
            History { without_border: (border > actual.border).then_some(actual.width), blank: self.texels.is_none() };
        let mut histories = HISTORIES.lock();
        histories.remove(&(name, self.call.level));
        histories.extend((history != History::default()).then_some(((name, self.call.level), history)));
    }
}
