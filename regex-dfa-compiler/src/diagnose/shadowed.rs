//! Finds a shadowed rule: one that never wins, because earlier ones match all that it does.

use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::witness::{quoted, shortest};
use crate::error::MAX_FAULTS;
use crate::syntax::rule_starts;
use crate::syntax::tree::Rule;
use crate::{Error, ErrorKind, Pattern};

/// The longest witness that is shown whole, in bytes.
const SHOWN: usize = 80;

/// A list of rules and their DFA.
pub(crate) struct Rules<'a> {
    pub(crate) patterns: &'a [Pattern],
    /// What to call each rule in a message.
    pub(crate) names: &'a [String],
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) dtran: &'a Dtran,
    pub(crate) question: Question,
}

impl Rules<'_> {
    /// Refuses each rule that labels no state. `mend` says how to let one rule beat another.
    pub(crate) fn check(&self, mend: impl Fn(Rule, Rule) -> String) -> Result<(), Error> {
        let mut wins = vec![false; self.names.len()];
        self.dtran.dfa.labels.iter().flatten().for_each(|rule| wins[rule.index()] = true);
        let losers = rule_starts(self.patterns).enumerate().filter(|&(rule, _)| !wins[rule]);
        Error::unless_any(
            losers.take(MAX_FAULTS).map(|(rule, index)| self.refusal(rule, index, &mend)).collect(),
        )
    }

    /// The error for `rule`, whose first pattern is at `index`.
    fn refusal(&self, rule: usize, index: usize, mend: &dyn Fn(Rule, Rule) -> String) -> Error {
        let (rule, name) = (Rule::new(rule), &self.names[rule]);
        let (message, help) = match self.witness(rule) {
            Some((text, winner)) => {
                let more = if text.len() > SHOWN { "…" } else { "" };
                let (text, other) =
                    (quoted(&text[..text.len().min(SHOWN)]), &self.names[winner.index()]);
                let message = format!(
                    "{name} can never win: all that it matches is taken earlier, as {text}{more} is by {other}"
                );
                (message, mend(rule, winner))
            }
            None => (
                format!("{name} can never win: it matches nothing"),
                "look for an empty class, an anchor that cannot hold, or an `and` or `not` that leaves nothing; or remove the rule"
                    .to_owned(),
            ),
        };
        self.patterns[index].blame(Error::new(ErrorKind::Rule, message, help)).in_pattern(index)
    }

    /// A string that `rule` matches, and the rule that takes it.
    fn witness(&self, rule: Rule) -> Option<(Vec<u8>, Rule)> {
        let dfa = &self.dtran.dfa;
        let winner = |state: StateId| {
            let reporters =
                if self.question == Question::Whole { &[state] } else { dfa.row(state) };
            let sets = reporters.iter().map(|&state| self.dtran.accepted(state));
            sets.filter(|rules| rules.contains(&rule)).map(|rules| rules[0]).min()
        };
        let roots = if self.dtran.looks_behind { dfa.row(dfa.start) } else { &[dfa.start] };
        let (text, state) = shortest(dfa, self.alphabet, roots, |state| winner(state).is_some())?;
        Some((text, winner(state)?))
    }
}
