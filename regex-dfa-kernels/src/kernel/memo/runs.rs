//! Several runs over one input, kept in step.

use crate::kernel::unit::Step;
use crate::steps;

/// Takes runs from one offset to the next.
pub(crate) trait Stepping {
    /// A state, and whatever goes with it.
    type Run: Copy + Default;

    /// The symbol and the length of the unit at `at`.
    fn ahead(&self, input: &[u8], at: usize) -> Option<Step>;

    /// The run after a unit, unless it is over.
    fn next(&self, run: Self::Run, step: Step) -> Option<Self::Run>;

    /// Whether two runs are in one state.
    fn same(a: &Self::Run, b: &Self::Run) -> bool;
}

/// Up to `N` runs in different states, all at one offset.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Runs<R, const N: usize> {
    pub(crate) at: usize,
    len: u16,
    list: [R; N],
}

/// Steps `runs` from `at` to `to` or the next unit's start. Leaves those that are alive and differ at
/// the front, and returns their number.
#[inline(never)]
fn advance<S: Stepping>(
    by: &S,
    input: &[u8],
    mut runs: &mut [S::Run],
    at: &mut usize,
    to: usize,
) -> usize {
    while *at < to {
        let (Some(step), 1..) = (by.ahead(input, *at), runs.len()) else {
            *at = to;
            return 0;
        };
        let (all, mut len) = (core::cell::Cell::from_mut(runs).as_slice_of_cells(), 0);
        steps::count(all.len());
        for run in all {
            let Some(next) = by.next(run.get(), step) else { continue };
            for (index, place) in all.iter().enumerate() {
                if index == len {
                    place.set(next);
                    len = len.wrapping_add(1);
                }
                if S::same(&place.get(), &next) {
                    break;
                }
            }
        }
        (runs, *at) = (runs.get_mut(..len).unwrap_or_default(), at.wrapping_add(step.len));
    }
    runs.len()
}

impl<R: Copy + Default, const N: usize> Runs<R, N> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { at: 0, len: 0, list: [R::default(); N] }
    }

    #[inline(always)]
    pub(crate) fn list(&self) -> &[R] {
        self.list.get(..self.len.into()).unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds a run that is at the same offset, if there is room.
    #[inline(always)]
    pub(crate) fn push(&mut self, run: R) {
        if let Some(place) = self.list.get_mut(usize::from(self.len)) {
            (*place, self.len) = (run, self.len.wrapping_add(1));
        }
    }

    /// Steps them up to `to`, and returns whether any is left.
    #[inline(always)]
    pub(crate) fn advance(&mut self, by: &impl Stepping<Run = R>, input: &[u8], to: usize) -> bool {
        let runs = self.list.get_mut(..self.len.into()).unwrap_or_default();
        self.len = advance(by, input, runs, &mut self.at, to) as u16;
        self.len != 0
    }

    /// Adds a run that is at `at`, and so perhaps behind them.
    #[inline(always)]
    pub(crate) fn add(&mut self, by: &impl Stepping<Run = R>, input: &[u8], run: R, mut at: usize) {
        let mut own = [run];
        if self.len == 0 {
            self.at = at.max(self.at);
        }
        if advance(by, input, &mut own, &mut at, self.at) != 0 && at == self.at {
            self.push(own[0]);
        }
    }

    /// The same runs with less room, if they fit.
    #[inline(always)]
    pub(crate) fn narrowed<const M: usize>(&self) -> Option<Runs<R, M>> {
        let list = *self.list.first_chunk().filter(|_| usize::from(self.len) <= M)?;
        Some(Runs { at: self.at, len: self.len, list })
    }

    /// The first offset after `at` where `run` is in the state of one of these, and that one there.
    #[inline(always)]
    pub(crate) fn meet<S: Stepping<Run = R>>(
        mut self,
        by: &S,
        input: &[u8],
        run: R,
        mut at: usize,
    ) -> Option<(usize, R)> {
        let mut own = [run];
        loop {
            let to = at.wrapping_add(1);
            if advance(by, input, &mut own, &mut at, to) == 0 || !self.advance(by, input, at) {
                return None;
            }
            let other = self.list().iter().find(|other| S::same(other, &own[0]));
            if let (Some(&other), true) = (other, self.at == at) {
                return Some((at, other));
            }
        }
    }
}
