//! The list of a program's active uniforms, in which structures are taken apart.

use super::site::{Result, Site, require};
use crate::glsl::{limits::MAX_UNIFORM_NAME_BYTES, reflection::ActiveUniform, types::Type};
use std::fmt::{self, Write};

/// Says where a part of a variable is kept, given its first word within the variable.
type Locate<'a> = &'a dyn Fn(&mut ActiveUniform, usize);

#[derive(Default)]
pub struct UniformList {
    pub uniforms: Vec<ActiveUniform>,
    /// That of the part that is being added.
    name: String,
    name_bytes: usize,
}

impl UniformList {
    pub fn add(&mut self, name: String, kind: &Type, site: Site, locate: Locate) -> Result {
        self.name = name;
        self.add_part(format_args!(""), kind, 0, site, locate)
    }

    fn add_part(&mut self, suffix: fmt::Arguments, kind: &Type, word: usize, site: Site, locate: Locate) -> Result {
        let length = self.name.len();
        _ = self.name.write_fmt(suffix);
        match (kind, kind.without_array()) {
            (_, &Type::Basic(basic)) => {
                self.name_bytes += self.name.len();
                let fits = self.name_bytes <= MAX_UNIFORM_NAME_BYTES;
                require!(fits, site, "the names of the uniforms pass the limit of {MAX_UNIFORM_NAME_BYTES} bytes");
                let (name, array_length) = (self.name.clone(), kind.array_length());
                let mut uniform = ActiveUniform { name, kind: basic, array_length, first_word: None, in_block: None };
                locate(&mut uniform, word);
                self.uniforms.push(uniform);
            }
            (Type::Array(array), element) => {
                for index in 0..array.length.unwrap_or(0) {
                    self.add_part(format_args!("[{index}]"), element, word + index * element.size(), site, locate)?;
                }
            }
            (Type::Structure(structure), _) => {
                for field in &structure.fields {
                    self.add_part(format_args!(".{}", field.name), &field.kind, word + field.offset, site, locate)?;
                }
            }
            _ => {}
        }
        self.name.truncate(length);
        Ok(())
    }
}
