//! Gives each version and each extension of `src/gl/extensions.txt` its bit.

const VERSIONS: [&str; 19] = [
    "1.0", "1.1", "1.2", "1.3", "1.4", "1.5", "2.0", "2.1", "3.0", "3.1", "3.2", "3.3", "4.0", "4.1", "4.2", "4.3",
    "4.4", "4.5", "4.6",
];

/// A line of the extension list.
struct Row {
    name: &'static str,
    core_since: Option<&'static str>,
    /// Whether that version left some of it out.
    has_more: bool,
    is_legacy: bool,
    repeats: Option<&'static str>,
    builds_on: Vec<&'static str>,
}

impl Row {
    fn parse(line: &'static str) -> Self {
        let words: Vec<_> = line.split_whitespace().collect();
        let (repeats, builds_on) = match words[2..] {
            ["=", other] => (Some(other), Vec::new()),
            ref others => (None, others.to_vec()),
        };
        let core_since = Some(words[1].trim_end_matches(['*', '!'])).filter(|&version| version != "-");
        let (has_more, is_legacy) = (words[1].contains('*'), words[1].contains('!'));
        Self { name: words[0], core_since, has_more, is_legacy, repeats, builds_on }
    }

    /// The constant for what the extension shares with its version.
    fn shared(&self) -> String {
        self.repeats.unwrap_or(self.name).to_uppercase()
    }

    /// The constant that only the extension itself sets, if there is more to it.
    fn whole(&self) -> Option<String> {
        self.has_more.then(|| format!("ALL_OF_{}", self.shared()))
    }
}

fn rows() -> impl Iterator<Item = Row> {
    include_str!("../src/gl/extensions.txt").lines().filter(|line| !line.starts_with('#')).map(Row::parse)
}

/// The name of the `Features` constant for a registry feature or extension that strandgl provides. The version that
/// took an extension in lists the commands that it took, so those of the extension can ask for all of it.
pub fn constant(provider: &str) -> Option<String> {
    let name = provider.strip_prefix("GL_")?;
    match name.strip_prefix("VERSION_") {
        Some(version) => Some(format!("V{version}")),
        None => rows().find(|row| row.name == name).map(|row| row.whole().unwrap_or(row.shared())),
    }
}

pub fn rust() -> String {
    let version = |text: &str| format!("Version({})", text.replace('.', ", "));
    let mut constants = vec!["LEGACY".to_owned(), "ES_ENUMS".to_owned()];
    let (mut versions, mut extensions) = (String::new(), String::new());
    for text in VERSIONS {
        let name = format!("V{}", text.replace('.', "_"));
        versions += &format!("({}, Features::{name}),", version(text));
        constants.push(name);
    }
    for row in rows() {
        let (name, shared, rest) = (row.name, row.shared(), row.whole().unwrap_or("NONE".into()));
        let since = row.core_since.map_or("None".into(), |since| format!("Some({})", version(since)));
        let foundation = |other: &&str| match other.to_uppercase().strip_suffix('*') {
            Some(whole) => format!(".with(Features::{whole}).with(Features::ALL_OF_{whole})"),
            None => format!(".with(Features::{})", other.to_uppercase()),
        };
        let builds_on: String = row.builds_on.iter().map(foundation).collect();
        extensions += &format!(
            "Extension {{ name: \"GL_{name}\", core_since: {since}, feature: Features::{shared}, \
             rest: Features::{rest}, builds_on: Features::NONE{builds_on}, is_legacy: {} }},\n",
            row.is_legacy
        );
        if row.repeats.is_none() {
            constants.extend([shared].into_iter().chain(row.whole()));
        }
    }
    let bits: String = constants
        .iter()
        .enumerate()
        .map(|(bit, name)| format!("pub const {name}: Self = Self::bit({bit});\n"))
        .collect();
    format!(
        "const WORDS: usize = {};\nimpl Features {{\n{bits}}}\n\
         const VERSIONS: &[(Version, Features)] = &[{versions}];\n\
         static EXTENSIONS: &[Extension] = &[\n{extensions}];\n",
        constants.len().div_ceil(64)
    )
}
