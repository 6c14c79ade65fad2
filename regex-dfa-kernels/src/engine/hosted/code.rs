//! The DFAs that an expansion has as code, under `optimize = speed`.

use regex_dfa_format::automata::Label;

use crate::kernel::{Scan, Until};

/// Runs a DFA from an offset of the input. `None` leaves that to the table.
type ScanCode = fn(&[u8], usize, Until) -> Option<Scan>;
/// Runs a tagged DFA from an offset of the input, and fills the registers. `None` leaves that to the table.
type TaggedCode = fn(&[u8], usize, &mut [usize]) -> Option<Label>;

/// The functions that a [`Searcher`](super::Searcher) tries before the tables of the same DFAs.
#[derive(Clone, Copy, Debug)]
pub struct SearchCode {
    /// The anchored DFA.
    pub anchored: Option<ScanCode>,
    /// The DFA after the prefilter's cut.
    pub after: Option<ScanCode>,
    /// The tagged DFA.
    pub tagged: Option<TaggedCode>,
}
