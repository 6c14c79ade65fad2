//! A Pike VM: the position automaton run directly, for patterns whose DFA would be too large.
//!
//! A *thread* is a position that has just matched, with the slots of the path to it. The threads
//! are kept in order of priority, at most one for each position, so a step follows each edge at
//! most once. A thread that reaches an end marker drops all those after it.
//!
//! For `a.b` on `aaab`, where each thread carries the offset at which it started:
//!
//! | Reads | Threads after it |
//! |---|---|
//! | `a` | `a` from 0 |
//! | `a` | `.` from 0, `a` from 1 |
//! | `a` | `.` from 1, `a` from 2 |
//! | `b` | `b` from 1, `.` from 2 |
//! | the end | the first reaches the end marker: a match from 1 to 4 |

use regex_dfa_format::automata::{Alphabet, Edge, Leaf, Positions};

use super::scan::Scan;
use super::{UNSET, Until, unit};
use crate::kernel::memo::NfaMemo;
use crate::steps;

/// The bits that are used in each word of the scratch, whatever the width of `usize`.
const BITS: usize = 16;

/// What one run is to find.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    /// Whether the match must start where the run does.
    pub(crate) anchored: bool,
    pub(crate) until: Until,
    /// The first of the slots that this run tracks. The table says how many it tracks.
    pub(crate) first_slot: usize,
    /// The number of slots at the start of the scratch.
    pub(crate) slots: usize,
    /// Where the match ends, if that is known.
    pub(crate) end: Option<usize>,
}

/// Runs from `start`. `scratch` must come unset. It holds the slots of the match, a bit for each
/// position that is set while the position has no thread, and two lists of threads.
///
/// A thread that is still alive after the last match will never match, and is called *doomed*. The
/// memo keeps the doomed threads that may loop. The next search runs them ahead of its own threads,
/// so that they take their positions first, and no new thread repeats their work.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run(
    nfa: &Positions,
    alphabet: &Alphabet,
    input: &[u8],
    start: usize,
    pass: Pass,
    mut memo: NfaMemo,
    scratch: &mut [usize],
) -> Scan {
    let (mut at, mut scan, size) = (start, Scan::nothing(start), 1 + nfa.per_pass);
    let (slots, rest) = split(scratch, pass.slots);
    let (vacant, lists) = split(rest, nfa.positions.div_ceil(BITS));
    let (mut current, mut next) = split(lists, nfa.positions.wrapping_mul(size));
    // How many threads at the front of `current` are doomed.
    let mut doomed = 0;
    // If the memo's threads are for an earlier offset, they first run alone from there.
    if let Some((offset, _)) = memo.failed().filter(|_| !pass.anchored) {
        at = offset.min(start);
    }
    let (mut behind, mut len) = (unit::kind_behind(nfa, unit::behind(alphabet, input, at)), 0);
    loop {
        steps::count(1);
        let step = unit::ahead(alphabet, input, at);
        let (next_behind, ahead) = nfa.kinds(step.map(|step| step.symbol));
        let (may_start, mut added) =
            (scan.label == 0 && if pass.anchored { at == start } else { at >= start }, 0);
        let kept = match memo.failed() {
            Some((offset, positions)) if offset == at => positions,
            _ => &[],
        };
        let (was_doomed, mut has_matched) = (kept.len() + core::mem::take(&mut doomed), false);
        // In order of priority: the memo's threads, those of `current`, and a new one that starts
        // here. The position after the last stands for the start, and is followed by firstpos.
        'threads: for turn in 0..kept.len() + len + usize::from(may_start) {
            let index = turn.saturating_sub(kept.len());
            let thread = current.get(index * size..(index + 1) * size).filter(|_| index < len);
            let (&own, inherited) =
                thread.and_then(<[usize]>::split_first).unwrap_or((&nfa.positions, &[]));
            let from = kept.get(turn).map_or(own, |&position| position as usize);
            for number in nfa.follow(from) {
                let Edge { to, guard, tags } = nfa.edge(number);
                if !nfa.holds(guard, behind, ahead) {
                    continue;
                }
                let takes = match nfa.leaf(to) {
                    Leaf::Class(class) => step.is_some_and(|step| nfa.takes(class, step.symbol)),
                    Leaf::End(rule) => {
                        let (slots, _) = split(split(slots, pass.first_slot).1, nfa.per_pass);
                        fill(nfa, slots, inherited, tags, pass, at);
                        (scan.label, scan.end, has_matched) = (rule + 1, at, true);
                        break 'threads;
                    }
                };
                let word = vacant.get_mut(to / BITS).filter(|word| **word >> (to % BITS) & 1 != 0);
                let room = next.get_mut(added * size..(added + 1) * size);
                if let (true, Some(word), Some([position, slots @ ..])) = (takes, word, room) {
                    (*word, *position, added) = (*word ^ 1 << (to % BITS), to, added + 1);
                    fill(nfa, slots, inherited, tags, pass, at);
                    doomed += usize::from(turn < was_doomed);
                }
            }
        }
        if has_matched && memo.move_to(at.wrapping_add(step.map_or(1, |step| step.len))) {
            next.iter().step_by(size).take(added).for_each(|&position| memo.keep(position));
        }
        // Marks each position as vacant again, for the next step.
        for index in 0..added {
            if let Some(word) = next.get(index * size).and_then(|to| vacant.get_mut(to / BITS)) {
                *word = UNSET;
            }
        }
        let is_over = if scan.label == 0 {
            added == doomed && pass.anchored
        } else {
            added == doomed || pass.until == Until::First || pass.end == Some(at)
        };
        let Some(unit) = step.filter(|_| !is_over) else { return Scan { stop: at, ..scan } };
        (current, next, len) = (next, current, added);
        (behind, at) = (next_behind, at + unit.len);
        if memo.is_enabled() && len == 0 && at < start {
            (behind, at) = (unit::kind_behind(nfa, unit::behind(alphabet, input, start)), start);
        }
    }
}

/// Sets the `slots` of a new thread at the offset `at`: first to those that it inherits, of which
/// there are none if it starts here, and then each of `tags` to `at`.
#[inline(always)]
fn fill(
    nfa: &Positions,
    slots: &mut [usize],
    inherited: &[usize],
    tags: usize,
    pass: Pass,
    at: usize,
) {
    for (index, slot) in slots.iter_mut().enumerate() {
        let fresh = if pass.first_slot + index == 0 { at } else { UNSET };
        *slot = inherited.get(index).copied().unwrap_or(fresh);
    }
    nfa.each_slot(
        tags,
        #[inline(always)]
        |slot| {
            if let Some(slot) = slots.get_mut(slot.wrapping_sub(pass.first_slot)) {
                *slot = at;
            }
        },
    );
}

/// `split_at_mut` that cannot panic. If `at` is too large, the second part is empty.
#[inline(always)]
pub(crate) fn split(words: &mut [usize], at: usize) -> (&mut [usize], &mut [usize]) {
    words.split_at_mut_checked(at.min(words.len())).unwrap_or_default()
}
