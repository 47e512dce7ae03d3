//! ETC2: the colours of a block in eight bytes, which are read as one big-endian number.
//!
//! The usual block has two halves, each with a base colour that its texels make lighter or darker. The second base is a
//! distance from the first, and a sum that overflows in red, green or blue stands for one of three other kinds of block.

use super::Patch;
use glam::IVec3;

/// The small and the large change of brightness.
const CHANGES: [[i32; 2]; 8] = [[2, 8], [5, 17], [9, 29], [13, 42], [18, 60], [24, 80], [33, 106], [47, 183]];
/// The same for the blocks with four colours.
const DISTANCES: [i32; 8] = [3, 6, 11, 16, 23, 32, 41, 64];
/// The code for a hole, in a block that has any.
const TRANSPARENT: usize = 2;

/// Set if the halves lie one above the other.
const FLIPPED: u32 = 32;
/// Set if the second base is a distance. With punched holes it always is, and this says that there are none.
const RELATIVE: u32 = 33;
/// Where the bytes for red, green and blue start.
const CHANNELS: [u32; 3] = [56, 48, 40];
/// Where the choice among `CHANGES` starts, for each half.
const TABLES: [u32; 2] = [37, 34];

#[derive(Clone, Copy)]
struct Block(u64);

impl Block {
    fn bits(self, lowest: u32, count: u32) -> i32 {
        (self.0 >> lowest & ((1 << count) - 1)) as i32
    }

    fn is_set(self, bit: u32) -> bool {
        self.bits(bit, 1) != 0
    }

    fn colour(self, lowest: [u32; 3], count: u32) -> IVec3 {
        lowest.map(|lowest| self.bits(lowest, count)).into()
    }

    fn code(self, texel: usize) -> usize {
        (self.bits(code_bit(texel) + 16, 1) << 1 | self.bits(code_bit(texel), 1)) as usize
    }

    fn halves(self, bases: [IVec3; 2], has_holes: bool) -> [IVec3; 16] {
        let palettes = [0, 1].map(|half| palette(bases[half], self.bits(TABLES[half], 3) as usize, has_holes));
        std::array::from_fn(|texel| palettes[half_of(texel, self.is_set(FLIPPED))][self.code(texel)])
    }

    /// One colour alone, and three around another.
    fn t_shape(self) -> [IVec3; 16] {
        let lone = IVec3::new(self.bits(59, 2) << 2 | self.bits(56, 2), self.bits(52, 4), self.bits(48, 4)) * 17;
        let (centre, distance) = (self.colour([44, 40, 36], 4) * 17, self.bits(34, 2) << 1 | self.bits(32, 1));
        let distance = DISTANCES[distance as usize];
        std::array::from_fn(|texel| [lone, centre + distance, centre, centre - distance][self.code(texel)])
    }

    /// Two colours around each of two. Their order is a bit of the distance.
    fn h_shape(self) -> [IVec3; 16] {
        let (green, blue) = (self.bits(56, 3) << 1 | self.bits(52, 1), self.bits(51, 1) << 3 | self.bits(47, 3));
        let (first, second) = (IVec3::new(self.bits(59, 4), green, blue) * 17, self.colour([43, 39, 35], 4) * 17);
        let distance = self.bits(34, 1) << 2 | self.bits(32, 1) << 1 | i32::from(first.to_array() >= second.to_array());
        let distance = DISTANCES[distance as usize];
        let palette = [first + distance, first - distance, second + distance, second - distance];
        std::array::from_fn(|texel| palette[self.code(texel)])
    }

    /// A gradient through the colours at three corners.
    fn plane(self) -> [IVec3; 16] {
        let widen = |r: i32, g: i32, b: i32| IVec3::new(r << 2 | r >> 4, g << 1 | g >> 6, b << 2 | b >> 4);
        let blue = self.bits(48, 1) << 5 | self.bits(43, 2) << 3 | self.bits(39, 3);
        let origin = widen(self.bits(57, 6), self.bits(56, 1) << 6 | self.bits(49, 6), blue);
        let across = widen(self.bits(34, 5) << 1 | self.bits(32, 1), self.bits(25, 7), self.bits(19, 6)) - origin;
        let up = widen(self.bits(13, 6), self.bits(6, 7), self.bits(0, 6)) - origin;
        std::array::from_fn(|texel| (across * (texel % 4) as i32 + up * (texel / 4) as i32 + origin * 4 + 2) >> 2)
    }
}

/// Codes go column by column.
fn code_bit(texel: usize) -> u32 {
    (texel % 4 * 4 + texel / 4) as u32
}

fn half_of(texel: usize, is_flipped: bool) -> usize {
    if is_flipped { texel / 8 } else { texel % 4 / 2 }
}

fn from_five_bits(colour: IVec3) -> IVec3 {
    colour.map(|value| value << 3 | value >> 2)
}

fn clamped(colour: IVec3) -> IVec3 {
    colour.clamp(IVec3::ZERO, IVec3::splat(255))
}

fn palette(base: IVec3, table: usize, has_holes: bool) -> [IVec3; 4] {
    let [small, large] = CHANGES[table];
    [if has_holes { 0 } else { small }, large, -small, -large].map(|change| clamped(base + change))
}

pub fn decode(bytes: [u8; 8], is_punched: bool, texels: &mut [[u8; 4]]) {
    let block = Block(u64::from_be_bytes(bytes));
    let mut has_holes = is_punched && !block.is_set(RELATIVE);
    let first = block.colour(CHANNELS.map(|lowest| lowest + 3), 5);
    let second = first + block.colour(CHANNELS, 3).map(|distance| distance << 29 >> 29);
    let colours = match second.to_array().iter().position(|value| !(0..32).contains(value)) {
        _ if !is_punched && !block.is_set(RELATIVE) => {
            block.halves([4, 0].map(|shift| block.colour(CHANNELS.map(|lowest| lowest + shift), 4) * 17), false)
        }
        None => block.halves([first, second].map(from_five_bits), has_holes),
        Some(0) => block.t_shape(),
        Some(1) => block.h_shape(),
        Some(_) => {
            has_holes = false;
            block.plane()
        }
    };
    for (index, (texel, colour)) in texels.iter_mut().zip(colours).enumerate() {
        let is_hole = has_holes && block.code(index) == TRANSPARENT;
        *texel = if is_hole { [0; 4] } else { clamped(colour).extend(255).to_array().map(|value| value as u8) };
    }
}

/// Some bits of a block, and the sum of the squared differences that they cause.
#[derive(Clone, Copy, Default)]
struct Fit {
    bits: u64,
    error: i32,
}

/// Makes a block of two halves, whose bases are their mean colours. With `is_punched`, texels with less than half alpha
/// become transparent.
pub fn encode(patch: &Patch, is_punched: bool) -> [u8; 8] {
    let colours = patch.map(|[r, g, b, a]| (!is_punched || a >= 128).then(|| IVec3::new(r.into(), g.into(), b.into())));
    let has_holes = colours.contains(&None);
    let fit = |is_flipped: bool, is_relative: bool| {
        let half = |half| (0..16).filter(move |&texel| half_of(texel, is_flipped) == half);
        let [first, second]: [IVec3; 2] = [0, 1].map(|index| {
            let opaque = half(index).filter_map(|texel| colours[texel]);
            let (count, largest) = (opaque.clone().count().max(1) as i32, if is_relative { 31 } else { 15 });
            (opaque.sum::<IVec3>() * largest / count + 127) / 255
        });
        let distance = (second - first).clamp(IVec3::splat(-4), IVec3::splat(3));
        let (bases, bytes) = match is_relative {
            true => ([first, first + distance].map(from_five_bits), first * 8 + distance.map(|value| value & 7)),
            false => ([first * 17, second * 17], first * 16 + second),
        };
        let head = CHANNELS.iter().zip(bytes.to_array()).map(|(lowest, byte)| (byte as u64) << lowest).sum::<u64>();
        let flags = u64::from(is_flipped) << FLIPPED | u64::from(is_relative && !has_holes) << RELATIVE;
        let [one, other] = [0, 1].map(|index| fit_half(&colours, half(index), bases[index], TABLES[index]));
        Fit { bits: head | flags | one.bits | other.bits, error: one.error + other.error }
    };
    let kinds = [(false, true), (true, true), (false, false), (true, false)];
    let fits = kinds.into_iter().take(if is_punched { 2 } else { 4 }).map(|(flipped, relative)| fit(flipped, relative));
    fits.min_by_key(|fit| fit.error).unwrap_or_default().bits.to_be_bytes()
}

/// The best table for some texels, whose number goes to the bit `lowest`, and their codes.
fn fit_half(
    colours: &[Option<IVec3>; 16],
    texels: impl Iterator<Item = usize> + Clone,
    base: IVec3,
    lowest: u32,
) -> Fit {
    let has_holes = colours.contains(&None);
    let fits = (0..CHANGES.len()).map(|table| {
        let (palette, mut fit) = (palette(base, table, has_holes), Fit { bits: (table as u64) << lowest, error: 0 });
        for texel in texels.clone() {
            let (error, code) = colours[texel].map_or((0, TRANSPARENT), |colour| {
                let usable = (0..4).filter(|&code| !has_holes || code != TRANSPARENT);
                usable.map(|code| (colour.distance_squared(palette[code]), code)).min().unwrap_or_default()
            });
            fit.bits |= ((code as u64 & 2) << 15 | code as u64 & 1) << code_bit(texel);
            fit.error += error;
        }
        fit
    });
    fits.min_by_key(|fit| fit.error).unwrap_or_default()
}
