//! The moves of a tagged DFA for a small processor.

use super::{Label, Move};
#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes};
#[cfg(feature = "validate")]
use crate::wire::{Cells, Invalid, ensure, rewrites};
use crate::wire::{Number, Reader, Rest, Take, chunk_at};

layout! {
    /// What the states of a [`Compact`](super::Compact) DFA run when they are entered, by their labels.
    pub struct Programs<'a> {
        count: usize as Number(1),
        /// Where each program starts, and the last ends, in two bytes.
        bounds: &'a [u8] as Take(2 * count + 2),
        /// Each is the label of the rule that matched if the run ends here, and then its moves.
        programs: &'a [u8] as Rest,
    }
}

impl<'a> Programs<'a> {
    /// A view of `table`.
    #[inline(always)]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// Gives `run` each move of the program with this label, and returns the label of its result.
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

#[cfg(feature = "write")]
impl Programs<'_> {
    /// From the result and the moves of each program from label 1, if they fit.
    pub fn encode(list: &[(Label, &[Move])]) -> Option<Bytes> {
        let (mut programs, mut bounds) = (Bytes::new(), alloc::vec![0; 2]);
        for &(result, moves) in list {
            programs.push(result.try_into().ok()?);
            Move::write_all(moves, &mut programs);
            bounds.extend_from_slice(&u16::try_from(programs.len()).ok()?.to_le_bytes());
        }
        let count = u8::try_from(list.len()).ok()?.into();
        Some(bytes(|out| Programs { count, bounds: &bounds, programs: &programs }.write(out)))
    }

    /// Checks a table for `rules` patterns, which is run with `registers`. Returns the last label.
    #[cfg(feature = "validate")]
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

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let step = Move { to: 1, from: Move::NOW };
    let table = Programs::encode(&[(0, &[step]), (2, &[])]).unwrap();
    let (tagged, mut moves) = (Programs::new(&table), alloc::vec::Vec::new());
    assert_eq!([1, 2].map(|label| tagged.each_move(label, |step| moves.push(step))), [0, 2]);
    assert_eq!((Programs::validate(&table, 2, 2), moves), (Ok(2), [step].into()));
}
