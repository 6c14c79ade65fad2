//! From pattern text to the syntax tree.
//!
//! `regex-syntax` parses. Its AST gives the shape of the tree, because the AST keeps `a|b` as two
//! positions and knows where each part was written. Its translator gives the meaning of each leaf.
//!
//! | Step | Files |
//! |---|---|
//! | Text, with `(?&name)` written out | `pattern`, `subpatterns` |
//! | AST to tree | `lower`, with `cache` and `cost` for slow classes |
//! | The tree | [`tree`], `leaf`, [`class`], `copies`, `loose` |
//! | Facts about a pattern | `groups`, `shape` |
//! | Errors | `advice`, `foreign`, `look_around`, `blame` |

mod advice;
mod blame;
mod cache;
pub mod class;
pub(crate) mod copies;
mod cost;
mod foreign;
mod groups;
mod leaf;
mod look_around;
pub(crate) mod loose;
mod lower;
mod pattern;
pub(crate) mod shape;
mod subpatterns;
pub mod tree;
mod walk;

use crate::error::MAX_FAULTS;
use crate::limits::{MAX_LIST_BYTES, MAX_POSITIONS};
use crate::syntax::lower::{Meanings, lower};
use crate::syntax::tree::{Condition, Leaf, Node, NodeId, Rule, Tree};
use crate::{Error, ErrorKind};

pub(crate) use blame::blame_bytes;
pub use blame::blame_states;
pub use groups::Group;
pub(crate) use look_around::as_conditions;
pub use pattern::{IgnoreCase, Pattern, Role};
pub use subpatterns::Subpatterns;

/// The number of the group that holds the *head* `r₁` of a lexer's rule `r₁/r₂`. The groups that
/// users write count from 1.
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
    TreeBuilder::build(patterns, Dialect::usual(haystack))
}

/// [`parse`] for a search. The tree may pass the limit on positions by as much as a list of words
/// of the same length would, since a list becomes a trie and needs no followpos.
pub fn parse_search(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    TreeBuilder::build(patterns, Dialect { is_search: true, ..Dialect::usual(haystack) })
}

/// [`parse_search`] without the upper bounds of the counts that are [`loose`].
pub(crate) fn parse_loose(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    let dialect = Dialect { is_search: true, drops_loose_bounds: true, ..Dialect::usual(haystack) };
    TreeBuilder::build(patterns, dialect)
}

/// [`parse`] for a lexer. It refuses a lazy repetition, which the longest match would make greedy.
pub fn parse_lexer(patterns: &[Pattern], haystack: Haystack) -> Result<Tree, Error> {
    TreeBuilder::build(patterns, Dialect { allows_lazy: false, ..Dialect::usual(haystack) })
}

/// How a macro wants its patterns read.
#[derive(Clone, Copy)]
struct Dialect {
    haystack: Haystack,
    allows_lazy: bool,
    /// Whether to allow a long list of words, and to note the counts that are [`loose`].
    is_search: bool,
    drops_loose_bounds: bool,
}

impl Dialect {
    fn usual(haystack: Haystack) -> Self {
        Self { haystack, allows_lazy: true, is_search: false, drops_loose_bounds: false }
    }
}

/// Joins the patterns of one macro call into one tree.
struct TreeBuilder<'p> {
    patterns: &'p [Pattern],
    tree: Tree,
    /// The `|` of the rules so far.
    root: Option<NodeId>,
    meanings: Meanings<'p>,
    faults: Vec<Error>,
}

impl<'p> TreeBuilder<'p> {
    fn build(patterns: &'p [Pattern], dialect: Dialect) -> Result<Tree, Error> {
        let (tree, meanings) = (Tree::default(), Meanings::new());
        let mut builder = Self { patterns, tree, root: None, meanings, faults: Vec::new() };
        if dialect.is_search {
            let bytes: usize = patterns.iter().map(|pattern| pattern.text.len() + 1).sum();
            builder.tree.extra_positions = bytes.min(MAX_LIST_BYTES).saturating_sub(MAX_POSITIONS);
        }
        let rules = builder.add_rules(dialect);
        // Only what a condition matches counts, so it may as well be lazy.
        builder.add_conditions(rules, Dialect { allows_lazy: true, ..dialect });
        if builder.root.is_none() {
            builder.tree.push(Node::Empty);
        }
        Error::unless_any(builder.faults).map(|()| builder.tree)
    }

    /// Adds each rule, with its trailing context if it has any, and returns how many there are.
    fn add_rules(&mut self, dialect: Dialect) -> usize {
        let mut rules = 0;
        for index in rule_starts(self.patterns) {
            let mut body = self.add_pattern(index, dialect);
            if has_lookahead(self.patterns, index) {
                let head = self.tree.push(Node::Group(body, HEAD_GROUP));
                let tail = self.add_pattern(index + 1, dialect);
                body = self.tree.push(Node::Cat(head, tail));
            }
            self.end_rule(body, Rule::new(rules));
            rules += 1;
        }
        rules
    }

    /// Adds each `and` and `not` as a rule of its own, numbered after the real `rules`.
    fn add_conditions(&mut self, rules: usize, dialect: Dialect) {
        let mut rules_so_far = 0;
        for (index, pattern) in self.patterns.iter().enumerate() {
            rules_so_far += usize::from(pattern.role == Role::Rule);
            if let Role::And | Role::Not = pattern.role {
                let body = self.add_pattern(index, dialect);
                self.end_rule(body, Rule::new(rules + self.tree.conditions.len()));
                let (rule, is_negated) = (Rule::new(rules_so_far - 1), pattern.role == Role::Not);
                self.tree.conditions.push(Condition { rule, is_negated });
            }
        }
    }

    /// Adds the nodes of the pattern at `index`. A faulty pattern is noted and becomes ε, so that
    /// the faults of the others are found too. Once a limit is passed, all become ε.
    fn add_pattern(&mut self, index: usize, dialect: Dialect) -> NodeId {
        let is_past_a_limit = self.faults.len() >= MAX_FAULTS
            || self.faults.iter().any(|fault| fault.kind != ErrorKind::Syntax);
        if !is_past_a_limit {
            match lower(&self.patterns[index], dialect, &mut self.tree, &mut self.meanings) {
                Ok(body) => return body,
                Err(error) => self.faults.extend(error.in_pattern(index).faults()),
            }
        }
        self.tree.push(Node::Empty)
    }

    /// Puts the end marker of `rule` after `body`, and joins that to the earlier rules.
    fn end_rule(&mut self, body: NodeId, rule: Rule) {
        let marker = self.tree.push_leaf(Leaf::End(rule));
        let marked = self.tree.push(Node::Cat(body, marker));
        self.root = self.tree.extend(self.root, marked, Node::Or);
    }
}

/// Whether the rule whose first pattern is at `index` has trailing context.
pub(crate) fn has_lookahead(patterns: &[Pattern], index: usize) -> bool {
    patterns.get(index + 1).is_some_and(|next| next.role == Role::Lookahead)
}
