//! Runs the first stages on a pattern, for the unit tests of the later ones.

use crate::alphabet::Alphabet;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::{Dfa, StateId};
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::Tree;
use crate::{Haystack, Options, Pattern, syntax};

/// What the stages up to followpos make of some patterns. Each group is tagged.
pub(crate) struct Stages {
    pub(crate) tree: Tree,
    pub(crate) alphabet: Alphabet,
    pub(crate) followpos: Followpos,
}

impl Stages {
    pub(crate) fn new(pattern: &str) -> Self {
        Self::of_all(&[Pattern::new(pattern)])
    }

    pub(crate) fn of_all(patterns: &[Pattern]) -> Self {
        let mut tree = syntax::parse(patterns, Haystack::Bytes).unwrap();
        let alphabet = Alphabet::new(&mut tree, false, &mut budget()).unwrap();
        Self { followpos: Followpos::tagged(&tree, &Some).unwrap(), tree, alphabet }
    }

    pub(crate) fn dtran(&self, question: Question) -> Dtran {
        Dtran::new(&self.followpos, &self.alphabet, question, &mut budget()).unwrap()
    }

    /// The state of `dfa` after each character of `input`.
    pub(crate) fn run(&self, dfa: &Dfa, input: &str) -> Vec<StateId> {
        let step = |state: &mut StateId, c: char| {
            *state = dfa.next(*state, self.alphabet.symbol(c.into()));
            Some(*state)
        };
        input.chars().scan(dfa.start, step).collect()
    }

    /// Whether all of `input`, which is not empty, matches.
    pub(crate) fn matches(&self, input: &str) -> bool {
        let dfa = self.dtran(Question::Whole).dfa;
        dfa.accepts(*self.run(&dfa, input).last().unwrap())
    }
}

/// The default budget.
pub(crate) fn budget() -> Budget {
    Budget::new(&Options::default())
}

/// The targets of `edges`, counted from 1 as in the textbook.
pub(crate) fn targets(edges: &[Edge]) -> Vec<u32> {
    edges.iter().map(|edge| edge.to.0 + 1).collect()
}

/// The [`targets`] in followpos of each position.
pub(crate) fn follow_sets(followpos: &Followpos) -> Vec<Vec<u32>> {
    followpos.follow.iter().map(|set| targets(set)).collect()
}
