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

pub(crate) use native::{in_ranges, run};

/// The widest vectors that a kernel may use. Tests lower it to reach every version.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cpu {
    /// None.
    Portable,
    /// 16 bytes: SSSE3 or NEON.
    Narrow,
    /// 32 bytes: AVX2, with the bit instructions that came with it.
    Wide,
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

/// Implements [`Simd`] with one expression of intrinsics for each method.
#[allow(unused_macros, reason = "not every target has vectors")]
macro_rules! methods {
    ($proof:ty, $vector:ty, $width:literal; $($name:ident($($parameter:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {
        impl Simd for $proof {
            type Vector = $vector;
            const WIDTH: usize = $width;
            $(
                #[inline(always)]
                #[allow(unused_unsafe, reason = "some intrinsics are safe in newer Rust")]
                fn $name(self, $($parameter: $type),*) -> $result {
                    // SAFETY: `self` is proof that the processor has the instructions, and every
                    // pointer is to an array of the size that is read or written.
                    unsafe { $body }
                }
            )*
        }
    };
}
#[allow(unused_imports, reason = "not every target has vectors")]
use methods;
