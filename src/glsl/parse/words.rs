//! Keywords and reserved words.

use crate::glsl::{
    dialect::{Dialect, since},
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
    let (word, version) = match spelling {
        "attribute" | "break" | "const" | "continue" | "discard" | "do" | "else" | "false" | "for" | "if" | "in"
        | "inout" | "out" | "return" | "struct" | "true" | "uniform" | "varying" | "void" | "while" => {
            (Word::Keyword, 110)
        }
        "centroid" | "invariant" => (Word::Keyword, 120),
        "asm" | "cast" | "class" | "default" | "double" | "dvec2" | "dvec3" | "dvec4" | "enum" | "extern"
        | "external" | "fixed" | "fvec2" | "fvec3" | "fvec4" | "goto" | "half" | "hvec2" | "hvec3" | "hvec4"
        | "inline" | "input" | "interface" | "long" | "namespace" | "noinline" | "output" | "packed" | "public"
        | "short" | "sizeof" | "static" | "switch" | "template" | "this" | "typedef" | "union" | "unsigned"
        | "using" | "volatile" => (Word::Reserved, 110),
        "sampler2DRect" | "sampler2DRectShadow" | "sampler3DRect" => (Word::Reserved, 110),
        "highp" | "lowp" | "mediump" | "precision" => (Word::Reserved, 120),
        _ => return Word::Identifier,
    };
    if dialect.has(since(version)) { word } else { Word::Identifier }
}

/// Whether a word that starts a declaration in later versions or in GLSL ES is an identifier in GLSL 1.10.
pub fn is_later_qualifier(spelling: &str) -> bool {
    ["centroid", "flat", "highp", "invariant", "lowp", "mediump", "noperspective", "precision", "smooth"]
        .contains(&spelling)
}
