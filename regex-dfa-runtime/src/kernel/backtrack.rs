//! Backtracking through the position automaton, in order of priority, so that the first path to an
//! end marker is the match. Notes of where it has been keep it linear, across all starting points.

use regex_dfa_format::automata::{Alphabet, Backtracker, Leaf};
use regex_dfa_macro::specialize;

use super::simulation::split;
use super::{Scan, unit};

const BITS: usize = Backtracker::BITS;

/// Finds the first match from `start`, or if `anchored` only at `start`. `scratch` must come unset,
/// and opens with `slots` slots, which it fills. It has at least the first, the start of the match.
#[specialize]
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
        // No path comes back to this offset, so its notes can serve one that lies a window ahead.
        for note in (0..table.joins).map(|join| note(table, start, join)) {
            if let Some(word) = unvisited.get_mut(note / BITS) {
                *word |= 1 << (note % BITS);
            }
        }
        start += step.len;
    }
}

#[inline(always)]
fn note(table: &Backtracker, at: usize, join: usize) -> usize {
    (at & table.window.wrapping_sub(1)).wrapping_mul(table.joins).wrapping_add(join)
}

/// Looks for a match that starts at `at`. Leaves its edges in `path`, and returns their number.
#[specialize]
fn attempt(
    table: &Backtracker,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
    path: &mut [usize],
    unvisited: &mut [usize],
) -> Option<(usize, Scan)> {
    let nfa = &table.positions;
    let (mut depth, mut edges) = (0, nfa.follow(nfa.positions));
    'offsets: loop {
        let step = unit::ahead(alphabet, input, at);
        for number in edges {
            let to = nfa.edge(number).to;
            let leaf = nfa.leaf(to);
            if matches!(leaf, Leaf::Class(class) if !step.is_some_and(|step| nfa.takes(class, step.symbol)))
            {
                continue;
            }
            if nfa.has_guards() {
                let behind = nfa.kinds(unit::behind(alphabet, input, at).map(|step| step.symbol)).0;
                if !nfa.holds(
                    nfa.edge(number).guard,
                    behind,
                    nfa.kinds(step.map(|step| step.symbol)).1,
                ) {
                    continue;
                }
            }
            *path.get_mut(depth)? = number;
            if let Leaf::End(rule) = leaf {
                return Some((depth + 1, Scan { label: rule + 1, end: at, stop: at }));
            }
            if let Some(join) = table.join_numbers.get(to).checked_sub(1) {
                let note = note(table, at, join);
                match unvisited.get_mut(note / BITS) {
                    Some(word) if *word >> (note % BITS) & 1 != 0 => *word ^= 1 << (note % BITS),
                    _ => continue,
                }
            }
            (depth, at, edges) = (depth + 1, at + step?.len, nfa.follow(to));
            continue 'offsets;
        }
        depth = depth.checked_sub(1)?;
        at -= if alphabet.is_bytewise() { 1 } else { unit::behind(alphabet, input, at)?.len };
        let from =
            path.get(depth.wrapping_sub(1)).map_or(nfa.positions, |&number| nfa.edge(number).to);
        edges = path.get(depth)? + 1..nfa.follow(from).end;
    }
}

/// Sets the slots that the edges of `path` pass.
#[specialize]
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
    for &number in if groups.is_empty() { &[] } else { path } {
        table.positions.each_slot(
            table.positions.edge(number).tags,
            #[inline(always)]
            |slot| {
                if let Some(slot) = groups.get_mut(slot.wrapping_sub(1)) {
                    *slot = at;
                }
            },
        );
        at += if alphabet.is_bytewise() {
            1
        } else {
            unit::ahead(alphabet, input, at).map_or(0, |step| step.len)
        };
    }
}
