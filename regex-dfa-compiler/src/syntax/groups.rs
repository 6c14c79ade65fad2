//! The capture groups of a pattern.

use std::ops::Range;

use regex_syntax::ast::{Ast, GroupKind};

use super::{Pattern, lower::counts};
use crate::Error;

/// A capture group.
#[derive(Clone, Debug)]
pub struct Group {
    /// Its name.
    pub name: Option<String>,
    /// Its bytes in the pattern.
    pub span: Range<usize>,
    /// Whether a match may pass it by.
    pub is_optional: bool,
    /// Whether it is repeated zero times, so that the `regex` crate forgets it.
    pub is_dropped: bool,
}

impl Pattern {
    /// The groups, from number 1.
    pub fn groups(&self) -> Result<Vec<Group>, Error> {
        let (root, mut groups) = (self.ast()?, Vec::new());
        let mut stack = vec![(&root, false, false)];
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
