//! Runs a DFA over characters, and decodes their UTF-8 with vectors.
//!
//! A scalar decoder branches on the length of each character, and mispredicts at each space between Russian words.
//! Here vectors take a window of 64 bytes, and work out for every byte the character that would end there: its *page*,
//! which is the high byte of the code point, and its place on that page. A bit mask tells where characters really end.
//! The DFA then takes one step for each bit, with no branch on lengths. For `aя`:
//!
//! | Byte | `61` | `D1` | `8F` |
//! |---|---|---|---|
//! | Page | `00` | | `04` |
//! | Place | `61` | | `4F` |
//! | A character ends | yes | no | yes |

use regex_dfa_format::automata::{CharMap, State};
use regex_dfa_format::wire::chunk_at;

use super::utf8::{self, CharEnds};
use crate::simd::{Cpu, Job, Simd, run};

/// The bytes that are decoded at once: one for each bit of a `u64`.
pub(crate) const WINDOW: usize = 64;

/// A DFA over characters, which dies on invalid UTF-8.
#[derive(Clone, Copy)]
pub(crate) struct CharDfa<'a, F> {
    /// The symbols of ASCII.
    pub(crate) ascii: &'a [u8; 0x80],
    /// The symbols of the other characters. The map must have pages.
    pub(crate) chars: &'a CharMap<'a>,
    /// One transition.
    pub(crate) next: F,
}

impl<F: Fn(State, u8) -> State + Copy> CharDfa<'_, F> {
    /// Runs on `from` a state and an offset, a window at a time, until it has passed `until`. Returns the state and
    /// the offset at which it stopped.
    ///
    /// It stops early before a window that has invalid UTF-8 or a character of four bytes, or that is too near either
    /// end of the input. On a processor without vectors it does not move at all.
    #[inline(always)]
    pub(crate) fn advance(
        &self,
        from: (State, usize),
        input: &[u8],
        until: usize,
        cpu: Cpu,
    ) -> (State, usize) {
        run(Windows { dfa: self, from, input, until }, cpu)
    }

    /// The state after an `input` that is too short for a window, or `None` if it is invalid UTF-8. The map must have
    /// pages for two planes.
    ///
    /// Invalid input is simply rejected, so continuation bytes are tested once, at the end, and characters of three and
    /// four bytes take one path. On digits of mixed scripts, the general decoder takes over twice as long.
    #[inline(always)]
    pub(crate) fn advance_short(&self, mut state: State, input: &[u8]) -> Option<State> {
        // The top two bits of `faults` stay clear as long as each byte that should continue a character does.
        let (pages, mut at, mut faults) = (self.chars.pages, 0, 0);
        while let Some(&first) = input.get(at) {
            let (symbol, len) = if first < 0x80 {
                (self.ascii[usize::from(first)], 1)
            } else if first < 0xE0 {
                let last = input.get(at + 1).filter(|_| first >= 0xC2)? ^ 0x80;
                faults |= last;
                (pages.symbol_of_two(first, last), 2)
            } else {
                let len = usize::from(first >> 4) - 11;
                let bytes = input.get(at..at + len)?;
                let (start, &[high, middle, last]) =
                    (u16::from_be_bytes(*bytes.first_chunk()?), bytes.last_chunk()?);
                faults |= start as u8 ^ 0x80 | middle ^ 0x80 | last ^ 0x80;
                // E0 A0 starts U+0800, and F0 9F the last page of the second plane. F0 8x would be overlong.
                if start.wrapping_sub(0xE0A0) < 0x1000 && start >> 4 != 0xF08 {
                    let page = usize::from(high & 0x1F) << 4 | usize::from(middle >> 2 & 0xF);
                    (pages.symbol(page, middle << 6 | last ^ 0x80), len)
                } else {
                    (distant_symbol(self.chars, input, at)?, 4)
                }
            };
            (state, at) = ((self.next)(state, symbol), at + len);
        }
        (faults < 0x40).then_some(state)
    }
}

/// The symbol of the character that starts `at` and lies beyond the planes that have pages, if it is valid.
#[cold]
pub(super) fn distant_symbol(chars: &CharMap, input: &[u8], at: usize) -> Option<u8> {
    utf8::decode(input, at).map(|found| chars.runs.symbol(found.code) as u8)
}

struct Windows<'a, F> {
    dfa: &'a CharDfa<'a, F>,
    from: (State, usize),
    input: &'a [u8],
    until: usize,
}

/// A lookup table that gives each nibble masked, and then rotated to the left as a byte. SSSE3 and AVX2 cannot shift
/// single bytes, so a lookup does it.
const fn rotated(mask: u8, by: u32) -> [u8; 16] {
    let (mut table, mut nibble) = ([0; 16], 0);
    while nibble < 16 {
        (table[nibble as usize], nibble) = ((nibble & mask).rotate_left(by), nibble + 1);
    }
    table
}

/// For each byte of the vector `last`, the page and the place of the character that would end with it. `middle` and
/// `first` are the vectors that start one byte and two bytes earlier in the input.
///
/// | Character | Page | Place |
/// |---|---|---|
/// | `0ccccccc` | `00000000` | `0ccccccc` |
/// | `110bbbbb 10cccccc` | `00000bbb` | `bbcccccc` |
/// | `1110aaaa 10bbbbbb 10cccccc` | `aaaabbbb` | `bbcccccc` |
#[inline(always)]
fn page_and_place<S: Simd>(simd: S, [first, middle, last]: [S::Vector; 3]) -> [S::Vector; 2] {
    macro_rules! by {
        (high $bytes:expr, $table:expr) => {
            simd.look_up(simd.table(const { &$table }), simd.high_nibbles($bytes))
        };
        (low $bytes:expr, $table:expr) => {
            simd.look_up(simd.table(const { &$table }), simd.and($bytes, simd.splat(0xF)))
        };
    }
    let (has_two, has_three) =
        (simd.at_least(last, simd.splat(0x80)), simd.at_least(first, simd.splat(0xE0)));
    let from_first = simd.and(has_three, by!(low first, rotated(0xF, 4)));
    let from_middle = simd.or(by!(high middle, rotated(3, 2)), by!(low middle, rotated(0xC, 6)));
    let page = simd.and(has_two, simd.or(from_first, from_middle));
    let place = simd.and(has_two, by!(low middle, rotated(3, 6)));
    [page, simd.or(place, simd.and(last, simd.splat(0x7F)))]
}

impl<F: Fn(State, u8) -> State + Copy> Job for Windows<'_, F> {
    type Output = (State, usize);

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> (State, usize) {
        let pages = self.dfa.chars.pages;
        let (numbers, by_entry) = (pages.plane(0), pages.symbols_by_entry(self.dfa.ascii));
        // Most patterns use only the shared pages. Their loop need not test whether a page is shared.
        if let Some(shared) = pages.only_shared() {
            return self.run(
                simd,
                #[inline(always)]
                |page, place| by_entry[usize::from(shared.entry(page, place))],
            );
        }
        self.run(
            simd,
            #[inline(always)]
            |page, place| {
                let number = numbers[usize::from(page)];
                pages
                    .own_symbol(number, place)
                    .unwrap_or_else(|| by_entry[usize::from(pages.shared_entry(number, place))])
            },
        )
    }

    fn portable(&mut self) -> (State, usize) {
        self.from
    }
}

impl<F: Fn(State, u8) -> State + Copy> Windows<'_, F> {
    /// `symbol` gives the symbol of a character below U+10000, from its page and its place on the page.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, symbol: impl Fn(u8, u8) -> u8) -> (State, usize) {
        let ((mut state, mut at), next) = (self.from, self.dfa.next);
        // A window comes with the two bytes before it, so that each of its vectors has a `middle` and a `first`.
        while let Some(window) =
            chunk_at::<{ 2 + WINDOW }>(self.input, at.wrapping_sub(2)).filter(|_| at < self.until)
        {
            let checked = CharEnds::of_block(
                u64::MAX,
                #[inline(always)]
                |byte| {
                    let mut mask = 0;
                    for from in (0..WINDOW).step_by(S::WIDTH) {
                        let found = simd.at_least(simd.load(window, from + 2), simd.splat(byte));
                        mask |= u64::from(simd.bits(found)) << from;
                    }
                    mask
                },
            );
            let Some(CharEnds { one, two, three, four: 0 }) = checked else { break };
            let (mut pages, mut places) = ([0; WINDOW], [0; WINDOW]);
            for from in (0..WINDOW).step_by(S::WIDTH) {
                let bytes = [
                    simd.load(window, from),
                    simd.load(window, from + 1),
                    simd.load(window, from + 2),
                ];
                let [page, place] = page_and_place(simd, bytes);
                simd.store(page, &mut pages, from);
                simd.store(place, &mut places, from);
            }
            let mut ends = one | two | three;
            at += WINDOW - ends.leading_zeros() as usize;
            while ends != 0 {
                let end = ends.trailing_zeros() as usize;
                state = next(state, symbol(pages[end], places[end]));
                ends &= ends - 1;
            }
        }
        (state, at)
    }
}
