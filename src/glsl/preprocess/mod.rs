//! The preprocessor: from text to the tokens that the parser sees. It stops at the first mistake.

mod arithmetic;
mod definition;
mod macros;
mod settings;

use super::{
    compilation::Compilation,
    dialect::rule,
    limits::MAX_TOKENS,
    messages::{Result, Short, ensure, mistake},
    source::{Line, Position},
    token::{Kind, Lexer, Token},
};
use arithmetic::Calculator;
use macros::Macros;

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    position: Position,
    is_skipping: bool,
    /// Whether all later branches are skipped.
    is_settled: bool,
    has_else: bool,
}

struct Preprocessor<'a> {
    compilation: &'a mut Compilation,
    lexer: Lexer,
    macros: Macros,
    conditionals: Vec<Conditional>,
    /// Text since the last directive that could change its meaning. So a macro's arguments may span lines.
    unexpanded: Vec<Token>,
    output: Vec<Token>,
    /// In the output.
    open_braces: i32,
}

pub fn preprocess(compilation: &mut Compilation) -> Result<Vec<Token>> {
    let is_utf16 = matches!(compilation.source.text[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    ensure!(!is_utf16, Position(0), "the source is UTF-16; save it as UTF-8 or ASCII");
    let (macros, lexer) = (Macros::new(compilation), Lexer::default());
    let (conditionals, unexpanded, output) = Default::default();
    Preprocessor { compilation, lexer, macros, conditionals, unexpanded, output, open_braces: 0 }.run()
}

impl Preprocessor<'_> {
    fn run(mut self) -> Result<Vec<Token>> {
        let (mut line, mut is_first) = (Vec::new(), true);
        while !self.lexer.is_at_end(&self.compilation.source.text) {
            line.clear();
            while let Some(token) = self.lexer.next(&self.compilation.source.text, &mut self.compilation.names)? {
                self.macros.charge(&self.compilation.names, token)?;
                line.push(token);
            }
            match &line[..] {
                [] => continue,
                [hash, rest @ ..] if &self.compilation.names[hash.spelling] == "#" => {
                    if let [name, rest @ ..] = rest {
                        self.directive(*name, rest, is_first)?;
                    }
                }
                _ if self.is_skipping() => {}
                _ => self.unexpanded.extend_from_slice(&line),
            }
            is_first = false;
        }
        if let Some(open) = self.conditionals.last() {
            return Err(mistake!(open.position, "this conditional has no `#endif`"));
        }
        self.expand_text()?;
        Ok(self.output)
    }

    fn is_skipping(&self) -> bool {
        self.conditionals.last().is_some_and(|conditional| conditional.is_skipping)
    }

    fn expand_text(&mut self) -> Result {
        for token in self.macros.expand(self.compilation, &self.unexpanded)? {
            let text = &self.compilation.names[token.spelling];
            self.open_braces += i32::from(text == "{") - i32::from(text == "}");
            self.output.push(token);
        }
        self.unexpanded.clear();
        match self.output.get(MAX_TOKENS) {
            Some(token) => Err(mistake!(token.position, "the shader is too large: the limit is {MAX_TOKENS} tokens")),
            None => Ok(()),
        }
    }

    fn directive(&mut self, name: Token, rest: &[Token], is_first: bool) -> Result {
        let (position, directive) = (name.position, &*self.compilation.names.shared(name.spelling));
        match directive {
            "if" | "ifdef" | "ifndef" => {
                let is_inside_skipped = self.is_skipping();
                let holds = !is_inside_skipped && self.condition(directive, position, rest)?;
                let is_settled = holds || is_inside_skipped;
                self.conditionals.push(Conditional { position, is_skipping: !holds, is_settled, has_else: false });
                return Ok(());
            }
            "elif" | "else" | "endif" => return self.end_branch(directive, position, rest),
            _ if self.is_skipping() => return Ok(()),
            _ => self.expand_text()?,
        }
        match directive {
            "define" => self.macros.define(self.compilation, macro_name(directive, position, rest)?, &rest[1..]),
            "undef" => {
                self.macros.undefine(self.compilation, macro_name(directive, position, rest)?)?;
                self.expect_end(directive, &rest[1..])
            }
            "version" => {
                ensure!(is_first, position, "`#version` must come before everything but comments");
                settings::version(self.compilation, position, rest)?;
                if self.compilation.dialect.language.is_es() {
                    // It has other extensions.
                    self.macros = Macros::new(self.compilation);
                }
                for name in settings::macros_of(&self.compilation.dialect) {
                    self.macros.define_as_one(self.compilation.names.intern(name));
                }
                Ok(())
            }
            "extension" => settings::extension(self.compilation, position, rest),
            "pragma" => settings::pragma(self.compilation, position, rest, self.open_braces > 0),
            "line" => self.renumber(position, rest),
            "error" => Err(mistake!(position, "#error{}", Short(&self.spell(rest)))),
            _ => Err(mistake!(position, "`#{}` is not a directive", Short(directive))),
        }
    }

    fn condition(&mut self, directive: &str, position: Position, rest: &[Token]) -> Result<bool> {
        if let "ifdef" | "ifndef" = directive {
            let name = macro_name(directive, position, rest)?;
            self.tolerate_extra(directive, &rest[1..])?;
            return Ok(self.macros.is_defined(name.spelling) == (directive == "ifdef"));
        }
        let tokens = self.macros.expand_condition(self.compilation, rest)?;
        Ok(Calculator::new(&self.compilation.names, &tokens, position).last_expression()? != 0)
    }

    fn end_branch(&mut self, directive: &str, position: Position, rest: &[Token]) -> Result {
        let mut open = self.conditionals.pop().ok_or_else(|| mistake!(position, "`#{directive}` has no `#if`"))?;
        if directive != "elif" && !self.is_skipping() {
            self.tolerate_extra(directive, rest)?;
        }
        if directive != "endif" {
            ensure!(!open.has_else, position, "`#{directive}` cannot follow `#else`");
            open.has_else = directive == "else";
            open.is_skipping = open.is_settled || !(open.has_else || self.condition(directive, position, rest)?);
            open.is_settled |= !open.is_skipping;
            self.conditionals.push(open);
        }
        Ok(())
    }

    fn expect_end(&self, directive: &str, extra: &[Token]) -> Result {
        let Some(token) = extra.first() else { return Ok(()) };
        Err(mistake!(token.position, "`#{directive}` should end before `{}`", Short(self.spell(extra).trim_start())))
    }

    fn tolerate_extra(&mut self, directive: &str, extra: &[Token]) -> Result {
        match self.expect_end(directive, extra) {
            Err(mistake) if !self.compilation.dialect.has(rule::STRICT_DIRECTIVES) => {
                self.compilation.warning(&mistake)
            }
            result => result?,
        }
        Ok(())
    }

    fn renumber(&mut self, position: Position, rest: &[Token]) -> Result {
        let tokens = self.macros.expand(self.compilation, rest)?;
        let (mut calculator, next) =
            (Calculator::new(&self.compilation.names, &tokens, position), self.lexer.position());
        let is_own_number = !self.compilation.dialect.has(rule::LINE_NUMBERS_THE_NEXT);
        let line = (calculator.expression()? as u32).wrapping_add(is_own_number.into());
        let string = match calculator.is_at_end() {
            true => self.compilation.source.line(position).string,
            false => calculator.last_expression()? as u32,
        };
        self.compilation.source.renumber(next, Line { string, line });
        Ok(())
    }

    fn spell(&self, tokens: &[Token]) -> String {
        let spaced =
            |token: &Token| [if token.follows_space { " " } else { "" }, &self.compilation.names[token.spelling]];
        tokens.iter().flat_map(spaced).collect()
    }
}

fn macro_name(directive: &str, position: Position, rest: &[Token]) -> Result<Token> {
    let name = rest.first().filter(|token| token.kind == Kind::Word);
    name.copied().ok_or_else(|| mistake!(position, "`#{directive}` needs the name of a macro"))
}
