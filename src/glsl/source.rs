//! The text of a shader, and the way from a place in it to a string, a line and a column.

const BYTE_ORDER_MARK: char = '\u{feff}';
/// How many characters of a line an excerpt shows on either side of its caret.
const EXCERPT_REACH: usize = 100;

/// An offset into the concatenated strings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(pub u32);

/// A line, by the numbers that messages, `__FILE__` and `__LINE__` give it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Line {
    pub string: u32,
    pub line: u32,
}

/// What a `#line` directive says of the text from `start` on.
#[derive(Debug)]
struct Renumbering {
    start: Position,
    first: Line,
}

#[derive(Debug, Default)]
pub struct Source {
    pub text: Vec<u8>,
    string_starts: Vec<Position>,
    line_starts: Vec<Position>,
    renumberings: Vec<Renumbering>,
}

/// The length of the line break that `text` starts with, or 0. A carriage return and a line feed together are one.
pub fn line_break(text: &[u8]) -> usize {
    match text {
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

/// The index of the last of `starts` that is not after `position`.
fn index_at(starts: &[Position], position: Position) -> usize {
    starts.partition_point(|&start| start <= position).saturating_sub(1)
}

impl Source {
    pub fn new(strings: &[&[u8]]) -> Self {
        let mut source = Self { line_starts: vec![Position(0)], ..Self::default() };
        for string in strings {
            // Programs often count the terminator in a string's length.
            let length = string.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
            source.string_starts.push(Position(source.text.len() as u32));
            source.text.extend_from_slice(&string[..length]);
        }
        let mut offset = 0;
        while offset < source.text.len() {
            let length = line_break(&source.text[offset..]);
            offset += length.max(1);
            if length > 0 {
                source.line_starts.push(Position(offset as u32));
            }
        }
        source
    }

    /// Gives the line at `start`, which is after all earlier ones, other numbers.
    pub fn renumber(&mut self, start: Position, first: Line) {
        self.renumberings.push(Renumbering { start, first });
    }

    /// Each string counts its lines anew (GLSL 1.20, section 3.2).
    pub fn line(&self, position: Position) -> Line {
        let string = index_at(&self.string_starts, position);
        let mut start = self.string_starts.get(string).copied().unwrap_or_default();
        let mut first = Line { string: string as u32, line: 1 };
        let before = self.renumberings.partition_point(|renumbering| renumbering.start <= position);
        if let Some(renumbering) = self.renumberings[..before].last() {
            let later_strings = string - index_at(&self.string_starts, renumbering.start);
            first.string = renumbering.first.string.wrapping_add(later_strings as u32);
            if later_strings == 0 {
                (start, first.line) = (renumbering.start, renumbering.first.line);
            }
        }
        let later_lines = index_at(&self.line_starts, position) - index_at(&self.line_starts, start);
        Line { line: first.line.wrapping_add(later_lines as u32), ..first }
    }

    /// Counts characters, from 1.
    pub fn column(&self, position: Position) -> usize {
        let string_start = self.string_starts.get(index_at(&self.string_starts, position)).copied();
        let start = self.line_start(position).max(string_start.unwrap_or_default().0 as usize);
        let before = String::from_utf8_lossy(&self.text[start..position.0 as usize]);
        before.trim_start_matches(BYTE_ORDER_MARK).chars().count() + 1
    }

    /// The line around `position`, and a line with a caret under it.
    pub fn excerpt(&self, position: Position) -> Vec<String> {
        let offset = position.0 as usize;
        let before = &self.text[self.line_start(position).max(offset.saturating_sub(EXCERPT_REACH))..offset];
        let after = &self.text[offset..self.text.len().min(offset + EXCERPT_REACH)];
        let after = after.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let before = printable(before);
        let indent: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        vec![before + &printable(after), indent + "^"]
    }

    fn line_start(&self, position: Position) -> usize {
        self.line_starts[index_at(&self.line_starts, position)].0 as usize
    }
}

/// Text that is safe to send to a terminal.
pub fn printable(bytes: &[u8]) -> String {
    let shown = |c: char| if c.is_control() && c != '\t' { '?' } else { c };
    String::from_utf8_lossy(bytes).chars().filter(|&c| c != BYTE_ORDER_MARK).map(shown).collect()
}
