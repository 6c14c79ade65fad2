//! What a kernel needs beside an automaton.

mod byte_set;
mod filter;
mod grams;
mod keywords;
mod run;
mod skips;
mod template;
mod words;

pub use byte_set::ByteSet;
pub use filter::{Buckets, Filter, FilterKind, Masked};
pub use grams::Grams;
pub use keywords::Keywords;
pub use run::Run;
pub use skips::Skips;
pub use template::Template;
pub use words::Words;
