//! `glGetString` and `glGetStringi`.

use crate::{
    commands::unaccepted,
    context::{Context, Result, error},
    gl::{self, Features, Version},
    glsl::Language,
    pixel::simd,
};
use parking_lot::Mutex;
use std::ffi::CString;

/// Programs keep these pointers after the context is gone, so each distinct string lives for ever.
fn lasting(text: String) -> *const u8 {
    static STRINGS: Mutex<Vec<CString>> = Mutex::new(Vec::new());
    let mut strings = STRINGS.lock();
    let index = strings.iter().position(|known| known.as_bytes() == text.as_bytes()).unwrap_or_else(|| {
        strings.push(CString::new(text).unwrap_or_default());
        strings.len() - 1
    });
    strings[index].as_ptr().cast()
}

pub fn extensions(gl: &Context) -> impl Iterator<Item = &'static str> {
    gl.config.advertised().extension_names()
}

pub fn string(gl: &mut Context, name: u32) -> Result<*const u8> {
    let (config, release) = (gl.config, env!("CARGO_PKG_VERSION"));
    Ok(lasting(match name {
        gl::VENDOR => "strandgl".into(),
        gl::RENDERER => format!("strandgl ({})", simd::level_name()),
        gl::VERSION => {
            let profile = match config.core {
                true => " (Core Profile)",
                false if config.version >= Version(3, 2) => " (Compatibility Profile)",
                false => "",
            };
            format!("{}{profile} strandgl {release}", config.version)
        }
        gl::EXTENSIONS if gl.has(Features::LEGACY) => extensions(gl).collect::<Vec<_>>().join(" "),
        gl::SHADING_LANGUAGE_VERSION if gl.has(Features::ARB_SHADING_LANGUAGE_100) => language_version(config.version),
        _ => return Err(unaccepted(name, "name")),
    }))
}

fn language_version(version: Version) -> String {
    match version {
        Version(..2, _) | Version(2, 0) => "1.10".into(),
        Version(2, _) => "1.20".into(),
        Version(3, minor @ ..3) => format!("1.{}0", minor + 3),
        _ => format!("{version}0"),
    }
}

/// All that can follow `#version`. The empty one stands for a shader with no such line.
pub fn languages(gl: &Context) -> impl Iterator<Item = String> {
    let profiles = if gl.has(Features::LEGACY) { &[" core", " compatibility"][..] } else { &[" core"] };
    let spellings = move |language: Language| {
        let suffixes = match language.version.0 {
            _ if language.is_marked_es() => &[" es"],
            ..150 => &[""],
            _ => profiles,
        };
        suffixes.iter().map(move |suffix| format!("{}{suffix}", language.version.0))
    };
    Language::all(gl.features).flat_map(spellings).chain([String::new()])
}

pub fn indexed(gl: &mut Context, name: u32, index: u32) -> Result<*const u8> {
    let found = match name {
        gl::EXTENSIONS => extensions(gl).nth(index as usize).map(String::from),
        gl::SHADING_LANGUAGE_VERSION if gl.has(Features::V4_3) => languages(gl).nth(index as usize),
        gl::SPIR_V_EXTENSIONS if gl.has(Features::V4_6) => None,
        _ => return Err(unaccepted(name, "name")),
    };
    found.map(lasting).ok_or_else(|| error!(INVALID_VALUE, "index {index} is past the last string"))
}
