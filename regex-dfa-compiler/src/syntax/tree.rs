//! The syntax tree of `(r)#`, or of `(r₁)#₁ | (r₂)#₂ | …` for several rules.
//!
//! Nodes lie in post-order in one vector, so a bottom-up pass is a loop, a subtree is a range, and
//! nothing recurses on a deep tree.

use std::collections::HashMap;

use regex_dfa_format::automata::PerlSets;
use regex_syntax::hir::{Look, LookSet};

use crate::limits::{MAX_NODES, MAX_POSITIONS};
use crate::syntax::class::{Class, ClassId};
use crate::{Error, ErrorKind};

index_type! {
    /// A leaf that matches something, or an end marker. Counted from 0 here, from 1 when shown.
    Position
}
index_type! {
    /// A node in [`Tree::nodes`].
    NodeId
}
index_type! {
    /// One of the patterns in a tree. The lowest wins a tie.
    Rule
}

/// What stands at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// One character or byte of a class.
    Class(ClassId),
    /// The end marker `#` of a rule.
    End(Rule),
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
    /// The same node with other children.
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

/// A syntax tree. The root is the last node.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// The nodes, in post-order.
    pub nodes: Vec<Node>,
    /// What stands at each position, from left to right.
    pub leaves: Vec<Leaf>,
    /// The distinct classes at the leaves.
    pub classes: Vec<Class>,
    /// Which of Unicode's `\d`, `\w` and `\s` were written.
    pub perl: PerlSets,
    class_ids: HashMap<Class, ClassId>,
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

    pub(crate) fn intern(&mut self, class: Class) -> ClassId {
        *self.class_ids.entry(class).or_insert_with_key(|class| {
            self.classes.push(class.clone());
            ClassId::new(self.classes.len() - 1)
        })
    }

    pub(crate) fn push_leaf(&mut self, leaf: Leaf) -> NodeId {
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
        if self.leaves.len().saturating_add(leaves) <= MAX_POSITIONS
            && self.nodes.len().saturating_add(nodes) <= MAX_NODES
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

    /// Repeats the subtree that starts at `mark`: `x{2,4}` becomes `xx(x(x)?)?`, and `x{2,}`
    /// becomes `xx+`. Nesting the optional copies keeps each followpos set small.
    pub(crate) fn repeat(
        &mut self,
        mark: Mark,
        (mut min, mut max): (usize, Option<usize>),
        greedy: bool,
    ) -> Result<NodeId, Error> {
        let nodes = self.nodes.split_off(mark.nodes);
        let leaves = self.leaves.split_off(mark.leaves);
        if leaves.is_empty() {
            // What consumes nothing gains nothing from a second round.
            (min, max) = (min.min(1), max.map(|max| max.min(1)));
        }
        let copies = max.unwrap_or(min.max(1));
        self.check_room(
            copies.saturating_mul(nodes.len() + 2),
            copies.saturating_mul(leaves.len()),
        )?;

        let copy = |tree: &mut Self| {
            let shift = (tree.nodes.len() - mark.nodes) as u32;
            for &node in &nodes {
                match node {
                    Node::Leaf(position) => tree.push_leaf(leaves[position.index() - mark.leaves]),
                    _ => tree.push(node.map_children(|child| NodeId(child.0 + shift))),
                };
            }
            tree.root()
        };
        let required = if max.is_some() { min } else { copies - 1 };
        let mut head = None;
        for _ in 0..required {
            let next = copy(self);
            head = self.extend(head, next, Node::Cat);
        }
        let kind = match (min, max) {
            (_, Some(_)) => Repeat::Optional,
            (0, None) => Repeat::Star,
            (_, None) => Repeat::Plus,
        };
        let rest: Vec<NodeId> = (required..copies).map(|_| copy(self)).collect();
        let mut tail = None;
        for next in rest.into_iter().rev() {
            let child = tail.map_or(next, |tail| self.push(Node::Cat(next, tail)));
            tail = Some(self.push(Node::Repeat { child, kind, greedy }));
        }
        let whole = tail.and_then(|tail| self.extend(head, tail, Node::Cat)).or(head);
        Ok(whole.unwrap_or_else(|| self.push(Node::Empty)))
    }
}

/// The size of a tree at some moment; see [`Tree::mark`].
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    nodes: usize,
    leaves: usize,
}
