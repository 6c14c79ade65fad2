//! How far a lexer's attempt can go, whatever it matches on the way: its longest *viable prefix*.
//!
//! With the rules `let` and `[0-9]+`, the input `lex` has no token, and `le` is the viable prefix. That answers two
//! questions. [`dead_end`] gives 2, where logos's interface ends the error. [`is_open`] is true for `le` and for `12`,
//! so a lexer that is fed in pieces must wait for more input.
//!
//! Both take one step at a time, so they are asked only after an error, or near the end of the input.

use regex_dfa_format::automata::{CharMap, DEAD, MatchDelay, State, Symbol, Unit};

use super::compact::after;
use super::unit::Step;
use super::utf8::{completions, is_continuation};
use super::{CompactDfa, GeneralDfa, Scanning};

/// A lexer's DFA, in any layout, with the details of its states that [`Scanning`] hides.
pub trait Probing: Scanning {
    /// The state after a symbol, or after the edge of the input.
    fn after(&self, state: State, symbol: Option<Symbol>) -> State;

    /// The state that matches nothing more.
    fn dead(&self) -> State;

    /// Whether every transition from `state` is dead.
    fn is_last(&self, state: State) -> bool;

    /// When a state reports a match.
    fn delay(&self) -> MatchDelay;

    /// What the DFA reads in one step.
    fn unit_kind(&self) -> Unit<'_>;
}

impl<const FORM: u8> Probing for GeneralDfa<'_, FORM> {
    #[inline]
    fn after(&self, state: State, symbol: Option<Symbol>) -> State {
        let dfa = &self.scanner.automaton;
        dfa.rows.next(state, symbol.unwrap_or(dfa.edge))
    }

    fn dead(&self) -> State {
        DEAD
    }

    fn is_last(&self, state: State) -> bool {
        state < self.scanner.automaton.first_special
    }

    fn delay(&self) -> MatchDelay {
        self.scanner.delay
    }

    fn unit_kind(&self) -> Unit<'_> {
        self.alphabet.unit
    }
}

impl<const FORM: u8> Probing for CompactDfa<'_, FORM, true> {
    fn after(&self, state: State, symbol: Option<Symbol>) -> State {
        after(&self.table, state, symbol.map(|symbol| Step { symbol, len: 1 }))
    }

    fn dead(&self) -> State {
        self.table.form().dead()
    }

    fn is_last(&self, state: State) -> bool {
        !self.table.has_row(state)
    }

    fn delay(&self) -> MatchDelay {
        self.table.form().delay
    }

    fn unit_kind(&self) -> Unit<'_> {
        self.chars
            .filter(|_| self.table.form().has_chars)
            .map_or(Unit::Byte, |chars| Unit::Char(*chars))
    }
}

/// The state after `symbol`, unless no match can include that symbol.
#[inline(always)]
fn taking(dfa: &impl Probing, state: State, symbol: Symbol) -> Option<State> {
    let next = dfa.after(state, Some(symbol));
    (!dfa.delay().rejects_unit(next == dfa.dead(), || dfa.is_last(next))).then_some(next)
}

/// Follows the longest viable prefix from `at`, and returns the state and the offset at its end.
#[inline(always)]
fn walk(dfa: &impl Probing, input: &[u8], mut at: usize) -> (State, usize) {
    let mut state = dfa.first_state(input, at);
    while let Some(step) = dfa.unit(input, at) {
        let Some(next) = taking(dfa, state, step.symbol) else { break };
        (state, at) = (next, at.wrapping_add(step.len));
        crate::steps::count(1);
    }
    (state, at)
}

/// If `begun` is a truncated character, the first and the last code point that it may become.
fn unfinished(begun: &[u8]) -> Option<(u32, u32)> {
    completions(begun).filter(|_| begun.iter().skip(1).all(|&byte| is_continuation(byte)))
}

/// Whether more input could change how the attempt from `start` ends. `symbols` is the size of the alphabet.
#[inline(always)]
pub(crate) fn is_open(dfa: &impl Probing, symbols: usize, mut input: &[u8], start: usize) -> bool {
    if !matches!(dfa.unit_kind(), Unit::Byte) {
        let mut cuts =
            (1..4).filter_map(|len| input.split_at_checked(input.len().checked_sub(len)?));
        input = cuts.find(|cut| unfinished(cut.1).is_some()).map_or(input, |cut| cut.0);
    }
    let (state, at) = walk(dfa, input, start);
    let differs = |symbol| dfa.after(state, Some(symbol)) != dfa.after(state, None);
    at >= input.len()
        && if dfa.delay().needs_edge_step() {
            (0..symbols).any(differs)
        } else {
            !dfa.is_last(state)
        }
}

/// The offset of the first byte from `start` with which no match goes on.
///
/// It may lie inside a character: where only `é` could come next, `è` fails at its second byte. If the input `is_text`
/// and the very first character fails, the offset is `start`.
#[inline(always)]
pub(crate) fn dead_end(dfa: &impl Probing, input: &[u8], start: usize, is_text: bool) -> usize {
    let (state, at) = walk(dfa, input, start);
    match (dfa.unit_kind(), input.get(at)) {
        (Unit::Char(chars), Some(0xC2..)) if !is_text || at > start => {
            let is_begun = |len: &usize| {
                let begun = input.get(at..at.wrapping_add(*len)).and_then(unfinished);
                begun.is_some_and(|range| {
                    has_symbol(&chars, range, &|symbol| taking(dfa, state, symbol).is_some())
                })
            };
            at.wrapping_add((1..4).take_while(is_begun).count())
        }
        _ => at,
    }
}

/// Whether some character from `code` to `last` has a `wanted` symbol.
fn has_symbol(
    chars: &CharMap,
    (mut code, last): (u32, u32),
    wanted: &dyn Fn(Symbol) -> bool,
) -> bool {
    while code <= last {
        let (symbol, end) = chars.runs.locate(code);
        if wanted(symbol) {
            return true;
        }
        code = end;
    }
    false
}
