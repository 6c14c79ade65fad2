//! What a lexer must remember, so as not to read the same bytes again and again.

use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::cycles::Stretch;
use crate::dfa::tagged::Tagged;
use crate::encode::scanner::Scanner;
use crate::positions::followpos::Followpos;
use crate::syntax::tree::Leaf;

/// The most states of which all pairs are looked at.
const MAX_PAIRED: usize = 128;

/// The memo of a lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memo {
    /// Nothing, as a bounded number of attempts read each byte.
    None,
    /// Each run that reads more than this many bytes past its token.
    Slack(usize),
    /// Only where such a run stopped, as any that fails beside it for as long is in the same state.
    Merging(usize),
}

impl Memo {
    /// A lexer needs one where trailing context loops, or where an attempt can go round a cycle in vain
    /// over symbols with which others start.
    pub(super) fn new(scanner: &Scanner, alphabet: &Alphabet, context_loops: bool) -> Self {
        let mut dfa = scanner.labelled(true).dfa.clone();
        if context_loops {
            dfa.labels.fill(None);
        }
        let starts = dfa.starts(scanner.looks_behind);
        let roots = dfa.states_where(&|state| state == dfa.start || dfa.accepts(state));
        let stretch = dfa.stretch(&roots, &|symbol| {
            starts.iter().any(|&start| dfa.next(start, symbol) != StateId::DEAD)
        });
        if context_loops || stretch.restarts.is_none() {
            Self::Slack(stretch.slack(alphabet.unit))
        } else {
            Self::None
        }
    }

    /// The small memo, if that is enough for a compact DFA.
    pub(super) fn merging(scanner: &Scanner, alphabet: &Alphabet) -> Option<Self> {
        let labelled = scanner.labelled(true);
        let dfa = Some(labelled.dfa).filter(|dfa| dfa.len() <= MAX_PAIRED && !labelled.is_late)?;
        let stretch = Stretch {
            states: dfa.merges_within(dfa.starts(scanner.looks_behind))?,
            restarts: None,
        };
        Some(Self::Merging(stretch.slack(alphabet.unit)))
    }
}

/// Whether some trailing context can be of any length.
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
