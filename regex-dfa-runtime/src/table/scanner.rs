//! A DFA that reports where matches end.
//!
//! An assertion may need to see the symbol after a match, so a state's label tells of a match that
//! ended *before* the symbol that led to it, and one last symbol stands for the end of the input.

use regex_dfa_macro::specialize;

use super::{Alphabet, Cells, Form, Reader, Rows, State, Symbol, array_at};
use crate::vector::{ByteSet, Cpu};

/// A `Form`, `end` in two bytes, `first_skip`, `first_plain`, the number of starts, each start's
/// state and whether it looks behind, a section of `skips`, a section with the width of `labels`
/// and those, and `rows`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanner<'a> {
    /// The symbol for either edge of the input.
    end: Symbol,
    /// States below this lead nowhere.
    first_skip: State,
    /// States from `first_skip` up to this one loop on a wide [`ByteSet`].
    first_plain: State,
    starts: &'a [u8],
    width: usize,
    skips: &'a [u8],
    /// For each state, one more than the rule that matched, or zero.
    labels: Cells<'a>,
    rows: Rows<'a>,
}

/// What a run of a [`Scanner`] found.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    /// The label of the last match, or zero if there was none.
    pub(crate) label: usize,
    /// Where that match ended.
    pub(crate) end: usize,
}

impl Scan {
    #[inline(always)]
    pub(crate) fn found(self) -> Option<usize> {
        (self.label != 0).then_some(self.end)
    }
}

impl<'a> Scanner<'a> {
    #[specialize]
    pub(crate) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        let form = Form(table.byte());
        let (end, width) = (table.cell(2), form.width());
        let (first_skip, first_plain) = (table.cell(width), table.cell(width));
        let count = table.cell(1);
        let (starts, skips) = (table.take(count * (width + 1)), table.section());
        let mut labels = Reader(table.section());
        let labels = Cells { width: labels.cell(1), bytes: labels.0 };
        Self {
            end,
            first_skip,
            first_plain,
            starts,
            width,
            skips,
            labels,
            rows: Rows::read(form, table),
        }
    }

    /// The state in which start number `which` begins, given the symbol behind it, if any.
    #[specialize]
    fn start(&self, which: usize, behind: impl FnOnce() -> Option<Symbol>) -> State {
        let mut starts = Reader(self.starts);
        starts.take(which * (self.width + 1));
        let state = starts.cell(self.width);
        if starts.byte() == 0 { state } else { self.rows.next(state, behind().unwrap_or(self.end)) }
    }

    /// Runs forward from `at` until nothing more can match.
    #[specialize]
    pub(crate) fn forward(
        &self,
        which: usize,
        alphabet: &Alphabet,
        input: &[u8],
        mut at: usize,
        cpu: Cpu,
    ) -> Scan {
        let mut state = self.start(which, || Some(alphabet.backward(input, at)?.symbol));
        let mut scan = Scan { label: 0, end: at };
        while let Some(step) = alphabet.forward(input, at) {
            state = self.rows.next(state, step.symbol);
            self.note(state, at, &mut scan);
            at += step.len;
            if state < self.first_plain {
                if state < self.first_skip {
                    return scan;
                }
                // Whatever comes next reports the last match within the run.
                let set = ByteSet(array_at(self.skips, (state - self.first_skip).wrapping_mul(32)));
                at = set.span(input, at, cpu);
            }
        }
        self.note(self.rows.next(state, self.end), at, &mut scan);
        scan
    }

    #[specialize]
    fn note(&self, state: State, at: usize, scan: &mut Scan) {
        let label = self.labels.get(state);
        if label != 0 {
            (scan.label, scan.end) = (label, at);
        }
    }
}
