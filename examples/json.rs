//! Lexes a JSON file, and prints each token with its line and column.
//!
//! ```text
//! cargo run --example json              # a shipped sample
//! cargo run --example json -- FILE      # or `-` for standard input
//! ```
//!
//! The exit status is 1 if some text is no token, and 2 if the input cannot be read.

mod input;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use regex_dfa_runtime::Lex;

#[derive(Lex)]
#[lex(bytes, skip = r"[ \t\r\n]+")]
enum Token<'a> {
    #[regex(r"[{}\[\]:,]")]
    Mark(char),
    #[token("null")]
    Null,
    #[regex("true|false")]
    Bool(bool),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(
        r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#,
        followed_by = r"[ \t\r\n]*:"
    )]
    Key(&'a [u8]),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'a [u8]),
}

fn main() -> ExitCode {
    input::run(std::env::args_os().nth(1), include_bytes!("data/pump.json"), list)
}

fn list(input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<bool> {
    let mut source = Vec::new();
    input.read_to_end(&mut source)?;
    let (mut all_good, mut line, mut line_start, mut seen) = (true, 1, 0, 0);
    for (token, span) in Token::lexer(&source).spanned() {
        for at in (seen..span.start).filter(|&at| source[at] == b'\n') {
            (line, line_start) = (line + 1, at + 1);
        }
        (seen, all_good) = (span.start, all_good && token.is_ok());
        write!(out, "{line}:{}: ", span.start - line_start + 1)?;
        match token {
            Ok(Token::Mark(mark)) => writeln!(out, "{mark}"),
            Ok(Token::Null) => writeln!(out, "null"),
            Ok(Token::Bool(value)) => writeln!(out, "bool {value}"),
            Ok(Token::Number(digits)) => writeln!(out, "number {digits}"),
            Ok(Token::Key(text)) => writeln!(out, "key {}", input::shown(text)),
            Ok(Token::Text(text)) => writeln!(out, "string {}", input::shown(text)),
            Err(error) => writeln!(out, "ERROR {}", input::shown(&source[error.span()])),
        }?;
    }
    Ok(all_good)
}
