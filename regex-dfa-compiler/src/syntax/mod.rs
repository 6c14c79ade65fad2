//! From pattern text to the syntax tree.
//!
//! `regex-syntax` parses. Its AST gives the shape, because that keeps `a|b` as two positions and
//! knows where each part was written; its translator gives the meaning of each leaf.

mod advice;
pub mod class;
pub(crate) mod copies;
mod cost;
mod groups;
pub(crate) mod loose;
mod lower;
pub(crate) mod shape;
pub mod tree;

use std::fmt::Write;

use regex_syntax::ast::{self, Ast};

use crate::limits::{MAX_LIST_BYTES, MAX_NESTING, MAX_PATTERN_BYTES, MAX_POSITIONS};
use crate::syntax::tree::{Leaf, Node, Rule, Tree};
use crate::{Error, ErrorKind, printable};

pub(crate) use advice::blame_bytes;
pub use advice::blame_states;
pub use groups::Group;

/// The number of the group that holds `r₁` in a lexer's rule `r₁/r₂`. No pattern's own has it.
pub(crate) const HEAD_GROUP: u32 = 0;

/// What a matcher will be run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Haystack {
    /// `&str`: the pattern must not match anything but UTF-8.
    Str,
    /// `&[u8]`.
    Bytes,
}

/// The text of a pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    text: String,
    unicode: bool,
    /// Where a byte above 0x7F of a byte string became an escape in `text`.
    raw_bytes: Vec<usize>,
    /// Whether it is the `r₂` of a rule `r₁/r₂`, whose `r₁` is the pattern before it.
    pub(crate) is_lookahead: bool,
}

impl Pattern {
    /// A pattern from a string literal: Unicode is on.
    pub fn new(text: &str) -> Self {
        let (text, raw_bytes) = (text.to_owned(), Vec::new());
        Self { text, unicode: true, raw_bytes, is_lookahead: false }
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
        Self { text, unicode: false, raw_bytes, is_lookahead: false }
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

    /// Makes this what must follow the pattern before it in a lexer's list.
    pub fn into_lookahead(self) -> Self {
        Self { is_lookahead: true, ..self }
    }

    /// The pattern as `regex-syntax` reads it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Makes `error` point at the whole pattern.
    pub fn blame(&self, error: Error) -> Error {
        error.at(&self.text, 0..self.text.len())
    }

    fn blame_span(&self, error: Error, span: &ast::Span) -> Error {
        error.at(&self.text, span.start.offset..span.end.offset)
    }

    fn ast(&self) -> Result<Ast, Error> {
        self.check_length(MAX_LIST_BYTES)?;
        let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
        parser.parse(&self.text).map_err(|error| advice::for_parser(self, &error))
    }

    fn check_length(&self, most: usize) -> Result<(), Error> {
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

/// The index of each rule's first pattern.
pub(crate) fn rule_starts(patterns: &[Pattern]) -> impl Iterator<Item = usize> {
    (0..patterns.len()).filter(|&index| !patterns[index].is_lookahead)
}

/// Builds the tree of `(r)#` for each rule, joined by `|`.
pub fn parse(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    build(patterns, Dialect { haystack, allows_lazy: true, allows_lists: false, is_loose: false })
}

/// [`parse`] for a search. The tree may pass the limit on positions by as much as a list of words would.
pub fn parse_search(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    build(patterns, Dialect { haystack, allows_lazy: true, allows_lists: true, is_loose: false })
}

/// [`parse_search`] without the bounds of the counts that are [`loose`].
pub(crate) fn parse_loose(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    build(patterns, Dialect { haystack, allows_lazy: true, allows_lists: true, is_loose: true })
}

/// [`parse`] for a lexer, in which a lazy repetition would silently be greedy.
pub(crate) fn parse_lexer(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    build(patterns, Dialect { haystack, allows_lazy: false, allows_lists: false, is_loose: false })
}

/// What a macro allows in its patterns.
#[derive(Clone, Copy)]
struct Dialect {
    haystack: Haystack,
    allows_lazy: bool,
    allows_lists: bool,
    is_loose: bool,
}

fn build(patterns: &[Pattern], dialect: Dialect) -> Result<Tree, Error> {
    let mut tree = Tree::default();
    if dialect.allows_lists {
        let bytes: usize = patterns.iter().map(|pattern| pattern.text.len() + 1).sum();
        tree.leeway = bytes.min(MAX_LIST_BYTES).saturating_sub(MAX_POSITIONS);
    }
    let (mut all, mut meanings) = (None, lower::Meanings::new());
    let mut lower = |index: usize, tree: &mut Tree| {
        let most = if dialect.allows_lists { MAX_LIST_BYTES } else { MAX_PATTERN_BYTES };
        let body = patterns[index]
            .check_length(most)
            .and_then(|()| lower::lower(&patterns[index], dialect, tree, &mut meanings));
        body.map_err(|error| error.in_pattern(index))
    };
    for (rule, index) in rule_starts(patterns).enumerate() {
        let mut body = lower(index, &mut tree)?;
        if patterns.get(index + 1).is_some_and(|next| next.is_lookahead) {
            let head = tree.push(Node::Group(body, HEAD_GROUP));
            let tail = lower(index + 1, &mut tree)?;
            body = tree.push(Node::Cat(head, tail));
        }
        let marker = tree.push_leaf(Leaf::End(Rule::new(rule)));
        let marked = tree.push(Node::Cat(body, marker));
        all = tree.extend(all, marked, Node::Or);
    }
    if all.is_none() {
        tree.push(Node::Empty);
    }
    Ok(tree)
}
