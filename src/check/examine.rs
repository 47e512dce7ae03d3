//! One checked call from start to finish.
#![forbid(unsafe_code)]

use super::findings::{self, Blame};
use super::{Call, Caller, prediction::Prediction, watch};
use crate::context::Config;
use crate::gl::{self, Features};
use crate::pixel::simd::FloatEnv;

/// Passes `call` on to the driver, and reports what is wrong with the call or with the driver's work. `own` is
/// strandgl, as a client sees it.
pub fn examine(driver: &Caller, own: &Caller, call: &Call) {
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
fn unobserved<R>(driver: &Caller, config: Config, body: impl FnOnce() -> R) -> R {
    let _mode = FloatEnv::enter();
    let result = driver.without(config.features().has(Features::KHR_DEBUG).then_some(gl::DEBUG_OUTPUT), body);
    driver.take_error();
    result
}
