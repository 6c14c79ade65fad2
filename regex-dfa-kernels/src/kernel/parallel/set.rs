//! A set of positions, and the step that takes it from one offset to the next.

use core::mem::take;

use regex_dfa_format::automata::{Masks, Parallel};

use super::subject::{IS_SHARED, Subject};
use crate::steps;

/// `W` words of bits. In a large set, only those that are in use cost time.
#[derive(Clone, Copy)]
pub(super) struct Set<const W: usize> {
    pub(super) words: [u64; W],
    /// Bit `i % 64` is set if word `i` is not zero. A small set does without.
    used: u64,
}

impl<const W: usize> Set<W> {
    pub(super) const EMPTY: Self = Self { words: [0; W], used: 0 };
    /// Whether the set is small enough for a step to visit every word.
    pub(super) const IS_SMALL: bool = W <= Parallel::SMALL_WORDS;

    #[inline(always)]
    pub(super) fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn has(&self, bit: usize) -> bool {
        self.word(bit / 64) >> (bit % 64) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        if Self::IS_SMALL {
            self.words.iter().fold(0, |all, word| all | word) == 0
        } else {
            self.used == 0
        }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, index: usize, bits: u64) {
        if let Some(word) = self.words.get_mut(index) {
            *word |= bits;
            if !Self::IS_SMALL {
                self.used |= u64::from(bits != 0) << (index % 64);
            }
        }
    }

    #[inline(always)]
    pub(super) fn add_all(&mut self, word: impl Fn(usize) -> u64) {
        for index in 0..W {
            self.add(index, word(index));
        }
    }

    /// Empties the set, and gives `each` the index and the bits of every word that may have had any.
    #[inline(always)]
    pub(super) fn drain(&mut self, mut each: impl FnMut(usize, u64)) {
        if Self::IS_SMALL {
            unrolled!(INDEX in [0, 1, 2, 3] => {
                // Where the table is no constant, a word takes dozens of instructions, and is worth a branch.
                if let Some(word) = self.words.get_mut(INDEX).filter(|word| !IS_SHARED || **word != 0) {
                    each(INDEX, take(word));
                }
            });
            return;
        }
        each_bit(
            0,
            take(&mut self.used),
            #[inline(always)]
            |mut index| {
                while let Some(word) = self.words.get_mut(index) {
                    each(index, take(word));
                    index += 64;
                }
            },
        );
    }
}

/// Gives `each` the number of every bit of the word at `index`.
#[inline(always)]
pub(super) fn each_bit(index: usize, mut bits: u64, mut each: impl FnMut(usize)) {
    while bits != 0 {
        each(64 * index + bits.trailing_zeros() as usize);
        bits &= bits - 1;
    }
}

/// A pass over the input, from right to left if `BACK`.
/// Each step is given the automaton anew, so that on a small target the optimiser sees that its table is a constant.
pub(super) struct Run<const W: usize, const BACK: bool> {
    /// The positions that took the unit which was read last.
    pub(super) set: Set<W>,
    /// Where a step collects the targets of the edges. Between steps it is empty.
    spare: Set<W>,
    pub(super) at: usize,
    /// The kind of the unit that was read last, for assertions.
    kind: u8,
}

impl<const W: usize, const BACK: bool> Run<W, BACK> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(subject: Subject, at: usize) -> Self {
        let kind = if BACK { subject.kind_ahead(at) } else { subject.kind_behind(at) };
        Self { set: Set::EMPTY, spare: Set::EMPTY, at, kind }
    }

    /// Drops the positions that are not in `mask`, which gives each word by its index.
    #[inline(always)]
    pub(super) fn retain(&mut self, mask: impl Fn(usize) -> u64) {
        let Self { set, spare, .. } = self;
        set.drain(
            #[inline(always)]
            |index, bits| spare.add(index, bits & mask(index)),
        );
        spare.drain(
            #[inline(always)]
            |index, bits| set.add(index, bits),
        );
    }

    /// Follows every edge of the set, and reads a unit if there is one; returns whether there was.
    /// `reached` is given the end markers that lie at the old offset, or backwards the start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(&mut self, subject: Subject, mut reached: impl FnMut(usize, u64)) -> bool {
        if IS_SHARED {
            self.step_by_call(&subject, &mut reached)
        } else {
            self.step_inlined(subject, reached)
        }
    }

    /// [`Self::step`] as one function for all the passes.
    #[inline(never)]
    fn step_by_call(&mut self, subject: &Subject, reached: &mut dyn FnMut(usize, u64)) -> bool {
        self.step_inlined(*subject, reached)
    }

    /// [`Self::step`] for the pass that reads most of the input, whose set should stay in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step_inlined(
        &mut self,
        subject: Subject,
        mut reached: impl FnMut(usize, u64),
    ) -> bool {
        steps::count(1);
        let nfa = subject.nfa;
        let step = if BACK { subject.behind(self.at) } else { subject.ahead(self.at) };
        let (behind, ahead) = nfa.positions.kinds(step.map(|step| step.symbol));
        let (context, kind) =
            if BACK { (behind << 3 | self.kind, ahead) } else { (self.kind << 3 | ahead, behind) };
        self.follow(nfa, context);
        let set = &mut self.set;
        self.spare.drain(
            #[inline(always)]
            |index, bits| {
                let stops = bits & nfa.masks(index).stops;
                if stops != 0 {
                    reached(index, stops);
                }
                if let Some(step) = step {
                    set.add(index, bits & nfa.takes(step.symbol, index));
                }
            },
        );
        let Some(step) = step else { return false };
        (self.kind, self.at) = (kind, if BACK { self.at - step.len } else { self.at + step.len });
        true
    }

    /// Moves the set along its edges into the spare one. `context` is a bit of a guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&mut self, nfa: &Parallel, context: u8) {
        let Self { set, spare, .. } = self;
        let jumps = if BACK { &nfa.backward } else { &nfa.forward };
        // All ones if a jump is taken, which spares a branch that would often be mispredicted.
        let mask = |is_taken: bool| u64::from(is_taken).wrapping_neg();
        let has_few = jumps.are_few();
        if has_few {
            for (number, jump) in jumps.iter().enumerate() {
                let is_taken = set.word(jump.from.word) & jump.from.bits != 0;
                spare.add(
                    jump.to.word,
                    jump.to.bits & mask(is_taken & jumps.is_open(number, context)),
                );
            }
        }
        set.drain(
            #[inline(always)]
            |index, bits| {
                let Masks { steps, loops, .. } = nfa.masks(index);
                if BACK {
                    let lower = index.wrapping_sub(1);
                    spare.add(index, bits >> 1 & steps | bits & loops);
                    spare.add(lower, bits << 63 & nfa.masks(lower).steps);
                } else {
                    spare.add(index, (bits & steps) << 1 | bits & loops);
                    spare.add(index + 1, (bits & steps) >> 63);
                }
                let mut waiting = if has_few { 0 } else { bits & jumps.sources(index) };
                while waiting != 0 {
                    let mut number = jumps.first(64 * index + waiting.trailing_zeros() as usize);
                    waiting &= (waiting - 1) & !jumps.get(number).from.bits;
                    loop {
                        let jump = jumps.get(number);
                        spare
                            .add(jump.to.word, jump.to.bits & mask(jumps.is_open(number, context)));
                        if jump.is_last {
                            break;
                        }
                        number += 1;
                    }
                }
            },
        );
    }
}
