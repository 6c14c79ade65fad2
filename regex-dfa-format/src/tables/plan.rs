//! Which kernels run a `dfa!` that is optimised for speed on a hosted target.
//!
//! The compiler makes a [`Plan`] in one function, `choose_kernels`. An expansion holds it as a Rust constant, not
//! as bytes, and the kernels only carry it out.

use crate::automata::State;

/// The compiler's choice of kernels for one pattern.
///
/// An input is *short* if [`Self::is_short`] says so. `matches` then tries [`Self::bit_streams`],
/// [`Self::short_strides`] and [`Self::short`], in that order. Any other input goes to [`Self::fallback`], as do
/// `longest_prefix` and a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// No shorter input matches. If the short kernels handle only ASCII, this speaks only of ASCII inputs.
    pub min_len: usize,
    /// The longest input that the short kernels take, at most [`Self::MAX_SHORT_LEN`].
    pub max_len: usize,
    /// When an input is tested for ASCII, if the short kernels handle nothing else.
    pub ascii_check: AsciiCheck,
    /// The processors on which a short input goes to the pattern's generated code on bit streams.
    pub bit_streams: BitStreamsOn,
    /// Which short inputs go to the strides kernel, on a processor with AVX-512.
    pub short_strides: ShortStrides,
    /// The kernel for short inputs on any processor.
    pub short: ShortKernel,
    /// What takes the inputs for which no short kernel answers.
    pub fallback: Fallback,
    /// The kernel for a block of a long input, on a processor with AVX-512.
    pub long_strides: LongStrides,
    /// The kernel for a block of a long input on any processor.
    pub long: LongKernel,
    /// States below this one cannot be reached from an accepting state. A run that is in one has matched no
    /// prefix so far, so `longest_prefix` need not look back.
    pub first_after_match: State,
}

/// How a non-ASCII input is kept from kernels that handle only ASCII. Such a kernel rejects it, perhaps wrongly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AsciiCheck {
    /// The short kernels handle every byte.
    Never,
    /// The whole input is tested before the kernel runs.
    Before,
    /// The first byte is tested before the kernel runs, and the rest only if the kernel rejects the input.
    OnMismatch,
}

/// The processors on which bit streams are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitStreamsOn {
    /// The pattern has no code for bit streams.
    None,
    /// Only with AVX-512, which finds any class by one table lookup.
    Avx512,
    /// Also with SSE2 or NEON, for inputs of at least 16 bytes. These compare with each range of each class.
    AnyVectors,
}

/// Which short inputs go to the strides kernel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShortStrides {
    /// No input.
    None,
    /// Inputs of at least this many bytes.
    From(usize),
}

/// The kernel for short inputs on any processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShortKernel {
    /// There is none, and the fallback takes the input.
    None,
    /// Range checks on 8 or 16 bytes at once.
    Template,
    /// A perfect hash of the pattern's words.
    Words,
    /// One transition for each byte, in a plain loop.
    Loop,
    /// One transition for each byte, with no branch on the low four bits of the length.
    Branchless,
    /// The shuffle DFA from 16 bytes up, and [`Self::Branchless`] below that.
    Shuffle,
}

/// What takes the inputs for which no short kernel answers.
///
/// The first three are for a *bounded* pattern: one that matches at most [`Plan::MAX_SHORT_LEN`] units, such as a
/// date. Its DFA soon dies on any input, so it needs no kernel for long ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// The short kernels take every input that could match. The other methods walk the table.
    Reject,
    /// A walk through the table, which reads bytes.
    Walk,
    /// A walk that decodes characters. All patterns share one copy of its code.
    SharedWalk,
    /// The kernels for long inputs, over bytes.
    ByteBlocks,
    /// The kernels for long inputs over each stretch of ASCII, and a decoder for the rest.
    CharBlocks,
}

/// The strides kernel for long inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongStrides {
    /// There is none.
    None,
    /// The kernel for bytes, compiled for one shape of table.
    Bytes {
        /// The bytes in a column of the table: 16, 32 or 64.
        width: usize,
        /// The bytes of input in a step: 2 or 4.
        stride: usize,
    },
    /// The kernel that decodes characters.
    Chars {
        /// A shorter input is decoded without vectors.
        min_len: usize,
    },
}

/// The kernel for a block of a long input on any processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LongKernel {
    /// One transition for each byte, in a plain loop.
    Loop,
    /// The shift DFA.
    Shift,
    /// The shuffle DFA.
    Shuffle,
    /// Speculative execution: several parts of the block side by side, each from a guessed state.
    Speculation {
        /// A state from which a run over [`Plan::LOOK_BACK`] bytes probably ends in the true state, if it restarts
        /// here whenever it dies. It is the dead state if the DFA has no such state.
        anchor: State,
    },
}

impl Plan {
    /// The longest input that can count as short.
    pub const MAX_SHORT_LEN: usize = 128;
    /// The longest input of bit streams, whose `u64` has a bit for each length from zero.
    pub const MAX_BIT_STREAM_LEN: usize = 63;
    /// The bytes from which speculation guesses a state, where it finds no synchronising byte.
    pub const LOOK_BACK: usize = 32;
    /// The most states of the shuffle DFA, the dead one included: one for each byte of a 16-byte vector.
    pub const SHUFFLE_STATES: usize = 16;

    /// Whether an input of `len` bytes goes to the short kernels.
    #[inline(always)]
    pub const fn is_short(&self, len: usize) -> bool {
        // Past a test for equality, the optimiser knows the length, and unrolls the kernel.
        if self.min_len == self.max_len { len == self.max_len } else { len <= self.max_len }
    }
}
