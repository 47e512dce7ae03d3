//! Where a driver may differ from strandgl: what the specification leaves open, and where its sources disagree.
#![forbid(unsafe_code)]

use super::model::Fault;
use super::precision::FLOAT_ERROR;
use super::situation::{Object, Situation};
use super::{Call, Caller, Destination, Region, Source};
use crate::gl::{self, Features, Version};
use crate::objects::texture::Target;
use crate::pixel::{InternalFormat, Layout};

/// The ranges of pixel formats and types that belong to extensions which strandgl lacks.
const FOREIGN_FORMATS: [[u32; 2]; 8] = [
    [gl::COLOR_INDEX1_EXT, gl::COLOR_INDEX16_EXT],
    [gl::YCBCR_422_APPLE, gl::UNSIGNED_SHORT_8_8_REV_APPLE],
    [gl::YCBCR_MESA, gl::YCBCR_MESA],
    [gl::RGB_422_APPLE, gl::RGB_422_APPLE],
    [gl::DUDV_ATI, gl::DU8DV8_ATI],
    [gl::HILO_NV, gl::DSDT8_MAG8_INTENSITY8_NV],
    [gl::DEPTH_COMPONENT32F_NV, gl::DEPTH32F_STENCIL8_NV],
    [gl::SR8_EXT, gl::SRG8_EXT],
];

/// Whether only the driver knows the rules: those of its own formats, and its own size limit.
pub fn is_beyond_the_model(situation: &Situation, call: &Call) -> bool {
    let is_foreign = |value| FOREIGN_FORMATS.iter().any(|&[first, last]| (first..=last).contains(&value));
    let (foreign_level, width, border) = match (call.region, situation.level) {
        (Region::Whole { internal_format, border }, _) => (is_foreign(internal_format), call.width, border),
        (_, Some(shape)) => (shape.format().is_none(), shape.width, shape.border),
        (_, None) => (false, 0, 0),
    };
    let at_level_zero = (i128::from(width) - 2 * i128::from(border)).max(1) << call.level.clamp(0, 32);
    foreign_level
        || matches!(call.source, Source::Pixels { format, type_, .. } if is_foreign(format) || is_foreign(type_))
        || (at_level_zero > situation.max_size.into()) != (at_level_zero > Target::D1.max_size() as i128)
}

/// The model may be short of memory where the driver is not, and an empty level looks like one never defined.
pub fn may_be_no_fault(situation: &Situation, call: &Call, fault: &Fault) -> bool {
    let may_be_empty = matches!(situation.object, Object::OneDimensional { .. }) && situation.level.is_none();
    let writes_nothing = call.width == 0 && matches!(call.region, Region::From { xoffset: 0 });
    fault.code == gl::OUT_OF_MEMORY || fault.code == gl::INVALID_OPERATION && may_be_empty && writes_nothing
}

/// The sources differ on whether copies and reads convert sRGB.
pub fn may_convert_srgb(driver: &Caller, situation: &Situation, call: &Call) -> bool {
    let copies = matches!(call.source, Source::Framebuffer { .. });
    copies && situation.features.has(Features::V3_0) && driver.is_enabled(gl::FRAMEBUFFER_SRGB)
}

/// Whether anything may follow from these errors: strandgl's, then the driver's.
pub fn leaves_all_undefined(driver: &Caller, situation: &Situation, call: &Call, [expected, error]: [u32; 2]) -> bool {
    let checks_calls = driver.context_flags(situation.config.version) & gl::CONTEXT_FLAG_NO_ERROR_BIT == 0;
    let has_command =
        matches!(call.destination, Destination::Bound(_)) || situation.features.has(Features::ARB_DIRECT_STATE_ACCESS);
    matches!(error, gl::OUT_OF_MEMORY | gl::CONTEXT_LOST) || expected != gl::NO_ERROR && !checks_calls || !has_command
}

/// Whether the sources disagree over the call's error: strandgl's, then the driver's.
pub fn is_disputed(situation: &Situation, call: &Call, outcomes: [u32; 2]) -> bool {
    let between = |a, b| outcomes == [a, b] || outcomes == [b, a];
    // The reference page of `glTextureSubImage1D` names one error for this, and the specification the other.
    let other_target = situation.object == Object::OfOtherTarget;
    let (mut mismatched, mut packed_abgr) = (false, false);
    if let Source::Pixels { format, type_, .. } = call.source {
        let known = Layout::all_client().any(|row| row.0 == format) && Layout::all_client().any(|row| row.1 == type_);
        let layout = Layout::client(format, type_, situation.features);
        mismatched = known && (layout.is_err() || (format, type_) == (gl::STENCIL_INDEX, gl::BITMAP));
        // EXT_packed_pixels lets ABGR have packed types, and the table that OpenGL made from it does not.
        packed_abgr = format == gl::ABGR_EXT && layout.is_ok_and(|layout| layout.bytes() == layout.datum_bytes());
    }
    let bad_internal_format = matches!(call.region, Region::Whole { internal_format, .. }
        if internal_format <= 4 || !situation.has_format(internal_format));
    // A proxy reads no pixels, but the rules for buffers make no exception for it.
    let proxy_from_buffer = call.is_proxy() && situation.unpack_buffer.is_some();
    between(gl::INVALID_ENUM, gl::INVALID_OPERATION) && (other_target || mismatched)
        || between(gl::INVALID_ENUM, gl::INVALID_VALUE) && bad_internal_format
        || outcomes[1] == gl::INVALID_OPERATION && (packed_abgr || proxy_from_buffer)
}

/// How far a correct conversion may stray from the exact value before it rounds.
pub fn slack(situation: &Situation, call: &Call) -> f64 {
    // OpenGL 4.2 changed the formula for signed normalised values, and drivers of lower versions use either.
    let between_formulas = match call.source {
        _ if situation.config.version >= Version(4, 2) => 0.0,
        Source::Pixels { type_: gl::BYTE, .. } => 1.0 / 127.0,
        Source::Pixels { type_: gl::SHORT | gl::INT, .. } => 1.0 / 32767.0,
        _ => 0.0,
    };
    let [scale, bias] = situation.gain();
    between_formulas * scale + if situation.transfer.is_empty() { 0.0 } else { FLOAT_ERROR * (scale + bias) }
}

/// Whether the source's values are plain fractions. Only then is a value that looks like one of the texture's own
/// surely that one, and not a float a hair below it, which may be rounded down.
pub fn is_lossless(situation: &Situation, call: &Call) -> bool {
    let is_short = |layout: &Layout| layout.fields().iter().all(|f| f.number.is_normalised() && f.number.bits <= 16);
    situation.transfer.is_empty()
        && slack(situation, call) == 0.0
        && match call.source {
            Source::Pixels { format, type_, .. } => {
                Layout::client(format, type_, situation.features).is_ok_and(is_short)
            }
            Source::Framebuffer { .. } => true,
        }
}

/// From OpenGL 3.0 on, most sized formats must get the bits that they name (OpenGL 4.6, section 8.5.1).
pub fn must_get_its_bits(situation: &Situation, format: &InternalFormat) -> bool {
    let advisory = matches!(format.name, gl::R3_G3_B2 | gl::RGB4 | gl::RGB5 | gl::RGB565 | gl::RGB10 | gl::RGB12)
        || matches!(format.name, gl::RGBA2 | gl::RGBA12 | gl::DEPTH_COMPONENT32)
        || format.base == gl::STENCIL_INDEX && format.name != gl::STENCIL_INDEX8;
    situation.features.has(Features::V3_0) && format.sized && !format.needs.has(Features::LEGACY) && !advisory
}
