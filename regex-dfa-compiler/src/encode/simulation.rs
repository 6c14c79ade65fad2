//! The position automaton itself as a table; see the runtime's `Simulation`.

use std::collections::HashMap;

use super::Table;
use crate::alphabet::Alphabet;
use crate::limits::MAX_SIMULATED;
use crate::positions::followpos::Followpos;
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
        let (mut guards, mut edges, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        let (mut guard_numbers, mut known) = (HashMap::new(), HashMap::new());
        for set in followpos.follow.iter().chain([&followpos.first]) {
            let mut cells = Vec::new();
            for edge in set {
                if guards.last() != Some(&edge.guard) && !guard_numbers.contains_key(&edge.guard) {
                    guard_numbers.insert(edge.guard, guards.len());
                    guards.push(edge.guard);
                }
                let tags = if slots > 1 { edge.tags.index() } else { 0 };
                cells.extend([edge.to.index(), guard_numbers[&edge.guard], tags]);
            }
            bounds.extend(*known.entry(cells).or_insert_with_key(|cells| {
                edges.extend_from_slice(cells);
                [(edges.len() - cells.len()) / 3, edges.len() / 3]
            }));
        }
        let stride = alphabet.len().div_ceil(8);
        let mut members = vec![0; alphabet.members.len() * stride];
        for (class, symbols) in alphabet.members.iter().enumerate() {
            for symbol in symbols {
                members[class * stride + symbol.index() / 8] |= 1 << (symbol.0 % 8);
            }
        }

        let mut table = Table::default();
        [positions, per_pass, stride].into_iter().for_each(|value| table.cell(value, 2));
        table.section(
            alphabet
                .sides
                .iter()
                .map(|sides| (sides.behind as u8) << 4 | sides.ahead as u8)
                .collect(),
        );
        table.section(members.into_iter().collect());
        table.section(guards.iter().flat_map(|guard| guard.0.to_le_bytes()).collect());
        table.numbers(followpos.leaves.iter().map(|leaf| match leaf {
            Leaf::Class(class) => 2 * class.index(),
            Leaf::End(rule) => 2 * rule.index() + 1,
        }));
        table.numbers(bounds);
        table.numbers(edges);
        let links = (1..=followpos.edges().map(|edge| edge.1.tags.0).max().unwrap_or(0))
            .filter(|_| slots > 1)
            .filter_map(|tags| followpos.tags.split_last(crate::positions::tags::Tags(tags)));
        table.numbers(links.flat_map(|(rest, slot)| [rest.index(), slot.index()]));
        let words = slots + positions.div_ceil(16) + 2 * positions * (1 + per_pass);
        Ok(Self { table: table.named("position automaton"), words })
    }
}
