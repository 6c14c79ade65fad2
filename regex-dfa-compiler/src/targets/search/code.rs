//! The small DFAs that confirm a filter's candidates, as [code](crate::targets::code).

use regex_dfa_format::automata::Label;

use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::encode::compact::Labelled;
use crate::encode::scanner::Scanner;
use crate::syntax::tree::Rule;
use crate::targets::code::{Block, Code, Input};

/// More blocks than this would cost too much build time.
const MAX_BLOCKS: usize = 48;

/// A DFA that reports where matches end. Each action is the label of a match, or zero.
#[derive(Clone, Debug)]
pub struct ScanCode {
    /// Its blocks.
    pub code: Code<Label>,
    /// Whether a match ended before the byte that led to its label, rather than with it.
    pub is_late: bool,
}

/// What stands in front of the tables of a prefilter's DFAs.
#[derive(Clone, Debug, Default)]
pub struct Attempts {
    /// The code for the anchored one.
    pub anchored: Option<ScanCode>,
    /// That for the side after the cut.
    pub after: Option<ScanCode>,
}

impl ScanCode {
    pub(super) fn new(
        scanner: &Scanner,
        (alphabet, haystack): (&Alphabet, Haystack),
    ) -> Option<Self> {
        let Labelled { dfa, looks_behind, is_late, .. } = scanner.labelled(true);
        // A label that is not late is right after the last byte of a run, and one that is late before the first.
        let takes_bytes = |state| !dfa.accepts(state) || is_late == dfa.is_last(state);
        let label = |rule: Option<Rule>| rule.map_or(0, |rule| rule.index() + 1);
        let code = Code::new(
            (dfa, looks_behind),
            Input { alphabet, haystack, decodes: false },
            MAX_BLOCKS,
            &label,
            &|_| true,
            &takes_bytes,
        )?;
        // Where loops overlap, the branches between them are hard to predict, and a table has none.
        let goes_back =
            |(index, block): (usize, &Block)| block.targets().iter().any(|&target| target <= index);
        (!code.blocks.iter().enumerate().any(goes_back)).then_some(Self { code, is_late })
    }
}
