//! The syntax tree of `(r)#`, or of `(r₁)#₁ | (r₂)#₂ | …` for several rules.
//!
//! Nodes lie in post-order in one vector, so a bottom-up pass is a loop, a subtree is a range, and
//! nothing recurses on a deep tree.

use regex_dfa_format::automata::PerlSets;
use regex_syntax::hir::{Look, LookSet};

use crate::limits::{MAX_POSITIONS, NODES_PER_POSITION};
use crate::numbering::Numbering;
use crate::syntax::class::{Class, ClassId};
use crate::syntax::copies::CopyRank;
pub use crate::syntax::leaf::{Leaf, Position, Rule};
use crate::syntax::loose::Loose;
use crate::{Error, ErrorKind};

index_type! {
    /// A node in [`Tree::nodes`].
    NodeId
}
/// The three repetitions from which counted ones are built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// `*`
    Star,
    /// `+`
    Plus,
    /// `?`
    Optional,
}

/// A node of the syntax tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// ε.
    Empty,
    /// An anchor or word boundary: ε under a condition.
    Look(Look),
    /// A position.
    Leaf(Position),
    /// One after the other.
    Cat(NodeId, NodeId),
    /// Either, the left preferred.
    Or(NodeId, NodeId),
    /// A repetition.
    Repeat {
        /// What is repeated.
        child: NodeId,
        /// How often.
        kind: Repeat,
        /// Whether more is preferred to less.
        greedy: bool,
    },
    /// A capture group and its number.
    Group(NodeId, u32),
}

impl Node {
    /// Replaces each child by what `map` gives for it.
    pub fn map_children(self, mut map: impl FnMut(NodeId) -> NodeId) -> Self {
        match self {
            Self::Empty | Self::Look(_) | Self::Leaf(_) => self,
            Self::Cat(left, right) => Self::Cat(map(left), map(right)),
            Self::Or(left, right) => Self::Or(map(left), map(right)),
            Self::Repeat { child, kind, greedy } => {
                Self::Repeat { child: map(child), kind, greedy }
            }
            Self::Group(child, number) => Self::Group(map(child), number),
        }
    }
}

/// An `and` or a `not`. It takes part in the construction as a rule of its own, after the real ones.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// The rule whose matches the condition narrows.
    pub rule: Rule,
    /// Whether the condition is a `not`.
    pub is_negated: bool,
}

/// A syntax tree. The root is the last node.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The nodes, in post-order.
    pub nodes: Vec<Node>,
    /// What stands at each position, from left to right.
    pub leaves: Vec<Leaf>,
    /// For each position, which copy of a counted leaf it is.
    pub(crate) copy_ranks: Vec<CopyRank>,
    /// The distinct classes at the leaves.
    pub classes: Vec<Class>,
    /// The `and`s and `not`s. They are the last rules of the tree, in this order.
    pub conditions: Vec<Condition>,
    /// Which of Unicode's `\d`, `\w` and `\s` were written.
    pub perl: PerlSets,
    /// How many positions the tree may have beyond [`MAX_POSITIONS`], in case it is a list of
    /// words.
    pub(crate) extra_positions: usize,
    /// The counts whose upper bounds a search may do without. In the tree from `parse_loose` they
    /// are gone.
    pub(crate) loose: Option<Loose>,
    class_ids: Numbering<Class>,
}

impl Tree {
    /// The last node added.
    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len() - 1)
    }

    /// The assertions that occur in the tree.
    pub fn looks(&self) -> LookSet {
        self.nodes.iter().fold(LookSet::empty(), |set, node| match node {
            Node::Look(look) => set.insert(*look),
            _ => set,
        })
    }

    pub(crate) fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.root()
    }

    /// The number of `class`, which is added if it is new.
    pub(crate) fn intern(&mut self, class: Class) -> ClassId {
        ClassId::new(self.class_ids.intern(&mut self.classes, class))
    }

    pub(crate) fn push_leaf(&mut self, leaf: Leaf) -> NodeId {
        self.copy_ranks.push(CopyRank::alone(Position::new(self.leaves.len())));
        self.leaves.push(leaf);
        self.push(Node::Leaf(Position::new(self.leaves.len() - 1)))
    }

    /// Joins `right` to `left` with `join`, if there is a `left`.
    pub(crate) fn extend(
        &mut self,
        left: Option<NodeId>,
        right: NodeId,
        join: fn(NodeId, NodeId) -> Node,
    ) -> Option<NodeId> {
        Some(left.map_or(right, |left| self.push(join(left, right))))
    }

    /// Where the next subtree will start.
    pub(crate) fn mark(&self) -> Mark {
        Mark { nodes: self.nodes.len(), leaves: self.leaves.len() }
    }

    /// Refuses a tree that is too large, or would be with `nodes` and `leaves` more.
    pub(crate) fn check_room(&self, nodes: usize, leaves: usize) -> Result<(), Error> {
        let most = MAX_POSITIONS + self.extra_positions;
        if self.leaves.len().saturating_add(leaves) <= most
            && self.nodes.len().saturating_add(nodes) <= NODES_PER_POSITION * most
        {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Positions,
            format!(
                "the pattern is too large: written out, it exceeds the limit of {MAX_POSITIONS} positions"
            ),
            "lower the counts (nested ones multiply), or use `*` or `+` and check the length in code",
        ))
    }

    /// The class at each position of the subtree that starts at `mark`.
    pub(super) fn classes_from(&self, mark: Mark) -> impl Iterator<Item = &Class> {
        self.leaves[mark.leaves..].iter().filter_map(|leaf| match leaf {
            Leaf::Class(class) => Some(&self.classes[class.index()]),
            Leaf::End(_) => None,
        })
    }

    /// Whether the subtree that starts at `mark` matches the empty string, where either all
    /// `assertions_hold` or none does.
    pub(super) fn may_be_empty(&self, mark: Mark, assertions_hold: bool) -> bool {
        let mut known: Vec<bool> = Vec::new();
        for &node in &self.nodes[mark.nodes..] {
            let of = |child: NodeId| known[child.index() - mark.nodes];
            known.push(match node {
                Node::Empty => true,
                Node::Look(_) => assertions_hold,
                Node::Leaf(_) => false,
                Node::Cat(left, right) => of(left) && of(right),
                Node::Or(left, right) => of(left) || of(right),
                Node::Repeat { child, kind, .. } => kind != Repeat::Plus || of(child),
                Node::Group(child, _) => of(child),
            });
        }
        known[known.len() - 1]
    }

    /// Appends a copy of the nodes from `mark` to `end`.
    fn copy(&mut self, mark: Mark, end: Mark) -> NodeId {
        let shift = (self.nodes.len() - mark.nodes) as u32;
        for index in mark.nodes..end.nodes {
            match self.nodes[index] {
                Node::Leaf(position) => self.push_leaf(self.leaves[position.index()]),
                node => self.push(node.map_children(|child| NodeId(child.0 + shift))),
            };
        }
        self.root()
    }

    /// Repeats the subtree that starts at `mark`: `x{2,4}` becomes `xx(x(x)?)?`, and `x{2,}`
    /// becomes `xx+`. Nesting the optional copies keeps each followpos set small.
    ///
    /// The work is in proportion to the nodes that are added.
    pub(crate) fn repeat(
        &mut self,
        mark: Mark,
        (mut min, mut max): (usize, Option<usize>),
        greedy: bool,
    ) -> Result<NodeId, Error> {
        let end = self.mark();
        let (nodes, leaves) = (end.nodes - mark.nodes, end.leaves - mark.leaves);
        if leaves == 0 {
            // What consumes nothing gains nothing from a second round.
            (min, max) = (min.min(1), max.map(|max| max.min(1)));
        }
        let copies = max.unwrap_or(min.max(1));
        let Some(more) = copies.checked_sub(1) else {
            self.nodes.truncate(mark.nodes);
            self.leaves.truncate(mark.leaves);
            self.copy_ranks.truncate(mark.leaves);
            return Ok(self.push(Node::Empty));
        };
        self.check_room(more.saturating_mul(nodes + 2), more.saturating_mul(leaves))?;

        let is_nullable = more > 0 && self.may_be_empty(mark, false);
        let required = if max.is_some() { min } else { more };
        let chained = if is_nullable { 0 } else { required };
        let (mut head, mut nested) = (None, Vec::new());
        for index in 0..copies {
            let next = if index == 0 { self.root() } else { self.copy(mark, end) };
            if index < chained {
                head = self.extend(head, next, Node::Cat);
            } else {
                nested.push((index, next));
            }
        }
        let kind = match (min, max) {
            (_, Some(_)) => Repeat::Optional,
            (0, None) => Repeat::Star,
            (_, None) => Repeat::Plus,
        };
        let mut tail = None;
        for (index, next) in nested.into_iter().rev() {
            let child = tail.map_or(next, |tail| self.push(Node::Cat(next, tail)));
            tail = Some(if index < required {
                child
            } else {
                self.push(Node::Repeat { child, kind, greedy })
            });
        }
        if let Some(tail) = tail {
            self.extend(head, tail, Node::Cat);
        }

        // Ranks the copies. In `x{2,5}`, the second and later copies can be compared, since no more
        // rounds are needed after them, and the earlier has more to spare. In `x{3,}` all can be,
        // and the later needs fewer rounds.
        let first = if is_nullable || max.is_none() { 0 } else { min.saturating_sub(1) };
        for index in (0..copies).rev().filter(|_| more > 0) {
            for position in mark.leaves..end.leaves {
                let copy = self.copy_ranks[position].shifted(index.min(first) * leaves);
                self.copy_ranks[position + index * leaves] = match index.checked_sub(first) {
                    None => copy,
                    Some(_) if max.is_none() && !is_nullable => copy.ranked(more - index, copies),
                    Some(rank) => copy.ranked(rank, copies - first),
                };
            }
        }
        Ok(self.root())
    }
}

/// The size of a tree at some moment; see [`Tree::mark`].
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    nodes: usize,
    leaves: usize,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    /// The tree of `pattern` in postfix notation, with `·` for concatenation.
    fn postfix(pattern: &str) -> String {
        let tree = Stages::new(pattern).tree;
        let show = |node: &Node| match *node {
            Node::Leaf(position) => match tree.leaves[position.index()] {
                Leaf::Class(class) => tree.classes[class.index()].to_string(),
                Leaf::End(_) => "#".to_owned(),
            },
            Node::Repeat { kind, .. } => ["*", "+", "?"][kind as usize].to_owned(),
            Node::Cat(..) => "·".to_owned(),
            Node::Or(..) => "|".to_owned(),
            node => format!("{node:?}"),
        };
        tree.nodes.iter().map(show).collect()
    }

    #[test]
    fn the_tree_is_the_textbooks() {
        assert_eq!(postfix("(?:a|b)*abb"), "ab|*a·b·b·#·");
    }

    #[test]
    fn counts_are_written_out() {
        assert_eq!(postfix("x{2,4}"), postfix("xx(?:xx?)?"));
        assert_eq!(postfix("x{2,}"), postfix("xx+"));
        assert_eq!(postfix("x{0}"), postfix(""));
    }
}
