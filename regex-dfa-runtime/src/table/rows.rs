//! The transition function, in each of its forms.

use regex_dfa_macro::specialize;

use super::{Cells, Form, Reader, Symbol, array_at, chunk_at};

/// A state of a DFA.
pub(crate) type State = usize;
/// The state that matches nothing more.
pub(crate) const DEAD: State = 0;

/// The bits that one state takes in a word of the shift DFA.
const SHIFT_BITS: usize = 6;

/// Tables are stored column by column. The column depends only on the input, so the processor
/// finds it early, and the one load that waits for the previous state needs no arithmetic.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rows<'a> {
    /// A `u64` for each symbol. A state is a multiple of six, and the six bits from there hold the
    /// next state, so the step that waits for the previous state is one shift.
    Shift(&'a [u8]),
    /// `stride`, then columns of bytes. 256 bytes follow the start of each column, so any `u8` is
    /// a safe index. If the columns number a power of two, `mask` makes any symbol safe too.
    Padded { stride: usize, mask: usize, cells: &'a [u8] },
    /// `stride`, then columns of cells.
    Dense { stride: usize, cells: Cells<'a> },
    /// The lengths of `base`, `default` and `next`, then those arrays and `check`. Slot
    /// `base[state] + symbol` belongs to the state if `check` there is the symbol; if not, its
    /// default state answers.
    Comb { base: Cells<'a>, default: Cells<'a>, next: Cells<'a>, check: &'a [u8] },
}

impl Form {
    /// The bytes in a state number.
    #[specialize]
    pub(crate) const fn width(self) -> usize {
        match self.0 >> 4 & 7 {
            3 | 6 => 2,
            4 | 7 => 4,
            _ => 1,
        }
    }
}

impl<'a> Rows<'a> {
    /// Takes all that is left of a table.
    #[specialize]
    pub(crate) const fn read(form: Form, mut table: Reader<'a>) -> Self {
        let width = form.width();
        match form.0 >> 4 & 7 {
            0 => Self::Shift(table.0),
            1 => {
                let (stride, cells) = (table.cell(1), table.0);
                let mask = match cells.len().saturating_sub(256).checked_div(stride) {
                    Some(last) if last < 0xFF && (last + 1).is_power_of_two() => last,
                    _ => usize::MAX,
                };
                Self::Padded { stride, mask, cells }
            }
            2..=4 => {
                Self::Dense { stride: table.cell(width), cells: Cells { bytes: table.0, width } }
            }
            _ => {
                let (states, defaults, slots) =
                    (table.cell(width), table.cell(width), table.cell(width));
                Self::Comb {
                    base: table.cells(states, width),
                    default: table.cells(defaults, width),
                    next: table.cells(slots, width),
                    check: table.0,
                }
            }
        }
    }

    #[specialize]
    pub(crate) const fn next(&self, state: State, symbol: Symbol) -> State {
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
                    if slot < check.len() && check[slot] as Symbol == symbol && symbol < 0xFF {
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
    #[specialize]
    pub(crate) const fn index(&self, state: State) -> usize {
        if matches!(self, Self::Shift(_)) { state / SHIFT_BITS } else { state }
    }
}
