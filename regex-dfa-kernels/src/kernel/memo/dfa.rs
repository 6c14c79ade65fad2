//! The memo of a DFA: states from which the rest of the input leads to no match.

use regex_dfa_format::tables::{MemoPlan, Tokenizer};

use super::context;
use super::runs::Stepping;
use super::store::{KeptRuns, Memo, StateCell};
use crate::kernel::unit::Step;
use crate::kernel::{Scan, Scanning, Until};

/// An iterator's memo and its slack, lent to one attempt of a DFA. It is empty if no memo is needed.
#[derive(Debug)]
pub struct DfaMemo<'a>(Option<(&'a mut Memo, usize)>);

impl<'a> DfaMemo<'a> {
    /// `memo` is `None` for a search that is not part of an iteration.
    #[inline(always)]
    pub fn new(memo: Option<&'a mut Memo>, plan: MemoPlan) -> Self {
        Self(memo.filter(|_| plan.slack > 0).map(|memo| (memo, plan.slack)))
    }

    /// Runs `dfa` forwards from `at`, but no further than where it meets an earlier attempt that failed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn scan(
        mut self,
        dfa: &impl Scanning,
        input: &[u8],
        at: usize,
        until: Until,
    ) -> Scan {
        let (mut part, mut until) = (input, until);
        if let Some((Memo { kept: kept @ KeptRuns::Failed(_), .. }, _)) = &mut self.0 {
            (part, until) = until.truncate(input, meeting_point(dfa, input, at, kept));
        }
        let scan = dfa.forward(part, at, until);
        if let Some((memo, slack)) = self.0 {
            if memo.is_worth_keeping(scan.stop.wrapping_sub(scan.end), scan.end, slack) {
                keep(dfa, input, at, &mut memo.kept);
            }
        }
        scan
    }

    /// Finds the match from `at` of a lexer that has trailing context, and the end of its token. `without_memo`
    /// finds both where no earlier attempt helps.
    #[inline(always)]
    pub(crate) fn scan_in_context(
        self,
        (table, dfa): (&Tokenizer, &impl Scanning),
        input: &[u8],
        at: usize,
        registers: &mut [usize],
        without_memo: impl FnOnce(&mut [usize]) -> Option<(Scan, usize)>,
    ) -> Option<(Scan, usize)> {
        match self.0 {
            None => without_memo(registers),
            Some(memo) => context::scan((table, dfa), input, at, memo, registers, without_memo),
        }
    }
}

impl<D: Scanning> Stepping for D {
    type Run = StateCell;

    #[inline(always)]
    fn ahead(&self, input: &[u8], at: usize) -> Option<Step> {
        self.unit(input, at)
    }

    #[inline(always)]
    fn next(&self, state: StateCell, step: Step) -> Option<StateCell> {
        self.step(state as usize, step)?.try_into().ok()
    }

    #[inline(always)]
    fn same(a: &StateCell, b: &StateCell) -> bool {
        a == b
    }
}

/// The offset at which the attempt from `at` meets a kept run, or `usize::MAX` if it meets none.
#[cold]
fn meeting_point(dfa: &impl Scanning, input: &[u8], at: usize, kept: &mut KeptRuns) -> usize {
    let KeptRuns::Failed(runs) = kept else { return usize::MAX };
    if !runs.advance(dfa, input, at) {
        *kept = KeptRuns::None;
        return usize::MAX;
    }
    let Ok(start) = dfa.first_state(input, at).try_into() else { return usize::MAX };
    // `meet` steps a copy of the runs. There is nearly always just one, and a hosted target's list takes longer
    // to copy than to step. A small target's list is short, so there the second copy of `meet` is left out.
    let meeting = match runs.only().filter(|_| const { size_of::<KeptRuns>() > 256 }) {
        Some(only) => only.meet(dfa, input, start, at),
        None => runs.meet(dfa, input, start, at),
    };
    meeting.map_or(usize::MAX, |(offset, _)| offset)
}

/// Keeps the attempt from `at` as its start state. By the time that a later attempt starts, the kept run has been
/// stepped past its own last match, so from there on it only fails.
#[cold]
fn keep(dfa: &impl Scanning, input: &[u8], at: usize, kept: &mut KeptRuns) {
    if let (Some(runs), Ok(start)) = (kept.failed_or_new(), dfa.first_state(input, at).try_into()) {
        runs.add(dfa, input, start, at);
    }
}
