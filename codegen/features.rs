//! Gives each version and each extension of `src/gl/extensions.txt` its bit.

const VERSIONS: [&str; 19] = [
    "1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "2.0", "2.1", "3.0", "3.1", "3.2", "3.3", "4.0", "4.1", "4.2", "4.3",
    "4.4", "4.5", "4.6",
];

/// The columns of each line of the extension list.
fn rows() -> impl Iterator<Item = Vec<&'static str>> {
    let lines = include_str!("../src/gl/extensions.txt").lines();
    lines.filter(|line| !line.starts_with('#')).map(|line| line.split_whitespace().collect())
}

/// The name of the `Features` constant for a registry feature or extension that strandgl provides.
pub fn constant(provider: &str) -> Option<String> {
    let name = provider.strip_prefix("GL_")?;
    match name.strip_prefix("VERSION_") {
        Some(version) => Some(format!("V{version}")),
        None => rows().find(|row| row[0] == name).map(|row| row.get(2).unwrap_or(&name).to_uppercase()),
    }
}

pub fn rust() -> String {
    let version = |text: &str| format!("Version({})", text.replace('.', ", "));
    let mut constants = vec!["LEGACY".to_owned()];
    let (mut versions, mut extensions) = (String::new(), String::new());
    for text in VERSIONS {
        let name = format!("V{}", text.replace('.', "_"));
        versions += &format!("({}, Features::{name}),", version(text));
        constants.push(name);
    }
    for row in rows() {
        let name = format!("GL_{}", row[0]);
        let feature = constant(&name).expect("a listed extension");
        let since = if row[1] == "-" { "None".to_owned() } else { format!("Some({})", version(row[1])) };
        extensions += &format!("Extension {{ name: {name:?}, core_since: {since}, feature: Features::{feature} }},\n");
        if row.len() == 2 {
            constants.push(feature);
        }
    }
    let bits: String = constants
        .iter()
        .enumerate()
        .map(|(bit, name)| format!("pub const {name}: Self = Self(1 << {bit});\n"))
        .collect();
    format!(
        "impl Features {{\n{bits}}}\nconst VERSIONS: &[(Version, Features)] = &[{versions}];\n\
         static EXTENSIONS: &[Extension] = &[\n{extensions}];\n"
    )
}
