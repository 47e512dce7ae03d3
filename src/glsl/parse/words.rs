//! Keywords and reserved words.

use crate::glsl::{
    dialect::{Availability, Dialect, rule, since},
    reflection::BasicType,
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
    if reserved_since(spelling).is_some_and(|version| dialect.has(since(version))) {
        return Word::Reserved;
    }
    Word::Identifier
}

fn keyword(spelling: &str) -> Option<Availability> {
    Some(match spelling {
        "attribute" | "break" | "const" | "continue" | "discard" | "do" | "else" | "false" | "for" | "if" | "in"
        | "inout" | "out" | "return" | "struct" | "true" | "uniform" | "varying" | "void" | "while" => since(110),
        "centroid" | "invariant" => since(120),
        "case" | "default" | "flat" | "noperspective" | "smooth" | "switch" => since(130),
        "highp" | "lowp" | "mediump" | "precision" => rule::PRECISIONS,
        "layout" => rule::LAYOUTS,
        _ => return None,
    })
}

fn reserved_since(spelling: &str) -> Option<u16> {
    let image_shape = ["image", "iimage", "uimage"].iter().find_map(|prefix| spelling.strip_prefix(prefix));
    Some(match spelling {
        "asm" | "cast" | "class" | "default" | "double" | "dvec2" | "dvec3" | "dvec4" | "enum" | "extern"
        | "external" | "fixed" | "fvec2" | "fvec3" | "fvec4" | "goto" | "half" | "hvec2" | "hvec3" | "hvec4"
        | "inline" | "input" | "interface" | "long" | "namespace" | "noinline" | "output" | "packed" | "public"
        | "short" | "sizeof" | "static" | "switch" | "template" | "this" | "typedef" | "union" | "unsigned"
        | "using" | "volatile" => 110,
        "sampler2DRect" | "sampler2DRectShadow" | "sampler3DRect" => 110,
        "highp" | "lowp" | "mediump" | "precision" => 120,
        "active" | "common" | "filter" | "partition" | "row_major" | "samplerBuffer" | "superp" => 130,
        "image1DShadow" | "image2DShadow" | "image1DArrayShadow" | "image2DArrayShadow" => 130,
        _ if matches!(image_shape, Some("1D" | "2D" | "3D" | "Cube" | "1DArray" | "2DArray" | "Buffer")) => 130,
        _ => return None,
    })
}

/// Whether a word that starts a declaration in later versions or in GLSL ES is an identifier in GLSL 1.10.
pub fn is_later_qualifier(spelling: &str) -> bool {
    ["centroid", "flat", "highp", "invariant", "lowp", "mediump", "noperspective", "precision", "smooth"]
        .contains(&spelling)
}
