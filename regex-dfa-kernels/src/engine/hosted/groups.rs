//! Finding the groups of a match.

use regex_dfa_format::automata::Label;
use regex_dfa_format::tables::{GroupsEngine, Part, SearchTable};

use super::{Call, Other, Searcher};
use crate::engine::Span;
use crate::kernel::UNSET;
use crate::kernel::accelerated::{OneByOne, Skipping};
use crate::simd::{Job, Simd, run};

impl Searcher<'_> {
    /// Fills the slots of the match at `span`, which is the rest of the input if the match was not found first.
    /// Returns its label.
    #[inline(never)]
    pub(super) fn fill(&self, input: &[u8], span: Span, scratch: &mut [usize]) -> Option<Label> {
        let by_code = self.code.and_then(|code| code.tagged).and_then(|tagged| {
            tagged(input, span.start, scratch).or_else(|| {
                scratch.fill(UNSET);
                None
            })
        });
        let label = match by_code {
            Some(label) => label,
            None => run(Capturing { searcher: self, input, span, scratch }, self.cpu),
        };
        *scratch.first_mut()? = span.start;
        let (table, alternative) = (SearchTable::new(self.table), label.checked_sub(1)?);
        match table.has(Part::Alternatives) {
            false => Some(label),
            true => spread(scratch.get_mut(2..)?, table.groups_of(alternative)?).and(Some(1)),
        }
    }
}

/// Fills all the slots but the first, by the table. It gives the label.
struct Capturing<'j> {
    searcher: &'j Searcher<'j>,
    input: &'j [u8],
    span: Span,
    scratch: &'j mut [usize],
}

impl Job for Capturing<'_> {
    type Output = Label;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> Label {
        self.run(simd).unwrap_or(0)
    }

    fn portable(&mut self) -> Label {
        self.run(OneByOne).unwrap_or(0)
    }
}

impl Capturing<'_> {
    #[inline(always)]
    fn run(&mut self, simd: impl Skipping) -> Option<Label> {
        let Self { searcher, input, span, ref mut scratch } = *self;
        let call = Call::new(searcher, input);
        let settings = call.table.settings();
        let label = match (settings.groups, searcher.other) {
            (GroupsEngine::Tagged, _) => {
                let (dfa, bounds) =
                    (call.dfa(Part::Tagged)?, (span.start, settings.needs_end.then_some(span.end)));
                dfa.tag(input, bounds, scratch, simd)
            }
            (GroupsEngine::Walk, Other::Walk(walk)) => {
                let label = walk(call.table, input, span, scratch);
                *scratch.get_mut(1)? = span.end;
                label
            }
            _ => {
                scratch
                    .chunks_exact_mut(2)
                    .for_each(|group| group.copy_from_slice(&[span.start, span.end]));
                1
            }
        };
        Some(label)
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
