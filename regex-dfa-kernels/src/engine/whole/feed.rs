//! Advancing a stream by one chunk.
//!
//! Where symbols depend on whole characters, the cursor holds back the bytes from the start of the
//! last one, since the next chunk may continue it. The status comes from a trial run over them.

use regex_dfa_format::automata::{CharRuns, State, Symbol, Unit};

use super::Matcher;
use crate::kernel::utf8::{self, is_continuation};

/// What a `Stream` makes of its input so far.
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

impl Status {
    #[inline(always)]
    pub(super) const fn of(is_dead: bool, accepts: bool) -> Self {
        match (is_dead, accepts) {
            (true, _) => Self::Dead,
            (_, true) => Self::Match,
            _ => Self::Partial,
        }
    }
}

/// Where a stream stands. The default is the start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The state XOR the start state.
    pub(super) state: usize,
    /// The bytes from the start of the last character, which the next chunk may continue.
    held: [u8; 3],
    held_len: u8,
}

impl Cursor {
    /// Before any input.
    pub const START: Self = Self { state: 0, held: [0; 3], held_len: 0 };
}

/// Moves `cursor` over `chunk`, for a DFA that starts in `start`. `advance` gives the state after some
/// input, and `next` that after a symbol. `chars` has the symbols of characters, if those are its units.
#[inline(always)]
pub(super) fn feed(
    cursor: &mut Cursor,
    mut chunk: &[u8],
    (start, is_bytewise, chars): (State, bool, Option<&CharRuns>),
    advance: impl Fn(State, &[u8]) -> State,
    next: impl Fn(State, Symbol) -> State,
    status_of: impl Fn(State) -> Status,
) -> Status {
    let mut state = cursor.state ^ start;
    if is_bytewise {
        state = advance(state, chunk);
        cursor.state = state ^ start;
        return status_of(state);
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
    *cursor =
        Cursor { state: state ^ start, held: [held[0], held[1], held[2]], held_len: len as u8 };

    let held = held.get(..len).unwrap_or_default();
    let status = status_of(advance(state, held));
    let (Status::Dead, Some((mut code, last))) = (status, utf8::completions(held)) else {
        return status;
    };
    // The last character is not whole. Some way to finish it may keep the DFA alive.
    while code <= last {
        let (after, end) = match chars.map(|chars| chars.locate(code)) {
            Some((symbol, end)) => (next(state, symbol), end),
            None => (state, u32::MAX),
        };
        if status_of(after) != Status::Dead {
            return Status::Partial;
        }
        code = end;
    }
    Status::Dead
}

impl Matcher<'_> {
    /// Moves `cursor` over `chunk`, if the table is one for speed, and `chunk` is one byte that need not be held.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn feed_byte(&self, cursor: &mut Cursor, chunk: &[u8]) -> Option<Status> {
        let (&[byte], Some(_)) = (chunk, &self.table.tuning) else { return None };
        let stands_alone = match &self.table.alphabet.unit {
            Unit::Byte => true,
            Unit::Char(chars) => byte.is_ascii() && cursor.held_len == 0 && chars.strays.is_empty(),
            Unit::ByteInContext(_) => false,
        };
        if !stands_alone {
            return None;
        }
        let state = self.step(cursor.state ^ self.table.start, byte);
        cursor.state = state ^ self.table.start;
        Some(self.status(state))
    }

    /// Moves `cursor` over `chunk`. `advance` is what gives the state after some input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn feed(
        &self,
        cursor: &mut Cursor,
        chunk: &[u8],
        advance: impl Fn(State, &[u8]) -> State,
    ) -> Status {
        if let Some(status) = self.feed_byte(cursor, chunk) {
            return status;
        }
        let (start, is_bytewise) = (self.table.start, self.table.alphabet.is_bytewise());
        let chars = if let Unit::Char(chars) = &self.table.alphabet.unit {
            Some(&chars.runs)
        } else {
            None
        };
        feed(
            cursor,
            chunk,
            (start, is_bytewise, chars),
            advance,
            #[inline(always)]
            |state, symbol| self.table.rows.next(state, symbol),
            #[inline(always)]
            |state| self.status(state),
        )
    }
}
