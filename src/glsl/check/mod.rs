//! The checker: resolves names, checks types and rules, folds constant expressions, and turns syntax into steps.
//!
//! It goes on after a mistake. Whatever was wrong gets the type `Invalid`, about which nothing more is said.

mod access;
mod built_in_calls;
mod calls;
mod checker;
mod constructors;
mod declarations;
mod expressions;
mod fits;
mod functions;
mod initialisers;
mod instances;
mod interface_blocks;
mod layouts;
mod members;
mod operands;
mod operators;
mod placements;
mod qualifiers;
mod redeclarations;
mod settings;
mod specifiers;
mod statements;
mod subroutines;
mod switches;
mod symbols;

use super::{
    compilation::Compilation,
    messages::mistake,
    role::Role,
    syntax::Syntax,
    unit::{Function, Unit, find_recursion},
};
use checker::Checker;

/// Mistakes go to the compilation's log. Without any, the unit gets its source.
pub fn check(compilation: &mut Compilation, syntax: &Syntax) -> Option<Unit> {
    let mut checker = Checker::new(compilation, syntax);
    for statement in &syntax.statements {
        if checker.is_hopeless() {
            return None;
        }
        if let Err(mistake) = checker.statement(statement) {
            checker.compilation.error(&mistake);
        }
    }
    let Checker { mut variables, interface_blocks, layout, functions, steps: initialisation, .. } = checker;
    if let Some(index) = find_recursion(&functions.iter().map(Function::callees).collect::<Vec<_>>()) {
        let function = &functions[index];
        compilation.error(&mistake!(function.position, "`{}` is recursive", function.signature()));
    }
    if compilation.log.has_errors() {
        return None;
    }
    variables.iter_mut().filter(|variable| variable.role == Role::Local).for_each(|local| local.settle_length());
    let (dialect, pragmas) = (compilation.dialect.clone(), compilation.pragmas);
    let source = std::mem::take(&mut compilation.source);
    Some(Unit { dialect, pragmas, source, variables, interface_blocks, layout, functions, initialisation })
}
