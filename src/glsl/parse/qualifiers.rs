//! Qualifiers. Before GLSL 4.20 they have a fixed order (GLSL 3.30, section 4.7).

use super::{parser::Parser, words::Word};
use crate::{
    glsl::{
        dialect::rule,
        messages::{Result, ensure, mistake},
        qualifiers::Storage,
        syntax::{Identifier, Layout, Qualifiers, Statement, TypeName},
        token::Kind,
        types::{FLOAT, INT},
    },
    shader::Method,
};

/// Those that exclude each other, in the order that they used to have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Precise,
    Invariant,
    Interpolation,
    /// No grammar says where it goes among the earlier ones, and shaders differ.
    Layout,
    Auxiliary,
    Subroutine,
    Const,
    Storage,
    Precision,
    /// Any of them may stand anywhere.
    Memory,
}

impl Parser<'_> {
    pub fn qualifiers(&mut self) -> Result<Qualifiers> {
        let (mut qualifiers, mut groups) = (Qualifiers::default(), Vec::new());
        loop {
            let (position, word) = (self.position(), self.token().map(|token| token.spelling));
            let (Some(group), Some(word)) = (self.qualifier(&mut qualifiers)?, word) else { break };
            let word = self.compilation.names.shared(word);
            let is_repeated = groups.contains(&group);
            ensure!(
                !is_repeated || matches!(group, Group::Layout | Group::Memory),
                position,
                "`{word}` cannot follow another qualifier of its kind"
            );
            let is_late = |&earlier: &Group| {
                earlier >= group && earlier != Group::Memory && (earlier != Group::Layout || group == Group::Layout)
            };
            if groups.iter().any(is_late) {
                self.compilation.require(rule::ANY_ORDER, position, format_args!("`{word}` in this place"))?;
            }
            groups.extend((!is_repeated).then_some(group));
        }
        qualifiers.storage = qualifiers.storage.or(qualifiers.is_const.then_some(Storage::Const));
        Ok(qualifiers)
    }

    /// Reads one, if one is next.
    fn qualifier(&mut self, qualifiers: &mut Qualifiers) -> Result<Option<Group>> {
        if self.word_at(0) != Some(Word::Keyword) {
            return Ok(None);
        }
        let Qualifiers { passage, promises, .. } = qualifiers;
        let (group, flag) = match self.text() {
            "precise" => (Group::Precise, &mut qualifiers.is_precise),
            "invariant" => (Group::Invariant, &mut passage.is_invariant),
            "centroid" => (Group::Auxiliary, &mut passage.interpolation.is_centroid),
            "sample" => (Group::Auxiliary, &mut passage.is_per_sample),
            "patch" => (Group::Auxiliary, &mut passage.is_patch),
            "const" => (Group::Const, &mut qualifiers.is_const),
            "lowp" | "mediump" | "highp" => (Group::Precision, &mut qualifiers.has_precision),
            "coherent" => (Group::Memory, &mut promises.is_coherent),
            "volatile" => (Group::Memory, &mut promises.is_volatile),
            "restrict" => (Group::Memory, &mut promises.is_restricted),
            "readonly" => (Group::Memory, &mut promises.is_read_only),
            "writeonly" => (Group::Memory, &mut promises.is_write_only),
            _ => return self.qualifier_with_value(qualifiers),
        };
        *flag = true;
        self.advance();
        Ok(Some(group))
    }

    fn qualifier_with_value(&mut self, qualifiers: &mut Qualifiers) -> Result<Option<Group>> {
        const METHODS: [(&str, Method); 3] =
            [("smooth", Method::Smooth), ("flat", Method::Flat), ("noperspective", Method::NoPerspective)];
        Ok(Some(if let Some(method) = self.accept_one_of(&METHODS) {
            qualifiers.passage.interpolation.method = method;
            Group::Interpolation
        } else if let Some(storage) = Storage::ALL.into_iter().find(|each| self.accept(each.keyword())) {
            qualifiers.storage = Some(storage);
            Group::Storage
        } else if self.accept("layout") {
            qualifiers.layouts.extend(self.parenthesised_list(Self::layout)?);
            Group::Layout
        } else if self.accept("subroutine") {
            qualifiers.subroutine =
                Some(if self.text() == "(" { self.parenthesised_list(Self::identifier)? } else { Vec::new() });
            Group::Subroutine
        } else {
            return Ok(None);
        }))
    }

    fn parenthesised_list<T>(&mut self, read: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect("(")?;
        let mut items = Vec::new();
        while items.is_empty() || self.accept(",") {
            items.push(read(self)?);
        }
        self.expect(")").map(|()| items)
    }

    fn layout(&mut self) -> Result<Layout> {
        let token = self.token().filter(|token| token.kind == Kind::Word);
        let name = token.ok_or_else(|| self.expected("a layout qualifier"))?.spelling;
        let identifier = Identifier { name, position: self.advance() };
        Ok(Layout { identifier, value: self.accept("=").then(|| self.single_expression()).transpose()? })
    }

    pub fn accept_precision(&mut self) -> bool {
        self.word_at(0) == Some(Word::Keyword) && ["lowp", "mediump", "highp"].iter().any(|word| self.accept(word))
    }

    /// What follows `precision`.
    pub fn default_precision(&mut self) -> Result {
        if !self.accept_precision() {
            return Err(self.expected("`lowp`, `mediump` or `highp`"));
        }
        let position = self.position();
        match self.accept_type_name() {
            Some(TypeName::Basic(kind)) if kind == FLOAT || kind == INT || kind.component.is_opaque() => {
                self.add(Statement::Precision(kind));
                self.expect(";")
            }
            _ => Err(mistake!(position, "only float, int and samplers have a default precision")),
        }
    }
}
