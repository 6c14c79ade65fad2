//! Two small vector traits, over which each vector kernel is written once: [`Simd`] for 16 or 32 bytes, and
//! [`Permuting`] for AVX-512.
//!
//! All the crate's `unsafe` is in the files here, one for each processor. A value of a type that implements either
//! trait is proof that the processor has its instructions, so the kernels are safe code.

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
    pub(super) const IS_BUILT: bool = false;

    #[inline(always)]
    pub(super) fn run<J: super::PermutingJob>(_: J) -> Option<J::Output> {
        None
    }
}

#[cfg(any(test, feature = "emulated"))]
pub(crate) mod emulated;

pub(crate) use native::{between, in_ranges, run};

/// Whether [`run_permuting`] can ever run a job in this build.
pub(crate) const MAY_PERMUTE: bool = widest::IS_BUILT || cfg!(feature = "emulated");

/// Runs `job` with AVX-512. Returns `None` if the processor lacks that, or `cpu` rules it out.
#[inline(always)]
pub(crate) fn run_permuting<J: PermutingJob>(job: J, cpu: Cpu) -> Option<J::Output> {
    match cpu {
        Cpu::Widest => widest::run(job),
        #[cfg(feature = "emulated")]
        Cpu::EmulatedWidest => Some(job.run(emulated::Emulated)),
        _ => None,
    }
}

/// The widest vectors that a kernel may use. Tests lower it to reach every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cpu {
    /// No vectors.
    Portable,
    /// 16 bytes: SSSE3 or NEON.
    Narrow,
    /// 32 bytes: AVX2, with the bit instructions that came with it.
    Wide,
    /// The kernels of [`Self::Widest`], a byte at a time, so that tests can run them on any processor.
    #[cfg(feature = "emulated")]
    EmulatedWidest,
    /// 64 bytes: AVX-512, with its permutations of bytes.
    Widest,
}

/// A kernel that has a vector version and a portable one. [`run`] picks the widest that the processor has.
pub(crate) trait Job {
    type Output;
    /// The vector version. It must be `#[inline(always)]`, to be compiled with the instructions that its caller enables.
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
    /// A vector with a copy of `table` in each 16 bytes.
    fn table(self, table: &[u8; 16]) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0xFF where the bytes are equal, else 0.
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// 0xFF where a byte of `a` is not below that of `b`, else 0.
    fn at_least(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each byte shifted right by four.
    fn high_nibbles(self, a: Self::Vector) -> Self::Vector;
    /// The entry of `table` for the low nibble of each index, or 0 for an index above 0x7F.
    fn look_up(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// The first byte.
    fn first(self, a: Self::Vector) -> u8;
    /// One bit for each byte of `a`, the first byte lowest. Each byte must be 0xFF or 0.
    fn bits(self, a: Self::Vector) -> u32;
}

/// A kernel that exists only for AVX-512. [`run_permuting`] runs it.
pub(crate) trait PermutingJob {
    type Output;
    /// This must be `#[inline(always)]`, to be compiled with the instructions that its caller enables.
    #[allow(dead_code, reason = "not every target has vectors")]
    fn run<P: Permuting>(self, simd: P) -> Self::Output;
}

/// Operations on 64 bytes, including the permutations of AVX-512 VBMI. A *word* is a 16-bit lane, and a `u64` mask has a
/// bit for each byte, the first byte lowest.
#[allow(dead_code, reason = "not every target has vectors")]
pub(crate) trait Permuting: Copy {
    type Vector: Copy;

    fn load(self, bytes: &[u8; 64]) -> Self::Vector;
    /// Loads up to `most` of `bytes` and pads them with zeros. `most` is 32 or 64. The mask tells which bytes were loaded.
    fn load_few(self, bytes: &[u8], most: usize) -> (Self::Vector, u64);
    fn store(self, vector: Self::Vector, bytes: &mut [u8; 64]);
    /// Moves each byte to a higher index by `places`. The last bytes come round to the start.
    fn rotate(self, bytes: Self::Vector, places: u8) -> Self::Vector;
    /// For each byte, `high << by`, with the low `by` bits taken from `low >> from`.
    fn splice(self, high: Self::Vector, low: Self::Vector, by: u32, from: u32) -> Self::Vector;
    /// The bytes of `new` that have their bit in `wanted`, and else those of `old`.
    fn blend(self, wanted: u64, new: Self::Vector, old: Self::Vector) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn first(self, bytes: Self::Vector) -> u8;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top bit of each byte.
    fn high_bits(self, bytes: Self::Vector) -> u64;
    /// A mask of the `bytes` that have any of `bits` set.
    fn having(self, bytes: Self::Vector, bits: u8) -> u64;
    /// A mask of the `bytes` that equal `byte`.
    fn equal(self, bytes: Self::Vector, byte: u8) -> u64;
    /// A mask of the `bytes` that are not below `byte`.
    fn at_least(self, bytes: Self::Vector, byte: u8) -> u64;
    /// The entry of `table` for the low seven bits of each index that has its bit in `wanted`, and else 0.
    fn look_up(self, table: &[u8; 128], indices: Self::Vector, wanted: u64) -> Self::Vector;
    /// For each word, its first byte plus its second times `weight`, which is below 128.
    fn join_bytes(self, bytes: Self::Vector, weight: u8) -> Self::Vector;
    /// For each pair of words, `first * weights[0] + second * weights[1]`. The 16 results fill the low half.
    fn join_words(self, words: Self::Vector, weights: [u16; 2]) -> Self::Vector;
    fn scale_words(self, words: Self::Vector, factor: u16) -> Self::Vector;
    /// Moves each of the first `width` of `states` through some steps of a DFA. The width is 16, 32 or 64.
    ///
    /// Step `n` follows the column that starts at word `n` of `offsets`: `width` bytes of `columns`, which hold the next
    /// state for each state. The range `steps` is widened to multiples of four.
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

/// Writes methods whose intrinsics work on registers alone. A method with an intrinsic that touches memory
/// is written by hand, with the invariant that it needs.
#[allow(unused_macros, reason = "not every target has vectors")]
macro_rules! register_methods {
    ($($name:ident($($parameter:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "some intrinsics are safe in newer Rust")]
        fn $name(self, $($parameter: $type),*) -> $result {
            // SAFETY: no intrinsic in the body touches memory, so each needs only that the processor has it, of
            // which `self` is proof.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "not every target has vectors")]
use register_methods;
