//! A DFA for the kernels that all the searches of a hosted program share.
//!
//! Those kernels read the header at each call, so it has a fixed size and takes one bounds check. The
//! states are sorted: last, special, plain. Only the first two kinds have an [`Entry`], so the loop over
//! plain states is a step and one comparison. For `"[^"]*"`:
//!
//! | State | Kind | Entry |
//! |---|---|---|
//! | Dead | Last | Nothing |
//! | After the second quote | Last | Label 1 |
//! | Between the quotes | Special | Skip all but `"` |
//! | The start | Plain | |
//!
//! A state that loops is *accelerated*: the kernel passes the bytes of its loop a vector at a time.

#[cfg(feature = "write")]
use alloc::vec::Vec;

use super::{Label, Move, State, Symbol};
use crate::kernels::ByteSet;
#[cfg(feature = "write")]
use crate::wire::{Bytes, width_for};
use crate::wire::{Cells, array_at, chunk_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The bytes of the header: three of flags and widths, one unused, and seven numbers of four.
const HEADER: usize = 32;
/// The bytes of an [`Entry`].
const ENTRY: usize = 8;

/// A header, the entries, the sets to skip, the programs, and the transitions column by column.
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
    /// States below this lead nowhere.
    pub first_special: State,
    /// States below this have an entry.
    pub first_plain: State,
    states: usize,
    /// Where the bounds of the programs start in `bytes`.
    programs: usize,
    cells: Cells<'a>,
    bytes: &'a [u8],
}

/// What a kernel does when it enters a state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    /// The label of the match that the state reports.
    pub label: Label,
    /// The number of the set on which the state loops, from 1, or zero if it is not accelerated.
    pub skip: u8,
    /// In a tagged DFA, two registers that get the offset. Register 0 is spare.
    pub sets: [u8; 2],
    /// In a tagged DFA, the number of its other moves, from 1, or zero.
    pub program: u16,
}

#[inline(always)]
const fn number_at(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(*array_at(bytes, at)) as usize
}

impl<'a> Accelerated<'a> {
    /// A view of `bytes`, unless they are too few for a header.
    #[inline(always)]
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let header = chunk_at::<HEADER>(bytes, 0)?;
        Some(Self {
            looks_behind: header[0] != 0,
            is_late: header[1] != 0,
            edge: number_at(header, 4),
            start: number_at(header, 8),
            first_special: number_at(header, 12),
            first_plain: number_at(header, 16),
            states: number_at(header, 20),
            programs: number_at(header, 24),
            cells: Cells { bytes: bytes.get(number_at(header, 28)..)?, width: header[2].into() },
            bytes,
        })
    }

    /// The bytes in a state's number: 1, 2 or 4.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.cells.width
    }

    /// One transition. Columns past the end of the table are dead.
    #[inline(always)]
    pub fn next(&self, state: State, symbol: Symbol) -> State {
        self.cells.get(symbol.wrapping_mul(self.states).wrapping_add(state))
    }

    /// The entry of a state that is not plain.
    #[inline(always)]
    pub fn entry(&self, state: State) -> Entry {
        let at = HEADER.wrapping_add(state.wrapping_mul(ENTRY));
        let entry = array_at::<ENTRY>(self.bytes, at);
        Entry {
            label: (u32::from_le_bytes(*array_at(entry, 0)) >> 8) as usize,
            skip: entry[0],
            sets: [entry[4], entry[5]],
            program: u16::from_le_bytes([entry[6], entry[7]]),
        }
    }

    /// The label of any state.
    #[inline(always)]
    pub fn label(&self, state: State) -> Label {
        if state < self.first_plain { self.entry(state).label } else { 0 }
    }

    /// The bytes on which the state of `entry` loops, if it is accelerated.
    #[inline(always)]
    pub fn skip(&self, entry: Entry) -> Option<ByteSet<'a>> {
        let sets = HEADER.wrapping_add(self.first_plain.wrapping_mul(ENTRY));
        let index = usize::from(entry.skip.checked_sub(1)?);
        chunk_at(self.bytes, sets.wrapping_add(index * ByteSet::SIZE)).map(ByteSet)
    }

    /// Gives `run` each move in the program of `entry`.
    #[inline(always)]
    pub fn each_move(&self, entry: Entry, run: impl FnMut(Move)) {
        let Some(index) = usize::from(entry.program).checked_sub(1) else { return };
        let bounds = array_at::<8>(self.bytes, self.programs.wrapping_add(index.wrapping_mul(4)));
        let moves = self.bytes.get(number_at(bounds, 0)..number_at(bounds, 4));
        Move::each(moves.unwrap_or_default(), run);
    }
}

/// What an [`Accelerated`] is written from. Its states are sorted already.
#[cfg(feature = "write")]
#[derive(Clone, Debug, Default)]
pub struct AcceleratedSource<'a> {
    /// As in [`Accelerated`].
    pub looks_behind: bool,
    /// As in [`Accelerated`].
    pub is_late: bool,
    /// The state in which a run starts.
    pub start: State,
    /// How many states lead nowhere.
    pub first_special: State,
    /// How many states there are.
    pub states: usize,
    /// The entry of each state that is not plain.
    pub entries: Vec<Entry>,
    /// The sets that entries skip.
    pub skips: Vec<[u8; ByteSet::SIZE]>,
    /// The programs that entries run.
    pub programs: Vec<&'a [Move]>,
    /// The targets, column by column. The last column is the edge's.
    pub targets: Vec<u32>,
}

#[cfg(feature = "write")]
impl AcceleratedSource<'_> {
    /// The table.
    pub fn encode(&self) -> Bytes {
        let mut out = alloc::vec![0; HEADER];
        for entry in &self.entries {
            out.extend_from_slice(&((entry.label as u32) << 8 | u32::from(entry.skip)).to_le_bytes());
            out.extend_from_slice(&entry.sets);
            out.extend_from_slice(&entry.program.to_le_bytes());
        }
        out.extend_from_slice(self.skips.as_flattened());

        let programs = out.len();
        if !self.programs.is_empty() {
            let mut bounds = alloc::vec![programs + 4 * (self.programs.len() + 1)];
            for moves in &self.programs {
                bounds.push(bounds[bounds.len() - 1] + 2 * moves.len());
            }
            out.extend_from_slice(&Cells::pack(&bounds, 4));
            self.programs.iter().for_each(|moves| Move::write_all(moves, &mut out));
        }

        let (cells, width) = (out.len(), width_for(self.states - 1));
        let used = self.targets.iter().rposition(|&target| target != 0).map_or(0, |last| last + 1);
        out.resize(cells + used * width, 0);
        let room = &mut out[cells..];
        for (at, &target) in self.targets[..used].iter().enumerate() {
            if target != 0 {
                room[at * width..][..width].copy_from_slice(&target.to_le_bytes()[..width]);
            }
        }

        let edge = self.targets.len() / self.states - 1;
        let numbers =
            [edge, self.start, self.first_special, self.entries.len(), self.states, programs, cells];
        out[..3].copy_from_slice(&[self.looks_behind.into(), self.is_late.into(), width as u8]);
        out[4..HEADER].copy_from_slice(&Cells::pack(&numbers, 4));
        out
    }
}

#[cfg(feature = "validate")]
impl Accelerated<'_> {
    /// Checks every offset and state number, given the symbols of its alphabet. Labels go up to `rules`.
    pub fn check(&self, symbols: &[Symbol], rules: usize, registers: usize) -> Result<(), Invalid> {
        let Self { first_special, first_plain, states, .. } = *self;
        ensure(symbols.iter().all(|&symbol| symbol < self.edge), "the edge is the last symbol")?;
        ensure(
            0 < first_special && first_special <= first_plain && first_plain <= states,
            "the ranks rise",
        )?;
        ensure(
            self.start < states && self.cells.iter().all(|target| target < states),
            "each target is a state",
        )?;
        let leads_nowhere = |state| (0..=self.edge).all(|symbol| self.next(state, symbol) == 0);
        ensure((0..first_special).all(leads_nowhere), "a last state leads nowhere")?;
        for state in 0..first_plain {
            let entry = self.entry(state);
            ensure(entry.label <= rules, "each label is a rule")?;
            ensure(entry.skip == 0 || self.skip(entry).is_some(), "each skip has its set")?;
            let mut fits = entry.sets.iter().all(|&set| usize::from(set) < registers.max(1));
            self.each_move(entry, |step| fits &= step.fits(registers));
            ensure(fits, "each register is there")?;
        }
        Ok(())
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    // The DFA of `a+`, over `a`, all else and the edge.
    let step = Move { to: 1, from: Move::NOW };
    let looping = Entry { label: 1, skip: 1, sets: [2, 0], program: 1 };
    let table = AcceleratedSource {
        start: 2,
        first_special: 1,
        states: 3,
        entries: [Entry::default(), looping].into(),
        skips: [ByteSet::encode(b"a")].into(),
        programs: [core::slice::from_ref(&step)].into(),
        targets: [0, 1, 1, 0, 0, 0, 0, 0, 0].into(),
        ..AcceleratedSource::default()
    }
    .encode();
    let (dfa, mut moves) = (Accelerated::new(&table).unwrap(), Vec::new());
    dfa.each_move(looping, |step| moves.push(step));
    assert_eq!((dfa.entry(dfa.next(dfa.start, 0)), moves), (looping, [step].into()));
    assert_eq!((dfa.next(1, dfa.edge), dfa.label(2)), (0, 0));
    assert!(dfa.skip(looping).is_some_and(|set| set.contains(b'a') && !set.contains(b'b')));
    assert_eq!(
        [3, 2].map(|registers| dfa.check(&[0, 1], 1, registers)),
        [Ok(()), Err(Invalid("each register is there"))]
    );
}
