//! Finds the part of a pattern that is the likely cause when an automaton or a table is too large.

use regex_syntax::ast::{self, Ast};

use super::Pattern;
use super::walk::{counts, each_node};
use crate::{Error, ErrorKind};

/// Points an error about too many states at the largest count, which is nearly always the cause.
/// Any other error points at the whole pattern, if there is only one.
pub fn blame_states(patterns: &[Pattern], mut error: Error) -> Error {
    if error.kind != ErrorKind::States {
        return blame_only(patterns, error);
    }
    let count = |ast: &Ast| match ast {
        Ast::Repetition(repetition) => {
            let (min, max) = counts(repetition);
            Some(max.unwrap_or(min)).filter(|&count| count > 1)
        }
        _ => None,
    };
    let Some((rule, span)) = highest(patterns, count) else {
        error.help +=
            "\nnote: the likely cause is a long list, or loops that overlap what follows them";
        return blame_only(patterns, error);
    };
    error.help += "\nnote: the likely cause is this count; each step adds states, and doubles \
                   them in a search or after a loop that overlaps it, as in `.*a.{20}`";
    patterns[rule].blame_span(error, &span).in_pattern(rule)
}

/// Points an error about the size of the tables at the first class that pulls in Unicode, if the
/// pattern `has_unicode`.
pub(crate) fn blame_bytes(patterns: &[Pattern], has_unicode: bool, mut error: Error) -> Error {
    let pulls_in_unicode = |ast: &Ast| match ast {
        Ast::ClassPerl(_) | Ast::ClassUnicode(_) => Some(2),
        Ast::Dot(_) => Some(1),
        _ => None,
    };
    if !has_unicode {
        return blame_only(patterns, error);
    }
    error.help += "\nnote: the pattern pulls in Unicode; for ASCII input, `(?-u)` leaves it out of \
                   classes, `.`, `\\b` and `(?i)`";
    match highest(patterns, pulls_in_unicode) {
        Some((rule, span)) => patterns[rule].blame_span(error, &span).in_pattern(rule),
        None => blame_only(patterns, error),
    }
}

/// Points `error` at the whole pattern, if there is only one.
fn blame_only(patterns: &[Pattern], error: Error) -> Error {
    match patterns {
        [only] => only.blame(error),
        _ => error,
    }
}

/// The first node with the highest `score` in any of `patterns`: the index of its pattern, and its
/// place there.
fn highest(
    patterns: &[Pattern],
    score: impl Fn(&Ast) -> Option<usize>,
) -> Option<(usize, ast::Span)> {
    let mut best = None;
    for (rule, pattern) in patterns.iter().enumerate() {
        let Ok(root) = pattern.ast() else { continue };
        each_node(root, &mut |ast| {
            if score(ast) > best.map(|(score, _)| score) {
                best = score(ast).map(|score| (score, (rule, *ast.span())));
            }
        });
    }
    best.map(|(_, place)| place)
}
