//! The requests that strandgl makes, of the X11 protocol and its MIT-SHM extension.
#![forbid(unsafe_code)]

use super::connection::{Connection, Pending};
use std::{borrow::Cow, os::fd::OwnedFd};
use x11rb_protocol::protocol::{shm, xproto::*};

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

impl Connection {
    pub fn ask_geometry(&self, drawable: u32) -> Option<Pending<GetGeometryReply>> {
        self.ask(GetGeometryRequest { drawable }.serialize())
    }

    pub fn geometry_reply(&self, pending: Pending<GetGeometryReply>) -> Option<Geometry> {
        let GetGeometryReply { root, depth, width, height, .. } = self.reply(pending)?;
        Some(Geometry { root, depth, size: [width.into(), height.into()] })
    }

    /// `None` unless `drawable` is a window or a pixmap.
    pub fn geometry(&self, drawable: u32) -> Option<Geometry> {
        self.geometry_reply(self.ask_geometry(drawable)?)
    }

    /// `None` unless `window` is a window.
    pub fn visual_of(&self, window: u32) -> Option<u32> {
        let reply: GetWindowAttributesReply = self.call(GetWindowAttributesRequest { window }.serialize())?;
        Some(reply.visual)
    }

    pub fn query_font(&self, font: u32) -> Option<QueryFontReply> {
        self.call(QueryFontRequest { font }.serialize())
    }

    pub fn create_pixmap(&self, root: u32, depth: u8, size: [usize; 2]) -> u32 {
        let (pixmap, [width, height]) = (self.new_id(), size.map(|side| side as u16));
        self.post(CreatePixmapRequest { depth, pid: pixmap, drawable: root, width, height }.serialize());
        pixmap
    }

    pub fn free_pixmap(&self, pixmap: u32) {
        self.post(FreePixmapRequest { pixmap }.serialize());
    }

    pub fn create_gc(&self, drawable: u32, values: CreateGCAux) -> u32 {
        let gc = self.new_id();
        self.post(CreateGCRequest { cid: gc, drawable, value_list: Cow::Owned(values) }.serialize());
        gc
    }

    pub fn free_gc(&self, gc: u32) {
        self.post(FreeGCRequest { gc }.serialize());
    }

    /// Sends rows of pixels, top first, each padded to `row_bytes`.
    pub fn put_image(&self, Canvas { drawable, gc, depth }: Canvas, width: usize, row_bytes: usize, pixels: &[u8]) {
        let band = PUT_IMAGE_LIMIT / row_bytes;
        for (index, rows) in pixels.chunks(band * row_bytes).enumerate() {
            let request = PutImageRequest {
                format: ImageFormat::Z_PIXMAP,
                drawable,
                gc,
                width: width as u16,
                height: (rows.len() / row_bytes) as u16,
                dst_y: (index * band) as i16,
                depth,
                data: rows.into(),
                ..Default::default()
            };
            self.post(request.serialize());
        }
    }

    /// Rows of pixels, as `put_image` takes them.
    pub fn get_image(&self, drawable: u32, size: [usize; 2]) -> Option<Vec<u8>> {
        let (format, [width, height]) = (ImageFormat::Z_PIXMAP, size.map(|side| side as u16));
        let request = GetImageRequest { format, drawable, x: 0, y: 0, width, height, plane_mask: u32::MAX };
        self.call(request.serialize()).map(|reply: GetImageReply| reply.data)
    }

    /// Draws one character, and the background of its cell, with its origin at `x` and `y`.
    pub fn draw_character(&self, Canvas { drawable, gc, .. }: Canvas, [x, y]: [i16; 2], character: u16) {
        let [byte1, byte2] = character.to_be_bytes();
        self.post(ImageText16Request { drawable, gc, x, y, string: vec![Char2b { byte1, byte2 }].into() }.serialize());
    }

    /// The opcode of MIT-SHM, if this connection can hand it memory as a file, which needs version 1.2.
    pub fn shm_opcode(&self) -> Option<u8> {
        let query = QueryExtensionRequest { name: shm::X11_EXTENSION_NAME.as_bytes().into() };
        let QueryExtensionReply { present, major_opcode, .. } = self.call(query.serialize())?;
        if !present || !self.is_local() {
            return None;
        }
        let reply: shm::QueryVersionReply = self.call(shm::QueryVersionRequest.serialize(major_opcode))?;
        ((reply.major_version, reply.minor_version) >= (1, 2)).then_some(major_opcode)
    }

    pub fn shm_attach(&self, opcode: u8, file: OwnedFd) -> Option<u32> {
        let segment = self.new_id();
        let request = shm::AttachFdRequest { shmseg: segment, shm_fd: file, read_only: true };
        self.succeeds(request.serialize(opcode)).then_some(segment)
    }

    pub fn shm_detach(&self, opcode: u8, segment: u32) {
        self.post(shm::DetachRequest { shmseg: segment }.serialize(opcode));
    }

    pub fn shm_put_image(&self, opcode: u8, canvas: Canvas, size: [usize; 2], segment: u32, offset: usize) {
        let [width, height] = size.map(|side| side as u16);
        let request = shm::PutImageRequest {
            drawable: canvas.drawable,
            gc: canvas.gc,
            total_width: width,
            total_height: height,
            src_width: width,
            src_height: height,
            depth: canvas.depth,
            format: ImageFormat::Z_PIXMAP.into(),
            shmseg: segment,
            offset: offset as u32,
            ..Default::default()
        };
        self.post(request.serialize(opcode));
    }
}
