//! The loops over an [`Accelerated`] DFA. They are compiled once, and serve every hosted search.
//!
//! A table takes about five cycles for each byte, since each step waits for the one before. So a state that
//! loops is passed a vector at a time, which also spares the mispredicted branch at the end of the run. For
//! `([a-z]+)=([0-9]+)` on `width=640`, the table reads `w`, `i`, `=`, `6` and `4`, and vectors the rest.

use core::cell::OnceCell;

use regex_dfa_format::automata::{Accelerated, Alphabet, DEAD, Entry, Label, Move, State};
use regex_dfa_format::kernels::ByteSet;
use regex_dfa_format::tables::{Part, SearchTable};

use super::unit::{self, Step};
use super::utf8::is_continuation;
use super::{Scan, Scanning, Until, skip};
use crate::simd::{Cpu, Job, Simd, run};
use crate::steps;

/// Reads the input of a [`SearchTable`] as symbols. Most input is ASCII and needs only the map of bytes, so the
/// rest of the alphabet is read when a character first needs it.
pub(crate) struct Symbols<'a> {
    table: SearchTable<'a>,
    alphabet: OnceCell<Alphabet<'a>>,
}

impl<'a> Symbols<'a> {
    #[inline(always)]
    pub(crate) fn new(table: SearchTable<'a>) -> Self {
        Self { table, alphabet: OnceCell::new() }
    }

    #[inline(always)]
    pub(crate) fn alphabet(&self) -> &Alphabet<'a> {
        self.alphabet.get_or_init(|| Alphabet::new(self.table.part(Part::Alphabet)))
    }

    #[inline(always)]
    fn reader(&self) -> Reader<'_, 'a> {
        let first_wide = if self.table.is_bytewise() { 0x100 } else { 0x80 };
        Reader { map: self.table.byte_symbols(), first_wide, symbols: self }
    }
}

/// What a loop keeps of [`Symbols`] in registers.
#[derive(Clone, Copy)]
struct Reader<'s, 'a> {
    map: &'a [u8; 256],
    /// The least byte that is not a unit by itself.
    first_wide: usize,
    symbols: &'s Symbols<'a>,
}

impl Reader<'_, '_> {
    #[inline(always)]
    fn narrow(self, byte: u8) -> Option<Step> {
        let byte = usize::from(byte);
        (byte < self.first_wide).then(|| Step { symbol: self.map[byte].into(), len: 1 })
    }

    /// The unit that starts at `at`, with `byte`.
    #[inline(always)]
    fn starting_with(self, byte: u8, input: &[u8], at: usize) -> Step {
        match self.narrow(byte) {
            Some(step) => step,
            None => unit::wide(self.symbols.alphabet(), input, at),
        }
    }

    /// The unit that starts at `at`, or `None` at the end.
    #[inline(always)]
    fn ahead(self, input: &[u8], at: usize) -> Option<Step> {
        Some(self.starting_with(*input.get(at)?, input, at))
    }

    /// The unit that ends at `at`, or `None` at the start.
    #[inline(always)]
    fn behind(self, input: &[u8], at: usize) -> Option<Step> {
        #[inline(never)]
        fn wide(symbols: &Symbols, input: &[u8], at: usize) -> Option<Step> {
            unit::behind(symbols.alphabet(), input, at)
        }
        self.narrow(*input.get(at.wrapping_sub(1))?).or_else(|| wide(self.symbols, input, at))
    }
}

/// A DFA of a [`SearchTable`], ready to run.
#[derive(Clone, Copy)]
pub(crate) struct AcceleratedDfa<'s, 'a> {
    pub(crate) table: Accelerated<'a>,
    pub(crate) symbols: &'s Symbols<'a>,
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

    /// The first place from `at` where the state of `entry` does not loop, if that is accelerated.
    #[inline(always)]
    fn pass_loop(&self, entry: Entry, input: &[u8], at: usize, span: impl Span) -> usize {
        let (Some(set), Some(&byte)) = (self.table.skip(entry), input.get(at)) else { return at };
        // A set has all the characters beyond ASCII or none, and a search may start inside one.
        let is_worth_it = byte.is_ascii()
            || self.symbols.table.is_bytewise()
            || set.contains(byte) && !is_continuation(byte);
        if is_worth_it { span.span(set, input, at) } else { at }
    }

    #[inline(always)]
    fn scan(self, input: &[u8], mut at: usize, until: Until, span: impl Span) -> Scan {
        let (dfa, reader, part) = (self.table, self.symbols.reader(), until.readable(input));
        let mut state = self.start(
            #[inline(always)]
            || reader.behind(input, at),
        );
        // `before` is where the last unit started.
        let (mut scan, mut before) = (Scan::nothing(at), at);
        loop {
            if state < dfa.first_plain {
                let entry = dfa.entry(state);
                let is_over = state < dfa.first_special || entry.label != 0 && until == Until::First;
                if !is_over {
                    at = self.pass_loop(entry, part, at, span);
                }
                if entry.label != 0 {
                    (scan.label, scan.end) = (entry.label, if dfa.is_late { before } else { at });
                }
                if is_over {
                    return Scan { stop: at, ..scan };
                }
            }
            let Some(&byte) = part.get(at) else { break };
            let step = reader.starting_with(byte, input, at);
            (state, before, at) = (dfa.next(state, step.symbol), at, at + step.len);
        }
        if dfa.is_late && until != Until::Cut {
            let label = dfa.label(self.after(state, None));
            if label != 0 {
                (scan.label, scan.end) = (label, at);
            }
        }
        Scan { stop: at, ..scan }
    }

    /// Runs a tagged DFA from `at`, and returns the label of the match. `registers` must come unset.
    ///
    /// If it is told the `end` of the match, it reads one unit more, and then the *stop* symbol. The DFA
    /// must then have that, just before the edge's.
    #[inline(always)]
    pub(crate) fn run_tagged(
        &self,
        input: &[u8],
        at: usize,
        end: Option<usize>,
        registers: &mut [usize],
    ) -> Label {
        run(Tagging { dfa: self, input, at, end, registers }, self.cpu)
    }

    /// Gives `each` the end and the label of every match from `at`. Returns where the DFA died, if it did.
    #[inline(always)]
    pub(crate) fn every(
        &self,
        input: &[u8],
        mut at: usize,
        mut each: impl FnMut(usize, Label),
    ) -> Option<usize> {
        let (dfa, reader) = (self.table, self.symbols.reader());
        let mut state = self.start(|| reader.behind(input, at));
        loop {
            let step = reader.ahead(input, at);
            let target = self.after(state, step);
            let label = dfa.label(if dfa.is_late { target } else { state });
            if label != 0 {
                each(at, label);
            }
            (state, at) = (target, at + step?.len);
            if state == DEAD || dfa.is_late && state < dfa.first_special {
                return Some(at);
            }
        }
    }
}

impl Scanning for AcceleratedDfa<'_, '_> {
    #[inline(always)]
    fn forward(&self, input: &[u8], at: usize, until: Until) -> Scan {
        let scan = run(Forward { dfa: self, input, at, until }, self.cpu);
        steps::count(scan.stop.wrapping_sub(at));
        scan
    }

    #[inline(never)]
    fn backward(&self, input: &[u8], floor: usize, mut at: usize) -> Option<usize> {
        let (dfa, reader, mut found) = (self.table, self.symbols.reader(), None);
        let mut state = self.start(|| reader.ahead(input, at));
        loop {
            let step = reader.behind(input, at);
            let target = self.after(state, step);
            if dfa.label(if dfa.is_late { target } else { state }) != 0 {
                found = Some(at);
            }
            let goes_on = if dfa.is_late { target >= dfa.first_special } else { target != DEAD };
            match step {
                Some(step) if goes_on && at >= floor + step.len => {
                    (state, at) = (target, at - step.len)
                }
                _ => return found,
            }
        }
    }

    #[inline(always)]
    fn first_state(&self, input: &[u8], at: usize) -> State {
        self.start(|| self.symbols.reader().behind(input, at))
    }

    #[inline(always)]
    fn unit(&self, input: &[u8], at: usize) -> Option<Step> {
        self.symbols.reader().ahead(input, at)
    }

    #[inline(always)]
    fn step(&self, state: State, step: Step) -> Option<State> {
        Some(self.table.next(state, step.symbol)).filter(|&next| next >= self.table.first_special)
    }
}

/// A way to pass the bytes of a set: by vectors, or else one by one.
trait Span: Copy {
    fn span(self, set: ByteSet, input: &[u8], at: usize) -> usize;
}

impl<S: Simd> Span for S {
    #[inline(always)]
    fn span(self, set: ByteSet, input: &[u8], at: usize) -> usize {
        skip::Span { set, input, at }.vector(self)
    }
}

#[derive(Clone, Copy)]
struct OneByOne;

impl Span for OneByOne {
    #[inline(always)]
    fn span(self, set: ByteSet, input: &[u8], at: usize) -> usize {
        skip::Span { set, input, at }.portable()
    }
}

struct Forward<'j, 's, 'a> {
    dfa: &'j AcceleratedDfa<'s, 'a>,
    input: &'j [u8],
    at: usize,
    until: Until,
}

impl Job for Forward<'_, '_, '_> {
    type Output = Scan;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> Scan {
        // Nearly every table has states of one byte, and gets a loop in which that is known.
        if self.dfa.table.width() == 1 {
            self.dfa.scan(self.input, self.at, self.until, simd)
        } else {
            self.dfa.scan(self.input, self.at, self.until, simd)
        }
    }

    fn portable(&mut self) -> Scan {
        self.dfa.scan(self.input, self.at, self.until, OneByOne)
    }
}

struct Tagging<'j, 's, 'a> {
    dfa: &'j AcceleratedDfa<'s, 'a>,
    input: &'j [u8],
    at: usize,
    end: Option<usize>,
    registers: &'j mut [usize],
}

impl Tagging<'_, '_, '_> {
    #[inline(always)]
    fn run(&mut self, span: impl Span) -> Label {
        let (this, input, mut at, registers) = (*self.dfa, self.input, self.at, &mut *self.registers);
        let (dfa, reader) = (this.table, this.symbols.reader());
        let mut state = this.start(
            #[inline(always)]
            || reader.behind(input, at),
        );
        let before_stop = self.end.and_then(|end| input.get(..=end));
        let (part, last) =
            before_stop.map_or((input, dfa.edge), |part| (part, dfa.edge.wrapping_sub(1)));
        let mut make = |entry: Entry, now: usize| {
            let mut write = |Move { to, from }| {
                let value = registers.get(usize::from(from)).copied().unwrap_or(now);
                if let Some(register) = registers.get_mut(usize::from(to)) {
                    *register = value;
                }
            };
            dfa.each_move(entry, &mut write);
            for to in entry.sets {
                if let Some(register) = registers.get_mut(usize::from(to)) {
                    *register = now;
                }
            }
        };
        while let Some(&byte) = part.get(at) {
            let (step, mut entered) = (reader.starting_with(byte, input, at), at);
            (state, at) = (dfa.next(state, step.symbol), at + step.len);
            if state < dfa.first_plain {
                let entry = dfa.entry(state);
                // While a state loops, only the last of its writes count.
                let end = this.pass_loop(entry, part, at, span);
                if end > at {
                    (entered, at) = (end - 1, end);
                }
                make(entry, entered);
                if state < dfa.first_special {
                    steps::count(at - self.at);
                    return entry.label;
                }
            }
        }
        steps::count(at.wrapping_sub(self.at));
        state = dfa.next(state, last);
        let entry = if state < dfa.first_special { dfa.entry(state) } else { Entry::default() };
        make(entry, at);
        entry.label
    }
}

impl Job for Tagging<'_, '_, '_> {
    type Output = Label;

    #[inline(always)]
    fn vector<S: Simd>(&mut self, simd: S) -> Label {
        if self.dfa.table.width() == 1 { self.run(simd) } else { self.run(simd) }
    }

    fn portable(&mut self) -> Label {
        self.run(OneByOne)
    }
}
