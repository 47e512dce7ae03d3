//! Images on the program's side of a command: in its memory, in a pixel buffer, or kept by a display list.

use super::{Extent, Slab, slab::tight_store};
use crate::{
    client::Address,
    commands::{Keep, non_negative},
    context::{Context, Result, buffers::BufferBinding, error, require},
    objects::{Buffer, BytesLoan, Key, OutOfMemory, Region, Storage, texture::Target},
    pixel::{Addressing, Layout, Options, PixelStore, imaging::MAX_FILTER_SIZE},
};
use std::mem;

/// The image arguments of a command, not yet checked.
pub struct Pixels {
    pub size: [i32; 3],
    pub axes: usize,
    pub format: u32,
    pub ty: u32,
    pub address: Address,
    /// The `bufSize` of the size-checked commands.
    room: Option<i32>,
    /// The longest side that the command could accept. A list copies no image that is sure to be refused.
    longest: usize,
    /// Whether it is the one pixel of a clear, to which neither `glPixelStore` nor a buffer applies.
    alone: bool,
    kept: Option<Box<Kept>>,
}

/// The copy that a list made, and how it is laid out.
pub(super) struct Kept {
    bytes: Storage,
    store: PixelStore,
}

/// Where the checked pixels of a command lie.
#[derive(Clone, Copy)]
pub struct Located<'a> {
    pixels: &'a Pixels,
    at: Addressing,
}

impl Pixels {
    #[inline]
    pub fn new<const AXES: usize>(size: [i32; AXES], format: u32, ty: u32, address: Address) -> Self {
        let size = std::array::from_fn(|axis| size.get(axis).copied().unwrap_or(1));
        Self { size, axes: AXES, format, ty, address, room: None, longest: usize::MAX, alone: false, kept: None }
    }

    /// For the commands that say how many bytes there are.
    pub fn within(self, room: i32) -> Self {
        Self { room: Some(room), ..self }
    }

    /// For the commands that accept no side longer than this.
    #[inline]
    pub fn at_most(self, longest: usize) -> Self {
        Self { longest, ..self }
    }

    /// For textures. An image may be wider than any by both borders and by what convolution takes off.
    #[inline]
    pub fn texels(self) -> Self {
        self.at_most(Target::D1.max_size() + 2 + MAX_FILTER_SIZE - 1)
    }

    /// For the value of a clear.
    pub fn alone(self) -> Self {
        Self { alone: true, ..self }
    }

    #[inline]
    pub fn extent(&self) -> Result<Extent> {
        Ok(Extent { size: checked_size(self.size)?, axes: self.axes })
    }

    #[inline]
    pub fn layout(&self, gl: &Context) -> Result<&'static Layout> {
        Ok(Layout::client(self.format, self.ty, gl.features)?)
    }

    /// Finds the pixels that the command reads.
    #[inline]
    pub fn unpack(&self, gl: &Context, layout: &'static Layout, extent: Extent) -> Result<Located<'_>> {
        match &self.kept {
            Some(kept) => self.locate(&kept.store, None, layout, extent),
            None => self.locate(&gl.unpack, gl.buffers.for_unpacking(&gl.objects.key), layout, extent),
        }
    }

    /// Whether a list has made a copy, to which the present `glPixelStore` state does not apply.
    pub(super) fn is_kept(&self) -> bool {
        self.kept.is_some()
    }

    /// Whether the command might accept the size.
    pub(super) fn could_fit(&self) -> bool {
        self.size.iter().all(|&side| side as usize <= self.longest)
    }

    /// The same arguments with the `copy` in place of the program's memory.
    pub(super) fn keeping(self, copy: Option<Kept>) -> Self {
        let kept = copy.unwrap_or(Kept { bytes: Storage::default(), store: PixelStore::TIGHT });
        Self { kept: Some(Box::new(kept)), address: Address::NULL, ..self }
    }

    /// The one pixel that a clear gives, as a texel of `stored`. A null pointer gives zeros.
    pub fn clear_value(&self, layout: &'static Layout, stored: &'static Layout) -> Result<Vec<u8>> {
        let mut texel = vec![0; stored.bytes()];
        if let Some(pixel) = self.locate(&PixelStore::TIGHT, None, layout, self.extent()?)?.slab(None) {
            pixel.convert_into(Slab::tight(&mut texel, stored, [1; 3]), [1; 3], None, Options::default());
        }
        Ok(texel)
    }

    /// Finds the pixels that the command writes.
    pub fn pack(&self, gl: &Context, layout: &'static Layout, extent: Extent) -> Result<Located<'_>> {
        self.locate(&gl.pack, gl.buffers.for_packing(&gl.objects.key), layout, extent)
    }

    #[inline]
    pub fn locate(
        &self,
        store: &PixelStore,
        buffer: Option<&Buffer>,
        layout: &'static Layout,
        Extent { size, axes }: Extent,
    ) -> Result<Located<'_>> {
        let at = store.address(layout, size, axes).ok_or_else(|| {
            error!(INVALID_OPERATION, "an image of size {:?} reaches past any memory with {store:?}", &size[..axes])
        })?;
        self.room.map(|room| non_negative(room, "bufSize")).transpose()?;
        match (buffer, self.room) {
            (Some(buffer), _) => check_buffer(buffer, self.address.value(), at.end, layout.datum_bytes())?,
            (None, Some(room)) => {
                let end = at.end;
                require!(
                    end as i64 <= room.into(),
                    INVALID_OPERATION,
                    "the image takes {end} bytes; bufSize is {room}"
                );
            }
            (None, None) => {}
        }
        Ok(Located { pixels: self, at })
    }
}

#[inline]
pub fn checked_size([width, height, depth]: [i32; 3]) -> Result<[usize; 3]> {
    Ok([non_negative(width, "width")?, non_negative(height, "height")?, non_negative(depth, "depth")?])
}

#[inline]
fn check_buffer(buffer: &Buffer, offset: usize, bytes: usize, datum: usize) -> Result {
    let (name, size) = (buffer.name, buffer.bytes.len());
    require!(buffer.blocked_range().is_none(), INVALID_OPERATION, "pixel buffer {name} is mapped");
    require!(
        offset & (datum.max(1) - 1) == 0,
        INVALID_OPERATION,
        "offset {offset} into pixel buffer {name} is not a multiple of the type's size ({datum} bytes)"
    );
    require!(
        bytes == 0 || offset.checked_add(bytes).is_some_and(|end| end <= size),
        INVALID_OPERATION,
        "offset {offset} + {bytes} bytes of pixels is past the end of pixel buffer {name} ({size} bytes)"
    );
    Ok(())
}

impl<'a> Located<'a> {
    /// The pixels, given the buffer that was bound when they were found. `None` if there are none or the pointer is
    /// null.
    #[inline]
    pub fn slab(&self, buffer: Option<&'a Buffer>) -> Option<Slab<&'a [u8]>> {
        let (Addressing { start, end, .. }, address) = (self.at, &self.pixels.address);
        let bytes = match (&self.pixels.kept, buffer) {
            _ if end == 0 => None,
            (Some(kept), _) => kept.bytes.get(start..end),
            (None, Some(buffer)) => buffer.bytes.get(address.value() + start..address.value() + end),
            (None, None) => address.bytes(start..end),
        };
        Some(Slab::new(bytes?, &self.at))
    }

    /// The pixels in memory of their own, for a list.
    pub(super) fn copy(&self, buffer: Option<&'a Buffer>, Extent { size, .. }: Extent) -> Result<Option<Kept>> {
        let (at, Some(slab)) = (self.at, self.slab(buffer)) else { return Ok(None) };
        let total = [size[1], size[2]].into_iter().try_fold(at.row_bytes, usize::checked_mul).ok_or(OutOfMemory)?;
        let mut bytes = Storage::zeroed(total)?;
        for (row, (y, z)) in bytes.chunks_mut(at.row_bytes).zip(Region::whole(size).rows()) {
            row.copy_from_slice(&slab.bytes[at.row(y, z)]);
        }
        let row_length = (size[0] + usize::from(at.side.first_bit)) as u32;
        Ok(Some(Kept { bytes, store: PixelStore { row_length, ..tight_store(at.side) } }))
    }

    /// As `slab`, for commands that change no shared object while they read.
    pub fn read(&self, gl: &'a Context) -> Option<Slab<&'a [u8]>> {
        self.slab(gl.buffers.for_unpacking(&gl.objects.key))
    }

    /// Lets `fill` write the pixels, unless there are none or the pointer is null. It may read other objects meanwhile.
    pub fn write(
        &self,
        buffer: &BufferBinding,
        key: &mut Key,
        fill: impl FnOnce(Slab<&mut [u8]>, &Key) -> Result,
    ) -> Result {
        let (Addressing { start, end, .. }, mut address) = (self.at, self.pixels.address);
        match buffer {
            _ if end == 0 => Ok(()),
            Some(buffer) => {
                let mut loan =
                    BytesLoan::new(key, Storage::default(), |key, bytes| mem::swap(&mut key.rw(buffer).bytes, bytes));
                let (bytes, key) = loan.parts();
                fill(Slab::new(&mut bytes[address.value()..][start..end], &self.at), key)
            }
            None => address.bytes_mut(start..end).map_or(Ok(()), |bytes| fill(Slab::new(bytes, &self.at), key)),
        }
    }
}

/// A list holds the pixels as the unpack state of the time of recording finds them (OpenGL 1.5, section 5.4).
impl Keep for Pixels {
    fn keep(self, gl: &mut Context) -> Result<Self> {
        let copy = match (self.layout(gl), self.extent()) {
            (Ok(layout), Ok(extent)) if self.alone => {
                self.locate(&PixelStore::TIGHT, None, layout, extent)?.copy(None, extent)?
            }
            (Ok(layout), Ok(extent)) if self.could_fit() => {
                self.unpack(gl, layout, extent)?.copy(gl.buffers.for_unpacking(&gl.objects.key), extent)?
            }
            // The command will say what is wrong when the list is called.
            _ => None,
        };
        Ok(self.keeping(copy))
    }
}
