//! `and` and `not`: intersection and complement.
//!
//! Each condition is a rule of its own in the tree, so Dtran runs it beside the rule that it
//! narrows, and each state is a state of the product automaton. An edge that leaves the narrowed
//! rule, for its end marker or its trailing context, is taken only where the end markers of all its
//! `and`s are reached too, and those of none of its `not`s.

use super::order::Edge;
use crate::alphabet::look::{ANY_KIND, Guard, Kind, Kinds};
use crate::syntax::tree::{Condition, Leaf, Position, Tree};

/// A set of positions, with the position whose followpos it is, or `None` if it is firstpos.
pub(crate) type Following<'a> = (Option<Position>, &'a [Edge]);

/// What a position is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Part {
    /// The part of this rule that its conditions apply to: all but the trailing context.
    Body(usize),
    /// The end marker or the trailing context of this rule.
    Exit(usize),
    /// The condition with this index.
    Condition(usize),
}

/// The conditions of an automaton, if it has any.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conditions {
    list: Vec<Condition>,
    /// What each position is part of. It is empty if there are no conditions.
    parts: Vec<Part>,
    /// The number of real rules.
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

    /// Whether `position` is part of a condition.
    pub(crate) fn has(&self, position: Position) -> bool {
        matches!(self.parts.get(position.index()), Some(Part::Condition(_)))
    }

    /// What is left of `sets` when all are entered at once, after a symbol of kind `behind`. An
    /// edge that leaves a rule's body is kept in the contexts where its conditions hold. A
    /// condition's own edges are kept while its rule is alive, but not those to its end marker.
    pub(super) fn narrow(
        &self,
        leaves: &[Leaf],
        sets: &[Following],
        behind: Kind,
    ) -> Vec<Vec<Edge>> {
        let Conditions { list, parts, rules } = self;
        let ends = |edge: &Edge| matches!(leaves[edge.to.index()], Leaf::End(_));
        let (mut reached, mut is_alive) = (vec![0 as Kinds; list.len()], vec![false; *rules]);
        for edge in sets.iter().flat_map(|set| set.1) {
            match parts[edge.to.index()] {
                Part::Condition(index) if ends(edge) => reached[index] |= edge.guard.ahead(behind),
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
                (is_alive[list[index].rule.index()] && !ends(edge)).then_some(*edge)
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

#[cfg(test)]
mod tests {
    use crate::stages::Stages;
    use crate::{Pattern, Role};

    #[test]
    fn a_rule_matches_within_each_and_and_outside_each_not() {
        let patterns = [("[a-z]+", Role::Rule), ("..", Role::And), ("if", Role::Not)];
        let stages = Stages::of_all(&patterns.map(|(text, role)| Pattern::new(text).in_role(role)));
        assert_eq!(
            ["it", "if", "its", "12"].map(|text| stages.matches(text)),
            [true, false, false, false]
        );
    }
}
