//! One error type, shown as a cause, the place in the pattern, and a mend.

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
    /// It is malformed, or asks for what no finite automaton can do.
    Syntax,
    /// Its tree or followpos sets are too large.
    Positions,
    /// Its DFA is too large.
    States,
    /// Its tables exceed `max_bytes`.
    Bytes,
    /// Its working memory exceeds `max_stack`.
    Stack,
    /// It is a rule that could never do its job.
    Rule,
}

/// A refusal. `Display` gives the message that users see.
#[derive(Clone, Debug)]
pub struct Error {
    /// Why the pattern was refused.
    pub kind: ErrorKind,
    pub(crate) message: String,
    pub(crate) help: String,
    excerpt: Box<str>,
    /// Which of several patterns is at fault, if it is known.
    pub pattern: Option<usize>,
    /// Which subpattern it points into, if any.
    pub part: Option<usize>,
    /// Faults that have nothing to do with it.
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

    /// Whether it points somewhere.
    pub(crate) fn has_place(&self) -> bool {
        !self.excerpt.is_empty()
    }

    /// Blames the pattern at `index`, for the other faults too.
    pub fn in_pattern(self, index: usize) -> Self {
        let others =
            self.others.into_iter().map(|other| other.in_pattern(index)).collect::<Vec<_>>().into();
        Self { pattern: Some(index), others, ..self }
    }

    /// Fails with all of `faults`, if there are any. One in a subpattern counts once, however often that is used.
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

    /// Itself, and each other fault that was found with it.
    pub fn faults(mut self) -> Vec<Self> {
        let mut all: Vec<_> = std::mem::take(&mut self.others).into_iter().collect();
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

/// The candidate that `word` most looks like a slip for.
pub fn nearest<'a>(word: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    let scored = candidates.map(|candidate| (strsim::osa_distance(word, candidate), candidate));
    let (distance, nearest) = scored.min_by_key(|found| found.0 as u64)?;
    (distance <= word.len().max(3).div_ceil(2)).then_some(nearest)
}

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
