//! Advancing a stream by one chunk.
//!
//! Where symbols depend on whole characters, the cursor holds back the bytes from the start of the
//! last one, since the next chunk may continue it. The status comes from a trial run over them.

use regex_dfa_format::automata::{DEAD, State, Unit};
use regex_dfa_macro::specialize;

use super::Matcher;
use crate::kernel::utf8::{self, is_continuation};

/// What a [`Stream`](crate::Stream) makes of its input so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Status {
    /// It matches. More input may or may not.
    Match,
    /// It does not match, but more input may.
    Partial,
    /// It does not match, whatever follows.
    Dead,
}

/// Where a stream stands. The default is the start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The state XOR the start state.
    state: usize,
    /// The bytes from the start of the last character, which the next chunk may continue.
    held: [u8; 3],
    held_len: u8,
}

impl Cursor {
    pub(crate) const START: Self = Self { state: 0, held: [0; 3], held_len: 0 };
}

impl Matcher<'_> {
    /// Moves `cursor` over `chunk`. `advance` is [`Matcher::advance`], perhaps out of line.
    #[specialize]
    pub fn feed(
        &self,
        cursor: &mut Cursor,
        mut chunk: &[u8],
        advance: impl Fn(State, &[u8]) -> State,
    ) -> Status {
        let mut state = cursor.state ^ self.table.start;
        if self.table.alphabet.is_bytewise() {
            state = match chunk {
                &[byte] if self.table.tuning.is_some() => self.step(state, byte),
                _ => advance(state, chunk),
            };
            cursor.state = state ^ self.table.start;
            return self.status(state);
        }

        let [first, second, third] = cursor.held;
        let (mut held, mut len) = ([first, second, third, 0], usize::from(cursor.held_len));
        while let (Some(slot), &[byte, ref rest @ ..]) = (held.get_mut(len), chunk) {
            if len == 0 || !is_continuation(byte) {
                break;
            }
            (*slot, len, chunk) = (byte, len + 1, rest);
        }
        if len == held.len() || !chunk.is_empty() {
            let tail = chunk
                .iter()
                .rev()
                .take(3)
                .position(|&byte| !is_continuation(byte))
                .map_or(0, |back| back + 1);
            let (body, tail) =
                chunk.split_at_checked(chunk.len().wrapping_sub(tail)).unwrap_or_default();
            for piece in [held.get(..len).unwrap_or_default(), body] {
                state = advance(state, piece);
            }
            held.iter_mut().zip(tail).for_each(|(slot, &byte)| *slot = byte);
            len = tail.len();
        }
        *cursor = Cursor {
            state: state ^ self.table.start,
            held: [held[0], held[1], held[2]],
            held_len: len as u8,
        };

        let held = held.get(..len).unwrap_or_default();
        match (self.status(advance(state, held)), utf8::completions(held)) {
            (Status::Dead, Some((first, last))) if self.may_go_on(state, first, last) => {
                Status::Partial
            }
            (status, _) => status,
        }
    }

    /// Whether some character from `first` to `last` may keep `state` alive.
    #[specialize]
    fn may_go_on(&self, state: State, first: u32, last: u32) -> bool {
        match &self.table.alphabet.unit {
            Unit::Char(chars) => chars
                .symbols_between(first, last)
                .any(|symbol| self.table.rows.next(state, symbol) != DEAD),
            _ => state != DEAD,
        }
    }
}
