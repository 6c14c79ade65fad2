//! The compiler behind `regex-dfa-runtime`: from a pattern to static tables.
//!
//! The macros and the command-line tool are its only intended users, and its interface may change
//! in any release.
//!
//! | Step | Module |
//! |---|---|
//! | Syntax tree of `(r)#` | [`syntax`], [`tree`] |
//! | nullable, firstpos, lastpos, followpos | [`followpos`] |
//! | Symbol classes | [`alphabet`] |
//! | Dtran | [`dtran`] |
//! | The other route: Thompson's NFA and the subset construction | `thompson`, with that feature |
//! | Hopcroft's minimisation | [`minimize`] |
//! | followpos in order of priority, with the ends of groups | [`priority`] |
//! | Engines and tables for each macro | [`whole`], [`search`], [`captures`], [`fields`], [`lex`] |
//!
//! ```
//! use regex_dfa_compiler::{Options, Pattern, whole::Whole};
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
pub mod captures;
pub mod class;
pub mod dfa;
pub mod dtran;
mod error;
pub mod example;
pub mod fields;
pub mod followpos;
mod hidden;
pub mod lex;
pub mod limits;
pub mod look;
pub mod minimize;
mod options;
pub mod priority;
pub mod search;
mod sort;
pub mod syntax;
pub mod table;
mod tagged;
#[cfg(feature = "thompson")]
pub mod thompson;
pub mod tree;
mod utf8;
pub mod whole;

pub use error::{Error, ErrorKind, printable};
pub use options::{Optimize, Options, Target};
pub use regex_syntax::hir::Look;
pub use syntax::{Haystack, Pattern};
