//! Advances a stream by one chunk.
//!
//! A chunk may end inside a character. So if the DFA reads characters, the cursor holds back the bytes of the last
//! one, and the next chunk completes it. The status comes from a trial run over the held bytes.

use regex_dfa_format::automata::{CharRuns, DEAD, State, Symbol, Unit};
use regex_dfa_format::tables::Matcher;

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

    #[inline(always)]
    pub(super) const fn in_state(table: &Matcher, state: State) -> Self {
        Self::of(state == DEAD, table.accepts(state))
    }
}

/// Where a stream stands. The default is the start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    /// The state XOR the start state, so that zero is the start for every DFA.
    pub(super) state: usize,
    /// The bytes from the start of the last character, which the next chunk may continue.
    held: [u8; 3],
    held_len: u8,
}

impl Cursor {
    /// The cursor before any input.
    pub const START: Self = Self { state: 0, held: [0; 3], held_len: 0 };
}

/// Moves `cursor` over `chunk`, for a DFA in any layout that starts in `start`.
///
/// `advance` gives the state after some input, and `next` the state after one symbol. `chars` has the symbol of each
/// character, if the DFA's units are characters.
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

    // The continuation bytes that open the chunk belong to the held character.
    let [first, second, third] = cursor.held;
    let (mut held, mut len) = ([first, second, third, 0], usize::from(cursor.held_len));
    while let (Some(slot), &[byte, ref rest @ ..]) = (held.get_mut(len), chunk) {
        if len == 0 || !is_continuation(byte) {
            break;
        }
        (*slot, len, chunk) = (byte, len + 1, rest);
    }
    // If nothing more can join that character, run it and the chunk, and hold back the chunk's last character.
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
    // The trial run died on an unfinished character. The stream is alive if any way to finish it would be.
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

/// Moves `cursor` over `chunk`, for a DFA in the general layouts. `advance` gives the state after some input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn general(
    table: &Matcher,
    cursor: &mut Cursor,
    chunk: &[u8],
    advance: impl Fn(State, &[u8]) -> State,
) -> Status {
    let chars = if let Unit::Char(chars) = &table.alphabet.unit { Some(&chars.runs) } else { None };
    feed(
        cursor,
        chunk,
        (table.start, table.alphabet.is_bytewise(), chars),
        advance,
        #[inline(always)]
        |state, symbol| table.rows.next(state, symbol),
        #[inline(always)]
        |state| Status::in_state(table, state),
    )
}

/// The shortcut for `Stream::push`: one transition, if `chunk` is a single byte that is a unit by itself. Returns
/// `None` for any other chunk.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn one_byte(table: &Matcher, cursor: &mut Cursor, chunk: &[u8]) -> Option<Status> {
    let &[byte] = chunk else { return None };
    let is_unit = match &table.alphabet.unit {
        Unit::Byte => true,
        Unit::Char(chars) => byte.is_ascii() && cursor.held_len == 0 && chars.strays.is_empty(),
        Unit::ByteInContext(_) => false,
    };
    if !is_unit {
        return None;
    }
    let state = table.step(cursor.state ^ table.start, byte);
    cursor.state = state ^ table.start;
    Some(Status::in_state(table, state))
}
