//! The help for look-ahead in a `dfa!`: the same pattern written with `and` and `not`.
//!
//! For `(?=.*[0-9])\w+` it proposes `r"\w+", and = r".*[0-9](?s:.*)"`. It knows look-ahead at the
//! start of a pattern, and the idiom `(?:(?!body).)*`. Where it cannot be sure that the meaning
//! stays, it proposes nothing.

use regex_syntax::ast::{AssertionKind, Ast, Flag, GroupKind, RepetitionKind};

use super::advice::LOOK_AROUND;
use super::walk::each_node;
use super::{Pattern, Role};
use crate::{Error, printable};

/// The text of a pattern whose AST was parsed with each look-ahead as a plain group.
struct Written<'a> {
    text: &'a str,
    /// The flags that open the pattern, such as `(?i)`.
    flags: String,
}

impl Written<'_> {
    /// The text of `ast`.
    fn of(&self, ast: &Ast) -> &str {
        &self.text[ast.span().start.offset..ast.span().end.offset]
    }

    /// If `ast` is a look-ahead, the condition that it becomes, and its body.
    fn look_ahead<'a>(&self, ast: &'a Ast) -> Option<(Role, &'a Ast)> {
        let Ast::Group(group) = ast else { return None };
        match self.of(ast).get(..3)? {
            "(?=" => Some((Role::And, &group.ast)),
            "(?!" => Some((Role::Not, &group.ast)),
            _ => None,
        }
    }

    /// The pattern for a whole input that starts with `before` and then `body`.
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

    /// If `ast` is the "tempered dot" `(?:(?!body).)*`, its body and the repetition without the
    /// look-ahead.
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

/// Whether `ast` sets a flag under which parts of the pattern cannot be joined anew. Where `u`
/// changes, `.` may not match all that the rule does. Under `x`, a comment may swallow what is put
/// after it.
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
        (Written { text: &pattern.text, flags: String::new() }, Vec::new());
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

/// If `error` refuses look-ahead in a `dfa!`, makes its help the pattern to write instead, where
/// there is one.
pub(crate) fn as_conditions(patterns: &[Pattern], mut error: Error) -> Error {
    let pattern = patterns.first().filter(|_| {
        error.message == LOOK_AROUND && error.pattern == Some(0) && error.part.is_none()
    });
    if let Some((pattern, parts)) = pattern.and_then(|pattern| Some((pattern, rewritten(pattern)?)))
    {
        let argument = |(role, text): (Role, String)| {
            let name = match role {
                Role::And => "and = ",
                Role::Not => "not = ",
                Role::Rule | Role::Lookahead => "",
            };
            let prefix = if pattern.unicode { "" } else { "b" };
            if !text.contains('"') && printable(&text) == text {
                format!("{name}{prefix}r\"{text}\"")
            } else {
                format!("{name}{prefix}{text:?}")
            }
        };
        let shown = parts.into_iter().map(argument);
        error.help =
            format!("this matches the same inputs: `{}`", shown.collect::<Vec<_>>().join(", "));
    }
    error
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn look_ahead_at_the_start_becomes_a_condition() {
        let rules = rewritten(&Pattern::new(r"(?=.*[0-9])\w+")).unwrap();
        assert_eq!(rules, [(Role::Rule, r"\w+".into()), (Role::And, ".*[0-9](?s:.*)".into())]);
        assert_eq!(rewritten(&Pattern::new("a(?=b)b")), None);
    }
}
