//! The line of help under each error, and the part of the pattern to blame for a size.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir;

use super::groups::each_node;
use super::lower::counts;
use super::{Pattern, foreign};
use crate::limits::MAX_NESTING;
use crate::{Error, ErrorKind};

pub(super) fn for_parser(pattern: &Pattern, error: &ast::Error) -> Error {
    use ast::ErrorKind::*;
    let message = match error.kind() {
        NestLimitExceeded(_) => format!("the nesting is deeper than the limit of {MAX_NESTING}"),
        UnsupportedLookAround => LOOK_AROUND.to_owned(),
        kind => kind.to_string(),
    };
    let help = match error.kind() {
        ClassEscapeInvalid => "an anchor or word boundary cannot stand inside `[…]`; move it out",
        ClassRangeInvalid => r"put the lower end first, or write `\-` to match a hyphen",
        ClassRangeLiteral => {
            r"a range runs between two single characters; write `\-` to match a hyphen"
        }
        ClassUnclosed => r"add `]`, or write `\[` to match a bracket",
        DecimalEmpty | RepetitionCountDecimalEmpty => {
            r"write `{n}`, `{n,}` or `{n,m}`, or `\{` to match a brace"
        }
        DecimalInvalid => "use a smaller count",
        EscapeHexEmpty | EscapeHexInvalidDigit => {
            r"write hexadecimal digits, as in `\x7F` or `\u{20AC}`"
        }
        EscapeHexInvalid => "use a code point up to 10FFFF, outside D800 to DFFF",
        EscapeUnexpectedEof => r"finish the escape, or write `\\` to match a backslash",
        EscapeUnrecognized => r"this syntax has no such escape; write `\\` to match a backslash",
        FlagDanglingNegation => "name a flag after the `-`, as in `(?-u)`",
        FlagDuplicate { .. } => "name each flag once",
        FlagRepeatedNegation { .. } => {
            "write one `-` before all the flags to turn off, as in `(?i-su)`"
        }
        FlagUnexpectedEof => "close the flags with `)`, or with `:` to start a group",
        FlagUnrecognized => {
            "the flags are i, m, s, R, U, u and x; `(?:…)` groups without capturing"
        }
        GroupNameDuplicate { .. } => "give each group its own name",
        GroupNameEmpty | GroupNameInvalid => {
            "start the name with a letter or `_`, as in `(?<year>…)`"
        }
        GroupNameUnexpectedEof => "close the name with `>`",
        GroupUnclosed => r"add `)`, or write `\(` to match a parenthesis",
        GroupUnopened => r"add `(`, or write `\)` to match a parenthesis",
        NestLimitExceeded(_) => "remove the groups that are not needed",
        RepetitionCountInvalid => "put the smaller count first",
        RepetitionCountUnclosed => r"add `}`, or write `\{` to match a brace",
        RepetitionMissing => r"put something before it to repeat, or a `\` to match it as it is",
        SpecialWordBoundaryUnclosed
        | SpecialWordBoundaryUnrecognized
        | SpecialWordOrRepetitionUnexpectedEof => {
            r"write `\b{start}`, `\b{end}`, `\b{start-half}` or `\b{end-half}`"
        }
        UnsupportedBackreference => BACKREFERENCE_HELP,
        UnsupportedLookAround => {
            "use `\\b`, `^` or `$`, or capture the part that you want; `dfa!` and a lexer's rule also take `and = \"…\"` and `not = \"…\"`, and the rule `followed_by = \"…\"`"
        }
        _ => SYNTAX_HELP,
    };
    let refusal = foreign::refusal(&pattern.text, error)
        .unwrap_or_else(|| Error::new(ErrorKind::Syntax, message, help));
    pattern.blame_span(refusal, error.span())
}

pub(super) const LOOK_AROUND: &str = "look-around is not supported";
pub(super) const BACKREFERENCE_HELP: &str =
    "capture both parts with `regex!`, and compare them in code";
const SYNTAX_HELP: &str = "the syntax is that of the `regex` crate";

pub(super) fn for_translator(pattern: &Pattern, error: &hir::Error) -> Error {
    use hir::ErrorKind::*;
    let help = match error.kind() {
        UnicodeNotAllowed => {
            r"turn Unicode on here with `(?u:…)`, or write the bytes, as in `\xC3\xA9`"
        }
        InvalidUtf8 => {
            "keep Unicode on here, or match bytes with `bytes::regex!` or `#[lex(bytes)]`"
        }
        UnicodePropertyNotFound | UnicodePropertyValueNotFound => {
            r"name a general category, script or property, as in `\p{Lu}`, `\p{Greek}` or `\p{Emoji}`"
        }
        _ => SYNTAX_HELP,
    };
    pattern.blame_span(Error::new(ErrorKind::Syntax, error.kind().to_string(), help), error.span())
}

/// Points an error about states at the largest count, which is nearly always the cause.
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

/// Points an error about table size at the first class that pulls in Unicode, if `wide`.
pub(crate) fn blame_bytes(patterns: &[Pattern], wide: bool, mut error: Error) -> Error {
    let pulls_in_unicode = |ast: &Ast| match ast {
        Ast::ClassPerl(_) | Ast::ClassUnicode(_) => Some(2),
        Ast::Dot(_) => Some(1),
        _ => None,
    };
    if !wide {
        return blame_only(patterns, error);
    }
    error.help += "\nnote: the pattern pulls in Unicode; for ASCII input, `(?-u)` leaves it out of \
                   classes, `.`, `\\b` and `(?i)`";
    match highest(patterns, pulls_in_unicode) {
        Some((rule, span)) => patterns[rule].blame_span(error, &span).in_pattern(rule),
        None => blame_only(patterns, error),
    }
}

fn blame_only(patterns: &[Pattern], error: Error) -> Error {
    match patterns {
        [only] => only.blame(error),
        _ => error,
    }
}

/// The first part of any pattern with the highest score.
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
