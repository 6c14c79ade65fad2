//! The textbook's table-driven DFA loops, over a [`Compact`] table. Each is compiled once for a form, and serves every
//! table of that form.
//!
//! Accepting, last and dead states have the highest numbers, so one comparison in each step tells whether there is
//! anything to note. `[0-9]+` on `42;` notes a match that ends at 1, replaces it by one that ends at 2, and dies on `;`.
//!
//! Sums here wrap, though none can overflow, so that a debug build links no panic for them.

use regex_dfa_format::automata::{
    ByteMap, CharMap, Compact, CompactForm, Label, Move, Programs, State,
};

use super::unit::{self, Step};
use super::{Scan, Scanning, Until, registers};
use crate::steps;

/// A compact DFA, with its map from characters to proxy bytes if it reads characters. `FORM` is the code of its form, or
/// `CompactForm::ANY`. `LABELS` is set for a lexer, whose states say which rule matched; otherwise every match
/// is of the first rule.
#[derive(Clone, Copy, Debug)]
pub struct CompactDfa<'a, const FORM: u8, const LABELS: bool = false> {
    pub(crate) table: Compact<'a, FORM>,
    pub(crate) chars: Option<&'a CharMap<'a>>,
}

impl<'a, const FORM: u8, const LABELS: bool> CompactDfa<'a, FORM, LABELS> {
    const MAY_HAVE_CHARS: bool = CompactForm::from_code(FORM).has_chars;

    /// The DFA whose table [`Compact::new`] reads from `form` and `parts`.
    pub const fn new(form: u8, parts: [&'a [u8]; 3], chars: Option<&'a CharMap<'a>>) -> Self {
        Self { table: Compact::new(form, parts), chars }
    }

    /// This DFA with the form taken out of its type.
    pub const fn erased(&self) -> CompactDfa<'a, { CompactForm::ANY }, LABELS> {
        CompactDfa { table: self.table.erased(), chars: self.chars }
    }

    /// The unit that starts at `at`, or `None` at the end. Its symbol is the byte that the table reads for it.
    #[inline(always)]
    pub(crate) const fn ahead(&self, input: &[u8], at: usize) -> Option<Step> {
        if at >= input.len() {
            return None;
        }
        if Self::MAY_HAVE_CHARS {
            if let (0x80.., Some(chars)) = (input[at], self.chars) {
                return Some(wide_ahead(chars, input, at));
            }
        }
        Some(Step { symbol: input[at] as usize, len: 1 })
    }

    /// The unit that ends at `at`, or `None` at the start.
    #[inline(always)]
    fn behind(&self, input: &[u8], at: usize) -> Option<Step> {
        let byte = *input.get(at.wrapping_sub(1))?;
        if Self::MAY_HAVE_CHARS {
            if let (0x80.., Some(chars)) = (byte, self.chars) {
                return Some(wide_behind(chars, input, at));
            }
        }
        Some(Step { symbol: byte.into(), len: 1 })
    }

    /// The state after `input`. `None` means the dead state, which may also be returned as itself.
    #[inline(always)]
    pub(crate) const fn walk(&self, mut state: State, input: &[u8]) -> Option<State> {
        let mut at = 0;
        loop {
            // ASCII has a loop of its own, which has no call and so keeps more in registers.
            while Self::MAY_HAVE_CHARS && at < input.len() && input[at] < 0x80 {
                let Some(next) = self.table.next(state, input[at]) else { return None };
                (state, at) = (next, at.wrapping_add(1));
            }
            let Some(step) = self.ahead(input, at) else { return Some(state) };
            let Some(next) = self.table.next(state, step.symbol as u8) else { return None };
            (state, at) = (next, at.wrapping_add(step.len));
        }
    }

    /// The state in which a forward run from `at` begins.
    #[inline(always)]
    fn start(&self, input: &[u8], at: usize) -> State {
        let dfa = &self.table;
        if dfa.form().looks_behind {
            after(dfa, dfa.start(), self.behind(input, at))
        } else {
            dfa.start()
        }
    }

    /// [`Scanning::forward`], inlined. A caller whose pattern has no empty match clears `MAY_BE_EMPTY`, which saves a test.
    #[inline(always)]
    pub(crate) fn scan<const MAY_BE_EMPTY: bool>(
        &self,
        input: &[u8],
        mut at: usize,
        until: Until,
    ) -> Scan {
        let dfa = &self.table;
        let (delay, dead) = (dfa.form().delay, dfa.form().dead());
        let mut state = self.start(input, at);
        let (mut accepted, mut end) = (dead, at);
        // The empty match. A lexer has none.
        if MAY_BE_EMPTY && !LABELS && delay.reports_in_place() && state >= dfa.first_accepting() {
            accepted = state;
        }
        // Only a DFA over characters must keep clear of a cut, where part of a character would look like invalid UTF-8.
        let part = if Self::MAY_HAVE_CHARS { until.readable(input) } else { input };
        loop {
            let Some(step) = part.get(at).and_then(|_| self.ahead(input, at)) else {
                if delay.needs_edge_step() && until != Until::Truncated {
                    let last = after(dfa, state, None);
                    if dfa.accepts(last) {
                        (accepted, end) = (last, at);
                    }
                }
                break;
            };
            let Some(next) = dfa.next(state, step.symbol as u8) else { break };
            steps::count(1);
            let before = at;
            (state, at) = (next, at.wrapping_add(step.len));
            if state >= dfa.first_accepting() {
                if state == dead {
                    break;
                }
                (accepted, end) = (state, delay.match_end(before, at));
                if !dfa.has_row(state) || !LABELS && until == Until::First {
                    break;
                }
            }
        }
        Scan {
            label: if LABELS { dfa.label(accepted) } else { (accepted != dead).into() },
            end,
            stop: at,
        }
    }

    /// Runs a tagged DFA from `at`, and returns the label of the match. `registers` must be unset at first.
    pub(crate) fn run_tagged(
        &self,
        programs: &Programs,
        input: &[u8],
        mut at: usize,
        registers: &mut [usize],
    ) -> Label {
        let (dfa, mut state) = (&self.table, self.start(input, at));
        loop {
            let step = self.ahead(input, at);
            state = after(dfa, state, step);
            if state >= dfa.first_accepting() {
                let result = programs.each_move(dfa.label(state), |Move { to, from }| {
                    registers::assign(registers, to, from, at);
                });
                if !dfa.has_row(state) {
                    return result;
                }
            }
            let Some(step) = step else { return 0 };
            steps::count(1);
            at = at.wrapping_add(step.len);
        }
    }
}

impl<const FORM: u8, const LABELS: bool> Scanning for CompactDfa<'_, FORM, LABELS> {
    fn forward(&self, input: &[u8], at: usize, until: Until) -> Scan {
        self.scan::<true>(input, at, until)
    }

    #[inline(always)]
    fn first_state(&self, input: &[u8], at: usize) -> State {
        self.start(input, at)
    }

    #[inline(always)]
    fn unit(&self, input: &[u8], at: usize) -> Option<Step> {
        self.ahead(input, at)
    }

    #[inline(always)]
    fn step(&self, state: State, step: Step) -> Option<State> {
        self.table.next(state, step.symbol as u8)
    }

    fn backward(&self, input: &[u8], floor: usize, mut at: usize) -> Option<usize> {
        let (dfa, mut found) = (&self.table, None);
        let mut state = if dfa.form().looks_behind {
            after(dfa, dfa.start(), self.ahead(input, at))
        } else {
            dfa.start()
        };
        loop {
            let step = self.behind(input, at);
            let next = if step.is_some() || dfa.form().delay.needs_edge_step() {
                after(dfa, state, step)
            } else {
                dfa.form().dead()
            };
            if dfa.accepts(dfa.form().delay.reporter(state, next)) {
                found = Some(at);
            }
            match step {
                Some(step) if next != dfa.form().dead() && at >= floor.wrapping_add(step.len) => {
                    (state, at) = (next, at.wrapping_sub(step.len));
                }
                _ => return found,
            }
        }
    }
}

/// The state after a unit, or after the edge of the input.
#[inline(always)]
pub(crate) fn after<const FORM: u8>(
    dfa: &Compact<FORM>,
    state: State,
    step: Option<Step>,
) -> State {
    let next = match step {
        Some(step) => dfa.next(state, step.symbol as u8),
        None => dfa.at_edge(state),
    };
    next.unwrap_or(dfa.form().dead())
}

/// An ASCII byte needs no proxy.
const IDENTITY: ByteMap = ByteMap::Columns { first: 0 };

#[inline(never)]
const fn wide_ahead(chars: &CharMap, input: &[u8], at: usize) -> Step {
    unit::beyond_ascii(&IDENTITY, chars, input, at)
}

#[inline(never)]
fn wide_behind(chars: &CharMap, input: &[u8], at: usize) -> Step {
    unit::beyond_ascii_behind(&IDENTITY, chars, input, at)
}
