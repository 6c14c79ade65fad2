//! The kernels that `optimize = speed` puts around the table of a `dfa!`.

use crate::automata::State;
#[cfg(feature = "validate")]
use crate::automata::{Rows, Unit};
use crate::kernels::{Skips, Template, WordHash};
use crate::wire::{Cells, Flag, Number, Numbers};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

layout! {
    /// Which kernels a DFA has, given the bytes in a state number.
    pub struct Tuning<'a>(width: usize) {
        /// The states below this one never come after an accepting state.
        pub first_late: State as Number(width),
        /// Whether the next three fields speak only of inputs that are all ASCII.
        pub is_ascii: bool as Flag,
        /// No shorter input matches.
        pub least: usize as Number(1),
        /// No longer input matches, unless this is over [`Tuning::SHORT`].
        pub most: usize as Number(1),
        /// What answers for a short input.
        pub short: ShortKernel<'a> as ShortKernel,
        /// What runs through a block of a long one.
        pub long: LongKernel<'a> as LongKernel,
        /// The states that can be skipped through.
        pub skips: Skips<'a> as Skips,
    }
}

optional!(OptionalTuning of Tuning(width: usize));

choice! {
    /// What answers for a short input.
    pub enum ShortKernel<'a> tagged ShortKernelKind {
        /// The transitions.
        Table,
        /// Range checks on eight bytes at once.
        Template {
            /// The ranges.
            template: Template<'a> as Template,
        },
        /// A perfect hash of packed words.
        Words {
            /// The hash table.
            words: WordHash<'a> as WordHash,
        },
        /// Generated code that works on a bit for each byte.
        Streams {
            /// Whether it has so few ranges that it is quick with any vectors.
            is_cheap: bool as Flag,
        },
    }
}

choice! {
    /// What runs through a block of a long input. If the unit is a character, the block is ASCII.
    pub enum LongKernel<'a> tagged LongKernelKind {
        /// The transitions, one after another.
        Table,
        /// The shift DFA.
        Shift,
        /// Byte shuffles.
        Shuffle,
        /// Several parts side by side, each from a guessed state.
        Speculation {
            /// For each byte, the state that it probably leads to, or else the dead one.
            guesses: Cells<'a> as Numbers,
            /// A state from which [`Tuning::LOOK_BACK`] bytes probably lead to the true one, if it starts
            /// again wherever it dies; or else the dead one.
            anchor: State as Number(4),
        },
    }
}

impl Tuning<'_> {
    /// The longest input that counts as short.
    pub const SHORT: usize = 128;
    /// The longest input of [`ShortKernel::Streams`].
    pub const STREAMED: usize = 63;
    /// The bytes from which a state is guessed.
    pub const LOOK_BACK: usize = 32;
    /// The most states of [`LongKernel::Shuffle`], the dead one included.
    pub const SHUFFLE_STATES: usize = 16;
}

#[cfg(feature = "validate")]
impl Tuning<'_> {
    pub(super) fn check(&self, unit: Unit, rows: Rows, states: &[State]) -> Result<(), Invalid> {
        let count = rows.index(states.iter().copied().max().unwrap_or(0)) + 1;
        match self.short {
            ShortKernel::Table | ShortKernel::Streams { .. } => {}
            ShortKernel::Template { template } => {
                ensure(
                    4 <= self.least && self.most == template.width,
                    "a template is as long as a match",
                )?;
                template.check()?;
            }
            ShortKernel::Words { words } => words.check()?,
        }
        let suits = match (self.long, rows, unit) {
            (LongKernel::Table, ..) | (LongKernel::Shift, Rows::Shift(_), Unit::Byte) => true,
            (LongKernel::Shuffle, Rows::Padded { stride, .. }, Unit::Byte) => {
                stride == Self::SHUFFLE_STATES
            }
            (LongKernel::Speculation { guesses, anchor }, _, Unit::Byte | Unit::Char(_)) => {
                guesses.len() == 0x100 && guesses.iter().chain([anchor]).all(|guess| guess < count)
            }
            _ => false,
        };
        ensure(suits, "the kernel for long inputs suits the DFA")?;
        self.skips.check(count)
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    use crate::wire::{Reader, bytes};
    let tuning = Tuning {
        first_late: 300,
        is_ascii: true,
        least: 2,
        most: 9,
        short: ShortKernel::Streams { is_cheap: true },
        long: LongKernel::Speculation { guesses: Cells { bytes: &[1, 1], width: 2 }, anchor: 7 },
        skips: Skips { numbers: &[], cycles: &[] },
    };
    assert_eq!(Tuning::read(&mut Reader(&bytes(|out| tuning.write(out, 2))), 2), tuning);
}
