//! `and` and `not`: intersection and complement.
//!
//! Each is a rule of its own in the tree, so Dtran runs it beside the rule that it narrows, and each state
//! is one of the product. An edge that leaves that rule, for its end marker or its trailing context, is
//! taken only where the markers of all its `and`s are reached too, and those of none of its `not`s.

use super::followpos::{Edge, Following, Followpos};
use crate::alphabet::look::{ANY_KIND, Guard, Kind, Kinds};
use crate::syntax::tree::{Condition, Leaf, Position, Tree};

/// What a position is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    /// What the conditions of this rule speak of.
    Body(usize),
    /// Its end marker, or its trailing context.
    Exit(usize),
    /// The condition with this index.
    Condition(usize),
}

/// The conditions of an automaton, if it has any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    list: Vec<Condition>,
    parts: Vec<Part>,
    rules: usize,
}

impl Conditions {
    pub(super) fn new(tree: &Tree) -> Self {
        if tree.conditions.is_empty() {
            return Self::default();
        }
        let (is_head, mut parts) = (tree.heads(), Vec::new());
        let groups: Vec<_> =
            tree.leaves.split_inclusive(|leaf| matches!(leaf, Leaf::End(_))).collect();
        let rules = groups.len() - tree.conditions.len();
        for (rule, leaves) in groups.into_iter().enumerate() {
            let own = &is_head[parts.len()..][..leaves.len()];
            let has_context = own.contains(&true);
            parts.extend(leaves.iter().zip(own).map(
                |(leaf, &is_head)| match rule.checked_sub(rules) {
                    Some(index) => Part::Condition(index),
                    None if matches!(leaf, Leaf::End(_)) || has_context && !is_head => {
                        Part::Exit(rule)
                    }
                    None => Part::Body(rule),
                },
            ));
        }
        Self { list: tree.conditions.clone(), parts, rules }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The rule that `position` is part of, or that its condition narrows.
    pub(crate) fn rule_of(&self, position: Position) -> Option<usize> {
        Some(match *self.parts.get(position.index())? {
            Part::Body(rule) | Part::Exit(rule) => rule,
            Part::Condition(index) => self.list[index].rule.index(),
        })
    }

    pub(crate) fn has(&self, position: Position) -> bool {
        matches!(self.parts.get(position.index()), Some(Part::Condition(_)))
    }
}

impl Followpos {
    /// What is left of `sets` if all are entered at once, after a symbol of kind `behind`.
    pub(crate) fn narrowed(&self, sets: &[Following], behind: Kind) -> Vec<Vec<Edge>> {
        let Conditions { list, parts, rules } = &self.conditions;
        let (mut reached, mut is_alive) = (vec![0 as Kinds; list.len()], vec![false; *rules]);
        for edge in sets.iter().flat_map(|set| set.1) {
            match parts[edge.to.index()] {
                Part::Condition(index) if self.ends(edge) => {
                    reached[index] |= edge.guard.ahead(behind)
                }
                Part::Body(rule) => is_alive[rule] |= edge.guard.ahead(behind) != 0,
                _ => {}
            }
        }
        let mut allowed = vec![ANY_KIND; *rules];
        for (condition, reached) in list.iter().zip(reached) {
            allowed[condition.rule.index()] &=
                if condition.is_negated { !reached } else { reached };
        }
        let narrow = |from: Option<Position>, edge: &Edge| match parts[edge.to.index()] {
            Part::Condition(index) => {
                (is_alive[list[index].rule.index()] && !self.ends(edge)).then_some(*edge)
            }
            Part::Exit(rule) if from.is_none_or(|from| parts[from.index()] == Part::Body(rule)) => {
                Some(edge.only_if(Guard::before(allowed[rule])))
            }
            _ => Some(*edge),
        };
        sets.iter()
            .map(|&(from, edges)| edges.iter().filter_map(|edge| narrow(from, edge)).collect())
            .collect()
    }
}
