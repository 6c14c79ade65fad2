//! Finding the groups of a match.

use regex_dfa_format::automata::Label;
use regex_dfa_format::tables::{GroupsEngine, Part};

use super::{Other, Call};
use crate::engine::{Memory, Span};
use crate::kernel::{UNSET, Until};

impl Call<'_> {
    /// See [`Searcher::capture`](super::Searcher::capture).
    #[inline(always)]
    pub(super) fn capture(
        &self,
        at: usize,
        memory: Option<&mut Memory>,
        scratch: &mut [usize],
    ) -> Option<Label> {
        let (settings, input) = (self.table.settings(), self.input);
        let span = if settings.needs_start {
            self.searcher.find(input, at, Until::Last, memory)?.span
        } else {
            self.may_match(at).then_some(Span { start: at, end: input.len() })?
        };
        let label = match (settings.groups, self.searcher.other) {
            (GroupsEngine::Tagged, _) => {
                let end = settings.needs_end.then_some(span.end);
                self.dfa(Part::Tagged)?.run_tagged(input, span.start, end, scratch)
            }
            (GroupsEngine::Walk, Other::Walk(walk)) => {
                let label = walk(self.table, input, span, scratch);
                *scratch.get_mut(1)? = span.end;
                label
            }
            _ => {
                scratch.chunks_exact_mut(2).for_each(|group| group.copy_from_slice(&[span.start, span.end]));
                1
            }
        };
        *scratch.first_mut()? = span.start;
        match self.table.groups_of(label.checked_sub(1)?) {
            None => Some(label),
            Some(groups) => spread(scratch.get_mut(2..)?, groups).and(Some(1)),
        }
    }
}

/// Moves the slots of an alternative that numbers its own groups to where the pattern has them: after
/// `before` groups, and up to `end`. Unsets all others.
fn spread(slots: &mut [usize], [before, end]: [usize; 2]) -> Option<()> {
    let (own, rest) = slots.split_at_mut_checked(end.checked_mul(2)?)?;
    let len = end.checked_sub(before)? * 2;
    own.copy_within(..len, 2 * before);
    own[..2 * before].fill(UNSET);
    rest.fill(UNSET);
    Some(())
}
