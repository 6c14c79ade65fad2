//! The engines of `dfa!`.
//!
//! | Engine | Used under | Code |
//! |---|---|---|
//! | [`compact`] | `optimize = size`, and on small targets | Shared by all tables of one form |
//! | [`plain`] | Any goal, where no other table fits the DFA or the budget | Shared by all tables of one form |
//! | [`fast`] | `optimize = speed` on a hosted target, where it is the default | Compiled for each pattern |
//!
//! The fast engine carries out the compiler's `Plan`. [`short`] and [`long`] lead to the kernels for short and for
//! long inputs, and a [`bounded`] pattern needs only the first.

mod bounded;
mod chars;
mod compact;
mod fast;
mod feed;
mod long;
mod matcher;
mod plain;
mod short;
mod speculation;
mod walk;

pub use compact::{byte_table_feed, byte_table_matches, join_rows};
pub use fast::{fast_feed, fast_longest_prefix, fast_matches};
pub use feed::{Cursor, Status};
pub use matcher::{FastDfa, FastMatcher, FastTables, StaticDfa, StaticMatcher};
pub use plain::PlainDfa;
