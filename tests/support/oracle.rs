//! `regex-automata`'s PikeVM, which takes none of the shortcuts of its faster engines.

use std::cell::RefCell;

use regex_automata::nfa::thompson::{self, pikevm};
use regex_automata::{Anchored, Input, MatchKind, util::syntax};
use regex_dfa_compiler::Haystack;

/// The right answers for one pattern.
pub struct Oracle {
    vm: pikevm::PikeVM,
    cache: RefCell<pikevm::Cache>,
}

impl Oracle {
    fn new(pattern: &str, haystack: Haystack, kind: MatchKind) -> Option<Self> {
        let utf8 = haystack == Haystack::Str;
        let vm = pikevm::PikeVM::builder()
            .syntax(syntax::Config::new().utf8(utf8))
            .thompson(thompson::Config::new().utf8(utf8).nfa_size_limit(Some(8 << 20)))
            .configure(pikevm::Config::new().match_kind(kind))
            .build(pattern)
            .ok()?;
        Some(Self { cache: vm.create_cache().into(), vm })
    }

    /// An oracle for the longest match, unless `regex-automata` refuses the pattern.
    pub fn longest(pattern: &str) -> Option<Self> {
        Self::new(pattern, Haystack::Bytes, MatchKind::All)
    }

    /// Where the best match that starts at `at` ends.
    pub fn end_from(&self, input: &[u8], at: usize) -> Option<usize> {
        let input = Input::new(input).range(at..).anchored(Anchored::Yes);
        self.vm.find(&mut self.cache.borrow_mut(), input).map(|found| found.end())
    }
}
