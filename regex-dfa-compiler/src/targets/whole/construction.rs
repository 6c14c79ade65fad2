//! From a pattern to its minimal DFA, by the textbook's direct construction.

use crate::alphabet::look::{ANY_KIND, Kind};
use crate::alphabet::{Alphabet, Unit};
use crate::dfa::Dfa;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::minimize::minimize;
use crate::encode::scanner::ScanDfa;
use crate::limits::Budget;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::syntax::{self, blame_states};
use crate::{Error, ErrorKind, Haystack, Options, Pattern, Role};

/// The minimal DFA that tells whether a whole input matches a pattern.
#[derive(Debug)]
pub struct Whole {
    dfa: Dfa,
    alphabet: Alphabet,
    pub(super) prefixes: Prefixes,
}

/// How `longest_prefix` can tell that a prefix matches.
#[derive(Debug)]
pub(super) enum Prefixes {
    /// The DFA is in an accepting state after it.
    Accepted,
    /// Only the whole input can match, as with `a+$`.
    WholeOnly,
    /// The answer depends on what follows the prefix, as with `a+\b`, so a second DFA looks ahead.
    Scanned(ScanDfa),
}

impl Whole {
    /// Runs the construction.
    pub fn new(pattern: &Pattern, options: &Options) -> Result<Self, Error> {
        Self::with_conditions(std::slice::from_ref(pattern), options)
    }

    /// Runs the construction for the first of `patterns`. The others are its `and`s and `not`s.
    pub fn with_conditions(patterns: &[Pattern], options: &Options) -> Result<Self, Error> {
        let whole = Self::build(patterns, options)
            .map_err(|error| blame_states(patterns, syntax::as_conditions(patterns, error)))?;
        if patterns.len() == 1 || whole.state_count() > 0 {
            return Ok(whole);
        }
        // Each condition only takes inputs away, so the first that leaves none is found by bisection.
        let leaves_some = |&last: &usize| {
            !Self::build(&patterns[..=last], options).is_ok_and(|whole| whole.state_count() == 0)
        };
        let last = (0..patterns.len() - 1).collect::<Vec<_>>().partition_point(leaves_some);
        let (message, help) = match patterns[last].role {
            Role::And => (
                "nothing matches: no input fits this `and` and all before it",
                "it speaks of the whole input, so write `.*` around what may lie anywhere",
            ),
            Role::Not => (
                "nothing matches: this `not` rules out all that is left",
                "narrow it, or remove it",
            ),
            _ => (
                "nothing matches the pattern",
                "look for an empty class, or an anchor that cannot hold",
            ),
        };
        Err(patterns[last].blame(Error::new(ErrorKind::Rule, message, help)).in_pattern(last))
    }

    fn build(patterns: &[Pattern], options: &Options) -> Result<Self, Error> {
        let budget = &mut Budget::new(options);
        let mut tree = syntax::parse(patterns, Haystack::Bytes)?;
        let alphabet = Alphabet::new(&mut tree, false, budget)?;
        let followpos = Followpos::new(&tree)?;
        let dtran = Dtran::new(&followpos, &alphabet, Question::Whole, budget)?;
        let dfa = minimize(&dtran.dfa).dfa;
        budget.check_minimal(dfa.state_count())?;

        // Find what may follow a match. In a state, the end marker is the last position but for those of conditions.
        let last = |state| {
            dtran.positions(state).rfind(|(position, _)| !followpos.conditions.has(*position))
        };
        let markers = dtran.dfa.states().filter_map(last);
        let ahead: Vec<_> = markers
            .filter(|(position, _)| matches!(followpos.leaves[position.index()], Leaf::End(_)))
            .map(|(_, ahead)| ahead)
            .collect();
        let prefixes = if ahead.iter().all(|&kinds| kinds == ANY_KIND) {
            Prefixes::Accepted
        } else if ahead.iter().all(|&kinds| kinds == Kind::Edge.bit()) {
            Prefixes::WholeOnly
        } else {
            let scanner =
                ScanDfa::new(&Dtran::new(&followpos, &alphabet, Question::EveryEnd, budget)?);
            // The two DFAs share one alphabet, so its symbols cannot be merged for either alone.
            return Ok(Self { dfa, alphabet, prefixes: Prefixes::Scanned(scanner) });
        };
        let (dfa, alphabet) = match alphabet.unit {
            Unit::ByteInContext => (dfa, alphabet),
            _ => dfa.merge_symbols(&alphabet),
        };
        Ok(Self { dfa, alphabet, prefixes })
    }

    /// The states of the minimal DFA, the dead one not counted.
    pub fn state_count(&self) -> usize {
        self.dfa.state_count()
    }

    /// The symbols of the minimal DFA.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The minimal DFA.
    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }
}
