//! Lexes a small language that has interpolated strings and nested comments.
//!
//! ```text
//! cargo run --example language              # a shipped sample
//! cargo run --example language -- FILE      # or `-` for standard input
//! ```
//!
//! It stops at the first bad token, with exit status 1. The status is 2 if the input cannot be read.

mod input;

use std::io::{self, BufRead, Write};
use std::ops::Range;
use std::process::ExitCode;

use regex_dfa_runtime::{Lex, Lexer, regex};

/// The tokens outside a string.
#[derive(Clone, Copy, Debug, Lex)]
#[lex(skip = r"\s+", skip = r"//[^\r\n]*")]
enum Code {
    #[regex("let|if|else|while")]
    Keyword,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex("[0-9]+")]
    Number,
    #[regex("[-+*/=<>(),;]")]
    Mark,
    #[token("{")]
    Open,
    #[token("}")]
    Close,
    #[token("\"")]
    Quote,
    #[token("/*")]
    Comment,
}

/// The tokens inside one.
#[derive(Clone, Copy, Debug, Lex)]
enum Text {
    #[regex(r#"[^"\\$]+|\$"#)]
    Chars,
    #[regex(r#"\\["\\$nt]"#)]
    Escape,
    #[token("${")]
    Open,
    #[token("\"")]
    Quote,
}

/// What is wrong, and with which bytes.
type Fault = (&'static str, Range<usize>);

/// Gives `each` the kind and the span of every token.
fn lex(
    source: &str,
    each: &mut dyn FnMut(&dyn std::fmt::Debug, Range<usize>),
) -> Result<(), Fault> {
    let mut code = Code::lexer(source);
    // For each open brace, its span, and the opening quote of the string that it interrupts, if any.
    let mut braces = Vec::new();
    while let Some(token) = code.next() {
        let token = token.map_err(|error| ("no token starts with", error.span()))?;
        if let Code::Comment = token {
            pass_comment(&mut code)?;
        }
        each(&token, code.span());
        let quote = match token {
            Code::Quote => Some(code.span()),
            Code::Close => {
                braces.pop().map(|(_, quote)| quote).ok_or(("nothing opens", code.span()))?
            }
            Code::Open => {
                braces.push((code.span(), None));
                None
            }
            _ => None,
        };
        let Some(quote) = quote else { continue };
        let mut text = code.morph::<Text>();
        loop {
            let token = text.next().ok_or(("nothing closes", quote.clone()))?;
            let token = token.map_err(|error| ("no known escape follows", error.span()))?;
            each(&token, text.span());
            match token {
                Text::Open => break braces.push((text.span(), Some(quote))),
                Text::Quote => break,
                Text::Chars | Text::Escape => {}
            }
        }
        code = text.morph();
    }
    braces.pop().map_or(Ok(()), |(brace, _)| Err(("nothing closes", brace)))
}

/// Makes the `/*` that was just read take in all of its comment. No pattern can count how deep that is.
fn pass_comment<'s>(code: &mut Lexer<'s, Code>) -> Result<(), Fault> {
    let mut depth = 1;
    let last = regex!(r"/\*|\*/").find_iter(code.remainder()).find(|mark| {
        depth += if mark.as_str() == "/*" { 1 } else { -1 };
        depth == 0
    });
    code.bump(last.ok_or(("nothing closes", code.span()))?.end());
    Ok(())
}

/// A line and a column in characters, both from 1, that only move on.
struct Place {
    offset: usize,
    line: usize,
    column: usize,
}

impl Place {
    const START: Self = Self { offset: 0, line: 1, column: 1 };

    fn advance(&mut self, source: &str, to: usize) -> String {
        for (at, c) in source[self.offset..to].char_indices() {
            let ends_line =
                c == '\n' || c == '\r' && !source[self.offset + at..].starts_with("\r\n");
            (self.line, self.column) =
                if ends_line { (self.line + 1, 1) } else { (self.line, self.column + 1) };
        }
        self.offset = to;
        format!("{}:{}", self.line, self.column)
    }
}

fn main() -> ExitCode {
    input::run(std::env::args_os().nth(1), include_bytes!("data/greeting.txt"), list)
}

fn list(input: &mut dyn BufRead, out: &mut dyn Write) -> io::Result<bool> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let source = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let (mut place, mut written) = (Place::START, Ok(()));
    let outcome = match source.len() < bytes.len() {
        true => Err(("the file is not UTF-8, from", source.len()..source.len() + 1)),
        false => lex(source, &mut |kind, span| {
            if written.is_ok() {
                written = writeln!(
                    out,
                    "{}: {kind:?} {}",
                    place.advance(source, span.start),
                    input::shown(&bytes[span])
                );
            }
        }),
    };
    written?;
    if let Err((message, span)) = &outcome {
        let place = { Place::START }.advance(source, span.start);
        writeln!(out, "{place}: error: {message} `{}`", input::shown(&bytes[span.clone()]))?;
    }
    Ok(outcome.is_ok())
}
