//! What runs each macro's table: kernels, put together.

mod capture;
mod entry;
mod search;
mod token;
mod whole;

pub use capture::{Groups, capture};
pub use entry::{Compiled, RegexEntry, match_fields, token_by_table};
pub use search::{Searcher, Span};
pub use token::{Token, token};
pub use whole::{Cursor, Matcher, Status};
