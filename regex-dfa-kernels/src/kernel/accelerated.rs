//! The loops over an [`Accelerated`] DFA. They are compiled once, and serve every hosted search.
//!
//! A table takes about five cycles for each byte, since each step waits for the one before. So a state that
//! loops is *accelerated*, as regex-automata calls it: its run is passed a vector at a time, which also spares the mispredicted branch at the end of the run. For
//! `([a-z]+)=([0-9]+)` on `width=640`, the table reads `w`, `=` and `6`, and vectors the rest.

use core::cell::OnceCell;

use regex_dfa_format::automata::{
    Accelerated, Alphabet, CharMap, DEAD, Entry, Label, Move, Moves, Skip, State, Unit,
};
use regex_dfa_format::tables::{Part, SearchTable};

use super::registers::assign;
use super::unit::{self, Step};
use super::utf8::is_continuation;
use super::{Scan, Scanning, Until};
use crate::simd::{Cpu, Job, Simd, run};
use crate::steps;

/// Reads the input of a [`SearchTable`] as symbols. Most input is ASCII and needs only the map of bytes, so the
/// rest of the alphabet is read when a character first needs it.
pub(crate) struct SymbolReader<'a> {
    pub(crate) table: SearchTable<'a>,
    /// The last byte that is a unit by itself.
    last_narrow: u8,
    alphabet: OnceCell<Alphabet<'a>>,
}

impl<'a> SymbolReader<'a> {
    #[inline(always)]
    pub(crate) fn new(table: SearchTable<'a>) -> Self {
        Self { table, last_narrow: table.settings().last_narrow, alphabet: OnceCell::new() }
    }

    fn alphabet(&self) -> &Alphabet<'a> {
        self.alphabet.get_or_init(|| Alphabet::new(self.table.part(Part::Alphabet)))
    }

    /// The symbol of `byte`. Returns `None` if the byte belongs to a longer character, or needs its neighbours.
    #[inline(always)]
    fn narrow(&self, byte: u8) -> Option<Step> {
        let step = Step { symbol: self.table.byte_symbols()[usize::from(byte)].into(), len: 1 };
        (byte <= self.last_narrow).then_some(step)
    }

    /// The unit that starts at `at`, with `byte`.
    #[inline(always)]
    fn starting_with(&self, byte: u8, input: &[u8], at: usize) -> Step {
        if let Some(step) = self.narrow(byte) {
            return step;
        }
        let pair = input.get(at.wrapping_add(1)).and_then(|&last| self.pair(byte, last));
        pair.unwrap_or_else(|| self.wide(input, at))
    }

    /// The symbol of a two-byte character, once the alphabet has been read. Greek, Cyrillic,
    /// Hebrew and Arabic text is mostly such, and a call would double the time of each step.
    #[inline(always)]
    fn pair(&self, lead: u8, last: u8) -> Option<Step> {
        let Unit::Char(CharMap { pages, .. }) = &self.alphabet.get()?.unit else { return None };
        let is_pair = matches!(lead, 0xC2..=0xDF) && is_continuation(last) && !pages.is_empty();
        is_pair.then(|| Step { symbol: pages.symbol_of_two(lead, last).into(), len: 2 })
    }

    /// Decodes the unit that starts at `at` with a byte beyond ASCII.
    #[cold]
    #[inline(never)]
    fn wide(&self, input: &[u8], at: usize) -> Step {
        unit::wide(self.alphabet(), input, at)
    }

    /// The unit that starts at `at`, or `None` at the end.
    #[inline(always)]
    fn ahead(&self, input: &[u8], at: usize) -> Option<Step> {
        Some(self.starting_with(*input.get(at)?, input, at))
    }

    /// The unit that ends at `at`, or `None` at the start.
    #[inline(always)]
    fn behind(&self, input: &[u8], at: usize) -> Option<Step> {
        #[cold]
        #[inline(never)]
        fn wide(symbols: &SymbolReader, input: &[u8], at: usize) -> Step {
            unit::behind(symbols.alphabet(), input, at).unwrap_or(Step { symbol: 0, len: 1 })
        }
        let byte = *input.get(at.wrapping_sub(1))?;
        Some(self.narrow(byte).unwrap_or_else(|| wide(self, input, at)))
    }
}

/// A way to pass the bytes of a [`Skip`]: by vectors, or else [`OneByOne`].
pub(crate) trait Skipping: Copy {
    /// The first place from `at` whose byte `skip` does not pass, or the end.
    fn pass(self, skip: Skip, input: &[u8], at: usize) -> usize;
}

/// Passes the bytes in a plain loop, for a processor without vectors or an input shorter than one.
#[derive(Clone, Copy)]
pub(crate) struct OneByOne;

impl Skipping for OneByOne {
    #[cold]
    #[inline(never)]
    fn pass(self, skip: Skip, input: &[u8], at: usize) -> usize {
        let rest = input.get(at..).unwrap_or_default();
        at + rest.iter().take_while(|&&byte| skip.passes(byte)).count()
    }
}

/// A bit for each of `bytes` that `skip` does not pass.
#[inline(always)]
fn stops<S: Simd>(simd: S, skip: Skip, bytes: S::Vector) -> u32 {
    let by_high = simd.table(&[1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0]);
    let listed = simd.and(
        simd.look_up(simd.table(skip.listed()), bytes),
        simd.look_up(by_high, simd.high_nibbles(bytes)),
    );
    let flip = skip.high_mask() >> (32 - S::WIDTH);
    simd.bits(simd.equal(listed, simd.splat(0))) ^ flip
}

impl<S: Simd> Skipping for S {
    #[inline(always)]
    fn pass(self, skip: Skip, input: &[u8], mut at: usize) -> usize {
        let Some(last) = input.len().checked_sub(S::WIDTH) else {
            return OneByOne.pass(skip, input, at);
        };
        loop {
            // The last vector overlaps bytes that are done. A branch on that would be mispredicted.
            let base = at.min(last);
            let first = u64::from(stops(self, skip, self.load(input, base)))
                .wrapping_shr((at - base) as u32);
            if first != 0 {
                return at + first.trailing_zeros() as usize;
            } else if base == last {
                return input.len();
            }
            at += S::WIDTH;
            // A run that has filled one vector may well be long.
            while let Some(block) = input.get(at..at.wrapping_add(4 * S::WIDTH)) {
                let mut any = 0;
                unrolled!(NTH in [0, 1, 2, 3] => any |= stops(self, skip, self.load(block, NTH * S::WIDTH)));
                if any != 0 {
                    break;
                }
                at += 4 * S::WIDTH;
            }
        }
    }
}

/// A DFA of a [`SearchTable`], ready to run.
#[derive(Clone, Copy)]
pub(crate) struct AcceleratedDfa<'s, 'a> {
    pub(crate) table: Accelerated<'a>,
    pub(crate) symbols: &'s SymbolReader<'a>,
    pub(crate) cpu: Cpu,
}

impl AcceleratedDfa<'_, '_> {
    /// The state after a unit, or after the edge of the input.
    #[inline(always)]
    fn after(&self, state: State, step: Option<Step>) -> State {
        self.table.next(state, step.map_or(self.table.edge, |step| step.symbol))
    }

    /// The state in which a run begins, given the unit behind it.
    #[inline(always)]
    fn start(&self, behind: impl FnOnce() -> Option<Step>) -> State {
        let start = self.table.start;
        if self.table.looks_behind { self.after(start, behind()) } else { start }
    }

    /// Passes the non-ASCII characters on which `state` loops, from `at` to the end of `part` at most.
    #[inline(always)]
    fn pass_chars(&self, state: State, (input, part): (&[u8], &[u8]), mut at: usize) -> usize {
        while let Some(&byte @ 0x80..) = part.get(at) {
            let step = self.symbols.starting_with(byte, input, at);
            if !self.table.loops(state, step.symbol) {
                break;
            }
            at += step.len;
        }
        at
    }

    /// Steps from `at` until the DFA enters a state that is not plain, and returns where the last unit started.
    /// Returns `None` at the end of `part`, the front of `input` in which units may start.
    #[inline(always)]
    fn step_to_entry(
        &self,
        (input, part): (&[u8], &[u8]),
        (state, at): (&mut State, &mut usize),
        is_plain: impl Fn(State) -> bool,
    ) -> Option<usize> {
        loop {
            let (byte, before) = (*part.get(*at)?, *at);
            let step = self.symbols.starting_with(byte, input, before);
            (*state, *at) = (self.table.next(*state, step.symbol), before + step.len);
            if !is_plain(*state) {
                return Some(before);
            }
        }
    }

    /// [`Scanning::forward`], inlined into a caller that has its vectors already. Interlocked rows take a call.
    #[inline(always)]
    pub(crate) fn scan(self, input: &[u8], at: usize, until: Until, simd: impl Skipping) -> Scan {
        match self.table.by_columns() {
            Some(table) => Self { table, ..self }.scan_inlined(input, at, until, simd),
            None => Forward { dfa: self.table.bytes, symbols: self.symbols, input, at, until }
                .portable(),
        }
    }

    #[inline(always)]
    fn scan_inlined(self, input: &[u8], mut at: usize, until: Until, simd: impl Skipping) -> Scan {
        let (dfa, symbols, part) = (self.table, self.symbols, until.readable(input));
        let mut state = self.start(
            #[inline(always)]
            || symbols.behind(input, at),
        );
        // `entered` is where the last unit started.
        let (mut scan, mut entered, from) = (Scan::nothing(at), at, at);
        loop {
            let entry = dfa.entry(state);
            let end = |at| dfa.delay.match_end(entered, at);
            if entry.skip == Entry::LAST || entry.label != 0 && until == Until::First {
                if entry.label != 0 {
                    (scan.label, scan.end) = (entry.label, end(at));
                }
                break;
            }
            if let (Some(skip), Some(&byte)) = (dfa.skip(entry), part.get(at)) {
                // A search may start inside a character.
                if byte <= symbols.last_narrow || skip.passes_high() && !is_continuation(byte) {
                    at = simd.pass(skip, part, at);
                } else {
                    at = self.pass_chars(state, (input, part), at);
                }
            }
            if entry.label != 0 {
                (scan.label, scan.end) = (entry.label, end(at));
            }
            let run = (&mut state, &mut at);
            let Some(start) = self.step_to_entry((input, part), run, |state| dfa.is_plain(state))
            else {
                let label = dfa.entry(self.after(state, None)).label;
                if label != 0 && dfa.delay.needs_edge_step() && until != Until::Truncated {
                    (scan.label, scan.end) = (label, at);
                }
                break;
            };
            entered = start;
        }
        steps::count(at - from);
        Scan { stop: at, ..scan }
    }

    /// [`Scanning::backward`], inlined.
    #[inline(always)]
    fn scan_back(self, input: &[u8], floor: usize, mut at: usize) -> Option<usize> {
        let (dfa, symbols) = (self.table, self.symbols);
        // `before` is where the last unit ended.
        let (mut state, mut before, mut found) =
            (self.start(|| symbols.ahead(input, at)), at, None);
        loop {
            if !dfa.is_plain(state) {
                let entry = dfa.entry(state);
                if entry.label != 0 {
                    found = Some(dfa.delay.match_end(before, at));
                }
                if entry.skip == Entry::LAST {
                    return found;
                }
            }
            let step = symbols.behind(input, at);
            state = self.after(state, step);
            match step {
                Some(step) if at >= floor + step.len => (before, at) = (at, at - step.len),
                _ if !dfa.delay.reports_in_place() && dfa.entry(state).label != 0 => {
                    return Some(at);
                }
                _ => return found,
            }
        }
    }

    /// Runs a tagged DFA from `at`, and returns the label of the match. `registers` must come unset.
    ///
    /// Given the match's `end`, it reads the unit there, for assertions, and then a *stop* symbol that ends
    /// the run. The DFA must have that symbol in the column before the edge's.
    #[inline(always)]
    pub(crate) fn tag(
        self,
        input: &[u8],
        (mut at, end): (usize, Option<usize>),
        registers: &mut [usize],
        simd: impl Skipping,
    ) -> Label {
        let (dfa, from) = (self.table, at);
        let mut state = self.first_state(input, at);
        let before_stop = end.and_then(|end| input.get(..=end));
        let (part, last) =
            before_stop.map_or((input, dfa.edge), |part| (part, dfa.edge.wrapping_sub(1)));
        let is_plain = |state| dfa.is_plain_tagged(state);
        while let Some(entered) = self.step_to_entry((input, part), (&mut state, &mut at), is_plain)
        {
            let Some((entry, moves)) = dfa.tagged_entry(state) else { return 0 };
            make_moves(&dfa, moves, registers, entered);
            if entry.skip == Entry::LAST {
                steps::count(at - from);
                return entry.label;
            } else if let Some(skip) = dfa.skip(entry) {
                let end = simd.pass(skip, part, at);
                // While a state loops, only the last of its moves count.
                if skip.reenters() && end > at {
                    make_moves(&dfa, moves, registers, end - 1);
                }
                at = end;
            }
        }
        steps::count(at.wrapping_sub(from));
        let (entry, moves) = dfa.tagged_entry(dfa.next(state, last)).unwrap_or_default();
        make_moves(&dfa, moves, registers, at);
        entry.label
    }

    /// Gives `each` the end and the label of every match from `at`. Returns where the DFA died, if it did.
    #[inline(always)]
    pub(crate) fn every(
        &self,
        input: &[u8],
        mut at: usize,
        mut each: impl FnMut(usize, Label),
    ) -> Option<usize> {
        let (dfa, mut state) = (self.table, self.first_state(input, at));
        loop {
            let step = self.symbols.ahead(input, at);
            let target = self.after(state, step);
            let label = dfa.entry(dfa.delay.reporter(state, target)).label;
            if label != 0 {
                each(at, label);
            }
            (state, at) = (target, at + step?.len);
            if dfa.delay.rejects_unit(state == DEAD, || dfa.entry(state).skip == Entry::LAST) {
                return Some(at);
            }
        }
    }
}

/// Makes `moves` at the offset `now`.
#[inline(always)]
fn make_moves(dfa: &Accelerated, moves: Moves, registers: &mut [usize], now: usize) {
    dfa.each_move(moves, |Move { to, from }| assign(registers, to, from, now));
    for to in moves.sets {
        if let Some(register) = registers.get_mut(usize::from(to)) {
            *register = now;
        }
    }
}

impl Scanning for AcceleratedDfa<'_, '_> {
    #[inline(always)]
    fn forward(&self, input: &[u8], at: usize, until: Until) -> Scan {
        run(Forward { dfa: self.table.bytes, symbols: self.symbols, input, at, until }, self.cpu)
    }

    #[inline(always)]
    fn backward(&self, input: &[u8], floor: usize, at: usize) -> Option<usize> {
        backward(self.table.bytes, self.symbols, input, floor, at)
    }

    #[inline(always)]
    fn first_state(&self, input: &[u8], at: usize) -> State {
        self.start(|| self.symbols.behind(input, at))
    }

    #[inline(always)]
    fn unit(&self, input: &[u8], at: usize) -> Option<Step> {
        self.symbols.ahead(input, at)
    }

    #[inline(always)]
    fn step(&self, state: State, step: Step) -> Option<State> {
        Some(self.table.next(state, step.symbol))
            .filter(|&next| self.table.entry(next).skip != Entry::LAST)
    }
}

/// [`Scanning::backward`]. Reading the DFA's header anew is quicker than copying a view of it through memory.
#[inline(never)]
fn backward<'a>(
    dfa: &'a [u8],
    symbols: &SymbolReader<'a>,
    input: &[u8],
    floor: usize,
    at: usize,
) -> Option<usize> {
    let table = Accelerated::new(dfa)?;
    let dfa = |table| AcceleratedDfa { table, symbols, cpu: Cpu::Portable };
    match table.by_columns() {
        Some(table) => dfa(table).scan_back(input, floor, at),
        None => dfa(table).scan_back(input, floor, at),
    }
}

/// [`Scanning::forward`] as a job for the widest vectors there are. Like [`backward`], it reads the header anew.
struct Forward<'j, 'a> {
    dfa: &'a [u8],
    symbols: &'j SymbolReader<'a>,
    input: &'j [u8],
    at: usize,
    until: Until,
}

impl<'j, 'a> Forward<'j, 'a> {
    #[inline(always)]
    fn dfa(&self) -> Option<AcceleratedDfa<'j, 'a>> {
        Some(AcceleratedDfa {
            table: Accelerated::new(self.dfa)?,
            symbols: self.symbols,
            cpu: Cpu::Portable,
        })
    }
}

impl Job for Forward<'_, '_> {
    type Output = Scan;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> Scan {
        let Some(dfa) = self.dfa() else { return Scan::nothing(self.at) };
        dfa.scan(self.input, self.at, self.until, simd)
    }

    #[inline(never)]
    fn portable(&mut self) -> Scan {
        let Some(dfa) = self.dfa() else { return Scan::nothing(self.at) };
        dfa.scan_inlined(self.input, self.at, self.until, OneByOne)
    }
}
