//! Texture levels as PNG pictures.
#![forbid(unsafe_code)]

use super::findings::Strips;
use super::level::{Texel, place_of};
use crate::pixel::{Channel, Kind};

/// Texels are drawn wider until a strip has about this many pixels.
const WIDTH: usize = 512;
const HEIGHT: usize = 32;

/// The expected and the actual level, and one that is white where they differ.
pub fn pictures(strips: &Strips) -> [(&'static str, Vec<u8>); 3] {
    let colours = |row: &[Texel]| row.iter().map(|&texel| colour(strips, texel)).collect::<Vec<_>>();
    let mut marks = vec![[0, 0, 0, 255]; strips.actual.len()];
    strips.wrong.iter().for_each(|&index| marks[index] = [255; 4]);
    [("expected", colours(strips.expected)), ("actual", colours(strips.actual)), ("difference", marks)]
        .map(|(role, row)| (role, png(&row)))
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

/// Strips are small, so their data is stored as it is. That spares the library a compressor.
fn png(row: &[[u8; 4]]) -> Vec<u8> {
    let zoom = (WIDTH / row.len()).max(1);
    let unfiltered = [0];
    let line: Vec<u8> = unfiltered.into_iter().chain(row.iter().flat_map(|pixel| pixel.repeat(zoom))).collect();
    let size = [row.len() * zoom, HEIGHT].map(|side| (side as u32).to_be_bytes());
    let eight_bit_rgba = [8, 6, 0, 0, 0];
    let header = [size.as_flattened(), &eight_bit_rgba].concat();
    let chunks = [chunk(b"IHDR", &header), chunk(b"IDAT", &zlib(&line.repeat(HEIGHT))), chunk(b"IEND", &[])];
    [b"\x89PNG\r\n\x1a\n".to_vec(), chunks.concat()].concat()
}

fn chunk(name: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * 0xedb8_8320);
    let crc = !name.iter().chain(data).fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift));
    [&(data.len() as u32).to_be_bytes(), name, data, &crc.to_be_bytes()].concat()
}

fn zlib(data: &[u8]) -> Vec<u8> {
    let mut stream = vec![0x78, 0x01];
    let mut blocks = data.chunks(u16::MAX.into()).peekable();
    while let Some(block) = blocks.next() {
        stream.push(blocks.peek().is_none().into());
        stream.extend([block.len() as u16, !(block.len() as u16)].map(u16::to_le_bytes).as_flattened());
        stream.extend(block);
    }
    let add = |(a, b): (u32, u32), &byte: &u8| ((a + u32::from(byte)) % 65521, (a + u32::from(byte) + b) % 65521);
    let (a, b) = data.iter().fold((1, 0), add);
    stream.extend((b << 16 | a).to_be_bytes());
    stream
}
