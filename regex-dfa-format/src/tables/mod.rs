//! The whole table of each macro.

mod capturer;
mod census;
mod matcher;
mod prefilter;
mod searcher;
mod tokenizer;
mod tuning;

pub use capturer::{CaptureEngine, CaptureEngineKind, Capturer};
pub use census::{Census, CensusKind};
pub use matcher::{Matcher, MatcherForm, Prefixes, PrefixesKind};
pub use prefilter::Prefilter;
pub use searcher::{SearchEngine, SearchEngineKind, Searcher};
pub use tokenizer::Tokenizer;
pub use tuning::{LongKernel, LongKernelKind, ShortKernel, ShortKernelKind, Tuning};

/// The alphabet of the samples: `a`, and all else.
#[cfg(all(test, feature = "validate"))]
fn sample_alphabet() -> crate::automata::Alphabet<'static> {
    use crate::automata::{Alphabet, ByteMap, Unit};
    Alphabet { map: ByteMap::Window { first: b'a', symbols: &[0], outside: 1 }, unit: Unit::Byte }
}
