//! Following the one path that a backtracking matcher would end up with.
//!
//! A position is *live* at an offset if it takes the unit there and leads on to a match. A backward
//! pass marks those. The walk then takes the first edge to a live position each time, and never has to
//! go back.
//!
//! There is room for the marks of only so many offsets. A longer stretch is halved until its first
//! part fits, and the set at each middle is kept to resume from.

use core::ops::RangeInclusive;

use regex_dfa_format::automata::{Edge, Label, Parallel, Symbol};

use super::set::{Run, Set};
use super::subject::{IS_SHARED, Subject};
use crate::kernel::{Found, Span, UNSET};
use crate::steps;

/// The stretch of input in which the first pass has found that the match lies.
pub(super) struct Window<const W: usize> {
    /// Where a match may start.
    pub(super) starts: RangeInclusive<usize>,
    /// Where a match may end.
    pub(super) ends: RangeInclusive<usize>,
    /// The offset from which the backward pass starts.
    pub(super) top: usize,
    /// The positions that count as live at `top`. A walk replaces them with those that are live where its match ends.
    pub(super) live: Set<W>,
}

/// A thread, and where it is.
struct Walker {
    /// The position that the thread last took. At the start it is the number of positions, which stands for firstpos.
    position: usize,
    at: usize,
    behind: u8,
}

impl Walker {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(subject: Subject, at: usize) -> Self {
        Self { position: subject.nfa.positions.positions, at, behind: subject.kind_behind(at) }
    }

    /// Takes the first edge to an end marker or to a bit that `is_live`. Returns the marker's label, or
    /// zero if there is no such edge, or `None` if it has moved on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(
        &mut self,
        subject: Subject,
        is_live: impl Fn(usize, Symbol) -> bool,
        slots: &mut [usize],
    ) -> Option<Label> {
        steps::count(1);
        let (nfa, at, step) = (&subject.nfa.positions, self.at, subject.ahead(self.at));
        let (behind, ahead) = nfa.kinds(step.map(|step| step.symbol));
        for number in nfa.follow(self.position) {
            let Edge { to, guard, tags } = nfa.edge(number);
            if !nfa.holds(guard, self.behind, ahead) {
                continue;
            }
            let to = if to == nfa.positions { self.position + 1 } else { to };
            let bit = to + 1;
            let result = if let Some(step) = step.filter(|step| is_live(bit, step.symbol)) {
                (self.position, self.at, self.behind) = (to, at + step.len, behind);
                None
            } else if subject.nfa.masks(bit / 64).stops >> (bit % 64) & 1 != 0 {
                Some(subject.nfa.rule(bit) + 1)
            } else {
                continue;
            };
            if !slots.is_empty() {
                nfa.each_slot(
                    tags,
                    #[inline(always)]
                    |slot| slots.get_mut(slot).into_iter().for_each(|slot| *slot = at),
                );
            }
            return result;
        }
        Some(0)
    }
}

impl<const W: usize> Window<W> {
    /// Takes `run` one unit back, and notes in `start` a match that starts where it was.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn back(&self, subject: Subject, run: &mut Run<W, true>, start: &mut Option<usize>) {
        let at = run.at;
        if self.ends.contains(&at) {
            run.set.add_all(
                #[inline(always)]
                |index| subject.nfa.masks(index).stops,
            );
        }
        run.step(
            subject,
            #[inline(always)]
            |_, _| {
                if self.starts.contains(&at) {
                    *start = Some(at);
                }
            },
        );
    }

    /// The first offset where the start is live.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn first_start(&self, subject: Subject) -> Option<usize> {
        let (mut run, mut start) = (Run::new(subject, self.top), None);
        run.set = self.live;
        loop {
            let at = run.at;
            self.back(subject, &mut run, &mut start);
            if at <= *self.starts.start() || run.set.is_empty() && at <= *self.ends.start() {
                return start;
            }
        }
    }

    /// The leftmost-first match, whose groups go to `slots`. It is `None` if the path passes the top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn walk(&mut self, subject: Subject, slots: &mut [usize]) -> Option<Found> {
        if IS_SHARED {
            self.walk_by_call(&subject, slots)
        } else {
            self.walk_inlined(subject, slots)
        }
    }

    /// [`Self::walk`] as one function, for both finding a match and finding its groups.
    #[inline(never)]
    fn walk_by_call(&mut self, subject: &Subject, slots: &mut [usize]) -> Option<Found> {
        self.walk_inlined(*subject, slots)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_inlined(&mut self, subject: Subject, slots: &mut [usize]) -> Option<Found> {
        if const { Set::<W>::IS_SMALL } {
            self.walk_with::<{ Parallel::WALK_SETS[0] }>(subject, slots)
        } else {
            self.walk_with::<{ Parallel::WALK_SETS[1] }>(subject, slots)
        }
    }

    /// [`Self::walk`] with room for `SETS` sets. The first `depth` are the checkpoints at the middles, and the rest
    /// hold the marks of one offset each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_with<const SETS: usize>(
        &mut self,
        subject: Subject,
        slots: &mut [usize],
    ) -> Option<Found> {
        let mut base = *self.starts.start();
        if self.top.saturating_sub(base) >= SETS - 1 && base < *self.starts.end() {
            base = self.first_start(subject)?;
        }
        // Made inside a tuple, the array would be on the stack twice.
        let mut sets = [self.live; SETS];
        let (mut offsets, mut depth) = ([self.top; Parallel::WALK_DEPTH], 1_usize);
        let mut thread: Option<(usize, Walker)> = None;
        loop {
            let (mut run, mut start) =
                (Run::new(subject, *offsets.get(depth.checked_sub(1)?)?), None);
            run.set = *sets.get(depth - 1)?;
            let (mut middle, mut last) = (base + run.at.checked_sub(base)? / 2, None);
            loop {
                let (at, distance) = (run.at, run.at.checked_sub(base)?);
                if let Some(marks) = sets.get_mut(depth..).and_then(|block| block.get_mut(distance))
                {
                    (*marks, last) = (run.set, last.or(Some(at)));
                } else if at <= middle && depth < offsets.len() {
                    (*sets.get_mut(depth)?, *offsets.get_mut(depth)?) = (run.set, at);
                    (depth, middle) = (depth + 1, base + distance / 2);
                }
                self.back(subject, &mut run, &mut start);
                if distance == 0 || run.at < base {
                    break;
                }
            }
            let (start, walker) = match &mut thread {
                Some(thread) => thread,
                None => thread.insert((start?, Walker::new(subject, start?))),
            };
            while walker.at <= last? {
                let marks = sets.get(depth + (walker.at - base))?;
                if let Some(label) = walker.step(
                    subject,
                    #[inline(always)]
                    |bit, _| marks.has(bit),
                    slots,
                ) {
                    self.live = *marks;
                    return Some(Found {
                        span: Span { start: *start, end: walker.at },
                        rule: label.checked_sub(1)?,
                    });
                }
            }
            base = walker.at;
            while *offsets.get(depth.checked_sub(1)?)? < base {
                depth -= 1;
            }
        }
    }
}

/// Fills `slots` for the match that is known to lie at `span` if anywhere, and returns its label.
///
/// The first try is greedy, and always takes the first edge that fits the next unit. If it reaches an end marker,
/// no path was better, and the backward pass is spared.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn capture<const W: usize>(subject: Subject, span: Span, slots: &mut [usize]) -> Label {
    let mut walker = Walker::new(subject, span.start);
    let takes = |bit: usize, symbol| subject.nfa.takes(symbol, bit / 64) >> (bit % 64) & 1 != 0;
    while walker.at <= span.end {
        match walker.step(subject, takes, slots) {
            None => {}
            Some(0) => break,
            Some(label) => return label,
        }
    }
    slots.fill(UNSET);
    let mut window = Window::<W> {
        starts: span.start..=span.start,
        ends: span.end..=span.end,
        top: span.end,
        live: Set::EMPTY,
    };
    window.walk(subject, slots).map_or(0, |found| found.rule + 1)
}
