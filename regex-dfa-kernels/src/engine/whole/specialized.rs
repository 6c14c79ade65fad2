//! The methods of a `dfa!` whose kernels are compiled for its own table.

use regex_dfa_format::automata::State;
use regex_dfa_format::kernels::{High, Strides};
use regex_dfa_format::tables::{Prefixes, ShortKernel, Tuning};

use super::chars::{advance_short, by_char_strides};
use super::long::LongRun;
use super::{Cursor, Matcher, Place, Status, short};
use crate::kernel::{Masks, strides};

/// Which kernels a matcher may use. The optimiser would drop the others too, but only after it had spent most
/// of its time on them.
#[derive(Clone, Copy, Debug)]
pub struct Uses {
    /// Those for characters.
    chars: bool,
    pub(super) strides: bool,
    /// Those that take characters.
    pub(super) char_strides: bool,
    /// The width and the stride of those that take bytes, or `None` for any.
    shape: Option<(usize, usize)>,
    pub(super) streams: bool,
    pub(super) words: bool,
    /// Templates for each of a few lengths.
    pub(super) few_lengths: bool,
    /// Templates for many lengths at once.
    pub(super) many_lengths: bool,
    /// The table, for a short input.
    pub(super) table: bool,
    /// The same, for one length.
    pub(super) one_length: bool,
    /// The same, after a kernel for ASCII.
    pub(super) spelled: bool,
}

impl Uses {
    const ALL: Self = Self {
        chars: true,
        strides: true,
        char_strides: true,
        shape: None,
        streams: true,
        words: true,
        few_lengths: true,
        many_lengths: true,
        table: true,
        one_length: true,
        spelled: true,
    };

    const fn has_shape(self, width: usize, stride: usize) -> bool {
        if let Some(shape) = self.shape { shape.0 == width && shape.1 == stride } else { true }
    }

    /// Those that `matcher` has tables for.
    pub const fn of(matcher: &Matcher) -> Self {
        let Some(Tuning { is_ascii, least, most, short, .. }) = matcher.table.tuning else {
            return Self::ALL;
        };
        Self {
            one_length: least == most,
            spelled: is_ascii && matcher.table.alphabet.is_bytewise(),
            chars: !matcher.table.alphabet.is_bytewise(),
            strides: matcher.strides.is_some(),
            char_strides: matches!(matcher.strides, Some(Strides { high: High::Chars, .. })),
            shape: Some(match matcher.strides {
                None | Some(Strides { high: High::Chars, .. }) => (0, 0),
                Some(table) => (table.width, table.stride),
            }),
            streams: matches!(short, ShortKernel::Streams { .. }),
            words: matches!(short, ShortKernel::Words { .. }),
            few_lengths: matches!(short, ShortKernel::Template { template } if template.has_few_lengths()),
            many_lengths: matches!(short, ShortKernel::Template { template } if !template.has_few_lengths()),
            table: matches!(short, ShortKernel::Table | ShortKernel::Streams { .. }),
        }
    }
}

/// What has a [`Matcher`]. For an expansion it is a type with no fields, so that even a function which is
/// not inlined is compiled for the one table.
pub trait Specialized: Copy {
    /// The kernels that the matcher may use.
    const USES: Uses = Uses::ALL;

    /// The matcher.
    fn matcher(&self) -> &Matcher<'_>;

    /// The code for bit streams, if that is its kernel. It gives a bit for the length of each prefix that
    /// matches.
    fn streams(&self, masks: &impl Masks) -> u64;

    /// Whether all of `input` matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(self, input: &[u8]) -> bool {
        short::matches(self, input)
    }

    /// Whether all of `input` matches, if the pattern is bounded. Such a one has [`Matcher::bounded_prefix`] and
    /// [`Matcher::bounded_feed`] in place of the other methods.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn bounded_matches<const FORM: u8>(self, input: &[u8]) -> bool {
        short::bounded_matches::<FORM>(self, input)
    }

    /// The length of the longest prefix that matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn longest_prefix(self, input: &[u8]) -> Option<usize> {
        let matcher = self.matcher();
        match (&matcher.table.prefixes, &matcher.table.tuning) {
            (Prefixes::Accepted, Some(tuning)) => {
                matcher.tuned_prefix(tuning, input, |place| run_long(self, place, input))
            }
            (Prefixes::WholeOnly, _) => {
                matcher.accepts(advance(self, matcher.table.start, input)).then_some(input.len())
            }
            _ => matcher.plain_prefix(input),
        }
    }

    /// Moves `cursor` over `chunk`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn feed(self, cursor: &mut Cursor, chunk: &[u8]) -> Status {
        self.matcher().feed(cursor, chunk, move |state, input| advance(self, state, input))
    }
}

/// The state after `input`. It is kept out of line, so that the path for short inputs stays small.
#[inline(never)]
pub(super) fn advance<S: Specialized>(this: S, state: State, input: &[u8]) -> State {
    let (matcher, place) = (this.matcher(), Place { state, at: 0 });
    if matcher.table.tuning.is_none() {
        return matcher.walk(state, input);
    }
    if const { S::USES.chars } && !matcher.table.alphabet.is_bytewise() {
        if let Some(end) = advance_short(this, state, input) {
            return end;
        }
    }
    run_long(this, place, input).end
}

#[inline(never)]
fn run_long<S: Specialized>(this: S, place: Place, input: &[u8]) -> LongRun {
    let matcher = this.matcher();
    let Some(tuning) = &matcher.table.tuning else {
        return LongRun { end: place.state, last_block: place };
    };
    matcher.run_long(
        tuning,
        place,
        input,
        #[inline(always)]
        |state, block| by_strides(this, state, block),
        #[inline(always)]
        |place, until| {
            if const { S::USES.chars } && !matcher.table.alphabet.is_bytewise() {
                return matcher.run_units(tuning, place, input, until);
            }
            matcher.run_block(tuning, place, input, until)
        },
    )
}

/// The state after some of `input`, and how many bytes that is.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_strides<S: Specialized>(this: S, state: State, input: &[u8]) -> Option<(State, usize)> {
    let (table, cpu) = (this.matcher().strides.as_ref()?, this.matcher().cpu);
    if const { S::USES.char_strides } && table.high == High::Chars {
        return by_char_strides(this, state, input);
    }
    unrolled!(WIDTH in [16, 32, 64] => {
        unrolled!(STRIDE in [2, 4] => if const { S::USES.has_shape(WIDTH, STRIDE) } && (table.width, table.stride) == (WIDTH, STRIDE) {
            return strides::advance::<WIDTH, STRIDE>(table, state, input, cpu);
        });
    });
    None
}
