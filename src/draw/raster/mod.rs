//! The rasteriser: runs the commands of one band, turning shapes into blocks of fragments.

mod setup;
mod spans;

use super::area::Area;
use super::fragment::{self, Painter};
use super::lanes::*;
use super::scene::{BAND_ROWS, Shape};

vectorised!(
    pub fn render_band<S: Simd>(simd: S, painter: &mut Painter) {
        let (scene, first_row) = (painter.scene, painter.band.first_row);
        for &index in &scene.bins[first_row / BAND_ROWS] {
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
                Shape::Clear(fills) => fragment::clear(simd, &mut painter.band, area, &scene.fills[fills as usize]),
                Shape::Replace { depths, stencils, stencil_mask } => {
                    let values = |data: u32| &scene.data[data as usize..][..area.columns().len()];
                    painter.band.replace(area, depths.map(values), values(stencils), stencil_mask);
                }
                _ => {
                    let mut outline = spans::Outline::new(area);
                    if let Some(setup) = setup::prepare(scene, index, &mut outline) {
                        painter.begin(simd, setup);
                        outline.fill(simd, painter, setup.origin);
                    }
                }
            }
        }
        fragment::drain(simd, painter);
    }
);
