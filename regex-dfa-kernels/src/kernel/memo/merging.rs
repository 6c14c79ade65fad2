//! A memo of two words, for a small lexer whose failing attempts soon merge into one state.
//!
//! Take a lexer with one kind of string, on `"a\"b\"c\"d` with no closing quote. The attempt from the first quote
//! fails at the end of the input. The attempt from the second quote is then in the very state that the first was
//! in. The compiler proves that this is so for any two attempts that fail side by side for more than `slack` bytes.
//! So no state is kept, only where the failure stopped, and later attempts are cut off after `slack` bytes
//! without a match.
//!
//! On a Cortex-M0, a JSON lexer takes 1.0 KB of flash and 68 bytes of stack with this memo, and 2.0 KB and
//! 216 bytes with the general one.

use regex_dfa_format::tables::MemoPlan;
use regex_dfa_format::wire::byte_at;

use crate::kernel::utf8::is_continuation;
use crate::kernel::{CompactDfa, Scanning, Token};
use crate::steps;

/// How far the attempts of such a lexer may read.
#[derive(Clone, Copy, Debug)]
pub struct MergingMemo {
    /// The furthest offset at which a failed attempt stopped.
    failed_at: usize,
    /// Where the next attempt is cut off. It is below `failed_at`, or else `usize::MAX`.
    cut: usize,
}

impl MergingMemo {
    pub(super) const EMPTY: Self = Self { failed_at: 0, cut: usize::MAX };

    /// Whether the next attempt may read as far as it likes.
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.cut == usize::MAX
    }

    /// Finds the token at `start`. The DFA must report each match with no delay, and if it reads characters, the input
    /// must be UTF-8.
    #[inline(always)]
    pub fn token<const FORM: u8>(
        &mut self,
        (scanner, plan): (&CompactDfa<FORM, true>, MemoPlan),
        input: &[u8],
        start: usize,
    ) -> Token {
        let (dfa, dead, slack) = (&scanner.table, scanner.table.form().dead(), plan.slack);
        loop {
            let part = input.get(..self.cut).unwrap_or(input);
            let (mut state, mut at) = (scanner.first_state(input, start), start);
            let (mut accepted, mut end) = (dead, start);
            'run: while at < part.len() {
                loop {
                    let Some(step) = scanner.ahead(part, at) else { break 'run };
                    let Some(next) = dfa.next(state, step.symbol as u8) else { break 'run };
                    (state, at) = (next, at.wrapping_add(step.len));
                    steps::count(1);
                    if state >= dfa.first_accepting() {
                        break;
                    }
                }
                // A state with no row ends the attempt. Such states are numbered down from the dead one, by rule.
                if !dfa.has_row(state) {
                    let Some(rule) = (dead - 1).checked_sub(state) else { break };
                    return Some((rule, at));
                }
                (accepted, end) = (state, at);
            }
            let has_failed = at.wrapping_sub(end) > slack;
            if at >= self.cut || has_failed {
                // After a failure, the next attempt may read `slack` bytes past this token. An attempt that was cut off
                // before it had failed starts again, with twice the room.
                let mut cut = at.wrapping_sub(start).wrapping_add(at);
                if has_failed {
                    (self.failed_at, cut) = (at.max(self.failed_at), end);
                }
                cut = cut.wrapping_add(slack);
                while dfa.form().has_chars && is_continuation(byte_at(input, cut)) {
                    cut += 1;
                }
                self.cut = if cut < self.failed_at { cut } else { usize::MAX };
                if !has_failed {
                    continue;
                }
            }
            return Some((dfa.label_before_row(accepted)?.wrapping_sub(1), end));
        }
    }
}
