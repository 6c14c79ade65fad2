//! The trade-offs between speed and size in which a pattern's tables can be built.
//!
//! Each macro builds its tables in the [usual](Style::usual) style for its goal and target. If those break a budget,
//! it builds the [other](Style::others) styles too, and takes the quickest tables that fit.
//!
//! There are two families of layout. The *compact* ones are for small processors, and hold a DFA only if its state
//! numbers fit two bytes. The *general* ones hold any DFA, and stand in where a compact one cannot.
//!
//! | Style | Usual for | A DFA is |
//! |---|---|---|
//! | `Vectors` | `speed` on a hosted target | General and wide, with vector kernels around it |
//! | `Quickest` | `speed` on a small target | A compact grid whose map has every byte; for `dfa!`, also a byte table |
//! | `Balanced` | `size` | A compact grid or bands, by flash and instructions together |
//! | `Bands` | Only a budget | Compact bands |
//! | `Smallest` | Only a budget | General, with a list of byte ranges and a base/next/check table where they are smaller |

use crate::{Optimize, Options, Target};

/// A trade-off between speed and size, which each encoder turns into a layout. They run from quickest to smallest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// The least time on a processor with caches and vectors.
    Vectors,
    /// The fewest instructions on a processor that has no vectors.
    Quickest,
    /// The best by flash and instructions together.
    Balanced,
    /// Few bytes for a pattern that is mostly literals, at about 18 instructions for a byte of input.
    Bands,
    /// The fewest bytes of table, however many instructions that takes.
    Smallest,
}

impl Style {
    /// Every style.
    pub const ALL: [Self; 5] =
        [Self::Vectors, Self::Quickest, Self::Balanced, Self::Bands, Self::Smallest];

    /// The style of the goal in `options`.
    pub fn usual(options: &Options) -> Self {
        match (options.goal(), options.target) {
            (Optimize::Size, _) => Self::Balanced,
            (Optimize::Speed, Target::Hosted) => Self::Vectors,
            (Optimize::Speed, _) => Self::Quickest,
        }
    }

    /// Whether this is the usual style for `optimize = speed` on some target.
    pub(crate) fn is_for_speed(self) -> bool {
        matches!(self, Self::Vectors | Self::Quickest)
    }

    /// The styles that are tried if the usual one breaks a budget.
    pub(crate) fn others(options: &Options) -> impl Iterator<Item = Self> + use<> {
        let (usual, has_vectors) = (Self::usual(options), options.has_vectors());
        Self::ALL
            .into_iter()
            .filter(move |&style| style != usual && (style != Self::Vectors || has_vectors))
    }
}
