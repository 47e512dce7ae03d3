//! The requests that strandgl makes, encoded as the X11 protocol and the MIT-SHM extension lay them out.
#![forbid(unsafe_code)]

use super::connection::{Connection, Pending, Reply, Request};
use std::os::fd::OwnedFd;

const GET_WINDOW_ATTRIBUTES: u8 = 3;
const GET_GEOMETRY: u8 = 14;
const QUERY_FONT: u8 = 47;
const CREATE_PIXMAP: u8 = 53;
const FREE_PIXMAP: u8 = 54;
const CREATE_GC: u8 = 55;
const FREE_GC: u8 = 60;
const PUT_IMAGE: u8 = 72;
const GET_IMAGE: u8 = 73;
const IMAGE_TEXT_16: u8 = 77;
const QUERY_EXTENSION: u8 = 98;

const SHM_QUERY_VERSION: u8 = 0;
const SHM_DETACH: u8 = 2;
const SHM_PUT_IMAGE: u8 = 3;
const SHM_ATTACH_FD: u8 = 6;

const Z_PIXMAP: u8 = 2;
/// The most pixel data in one request, which stays under the length that needs no extension.
const PUT_IMAGE_LIMIT: usize = 4 * (u16::MAX as usize - 6);

#[derive(Clone, Copy)]
pub struct Geometry {
    pub root: u32,
    pub depth: u8,
    pub size: [usize; 2],
}

/// A drawable, with what it takes to put an image there.
#[derive(Clone, Copy)]
pub struct Canvas {
    pub drawable: u32,
    pub gc: u32,
    pub depth: u8,
}

/// Two 16-bit fields as one word.
fn pair([first, second]: [usize; 2]) -> u32 {
    bytemuck::cast([first as u16, second as u16])
}

fn request(opcode: u8, detail: u8, words: &[u32]) -> Request<'_> {
    Request { opcode, detail, words, ..Request::default() }
}

impl Connection {
    pub fn ask_geometry(&self, drawable: u32) -> Option<Pending> {
        self.ask(request(GET_GEOMETRY, 0, &[drawable]))
    }

    pub fn geometry_reply(&self, pending: Pending) -> Option<Geometry> {
        let reply = self.reply(pending)?;
        Some(Geometry { root: reply.at(8), depth: reply.at(1), size: reply.at::<[u16; 2]>(16).map(usize::from) })
    }

    /// `None` unless `drawable` is a window or a pixmap.
    pub fn geometry(&self, drawable: u32) -> Option<Geometry> {
        self.geometry_reply(self.ask_geometry(drawable)?)
    }

    /// `None` unless `window` is a window.
    pub fn visual_of(&self, window: u32) -> Option<u32> {
        self.call(request(GET_WINDOW_ATTRIBUTES, 0, &[window])).map(|reply| reply.at(8))
    }

    pub fn query_font(&self, font: u32) -> Option<Reply> {
        self.call(request(QUERY_FONT, 0, &[font]))
    }

    pub fn create_pixmap(&self, root: u32, depth: u8, size: [usize; 2]) -> u32 {
        let pixmap = self.new_id();
        self.post(request(CREATE_PIXMAP, depth, &[pixmap, root, pair(size)]));
        pixmap
    }

    pub fn free_pixmap(&self, pixmap: u32) {
        self.post(request(FREE_PIXMAP, 0, &[pixmap]));
    }

    /// A graphics context with a value for each bit of `mask`.
    pub fn create_gc(&self, drawable: u32, mask: u32, values: &[u32]) -> u32 {
        let gc = self.new_id();
        self.post(request(CREATE_GC, 0, &[&[gc, drawable, mask], values].concat()));
        gc
    }

    pub fn free_gc(&self, gc: u32) {
        self.post(request(FREE_GC, 0, &[gc]));
    }

    /// Sends rows of pixels, top first, each padded to `row_bytes`.
    pub fn put_image(&self, canvas: Canvas, width: usize, row_bytes: usize, pixels: &[u8]) {
        let band = PUT_IMAGE_LIMIT / row_bytes;
        for (index, payload) in pixels.chunks(band * row_bytes).enumerate() {
            let (size, origin) = (pair([width, payload.len() / row_bytes]), pair([0, index * band]));
            let words = [canvas.drawable, canvas.gc, size, origin, u32::from_ne_bytes([0, canvas.depth, 0, 0])];
            self.post(Request { payload, ..request(PUT_IMAGE, Z_PIXMAP, &words) });
        }
    }

    pub fn get_image(&self, drawable: u32, size: [usize; 2]) -> Option<Reply> {
        self.call(request(GET_IMAGE, Z_PIXMAP, &[drawable, pair([0, 0]), pair(size), u32::MAX]))
    }

    /// Draws one character, and the background of its cell, with its origin at `at`.
    pub fn draw_character(&self, canvas: Canvas, at: [i16; 2], character: u16) {
        let [high, low] = character.to_be_bytes();
        let words = [canvas.drawable, canvas.gc, bytemuck::cast(at), u32::from_ne_bytes([high, low, 0, 0])];
        self.post(request(IMAGE_TEXT_16, 1, &words));
    }

    /// The opcode of MIT-SHM, if this connection can hand it memory as a file, which needs version 1.2.
    pub fn shm_opcode(&self) -> Option<u8> {
        let name_length = [pair(["MIT-SHM".len(), 0])];
        let query = Request { payload: b"MIT-SHM\0", ..request(QUERY_EXTENSION, 0, &name_length) };
        let [present, opcode]: [u8; 2] = self.call(query)?.at(8);
        if present == 0 || !self.is_local() {
            return None;
        }
        let version: [u16; 2] = self.call(request(opcode, SHM_QUERY_VERSION, &[]))?.at(8);
        (version >= [1, 2]).then_some(opcode)
    }

    pub fn shm_attach(&self, opcode: u8, file: OwnedFd) -> Option<u32> {
        let segment = self.new_id();
        let read_only = u32::from_ne_bytes([1, 0, 0, 0]);
        let words = [segment, read_only];
        self.succeeds(Request { file: Some(file), ..request(opcode, SHM_ATTACH_FD, &words) }).then_some(segment)
    }

    pub fn shm_detach(&self, opcode: u8, segment: u32) {
        self.post(request(opcode, SHM_DETACH, &[segment]));
    }

    pub fn shm_put_image(&self, opcode: u8, canvas: Canvas, size: [usize; 2], segment: u32, offset: usize) {
        let (size, origin) = (pair(size), pair([0, 0]));
        let format = u32::from_ne_bytes([canvas.depth, Z_PIXMAP, 0, 0]);
        let words = [canvas.drawable, canvas.gc, size, origin, size, origin, format, segment, offset as u32];
        self.post(request(opcode, SHM_PUT_IMAGE, &words));
    }
}
