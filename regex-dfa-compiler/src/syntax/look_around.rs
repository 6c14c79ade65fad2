//! Writes a `dfa!` pattern that has look-ahead with `and` and `not`, where that means the same.

use regex_syntax::ast::{AssertionKind, Ast, Flag, GroupKind, RepetitionKind};

use super::advice::LOOK_AROUND;
use super::groups::each_node;
use super::{Pattern, Role};
use crate::{Error, printable};

/// A pattern's text, parsed with each look-ahead as a plain group.
struct Source<'a> {
    text: &'a str,
    /// The flags that open it.
    flags: String,
}

impl Source<'_> {
    fn of(&self, ast: &Ast) -> &str {
        &self.text[ast.span().start.offset..ast.span().end.offset]
    }

    /// The role and the body of a look-ahead.
    fn look_ahead<'a>(&self, ast: &'a Ast) -> Option<(Role, &'a Ast)> {
        let Ast::Group(group) = ast else { return None };
        let role = [("(?=", Role::And), ("(?!", Role::Not)]
            .into_iter()
            .find(|open| self.of(ast).starts_with(open.0))?
            .1;
        Some((role, &group.ast))
    }

    /// The condition that the input has `body` after `before`.
    fn condition(&self, before: &str, body: &Ast) -> String {
        let text = if let Ast::Alternation(_) = body {
            format!("(?:{})", self.of(body))
        } else {
            self.of(body).to_owned()
        };
        let last = if let Ast::Concat(all) = body { all.asts.last() } else { Some(body) };
        let is_whole = last.is_some_and(|last| {
            is_anchor(last, AssertionKind::EndText)
                || is_anchor(last, AssertionKind::EndLine)
                    && !self.flags.contains('m')
                    && !self.of(body).contains("(?")
        });
        format!("{}{before}{text}{}", self.flags, if is_whole { "" } else { "(?s:.*)" })
    }

    /// For `(?:(?!body).)*`, the body and the repetition without it.
    fn tempered<'a>(&self, ast: &'a Ast) -> Option<(&'a Ast, String)> {
        let Ast::Repetition(repetition) = ast else { return None };
        let Ast::Group(group) = &*repetition.ast else { return None };
        let Ast::Concat(all) = &*group.ast else { return None };
        let has_flags =
            matches!(&group.kind, GroupKind::NonCapturing(flags) if !flags.items.is_empty());
        let ([ahead, one @ (Ast::Dot(_) | Ast::ClassBracketed(_) | Ast::ClassPerl(_))], false) =
            (&all.asts[..], has_flags)
        else {
            return None;
        };
        let (Role::Not, body) = self.look_ahead(ahead)? else { return None };
        let operator = match repetition.op.kind {
            RepetitionKind::ZeroOrMore => '*',
            RepetitionKind::OneOrMore => '+',
            _ => return None,
        };
        // The repetition never looks ahead from the end of the input, so the body must take something.
        takes_something(body).then(|| (body, format!("{}{operator}", self.of(one))))
    }
}

/// Whether `ast` plainly cannot match the empty string.
fn takes_something(ast: &Ast) -> bool {
    match ast {
        Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) | Ast::Repetition(_) => false,
        Ast::Group(group) => takes_something(&group.ast),
        Ast::Concat(all) => all.asts.iter().any(takes_something),
        Ast::Alternation(all) => all.asts.iter().all(takes_something),
        _ => true,
    }
}

/// Whether `ast` sets a flag under which the parts cannot be joined anew: where Unicode changes, `.` may
/// not take all that the rule does, and a comment may swallow what is put after it.
fn is_awkward(ast: &Ast) -> bool {
    let flags = match ast {
        Ast::Flags(set) => Some(&set.flags),
        Ast::Group(group) => group.flags(),
        _ => None,
    };
    flags.is_some_and(|flags| {
        flags.flag_state(Flag::Unicode).or(flags.flag_state(Flag::IgnoreWhitespace)).is_some()
    })
}

fn is_anchor(ast: &Ast, kind: AssertionKind) -> bool {
    matches!(ast, Ast::Assertion(assertion) if assertion.kind == kind)
}

/// The rule and the conditions that together match what `pattern` does as a whole.
fn rewritten(pattern: &Pattern) -> Option<Vec<(Role, String)>> {
    let root = pattern.parse_as(&pattern.text.replace("(?=", "(?:").replace("(?!", "(?:")).ok()?;
    let mut parts =
        if let Ast::Concat(all) = &root { &all.asts[..] } else { std::slice::from_ref(&root) };
    let (mut source, mut conditions) =
        (Source { text: &pattern.text, flags: String::new() }, Vec::new());
    while let [first, rest @ ..] = parts {
        match source.look_ahead(first) {
            Some((role, body)) => conditions.push((role, source.condition("", body))),
            None if matches!(first, Ast::Flags(_)) => {
                source.flags = source.flags.clone() + source.of(first)
            }
            None if is_anchor(first, AssertionKind::StartLine)
                || is_anchor(first, AssertionKind::StartText) => {}
            None => break,
        }
        parts = rest;
    }
    if let [rest @ .., last] = parts {
        parts =
            if is_anchor(last, AssertionKind::EndLine) || is_anchor(last, AssertionKind::EndText) {
                rest
            } else {
                parts
            };
    }
    let mut rule = String::from_iter(parts.iter().map(|part| source.of(part)));
    // The loop may stand alone, or between plain text and the very text that it stops at.
    let opening = parts.iter().take_while(|part| matches!(part, Ast::Literal(_))).count();
    if let (open, [middle, close @ ..]) = parts.split_at(opening) {
        let joined = |parts: &[Ast]| String::from_iter(parts.iter().map(|part| source.of(part)));
        let is_plain = close.iter().all(|part| matches!(part, Ast::Literal(_)));
        match source.tempered(middle) {
            Some((body, plain)) if parts.len() == 1 => {
                conditions.push((Role::Not, source.condition("(?s:.*)", body)));
                rule = plain;
            }
            Some((body, plain)) if is_plain && source.of(body) == joined(close) => {
                let (open, close) = (joined(open), joined(close));
                conditions
                    .push((Role::Not, format!("{}{open}(?s:.*){close}(?s:.+)", source.flags)));
                rule = format!("{open}{plain}{close}");
            }
            _ => {}
        }
    }
    let (mut count, mut is_plain) = (0, true);
    each_node(&root, &mut |ast| {
        count += usize::from(source.look_ahead(ast).is_some());
        is_plain &= !is_awkward(ast);
    });
    is_plain &= count == conditions.len();
    conditions.insert(0, (Role::Rule, source.flags + &rule));
    is_plain.then_some(conditions)
}

/// Gives the error for look-ahead in a `dfa!` the pattern to write in its place, if there is one.
pub(crate) fn as_conditions(patterns: &[Pattern], mut error: Error) -> Error {
    let pattern = patterns.first().filter(|_| {
        error.message == LOOK_AROUND && error.pattern == Some(0) && error.part.is_none()
    });
    if let Some((pattern, parts)) = pattern.and_then(|pattern| Some((pattern, rewritten(pattern)?)))
    {
        let shown = parts.into_iter().map(|(role, text)| {
            let name = [(Role::And, "and = "), (Role::Not, "not = ")]
                .into_iter()
                .find(|name| name.0 == role)
                .map_or("", |name| name.1);
            let (prefix, is_raw) = (
                if pattern.unicode { "" } else { "b" },
                !text.contains('"') && printable(&text) == text,
            );
            if is_raw {
                format!("{name}{prefix}r\"{text}\"")
            } else {
                format!("{name}{prefix}{text:?}")
            }
        });
        error.help =
            format!("this matches the same inputs: `{}`", shown.collect::<Vec<_>>().join(", "));
    }
    error
}
