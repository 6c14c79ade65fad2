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

use super::utf8;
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
}

/// The symbol of the character of four bytes that starts `at`, if a valid one does.
#[cold]
pub(super) fn far(chars: &CharMap, input: &[u8], at: usize) -> Option<u8> {
    utf8::decode(input, at).map(|found| chars.runs.symbol(found.code) as u8)
}

struct Windows<'a, F> {
    dfa: &'a CharDfa<'a, F>,
    from: (State, usize),
    input: &'a [u8],
    until: usize,
}

/// A table that has 0xFF for the nibbles from `first` to `last`.
const fn nibbles(first: usize, last: usize) -> [u8; 16] {
    let (mut table, mut nibble) = ([0; 16], first);
    while nibble <= last {
        (table[nibble], nibble) = (0xFF, nibble + 1);
    }
    table
}

/// A table of each nibble, masked and then rotated to the left.
const fn rotated(mask: u8, by: u32) -> [u8; 16] {
    let (mut table, mut nibble) = ([0; 16], 0);
    while nibble < 16 {
        (table[nibble as usize], nibble) = ((nibble & mask).rotate_left(by), nibble + 1);
    }
    table
}

/// For the character that ends with each byte of a vector: its page and its place there; and 0xFF where one
/// does end, and where something is amiss. `bytes` are that vector, and those that start one and two bytes
/// earlier.
#[inline(always)]
fn decode<S: Simd>(simd: S, bytes: [S::Vector; 3]) -> [S::Vector; 4] {
    let [last, middle, first] = bytes;
    macro_rules! by {
        (high $bytes:expr, $table:expr) => {
            simd.look_up(simd.table(const { &$table }), simd.high_nibbles($bytes))
        };
        (low $bytes:expr, $table:expr) => {
            simd.look_up(simd.table(const { &$table }), simd.and($bytes, simd.splat(0xF)))
        };
    }
    let (is_ascii, continues) = (by!(high last, nibbles(0, 7)), by!(high last, nibbles(8, 0xB)));
    let (ends_two, ends_three) =
        (by!(high middle, nibbles(0xC, 0xD)), by!(high first, nibbles(0xE, 0xE)));
    let within = simd.or(by!(low middle, rotated(0xC, 6)), by!(high middle, rotated(3, 2)));
    let page =
        simd.and(continues, simd.or(within, simd.and(ends_three, by!(low first, rotated(0xF, 4)))));
    let place = simd
        .or(simd.and(last, simd.splat(0x7F)), simd.and(continues, by!(low middle, rotated(3, 6))));

    let is_due = simd.or(by!(high middle, nibbles(0xC, 0xE)), ends_three);
    let overlong_two = simd.equal(simd.and(last, simd.splat(0xFE)), simd.splat(0xC0));
    let overlong_three =
        simd.and(ends_three, simd.equal(simd.and(page, simd.splat(0xF8)), simd.splat(0)));
    let amiss = simd.or(
        simd.or(overlong_two, overlong_three),
        simd.or(simd.xor(is_due, continues), by!(high last, nibbles(0xF, 0xF))),
    );
    [page, place, simd.or(is_ascii, simd.or(ends_two, ends_three)), amiss]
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
        while let Some(window) =
            chunk_at::<66>(self.input, at.wrapping_sub(2)).filter(|_| at < self.until)
        {
            let (mut codes, mut ends, mut amiss) = ([[0; 64]; 2], 0_u64, 0);
            for from in (0..64).step_by(S::WIDTH) {
                let found = decode(
                    simd,
                    [
                        simd.load(window, from + 2),
                        simd.load(window, from + 1),
                        simd.load(window, from),
                    ],
                );
                simd.store(found[0], &mut codes[0], from);
                simd.store(found[1], &mut codes[1], from);
                (ends, amiss) =
                    (ends | u64::from(simd.bits(found[2])) << from, amiss | simd.bits(found[3]));
            }
            if amiss != 0 || ends == 0 {
                break;
            }
            at += 64 - ends.leading_zeros() as usize;
            while ends != 0 {
                let end = ends.trailing_zeros() as usize;
                state = next(state, symbol(codes[0][end], codes[1][end]));
                ends &= ends - 1;
            }
        }
        (state, at)
    }
}
