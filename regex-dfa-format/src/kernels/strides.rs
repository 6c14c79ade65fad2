//! The table of a multi-stride DFA: one of up to 64 states that takes two or four bytes in a step.
//!
//! A *column* holds the next state of each state, for one piece of input. Vectors find the columns for many pieces at
//! once, in these stages:
//!
//! | Stage | For `abba`, with three symbols |
//! |---|---|
//! | Each byte becomes its symbol | 1, 2, 2, 1 |
//! | Two symbols become a number | 1 + 2 × 3, 2 + 1 × 3 |
//! | For a stride of four, the number becomes a *class*, which pairs with equal columns share | p, q |
//! | Two classes become a number | p + q × classes |
//!
//! The last number is the index of the column. Symbol 0 changes no state, and pads a short input.

#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};
use crate::wire::{Number, Reader, Rest, Take, array_at};

layout! {
    /// The table. If it starts at a multiple of 64, so does each array.
    pub struct Strides<'a> {
        /// The symbol of each byte.
        pub symbols: &'a [u8] as Take(256),
        /// The class of each pair of symbols, if the stride is four.
        pub classes: &'a [u8] as Take(Strides::MAX_PAIRS),
        /// For each state, its number in the DFA's main table, in four bytes.
        pub dfa_states: &'a [u8] as Take(4 * Strides::MAX_STATES),
        /// The bytes in a column: 16, 32 or 64.
        pub width: usize as Number(1),
        /// The bytes in a step: 2 or 4.
        pub stride: usize as Number(1),
        /// The number of symbols.
        pub symbol_count: usize as Number(1),
        /// The number of classes.
        pub class_count: usize as Number(1),
        /// How the table treats bytes above ASCII.
        pub high: High as High,
        /// The state in which a run starts. State 0 is dead.
        pub start: usize as Number(1),
        /// This state and all later ones accept.
        pub first_accepting: usize as Number(1),
        /// Zeros, up to a multiple of 64.
        pub filler: &'a [u8] as Take(57),
        /// The columns.
        pub columns: &'a [u8] as Rest,
    }
}

tags! {
    /// How a [`Strides`] table treats bytes above ASCII.
    pub enum High {
        /// Such a byte has a symbol like any other.
        Read,
        /// No input with such a byte matches.
        Dead,
        /// The table has only the transitions on ASCII, so the kernel stops before such a byte.
        Unknown,
        /// The kernel decodes characters. The byte `0x80 + n` stands for a character whose symbol in the DFA is `n`.
        Chars,
    }
}

impl<'a> Strides<'a> {
    /// The most states, the dead one included.
    pub const MAX_STATES: usize = 64;
    /// The most pairs of symbols that have classes.
    pub const MAX_PAIRS: usize = 128;
    /// The most bytes of columns. The kernel works out their offsets in signed 16-bit lanes.
    pub const MAX_COLUMNS: usize = 1 << 15;

    /// A view of `table`, unless that is empty.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Option<Self> {
        if table.is_empty() { None } else { Some(Self::read(&mut Reader(table))) }
    }

    /// The number that `state` has in the DFA's main table.
    #[inline(always)]
    pub fn dfa_state(&self, state: u8) -> usize {
        u32::from_le_bytes(*array_at(self.dfa_states, 4 * usize::from(state))) as usize
    }

    /// The inverse of [`Self::dfa_state`]. Returns `None` for a state that this table lacks.
    #[inline]
    pub fn own_state(&self, dfa_state: usize) -> Option<u8> {
        (0..self.width as u8).find(|&state| self.dfa_state(state) == dfa_state)
    }
}

#[cfg(feature = "validate")]
impl Strides<'_> {
    /// Checks that each number has its column, and each target is a state.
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
