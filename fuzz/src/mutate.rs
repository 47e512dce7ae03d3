//! Changes whole words and lines. Changes of bytes alone seldom get past the parser.

use std::ops::Range;

/// Takes a choice among `count` things out of `seed`.
fn choose(seed: &mut u64, count: usize) -> usize {
    *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    (*seed >> 33) as usize % count.max(1)
}

/// The stretches of bytes that `belongs` accepts.
fn stretches(text: &[u8], belongs: fn(&u8) -> bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let ranges = text.split(|byte| !belongs(byte)).map(|stretch| {
        let range = start..start + stretch.len();
        start = range.end + 1;
        range
    });
    ranges.filter(|range| !range.is_empty()).collect()
}

pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let (mut text, seed) = (data[..size].to_vec(), &mut u64::from(seed));
    let pieces = match choose(seed, 8) {
        0 | 1 => stretches(&text, |byte| byte.is_ascii_alphanumeric() || *byte == b'_'),
        2 => stretches(&text, |byte| !b"(),;=\n".contains(byte)),
        3 | 4 => stretches(&text, |byte| *byte != b'\n'),
        _ => Vec::new(),
    };
    if pieces.is_empty() {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    }
    let [from, to] = [(); 2].map(|()| pieces[choose(seed, pieces.len())].clone());
    let copy = text[from].to_vec();
    match choose(seed, 4) {
        0 => text.splice(to, Vec::new()),
        1 => text.splice(to.start..to.start, copy),
        _ => text.splice(to, copy),
    };
    let size = text.len().min(max_size);
    data[..size].copy_from_slice(&text[..size]);
    size
}
