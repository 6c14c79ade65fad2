//! Helpers for reading the AST of `regex-syntax`.

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};

/// Shows `visit` each node, a parent before its children, from left to right.
pub(super) fn each_node(root: &Ast, visit: &mut dyn FnMut(&Ast)) {
    let mut stack = vec![root];
    while let Some(ast) = stack.pop() {
        visit(ast);
        match ast {
            Ast::Repetition(repetition) => stack.push(&repetition.ast),
            Ast::Group(group) => stack.push(&group.ast),
            Ast::Concat(concat) => stack.extend(concat.asts.iter().rev()),
            Ast::Alternation(alternation) => stack.extend(alternation.asts.iter().rev()),
            _ => {}
        }
    }
}

/// The least and the most rounds of a repetition.
pub(super) fn counts(repetition: &ast::Repetition) -> (usize, Option<usize>) {
    let (min, max) = match repetition.op.kind {
        RepetitionKind::ZeroOrOne => (0, Some(1)),
        RepetitionKind::ZeroOrMore => (0, None),
        RepetitionKind::OneOrMore => (1, None),
        RepetitionKind::Range(RepetitionRange::Exactly(n)) => (n, Some(n)),
        RepetitionKind::Range(RepetitionRange::AtLeast(n)) => (n, None),
        RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
    };
    (min as usize, max.map(|max| max as usize))
}
