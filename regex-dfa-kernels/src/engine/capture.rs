//! Finds the groups of a match on a small target.
//!
//! A *slot* is one end of a group: group `g` opens in slot `2g` and closes in slot `2g + 1`. Each
//! engine leaves the slots at the start of a scratch array that the caller gives it.

use regex_dfa_format::automata::{Alphabet, Backtracker, Label, Programs, Tagged};
use regex_dfa_format::tables::{CaptureEngine, CaptureEngineKind as Kind, Capturer};

use super::{Span, nfa};
use crate::kernel::general::fits;
use crate::kernel::memo::NfaMemo;
use crate::kernel::parallel::{self, Subject};
use crate::kernel::simulation::{Pass, split};
use crate::kernel::{CompactDfa, SPECIALIZED, Scan, UNSET, Until, tagged};

/// For the `ENGINE` of [`capture`]: whichever engine the table has. The tests use it.
pub const ANY_ENGINE: u8 = u8::MAX;

/// The groups of a match.
#[derive(Clone, Copy, Debug)]
pub struct Groups<const N: usize> {
    /// Which of several patterns matched.
    pub rule: usize,
    /// Group 0.
    pub whole: Span,
    /// The groups from number 1.
    pub inner: [Span; N],
}

impl<const N: usize> Groups<N> {
    /// The groups of a match in which each group spans the whole.
    #[inline(always)]
    pub fn of_whole(whole: Span) -> Self {
        Self { rule: 0, whole, inner: [whole; N] }
    }

    /// Group `number`, if it took part.
    #[inline]
    pub fn get(&self, number: usize) -> Option<Span> {
        group(self.whole, &self.inner, number)
    }
}

/// Group `number` of a match whose groups from number 1 are `inner`, if it took part.
#[inline]
pub fn group(whole: Span, inner: &[Span], number: usize) -> Option<Span> {
    match number.checked_sub(1) {
        None => Some(whole),
        Some(index) => inner.get(index).copied().filter(|span| span.start != UNSET),
    }
}

/// Finds the groups of the match that starts at `start`, and returns its label, or zero if there is
/// none. `scratch` must come unset, and afterwards starts with the `slots` slots.
///
/// `end` is the end of the match. It must be given exactly if the table was built to be told it.
///
/// The const parameters decide which code is linked. `ENGINE` is the table's `CaptureEngineKind`,
/// and `FORM` is as for a [`GeneralDfa`](crate::kernel::GeneralDfa). `W` is the words in a set of
/// positions for a walk, and otherwise zero. A walk that is given no `end` takes the end of the
/// input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn capture<const ENGINE: u8, const FORM: u8, const W: usize>(
    Capturer { alphabet, engine }: &Capturer,
    input: &[u8],
    (start, end): (usize, Option<usize>),
    slots: usize,
    scratch: &mut [usize],
) -> Label {
    let scan = match engine {
        CaptureEngine::Tagged { dfa }
            if const { ENGINE == ANY_ENGINE || ENGINE == Kind::Tagged as u8 } =>
        {
            let label = if const { FORM == SPECIALIZED } {
                tagged::run(dfa, alphabet, input, start, end, scratch)
            } else {
                run_shared::<FORM>(dfa, alphabet, input, start, end, scratch)
            };
            return with_bounds(label, Some(start), None, scratch);
        }
        CaptureEngine::Backtrack { backtracker }
            if const { ENGINE == ANY_ENGINE || ENGINE == Kind::Backtrack as u8 } =>
        {
            nfa::backtrack::<FORM>(backtracker, alphabet, input, start, true, slots, scratch)
        }
        CaptureEngine::Simulation { positions }
            if const { ENGINE == ANY_ENGINE || ENGINE == Kind::Simulation as u8 } =>
        {
            let mut pass = Pass { anchored: true, until: Until::Last, first_slot: 2, slots, end };
            loop {
                let scan = nfa::simulate::<FORM>(
                    positions,
                    alphabet,
                    input,
                    start,
                    pass,
                    NfaMemo::NONE,
                    scratch,
                );
                pass.first_slot += positions.per_pass.max(1);
                if scan.label == 0 || pass.first_slot >= pass.slots {
                    break scan;
                }
            }
        }
        CaptureEngine::Walk { nfa } if const { W > 0 } => {
            let (span, (slots, _)) =
                (Span { start, end: end.unwrap_or(input.len()) }, split(scratch, slots));
            let label = parallel::capture::<W>(Subject { nfa, alphabet, input }, span, slots);
            Scan { label, end: span.end, stop: span.end }
        }
        _ => return 0,
    };
    with_bounds(scan.label, Some(start), Some(scan.end), scratch)
}

/// [`tagged::run`], compiled once for all tables of one `FORM`.
fn run_shared<const FORM: u8>(
    dfa: &Tagged,
    alphabet: &Alphabet,
    input: &[u8],
    start: usize,
    end: Option<usize>,
    scratch: &mut [usize],
) -> Label {
    if fits::<FORM>(alphabet, Some(&dfa.automaton.rows)) {
        tagged::run(dfa, alphabet, input, start, end, scratch)
    } else {
        0
    }
}

/// [`capture`] by a compact tagged DFA.
#[inline(always)]
pub fn capture_compact<const FORM: u8>(
    dfa: &CompactDfa<FORM>,
    programs: &Programs,
    input: &[u8],
    start: usize,
    scratch: &mut [usize],
) -> Label {
    with_bounds(dfa.run_tagged(programs, input, start, scratch), Some(start), None, scratch)
}

/// [`capture`] for the first match from `at`, where one backtracker finds both the match and its
/// groups.
#[inline(always)]
pub fn capture_by_search<const FORM: u8>(
    alphabet: &Alphabet,
    table: &Backtracker,
    anchored: bool,
    input: &[u8],
    at: usize,
    slots: usize,
    scratch: &mut [usize],
) -> Label {
    let scan = nfa::backtrack::<FORM>(table, alphabet, input, at, anchored, slots, scratch);
    with_bounds(scan.label, None, Some(scan.end), scratch)
}

/// Writes the `start` and the `end` of the match to the first two slots, where the kernel has not.
/// Returns `label`.
#[inline(always)]
fn with_bounds(
    label: Label,
    start: Option<usize>,
    end: Option<usize>,
    slots: &mut [usize],
) -> Label {
    if let [first, second, ..] = slots {
        (*first, *second) = (start.unwrap_or(*first), end.unwrap_or(*second));
    }
    label
}

if_small! {
    {
        /// An array of unset slots. Hiding the value keeps the optimiser from linking `memset`,
        /// which is larger than a kernel.
        #[inline(always)]
        fn unset<const WORDS: usize>() -> [usize; WORDS] {
            [core::hint::black_box(UNSET); WORDS]
        }
    } else {
        #[inline(always)]
        fn unset<const WORDS: usize>() -> [usize; WORDS] {
            [UNSET; WORDS]
        }
    }
}

/// Calls `engine` with the number of slots and `WORDS` of unset scratch, and reads the `N` groups
/// of its match from there.
#[inline(always)]
pub fn groups<const N: usize, const WORDS: usize>(
    engine: impl FnOnce(usize, &mut [usize]) -> Label,
) -> Option<Groups<N>> {
    let mut scratch = unset::<WORDS>();
    let rule = engine(2 * N + 2, &mut scratch).checked_sub(1)?;
    let span = |number: usize| {
        Some(Span { start: *scratch.get(2 * number)?, end: *scratch.get(2 * number + 1)? })
    };
    let whole = span(0)?;
    let mut inner = [whole; N];
    for (index, group) in inner.iter_mut().enumerate() {
        *group = span(index + 1)?;
    }
    Some(Groups { rule, whole, inner })
}

/// Gives groups their numbers in the pattern, where its alternatives share their slots.
///
/// Each alternative is then a rule that numbers its own groups from 1, and has at most `M`. The
/// groups of rule `r` are the pattern's from index `bounds[r]` to `bounds[r + 1]`.
#[inline(always)]
pub fn spread<const N: usize, const M: usize>(
    own: Option<Groups<M>>,
    bounds: &[u32],
) -> Option<Groups<N>> {
    let Groups { rule, whole, inner } = own?;
    let mut all = Groups { rule: 0, whole, inner: [Span { start: UNSET, end: UNSET }; N] };
    let &[first, end, ..] = bounds.get(rule..)? else { return None };
    for (place, group) in all.inner.get_mut(first as usize..end as usize)?.iter_mut().zip(inner) {
        *place = group;
    }
    Some(all)
}

/// The groups of the match from `start` to `end`, where each group spans the whole match.
#[inline(always)]
pub fn all_of<const N: usize>(start: usize, end: usize) -> Option<Groups<N>> {
    Some(Groups::of_whole(Span { start, end }))
}
