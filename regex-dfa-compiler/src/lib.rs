//! The compiler behind `regex-dfa-runtime`: from a pattern to static tables.
//!
//! The macros and the command-line tool are its only intended users, and its interface may change
//! in any release.
//!
//! Each stage is a folder, which imports only from those above it:
//!
//! | Folder | Stage |
//! |---|---|
//! | [`syntax`] | The syntax tree of `(r)#` |
//! | [`alphabet`] | Symbol classes, and what assertions see of them |
//! | [`positions`] | nullable, firstpos, lastpos and followpos |
//! | [`dfa`] | Dtran, the tagged DFA, and Hopcroft's minimisation |
//! | [`write`](mod@write) | The bytes of each layout of `regex-dfa-format`, from plain arrays |
//! | [`encode`] | Automata in those layouts |
//! | `diagnose` | Errors that take a finished automaton or table to find |
//! | [`targets`] | The engines that each macro gets |
//!
//! ```
//! use regex_dfa_compiler::{Options, Pattern, targets::whole::Whole};
//!
//! let options = Options::default();
//! let whole = Whole::new(&Pattern::new("(a|b)*abb"), &options)?;
//! assert_eq!(whole.state_count(), 4);
//! # Ok::<(), regex_dfa_compiler::Error>(())
//! ```
#![forbid(unsafe_code)]

/// Declares a `u32` index with a type of its own.
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// Wraps a slice index. The compiler's limits keep every index within 32 bits.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The slice index.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

pub mod alphabet;
pub mod dfa;
mod diagnose;
pub mod encode;
mod error;
mod graph;
pub mod limits;
mod numbering;
mod options;
pub mod positions;
#[cfg(test)]
mod stages;
pub mod syntax;
pub mod targets;
pub mod write;

pub use error::{Error, ErrorKind, nearest, printable};
pub use options::{Optimize, Options, Target};
pub use regex_syntax::hir::Look;
pub use syntax::{Haystack, IgnoreCase, Pattern, Role};
