//! `glPixelStore` state against the formulas of OpenGL 4.6, section 8.4.4.1.

use crate::conversions::seeded;
use proptest::prelude::RngExt;
use strandgl::{
    gl,
    pixel::{Layout, PixelStore},
};

/// The position in bits of a pixel.
fn locate(store: &PixelStore, layout: &Layout, size: [usize; 3], axes: usize, [x, y, z]: [usize; 3]) -> usize {
    let length = if store.row_length > 0 { store.row_length as usize } else { size[0] };
    let height = if store.image_height > 0 { store.image_height as usize } else { size[1] };
    let (alignment, datum) = (store.alignment as usize, layout.datum_bytes());
    let row = match layout.bytes() {
        0 => alignment * length.div_ceil(8 * alignment),
        bytes if datum >= alignment => bytes * length,
        bytes => alignment * (bytes * length).div_ceil(alignment),
    };
    let images = z + if axes == 3 { store.skip_images as usize } else { 0 };
    8 * row * (images * height + y + store.skip_rows as usize)
        + (x + store.skip_pixels as usize) * (8 * layout.bytes()).max(1)
}

#[test]
fn rows_lie_where_the_specification_puts_them() {
    let rng = &mut seeded(4);
    for (_, _, layout) in Layout::all_client().flat_map(|client| [client; 40]) {
        let [row_length, image_height, skip_pixels, skip_rows, skip_images] =
            [(); 5].map(|()| rng.random_range(0..20) * rng.random_range(0..2));
        let alignment = 1 << rng.random_range(0..4);
        let store = PixelStore {
            row_length,
            image_height,
            skip_pixels,
            skip_rows,
            skip_images,
            alignment,
            ..PixelStore::TIGHT
        };
        let axes = rng.random_range(1..=3);
        let size = [0, 1, 2].map(|axis| if axis < axes { rng.random_range(1..12) } else { 1 });
        let bit = |pixel| locate(&store, layout, size, axes, pixel);
        let found = store.address(layout, size, axes).unwrap();
        let (y, z) = (rng.random_range(0..size[1]), rng.random_range(0..size[2]));
        let row = found.row(y, z);
        assert_eq!(8 * (found.start + row.start) + usize::from(found.side.first_bit), bit([0, y, z]), "{store:?}");
        assert_eq!(found.start + row.end, bit([size[0], y, z]).div_ceil(8), "{store:?}");
        assert_eq!(found.start, bit([0; 3]) / 8, "{store:?}");
        assert_eq!(found.end, bit([size[0], size[1] - 1, size[2] - 1]).div_ceil(8), "{store:?}");
    }
}

#[test]
fn an_empty_image_touches_nothing() {
    let store = PixelStore { skip_rows: 7, skip_pixels: 3, ..PixelStore::default() };
    for size in [[0, 4, 1], [4, 0, 1], [4, 4, 0]] {
        let found = store.address(Layout::RGBA_U8, size, 3).unwrap();
        assert_eq!((found.start, found.end, found.row(0, 0)), (0, 0, 0..0));
    }
}

#[test]
fn an_image_past_the_address_space_is_refused() {
    let (huge, floats) = (i32::MAX as u32, Layout::of(gl::RGBA, gl::FLOAT));
    let wide = PixelStore { row_length: huge, ..PixelStore::default() };
    assert!(PixelStore { skip_rows: huge, ..wide }.address(floats, [1, 1, 1], 1).is_none());
    assert!(PixelStore { image_height: huge, ..wide }.address(floats, [1, 1, 2], 3).is_none());
    assert!(wide.address(floats, [1, huge as usize, 1], 2).is_none());
    assert_eq!(wide.address(floats, [2, 1, 1], 1).unwrap().end, 32);
}
