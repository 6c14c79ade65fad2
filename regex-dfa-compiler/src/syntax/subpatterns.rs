//! Lex's regular definitions: `subpattern name = "…"`, and `(?&name)` in a pattern.
//!
//! Each use is replaced by the subpattern's text inside `(?:…)`, so no later stage knows of
//! subpatterns. Each text is first parsed by itself. That tells a use from the class `[(?&a)]`, and
//! keeps a stray `)` in a subpattern from closing a group around it.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use regex_syntax::ast::Ast;

use super::Pattern;
use super::pattern::Use;
use super::walk::each_node;
use crate::limits::{MAX_LIST_BYTES, MAX_NESTING, MAX_PATTERN_BYTES};
use crate::{Error, ErrorKind, nearest, printable};

/// The most bytes that subpatterns may add to the patterns of one macro call, all together.
const MAX_ADDED: usize = 4 * MAX_LIST_BYTES;

/// How far the uses inside one subpattern have been replaced.
enum State {
    Waiting,
    /// The subpattern is being expanded, so a use of it is circular.
    Open,
    Done(Rc<Pattern>),
    /// The subpattern has a fault, which has been noted.
    Broken,
}

/// The subpatterns of one macro call.
pub struct Subpatterns<'a> {
    definitions: &'a [(String, Pattern)],
    states: Vec<State>,
    /// The subpatterns that are being expanded, from the outermost.
    path: Vec<usize>,
    /// The bytes that subpatterns have added to all patterns so far.
    added: usize,
    faults: Vec<Error>,
}

/// Each `(?&name)` in `text`, wherever it stands.
fn mentions(text: &str) -> Vec<Range<usize>> {
    let span = |(start, _)| {
        let name = &text[start + 3..];
        let len = name.find(|c: char| !c.is_alphanumeric() && c != '_').filter(|&len| len > 0)?;
        name[len..].starts_with(')').then_some(start..start + len + 4)
    };
    text.match_indices("(?&").filter_map(span).collect()
}

/// The uses in `pattern`: those mentions that the parser would take for a group.
fn uses(pattern: &Pattern) -> Result<Vec<Range<usize>>, Error> {
    let (mut mentions, mut text) = (mentions(&pattern.text), String::new());
    pattern.check_length(MAX_LIST_BYTES)?;
    for span in &mentions {
        text += &pattern.text[text.len()..span.start];
        text += "(?:";
    }
    text += &pattern.text[text.len()..];
    let mut is_group = vec![false; text.len() + 1];
    each_node(&pattern.parse_as(&text)?, &mut |ast| {
        is_group[ast.span().start.offset] |= matches!(ast, Ast::Group(_))
    });
    mentions.retain(|span| is_group[span.start]);
    Ok(mentions)
}

impl<'a> Subpatterns<'a> {
    /// Checks each of `definitions`, which may use each other.
    pub fn new(definitions: &'a [(String, Pattern)]) -> Self {
        let states = definitions.iter().map(|_| State::Waiting).collect();
        let mut all = Self { definitions, states, path: Vec::new(), added: 0, faults: Vec::new() };
        for (index, (name, pattern)) in definitions.iter().enumerate() {
            if all.find(name) != Some(index) {
                let message = format!("the subpattern `{}` is defined twice", printable(name));
                all.note(
                    Some(index),
                    pattern.blame(Error::new(
                        ErrorKind::Syntax,
                        message,
                        "keep one of them, or rename one",
                    )),
                );
            }
            all.part(index);
        }
        all
    }

    /// Replaces the uses in `pattern`, which is at `index` among the macro's. Returns false if it
    /// has a fault, which [`Self::finish`] will report.
    pub fn expand(&mut self, pattern: &mut Pattern, index: usize) -> bool {
        if !pattern.text.contains("(?&") {
            return true;
        }
        let (known, expanded) = (self.faults.len(), self.expanded(pattern, None));
        self.faults[known..].iter_mut().for_each(|fault| fault.pattern = Some(index));
        expanded.map(|expanded| *pattern = expanded).is_some()
    }

    /// Fails with each fault that was found.
    pub fn finish(self) -> Result<(), Error> {
        Error::unless_any(self.faults)
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.definitions.iter().position(|definition| definition.0 == name)
    }

    fn note(&mut self, part: Option<usize>, mut fault: Error) {
        fault.part = part;
        self.faults.push(fault);
    }

    /// The subpattern at `index` with its own uses replaced, unless it has a fault.
    fn part(&mut self, index: usize) -> Option<Rc<Pattern>> {
        if let State::Waiting = self.states[index] {
            self.states[index] = State::Open;
            self.path.push(index);
            let expanded = self.expanded(&self.definitions[index].1, Some(index));
            self.states[index] =
                expanded.map_or(State::Broken, |pattern| State::Done(pattern.into()));
            self.path.pop();
        }
        if let State::Done(pattern) = &self.states[index] { Some(pattern.clone()) } else { None }
    }

    /// The number of the subpattern called `name`, if it can be used here.
    fn look_up(&self, name: &str) -> Result<usize, Error> {
        let fault = |message, help: String| Err(Error::new(ErrorKind::Syntax, message, help));
        let Some(index) = self.find(name) else {
            let help = match nearest(
                name,
                &mut (0..self.definitions.len())
                    .filter(|index| !self.path.contains(index))
                    .map(|index| self.definitions[index].0.as_str()),
            ) {
                Some(near) => format!("did you mean `{}`?", printable(near)),
                None => format!("define it with the option `subpattern {name} = \"…\"`"),
            };
            return fault(format!("there is no subpattern `{name}`"), help);
        };
        if let Some(start) = self.path.iter().position(|&open| open == index) {
            let circle: Vec<_> = self.path[start..]
                .iter()
                .map(|&open| printable(&self.definitions[open].0))
                .collect();
            let message = format!(
                "the subpattern `{name}` is circular: `{}` uses `{name}`",
                circle.join("` uses `")
            );
            return fault(
                message,
                "a pattern cannot nest in itself; repeat with `*` or `+`, and count depth in code"
                    .to_owned(),
            );
        } else if self.path.len() > MAX_NESTING as usize {
            return fault(
                format!("the nesting is deeper than the limit of {MAX_NESTING}"),
                "write some subpatterns out".to_owned(),
            );
        }
        Ok(index)
    }

    /// `pattern` with its uses replaced. `own` is its index, if it is itself a subpattern.
    fn expanded(&mut self, pattern: &Pattern, own: Option<usize>) -> Option<Pattern> {
        let spans = uses(pattern).map_err(|fault| self.note(own, fault)).ok()?;
        let mut parts = Vec::new();
        for span in &spans {
            let index = self
                .look_up(&pattern.text[span.start + 3..span.end - 1])
                .map_err(|fault| self.note(own, pattern.blame_range(fault, span.clone())));
            parts.push(index.ok().and_then(|index| Some((index, self.part(index)?))));
        }
        let parts: Vec<(usize, Rc<Pattern>)> = parts.into_iter().collect::<Option<_>>()?;
        // Only a subpattern that was long as it was written may make a pattern longer than usual.
        let added: usize = parts.iter().map(|part| part.1.text.len()).sum();
        let longest = parts.iter().map(|part| part.1.written().len()).max().unwrap_or(0);
        let was_over = self.added > MAX_ADDED;
        self.added += added;
        if added > MAX_PATTERN_BYTES.max(longest) || self.added > MAX_ADDED {
            let message = format!(
                "the pattern has too many positions: with its subpatterns written out, it is longer than {MAX_PATTERN_BYTES} bytes"
            );
            let fault = pattern.blame(Error::new(
                ErrorKind::Positions,
                message,
                "use each subpattern fewer times, or repeat it with `*` or `+`",
            ));
            if !was_over {
                self.note(own, fault);
            }
            return None;
        }
        Some(spliced(pattern, spans, parts))
    }
}

/// `pattern` with each of `spans` replaced by the subpattern at the same index of `parts`.
fn spliced(
    pattern: &Pattern,
    spans: Vec<Range<usize>>,
    parts: Vec<(usize, Rc<Pattern>)>,
) -> Pattern {
    let mut out = Pattern {
        text: String::new(),
        raw_bytes: Vec::new(),
        ast: OnceCell::new(),
        ..pattern.clone()
    };
    let append = |out: &mut Pattern, from: &Pattern, range: Range<usize>| {
        let raw = from.raw_bytes.iter().filter(|at| range.contains(at));
        out.raw_bytes.extend(raw.map(|at| at - range.start + out.text.len()));
        out.text += &from.text[range];
    };
    let (mut uses, mut done) = (Vec::new(), 0);
    for (written, (index, part)) in spans.into_iter().zip(parts) {
        append(&mut out, pattern, done..written.start);
        let start = out.text.len();
        out.text += match (part.unicode, part.keeps_unicode) {
            (false, _) => "(?-u:",
            (true, false) => "(?:",
            (true, true) => "(?u:",
        };
        let body = out.text.len();
        append(&mut out, &part, 0..part.text.len());
        // The line break ends a `#` comment at the end of the subpattern. If there is no comment,
        // `(?x)` makes the line break mean nothing.
        out.text += if part.written().contains('#') { "(?x)\n)" } else { ")" };
        done = written.end;
        uses.push(Use { written, group: start..out.text.len(), body, index, part });
    }
    append(&mut out, pattern, done..pattern.text.len());
    Pattern { origin: Some((pattern.text.clone(), uses)), ..out }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_use_becomes_a_group_but_a_class_stays() {
        let definitions = [("digit".to_owned(), Pattern::new("0|1"))];
        let (mut all, mut pattern) =
            (Subpatterns::new(&definitions), Pattern::new("(?&digit)[(?&x)]"));
        assert!(all.expand(&mut pattern, 0) && all.finish().is_ok());
        assert_eq!(pattern.text(), "(?:0|1)[(?&x)]");
    }
}
