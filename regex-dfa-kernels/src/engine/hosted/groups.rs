//! Finding the groups of a match.

use regex_dfa_format::automata::Label;
use regex_dfa_format::tables::{Part, SearchTable};

use super::{Call, Searcher};
use crate::engine::Span;
use crate::kernel::UNSET;
use crate::kernel::accelerated::{AcceleratedDfa, OneByOne, Skipping};
use crate::simd::{Job, Simd, run};

impl Searcher<'_> {
    /// Fills the slots of the match, and returns its label. `span` comes from [`Self::locate`].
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

/// The job of filling every slot but the match's start. Its output is the label of the match.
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
        let call = Call::new(self.searcher, self.input);
        match call
            .dfa(Part::Tagged)
            .and_then(|dfa| Some(AcceleratedDfa { table: dfa.table.by_columns()?, ..dfa }))
        {
            Some(dfa) => self.tag(dfa, simd),
            None => self.portable(),
        }
    }

    #[inline(never)]
    fn portable(&mut self) -> Label {
        let Self { searcher, input, span, ref mut scratch } = *self;
        let call = Call::new(searcher, input);
        match (call.dfa(Part::Tagged), searcher.walk) {
            (Some(dfa), _) => self.tag(dfa, OneByOne),
            (None, Some(walk)) => {
                let label = walk(call.table, input, span, scratch);
                scratch.get_mut(1).map_or(0, |end| {
                    *end = span.end;
                    label
                })
            }
            // Each group spans the whole match.
            (None, _) => {
                for group in scratch.chunks_exact_mut(2) {
                    group.copy_from_slice(&[span.start, span.end]);
                }
                1
            }
        }
    }
}

impl Capturing<'_> {
    #[inline(always)]
    fn tag(&mut self, dfa: AcceleratedDfa, simd: impl Skipping) -> Label {
        let end = dfa.symbols.table.settings().needs_end.then_some(self.span.end);
        dfa.tag(self.input, (self.span.start, end), self.scratch, simd)
    }
}

/// Moves an alternative's groups, which it numbers from 1, to their numbers in the whole pattern: after `before` and
/// up to `end`. In `(a)|(b)(c)`, groups 1 and 2 of the second alternative become 2 and 3. All others are unset.
fn spread(slots: &mut [usize], [before, end]: [usize; 2]) -> Option<()> {
    let (own, rest) = slots.split_at_mut_checked(end.checked_mul(2)?)?;
    let len = end.checked_sub(before)? * 2;
    own.copy_within(..len, 2 * before);
    own[..2 * before].fill(UNSET);
    rest.fill(UNSET);
    Some(())
}
