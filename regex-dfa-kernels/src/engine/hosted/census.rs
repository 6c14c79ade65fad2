//! Finding which patterns of a set occur. The prefilter, if there is one, passes what lies between matches.

use regex_dfa_format::tables::Part;
use regex_dfa_format::wire::byte_at;

use super::Call;
use crate::engine::{Memory, Tally};
use crate::kernel::Until;
use crate::kernel::utf8::is_continuation;

impl Call<'_> {
    /// See [`Searcher::census`](super::Searcher::census).
    pub(super) fn census(&self, tally: &Tally) {
        let (input, has_filter) = (self.input, self.searcher.filter.is_some());
        let (mut at, memory) = (0, &mut Memory::default());
        loop {
            if has_filter {
                let Some(found) = self.searcher.find(input, at, Until::Last, Some(memory)) else {
                    return;
                };
                at = found.span.start.max(at);
            }
            // Only a wrong table can pause where it began.
            match self.note_until_idle(at, has_filter, tally) {
                Some(next) if has_filter && next > at => at = next,
                _ => return,
            }
        }
    }

    /// Notes the matches from `at`. Returns where it stopped, if that is short of the end.
    fn note_until_idle(&self, at: usize, has_filter: bool, tally: &Tally) -> Option<usize> {
        let (settings, input) = (self.table.settings(), self.input);
        let counts = |end| !settings.may_split || !is_continuation(byte_at(input, end));
        if let Some(every) = self.searcher.every {
            let note = |end, rule| {
                if counts(end) {
                    tally.note(rule);
                }
            };
            return every(self.table, input, at, has_filter || settings.is_anchored, &note);
        }
        let mut last = 0;
        self.dfa(Part::Census)?.every(input, at, |end, label| {
            if label != last && counts(end) {
                self.table.census_rules(label).for_each(|rule| tally.note(rule));
                last = label;
            }
        })
    }
}
