//! What the DFAs that run through part of an input have in common.
//!
//! An assertion may need to see the symbol after a match, so a state may tell of what happened
//! *before* the symbol that led to it, and one last symbol stands for the edge of the input.

use regex_dfa_macro::specialize;

use super::{Alphabet, Form, Reader, Rows, State, Step, Symbol};

/// A `Form`, `looks_behind`, `edge` in two bytes, `start`, `first_special`, `first_plain`, and a
/// section of `rows`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Machine<'a> {
    looks_behind: bool,
    edge: Symbol,
    start: State,
    /// States below this lead nowhere.
    pub(super) first_special: State,
    /// States below this take the kernel out of its quick loop.
    pub(super) first_plain: State,
    pub(super) rows: Rows<'a>,
}

impl<'a> Machine<'a> {
    #[specialize]
    pub(super) const fn read(table: &mut Reader<'a>) -> Self {
        let form = Form(table.byte());
        Self {
            looks_behind: table.byte() != 0,
            edge: table.cell(2),
            start: table.cell(form.width()),
            first_special: table.cell(form.width()),
            first_plain: table.cell(form.width()),
            rows: Rows::read(form, Reader(table.section())),
        }
    }

    /// The state in which a run begins, given the unit behind it, if any.
    #[specialize]
    pub(super) fn start(&self, behind: impl FnOnce() -> Option<Step>) -> State {
        if self.looks_behind { self.next(self.start, behind()) } else { self.start }
    }

    /// Passes the units of one byte from `at` on which `state` loops.
    #[specialize]
    pub(super) fn pass_loop(
        &self,
        state: State,
        alphabet: &Alphabet,
        input: &[u8],
        mut at: usize,
    ) -> usize {
        while let Some(&byte) =
            input.get(at).filter(|byte| alphabet.is_bytewise() || byte.is_ascii())
        {
            if self.next(state, Some(Step { symbol: alphabet.of_byte(byte), len: 1 })) != state {
                break;
            }
            at += 1;
        }
        at
    }

    /// The state after a unit, or after the edge of the input.
    #[specialize]
    pub(super) fn next(&self, state: State, step: Option<Step>) -> State {
        self.rows.next(state, step.map_or(self.edge, |step| step.symbol))
    }
}
