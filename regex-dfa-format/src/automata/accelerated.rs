//! A DFA for the kernels that all the searches of a hosted program share.
//!
//! The kernels read the header at each call, so it has a fixed size and takes one bounds check. Each state
//! has an [`Entry`], which says what to do on entering it. For `"[^"]*"`:
//!
//! | State | Entry | On `"` | On all else |
//! |---|---|---|---|
//! | 2, the start | | The following | Dead |
//! | 3 | Skip all but `"` | The following | 3 |
//! | 4 | Last, with label 1 | | |
//!
//! A state that loops is *accelerated*: the kernel passes the bytes of its loop a vector at a time.
//!
//! The states are numbered along the likeliest path, and the target [`Accelerated::FOLLOWING`] stands for the
//! next of them. The kernel branches on that target, so a processor that predicts it can start on the next
//! state before the input has confirmed it. That makes `\b\w+\b` 1.6 times as quick. A DFA whose path cannot be predicted does without.
//!
//! Most transitions of a long list of words are dead. The rows of such a DFA are *interlocked*, as in a
//! double-array trie: a state's number is where its row starts, and each cell tells for which symbol it is.

use super::{DEAD, Label, MatchDelay, Move, State, Symbol};
use crate::wire::array_at;
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The bytes of the header: four fields of one byte, and six of four.
const HEADER: usize = 28;
/// The bytes of an [`Entry`].
const ENTRY: usize = 4;

/// A header, the entries, the skips, any programs, and the transitions, column by column unless they are
/// interlocked.
///
/// A transition takes one, two or four bytes. It is read as four and masked, so that one loop serves all widths.
#[derive(Clone, Copy, Debug)]
pub struct Accelerated<'a> {
    /// Whether `start` must first be given the symbol behind the starting point.
    pub looks_behind: bool,
    /// When a state reports a match.
    pub delay: MatchDelay,
    /// The symbol for the edge of the input.
    pub edge: Symbol,
    /// The state in which a run starts.
    pub start: State,
    /// The whole table.
    pub bytes: &'a [u8],
    is_interlocked: bool,
    /// The logarithm of the bytes in a transition.
    shift: u8,
    /// The bytes from a state's transition on one symbol to its transition on the next.
    column: u32,
    /// The offsets in `bytes` of the skips, of the bounds of the programs, and of the transitions.
    skips: u32,
    programs: u32,
    transitions: u32,
}

/// What a kernel does when it enters a state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The label of the match that the state reports.
    pub label: Label,
    /// The number of its [`Skip`] from 1, or zero if it is not accelerated, or [`Entry::LAST`].
    pub skip: u8,
}

/// What a state of a tagged DFA writes to the registers when it is entered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Moves {
    /// The number of a list of moves, from 1, or zero.
    pub program: u16,
    /// Two registers that then get the offset. Register 0 is spare.
    pub sets: [u8; 2],
}

impl Entry {
    /// In place of a skip: the state leads nowhere.
    pub const LAST: u8 = u8::MAX;
    /// The entry of the dead state.
    pub const DEAD: Self = Self { label: 0, skip: Self::LAST };

    #[inline(always)]
    fn new(bytes: [u8; ENTRY]) -> Self {
        let word = u32::from_le_bytes(bytes);
        Self { label: (word >> 8) as usize, skip: word as u8 }
    }
}

/// The bytes that an accelerated state passes: some of ASCII, and all the others or none.
#[derive(Clone, Copy, Debug)]
pub struct Skip<'a>(&'a [u8; Skip::SIZE]);

impl<'a> Skip<'a> {
    /// The bytes that it takes.
    pub const SIZE: usize = 18;

    /// For each low nibble, a bit for each high nibble: the ASCII bytes that it treats unlike those above
    /// 0x7F. A test of a whole vector is two shuffles.
    #[inline(always)]
    pub fn listed(self) -> &'a [u8; 16] {
        array_at(self.0, 0)
    }

    /// Whether it passes the bytes above 0x7F, and so stops at those that are listed.
    #[inline(always)]
    pub fn passes_high(self) -> bool {
        self.0[16] != 0
    }

    /// All ones if it [passes the bytes above 0x7F](Self::passes_high), and else zero.
    #[inline(always)]
    pub fn high_mask(self) -> u32 {
        self.0[16] as i8 as u32
    }

    /// Whether each byte that is passed makes the state's moves again. If not, only entering the state made them.
    #[inline(always)]
    pub fn reenters(self) -> bool {
        self.0[17] != 0
    }

    /// Whether it passes `byte`.
    #[inline(always)]
    pub fn passes(self, byte: u8) -> bool {
        let is_listed = u16::from(self.listed()[usize::from(byte & 15)]) >> (byte >> 4) & 1 != 0;
        is_listed != self.passes_high()
    }

    /// The skip that passes `members`, which rise; but those above 0x7F only if it has them all.
    pub fn encode(members: &[u8], reenters: bool) -> [u8; Skip::SIZE] {
        let (ascii, high) = members.split_at(members.partition_point(u8::is_ascii));
        let passes_high = high.len() == 0x80;
        let mut skip = [if passes_high { 0xFF } else { 0 }; Skip::SIZE];
        for &byte in ascii {
            skip[usize::from(byte & 15)] ^= 1 << (byte >> 4);
        }
        skip[17] = reenters.into();
        skip
    }
}

/// Marks a value as the unlikely one, so that choosing it stays a branch. A conditional move would make all
/// that follows wait for the condition.
#[cold]
#[inline]
fn elsewhere<T>(value: T) -> T {
    value
}

/// The `N` bytes from `start`. A 32-bit offset cannot overflow a 64-bit one, so the check is one comparison.
#[inline(always)]
fn chunk<const N: usize>(bytes: &[u8], start: u32) -> Option<&[u8; N]> {
    let start = start as usize;
    bytes.get(start..start.wrapping_add(N))?.first_chunk()
}

#[inline(always)]
const fn number_at(bytes: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(*array_at(bytes, at))
}

impl<'a> Accelerated<'a> {
    /// The bytes of the header.
    pub const HEADER: usize = HEADER;
    /// The bytes of an [`Entry`].
    pub const ENTRY: usize = ENTRY;
    /// The bytes of a tagged DFA's entry, with the [`Moves`] that follow it.
    pub const TAGGED_ENTRY: usize = 2 * ENTRY;
    /// The target that stands for the state after the source. No state has this number.
    pub const FOLLOWING: State = 1;

    /// The bits of a target. Above them, an interlocked cell has its symbol.
    pub const TARGET_BITS: u32 = 24;

    /// A view of `bytes`, unless they are too few.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let header = bytes.first_chunk::<HEADER>()?;
        Some(Self {
            looks_behind: header[0] != 0,
            delay: MatchDelay::from_code(header[1]),
            shift: header[2],
            is_interlocked: header[3] != 0,
            edge: number_at(header, 4) as Symbol,
            start: number_at(header, 8) as State,
            column: number_at(header, 12),
            skips: number_at(header, 16),
            programs: number_at(header, 20),
            transitions: number_at(header, 24),
            bytes,
        })
    }

    /// This view, unless its rows are interlocked. The optimiser then knows that they are not.
    #[inline(always)]
    pub fn by_columns(self) -> Option<Self> {
        (!self.is_interlocked).then_some(Self { is_interlocked: false, ..self })
    }

    /// One transition. Columns past the end of the table are dead.
    #[inline(always)]
    pub fn next(&self, state: State, symbol: Symbol) -> State {
        match self.target(state, symbol) {
            Self::FOLLOWING => state.wrapping_add(1),
            target => elsewhere(target),
        }
    }

    /// Whether `state` leads to itself on `symbol`.
    #[inline(always)]
    pub fn loops(&self, state: State, symbol: Symbol) -> bool {
        self.target(state, symbol) == state
    }

    /// The target that the table holds, which may be [`Self::FOLLOWING`].
    #[inline(always)]
    fn target(&self, state: State, symbol: Symbol) -> State {
        let cell = self.cell(state, symbol);
        match self.is_interlocked {
            false => cell as State,
            true if (cell >> Self::TARGET_BITS) as Symbol == symbol => {
                (cell % (1 << Self::TARGET_BITS)) as State
            }
            // The cell belongs to another row.
            true => DEAD,
        }
    }

    #[inline(always)]
    fn cell(&self, state: State, symbol: Symbol) -> u32 {
        let column = (symbol as u32).wrapping_mul(self.column).wrapping_add(self.transitions);
        let at = column.wrapping_add((state as u32).wrapping_shl(self.shift.into()));
        let mask =
            u32::MAX.wrapping_shr(32_u32.wrapping_sub(8_u32.wrapping_shl(self.shift.into())));
        match chunk(self.bytes, at) {
            Some(cell) => u32::from_le_bytes(*cell) & mask,
            None => elsewhere(0),
        }
    }

    /// The entry of `state`, if each takes `N` bytes.
    #[inline(always)]
    fn record<const N: usize>(&self, state: State) -> Option<&'a [u8; N]> {
        chunk(self.bytes, (state as u32).wrapping_mul(N as u32).wrapping_add(HEADER as u32))
    }

    /// Whether there is nothing to do on entering `state`, in a DFA that is not tagged. Most states are such, and
    /// this is quicker than to read the entry.
    #[inline(always)]
    pub fn is_plain(&self, state: State) -> bool {
        self.record(state) == Some(&[0; ENTRY])
    }

    /// [`Self::is_plain`] for a tagged DFA.
    #[inline(always)]
    pub fn is_plain_tagged(&self, state: State) -> bool {
        self.record(state) == Some(&[0; Self::TAGGED_ENTRY])
    }

    /// The entry of `state`, in a DFA that is not tagged.
    #[inline(always)]
    pub fn entry(&self, state: State) -> Entry {
        match self.record(state) {
            Some(entry) => Entry::new(*entry),
            None => elsewhere(Entry::DEAD),
        }
    }

    /// The entry and the moves of `state`, in a tagged DFA.
    #[inline(always)]
    pub fn tagged_entry(&self, state: State) -> Option<(Entry, Moves)> {
        let entry = self.record::<{ Accelerated::TAGGED_ENTRY }>(state)?;
        let moves =
            Moves { program: u16::from_le_bytes([entry[4], entry[5]]), sets: [entry[6], entry[7]] };
        Some((Entry::new(*array_at(entry, 0)), moves))
    }

    /// The skip of an `entry` that is not last, if its state is accelerated.
    #[inline(always)]
    pub fn skip(&self, entry: Entry) -> Option<Skip<'a>> {
        let index = u32::from(entry.skip).checked_sub(1)?;
        chunk(self.bytes, self.skips.wrapping_add(index * Skip::SIZE as u32)).map(Skip)
    }

    /// Gives `run` each move in the program of `moves`.
    #[inline(always)]
    pub fn each_move(&self, moves: Moves, run: impl FnMut(Move)) {
        let Some(index) = u32::from(moves.program).checked_sub(1) else { return };
        let Some(bounds) = chunk::<8>(self.bytes, self.programs.wrapping_add(4 * index)) else {
            return;
        };
        let moves = self.bytes.get(number_at(bounds, 0) as usize..number_at(bounds, 4) as usize);
        Move::each(moves.unwrap_or_default(), run);
    }
}

#[cfg(feature = "validate")]
impl Accelerated<'_> {
    /// Checks every offset and state number, given the symbols of its alphabet. Labels go up to `rules`.
    /// A DFA that has `registers` is tagged.
    pub fn check(&self, symbols: &[Symbol], rules: usize, registers: usize) -> Result<(), Invalid> {
        ensure(symbols.iter().all(|&symbol| symbol < self.edge), "the edge is the last symbol")?;
        let is_tagged = registers > 0;
        let entry = if is_tagged { Self::TAGGED_ENTRY } else { ENTRY };
        let states = (self.skips as usize).saturating_sub(HEADER) / entry;
        ensure(self.start < states, "the start is a state")?;
        for state in 0..states {
            let are_states = (0..=self.edge).all(|symbol| self.next(state, symbol) < states);
            ensure(are_states, "each target is a state")?;
            let (entry, moves) = match self.tagged_entry(state) {
                Some(both) if is_tagged => both,
                _ => (self.entry(state), Moves::default()),
            };
            ensure(state > 0 || entry == Entry::DEAD, "state 0 is dead")?;
            if entry.skip == Entry::LAST {
                let leads_nowhere = (0..=self.edge).all(|symbol| self.next(state, symbol) == 0);
                ensure(leads_nowhere, "a last state leads nowhere")?;
            } else {
                ensure(
                    self.skips + u32::from(entry.skip) * Skip::SIZE as u32 <= self.programs,
                    "each skip is there",
                )?;
            }
            ensure(entry.label <= rules, "each label is a rule")?;
            let mut fits = moves.sets.iter().all(|&set| usize::from(set) < registers.max(1));
            self.each_move(moves, |step| fits &= step.fits(registers));
            ensure(fits, "each register is there")?;
        }
        Ok(())
    }
}

#[cfg(test)]
#[test]
fn a_skip_passes_all_the_bytes_beyond_ascii_or_none() {
    use alloc::vec::Vec;
    let passed = |members: &[u8]| -> Vec<u8> {
        let skip = Skip::encode(members, false);
        (0..=0xFF).filter(|&byte| Skip(&skip).passes(byte)).collect()
    };
    let all_but_a_quote: Vec<u8> = (0..=0xFF).filter(|&byte| byte != b'"').collect();
    assert_eq!(passed(&all_but_a_quote), all_but_a_quote);
    assert_eq!(passed(b"\0az\x7F\x80\xFF"), b"\0az\x7F");
}
