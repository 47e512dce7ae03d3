//! The parser's place in the tokens, and its simplest moves.

use super::words::{Word, classify};
use crate::glsl::{
    compilation::Compilation,
    limits::MAX_NESTING,
    messages::{Mistake, Result, mistake},
    source::Position,
    syntax::{Form, Identifier, Node, Statement, Syntax},
    token::{Kind, Token},
};

pub struct Parser<'a> {
    pub compilation: &'a mut Compilation,
    pub syntax: Syntax,
    pub structure_count: u32,
    tokens: &'a [Token],
    next: usize,
    /// By the index of a name.
    words: Vec<Word>,
    /// For each `[`, how many tokens later its `]` comes.
    bracket_spans: Vec<u32>,
    nesting: usize,
}

impl<'a> Parser<'a> {
    pub fn new(compilation: &'a mut Compilation, tokens: &'a [Token]) -> Self {
        let words = compilation.names.spellings().iter().map(|word| classify(&compilation.dialect, word)).collect();
        let (mut bracket_spans, mut open) = (vec![0; tokens.len()], Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            match &compilation.names[token.spelling] {
                "[" => open.push(index),
                "]" => open.pop().into_iter().for_each(|start| bracket_spans[start] = (index - start) as u32),
                _ => {}
            }
        }
        let syntax = Syntax::default();
        Self { compilation, syntax, structure_count: 0, tokens, next: 0, words, bracket_spans, nesting: 0 }
    }

    pub fn token(&self) -> Option<Token> {
        self.tokens.get(self.next).copied()
    }

    /// The spelling of the next token. It is empty at the end.
    pub fn text(&self) -> &str {
        self.text_at(0)
    }

    pub fn text_at(&self, ahead: usize) -> &str {
        self.tokens.get(self.next + ahead).map_or("", |token| &self.compilation.names[token.spelling])
    }

    pub fn word_at(&self, ahead: usize) -> Option<Word> {
        let token = self.tokens.get(self.next + ahead).filter(|token| token.kind == Kind::Word)?;
        Some(self.words[token.spelling.index()])
    }

    /// How far ahead the token lies that follows the next one and any brackets after it.
    pub fn past_brackets(&self) -> usize {
        let mut ahead = 1;
        while let Some(&span @ 1..) = self.bracket_spans.get(self.next + ahead) {
            ahead += span as usize + 1;
        }
        ahead
    }

    pub fn position(&self) -> Position {
        self.tokens.get(self.next).or(self.tokens.last()).map_or(Position(0), |token| token.position)
    }

    /// Moves past the next token, and returns where it is.
    pub fn advance(&mut self) -> Position {
        let position = self.position();
        self.next += 1;
        position
    }

    /// Moves past the next token if it is this keyword or symbol.
    pub fn accept(&mut self, text: &str) -> bool {
        let is_found = self.text() == text && self.word_at(0) != Some(Word::Identifier);
        self.next += usize::from(is_found);
        is_found
    }

    pub fn accept_one_of<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(keyword, _)| self.accept(keyword)).map(|&(_, meaning)| meaning)
    }

    #[inline(never)]
    pub fn expect(&mut self, text: &str) -> Result {
        if self.accept(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn accept_identifier(&mut self) -> Option<Identifier> {
        let token = self.token().filter(|_| self.word_at(0) == Some(Word::Identifier))?;
        Some(Identifier { name: token.spelling, position: self.advance() })
    }

    pub fn identifier(&mut self) -> Result<Identifier> {
        self.accept_identifier().ok_or_else(|| self.expected("a name"))
    }

    #[cold]
    #[inline(never)]
    pub fn expected(&self, what: &str) -> Box<Mistake> {
        let Some(token) = self.token() else {
            return mistake!(self.position(), "syntax error: expected {what}, but the shader ends here");
        };
        let (position, found) = (token.position, self.compilation.names.short(token.spelling));
        match found.0.chars().next() {
            Some(char::REPLACEMENT_CHARACTER) => mistake!(position, "bytes outside ASCII are only allowed in comments"),
            Some(c) if !c.is_ascii_graphic() => {
                mistake!(position, "the character U+{:04X} is only allowed in comments", u32::from(c))
            }
            _ if self.word_at(0) == Some(Word::Reserved) => {
                mistake!(position, "`{found}` is a reserved word in {}", self.compilation.dialect.language)
            }
            _ => mistake!(position, "syntax error: expected {what}, not `{found}`"),
        }
    }

    /// Every circle of calls in the parser passes through here, which bounds its stack.
    #[inline(never)]
    pub fn descend(&mut self) -> Result {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(mistake!(self.position(), "statements and expressions nest past the limit of {MAX_NESTING}"));
        }
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.nesting -= 1;
    }

    pub fn add_node(&mut self, form: Form, position: Position) {
        self.syntax.nodes.push(Node { form, position });
    }

    pub fn add(&mut self, statement: Statement) {
        self.syntax.statements.push(statement);
    }
}
