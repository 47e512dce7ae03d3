//! The rasteriser: runs the commands of one band, turning shapes into blocks of fragments.

mod samples;
mod setup;
mod small;
mod spans;

use super::area::Area;
use super::fragment::{self, Painter};
use super::lanes::*;
use super::scene::{BAND_ROWS, Shape};

vectorised!(
    /// Runs those commands of the painter's part that `bin` lists.
    pub fn render_band<S: Simd>(simd: S, painter: &mut Painter, bin: &[u32]) {
        let (pipelines, part, first_row) = (painter.pipelines, painter.part, painter.bands[0].first_row);
        for &index in bin {
            let command = &part.commands[index as usize];
            let Area { start, end } = command.area;
            let area = Area {
                start: [start[0], start[1].max(first_row as u16)],
                end: [end[0], end[1].min((first_row + BAND_ROWS) as u16)],
            };
            if command.pipeline != painter.pipeline || matches!(command.shape, Shape::Clear(_) | Shape::Replace { .. })
            {
                fragment::drain(simd, painter);
                painter.pipeline = command.pipeline;
            }
            match command.shape {
                Shape::Clear(fills) => {
                    painter
                        .bands
                        .iter_mut()
                        .for_each(|band| fragment::clear(simd, band, area, &part.fills[fills as usize]));
                }
                Shape::Replace { depths, stencils, stencil_mask } => {
                    let values = |data: u32| &part.data[data as usize..][..area.columns().len()];
                    for band in painter.bands.iter_mut() {
                        band.replace(area, depths.map(values), values(stencils), stencil_mask);
                    }
                }
                Shape::Triangle { corners, shading, is_small: true, .. } => {
                    match pipelines.settings(command.pipeline).rasterises_samples {
                        true => small::draw::<S, true>(simd, painter, index, corners, shading, area),
                        false => small::draw::<S, false>(simd, painter, index, corners, shading, area),
                    }
                }
                _ if pipelines.settings(command.pipeline).rasterises_samples => {
                    samples::draw(simd, painter, index, area)
                }
                _ => {
                    let mut outline = spans::Outline::new(area);
                    if let Some(setup) = setup::prepare::<false>(part, index, &mut outline) {
                        painter.begin(simd, setup);
                        outline.fill(simd, painter, setup.origin);
                    }
                }
            }
        }
        fragment::drain(simd, painter);
    }
);
