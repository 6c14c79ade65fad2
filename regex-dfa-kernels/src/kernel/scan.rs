//! Running a DFA that reports where matches end: the textbook's *maximal munch* loop.
//!
//! A run notes each accepting state that it passes, and goes on until the DFA is dead. `[0-9]+(\.[0-9]+)?` on `12.x`
//! notes ends at 1 and 2, and dies on `x`. The match is `12`, though the run read four bytes.
//!
//! [`Scanning`] is that loop for any layout. The functions here are the loops for the general layouts.

use regex_dfa_format::automata::{Alphabet, Automaton, DEAD, Label, Scanner, State};
use regex_dfa_format::wire::byte_at;

use super::skip;
use super::unit::{self, Step};
use super::utf8::is_continuation;
use crate::simd::Cpu;

/// Which match ends a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Until {
    /// The first match that is seen, which is enough to tell that there is one.
    First,
    /// The last match, after which nothing more can match.
    Last,
    /// The last match in an input that was cut short. Assertions do not take the cut for the end of the input, and no
    /// unit starts in the last three bytes, which are there only to complete a character.
    Truncated,
}

impl Until {
    /// The most bytes of a character after its first.
    const CONTEXT: usize = 3;

    /// The input and the goal for a run that need not read past `offset`.
    #[inline(always)]
    pub(crate) fn truncate(self, input: &[u8], offset: usize) -> (&[u8], Self) {
        input
            .get(..offset.saturating_add(Self::CONTEXT))
            .map_or((input, self), |part| (part, Self::Truncated))
    }

    /// The part of `input` in which units may start.
    #[inline(always)]
    pub(crate) fn readable(self, input: &[u8]) -> &[u8] {
        let len = if self == Self::Truncated {
            input.len().wrapping_sub(Self::CONTEXT)
        } else {
            input.len()
        };
        input.get(..len).unwrap_or_default()
    }
}

/// Part of a haystack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

/// A match of one of several patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    /// Where the match lies.
    pub span: Span,
    /// The index of the pattern that matched.
    pub rule: usize,
}

/// The index of the rule that matched and the end of its token, or `None` if no rule matched.
pub type Token = Option<(usize, usize)>;

/// What a lexer's table found.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    /// The token.
    pub token: Token,
    /// How far the attempt read.
    pub(crate) stop: usize,
}

/// What a run found.
#[derive(Clone, Copy, Debug)]
pub struct Scan {
    /// The label of the last match, or zero if there was none.
    pub(crate) label: Label,
    /// Where the last match ended.
    pub(crate) end: usize,
    /// How far the run read.
    pub(crate) stop: usize,
}

impl Scan {
    /// A run whose last match has `label` and ends at `end`, and which read up to `stop`.
    #[inline(always)]
    pub fn new(label: Label, end: usize, stop: usize) -> Self {
        Self { label, end, stop: stop.max(end) }
    }

    #[inline(always)]
    pub(crate) fn nothing(at: usize) -> Self {
        Self { label: 0, end: at, stop: at }
    }

    #[inline(always)]
    pub(crate) fn found(self) -> Option<usize> {
        (self.label != 0).then_some(self.end)
    }

    /// This run as a lexer's attempt, whose token ends at `end`. With trailing context, that is before the match does.
    #[inline(always)]
    pub(crate) fn with_token(self, end: usize) -> Attempt {
        Attempt { token: self.label.checked_sub(1).map(|rule| (rule, end)), stop: self.stop }
    }

    /// The match of this run, if it has one, given the `start` of that match.
    #[inline(always)]
    pub(crate) fn starting_at(self, start: usize) -> Option<Found> {
        Some(Found { span: Span { start, end: self.end }, rule: self.label.checked_sub(1)? })
    }
}

/// A DFA that reports where matches end, in any layout.
pub trait Scanning {
    /// Runs forwards from `at`.
    fn forward(&self, input: &[u8], at: usize, until: Until) -> Scan;

    /// Runs backwards from `at`, and returns the last match that is not below `floor`.
    fn backward(&self, input: &[u8], floor: usize, at: usize) -> Option<usize>;

    /// The state in which a forward run from `at` begins.
    fn first_state(&self, input: &[u8], at: usize) -> State;

    /// The unit that starts at `at`, or `None` at the end.
    fn unit(&self, input: &[u8], at: usize) -> Option<Step>;

    /// The state after a unit, or `None` if the run is over. It may take one more step to say so.
    fn step(&self, state: State, step: Step) -> Option<State>;
}

/// The state in which a run begins, given the unit behind it, if any.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn start(dfa: &Automaton, behind: impl FnOnce() -> Option<Step>) -> State {
    if dfa.looks_behind { next(dfa, dfa.start, behind()) } else { dfa.start }
}

/// The state after a unit, or after the edge of the input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn next(dfa: &Automaton, state: State, step: Option<Step>) -> State {
    dfa.rows.next(state, step.map_or(dfa.edge, |step| step.symbol))
}

/// Runs forwards from `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn forward(
    scanner: &Scanner,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
    until: Until,
    cpu: Cpu,
) -> Scan {
    let (dfa, mut scan) = (&scanner.automaton, Scan::nothing(at));
    let mut state = start(
        dfa,
        #[inline(always)]
        || unit::behind(alphabet, input, at),
    );
    if scanner.delay.reports_in_place() {
        note(scanner, state, at, &mut scan);
    }
    let part = until.readable(input);
    while let Some(&byte) = part.get(at) {
        let step = unit::starting_with(alphabet, byte, input, at);
        state = next(dfa, state, Some(step));
        note(scanner, state, scanner.delay.match_end(at, at + step.len), &mut scan);
        at += step.len;
        if until == Until::First && scan.label != 0 {
            return Scan { stop: at, ..scan };
        }
        if state < dfa.first_plain {
            if state < dfa.first_special || scanner.skips.is_empty() {
                return Scan { stop: at, ..scan };
            }
            // The set may pass all bytes above ASCII, as whole characters. That is wrong in the middle of a character,
            // where a search may start.
            if !alphabet.is_bytewise() && is_continuation(byte_at(input, at)) {
                continue;
            }
            at = skip::span(scanner.skip(state), part, at, cpu);
            if scanner.delay.reports_in_place() {
                note(scanner, state, at, &mut scan);
            }
        }
    }
    if scanner.delay.needs_edge_step() && until != Until::Truncated {
        note(scanner, next(dfa, state, None), at, &mut scan);
    }
    Scan { stop: at, ..scan }
}

/// Gives `each` the end and the label of every match.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn every(
    scanner: &Scanner,
    alphabet: &Alphabet,
    input: &[u8],
    mut each: impl FnMut(usize, Label),
) {
    let dfa = &scanner.automaton;
    let (mut state, mut at) = (start(dfa, || None), 0);
    loop {
        let step = unit::ahead(alphabet, input, at);
        let target = next(dfa, state, step);
        let label = scanner.labels.get(scanner.delay.reporter(state, target));
        if label != 0 {
            each(at, label);
        }
        let Some(step) = step else { return };
        (state, at) = (target, at + step.len);
        if scanner.delay.rejects_unit(state == DEAD, || state < dfa.first_special) {
            return;
        }
    }
}

/// Runs backwards from `at`, and returns the last match that is not below `floor`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn backward(
    scanner: &Scanner,
    alphabet: &Alphabet,
    input: &[u8],
    floor: usize,
    mut at: usize,
) -> Option<usize> {
    let (dfa, mut scan) = (&scanner.automaton, Scan::nothing(at));
    let mut state = start(
        dfa,
        #[inline(always)]
        || unit::ahead(alphabet, input, at),
    );
    loop {
        let step = unit::behind(alphabet, input, at);
        let target = next(dfa, state, step);
        note(scanner, scanner.delay.reporter(state, target), at, &mut scan);
        let goes_on = !scanner.delay.rejects_unit(target == DEAD, || target < dfa.first_special);
        state = target;
        match step {
            Some(step) if goes_on && at >= floor + step.len => at -= step.len,
            _ => return scan.found(),
        }
    }
}

/// Records a match that ends at `at`, if `state` has a label.
#[cfg_attr(not(debug_assertions), inline(always))]
fn note(scanner: &Scanner, state: State, at: usize, scan: &mut Scan) {
    let label = scanner.labels.get(state);
    if label != 0 {
        (scan.label, scan.end) = (label, at);
    }
}
