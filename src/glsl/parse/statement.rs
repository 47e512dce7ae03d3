//! Functions and their statements.

use super::{parser::Parser, words::Word};
use crate::glsl::{
    messages::{Result, ensure, mistake},
    syntax::{Condition, Expression, Jump, Statement},
};

impl Parser<'_> {
    /// A declaration or a function.
    pub fn global(&mut self) -> Result {
        // The grammar has no empty declaration, but shaders put a semicolon after a function.
        if !self.accept(";")
            && let Some(prototype) = self.declaration()?
        {
            self.add(Statement::BeginFunction(prototype));
            self.braces()?;
            self.add(Statement::EndFunction);
        }
        Ok(())
    }

    fn braces(&mut self) -> Result {
        self.advance();
        while !self.accept("}") {
            if self.token().is_none() {
                return self.expect("}");
            }
            self.statement()?;
        }
        Ok(())
    }

    fn scoped(&mut self, read: fn(&mut Self) -> Result) -> Result {
        self.add(Statement::BeginScope);
        read(self)?;
        self.add(Statement::EndScope);
        Ok(())
    }

    fn statement(&mut self) -> Result {
        self.descend()?;
        match self.text() {
            "{" => self.scoped(Self::braces)?,
            "if" => self.if_chain()?,
            "for" => self.scoped(Self::for_loop)?,
            "while" => self.scoped(Self::while_loop)?,
            "switch" if self.word_at(0) == Some(Word::Keyword) => self.switch()?,
            "do" => self.do_loop()?,
            "break" => self.jump(Jump::Break)?,
            "continue" => self.jump(Jump::Continue)?,
            "discard" => self.jump(Jump::Discard)?,
            "return" => self.return_statement()?,
            _ => self.simple_statement()?,
        }
        self.ascend();
        Ok(())
    }

    /// That of a branch or a `do` loop. Its braces do not count as a level of nesting.
    fn body(&mut self) -> Result {
        self.scoped(if self.text() == "{" { Self::braces } else { Self::statement })
    }

    fn loop_body(&mut self) -> Result {
        self.add(Statement::ExtendScope);
        if self.text() == "{" {
            self.braces()?
        } else {
            self.statement()?
        }
        self.add(Statement::EndScope);
        Ok(())
    }

    #[inline(never)]
    fn simple_statement(&mut self) -> Result {
        if self.text() == "else" {
            return Err(mistake!(self.position(), "this `else` has no `if`"));
        }
        ensure!(!self.is_at_label(), self.position(), "`{}` must stand directly inside a `switch`", self.text());
        if !self.is_at_declaration() {
            if let Some(expression) = self.expression_before(";")? {
                self.add(Statement::Expression(expression));
            }
        } else if let Some(prototype) = self.declaration()? {
            let name = self.compilation.names.short(prototype.identifier.name);
            return Err(mistake!(prototype.identifier.position, "`{name}` cannot be defined inside another function"));
        }
        Ok(())
    }

    /// Reads an optional expression, and `end`.
    fn expression_before(&mut self, end: &str) -> Result<Option<Expression>> {
        let expression = if self.text() == end { None } else { Some(self.expression()?) };
        self.expect(end)?;
        Ok(expression)
    }

    fn parenthesised(&mut self) -> Result<Expression> {
        self.expect("(")?;
        let expression = self.expression()?;
        self.expect(")")?;
        Ok(expression)
    }

    fn if_chain(&mut self) -> Result {
        let mut length = 0;
        while self.accept("if") {
            length += 1;
            let condition = self.parenthesised()?;
            self.add(Statement::If(condition));
            self.body()?;
            if !self.accept("else") {
                break;
            }
            self.add(Statement::Else);
            if self.text() != "if" {
                self.body()?;
                break;
            }
        }
        (0..length).for_each(|_| self.add(Statement::EndIf));
        Ok(())
    }

    fn switch(&mut self) -> Result {
        self.advance();
        let selector = self.parenthesised()?;
        self.expect("{")?;
        if !self.is_at_label() && self.text() != "}" {
            return Err(self.expected("`case` or `default`"));
        }
        self.add(Statement::BeginSwitch(selector));
        while !self.accept("}") {
            match self.token() {
                None => return self.expect("}"),
                Some(_) if self.is_at_label() => self.label()?,
                Some(_) => self.statement()?,
            }
        }
        self.add(Statement::EndSwitch);
        Ok(())
    }

    fn is_at_label(&self) -> bool {
        matches!(self.text(), "case" | "default") && self.word_at(0) == Some(Word::Keyword)
    }

    #[inline(never)]
    fn label(&mut self) -> Result {
        let (is_case, position) = (self.text() == "case", self.advance());
        let value = is_case.then(|| self.expression()).transpose()?;
        self.expect(":")?;
        ensure!(self.text() != "}", position, "the last label of a `switch` needs a statement");
        self.add(Statement::Case(value, position));
        Ok(())
    }

    /// Reads a loop's condition, and `end`.
    #[inline(never)]
    fn begin_loop(&mut self, end: &str) -> Result {
        let condition = match self.text() {
            ";" if end == ";" => None,
            _ if self.is_at_declaration() => Some(Condition::Declaration(self.condition_declaration()?)),
            _ => Some(Condition::Expression(self.expression()?)),
        };
        self.add(Statement::BeginLoop(condition));
        self.expect(end)
    }

    fn for_loop(&mut self) -> Result {
        self.advance();
        self.expect("(")?;
        self.simple_statement()?;
        self.begin_loop(";")?;
        let step = self.expression_before(")")?;
        self.loop_body()?;
        self.add(Statement::EndLoop { step, condition: None });
        Ok(())
    }

    fn while_loop(&mut self) -> Result {
        self.advance();
        self.expect("(")?;
        self.begin_loop(")")?;
        self.loop_body()?;
        self.add(Statement::EndLoop { step: None, condition: None });
        Ok(())
    }

    fn do_loop(&mut self) -> Result {
        self.advance();
        self.add(Statement::BeginLoop(None));
        self.body()?;
        self.expect("while")?;
        let condition = Some(self.parenthesised()?);
        self.add(Statement::EndLoop { step: None, condition });
        self.expect(";")
    }

    fn jump(&mut self, jump: Jump) -> Result {
        let position = self.advance();
        self.add(Statement::Jump(jump, position));
        self.expect(";")
    }

    fn return_statement(&mut self) -> Result {
        let (position, value) = (self.advance(), self.expression_before(";")?);
        self.add(Statement::Return(value, position));
        Ok(())
    }
}
