//! What a set of tables costs, and the rule that picks the best of several.
//!
//! The estimates of code and instructions are for a Cortex-M0, where a wrong choice hurts most. The constants here
//! are policy rather than measurements: they say what a byte of flash or stack is worth.

use std::ops::Add;

use crate::{Options, Target};

/// The flash that the rest of a program is assumed to take. Shrinking the whole program by a tenth is worth a tenth
/// more instructions, so 50 bytes saved in a matcher of 100 do not justify doubling its work.
const OTHER_FLASH: usize = 1024;
/// The flash beyond which a byte counts four times, as the smallest parts have only a few times this.
const MODEST_FLASH: usize = 4096;
/// The stack that a small target would rather keep within.
const SMALL_STACK: usize = 256;
/// The stack that a small target would rather keep within, if the pattern has groups.
const SMALL_STACK_WITH_GROUPS: usize = 1024;
/// The most extra flash that is spent on keeping the stack that small.
const FLASH_FOR_STACK: usize = 16 << 10;

/// The flash, time and stack that one way to match a pattern takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// The bytes of the tables.
    pub table: usize,
    /// About how many bytes of code read them.
    pub code: usize,
    /// About how many instructions a byte of input takes, at worst.
    pub work: usize,
    /// The words of scratch on the stack.
    pub words: usize,
}

/// The cost of two engines that run one after the other, and so share their scratch.
impl Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            table: self.table + other.table,
            code: self.code + other.code,
            work: self.work + other.work,
            words: self.words.max(other.words),
        }
    }
}

impl Cost {
    /// The bytes of scratch on the stack.
    pub fn stack(&self, target: Target) -> usize {
        self.words * target.word_bytes()
    }

    fn flash(&self) -> usize {
        self.table + self.code
    }

    /// Memory times work; less is better.
    pub(crate) fn weight(&self) -> u64 {
        let surcharge = 3 * self.flash().saturating_sub(MODEST_FLASH);
        (self.flash() + surcharge + 4 * self.words + OTHER_FLASH) as u64 * self.work as u64
    }

    /// Whether the scratch keeps to `max_stack`.
    pub(crate) fn fits_stack(&self, options: &Options) -> bool {
        options.max_stack.is_none_or(|most| self.stack(options.target) <= most)
    }

    /// Whether the cost keeps to both `max_bytes` and `max_stack`.
    pub(crate) fn fits(&self, options: &Options) -> bool {
        options.max_bytes.is_none_or(|most| self.table <= most) && self.fits_stack(options)
    }
}

/// The index of the best of `costs` that keeps to the budgets: the quickest if `wants_speed`, and
/// otherwise by [`Cost::weight`]. On a small target with no `max_stack`, a shallow stack comes before either.
pub(crate) fn best(
    costs: &[Cost],
    wants_speed: bool,
    has_groups: bool,
    options: &Options,
) -> Option<usize> {
    let rank = |&index: &usize| {
        let cost = &costs[index];
        if wants_speed { (cost.work as u64, cost.flash()) } else { (cost.weight(), 0) }
    };
    let least = |wanted: &dyn Fn(usize) -> bool| {
        (0..costs.len())
            .filter(|&index| costs[index].fits(options) && wanted(index))
            .min_by_key(rank)
    };
    let best = least(&|_| true)?;
    if options.target == Target::Hosted || options.max_stack.is_some() {
        return Some(best);
    }
    let most = if has_groups { SMALL_STACK_WITH_GROUPS } else { SMALL_STACK };
    let is_shallow = |index: usize| {
        costs[index].stack(options.target) <= most
            && costs[index].flash() <= costs[best].flash() + FLASH_FOR_STACK
    };
    least(&is_shallow).or(Some(best))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SMALL: Cost = Cost { table: 100, code: 100, work: 17, words: 0 };
    const QUICK: Cost = Cost { table: 2000, code: 100, work: 12, words: 0 };

    #[test]
    fn the_goal_picks_among_those_that_fit() {
        let pick = |wants_speed, max_bytes| {
            best(&[SMALL, QUICK], wants_speed, false, &Options { max_bytes, ..Options::default() })
        };
        assert_eq!([pick(false, None), pick(true, None)], [Some(0), Some(1)]);
        assert_eq!([2000, 1999, 99].map(|most| pick(true, Some(most))), [Some(1), Some(0), None]);
    }

    #[test]
    fn a_small_target_prefers_a_shallow_stack_unless_it_is_told_the_limit() {
        let costs = [Cost { words: 100, ..SMALL }, QUICK];
        let pick = |target, has_groups, max_stack| {
            best(&costs, false, has_groups, &Options { target, max_stack, ..Options::default() })
        };
        assert_eq!(pick(Target::BareMetal, false, None), Some(1));
        assert_eq!(pick(Target::BareMetal, true, None), Some(0));
        assert_eq!(pick(Target::BareMetal, false, Some(400)), Some(0));
        assert_eq!(pick(Target::Hosted, false, None), Some(0));
    }
}
