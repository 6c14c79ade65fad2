//! Works out the columns of [`Strides`].

use regex_dfa_format::kernels::{High, Strides};

use super::numbers::bytes;
use crate::numbering::Numbering;

/// What a [`Strides`] is made from.
#[derive(Clone, Copy, Debug)]
pub struct StridesSource<'a> {
    /// The column of each ASCII byte, and then of any others.
    pub by_byte: &'a [Vec<u8>],
    /// Whether the bytes above ASCII stand for characters, as in [`High::Chars`].
    pub has_chars: bool,
    /// The number of each state in the DFA's main table.
    pub dfa_states: &'a [usize],
    /// See [`Strides::start`].
    pub start: usize,
    /// See [`Strides::first_accepting`].
    pub first_accepting: usize,
}

/// Writes the table with the longest stride that fits. `room` has the most bytes of columns for a stride of two, and
/// then for a stride of four.
pub fn strides(source: StridesSource, room: [usize; 2]) -> Option<Vec<u8>> {
    let StridesSource { by_byte, has_chars, dfa_states, start, first_accepting } = source;
    let width = Some(dfa_states.len().next_power_of_two().max(16))
        .filter(|&width| width <= Strides::MAX_STATES)?;
    let fits = |columns: &[Vec<u8>], room: usize| {
        columns.len().pow(2) * width <= room.min(Strides::MAX_COLUMNS)
    };
    let identity = (0..dfa_states.len() as u8).collect();
    let (symbols, singles) = numbered([&identity].into_iter().chain(by_byte));
    let twos = fits(&singles, room[0]).then(|| pairs(&singles))?;
    let classed = (twos.len() <= Strides::MAX_PAIRS).then(|| numbered(twos.iter()));
    let classed = classed.filter(|classed| fits(&classed.1, room[1]));
    let mut columns = Vec::new();
    for column in classed.as_ref().map_or(twos, |classed| pairs(&classed.1)) {
        columns.extend_from_slice(&column);
        columns.resize(columns.len().next_multiple_of(width), 0);
    }
    let is_dead = |column: &Vec<u8>| column.iter().all(|&state| state == 0);
    let strides = Strides {
        symbols: &symbols[1..],
        classes: classed.as_ref().map_or(&[], |classed| &classed.0),
        dfa_states: &dfa_states
            .iter()
            .flat_map(|&state| (state as u32).to_le_bytes())
            .collect::<Vec<_>>(),
        width,
        stride: if classed.is_some() { 4 } else { 2 },
        symbol_count: singles.len(),
        class_count: classed.as_ref().map_or(0, |classed| classed.1.len()),
        high: match &by_byte[0x80..] {
            [] => High::Unknown,
            _ if has_chars => High::Chars,
            high if high.iter().all(is_dead) => High::Dead,
            _ => High::Read,
        },
        start,
        first_accepting,
        filler: &[],
        columns: &columns,
    };
    Some(bytes(|out| strides.write(out)))
}

/// Numbers the distinct `columns`. Returns the number of each column, and the distinct columns in order.
fn numbered<'a>(columns: impl Iterator<Item = &'a Vec<u8>>) -> (Vec<u8>, Vec<Vec<u8>>) {
    let (mut numbering, mut distinct) = (Numbering::default(), Vec::new());
    let numbers = columns.map(|column| {
        let number = numbering.number(&column[..]);
        if number == distinct.len() {
            distinct.push(column.clone());
        }
        number as u8
    });
    (numbers.collect(), distinct)
}

/// Composes every two of `columns`. The result for `first` and then `second` has the index `first + second * len`.
fn pairs(columns: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let both = |first: &Vec<u8>, second: &Vec<u8>| {
        first.iter().map(|&state| second[usize::from(state)]).collect()
    };
    columns.iter().flat_map(|second| columns.iter().map(|first| both(first, second))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_trip() {
        // `a` swaps the two live states.
        let by_byte = Vec::from_iter(
            (0..=0xFF).map(|byte| if byte == b'a' { [0, 2, 1] } else { [0; 3] }.to_vec()),
        );
        let source = StridesSource {
            by_byte: &by_byte,
            has_chars: false,
            dfa_states: &[0, 6, 12],
            start: 1,
            first_accepting: 2,
        };
        let tables = [[999; 2], [999, 0], [0; 2]].map(|room| strides(source, room));
        let strides = |table: &Vec<u8>| {
            Strides::validate(table).map(|()| Strides::new(table).unwrap().stride)
        };
        assert_eq!(
            tables.each_ref().map(|table| table.as_ref().map(strides)),
            [Some(Ok(4)), Some(Ok(2)), None]
        );
        let strides = Strides::new(tables[0].as_ref().unwrap()).unwrap();
        assert_eq!(
            (strides.high, strides.own_state(12), strides.own_state(7), strides.dfa_state(1)),
            (High::Dead, Some(2), None, 6)
        );
    }
}
