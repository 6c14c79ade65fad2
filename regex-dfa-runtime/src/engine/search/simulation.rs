//! Finding a match by simulating the position automaton.

use regex_dfa_format::automata::Positions;
use regex_dfa_macro::specialize;

use super::Searcher;
use crate::kernel::Until;
use crate::kernel::scan::Scan;
use crate::kernel::simulation::{self, Pass};

impl Searcher<'_> {
    /// Leaves the start of the match in the first word of `scratch`.
    #[specialize]
    pub(super) fn simulate(
        &self,
        positions: &Positions,
        anchored: bool,
        input: &[u8],
        at: usize,
        until: Until,
        scratch: &mut [usize],
    ) -> Scan {
        let pass = Pass { anchored, until, first_slot: 0, slots: 1 };
        simulation::run(positions, &self.table.alphabet, input, at, pass, scratch)
    }
}
