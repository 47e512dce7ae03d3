//! Keywords and reserved words.

use crate::glsl::{
    dialect::{Availability, Dialect, rule, since},
    types::BasicType,
    types::basic_type,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word {
    Identifier,
    Keyword,
    Type(BasicType),
    Reserved,
}

pub fn classify(dialect: &Dialect, spelling: &str) -> Word {
    if let Some((kind, _)) = basic_type(spelling).filter(|&(_, availability)| dialect.has(availability)) {
        return Word::Type(kind);
    }
    if keyword(spelling).is_some_and(|availability| dialect.has(availability)) {
        return Word::Keyword;
    }
    if reserved(spelling).is_some_and(|availability| dialect.has(availability)) {
        return Word::Reserved;
    }
    Word::Identifier
}

fn keyword(spelling: &str) -> Option<Availability> {
    Some(match spelling {
        "break" | "const" | "continue" | "discard" | "do" | "else" | "false" | "for" | "if" | "in" | "inout"
        | "out" | "return" | "struct" | "true" | "uniform" | "void" | "while" => since(110),
        "attribute" | "varying" => since(110).in_es_until(300),
        "invariant" => since(120),
        "centroid" => since(120).in_es_since(300),
        "case" | "default" | "flat" | "smooth" | "switch" => since(130),
        "noperspective" => since(130).not_in_es(),
        "precise" | "sample" => rule::SHADER_5,
        "patch" => rule::PATCHES,
        "subroutine" => rule::SUBROUTINES,
        "buffer" => rule::STORAGE_BLOCKS,
        "shared" => rule::COMPUTING,
        "coherent" | "readonly" | "restrict" | "volatile" | "writeonly" => rule::MEMORY_QUALIFIERS,
        "highp" | "lowp" | "mediump" | "precision" => rule::PRECISIONS,
        "layout" => rule::LAYOUTS,
        _ => return None,
    })
}

/// Unless it is a keyword by then.
fn reserved(spelling: &str) -> Option<Availability> {
    let image_shape = ["image", "iimage", "uimage"].iter().find_map(|prefix| spelling.strip_prefix(prefix));
    Some(match spelling {
        "asm" | "cast" | "class" | "default" | "double" | "dvec2" | "dvec3" | "dvec4" | "enum" | "extern"
        | "external" | "fixed" | "fvec2" | "fvec3" | "fvec4" | "goto" | "half" | "hvec2" | "hvec3" | "hvec4"
        | "inline" | "input" | "interface" | "long" | "namespace" | "noinline" | "output" | "public" | "short"
        | "sizeof" | "static" | "switch" | "template" | "this" | "typedef" | "union" | "unsigned" | "using"
        | "volatile" => since(110),
        "sampler2DRect" | "sampler2DRectShadow" | "sampler3DRect" => since(110),
        "highp" | "lowp" | "mediump" | "precision" => since(120),
        "packed" => since(110).until(400).in_es_until(300),
        "row_major" => since(130).until(400).not_in_es(),
        "resource" => since(420).in_es_since(300),
        "attribute" | "varying" | "noperspective" | "patch" | "sample" | "subroutine" | "atomic_uint" | "coherent"
        | "readonly" | "restrict" | "writeonly" => since(420).in_es_since(300),
        "active" | "common" | "filter" | "partition" | "samplerBuffer" | "superp" => since(130),
        "image1DShadow" | "image2DShadow" | "image1DArrayShadow" | "image2DArrayShadow" => since(130).until(420),
        _ if matches!(image_shape, Some("1D" | "2D" | "3D" | "Cube" | "1DArray" | "2DArray" | "Buffer")) => since(130),
        _ => return None,
    })
}

/// Whether a word that starts a declaration in later versions or in GLSL ES is an identifier in GLSL 1.10.
pub fn is_later_qualifier(spelling: &str) -> bool {
    ["centroid", "flat", "highp", "invariant", "lowp", "mediump", "noperspective", "precision", "smooth"]
        .contains(&spelling)
}
