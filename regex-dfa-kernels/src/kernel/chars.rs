//! Running a DFA over characters, whose symbols are on pages.

use regex_dfa_format::automata::{CharMap, State};
use regex_dfa_format::wire::chunk_at;

use super::utf8;
use crate::simd::{Cpu, Job, Simd, run};

/// A DFA over characters, to which invalid UTF-8 is dead.
#[derive(Clone, Copy)]
pub(crate) struct CharDfa<'a, F> {
    /// The symbols of ASCII.
    pub(crate) ascii: &'a [u8; 0x80],
    /// The symbols of the other characters. It has pages for two planes.
    pub(crate) chars: &'a CharMap<'a>,
    /// One transition.
    pub(crate) next: F,
}

impl<F: Fn(State, u8) -> State + Copy> CharDfa<'_, F> {
    /// [`one_by_one`] by vectors. It stops early at invalid UTF-8, at a character of four bytes and near
    /// either end of the input, and at once where there are no vectors.
    #[inline(always)]
    pub(crate) fn many(
        &self,
        place: (State, usize),
        input: &[u8],
        until: usize,
        cpu: Cpu,
    ) -> (State, usize) {
        run(Windows { dfa: self, place, input, until }, cpu)
    }
}

/// Runs from `at` to about `until`, by the transitions of `next`. Returns the state and where it stopped, or `None`
/// at invalid UTF-8.
///
/// It branches on whether a character has one byte, two or more, which is foreseen within one script.
#[inline(always)]
pub(crate) fn one_by_one(
    (ascii, chars): (&[u8; 0x80], &CharMap),
    (mut state, mut at): (State, usize),
    input: &[u8],
    until: usize,
    next: impl Fn(State, u8) -> State,
) -> Option<(State, usize)> {
    // The top two bits of `faults` stay clear while each byte that should continue a character does.
    let (pages, mut faults) = (chars.pages, 0);
    while let Some(&first) = input.get(at).filter(|_| at < until) {
        let (symbol, len) = if first < 0x80 {
            (ascii[usize::from(first)], 1)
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
            // These are the starts of the characters from U+0800 that have a page.
            if start.wrapping_sub(0xE0A0) < 0x1000 && start >> 4 != 0xF08 {
                let page = usize::from(high & 0x1F) << 4 | usize::from(middle >> 2 & 0xF);
                (pages.symbol(page, middle << 6 | last ^ 0x80), len)
            } else {
                (far(chars, input, at)?, 4)
            }
        };
        (state, at) = (next(state, symbol), at + len);
    }
    (faults < 0x40).then_some((state, at))
}

/// The symbol of the character of four bytes that starts `at`, if a valid one does.
#[cold]
pub(super) fn far(chars: &CharMap, input: &[u8], at: usize) -> Option<u8> {
    utf8::decode(input, at).map(|found| chars.runs.symbol(found.code) as u8)
}

struct Windows<'a, F> {
    dfa: &'a CharDfa<'a, F>,
    place: (State, usize),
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
        // The common tables have a loop of their own, which need not ask whose each page is.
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
        self.place
    }
}

impl<F: Fn(State, u8) -> State + Copy> Windows<'_, F> {
    /// `symbol` is given the page of a character below U+10000, and its place there.
    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, symbol: impl Fn(u8, u8) -> u8) -> (State, usize) {
        let ((mut state, mut at), next) = (self.place, self.dfa.next);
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
