//! The imaging subset (`ARB_imaging`): colour tables, convolution, the colour matrix, histogram and minmax.
//!
//! Tables and filters keep RGBA entries. Luminance and intensity stand in every channel that they act on.

use super::{
    Class, Conversion, InternalFormat, Layout, Options, Rgba, ScaleBias, Side, Transfer,
    number::{self, four, saturate},
    simd::FloatEnv,
    transfer::Steps,
};
use crate::gl;
use bytemuck::{cast_slice, cast_slice_mut};
use std::collections::TryReserveError;

pub use super::convolution::{BorderMode, Filter, MAX_FILTER_SIZE};

/// The greatest width of a colour table or the histogram.
pub const MAX_TABLE_WIDTH: usize = 65536;

/// The entry that a component selects in a table of `width` entries, at least one.
#[inline(always)]
pub(super) fn nearest_entry(component: f32, width: usize) -> usize {
    let last = width.wrapping_sub(1);
    (number::round(f64::from(saturate(component)) * f64::from(last as i32)) as usize).min(last)
}

/// The internal format of a table, a filter, the histogram or minmax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TableFormat {
    pub name: u32,
    pub base: u32,
}

impl TableFormat {
    pub const RGBA: Self = Self { name: gl::RGBA, base: gl::RGBA };

    /// The format, if colour tables and filters may have it (section 8.4.3.2).
    pub fn new(name: u32) -> Option<Self> {
        let format = InternalFormat::lookup(name)?;
        let fixed_point = format.layout.fields().iter().all(|field| field.number.kind == super::Kind::Unorm);
        let colour = format.layout.class() == Class::Colour && !matches!(format.base, gl::RED | gl::RG);
        let compressed = format.generic_compressed || format.compression.is_some();
        (fixed_point && colour && !compressed).then_some(Self { name, base: format.base })
    }

    /// For each of red, green, blue and alpha, the channel of a given colour that acts on it (tables 8.16 to 8.18).
    fn sources(self) -> [Option<usize>; 4] {
        match self.base {
            gl::ALPHA => [None, None, None, Some(3)],
            gl::LUMINANCE => [Some(0), Some(0), Some(0), None],
            gl::LUMINANCE_ALPHA => [Some(0), Some(0), Some(0), Some(3)],
            gl::INTENSITY => [Some(0); 4],
            gl::RGB => [Some(0), Some(1), Some(2), None],
            _ => [Some(0), Some(1), Some(2), Some(3)],
        }
    }

    /// Which of red, green, blue and alpha a table or filter of this format changes.
    pub(super) fn acts_on(self) -> [bool; 4] {
        self.sources().map(|source| source.is_some())
    }

    /// The entry that a colour becomes.
    pub fn entry(self, colour: Rgba) -> Rgba {
        self.sources().map(|source| source.map_or(0.0, |channel| colour[channel]))
    }

    /// An entry as a query returns it: luminance and intensity in red, 0 for missing colours, 1 for missing alpha.
    pub fn queried(self, entry: Rgba) -> Rgba {
        let sources = self.sources();
        four(|i| if sources[i] == Some(i) { entry[i] } else { [0.0, 0.0, 0.0, 1.0][i] })
    }
}

/// One of the three colour tables.
#[derive(Clone, Debug)]
pub struct ColourTable {
    pub enabled: bool,
    pub format: TableFormat,
    /// `GL_COLOR_TABLE_SCALE` and `GL_COLOR_TABLE_BIAS`.
    pub scale_bias: ScaleBias,
    pub entries: Vec<Rgba>,
}

impl ColourTable {
    const INITIAL: Self =
        Self { enabled: false, format: TableFormat::RGBA, scale_bias: ScaleBias::IDENTITY, entries: Vec::new() };

    /// `glColorTable`, given the pixels as RGBA.
    pub fn define(&mut self, format: TableFormat, mut colours: Vec<Rgba>) {
        self.format = format;
        colours.iter_mut().for_each(|colour| *colour = self.entry(*colour));
        self.entries = colours;
    }

    /// `glColorSubTable`. The caller has checked the range.
    pub fn update(&mut self, start: usize, colours: &[Rgba]) {
        for (i, &colour) in colours.iter().enumerate() {
            self.entries[start + i] = self.entry(colour);
        }
    }

    /// The colours that `glGetColorTable` packs.
    pub fn queried(&self) -> Vec<Rgba> {
        self.entries.iter().map(|&entry| self.format.queried(entry)).collect()
    }

    fn entry(&self, colour: Rgba) -> Rgba {
        self.format.entry(self.scale_bias.apply(colour).map(saturate))
    }

    pub(super) fn is_active(&self) -> bool {
        self.enabled && !self.entries.is_empty()
    }

    /// Section 8.4.5.5.
    #[inline(always)]
    pub(super) fn lookup(&self) -> impl Fn(Rgba) -> Rgba {
        let (entries, acts_on) = (self.entries.as_slice(), self.format.acts_on());
        move |colour| four(|i| if acts_on[i] { entries[nearest_entry(colour[i], entries.len())][i] } else { colour[i] })
    }
}

#[derive(Clone, Debug)]
pub struct Histogram {
    pub enabled: bool,
    pub sink: bool,
    pub format: TableFormat,
    /// A counter for each channel of each entry. Those that the format lacks are never returned.
    pub counts: Vec<[u32; 4]>,
}

impl Histogram {
    pub fn reset(&mut self) {
        self.counts.fill([0; 4]);
    }

    /// Writes the counters as `glGetHistogram` does: unscaled, and clamped to the range of each field.
    pub fn pack(&self, to: Side, dst: &mut [u8]) {
        let sources = self.format.sources();
        let is_kept: [bool; 4] = four(|i| sources[i] == Some(i));
        let kept = |counts: &[u32; 4]| four(|i| counts[i] * u32::from(is_kept[i]));
        let counts: Vec<[u32; 4]> = self.counts.iter().map(kept).collect();
        match to.layout.as_integer() {
            Some(layout) => {
                let conversion = Conversion::new(Layout::RGBA_UINT32.into(), Side { layout, ..to }, None);
                conversion.row(cast_slice(&counts), dst, counts.len());
            }
            None => {
                let floats: Vec<Rgba> = counts.iter().map(|counts| counts.map(|count| count as f32)).collect();
                Conversion::new(Layout::RGBA_F32.into(), to, None).row(cast_slice(&floats), dst, floats.len());
            }
        }
    }

    /// Section 8.4.5.13.
    fn count(&mut self, pixels: &[Rgba]) {
        let width = self.counts.len();
        for pixel in pixels.iter().filter(|_| width > 0) {
            for (channel, &component) in pixel.iter().enumerate() {
                let counter = &mut self.counts[nearest_entry(component, width)][channel];
                *counter = counter.saturating_add(1);
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Minmax {
    pub enabled: bool,
    pub sink: bool,
    pub format: TableFormat,
    pub min: Rgba,
    pub max: Rgba,
}

impl Minmax {
    pub fn reset(&mut self) {
        (self.min, self.max) = ([f32::MAX; 4], [f32::MIN; 4]);
    }

    /// The two colours that `glGetMinmax` packs.
    pub fn queried(&self) -> [Rgba; 2] {
        [self.min, self.max].map(|entry| self.format.queried(entry))
    }

    /// Section 8.4.5.14.
    fn include(&mut self, pixels: &[Rgba]) {
        for pixel in pixels {
            self.min = four(|i| self.min[i].min(pixel[i]));
            self.max = four(|i| self.max[i].max(pixel[i]));
        }
    }
}

/// The state of the imaging subset, in the order that pixels meet it.
#[derive(Clone, Debug)]
pub struct Imaging {
    pub colour_table: ColourTable,
    pub convolution_1d: Filter,
    pub convolution_2d: Filter,
    pub separable_2d: Filter,
    pub post_convolution: ScaleBias,
    pub post_convolution_table: ColourTable,
    /// The top of the colour matrix stack, by columns.
    pub colour_matrix: [Rgba; 4],
    pub post_matrix: ScaleBias,
    pub post_matrix_table: ColourTable,
    pub histogram: Histogram,
    pub minmax: Minmax,
}

const IDENTITY: [Rgba; 4] = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];

impl Imaging {
    pub(super) const INITIAL: Self = Self {
        colour_table: ColourTable::INITIAL,
        convolution_1d: Filter::INITIAL,
        convolution_2d: Filter::INITIAL,
        separable_2d: Filter::INITIAL,
        post_convolution: ScaleBias::IDENTITY,
        post_convolution_table: ColourTable::INITIAL,
        colour_matrix: IDENTITY,
        post_matrix: ScaleBias::IDENTITY,
        post_matrix_table: ColourTable::INITIAL,
        histogram: Histogram { enabled: false, sink: false, format: TableFormat::RGBA, counts: Vec::new() },
        minmax: Minmax {
            enabled: false,
            sink: false,
            format: TableFormat::RGBA,
            min: [f32::MAX; 4],
            max: [f32::MIN; 4],
        },
    };

    pub(super) fn matrix_is_active(&self) -> bool {
        self.colour_matrix != IDENTITY || self.post_matrix != ScaleBias::IDENTITY
    }

    /// Section 8.4.5.11.
    #[inline(always)]
    pub(super) fn transform(&self) -> impl Fn(Rgba) -> Rgba {
        let ([red, green, blue, alpha], post) = (self.colour_matrix, self.post_matrix);
        move |[r, g, b, a]| post.apply(four(|i| red[i] * r + green[i] * g + blue[i] * b + alpha[i] * a))
    }

    /// The filter for images with this many axes (section 8.4.5.6).
    fn filter(&self, axes: usize) -> Option<&Filter> {
        match axes {
            1 => Some(&self.convolution_1d).filter(|filter| filter.enabled),
            2 => [&self.convolution_2d, &self.separable_2d].into_iter().find(|filter| filter.enabled),
            _ => None,
        }
    }

    pub(super) fn needs_whole_image(&self, axes: usize) -> bool {
        self.filter(axes).is_some() || self.histogram.enabled || self.minmax.enabled
    }

    /// Feeds the histogram and minmax, and tells whether the pixels go on.
    fn observe(&mut self, pixels: &[Rgba]) -> bool {
        if self.histogram.enabled {
            self.histogram.count(pixels);
            if self.histogram.sink {
                return false;
            }
        }
        if self.minmax.enabled {
            self.minmax.include(pixels);
        }
        !(self.minmax.enabled && self.minmax.sink)
    }
}

/// An image that has been through every transfer operation, with no gaps between its rows.
#[derive(Clone, Debug)]
pub struct FloatImage {
    pub size: [usize; 3],
    pub pixels: Vec<Rgba>,
}

impl FloatImage {
    /// A gibibyte of pixels.
    const MAX_PIXELS: usize = 1 << 26;

    pub(super) fn zeroed(size: [usize; 3]) -> Result<Self, TryReserveError> {
        let count = size.into_iter().fold(1, usize::saturating_mul);
        let mut pixels = Vec::new();
        pixels.try_reserve_exact(if count <= Self::MAX_PIXELS { count } else { usize::MAX })?;
        pixels.resize(count, [0.0; 4]);
        Ok(Self { size, pixels })
    }

    /// One row in the layout `Layout::RGBA_F32`, to be converted with no further transfer.
    pub fn row(&self, y: usize, z: usize) -> &[u8] {
        cast_slice(&self.pixels[(z * self.size[1] + y) * self.size[0]..][..self.size[0]])
    }
}

impl Transfer {
    /// Whether an image must go through `process`, because converting it row by row would leave a step out.
    #[inline]
    pub fn needs_whole_image(&self, layout: &Layout, axes: usize) -> bool {
        self.steps.has(Steps::WHOLE_IMAGE)
            && matches!(layout.class(), Class::Colour | Class::Index)
            && self.imaging.needs_whole_image(axes)
    }

    /// The size of an image after convolution.
    #[inline]
    pub fn convolved_size(&self, layout: &Layout, size: [usize; 3], axes: usize) -> [usize; 3] {
        let filter = self.needs_whole_image(layout, axes).then(|| self.imaging.filter(axes)).flatten();
        filter.map_or(size, |filter| filter.output_size(size))
    }

    /// Runs every operation on the image whose rows `row(y, z)` gives. The result is `None` if a sink took the pixels.
    pub fn process<'a>(
        &mut self,
        from: Side,
        options: Options,
        size: [usize; 3],
        axes: usize,
        row: impl Fn(usize, usize) -> &'a [u8],
    ) -> Result<Option<FloatImage>, TryReserveError> {
        let _env = FloatEnv::enter();
        let rgba = Side::from(Layout::RGBA_F32);
        let options = Options { grey_as_red: options.grey_as_red, ..Options::default() };
        let before = Conversion::new(from, rgba, Some(self)).with(options).only(Steps::BEFORE_CONVOLUTION);
        let mut image = FloatImage::zeroed(size)?;
        for (i, pixels) in image.pixels.chunks_mut(size[0].max(1)).enumerate() {
            before.row(row(i % size[1], i / size[1]), cast_slice_mut(pixels), size[0]);
        }
        if let Some(filter) = self.imaging.filter(axes) {
            image = filter.apply(&image, &self.imaging.post_convolution)?;
        }
        let after = Conversion::new(rgba, rgba, Some(self)).only(Steps::AFTER_CONVOLUTION);
        let mut copy = [[0.0; 4]; 64];
        for block in image.pixels.chunks_mut(copy.len()) {
            let count = block.len();
            copy[..count].copy_from_slice(block);
            after.row(cast_slice(&copy[..count]), cast_slice_mut(block), count);
        }
        Ok(self.imaging.observe(&image.pixels).then_some(image))
    }
}
