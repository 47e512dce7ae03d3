//! The standard layout of uniform blocks (OpenGL 3.3, section 2.11.4). It counts words here, not bytes.

use crate::glsl::{reflection::BasicType, types::Type};

/// The alignment of arrays and structures, and the distance between the columns or rows of a matrix.
pub const VECTOR: usize = 4;

/// The distance between the elements of an array.
pub fn array_stride(element: BasicType, is_row_major: bool) -> usize {
    VECTOR * usize::from(if is_row_major && element.has_columns() { element.rows } else { element.columns })
}

/// Places the members of one uniform block, one after the other.
#[derive(Default)]
pub struct Std140 {
    /// The first word that is free.
    next: usize,
}

impl Std140 {
    pub fn size(&self) -> usize {
        self.next.next_multiple_of(VECTOR)
    }

    /// Appends where each word of a value of this type lies.
    pub fn add(&mut self, kind: &Type, is_row_major: bool, offsets: &mut Vec<u32>) {
        match kind {
            Type::Basic(basic) => self.add_basic(*basic, is_row_major, offsets),
            Type::Array(array) => {
                for _ in 0..array.length.unwrap_or(0) {
                    self.next = self.size();
                    self.add(&array.element, is_row_major, offsets);
                }
                self.next = self.size();
            }
            Type::Structure(structure) => {
                self.next = self.size();
                structure.fields.iter().for_each(|field| self.add(&field.kind, is_row_major, offsets));
                self.next = self.size();
            }
            Type::Invalid | Type::Void => {}
        }
    }

    fn add_basic(&mut self, basic: BasicType, is_row_major: bool, offsets: &mut Vec<u32>) {
        let (columns, rows) = (usize::from(basic.columns), usize::from(basic.rows));
        let (alignment, size) = if basic.has_columns() {
            (VECTOR, array_stride(basic, is_row_major))
        } else {
            (rows.next_power_of_two(), rows)
        };
        let (column_step, row_step) = if is_row_major && basic.has_columns() { (1, VECTOR) } else { (VECTOR, 1) };
        let first = self.next.next_multiple_of(alignment);
        for column in 0..columns {
            offsets.extend((0..rows).map(|row| (first + column * column_step + row * row_step) as u32));
        }
        self.next = first + size;
    }
}
