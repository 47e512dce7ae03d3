//! Takes structures and arrays of arrays apart, for the lists of what is active.

use super::site::{Result, Site, require};
use crate::glsl::{limits::MAX_NAME_BYTES, reflection::Leaf, types::Type};
use std::fmt::{self, Write};

/// It is shown each leaf, with its first word within the variable.
type Visitor<'a> = &'a mut dyn FnMut(Leaf, usize);

/// One for a whole program, which bounds the time and the memory that its lists take.
#[derive(Default)]
pub struct Leaves {
    /// That of the part that is being visited.
    name: String,
    name_bytes: usize,
}

impl Leaves {
    pub fn visit(&mut self, name: String, kind: &Type, site: Site, visit: Visitor) -> Result {
        self.name = name;
        self.visit_part(format_args!(""), kind, 0, site, visit)
    }

    fn visit_part(&mut self, suffix: fmt::Arguments, kind: &Type, word: usize, site: Site, visit: Visitor) -> Result {
        let length = self.name.len();
        _ = self.name.write_fmt(suffix);
        match (kind, kind.without_array()) {
            (_, &Type::Basic(basic)) => {
                self.name_bytes += self.name.len();
                let fits = self.name_bytes <= MAX_NAME_BYTES;
                require!(fits, site, "the names of the uniforms pass the limit of {MAX_NAME_BYTES} bytes");
                let array_length = kind.as_array().map(|array| array.length.unwrap_or(0));
                visit(Leaf { name: self.name.clone(), kind: basic, array_length }, word);
            }
            (Type::Array(array), element) => {
                for index in 0..array.length.unwrap_or(0) {
                    self.visit_part(format_args!("[{index}]"), element, word + index * element.size(), site, visit)?;
                }
            }
            (Type::Structure(structure), _) => {
                for field in &structure.fields {
                    self.visit_part(format_args!(".{}", field.name), &field.kind, word + field.offset, site, visit)?;
                }
            }
            _ => {}
        }
        self.name.truncate(length);
        Ok(())
    }
}
