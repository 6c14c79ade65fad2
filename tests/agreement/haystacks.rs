//! Haystacks that come from a pattern's own automaton.

use fastrand::Rng;
use regex_dfa_compiler::alphabet::{Symbol, Unit};
use regex_dfa_compiler::dfa::StateId;
use regex_dfa_compiler::targets::whole::Whole;
use regex_dfa_compiler::{Haystack, Options, Pattern};
use regex_dfa_tests::generate::{Sampler, suits};

/// Walks the DFA of a pattern at random.
pub(crate) struct Walker {
    /// For each state, its live symbols and their targets.
    moves: Vec<Vec<(usize, usize)>>,
    /// For each state, the fewest steps to one that accepts.
    distances: Vec<usize>,
    /// For each symbol, its ranges.
    ranges: Vec<Vec<(u32, u32)>>,
    start: usize,
    reads_chars: bool,
    /// A fault in the DFA could hide from its own walks, so some strings come from the syntax tree.
    sampler: Sampler,
}

impl Walker {
    pub(crate) fn new(text: &str, options: &Options, seed: u64) -> Option<Self> {
        Some(Self::of(&Whole::new(&Pattern::new(text), options).ok()?, text, seed))
    }

    pub(crate) fn of(whole: &Whole, text: &str, seed: u64) -> Self {
        let (dfa, alphabet) = (whole.dfa(), whole.alphabet());
        let mut ranges = vec![Vec::new(); dfa.symbols];
        alphabet
            .ranges()
            .for_each(|(first, last, symbol)| ranges[symbol.index()].push((first, last)));
        let moves =
            Vec::from_iter(dfa.states().map(|state| {
                let all = (0..dfa.symbols)
                    .map(|symbol| (symbol, dfa.next(state, Symbol::new(symbol)).index()));
                Vec::from_iter(all.filter(|&(symbol, to)| {
                    to != StateId::DEAD.index() && !ranges[symbol].is_empty()
                }))
            }));
        let mut distances = Vec::from_iter(
            dfa.states().map(|state| if dfa.accepts(state) { 0 } else { usize::MAX - 1 }),
        );
        // States are numbered breadth-first, so a few passes backwards settle nearly all.
        for state in (0..4).flat_map(|_| (0..dfa.len()).rev()) {
            distances[state] = moves[state]
                .iter()
                .map(|step| distances[step.1] + 1)
                .fold(distances[state], usize::min);
        }
        let (start, reads_chars) = (dfa.start.index(), alphabet.unit == Unit::Char);
        Self { moves, distances, ranges, start, reads_chars, sampler: Sampler::new(text, seed) }
    }

    /// Appends a walk that wanders for about `len` bytes, and then makes for a match.
    fn walk(&self, rng: &mut Rng, len: usize, out: &mut Vec<u8>) {
        let (mut state, end, is_ascii) = (self.start, out.len() + len, rng.bool());
        while !self.moves[state].is_empty()
            && (out.len() < end || (1..usize::MAX - 1).contains(&self.distances[state]))
        {
            let moves = &self.moves[state];
            let from = rng.usize(..moves.len());
            let is_good = |&&(symbol, to): &&(usize, usize)| match out.len() < end {
                true => {
                    !self.moves[to].is_empty() && (!is_ascii || self.ranges[symbol][0].0 < 0x80)
                }
                false => self.distances[to] < self.distances[state],
            };
            let &(symbol, to) =
                moves[from..].iter().chain(moves).find(is_good).unwrap_or(&moves[from]);
            let ranges = &self.ranges[symbol];
            let (first, last) = ranges[if is_ascii { 0 } else { rng.usize(..ranges.len()) }];
            let last = if is_ascii { last.min(0x7F).max(first) } else { last };
            // The ends of a range are where a kernel is most likely wrong.
            let unit = [first, last, rng.u32(first..=last)][rng.usize(..3)];
            match self.reads_chars {
                true => out.extend(
                    char::from_u32(unit).unwrap_or('\u{E000}').encode_utf8(&mut [0; 4]).bytes(),
                ),
                false => out.push(unit as u8),
            }
            state = to;
        }
    }

    /// A match of about `len` bytes, or a near miss.
    fn piece(&mut self, rng: &mut Rng, len: usize) -> Vec<u8> {
        let mut piece = Vec::new();
        match rng.u8(..8) {
            0 => piece = self.sampler.member(len / 8 + 1),
            _ => self.walk(rng, len, &mut piece),
        }
        match (rng.u8(..8), rng.choice(0..piece.len())) {
            (0 | 1, _) => piece = self.sampler.damaged(piece),
            (2, Some(at)) => piece[at] = piece[at].wrapping_add([1, 0xFF][rng.usize(..2)]),
            (3, Some(at)) => piece.truncate(at),
            _ => {}
        }
        piece
    }

    /// An input for a whole match.
    pub(crate) fn whole(&mut self, rng: &mut Rng) -> Vec<u8> {
        let len = length(rng);
        self.piece(rng, len)
    }
}

/// Mostly short; sometimes about that of one or more vectors; seldom that of several blocks.
fn length(rng: &mut Rng) -> usize {
    let edge = [16, 16, 32, 32, 48, 64, 128][rng.usize(..7)];
    match rng.u16(..500) {
        0 => rng.usize(500..1500),
        1..40 => edge + rng.usize(..8) - 5,
        40..80 => edge + rng.usize(..2),
        _ => rng.usize(..12),
    }
}

/// Pieces from `walkers`, with other text between them.
pub(crate) fn text(walkers: &mut [Walker], rng: &mut Rng, haystack: Haystack) -> Vec<u8> {
    let (len, mut text) = (length(rng), Vec::new());
    loop {
        let filler = [" ", "-", "x", "\n", "é"][rng.usize(..5)];
        text.extend(filler.repeat(if rng.bool() { 0 } else { rng.usize(..=len / 2 + 1) }).bytes());
        let (walker, own) = (&mut walkers[rng.usize(..walkers.len())], rng.usize(..=len.min(40)));
        text.extend(walker.piece(rng, own).into_iter().take(len + 40));
        if text.len() >= len {
            return if suits(&text, haystack) {
                text
            } else {
                String::from_utf8_lossy(&text).into_owned().into()
            };
        }
    }
}
