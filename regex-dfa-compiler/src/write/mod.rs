//! Works out the bytes of each layout of `regex-dfa-format` from plain arrays. It knows nothing of patterns.
//!
//! This needs a heap, which the format crate must do without, since firmware links it.

mod accelerated;
mod alphabet;
mod byte_table;
mod char_runs;
mod compact;
mod filter;
mod numbers;
mod pages;
mod parallel;
mod positions;
mod rows;
#[cfg(test)]
mod samples;
mod skips;
mod strides;
mod tables;
mod tagged;
mod template;
mod trie;
mod words;

pub use accelerated::*;
pub use alphabet::*;
pub use byte_table::*;
pub use compact::*;
pub use filter::*;
pub use numbers::*;
pub use parallel::*;
pub use positions::*;
pub use rows::*;
pub use skips::*;
pub use strides::*;
pub use tables::*;
pub use tagged::*;
pub use template::*;
pub use trie::*;
pub use words::*;
