//! The message and the line of help for each error that `regex-syntax` finds.

use regex_syntax::{ast, hir};

use super::foreign::{self, BACKREFERENCE_HELP};
use crate::limits::MAX_NESTING;
use crate::{Error, ErrorKind};

/// Our wording of the parser's `error` in `text`. The caller points it at its place.
pub(super) fn for_parser(text: &str, error: &ast::Error) -> Error {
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
    foreign::refusal(text, error).unwrap_or_else(|| Error::new(ErrorKind::Syntax, message, help))
}

pub(super) const LOOK_AROUND: &str = "look-around is not supported";
const SYNTAX_HELP: &str = "the syntax is that of the `regex` crate";

/// Our wording of the translator's `error`. The caller points it at its place.
pub(super) fn for_translator(error: &hir::Error) -> Error {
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
    Error::new(ErrorKind::Syntax, error.kind().to_string(), help)
}
