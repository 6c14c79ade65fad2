#![doc = include_str!("../README.md")]
#![no_std]
#![deny(unsafe_code)]
#![warn(missing_debug_implementations)]

/// Writes `$body` out once for each value of the constant `$name`, whatever the optimiser's goal.
macro_rules! unrolled {
    ($name:ident in [$($value:literal),*] => $body:expr) => {
        $({
            const $name: usize = $value;
            $body
        })*
    };
}

mod branchless;
mod dfa;
mod macros;
mod stream;
mod table;
mod utf8;
mod vector;
mod whole;

pub use dfa::Dfa;
pub use stream::{Status, Stream};

/// What expansions and this project's own tests need. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use regex_dfa_macro::dfa;

    pub use crate::stream::Cursor;
    pub use crate::table::Compiled;
    pub use crate::vector::Cpu;
    pub use crate::whole::Matcher;
}
