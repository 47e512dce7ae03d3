//! What `#define` says.

use crate::glsl::{
    messages::{Result, ensure, mistake},
    names::{Name, Names},
    token::{Kind, Token},
};
use std::collections::HashMap;

/// A token of a macro's body.
pub struct Piece {
    pub token: Token,
    /// The parameter that it names.
    pub parameter: Option<usize>,
    /// Whether `##` joins it to the piece before.
    pub is_pasted: bool,
}

pub struct Definition {
    /// Nothing for a macro without parentheses.
    pub parameters: Option<Vec<Name>>,
    pub body: Vec<Piece>,
}

impl Definition {
    /// Reads what follows the name in `#define`.
    pub fn parse(names: &Names, name: Token, mut rest: &[Token]) -> Result<Self> {
        let (mut parameters, mut indices) = (None, HashMap::new());
        if rest.first().is_some_and(|first| &names[first.spelling] == "(" && !first.follows_space) {
            let end = rest.iter().position(|token| &names[token.spelling] == ")");
            let end = end.ok_or_else(|| mistake!(name.position, "the macro's parameters have no `)`"))?;
            let list = parameters.insert(Vec::new());
            for group in rest[1..end].split(|token| &names[token.spelling] == ",").filter(|_| end > 1) {
                let &[Token { kind: Kind::Word, spelling, position, .. }] = group else {
                    return Err(mistake!(group.last().unwrap_or(&name).position, "expected one name for a parameter"));
                };
                let is_new = indices.insert(spelling, list.len()).is_none();
                ensure!(is_new, position, "the macro has two parameters named `{}`", names.short(spelling));
                list.push(spelling);
            }
            rest = &rest[end + 1..];
        }
        let (mut body, mut is_pasted) = (Vec::new(), false);
        for (index, &token) in rest.iter().enumerate() {
            let is_quote = parameters.is_some() && &names[token.spelling] == "#";
            ensure!(!is_quote, token.position, "GLSL has no strings, and so no operator `#`");
            let is_paste = &names[token.spelling] == "##";
            if is_paste {
                ensure!(index > 0 && index + 1 < rest.len(), token.position, "`##` needs a token on either side");
            } else {
                body.push(Piece { token, parameter: indices.get(&token.spelling).copied(), is_pasted });
            }
            is_pasted = is_paste;
        }
        Ok(Self { parameters, body })
    }

    pub fn is_same_as(&self, other: &Self, do_spaces_count: bool) -> bool {
        let key = |(index, piece): (usize, &Piece)| {
            (piece.token.spelling, piece.is_pasted, do_spaces_count && index > 0 && piece.token.follows_space)
        };
        let [own, others] = [self, other].map(|definition| definition.body.iter().enumerate().map(key));
        self.parameters == other.parameters && own.eq(others)
    }
}
