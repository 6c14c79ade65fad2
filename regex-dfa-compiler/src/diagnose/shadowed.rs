//! Finds the rules that are *shadowed*, which never win because earlier rules match all that they
//! do, and the rules that tie.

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

/// A list of rules, and the DFA that runs them all.
pub(crate) struct RuleDfa<'a> {
    pub(crate) patterns: &'a [Pattern],
    /// What to call each rule in a message.
    pub(crate) names: &'a [String],
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) dtran: &'a Dtran,
    pub(crate) question: Question,
}

impl RuleDfa<'_> {
    /// Refuses, in one error, the rules that win in no state. `mend` gives the help that says how
    /// to let its first rule beat its second.
    pub(crate) fn check(&self, mend: impl Fn(Rule, Rule) -> String) -> Result<(), Error> {
        let mut wins = vec![false; self.names.len()];
        for rule in self.dtran.dfa.labels.iter().flatten() {
            wins[rule.index()] = true;
        }
        let losers = rule_starts(self.patterns).enumerate().filter(|&(rule, _)| !wins[rule]);
        let mut refusals =
            losers.take(MAX_FAULTS).map(|(rule, index)| self.refusal(rule, index, &mend));
        let Some(mut first) = refusals.next() else { return Ok(()) };
        // Shadowed rules mostly have one cause, such as a rule for names above all the keywords.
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

    /// A shortest string, in quotes, for which the set of rules that match is `wanted`, and the
    /// rule that wins it.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    #[test]
    fn a_keyword_after_the_rule_for_names_is_shadowed() {
        let check = |texts: [&str; 2]| {
            let (patterns, names) = (&texts.map(Pattern::new), &texts.map(String::from));
            let (stages, question) = (Stages::of_all(patterns), Question::Whole);
            let (alphabet, dtran) = (&stages.alphabet, &stages.dtran(question));
            RuleDfa { patterns, names, alphabet, dtran, question }.check(|_, _| String::new())
        };
        assert!(check(["if", "[a-z]+"]).is_ok());
        let error = check(["[a-z]+", "if"]).unwrap_err();
        assert!(error.pattern == Some(1) && error.message.ends_with(r#"as "if" is by [a-z]+"#));
    }
}
