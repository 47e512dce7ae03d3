//! Reads the command table, `src/api/table/*.txt`. Its syntax is described in `docs/architecture.md`.

use crate::registry::Registry;
use std::{collections::BTreeMap, fs};

const FLAGS: [&str; 9] = ["list", "self", "proxy", "inside", "settles", "vertex", "hot", "location", "-"];

#[derive(Clone)]
pub struct Row {
    flags: Vec<String>,
    /// The path of the command's function below `commands`.
    pub function: String,
    /// The path of a function that is tried first, with the same arguments.
    pub short_cut: Option<String>,
    /// Rust expressions over the C parameters.
    pub arguments: Vec<String>,
    /// Where the function's result goes, if not to the C result.
    pub output: Option<String>,
}

impl Row {
    pub fn has(&self, flag: &str) -> bool {
        self.flags.iter().any(|own| own == flag)
    }
}

pub type Table = BTreeMap<String, Row>;

pub fn load(registry: &Registry) -> Table {
    let mut table = Table::new();
    for file in fs::read_dir("src/api/table").expect("the table's folder") {
        let text = fs::read_to_string(file.expect("a table file").path()).expect("a readable table");
        for line in text.replace("\n    ", " ").lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let (pattern, row) = parse(line).unwrap_or_else(|| panic!("cannot read the table line `{line}`"));
            for name in expand(pattern) {
                assert!(registry.commands.contains_key(&name), "{name} is not in the registry");
                assert!(table.insert(name, row.clone()).is_none(), "{pattern} repeats a command");
            }
        }
    }
    table
}

/// The table's command that serves `name`: itself, or the one that it is an alias of.
pub fn server<'a>(table: &Table, registry: &'a Registry, name: &'a str) -> Option<&'a str> {
    if table.contains_key(name) {
        return Some(name);
    }
    server(table, registry, registry.commands.get(name)?.alias_of.as_deref()?)
}

fn parse(line: &str) -> Option<(&str, Row)> {
    let (pattern, rest) = line.split_once(' ')?;
    let (flags, rest) = rest.trim_start().split_once(' ')?;
    let (call, output) = rest.split_once("=>").map_or((rest, None), |(call, to)| (call, Some(to.trim().to_owned())));
    let (function, arguments) = call.trim().strip_suffix(')')?.split_once('(')?;
    let (short_cut, function) = match function.split_once(" or ") {
        Some((short_cut, function)) => (Some(short_cut.to_owned()), function.to_owned()),
        None => (None, function.to_owned()),
    };
    let flags: Vec<_> = flags.split(',').map(str::to_owned).collect();
    let known = flags.iter().all(|flag| FLAGS.contains(&flag.as_str()));
    known.then(|| (pattern, Row { flags, function, short_cut, arguments: split(arguments), output }))
}

/// Splits at the commas outside all brackets.
fn split(list: &str) -> Vec<String> {
    let mut depth = 0;
    let outer_comma = |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        c == ',' && depth == 0
    };
    list.split(outer_comma).map(|part| part.trim().to_owned()).filter(|part| !part.is_empty()).collect()
}

/// Expands braces as a shell does.
fn expand(pattern: &str) -> Vec<String> {
    let Some((head, rest)) = pattern.split_once('{') else { return vec![pattern.to_owned()] };
    let (choices, tail) = rest.split_once('}').expect("a closing brace");
    choices.split(',').flat_map(|choice| expand(&format!("{head}{choice}{tail}"))).collect()
}
