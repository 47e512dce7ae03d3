//! Writes `docs/coverage.md` from the registry and the command table.

use crate::{
    registry::Registry,
    table::{self, Table},
};
use std::collections::BTreeMap;

const INTRODUCTION: &str = "\
# Coverage

Every command of the Khronos registry is exported. One that strandgl does not provide raises `GL_INVALID_OPERATION`
and says so once on stderr. This page counts the commands of each OpenGL version and of each advertised extension that
has commands; those of all other extensions are absent, unless they are aliases of a provided one.

The build generates this page from the command table. `make generated` refreshes it.
";

pub fn markdown(registry: &Registry, table: &Table) -> String {
    let mut providers: BTreeMap<&str, (usize, Vec<&str>)> = BTreeMap::new();
    for (name, command) in &registry.commands {
        let first_version = command.providers.iter().find(|provider| provider.starts_with("GL_VERSION"));
        let extensions = command.providers.iter().filter(|provider| !provider.starts_with("GL_VERSION"));
        for provider in first_version.into_iter().chain(extensions) {
            let (provided, absent) = providers.entry(provider).or_default();
            match table::server(table, registry, name) {
                Some(_) => *provided += 1,
                None => absent.push(name),
            }
        }
    }
    let columns = "| Provided | Absent | Absent commands |\n| --- | ---: | ---: | --- |\n";
    let mut versions = format!("\n## Versions\n\n| Version {columns}");
    let mut extensions = format!("\n## Extensions\n\n| Extension {columns}");
    for (provider, (provided, absent)) in providers {
        let counts = format!("{provided} | {} | {} |\n", absent.len(), absent.join(", "));
        match provider.strip_prefix("GL_VERSION_") {
            Some(version) => versions += &format!("| {} | {counts}", version.replace('_', ".")),
            None => extensions += &format!("| {provider} | {counts}"),
        }
    }
    format!("{INTRODUCTION}{versions}{extensions}")
}
