//! Convolution filters (OpenGL 4.6, sections 8.4.3.6 and 8.4.5.6 to 8.4.5.9).

use super::{
    Rgba, ScaleBias,
    imaging::{FloatImage, TableFormat},
};
use std::{array, collections::TryReserveError};

/// `GL_MAX_CONVOLUTION_WIDTH` and `GL_MAX_CONVOLUTION_HEIGHT`.
pub const MAX_FILTER_SIZE: usize = 31;

crate::gl_enum! {
    /// What a filter finds beyond the edge of an image.
    pub enum BorderMode {
        Reduce = REDUCE,
        Constant = CONSTANT_BORDER,
        Replicate = REPLICATE_BORDER,
    }
}

/// The one-dimensional, the two-dimensional or the separable filter.
#[derive(Clone, Debug)]
pub struct Filter {
    pub enabled: bool,
    pub format: TableFormat,
    /// `GL_CONVOLUTION_FILTER_SCALE` and `GL_CONVOLUTION_FILTER_BIAS`.
    pub scale_bias: ScaleBias,
    pub border_mode: BorderMode,
    pub border_colour: Rgba,
    /// Width and height. A one-dimensional filter is 1 high once defined.
    pub size: [usize; 2],
    separable: bool,
    /// The rows from the bottom up; or, if separable, the row and then the column.
    entries: Vec<Rgba>,
}

impl Filter {
    pub(super) const INITIAL: Self = Self {
        enabled: false,
        format: TableFormat::RGBA,
        scale_bias: ScaleBias::IDENTITY,
        border_mode: BorderMode::Reduce,
        border_colour: [0.0; 4],
        size: [0; 2],
        separable: false,
        entries: Vec::new(),
    };

    /// `glConvolutionFilter1D` and `glConvolutionFilter2D`, given the pixels as RGBA.
    pub fn define(&mut self, format: TableFormat, size: [usize; 2], colours: &[Rgba]) {
        self.entries = colours.iter().map(|&colour| format.entry(self.scale_bias.apply(colour))).collect();
        (self.format, self.size, self.separable) = (format, size, false);
    }

    /// `glSeparableFilter2D`.
    pub fn define_separable(&mut self, format: TableFormat, row: &[Rgba], column: &[Rgba]) {
        self.define(format, [row.len(), column.len()], &[row, column].concat());
        self.separable = true;
    }

    /// The colours that a query packs. Those of a separable filter are the row and then the column.
    pub fn queried(&self) -> Vec<Rgba> {
        self.entries.iter().map(|&entry| self.format.queried(entry)).collect()
    }

    pub(super) fn output_size(&self, [width, height, depth]: [usize; 3]) -> [usize; 3] {
        let reduced = |extent: usize, filter: usize| extent.saturating_sub(filter.saturating_sub(1));
        match self.border_mode {
            BorderMode::Reduce => [reduced(width, self.size[0]), reduced(height, self.size[1]), depth],
            _ => [width, height, depth],
        }
    }

    fn weight(&self, n: usize, m: usize) -> Rgba {
        if self.separable {
            array::from_fn(|i| self.entries[n][i] * self.entries[self.size[0] + m][i])
        } else {
            self.entries[m * self.size[0] + n]
        }
    }

    /// Fills `padded` with row `y` of the image and the border on each side of it that the filter reaches.
    fn pad_row(&self, image: &FloatImage, y: usize, padded: &mut [Rgba]) {
        let [width, height, _] = image.size;
        let [left, below] = self.size.map(|extent| if self.border_mode == BorderMode::Reduce { 0 } else { extent / 2 });
        let constant = self.border_mode == BorderMode::Constant;
        if constant && !(below..below + height).contains(&y) {
            return padded.fill(self.border_colour);
        }
        let row = &image.pixels[y.saturating_sub(below).min(height - 1) * width..][..width];
        padded[..left].fill(if constant { self.border_colour } else { row[0] });
        padded[left..left + width].copy_from_slice(row);
        padded[left + width..].fill(if constant { self.border_colour } else { row[width - 1] });
    }

    /// Convolves an image of depth 1, then scales and biases it.
    pub(super) fn apply(&self, image: &FloatImage, post: &ScaleBias) -> Result<FloatImage, TryReserveError> {
        let mut output = FloatImage::zeroed(self.output_size(image.size))?;
        let mut padded = FloatImage::zeroed([image.size[0] + self.size[0], 1, 1])?.pixels;
        let ([width, height], acts_on) = (self.size, self.format.acts_on());
        for (y, sums) in output.pixels.chunks_mut(output.size[0].max(1)).enumerate() {
            for m in 0..height {
                self.pad_row(image, y + m, &mut padded);
                for n in 0..width {
                    let weight = self.weight(n, m);
                    for (sum, pixel) in sums.iter_mut().zip(&padded[n..]) {
                        *sum = array::from_fn(|i| sum[i] + pixel[i] * weight[i]);
                    }
                }
            }
            // Channels that the filter lacks come from the pixel under its centre.
            self.pad_row(image, y + height / 2, &mut padded);
            for (sum, centre) in sums.iter_mut().zip(&padded[width / 2..]) {
                *sum = post.apply(array::from_fn(|i| if acts_on[i] { sum[i] } else { centre[i] }));
            }
        }
        Ok(output)
    }
}
