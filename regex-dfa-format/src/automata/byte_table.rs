//! The quickest DFA for a processor without vectors: two loads and an addition for each byte.
//!
//! The cells come first, column by column, and then a map from each byte to its column's offset. No
//! offset and state can reach past the map, so no step needs a bounds check.

use super::State;
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};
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
        /// A column's offset is its entry in the map times this. If it is zero, the entry and the
        /// state have no bit in common, so together they fit a byte.
        scale: usize as Number(1),
        cells_and_map: &'a [u8] as Rest,
    }
}

impl<'a> ByteTable<'a> {
    /// The header of `table`, and the rest. See [`Compact::split`](super::Compact::split).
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

#[cfg(feature = "write")]
impl ByteTable<'_> {
    /// From the targets of `states` states column by column, and each byte's column, if they fit.
    pub fn encode(
        targets: &[u32],
        states: usize,
        columns: &[usize],
        [start, first_accepting]: [State; 2],
    ) -> Option<Bytes> {
        let count = targets.len() / states;
        let (scale, step) = match states.next_power_of_two() {
            _ if states > 0xFF => return None,
            pitch if pitch * count <= 0x100 => (0, pitch),
            _ => (0..4)
                .map(|bits| (1 << bits, states.div_ceil(1 << bits)))
                .find(|&(_, step)| (count - 1) * step <= 0xFF)?,
        };
        let pitch = step * scale.max(1);
        let mut cells = alloc::vec![0; ((count - 1) * pitch + states).max(0xFF * scale)];
        for (at, &target) in targets.iter().enumerate() {
            cells[at / states * pitch + at % states] = target as u8;
        }
        cells.extend(columns.iter().map(|column| (column * step) as u8));
        Some(bytes(|out| {
            ByteTable { start, first_accepting, scale, cells_and_map: &cells }.write(out)
        }))
    }

    /// Checks that each run stays within the cells.
    #[cfg(feature = "validate")]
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

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    // Byte `n` leads from each state but the dead one to state `n`.
    for states in [4, 17, 40] {
        let targets = alloc::vec::Vec::from_iter(
            (0..states * states).map(|at| if at % states == 0 { 0 } else { (at / states) as u32 }),
        );
        let columns: [usize; 256] = core::array::from_fn(|byte| byte % states);
        let table = ByteTable::encode(&targets, states, &columns, [1, 3]).unwrap();
        let dfa = ByteTable::new(ByteTable::split(&table));
        assert!((0..states as u8).all(|to| dfa.next(3, to) == to));
        assert_eq!((dfa.start, ByteTable::validate(&table)), (1, Ok(())));
    }
}
