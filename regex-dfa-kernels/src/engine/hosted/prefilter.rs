//! Searching by a filter, and trying the pattern only where that passes.
//!
//! The filter looks for what follows a *cut*, a set of positions of which every match passes one.
//! If the cut is inside the pattern, as before `ing` in `[a-z]+ing`, a small DFA checks that the rest of
//! the pattern may fit there, and a backward pass finds how far back a match could start.
//!
//! Failed attempts may read the same bytes again and again: on a long run of `a`, `a+b` would take quadratic time. So
//! their steps add up to a *debt*, and each byte of progress pays off a few. If the debt grows too large, the linear
//! engine takes over until it is paid. An iterator carries the debt from one search to the next.

use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::Part;

use super::Call;
use crate::engine::Found;
use crate::engine::search::Debt;
use crate::kernel::accelerated::Skipping;
use crate::kernel::{Candidates, Query, Scan, Scanning, Until, filter};

/// What starting an attempt costs, in steps of a DFA: about 160 instructions, where a step takes 20.
const ATTEMPT_STEPS: usize = 8;
/// The bytes of progress with which a search is credited at its start, so that a few early failures do not turn the
/// filter off. Any such figure keeps the search linear; this one was not tuned.
const HEAD_START: usize = 512;
/// The bytes for which the filter stays off once its debt has grown too large. It was not tuned either.
const PAUSE: usize = 8192;

/// How a search by the prefilter ended.
pub(super) enum Outcome {
    /// It found the match, or that there is none.
    Answered(Option<Found>),
    /// Its debt grew too large. No match starts before `from`, and the debt is paid at the offset `paid`.
    GaveUp { from: usize, paid: usize },
}

impl Call<'_> {
    /// The steps that progress up to the offset `at` has paid for.
    #[inline(always)]
    pub(super) fn allowed(&self, at: usize) -> Debt {
        (at as Debt).saturating_mul(self.table.settings().waste_limit.into())
    }

    /// Whether `debt` is too large for the filter to be used at `at`.
    #[inline(always)]
    pub(super) fn owes_too_much(&self, debt: Debt, at: usize) -> bool {
        debt > self.allowed(at.saturating_add(HEAD_START))
    }

    /// Searches from `origin` by confirming each candidate of `filter`.
    #[inline(always)]
    pub(super) fn try_prefilter(
        &self,
        filter: filter::Kernel,
        origin: usize,
        until: Until,
        (candidates, debt): (&mut Candidates, &mut Debt),
        simd: impl Skipping,
    ) -> Outcome {
        let (settings, input) = (self.table.settings(), self.input);
        let allowed = |at| self.allowed(at);
        let give_up = |from, debt: Debt| Outcome::GaveUp {
            from,
            paid: debt
                .checked_div(settings.waste_limit.into())
                .and_then(|paid| paid.try_into().ok())
                .unwrap_or(usize::MAX),
        };
        if self.owes_too_much(*debt, origin) {
            return give_up(origin, *debt);
        }
        *debt = allowed(origin).max(*debt);
        // No match starts before `from`, and none crosses the cut before `next`.
        let (mut from, mut next) = (origin, origin);
        while let Some(crossing) = candidates.first_from(next, |at, found| {
            filter(self.table.part(Part::Filter), input, at, found, self.searcher.cpu)
        }) {
            next = crossing + 1;
            let mut is_too_much = |steps: usize| {
                *debt = debt.saturating_add(steps as Debt);
                *debt > allowed(next + HEAD_START) && {
                    *debt = debt.saturating_add(allowed(PAUSE));
                    true
                }
            };
            let is_inner = self.table.has(Part::Before) || self.table.has(Part::Head);
            if let Some(scan) = self.scan(Part::After, crossing, Until::First, simd) {
                if is_too_much(scan.stop - crossing + ATTEMPT_STEPS) {
                    return give_up(from, *debt);
                } else if scan.label == 0 {
                    continue;
                } else if until == Until::First && scan.label == 1 && !is_inner {
                    return Outcome::Answered(scan.starting_at(crossing));
                }
            }
            if let Some(before) = self.dfa(Part::Before) {
                from = before.backward(input, from, crossing).unwrap_or(crossing);
            } else if !is_inner {
                from = crossing;
            }
            while from <= crossing {
                let (found, stop, tried) = match self.attempt(from, until, simd) {
                    Ok(scan) if scan.label == 0 => {
                        (None, scan.stop, self.last_ruled_out(from, scan))
                    }
                    Ok(scan) => (scan.starting_at(from), scan.stop, from),
                    Err(read) => {
                        let query = Query { from, last_start: crossing, is_at_cut: true, until };
                        let (found, stop) = self.by_positions(query, None);
                        (found, stop.max(read), crossing)
                    }
                };
                if let Some(Found { span, .. }) = found {
                    is_too_much(stop.saturating_sub(span.end));
                    return Outcome::Answered(found);
                } else if is_too_much(stop.saturating_sub(tried) + ATTEMPT_STEPS) {
                    return give_up(from, *debt);
                }
                from = tried + 1;
            }
            next = from;
        }
        Outcome::Answered(None)
    }

    /// The last offset where no match can start, given that the anchored DFA has `failed` from `start`. If `[a-z]{8}`
    /// fails after `short`, it would also fail from `hort`.
    #[inline(always)]
    pub(super) fn last_ruled_out(&self, start: usize, failed: Scan) -> usize {
        if !self.table.settings().may_leap {
            return start;
        }
        let longest_unit = if self.table.settings().last_narrow == 0xFF { 1 } else { 4 };
        failed.stop.saturating_sub(longest_unit + 1).max(start)
    }

    /// Tries the literal or the anchored DFA at `at`.
    ///
    /// An error means that the position automaton or the trie must answer: either the table has no such DFA, or its
    /// match broke the bound of a count. The error holds how far the DFA read.
    #[inline(always)]
    pub(super) fn attempt(
        &self,
        at: usize,
        until: Until,
        simd: impl Skipping,
    ) -> Result<Scan, usize> {
        if self.table.has(Part::Literal) {
            return Ok(literal(self.table.part(Part::Literal), self.input, at));
        }
        let scan = self.scan(Part::Anchored, at, until, simd).ok_or(at)?;
        let is_right =
            scan.label == 0 || !self.table.has(Part::Counted) || self.keeps_bounds(at, scan.end);
        if is_right { Ok(scan) } else { Err(scan.stop) }
    }

    /// Runs [`Part::Anchored`] or [`Part::After`] from `at`, if the table has it.
    #[inline(always)]
    fn scan(&self, part: Part, at: usize, until: Until, simd: impl Skipping) -> Option<Scan> {
        match self.by_code(part, at, until) {
            Some(scan) => Some(scan),
            None => Some(self.dfa(part)?.scan(self.input, at, until, simd)),
        }
    }

    /// Runs the expansion's code for the DFA that is `part`. Returns `None` if there is none, or if it gives up.
    #[inline(always)]
    pub(super) fn by_code(&self, part: Part, at: usize, until: Until) -> Option<Scan> {
        let code = self.searcher.code?;
        (if part == Part::After { code.after } else { code.anchored })?(self.input, at, until)
    }

    /// Whether a match keeps the bounds of the counts that the anchored DFA leaves out; see [`Part::Counted`].
    fn keeps_bounds(&self, start: usize, end: usize) -> bool {
        let (found, rounds) =
            (self.input.get(start..end).unwrap_or_default(), self.table.settings().rounds);
        let Some(counted) =
            self.table.part(Part::Counted).first_chunk().filter(|_| found.len() > rounds)
        else {
            return true;
        };
        let mut run = 0;
        found.iter().all(|&byte| {
            run = if ByteSet(counted).contains(byte) { run + 1 } else { 0 };
            run <= rounds
        })
    }
}

/// Compares the input at `at` with a [`Part::Literal`].
#[inline(always)]
pub(super) fn literal(literal: &[u8], input: &[u8], at: usize) -> Scan {
    let (bytes, ignored) = literal.split_at_checked(literal.len() / 2).unwrap_or_default();
    let Some(part) = input.get(at..).and_then(|rest| rest.get(..bytes.len())) else {
        return Scan::nothing(at);
    };
    let wrong = part
        .iter()
        .zip(bytes)
        .zip(ignored)
        .fold(0, |wrong, ((byte, wanted), ignored)| wrong | (byte | ignored) ^ wanted);
    if wrong == 0 {
        Scan { label: 1, end: at + part.len(), stop: at + part.len() }
    } else {
        Scan::nothing(at)
    }
}
