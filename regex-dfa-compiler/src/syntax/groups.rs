//! The capture groups of a pattern.

use std::ops::Range;

use regex_syntax::ast::{Ast, GroupKind};

use super::Pattern;
use super::walk::counts;
use crate::Error;

/// A capture group.
#[derive(Clone, Debug)]
pub struct Group {
    /// The name in `(?<name>…)`.
    pub name: Option<String>,
    /// Where the group stands in the text of the pattern.
    pub span: Range<usize>,
    /// Whether there are matches in which the group takes no part.
    pub is_optional: bool,
    /// Whether the group lies inside `{0}`, where the `regex` crate forgets it.
    pub is_dropped: bool,
}

/// See [`Pattern::groups_in_every_match`]. It recurses no deeper than the parser's nesting limit.
fn groups_in_every_match(ast: &Ast) -> Option<usize> {
    match ast {
        Ast::Concat(all) => all.asts.iter().map(groups_in_every_match).sum(),
        Ast::Alternation(any) => {
            any.asts.iter().map(groups_in_every_match).reduce(|a, b| a.filter(|_| a == b))?
        }
        Ast::Group(group) => {
            Some(groups_in_every_match(&group.ast)? + usize::from(group.is_capturing()))
        }
        Ast::Repetition(repetition) => match counts(repetition) {
            (_, Some(0)) => Some(0),
            (min, _) => {
                groups_in_every_match(&repetition.ast).filter(|&groups| groups == 0 || min > 0)
            }
        },
        _ => Some(0),
    }
}

impl Pattern {
    /// How many groups take part in a match, if that is always the same as the `regex` crate reckons it.
    pub fn groups_in_every_match(&self) -> Option<usize> {
        groups_in_every_match(self.ast().ok()?)
    }

    /// The groups, from number 1.
    pub fn groups(&self) -> Result<Vec<Group>, Error> {
        let (root, mut groups) = (self.ast()?, Vec::new());
        let mut stack = vec![(root, false, false)];
        while let Some((ast, is_optional, is_dropped)) = stack.pop() {
            match ast {
                Ast::Concat(all) => {
                    stack.extend(all.asts.iter().rev().map(|ast| (ast, is_optional, is_dropped)));
                }
                Ast::Alternation(any) => {
                    stack.extend(any.asts.iter().rev().map(|ast| (ast, true, is_dropped)));
                }
                Ast::Repetition(repetition) => {
                    let (min, max) = counts(repetition);
                    let (is_optional, is_dropped) =
                        (is_optional || min == 0, is_dropped || max == Some(0));
                    stack.push((&repetition.ast, is_optional, is_dropped));
                }
                Ast::Group(group) => {
                    stack.push((&group.ast, is_optional, is_dropped));
                    let name = match &group.kind {
                        GroupKind::NonCapturing(_) => continue,
                        GroupKind::CaptureIndex(_) => None,
                        GroupKind::CaptureName { name, .. } => Some(name.name.clone()),
                    };
                    let span = group.span.start.offset..group.span.end.offset;
                    groups.push(Group { name, span, is_optional, is_dropped });
                }
                _ => {}
            }
        }
        Ok(groups)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_optional_under_a_choice_and_dropped_under_a_count_of_zero() {
        let pattern = Pattern::new("(?<a>a)(?:(b)|c)(d){0}");
        let groups = pattern.groups().unwrap();
        let facts = groups.iter().map(|group| (group.is_optional, group.is_dropped));
        assert!(facts.eq([(false, false), (true, false), (true, true)]));
        assert_eq!((groups[0].name.as_deref(), pattern.groups_in_every_match()), (Some("a"), None));
        assert_eq!(Pattern::new("(a)|(b)").groups_in_every_match(), Some(1));
    }
}
