//! Scanning with a memo of the states that lead to no match.

use super::runs::Stepping;
use super::{Cell, Kept, Memo, Recall};
use crate::kernel::unit::Step;
use crate::kernel::{Scan, Scanning, Until};

impl<D: Scanning> Stepping for D {
    type Run = Cell;

    #[inline(always)]
    fn ahead(&self, input: &[u8], at: usize) -> Option<Step> {
        self.unit(input, at)
    }

    #[inline(always)]
    fn next(&self, state: Cell, step: Step) -> Option<Cell> {
        self.step(state as usize, step)?.try_into().ok()
    }

    #[inline(always)]
    fn same(a: &Cell, b: &Cell) -> bool {
        a == b
    }
}

/// [`Scanning::forward`], but it reads no further than where it meets an earlier attempt.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn forward(
    dfa: &impl Scanning,
    input: &[u8],
    at: usize,
    until: Until,
    mut recall: Recall,
) -> Scan {
    let (mut part, mut until) = (input, until);
    if let Some((Memo { kept: memo @ Kept::Failures(_), .. }, _)) = &mut recall {
        (part, until) = until.cut(input, horizon(dfa, input, at, memo));
    }
    let scan = dfa.forward(part, at, until);
    if let Some((memo, slack)) = recall {
        if memo.is_worth_keeping(scan.stop.wrapping_sub(scan.end), scan.end, slack) {
            remember(dfa, input, at, &mut memo.kept);
        }
    }
    scan
}

/// Where the attempt from `at` meets an earlier one, or else beyond the input.
#[cold]
fn horizon(dfa: &impl Scanning, input: &[u8], at: usize, memo: &mut Kept) -> usize {
    let Kept::Failures(runs) = memo else { return usize::MAX };
    if !runs.advance(dfa, input, at) {
        *memo = Kept::Nothing;
        return usize::MAX;
    }
    let own = dfa.first_state(input, at).try_into().ok();
    // Nearly always there is one run, and a copy of a large memo would take longer than meeting it.
    let meeting = own.and_then(|own| {
        match runs.narrowed::<1>().filter(|_| const { size_of::<Kept>() > 256 }) {
            Some(only) => only.meet(dfa, input, own, at),
            None => runs.meet(dfa, input, own, at),
        }
    });
    meeting.map_or(usize::MAX, |meeting| meeting.0)
}

/// Keeps the attempt from `at`. It passes its matches before any later attempt starts.
#[cold]
fn remember(dfa: &impl Scanning, input: &[u8], at: usize, memo: &mut Kept) {
    if let (Some(runs), Ok(own)) = (memo.failures(), dfa.first_state(input, at).try_into()) {
        runs.add(dfa, input, own, at);
    }
}
