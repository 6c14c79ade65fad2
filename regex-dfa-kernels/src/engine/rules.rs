//! The engine of a lexer. A derive implements [`LexerRules`], whose provided methods put the generated code, the
//! table and the memo together.

use core::num::NonZeroUsize;

use regex_dfa_format::tables::MemoPlan;

use super::token::longest_token;
use crate::kernel::memo::{DfaMemo, Memo, MergingMemo};
use crate::kernel::probe::{self, Probing};
use crate::kernel::{Attempt, CompactDfa, Token};

/// An attempt depends on no byte that lies this far past where the table stopped, or past a token of the generated
/// code. It may have read two more characters, of four bytes each.
const MAX_LOOKAHEAD: usize = 8;

/// A [`Token`] in two words, since no token ends at offset 0. A call returns it in registers, which saves a lexer
/// with code 68 bytes of flash on a Cortex-M0.
type PackedToken = Option<(usize, NonZeroUsize)>;

#[inline(always)]
fn pack(token: Token) -> PackedToken {
    token.and_then(|(rule, end)| Some((rule, NonZeroUsize::new(end)?)))
}

#[inline(always)]
fn unpack(token: PackedToken) -> Token {
    token.map(|(rule, end)| (rule, end.get()))
}

/// The compiled rules of a lexer. Each `start` must lie before the end of the input.
pub trait LexerRules: Sized + 'static {
    /// How many symbols the DFA has.
    const SYMBOLS: usize;

    /// What the table's attempts must remember.
    const MEMO_PLAN: MemoPlan<'static>;

    /// Whether [`by_code`](Self::by_code) is implemented.
    const HAS_CODE: bool = false;

    /// The DFA of all the rules.
    fn dfa() -> &'static impl Probing;

    /// Passes some of the bytes from `at` that would only make skipped tokens.
    #[inline(always)]
    fn pass_blanks(_input: &[u8], at: usize) -> usize {
        at
    }

    /// Finds the token at `start` by the generated code, or returns `None` to leave it to the table. The code
    /// knows nothing of earlier attempts, so it must not run while the memo keeps any.
    #[inline(always)]
    fn by_code(_input: &[u8], _start: usize) -> Option<Token> {
        None
    }

    /// Makes the attempt from `start` by the table. A lexer with trailing context overrides this.
    #[inline(always)]
    fn by_table(input: &[u8], start: usize, memo: DfaMemo) -> Attempt {
        longest_token(Self::dfa(), input, start, memo)
    }

    /// Finds the token at `start`. A lexer with the merging memo overrides this with [`merging_token`].
    #[inline(always)]
    fn token(input: &[u8], start: usize, memo: &mut Memo) -> Token {
        if const { !Self::HAS_CODE } {
            return Self::by_table(input, start, DfaMemo::new(Some(memo), Self::MEMO_PLAN)).token;
        }
        if const { Self::MEMO_PLAN.is_none() } || memo.is_empty() {
            if let Some(token) = Self::by_code(input, start) {
                return token;
            }
        }
        // The call is lent no more than it needs, so that the rest of the lexer can stay in registers.
        if const { Self::MEMO_PLAN.is_none() } {
            unpack(call_table::<Self>(input, start))
        } else {
            unpack(call_table_with_memo::<Self>(input, start, memo))
        }
    }

    /// Finds the token at `start` of an input that may go on, or returns `None` if more input could change it. No other
    /// method may have used `memo`.
    #[inline(never)]
    fn settled_token(input: &[u8], start: usize, memo: &mut Memo) -> Option<Token> {
        settled_token(
            (Self::dfa(), Self::SYMBOLS),
            input,
            start,
            memo,
            || Self::by_code(input, start),
            |memo| Self::by_table(input, start, DfaMemo::new(Some(memo), Self::MEMO_PLAN)),
        )
    }

    /// The first byte from `start` with which no match can go on. In text, it may be any byte of its character.
    #[inline(never)]
    fn dead_end(input: &[u8], start: usize, is_text: bool) -> usize {
        probe::dead_end(Self::dfa(), input, start, is_text)
    }
}

#[inline(never)]
fn call_table<R: LexerRules>(input: &[u8], start: usize) -> PackedToken {
    pack(R::by_table(input, start, DfaMemo::new(None, MemoPlan::NONE)).token)
}

#[inline(never)]
fn call_table_with_memo<R: LexerRules>(input: &[u8], start: usize, memo: &mut Memo) -> PackedToken {
    pack(R::by_table(input, start, DfaMemo::new(Some(memo), R::MEMO_PLAN)).token)
}

/// [`LexerRules::token`] for a lexer with the merging memo. `table` returns the DFA and that memo's plan. It is a
/// function so that both stay constants inside a call that is not inlined.
#[inline(always)]
pub fn merging_token<R: LexerRules, const FORM: u8>(
    table: impl Fn() -> (&'static CompactDfa<'static, FORM, true>, MemoPlan<'static>),
    input: &[u8],
    start: usize,
    memo: &mut Memo,
) -> Token {
    #[inline(never)]
    fn call<const FORM: u8>(
        table: impl Fn() -> (&'static CompactDfa<'static, FORM, true>, MemoPlan<'static>),
        input: &[u8],
        start: usize,
        memo: &mut MergingMemo,
    ) -> PackedToken {
        pack(memo.token(table(), input, start))
    }
    if const { !R::HAS_CODE } {
        return memo.merging.token(table(), input, start);
    }
    if memo.merging.is_empty() {
        if let Some(token) = R::by_code(input, start) {
            return token;
        }
    }
    // The call is lent a copy, so that the lexer can stay in registers.
    let mut merging = memo.merging;
    let token = unpack(call(table, input, start, &mut merging));
    memo.merging = merging;
    token
}

/// The body of [`LexerRules::settled_token`], which tests call with tables that no derive has written. The `dfa`
/// has so many `symbols`.
#[inline(always)]
pub fn settled_token(
    (dfa, symbols): (&impl Probing, usize),
    input: &[u8],
    start: usize,
    memo: &mut Memo,
    by_code: impl FnOnce() -> Option<Token>,
    by_table: impl FnOnce(&mut Memo) -> Attempt,
) -> Option<Token> {
    let is_far_from_end = |at: usize| at.saturating_add(MAX_LOOKAHEAD) <= input.len();
    let quick = memo.is_empty().then(by_code).flatten();
    if let Some(token) = quick.filter(|token| is_far_from_end(token.map_or(start, |(_, end)| end)))
    {
        return Some(token);
    }
    // If the memo stops an attempt, that attempt ends as an earlier one did, and the earlier one was settled.
    let attempt = by_table(memo);
    if !is_far_from_end(attempt.stop) && probe::is_open(dfa, symbols, input, start) {
        *memo = Memo::default();
        return None;
    }
    Some(attempt.token)
}
