//! From pattern text to the syntax tree.
//!
//! `regex-syntax` parses. Its AST gives the shape, because that keeps `a|b` as two positions and
//! knows where each part was written; its translator gives the meaning of each leaf.

mod advice;
mod cache;
pub mod class;
pub(crate) mod copies;
mod cost;
mod foreign;
mod groups;
mod look_around;
pub(crate) mod loose;
mod lower;
mod pattern;
pub(crate) mod shape;
mod subpatterns;
pub mod tree;

use crate::error::MAX_FAULTS;
use crate::limits::{MAX_LIST_BYTES, MAX_PATTERN_BYTES, MAX_POSITIONS};
use crate::syntax::tree::{Condition, Leaf, Node, Rule, Tree};
use crate::{Error, ErrorKind};

pub(crate) use advice::blame_bytes;
pub use advice::blame_states;
pub use groups::Group;
pub(crate) use look_around::as_conditions;
pub use pattern::{IgnoreCase, Pattern, Role};
pub use subpatterns::Subpatterns;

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

/// The index of each rule's first pattern.
pub(crate) fn rule_starts(patterns: &[Pattern]) -> impl Iterator<Item = usize> {
    (0..patterns.len()).filter(|&index| patterns[index].role == Role::Rule)
}

/// Builds the tree of `(r)#` for each rule, and then for each `and` and `not`, joined by `|`.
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
pub fn parse_lexer(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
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
    let mut faults = Vec::new();
    // After a fault it goes on with an empty pattern, to find the others; but not past a limit.
    let mut lower = |index: usize, dialect: Dialect, tree: &mut Tree| {
        let most = if dialect.allows_lists { MAX_LIST_BYTES } else { MAX_PATTERN_BYTES };
        let goes_on = faults.len() < MAX_FAULTS
            && faults.iter().all(|fault: &Error| fault.kind == ErrorKind::Syntax);
        let body = goes_on.then(|| {
            patterns[index]
                .check_length(most)
                .and_then(|()| lower::lower(&patterns[index], dialect, tree, &mut meanings))
        });
        let body = body.and_then(|body| {
            body.map_err(|error| faults.extend(error.in_pattern(index).faults())).ok()
        });
        body.unwrap_or_else(|| tree.push(Node::Empty))
    };
    let mut mark = |tree: &mut Tree, body, rule| {
        let marker = tree.push_leaf(Leaf::End(Rule::new(rule)));
        let marked = tree.push(Node::Cat(body, marker));
        all = tree.extend(all, marked, Node::Or);
    };
    let mut rules = 0;
    for index in rule_starts(patterns) {
        let mut body = lower(index, dialect, &mut tree);
        if has_lookahead(patterns, index) {
            let head = tree.push(Node::Group(body, HEAD_GROUP));
            let tail = lower(index + 1, dialect, &mut tree);
            body = tree.push(Node::Cat(head, tail));
        }
        mark(&mut tree, body, rules);
        rules += 1;
    }
    let mut seen = 0;
    for (index, pattern) in patterns.iter().enumerate() {
        seen += usize::from(pattern.role == Role::Rule);
        if let Role::And | Role::Not = pattern.role {
            // Only what it matches counts, so it may as well be lazy.
            let (body, marker) = (
                lower(index, Dialect { allows_lazy: true, ..dialect }, &mut tree),
                rules + tree.conditions.len(),
            );
            mark(&mut tree, body, marker);
            tree.conditions.push(Condition {
                rule: Rule::new(seen - 1),
                is_negated: pattern.role == Role::Not,
            });
        }
    }
    if all.is_none() {
        tree.push(Node::Empty);
    }
    Error::unless_any(faults).map(|()| tree)
}

/// Whether the rule whose first pattern is at `index` has trailing context.
pub(crate) fn has_lookahead(patterns: &[Pattern], index: usize) -> bool {
    patterns.get(index + 1).is_some_and(|next| next.role == Role::Lookahead)
}
