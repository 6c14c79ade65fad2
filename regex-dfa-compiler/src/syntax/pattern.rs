//! The text of a pattern, and where each part of it was written.

use std::cell::OnceCell;
use std::fmt::Write;
use std::ops::Range;
use std::rc::Rc;

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Hir, translate::TranslatorBuilder};

use super::advice;
use crate::limits::{MAX_LIST_BYTES, MAX_NESTING};
use crate::{Error, ErrorKind, printable};

/// What a pattern is for. In a list of patterns, each that is not a rule belongs to the last rule
/// before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A pattern by itself.
    Rule,
    /// The trailing context `r₂` of a lexer's rule `r₁/r₂`. It comes right after its `r₁`.
    Lookahead,
    /// What each match must also match.
    And,
    /// What no match may also match.
    Not,
}

/// Which letters also match their other cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IgnoreCase {
    /// Only the letters of ASCII.
    Ascii,
    /// All letters, as after `(?i)`.
    All,
}

/// A `(?&name)` that was replaced by its subpattern.
#[derive(Clone, Debug)]
pub(super) struct Use {
    /// Where the `(?&name)` stands in the text as it was written.
    pub(super) written: Range<usize>,
    /// Where the group that replaced it stands in the expanded text.
    pub(super) group: Range<usize>,
    /// Where the subpattern's own text starts in the expanded text.
    pub(super) body: usize,
    /// The index of the subpattern among the definitions.
    pub(super) index: usize,
    pub(super) part: Rc<Pattern>,
}

/// The text of a pattern, and the settings that come from outside the text.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub(super) text: String,
    pub(super) unicode: bool,
    /// See [`Self::keeping_unicode`].
    pub(super) keeps_unicode: bool,
    /// Where a byte above 0x7F of a byte string became an escape in `text`.
    pub(super) raw_bytes: Vec<usize>,
    pub(crate) role: Role,
    pub(super) ignore_case: Option<IgnoreCase>,
    /// If the pattern uses subpatterns: its text as it was written, and the uses in order.
    pub(super) origin: Option<(String, Vec<Use>)>,
    /// The AST of `text`, once it has been parsed.
    pub(super) ast: OnceCell<Rc<Ast>>,
}

impl Pattern {
    /// A pattern from a string literal: Unicode is on.
    pub fn new(text: &str) -> Self {
        Self {
            text: text.to_owned(),
            unicode: true,
            keeps_unicode: false,
            raw_bytes: Vec::new(),
            role: Role::Rule,
            ignore_case: None,
            origin: None,
            ast: OnceCell::new(),
        }
    }

    /// A pattern from a byte-string literal: Unicode is off.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let (mut text, mut raw_bytes) = (String::new(), Vec::new());
        let mut escaped = false;
        for &byte in bytes {
            if byte.is_ascii() {
                text.push(byte.into());
            } else if escaped {
                // Left for the parser to refuse; `\` and `\xFF` would read as `\\`, `xFF`.
                text.push(char::REPLACEMENT_CHARACTER);
            } else {
                raw_bytes.push(text.len());
                let _ = write!(text, "\\x{byte:02X}");
            }
            escaped = byte == b'\\' && !escaped;
        }
        Self { unicode: false, raw_bytes, ..Self::new(&text) }
    }

    /// The pattern that matches just `bytes`.
    pub fn literal(bytes: &[u8]) -> Self {
        let escaped = |text: &str| printable(&regex_syntax::escape(text));
        match std::str::from_utf8(bytes) {
            Ok(text) => Self::new(&escaped(text)),
            Err(_) => Self::from_bytes(
                String::from_iter(bytes.iter().map(|&byte| match byte {
                    b' '..=b'~' => escaped(&char::from(byte).to_string()),
                    _ => format!(r"\x{byte:02X}"),
                }))
                .as_bytes(),
            ),
        }
    }

    /// Sets what the pattern is for.
    pub fn in_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Makes `letters` match in either case.
    pub fn ignoring_case(self, letters: IgnoreCase) -> Self {
        Self { ignore_case: Some(letters), ..self }
    }

    /// For a subpattern: if Unicode is on in it, keeps it on even inside a pattern that has it off.
    pub fn keeping_unicode(self) -> Self {
        Self { keeps_unicode: true, ..self }
    }

    /// Whether Unicode may be off anywhere in the pattern. If not, it matches only UTF-8.
    pub fn may_match_bytes(&self) -> bool {
        !self.unicode || self.text.contains("(?") && self.text.contains('-')
    }

    /// What the pattern is for.
    pub fn role(&self) -> Role {
        self.role
    }

    /// The pattern as `regex-syntax` reads it, with its subpatterns written out.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The pattern as the user wrote it, with each `(?&name)`.
    pub fn written(&self) -> &str {
        self.origin.as_ref().map_or(&self.text, |origin| &origin.0)
    }

    /// Makes `error` point at the whole pattern.
    pub fn blame(&self, error: Error) -> Error {
        error.at(self.written(), 0..self.written().len())
    }

    /// Makes `error` point to where the user wrote `span` of [`Self::text`], which may be inside a
    /// subpattern. An error that has a place already keeps it.
    pub fn blame_range(&self, mut error: Error, span: Range<usize>) -> Error {
        let (Some((written, uses)), false) = (&self.origin, error.has_place()) else {
            return error.at(&self.text, span);
        };
        if let Some(around) = uses
            .iter()
            .find(|each| each.body <= span.start && span.end <= each.body + each.part.text.len())
        {
            error.part = Some(around.index);
            return around
                .part
                .blame_range(error, span.start - around.body..span.end - around.body);
        }
        let place = |at: usize, is_end| match uses.iter().rfind(|each| each.group.start < at) {
            Some(last) if at >= last.group.end => last.written.end + (at - last.group.end),
            Some(around) if is_end => around.written.end,
            Some(around) => around.written.start,
            None => at,
        };
        error.at(written, place(span.start, false)..place(span.end, true))
    }

    pub(super) fn blame_span(&self, error: Error, span: &ast::Span) -> Error {
        self.blame_range(error, span.start.offset..span.end.offset)
    }

    /// The HIR that `regex-syntax` makes of the pattern, for any haystack.
    pub(crate) fn hir(&self) -> Option<Hir> {
        let mut translator = TranslatorBuilder::new();
        translator
            .utf8(false)
            .unicode(self.unicode)
            .case_insensitive(self.ignore_case == Some(IgnoreCase::All));
        translator.build().translate(&self.text, self.ast().ok()?).ok()
    }

    pub(super) fn ast(&self) -> Result<&Ast, Error> {
        if let Some(ast) = self.ast.get() {
            return Ok(ast);
        }
        self.check_length(MAX_LIST_BYTES)?;
        let ast = self.parse_as(&self.text)?;
        Ok(self.ast.get_or_init(|| Rc::new(ast)))
    }

    /// Parses `text`, a variant of the pattern's text that has each part at the same offset.
    pub(super) fn parse_as(&self, text: &str) -> Result<Ast, Error> {
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
        parser
            .parse(text)
            .map_err(|error| self.blame_span(advice::for_parser(&self.text, &error), error.span()))
    }

    pub(super) fn check_length(&self, most: usize) -> Result<(), Error> {
        if self.text.len() > most {
            let message =
                format!("the pattern has too many positions: it is longer than {most} bytes");
            return Err(self.blame(Error::new(
                ErrorKind::Positions,
                message,
                "split it into several patterns",
            )));
        }
        Ok(())
    }
}
