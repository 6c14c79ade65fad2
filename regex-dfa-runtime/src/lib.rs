#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_debug_implementations)]

#[cfg(feature = "alloc")]
extern crate alloc;

pub mod bytes;
#[cfg(feature = "alloc")]
pub mod compat;
mod convert;
mod dfa;
mod from_match;
mod haystack;
mod lex;
mod macros;
mod regex;
mod set;
mod stream;
mod target;

pub use dfa::Dfa;
pub use from_match::{FromMatch, FromMatchError};
pub use haystack::Haystack;
pub use lex::{Lex, LexError, Lexer, Spanned};
pub use regex::{
    CaptureMatches, Captures, Match, Matches, NoExpand, Regex, Replacer, Split, SplitN,
    SubCaptureMatches,
};
pub use regex_dfa_kernels::engine::Status;
pub use set::{RegexSet, SetFinds, SetMatch, SetMatches, SetMatchesIter};
pub use stream::Stream;
pub use target::{FromMatch, Lex};

/// What expansions and this project's own tests need. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u64, usize};
    pub use core::result::Result::{self, Err, Ok};

    pub use regex_dfa_format::automata::{
        Alphabet, Backtracker, ByteTable, CharMap, Positions, Programs, Scanner,
    };
    pub use regex_dfa_format::kernels::WordHash;
    pub use regex_dfa_format::tables::{
        AsciiCheck, BitStreamsOn, Capturer, Census, Fallback, LongKernel, LongStrides, MemoPlan,
        Plan, ShortKernel, ShortStrides, Tokenizer,
    };
    pub use regex_dfa_kernels::Cpu;
    #[cfg(feature = "__steps")]
    pub use regex_dfa_kernels::STEPS;
    pub use regex_dfa_kernels::engine::*;
    pub use regex_dfa_kernels::kernel::memo::{DfaMemo, Memo, NfaMemo};
    pub use regex_dfa_kernels::kernel::{
        Attempt, ByteClasses, CompactDfa, GeneralDfa, Probing, SPECIALIZED, Scan, Scanning, Token,
        Until, match_star, name_or_keyword, pass_blanks, pass_field, pass_run,
        unit::{Step, ahead as unit_ahead, wide as wide_unit},
    };

    pub use crate::convert::Piece;
    pub use crate::dfa::Kernels;
    pub use crate::from_match::{optional_field, required_field};
    pub use crate::haystack::is_text;
    #[cfg(feature = "__logos")]
    pub use crate::target::Logos;
    pub use crate::target::expand;
}
