//! Puts pictures in windows and pixmaps.
#![forbid(unsafe_code)]

use super::protocol::{Canvas, Geometry};
use super::{Display, Visual, Xid, shared_memory::SharedMemory};
use crate::host::workers;
use crate::objects::{Image, OutOfMemory, Presenter, Storage, Surface, SurfaceFormat};
use crate::pixel::{Conversion, Layout};
use std::sync::Arc;

/// A window or pixmap that exists, and in which GL can draw.
#[derive(Clone)]
pub struct Drawable {
    pub display: Arc<Display>,
    id: u32,
    pub is_window: bool,
    pub visual: Visual,
    pub size: [usize; 2],
}

impl Drawable {
    pub fn window(display: &Arc<Display>, window: Xid) -> Option<Self> {
        let visual = display.connection.visual_of(window.try_into().ok()?)?;
        Self::find(display, window, true, |candidate, _| candidate.info.id == Xid::from(visual))
    }

    /// Pixmaps have no visual, so this one takes the screen's first of its depth. The error says whether `pixmap`
    /// is a pixmap at all.
    pub fn pixmap(display: &Arc<Display>, pixmap: Xid) -> Result<Self, bool> {
        if !Self::names_one(display, pixmap) || display.connection.visual_of(pixmap as u32).is_some() {
            return Err(false);
        }
        Self::find(display, pixmap, false, |visual, geometry| visual.info.depth == geometry.depth.into()).ok_or(true)
    }

    fn find(
        display: &Arc<Display>,
        id: Xid,
        is_window: bool,
        fits: impl Fn(&Visual, Geometry) -> bool,
    ) -> Option<Self> {
        let id = id as u32;
        let geometry = display.connection.geometry(id)?;
        let screen = display.screens.iter().find(|screen| screen.root == geometry.root)?;
        let visual = *screen.visuals.iter().find(|visual| fits(visual, geometry))?;
        Some(Self { display: display.clone(), id, is_window, visual, size: geometry.size })
    }

    /// Whether `id` names a window or pixmap, of any depth.
    fn names_one(display: &Display, id: Xid) -> bool {
        id.try_into().is_ok_and(|id| display.connection.geometry(id).is_some())
    }

    pub fn id(&self) -> Xid {
        self.id.into()
    }

    /// The same drawable, reached through another connection to its server.
    pub fn through(&self, display: &Arc<Display>) -> Self {
        Self { display: display.clone(), ..self.clone() }
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.id == other.id && self.display.server == other.display.server && self.display.is_open()
    }

    /// Its size now, if it still exists.
    pub fn current_size(&self) -> Option<[usize; 2]> {
        self.display.connection.geometry(self.id).map(|geometry| geometry.size)
    }

    /// Whether a config made for `visual` can draw here. Depth 32 is depth 24 with alpha, and takes any config.
    pub fn suits(&self, visual: &Visual) -> bool {
        let depth = if visual.is_translucent() { 24 } else { visual.info.depth };
        let own = &self.visual;
        own.info.screen == visual.info.screen && (own.is_translucent() || own.info.depth == depth)
    }

    /// A framebuffer whose front buffer is this drawable.
    pub fn surface(&self, format: SurfaceFormat) -> Result<Arc<Surface>, OutOfMemory> {
        let surface = Surface::new(format, self.size, Some(Box::new(self.presenter())))?;
        if !self.is_window {
            surface.touch_drawable();
        }
        Ok(Arc::new(surface))
    }

    pub fn presenter(&self) -> impl Presenter + use<> {
        let gc = self.display.connection.create_gc(self.id, Default::default());
        let canvas = Canvas { drawable: self.id, gc, depth: self.visual.info.depth as u8 };
        Painter { drawable: self.clone(), canvas, frames: None, is_in_flight: false }
    }

    /// Whether the server takes pixels as bytes of blue, green, red and alpha, as nearly all do.
    fn takes_bgra(&self) -> bool {
        self.visual.pixel_bytes == 4 && self.visual.info.masks == [0xff_0000, 0xff00, 0xff] && !self.display.big_endian
    }

    fn row_bytes(&self, width: usize) -> usize {
        (width * self.visual.pixel_bytes).next_multiple_of(4)
    }

    /// The bits of blue, green, red and alpha in a pixel.
    fn masks(&self) -> [u64; 4] {
        let [red, green, blue] = self.visual.info.masks.map(u64::from);
        [blue, green, red, ((1 << self.visual.info.depth) - 1) & !(red | green | blue)]
    }

    /// Turns a row of BGRA bytes into the server's pixels.
    fn encode(&self, bgra: &[u8], row: &mut [u8]) {
        let masks = self.masks();
        for (colour, pixel) in bgra.chunks_exact(4).zip(row.chunks_exact_mut(self.visual.pixel_bytes)) {
            let field = |(&level, mask): (&u8, u64)| {
                let step = mask & mask.wrapping_neg();
                (u64::from(level) * mask.checked_div(step).unwrap_or(0) + 127) / 255 * step
            };
            let value: u64 = colour.iter().zip(masks).map(field).sum();
            pixel.copy_from_slice(&value.to_le_bytes()[..pixel.len()]);
            if self.display.big_endian {
                pixel.reverse();
            }
        }
    }

    /// The reverse of `encode`. Where the server keeps no alpha, `bgra` keeps its own.
    fn decode(&self, row: &[u8], bgra: &mut [u8]) {
        let masks = self.masks();
        for (colour, pixel) in bgra.chunks_exact_mut(4).zip(row.chunks_exact(self.visual.pixel_bytes)) {
            let append = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
            let value =
                if self.display.big_endian { pixel.iter().fold(0, append) } else { pixel.iter().rfold(0, append) };
            for (level, mask) in colour.iter_mut().zip(masks).filter(|pair| pair.1 != 0) {
                *level = (((value & mask) * 255 + mask / 2) / mask) as u8;
            }
        }
    }
}

/// The last picture shown, as BGRA bytes with the top row first.
struct Frames {
    size: [usize; 2],
    memory: Memory,
}

enum Memory {
    Private(Storage),
    /// Room for two pictures, so that one can be written while the server reads the other.
    Shared {
        memory: SharedMemory,
        opcode: u8,
        segment: u32,
        latest: usize,
    },
}

impl Frames {
    fn new(drawable: &Drawable, size: [usize; 2]) -> Option<Self> {
        let length = size[0] * size[1] * 4;
        let shared = || {
            let opcode = drawable.display.shm_opcode().filter(|_| drawable.takes_bgra())?;
            let (memory, file) = SharedMemory::new(2 * length)?;
            let segment = drawable.display.connection.shm_attach(opcode, file)?;
            Some(Memory::Shared { memory, opcode, segment, latest: 0 })
        };
        Some(Self { size, memory: shared().or_else(|| Storage::zeroed(length).ok().map(Memory::Private))? })
    }

    fn latest(&mut self) -> &mut [u8] {
        match &mut self.memory {
            Memory::Private(bytes) => bytes,
            Memory::Shared { memory, latest, .. } => &mut memory.bytes()[*latest..][..self.size[0] * self.size[1] * 4],
        }
    }

    /// The place for the next picture.
    fn advance(&mut self) -> &mut [u8] {
        if let Memory::Shared { memory, latest, .. } = &mut self.memory {
            *latest = memory.bytes().len() / 2 - *latest;
        }
        self.latest()
    }

    fn send(&mut self, drawable: &Drawable, canvas: Canvas) -> Option<()> {
        let (connection, [width, height]) = (&drawable.display.connection, self.size);
        let row_bytes = drawable.row_bytes(width);
        match &self.memory {
            &Memory::Shared { opcode, segment, latest, .. } => {
                connection.shm_put_image(opcode, canvas, self.size, segment, latest);
            }
            Memory::Private(bgra) if drawable.takes_bgra() => connection.put_image(canvas, width, row_bytes, bgra),
            Memory::Private(bgra) => {
                let mut pixels = Storage::zeroed(row_bytes * height).ok()?;
                for (from, to) in bgra.chunks_exact(width * 4).zip(pixels.chunks_exact_mut(row_bytes)) {
                    drawable.encode(from, to);
                }
                connection.put_image(canvas, width, row_bytes, &pixels);
            }
        }
        Some(())
    }
}

struct Painter {
    drawable: Drawable,
    canvas: Canvas,
    frames: Option<Frames>,
    /// Whether the server may not have shown the last picture yet.
    is_in_flight: bool,
}

impl Painter {
    /// Makes `frames` fit `colour`, memory permitting.
    fn fit(&mut self, colour: &Image) {
        let size = [colour.size[0], colour.size[1]];
        if self.frames.as_ref().is_none_or(|frames| frames.size != size) {
            self.release_frames();
            self.frames = Frames::new(&self.drawable, size).filter(|_| !colour.is_empty());
        }
    }

    fn release_frames(&mut self) {
        if let Some(Frames { memory: Memory::Shared { opcode, segment, .. }, .. }) = self.frames.take() {
            self.drawable.display.connection.shm_detach(opcode, segment);
        }
    }
}

impl Presenter for Painter {
    fn size(&mut self) -> Option<[usize; 2]> {
        self.drawable.is_window.then(|| self.drawable.current_size())?
    }

    fn present(&mut self, colour: &Image) -> Option<[usize; 2]> {
        self.fit(colour);
        let (connection, frames) = (&self.drawable.display.connection, self.frames.as_mut()?);
        // The answer travels while we convert. It also shows that the server has read the previous picture, whose
        // place the next one takes.
        let question = connection.ask_geometry(self.drawable.id);
        connection.flush();
        flip((&colour.bytes, colour.format.layout), (frames.advance(), Layout::BGRA_U8), colour.size[0]);
        let geometry = connection.geometry_reply(question?)?;
        frames.send(&self.drawable, self.canvas);
        connection.flush();
        self.is_in_flight = true;
        self.drawable.is_window.then_some(geometry.size)
    }

    fn wait_until_shown(&mut self) {
        if std::mem::take(&mut self.is_in_flight) {
            self.drawable.display.wait_for_server();
        }
    }

    fn fetch(&mut self, colour: &mut Image) {
        self.fit(colour);
        let (drawable, Some(frames)) = (&self.drawable, &mut self.frames) else { return };
        let (size, row_bytes) = (frames.size, colour.row_bytes());
        // A window may be covered, so it counts as showing what we last put there.
        if !drawable.is_window
            && let Some(image) = drawable.display.connection.get_image(drawable.id, size)
        {
            let rows = image.chunks_exact(drawable.row_bytes(size[0]));
            rows.zip(frames.latest().chunks_exact_mut(row_bytes)).for_each(|(from, to)| drawable.decode(from, to));
        }
        flip((frames.latest(), Layout::BGRA_U8), (&mut colour.bytes, colour.format.layout), size[0]);
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        self.release_frames();
        self.drawable.display.connection.free_gc(self.canvas.gc);
    }
}

/// Converts between GL's pictures and the server's, whose rows are in the other order.
fn flip(from: (&[u8], &'static Layout), to: (&mut [u8], &'static Layout), width: usize) {
    /// Fewer are converted sooner than they are handed to a thread.
    const PIXELS_IN_A_PIECE: usize = 1 << 15;
    let (row_bytes, (from_layout, to_layout)) = (4 * width, (from.1, to.1));
    let piece_bytes = row_bytes * PIXELS_IN_A_PIECE.div_ceil(width);
    let pieces = from.0.chunks(piece_bytes).zip(to.0.rchunks_mut(piece_bytes));
    workers::share_out(pieces.len() / 2, &mut Vec::new(), pieces, |(), (from, to)| {
        let conversion = Conversion::new(from_layout.into(), to_layout.into(), None);
        for (from, to) in from.chunks_exact(row_bytes).zip(to.chunks_exact_mut(row_bytes).rev()) {
            conversion.row(from, to, width);
        }
    });
}
