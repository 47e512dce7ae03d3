//! Expressions. Each function adds the nodes of what it reads.

use super::{parser::Parser, words::Word};
use crate::glsl::{
    dialect::rule,
    messages::{Result, Short, ensure, mistake},
    operator::{Binary, Unary},
    syntax::{Expression, Form, Node, TypeName},
    token::{self, Kind},
};

impl Parser<'_> {
    pub fn expression(&mut self) -> Result<Expression> {
        self.nodes_of(Self::sequence)
    }

    /// An expression that ends at a comma.
    pub fn single_expression(&mut self) -> Result<Expression> {
        self.nodes_of(Self::assignment)
    }

    /// Reads a type's name, if one is next. An identifier may be one.
    pub fn accept_type_name(&mut self) -> Option<TypeName> {
        let name = match self.word_at(0)? {
            Word::Type(kind) => TypeName::Basic(kind),
            Word::Identifier => TypeName::Named(self.token()?.spelling),
            _ if self.text() == "void" => TypeName::Void,
            _ => return None,
        };
        self.advance();
        Some(name)
    }

    fn nodes_of(&mut self, read: fn(&mut Self) -> Result) -> Result<Expression> {
        let start = self.syntax.nodes.len();
        read(self)?;
        Ok(start..self.syntax.nodes.len())
    }

    fn sequence(&mut self) -> Result {
        self.assignment()?;
        while self.text() == "," {
            let position = self.advance();
            self.assignment()?;
            self.add_node(Form::Sequence, position);
        }
        Ok(())
    }

    /// Assignments and `?:` group to the right, so their nodes wait until the chain has ended.
    fn assignment(&mut self) -> Result {
        let mut waiting = Vec::new();
        loop {
            self.binary(0)?;
            let Some(form) = assignment_or_choice(self.text()) else { break };
            let position = self.advance();
            waiting.push(Node { form, position });
            if let Form::Choice = form {
                self.descend()?;
                self.add_node(Form::Branch, position);
                self.sequence()?;
                self.expect(":")?;
                self.add_node(Form::Branch, position);
                self.ascend();
            }
        }
        while let Some(Node { form, position }) = waiting.pop() {
            self.add_node(form, position);
        }
        Ok(())
    }

    /// Reads operators that bind tighter than `precedence`.
    fn binary(&mut self, precedence: u8) -> Result {
        self.descend()?;
        if let Some(form) = prefix(self.text()) {
            let position = self.advance();
            self.binary(u8::MAX)?;
            self.add_node(form, position);
        } else {
            self.primary()?;
            self.suffixes()?;
        }
        while let Some(operator) = Binary::parse(self.text()).filter(|operator| operator.precedence() > precedence) {
            let position = self.advance();
            if let Binary::And | Binary::Or = operator {
                self.add_node(Form::Branch, position);
            }
            self.binary(operator.precedence())?;
            self.add_node(Form::Binary(operator), position);
        }
        self.ascend();
        Ok(())
    }

    fn suffixes(&mut self) -> Result {
        loop {
            if let Some(operator) = increment(self.text()) {
                let position = self.advance();
                self.add_node(Form::Increment { operator, is_postfix: true }, position);
            } else if self.text() == "[" {
                let position = self.advance();
                self.sequence()?;
                self.expect("]")?;
                self.add_node(Form::Index, position);
            } else if self.accept(".") {
                self.field_or_method()?;
            } else {
                return Ok(());
            }
        }
    }

    #[inline(never)]
    fn field_or_method(&mut self) -> Result {
        let field = self.identifier()?;
        let mut form = Form::Field(field.name);
        if self.accept("(") {
            let name = self.compilation.names.short(field.name);
            ensure!(name.0 == "length", field.position, "there is no method `{name}`, only `length`");
            self.expect(")")?;
            form = Form::Length;
        }
        self.add_node(form, field.position);
        Ok(())
    }

    fn primary(&mut self) -> Result {
        if self.accept("(") {
            self.sequence()?;
            return self.expect(")");
        }
        let position = self.position();
        if self.text_at(self.past_brackets()) == "("
            && let Some(callee) = self.accept_type_name()
        {
            let (brackets, arguments) = (self.constructor_brackets()?, self.arguments()?);
            self.add_node(Form::Call { callee, brackets, arguments }, position);
            return Ok(());
        }
        self.leaf()
    }

    /// Returns how many pairs there are.
    fn constructor_brackets(&mut self) -> Result<u32> {
        let mut count = 0;
        while self.text() == "[" {
            let position = self.advance();
            if self.text() == "]" {
                self.add_node(Form::NoLength, position)
            } else {
                self.assignment()?
            }
            self.expect("]")?;
            count += 1;
        }
        Ok(count)
    }

    /// Returns how many there are.
    fn arguments(&mut self) -> Result<u32> {
        self.expect("(")?;
        if self.text_at(1) == ")" {
            self.accept("void");
        }
        let mut count = 0;
        while !self.accept(")") {
            if count > 0 && !self.accept(",") {
                return Err(self.expected("`,` or `)`"));
            }
            self.assignment()?;
            count += 1;
        }
        Ok(count)
    }

    #[inline(never)]
    fn leaf(&mut self) -> Result {
        let form = match (self.token(), self.text()) {
            (_, text @ ("true" | "false")) => Form::Bool(text == "true"),
            (Some(token), _) if token.kind == Kind::Numeral => self.numeral()?,
            (Some(token), _) if self.word_at(0) == Some(Word::Identifier) => Form::Name(token.spelling),
            _ => return Err(self.expected("an expression")),
        };
        let position = self.advance();
        self.add_node(form, position);
        Ok(())
    }

    /// The value of the next token, which stays the next.
    fn numeral(&mut self) -> Result<Form> {
        let (text, position) = (self.text(), self.position());
        let signless = text.strip_suffix(['u', 'U']);
        if let Some(value) = token::integer(signless.unwrap_or(text)) {
            let is_unsigned = signless.is_some();
            if is_unsigned {
                self.compilation.require(rule::TRUE_INTEGERS, position, "the suffix `u`")?;
            }
            if value > u32::MAX.into() {
                ensure!(
                    !self.compilation.dialect.has(rule::TRUE_INTEGERS),
                    position,
                    "{value} does not fit in 32 bits"
                );
                self.compilation.warning(&mistake!(position, "{value} does not fit in an int"));
            }
            return Ok(if is_unsigned { Form::Uint(value as u32) } else { Form::Int(value as i32) });
        }
        let of_double = text.strip_suffix("lf").or(text.strip_suffix("LF"));
        let digits = of_double.or(text.strip_suffix(['f', 'F'])).unwrap_or(text);
        let form = if of_double.is_some() { digits.parse().map(Form::Double) } else { digits.parse().map(Form::Float) };
        let form = form.ok().filter(|_| digits.contains(['.', 'e', 'E']));
        let form = form.ok_or_else(|| mistake!(position, "`{}` is not a valid number", Short(text)))?;
        if of_double.is_some() {
            return self.compilation.require(rule::DOUBLES, position, "the suffix `lf`").map(|()| form);
        }
        // Drivers only warn of this, and many shaders count on that.
        if digits.len() < text.len()
            && let Err(mistake) = self.compilation.require(rule::FLOAT_SUFFIXES, position, "the suffix `f`")
        {
            self.compilation.warning(&mistake);
        }
        Ok(form)
    }
}

fn increment(symbol: &str) -> Option<Binary> {
    match symbol {
        "++" => Some(Binary::Add),
        "--" => Some(Binary::Subtract),
        _ => None,
    }
}

fn prefix(symbol: &str) -> Option<Form> {
    let increment = increment(symbol).map(|operator| Form::Increment { operator, is_postfix: false });
    increment.or(Unary::parse(symbol).map(Form::Unary))
}

/// `symbol` is no binary operator, such as `<=`.
fn assignment_or_choice(symbol: &str) -> Option<Form> {
    match symbol {
        "?" => Some(Form::Choice),
        _ => symbol.strip_suffix('=').map(|operator| Form::Assign(Binary::parse(operator))),
    }
}
