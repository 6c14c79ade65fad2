//! `regex-automata`'s PikeVM, which takes none of the prefilters of its faster engines.

use std::cell::RefCell;
use std::ops::Range;

use regex_automata::nfa::thompson::{self, pikevm};
use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input, MatchKind, util::syntax};
use regex_dfa_compiler::Haystack;

/// The span of each group that took part in a match.
pub type Groups = Vec<Option<Range<usize>>>;

fn groups(captures: &Captures) -> Groups {
    captures.iter().map(|span| span.map(|span| span.range())).collect()
}

/// The right answers for one pattern.
pub struct Oracle {
    vm: pikevm::PikeVM,
    cache: RefCell<pikevm::Cache>,
}

impl Oracle {
    fn new(patterns: &[impl AsRef<str>], haystack: Haystack, kind: MatchKind) -> Option<Self> {
        let utf8 = haystack == Haystack::Str;
        let vm = pikevm::PikeVM::builder()
            .syntax(syntax::Config::new().utf8(utf8))
            .thompson(thompson::Config::new().utf8(utf8).nfa_size_limit(Some(8 << 20)))
            .configure(pikevm::Config::new().match_kind(kind))
            .build_many(patterns)
            .ok()?;
        Some(Self { cache: vm.create_cache().into(), vm })
    }

    /// An oracle for the longest match, unless `regex-automata` refuses the pattern.
    pub fn longest(pattern: &str) -> Option<Self> {
        Self::new(&[pattern], Haystack::Bytes, MatchKind::All)
    }

    /// An oracle for the leftmost-first match, likewise.
    pub fn first(pattern: &str, haystack: Haystack) -> Option<Self> {
        Self::new(&[pattern], haystack, MatchKind::LeftmostFirst)
    }

    /// The same for several patterns, the first preferred.
    pub fn first_of(patterns: &[String], haystack: Haystack) -> Option<Self> {
        Self::new(patterns, haystack, MatchKind::LeftmostFirst)
    }

    /// Whether there is a match anywhere. Unlike a search, it tries each start, so that an empty match
    /// inside a character cannot hide another.
    pub fn occurs(&self, input: &[u8]) -> bool {
        (0..=input.len()).any(|at| self.end_from(input, at).is_some())
    }

    /// The groups of the best match from `at`, the whole match first.
    pub fn groups_from(&self, input: &[u8], at: usize) -> Option<Groups> {
        let mut captures = self.vm.create_captures();
        self.vm.captures(
            &mut self.cache.borrow_mut(),
            Input::new(input).range(at..),
            &mut captures,
        );
        captures.is_match().then(|| groups(&captures))
    }

    /// The groups of each match.
    pub fn all_groups(&self, input: &[u8]) -> Vec<Groups> {
        self.vm
            .captures_iter(&mut self.cache.borrow_mut(), input)
            .map(|found| groups(&found))
            .collect()
    }

    /// Whether the longest match within `span` is all of it. Assertions see the rest of the input.
    pub fn matches_exactly(&self, input: &[u8], span: Range<usize>) -> bool {
        let input = Input::new(input).range(span.clone()).anchored(Anchored::Yes);
        self.vm
            .find(&mut self.cache.borrow_mut(), input)
            .is_some_and(|found| found.end() == span.end)
    }

    /// Where the best match that starts at `at` ends.
    pub fn end_from(&self, input: &[u8], at: usize) -> Option<usize> {
        let input = Input::new(input).range(at..).anchored(Anchored::Yes);
        self.vm.find(&mut self.cache.borrow_mut(), input).map(|found| found.end())
    }
}

/// The right answers for the patterns of a `FromMatch`.
pub struct Variants(Vec<Oracle>);

impl Variants {
    /// An oracle, unless `regex-automata` refuses one of `patterns`.
    pub fn new(patterns: &[String]) -> Option<Self> {
        let whole = |pattern| Oracle::first(&format!(r"\A(?:{pattern})\z"), Haystack::Bytes);
        patterns.iter().map(whole).collect::<Option<_>>().map(Self)
    }

    /// The first pattern that matches all of `input`, with the whole match and `count` groups.
    pub fn first(&self, input: &[u8], count: usize) -> Option<(usize, Groups)> {
        self.0.iter().enumerate().find_map(|(rule, oracle)| {
            let mut groups = oracle.groups_from(input, 0)?;
            groups.resize(count + 1, None);
            Some((rule, groups))
        })
    }
}
