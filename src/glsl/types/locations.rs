//! How many locations a type takes, and where its words lie in them (GLSL 4.50, sections 4.4.1 and 4.4.3).

use super::{BasicType, Type};

/// What locations count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counting {
    /// Columns, however wide.
    Attributes,
    /// Four words, of which each column starts new ones.
    Varyings,
    /// Basic types.
    Uniforms,
}

/// Counted from the start of a variable.
pub struct Spot {
    pub location: usize,
    /// In words. That of a wide attribute may be past 3.
    pub component: usize,
}

impl Counting {
    fn of_column(self, basic: BasicType) -> usize {
        if self == Self::Varyings { basic.column().size().div_ceil(4) } else { 1 }
    }
}

impl Type {
    /// An array that lacks a length counts as having one element.
    pub fn locations(&self, counting: Counting) -> usize {
        self.element_count()
            * match self.innermost() {
                &Self::Basic(basic) if counting != Counting::Uniforms => {
                    usize::from(basic.columns) * counting.of_column(basic)
                }
                Self::Structure(structure) => structure.fields.iter().map(|field| field.kind.locations(counting)).sum(),
                _ => 1,
            }
    }

    /// For attributes and varyings.
    pub fn spot(&self, word: usize, counting: Counting) -> Spot {
        let (before, Spot { location, component }) = match self {
            Self::Array(array) => {
                let size = array.element.size();
                (word / size * array.element.locations(counting), array.element.spot(word % size, counting))
            }
            Self::Structure(structure) => {
                let (earlier, [field, ..]) = structure.fields.split_at(structure.index_at(word)) else {
                    unreachable!("a structure has fields")
                };
                (
                    earlier.iter().map(|field| field.kind.locations(counting)).sum(),
                    field.kind.spot(word - field.offset, counting),
                )
            }
            &Self::Basic(basic) => {
                let (column, component) = (word / basic.column().size(), word % basic.column().size());
                let further = if counting == Counting::Varyings { component / 4 } else { 0 };
                (column * counting.of_column(basic), Spot { location: further, component: component - 4 * further })
            }
            _ => (0, Spot { location: 0, component: 0 }),
        };
        Spot { location: before + location, component }
    }
}
