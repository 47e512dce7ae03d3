//! Qualifiers, which have a fixed order (GLSL 3.30, section 4.7).

use super::{parser::Parser, words::Word};
use crate::{
    glsl::{
        dialect::rule,
        messages::{Result, mistake},
        qualifiers::{Layout, Packing, Passage, Qualifiers, Setting, Storage},
        syntax::{Form, TypeName},
        token::Kind,
        types::{FLOAT, INT},
    },
    shader::{Interpolation, Method, Primitive},
};

const METHODS: [(&str, Method); 3] =
    [("smooth", Method::Smooth), ("flat", Method::Flat), ("noperspective", Method::NoPerspective)];

impl Parser<'_> {
    pub fn qualifiers(&mut self) -> Result<Qualifiers> {
        // The grammar does not say where a layout goes among the first qualifiers, and shaders differ.
        let mut layouts = Vec::new();
        self.accept_layouts(&mut layouts)?;
        let is_invariant = self.accept("invariant");
        self.accept_layouts(&mut layouts)?;
        let method = self.accept_one_of(&METHODS).unwrap_or_default();
        self.accept_layouts(&mut layouts)?;
        let passage =
            Passage { interpolation: Interpolation { method, is_centroid: self.accept("centroid") }, is_invariant };
        let (position, storage) = (self.position(), Storage::ALL.into_iter().find(|each| self.accept(each.keyword())));
        if let Some(storage @ (Storage::In | Storage::Out)) = storage {
            let subject = format_args!("a global `{}`", storage.keyword());
            self.compilation.require(rule::IN_AND_OUT, position, subject)?;
        }
        if self.text() == "inout" {
            return Err(mistake!(self.position(), "`inout` can only qualify a parameter"));
        }
        Ok(Qualifiers { storage, passage, layouts })
    }

    pub fn accept_precision(&mut self) -> bool {
        self.word_at(0) == Some(Word::Keyword) && ["lowp", "mediump", "highp"].iter().any(|word| self.accept(word))
    }

    /// What follows `precision`. It changes nothing.
    pub fn default_precision(&mut self) -> Result {
        if !self.accept_precision() {
            return Err(self.expected("`lowp`, `mediump` or `highp`"));
        }
        let position = self.position();
        match self.accept_type_name() {
            Some(TypeName::Basic(kind)) if kind == FLOAT || kind == INT || kind.sampler().is_some() => self.expect(";"),
            _ => Err(mistake!(position, "only float, int and samplers have a default precision")),
        }
    }

    /// Reads `layout(...)`, unless there has been one.
    fn accept_layouts(&mut self, layouts: &mut Vec<Layout>) -> Result {
        if !layouts.is_empty() || !self.accept("layout") {
            return Ok(());
        }
        self.expect("(")?;
        while layouts.is_empty() || self.accept(",") {
            layouts.push(self.layout()?);
        }
        self.expect(")")
    }

    fn layout(&mut self) -> Result<Layout> {
        let token = self.token().filter(|token| token.kind == Kind::Word);
        let name = token.ok_or_else(|| self.expected("a layout qualifier"))?.spelling;
        let position = self.advance();
        let setting = match self.compilation.names[name].to_ascii_lowercase().as_str() {
            "location" => Setting::Location(self.layout_value()?),
            "index" => Setting::Index(self.layout_value()?),
            "origin_upper_left" => Setting::OriginUpperLeft,
            "pixel_center_integer" => Setting::PixelCentreInteger,
            "shared" => Setting::Packing(Packing::Shared),
            "packed" => Setting::Packing(Packing::Packed),
            "std140" => Setting::Packing(Packing::Std140),
            "row_major" => Setting::RowMajor(true),
            "column_major" => Setting::RowMajor(false),
            "points" => Setting::Points,
            "lines" => Setting::Input(Primitive::Lines),
            "lines_adjacency" => Setting::Input(Primitive::LinesAdjacency),
            "triangles" => Setting::Input(Primitive::Triangles),
            "triangles_adjacency" => Setting::Input(Primitive::TrianglesAdjacency),
            "line_strip" => Setting::Output(Primitive::Lines),
            "triangle_strip" => Setting::Output(Primitive::Triangles),
            "max_vertices" => Setting::MaxVertices(self.layout_value()?),
            _ => return Err(mistake!(position, "`{}` is not a layout qualifier", self.compilation.names.short(name))),
        };
        Ok(Layout { setting, name, position })
    }

    fn layout_value(&mut self) -> Result<u32> {
        self.expect("=")?;
        let is_numeral = self.token().is_some_and(|token| token.kind == Kind::Numeral);
        let value = match is_numeral.then(|| self.numeral()).transpose()? {
            Some(Form::Int(value)) if value >= 0 => value as u32,
            Some(Form::Uint(value)) => value,
            _ => return Err(self.expected("an integer that is not negative")),
        };
        self.advance();
        Ok(value)
    }
}
