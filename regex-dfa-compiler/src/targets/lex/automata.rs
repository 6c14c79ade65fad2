//! Builds a lexer's DFA and its splitters, and checks its rules.

use super::memo;
use super::spec::{self, LexerSpec};
use crate::alphabet::Alphabet;
use crate::dfa::dtran::{Dtran, Question};
use crate::dfa::tagged::{Prefer, Tagged};
use crate::encode::scanner::ScanDfa;
use crate::limits::Budget;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::Leaf;
use crate::syntax::{self, HEAD_GROUP, blame_states, rule_starts};
use crate::targets::MemoKind;
use crate::{Error, Haystack, Options};

/// The slots that a splitter tracks: the two ends of the match, and those of `r₁` as group 1.
const SLOTS: usize = 4;

/// The automata of a lexer, ready to be laid out in any style.
#[derive(Debug)]
pub struct LexerAutomata {
    pub(super) haystack: Haystack,
    pub(super) alphabet: Alphabet,
    /// The DFA before minimisation, whose states still know every rule that they accept.
    pub(super) dtran: Dtran,
    /// The minimal DFA.
    pub(super) scanner: ScanDfa,
    /// The rules that give no token.
    pub(super) skipped: Vec<usize>,
    /// For each rule that has trailing context, the tagged DFA that finds the end of its token.
    pub(super) splitters: Vec<Option<Tagged>>,
    pub(super) memo: MemoKind,
}

impl LexerAutomata {
    /// Runs the construction, and checks the rules.
    pub fn new(spec: LexerSpec, options: &Options) -> Result<Self, Error> {
        let LexerSpec { patterns, haystack, .. } = spec;
        let blame = |error| blame_states(patterns, error);
        let budget = &mut Budget::new(options);
        let mut tree = spec.parse()?;
        let alphabet = &Alphabet::new(&mut tree, false, budget).map_err(blame)?;
        let followpos = &Followpos::tagged(&tree, &|group| (group == HEAD_GROUP).then_some(1))
            .map_err(blame)?;
        let is_head = tree.heads();

        let (mut splitters, mut faults) = (Vec::new(), Vec::new());
        for (index, root) in rule_starts(patterns).zip(roots(followpos)) {
            let has_lookahead = syntax::has_lookahead(patterns, index);
            if spec::may_be_empty(followpos, &root, has_lookahead.then_some(&is_head)) {
                faults.push(spec.empty_rule(splitters.len(), index));
            }
            let splitter = || {
                Tagged::new(
                    followpos,
                    &root,
                    SLOTS,
                    alphabet,
                    Prefer::LongestHead(&is_head),
                    false,
                    budget,
                )
            };
            splitters.push(has_lookahead.then(splitter).transpose().map_err(blame)?);
        }

        let mut dtran =
            Dtran::new(followpos, alphabet, Question::EveryEnd, budget).map_err(blame)?;
        let empty = faults.len();
        for loser in spec.rank(&mut dtran, alphabet).err().map_or(Vec::new(), Error::faults) {
            // One fault is enough for a rule.
            if faults[..empty].iter().all(|known: &Error| known.pattern != loser.pattern) {
                faults.push(loser);
            }
        }
        Error::unless_any(faults)?;
        let scanner = ScanDfa::new(&dtran);
        budget.check_minimal(scanner.dfa.state_count()).map_err(blame)?;
        let context_loops = splitters.iter().any(Option::is_some)
            && memo::context_loops(followpos, &is_head, &splitters);
        let memo = memo::needed(&scanner, alphabet, context_loops);
        let (alphabet, skipped) = (alphabet.clone(), spec.skipped.to_vec());
        Ok(Self { haystack, alphabet, dtran, scanner, skipped, splitters, memo })
    }
}

/// Splits firstpos by rule. The first positions of an `and` or a `not` go with the rule that it narrows.
fn roots(followpos: &Followpos) -> Vec<Vec<Edge>> {
    let leaves = (0..).zip(&followpos.leaves);
    let markers: Vec<u32> =
        leaves.filter(|(_, leaf)| matches!(leaf, Leaf::End(_))).map(|(at, _)| at).collect();
    let mut roots = vec![Vec::new(); markers.len()];
    for edge in &followpos.first {
        let by_marker = || markers.partition_point(|&marker| marker < edge.to.0);
        roots[followpos.conditions.rule_of(edge.to).unwrap_or_else(by_marker)].push(*edge);
    }
    roots
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::{Pattern, Role};

    /// Calls `build` with `rules`, of which the first is skipped. A `/` in a rule starts its trailing context.
    pub(crate) fn with_spec<T>(rules: &[&str], build: impl FnOnce(LexerSpec) -> T) -> T {
        let mut patterns = Vec::new();
        for rule in rules {
            let mut parts = rule.split('/').map(Pattern::new);
            patterns.extend(parts.next());
            patterns.extend(parts.map(|context| context.in_role(Role::Lookahead)));
        }
        let names: Vec<_> = (0..rules.len()).map(|rule| format!("rule {rule}")).collect();
        build(LexerSpec { skipped: &[0], ..LexerSpec::new(&patterns, &names, Haystack::Str) })
    }

    pub(crate) fn automata(rules: &[&str]) -> LexerAutomata {
        with_spec(rules, |spec| LexerAutomata::new(spec, &Options::default())).unwrap()
    }

    #[test]
    fn only_a_rule_with_trailing_context_has_a_splitter() {
        let splitters = automata(&[" ", "[a-z]+/ *:", "[a-z]+"]).splitters;
        assert!(splitters.iter().map(Option::is_some).eq([false, true, false]));
    }

    #[test]
    fn each_rule_that_is_empty_or_never_wins_is_one_fault() {
        let rules = ["[a-z]+", "if", "x*", "y*/z"];
        let error = with_spec(&rules, |spec| LexerAutomata::new(spec, &Options::default()));
        let blamed: Vec<_> =
            error.unwrap_err().faults().iter().map(|fault| fault.pattern).collect();
        assert_eq!(blamed, [Some(2), Some(3), Some(1)]);
    }

    #[test]
    fn a_memo_is_needed_where_many_attempts_can_read_the_same_bytes() {
        let needs_memo = |rules| automata(rules).memo != MemoKind::None;
        assert!(!needs_memo(&[" ", "[a-z]+", r"[0-9]+(\.[0-9]+)?"]));
        assert!(needs_memo(&[" ", "[a-z]+", r#""[^"]*""#]));
        assert!(!needs_memo(&[" ", "a/ab"]));
        assert!(needs_memo(&[" ", "a/a*b"]));
    }
}
