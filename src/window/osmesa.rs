//! OSMesa: contexts that draw into a block of the program's memory.

use super::binding::{self, Binding, Contexts, Record};
use super::{Attributes, Handle, request::Request};
use crate::context::SharedContext;
use crate::gl::{self, Features};
use crate::objects::{Image, Presenter, Storage, Surface, SurfaceBuffer, SurfaceFormat};
use crate::pixel::{Channel, Conversion, Layout};
use crate::report;
use parking_lot::Mutex;
use std::ffi::c_void;
use std::sync::Arc;

const BGRA: u32 = 0x1;
const ARGB: u32 = 0x2;
const BGR: u32 = 0x4;
const RGB_565: u32 = 0x5;
const ROW_LENGTH: i32 = 0x10;
const Y_UP: i32 = 0x11;
const WIDTH: i32 = 0x20;
const HEIGHT: i32 = 0x21;
pub const FORMAT: i32 = 0x22;
const TYPE: i32 = 0x23;
const MAX_WIDTH: i32 = 0x24;
const MAX_HEIGHT: i32 = 0x25;
pub const DEPTH_BITS: i32 = 0x30;
pub const STENCIL_BITS: i32 = 0x31;
pub const ACCUM_BITS: i32 = 0x32;
const PROFILE: i32 = 0x33;
const CORE_PROFILE: i32 = 0x34;
const COMPAT_PROFILE: i32 = 0x35;
const CONTEXT_MAJOR_VERSION: i32 = 0x36;
const CONTEXT_MINOR_VERSION: i32 = 0x37;

static CONTEXTS: Contexts<About> = Contexts::new();

struct About {
    surface: Arc<Surface>,
    memory: Arc<Mutex<ClientMemory>>,
    /// What `depth_buffer` last handed out.
    depths: Mutex<Storage>,
}

/// The program's colour buffer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct ClientMemory {
    /// Zero while there is none that may be touched.
    address: usize,
    size: [usize; 2],
    format: u32,
    type_: u32,
    row_length: usize,
    top_down: bool,
}

/// A buffer as `OSMesaGetColorBuffer` and `OSMesaGetDepthBuffer` describe it.
#[derive(Default)]
pub struct BufferView {
    pub size: [usize; 2],
    /// The format of colour, or the bytes in a depth value.
    pub kind: i32,
    pub address: usize,
}

/// How pixels lie in a buffer of this OSMesa format and type.
fn layout(format: u32, type_: u32) -> Option<&'static Layout> {
    const ARGB_BYTES: u32 =
        if cfg!(target_endian = "little") { gl::UNSIGNED_INT_8_8_8_8 } else { gl::UNSIGNED_INT_8_8_8_8_REV };
    let (format, type_) = match (format, type_) {
        (RGB_565, gl::UNSIGNED_SHORT_5_6_5) => (gl::RGB, type_),
        (ARGB, gl::UNSIGNED_BYTE) => (gl::BGRA, ARGB_BYTES),
        (gl::RGBA | gl::RGB, gl::UNSIGNED_BYTE | gl::UNSIGNED_SHORT | gl::FLOAT) => (format, type_),
        (BGRA, gl::UNSIGNED_BYTE | gl::UNSIGNED_SHORT | gl::FLOAT) => (gl::BGRA, type_),
        (BGR, gl::UNSIGNED_BYTE | gl::UNSIGNED_SHORT | gl::FLOAT) => (gl::BGR, type_),
        _ => return None,
    };
    Layout::client(format, type_, Features::all_extensions()).ok()
}

impl ClientMemory {
    /// Calls `visit` with the layout, then the number, bytes and width of each row from the bottom up. It does
    /// nothing unless the picture here has this size.
    fn for_each_row(&self, size: [usize; 3], mut visit: impl FnMut(&'static Layout, usize, &mut [u8], usize)) {
        let [width, height] = self.size;
        let usable = self.address != 0 && size == [width, height, 1];
        let Some(layout) = layout(self.format, self.type_).filter(|_| usable) else { return };
        let row_length = if self.row_length == 0 { width } else { self.row_length };
        let width = width.min(row_length);
        for y in 0..height {
            let row = if self.top_down { height - 1 - y } else { y };
            let start = std::ptr::with_exposed_provenance_mut(self.address + row * row_length * layout.bytes());
            // SAFETY: the caller of `make_current` vouched for this many rows of this length.
            visit(layout, y, unsafe { std::slice::from_raw_parts_mut(start, width * layout.bytes()) }, width);
        }
    }
}

impl Presenter for Arc<Mutex<ClientMemory>> {
    fn size(&mut self) -> Option<[usize; 2]> {
        None
    }

    fn present(&mut self, colour: &Image) -> Option<[usize; 2]> {
        self.lock().for_each_row(colour.size, |layout, y, row, width| {
            let conversion = Conversion::new(colour.format.layout.into(), layout.into(), None);
            conversion.row(colour.span([0, y, 0], width), row, width);
        });
        None
    }

    fn fetch(&mut self, colour: &mut Image) {
        self.lock().for_each_row(colour.size, |layout, y, row, width| {
            let conversion = Conversion::new(layout.into(), colour.format.layout.into(), None);
            conversion.row(row, colour.span_mut([0, y, 0], width), width);
        });
    }
}

pub fn create_context(attributes: &Attributes, share: Handle) -> Option<Handle> {
    let mut request = Request { core: false, ..Request::default() };
    let mut client_format = gl::RGBA;
    let mut format = SurfaceFormat { alpha: true, double_buffered: false, depth_bits: 0, stencil: false, accum: false };
    for &(name, value) in attributes {
        match (name, value) {
            (FORMAT, _) => client_format = value as u32,
            (DEPTH_BITS, 0) => format.depth_bits = 0,
            (DEPTH_BITS, 1..=16) => format.depth_bits = 16,
            (DEPTH_BITS, 17..=24) => format.depth_bits = 24,
            (DEPTH_BITS, 25..) => format.depth_bits = 32,
            (STENCIL_BITS, 0..) => format.stencil = value > 0,
            (ACCUM_BITS, 0..) => format.accum = value > 0,
            (PROFILE, CORE_PROFILE | COMPAT_PROFILE) => request.core = value == CORE_PROFILE,
            (CONTEXT_MAJOR_VERSION, _) => request.major = value,
            (CONTEXT_MINOR_VERSION, _) => request.minor = value,
            _ => return None,
        }
    }
    format.alpha = match client_format {
        gl::RGBA | BGRA | ARGB => true,
        gl::RGB | BGR | RGB_565 => false,
        _ => return None,
    };
    let config = request.grant_any().ok()?;
    let share = share.given().map(|share| CONTEXTS.get(share).ok_or(())).transpose().ok()?;
    let memory = Arc::new(Mutex::new(ClientMemory { format: client_format, ..ClientMemory::default() }));
    let surface = Arc::new(Surface::new(format, [0, 0], Some(Box::new(memory.clone()))).ok()?);
    let gl = SharedContext::new(config, share.as_ref().map(|share| &share.gl));
    Some(CONTEXTS.add(gl, About { surface, memory, depths: Mutex::default() }))
}

pub fn destroy_context(context: Handle) {
    let Some(record) = CONTEXTS.get(context) else { return };
    // Programs free the buffer first as often as not.
    record.about.memory.lock().address = 0;
    if record.is_current_here() {
        CONTEXTS.release();
    }
    CONTEXTS.destroy(record);
}

/// # Safety
/// `buffer` is null or holds the rows that the size, the type and `OSMesaPixelStore` describe, for as long as the
/// context draws into it.
pub unsafe fn make_current(context: Handle, buffer: *mut c_void, type_: u32, size: [i32; 2]) -> Option<()> {
    if context == Handle::NULL && buffer.is_null() {
        CONTEXTS.release();
        return Some(());
    }
    let record = CONTEXTS.get(context)?;
    let About { surface, memory, .. } = &record.about;
    let before = *memory.lock();
    layout(before.format, type_)?;
    if record.is_current_elsewhere() || buffer.is_null() || size.iter().any(|&side| side < 1) {
        return None;
    }
    let size = size.map(|side| side as usize);
    let after = ClientMemory { address: buffer.expose_provenance(), size, type_, ..before };
    if after != before {
        replace_memory(&record, before, after)?;
    }
    let binding = Binding { context, ..Binding::default() };
    CONTEXTS.bind(&record, binding, Some([surface.clone(), surface.clone()])).ok()
}

fn replace_memory(record: &Record<About>, before: ClientMemory, after: ClientMemory) -> Option<()> {
    let About { surface, memory, .. } = &record.about;
    // The old buffer may have been reallocated, so drawing that was never flushed does not go there.
    memory.lock().address = 0;
    if record.is_current_here() {
        binding::flush();
    }
    if after.size != before.size && surface.resize(after.size).is_err() {
        *memory.lock() = before;
        return None;
    }
    *memory.lock() = after;
    surface.touch_drawable();
    Some(())
}

pub fn current_context() -> Handle {
    CONTEXTS.binding().context
}

pub fn pixel_store(name: i32, value: i32) {
    let Some((_, record)) = CONTEXTS.current() else { return };
    match (name, value) {
        (ROW_LENGTH, 0..) => record.about.memory.lock().row_length = value as usize,
        (Y_UP, _) => record.about.memory.lock().top_down = value == 0,
        _ => report!("OSMesaPixelStore: {name:#x} cannot be set to {value}"),
    }
}

pub fn integer(name: i32) -> Option<i32> {
    let memory = CONTEXTS.current().map(|(_, record)| *record.about.memory.lock()).unwrap_or_default();
    Some(match name {
        WIDTH => memory.size[0] as i32,
        HEIGHT => memory.size[1] as i32,
        FORMAT => memory.format as i32,
        TYPE => memory.type_ as i32,
        ROW_LENGTH => memory.row_length as i32,
        Y_UP => (!memory.top_down).into(),
        MAX_WIDTH | MAX_HEIGHT => Surface::MAX_SIZE as i32,
        _ => return None,
    })
}

/// The context's record once its drawing is finished, if it has a buffer.
fn finished(context: Handle) -> Option<Arc<Record<About>>> {
    let record = CONTEXTS.get(context).filter(|record| record.about.memory.lock().address != 0)?;
    if record.is_current_here() {
        binding::flush();
    }
    Some(record)
}

pub fn colour_buffer(context: Handle) -> Option<BufferView> {
    let memory = *finished(context)?.about.memory.lock();
    Some(BufferView { size: memory.size, kind: memory.format as i32, address: memory.address })
}

/// A copy of the depth buffer that the next call renews: bottom row first, each value in the low bits of a
/// 16-bit or 32-bit word.
pub fn depth_buffer(context: Handle) -> Option<BufferView> {
    let record = finished(context)?;
    let About { surface, depths, .. } = &record.about;
    let image = surface.lock(SurfaceBuffer::DepthStencil).filter(|_| surface.format.depth_bits > 0)?;
    let bits = image.format.bits(Channel::Depth);
    let layout = if bits == 16 { image.format.layout } else { Layout::DEPTH_U32 };
    let [width, height, _] = image.size;
    let mut depths = depths.lock();
    if depths.len() != width * height * layout.bytes() {
        *depths = Storage::zeroed(width * height * layout.bytes()).ok()?;
    }
    Conversion::new(image.format.layout.into(), layout.into(), None).row(&image.bytes, &mut depths, width * height);
    if bits == 24 {
        bytemuck::cast_slice_mut(&mut depths).iter_mut().for_each(|depth: &mut u32| *depth >>= 8);
    }
    Some(BufferView {
        size: [width, height],
        kind: layout.bytes() as i32,
        address: depths.as_ptr().expose_provenance(),
    })
}
