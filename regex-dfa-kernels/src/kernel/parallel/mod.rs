//! A bit-parallel Glushkov automaton, for patterns whose DFA would be too large.
//!
//! The automaton's state is a set with a bit for each position. As in Shift-And, a step shifts the set by one and
//! keeps the positions that take the next unit. For `a.b` on `aab`:
//!
//! | After | `a` | `.` | `b` |
//! |---|---|---|---|
//! | `a` | 1 | | |
//! | `aa` | 1 | 1 | |
//! | `aab` | | 1 | 1 |
//!
//! A set of bits has no priorities, so finding the leftmost-first match takes up to three passes:
//!
//! 1. Forwards to the first end of any match, and then on while threads live, by at most a distance, the *reach*.
//! 2. Backwards from there, to mark the positions that lead to a match, or that still may beyond the reach.
//! 3. Forwards along the preferred path among the marks. If that path outruns the reach, the reach is doubled and
//!    the first pass goes on.
//!
//! `W` is at least the number of words in a set.

mod failed;
mod set;
mod subject;
mod walk;

use regex_dfa_format::automata::word_at;
use set::{Run, each_bit};
pub(crate) use subject::Subject;
use walk::Window;
pub(crate) use walk::capture;

use super::memo::NfaMemo;
use super::{Found, Span, Until};

/// The reach at first, in bytes, unless the search has already read more. It only sets how often the reach doubles,
/// and was not tuned.
const LEAST_REACH: usize = 32;

/// What a search is to find.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Query {
    /// The first offset where a match may start.
    pub(crate) from: usize,
    /// The last offset where a match may start.
    pub(crate) last_start: usize,
    /// Whether `last_start` is the prefilter's first candidate, so that no match crosses the cut any sooner.
    pub(crate) is_at_cut: bool,
    pub(crate) until: Until,
}

/// The end markers that a pass has reached.
#[derive(Clone, Copy)]
struct Ends {
    /// The first offset at which one was reached.
    first: usize,
    /// The last such offset.
    last: usize,
    /// The lowest bit among the markers.
    marker: usize,
    /// Whether just one marker was reached, at just one offset. Priorities then do not matter.
    is_sole: bool,
}

/// Adds to `ends` the markers that are the `bits` of the word at `index`, reached at the offset `at`.
#[inline(always)]
fn note(ends: &mut Option<Ends>, at: usize, index: usize, bits: u64) {
    let marker = 64 * index + bits.trailing_zeros() as usize;
    *ends = Some(match ends {
        None => Ends { first: at, last: at, marker, is_sole: bits.is_power_of_two() },
        Some(ends) => {
            Ends { first: ends.first, last: at, marker: ends.marker.min(marker), is_sole: false }
        }
    });
}

/// The leftmost-first match, and how far the search read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn find<const W: usize>(
    subject: Subject,
    query: Query,
    mut memo: NfaMemo,
) -> (Option<Found>, usize) {
    let (mut run, mut ends) = (Run::<W, false>::new(subject, query.from), None);
    // The first pass, up to the first end.
    let Ends { first, marker, .. } = loop {
        let at = run.at;
        if at <= query.last_start {
            run.set.add(0, 1);
        } else if run.set.is_empty() {
            return (None, at);
        }
        let has_moved = run.step_inlined(
            subject,
            #[inline(always)]
            |index, bits| note(&mut ends, at, index, bits),
        );
        match ends {
            Some(ends) => break ends,
            None if !has_moved => return (None, at),
            None => {}
        }
    };
    let (Subject { nfa, alphabet, .. }, rule) = (subject, subject.nfa.rule(marker));
    // If every match has one length, the first to end is also the leftmost.
    if query.until == Until::First || nfa.fixed != 0 {
        let back = |at| at - subject.behind(at).map_or(0, |step| step.len);
        let start = if alphabet.is_bytewise() {
            first.saturating_sub(nfa.fixed.wrapping_sub(1))
        } else {
            (1..nfa.fixed).fold(first, |at, _| back(at))
        };
        return (Some(Found { span: Span { start, end: first }, rule }), first);
    }
    let (mut top, mut reach) = (first, LEAST_REACH.max(first - query.from));
    loop {
        while !run.set.is_empty() && top - first < reach {
            top = run.at;
            run.step(
                subject,
                #[inline(always)]
                |index, bits| note(&mut ends, top, index, bits),
            );
        }
        let has_failures = memo.failed().is_some();
        if has_failures {
            let failed = failed::at::<W>(subject, &memo, run.at);
            run.retain(|index| !failed.word(index));
        }
        let Some(Ends { last, is_sole, .. }) = ends else { return (None, top) };
        // With no thread left, nothing beyond the reach can change the answer.
        let is_exact = run.set.is_empty();
        let starts = query.from..=query.last_start.min(first);
        let mut window = Window {
            starts,
            ends: first..=last,
            top: if is_exact { last } else { top },
            live: run.set,
        };
        let found = if is_exact && is_sole {
            let start = if query.from == query.last_start {
                Some(query.from)
            } else {
                window.first_start(subject)
            };
            start.map(|start| Found { span: Span { start, end: last }, rule })
        } else {
            window.walk(subject, &mut [])
        };
        if let Some(Found { span, .. }) = found {
            let is_worth_keeping = has_failures
                || top.saturating_sub(span.end)
                    > 2 * LEAST_REACH.max(span.end.saturating_sub(query.from));
            if memo.is_enabled() && is_worth_keeping {
                failed::remember(subject, &mut memo, query.from, span, &{ window.live });
            }
        } else if !is_exact {
            reach = reach.saturating_mul(2);
            continue;
        }
        return (found, top);
    }
}

/// How far back from the cut at `at` a match could start, but not below `floor`. `head` is the set of the positions
/// before the cut.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn earliest_start<const W: usize>(
    subject: Subject,
    head: &[u8],
    floor: usize,
    at: usize,
) -> usize {
    let nfa = subject.nfa;
    let Some(last) = subject.behind(at).filter(|last| at - last.len >= floor) else {
        return at;
    };
    let (mut run, mut start) = (Run::<W, true>::new(subject, at - last.len), at);
    run.set.add_all(|index| word_at(head, index) & nfa.takes(last.symbol, index));
    while !run.set.is_empty() && run.at >= floor {
        let at = run.at;
        run.step(
            subject,
            #[inline(always)]
            |_, _| start = at,
        );
        run.retain(|index| word_at(head, index));
    }
    start
}

/// Gives `each` the end and the rule of every match that starts at `at` or later. If `may_pause`, it
/// stops where no thread is alive, and returns that offset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn every<const W: usize>(
    subject: Subject,
    at: usize,
    may_pause: bool,
    mut each: impl FnMut(usize, usize),
) -> Option<usize> {
    let mut run = Run::<W, false>::new(subject, at);
    loop {
        let at = run.at;
        run.set.add(0, 1);
        if !run.step_inlined(
            subject,
            #[inline(always)]
            |index, bits| each_bit(index, bits, |marker| each(at, subject.nfa.rule(marker))),
        ) {
            return None;
        } else if may_pause && run.set.is_empty() {
            return Some(run.at);
        }
    }
}
