//! The transition function of the *general* tables, which hold a DFA of any size.
//!
//! | Kind | For | A step is |
//! |---|---|---|
//! | [`Rows::Shift`] | Speed, up to 10 states | `words[symbol] >> state` |
//! | [`Rows::Padded`] | Speed, up to 255 states | `cells[symbol * stride + state]`, with no bounds check |
//! | [`Rows::Dense`] | Any DFA | `cells[symbol * stride + state]` |
//! | [`Rows::Comb`] | Size, where most transitions are dead | The textbook's default/base/next/check lookup |
//!
//! The first three are stored column by column. The column depends only on the input, so the processor finds
//! it early, and the one load that waits for the previous state needs no arithmetic.

#[cfg(feature = "validate")]
use alloc::vec::Vec;

use super::{DEAD, State, Symbol};
use crate::wire::{ByteSink, Cells, Number, Reader, Rest, array_at, chunk_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

tags! {
    /// How the transitions are stored.
    pub enum RowsKind {
        /// [`Rows::Shift`].
        Shift,
        /// [`Rows::Padded`].
        Padded,
        /// [`Rows::Dense`].
        Dense,
        /// [`Rows::Comb`].
        Comb,
    }
}

/// The variant of some [`Rows`], and the bytes in a state number. It takes three bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowsForm {
    /// The variant.
    pub kind: RowsKind,
    /// The bytes in a state number: 1, 2 or 4. It is always 1 for `Shift` and `Padded`.
    pub width: usize,
}

impl RowsForm {
    /// The form in the low three bits of `code`.
    #[inline(always)]
    pub const fn from_code(code: u8) -> Self {
        let (kind, doublings) = match code & 7 {
            0 => (RowsKind::Shift, 0),
            1 => (RowsKind::Padded, 0),
            code @ 2..5 => (RowsKind::Dense, code - 2),
            code => (RowsKind::Comb, code - 5),
        };
        Self { kind, width: 1 << doublings }
    }

    /// Packs the form into three bits.
    pub const fn code(self) -> u8 {
        match self.kind {
            RowsKind::Shift => 0,
            RowsKind::Padded => 1,
            RowsKind::Dense => 2 + self.width as u8 / 2,
            RowsKind::Comb => 5 + self.width as u8 / 2,
        }
    }

    #[inline(always)]
    pub(super) const fn read(table: &mut Reader) -> Self {
        Self::from_code(crate::wire::Byte::read(table))
    }

    pub(super) fn write(self, out: &mut impl ByteSink) {
        out.push(self.code());
    }

    /// The number that a table of this form gives to the state at `index`. [`Rows::index`] is the inverse.
    #[inline(always)]
    pub const fn state(self, index: usize) -> State {
        if matches!(self.kind, RowsKind::Shift) { index * Rows::SHIFT_BITS } else { index }
    }
}

/// The transitions. They fill the rest of a table or a section, and their form is stored elsewhere.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub enum Rows<'a> {
    /// A *shift DFA*: a `u64` for each symbol. A state is a multiple of six, and the six bits from there hold the
    /// next state, so the step that waits for the previous state is one shift.
    Shift(&'a [u8]),
    /// Columns of bytes. 256 bytes follow the start of each, so any `u8` is a safe index.
    Padded {
        /// The bytes from one symbol's column to the next.
        stride: usize,
        /// If the number of columns is a power of two, one less, so that a masked symbol needs no bounds check either.
        /// Otherwise it is all ones. It is worked out on reading, not stored.
        mask: usize,
        /// The columns.
        cells: &'a [u8],
    },
    /// Columns of state numbers. A cell past the end of the table is dead.
    Dense {
        /// The number of states.
        stride: usize,
        /// The columns.
        cells: Cells<'a>,
    },
    /// Row displacement: sparse rows laid over each other. The lengths of the first three arrays are stored first.
    Comb {
        /// Slot `base[state] + symbol` belongs to the state if `check` there is the symbol.
        base: Cells<'a>,
        /// For each state, another whose row is asked if the slot is not its own. That one has no default in turn.
        default: Cells<'a>,
        /// The target in each slot.
        next: Cells<'a>,
        /// The symbol in each slot, or [`Rows::UNUSED`].
        check: &'a [u8],
    },
}

impl<'a> Rows<'a> {
    /// The bits that one state takes in a word of [`Rows::Shift`].
    pub const SHIFT_BITS: usize = 6;
    /// The most states of [`Rows::Shift`], the dead one included.
    pub const SHIFT_STATES: usize = 64 / Rows::SHIFT_BITS;
    /// What `check` holds in a slot that no row uses.
    pub const UNUSED: u8 = 0xFF;

    /// Reads the transitions from all that is left of `table`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn read(table: &mut Reader<'a>, RowsForm { kind, width }: RowsForm) -> Self {
        match kind {
            RowsKind::Shift => Self::Shift(Rest::read(table)),
            RowsKind::Padded => {
                let (stride, cells) = (Number::read(table, 1), Rest::read(table));
                let mask = match cells.len().saturating_sub(256).checked_div(stride) {
                    Some(last) if last < 0xFF && (last + 1).is_power_of_two() => last,
                    _ => usize::MAX,
                };
                Self::Padded { stride, mask, cells }
            }
            RowsKind::Dense => Self::Dense {
                stride: Number::read(table, width),
                cells: Cells { bytes: Rest::read(table), width },
            },
            RowsKind::Comb => {
                let (states, defaults, slots) = (
                    Number::read(table, width),
                    Number::read(table, width),
                    Number::read(table, width),
                );
                Self::Comb {
                    base: Cells::read(table, states, width),
                    default: Cells::read(table, defaults, width),
                    next: Cells::read(table, slots, width),
                    check: Rest::read(table),
                }
            }
        }
    }

    /// Appends the bytes that `read` expects to `out`.
    pub fn write(self, out: &mut impl ByteSink) {
        match self {
            Self::Shift(words) => out.extend_from_slice(words),
            Self::Padded { stride, cells, .. } => {
                Number::write(stride, out, 1);
                out.extend_from_slice(cells);
            }
            Self::Dense { stride, cells } => {
                Number::write(stride, out, cells.width);
                out.extend_from_slice(cells.bytes);
            }
            Self::Comb { base, default, next, check } => {
                for array in [base, default, next] {
                    Number::write(array.len(), out, base.width);
                }
                for array in [base.bytes, default.bytes, next.bytes, check] {
                    out.extend_from_slice(array);
                }
            }
        }
    }

    /// The variant and the width of the transitions.
    #[inline(always)]
    pub const fn form(&self) -> RowsForm {
        let (kind, width) = match self {
            Self::Shift(_) => (RowsKind::Shift, 1),
            Self::Padded { .. } => (RowsKind::Padded, 1),
            Self::Dense { cells, .. } => (RowsKind::Dense, cells.width),
            Self::Comb { base, .. } => (RowsKind::Comb, base.width),
        };
        RowsForm { kind, width }
    }

    /// One transition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn next(&self, state: State, symbol: Symbol) -> State {
        match *self {
            Self::Shift(words) => {
                let word = u64::from_le_bytes(*array_at(words, symbol.wrapping_mul(8)));
                (word.wrapping_shr(state as u32) & 63) as State
            }
            Self::Padded { stride, mask, cells } => {
                match chunk_at::<256>(cells, (symbol & mask).wrapping_mul(stride)) {
                    Some(column) => column[state as u8 as usize] as State,
                    None => DEAD,
                }
            }
            Self::Dense { stride, cells } => {
                cells.get(symbol.wrapping_mul(stride).wrapping_add(state))
            }
            Self::Comb { base, default, next, check } => {
                let (mut row, mut is_default) = (state, false);
                loop {
                    let slot = base.get(row).wrapping_add(symbol);
                    if slot < check.len()
                        && check[slot] as Symbol == symbol
                        && symbol < Self::UNUSED as Symbol
                    {
                        return next.get(slot);
                    }
                    if is_default {
                        return DEAD;
                    }
                    (row, is_default) = (default.get(row), true);
                }
            }
        }
    }

    /// The place of `state` in an array with an entry for each state.
    #[inline(always)]
    pub const fn index(&self, state: State) -> usize {
        if matches!(self, Self::Shift(_)) { state / Rows::SHIFT_BITS } else { state }
    }
}

#[cfg(feature = "validate")]
impl Rows<'_> {
    /// How many states have a row that can be read.
    fn capacity(&self) -> usize {
        match *self {
            Self::Shift(_) => Self::SHIFT_STATES,
            Self::Padded { .. } => 0x100,
            Self::Dense { stride, .. } => stride,
            Self::Comb { base, .. } => base.len(),
        }
    }

    /// Follows every transition on `symbols` from `start`, and returns the states that it meets.
    pub fn check(&self, start: State, symbols: &[Symbol]) -> Result<Vec<State>, Invalid> {
        let last = symbols.iter().copied().max().unwrap_or(0);
        let states = self.capacity();
        let has_columns = match *self {
            Self::Shift(words) => last < words.len() / 8,
            Self::Padded { stride, mask, cells } => {
                last <= mask && last * stride + 0x100 <= cells.len()
            }
            Self::Dense { stride, cells } => {
                cells.bytes.len().checked_rem(stride * cells.width) == Some(0)
            }
            Self::Comb { base, default, next, check } => {
                ensure(
                    default.iter().all(|row| row < base.len() && default.get(row) == DEAD),
                    "a default is a state with none",
                )?;
                check.len() == next.len() && base.iter().all(|slot| slot <= check.len())
            }
        };
        ensure(has_columns && states > 0, "each symbol has a column")?;
        let (mut met, mut seen) = (Vec::new(), alloc::vec![false; states]);
        let mut stack = alloc::vec![start, DEAD];
        while let Some(state) = stack.pop() {
            let index = self.index(state);
            ensure(index < states && self.form().state(index) == state, "each target is a state")?;
            if !core::mem::replace(&mut seen[index], true) {
                met.push(state);
                stack.extend(
                    symbols.iter().map(|&symbol| self.next(state, symbol)).filter(|&to| to != DEAD),
                );
            }
        }
        ensure(
            symbols.iter().all(|&symbol| self.next(DEAD, symbol) == DEAD),
            "the dead state stays dead",
        )?;
        Ok(met)
    }
}
