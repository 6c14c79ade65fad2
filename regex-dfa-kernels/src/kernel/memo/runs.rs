//! Several runs of an automaton over one input, all kept at the same offset.

use crate::kernel::unit::Step;
use crate::steps;

/// An automaton whose runs can be stepped one unit at a time.
pub(super) trait Stepping {
    /// A state, and whatever goes with it.
    type Run: Copy + Default;

    /// The symbol and the length of the unit at `at`, or `None` at the end of the input.
    fn ahead(&self, input: &[u8], at: usize) -> Option<Step>;

    /// The run after one more unit, or `None` if the run is over.
    fn next(&self, run: Self::Run, step: Step) -> Option<Self::Run>;

    /// Whether two runs are in the same state.
    fn same(a: &Self::Run, b: &Self::Run) -> bool;

    /// Steps `run` from `at` to the first boundary of a unit at or after `to`. Returns `None` if the run ends first.
    #[inline(always)]
    fn step_to(
        &self,
        input: &[u8],
        mut run: Self::Run,
        at: &mut usize,
        to: usize,
    ) -> Option<Self::Run> {
        while *at < to {
            let step = self.ahead(input, *at)?;
            steps::count(1);
            (run, *at) = (self.next(run, step)?, at.wrapping_add(step.len));
        }
        Some(run)
    }
}

/// Up to `N` runs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Runs<R, const N: usize> {
    /// The offset that every run has reached.
    pub(super) at: usize,
    len: u16,
    list: [R; N],
}

impl<R: Copy + Default, const N: usize> Runs<R, N> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { at: 0, len: 0, list: [R::default(); N] }
    }

    #[inline(always)]
    pub(super) fn list(&self) -> &[R] {
        self.list.get(..self.len.into()).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    /// Adds a run that has reached the same offset as the others, if there is room.
    #[inline(always)]
    pub(super) fn push(&mut self, run: R) {
        if let Some(place) = self.list.get_mut(usize::from(self.len)) {
            (*place, self.len) = (run, self.len.wrapping_add(1));
        }
    }

    /// The run that is in the same state as `run`.
    #[inline(always)]
    fn find<S: Stepping<Run = R>>(&self, run: &R) -> Option<R> {
        self.list().iter().find(|other| S::same(other, run)).copied()
    }

    /// Steps every run up to `to`, drops those that end or merge, and returns whether any is left.
    #[inline(never)]
    pub(super) fn advance(
        &mut self,
        automaton: &impl Stepping<Run = R>,
        input: &[u8],
        to: usize,
    ) -> bool {
        self.advance_in_line(automaton, input, to)
    }

    #[inline(always)]
    fn advance_in_line<S: Stepping<Run = R>>(
        &mut self,
        automaton: &S,
        input: &[u8],
        to: usize,
    ) -> bool {
        let (from, len) = (self.at, usize::from(core::mem::take(&mut self.len)));
        self.at = from.max(to);
        for index in 0..len.min(N) {
            let mut at = from;
            let run = automaton.step_to(input, self.list[index], &mut at, to);
            if let Some(run) = run.filter(|run| self.find::<S>(run).is_none()) {
                self.at = at;
                self.push(run);
            }
        }
        self.len != 0
    }

    /// Adds a run that has reached `at`. If the others are further on, it is first stepped up to them.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        automaton: &impl Stepping<Run = R>,
        input: &[u8],
        run: R,
        mut at: usize,
    ) {
        if self.len == 0 {
            self.at = at.max(self.at);
        }
        if let Some(run) = automaton.step_to(input, run, &mut at, self.at).filter(|_| at == self.at)
        {
            self.push(run);
        }
    }

    /// A copy with room for just one run, if there is just one.
    #[inline(always)]
    pub(super) fn only(&self) -> Option<Runs<R, 1>> {
        let &[run] = self.list() else { return None };
        Some(Runs { at: self.at, len: 1, list: [run] })
    }

    /// Steps `run` from `at` beside these runs until it is in the same state as one of them. Returns that offset,
    /// and the run that it met.
    #[inline(always)]
    pub(super) fn meet<S: Stepping<Run = R>>(
        mut self,
        automaton: &S,
        input: &[u8],
        mut run: R,
        mut at: usize,
    ) -> Option<(usize, R)> {
        loop {
            let to = at.wrapping_add(1);
            run = automaton.step_to(input, run, &mut at, to)?;
            // In line, a single run stays in a register.
            let is_any_left = if const { N == 1 } {
                self.advance_in_line(automaton, input, at)
            } else {
                self.advance(automaton, input, at)
            };
            if !is_any_left {
                return None;
            }
            if let Some(other) = self.find::<S>(&run).filter(|_| self.at == at) {
                return Some((at, other));
            }
        }
    }
}
