//! What each name means in the scopes that are open.

use crate::glsl::{code::VariableId, names::Name, types::Type};
use std::collections::HashMap;

#[derive(Clone)]
pub enum Symbol {
    Variable(VariableId),
    Structure(Type),
}

struct Entry {
    symbol: Symbol,
    depth: usize,
}

#[derive(Default)]
pub struct Symbols {
    /// The innermost meaning comes last.
    meanings: HashMap<Name, Vec<Entry>>,
    /// For each open scope but the global one, the names that it declares.
    scopes: Vec<Vec<Name>>,
}

impl Symbols {
    pub fn is_global(&self) -> bool {
        self.scopes.is_empty()
    }

    pub fn begin_scope(&mut self) {
        self.scopes.push(Vec::new());
    }

    pub fn end_scope(&mut self) {
        for name in self.scopes.pop().unwrap_or_default() {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }

    pub fn declare(&mut self, name: Name, symbol: Symbol) {
        self.meanings.entry(name).or_default().push(Entry { symbol, depth: self.scopes.len() });
        if let Some(scope) = self.scopes.last_mut() {
            scope.push(name);
        }
    }

    pub fn find(&self, name: Name) -> Option<&Symbol> {
        Some(&self.meanings.get(&name)?.last()?.symbol)
    }

    pub fn find_in_this_scope(&self, name: Name) -> Option<&Symbol> {
        self.meanings.get(&name)?.last().filter(|entry| entry.depth == self.scopes.len()).map(|entry| &entry.symbol)
    }
}
