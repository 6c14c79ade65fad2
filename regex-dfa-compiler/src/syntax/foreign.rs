//! Errors for syntax that comes from PCRE or Lex, each with what to write here in its place.

use regex_syntax::ast::{self, ErrorKind::*};

use crate::{Error, ErrorKind};

const BACKREFERENCES: &str = "backreferences are not supported";
pub(super) const BACKREFERENCE_HELP: &str =
    "capture both parts with `regex!`, and compare them in code";
/// The message and the help for a call of a group, such as `(?1)`.
const RECURSION: (&str, &str) = (
    "a group cannot be called",
    "name the part with the option `subpattern name = \"…\"`, and write `(?&name)`; it cannot nest in itself",
);

/// Escapes that the parser does not know, each with its help.
const ESCAPES: &[(&str, &str)] = &[
    (r"\Z", r"write `\z` for the end of the input, or `\n?\z` to allow a last line break"),
    (r"\Q", r"put a `\` before each special character"),
    (r"\E", r"put a `\` before each special character"),
    (r"\e", r"write `\x1B`"),
    (r"\h", r"write `[ \t]`"),
    (r"\H", r"write `[^ \t]`"),
    (r"\R", r"write `\r?\n`"),
    (r"\N{", r"write the code point in hexadecimal, as in `\u{41}`"),
    (r"\N", r"write `[^\n]`"),
    (r"\V", r"write `[^\n\v\f\r]`"),
    (r"\X", r"write `\P{M}\p{M}*` for a character and its marks"),
    (r"\C", r"write `(?s-u:.)` for any byte"),
    (r"\K", "put a group around what follows it, and read that group"),
    (r"\G", "call `find_at`, and compare the match's start; or use a lexer"),
    (r"\c", r"write the character in hexadecimal, as in `\x03` for control-C"),
    (r"\o", r"write the character in hexadecimal, as in `\x1B`"),
];

/// What may follow a `(`, each with a message and its help.
const GROUPS: &[(&str, (&str, &str))] = &[
    (
        "?>",
        (
            "atomic groups are not supported",
            "write `(?:…)`; a DFA does not backtrack, so they would save no time",
        ),
    ),
    (
        "?#",
        (
            "comment groups are not supported",
            "turn on `(?x)`, and write `# …` to the end of a line",
        ),
    ),
    (
        "?|",
        (
            "branch resets are not supported",
            "write `(?:…|…)`, and give each group a number or name of its own",
        ),
    ),
    ("?'", ("a group's name is not written in quotes", "write `(?<name>…)`")),
    ("?(DEFINE)", ("`DEFINE` is not supported", RECURSION.1)),
    ("?(", ("conditionals are not supported", "write each case out, joined by `|`")),
    ("?P>", RECURSION),
    ("?P=", (BACKREFERENCES, BACKREFERENCE_HELP)),
    (
        "?&",
        (
            "a subpattern's name is missing or not closed",
            "write `(?&name)`, with letters, digits and `_`",
        ),
    ),
    (
        "*",
        (
            "verbs are not supported",
            r"leave `(*UTF)` and `(*UCP)` out, as Unicode is on; or write `\*` to match a star",
        ),
    ),
];

/// Whether the escape that opens `text` is octal, as Lex and PCRE read it, rather than a group's number.
fn is_octal(text: &str) -> bool {
    matches!(text.as_bytes(), [_, b'0', ..] | [_, b'1'..=b'3', b'0'..=b'7', b'0'..=b'7', ..])
}

/// A better error than the parser's `error`, if that is at syntax from PCRE or Lex.
pub(super) fn refusal(text: &str, error: &ast::Error) -> Option<Error> {
    let (before, rest) = text.split_at_checked(error.span().start.offset)?;
    let fault = |message: &str, help: &str| Some(Error::new(ErrorKind::Syntax, message, help));
    let in_group = before
        .strip_suffix('?')
        .or(Some(before))
        .and_then(|before| before.strip_suffix('('))
        .map(|before| &text[before.len() + 1..]);
    match error.kind() {
        ClassEscapeInvalid if rest.starts_with(r"\b") => fault(
            &error.kind().to_string(),
            r"write `\x08` for a backspace, or move the word boundary out of the class",
        ),
        EscapeUnrecognized if rest.starts_with(r"\g<") => fault(RECURSION.0, RECURSION.1),
        EscapeUnrecognized if rest.starts_with(r"\k") || rest.starts_with(r"\g") => {
            fault(BACKREFERENCES, BACKREFERENCE_HELP)
        }
        EscapeUnrecognized => fault(
            &error.kind().to_string(),
            ESCAPES.iter().find(|escape| rest.starts_with(escape.0))?.1,
        ),
        UnsupportedBackreference if is_octal(rest) => fault(
            "octal escapes are not supported",
            r"write the character in hexadecimal, as in `\x00` or `\x1B`",
        ),
        FlagUnrecognized if rest.starts_with(|c: char| c.is_ascii_digit() || c == '+') => {
            fault(RECURSION.0, RECURSION.1)
        }
        FlagUnrecognized | RepetitionMissing if in_group.is_some() && !rest.starts_with('{') => {
            let (message, help) = GROUPS
                .iter()
                .find(|group| in_group.is_some_and(|rest| rest.starts_with(group.0)))?
                .1;
            fault(message, help)
        }
        DecimalEmpty | RepetitionCountDecimalEmpty | RepetitionMissing => {
            let inside = rest
                .strip_prefix('{')
                .or(before.ends_with('{').then_some(rest))?
                .split_once('}')?
                .0;
            if let Some(most) = inside.strip_prefix(',').filter(|most| most.parse::<u32>().is_ok())
            {
                return fault("a count needs its lower bound", &format!("write `{{0,{most}}}`"));
            }
            let is_name = inside.starts_with(char::is_alphabetic)
                && inside.chars().all(|c| c.is_alphanumeric() || c == '_');
            let help = format!(
                "write `(?&{inside})`, and define it with the option `subpattern {inside} = \"…\"`; or write `\\{{` to match a brace"
            );
            fault("a name in braces is not a count", &help).filter(|_| is_name)
        }
        _ => None,
    }
}
