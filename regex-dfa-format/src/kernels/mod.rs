//! What a kernel needs beside an automaton.

mod byte_set;
mod filter;
mod grams;
mod skips;
mod strides;
mod template;
mod words;

pub use byte_set::ByteSet;
pub use filter::{Buckets, Filter, FilterKind, Masked};
pub use grams::Grams;
pub use skips::Skips;
pub use strides::{High, Strides};
pub use template::Template;
pub use words::{WordHash, WordKey};
