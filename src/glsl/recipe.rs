//! The binary of a program: all that it was linked from.
//!
//! Loading one compiles and links again, so its bytes can do nothing that shader text cannot. It is, in little-endian
//! words and byte strings that start with their length: the library's build, a checksum of the rest, the shaders, and
//! the options of the link.

use super::options::{LinkOptions, OutputBinding};
use crate::{host::build, shader::Stage};
use std::sync::Arc;

/// The strings of one `glShaderSource`.
pub type Strings = Arc<Vec<Vec<u8>>>;

#[derive(Clone, Default)]
pub struct Recipe {
    pub shaders: Vec<(Stage, Strings)>,
    pub options: LinkOptions,
}

/// FNV-1a. It finds damage, which compiling might not; it is no defence against design.
fn checksum(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn word(&mut self, word: usize) {
        self.0.extend((word as u32).to_le_bytes());
    }

    fn bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.word(bytes.as_ref().len());
        self.0.extend(bytes.as_ref());
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.word(items.len());
        items.iter().for_each(|item| write(self, item));
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn word(&mut self) -> Option<usize> {
        let (word, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u32::from_le_bytes(*word) as usize)
    }

    fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.word()?;
        self.0.split_off(..length)
    }

    fn name(&mut self) -> Option<String> {
        String::from_utf8(self.bytes()?.to_vec()).ok()
    }

    /// Each item takes some bytes, so a false count ends with those.
    fn list<T>(&mut self, read: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..self.word()? {
            items.try_reserve(1).ok()?;
            items.push(read(self)?);
        }
        Some(items)
    }

    fn recipe(&mut self) -> Option<Recipe> {
        let shaders =
            self.list(|r| Some((*Stage::ALL.get(r.word()?)?, Arc::new(r.list(|r| r.bytes().map(<[u8]>::to_vec))?))))?;
        let options = LinkOptions {
            attribute_bindings: self.list(|r| Some((r.name()?, r.word()?)))?,
            output_bindings: self
                .list(|r| Some(OutputBinding { name: r.name()?, location: r.word()?, index: r.word()? }))?,
            feedback_varyings: self.list(Self::name)?,
            separate_feedback: self.word()? != 0,
            is_separable: self.word()? != 0,
        };
        self.0.is_empty().then_some(Recipe { shaders, options })
    }
}

impl Recipe {
    /// The one format of binaries.
    pub const FORMAT: u32 = u32::from_be_bytes(*b"STRG");

    pub fn to_binary(&self) -> Vec<u8> {
        let LinkOptions { attribute_bindings, output_bindings, feedback_varyings, separate_feedback, is_separable } =
            &self.options;
        let mut body = Writer::default();
        body.list(&self.shaders, |w, (stage, source)| {
            w.word(*stage as usize);
            w.list(source, |w, string| w.bytes(string));
        });
        body.list(attribute_bindings, |w, (name, location)| {
            w.bytes(name);
            w.word(*location);
        });
        body.list(output_bindings, |w, OutputBinding { name, location, index }| {
            w.bytes(name);
            w.word(*location);
            w.word(*index);
        });
        body.list(feedback_varyings, |w, name| w.bytes(name));
        body.word(usize::from(*separate_feedback));
        body.word(usize::from(*is_separable));

        let mut head = Writer::default();
        head.bytes(build::identity());
        head.word(checksum(&body.0) as usize);
        [head.0, body.0].concat()
    }

    /// Fails with the reason.
    pub fn from_binary(binary: &[u8]) -> Result<Self, &'static str> {
        let mut reader = Reader(binary);
        // Another build may give the same shaders other locations, which the program may have kept beside the binary.
        if reader.bytes() != Some(&build::identity()) {
            return Err("the binary is not from this build of strandgl");
        }
        let is_whole = reader.word() == Some(checksum(reader.0) as usize);
        is_whole.then(|| reader.recipe()).flatten().ok_or("the binary is damaged")
    }
}
