//! What check mode says: a line for each new finding, the report directory, and the summary.

use super::{Call, level::Texel, precision::Precision, strip};
use crate::{host::limits, report};
use parking_lot::Mutex;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::{fs, process};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    Call,
    Driver,
}

/// A level whose texels are wrong.
pub struct Strips<'a> {
    pub precision: &'a Precision,
    /// The coordinate of the first wrong texel.
    pub texel: i64,
    /// The places of all wrong texels in the two rows.
    pub wrong: &'a [usize],
    pub expected: &'a [Texel],
    pub actual: &'a [Texel],
}

#[derive(Default)]
struct Tally {
    calls: u64,
    unchecked: u64,
    faulty_calls: u64,
    disagreements: u64,
    /// The findings that were shown, without their numbers.
    shown: BTreeSet<String>,
}

static TALLY: Mutex<Option<Tally>> = Mutex::new(None);
/// The process that the tally belongs to. A forked child starts its own, and says nothing unless it uses GL too.
static USER: AtomicU32 = AtomicU32::new(0);

pub fn note_use_of_gl() {
    if USER.swap(process::id(), Relaxed) != process::id() {
        *TALLY.lock() = Some(Tally::default());
    }
}

/// Whether this process, or one that it was forked from, has used GL in check mode.
pub fn has_seen_gl() -> bool {
    USER.load(Relaxed) != 0
}

fn with_tally<R>(body: impl FnOnce(&mut Tally) -> R) -> R {
    note_use_of_gl();
    body(TALLY.lock().get_or_insert_default())
}

pub fn count(checked: bool) {
    with_tally(|tally| {
        tally.calls += 1;
        tally.unchecked += u64::from(!checked);
    });
}

/// Shows a finding, unless one that differs only in its numbers was shown before.
pub fn add(blame: Blame, call: &Call, text: String, strips: Option<Strips>) {
    let (kind, heading) = if blame == Blame::Call { ("call", "faulty call") } else { ("driver", "driver disagrees") };
    let number = with_tally(|tally| {
        *if blame == Blame::Call { &mut tally.faulty_calls } else { &mut tally.disagreements } += 1;
        tally.shown.insert(without_numbers(&format!("{kind} {call} {text}"))).then_some(tally.shown.len())
    });
    let Some(number) = number else { return };
    report!("{heading}: {call}: {text}");
    write_report(|directory| {
        let mut fields = vec![("kind", quoted(kind)), ("call", quoted(&call.to_string())), ("message", quoted(&text))];
        if let Some(strips) = strips {
            let values = |row: &[Texel]| quoted(&strips.precision.describe(row[strips.wrong[0]]));
            fields.push(("texel", strips.texel.to_string()));
            fields.extend([("expected", values(strips.expected)), ("actual", values(strips.actual))]);
            let mut files = Vec::new();
            for (role, png) in strip::pictures(&strips) {
                let file = format!("{}-{number}-{role}.png", process::id());
                write_within_limit(fs::File::create(directory.join(&file))?, &png?)?;
                files.push(quoted(&file));
            }
            fields.push(("pictures", format!("[{}]", files.join(", "))));
        }
        Ok(fields)
    });
}

/// A finding too, so that a strict run cannot pass with nothing checked.
pub fn bad_setup(text: &str) {
    report!("{text}");
    write_report(|_| Ok(vec![("kind", quoted("setup")), ("message", quoted(text))]));
}

fn without_numbers(text: &str) -> String {
    let words =
        text.split([' ', '(', ')', ',', ';']).filter(|word| word.parse::<f64>().is_err() && !word.starts_with("0x"));
    words.collect::<Vec<_>>().join(" ")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn write_within_limit(mut file: fs::File, bytes: &[u8]) -> io::Result<()> {
    if !limits::allows_file_of(file.metadata()?.len() + bytes.len() as u64) {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    file.write_all(bytes)
}

/// Adds one JSON object to the report, if one is wanted. `fields` may put files beside it.
fn write_report(fields: impl FnOnce(&Path) -> io::Result<Vec<(&'static str, String)>>) {
    let Some(directory) = std::env::var_os("STRANDGL_REPORT").filter(|name| !name.is_empty()) else { return };
    let directory = Path::new(&directory);
    let write = || {
        fs::create_dir_all(directory)?;
        let fields: String = fields(directory)?.iter().map(|(name, value)| format!(", \"{name}\": {value}")).collect();
        // One write to a file in append mode, so that processes can share it.
        let line = format!("{{\"process\": {}{fields}}}\n", process::id());
        let file = fs::File::options().create(true).append(true).open(directory.join("findings.jsonl"))?;
        write_within_limit(file, line.as_bytes())
    };
    if let Err(error) = write() {
        report!("cannot write the report in {}: {error}", directory.display());
    }
}

pub fn summarise() {
    if !has_seen_gl() || USER.load(Relaxed) != process::id() {
        return;
    }
    let Some(tally) = TALLY.lock().take() else { return };
    let Tally { calls, unchecked, faulty_calls, disagreements, shown } = tally;
    let folded = faulty_calls + disagreements - shown.len() as u64;
    let remark = |count, text| if count > 0 { format!(" ({count} {text})") } else { String::new() };
    report!(
        "check summary: {calls} 1D texture call{}{}, {faulty_calls} faulty, \
         {disagreements} where the driver disagrees{}",
        if calls == 1 { "" } else { "s" },
        remark(unchecked, "not checked"),
        remark(folded, "repeated findings not shown"),
    );
}

#[cfg(test)]
mod tests {
    #[test]
    fn findings_fold_over_numbers_and_not_over_names() {
        let fold = super::without_numbers;
        assert_eq!(fold("f(GL_RGB8, 3, 0x7f00): is (R -0.5)"), fold("f(GL_RGB8, 12, 0x10): is (R 1e-3)"));
        assert_ne!(fold("f(GL_RGB8, 3)"), fold("f(GL_RGB16, 3)"));
    }
}
