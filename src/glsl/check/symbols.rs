//! What each name means in the scopes that are open.

use crate::glsl::{
    code::{InterfaceId, VariableId},
    names::Name,
    types::{Component, Type},
};
use std::collections::HashMap;

#[derive(Clone)]
pub enum Symbol {
    Variable(VariableId),
    /// Also a subroutine type.
    Structure(Type),
    /// The name of an interface block, which nothing else may have and nothing can use.
    InterfaceName,
    Instance(InterfaceId),
}

struct Entry {
    symbol: Symbol,
    depth: usize,
}

struct Scope {
    names: Vec<Name>,
    /// The least depth of the names that it may not declare again.
    shared_depth: usize,
}

#[derive(Default)]
pub struct Symbols {
    /// The innermost meaning comes last.
    meanings: HashMap<Name, Vec<Entry>>,
    /// Those that are open, but for the global one.
    scopes: Vec<Scope>,
    /// The types that have been given a default precision, each with the depth of the outermost scope that did so.
    precisions: HashMap<Component, usize>,
}

impl Symbols {
    pub fn is_global(&self) -> bool {
        self.scopes.is_empty()
    }

    pub fn depth(&self) -> usize {
        self.scopes.len()
    }

    pub fn begin_scope(&mut self) {
        self.scopes.push(Scope { names: Vec::new(), shared_depth: self.scopes.len() + 1 });
    }

    /// A scope that cannot hide the names of the one around it.
    pub fn extend_scope(&mut self) {
        self.scopes.push(Scope { names: Vec::new(), shared_depth: self.scopes.len() });
    }

    pub fn end_scope(&mut self) {
        for name in self.scopes.pop().into_iter().flat_map(|scope| scope.names) {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
        self.precisions.retain(|_, depth| *depth <= self.scopes.len());
    }

    pub fn give_precision(&mut self, component: Component) {
        self.precisions.entry(component).or_insert(self.scopes.len());
    }

    pub fn has_precision(&self, component: Component) -> bool {
        self.precisions.contains_key(&component)
    }

    pub fn declare(&mut self, name: Name, symbol: Symbol) {
        self.meanings.entry(name).or_default().push(Entry { symbol, depth: self.scopes.len() });
        if let Some(scope) = self.scopes.last_mut() {
            scope.names.push(name);
        }
    }

    pub fn find(&self, name: Name) -> Option<&Symbol> {
        Some(&self.meanings.get(&name)?.last()?.symbol)
    }

    /// Parameters have the first scope within the global one.
    pub fn is_parameter(&self, name: Name) -> bool {
        self.meanings.get(&name).and_then(|entries| entries.last()).is_some_and(|entry| entry.depth == 1)
    }

    pub fn find_in_this_scope(&self, name: Name) -> Option<&Symbol> {
        let depth = self.scopes.last().map_or(0, |scope| scope.shared_depth);
        self.meanings.get(&name)?.last().filter(|entry| entry.depth >= depth).map(|entry| &entry.symbol)
    }
}
