//! How large a DFA a hosted search tries by default.
//!
//! A crate may have hundreds of patterns, and the macro runs unoptimised at each edit. So a pattern's DFAs may
//! grow only in proportion to its text, and one that is foreseen to explode is not begun. The position
//! automaton then runs in their place, behind the same prefilter.

use crate::alphabet::Alphabet;
use crate::limits::{Budget, TRIAL_STATES};
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::{Error, Options};

/// The states that any pattern may have. Up to this many, a state's number takes one byte.
const FREE_STATES: usize = 255;
/// The further states for each byte of its text.
const STATES_PER_BYTE: usize = 2;
/// About how many states a *fork* adds: a position after which one symbol can lead to two others. In
/// `.{0,100}Build`, each copy of `.` is one, and has a state for each prefix of `Build`.
const STATES_PER_FORK: usize = 6;

/// The size that a pattern's DFAs may have, and the size that they are foreseen to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DfaAllowance {
    allowed: usize,
    foreseen: usize,
}

impl DfaAllowance {
    /// The limits for a pattern with `written` bytes of text, unless `options` ask for speed or set their own limit.
    pub(crate) fn new(
        written: usize,
        followpos: &Followpos,
        alphabet: &Alphabet,
        options: &Options,
    ) -> Option<Self> {
        let positions = followpos.leaves.len();
        (options.optimize.is_none() && options.max_states.is_none()).then(|| Self {
            allowed: (FREE_STATES + STATES_PER_BYTE * written)
                .min(TRIAL_STATES.max(positions + positions / 2)),
            foreseen: positions + STATES_PER_FORK * counted_forks(followpos, alphabet),
        })
    }

    /// The budget for one DFA. It fails at once if that is foreseen not to do.
    pub(crate) fn budget(self) -> Result<Budget, Error> {
        let budget = Budget::trial(self.allowed);
        budget.check_unminimized(self.foreseen).map(|()| budget)
    }
}

/// The forks among the optional copies that counts make.
fn counted_forks(followpos: &Followpos, alphabet: &Alphabet) -> usize {
    // Symbols that are 128 apart share a bit, which at worst makes the guess too high.
    let symbols: Vec<u128> = alphabet
        .members
        .iter()
        .map(|members| members.iter().fold(0, |set, symbol| set | 1 << (symbol.0 % 128)))
        .collect();
    let is_fork = |position: usize| {
        let mut seen = 0;
        followpos.follow[position].iter().any(|edge| match followpos.leaves[edge.to.index()] {
            Leaf::Class(class) => {
                let own = symbols[class.index()];
                let overlaps = seen & own != 0 && (seen | own).count_ones() > 1;
                seen |= own;
                overlaps
            }
            Leaf::End(_) => false,
        })
    };
    let copies = followpos.copy_ranks.iter().enumerate();
    copies.filter(|(position, copy)| copy.family.index() != *position && is_fork(*position)).count()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Haystack, Pattern, syntax};

    fn is_tried(text: &str) -> bool {
        let options = &Options::default();
        let mut tree = syntax::parse(&[Pattern::new(text)], Haystack::Str).unwrap();
        let alphabet = Alphabet::new(&mut tree, false, &mut Budget::new(options)).unwrap();
        let followpos = Followpos::new(&tree).unwrap();
        DfaAllowance::new(text.len(), &followpos, &alphabet, options).unwrap().budget().is_ok()
    }

    #[test]
    fn a_long_count_is_tried_unless_it_overlaps_what_follows() {
        assert!(is_tried("id=[^;]{1,100};") && is_tried("id=.{0,10}Build"));
        assert!(!is_tried("id=[^;]{1,100} Build") && !is_tried("id=[0-9]{1,1000}"));
    }
}
