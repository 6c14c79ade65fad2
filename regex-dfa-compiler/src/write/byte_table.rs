//! Lays out a [`ByteTable`].

use regex_dfa_format::automata::{ByteTable, State};

use super::numbers::bytes;

/// The bytes of a [`ByteTable`], unless the DFA is too large for one. `targets` has the targets of `states` states
/// column by column, and `columns` has the column of each byte.
pub fn byte_table(
    targets: &[u32],
    states: usize,
    columns: &[usize],
    [start, first_accepting]: [State; 2],
) -> Option<Vec<u8>> {
    let count = targets.len() / states;
    // The map has `step` times the number of each column, which must fit a byte.
    let (scale, step) = match states.next_power_of_two() {
        _ if states > 0xFF => return None,
        pitch if pitch * count <= 0x100 => (0, pitch),
        _ => (0..4)
            .map(|bits| (1 << bits, states.div_ceil(1 << bits)))
            .find(|&(_, step)| (count - 1) * step <= 0xFF)?,
    };
    let pitch = step * scale.max(1);
    // The padding lets the optimiser prove that any entry of the map, and any state, give an index in bounds.
    let mut cells = vec![0; ((count - 1) * pitch + states).max(0xFF * scale)];
    for (at, &target) in targets.iter().enumerate() {
        cells[at / states * pitch + at % states] = target as u8;
    }
    cells.extend(columns.iter().map(|column| (column * step) as u8));
    Some(bytes(|out| ByteTable { start, first_accepting, scale, cells_and_map: &cells }.write(out)))
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn round_trip() {
        // Byte `n` leads from each state but the dead one to state `n`.
        for states in [4, 17, 40] {
            let targets = Vec::from_iter(
                (0..states * states)
                    .map(|at| if at % states == 0 { 0 } else { (at / states) as u32 }),
            );
            let columns: [usize; 256] = std::array::from_fn(|byte| byte % states);
            let table = byte_table(&targets, states, &columns, [1, 3]).unwrap();
            let dfa = ByteTable::new(ByteTable::split(&table));
            assert!((0..states as u8).all(|to| dfa.next(3, to) == to));
            assert_eq!((dfa.start, ByteTable::validate(&table)), (1, Ok(())));
        }
    }
}
