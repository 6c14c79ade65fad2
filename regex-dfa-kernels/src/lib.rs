//! The code that runs the tables of `regex-dfa-runtime`. That crate is its only intended user, and its
//! interface may change in any release.
//!
//! It depends on no procedural macro, so Cargo builds it beside the pattern compiler rather than after it.
//!
//! Many functions here are `inline(always)` unless debug assertions are on. They are inlined into each
//! pattern's kernel, where the table's header is a constant and all but one table form fold away. A debug
//! build would fold nothing, so it keeps one copy.
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_debug_implementations)]
#![cfg_attr(not(avx512), allow(dead_code, reason = "nothing runs the kernels for AVX-512"))]

#[macro_use]
mod macros;

pub mod engine;
pub mod kernel;
mod simd;
mod steps;

pub use simd::Cpu;
#[cfg(feature = "steps")]
pub use steps::STEPS;
