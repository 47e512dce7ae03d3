//! Resolving samples: in every format, and in the windows that do it by themselves.

use crate::conversions::seeded;
use proptest::prelude::RngExt;
use std::sync::{Arc, Mutex};
use strandgl::{
    api::exports::*,
    context::{Config, SharedContext},
    gl::*,
    objects::{Image, Presenter, Surface, SurfaceBuffer, SurfaceFormat},
    pixel::{self, Channel, Class, InternalFormat, Kind},
};

/// More than one block of any loop.
const WIDTH: usize = 70;

fn decoded(format: &InternalFormat, texels: &[u8]) -> Vec<f32> {
    let mut colours = vec![[0.0; 4]; WIDTH];
    pixel::decode(format.layout, texels, &mut colours);
    colours.into_flattened()
}

#[test]
fn colours_resolve_to_within_half_a_step_of_their_mean_and_all_else_to_the_first_sample() {
    let rng = &mut seeded(11);
    for format in InternalFormat::all().filter(|format| format.renderable) {
        let (layout, name) = (format.layout, Name(format.name));
        let samples: [Vec<u8>; 4] = std::array::from_fn(|_| {
            let mut row: Vec<u8> = (0..WIDTH * layout.bytes()).map(|_| rng.random()).collect();
            if layout.class() == Class::Colour {
                pixel::encode(layout, &(0..WIDTH).map(|_| rng.random()).collect::<Vec<_>>(), &mut row);
            }
            row
        });
        let mut row = vec![0; samples[0].len()];
        pixel::resolve(format, true, [&samples[0]; 4].map(Vec::as_slice), &mut row);
        assert_eq!(row, samples[0], "{name} with equal samples");
        pixel::resolve(format, false, samples.each_ref().map(Vec::as_slice), &mut row);
        if layout.class() != Class::Colour {
            assert_eq!(row, samples[0], "{name}");
            continue;
        }
        let steps = layout.fields().iter().map(|field| match field.number.kind {
            Kind::Unorm => 1.0 / (2f32.powi(field.number.bits.into()) - 1.0),
            Kind::Snorm => 1.0 / (2f32.powi(i32::from(field.number.bits) - 1) - 1.0),
            _ => 2f32.powi(5 - i32::from(field.number.bits)),
        });
        let (step, samples) = (steps.fold(0.0, f32::max), samples.map(|sample| decoded(format, &sample)));
        for (at, value) in decoded(format, &row).into_iter().enumerate() {
            let mean = samples.iter().map(|sample| sample[at]).sum::<f32>() / 4.0;
            assert!((value - mean).abs() <= step / 2.0 + 2e-7, "{name}: {value} for {mean}");
        }
    }
}

#[test]
fn srgb_colours_resolve_as_light_and_their_alphas_as_they_are() {
    for format in InternalFormat::all().filter(|format| format.renderable && format.srgb) {
        let [dark, bright] = [0, 255].map(|byte| vec![byte; WIDTH * format.layout.bytes()]);
        let mut row = dark.clone();
        pixel::resolve(format, true, [&dark, &bright, &bright, &dark], &mut row);
        let texel = format.layout.fields().iter().map(|field| if field.channel == Channel::Alpha { 128 } else { 188 });
        assert_eq!(row, texel.collect::<Vec<u8>>().repeat(WIDTH), "{}", Name(format.name));
    }
}

/// A drawable of one pixel.
#[derive(Clone, Default)]
struct Screen(Arc<Mutex<[u8; 4]>>);

impl Presenter for Screen {
    fn size(&mut self) -> Option<[usize; 2]> {
        Some([1, 1])
    }

    fn present(&mut self, colour: &Image) -> Option<[usize; 2]> {
        self.0.lock().unwrap().copy_from_slice(&colour.bytes);
        self.size()
    }

    fn fetch(&mut self, colour: &mut Image) {
        colour.bytes.copy_from_slice(&*self.0.lock().unwrap());
    }
}

const MEAN: [u8; 4] = [25, 50, 0, 255];

/// A window whose back buffer has samples of that mean.
fn window(screen: &Screen) -> Arc<Surface> {
    let format = SurfaceFormat { alpha: true, double_buffered: true, accum: true, samples: 4, ..Default::default() };
    let surface = Surface::new(format, [1, 1], Some(Box::new(screen.clone()))).unwrap();
    let samples = [[10, 0, 0, 255], [20, 0, 0, 255], [30, 200, 0, 255], [40, 0, 0, 255]];
    surface.lock(SurfaceBuffer::Back).unwrap().bytes.copy_from_slice(samples.as_flattened());
    surface.into()
}

#[test]
fn a_multisampled_window_is_resolved_when_it_is_shown_or_replaced() {
    let (screen, mut pixmap) = (Screen::default(), Screen::default());
    let surface = window(&screen);
    surface.show_on(&mut pixmap);
    assert!(surface.swap());
    assert_eq!([*screen.0.lock().unwrap(), *pixmap.0.lock().unwrap()], [MEAN; 2]);
    assert_eq!(*surface.lock(SurfaceBuffer::Front).unwrap().bytes, MEAN.repeat(4));

    let plain = Surface::new(SurfaceFormat { samples: 0, ..surface.format }, [1, 1], None).unwrap();
    plain.take_over(&surface, &SurfaceBuffer::ALL);
    surface.take_over(&plain, &SurfaceBuffer::ALL);
    assert_eq!(*surface.lock(SurfaceBuffer::Back).unwrap().bytes, MEAN.repeat(4));
}

#[test]
fn a_multisampled_window_is_resolved_when_it_is_read_copied_or_accumulated() {
    let surface = window(&Screen::default());
    SharedContext::new(Config::default(), None).make_current(Some(surface.clone()), Some(surface.clone())).unwrap();
    let (mut pixel, mut texels) = ([0u8; 4], [[0u8; 4]; 2]);
    // SAFETY: the memory holds the pixels that each call names.
    unsafe {
        glReadPixels(0, 0, 1, 1, RGBA, UNSIGNED_BYTE, pixel.as_mut_ptr().cast());
        glTexImage1D(TEXTURE_1D, 0, RGBA8 as i32, 2, 0, RGBA, UNSIGNED_BYTE, std::ptr::null());
        glCopyTexSubImage1D(TEXTURE_1D, 0, 0, -1, 0, 2);
        glGetTexImage(TEXTURE_1D, 0, RGBA, UNSIGNED_BYTE, texels.as_mut_ptr().cast());
        glAccum(LOAD, 1.0);
        glAccum(RETURN, 1.0);
        assert_eq!(glGetError(), NO_ERROR);
    }
    assert_eq!((pixel, texels), (MEAN, [[0; 4], MEAN]));
    assert_eq!(*surface.lock(SurfaceBuffer::Back).unwrap().bytes, MEAN.repeat(4));
}
