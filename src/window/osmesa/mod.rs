//! OSMesa: contexts that draw into a block of the program's memory.

mod memory;

use super::binding::{self, Binding, Contexts, Record};
use super::{Attributes, Handle, request::Request};
use crate::context::{self, SharedContext};
use crate::draw::state::Clamp;
use crate::objects::{Surface, SurfaceBuffer, SurfaceFormat};
use crate::{gl, report};
use memory::{ARGB, BGR, BGRA, ColourBuffer, Depths, Memory, RGB_565};
use parking_lot::Mutex;
use std::ffi::c_void;
use std::sync::Arc;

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
    /// Replaced when the program's buffer gets another size or type.
    surface: Mutex<Arc<Surface>>,
    memory: Arc<Memory>,
}

/// A buffer as `OSMesaGetColorBuffer` and `OSMesaGetDepthBuffer` describe it.
#[derive(Default)]
pub struct BufferView {
    pub size: [usize; 2],
    /// The format of colour, or the bytes in a depth value.
    pub kind: i32,
    pub address: usize,
}

fn new_surface(format: SurfaceFormat, size: [usize; 2], memory: &Arc<Memory>) -> Option<Arc<Surface>> {
    Surface::new(format, size, Some(Box::new(memory.clone()))).ok().map(Arc::new)
}

pub fn create_context(attributes: &Attributes, share: Handle) -> Option<Handle> {
    let mut request = Request { core: false, ..Request::default() };
    let mut client_format = gl::RGBA;
    let mut format = SurfaceFormat::default();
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
    let memory = Arc::new(Memory::default());
    memory.colour.lock().format = client_format;
    let surface = Mutex::new(new_surface(format, [0, 0], &memory)?);
    let gl = SharedContext::new(config, share.as_ref().map(|share| &share.gl));
    Some(CONTEXTS.add(gl, About { surface, memory }))
}

pub fn destroy_context(context: Handle) {
    let Some(record) = CONTEXTS.get(context) else { return };
    // Programs free the buffer first as often as not.
    record.about.memory.colour.lock().address = 0;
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
    if buffer.is_null() || size.iter().any(|&side| side < 1) {
        return None;
    }
    let (memory, mut surface) = (&record.about.memory, record.about.surface.lock());
    let before = *memory.colour.lock();
    let size = size.map(|side| side as usize);
    let after = ColourBuffer { address: buffer.expose_provenance(), size, type_, ..before };
    after.layout()?;
    let format = SurfaceFormat { colour: after.depth(), ..surface.format };
    let is_alike = (format, size) == (surface.format, surface.size());
    let replacement = if is_alike { None } else { Some(new_surface(format, size, memory)?) };

    // OSMesa has no error for a context that is current elsewhere, and programs hand one over without releasing it.
    record.gl.make_current_beside_others();
    if after != before {
        // The old buffer may have been reallocated, so drawing that was never flushed does not go there.
        memory.colour.lock().address = 0;
        binding::flush();
        if let Some(replacement) = replacement {
            replacement.take_over(&surface, &[SurfaceBuffer::DepthStencil, SurfaceBuffer::Accum]);
            *surface = replacement;
        }
        *memory.colour.lock() = after;
        surface.touch_drawable();
    }
    let binding = Binding { context, ..Binding::default() };
    CONTEXTS.bind(&record, binding, Some([surface.clone(), surface.clone()])).ok()
}

/// `OSMesaColorClamp`. Without it, colours are clamped only on their way to a fixed-point buffer.
pub fn clamp_colours(always: bool) {
    if CONTEXTS.current().is_some() {
        // Vertices that still wait were given before the change.
        context::with_current(|gl| {
            gl.settle_vertices().map(|()| gl.state.colour.clamp = if always { Clamp::Always } else { Clamp::FixedOnly })
        });
    }
}

pub fn current_context() -> Handle {
    CONTEXTS.binding().context
}

pub fn pixel_store(name: i32, value: i32) {
    let Some((_, record)) = CONTEXTS.current() else { return };
    match (name, value) {
        (ROW_LENGTH, 0..) => record.about.memory.colour.lock().row_length = value as usize,
        (Y_UP, _) => record.about.memory.colour.lock().top_down = value == 0,
        _ => report!("OSMesaPixelStore: {name:#x} cannot be set to {value}"),
    }
}

pub fn integer(name: i32) -> Option<i32> {
    let memory = CONTEXTS.current().map(|(_, record)| *record.about.memory.colour.lock()).unwrap_or_default();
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
    let record = CONTEXTS.get(context).filter(|record| record.about.memory.colour.lock().address != 0)?;
    if record.is_current_here() {
        binding::flush();
    }
    Some(record)
}

pub fn colour_buffer(context: Handle) -> Option<BufferView> {
    let memory = *finished(context)?.about.memory.colour.lock();
    Some(BufferView { size: memory.size, kind: memory.format as i32, address: memory.address })
}

/// A copy of the depth buffer, which each flush brings up to date.
pub fn depth_buffer(context: Handle) -> Option<BufferView> {
    let record = finished(context)?;
    let surface = record.about.surface.lock().clone();
    let image = surface.lock(SurfaceBuffer::DepthStencil).filter(|_| surface.format.depth_bits > 0)?;
    let mut depths = record.about.memory.depths.lock();
    depths.follow(&image).ok()?;
    Some(BufferView {
        size: [image.size[0], image.size[1]],
        kind: Depths::layout_for(&image).bytes() as i32,
        address: depths.values.as_mut_ptr().expose_provenance(),
    })
}
