//! Texture levels as PNG pictures.
#![forbid(unsafe_code)]

use super::findings::Strips;
use super::level::{Texel, place_of};
use crate::pixel::{Channel, Kind};
use std::io;

/// Texels are drawn wider until a strip has about this many pixels.
const WIDTH: usize = 512;
const HEIGHT: usize = 32;

/// The expected and the actual level, and one that is white where they differ.
pub fn pictures(strips: &Strips) -> [(&'static str, io::Result<Vec<u8>>); 3] {
    let colours = |row: &[Texel]| row.iter().map(|&texel| colour(strips, texel)).collect::<Vec<_>>();
    let mut marks = vec![[0, 0, 0, 255]; strips.actual.len()];
    strips.wrong.iter().for_each(|&index| marks[index] = [255; 4]);
    [("expected", colours(strips.expected)), ("actual", colours(strips.actual)), ("difference", marks)]
        .map(|(role, row)| (role, encode(&row)))
}

fn colour(strips: &Strips, texel: Texel) -> [u8; 4] {
    let mut colour = [0, 0, 0, 255];
    for stored in &strips.precision.channels {
        let (value, count) = (texel[place_of(stored.channel)], 2f64.powi(stored.bits));
        let unit = match stored.kind {
            Kind::Unsigned => value / (count - 1.0),
            Kind::Signed => value / count + 0.5,
            Kind::Snorm => value / 2.0 + 0.5,
            _ => value,
        };
        let grey = matches!(stored.channel, Channel::Luminance | Channel::Intensity | Channel::Depth);
        colour[place_of(stored.channel)..][..if grey { 3 } else { 1 }].fill((unit * 255.0).round() as u8);
    }
    colour
}

fn encode(row: &[[u8; 4]]) -> io::Result<Vec<u8>> {
    let zoom = (WIDTH / row.len()).max(1);
    let line: Vec<u8> = row.iter().flat_map(|pixel| pixel.repeat(zoom)).collect();
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, (row.len() * zoom) as u32, HEIGHT as u32);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&line.repeat(HEIGHT))?;
    writer.finish()?;
    Ok(file)
}
