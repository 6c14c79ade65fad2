//! A portable twin of AVX-512, which works a byte at a time, so that the tests can run its kernels on any processor.

use core::array::from_fn;
use core::ops::Range;

use super::Permuting;

#[derive(Clone, Copy)]
pub(crate) struct Emulated;

type Vector = [u8; 64];

fn bits(bytes: Vector, holds: impl Fn(u8) -> bool) -> u64 {
    bytes.iter().rfold(0, |bits, &byte| bits << 1 | u64::from(holds(byte)))
}

fn word(vector: Vector, at: usize) -> u16 {
    u16::from_le_bytes([vector[2 * at], vector[2 * at + 1]])
}

fn of_words(word: impl Fn(usize) -> u16) -> Vector {
    from_fn(|at| word(at / 2).to_le_bytes()[at % 2])
}

impl Permuting for Emulated {
    type Vector = Vector;

    fn load(self, bytes: &[u8; 64]) -> Vector {
        *bytes
    }

    fn load_few(self, bytes: &[u8], most: usize) -> (Vector, u64) {
        let len = bytes.len().min(most);
        (from_fn(|at| if at < len { bytes[at] } else { 0 }), ((1_u128 << len) - 1) as u64)
    }

    fn store(self, vector: Vector, bytes: &mut [u8; 64]) {
        *bytes = vector;
    }

    fn rotate(self, mut bytes: Vector, places: u8) -> Vector {
        bytes.rotate_right(places.into());
        bytes
    }

    fn splice(self, high: Vector, low: Vector, by: u32, from: u32) -> Vector {
        from_fn(|at| high[at] << by | low[at] >> from & !(0xFF << by))
    }

    fn blend(self, wanted: u64, new: Vector, old: Vector) -> Vector {
        from_fn(|at| if wanted >> at & 1 != 0 { new[at] } else { old[at] })
    }

    fn splat(self, byte: u8) -> Vector {
        [byte; 64]
    }

    fn first(self, bytes: Vector) -> u8 {
        bytes[0]
    }

    fn or(self, a: Vector, b: Vector) -> Vector {
        from_fn(|at| a[at] | b[at])
    }

    fn high_bits(self, bytes: Vector) -> u64 {
        self.having(bytes, 0x80)
    }

    fn having(self, bytes: Vector, wanted: u8) -> u64 {
        bits(bytes, |byte| byte & wanted != 0)
    }

    fn equal(self, bytes: Vector, wanted: u8) -> u64 {
        bits(bytes, |byte| byte == wanted)
    }

    fn at_least(self, bytes: Vector, least: u8) -> u64 {
        bits(bytes, |byte| byte >= least)
    }

    fn look_up(self, table: &[u8; 128], indices: Vector, wanted: u64) -> Vector {
        self.blend(wanted, indices.map(|index| table[usize::from(index & 0x7F)]), [0; 64])
    }

    fn join_bytes(self, bytes: Vector, weight: u8) -> Vector {
        of_words(|at| u16::from(bytes[2 * at]) + u16::from(bytes[2 * at + 1]) * u16::from(weight))
    }

    fn join_words(self, words: Vector, weights: [u16; 2]) -> Vector {
        let weighed = |at: usize| word(words, at).wrapping_mul(weights[at % 2]);
        of_words(|at| if at < 16 { weighed(2 * at).wrapping_add(weighed(2 * at + 1)) } else { 0 })
    }

    fn scale_words(self, words: Vector, factor: u16) -> Vector {
        of_words(|at| word(words, at).wrapping_mul(factor))
    }

    fn walk(
        self,
        mut states: Vector,
        offsets: Vector,
        steps: Range<usize>,
        columns: &[u8],
        width: usize,
    ) -> Vector {
        // A wrong table is treated as the real instructions treat it.
        let Some(last) = columns.len().checked_sub(width.max(16)) else { return states };
        let width = if matches!(width, 32 | 64) { width } else { 16 };
        for step in steps.start / 4 * 4..steps.end.next_multiple_of(4) {
            let column = &columns[last.min(word(offsets, step).into())..];
            for state in &mut states[..width] {
                *state = column[usize::from(*state) & (width - 1)];
            }
        }
        states
    }
}
