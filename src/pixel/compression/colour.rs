//! Encoding the colours of a block: two ends of 5, 6 and 5 bits, and a code of two bits for each texel.
//!
//! The ends start as the outermost colours along the direction in which the colours vary most. One step of least
//! squares then moves them to suit the codes that the texels got.

use glam::{IVec3, Mat3, UVec3, Vec3};

/// The largest value of each field of an end.
const LARGEST: UVec3 = UVec3::new(31, 63, 31);
const TRANSPARENT: u32 = 3;

/// With `cuts_out`, texels with less than half alpha become transparent.
pub fn encode(texels: &[[u8; 4]; 16], cuts_out: bool) -> [u8; 8] {
    let colours = Colours(texels.map(|[r, g, b, a]| (!cuts_out || a >= 128).then(|| vector([r, g, b, a]))));
    let Some(first) = colours.opaque().next() else { return pack([0; 2], u32::MAX) };
    if !colours.has_holes() && colours.opaque().all(|colour| colour == first) {
        return colours.fit(ends_for_one_colour(first)).bytes();
    }
    let rough = colours.fit(colours.outermost().map(quantise));
    let refined = colours.least_squares(&rough).map(|ends| colours.fit(ends.map(quantise)));
    refined.filter(|refined| refined.error < rough.error).unwrap_or(rough).bytes()
}

/// `None` for a transparent texel.
struct Colours([Option<IVec3>; 16]);

struct Fit {
    ends: [u16; 2],
    codes: u32,
    /// The sum of the squared differences.
    error: u32,
}

impl Fit {
    fn bytes(&self) -> [u8; 8] {
        pack(self.ends, self.codes)
    }

    /// Falling ends give four colours. Others give three, and transparent black.
    fn has_four_colours(&self) -> bool {
        self.ends[0] > self.ends[1]
    }
}

impl Colours {
    fn opaque(&self) -> impl Iterator<Item = IVec3> {
        self.0.iter().flatten().copied()
    }

    fn has_holes(&self) -> bool {
        self.0.contains(&None)
    }

    fn outermost(&self) -> [Vec3; 2] {
        let mean = self.opaque().sum::<IVec3>().as_vec3() / self.opaque().count() as f32;
        let offsets = self.opaque().map(|colour| colour.as_vec3() - mean);
        let covariance: Mat3 = offsets.map(|v| Mat3::from_cols(v * v.x, v * v.y, v * v.z)).sum();
        // The channel that varies most is a start that cannot be at right angles to the whole variation.
        let variances = Vec3::new(covariance.x_axis.x, covariance.y_axis.y, covariance.z_axis.z);
        let start = covariance.col(variances.max_position());
        let axis = (0..3).fold(start, |axis, _| covariance * axis.normalize_or_zero());
        let axis = (axis.normalize_or_zero() * 1024.0).as_ivec3();
        let along = |colour: &IVec3| colour.dot(axis);
        [self.opaque().min_by_key(along), self.opaque().max_by_key(along)].map(|end| end.unwrap_or_default().as_vec3())
    }

    /// Orders the ends for the kind of block that is needed, and gives each texel the code that comes nearest.
    fn fit(&self, [a, b]: [u16; 2]) -> Fit {
        let ends = if self.has_holes() { [a.min(b), a.max(b)] } else { [a.max(b), a.min(b)] };
        let mut fit = Fit { ends, codes: 0, error: 0 };
        let mut palette = palette(ends);
        if !fit.has_four_colours() {
            // A tie goes to the lower code, so no opaque texel gets this one.
            palette[TRANSPARENT as usize] = palette[0];
        }
        for colour in self.0.iter().rev() {
            let best = colour.map_or(TRANSPARENT, |colour| {
                let ranked =
                    (0..).zip(palette).map(|(code, value)| (colour.distance_squared(value) as u32) << 2 | code);
                ranked.fold(u32::MAX, u32::min)
            });
            fit.codes = fit.codes << 2 | best & 3;
            fit.error += best >> 2;
        }
        fit
    }

    /// The ends with the least error for the codes of `fit`. `None` if it has no error, or its texels have one code.
    fn least_squares(&self, fit: &Fit) -> Option<[Vec3; 2]> {
        // The first end's share in each code, in sixths.
        let shares = if fit.has_four_colours() { [6, 0, 4, 2] } else { [6, 0, 3, 0] };
        let (mut aa, mut ab, mut bb, mut a_colour, mut b_colour) = (0, 0, 0, IVec3::ZERO, IVec3::ZERO);
        for (index, colour) in self.0.iter().enumerate() {
            let Some(colour) = colour else { continue };
            let a = shares[(fit.codes >> (2 * index) & 3) as usize];
            let b = 6 - a;
            (aa, ab, bb) = (aa + a * a, ab + a * b, bb + b * b);
            (a_colour, b_colour) = (a_colour + colour * a, b_colour + colour * b);
        }
        let determinant = aa * bb - ab * ab;
        let ends = [a_colour * bb - b_colour * ab, b_colour * aa - a_colour * ab];
        (fit.error > 0 && determinant != 0).then(|| ends.map(|end| end.as_vec3() * 6.0 / determinant as f32))
    }
}

/// Neighbouring ends, so that the colour a third of the way between them is three times as exact as an end can be.
fn ends_for_one_colour(colour: IVec3) -> [u16; 2] {
    let thirds = (colour.as_uvec3() * LARGEST * 3 + 127) / 255;
    let near = (thirds + 1) / 3;
    [near, thirds - 2 * near].map(join)
}

fn quantise(colour: Vec3) -> u16 {
    join((colour * LARGEST.as_vec3() / 255.0 + 0.5).as_uvec3().min(LARGEST))
}

fn join(fields: UVec3) -> u16 {
    (fields.x << 11 | fields.y << 5 | fields.z) as u16
}

fn vector([r, g, b, _]: [u8; 4]) -> IVec3 {
    IVec3::new(r.into(), g.into(), b.into())
}

fn pack([first, second]: [u16; 2], codes: u32) -> [u8; 8] {
    (u64::from(codes) << 32 | u64::from(second) << 16 | u64::from(first)).to_le_bytes()
}

/// What each code stands for, as the decoder has it.
fn palette(ends: [u16; 2]) -> [IVec3; 4] {
    let mut texels = [[0; 4]; 16];
    bcdec_rs::bc1(&pack(ends, 0b11_10_01_00), texels.as_flattened_mut(), 16);
    std::array::from_fn(|code| vector(texels[code]))
}
