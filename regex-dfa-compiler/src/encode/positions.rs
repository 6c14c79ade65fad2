//! Lays the position automaton out as a table, for the Pike VM or the backtracker.

use std::ops::Range;

use regex_dfa_format::automata::{self as layout, Backtracker, Branch, Positions};

use super::{Cost, Table};
use crate::alphabet::look::Guard;
use crate::alphabet::{Alphabet, Unit};
use crate::limits::MAX_SIMULATED;
use crate::numbering::Numbering;
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::tags::{TagSets, Tags};
use crate::syntax::tree::Leaf;
use crate::write::{self, PositionsSource, bytes};
use crate::{Error, ErrorKind};

/// The most words of stack that a backtracker may take.
const MAX_BACKTRACKER_WORDS: usize = 4096;

/// The most edges that a backtracker may have. Its path holds twice the number of an edge, which
/// must fit a 16-bit `usize`.
const MAX_BACKTRACKER_EDGES: usize = 8192;

/// The table of an engine that runs the position automaton.
#[derive(Clone, Debug)]
pub(crate) struct NfaTable {
    pub(crate) table: Table,
    pub(crate) cost: Cost,
}

impl NfaTable {
    /// The table of a Pike VM that fills `slots` slots, in as few passes as `room` words of stack
    /// allow. With one slot it finds only where the match starts, and has no tags.
    pub(crate) fn simulation(
        followpos: &Followpos,
        alphabet: &Alphabet,
        slots: usize,
        room: usize,
    ) -> Result<Self, Error> {
        let positions = followpos.leaves.len();
        check_size(positions, MAX_SIMULATED)?;
        let fixed = slots + positions.div_ceil(16);
        let per_pass =
            (room.saturating_sub(fixed) / (2 * positions.max(1))).saturating_sub(1).clamp(1, slots);
        let table = write::positions(&source(followpos, alphabet, slots > 1), per_pass);
        let passes = slots.saturating_sub(2).div_ceil(per_pass).max(1);
        let edges =
            followpos.follow.iter().fold(followpos.first.len(), |edges, set| edges + set.len());
        let work = passes * (80 + 40 * edges);
        let cost = Cost {
            table: table.len(),
            code: 1100,
            work,
            words: fixed + 2 * positions * (1 + per_pass),
        };
        Ok(Self { table: Table::named("position automaton", table), cost })
    }

    /// The table of a backtracker that fills `slots` slots. Returns `None` if the pattern has a
    /// loop, or needs too much stack.
    pub(crate) fn backtracker(
        followpos: &Followpos,
        alphabet: &Alphabet,
        slots: usize,
    ) -> Option<Self> {
        let positions = followpos.leaves.len();
        // For each position, the most edges on a path to it, and how many edges lead to it.
        let (mut depths, mut ways_in, mut edges) =
            (vec![0_usize; positions], vec![0; positions], 0);
        for (from, edge) in followpos.edges() {
            if from >= Some(edge.to) || positions > MAX_SIMULATED {
                return None;
            }
            let (to, depth) = (edge.to.index(), from.map_or(0, |from| depths[from.index()]) + 1);
            (depths[to], edges) = (depth.max(depths[to]), edges + 1);
            ways_in[to] += usize::from(!followpos.ends(edge));
        }
        // A join is a position with several ways in. They are numbered from 1.
        let mut joins = 0;
        let numbers = ways_in
            .iter()
            .map(|&ways| {
                joins += usize::from(ways > 1);
                if ways > 1 { joins } else { 0 }
            })
            .collect::<Vec<_>>();
        let depth = depths.into_iter().max().unwrap_or(0);
        let window = (depth * if alphabet.unit == Unit::Char { 4 } else { 1 }).next_power_of_two();
        let words = slots + depth + (window * joins).div_ceil(Backtracker::BITS);
        if words > MAX_BACKTRACKER_WORDS || edges > MAX_BACKTRACKER_EDGES {
            return None;
        }
        let mut source = source(followpos, alphabet, slots > 1);
        let (branches, first) = branches(&mut source, &numbers, alphabet.len());
        let labels = PositionsSource { leaves: Vec::new(), sets: vec![Vec::new()], ..source };
        let (labels, room) = (write::positions(&labels, 1), &mut Vec::new());
        let backtracker = Backtracker {
            depth,
            window,
            joins,
            first,
            labels: Positions::new(&labels),
            branches: write::narrowest(
                &branches.iter().flat_map(Branch::cells).collect::<Vec<_>>(),
                room,
            ),
        };
        let table = bytes(|out| backtracker.write(out));
        let cost = Cost { table: table.len(), code: 700, work: 100 + 4 * edges, words };
        Some(Self { table: Table::named("position automaton", table), cost })
    }
}

/// Fails if an engine that runs at `most` that many positions cannot take `positions`.
pub(super) fn check_size(positions: usize, most: usize) -> Result<(), Error> {
    if positions <= most {
        return Ok(());
    }
    Err(Error::new(
        ErrorKind::Positions,
        format!(
            "the pattern is too large for a DFA, and has more than the {most} positions that can be simulated"
        ),
        "split it, lower its counts, or use fewer groups; a larger `max_states` allows a larger DFA",
    ))
}

/// The edges of `source` as branches, and how many of the first are firstpos. `joins` has each
/// position's number among the joins. The class of each branch's alternatives is added to `source`.
fn branches(source: &mut PositionsSource, joins: &[usize], symbols: usize) -> (Vec<Branch>, usize) {
    // The branches are laid out backwards and reversed at the end, so that the place of a set is
    // known before the sets that lead to it. Equal sets share their branches.
    let (mut branches, mut places) = (Vec::new(), vec![0..0; source.sets.len()]);
    let (mut classes, mut known) = (Numbering::default(), Numbering::default());
    let (first_class, mut first_with_set) = (source.classes.len(), Vec::new());
    let first = source.leaves.len();
    for from in (0..first).rev().chain([first]) {
        let number = known.number(&source.sets[from]);
        if number == first_with_set.len() {
            first_with_set.push(from);
        } else if from != first {
            places[from] = Range::clone(&places[first_with_set[number]]);
            continue;
        }
        // Whether a branch of lower priority may take each symbol.
        let (mut later, start) = (vec![0_u8; symbols], branches.len());
        for &layout::Edge { to, guard, tags } in source.sets[from].iter().rev() {
            let alternatives = first_class + classes.number(&later);
            if alternatives == source.classes.len() {
                source.classes.push((0..symbols).filter(|&symbol| later[symbol] != 0).collect());
            }
            let leaf = source.leaves[to];
            branches.push(Branch {
                leaf,
                alternatives,
                join: joins[to],
                follow: places[to].clone(),
                guard,
                tags,
            });
            match leaf {
                layout::Leaf::Class(class) => {
                    for &symbol in &source.classes[class] {
                        later[symbol] = 1;
                    }
                }
                layout::Leaf::End(_) => later.fill(1),
            }
        }
        places[from] = start..branches.len();
    }
    let count = branches.len();
    for Branch { follow, .. } in &mut branches {
        *follow = count - follow.end..count - follow.start;
    }
    branches.reverse();
    (branches, places[first].len())
}

/// `followpos` as the plain numbers from which its table is written. Tags are left out unless it
/// `has_tags`.
pub(super) fn source(
    followpos: &Followpos,
    alphabet: &Alphabet,
    has_tags: bool,
) -> PositionsSource {
    let leaves = followpos.leaves.iter().map(|leaf| match leaf {
        Leaf::Class(class) => layout::Leaf::Class(class.index()),
        Leaf::End(rule) => layout::Leaf::End(rule.index()),
    });
    let classes = alphabet
        .members
        .iter()
        .map(|symbols| symbols.iter().map(|symbol| symbol.index()).collect());
    let mut source = PositionsSource {
        kinds: alphabet.kinds(),
        classes: classes.collect(),
        leaves: leaves.collect(),
        ..PositionsSource::default()
    };
    let (mut guards, mut tags) = (Numbering::default(), Numbering::default());
    tags.number(&Tags::NONE);
    for set in followpos.follow.iter().chain([&followpos.first]) {
        let number = |edge: &Edge| layout::Edge {
            to: edge.to.index(),
            guard: match source.guards.last() {
                Some(&last) if last == edge.guard.0 => source.guards.len() - 1,
                _ => guards.intern(&mut source.guards, edge.guard.0),
            },
            tags: match has_tags && edge.tags != Tags::NONE {
                true => number_tags(edge.tags, &followpos.tags, &mut tags, &mut source.tags),
                false => 0,
            },
        };
        let set = set.iter().map(number).collect();
        source.sets.push(set);
    }
    if source.guards == [Guard::ALWAYS.0] {
        source.guards.clear();
    }
    source
}

/// The number of the set `tags` in the table, which holds only the sets that are used. It appends
/// to `links` those that are missing.
fn number_tags(
    mut tags: Tags,
    sets: &TagSets,
    numbers: &mut Numbering<Tags>,
    links: &mut Vec<[usize; 2]>,
) -> usize {
    let mut missing = Vec::new();
    while let Some((rest, slot)) = sets.split_last(tags).filter(|_| numbers.find(&tags).is_none()) {
        missing.push((std::mem::replace(&mut tags, rest), slot));
    }
    missing.into_iter().rfold(numbers.number(&tags), |rest, (tags, slot)| {
        links.push([rest, slot.index()]);
        numbers.number(&tags)
    })
}
