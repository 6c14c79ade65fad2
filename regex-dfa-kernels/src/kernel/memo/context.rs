//! The memo of a lexer with trailing context, where even an attempt that succeeds reads past its token.
//!
//! With the rule `a` followed by `a*b`, every token of `aaaaab` reads to the `b`. So a run of the DFA is kept with
//! the match that it reaches. The rule's *splitter*, the tagged DFA that finds where the token ends, reads as far.
//! A splitter's run is kept with the register that will turn out to hold the token's end. An attempt that meets a kept run
//! takes the rest of its answer from there.

use regex_dfa_format::automata::{Label, Move, State};
use regex_dfa_format::tables::Tokenizer;

use super::runs::Stepping;
use super::store::{ContextRun, ContextRuns, KeptRuns, Memo};
use crate::kernel::unit::{self, Step};
use crate::kernel::{Scan, Scanning, Until, registers, scan, tagged};

/// A number that stands for `register`, and is too large to be an offset.
fn marker(register: u8) -> usize {
    !usize::from(register)
}

impl ContextRun {
    fn new(state: State, label: Label, outcome: usize) -> Option<Self> {
        Some(Self { state: state.try_into().ok()?, label: label.try_into().ok()?, outcome })
    }

    /// The rule whose splitter this run belongs to, or `None` for a run of the lexer's DFA.
    fn splitter_rule(&self) -> Option<usize> {
        (self.outcome >= marker(u8::MAX)).then_some((self.label as usize).wrapping_sub(1))
    }
}

/// A lexer's DFA, and the table that has its splitters.
struct ContextAutomata<'a, D> {
    table: &'a Tokenizer<'a>,
    dfa: &'a D,
}

impl<D: Scanning> Stepping for ContextAutomata<'_, D> {
    type Run = ContextRun;

    fn ahead(&self, input: &[u8], at: usize) -> Option<Step> {
        self.dfa.unit(input, at)
    }

    fn next(&self, mut run: ContextRun, step: Step) -> Option<ContextRun> {
        let state = match run.splitter_rule() {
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
        ContextRun::new(state?, run.label as Label, run.outcome)
    }

    fn same(a: &ContextRun, b: &ContextRun) -> bool {
        a.state == b.state && a.splitter_rule() == b.splitter_rule()
    }
}

impl<D: Scanning> ContextAutomata<'_, D> {
    /// A new run from `at` of the splitter for `label`, or `None` if that rule has no trailing context.
    fn start_splitter(&self, label: Label, input: &[u8], at: usize) -> Option<ContextRun> {
        let dfa = self.table.splitter(label.checked_sub(1)?)?.automaton;
        let behind = || unit::behind(&self.table.alphabet, input, at);
        ContextRun::new(scan::start(&dfa, behind), label, marker(0))
    }

    /// Steps a splitter's `run` from `at` to `to`, and makes its moves in `registers`. Returns `None` if the run ends.
    fn run_splitter(
        &self,
        mut run: ContextRun,
        input: &[u8],
        at: &mut usize,
        to: usize,
        registers: &mut [usize],
    ) -> Option<ContextRun> {
        let splitter = self.table.splitter(run.splitter_rule()?)?;
        while *at < to {
            let step = self.ahead(input, *at);
            let state = tagged::step(&splitter, run.state as State, step, |Move { to, from }| {
                registers::assign(registers, to, from, *at);
            });
            (run.state, *at) = (state?.try_into().ok()?, at.wrapping_add(step?.len));
        }
        Some(run)
    }

    /// Finds the match from `at` and the end of its token. Each automaton stops where it meets one of `runs`.
    #[cold]
    fn attempt(
        &self,
        runs: &ContextRuns,
        input: &[u8],
        at: usize,
        registers: &mut [usize],
    ) -> Option<(Scan, usize)> {
        let dfa_run = ContextRun::new(self.dfa.first_state(input, at), 0, 0)?;
        let meeting = runs.meet(self, input, dfa_run, at);
        let (part, until) = Until::Last.truncate(input, meeting.map_or(usize::MAX, |(cut, _)| cut));
        let mut scan = self.dfa.forward(part, at, until);
        if let Some((_, kept)) = meeting.filter(|(cut, kept)| kept.outcome >= *cut) {
            (scan.label, scan.end) = (kept.label as Label, kept.outcome);
        }
        let Some(splitter_run) = self.start_splitter(scan.label, input, at) else {
            return Some((scan, scan.end));
        };
        let (cut, register) = runs
            .meet(self, input, splitter_run, at)
            .map_or((usize::MAX, Tokenizer::HEAD_END), |(cut, kept)| (cut, !kept.outcome));
        let mut stop = at;
        self.run_splitter(splitter_run, input, &mut stop, cut, registers);
        Some((Scan { stop: stop.max(scan.stop), ..scan }, *registers.get(register)?))
    }

    /// Keeps both runs of the attempt from `at`, which found `scan` and a token up to `end`.
    #[cold]
    fn keep(
        &self,
        runs: &mut ContextRuns,
        input: &[u8],
        mut at: usize,
        (scan, end): (Scan, usize),
        registers: &mut [usize],
    ) -> Option<()> {
        // A splitter writes the token's end to a register when it reads the unit after the token, so the runs are
        // kept from just past that unit.
        runs.advance(self, input, end.wrapping_add(self.ahead(input, end)?.len));
        let dfa_run = ContextRun::new(self.dfa.first_state(input, at), scan.label, scan.end)?;
        runs.add(self, input, dfa_run, at);
        let splitter_run = self.start_splitter(scan.label, input, at)?;
        let splitter_run = self.run_splitter(splitter_run, input, &mut at, runs.at, registers)?;
        // To learn which register that is, put a marker in each, finish the run, and see which marker comes out.
        (0..=u8::MAX).zip(&mut *registers).for_each(|(number, value)| *value = marker(number));
        self.run_splitter(splitter_run, input, &mut { at }, usize::MAX, registers);
        let outcome = *registers.get(Tokenizer::HEAD_END)?;
        runs.add(self, input, ContextRun { outcome, ..splitter_run }, at);
        Some(())
    }
}

/// Finds the match from `at` and the end of its token. `without_memo` finds both while the memo is empty.
#[inline(always)]
pub(super) fn scan(
    (table, dfa): (&Tokenizer, &impl Scanning),
    input: &[u8],
    at: usize,
    (memo, slack): (&mut Memo, usize),
    registers: &mut [usize],
    without_memo: impl FnOnce(&mut [usize]) -> Option<(Scan, usize)>,
) -> Option<(Scan, usize)> {
    let (automata, mut found) = (ContextAutomata { table, dfa }, None);
    if let KeptRuns::Context(runs) = &mut memo.kept {
        if runs.advance(&automata, input, at) {
            found = automata.attempt(runs, input, at, registers);
        } else {
            memo.kept = KeptRuns::None;
        }
    }
    let (scan, end) = found.or_else(|| without_memo(registers))?;
    if memo.is_worth_keeping(scan.stop.saturating_sub(end), end, slack) {
        if memo.is_empty() {
            memo.kept = KeptRuns::Context(ContextRuns::new());
        }
        if let KeptRuns::Context(runs) = &mut memo.kept {
            automata.keep(runs, input, at, (scan, end), registers);
        }
    }
    Some((scan, end))
}
