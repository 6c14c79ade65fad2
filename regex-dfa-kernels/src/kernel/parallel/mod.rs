//! The position automaton with a bit for each position, for patterns whose DFA would be too large.
//!
//! Sets of bits have no priorities, so a search has up to three passes:
//!
//! 1. Forwards to the first end of any match, and on while threads are alive, but only so far.
//! 2. Backwards, to mark the positions that lead to a match, or may beyond that point.
//! 3. Forwards along the best path among those. If it gets to that point, the reach is doubled.
//!
//! `W` is at least the number of words in a set.

mod doomed;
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

/// The fewest bytes that the first pass is ready to read past the first end.
const LEAST_REACH: usize = 32;

/// What a search is to find.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Query {
    /// The first offset where a match may start.
    pub(crate) from: usize,
    /// The last.
    pub(crate) last_start: usize,
    /// Whether no match crosses the prefilter's cut before that.
    pub(crate) is_at_cut: bool,
    pub(crate) until: Until,
}

/// The end markers that a pass has reached.
#[derive(Clone, Copy)]
struct Ends {
    first: usize,
    last: usize,
    /// The lowest bit of one.
    marker: usize,
    /// Whether it is the only one, at the only offset.
    is_sole: bool,
}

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
    let Ends { first, marker, .. } = loop {
        let at = run.at;
        if at <= query.last_start {
            run.set.add(0, 1);
        } else if run.set.is_empty() {
            return (None, at);
        }
        let has_moved = run.step_in_line(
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
            let doomed = doomed::at::<W>(subject, &memo, run.at);
            run.retain(|index| !doomed.word(index));
        }
        let Some(Ends { last, is_sole, .. }) = ends else { return (None, top) };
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
                doomed::remember(subject, &mut memo, query.from, span, &{ window.live });
            }
        } else if !is_exact {
            reach = reach.saturating_mul(2);
            continue;
        }
        return (found, top);
    }
}

/// The first offset from `floor` where a match may start that has taken only positions of `head` by `at`.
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
        if !run.step_in_line(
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
