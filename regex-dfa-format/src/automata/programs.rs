//! The writes to registers of a tagged DFA in a compact layout.

use super::{Label, Move};
#[cfg(feature = "validate")]
use crate::wire::{Cells, Invalid, ensure, rewrites};
use crate::wire::{Number, Reader, Rest, Take, chunk_at};

layout! {
    /// What the states of a [`Compact`](super::Compact) DFA do when they are entered. A state with
    /// label `n` runs program `n`, counted from 1.
    pub struct Programs<'a> {
        /// How many programs there are.
        pub count: usize as Number(1),
        /// Where each program starts, and then where the last ends, in two bytes each.
        pub bounds: &'a [u8] as Take(2 * count + 2),
        /// Each program is one byte and then its moves. The byte is the label of the rule that has
        /// matched if the run ends in this state, and otherwise zero.
        pub programs: &'a [u8] as Rest,
    }
}

impl<'a> Programs<'a> {
    /// A view of `table`.
    #[inline(always)]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// Gives `run` each move of the program with this label. Returns the label of the rule that has
    /// matched, or zero.
    #[inline(always)]
    pub fn each_move(&self, label: Label, run: impl FnMut(Move)) -> Label {
        let Some(&[a, b, c, d]) = chunk_at(self.bounds, label.wrapping_sub(1).wrapping_mul(2))
        else {
            return 0;
        };
        let program =
            self.programs.get(u16::from_le_bytes([a, b]).into()..u16::from_le_bytes([c, d]).into());
        let Some((&result, moves)) = program.and_then(<[u8]>::split_first) else { return 0 };
        Move::each(moves, run);
        result.into()
    }
}

#[cfg(feature = "validate")]
impl Programs<'_> {
    /// Checks a table for `rules` patterns, which is run with `registers`. Returns the last label.
    pub fn validate(table: &[u8], rules: usize, registers: usize) -> Result<usize, Invalid> {
        let tagged = Programs::new(table);
        rewrites(table, |out| tagged.write(out))?;
        ensure(
            Cells { bytes: tagged.bounds, width: 2 }.iter().is_sorted(),
            "the programs lie end to end",
        )?;
        for label in 1..=tagged.count {
            let mut fits = true;
            let result = tagged.each_move(label, |step| fits &= step.fits(registers));
            ensure(fits && result <= rules, "each program has its registers and its rule")?;
        }
        Ok(tagged.count)
    }
}
