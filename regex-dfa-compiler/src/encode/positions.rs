//! The position automaton itself as a table.

use std::collections::HashMap;

use regex_dfa_format::automata::{self as layout, Positions, PositionsSource};

use super::Table;
use crate::alphabet::Alphabet;
use crate::limits::MAX_SIMULATED;
use crate::positions::followpos::{Edge, Followpos};
use crate::positions::tags::{TagSets, Tags};
use crate::syntax::tree::Leaf;
use crate::{Error, ErrorKind};

/// The words of stack up to which all slots are found in one pass.
const ROOMY_STACK: usize = 1024;

/// A simulation that tracks some number of slots.
pub(crate) struct Simulation {
    pub(crate) table: Table,
    /// The words of stack that it takes.
    pub(crate) words: usize,
}

impl Simulation {
    /// With one slot, it finds where the match starts and has no tags.
    pub(crate) fn new(
        followpos: &Followpos,
        alphabet: &Alphabet,
        slots: usize,
    ) -> Result<Self, Error> {
        let positions = followpos.leaves.len();
        if positions > MAX_SIMULATED {
            return Err(Error::new(
                ErrorKind::Positions,
                format!(
                    "the pattern is too large for a DFA, and has more than the {MAX_SIMULATED} positions that can be simulated"
                ),
                "split it, lower its counts, or use fewer groups; a larger `max_states` allows a larger DFA",
            ));
        }
        let per_pass = (ROOMY_STACK / (2 * positions.max(1))).saturating_sub(1).clamp(1, slots);
        let table = Positions::encode(&source(followpos, alphabet, slots > 1), per_pass);
        let words = slots + positions.div_ceil(16) + 2 * positions * (1 + per_pass);
        Ok(Self { table: Table::named("position automaton", table), words })
    }
}

fn source(followpos: &Followpos, alphabet: &Alphabet, has_tags: bool) -> PositionsSource {
    let leaves = followpos.leaves.iter().map(|leaf| match leaf {
        Leaf::Class(class) => layout::Leaf::Class(class.index()),
        Leaf::End(rule) => layout::Leaf::End(rule.index()),
    });
    let classes = alphabet
        .members
        .iter()
        .map(|symbols| symbols.iter().map(|symbol| symbol.index()).collect());
    let mut source = PositionsSource {
        kinds: alphabet.sides.iter().map(|sides| (sides.behind as u8, sides.ahead as u8)).collect(),
        classes: classes.collect(),
        leaves: leaves.collect(),
        ..PositionsSource::default()
    };
    let (mut guards, mut tags) = (HashMap::new(), HashMap::from([(Tags::NONE, 0)]));
    for set in followpos.follow.iter().chain([&followpos.first]) {
        let number = |edge: &Edge| layout::Edge {
            to: edge.to.index(),
            guard: match source.guards.last() {
                Some(&last) if last == edge.guard.0 => source.guards.len() - 1,
                _ => *guards.entry(edge.guard).or_insert_with(|| {
                    source.guards.push(edge.guard.0);
                    source.guards.len() - 1
                }),
            },
            tags: match has_tags && edge.tags != Tags::NONE {
                true => number_tags(edge.tags, &followpos.tags, &mut tags, &mut source.tags),
                false => 0,
            },
        };
        let set = set.iter().map(number).collect();
        source.sets.push(set);
    }
    source
}

/// The number of a set of tags among `links`, which hold only those that are used.
fn number_tags(
    mut tags: Tags,
    sets: &TagSets,
    numbers: &mut HashMap<Tags, usize>,
    links: &mut Vec<[usize; 2]>,
) -> usize {
    let mut missing = Vec::new();
    while let Some((rest, slot)) = sets.split_last(tags).filter(|_| !numbers.contains_key(&tags)) {
        missing.push((std::mem::replace(&mut tags, rest), slot));
    }
    missing.into_iter().rfold(numbers[&tags], |rest, (tags, slot)| {
        links.push([rest, slot.index()]);
        numbers.insert(tags, links.len());
        links.len()
    })
}
