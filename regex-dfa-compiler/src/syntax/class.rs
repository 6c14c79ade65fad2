//! The set of characters or bytes that one position matches.

use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

use regex_syntax::hir::{self, HirKind};

/// The largest code point.
pub const MAX_CHAR: u32 = char::MAX as u32;

index_type! {
    /// A class in [`Tree::classes`](crate::syntax::tree::Tree::classes).
    ClassId
}

/// A set of code points or of bytes. A set that is all ASCII counts as both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    /// Inclusive ranges, sorted and disjoint.
    pub ranges: Vec<(u32, u32)>,
    /// Whether the members above 0x7F are bytes rather than code points.
    pub raw: bool,
}

impl Class {
    /// A set of code points.
    pub fn chars(ranges: Vec<(u32, u32)>) -> Self {
        Self { ranges, raw: false }
    }

    /// A set of bytes.
    pub fn bytes(ranges: Vec<(u32, u32)>) -> Self {
        let raw = ranges.last().is_some_and(|&(_, last)| last > 0x7F);
        Self { ranges, raw }
    }

    /// The set of these bytes, which come in rising order.
    pub fn of_bytes(bytes: impl IntoIterator<Item = u8>) -> Self {
        let ranges: Vec<_> = bytes.into_iter().map(|byte| (byte.into(), byte.into())).collect();
        Self::bytes(join(&ranges))
    }

    /// Unicode's `\w`.
    pub fn word() -> Self {
        static WORD: LazyLock<Class> = LazyLock::new(|| {
            Class::from_hir(regex_syntax::parse(r"\w").expect("a valid pattern").kind())
        });
        WORD.clone()
    }

    /// The class of an expression that matches exactly one character or byte.
    pub(crate) fn from_hir(hir: &HirKind) -> Self {
        match hir {
            HirKind::Class(hir::Class::Unicode(set)) => {
                Self::chars(set.iter().map(|r| (r.start().into(), r.end().into())).collect())
            }
            HirKind::Class(hir::Class::Bytes(set)) => {
                Self::bytes(set.iter().map(|r| (r.start().into(), r.end().into())).collect())
            }
            HirKind::Literal(literal) => match std::str::from_utf8(&literal.0) {
                Ok(text) => Self::chars(text.chars().map(|c| (c.into(), c.into())).collect()),
                Err(_) => Self::of_bytes(literal.0.iter().copied()),
            },
            _ => Self::chars(Vec::new()),
        }
    }

    /// Adds the other case of each ASCII letter in the class.
    pub(crate) fn in_both_ascii_cases(self) -> Self {
        let letters = (b'A'..=b'z').filter(u8::is_ascii_alphabetic).map(u32::from);
        let others =
            letters.filter(|letter| self.contains(letter ^ 0x20)).map(|letter| (letter, letter));
        let mut ranges: Vec<_> = others.collect();
        ranges.extend_from_slice(&self.ranges);
        ranges.sort();
        Self { ranges: join(&ranges), ..self }
    }

    /// Whether the class has a character that takes several bytes in UTF-8.
    pub fn is_wide(&self) -> bool {
        !self.raw && self.ranges.last().is_some_and(|&(_, last)| last > 0x7F)
    }

    /// Ranges that cover every byte of every member. If any member is beyond ASCII, they cover all
    /// bytes above 0x7F.
    pub(crate) fn rough_bytes(&self) -> impl Iterator<Item = (u8, u8)> {
        let ascii = self.ranges.partition_point(|range| range.1 < 0x80);
        self.ranges.iter().take(ascii + 1).map(|&(first, last)| {
            (first.min(0x80) as u8, if last < 0x80 { last as u8 } else { 0xFF })
        })
    }

    /// Whether `unit` is a member.
    pub fn contains(&self, unit: u32) -> bool {
        let after = self.ranges.partition_point(|&(first, _)| first <= unit);
        after > 0 && unit <= self.ranges[after - 1].1
    }

    /// The class as a step function: each unit at which membership changes, with `inside` or
    /// `outside` for the units from there.
    pub(crate) fn runs<T: Copy>(&self, inside: T, outside: T) -> Vec<(u32, T)> {
        let mut runs = vec![(0, outside)];
        for &(first, last) in &self.ranges {
            runs.extend_from_slice(&[(first, inside), (last + 1, outside)]);
        }
        runs
    }

    fn complement(&self) -> Vec<(u32, u32)> {
        let end = if self.raw { 0xFF } else { MAX_CHAR } + 1;
        let (mut gaps, mut from) = (Vec::new(), 0);
        for &(first, last) in &[&self.ranges[..], &[(end, end)]].concat() {
            if from < first {
                gaps.push((from, first - 1));
            }
            from = last + 1;
        }
        gaps
    }

    /// Writes one member as pattern syntax, with a `\` before it if it is `special`.
    fn write_unit(&self, f: &mut fmt::Formatter<'_>, unit: u32, special: &str) -> fmt::Result {
        match char::from_u32(unit).filter(|c| c.is_ascii() || !self.raw) {
            Some(c @ ('\n' | '\r' | '\t')) => write!(f, "{}", c.escape_default()),
            Some(c) if special.contains(c) => write!(f, "\\{c}"),
            Some(c) if c.is_ascii_graphic() || c == ' ' => f.write_char(c),
            // `escape_debug` knows which letters would combine with the character before them.
            Some(c) if c.is_alphanumeric() && c.escape_debug().len() == 1 => f.write_char(c),
            _ if self.raw || unit < 0x80 => write!(f, "\\x{unit:02X}"),
            _ => write!(f, "\\u{{{unit:X}}}"),
        }
    }
}

/// Written out because, unoptimised, the derived code makes a dozen calls for each of hundreds of
/// ranges.
impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mut ranges = &self.ranges[..];
        state.write_usize(ranges.len() << 1 | self.raw as usize);
        while let [(first, last), rest @ ..] = ranges {
            state.write_u64((*first as u64) << 32 | *last as u64);
            ranges = rest;
        }
    }
}

/// Joins the ranges that touch in a sorted list.
pub(crate) fn join(ranges: &[(u32, u32)]) -> Vec<(u32, u32)> {
    let mut joined: Vec<(u32, u32)> = Vec::new();
    for &(first, last) in ranges {
        match joined.last_mut() {
            Some(previous) if previous.1 + 1 >= first => previous.1 = previous.1.max(last),
            _ => joined.push((first, last)),
        }
    }
    joined
}

/// Pattern syntax, such as `a` or `[0-9a-f]`. The precision limits the number of ranges shown.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let complement = self.complement();
        let (open, ranges) = match self.ranges[..] {
            [(first, last)] if first == last && first != u32::from(b' ') => {
                return self.write_unit(f, first, r"\.+*?()|[]{}^$#");
            }
            _ if complement.is_empty() => {
                return f.write_str(if self.raw { "(?s-u:.)" } else { "(?s:.)" });
            }
            [] => return f.write_str(r"[^\s\S]"),
            _ if complement.len() < self.ranges.len() => ("[^", &complement),
            _ => ("[", &self.ranges),
        };
        f.write_str(open)?;
        let shown = f.precision().unwrap_or(usize::MAX);
        for &(first, last) in ranges.iter().take(shown) {
            self.write_unit(f, first, r"\[]^-&~")?;
            if last > first {
                f.write_str(if last > first + 1 { "-" } else { "" })?;
                self.write_unit(f, last, r"\[]^-&~")?;
            }
        }
        if ranges.len() > shown {
            write!(f, "… {} more ranges", ranges.len() - shown)?;
        }
        f.write_char(']')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_is_shown_in_its_shorter_form() {
        let of = |pattern| Class::from_hir(regex_syntax::parse(pattern).unwrap().kind());
        for pattern in ["a", r"\.", "[0-9a-f]", r"[^\n]", "(?s:.)"] {
            assert_eq!(of(pattern).to_string(), pattern);
        }
        assert_eq!(of("[a-cé]").in_both_ascii_cases(), of("[A-Ca-cé]"));
    }
}
