//! The OSMesa interface.

use super::arguments::*;
use crate::report;
use crate::window::osmesa::{self, BufferView};

pub fn OSMesaCreateContext(format: i32, share: Handle) -> Handle {
    OSMesaCreateContextExt(format, 24, 8, 0, share)
}

pub fn OSMesaCreateContextExt(format: i32, depth: i32, stencil: i32, accum: i32, share: Handle) -> Handle {
    let sizes = [(osmesa::DEPTH_BITS, depth), (osmesa::STENCIL_BITS, stencil), (osmesa::ACCUM_BITS, accum)];
    osmesa::create_context(&[&[(osmesa::FORMAT, format)], &sizes[..]].concat(), share).unwrap_or_default()
}

pub fn OSMesaCreateContextAttribs(attributes: GlxList, share: Handle) -> Handle {
    osmesa::create_context(&attributes.pairs(), share).unwrap_or_default()
}

pub fn OSMesaDestroyContext(context: Handle) {
    osmesa::destroy_context(context);
}

pub unsafe fn OSMesaMakeCurrent(context: Handle, buffer: *mut c_void, type_: u32, width: i32, height: i32) -> bool {
    // SAFETY: the caller's buffer has this size.
    unsafe { osmesa::make_current(context, buffer, type_, [width, height]) }.is_some()
}

pub fn OSMesaGetCurrentContext() -> Handle {
    osmesa::current_context()
}

pub fn OSMesaPixelStore(name: i32, value: i32) {
    osmesa::pixel_store(name, value);
}

pub fn OSMesaGetIntegerv(name: i32, value: Out<i32>) {
    match osmesa::integer(name) {
        Some(integer) => value.set(integer),
        None => report!("OSMesaGetIntegerv: {name:#x} names no value"),
    }
}

pub fn OSMesaGetDepthBuffer(
    context: Handle,
    width: Out<i32>,
    height: Out<i32>,
    bytes: Out<i32>,
    at: Out<usize>,
) -> bool {
    deliver(osmesa::depth_buffer(context), [width, height, bytes], at)
}

pub fn OSMesaGetColorBuffer(
    context: Handle,
    width: Out<i32>,
    height: Out<i32>,
    format: Out<i32>,
    at: Out<usize>,
) -> bool {
    deliver(osmesa::colour_buffer(context), [width, height, format], at)
}

fn deliver(view: Option<BufferView>, [width, height, kind]: [Out<i32>; 3], address: Out<usize>) -> bool {
    let found = view.is_some();
    let view = view.unwrap_or_default();
    width.set(view.size[0] as i32);
    height.set(view.size[1] as i32);
    kind.set(view.kind);
    address.set(view.address);
    found
}

pub fn OSMesaGetProcAddress(name: Text) -> Option<Symbol> {
    super::proc_address("OSMesa", name)
}

pub fn OSMesaColorClamp(enable: u8) {
    osmesa::clamp_colours(enable != 0);
}
