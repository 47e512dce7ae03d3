//! The integer expressions of `#if` and `#line`.

use crate::glsl::{
    limits::MAX_NESTING,
    messages::{Mistake, Result, ensure, mistake},
    names::Names,
    operator::{Binary, Unary},
    source::Position,
    token::{self, Kind, Token},
};

pub struct Calculator<'a> {
    names: &'a Names,
    /// What is left, with macros expanded.
    tokens: &'a [Token],
    directive: Position,
    nesting: usize,
    /// Whether `&&` or `||` has no need of this operand, so that it may divide by zero.
    is_unneeded: bool,
}

impl<'a> Calculator<'a> {
    pub fn new(names: &'a Names, tokens: &'a [Token], directive: Position) -> Self {
        Self { names, tokens, directive, nesting: 0, is_unneeded: false }
    }

    pub fn is_at_end(&self) -> bool {
        self.tokens.is_empty()
    }

    /// Reads an expression that must end the line.
    pub fn last_expression(&mut self) -> Result<i64> {
        let value = self.expression()?;
        if self.is_at_end() { Ok(value) } else { Err(self.expected("an operator or the end of the line")) }
    }

    pub fn expression(&mut self) -> Result<i64> {
        self.binary(0)
    }

    fn text(&self) -> &'a str {
        self.tokens.first().map_or("", |token| &self.names[token.spelling])
    }

    fn take(&mut self) -> Position {
        self.tokens.split_off_first().map_or(self.directive, |token| token.position)
    }

    #[cold]
    fn expected(&self, what: &str) -> Box<Mistake> {
        match self.tokens.first() {
            Some(token) => mistake!(token.position, "expected {what}, not `{}`", self.names.short(token.spelling)),
            None => mistake!(self.directive, "expected {what} before the end of the line"),
        }
    }

    /// Reads operators that bind tighter than `precedence`.
    fn binary(&mut self, precedence: u8) -> Result<i64> {
        ensure!(self.nesting < MAX_NESTING, self.take(), "the expression nests past the limit of {MAX_NESTING}");
        self.nesting += 1;
        let mut left = self.operand()?;
        while let Some(operator) = Binary::parse(self.text()).filter(|operator| operator.precedence() > precedence) {
            let (position, was_unneeded) = (self.take(), self.is_unneeded);
            self.is_unneeded |= matches!((operator, left != 0), (Binary::And, false) | (Binary::Or, true));
            let right = self.binary(operator.precedence())?;
            self.is_unneeded = was_unneeded;
            let value = apply(operator, left, right).or(was_unneeded.then_some(0));
            left = value.ok_or_else(|| mistake!(position, "`{operator}` divides by zero"))?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<i64> {
        if let Some(operator) = Unary::parse(self.text()) {
            self.take();
            let value = self.binary(u8::MAX)?;
            return Ok(match operator {
                Unary::Plus => value,
                Unary::Minus => value.wrapping_neg(),
                Unary::Not => (value == 0).into(),
                Unary::Complement => !value,
            });
        }
        let value = match self.tokens.first().map(|token| token.kind) {
            // As in C++, a name that is no macro counts as 0.
            Some(Kind::Word) => Some(0),
            Some(Kind::Numeral) => token::integer(self.text().trim_end_matches(['u', 'U'])).map(|value| value as i64),
            _ if self.text() == "(" => {
                self.take();
                let value = self.expression()?;
                if self.text() != ")" {
                    return Err(self.expected("`)`"));
                }
                Some(value)
            }
            _ => None,
        };
        let value = value.ok_or_else(|| self.expected("an integer"))?;
        self.take();
        Ok(value)
    }
}

/// Gives nothing for a division by zero.
fn apply(operator: Binary, left: i64, right: i64) -> Option<i64> {
    Some(match operator {
        Binary::Divide | Binary::Remainder if right == 0 => return None,
        Binary::Multiply => left.wrapping_mul(right),
        Binary::Divide => left.wrapping_div(right),
        Binary::Remainder => left.wrapping_rem(right),
        Binary::Add => left.wrapping_add(right),
        Binary::Subtract => left.wrapping_sub(right),
        Binary::ShiftLeft => left.wrapping_shl(right as u32),
        Binary::ShiftRight => left.wrapping_shr(right as u32),
        Binary::Less => (left < right).into(),
        Binary::Greater => (left > right).into(),
        Binary::LessOrEqual => (left <= right).into(),
        Binary::GreaterOrEqual => (left >= right).into(),
        Binary::Equal => (left == right).into(),
        Binary::NotEqual => (left != right).into(),
        Binary::BitAnd => left & right,
        Binary::BitXor => left ^ right,
        Binary::BitOr => left | right,
        Binary::And => (left != 0 && right != 0).into(),
        Binary::Xor => ((left != 0) != (right != 0)).into(),
        Binary::Or => (left != 0 || right != 0).into(),
    })
}
