//! The tables of formats, types and internal formats.

use strandgl::{
    gl::*,
    pixel::{Channel, InternalFormat, Layout, LayoutError},
};

fn compatibility(major: u8, minor: u8) -> Features {
    Features::of_version(Version(major, minor)) | Features::LEGACY
}

#[test]
fn bad_pairs_get_the_error_that_the_specification_names() {
    let cases = [
        (RGBA8, UNSIGNED_BYTE, INVALID_ENUM),
        (INTENSITY, UNSIGNED_BYTE, INVALID_ENUM),
        (RGBA, DOUBLE, INVALID_ENUM),
        (RGBA, BITMAP, INVALID_ENUM),
        (RGBA_INTEGER, FLOAT, INVALID_ENUM),
        (DEPTH_STENCIL, UNSIGNED_INT, INVALID_ENUM),
        (RGBA, UNSIGNED_SHORT_5_6_5, INVALID_OPERATION),
        (BGR, UNSIGNED_BYTE_3_3_2, INVALID_OPERATION),
        (RGB, UNSIGNED_INT_8_8_8_8, INVALID_OPERATION),
        (RGBA, UNSIGNED_INT_5_9_9_9_REV, INVALID_OPERATION),
        (RGB_INTEGER, UNSIGNED_INT_10F_11F_11F_REV, INVALID_OPERATION),
        (DEPTH_COMPONENT, UNSIGNED_INT_24_8, INVALID_OPERATION),
    ];
    for (format, ty, code) in cases {
        let error = Layout::client(format, ty, compatibility(4, 6)).unwrap_err();
        assert_eq!(error.code(), code, "{error}");
    }
}

#[test]
fn only_listed_names_are_formats_and_types() {
    let everything = compatibility(4, 6) | Features::all_extensions();
    let accepted = |pair: fn(u32) -> (u32, u32)| {
        (0..1 << 20).map(pair).filter(|&(format, ty)| Layout::client(format, ty, everything).is_ok()).count()
    };
    assert_eq!(accepted(|format| (format, UNSIGNED_BYTE)), 26);
    assert_eq!(accepted(|ty| (DEPTH_COMPONENT, ty)), 8);
    assert_eq!(accepted(|ty| (DEPTH_STENCIL, ty)), 2);
}

#[test]
fn pairs_need_their_version_and_profile() {
    let (old, core) = (compatibility(1, 1), Features::of_version(Version(4, 6)));
    assert_eq!(Layout::client(BGR, FLOAT, old), Err(LayoutError::FormatNeeds(BGR, Features::EXT_BGRA)));
    assert_eq!(Layout::client(RGB, UNSIGNED_SHORT_5_6_5, old).unwrap_err().code(), INVALID_ENUM);
    assert_eq!(Layout::client(LUMINANCE, FLOAT, core), Err(LayoutError::FormatNeeds(LUMINANCE, Features::LEGACY)));
    assert!(Layout::client(RGB, UNSIGNED_SHORT_5_6_5, compatibility(1, 2)).is_ok());
    assert!(Layout::client(RGBA_INTEGER, UNSIGNED_INT_8_8_8_8, compatibility(3, 2)).is_err());
    assert!(Layout::client(RGBA_INTEGER, UNSIGNED_INT_8_8_8_8, compatibility(3, 3)).is_ok());
}

#[test]
fn internal_formats_report_what_they_store() {
    let cases = [
        (3, RGB, Channel::Blue, 8, UNSIGNED_NORMALIZED),
        (RGB8, RGB, Channel::Alpha, 0, NONE),
        (RGB5_A1, RGBA, Channel::Alpha, 1, UNSIGNED_NORMALIZED),
        (INTENSITY16_SNORM, INTENSITY, Channel::Intensity, 16, SIGNED_NORMALIZED),
        (LUMINANCE_ALPHA32I_EXT, LUMINANCE_ALPHA, Channel::Luminance, 32, INT),
        (RGB10_A2UI, RGBA, Channel::Green, 10, UNSIGNED_INT),
        (R11F_G11F_B10F, RGB, Channel::Blue, 10, FLOAT),
        (RGB9_E5, RGB, Channel::SharedExponent, 5, FLOAT),
        (DEPTH_COMPONENT24, DEPTH_COMPONENT, Channel::Depth, 24, UNSIGNED_NORMALIZED),
        (DEPTH32F_STENCIL8, DEPTH_STENCIL, Channel::Depth, 32, FLOAT),
    ];
    for (name, base, channel, bits, ty) in cases {
        let format = InternalFormat::lookup(name).unwrap();
        assert_eq!(
            (format.base, format.bits(channel), format.component_type(channel)),
            (base, bits, ty),
            "{}",
            Name(name)
        );
    }
}

#[test]
fn each_internal_format_is_listed_once_and_has_a_legal_client_format() {
    for format in InternalFormat::all() {
        assert!(std::ptr::eq(InternalFormat::lookup(format.name).unwrap(), format), "{}", Name(format.name));
        let (client, ty) = format.natural_client();
        let features = compatibility(4, 6).with(format.needs);
        assert_eq!(Layout::client(client, ty, features).unwrap().bytes(), format.layout.bytes());
    }
}
