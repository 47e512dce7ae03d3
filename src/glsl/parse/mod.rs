//! The parser: recursive descent from tokens to syntax. It stops at the first mistake.

mod declaration;
mod expression;
mod parser;
mod qualifiers;
mod statement;
mod words;

use super::{compilation::Compilation, messages::Result, syntax::Syntax, token::Token};
use parser::Parser;

pub fn parse(compilation: &mut Compilation, tokens: &[Token]) -> Result<Syntax> {
    let mut parser = Parser::new(compilation, tokens);
    while parser.token().is_some() {
        parser.global()?;
    }
    Ok(parser.syntax)
}
