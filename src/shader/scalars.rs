//! The values that are the same for a whole draw: constants, uniforms, and all that follows from those alone.
//!
//! They are worked out once, into a row of words that instructions read in place of a register.

use super::interface::Bank;
use super::ir::{Node, Program, Table, Value};
use super::lanes::*;
use super::op::Op;
use std::ops::Range;

/// Words of a bank, and where they start among the scalars.
#[derive(Clone, Debug)]
struct Excerpt {
    bank: Bank,
    words: Range<u32>,
    start: u32,
}

/// Operands are indices of earlier scalars.
#[derive(Clone, Debug)]
enum Derived {
    Apply(Op, [u32; 3]),
    Lookup { table: Range<u32>, index: u32 },
}

/// How a program's scalars are made. They lie in the order of these fields.
#[derive(Clone, Debug)]
pub struct Scalars {
    constants: Vec<u32>,
    /// In order, and apart from each other.
    excerpts: Vec<Excerpt>,
    derived: Vec<Derived>,
}

impl Scalars {
    /// Also gives, by value, the index of each uniform one.
    pub fn of(program: &Program) -> (Self, Vec<Option<u32>>) {
        let mut indices = vec![None; program.nodes.len()];
        let mut constants = program.constants.clone();
        for (index, node) in indices.iter_mut().zip(&program.nodes) {
            if let Node::Constant(bits) = *node {
                *index = Some(constants.len() as u32);
                constants.push(bits);
            }
        }
        let mut scalars = Self { excerpts: excerpts(program, constants.len() as u32), constants, derived: Vec::new() };
        for value in program.values().filter(|value| program.is_uniform[value.index()]) {
            let index_of = |operand: Value| indices[operand.index()].expect("its operands are uniform too");
            let derived = match *program.node(value) {
                Node::Uniform { bank, word } => {
                    indices[value.index()] = Some(scalars.index_of_word(bank, word));
                    continue;
                }
                Node::Apply(op, operands) => Derived::Apply(op, operands.map(index_of)),
                Node::Lookup { table, index } => {
                    Derived::Lookup { table: scalars.range_of(table), index: index_of(index) }
                }
                _ => continue,
            };
            indices[value.index()] = Some((scalars.first_derived() + scalars.derived.len()) as u32);
            scalars.derived.push(derived);
        }
        (scalars, indices)
    }

    /// The first scalars, which no draw changes.
    pub fn constants(&self) -> &[u32] {
        &self.constants
    }

    #[inline]
    fn first_derived(&self) -> usize {
        self.excerpts.last().map_or(self.constants.len(), |last| last.start as usize + last.words.len())
    }

    fn index_of_word(&self, bank: Bank, word: u32) -> u32 {
        let excerpt =
            &self.excerpts[self.excerpts.partition_point(|each| (each.bank, each.words.start) <= (bank, word)) - 1];
        excerpt.start + word - excerpt.words.start
    }

    pub fn range_of(&self, table: Table) -> Range<u32> {
        let start = table.bank.map_or(table.first, |bank| self.index_of_word(bank, table.first));
        start..start + table.words().len() as u32
    }

    /// See `Executable::append_scalars`.
    #[inline]
    pub fn append(&self, scalars: &mut Vec<u32>, mut read: impl FnMut(Bank, usize, &mut [u32])) {
        let start = scalars.len();
        scalars.extend_from_slice(&self.constants);
        scalars.resize(start + self.first_derived() + self.derived.len(), 0);
        let own = &mut scalars[start..];
        for Excerpt { bank, words, start } in &self.excerpts {
            read(*bank, words.start as usize, &mut own[*start as usize..][..words.len()]);
        }
        if !self.derived.is_empty() {
            dispatch!(simd => derive(simd, &self.derived, own));
        }
    }
}

/// Short gaps are copied too, since fewer pieces are quicker to copy.
fn excerpts(program: &Program, mut start: u32) -> Vec<Excerpt> {
    const GAP: u32 = 32;
    let mut wanted: Vec<_> = program.uniform_operands().collect();
    wanted.sort_by_key(|(bank, words)| (*bank, words.start));
    let mut excerpts: Vec<Excerpt> = Vec::new();
    for (bank, words) in wanted {
        match excerpts.last_mut() {
            Some(last) if last.bank == bank && words.start <= last.words.end.saturating_add(GAP) => {
                last.words.end = last.words.end.max(words.end);
            }
            last => {
                start += last.map_or(0, |last| last.words.len() as u32);
                excerpts.push(Excerpt { bank, words, start });
            }
        }
    }
    excerpts
}

/// Word `index` of a table among the scalars, or zero outside it.
#[inline(always)]
pub fn look_up(scalars: &[u32], table: &Range<u32>, index: u32) -> u32 {
    *scalars[table.start as usize..table.end as usize].get(index as usize).unwrap_or(&0)
}

vectorised!(
    /// Fills the end of `scalars`.
    fn derive<S: Simd>(simd: S, derived: &[Derived], scalars: &mut [u32]) {
        for (place, derived) in (scalars.len() - derived.len()..).zip(derived) {
            scalars[place] = match derived {
                Derived::Apply(op, [a, b, c]) => {
                    let [a, b, c] = [a, b, c].map(|&index| f32::from_bits(scalars[index as usize]));
                    op.apply(splat(simd, a), splat(simd, b), splat(simd, c))[0].to_bits()
                }
                Derived::Lookup { table, index } => look_up(scalars, table, scalars[*index as usize]),
            };
        }
    }
);
