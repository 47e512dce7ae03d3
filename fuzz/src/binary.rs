//! Damages the binary of a program, and mends its checksum so that the damage reaches the decoder.

use crate::{glsl::Recipe, host::build};

const WORD: usize = size_of::<u32>();

/// A word to write. A negative place counts back from the end, where the options of the link are.
pub struct Damage {
    place: isize,
    word: u32,
}

impl Damage {
    pub fn parse(text: &str) -> Option<Self> {
        let (place, word) = text.split_once(' ')?;
        Some(Self { place: place.parse().ok()?, word: word.parse::<i64>().ok()? as u32 })
    }
}

fn mend(binary: &mut [u8], start: usize) {
    let (head, body) = binary.split_at_mut(start);
    let sum = body.iter().fold(0x811c_9dc5_u32, |sum, &byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    head[start - WORD..].copy_from_slice(&sum.to_le_bytes());
}

/// What the damaged binary holds, if it is still one.
pub fn damaged(recipe: &Recipe, damages: &[Damage]) -> Option<Recipe> {
    let (mut binary, start) = (recipe.to_binary(), build::identity().len() + 2 * WORD);
    mend(&mut binary, start);
    assert!(Recipe::from_binary(&binary).unwrap().to_binary() == binary, "a whole binary must come back the same");
    let body = &mut binary[start..];
    for damage in damages {
        let place = damage.place.rem_euclid(body.len() as isize) as usize;
        body[place..].iter_mut().zip(damage.word.to_le_bytes()).for_each(|(byte, new)| *byte = new);
    }
    mend(&mut binary, start);
    Recipe::from_binary(&binary).ok()
}
