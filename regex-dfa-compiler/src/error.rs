//! The one error type. It is shown as a cause, the place in the pattern, and what to do.

use std::fmt::{self, Write};
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Lines echoed on each side of the faulty one.
const LINES_AROUND: usize = 3;
/// Characters echoed on each side of the fault.
const CHARS_AROUND: usize = 60;

/// The most faults that are reported at once.
pub(crate) const MAX_FAULTS: usize = 50;

/// Why a pattern was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The pattern is malformed, or asks for what no finite automaton can do.
    Syntax,
    /// The syntax tree or the followpos sets are too large.
    Positions,
    /// The DFA is too large.
    States,
    /// The tables exceed `max_bytes`.
    Bytes,
    /// The working memory exceeds `max_stack`.
    Stack,
    /// A rule can never win, or cannot do its job for another reason.
    Rule,
}

/// Why a macro refuses its patterns. `Display` gives the message that users see.
#[derive(Clone, Debug)]
pub struct Error {
    /// Why the pattern was refused.
    pub kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) help: String,
    /// The lines of the pattern around the fault, with carets. It is empty until the error has a
    /// place.
    excerpt: Box<str>,
    /// Which of several patterns is at fault, if it is known.
    pub pattern: Option<usize>,
    /// The index of the subpattern that the error points into, if any.
    pub part: Option<usize>,
    /// Independent faults that were found in the same pass.
    others: Box<[Error]>,
}

impl Error {
    /// An error that does not yet point anywhere.
    pub fn new(kind: ErrorKind, message: impl Into<String>, help: impl Into<String>) -> Self {
        let (message, help) = (message.into(), help.into());
        Self {
            kind,
            message,
            help,
            excerpt: Box::default(),
            pattern: None,
            part: None,
            others: Box::default(),
        }
    }

    /// Echoes `pattern` with carets under the bytes `span`, unless the error has a place already.
    pub fn at(mut self, pattern: &str, span: Range<usize>) -> Self {
        if self.excerpt.is_empty() {
            self.excerpt = excerpt(pattern, span).into();
        }
        self
    }

    /// Whether the error points into a pattern.
    pub(crate) fn has_place(&self) -> bool {
        !self.excerpt.is_empty()
    }

    /// Blames the pattern at `index` for this fault and those that were found with it.
    pub fn in_pattern(self, index: usize) -> Self {
        let others = self.others.into_iter().map(|other| other.in_pattern(index)).collect();
        Self { pattern: Some(index), others, ..self }
    }

    /// Fails with all of `faults`, if there are any. A fault in a subpattern counts once, however
    /// often the subpattern is used.
    pub fn unless_any(faults: Vec<Self>) -> Result<(), Self> {
        let mut all = Vec::<Self>::new();
        for fault in faults.into_iter().flat_map(Self::faults) {
            let is_same = |known: &Self| {
                fault.part.is_some()
                    && (known.part, &known.excerpt, &known.message)
                        == (fault.part, &fault.excerpt, &fault.message)
            };
            if all.len() < MAX_FAULTS && !all.iter().any(is_same) {
                all.push(fault);
            }
        }
        if all.is_empty() {
            Ok(())
        } else {
            Err(Self { others: all.split_off(1).into(), ..all.remove(0) })
        }
    }

    /// Splits the error into its faults, each of which is reported by itself.
    pub fn faults(mut self) -> Vec<Self> {
        let mut all = std::mem::take(&mut self.others).into_vec();
        all.insert(0, self);
        all
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}help: {}", self.message, self.excerpt, self.help)
    }
}

impl std::error::Error for Error {}

/// `text` with an escape for each character that would move a terminal's cursor or reorder a line.
pub fn printable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        let reorders = matches!(c, '\u{61c}' | '\u{200d}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || reorders {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The candidate of which `word` is most likely a misspelling, if any is close.
pub fn nearest<'a>(word: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let scored = candidates.map(|candidate| (strsim::osa_distance(word, candidate), candidate));
    let (distance, nearest) = scored.min_by_key(|found| found.0)?;
    (distance <= word.len().max(3).div_ceil(2)).then_some(nearest)
}

/// The lines of `pattern` around `span`, with carets under it.
fn excerpt(pattern: &str, span: Range<usize>) -> String {
    let (before, rest) = pattern.split_at_checked(span.start).unwrap_or((pattern, ""));
    let mut above: Vec<&str> = before.rsplit('\n').take(1 + LINES_AROUND).collect();
    let mut below = rest.split('\n');
    let (head, line) = (above.remove(0), below.next().unwrap_or_default());
    let (fault, tail) = line.split_at_checked(span.len()).unwrap_or((line, ""));
    let (head, fault) = (last_chars(head), first_chars(fault, CHARS_AROUND));
    let tail = if fault.ends_with('…') { String::new() } else { first_chars(tail, CHARS_AROUND) };

    let whole_line = |line: &str| first_chars(line, 2 * CHARS_AROUND);
    let mut lines: Vec<String> = above.into_iter().rev().map(whole_line).collect();
    lines.push(format!("{head}{fault}{tail}"));
    lines.push(" ".repeat(head.width()) + &"^".repeat(fault.width().max(1)));
    lines.extend(below.take(LINES_AROUND).map(whole_line));
    lines.iter().filter(|line| !line.trim().is_empty()).fold(String::new(), |mut text, line| {
        let _ = writeln!(text, "  {line}");
        text
    })
}

fn first_chars(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

fn last_chars(text: &str) -> String {
    match text.char_indices().nth_back(CHARS_AROUND) {
        Some((cut, _)) => format!("…{}", printable(&text[cut..])),
        None => printable(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carets_stand_under_the_fault_however_wide_the_characters_are() {
        let error = Error::new(ErrorKind::Syntax, "what", "how").at("日本(a", 6..7);
        assert_eq!(error.to_string(), "what\n  日本(a\n      ^\nhelp: how");
    }

    #[test]
    fn only_a_close_candidate_is_suggested() {
        let suggest = |word| nearest(word, &mut ["max_bytes", "max_stack"].into_iter());
        assert_eq!([suggest("max_btyes"), suggest("size")], [Some("max_bytes"), None]);
    }
}
