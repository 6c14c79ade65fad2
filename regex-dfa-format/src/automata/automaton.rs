//! The part that a [`Scanner`](super::Scanner) and a [`Tagged`](super::Tagged) DFA have in common.
//!
//! Both run through part of an input, so an assertion may need to see what lies on either side of that part. The
//! unit before it picks the state in which a run begins, the unit after it may [delay](super::MatchDelay) a match,
//! and one extra symbol stands for the edge of the input.
//!
//! The states are numbered by rank, so that one comparison tells whether a step needs attention:
//!
//! | Rank | Numbers | The kernel |
//! |---|---|---|
//! | Last, like the dead state | Below `first_special` | Stops, as every transition is dead |
//! | Special | Below `first_plain` | Skips a run of bytes, or writes to registers |
//! | Plain | The rest | Takes the next step |

use super::{Rows, RowsForm, State, Symbol};
use crate::wire::{ByteSink, Flag, Number, Reader, Section};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// The transitions of a DFA whose states are numbered by rank.
    pub struct Automaton<'a> {
        /// The form of `rows`.
        pub form: RowsForm as RowsForm,
        /// Whether a run begins with a step from `start` on the unit before its starting point.
        pub looks_behind: bool as Flag,
        /// The symbol for the edge of the input.
        pub edge: Symbol as Number(2),
        /// The state in which a run starts.
        pub start: State as Number(form.width),
        /// The first state that is not last.
        pub first_special: State as Number(form.width),
        /// The first state that is neither last nor special.
        pub first_plain: State as Number(form.width),
        /// The transitions.
        pub rows: Rows<'a> as RowsSection(form),
    }
}

/// The codec of [`Rows`] that fill a section.
enum RowsSection {}

impl RowsSection {
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn read<'a>(table: &mut Reader<'a>, form: RowsForm) -> Rows<'a> {
        Rows::read(&mut Reader(Section::read(table)), form)
    }

    fn write(rows: Rows, out: &mut impl ByteSink, _: RowsForm) {
        Section::write_with(out, |out| rows.write(out));
    }
}

#[cfg(feature = "validate")]
impl Automaton<'_> {
    /// Checks the transitions and the ranks, and returns the states that a run can meet.
    pub(super) fn check(&self, symbols: &[Symbol]) -> Result<alloc::vec::Vec<State>, Invalid> {
        ensure(symbols.iter().all(|&symbol| symbol < self.edge), "the edge is the last symbol")?;
        ensure(0 < self.first_special && self.first_special <= self.first_plain, "the ranks rise")?;
        let symbols = [symbols, &[self.edge]].concat();
        let states = self.rows.check(self.start, &symbols)?;
        let is_last =
            |&state: &State| symbols.iter().all(|&symbol| self.rows.next(state, symbol) == 0);
        ensure(
            states.iter().filter(|&&state| state < self.first_special).all(is_last),
            "a last state leads nowhere",
        )?;
        Ok(states)
    }

    /// The DFA of `a`, over two symbols: `a`, and all else.
    #[cfg(test)]
    pub(crate) fn sample() -> Automaton<'static> {
        let form = RowsForm { kind: super::RowsKind::Dense, width: 1 };
        let rows = Rows::read(&mut Reader(&[3, 0, 0, 1]), form);
        Automaton {
            form,
            looks_behind: false,
            edge: 2,
            start: 2,
            first_special: 2,
            first_plain: 2,
            rows,
        }
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let table = crate::wire::bytes(|out| Automaton::sample().write(out));
    assert_eq!(Automaton::read(&mut Reader(&table)), Automaton::sample());
    assert_eq!(Automaton::sample().check(&[0, 1]), Ok([0, 2, 1].into()));
    assert_eq!(
        Automaton { start: 3, ..Automaton::sample() }.check(&[0, 1]),
        Err(Invalid("each target is a state"))
    );
}
