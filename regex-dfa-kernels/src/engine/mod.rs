//! What runs each macro's tables: kernels, put together.

mod capture;
mod entry;
mod hosted;
mod nfa;
mod rules;
mod search;
mod token;
mod whole;

pub use crate::kernel::registers::assign;
pub use capture::{
    ANY_ENGINE, Groups, all_of, capture, capture_by_search, capture_compact, group, groups, spread,
};
pub use entry::{
    Aligned, Capture, Find, FindAny, NoGroups, SearcherRef, find, find_any, find_groups, first_end,
    is_any_match, is_match,
};
pub use hosted::{SearchCode, Searcher, handle};
pub use rules::{LexerRules, merging_token, settled_token};
pub use search::*;
pub use token::{longest_token, token_in_context};
pub use whole::*;
