//! A conversion of one pixel at a time, step by step as the specification tells it.

pub mod encoding;
mod memory;

use encoding::{Encoding, Value};
pub use memory::Memory;
use strandgl::{
    gl,
    pixel::{Conversion, Options, Part, PixelMap, ScaleBias, Transfer, imaging::ColourTable, simd},
};

/// One conversion of one row.
#[derive(Clone, Debug)]
pub struct Case {
    pub from: Memory,
    pub to: Memory,
    pub options: Options,
    pub transfer: Transfer,
}

fn unit(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

fn entry<T: Copy>(table: &[T], component: f32) -> T {
    table[Value::Float(unit(component)).quantise(table.len() as i64 - 1) as usize]
}

fn scale_and_bias(colour: [f32; 4], by: &ScaleBias) -> [f32; 4] {
    [0, 1, 2, 3].map(|i| colour[i] * by.scale[i] + by.bias[i])
}

fn look_up(colour: [f32; 4], table: &ColourTable) -> [f32; 4] {
    let replaced = match table.format.base {
        gl::ALPHA => 3..4,
        gl::LUMINANCE | gl::RGB => 0..3,
        _ => 0..4,
    };
    [0, 1, 2, 3].map(|i| if replaced.contains(&i) { entry(&table.entries, colour[i])[i] } else { colour[i] })
}

impl Case {
    pub fn plain(from: Memory, to: Memory) -> Self {
        Self { from, to, options: Options::default(), transfer: Transfer::default() }
    }

    /// Checks that every vector level gives the model's values, and that none changes a bit outside the row.
    pub fn check(&self, src: &[u8], old: &[u8], count: usize) {
        let mut expected = old.to_vec();
        (0..count).for_each(|x| self.convert(src, &mut expected, x));
        let name = format!("{} -> {}", self.from.name, self.to.name);
        let mut verified = expected.clone();
        simd::for_each_level(|level| {
            // One byte more than the row on each side, which also makes the address odd.
            let mut padded = [&[0xa5], old, &[0xa5]].concat();
            let conversion = Conversion::new(self.from.side, self.to.side, Some(&self.transfer));
            conversion.with(self.options).row(src, &mut padded[1..], count);
            let actual = &padded[1..=old.len()];
            assert_eq!([padded[0], padded[old.len() + 1]], [0xa5; 2], "{name} on {level} wrote outside its row");
            assert!(self.to.pixel_bits > 1 || actual == expected, "{name} on {level}: {actual:?} is not {expected:?}");
            // Other bits may stand for the same values, or be unused.
            for x in 0..if actual == verified { 0 } else { count } {
                let (got, want) = (self.to.read(actual, x), self.to.read(&expected, x));
                let same = got.iter().zip(&want).all(|(got, want)| got.1.same(want.1));
                assert!(
                    same,
                    "{name} on {level}, pixel {x} of {count}: {:?} gave {got:?}, not {want:?}\n{:?}",
                    self.from.read(src, x),
                    (self.from.side.swap_bytes, self.to.side.swap_bytes, self.options)
                );
            }
            verified = actual.to_vec();
        });
    }

    fn convert(&self, src: &[u8], dst: &mut [u8], x: usize) {
        let pixel = self.from.read(src, x);
        let find = |letter| pixel.iter().find(|field| field.0 == letter).map(|field| field.1);
        if self.to.has("DS") {
            let depth = find('D').filter(|_| self.options.part != Part::Stencil).map(|depth| self.depth(depth));
            let stencil = find('S').filter(|_| self.options.part != Part::Depth).map(|index| self.stencil(index));
            return self.to.write(dst, x, |letter| if letter == 'D' { depth } else { stencil });
        }
        let colour = match find('C') {
            Some(index) => self.finish(self.index_to_colour(index), true),
            None => self.colour(self.expand(find)),
        };
        self.to.write(dst, x, |letter| Some(colour["RGBA".find(letter).unwrap_or(0)]));
    }

    fn expand(&self, find: impl Fn(char) -> Option<Value>) -> [Value; 4] {
        let grey = find('L').or(find('I'));
        let spread = |value: Option<Value>| value.filter(|_| !self.options.grey_as_red);
        let constant = |n| if self.from.side.layout.is_integer() { Value::Whole(n) } else { Value::Ratio(n, 1) };
        [
            find('R').or(grey).unwrap_or(constant(0)),
            find('G').or(spread(grey)).unwrap_or(constant(0)),
            find('B').or(spread(grey)).unwrap_or(constant(0)),
            find('A').or(spread(find('I'))).unwrap_or(constant(1)),
        ]
    }

    fn colour(&self, mut colour: [Value; 4]) -> [Value; 4] {
        if self.from.side.layout.is_integer() {
            if self.options.sum_luminance && self.to.has("L") {
                colour[0] = Value::Whole(colour[..3].iter().map(|value| value.whole()).sum());
            }
            return colour;
        }
        let transfer = &self.transfer;
        let scales = transfer.colour != ScaleBias::IDENTITY;
        if scales {
            colour = scale_and_bias(colour.map(Value::float), &transfer.colour).map(Value::Float);
        }
        if transfer.map_colour {
            let maps = [PixelMap::RedToRed, PixelMap::GreenToGreen, PixelMap::BlueToBlue, PixelMap::AlphaToAlpha];
            colour = [0, 1, 2, 3].map(|i| Value::Float(entry(transfer.maps.get(maps[i]), colour[i].float())));
        }
        self.finish(colour, scales || transfer.map_colour)
    }

    /// The imaging steps, luminance and clamping. A colour stays exact unless one of them works on it.
    fn finish(&self, exact: [Value; 4], mut computed: bool) -> [Value; 4] {
        let (imaging, initial) = (&self.transfer.imaging, &Transfer::NONE.imaging);
        let mut colour = exact.map(Value::float);
        for (i, table) in
            [&imaging.colour_table, &imaging.post_convolution_table, &imaging.post_matrix_table].iter().enumerate()
        {
            if i == 2 && (imaging.colour_matrix, imaging.post_matrix) != (initial.colour_matrix, initial.post_matrix) {
                let term = |column: usize, row: usize| imaging.colour_matrix[column][row] * colour[column];
                let product = [0, 1, 2, 3].map(|row| term(0, row) + term(1, row) + term(2, row) + term(3, row));
                (colour, computed) = (scale_and_bias(product, &imaging.post_matrix), true);
            }
            if table.enabled && !table.entries.is_empty() {
                (colour, computed) = (look_up(colour, table), true);
            }
        }
        let coloured = computed || self.from.has("GB") || (self.from.has("LI") && !self.options.grey_as_red);
        if self.options.sum_luminance && self.to.has("L") && coloured {
            (colour[0], computed) = (colour[0] + colour[1] + colour[2], true);
        }
        let colour = if computed { colour.map(Value::Float) } else { exact };
        colour.map(|value| if self.options.clamp { self.clamp(value) } else { value })
    }

    fn clamp(&self, value: Value) -> Value {
        let unsigned = |memory: &Memory| memory.fields[0].encoding == Encoding::Normalised { signed: false };
        match value {
            Value::Ratio(..) if unsigned(&self.from) || unsigned(&self.to) => value,
            _ => Value::Float(unit(value.float())),
        }
    }

    fn depth(&self, depth: Value) -> Value {
        match (self.transfer.depth_scale, self.transfer.depth_bias) {
            (1.0, 0.0) if self.options.clamp || self.to.stored => self.clamp(depth),
            (1.0, 0.0) => depth,
            (scale, bias) => Value::Float(unit(depth.float() * scale + bias)),
        }
    }

    fn shift_and_offset(&self, index: Value) -> u32 {
        let (index, shift) = (u128::from(index.whole() as u32), self.transfer.index_shift);
        let shifted = if shift > 0 { index << shift.min(64) } else { index >> shift.unsigned_abs().min(64) };
        (shifted as u32).wrapping_add_signed(self.transfer.index_offset)
    }

    fn map_index(&self, map: PixelMap, index: u32) -> f32 {
        let entries = self.transfer.maps.get(map);
        entries[index as usize % entries.len()]
    }

    fn stencil(&self, index: Value) -> Value {
        let index = self.shift_and_offset(index);
        let mapped = self.map_index(PixelMap::StencilToStencil, index) as i64;
        Value::Whole(if self.transfer.map_stencil { mapped } else { (index as i32).into() })
    }

    fn index_to_colour(&self, index: Value) -> [Value; 4] {
        let maps = [PixelMap::IndexToRed, PixelMap::IndexToGreen, PixelMap::IndexToBlue, PixelMap::IndexToAlpha];
        maps.map(|map| Value::Float(self.map_index(map, self.shift_and_offset(index))))
    }
}
