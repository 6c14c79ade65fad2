//! The kernel of a lexer.

use regex_dfa_macro::specialize;

use crate::table::{Alphabet, Cells, Compiled, Reader, Scanner, Tagged, UNSET, Until};
use crate::vector::Cpu;

/// The register in which a tagged DFA leaves the end of the `r₁` in `r₁/r₂`.
const HEAD_END: usize = 3;

/// A rule, and where its token ends.
pub type Token = Option<(usize, usize)>;

/// A view of the table of a lexer: `alphabet`, a section each for `scanner` and `splitters`, and
/// `bounds`.
#[derive(Clone, Copy, Debug)]
pub struct Tokenizer<'a> {
    alphabet: Alphabet<'a>,
    scanner: Scanner<'a>,
    /// A [`Tagged`] for each rule that has lookahead.
    splitters: &'a [u8],
    /// Where each rule's starts.
    bounds: Cells<'a>,
}

impl<'a> Tokenizer<'a> {
    /// Reads the header of `table`.
    pub const fn new(table: &'a [u8]) -> Self {
        let mut table = Reader(table);
        Self {
            alphabet: Alphabet::with_form(&mut table),
            scanner: Scanner::new(table.section()),
            splitters: table.section(),
            bounds: table.numbers(),
        }
    }

    /// The token that starts at `at`. `scratch` must come unset.
    #[specialize]
    pub fn token(&self, input: &[u8], at: usize, scratch: &mut [usize]) -> Token {
        let scan = self.scanner.forward(&self.alphabet, input, at, Until::Last, Cpu::Wide);
        let rule = scan.label.checked_sub(1)?;
        match self.splitters.get(self.bounds.get(rule)..self.bounds.get(rule + 1)) {
            None | Some([]) => Some((rule, scan.end)),
            Some(splitter) => {
                Tagged::new(splitter).run(&self.alphabet, input, at, scratch);
                Some((rule, *scratch.get(HEAD_END)?))
            }
        }
    }
}

/// [`Tokenizer::token`], compiled for the table `P`, with `WORDS` of scratch on the stack.
#[inline(never)]
pub fn token_by_table<P: Compiled, const WORDS: usize>(input: &[u8], at: usize) -> Token {
    const { &Tokenizer::new(P::TABLE) }.token(input, at, &mut [UNSET; WORDS])
}
