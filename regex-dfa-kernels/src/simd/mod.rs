//! The small [`Simd`] trait, over which each vector kernel is written once, beside a portable twin.
//!
//! All the crate's `unsafe` is in the per-processor files here. A value of a type that implements
//! [`Simd`] is proof that the processor has its instructions, so the algorithms are safe code.

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod native;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_os = "none")))]
#[path = "x86.rs"]
mod native;
#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "x86_64", target_feature = "sse2", not(target_os = "none")),
)))]
#[path = "portable.rs"]
mod native;

#[cfg(all(avx512, target_arch = "x86_64", target_feature = "sse2", not(target_os = "none")))]
#[clippy::msrv = "1.89"]
#[path = "avx512.rs"]
mod widest;
#[cfg(not(all(avx512, target_arch = "x86_64", target_feature = "sse2", not(target_os = "none"))))]
mod widest {
    pub(crate) const MAY_PERMUTE: bool = false;

    #[inline(always)]
    pub(crate) fn run_permuting<J: super::PermutingJob>(_: J, _: super::Cpu) -> Option<J::Output> {
        None
    }
}

#[cfg(test)]
pub(crate) mod emulated;

pub(crate) use native::{between, in_ranges, run};
pub(crate) use widest::{MAY_PERMUTE, run_permuting};

/// The widest vectors that a kernel may use. Tests lower it to reach every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cpu {
    /// None.
    Portable,
    /// 16 bytes: SSSE3 or NEON.
    Narrow,
    /// 32 bytes: AVX2, with the bit instructions that came with it.
    Wide,
    /// 64 bytes: AVX-512, with its permutations of bytes.
    Widest,
}

/// Work that has a vector version and a portable one, with the same result.
pub(crate) trait Job {
    type Output;
    /// Must be `#[inline(always)]`, to be compiled with the instructions that its caller enables.
    #[allow(dead_code, reason = "not every target has vectors")]
    fn vector<S: Simd>(&mut self, simd: S) -> Self::Output;
    fn portable(&mut self) -> Self::Output;
}

/// Operations on [`Simd::WIDTH`] bytes at once.
#[allow(dead_code, reason = "not every target has vectors")]
pub(crate) trait Simd: Copy {
    type Vector: Copy;
    /// 16 or 32.
    const WIDTH: usize;

    /// The bytes from `at`, or zeros if there are too few.
    fn load(self, bytes: &[u8], at: usize) -> Self::Vector;
    /// Writes `vector` from `at`, if there is room.
    fn store(self, vector: Self::Vector, bytes: &mut [u8], at: usize);
    /// `table` in each 16 bytes.
    fn table(self, table: &[u8; 16]) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0xFF where the bytes are equal, else 0.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each byte shifted right by four.
    fn high_nibbles(self, a: Self::Vector) -> Self::Vector;
    /// The entry of `table` for the low nibble of each index, or 0 for an index above 0x7F.
    fn look_up(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// The first byte.
    fn first(self, a: Self::Vector) -> u8;
    /// One bit for each byte of a result of [`Simd::equal`], the first byte lowest.
    fn bits(self, a: Self::Vector) -> u32;
}

/// Work that is done only where there is [`Permuting`].
pub(crate) trait PermutingJob {
    type Output;
    /// Must be `#[inline(always)]`, as for [`Job::vector`].
    #[allow(dead_code, reason = "not every target has vectors")]
    fn run<P: Permuting>(self, simd: P) -> Self::Output;
}

/// Operations on 64 bytes, among which any byte can be picked. A *word* is two of them.
#[allow(dead_code, reason = "not every target has vectors")]
pub(crate) trait Permuting: Copy {
    type Vector: Copy;

    fn load(self, bytes: &[u8; 64]) -> Self::Vector;
    /// Up to `most` of `bytes`, which is 32 or 64, and then zeros; and a bit for each that was loaded.
    fn load_few(self, bytes: &[u8], most: usize) -> (Self::Vector, u64);
    fn store(self, vector: Self::Vector, bytes: &mut [u8; 64]);
    /// Each byte moved on by some `places`. Those at the end come round to the start.
    fn rotate(self, bytes: Self::Vector, places: u8) -> Self::Vector;
    /// Each byte of `high` shifted left `by` some bits, which are filled with those of `low` that start `from`
    /// a bit.
    fn splice(self, high: Self::Vector, low: Self::Vector, by: u32, from: u32) -> Self::Vector;
    /// The bytes of `new` that have their bit in `wanted`, and else those of `old`.
    fn blend(self, wanted: u64, new: Self::Vector, old: Self::Vector) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn first(self, bytes: Self::Vector) -> u8;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top bit of each byte.
    fn high_bits(self, bytes: Self::Vector) -> u64;
    /// A bit for each of `bytes` that has one of `bits`.
    fn having(self, bytes: Self::Vector, bits: u8) -> u64;
    /// A bit for each of `bytes` that is `byte`.
    fn equal(self, bytes: Self::Vector, byte: u8) -> u64;
    /// A bit for each of `bytes` that is not below `byte`.
    fn at_least(self, bytes: Self::Vector, byte: u8) -> u64;
    /// The entry of `table` for the low seven bits of each index that has its bit in `wanted`, and else 0.
    fn look_up(self, table: &[u8; 128], indices: Self::Vector, wanted: u64) -> Self::Vector;
    /// For each word, its first byte plus its second times `weight`, which is below 128.
    fn join_bytes(self, bytes: Self::Vector, weight: u8) -> Self::Vector;
    /// For each two words, the sum of each times its weight, as one word. They fill half the vector.
    fn join_words(self, words: Self::Vector, weights: [u16; 2]) -> Self::Vector;
    fn scale_words(self, words: Self::Vector, factor: u16) -> Self::Vector;
    /// Each of the first `width` of `states` after the `steps` of `offsets`, which come in fours. A step is a
    /// word: the place in `columns` of `width` bytes, which are the next state for each. The width is 16, 32
    /// or 64.
    fn walk(
        self,
        states: Self::Vector,
        offsets: Self::Vector,
        steps: core::ops::Range<usize>,
        columns: &[u8],
        width: usize,
    ) -> Self::Vector;
}

/// The `N` bytes from `at`, if there are that many.
#[allow(dead_code, reason = "not every target has vectors")]
#[inline(always)]
fn room_at<const N: usize>(bytes: &mut [u8], at: usize) -> Option<&mut [u8; N]> {
    bytes.get_mut(at..)?.first_chunk_mut()
}

/// Implements a trait of vectors with one expression of intrinsics for each method.
#[allow(unused_macros, reason = "not every target has vectors")]
macro_rules! methods {
    (impl $trait:ident for $proof:ty { $($item:item)* } $($name:ident($($parameter:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {
        impl $trait for $proof {
            $($item)*
            $(
                #[inline(always)]
                #[allow(unused_unsafe, reason = "some intrinsics are safe in newer Rust")]
                fn $name(self, $($parameter: $type),*) -> $result {
                    // SAFETY: `self` is proof that the processor has the instructions, and every
                    // pointer is to an array of the size that is read or written, or is masked to its slice.
                    unsafe { $body }
                }
            )*
        }
    };
}
#[allow(unused_imports, reason = "not every target has vectors")]
use methods;
