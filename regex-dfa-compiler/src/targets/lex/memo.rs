//! Decides which memo a lexer needs, so that it does not read the same bytes again and again.

use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::cycles::Stretch;
use crate::dfa::tagged::Tagged;
use crate::encode::scanner::ScanDfa;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;
use crate::targets::MemoKind;

/// The most states of a DFA that is tried for the merging memo, since the test looks at every pair of them.
const MAX_MERGING_STATES: usize = 128;

/// A lexer needs a memo if trailing context loops, or if an attempt can go round a cycle without a match, over
/// symbols with which other attempts start.
pub(super) fn needed(scanner: &ScanDfa, alphabet: &Alphabet, context_loops: bool) -> MemoKind {
    let mut dfa = scanner.labelled(true).dfa.clone();
    if context_loops {
        // A match of the context is no progress, so each byte of an attempt may be read in vain.
        dfa.labels.fill(None);
    }
    let starts = dfa.starts(scanner.looks_behind);
    let roots = dfa.states_where(&|state| state == dfa.start || dfa.accepts(state));
    let stretch = dfa.stretch(&roots, &|symbol| {
        starts.iter().any(|&start| dfa.next(start, symbol) != StateId::DEAD)
    });
    if context_loops || stretch.restarts.is_none() {
        MemoKind::Slack(stretch.slack(alphabet.unit))
    } else {
        MemoKind::None
    }
}

/// The plan for the merging memo, if two attempts that fail side by side always come to the same state within a
/// bounded number of bytes. That number is the slack.
pub(super) fn merging(scanner: &ScanDfa, alphabet: &Alphabet) -> Option<MemoKind> {
    let labelled = scanner.labelled(true);
    if labelled.dfa.len() > MAX_MERGING_STATES || !labelled.delay.reports_in_place() {
        return None;
    }
    let states = labelled.dfa.merges_within(labelled.dfa.starts(scanner.looks_behind))?;
    Some(MemoKind::Slack(Stretch { states, restarts: None }.slack(alphabet.unit)))
}

/// Whether some rule's trailing context can be of any length. `is_head` marks the positions outside any context.
pub(super) fn context_loops(
    followpos: &Followpos,
    is_head: &[bool],
    splitters: &[Option<Tagged>],
) -> bool {
    let mut rule = 0;
    followpos.cyclic().into_iter().enumerate().any(|(position, is_cyclic)| {
        let loops =
            is_cyclic && !is_head[position] && splitters.get(rule).is_some_and(Option::is_some);
        rule += usize::from(matches!(followpos.leaves[position], Leaf::End(_)));
        loops
    })
}
