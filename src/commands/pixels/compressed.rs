//! Compressed images on the program's side of a command. They are found and moved as rows of plain bytes.

use super::{Extent, Located, Pixels, Slab};
use crate::{
    commands::Keep,
    context::{Context, Result, error, require},
    gl::{self, Name},
    objects::{Image, Region},
    pixel::{Compression, InternalFormat, Layout, Options, PixelStore},
};

const BYTE: &Layout = Layout::of(gl::RED, gl::UNSIGNED_BYTE);

/// The image arguments of `glCompressedTex*Image*`, not yet checked.
pub struct CompressedPixels {
    /// Its format is the compressed one.
    pub pixels: Pixels,
    /// The `imageSize` argument.
    byte_count: i32,
}

impl Pixels {
    /// For the commands that give `byte_count` bytes of blocks.
    pub fn compressed(self, byte_count: i32) -> CompressedPixels {
        CompressedPixels { pixels: self.texels(), byte_count }
    }

    /// Finds the bytes that the command writes for `extent` texels.
    pub fn pack_blocks(&self, gl: &Context, compression: Compression, extent: Extent) -> Result<Located<'_>> {
        let (store, buffer) = (byte_store(&gl.pack, extent.axes)?, gl.buffers.for_packing(&gl.objects.key));
        self.locate(&store, buffer, BYTE, in_bytes(compression, extent))
    }
}

impl CompressedPixels {
    /// Checks `imageSize`, and finds the bytes that the command reads.
    pub fn unpack(&self, gl: &Context, compression: Compression) -> Result<Located<'_>> {
        let extent = self.checked_bytes(compression)?;
        if self.pixels.is_kept() {
            return self.pixels.unpack(gl, BYTE, extent);
        }
        let (store, buffer) = (byte_store(&gl.unpack, extent.axes)?, gl.buffers.for_unpacking(&gl.objects.key));
        self.pixels.locate(&store, buffer, BYTE, extent)
    }

    fn checked_bytes(&self, compression: Compression) -> Result<Extent> {
        let (texels, given) = (self.pixels.extent()?, self.byte_count);
        let bytes = in_bytes(compression, texels);
        let needed: u128 = bytes.size.iter().map(|&length| length as u128).product();
        require!(
            u128::try_from(given) == Ok(needed),
            INVALID_VALUE,
            "imageSize is {given}, but {:?} texels of {} take {needed} bytes",
            &texels.size[..texels.axes],
            Name(self.pixels.format)
        );
        Ok(bytes)
    }
}

impl Keep for CompressedPixels {
    fn keep(self, gl: &mut Context) -> Result<Self> {
        let compression = InternalFormat::lookup(self.pixels.format).and_then(|format| format.compression);
        let copy = match compression.map(|compression| (compression, self.checked_bytes(compression))) {
            Some((compression, Ok(bytes))) if self.pixels.axes > 1 && self.pixels.could_fit() => {
                self.unpack(gl, compression)?.copy(gl.buffers.for_unpacking(&gl.objects.key), bytes)?
            }
            // The command will say what is wrong when the list is called.
            _ => None,
        };
        Ok(Self { pixels: self.pixels.keeping(copy), ..self })
    }
}

fn in_bytes(compression: Compression, Extent { size, axes }: Extent) -> Extent {
    let [across, up, deep] = compression.size_in_blocks(size);
    Extent { size: [across.saturating_mul(compression.block_bytes()), up, deep], axes }
}

/// Restates what `store` says about blocks for rows of bytes (OpenGL 4.6, section 8.7).
fn byte_store(store: &PixelStore, axes: usize) -> Result<PixelStore> {
    let [width, height, depth] = store.block_size;
    let whole = |name: &str, skipped: u32, side: u32| {
        require!(
            skipped.is_multiple_of(side),
            INVALID_OPERATION,
            "{skipped} skipped {name} are not whole blocks of {side}"
        );
        Ok(skipped / side)
    };
    let bytes = |blocks: u32| {
        let bytes = blocks.checked_mul(store.block_bytes);
        bytes.ok_or_else(|| error!(INVALID_OPERATION, "a row of {blocks} blocks is too long"))
    };
    let mut rows = PixelStore::TIGHT;
    if store.block_bytes > 0 && width > 0 {
        rows.row_length = bytes(store.row_length.div_ceil(width))?;
        rows.skip_pixels = bytes(whole("pixels", store.skip_pixels, width)?)?;
        if height > 0 {
            rows.image_height = store.image_height.div_ceil(height);
            rows.skip_rows = whole("rows", store.skip_rows, height)?;
            if depth > 0 && axes == 3 {
                rows.skip_images = whole("images", store.skip_images, depth)?;
            }
        }
    }
    Ok(rows)
}

impl Slab<&[u8]> {
    /// Makes these bytes the blocks of some `texels` of a compressed image.
    pub fn store_blocks(&self, image: &mut Image, texels: Region) {
        let (Some(compression), Some(blocks)) = (image.format.compression, &mut image.blocks) else { return };
        let region = texels.in_blocks(compression);
        let (whole, part, start) =
            (widened(blocks, blocks.size), widened(blocks, region.size), blocks.offset(region.origin));
        self.convert_into(Slab::tight(&mut blocks.bytes[start..], BYTE, whole), part, None, Options::default());
        image.decode(region);
    }
}

impl Slab<&mut [u8]> {
    /// Fills these bytes with the blocks of some `texels` of a compressed image.
    pub fn load_blocks(self, image: &Image, texels: Region) {
        let (Some(compression), Some(blocks)) = (image.format.compression, &image.blocks) else { return };
        let region = texels.in_blocks(compression);
        let from = Slab::tight(&blocks.bytes[blocks.offset(region.origin)..], BYTE, widened(blocks, blocks.size));
        from.convert_into(self, widened(blocks, region.size), None, Options::default());
    }
}

/// A size in `blocks`, with its width in bytes.
fn widened(blocks: &Image, [across, up, deep]: [usize; 3]) -> [usize; 3] {
    [across * blocks.format.layout.bytes(), up, deep]
}
