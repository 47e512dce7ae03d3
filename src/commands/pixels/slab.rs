//! Boxes of pixels in memory, be they the program's or an image's, and the loop that converts one into another.

use crate::{
    context::Result,
    objects::{Image, Region, filled, texture::Texels},
    pixel::{Addressing, Conversion, Layout, Options, PixelStore, Side, Transfer},
};

/// The size of an image, and how many axes its command has.
#[derive(Clone, Copy)]
pub struct Extent {
    pub size: [usize; 3],
    pub axes: usize,
}

/// Rows of pixels, with the first at the start of `bytes`.
#[derive(Clone, Copy)]
pub struct Slab<B> {
    pub bytes: B,
    pub side: Side,
    row_stride: usize,
    image_stride: usize,
}

impl<B> Slab<B> {
    #[inline]
    pub fn new(bytes: B, at: &Addressing) -> Self {
        Self { bytes, side: at.side, row_stride: at.row_stride, image_stride: at.image_stride }
    }

    /// Pixels with no gaps, as images store them.
    #[inline]
    pub fn tight(bytes: B, layout: &'static Layout, [width, height, _]: [usize; 3]) -> Self {
        let row_stride = width * layout.bytes();
        Self { bytes, side: layout.into(), row_stride, image_stride: row_stride * height }
    }

    /// Where a pixel starts, and how to read or write the rest of its row.
    #[inline]
    fn seek(&self, [x, y, z]: [usize; 3]) -> (usize, Side) {
        let (row, side) = (z * self.image_stride + y * self.row_stride, self.side);
        if side.layout.is_bitmap() {
            let bit = usize::from(side.first_bit) + x;
            return (row + bit / 8, Side { first_bit: (bit % 8) as u8, ..side });
        }
        (row + x * side.layout.bytes(), side)
    }
}

impl<'a> Slab<&'a [u8]> {
    #[inline]
    pub fn of_image(image: &'a Image, origin: [usize; 3]) -> Self {
        Self::tight(&image.bytes, image.format.layout, image.size).from(origin)
    }

    /// `origin` counts from the texture's own first texel.
    #[inline]
    pub fn of_texels(texels: Texels<'a>, origin: [usize; 3]) -> Self {
        Self::tight(&texels.bytes()[..], texels.format.layout, texels.image.size)
            .from(texels.region.origin)
            .from(origin)
    }

    /// The part from `origin` on.
    #[inline]
    pub fn from(self, origin: [usize; 3]) -> Self {
        let (start, side) = self.seek(origin);
        Self { bytes: &self.bytes[start..], side, ..self }
    }

    #[inline]
    fn row(&self, y: usize, z: usize) -> &'a [u8] {
        &self.bytes[z * self.image_stride + y * self.row_stride..]
    }

    #[inline]
    pub fn convert_into(&self, to: Slab<&mut [u8]>, size: [usize; 3], transfer: Option<&Transfer>, options: Options) {
        let conversion = Conversion::new(self.side, to.side, transfer).with(options);
        if size[1] == 1 && size[2] == 1 {
            return conversion.row(self.bytes, to.bytes, size[0]);
        }
        self.convert_rows(&conversion, to, size);
    }

    #[inline(never)]
    fn convert_rows(&self, conversion: &Conversion, to: Slab<&mut [u8]>, [width, height, depth]: [usize; 3]) {
        // Rows that touch each other on both sides are one long row.
        let touching = |side: Side, stride| stride == width * side.layout.bytes();
        let joined = touching(self.side, self.row_stride) && touching(to.side, to.row_stride);
        let size = if joined { [width * height, 1, depth] } else { [width, height, depth] };
        for (y, z) in Region::whole(size).rows() {
            conversion.row(self.row(y, z), &mut to.bytes[z * to.image_stride + y * to.row_stride..], size[0]);
        }
    }

    /// Hands these pixels to `sink` with their size and the transfer operations that are still to be applied.
    ///
    /// Convolution, histogram and minmax need the whole image, so they run first. They may shrink it or drop it.
    #[inline]
    pub fn through(
        &self,
        transfer: &mut Transfer,
        extent: Extent,
        options: Options,
        sink: impl FnOnce(Slab<&[u8]>, [usize; 3], Option<&Transfer>),
    ) -> Result {
        let processed;
        let (slab, size, rest) = if transfer.needs_whole_image(self.side.layout, extent.axes) {
            processed = self.process(transfer, extent, options)?;
            let Some((pixels, size)) = &processed else { return Ok(()) };
            (Slab::tight(bytemuck::cast_slice(pixels), Layout::RGBA_F32, *size), *size, None)
        } else {
            (*self, extent.size, Some(&*transfer))
        };
        sink(slab, size, rest);
        Ok(())
    }

    #[cold]
    fn process(&self, transfer: &mut Transfer, extent: Extent, options: Options) -> Result<Option<Processed>> {
        let image = transfer.process(self.side, options, extent.size, extent.axes, |y, z| self.row(y, z))?;
        Ok(image.filter(|image| !image.pixels.is_empty()).map(|image| (image.pixels, image.size)))
    }

    /// The pixels as a list of values of `layout`, with no transfer operations.
    pub fn values<T: bytemuck::Pod>(&self, layout: &'static Layout, size: [usize; 3]) -> Result<Vec<T>> {
        let mut values = filled(T::zeroed(), size.iter().product())?;
        if !values.is_empty() {
            let to = Slab::tight(bytemuck::cast_slice_mut(&mut values), layout, size);
            self.convert_into(to, size, None, Options::default());
        }
        Ok(values)
    }
}

type Processed = (Vec<[f32; 4]>, [usize; 3]);

impl<'a> Slab<&'a mut [u8]> {
    #[inline]
    pub fn of_image_mut(image: &'a mut Image, origin: [usize; 3]) -> Self {
        let start = image.offset(origin);
        Self::tight(&mut image.bytes[start..], image.format.layout, image.size)
    }

    /// The part from `origin` on.
    #[inline]
    pub fn from(&mut self, origin: [usize; 3]) -> Slab<&mut [u8]> {
        let (start, side) = self.seek(origin);
        Slab { bytes: &mut self.bytes[start..], side, row_stride: self.row_stride, image_stride: self.image_stride }
    }
}

/// How a slab with no gaps is described to commands that expect the program's memory.
pub fn tight_store(side: Side) -> PixelStore {
    PixelStore {
        swap_bytes: side.swap_bytes,
        lsb_first: side.lsb_first,
        skip_pixels: side.first_bit.into(),
        ..PixelStore::TIGHT
    }
}
