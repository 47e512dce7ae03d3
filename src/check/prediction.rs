//! What is known before the driver gets a call: the state of its texture, and what should become of it.
#![forbid(unsafe_code)]

use super::findings::{self, Blame};
use super::level::{Row, Shape, Texel, Texture};
use super::model::{self, Fault, Input};
use super::scene::{Object, Scene};
use super::{Call, Client, Region, Source, latitude};
use crate::context::Config;
use crate::gl::{self, Name};
use parking_lot::Mutex;
use std::collections::BTreeSet;

/// Levels whose border the driver dropped, as texture, level and remaining width. The program is right to use it.
static DROPPED_BORDERS: Mutex<BTreeSet<(u32, i32, i32)>> = Mutex::new(BTreeSet::new());

/// Every level of a texture.
pub type Snapshot = Vec<(Shape, Option<Row>)>;

pub struct Prediction<'a> {
    pub driver: &'a Client,
    pub call: &'a Call,
    pub scene: Scene,
    pub before: Snapshot,
    pub fault: Option<Fault>,
    /// The exact values of the texels that the call writes, if the specification gives any.
    pub texels: Option<Vec<Texel>>,
}

impl<'a> Prediction<'a> {
    /// Reports a faulty call at once, in case the driver does not survive it. `None` where strandgl cannot judge.
    pub fn make(driver: &'a Client, own: &Client, config: Config, call: &'a Call) -> Option<Self> {
        let mut scene = Scene::read(driver, config, call);
        if latitude::is_beyond_the_model(&scene, call) || scene.uses_imaging(driver) {
            return None;
        }
        if let (Some(shape), Object::OneDimensional { name, immutable: false, .. }) = (&mut scene.level, scene.object)
            && DROPPED_BORDERS.lock().contains(&(name, call.level, shape.width))
        {
            (shape.width, shape.border) = (shape.width + 2, 1);
        }
        let fault = model::fault(own, &scene, call);
        let mut prediction = Self { driver, call, scene, before: Vec::new(), fault, texels: None };
        match &prediction.fault {
            Some(fault) if latitude::may_be_no_fault(&prediction.scene, call, fault) => return None,
            Some(fault) => findings::add(Blame::Call, call, format!("{}: {}", Name(fault.code), fault.sentence), None),
            None if call.width > 0 && !call.is_proxy() => prediction.texels = prediction.exact_texels(own),
            None => {}
        }
        prediction.before = prediction.snapshot();
        Some(prediction)
    }

    fn exact_texels(&self, own: &Client) -> Option<Vec<Texel>> {
        let Self { driver, call, scene, .. } = self;
        if let (Source::Pixels { pixels, .. }, None) = (call.source, scene.unpack_buffer)
            && pixels.is_null()
        {
            if let Region::From { .. } = call.region {
                findings::add(Blame::Call, call, "pixels is NULL, and no unpack buffer is bound".into(), None);
            }
            return None;
        }
        if latitude::may_convert_srgb(driver, scene, call) {
            return None;
        }
        driver.take_error();
        let input = Input::fetch(driver, scene, call).filter(|_| driver.take_error() == gl::NO_ERROR)?;
        model::exact_texels(own, scene, call, &input)
    }

    pub fn texture(&self) -> Option<Texture<'a>> {
        self.scene.texture(self.driver, self.call)
    }

    pub fn snapshot(&self) -> Snapshot {
        let Some(texture) = self.texture() else { return Vec::new() };
        let shapes = (0..self.scene.level_count()).map(|level| (level, texture.shape(level)));
        let levels = shapes.map(|(level, shape)| (shape, texture.row(level, shape)));
        self.scene.with_plain_packing(self.driver, || levels.collect())
    }

    /// Notes whether a call that defines a level lost its border, now that the level has this shape.
    pub fn note_border(&self, actual: Shape) {
        if let (Region::Whole { border, .. }, Object::OneDimensional { name, .. }) =
            (self.call.region, self.scene.object)
        {
            let (mut dropped, key) = (DROPPED_BORDERS.lock(), (name, self.call.level, actual.width));
            dropped.remove(&key);
            dropped.extend((border > actual.border).then_some(key));
        }
    }
}
