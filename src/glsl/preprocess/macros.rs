//! The table of macros, and their expansion, which follows C++.

use super::definition::{Definition, Piece};
use crate::glsl::{
    compilation::Compilation,
    dialect::rule,
    limits::{MAX_MACRO_NESTING, MAX_PREPROCESSOR_WORK},
    messages::{Result, arguments_counted, ensure, mistake},
    names::{Name, Names},
    source::Position,
    token::{Kind, Lexer, Token},
};
use std::{collections::HashMap, rc::Rc};

#[derive(Clone)]
enum Macro {
    Defined(Rc<Definition>),
    Line,
    File,
    Version,
    /// That of an extension or a profile.
    One,
}

struct Entry {
    meaning: Macro,
    is_expanding: bool,
}

/// What waits to be scanned.
#[derive(Clone, Copy)]
enum Item {
    Token(Token),
    /// The name of a macro, met in its own expansion. It never expands.
    Inert(Token),
    EndOf(Name),
}

impl Item {
    fn token(self) -> Option<Token> {
        match self {
            Self::Token(token) | Self::Inert(token) => Some(token),
            Self::EndOf(_) => None,
        }
    }
}

pub struct Macros {
    entries: HashMap<Name, Entry>,
    work: usize,
    nesting: usize,
    /// Whether `defined` is an operator.
    is_in_condition: bool,
}

impl Macros {
    pub fn new(compilation: &mut Compilation) -> Self {
        let standard = [("__LINE__", Macro::Line), ("__FILE__", Macro::File), ("__VERSION__", Macro::Version)];
        let extensions = compilation.dialect.supported_extensions().into_iter().map(|e| (e.name(), Macro::One));
        let entry = |(name, meaning)| (compilation.names.intern(name), Entry { meaning, is_expanding: false });
        let entries = standard.into_iter().chain(extensions).map(entry).collect();
        Self { entries, work: 0, nesting: 0, is_in_condition: false }
    }

    pub fn is_defined(&self, name: Name) -> bool {
        self.entries.contains_key(&name)
    }

    pub fn define(&mut self, Compilation { names, dialect, .. }: &Compilation, name: Token, rest: &[Token]) -> Result {
        let (spelling, shown) = (&names[name.spelling], names.short(name.spelling));
        ensure!(!spelling.starts_with("GL_") && spelling != "defined", name.position, "the name `{shown}` is reserved");
        let definition = Definition::parse(names, name, rest)?;
        if let Some(entry) = self.entries.get(&name.spelling) {
            let do_spaces_count = dialect.has(rule::STRICT_DIRECTIVES);
            let is_same =
                matches!(&entry.meaning, Macro::Defined(earlier) if earlier.is_same_as(&definition, do_spaces_count));
            ensure!(is_same, name.position, "the macro `{shown}` already has another definition");
        }
        self.entries.insert(name.spelling, Entry { meaning: Macro::Defined(Rc::new(definition)), is_expanding: false });
        Ok(())
    }

    pub fn define_as_one(&mut self, name: Name) {
        self.entries.insert(name, Entry { meaning: Macro::One, is_expanding: false });
    }

    pub fn undefine(&mut self, Compilation { names, dialect, .. }: &Compilation, name: Token) -> Result {
        let shown = names.short(name.spelling);
        let is_reserved = shown.0.starts_with("GL_") && dialect.has(rule::STRICT_DIRECTIVES);
        ensure!(!is_reserved, name.position, "the name `{shown}` is reserved");
        self.entries.remove(&name.spelling);
        Ok(())
    }

    /// Counts one reading or copying of a token against the limit.
    pub fn charge(&mut self, names: &Names, token: Token) -> Result {
        self.work += 1 + names[token.spelling].len() / 8;
        ensure!(
            self.work <= MAX_PREPROCESSOR_WORK,
            token.position,
            "the shader is too large: preprocessing it passes the limit of {MAX_PREPROCESSOR_WORK} tokens"
        );
        Ok(())
    }

    pub fn expand(&mut self, compilation: &mut Compilation, tokens: &[Token]) -> Result<Vec<Token>> {
        let items = self.scan(compilation, tokens.iter().map(|&token| Item::Token(token)).collect())?;
        Ok(items.into_iter().filter_map(Item::token).collect())
    }

    /// Also replaces each use of `defined` with 0 or 1.
    pub fn expand_condition(&mut self, compilation: &mut Compilation, tokens: &[Token]) -> Result<Vec<Token>> {
        self.is_in_condition = true;
        let expanded = self.expand(compilation, tokens);
        self.is_in_condition = false;
        expanded
    }

    /// Expansions go back on the stack of what waits, so only arguments make this recurse.
    fn scan(&mut self, compilation: &mut Compilation, mut waiting: Vec<Item>) -> Result<Vec<Item>> {
        waiting.reverse();
        let mut output = Vec::new();
        while let Some(item) = self.take(&mut waiting) {
            let Item::Token(token @ Token { kind: Kind::Word, .. }) = item else {
                output.push(item);
                continue;
            };
            let value = match self.entries.get(&token.spelling).map(|entry| entry.meaning.clone()) {
                Some(Macro::Defined(definition)) => {
                    if !self.call(compilation, token, &definition, &mut waiting)? {
                        output.push(item);
                    }
                    continue;
                }
                Some(Macro::Line) => compilation.source.line(token.position).line,
                Some(Macro::File) => compilation.source.line(token.position).string,
                Some(Macro::Version) => compilation.dialect.language.version.0.into(),
                Some(Macro::One) => 1,
                None if self.is_in_condition && &compilation.names[token.spelling] == "defined" => {
                    self.apply_defined(&compilation.names, token, &mut waiting)?.into()
                }
                None => {
                    output.push(item);
                    continue;
                }
            };
            let spelling = compilation.names.intern(&value.to_string());
            output.push(Item::Token(Token { kind: Kind::Numeral, spelling, ..token }));
        }
        Ok(output)
    }

    /// The next token. Macros whose expansions end before it may expand again.
    fn take(&mut self, waiting: &mut Vec<Item>) -> Option<Item> {
        loop {
            match waiting.pop()? {
                Item::EndOf(name) => self.set_expanding(name, false),
                Item::Token(token @ Token { kind: Kind::Word, .. })
                    if self.entries.get(&token.spelling).is_some_and(|entry| entry.is_expanding) =>
                {
                    return Some(Item::Inert(token));
                }
                item => return Some(item),
            }
        }
    }

    /// Takes the next token if it is `symbol`.
    fn take_symbol(&mut self, names: &Names, waiting: &mut Vec<Item>, symbol: &str) -> bool {
        let next = self.take(waiting);
        let is_found = next.and_then(Item::token).is_some_and(|token| &names[token.spelling] == symbol);
        waiting.extend(next.filter(|_| !is_found));
        is_found
    }

    fn set_expanding(&mut self, name: Name, is_expanding: bool) {
        self.entries.entry(name).and_modify(|entry| entry.is_expanding = is_expanding);
    }

    fn apply_defined(&mut self, names: &Names, operator: Token, waiting: &mut Vec<Item>) -> Result<bool> {
        let has_parentheses = self.take_symbol(names, waiting, "(");
        let name = self.take(waiting).and_then(Item::token).filter(|token| token.kind == Kind::Word);
        let name = name.ok_or_else(|| mistake!(operator.position, "`defined` needs the name of a macro"))?;
        ensure!(!has_parentheses || self.take_symbol(names, waiting, ")"), name.position, "`defined` lacks its `)`");
        Ok(self.is_defined(name.spelling))
    }

    /// Puts the macro's expansion in front of what waits. Returns false if it takes arguments and none follow.
    fn call(
        &mut self,
        compilation: &mut Compilation,
        name: Token,
        definition: &Definition,
        waiting: &mut Vec<Item>,
    ) -> Result<bool> {
        let arguments = match &definition.parameters {
            None => Vec::new(),
            Some(_) if !self.take_symbol(&compilation.names, waiting, "(") => return Ok(false),
            Some(parameters) => self.take_arguments(&compilation.names, name, parameters.len(), waiting)?,
        };
        let expansion = self.substitute(compilation, name, &definition.body, &arguments)?;
        self.set_expanding(name.spelling, true);
        waiting.push(Item::EndOf(name.spelling));
        waiting.extend(expansion.into_iter().rev());
        Ok(true)
    }

    fn take_arguments(
        &mut self,
        names: &Names,
        name: Token,
        count: usize,
        waiting: &mut Vec<Item>,
    ) -> Result<Vec<Vec<Item>>> {
        let shown = names.short(name.spelling);
        let (mut arguments, mut argument, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let Some(item @ (Item::Token(token) | Item::Inert(token))) = self.take(waiting) else {
                return Err(mistake!(name.position, "the arguments of the macro `{shown}` have no `)`"));
            };
            self.charge(names, token)?;
            match (&names[token.spelling], depth) {
                (")", 0) => break,
                (",", 0) => arguments.push(std::mem::take(&mut argument)),
                (symbol, _) => {
                    depth += i32::from(symbol == "(") - i32::from(symbol == ")");
                    argument.push(item);
                }
            }
        }
        if count > 0 || !argument.is_empty() || !arguments.is_empty() {
            arguments.push(argument);
        }
        let given = arguments.len();
        ensure!(given == count, name.position, "the macro `{shown}` takes {}, not {given}", arguments_counted(count));
        Ok(arguments)
    }

    fn substitute(
        &mut self,
        compilation: &mut Compilation,
        name: Token,
        body: &[Piece],
        arguments: &[Vec<Item>],
    ) -> Result<Vec<Item>> {
        let mut expanded: Vec<Option<Vec<Item>>> = vec![None; arguments.len()];
        let mut output = Vec::new();
        // Where the tokens start that a `##` would add to. An empty argument leaves none.
        let mut paste_start = 0;
        for (index, piece) in body.iter().enumerate() {
            // Messages point at the macro's use, not at its definition.
            let token = Token { position: name.position, ..piece.token };
            self.charge(&compilation.names, token)?;
            let is_beside_paste = piece.is_pasted || body.get(index + 1).is_some_and(|next| next.is_pasted);
            let mut items: &[Item] = match piece.parameter {
                None => &[Item::Token(token)],
                Some(parameter) if is_beside_paste => &arguments[parameter],
                Some(parameter) => match &mut expanded[parameter] {
                    Some(items) => items,
                    unexpanded => unexpanded.insert(self.scan_argument(compilation, name, &arguments[parameter])?),
                },
            };
            for token in items.iter().filter_map(|item| item.token()).filter(|_| piece.parameter.is_some()) {
                self.charge(&compilation.names, token)?;
            }
            if !piece.is_pasted {
                paste_start = output.len();
            } else if let ([.., Item::Token(left) | Item::Inert(left)], Some(right)) =
                (&mut output[paste_start..], items.first().and_then(|item| item.token()))
            {
                let pasted = paste(&mut compilation.names, *left, right, name.position)?;
                self.charge(&compilation.names, pasted)?;
                output.pop();
                output.push(Item::Token(pasted));
                items = &items[1..];
            }
            output.extend_from_slice(items);
        }
        Ok(output)
    }

    fn scan_argument(&mut self, compilation: &mut Compilation, name: Token, argument: &[Item]) -> Result<Vec<Item>> {
        ensure!(self.nesting < MAX_MACRO_NESTING, name.position, "macros nest past the limit of {MAX_MACRO_NESTING}");
        self.nesting += 1;
        let items = self.scan(compilation, argument.to_vec());
        self.nesting -= 1;
        items
    }
}

/// GLSL has `##` from 1.30 on, but drivers accept it in every version and shaders count on that.
fn paste(names: &mut Names, left: Token, right: Token, position: Position) -> Result<Token> {
    let (text, mut lexer) = ([&names[left.spelling], &names[right.spelling]].concat(), Lexer::default());
    match lexer.next(text.as_bytes(), names) {
        Ok(Some(token)) if lexer.is_at_end(text.as_bytes()) && token.kind != Kind::Stray => {
            Ok(Token { position, ..token })
        }
        _ => {
            let (left, right) = (names.short(left.spelling), names.short(right.spelling));
            Err(mistake!(position, "joining `{left}` and `{right}` does not give a token"))
        }
    }
}
