//! Puts automata into the layouts of `regex-dfa-format`, and picks among their variants.
//!
//! The files here turn the compiler's automata into plain arrays, and [`write`](mod@crate::write) turns those into bytes.

pub(crate) mod accelerated;
pub mod alphabet;
mod comb;
pub mod compact;
pub mod cost;
mod parallel;
pub(crate) mod positions;
pub(crate) mod rows;
#[cfg(test)]
mod samples;
pub(crate) mod scanner;
pub(crate) mod skip;
mod style;
mod table;
pub(crate) mod tagged;
pub(crate) mod trie;

pub use alphabet::MapChoice;
pub use cost::Cost;
pub use regex_dfa_format::automata::RowsKind;
pub use style::Style;
pub use table::Table;
