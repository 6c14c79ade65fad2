//! How classes, assertions, states and sets are written.

use std::fmt;
use std::sync::LazyLock;

use regex_dfa_compiler::dfa::StateId;
use regex_dfa_compiler::syntax::class::Class;
use regex_dfa_compiler::{Haystack, Look, Pattern, syntax};
use serde::Serialize;

/// The most ranges of a class that are written out.
const MAX_RANGES: usize = 8;

/// A class in pattern syntax, by its short name if it has one.
pub(crate) fn class(class: &Class) -> String {
    static NAMED: LazyLock<Vec<(&str, Class)>> = LazyLock::new(|| {
        let parse = |name| {
            Some((name, syntax::parse(&[Pattern::new(name)], Haystack::Str).ok()?.classes.pop()?))
        };
        [".", r"\d", r"\D", r"\s", r"\S", r"\w", r"\W"].into_iter().filter_map(parse).collect()
    });
    NAMED
        .iter()
        .find(|named| named.1 == *class)
        .map_or_else(|| format!("{class:.MAX_RANGES$}"), |named| named.0.to_owned())
}

/// An assertion in pattern syntax.
pub(crate) fn look(look: Look) -> &'static str {
    match look {
        Look::Start => "^",
        Look::End => "$",
        Look::StartLF => "(?m:^)",
        Look::EndLF => "(?m:$)",
        Look::StartCRLF => "(?mR:^)",
        Look::EndCRLF => "(?mR:$)",
        Look::WordAscii => r"(?-u:\b)",
        Look::WordAsciiNegate => r"(?-u:\B)",
        Look::WordUnicode => r"\b",
        Look::WordUnicodeNegate => r"\B",
        Look::WordStartAscii => r"(?-u:\<)",
        Look::WordEndAscii => r"(?-u:\>)",
        Look::WordStartUnicode => r"\<",
        Look::WordEndUnicode => r"\>",
        Look::WordStartHalfAscii => r"(?-u:\b{start-half})",
        Look::WordEndHalfAscii => r"(?-u:\b{end-half})",
        Look::WordStartHalfUnicode => r"\b{start-half}",
        Look::WordEndHalfUnicode => r"\b{end-half}",
    }
}

/// `A` to `Z`, then `AA` and so on. The dead state has no name.
pub(crate) fn state(state: StateId) -> String {
    let (mut name, mut rest) = (String::new(), state.0);
    while let Some(less) = rest.checked_sub(1) {
        name.insert(0, char::from(b'A' + (less % 26) as u8));
        rest = less / 26;
    }
    name
}

/// `count` and `noun`, in the plural if need be.
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A member of a [`Set`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(transparent)]
pub(crate) struct Member {
    pub(crate) number: u32,
    /// Whether it is a member only where an assertion holds.
    #[serde(skip)]
    pub(crate) is_guarded: bool,
}

/// A set of positions or of NFA states. A precision, as in `{set:.4}`, limits how many members are shown.
#[derive(Clone, Default, Serialize)]
pub(crate) struct Set(pub(crate) Vec<Member>);

impl FromIterator<(u32, bool)> for Set {
    fn from_iter<I: IntoIterator<Item = (u32, bool)>>(members: I) -> Self {
        let mut set = Vec::from_iter(
            members.into_iter().map(|(number, is_guarded)| Member { number, is_guarded }),
        );
        set.sort();
        Self(set)
    }
}

impl fmt::Display for Set {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = self.0.iter().take(f.precision().unwrap_or(usize::MAX));
        let mut parts: Vec<String> = shown
            .map(|member| format!("{}{}", member.number, if member.is_guarded { "?" } else { "" }))
            .collect();
        if parts.len() < self.0.len() {
            parts.push(format!("… {} more", self.0.len() - parts.len()));
        }
        write!(f, "{{{}}}", parts.join(","))
    }
}
