//! The transition function, in each of its forms.
//!
//! Tables are stored column by column. The column depends only on the input, so the processor finds
//! it early, and the one load that waits for the previous state needs no arithmetic.

#[cfg(feature = "validate")]
use alloc::vec::Vec;

use super::{DEAD, State, Symbol};
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes, width_for};
use crate::wire::{Cells, Number, Reader, Rest, array_at, chunk_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The bits that one state takes in a word of the shift DFA.
const SHIFT_BITS: usize = 6;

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
    /// 1, 2 or 4. Only the last two kinds have a choice.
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

    /// The three bits.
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

    #[cfg(feature = "write")]
    pub(super) fn write(self, out: &mut Bytes) {
        out.push(self.code());
    }

    /// The number by which the state at `index` is known.
    #[inline(always)]
    pub const fn state(self, index: usize) -> State {
        if matches!(self.kind, RowsKind::Shift) { index * SHIFT_BITS } else { index }
    }
}

/// The transitions. They fill the rest of a table or a section, and their form is stored elsewhere.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub enum Rows<'a> {
    /// A `u64` for each symbol. A state is a multiple of six, and the six bits from there hold the
    /// next state, so the step that waits for the previous state is one shift.
    Shift(&'a [u8]),
    /// Columns of bytes. 256 bytes follow the start of each, so any `u8` is a safe index.
    Padded {
        /// The bytes from one symbol's column to the next.
        stride: usize,
        /// Not stored. If the columns number a power of two, it makes any symbol safe too.
        mask: usize,
        /// The columns.
        cells: &'a [u8],
    },
    /// Columns of cells. Those past the end are dead.
    Dense {
        /// The number of states.
        stride: usize,
        /// The columns.
        cells: Cells<'a>,
    },
    /// Row displacement: sparse rows laid over each other, after the lengths of the first three arrays.
    Comb {
        /// Slot `base[state] + symbol` belongs to the state if `check` there is the symbol.
        base: Cells<'a>,
        /// If not, this state answers. It has no default of its own.
        default: Cells<'a>,
        /// The target in each slot.
        next: Cells<'a>,
        /// The symbol in each slot, or [`Rows::UNUSED`].
        check: &'a [u8],
    },
}

impl<'a> Rows<'a> {
    /// The most states of [`Rows::Shift`], the dead one included.
    pub const SHIFT_STATES: usize = 64 / SHIFT_BITS;
    /// What `check` holds in a slot that no row uses.
    pub const UNUSED: u8 = 0xFF;

    /// Takes all that is left of `table`.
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

    /// Appends them to `out`.
    #[cfg(feature = "write")]
    pub fn write(self, out: &mut Bytes) {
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
                out.extend_from_slice(&Cells::pack(
                    &[base.len(), default.len(), next.len()],
                    base.width,
                ));
                out.extend_from_slice(&[base.bytes, default.bytes, next.bytes, check].concat());
            }
        }
    }

    /// Their variant and width.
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
        if matches!(self, Self::Shift(_)) { state / SHIFT_BITS } else { state }
    }
}

/// Each takes the index of the target of each of `states` states, column by column.
#[cfg(feature = "write")]
impl Rows<'_> {
    /// [`Rows::Shift`], with a word for every byte so that no symbol needs a bounds check.
    pub fn encode_shift(targets: &[u32], states: usize) -> Bytes {
        let mut words = Bytes::new();
        for column in targets.chunks(states) {
            let word = column
                .iter()
                .rfold(0, |word, &to| word << SHIFT_BITS | (u64::from(to) * SHIFT_BITS as u64));
            words.extend_from_slice(&word.to_le_bytes());
        }
        words.resize(words.len().max(8 * 0x100), 0);
        words
    }

    /// [`Rows::Padded`], with columns `stride` bytes apart.
    pub fn encode_padded(targets: &[u32], states: usize, stride: usize) -> Bytes {
        let columns = (targets.len() / states).max(1);
        let mut cells = alloc::vec![0; (columns - 1) * stride + 0x100];
        for (at, &target) in targets.iter().enumerate() {
            if target != 0 {
                cells[at / states * stride + at % states] = target as u8;
            }
        }
        bytes(|out| Rows::Padded { stride, mask: 0, cells: &cells }.write(out))
    }

    /// [`Rows::Dense`], without a last column that is all dead.
    pub fn encode_dense(mut targets: &[u32], states: usize) -> Bytes {
        if let Some(last) = targets.len().checked_sub(states) {
            if targets[last..].iter().all(|&target| target == 0) {
                targets = &targets[..last];
            }
        }
        let width = width_for(states);
        let mut cells = alloc::vec![0; targets.len() * width];
        for (at, &target) in targets.iter().enumerate() {
            if target != 0 {
                cells[at * width..][..width].copy_from_slice(&target.to_le_bytes()[..width]);
            }
        }
        bytes(|out| {
            Rows::Dense { stride: states, cells: Cells { bytes: &cells, width } }.write(out)
        })
    }

    /// [`Rows::Comb`], from its arrays.
    pub fn encode_comb([base, default, next]: [&[usize]; 3], check: &[u8]) -> (RowsForm, Bytes) {
        let width = width_for(base.len().max(next.len() + 1));
        let packed = [base, default, next].map(|values| Cells::pack(values, width));
        let [base, default, next] = packed.each_ref().map(|bytes| Cells { bytes, width });
        let rows = Rows::Comb { base, default, next, check };
        (rows.form(), bytes(|out| rows.write(out)))
    }

    /// How many states have a row that can be read.
    #[cfg(feature = "validate")]
    fn room(&self) -> usize {
        match *self {
            Self::Shift(_) => Self::SHIFT_STATES,
            Self::Padded { .. } => 0x100,
            Self::Dense { stride, .. } => stride,
            Self::Comb { base, .. } => base.len(),
        }
    }

    /// Follows every transition on `symbols` from `start`, and returns the states that it meets.
    #[cfg(feature = "validate")]
    pub(crate) fn check(&self, start: State, symbols: &[Symbol]) -> Result<Vec<State>, Invalid> {
        let last = symbols.iter().copied().max().unwrap_or(0);
        let states = self.room();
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

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let (targets, form) = ([0, 2, 1, 0, 0, 2], |kind| RowsForm { kind, width: 1 });
    for (form, table) in [
        (form(RowsKind::Shift), Rows::encode_shift(&targets, 3)),
        (form(RowsKind::Padded), Rows::encode_padded(&targets, 3, 4)),
        (form(RowsKind::Dense), Rows::encode_dense(&targets, 3)),
        Rows::encode_comb([&[3, 0, 1], &[], &[2, 1, 2]], &[0, 0, 1]),
    ] {
        let rows = Rows::read(&mut Reader(&table), RowsForm::from_code(form.code()));
        let read =
            [0, 1, 2, 3, 4, 5].map(|at| rows.index(rows.next(form.state(at % 3), at / 3)) as u32);
        assert_eq!(
            (read, rows.check(form.state(1), &[0, 1]).map(|met| met.len())),
            (targets, Ok(3))
        );
        assert_eq!(bytes(|out| rows.write(out)), table);
    }
}
