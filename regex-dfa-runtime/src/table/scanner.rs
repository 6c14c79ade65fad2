//! A DFA that reports where matches end.

use regex_dfa_macro::specialize;

use super::machine::Machine;
use super::{Alphabet, Cells, DEAD, Reader, State, array_at, byte_at};
use crate::utf8::is_continuation;
use crate::vector::{ByteSet, Cpu};

/// A [`Machine`], `is_late`, a section of `skips`, and `labels`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanner<'a> {
    machine: Machine<'a>,
    /// Whether a label tells of a match that ended before the last unit, rather than with it.
    is_late: bool,
    /// For each special state, a wide [`ByteSet`] on which it loops.
    skips: &'a [u8],
    /// For each state, one more than the rule that matched, or zero.
    labels: Cells<'a>,
}

/// Which match ends a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    /// The first that is seen, which is enough to tell that there is one.
    First,
    /// The last, after which nothing more can match.
    Last,
}

/// What a run found.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    /// One more than the rule of the last match, or zero if there was none.
    pub(crate) label: usize,
    /// Where that match ended.
    pub(crate) end: usize,
    /// How far the run read.
    pub(crate) stop: usize,
}

impl Scan {
    #[inline(always)]
    pub(crate) fn nothing(at: usize) -> Self {
        Self { label: 0, end: at, stop: at }
    }

    #[inline(always)]
    pub(crate) fn found(self) -> Option<usize> {
        (self.label != 0).then_some(self.end)
    }
}

impl<'a> Scanner<'a> {
    #[specialize]
    pub(crate) const fn new(section: &'a [u8]) -> Self {
        let mut table = Reader(section);
        Self {
            machine: Machine::read(&mut table),
            is_late: table.byte() != 0,
            skips: table.section(),
            labels: table.numbers(),
        }
    }

    /// The scanner in `section`, unless that is empty.
    #[specialize]
    pub(crate) const fn optional(section: &'a [u8]) -> Option<Self> {
        if section.is_empty() { None } else { Some(Self::new(section)) }
    }

    /// Runs forwards from `at`.
    #[specialize]
    pub(crate) fn forward(
        &self,
        alphabet: &Alphabet,
        input: &[u8],
        mut at: usize,
        until: Until,
        cpu: Cpu,
    ) -> Scan {
        let machine = &self.machine;
        let (mut state, mut scan) = (
            machine.start(
                #[inline(always)]
                || alphabet.backward(input, at),
            ),
            Scan::nothing(at),
        );
        if !self.is_late {
            self.note(state, at, &mut scan);
        }
        while let Some(step) = alphabet.forward(input, at) {
            state = machine.next(state, Some(step));
            self.note(state, if self.is_late { at } else { at + step.len }, &mut scan);
            at += step.len;
            if until == Until::First && scan.label != 0 {
                return Scan { stop: at, ..scan };
            }
            if state < machine.first_plain {
                if state < machine.first_special || self.skips.is_empty() {
                    return Scan { stop: at, ..scan };
                }
                // A set may stand for whole characters, and a search may start inside one.
                if !alphabet.is_bytewise() && is_continuation(byte_at(input, at)) {
                    continue;
                }
                let number = machine.rows.index(state - machine.first_special);
                at = ByteSet(array_at(self.skips, number.wrapping_mul(32))).span(input, at, cpu);
                if !self.is_late {
                    self.note(state, at, &mut scan);
                }
            }
        }
        if self.is_late {
            self.note(machine.next(state, None), at, &mut scan);
        }
        Scan { stop: at, ..scan }
    }

    /// Runs backwards from `at`, and returns the last match that is not below `floor`.
    #[specialize]
    pub(crate) fn backward(
        &self,
        alphabet: &Alphabet,
        input: &[u8],
        floor: usize,
        mut at: usize,
    ) -> Option<usize> {
        let machine = &self.machine;
        let (mut state, mut scan) = (
            machine.start(
                #[inline(always)]
                || alphabet.forward(input, at),
            ),
            Scan::nothing(at),
        );
        loop {
            let step = alphabet.backward(input, at);
            let next = machine.next(state, step);
            self.note(if self.is_late { next } else { state }, at, &mut scan);
            let goes_on = if self.is_late { next >= machine.first_plain } else { next != DEAD };
            state = next;
            match step {
                Some(step) if goes_on && at >= floor + step.len => at -= step.len,
                _ => return scan.found(),
            }
        }
    }

    #[specialize]
    fn note(&self, state: State, at: usize, scan: &mut Scan) {
        let label = self.labels.get(state);
        if label != 0 {
            (scan.label, scan.end) = (label, at);
        }
    }
}
