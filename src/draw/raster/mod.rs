//! The rasteriser: runs the commands of one band, turning shapes into blocks of fragments.

mod samples;
mod setup;
mod spans;

use super::area::Area;
use super::fragment::{self, Painter};
use super::lanes::*;
use super::scene::{BAND_ROWS, Shape};

vectorised!(
    pub fn render_band<S: Simd>(simd: S, painter: &mut Painter, bins: &[Vec<u32>]) {
        let (scene, first_row) = (painter.scene, painter.bands[0].first_row);
        for &index in &bins[first_row / BAND_ROWS] {
            let command = &scene.commands[index as usize];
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
                        .for_each(|band| fragment::clear(simd, band, area, &scene.fills[fills as usize]));
                }
                Shape::Replace { depths, stencils, stencil_mask } => {
                    let values = |data: u32| &scene.data[data as usize..][..area.columns().len()];
                    for band in painter.bands.iter_mut() {
                        band.replace(area, depths.map(values), values(stencils), stencil_mask);
                    }
                }
                _ if scene.pipelines.get(command.pipeline).settings.rasterises_samples => {
                    samples::draw(simd, painter, index, area)
                }
                _ => {
                    let mut outline = spans::Outline::new(area);
                    if let Some(setup) = setup::prepare::<false>(scene, index, &mut outline) {
                        painter.begin(simd, setup);
                        outline.fill(simd, painter, setup.origin);
                    }
                }
            }
        }
        fragment::drain(simd, painter);
    }
);
