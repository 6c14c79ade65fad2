//! A memo of two words, for a lexer whose attempts soon merge if they fail side by side, as with one
//! kind of string. No state is kept, so it takes far less code.

use regex_dfa_format::wire::byte_at;

use crate::kernel::utf8::is_continuation;
use crate::kernel::{CompactDfa, Scanning, Token};
use crate::steps;

/// How far attempts may read.
#[derive(Clone, Copy, Debug)]
pub struct Horizon {
    /// Where the failed attempt that read furthest stopped.
    failed_at: usize,
    /// Where the input is cut off for now, short of that; or else beyond its end.
    cut: usize,
}

impl Horizon {
    pub(super) const OPEN: Self = Self { failed_at: 0, cut: usize::MAX };

    /// Whether an attempt may read as far as it likes.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.cut == usize::MAX
    }
}

/// The token at `start`, by a DFA that is not late. An attempt that reads more than `slack` bytes with no
/// match, beside one that has failed, must be in the same state as that. If the DFA reads characters,
/// the input must be UTF-8.
#[inline(always)]
pub fn merging_token<const FORM: u8>(
    scanner: &CompactDfa<FORM, true>,
    input: &[u8],
    start: usize,
    (horizon, slack): (&mut Horizon, usize),
) -> Token {
    let (dfa, dead) = (&scanner.table, scanner.table.form().dead());
    loop {
        let part = input.get(..horizon.cut).unwrap_or(input);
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
            if !dfa.has_row(state) {
                let Some(rule) = (dead - 1).checked_sub(state) else { break };
                return Some((rule, at));
            }
            (accepted, end) = (state, at);
        }
        let has_failed = at.wrapping_sub(end) > slack;
        if at >= horizon.cut || has_failed {
            // An attempt that was cut off too soon starts again, with twice the room.
            let mut cut = at.wrapping_sub(start).wrapping_add(at);
            if has_failed {
                (horizon.failed_at, cut) = (at.max(horizon.failed_at), end);
            }
            cut = cut.wrapping_add(slack);
            while dfa.form().has_chars && is_continuation(byte_at(input, cut)) {
                cut += 1;
            }
            horizon.cut = if cut < horizon.failed_at { cut } else { usize::MAX };
            if !has_failed {
                continue;
            }
        }
        return Some((dfa.label_before_row(accepted)?.wrapping_sub(1), end));
    }
}
