//! Check mode at the C boundary: the few functions that stand between the program and the system's driver.

use crate::check::driver::{Driver, Interface};
use crate::check::{self, Call, Caller, Destination::*, Region::*, Source::*, watch};
use crate::client::Address;
use crate::gl::{self, Command};
use crate::host::dynamic::Symbol;
use once_cell::sync::Lazy;
use std::ffi::{CStr, c_void};

/// The function that takes the place of the driver's.
#[inline]
pub fn hook(command: Command) -> Option<Symbol> {
    static HOOKS: Lazy<Vec<usize>> = Lazy::new(|| {
        let address = |index| hook_named(Command::at(index).name()).map_or(0, <*mut c_void>::expose_provenance);
        (0..Command::COUNT).map(address).collect()
    });
    Symbol::new(std::ptr::with_exposed_provenance_mut(HOOKS[command.index()]))
}

fn hook_named(name: &str) -> Option<*mut c_void> {
    Some(match name {
        "glTexImage1D" => tex_image as _,
        "glTexSubImage1D" | "glTexSubImage1DEXT" => tex_sub_image as _,
        "glTextureSubImage1D" => texture_sub_image as _,
        "glCopyTexImage1D" | "glCopyTexImage1DEXT" => copy_tex_image as _,
        "glCopyTexSubImage1D" | "glCopyTexSubImage1DEXT" => copy_tex_sub_image as _,
        "glCopyTextureSubImage1D" => copy_texture_sub_image as _,
        "glGetError" => get_error as _,
        "glBegin" => begin as _,
        "glEnd" => end as _,
        "glNewList" => new_list as _,
        "glEndList" => end_list as _,
        _ => return None,
    })
}

/// What a `GetProcAddress` of `interface` gives: the driver's own function, unless the checker must see the call.
/// `export` is strandgl's function of that name.
pub fn proc_address(interface: &Interface, name: &CStr, export: Option<Symbol>) -> Option<Symbol> {
    let Some(driver) = interface.driver() else { return export };
    let is_watched = Command::named(name.to_bytes()).is_none_or(|command| hook(command).is_some());
    driver.proc_address(name).map(|function| export.filter(|_| is_watched).unwrap_or(function))
}

fn with_driver<R: Default>(body: impl FnOnce(&Caller) -> R) -> R {
    super::guard(R::default(), || Driver::current().map(|driver| body(driver.caller())).unwrap_or_default())
}

fn examine(call: Call) {
    static OWN: Lazy<Caller> =
        Lazy::new(|| Caller::new(|name| Symbol::new(super::proc_address(name.to_bytes())?.cast_mut())));
    with_driver(|driver| check::examine(driver, &OWN, &call));
}

extern "C" fn tex_image(
    target: u32,
    level: i32,
    internal_format: u32,
    width: i32,
    border: i32,
    format: u32,
    type_: u32,
    pixels: Address,
) {
    let (region, source) = (Whole { internal_format, border }, Pixels { format, type_, pixels });
    examine(Call { destination: Bound(target), level, region, width, source });
}

extern "C" fn tex_sub_image(
    target: u32,
    level: i32,
    xoffset: i32,
    width: i32,
    format: u32,
    type_: u32,
    pixels: Address,
) {
    examine(Call {
        destination: Bound(target),
        level,
        region: From { xoffset },
        width,
        source: Pixels { format, type_, pixels },
    });
}

extern "C" fn texture_sub_image(
    name: u32,
    level: i32,
    xoffset: i32,
    width: i32,
    format: u32,
    type_: u32,
    pixels: Address,
) {
    examine(Call {
        destination: Named(name),
        level,
        region: From { xoffset },
        width,
        source: Pixels { format, type_, pixels },
    });
}

extern "C" fn copy_tex_image(target: u32, level: i32, internal_format: u32, x: i32, y: i32, width: i32, border: i32) {
    let region = Whole { internal_format, border };
    examine(Call { destination: Bound(target), level, region, width, source: Framebuffer { x, y } });
}

extern "C" fn copy_tex_sub_image(target: u32, level: i32, xoffset: i32, x: i32, y: i32, width: i32) {
    examine(Call { destination: Bound(target), level, region: From { xoffset }, width, source: Framebuffer { x, y } });
}

extern "C" fn copy_texture_sub_image(name: u32, level: i32, xoffset: i32, x: i32, y: i32, width: i32) {
    examine(Call { destination: Named(name), level, region: From { xoffset }, width, source: Framebuffer { x, y } });
}

extern "C" fn get_error() -> u32 {
    with_driver(|driver| {
        let newest = (driver.glGetError)();
        watch::with(|watched| match watched.error {
            _ if watched.in_primitive => newest,
            gl::NO_ERROR => newest,
            _ => std::mem::replace(&mut watched.error, gl::NO_ERROR),
        })
    })
}

extern "C" fn begin(mode: u32) {
    with_driver(|driver| (driver.glBegin)(mode));
    watch::with(|watched| watched.in_primitive |= mode <= gl::PATCHES && !watched.in_list);
}

extern "C" fn end() {
    with_driver(|driver| (driver.glEnd)());
    watch::with(|watched| watched.in_primitive = false);
}

extern "C" fn new_list(list: u32, mode: u32) {
    with_driver(|driver| (driver.glNewList)(list, mode));
    let is_valid = list != 0 && matches!(mode, gl::COMPILE | gl::COMPILE_AND_EXECUTE);
    watch::with(|watched| watched.in_list |= is_valid && !watched.in_primitive);
}

extern "C" fn end_list() {
    with_driver(|driver| (driver.glEndList)());
    watch::with(|watched| watched.in_list = false);
}
