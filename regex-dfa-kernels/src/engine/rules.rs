//! The engine of a lexer: what a derive writes for the rules, and what is made of that.

use crate::kernel::memo::Memo;
use crate::kernel::probe::{self, Probing};
use crate::kernel::{Attempt, Token};

/// An attempt has looked at no byte that lies this far past where it stopped, or past the token of the code.
const SIGHT: usize = 8;

/// A [`Token`] in two words. A call returns those in registers, and so does not force the token of the
/// generated code through memory.
#[derive(Clone, Copy, Debug)]
pub struct Packed {
    /// The rule, or `usize::MAX`.
    rule: usize,
    /// It is 0 only in [`Self::UNSETTLED`], as no token is empty.
    end: usize,
}

impl Packed {
    /// For a token that more input could change.
    pub const UNSETTLED: Self = Self { rule: usize::MAX, end: 0 };

    /// Packs `token`.
    #[inline(always)]
    pub fn new(token: Token) -> Self {
        let (rule, end) = token.unwrap_or((usize::MAX, 1));
        Self { rule, end }
    }

    /// The token.
    #[inline(always)]
    pub fn token(self) -> Token {
        (self.rule != usize::MAX).then_some((self.rule, self.end))
    }

    /// The token, unless it is unsettled.
    #[inline(always)]
    pub fn settled(self) -> Option<Token> {
        (self.end != 0).then(|| self.token())
    }
}

/// The compiled rules of a lexer. An attempt starts before the end of the input.
pub trait Rules: 'static {
    /// How many symbols the DFA has.
    const SYMBOLS: usize;

    /// The DFA.
    fn dfa() -> &'static impl Probing;

    /// Passes some bytes from `at` that would be skipped.
    #[inline(always)]
    fn pass_blanks(_input: &[u8], at: usize) -> usize {
        at
    }

    /// The token at `start` by the generated code, unless that leaves it to the table. The code knows
    /// nothing of earlier attempts.
    #[inline(always)]
    fn by_code(_input: &[u8], _start: usize) -> Option<Token> {
        None
    }

    /// The attempt from `start` by the table.
    fn by_table(input: &[u8], start: usize, memo: &mut Memo) -> Attempt;

    /// The token at `start`, in the quickest way.
    fn token(input: &[u8], start: usize, memo: &mut Memo) -> Token;

    /// The same, unless more input could change it. Only this may have used `memo`.
    #[inline(never)]
    fn settled_token(input: &[u8], start: usize, memo: &mut Memo) -> Packed {
        let by_table = |memo: &mut Memo| Self::by_table(input, start, memo);
        settled_token(
            (Self::dfa(), Self::SYMBOLS),
            input,
            start,
            memo,
            || Self::by_code(input, start),
            by_table,
        )
    }

    /// The first byte from `start` with which no match goes on. In text, that may be any of its character.
    #[inline(never)]
    fn dead_end(input: &[u8], start: usize, is_text: bool) -> usize {
        probe::dead_end(Self::dfa(), input, start, is_text)
    }
}

/// [`Rules::settled_token`] of its parts.
#[inline(always)]
pub fn settled_token(
    (dfa, symbols): (&impl Probing, usize),
    input: &[u8],
    start: usize,
    memo: &mut Memo,
    by_code: impl FnOnce() -> Option<Token>,
    by_table: impl FnOnce(&mut Memo) -> Attempt,
) -> Packed {
    let is_inside = |at: usize| at.saturating_add(SIGHT) <= input.len();
    let quick = memo.is_empty().then(by_code).flatten();
    if let Some(token) = quick.filter(|token| is_inside(token.map_or(start, |token| token.1))) {
        return Packed::new(token);
    }
    // An attempt that is stopped by the memo ends as an earlier one did, and that was settled.
    let attempt = by_table(memo);
    if !is_inside(attempt.stop) && probe::is_open(dfa, symbols, input, start) {
        *memo = Memo::default();
        return Packed::UNSETTLED;
    }
    Packed::new(attempt.token)
}
