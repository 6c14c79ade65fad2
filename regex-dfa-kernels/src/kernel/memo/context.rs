//! The memo of a lexer with trailing context, where even an attempt that succeeds reads past its
//! token. So a run of the DFA is kept with its match, and a run of a splitter with the register that
//! will become the end of the token.

use regex_dfa_format::automata::{Label, Move, State};
use regex_dfa_format::tables::Tokenizer;

use super::runs::Stepping;
use super::{Cell, Kept, Memo, Runs};
use crate::kernel::unit::{self, Step};
use crate::kernel::{Scan, Scanning, Until, scan, tagged};

/// A run of the DFA or of a splitter.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Run {
    state: Cell,
    /// That of its match.
    label: Cell,
    /// Where the match ends, or for a splitter the [`marker`] of its register.
    outcome: usize,
}

/// Stands for a register. No offset is as large.
fn marker(register: u8) -> usize {
    !usize::from(register)
}

impl Run {
    fn new(state: State, label: Label, outcome: usize) -> Option<Self> {
        Some(Self { state: state.try_into().ok()?, label: label.try_into().ok()?, outcome })
    }

    /// The rule, if it is a splitter's.
    fn splits(&self) -> Option<usize> {
        (self.outcome >= marker(u8::MAX)).then_some((self.label as usize).wrapping_sub(1))
    }
}

struct Automata<'a, D> {
    table: &'a Tokenizer<'a>,
    dfa: &'a D,
}

impl<D: Scanning> Stepping for Automata<'_, D> {
    type Run = Run;

    fn ahead(&self, input: &[u8], at: usize) -> Option<Step> {
        self.dfa.unit(input, at)
    }

    fn next(&self, mut run: Run, step: Step) -> Option<Run> {
        let state = match run.splits() {
            None => self.dfa.step(run.state as State, step),
            Some(rule) => {
                let follow = |Move { to, from }| {
                    if run.outcome == marker(from) {
                        run.outcome = marker(to);
                    }
                };
                tagged::step(&self.table.splitter(rule)?, run.state as State, Some(step), follow)
            }
        };
        Run::new(state?, run.label as Label, run.outcome)
    }

    fn same(a: &Run, b: &Run) -> bool {
        a.state == b.state && a.splits() == b.splits()
    }
}

impl<D: Scanning> Automata<'_, D> {
    /// The run of the splitter for `label` as it starts.
    fn splitter(&self, label: Label, input: &[u8], at: usize) -> Option<Run> {
        let dfa = self.table.splitter(label.checked_sub(1)?)?.automaton;
        let behind = || unit::behind(&self.table.alphabet, input, at);
        Run::new(scan::start(&dfa, behind), label, marker(0))
    }

    /// Takes a splitter's `run` from `at` to `to`, with its registers. Gives its state unless it ends.
    fn walk(
        &self,
        mut run: Run,
        input: &[u8],
        at: &mut usize,
        to: usize,
        registers: &mut [usize],
    ) -> Option<Run> {
        let splitter = self.table.splitter(run.splits()?)?;
        while *at < to {
            let step = self.ahead(input, *at);
            let state = tagged::step(&splitter, run.state as State, step, |Move { to, from }| {
                let value = registers.get(usize::from(from)).copied().unwrap_or(*at);
                if let Some(register) = registers.get_mut(usize::from(to)) {
                    *register = value;
                }
            });
            (run.state, *at) = (state?.try_into().ok()?, at.wrapping_add(step?.len));
        }
        Some(run)
    }

    /// The match from `at`, and the end of its token, with the help of `runs`.
    #[cold]
    fn attempt<const N: usize>(
        &self,
        runs: &Runs<Run, N>,
        input: &[u8],
        at: usize,
        registers: &mut [usize],
    ) -> Option<(Scan, usize)> {
        let own = Run::new(self.dfa.first_state(input, at), 0, 0)?;
        let meeting = runs.meet(self, input, own, at);
        let (part, until) = Until::Last.cut(input, meeting.map_or(usize::MAX, |meeting| meeting.0));
        let mut scan = self.dfa.forward(part, at, until);
        if let Some((_, other)) = meeting.filter(|(cut, other)| other.outcome >= *cut) {
            (scan.label, scan.end) = (other.label as Label, other.outcome);
        }
        let Some(own) = self.splitter(scan.label, input, at) else { return Some((scan, scan.end)) };
        let meeting = runs.meet(self, input, own, at);
        let (cut, register) =
            meeting.map_or((usize::MAX, Tokenizer::HEAD_END), |(cut, other)| (cut, !other.outcome));
        let mut stop = at;
        self.walk(own, input, &mut stop, cut, registers);
        Some((Scan { stop: stop.max(scan.stop), ..scan }, *registers.get(register)?))
    }

    /// Keeps the runs from `at` that found `scan`, and a token up to `end`.
    #[cold]
    fn remember<const N: usize>(
        &self,
        runs: &mut Runs<Run, N>,
        input: &[u8],
        mut at: usize,
        (scan, end): (Scan, usize),
        registers: &mut [usize],
    ) -> Option<()> {
        // The register gets its value with the unit after the token.
        runs.advance(self, input, end.wrapping_add(self.ahead(input, end)?.len));
        let own = Run::new(self.dfa.first_state(input, at), scan.label, scan.end)?;
        runs.add(self, input, own, at);
        let own = self.splitter(scan.label, input, at)?;
        let own = self.walk(own, input, &mut at, runs.at, registers)?;
        // The marker that ends up as the token's end tells which register that is.
        (0..=u8::MAX).zip(&mut *registers).for_each(|(number, value)| *value = marker(number));
        self.walk(own, input, &mut { at }, usize::MAX, registers);
        let outcome = *registers.get(Tokenizer::HEAD_END)?;
        runs.add(self, input, Run { outcome, ..own }, at);
        Some(())
    }
}

/// The match from `at`, and the end of its token. `usual` finds them where the memo has nothing to tell.
#[inline(always)]
pub(crate) fn token_in_context(
    (table, dfa): (&Tokenizer, &impl Scanning),
    input: &[u8],
    at: usize,
    (memo, slack): (&mut Memo, usize),
    registers: &mut [usize],
    usual: impl FnOnce(&mut [usize]) -> Option<(Scan, usize)>,
) -> Option<(Scan, usize)> {
    let (automata, mut found) = (Automata { table, dfa }, None);
    if let Kept::Context(runs) = &mut memo.kept {
        if runs.advance(&automata, input, at) {
            found = automata.attempt(runs, input, at, registers);
        } else {
            memo.kept = Kept::Nothing;
        }
    }
    let (scan, end) = found.or_else(|| usual(registers))?;
    if memo.is_worth_keeping(scan.stop.saturating_sub(end), end, slack) {
        if memo.is_empty() {
            memo.kept = Kept::Context(Runs::new());
        }
        if let Kept::Context(runs) = &mut memo.kept {
            automata.remember(runs, input, at, (scan, end), registers);
        }
    }
    Some((scan, end))
}
