//! The engine of `regex!`, `regex_set!` and `FromMatch` on a hosted target.
//!
//! An expansion is one table and a call of [`Searcher::new`], which reads the header while Rust compiles and
//! points to the kernels that the table needs. Each kernel is a plain function of the table, so hundreds of
//! patterns share one copy, and the linker drops those that no pattern points to. The searcher's own methods
//! are never inlined, so they are compiled with this crate, rather than at each build of the user's.

mod ahead;
mod census;
mod code;
mod groups;
pub mod handle;
mod positions;
mod prefilter;
mod search;

use regex_dfa_format::automata::{Accelerated, Label};
use regex_dfa_format::tables::{FindEngine, GroupsEngine, Part, SearchTable};

use super::{Found, Groups, Memory, Span, Tally};
use crate::kernel::accelerated::{AcceleratedDfa, SymbolReader};
use crate::kernel::{Candidates, Until, filter};
use crate::simd::Cpu;
pub use code::SearchCode;

/// A table, and the kernels that run it.
#[derive(Clone, Copy, Debug)]
pub struct Searcher<'a> {
    table: &'a [u8],
    /// Runs [`Part::Filter`].
    filter: Option<filter::Kernel>,
    /// Runs [`Part::Required`].
    required: Option<filter::Kernel>,
    /// Finds a match by the position automaton or the trie.
    find: Option<positions::Find>,
    /// Finds the groups of a match by the position automaton.
    walk: Option<positions::Walk>,
    /// Finds the members of a set by the position automaton or the trie.
    every: Option<positions::Every>,
    code: Option<&'a SearchCode>,
    /// Whether an iterator may find several matches at once.
    is_direct: bool,
    cpu: Cpu,
}

impl<'a> Searcher<'a> {
    /// The searcher of a `regex!` or a `FromMatch`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        let view = SearchTable::new(table);
        let settings = view.settings();
        Self {
            table,
            filter: filter::kernel(view.filter(Part::Filter)),
            required: filter::kernel(view.filter(Part::Required)),
            find: match settings.engine {
                FindEngine::Parallel => Some(positions::kernels(settings.set_words).find),
                FindEngine::Trie => Some(positions::find_word),
                _ => None,
            },
            walk: match settings.groups {
                GroupsEngine::Walk => Some(positions::kernels(settings.set_words).walk),
                GroupsEngine::Whole | GroupsEngine::Tagged => None,
            },
            every: None,
            code: None,
            is_direct: settings.is_direct,
            cpu: Cpu::Wide,
        }
    }

    /// The searcher of a `regex_set!`.
    #[inline]
    pub const fn of_set(table: &'a [u8]) -> Self {
        let view = SearchTable::new(table);
        let every = if view.has(Part::Census) {
            None
        } else if view.has(Part::Trie) {
            Some(positions::every_word as positions::Every)
        } else {
            Some(positions::kernels(view.settings().set_words).every)
        };
        Self { every, ..Self::new(table) }
    }

    /// This searcher, trying `code` before its DFAs' tables.
    pub const fn with_code(self, code: &'a SearchCode) -> Self {
        Self { code: Some(code), ..self }
    }

    /// This searcher with narrower vectors.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// The leftmost-first match from `at`. With [`Until::First`], only its end means anything, and that is
    /// where the search first knew of a match. An iterator has a `memory`.
    #[inline(never)]
    pub fn find(
        &self,
        input: &[u8],
        at: usize,
        until: Until,
        memory: Option<&mut Memory>,
    ) -> Option<Found> {
        self.find_inlined(input, at, until, memory)
    }

    #[inline(always)]
    fn find_inlined(
        &self,
        input: &[u8],
        at: usize,
        until: Until,
        memory: Option<&mut Memory>,
    ) -> Option<Found> {
        let Some(memory) = memory else {
            return self.search(input, at, until, (&mut Candidates::default(), &mut 0), None);
        };
        if self.is_direct && until == Until::Last {
            let found = memory.ahead.take(at).or_else(|| self.find_several(input, at, memory));
            if found.is_some() {
                return found;
            }
        }
        let Memory { candidates, debt, memo, .. } = memory;
        self.search(input, at, until, (candidates, debt), Some(memo))
    }

    /// [`Self::groups`] for tests, which know the size of `scratch` only at run time. It must come unset, and gets the
    /// slots at its front. Returns the label of the match.
    #[inline]
    pub fn capture(
        &self,
        input: &[u8],
        at: usize,
        memory: Option<&mut Memory>,
        scratch: &mut [usize],
    ) -> Label {
        self.locate(input, at, memory).and_then(|span| self.fill(input, span, scratch)).unwrap_or(0)
    }

    /// Where to look for the groups: the match from `at`, or all the rest of the input if the pattern is anchored and
    /// its tagged DFA finds the match by itself.
    #[inline(never)]
    fn locate(&self, input: &[u8], at: usize, memory: Option<&mut Memory>) -> Option<Span> {
        match SearchTable::new(self.table).settings().needs_start {
            true => Some(self.find_inlined(input, at, Until::Last, memory)?.span),
            false => self.may_match(input, at).then_some(Span { start: at, end: input.len() }),
        }
    }

    /// The `N` groups of the leftmost-first match from `at`. The `WORDS` of scratch are set up only once a match is
    /// likely.
    #[inline]
    pub fn groups<const N: usize, const WORDS: usize>(
        &self,
        input: &[u8],
        at: usize,
        memory: Option<&mut Memory>,
    ) -> Option<Groups<N>> {
        let span = self.locate(input, at, memory)?;
        super::groups::<N, WORDS>(|_, scratch| self.fill(input, span, scratch).unwrap_or(0))
    }

    /// Notes in `tally` each pattern of a set that occurs.
    #[inline(never)]
    pub fn census(&self, input: &[u8], tally: &Tally) {
        Call::new(self, input).census(tally);
    }
}

/// What one call of a [`Searcher`] works on: the views of its table, and the input.
struct Call<'s> {
    searcher: &'s Searcher<'s>,
    table: SearchTable<'s>,
    symbols: SymbolReader<'s>,
    input: &'s [u8],
}

impl<'s> Call<'s> {
    #[inline(always)]
    fn new(searcher: &'s Searcher<'s>, input: &'s [u8]) -> Self {
        let table = SearchTable::new(searcher.table);
        Self { searcher, table, symbols: SymbolReader::new(table), input }
    }

    /// The DFA that is `part`, if there is one.
    #[inline(always)]
    fn dfa(&self, part: Part) -> Option<AcceleratedDfa<'_, 's>> {
        let table = Accelerated::new(self.table.part(part))?;
        Some(AcceleratedDfa { table, symbols: &self.symbols, cpu: self.searcher.cpu })
    }
}
