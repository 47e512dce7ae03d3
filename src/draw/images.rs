//! Pixel rectangles and bitmaps (OpenGL 1.5, sections 3.6.4 and 3.7), as commands of a scene.

use super::area::Area;
use super::capture::WindowVertex;
use super::scene::{Command, Origin, Scene, Shape};
use super::target::Inputs;
use crate::objects::OutOfMemory;
use crate::shader::Slot;
use glam::{Vec2, Vec4, Vec4Swizzles};

/// One row of an image, after pixel transfer.
#[derive(Clone, Copy, Debug)]
pub enum PixelRow<'a> {
    Colour(&'a [[f32; 4]]),
    Depth(&'a [f32]),
    Stencil(&'a [u32]),
    DepthStencil(&'a [f32], &'a [u32]),
}

impl PixelRow<'_> {
    fn len(self) -> usize {
        match self {
            Self::Colour(colours) => colours.len(),
            Self::Depth(depths) => depths.len(),
            Self::Stencil(indices) => indices.len(),
            Self::DepthStencil(depths, indices) => depths.len().min(indices.len()),
        }
    }
}

/// Where the pixels of a row land.
struct Placement {
    area: Area,
    left: f64,
    zoom: f64,
}

impl Placement {
    /// Appends the value for each column of the area to `data`, and returns where they start.
    fn spread<T: bytemuck::Pod>(&self, values: &[T], data: &mut Vec<u32>) -> u32 {
        let start = data.len();
        data.resize(start + self.area.columns().len() * size_of::<T>() / 4, 0);
        for (column, value) in self.area.columns().zip(bytemuck::cast_slice_mut(&mut data[start..])) {
            let distance = (column as f64 + 0.5 - self.left) / self.zoom;
            let index = if self.zoom < 0.0 { distance.next_down() } else { distance } as usize;
            *value = values[index.min(values.len() - 1)];
        }
        start as u32
    }
}

impl Scene {
    pub fn add_pixels(
        &mut self,
        inputs: &Inputs,
        raster: &WindowVertex,
        zoom: [f32; 2],
        first: [usize; 2],
        row: PixelRow,
    ) {
        let (origin, zoom) = (raster.position.xy().as_dvec2(), Vec2::from(zoom).as_dvec2());
        let corner = |column: usize, line: usize| origin + zoom * glam::DVec2::new(column as f64, line as f64);
        let (from, to) = (corner(first[0], first[1]), corner(first[0] + row.len(), first[1] + 1));
        let area = inputs.bounds().centred_in(from.min(to).as_vec2(), from.max(to).as_vec2());
        if area.is_empty() || from.is_nan() || to.is_nan() {
            return;
        }
        let placement = Placement { area, left: from.x, zoom: zoom.x };
        let origin = if matches!(row, PixelRow::Colour(_)) { Origin::ColourPixels } else { Origin::OtherPixels };
        let (pipeline, vertex) = self.add_raster_vertex(inputs, raster, origin);
        let (data, stencil_mask) = (&mut self.open.data, inputs.state.stencil.faces[0].write_mask as u8);
        let shape = match row {
            PixelRow::Colour(colours) => Shape::Colours { vertex, data: placement.spread(colours, data) },
            PixelRow::Depth(depths) => Shape::Depths { vertex, data: placement.spread(depths, data) },
            PixelRow::Stencil(indices) => {
                Shape::Replace { depths: None, stencils: placement.spread(indices, data), stencil_mask }
            }
            PixelRow::DepthStencil(depths, indices) => {
                let depths = inputs.state.depth.write.then(|| placement.spread(depths, data));
                Shape::Replace { depths, stencils: placement.spread(indices, data), stencil_mask }
            }
        };
        self.open.push(Command { area, pipeline, shape }, 0);
    }

    pub fn add_bitmap(
        &mut self,
        inputs: &Inputs,
        raster: &WindowVertex,
        origin: [f32; 2],
        width: usize,
        bits: &[u8],
    ) -> Result<(), OutOfMemory> {
        // A position that should be whole often comes out of the matrices a little short of it.
        const SLACK: f32 = 1.0 / 1024.0;
        let corner = (raster.position.xy() - Vec2::from(origin) + SLACK).floor();
        let [left, bottom] = corner.to_array().map(|at| i64::from(at as i32));
        let row_bytes = width.div_ceil(8);
        let height = bits.len().checked_div(row_bytes).unwrap_or(0);
        let area = inputs.bounds().between([left, bottom], [left + width as i64, bottom + height as i64]);
        if area.is_empty() || corner.is_nan() {
            return Ok(());
        }
        let data = self.open.data.len() as u32;
        self.open.data.try_reserve(area.rows().len() * area.columns().len().div_ceil(32)).or(Err(OutOfMemory))?;
        for y in area.rows() {
            let row = &bits[(y as i64 - bottom) as usize * row_bytes..][..row_bytes];
            self.open.data.extend(area.columns().step_by(32).map(|x| word_at(row, (x as i64 - left) as usize)));
        }
        let (pipeline, vertex) = self.add_raster_vertex(inputs, raster, Origin::OtherPixels);
        self.open.push(Command { area, pipeline, shape: Shape::Bitmap { vertex, data } }, 0);
        Ok(())
    }

    /// Returns the pipeline, and the vertex that gives the fragments what the image does not.
    fn add_raster_vertex(&mut self, inputs: &Inputs, raster: &WindowVertex, origin: Origin) -> (u32, u32) {
        let (pipeline, vertex) = (self.pipelines.select(inputs, origin), self.open.vertices.len() as u32);
        self.open.vertices.push(raster.position.with_w(raster.position.w.recip()));
        self.open.vertices.extend(self.pipelines.get(pipeline).varyings.after_position().map(|(_, slot)| match slot {
            Slot::Colour => raster.colour,
            Slot::SecondaryColour => raster.secondary_colour,
            Slot::FogCoordinate => Vec4::splat(raster.distance),
            Slot::TextureCoordinate(unit) => raster.texture[usize::from(unit)],
            _ => Vec4::W,
        }));
        (pipeline, vertex)
    }
}

/// The 32 bits of a row from bit `first` on.
fn word_at(row: &[u8], first: usize) -> u32 {
    let bytes = row[first / 8..].iter().take(5).rev();
    (bytes.fold(0, |word, &byte| word << 8 | u64::from(byte)) >> (first % 8)) as u32
}
