//! A DFA for the kernels that all the searches of a hosted program share.
//!
//! Those kernels read the header at each call, so it has a fixed size and takes one bounds check. Each state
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
//! state before the input has confirmed it. A DFA whose path cannot be predicted does without.

use super::{Label, Move, State, Symbol};
use crate::wire::{Cells, array_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The bytes of the header: two flags, two widths, and five numbers of four.
const HEADER: usize = 24;
/// The bytes of an [`Entry`].
const ENTRY: usize = 4;

/// A header, the entries, the skips, any programs, and the transitions column by column.
#[derive(Clone, Copy, Debug)]
pub struct Accelerated<'a> {
    /// Whether `start` must first be given the symbol behind the starting point.
    pub looks_behind: bool,
    /// Whether a label tells of a match that ended before the last unit, rather than with it.
    pub is_late: bool,
    /// The symbol for the edge of the input.
    pub edge: Symbol,
    /// The state in which a run starts.
    pub start: State,
    /// The whole table.
    pub bytes: &'a [u8],
    states: usize,
    entries: &'a [u8],
    /// All that comes after the entries.
    rest: &'a [u8],
    /// Where the bounds of the programs start in `rest`.
    programs: usize,
    cells: Cells<'a>,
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
        Self { label: (u32::from_le_bytes(bytes) >> 8) as usize, skip: bytes[0] }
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

    /// Whether each byte that it passes enters the state anew. If not, they lead to a twin that makes no moves.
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
        (skip[16], skip[17]) = (passes_high.into(), reenters.into());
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

/// The record at `index` among those of `N` bytes. A 32-bit index cannot overflow a 64-bit offset, so the
/// check is one comparison there.
#[inline(always)]
fn record<const N: usize>(records: &[u8], index: usize) -> Option<&[u8; N]> {
    let start = (index as u32 as usize).wrapping_mul(N);
    records.get(start..start.wrapping_add(N))?.first_chunk()
}

#[inline(always)]
const fn number_at(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(*array_at(bytes, at)) as usize
}

impl<'a> Accelerated<'a> {
    /// The bytes of an [`Entry`].
    pub const ENTRY: usize = ENTRY;
    /// The bytes of a tagged DFA's entry, with the [`Moves`] that follow it.
    pub const TAGGED_ENTRY: usize = 2 * ENTRY;
    /// The target that stands for the state after the source. No state has this number.
    pub const FOLLOWING: State = 1;

    /// A view of `bytes`, unless they are too few.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let (header, rest) = bytes.split_first_chunk::<HEADER>()?;
        let states = number_at(header, 12);
        let (entries, rest) = rest.split_at_checked(states.wrapping_mul(header[3].into()))?;
        Some(Self {
            looks_behind: header[0] != 0,
            is_late: header[1] != 0,
            edge: number_at(header, 4),
            start: number_at(header, 8),
            bytes,
            states,
            entries,
            rest,
            programs: number_at(header, 16),
            cells: Cells { bytes: rest.get(number_at(header, 20)..)?, width: header[2].into() },
        })
    }

    /// This view, if a state's number takes one byte. The optimiser then knows that it does.
    #[inline(always)]
    pub fn narrow(self) -> Option<Self> {
        (self.cells.width == 1).then_some(Self { cells: Cells { width: 1, ..self.cells }, ..self })
    }

    /// One transition. Columns past the end of the table are dead.
    #[inline(always)]
    pub fn next(&self, state: State, symbol: Symbol) -> State {
        match self.cell(state, symbol) {
            Self::FOLLOWING => state.wrapping_add(1),
            target => elsewhere(target),
        }
    }

    /// Whether `state` leads to itself on `symbol`.
    #[inline(always)]
    pub fn loops(&self, state: State, symbol: Symbol) -> bool {
        self.cell(state, symbol) == state
    }

    #[inline(always)]
    fn cell(&self, state: State, symbol: Symbol) -> State {
        self.cells.get(symbol.wrapping_mul(self.states).wrapping_add(state))
    }

    /// Whether there is nothing to do on entering `state`, unless the DFA is tagged. Most states are such, and
    /// this is quicker than to read the entry.
    #[inline(always)]
    pub fn is_plain(&self, state: State) -> bool {
        record(self.entries, state) == Some(&[0; ENTRY])
    }

    /// [`Self::is_plain`] for a tagged DFA.
    #[inline(always)]
    pub fn is_plain_tagged(&self, state: State) -> bool {
        record(self.entries, state) == Some(&[0; Self::TAGGED_ENTRY])
    }

    /// The entry of `state`, unless the DFA is tagged.
    #[inline(always)]
    pub fn entry(&self, state: State) -> Entry {
        match record::<ENTRY>(self.entries, state) {
            Some(entry) => Entry::new(*entry),
            None => elsewhere(Entry::DEAD),
        }
    }

    /// The entry and the moves of `state`, in a tagged DFA.
    #[inline(always)]
    pub fn tagged_entry(&self, state: State) -> Option<(Entry, Moves)> {
        let entry = record::<{ Accelerated::TAGGED_ENTRY }>(self.entries, state)?;
        let moves =
            Moves { program: u16::from_le_bytes([entry[4], entry[5]]), sets: [entry[6], entry[7]] };
        Some((Entry::new(*array_at(entry, 0)), moves))
    }

    /// The skip of an `entry` that is not last, if its state is accelerated.
    #[inline(always)]
    pub fn skip(&self, entry: Entry) -> Option<Skip<'a>> {
        record(self.rest, entry.skip.checked_sub(1)?.into()).map(Skip)
    }

    /// Gives `run` each move in the program of `moves`.
    #[inline(always)]
    pub fn each_move(&self, moves: Moves, run: impl FnMut(Move)) {
        let Some(index) = usize::from(moves.program).checked_sub(1) else { return };
        let bounds = array_at::<8>(self.rest, self.programs.wrapping_add(index.wrapping_mul(4)));
        let moves = self.rest.get(number_at(bounds, 0)..number_at(bounds, 4));
        Move::each(moves.unwrap_or_default(), run);
    }
}

#[cfg(feature = "validate")]
impl Accelerated<'_> {
    /// Checks every offset and state number, given the symbols of its alphabet. Labels go up to `rules`.
    pub fn check(&self, symbols: &[Symbol], rules: usize, registers: usize) -> Result<(), Invalid> {
        ensure(symbols.iter().all(|&symbol| symbol < self.edge), "the edge is the last symbol")?;
        ensure(
            self.start < self.states && self.cells.iter().all(|target| target < self.states),
            "each target is a state",
        )?;
        for state in 0..self.states {
            let (entry, moves) = match self.tagged_entry(state) {
                Some(both) if self.entries.len() == self.states * Self::TAGGED_ENTRY => both,
                _ => (self.entry(state), Moves::default()),
            };
            ensure(state > 0 || entry == Entry::DEAD, "state 0 is dead")?;
            if entry.skip == Entry::LAST {
                let leads_nowhere = (0..=self.edge).all(|symbol| self.next(state, symbol) == 0);
                ensure(leads_nowhere, "a last state leads nowhere")?;
            } else {
                ensure(
                    usize::from(entry.skip) * Skip::SIZE <= self.programs,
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
