//! What each macro compiles to: the choice of its engines, and their tables.

pub mod captures;
pub mod code;
pub mod from_match;
pub mod lex;
mod memo;
pub mod search;
mod symbols;
pub mod whole;

pub use memo::MemoKind;
pub use symbols::Symbols;
