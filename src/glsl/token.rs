//! Cuts source text into tokens, a line at a time. Comments and line continuations end here.

use super::{
    messages::{Result, mistake},
    names::{Name, Names},
    source::{Position, line_break},
};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// Anything that starts like a number. The parser says whether it is one.
    Numeral,
    Symbol,
    /// A character that GLSL has no use for. It is a mistake only if it reaches the parser.
    Stray,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub spelling: Name,
    pub position: Position,
    pub follows_space: bool,
}

/// A place in a text, which each call is given anew.
#[derive(Default)]
pub struct Lexer {
    offset: usize,
    spelling: Vec<u8>,
}

/// The first offset from `offset` on where no backslash joins two lines.
fn skip_continuations(text: &[u8], mut offset: usize) -> usize {
    while text.get(offset) == Some(&b'\\') && line_break(&text[offset + 1..]) > 0 {
        offset += 1 + line_break(&text[offset + 1..]);
    }
    offset
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Whether `next` makes a longer symbol of `symbol`.
fn extends_symbol(symbol: &[u8], next: u8) -> bool {
    match (symbol, next) {
        ([first], b'=') => b"+-*/%<>=!&|^".contains(first),
        ([first], _) => *first == next && b"+-<>&|^#".contains(first),
        (b"<<" | b">>", b'=') => true,
        _ => false,
    }
}

fn extends_numeral(numeral: &[u8], next: u8) -> bool {
    let is_hexadecimal = matches!(numeral, [b'0', b'x' | b'X', ..]);
    let is_exponent_sign = matches!((numeral, next), ([.., b'e' | b'E'], b'+' | b'-')) && !is_hexadecimal;
    is_in_word(next) || next == b'.' || is_exponent_sign
}

impl Lexer {
    pub fn position(&self) -> Position {
        Position(self.offset as u32)
    }

    pub fn is_at_end(&self, text: &[u8]) -> bool {
        self.offset >= text.len()
    }

    /// The next token of the line. At its end there is none, and the lexer moves on to the next line.
    pub fn next(&mut self, text: &[u8], names: &mut Names) -> Result<Option<Token>> {
        let follows_space = self.skip_space(text)?;
        let position = self.position();
        let first = match text.get(self.offset) {
            None | Some(b'\r' | b'\n') => {
                self.offset += line_break(&text[self.offset..]);
                return Ok(None);
            }
            Some(&first) => first,
        };
        let starts_fraction = first == b'.' && self.second(text).is_some_and(|byte| byte.is_ascii_digit());
        let (kind, extends): (_, fn(&[u8], u8) -> bool) = match first {
            _ if first.is_ascii_digit() || starts_fraction => (Kind::Numeral, extends_numeral),
            _ if is_in_word(first) => (Kind::Word, |_, next| is_in_word(next)),
            _ if b"+-*/%<>=!&|^~()[]{}.,:;?#".contains(&first) => (Kind::Symbol, extends_symbol),
            _ => (Kind::Stray, |start, next| start[0] >= 0xc0 && start.len() < 4 && next & 0xc0 == 0x80),
        };
        self.spelling.clear();
        while let Some(&byte) = text.get(self.offset)
            && (self.spelling.is_empty() || extends(&self.spelling, byte))
        {
            self.spelling.push(byte);
            self.advance(text);
        }
        let spelling = names.intern(&String::from_utf8_lossy(&self.spelling));
        Ok(Some(Token { kind, spelling, position, follows_space }))
    }

    fn advance(&mut self, text: &[u8]) {
        self.offset = skip_continuations(text, self.offset + 1);
    }

    fn second(&self, text: &[u8]) -> Option<u8> {
        text.get(skip_continuations(text, self.offset + 1)).copied()
    }

    /// Returns whether there was any.
    fn skip_space(&mut self, text: &[u8]) -> Result<bool> {
        let mut has_skipped = false;
        loop {
            self.offset = skip_continuations(text, self.offset);
            match text.get(self.offset) {
                Some(b' ' | b'\t' | 0x0b | 0x0c) => self.offset += 1,
                // Not only at the start, since programs join files.
                Some(0xef) if text[self.offset..].starts_with(BYTE_ORDER_MARK) => self.offset += BYTE_ORDER_MARK.len(),
                Some(b'/') if self.second(text) == Some(b'*') => self.skip_comment(text)?,
                Some(b'/') if self.second(text) == Some(b'/') => {
                    while !matches!(text.get(self.offset), None | Some(b'\r' | b'\n')) {
                        self.advance(text);
                    }
                }
                _ => return Ok(has_skipped),
            }
            has_skipped = true;
        }
    }

    fn skip_comment(&mut self, text: &[u8]) -> Result {
        let start = self.position();
        self.advance(text);
        self.advance(text);
        while let Some(&byte) = text.get(self.offset) {
            self.advance(text);
            if byte == b'*' && text.get(self.offset) == Some(&b'/') {
                self.advance(text);
                return Ok(());
            }
        }
        Err(mistake!(start, "this comment has no `*/`"))
    }
}

/// The value of a decimal, octal or hexadecimal numeral, if it is one and fits.
pub fn integer(numeral: &str) -> Option<u64> {
    match numeral.as_bytes() {
        [b'0', b'x' | b'X', ..] => u64::from_str_radix(&numeral[2..], 16).ok(),
        [b'0', ..] => u64::from_str_radix(numeral, 8).ok(),
        _ => numeral.parse().ok(),
    }
}
