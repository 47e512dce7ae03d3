//! Where the members of uniform and storage blocks lie in their buffers (OpenGL 4.5, section 7.6.2.2). It counts words.

use super::{
    messages::Short,
    qualifiers::Packing,
    types::{BasicType, Component, Structure, Type},
    unit::Variable,
};
use std::{collections::HashMap, rc::Rc, sync::Arc};

pub const WORD_BYTES: usize = size_of::<u32>();
/// `std140` aligns arrays, structures and the columns of matrices to at least this.
const VECTOR: usize = 4;

/// How a type lies in a buffer.
pub struct Shape {
    size: usize,
    alignment: usize,
    form: Form,
}

enum Form {
    /// `stride` is that of the columns or the rows of a matrix.
    Basic {
        basic: BasicType,
        stride: usize,
        is_row_major: bool,
    },
    /// `words` are those of an element without its gaps.
    Array {
        element: Rc<Shape>,
        words: usize,
        stride: usize,
    },
    Structure {
        structure: Arc<Structure>,
        fields: Vec<Placed>,
    },
}

#[derive(Clone)]
pub struct Placed {
    pub offset: usize,
    pub shape: Rc<Shape>,
}

/// One word of a value, in its buffer.
pub struct Found {
    pub offset: usize,
    pub component: Component,
    /// Of the matrix that it is in, and of the array that this or its vector is an element of. Otherwise 0.
    pub matrix_stride: usize,
    pub array_stride: usize,
}

impl Placed {
    /// An array has no end here.
    pub fn find(&self, word: usize) -> Found {
        let found = self.shape.find(word);
        Found { offset: self.offset + found.offset, ..found }
    }
}

impl Shape {
    /// 0 unless it is an array.
    pub fn stride(&self) -> usize {
        if let Form::Array { stride, .. } = self.form { stride } else { 0 }
    }

    fn find(&self, word: usize) -> Found {
        match self.form {
            Form::Basic { basic, stride, is_row_major } => {
                let (width, rows) = (basic.component.width(), usize::from(basic.rows));
                let (column, row) = (word / width / rows, word / width % rows);
                let (major, minor) = if is_row_major { (row, column) } else { (column, row) };
                let offset = major * stride + minor * width + word % width;
                Found { offset, component: basic.component, matrix_stride: stride, array_stride: 0 }
            }
            Form::Array { ref element, words, stride } => {
                let found = element.find(word % words);
                let array_stride = if let Form::Basic { .. } = element.form { stride } else { found.array_stride };
                Found { offset: word / words * stride + found.offset, array_stride, ..found }
            }
            Form::Structure { ref structure, ref fields } => {
                let index = structure.index_at(word);
                fields[index].find(word - structure.fields[index].offset)
            }
        }
    }
}

struct Shaper {
    least_alignment: usize,
    /// Without it, structures of structures would take exponential time.
    known: HashMap<(*const Structure, bool), Rc<Shape>>,
}

impl Shaper {
    fn shape(&mut self, kind: &Type, is_row_major: bool) -> Rc<Shape> {
        match kind {
            Type::Array(array) => {
                let element = self.shape(&array.element, is_row_major);
                let alignment = element.alignment.max(self.least_alignment);
                let stride = element.size.next_multiple_of(alignment);
                let form = Form::Array { element, words: array.element.size(), stride };
                Rc::new(Shape { size: stride * array.length.unwrap_or(1), alignment, form })
            }
            Type::Structure(structure) => self.structure(structure, is_row_major),
            _ => Rc::new(self.basic(kind.basic().expect("blocks hold only numbers"), is_row_major)),
        }
    }

    fn basic(&self, basic: BasicType, is_row_major: bool) -> Shape {
        let is_row_major = is_row_major && basic.has_columns();
        let (vectors, length) = if is_row_major { (basic.rows, basic.columns) } else { (basic.columns, basic.rows) };
        let size = usize::from(length) * basic.component.width();
        if !basic.has_columns() {
            return Shape {
                size,
                alignment: size.next_power_of_two(),
                form: Form::Basic { basic, stride: 0, is_row_major },
            };
        }
        let stride = size.next_power_of_two().max(self.least_alignment);
        Shape {
            size: stride * usize::from(vectors),
            alignment: stride,
            form: Form::Basic { basic, stride, is_row_major },
        }
    }

    fn structure(&mut self, structure: &Arc<Structure>, is_row_major: bool) -> Rc<Shape> {
        let key = (Arc::as_ptr(structure), is_row_major);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let (mut fields, mut end, mut alignment) = (Vec::new(), 0usize, self.least_alignment);
        for field in &structure.fields {
            let shape = self.shape(&field.kind, is_row_major);
            let offset = end.next_multiple_of(shape.alignment);
            (end, alignment) = (offset + shape.size, alignment.max(shape.alignment));
            fields.push(Placed { offset, shape });
        }
        let form = Form::Structure { structure: structure.clone(), fields };
        self.known
            .entry(key)
            .insert_entry(Rc::new(Shape { size: end.next_multiple_of(alignment), alignment, form }))
            .get()
            .clone()
    }
}

pub struct BlockLayout {
    pub members: Vec<Placed>,
    /// An array that reaches to the end counts with one element.
    pub bytes: usize,
}

/// Why the member with this index cannot be placed.
pub struct Misfit {
    pub member: usize,
    pub text: String,
}

pub fn lay_out<'a>(
    members: impl Iterator<Item = &'a Variable>,
    packing: Packing,
    most_bytes: usize,
) -> Result<BlockLayout, Misfit> {
    let mut shaper =
        Shaper { least_alignment: if packing == Packing::Std430 { 1 } else { VECTOR }, known: HashMap::new() };
    let (mut placed, mut end) = (Vec::new(), 0);
    for (member, Variable { name, kind, placement, .. }) in members.enumerate() {
        let (name, shape) = (Short(name), shaper.shape(kind, placement.is_row_major));
        let (alignment, refuse) = (shape.alignment * WORD_BYTES, |text| Err(Misfit { member, text }));
        let start = match placement.offset {
            Some(offset) if offset % alignment != 0 => {
                return refuse(format!("the offset of `{name}` must be a multiple of {alignment}"));
            }
            Some(offset) if offset < end => return refuse(format!("the offset of `{name}` must be at least {end}")),
            given => given.unwrap_or(end),
        };
        let offset = start.next_multiple_of(alignment.max(placement.alignment.unwrap_or(1)));
        end = offset + shape.size * WORD_BYTES;
        if end > most_bytes {
            return refuse(format!("with `{name}`, the block passes the limit of {most_bytes} bytes"));
        }
        placed.push(Placed { offset: offset / WORD_BYTES, shape });
    }
    Ok(BlockLayout { members: placed, bytes: end.next_multiple_of(VECTOR * WORD_BYTES) })
}
