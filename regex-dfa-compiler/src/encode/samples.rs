//! Automata for the tests of the encoders.

use crate::alphabet::Alphabet;
use crate::dfa::Dfa;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::minimize::minimize;
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::{Haystack, Options, Pattern, syntax};

pub(super) fn dtran(pattern: &str, question: Question) -> (Dtran, Alphabet) {
    let budget = &mut Budget::new(&Options::default());
    let mut tree = syntax::parse(&[Pattern::new(pattern)], Haystack::Bytes).unwrap();
    let alphabet = Alphabet::new(&mut tree, false, budget).unwrap();
    let followpos = Followpos::new(&tree).unwrap();
    (Dtran::new(&followpos, &alphabet, question, budget).unwrap(), alphabet)
}

/// The minimal DFA for whole inputs.
pub(super) fn minimal_dfa(pattern: &str) -> (Dfa, Alphabet) {
    let (dtran, alphabet) = dtran(pattern, Question::Whole);
    (minimize(&dtran.dfa).dfa, alphabet)
}
