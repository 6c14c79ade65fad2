//! What a form costs, and the rule that picks one.
//!
//! The estimates are for a Cortex-M0, where a wrong choice hurts most.

use std::ops::Add;

use crate::{Optimize, Options, Target};

/// The flash that a program is taken to have spent already. Saving a tenth of this and the matcher
/// together is worth a tenth more work.
const OTHER_FLASH: usize = 1024;
/// The flash beyond which a byte counts four times, as the smallest parts have only a few times this.
const MODEST_FLASH: usize = 4096;
/// The stack that a small target would rather keep within.
const SMALL_STACK: usize = 256;
/// The same for a pattern with groups.
const SMALL_STACK_WITH_GROUPS: usize = 1024;
/// The most flash that is spent on keeping within those.
const FLASH_FOR_STACK: usize = 16 << 10;

/// How automata are laid out, from the quickest way to the smallest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Wide tables, with vector kernels compiled for each.
    Vectors,
    /// The fewest instructions for a processor that has no vectors.
    Quickest,
    /// A compact grid.
    Grid,
    /// Whichever is best by flash and work together.
    Balanced,
    /// Compact bands.
    Bands,
    /// The fewest bytes of table, at any work.
    Smallest,
}

impl Style {
    /// Every style.
    pub const ALL: [Self; 6] =
        [Self::Vectors, Self::Quickest, Self::Grid, Self::Balanced, Self::Bands, Self::Smallest];

    /// The style of the goal in `options`.
    pub fn usual(options: &Options) -> Self {
        match (options.goal(), options.target) {
            (Optimize::Size, _) => Self::Balanced,
            (Optimize::Speed, Target::Hosted) => Self::Vectors,
            (Optimize::Speed, _) => Self::Quickest,
        }
    }

    /// Whether it is the usual style for `optimize = speed` on some target.
    pub(crate) fn is_for_speed(self) -> bool {
        matches!(self, Self::Vectors | Self::Quickest)
    }

    /// The styles to which a budget may steer.
    pub(crate) fn others(options: &Options) -> impl Iterator<Item = Self> + use<> {
        let (usual, has_vectors) = (Self::usual(options), options.has_vectors());
        Self::ALL
            .into_iter()
            .filter(move |&style| style != usual && (style != Self::Vectors || has_vectors))
    }
}

/// What a form takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost {
    /// The bytes of its tables.
    pub table: usize,
    /// About how many bytes of code read them.
    pub code: usize,
    /// About how many instructions a byte of input takes, at worst.
    pub work: usize,
    /// The words of scratch on the stack.
    pub words: usize,
}

/// The cost of two that run one after the other.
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
    /// The bytes of its scratch.
    pub fn stack(&self, target: Target) -> usize {
        self.words * target.word_bytes()
    }

    fn flash(&self) -> usize {
        self.table + self.code
    }

    /// Memory and work together; less is better.
    pub(crate) fn weight(&self) -> u64 {
        let dear = 3 * self.flash().saturating_sub(MODEST_FLASH);
        (self.flash() + dear + 4 * self.words + OTHER_FLASH) as u64 * self.work as u64
    }

    /// Whether it keeps to `max_stack`.
    pub(crate) fn fits_stack(&self, options: &Options) -> bool {
        options.max_stack.is_none_or(|most| self.stack(options.target) <= most)
    }

    /// Whether it keeps to both budgets.
    pub(crate) fn fits(&self, options: &Options) -> bool {
        options.max_bytes.is_none_or(|most| self.table <= most) && self.fits_stack(options)
    }
}

/// The index of the best of `costs` that keeps to the budgets: the quickest if `wants_speed`, and
/// otherwise by [`Cost::weight`].
pub(crate) fn best(
    costs: &[Cost],
    wants_speed: bool,
    has_groups: bool,
    options: &Options,
) -> Option<usize> {
    let rank = |&index: &usize| {
        let cost = &costs[index];
        if wants_speed { (cost.work as u64) << 32 | cost.flash() as u64 } else { cost.weight() }
    };
    let least = |wanted: &dyn Fn(usize) -> bool| {
        let fitting: Vec<_> =
            (0..costs.len()).filter(|&index| costs[index].fits(options) && wanted(index)).collect();
        fitting.into_iter().min_by_key(rank)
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
