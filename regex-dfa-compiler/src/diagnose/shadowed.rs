//! Finds a shadowed rule, which never wins because earlier ones match all that it does; and rules that tie.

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
    /// Refuses the rules that label no state, in one error. `mend` says how to let one rule beat another.
    pub(crate) fn check(&self, mend: impl Fn(Rule, Rule) -> String) -> Result<(), Error> {
        let mut wins = vec![false; self.names.len()];
        for rule in self.dtran.dfa.labels.iter().flatten() {
            wins[rule.index()] = true;
        }
        let losers = rule_starts(self.patterns).enumerate().filter(|&(rule, _)| !wins[rule]);
        let mut refusals =
            losers.take(MAX_FAULTS).map(|(rule, index)| self.refusal(rule, index, &mend));
        let Some(mut first) = refusals.next() else { return Ok(()) };
        // They mostly have one cause, as a rule for names above all the keywords.
        for other in refusals {
            first.help += &format!("\nnote: {}\nhelp: {}", other.message, other.help);
        }
        Err(first)
    }

    /// The error for `rule`, whose first pattern is at `index`.
    fn refusal(&self, rule: usize, index: usize, mend: &dyn Fn(Rule, Rule) -> String) -> Error {
        let (rule, name) = (Rule::new(rule), &self.names[rule]);
        let (message, help) = match self.witness(&|rules| rules.contains(&rule)) {
            Some((text, winner)) => {
                let other = &self.names[winner.index()];
                let message = format!(
                    "{name} can never win: all that it matches is taken earlier, as {text} is by {other}"
                );
                (message, mend(rule, winner))
            }
            None => (
                format!("{name} can never win: it matches nothing"),
                "look for an empty class, an anchor that cannot hold, or an `and` or `not` that leaves nothing; or remove the rule"
                    .to_owned(),
            ),
        };
        self.blame(index, message, help)
    }

    /// Refuses each pair of rules that share the highest of `priorities` on some text.
    pub(crate) fn check_ties(&self, priorities: &[usize]) -> Result<(), Error> {
        let mut ties = Vec::new();
        for state in self.dtran.dfa.states() {
            if let [first, second, ..] = *self.dtran.accepted(state) {
                let is_tie = priorities[first.index()] == priorities[second.index()];
                if is_tie && ties.len() < MAX_FAULTS && !ties.contains(&[first, second]) {
                    ties.push([first, second]);
                }
            }
        }
        let starts: Vec<_> = rule_starts(self.patterns).collect();
        let refusal = |tie: [Rule; 2]| {
            let text = self.witness(&|rules| rules.starts_with(&tie)).unwrap_or_default().0;
            let (first, second) = (&self.names[tie[0].index()], &self.names[tie[1].index()]);
            let priority = priorities[tie[0].index()];
            let both = if first == second {
                format!("two rules of {first}")
            } else {
                format!("{first} and {second}")
            };
            self.blame(
                starts[tie[1].index()],
                format!("{both} both match {text}, at the same priority {priority}"),
                format!("give the one that should win `priority = {}`", priority.saturating_add(1)),
            )
        };
        Error::unless_any(ties.into_iter().map(refusal).collect())
    }

    fn blame(&self, index: usize, message: String, help: String) -> Error {
        self.patterns[index].blame(Error::new(ErrorKind::Rule, message, help)).in_pattern(index)
    }

    /// A string, in quotes, that is matched by a `wanted` set of rules; and the rule that takes it.
    fn witness(&self, wanted: &dyn Fn(&[Rule]) -> bool) -> Option<(String, Rule)> {
        let dfa = &self.dtran.dfa;
        let winner = |state: StateId| {
            let reporters =
                if self.question == Question::Whole { &[state] } else { dfa.row(state) };
            let sets = reporters.iter().map(|&state| self.dtran.accepted(state));
            sets.filter(|rules| wanted(rules)).map(|rules| rules[0]).min()
        };
        let roots = self.dtran.starts();
        let (text, state) = shortest(dfa, self.alphabet, roots, |state| winner(state).is_some())?;
        let more = if text.len() > SHOWN { "…" } else { "" };
        Some((quoted(&text[..text.len().min(SHOWN)]) + more, winner(state)?))
    }
}
