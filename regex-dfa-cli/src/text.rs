//! The report for a terminal.

use std::io::{self, Write};
use std::ops::Range;

use regex_dfa_compiler::dfa::witness::quoted;
use regex_dfa_compiler::printable;
use unicode_width::UnicodeWidthStr;

use crate::automaton::{State, Transition};
use crate::cost::Choice;
use crate::label::{Set, count};
use crate::report::{Condition, Nullable, Report, Thompson};
use crate::trace::{Outcome, Trace};

/// The most rows of a table that are shown without `--full`.
const MAX_ROWS: usize = 40;
/// The most members of a set or a list that are shown without `--full`.
const MAX_MEMBERS: usize = 16;
/// The most characters of a pattern or an input that are shown without `--full`.
const MAX_CHARS: usize = 200;
/// Deeper nodes of a tree are indented no further.
const MAX_DEPTH: usize = 40;

/// Writes the sections of a report.
struct Printer<'a, W> {
    out: &'a mut W,
    full: bool,
    /// How many sections have been begun.
    sections: usize,
    has_several_patterns: bool,
}

pub(crate) fn write(out: &mut impl Write, report: &Report, full: bool) -> io::Result<()> {
    let mut text =
        Printer { out, full, sections: 0, has_several_patterns: report.patterns.len() > 1 };
    for (number, pattern) in (1..).zip(&report.patterns) {
        let number = if text.has_several_patterns { format!(" {number}") } else { String::new() };
        writeln!(text.out, "Pattern{number}: {}", text.clipped(printable(pattern)))?;
    }
    for Condition { role, marker, pattern } in &report.conditions {
        writeln!(text.out, "    {role}: {}  (ends at {marker})", text.clipped(printable(pattern)))?;
    }
    if !report.conditions.is_empty() {
        writeln!(
            text.out,
            "Dtran is the product: it reaches # only where each `and` ends too, and no `not` does."
        )?;
    }
    if report.has_assertions {
        writeln!(text.out, "A `?` marks what is so only where an assertion holds.")?;
    }
    text.tree(report)?;
    match report.automata.as_ref().and_then(|automata| automata.thompson.as_ref()) {
        Some(thompson) => text.thompson(thompson)?,
        None => text.direct(report)?,
    }
    if let Some(automata) = &report.automata {
        text.dfa("Minimal DFA", "merges", &automata.minimal)?;
    }
    text.section("Kernels and tables")?;
    text.cost("optimize = size", &report.tables.size)?;
    if let Some(balanced) = &report.tables.balanced {
        text.cost("balanced, the default", balanced)?;
    }
    text.cost("optimize = speed", &report.tables.speed)?;
    if let Some(automata) = &report.automata {
        match &automata.shortest {
            Some(shortest) => {
                writeln!(text.out, "\nShortest match: {}", text.clipped(shortest.clone()))?
            }
            None if automata.minimal.is_empty() => writeln!(text.out, "\nNo string matches.")?,
            None => writeln!(
                text.out,
                "\nNo shortest match is worked out where raw bytes meet Unicode word boundaries."
            )?,
        }
    }
    report.trace.as_ref().map_or(Ok(()), |trace| text.trace(trace))
}

impl<W: Write> Printer<'_, W> {
    fn section(&mut self, title: &str) -> io::Result<()> {
        self.sections += 1;
        writeln!(self.out, "\n{}. {title}", self.sections)
    }

    /// How many of `len` rows are shown.
    fn limit(&self, len: usize) -> usize {
        if self.full { len } else { len.min(MAX_ROWS) }
    }

    /// Writes `rows` in aligned columns. They are the first of `len` rows.
    fn table<const N: usize>(
        &mut self,
        header: [&str; N],
        len: usize,
        rows: Vec<[String; N]>,
    ) -> io::Result<()> {
        let (hidden, rows) = (len - rows.len(), [vec![header.map(str::to_owned)], rows].concat());
        let widths: [usize; N] =
            std::array::from_fn(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0));
        for row in &rows {
            let cells = row
                .iter()
                .zip(widths)
                .map(|(cell, width)| format!("  {cell}{}", " ".repeat(width - cell.width())));
            writeln!(self.out, " {}", String::from_iter(cells).trim_end())?;
        }
        if hidden > 0 {
            writeln!(self.out, "   … {hidden} more; --full shows all")?;
        }
        Ok(())
    }

    fn set(&self, set: Option<&Set>) -> String {
        set.map_or_else(
            || "…".to_owned(),
            |set| if self.full { set.to_string() } else { format!("{set:.MAX_MEMBERS$}") },
        )
    }

    fn list(&self, parts: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
        let more = if self.full || parts.len() <= MAX_MEMBERS {
            None
        } else {
            Some(format!("… {} more", parts.len() - MAX_MEMBERS))
        };
        Vec::from_iter(
            parts.take(if more.is_some() { MAX_MEMBERS } else { usize::MAX }).chain(more),
        )
        .join(separator)
    }

    fn moves(&self, moves: &[Transition]) -> String {
        self.list(moves.iter().map(|Transition { on, to }| format!("{on} → {to}")), "   ")
    }

    fn accepts(&self, accepts: Option<u32>) -> String {
        accepts.map_or_else(String::new, |number| {
            if self.has_several_patterns { format!("#{number}") } else { "yes".to_owned() }
        })
    }

    fn clipped(&self, text: String) -> String {
        match text.char_indices().nth(MAX_CHARS).filter(|_| !self.full) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text,
        }
    }

    fn tree(&mut self, report: &Report) -> io::Result<()> {
        let (nodes, mut rows) = (&report.tree, Vec::new());
        self.section(&format!(
            "Syntax tree of (r)#: {}",
            count(report.positions.len(), "position")
        ))?;
        let mut stack = vec![(nodes.len() - 1, String::new(), ("", ""))];
        while let Some((id, indent, (branch, below))) =
            stack.pop().filter(|_| rows.len() < self.limit(nodes.len()))
        {
            let node = &nodes[id];
            let nullable = match node.nullable {
                Nullable::Plainly(true) => "yes",
                Nullable::Plainly(false) => "no",
                Nullable::Sometimes => "yes?",
            };
            rows.push([
                format!("{indent}{branch}{}", node.label),
                node.position.map_or_else(String::new, |position| position.to_string()),
                nullable.to_owned(),
                self.set(node.firstpos.as_ref()),
                self.set(node.lastpos.as_ref()),
            ]);
            let indent = if indent.width() < 2 * MAX_DEPTH { indent + below } else { indent };
            let children = node.children.iter().rev().zip([("└ ", "  "), ("├ ", "│ ")]);
            stack.extend(children.map(|(&child, lines)| (child, indent.clone(), lines)));
        }
        self.table(["node", "position", "nullable", "firstpos", "lastpos"], nodes.len(), rows)
    }

    /// Writes followpos and Dtran, the steps of the direct construction.
    fn direct(&mut self, report: &Report) -> io::Result<()> {
        self.section("followpos")?;
        let len = report.followpos.len();
        let rows = report.followpos.iter().take(self.limit(len));
        let rows = rows
            .map(|(at, set)| [at.to_string(), report.positions[at].clone(), self.set(Some(set))]);
        self.table(["position", "matches", "followpos"], len, rows.collect())?;
        report
            .automata
            .as_ref()
            .map_or(Ok(()), |automata| self.dfa("Dtran", "positions", &automata.dtran))
    }

    fn thompson(&mut self, Thompson { nfa, subsets }: &Thompson) -> io::Result<()> {
        self.section(&format!(
            "Thompson's NFA: {}, the important ones starred",
            count(nfa.len(), "state")
        ))?;
        let rows = nfa.iter().take(self.limit(nfa.len())).enumerate().map(|(number, state)| {
            let name = format!("{number}{}", if state.important { "*" } else { "" });
            [
                name,
                self.set(state.closure.as_ref()),
                self.accepts(state.accepts),
                self.moves(&state.moves),
            ]
        });
        self.table(["state", "ε-closure", "accepts", "moves"], nfa.len(), rows.collect())?;
        self.dfa("Subset construction", "NFA states", subsets)
    }

    fn dfa(&mut self, title: &str, members: &str, states: &[State]) -> io::Result<()> {
        let Some(start) = states.first() else {
            return self.section(&format!("{title}: only the dead state"));
        };
        self.section(&format!(
            "{title}: {}, starting in {}",
            count(states.len(), "state"),
            start.name
        ))?;
        let rows = states.iter().take(self.limit(states.len())).map(|state| {
            let members = state.set.as_ref().map_or_else(
                || self.list(state.merges.iter().cloned(), ", "),
                |set| self.set(Some(set)),
            );
            [state.name.clone(), members, self.accepts(state.accepts), self.moves(&state.moves)]
        });
        self.table(["state", members, "accepts", "moves"], states.len(), rows.collect())
    }

    fn cost(&mut self, goal: &str, cost: &Choice) -> io::Result<()> {
        let stack = if cost.stack_bytes > 0 {
            format!(", and {} of stack", count(cost.stack_bytes, "byte"))
        } else {
            String::new()
        };
        writeln!(self.out, "   {goal}: {}{stack}", count(cost.bytes, "byte"))?;
        cost.kernels.iter().try_for_each(|kernel| writeln!(self.out, "     {kernel}"))?;
        cost.parts
            .iter()
            .try_for_each(|part| writeln!(self.out, "     {:>7} B  {}", part.bytes, part.name))
    }

    fn trace(&mut self, trace: &Trace) -> io::Result<()> {
        self.section("Trace")?;
        let skipped = trace.steps.len() - self.limit(trace.steps.len());
        if skipped > 0 {
            writeln!(self.out, "   … {} before these; --full shows all", count(skipped, "step"))?;
        }
        let rows = Vec::from_iter(trace.steps[skipped..].iter().map(|step| {
            let to = step.to.clone().unwrap_or_else(|| "dead".to_owned());
            [
                step.at.to_string(),
                step.read.clone(),
                format!("{} → {to}", step.from),
                self.accepts(step.accepts),
            ]
        }));
        if !rows.is_empty() {
            self.table(["byte", "reads", "move", "accepts"], rows.len(), rows)?;
        }
        let end = trace.bytes.len();
        let (span, verdict) = match &trace.outcome {
            Outcome::Match(number) if self.has_several_patterns => {
                (0..end, format!("pattern {number} matches"))
            }
            Outcome::Match(_) => (0..end, "matches".to_owned()),
            Outcome::Partial => (end..end, "no match: the input ends too soon".to_owned()),
            Outcome::Dead(unit) => {
                (unit.clone(), format!("no match: the DFA died at byte {}", unit.start))
            }
            Outcome::Found(Some(span)) => {
                (span.clone(), format!("the first match is at bytes {span:?}"))
            }
            Outcome::FoundInSet(span, number) => {
                (span.clone(), format!("the first match is of pattern {number}, at bytes {span:?}"))
            }
            Outcome::Found(None) => (end..end, "no match".to_owned()),
        };
        self.underline(&trace.bytes, span, &verdict)
    }

    /// Writes `input` with carets under `span`, and then the `verdict`.
    fn underline(&mut self, input: &[u8], span: Range<usize>, verdict: &str) -> io::Result<()> {
        let [before, marked, after] =
            [0..span.start, span.clone(), span.end..input.len()].map(|range| {
                let text = quoted(&input[range]);
                text[1..text.len() - 1].to_owned()
            });
        let reversed = |text: String| String::from_iter(text.chars().rev());
        let (before, marked) = (reversed(self.clipped(reversed(before))), self.clipped(marked));
        writeln!(self.out, "\n   \"{before}{marked}{}\"", self.clipped(after))?;
        writeln!(
            self.out,
            "    {}{} {verdict}",
            " ".repeat(before.width()),
            "^".repeat(marked.width().max(1))
        )
    }
}
