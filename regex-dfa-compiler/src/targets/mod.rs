//! What each macro compiles to: the choice of its engines, and their tables.

pub mod captures;
pub mod from_match;
pub mod lex;
mod program;
pub mod search;
pub mod whole;

pub use program::Program;
