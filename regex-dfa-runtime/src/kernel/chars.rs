//! Text in which characters of several lengths mix, with no branch on which comes next.

use regex_dfa_format::automata::{CharMap, DEAD, State};
use regex_dfa_format::kernels::Pages;
use regex_dfa_format::wire::{array_at, chunk_at};

use crate::simd::{Cpu, Job, Permuting, PermutingJob, Simd, run, run_permuting};

/// How to read a character from the big-endian word that starts with its first byte.
#[derive(Clone, Copy)]
struct Shape {
    /// It is valid if these bits are `expected`.
    checked: u32,
    expected: u32,
    /// The bits of its code.
    payload: u32,
    /// The least code of its length.
    least: u32,
}

/// That for each high nibble of the first byte.
static SHAPES: [Shape; 16] = {
    let mut shapes =
        [Shape { checked: 0x8000_0000, expected: 0, payload: 0x7F00_0000, least: 0 }; 16];
    shapes[0xC] =
        Shape { checked: 0xE0C0_0000, expected: 0xC080_0000, payload: 0x1F3F_0000, least: 0x80 };
    shapes[0xD] = shapes[0xC];
    shapes[0xE] =
        Shape { checked: 0xF0C0_C000, expected: 0xE080_8000, payload: 0x0F3F_3F00, least: 0x800 };
    shapes[0xF] = Shape {
        checked: 0xF8C0_C0C0,
        expected: 0xF080_8080,
        payload: 0x073F_3F3F,
        least: 0x1_0000,
    };
    shapes
};

/// The bytes of a character after its `first`.
#[inline(always)]
fn more_bytes(first: u8) -> u32 {
    0b11_10_01_01 << 24 >> (first >> 4 << 1) & 3_u32
}

/// A DFA over characters, to which invalid UTF-8 is dead.
#[derive(Clone, Copy)]
pub(crate) struct CharDfa<'a, F> {
    pub(crate) pages: Pages<'a>,
    pub(crate) chars: &'a CharMap<'a>,
    /// One transition.
    pub(crate) next: F,
}

impl<F: Fn(State, u8) -> State + Copy> CharDfa<'_, F> {
    /// The state after the character that starts `word`, whose bits `gather` closes up into a code. It sets
    /// some of `faults` if that is not valid.
    #[inline(always)]
    fn step(
        &self,
        state: State,
        word: u32,
        gather: impl FnOnce(u32) -> u32,
        faults: &mut u32,
    ) -> State {
        let shape = &SHAPES[(word >> 28) as usize];
        let code = gather(shape.payload);
        *faults |= (word & shape.checked ^ shape.expected) | u32::from(code < shape.least);
        let is_near = code < Pages::END;
        (self.next)(
            state,
            if is_near {
                self.pages.symbol((code >> 8) as usize, code as u8)
            } else {
                far(self.chars, code)
            },
        )
    }

    /// Runs one character at a time from `at` to about `until`, in an input of at least four bytes. Returns
    /// the state, and where it stopped.
    #[inline]
    pub(crate) fn one_by_one(
        &self,
        (mut state, mut at): (State, usize),
        input: &[u8],
        until: usize,
    ) -> (State, usize) {
        let mut faults = 0;
        while let Some(&first) = input.get(at).filter(|_| at < until) {
            // Near the end, zeros are shifted in, which continue no character.
            let (from, more) = (at.min(input.len().saturating_sub(4)), more_bytes(first));
            let word =
                u32::from_be_bytes(*array_at(input, from)).wrapping_shl(8 * (at - from) as u32);
            let gather = |payload: u32| {
                let halves = word & payload & 0x003F_003F | (word & payload & 0x7F00_3F00) >> 2;
                (halves & 0xFFF | halves >> 16 << 12) >> (18 - 6 * more)
            };
            (state, at) = (self.step(state, word, gather, &mut faults), at + 1 + more as usize);
        }
        (if faults == 0 { state } else { DEAD }, at.min(input.len()))
    }

    /// The state after a short `input`, if there is AVX-512. No character then waits for the length of the one
    /// before it.
    #[inline(always)]
    pub(crate) fn few(&self, state: State, input: &[u8], cpu: Cpu) -> Option<State> {
        (1..=64)
            .contains(&input.len())
            .then(|| run_permuting(Few { dfa: self, state, input }, cpu))
            .flatten()
    }

    /// [`Self::one_by_one`] by vectors. It stops early at invalid UTF-8, at a character of four bytes and near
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

#[cold]
fn far(chars: &CharMap, code: u32) -> u8 {
    if code <= char::MAX.into() { chars.runs.symbol(code) as u8 } else { chars.special }
}

/// A vector and then zeros. A load can take its bytes straight from a store that lies in one cache line.
#[repr(align(64))]
struct Padded([[u8; 64]; 2]);

struct Few<'a, F> {
    dfa: &'a CharDfa<'a, F>,
    state: State,
    input: &'a [u8],
}

impl<F: Fn(State, u8) -> State + Copy> PermutingJob for Few<'_, F> {
    type Output = State;

    #[inline(always)]
    fn run<P: Permuting>(self, simd: P) -> State {
        let (Self { dfa, mut state, input }, mut padded) = (self, Padded([[0; 64]; 2]));
        let (bytes, loaded) = simd.load_few(input, 64);
        simd.store(bytes, &mut padded.0[0]);
        let mut starts = loaded & (!simd.high_bits(bytes) | simd.having(bytes, 0x40));
        let (mut faults, mut taken) = (0, starts.count_ones());
        while starts != 0 {
            let word = u32::from_be_bytes(*array_at(
                padded.0.as_flattened(),
                starts.trailing_zeros() as usize,
            ));
            state = dfa.step(
                state,
                word,
                #[inline(always)]
                |payload| simd.gather_bits(word, payload),
                &mut faults,
            );
            (starts, taken) = (starts & (starts - 1), taken + more_bytes((word >> 24) as u8));
        }
        // Any byte that is left continues no character.
        if faults == 0 && taken as usize == input.len() { state } else { DEAD }
    }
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
        let ((mut state, mut at), CharDfa { pages, next, .. }) = (self.place, *self.dfa);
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
                state = next(state, pages.symbol(codes[0][end].into(), codes[1][end]));
                ends &= ends - 1;
            }
        }
        (state, at)
    }

    fn portable(&mut self) -> (State, usize) {
        self.place
    }
}
