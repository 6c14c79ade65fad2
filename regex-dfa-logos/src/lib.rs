#![doc = include_str!("../README.md")]
#![no_std]
#![warn(missing_debug_implementations)]

mod callback;
mod lexer;
pub mod source;

pub use callback::{Filter, FilterResult, Skip, skip};
pub use lexer::{Lexer, Logos, Span, SpannedIter};
#[cfg(feature = "export_derive")]
pub use regex_dfa_runtime::__private::Logos;
pub use source::Source;

/// What expansions need. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use regex_dfa_runtime::__private::*;

    pub use crate::callback::{Verdict, call};
    pub use crate::lexer::advance;
}
