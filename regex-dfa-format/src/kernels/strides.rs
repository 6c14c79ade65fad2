//! A DFA of up to 64 states that takes two or four bytes in a step.
//!
//! What a piece of input does to each state is a *column*, and one permutation of a vector follows it.
//! Vectors also find the columns, many at once:
//!
//! | Stage | For `abba`, with three symbols |
//! |---|---|
//! | Each byte becomes its symbol | 1, 2, 2, 1 |
//! | Two symbols become a number | 1 + 2 × 3, 2 + 1 × 3 |
//! | For a stride of four, that becomes its *class*: pairs that do the same share one | p, q |
//! | Two classes become a number | p + q × classes |
//!
//! The last number is that of the column. Symbol 0 changes no state, and fills up a short input.

#[cfg(feature = "write")]
use alloc::vec::Vec;

#[cfg(feature = "write")]
use crate::lean::Numbering;
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};
use crate::wire::{Number, Reader, Rest, Take, array_at};

layout! {
    /// The table. If it starts at a multiple of 64, so does each array.
    pub struct Strides<'a> {
        /// The symbol of each byte.
        pub symbols: &'a [u8] as Take(256),
        /// The class of each pair.
        pub classes: &'a [u8] as Take(Strides::MAX_PAIRS),
        /// For each state, what the DFA's own table calls it, in four bytes.
        names: &'a [u8] as Take(4 * Strides::MAX_STATES),
        /// The bytes in a column: 16, 32 or 64.
        pub width: usize as Number(1),
        /// The bytes in a step: 2 or 4.
        pub stride: usize as Number(1),
        /// The number of symbols.
        pub symbol_count: usize as Number(1),
        /// The number of classes.
        pub class_count: usize as Number(1),
        /// What it does with bytes above ASCII.
        pub high: High as High,
        /// The state in which a run starts. State 0 is dead.
        pub start: usize as Number(1),
        /// The accepting states come last.
        pub first_accepting: usize as Number(1),
        filler: &'a [u8] as Take(57),
        /// The columns.
        pub columns: &'a [u8] as Rest,
    }
}

tags! {
    /// What a [`Strides`] does with bytes above ASCII.
    pub enum High {
        /// They have symbols like any other.
        Read,
        /// No input with one matches.
        Dead,
        /// It knows only the states that ASCII leads to, and stops before them.
        Unknown,
        /// They are decoded, and the byte `0x80 + n` stands for a character whose symbol in the DFA is `n`.
        Chars,
    }
}

impl<'a> Strides<'a> {
    /// The most states, the dead one included.
    pub const MAX_STATES: usize = 64;
    /// The most pairs of symbols that have classes.
    pub const MAX_PAIRS: usize = 128;
    /// The most bytes of columns. An offset fits 15 bits.
    pub const MAX_COLUMNS: usize = 1 << 15;

    /// A view of `table`, unless that is empty.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Option<Self> {
        if table.is_empty() { None } else { Some(Self::read(&mut Reader(table))) }
    }

    /// What the DFA's own table calls `state`.
    #[inline(always)]
    pub fn name(&self, state: u8) -> usize {
        u32::from_le_bytes(*array_at(self.names, 4 * usize::from(state))) as usize
    }

    /// The state that the DFA's own table calls `name`, if it has that.
    #[inline]
    pub fn state(&self, name: usize) -> Option<u8> {
        (0..self.width as u8).find(|&state| self.name(state) == name)
    }
}

/// What a [`Strides`] is made from.
#[cfg(feature = "write")]
#[derive(Clone, Copy, Debug)]
pub struct StridesSource<'a> {
    /// The column of each ASCII byte, and then of any others.
    pub by_byte: &'a [Bytes],
    /// Whether those above ASCII stand for [`High::Chars`].
    pub has_chars: bool,
    /// What the DFA's own table calls each state.
    pub names: &'a [usize],
    /// See [`Strides::start`].
    pub start: usize,
    /// See [`Strides::first_accepting`].
    pub first_accepting: usize,
}

/// The number of each of `columns` among the distinct ones, and those.
#[cfg(feature = "write")]
fn numbered<'a>(columns: impl Iterator<Item = &'a Bytes>) -> (Bytes, Vec<Bytes>) {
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

/// The column of each two of `columns` in a row, in the order of their numbers.
#[cfg(feature = "write")]
fn pairs(columns: &[Bytes]) -> Vec<Bytes> {
    let both = |first: &Bytes, second: &Bytes| {
        first.iter().map(|&state| second[usize::from(state)]).collect()
    };
    columns.iter().flat_map(|second| columns.iter().map(|first| both(first, second))).collect()
}

#[cfg(feature = "write")]
impl Strides<'_> {
    /// The table with the longest stride whose columns take no more than its `room`: that for two bytes,
    /// and that for four.
    pub fn encode(source: StridesSource, room: [usize; 2]) -> Option<Bytes> {
        let StridesSource { by_byte, has_chars, names, start, first_accepting } = source;
        let width = Some(names.len().next_power_of_two().max(16))
            .filter(|&width| width <= Self::MAX_STATES)?;
        let fits = |columns: &[Bytes], room: usize| {
            columns.len().pow(2) * width <= room.min(Self::MAX_COLUMNS)
        };
        let same = (0..names.len() as u8).collect();
        let (symbols, singles) = numbered([&same].into_iter().chain(by_byte));
        let twos = fits(&singles, room[0]).then(|| pairs(&singles))?;
        let classed = (twos.len() <= Self::MAX_PAIRS).then(|| numbered(twos.iter()));
        let classed = classed.filter(|classed| fits(&classed.1, room[1]));
        let mut columns = Bytes::new();
        for column in classed.as_ref().map_or(twos, |classed| pairs(&classed.1)) {
            Take::write(&column, &mut columns, width);
        }
        let is_dead = |column: &Bytes| column.iter().all(|&state| state == 0);
        let strides = Strides {
            symbols: &symbols[1..],
            classes: classed.as_ref().map_or(&[], |classed| &classed.0),
            names: &names.iter().flat_map(|&name| (name as u32).to_le_bytes()).collect::<Vec<_>>(),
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

    /// Checks that each number has its column, and each target is a state.
    #[cfg(feature = "validate")]
    pub fn validate(table: &[u8]) -> Result<(), Invalid> {
        let strides = Strides::read(&mut Reader(table));
        rewrites(table, |out| strides.write(out))?;
        let below =
            |bytes: &[u8], limit: usize| bytes.iter().all(|&byte| usize::from(byte) < limit);
        let count = if strides.stride == 4 { strides.class_count } else { strides.symbol_count };
        ensure(
            below(strides.symbols, strides.symbol_count) && below(strides.classes, count),
            "each number has a column",
        )?;
        ensure(strides.columns.len() == count * count * strides.width, "the columns are whole")?;
        ensure(
            below(strides.columns, strides.width) && strides.start < strides.width,
            "each target is a state",
        )
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    // `a` swaps the two live states.
    let by_byte = Vec::from_iter(
        (0..=0xFF).map(|byte| if byte == b'a' { [0, 2, 1] } else { [0; 3] }.to_vec()),
    );
    let source = StridesSource {
        by_byte: &by_byte,
        has_chars: false,
        names: &[0, 6, 12],
        start: 1,
        first_accepting: 2,
    };
    let tables = [[999; 2], [999, 0], [0; 2]].map(|room| Strides::encode(source, room));
    let strides =
        |table: &Bytes| Strides::validate(table).map(|()| Strides::new(table).unwrap().stride);
    assert_eq!(
        tables.each_ref().map(|table| table.as_ref().map(strides)),
        [Some(Ok(4)), Some(Ok(2)), None]
    );
    let strides = Strides::new(tables[0].as_ref().unwrap()).unwrap();
    assert_eq!(
        (strides.high, strides.state(12), strides.state(7), strides.name(1)),
        (High::Dead, Some(2), None, 6)
    );
}
