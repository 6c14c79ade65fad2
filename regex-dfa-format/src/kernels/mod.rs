//! What a kernel needs beside an automaton.

mod byte_set;
mod filter;
mod run;
mod skips;
mod template;
mod words;

pub use byte_set::ByteSet;
pub use filter::{Buckets, Filter, FilterKind, Keys, Masked};
pub use run::Run;
pub use skips::Skips;
pub use template::Template;
pub use words::Words;
