//! The quickest DFA for a processor without vectors: two loads and an addition for each byte.
//!
//! A step is `cells[map[byte] + state]`. The map holds the offset of each byte's column rather than its number,
//! which saves a multiplication. The cells come first, column by column, and then the 256 entries of the map. Each
//! state is below 256, so no index can reach past the map, and the optimiser drops the bounds check.

use super::State;
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Number, Reader, Rest, array_at, byte_at};

layout! {
    /// A DFA over bytes, whose state 0 is dead.
    pub struct ByteTable<'a> {
        /// The state in which a run starts.
        pub start: State as Number(1),
        /// The accepting states come last.
        pub first_accepting: State as Number(1),
        /// The factor that turns an entry of the map into the offset of a column: 1, 2, 4 or 8. Zero stands for 1
        /// in a table of at most 256 cells, where entry and state have no bit in common and the index fits a byte.
        pub scale: usize as Number(1),
        /// The cells, and then the 256 entries of the map.
        pub cells_and_map: &'a [u8] as Rest,
    }
}

impl<'a> ByteTable<'a> {
    /// The header of `table`, and the rest, which an expansion keeps in a static of its own for the reason given at
    /// [`Compact::split`](super::Compact::split).
    pub const fn split(table: &'a [u8]) -> [&'a [u8]; 2] {
        let rest = Self::read(&mut Reader(table)).cells_and_map;
        [table.split_at(table.len() - rest.len()).0, rest]
    }

    /// A view of what [`Self::split`] gives.
    pub const fn new([header, cells_and_map]: [&'a [u8]; 2]) -> Self {
        Self { cells_and_map, ..Self::read(&mut Reader(header)) }
    }

    /// One transition.
    #[inline(always)]
    pub const fn next(&self, state: u8, byte: u8) -> u8 {
        let map = array_at::<256>(self.cells_and_map, self.cells_and_map.len().saturating_sub(256));
        let entry = map[byte as usize];
        let at = match self.scale {
            0 => (entry | state) as usize,
            scale => (entry as usize).wrapping_mul(scale).wrapping_add(state as usize),
        };
        byte_at(self.cells_and_map, at)
    }
}

#[cfg(feature = "validate")]
impl ByteTable<'_> {
    /// Checks that each run stays within the cells.
    pub fn validate(table: &[u8]) -> Result<(), Invalid> {
        let dfa = ByteTable::new(ByteTable::split(table));
        let (cells, map) =
            dfa.cells_and_map.split_last_chunk::<256>().ok_or(Invalid("the map is whole"))?;
        let last_state = cells.iter().copied().max().map_or(0, usize::from).max(dfa.start);
        let last_column = map.iter().copied().max().map_or(0, usize::from) * dfa.scale.max(1);
        ensure(
            last_column + last_state < cells.len() && dfa.first_accepting > 0,
            "each target is a state",
        )?;
        ensure((0..=0xFF).all(|byte| dfa.next(0, byte) == 0), "the dead state stays dead")
    }
}
