//! The imaging subset, with values worked out from OpenGL 4.6, section 8.4.5.

use bytemuck::{cast_slice, cast_slice_mut};
use strandgl::{
    gl,
    pixel::{
        Layout, Options, Rgba, ScaleBias, Transfer,
        imaging::{BorderMode, FloatImage, TableFormat},
    },
};

fn format(name: u32) -> TableFormat {
    TableFormat::new(name).unwrap()
}

fn greys(values: &[f32]) -> Vec<Rgba> {
    values.iter().map(|&value| [value; 4]).collect()
}

fn process(transfer: &mut Transfer, pixels: &[Rgba], width: usize, axes: usize) -> Option<FloatImage> {
    transfer.refresh();
    let size = [width, pixels.len() / width, 1];
    let row = |y: usize, _| cast_slice(&pixels[y * width..][..width]);
    let image = transfer.process(Layout::RGBA_F32.into(), Options::default(), size, axes, row).unwrap()?;
    assert_eq!(image.size, transfer.convolved_size(Layout::RGBA_F32, size, axes));
    Some(image)
}

fn one_pixel(transfer: &mut Transfer, pixel: Rgba) -> Rgba {
    process(transfer, &[pixel], 1, 1).unwrap().pixels[0]
}

fn with_1d_filter(name: u32, weights: &[f32], mode: BorderMode) -> Transfer {
    let mut transfer = Transfer::default();
    let filter = &mut transfer.imaging.convolution_1d;
    filter.define(format(name), [weights.len(), 1], &greys(weights));
    (filter.enabled, filter.border_mode, filter.border_colour) = (true, mode, [9.0; 4]);
    transfer
}

#[test]
fn a_colour_table_replaces_the_channels_of_its_format() {
    let (low, high) = ([0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 0.8]);
    let cases = [
        (gl::ALPHA, [0.25, 0.75, -1.0, 0.8], [0.0, 0.0, 0.0, 0.4]),
        (gl::LUMINANCE, [0.1, 0.5, 0.1, 2.0], [0.1, 0.0, 0.0, 1.0]),
        (gl::LUMINANCE_ALPHA, [0.1, 0.5, 0.1, 0.8], [0.1, 0.0, 0.0, 0.4]),
        (gl::INTENSITY, [0.1, 0.5, 0.1, 0.5], [0.1, 0.0, 0.0, 1.0]),
        (gl::RGB, [0.1, 0.6, 0.3, 2.0], [0.1, 0.2, 0.3, 1.0]),
        (gl::RGBA, [0.1, 0.6, 0.3, 0.8], low),
    ];
    for (name, looked_up, queried) in cases {
        let mut transfer = Transfer::default();
        transfer.imaging.colour_table.define(format(name), vec![low, high]);
        transfer.imaging.colour_table.enabled = true;
        assert_eq!(one_pixel(&mut transfer, [0.25, 0.75, -1.0, 2.0]), looked_up, "{}", gl::Name(name));
        assert_eq!(transfer.imaging.colour_table.queried()[0], queried, "{}", gl::Name(name));
    }
}

#[test]
fn table_entries_are_scaled_biased_and_clamped() {
    let table = &mut Transfer::default().imaging.colour_table;
    table.scale_bias = ScaleBias { scale: [2.0; 4], bias: [-0.25; 4] };
    table.define(TableFormat::RGBA, greys(&[0.0, 0.5]));
    table.update(0, &[[0.0, 0.25, 0.5, 1.0]]);
    assert_eq!(table.queried(), [[0.0, 0.25, 0.75, 1.0], [0.75; 4]]);
}

#[test]
fn tables_refuse_formats_that_are_not_plain_colours() {
    for name in [gl::RED, gl::RG8, gl::RGBA32F, gl::RGB9_E5, gl::RGBA8UI, gl::DEPTH_COMPONENT, gl::BGRA] {
        assert_eq!(TableFormat::new(name), None, "{}", gl::Name(name));
    }
}

#[test]
fn each_border_mode_of_a_1d_filter() {
    let cases: [(_, &[f32], &[f32]); 6] = [
        (BorderMode::Reduce, &[1.0, 10.0, 100.0], &[321.0, 432.0]),
        (BorderMode::Constant, &[1.0, 10.0, 100.0], &[219.0, 321.0, 432.0, 943.0]),
        (BorderMode::Replicate, &[1.0, 10.0, 100.0], &[211.0, 321.0, 432.0, 443.0]),
        // The centre of an even filter is its later middle entry.
        (BorderMode::Constant, &[1.0, 10.0], &[19.0, 21.0, 32.0, 43.0]),
        (BorderMode::Reduce, &[1.0; 5], &[]),
        (BorderMode::Replicate, &[], &[0.0; 4]),
    ];
    for (mode, weights, expected) in cases {
        let image = process(&mut with_1d_filter(gl::RGBA, weights, mode), &greys(&[1.0, 2.0, 3.0, 4.0]), 4, 1);
        assert_eq!(image.unwrap().pixels, greys(expected), "{mode:?} {weights:?}");
    }
}

#[test]
fn a_filter_passes_the_channels_it_lacks_and_is_followed_by_scale_and_bias() {
    let mut transfer = with_1d_filter(gl::LUMINANCE, &[1.0, 1.0, 1.0], BorderMode::Reduce);
    transfer.imaging.post_convolution = ScaleBias { scale: [1.0, 2.0, 3.0, 4.0], bias: [0.5; 4] };
    let pixels = greys(&[1.0, 2.0, 4.0]);
    assert_eq!(process(&mut transfer, &pixels, 3, 1).unwrap().pixels, [[7.5, 14.5, 21.5, 8.5]]);
    // A 2D image meets no filter, and so no scale and bias either.
    assert_eq!(process(&mut transfer, &pixels, 3, 2).unwrap().pixels, pixels);
}

#[test]
fn a_2d_filter_goes_before_a_separable_one() {
    let (mut transfer, pixels) = (Transfer::default(), greys(&[1.0, 2.0, 3.0, 4.0]));
    let separable = &mut transfer.imaging.separable_2d;
    separable.define_separable(TableFormat::RGBA, &greys(&[1.0, 10.0]), &greys(&[1.0, 100.0]));
    (separable.enabled, separable.border_mode) = (true, BorderMode::Replicate);
    assert_eq!(process(&mut transfer, &pixels, 2, 2).unwrap().pixels, greys(&[1111.0, 2121.0, 3311.0, 4321.0]));

    let general = &mut transfer.imaging.convolution_2d;
    general.define(TableFormat::RGBA, [2, 2], &greys(&[1000.0, 100.0, 10.0, 1.0]));
    (general.enabled, general.border_mode, general.border_colour) = (true, BorderMode::Constant, [9.0; 4]);
    assert_eq!(process(&mut transfer, &pixels, 2, 2).unwrap().pixels, greys(&[9991.0, 9912.0, 9193.0, 1234.0]));
}

#[test]
fn the_steps_come_in_order() {
    let mut transfer = with_1d_filter(gl::RGBA, &[0.5], BorderMode::Reduce);
    transfer.colour.scale = [0.5; 4];
    let imaging = &mut transfer.imaging;
    imaging.colour_table.define(TableFormat::RGBA, greys(&[0.0, 0.0, 1.0, 0.0]));
    imaging.post_convolution_table.define(TableFormat::RGBA, greys(&[0.0, 0.25, 0.75, 1.0]));
    imaging.colour_matrix = [[0.0, 1.0, 0.0, 0.0], [0.0; 4], [0.0; 4], [0.0; 4]];
    imaging.post_matrix.bias = [0.0, 0.0, 0.3, 1.0];
    imaging.post_matrix_table.define(TableFormat::RGBA, greys(&[0.1, 0.2, 0.3, 0.4]));
    for table in [&mut imaging.colour_table, &mut imaging.post_convolution_table, &mut imaging.post_matrix_table] {
        table.enabled = true;
    }
    // Red goes 1.2, 0.6, 1, 0.5, 0.75, moves to green, and selects the third entry.
    assert_eq!(one_pixel(&mut transfer, [1.2, 0.0, 0.0, 0.0]), [0.1, 0.3, 0.2, 0.4]);
}

#[test]
fn the_histogram_counts_and_its_counters_are_clamped_but_not_scaled() {
    let mut transfer = Transfer::default();
    let histogram = &mut transfer.imaging.histogram;
    (histogram.enabled, histogram.format, histogram.counts) = (true, format(gl::RGB), vec![[0; 4]; 2]);
    let pixels = [vec![[0.4, 0.6, 7.0, 0.0]; 300], vec![[1.0, -1.0, f32::NAN, 0.0]; 2]].concat();
    assert!(process(&mut transfer, &pixels, 302, 1).is_some());

    let histogram = &transfer.imaging.histogram;
    let (mut bytes, mut floats) = ([0u8; 8], [0f32; 2]);
    histogram.pack(Layout::BGRA_U8.into(), &mut bytes);
    assert_eq!(bytes, [2, 2, 255, 0, 255, 255, 2, 0]);
    histogram.pack(Layout::of(gl::LUMINANCE, gl::FLOAT).into(), cast_slice_mut(&mut floats));
    assert_eq!(floats, [300.0, 2.0]);
}

#[test]
fn sinks_drop_the_pixels_and_the_histogram_comes_first() {
    let mut transfer = Transfer::default();
    let pixels = [[0.5, -2.0, 3.0, 0.25], [0.75, 1.0, -1.0, 0.125]];
    let imaging = &mut transfer.imaging;
    (imaging.histogram.enabled, imaging.histogram.sink, imaging.minmax.enabled, imaging.minmax.sink) =
        (true, true, true, true);
    assert!(process(&mut transfer, &pixels, 2, 1).is_none());
    assert_eq!(transfer.imaging.minmax.queried(), [[f32::MAX; 4], [f32::MIN; 4]]);

    transfer.imaging.histogram.sink = false;
    assert!(process(&mut transfer, &pixels, 2, 1).is_none());
    assert_eq!(transfer.imaging.minmax.queried(), [[0.5, -2.0, -1.0, 0.125], [0.75, 1.0, 3.0, 0.25]]);
    assert!(transfer.needs_whole_image(Layout::RGBA_U8, 3) && !transfer.needs_whole_image(Layout::DEPTH_F32, 2));
}
