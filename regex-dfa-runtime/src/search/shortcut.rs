//! Searching by a filter, and trying the pattern only where that passes.
//!
//! The filter looks for what follows a *cut*, a place in the pattern that every match crosses once.
//! If the cut is inside the pattern, as before `ing` in `[a-z]+ing`, two small DFAs check that the
//! rest of the pattern fits there, and find how far back a match could start.
//!
//! Failed attempts may read the same bytes again and again, so they are counted. Once they outweigh
//! the progress made, the linear engine takes over.

use regex_dfa_macro::specialize;

use super::{Searcher, Span};
use crate::table::{Reader, Scanner, Until};
use crate::vector::{Filter, Window};

/// What starting an attempt costs, in steps of a DFA.
const ATTEMPT_STEPS: usize = 8;
/// The progress with which a search is credited from the start.
const HEAD_START: usize = 512;

/// `patience`, `filter`, and a section each for `after` and `before`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortcut<'a> {
    /// The steps that may be wasted for each byte of progress.
    patience: usize,
    filter: Filter<'a>,
    after: Option<Scanner<'a>>,
    before: Option<Scanner<'a>>,
}

pub(super) enum Outcome {
    Answered(Option<Span>),
    /// No match starts before `from`.
    GaveUp {
        from: usize,
    },
}

impl<'a> Shortcut<'a> {
    pub(super) const fn optional(section: &'a [u8]) -> Option<Self> {
        if section.is_empty() {
            return None;
        }
        let mut table = Reader(section);
        Some(Self {
            patience: table.cell(1),
            filter: Filter::read(&mut table),
            after: Scanner::optional(table.section()),
            before: Scanner::optional(table.section()),
        })
    }
}

impl Searcher<'_> {
    #[specialize]
    pub(super) fn take_shortcut(
        &self,
        shortcut: &Shortcut,
        input: &[u8],
        origin: usize,
        until: Until,
        window: &mut Window,
        scratch: &mut [usize],
    ) -> Outcome {
        // No match starts before `from`, and none crosses the cut before `next`.
        let (mut from, mut next, mut wasted) = (origin, origin, 0_usize);
        while let Some(crossing) = shortcut.filter.next(input, next, window, self.cpu) {
            next = crossing + 1;
            let mut is_too_much = |steps: usize| {
                wasted = wasted.saturating_add(steps + ATTEMPT_STEPS);
                wasted > (next - origin + HEAD_START).saturating_mul(shortcut.patience)
            };
            if let (Some(after), Some(before)) = (&shortcut.after, &shortcut.before) {
                let scan = after.forward(&self.alphabet, input, crossing, Until::First, self.cpu);
                if is_too_much(scan.stop - crossing) {
                    return Outcome::GaveUp { from };
                } else if scan.label == 0 {
                    continue;
                }
                from = before.backward(&self.alphabet, input, from, crossing).unwrap_or(crossing);
            } else {
                from = crossing;
            }
            while from <= crossing {
                let scan = self.attempt(input, from, until, scratch);
                if let Some(end) = scan.found() {
                    return Outcome::Answered(Some(Span { start: from, end }));
                } else if is_too_much(scan.stop - from) {
                    return Outcome::GaveUp { from };
                }
                from += 1;
            }
        }
        Outcome::Answered(None)
    }
}
