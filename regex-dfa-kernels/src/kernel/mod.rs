//! The loops that read input. Each runs one layout of `regex-dfa-format`.

pub(crate) mod accelerated;
pub(crate) mod backtrack;
pub(crate) mod bit_streams;
pub(crate) mod branchless;
pub(crate) mod byte_table;
mod candidates;
pub(crate) mod chars;
pub(crate) mod compact;
pub(crate) mod filter;
pub(crate) mod general;
mod hashed;
pub mod memo;
mod paging;
pub(crate) mod parallel;
pub(crate) mod probe;
mod ranges;
pub(crate) mod register_dfa;
pub(crate) mod registers;
pub(crate) mod scan;
pub(crate) mod simulation;
pub(crate) mod skip;
pub(crate) mod strides;
pub(crate) mod tagged;
pub(crate) mod template;
pub(crate) mod trie;
pub mod unit;
pub mod utf8;
pub(crate) mod words;

pub use bit_streams::{ByteClasses, match_star};
pub(crate) use candidates::Candidates;
pub use compact::CompactDfa;
pub use general::{GeneralDfa, SPECIALIZED};
pub(crate) use parallel::Query;
pub use probe::Probing;
pub use ranges::{pass_blanks, pass_field, pass_run};
pub use scan::{Attempt, Found, Scan, Scanning, Span, Token, Until};
pub use words::name_or_keyword;

/// What a slot or a register holds before it is set.
pub(crate) const UNSET: usize = usize::MAX;
