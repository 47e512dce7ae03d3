//! Writes an export for every GL command: a call of its table row, a jump to the command it is an alias of, or a
//! stub that says it is absent.

use crate::{
    enums, features,
    registry::{Command, Parameter, Registry},
    table::{self, Row, Table},
};

/// The names of all commands in order, which gives each its `gl::Command` number.
pub fn names(registry: &Registry) -> String {
    format!("pub const COUNT: usize = {};\n", registry.commands.len())
        + &enums::string_table("NAMES", registry.commands.keys().map(String::as_str))
}

pub fn rust(registry: &Registry, table: &Table) -> String {
    let mut out = String::new();
    for (number, (name, command)) in registry.commands.iter().enumerate() {
        out += &match table::server(table, registry, name) {
            Some(server) if server == name => provided(number, name, command, registry, table),
            Some(server) => format!("alias!({name} = {server});\n"),
            None => format!("absent!({name} = {number});\n"),
        };
    }
    let addresses: String = registry.commands.keys().map(|name| format!("{name} as _,\n")).collect();
    out + &format!("pub(super) static ADDRESSES: Addresses = Addresses([\n{addresses}]);\n")
}

fn provided(number: usize, name: &str, command: &Command, registry: &Registry, table: &Table) -> String {
    let row = &table[name];
    let family = registry.commands.iter().filter(|(other, _)| table::server(table, registry, other) == Some(name));
    let providers = family.flat_map(|(_, command)| &command.providers).filter_map(|p| features::constant(p));
    let providers: String = providers.map(|constant| format!(".with(Features::{constant})")).collect();
    let kind =
        [("vertex", "Vertex"), ("inside", "Anywhere"), ("settles", "Anywhere"), ("list", "Listed"), ("self", "Listed")]
            .into_iter()
            .find(|(flag, _)| row.has(flag));
    let rule = format!(
        "Rule {{ call: Call {{ command: Command::at({number}), kind: Kind::{} }}, \
         providers: Features::NONE{providers}, legacy: {} }}",
        kind.map_or("Ordinary", |(_, kind)| kind),
        command.legacy,
    );
    let names: Vec<_> = command.parameters.iter().map(|p| p.name.as_str()).collect();
    let (signature, names) = (command.signature(), names.join(", "));
    let run = if row.has("hot") { "run_hot" } else { "run" };
    let body = body(command, row);
    let refused = if row.has("location") { "!0" } else { "Nothing::NOTHING" };
    let mut code =
        format!("export!({run}, RULE, {refused}, unsafe extern \"C\" fn{signature}, ({names}), |gl| {{\n{body}    }})");
    if let Some(short_cut) = &row.short_cut {
        let arguments = row.arguments.join(", ");
        code = format!("quick!(RULE, {signature}, ({names}), commands::{short_cut}({arguments}), {code})");
    }
    format!(
        "#[unsafe(no_mangle)]\npub unsafe extern \"C\" fn {name}{signature} {{\n    const RULE: Rule = {rule};\n    \
         {code}\n}}\n"
    )
}

fn body(command: &Command, row: &Row) -> String {
    let (mut lines, mut keeps, mut arguments) = (Vec::new(), String::new(), String::new());
    for (index, argument) in row.arguments.iter().enumerate() {
        let (borrow, expression) = argument.strip_prefix('&').map_or(("", argument.as_str()), |rest| ("&", rest));
        lines.push(format!("let argument{index} = {};", substitute(expression, &command.parameters)));
        arguments += &format!(", {borrow}argument{index}");
        if !borrow.is_empty() {
            keeps += &format!("let argument{index} = argument{index}.keep(gl)?; ");
        }
    }
    let call = format!("commands::{}(gl{arguments})", row.function);
    if row.has("list") {
        let unless_proxy = if row.has("proxy") { " && !commands::is_proxy(target)" } else { "" };
        lines.push(format!(
            "if gl.lists.is_recording(){unless_proxy} {{ {keeps}return commands::list::record(gl, move |gl| {call}); }}"
        ));
    }
    lines.push(match &row.output {
        Some(output) => format!("{call}?.deliver({output})"),
        None if command.result.is_some() => format!("{call}.map(Into::into)"),
        None => call,
    });
    lines.iter().map(|line| format!("        {line}\n")).collect()
}

/// Fills in the two words that let one row serve both the scalar and the pointer forms of a command.
fn substitute(expression: &str, parameters: &[Parameter]) -> String {
    let Some(last) = parameters.last() else { return expression.to_owned() };
    let (values, setting) = if last.ty.starts_with('*') {
        (format!("read::<_, {}>({})?", last.len.unwrap_or(0), last.name), format!("setting(pname, {})?", last.name))
    } else {
        let alike = parameters.iter().filter(|p| p.ty == last.ty && p.name != "index").map(|p| p.name.as_str());
        (format!("[{}]", alike.collect::<Vec<_>>().join(", ")), format!("Setting::scalar(pname, {})", last.name))
    };
    expression.replace("VALUES", &values).replace("SETTING", &setting)
}
