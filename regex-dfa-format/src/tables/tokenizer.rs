//! The table of a lexer.

use crate::automata::{Alphabet, Scanner, Tagged};
use crate::wire::{Cells, Numbers, Reader, Section};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};

layout! {
    /// One DFA for all the rules, and a *splitter* for each that has trailing context: a tagged DFA
    /// that finds where the `r₁` of `r₁/r₂` ends.
    pub struct Tokenizer<'a> {
        /// The symbols that the DFA and the splitters share.
        pub alphabet: Alphabet<'a> as Alphabet,
        /// Finds the longest match.
        pub scanner: Scanner<'a> as Scanner,
        /// The splitters' tables, end to end.
        pub splitters: &'a [u8] as Section,
        /// Where each rule's splitter starts in `splitters`. The list stops after the last rule that has one.
        pub bounds: Cells<'a> as Numbers,
    }
}

impl<'a> Tokenizer<'a> {
    /// The register in which a splitter leaves the end of `r₁`.
    pub const HEAD_END: usize = 3;

    /// A view of `table`.
    #[inline]
    pub const fn new(table: &'a [u8]) -> Self {
        Self::read(&mut Reader(table))
    }

    /// The splitter of `rule`, if it has trailing context.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn splitter(&self, rule: usize) -> Option<Tagged<'a>> {
        match self.splitters.get(self.bounds.get(rule)..self.bounds.get(rule + 1)) {
            None | Some([]) => None,
            Some(table) => Some(Tagged::new(table)),
        }
    }
}

#[cfg(feature = "validate")]
impl Tokenizer<'_> {
    /// Checks every offset and state number of a table for `rules` rules, which is run with `words` of
    /// scratch.
    pub fn validate(table: &[u8], rules: usize, words: usize) -> Result<(), Invalid> {
        let tokenizer = Tokenizer::new(table);
        rewrites(table, |out| tokenizer.write(out))?;
        let (symbols, bounds) = (&tokenizer.alphabet.check()?, tokenizer.bounds);
        tokenizer.scanner.check(symbols, rules)?;
        ensure(
            bounds.iter().is_sorted() && bounds.iter().last() == Some(tokenizer.splitters.len()),
            "the splitters lie end to end",
        )?;
        (0..rules)
            .filter_map(|rule| tokenizer.splitter(rule))
            .try_for_each(|dfa| dfa.check(symbols, rules, words))
    }
}
