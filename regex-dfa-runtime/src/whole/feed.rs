//! Advancing a stream by one chunk.
//!
//! Where symbols depend on whole characters, the cursor holds back the bytes from the start of the
//! last one, since the next chunk may continue it. The status comes from a trial run over them.

use regex_dfa_macro::specialize;

use super::{Matcher, State};
use crate::Status;
use crate::stream::Cursor;
use crate::table::{DEAD, Unit};
use crate::utf8::{self, is_continuation};

impl Matcher<'_> {
    /// Moves `cursor` over `chunk`. `advance` is [`Matcher::advance`], perhaps out of line.
    #[specialize]
    pub fn feed(
        &self,
        cursor: &mut Cursor,
        mut chunk: &[u8],
        advance: impl Fn(State, &[u8]) -> State,
    ) -> Status {
        let mut state = cursor.state ^ self.start;
        if self.alphabet.is_bytewise() {
            state = match chunk {
                &[byte] if self.tuning.is_some() => self.step(state, byte),
                _ => advance(state, chunk),
            };
            cursor.state = state ^ self.start;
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
            state: state ^ self.start,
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
        match &self.alphabet.unit {
            Unit::Char(chars) => chars
                .symbols_between(first, last)
                .any(|symbol| self.rows.next(state, symbol) != DEAD),
            _ => state != DEAD,
        }
    }
}
