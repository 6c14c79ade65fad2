//! The whole table of each macro.

mod capturer;
mod census;
mod matcher;
mod memo_plan;
mod plan;
mod search;
mod small_search;
mod tokenizer;

pub use capturer::{CaptureEngine, CaptureEngineKind, Capturer};
pub use census::{Census, CensusKind};
pub use matcher::{Matcher, MatcherForm, Prefixes, PrefixesKind};
pub use memo_plan::MemoPlan;
pub use plan::{
    AsciiCheck, BitStreamsOn, Fallback, LongKernel, LongStrides, Plan, ShortKernel, ShortStrides,
};
pub use search::{FindEngine, GroupsEngine, Part, SearchTable, Settings};
pub use small_search::{SearchEngine, SearchEngineKind, SmallSearchTable};
pub use tokenizer::Tokenizer;

/// The alphabet of the samples: `a`, and all else.
#[cfg(all(test, feature = "validate"))]
fn sample_alphabet() -> crate::automata::Alphabet<'static> {
    use crate::automata::{Alphabet, ByteMap, Unit};
    Alphabet { map: ByteMap::Window { first: b'a', symbols: &[0], outside: 1 }, unit: Unit::Byte }
}
