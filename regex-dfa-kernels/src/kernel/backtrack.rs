//! A bounded backtracker, as in RE2's BitState, for patterns that have no loop.
//!
//! The backtracker follows one path through the position automaton at a time, and tries the edges
//! in order of priority, so the first path that reaches an end marker is the match. Only the path
//! is kept. The groups are read off it at the end.
//!
//! For `(a|ab)(c|bd)` on `abc`, the first `a` and the `b` of `bd` match, but `d` does not. The
//! search goes back to offset 0, takes `ab` and `c`, and has a match.
//!
//! For each offset, and each position with several ways in, a bit tells whether some path has been
//! there. So no such pair is tried twice, even by attempts from different starts, and the search is
//! linear. A match has a greatest length, so the bits are needed only for a window of offsets,
//! which is used as a ring.

use regex_dfa_format::automata::{Alphabet, Backtracker, Branch, Leaf, Positions};

use super::simulation::split;
use super::{Scan, unit};

const BITS: usize = Backtracker::BITS;

/// Finds the first match from `start`, or only at `start` if it is `anchored`.
///
/// `scratch` must come filled with ones. It holds `slots` slots, the path, and a bit for each pair
/// that is still unvisited. The slots are filled in, the first with the start of the match.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run(
    table: &Backtracker,
    alphabet: &Alphabet,
    input: &[u8],
    mut start: usize,
    anchored: bool,
    slots: usize,
    scratch: &mut [usize],
) -> Scan {
    let (slots, rest) = split(scratch, slots);
    let (path, unvisited) = split(rest, table.depth);
    loop {
        if let Some((depth, scan)) = attempt(table, alphabet, input, start, path, unvisited) {
            fill(table, alphabet, input, start, path.get(..depth).unwrap_or_default(), slots);
            return scan;
        }
        let Some(step) = unit::ahead(alphabet, input, start).filter(|_| !anchored) else {
            return Scan::nothing(start);
        };
        // No path comes back to this offset, so its bits can serve the offset that lies a window
        // ahead.
        for bit in (0..table.joins).map(|join| visited_bit(table, start, join)) {
            if let Some(word) = unvisited.get_mut(bit / BITS) {
                *word |= 1 << (bit % BITS);
            }
        }
        start += step.len;
    }
}

/// The index of the bit for the offset `at` and the position with the number `join`.
#[inline(always)]
fn visited_bit(table: &Backtracker, at: usize, join: usize) -> usize {
    (at & table.window.wrapping_sub(1)).wrapping_mul(table.joins).wrapping_add(join)
}

/// Looks for a match that starts at `at`, and returns the length of its path.
///
/// Each entry of `path` is twice the number of a branch, plus one if a later branch of the same set
/// may take the same symbol, so that it is worth coming back to.
#[cfg_attr(not(debug_assertions), inline(always))]
fn attempt(
    table: &Backtracker,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
    path: &mut [usize],
    unvisited: &mut [usize],
) -> Option<(usize, Scan)> {
    let nfa = &table.labels;
    let (mut depth, mut edges) = (0, 0..table.first);
    'offsets: loop {
        let step = unit::ahead(alphabet, input, at);
        for number in edges {
            let Branch { leaf, alternatives, join, follow, guard, .. } = table.branch(number)?;
            let (class, step) = match (leaf, step) {
                (Leaf::Class(class), Some(step)) => (class, step),
                (Leaf::End(rule), _) if holds(nfa, guard, alphabet, input, at) => {
                    *path.get_mut(depth)? = number << 1;
                    return Some((depth + 1, Scan { label: rule + 1, end: at, stop: at }));
                }
                _ => continue,
            };
            if !nfa.takes(class, step.symbol) || !holds(nfa, guard, alphabet, input, at) {
                continue;
            }
            if let Some(join) = join.checked_sub(1) {
                let bit = visited_bit(table, at, join);
                match unvisited.get_mut(bit / BITS) {
                    Some(word) if *word >> (bit % BITS) & 1 != 0 => *word ^= 1 << (bit % BITS),
                    _ => continue,
                }
            }
            let has_more = nfa.takes(alternatives, step.symbol);
            *path.get_mut(depth)? = number << 1 | usize::from(has_more);
            (depth, at, edges) = (depth + 1, at + step.len, follow);
            continue 'offsets;
        }
        // No branch goes on from here, so back up to the last one that has an alternative.
        let fork = path.get(..depth)?.iter().rposition(|entry| entry & 1 != 0)?;
        if alphabet.is_bytewise() {
            at -= depth - fork;
        } else {
            for _ in fork..depth {
                at -= unit::behind(alphabet, input, at)?.len;
            }
        }
        depth = fork;
        let end = match path.get(depth.wrapping_sub(1)) {
            Some(&entry) => table.branch(entry >> 1)?.follow.end,
            None => table.first,
        };
        edges = (path.get(depth)? >> 1) + 1..end;
    }
}

/// Whether `guard` holds at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn holds(nfa: &Positions, guard: usize, alphabet: &Alphabet, input: &[u8], at: usize) -> bool {
    if !nfa.has_guards() {
        return true;
    }
    let (behind, _) = nfa.kinds(unit::behind(alphabet, input, at).map(|step| step.symbol));
    let (_, ahead) = nfa.kinds(unit::ahead(alphabet, input, at).map(|step| step.symbol));
    nfa.holds(guard, behind, ahead)
}

/// Walks along `path` from the offset `at`, and sets the slots that its edges pass.
#[cfg_attr(not(debug_assertions), inline(always))]
fn fill(
    table: &Backtracker,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
    path: &[usize],
    slots: &mut [usize],
) {
    let [first, groups @ ..] = slots else { return };
    *first = at;
    for &entry in if groups.is_empty() { &[] } else { path } {
        table.labels.each_slot(
            table.branch(entry >> 1).map_or(0, |branch| branch.tags),
            #[inline(always)]
            |slot| {
                if let Some(slot) = groups.get_mut(slot.wrapping_sub(1)) {
                    *slot = at;
                }
            },
        );
        let len = if alphabet.is_bytewise() {
            1
        } else {
            unit::ahead(alphabet, input, at).map_or(0, |step| step.len)
        };
        at = at.wrapping_add(len);
    }
}
