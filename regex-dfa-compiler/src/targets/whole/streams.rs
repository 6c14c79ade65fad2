//! A DFA as steps on bit streams, for inputs of up to 63 ASCII bytes.
//!
//! Each state gets a word, whose bit `n` says that the run is in it after `n` bytes. The states are taken in
//! order, so that each is known before those that it leads to.
//!
//! | States | Their word |
//! |---|---|
//! | One that loops on a class | Where it is entered, and on through that class |
//! | A chain with one class, as in `[0-9]{2,5}` | One for all. A run enters once, so a product picks some of them |
//! | A cycle in which the last byte tells the state | On through the bytes that suit the byte before them |

use super::short::Language;
use crate::dfa::StateId;
use crate::graph::components;
use crate::targets::code::ranges_of;

/// The most states that are looked at.
const MAX_STATES: usize = 260;
/// The most ranges that are quick without a table.
const CHEAP_RANGES: usize = 8;

/// A set of ASCII bytes.
type Bytes = u128;

/// A word, made from those of earlier steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Bit 0.
    Start,
    /// The bytes that are in the class with this number.
    Class(usize),
    /// Where both are.
    And(usize, usize),
    /// Where the first is, but not the second.
    Without(usize, usize),
    /// Where either is.
    Or(usize, usize),
    /// One byte later.
    Next(usize),
    /// The first, and on from there through the bytes of the second.
    Pass(usize, usize),
    /// So many bytes after a single place as there are bits in the number.
    Times(usize, u64),
}

impl Step {
    /// About how many instructions it takes.
    fn cost(&self) -> usize {
        match self {
            Self::Start => 0,
            Self::Class(_) => 2,
            Self::Pass(..) => 4,
            _ => 1,
        }
    }

    /// The steps whose words it takes. Where it takes fewer than two, the rest are 0.
    pub fn operands(self) -> [usize; 2] {
        match self {
            Self::Start | Self::Class(_) => [0; 2],
            Self::Next(a) | Self::Times(a, _) => [a, 0],
            Self::And(a, b) | Self::Without(a, b) | Self::Or(a, b) | Self::Pass(a, b) => [a, b],
        }
    }
}

/// The two ways to test for a class.
#[derive(Clone, Debug)]
pub struct Tested {
    /// The first byte and the last of each of its ranges.
    pub ranges: Vec<u8>,
    /// Its bit in [`Streams::table`], or 0 if it is a single byte.
    pub bit: u8,
}

/// The code.
#[derive(Clone, Debug)]
pub struct Streams {
    /// The steps.
    pub steps: Vec<Step>,
    /// The step that has a bit for the length of each prefix that matches.
    pub result: usize,
    /// The classes.
    pub classes: Vec<Tested>,
    /// For each ASCII byte, the bit of each class that has it.
    pub table: [u8; 128],
}

/// A transition, or several to one target.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    bytes: Bytes,
    to: usize,
}

impl Streams {
    /// The code for the ASCII part of `language`, unless that has other cycles or too many classes, or takes
    /// more than about `most` instructions.
    pub(super) fn new(language: &Language, most: usize) -> Option<Self> {
        let (dfa, mut edges) = (language.dfa, Vec::<Vec<Edge>>::new());
        let mut states = vec![dfa.start];
        while let Some(&state) = states.get(edges.len()) {
            let mut own = Vec::<Edge>::new();
            for (byte, target) in language.moves(state).into_iter().filter(|step| step.0 < 0x80) {
                let to = number_of(&mut states, target);
                match own.iter_mut().find(|edge| edge.to == to) {
                    Some(edge) => edge.bytes |= 1 << byte,
                    None => own.push(Edge { bytes: 1 << byte, to }),
                }
            }
            edges.push(own);
            (states.len() <= MAX_STATES).then_some(())?;
        }
        let accepts = states.iter().map(|&state: &StateId| dfa.accepts(state)).collect();
        let mut builder = Builder {
            steps: Vec::new(),
            sets: Vec::new(),
            edges: &edges,
            accepts,
            entries: vec![None; states.len()],
            matches: None,
        };
        builder.entries[0] = Some(builder.add(Step::Start));
        for component in components(states.len(), &[0], &|state| {
            edges[state].iter().map(|edge| edge.to).collect()
        })
        .iter()
        .rev()
        {
            match component[..] {
                [state] => builder.chain(state),
                _ if component.len() <= most => builder.cycle(component)?,
                _ => return None,
            }
            (builder.steps.iter().map(Step::cost).sum::<usize>() <= most).then_some(())?;
        }
        let (classes, table) = tests(&builder.sets)?;
        Some(Self { steps: builder.steps, result: builder.matches?, classes, table })
    }

    /// Whether it is quick where each range must be compared with.
    pub(super) fn is_cheap(&self) -> bool {
        self.classes.iter().map(|class| class.ranges.len() / 2).sum::<usize>() <= CHEAP_RANGES
    }
}

/// How each of `sets` is tested, and the table for that; unless too many need a bit of it.
fn tests(sets: &[Bytes]) -> Option<(Vec<Tested>, [u8; 128])> {
    let (mut classes, mut table, mut bits) = (Vec::new(), [0; 128], (0..8).map(|place| 1 << place));
    for set in sets {
        let bit = if set.is_power_of_two() { 0 } else { bits.next()? };
        let members: Vec<_> = (0..0x80).filter(|byte| set >> byte & 1 != 0).collect();
        members.iter().for_each(|&byte: &u8| table[usize::from(byte)] |= bit);
        classes.push(Tested { ranges: ranges_of(members).concat(), bit });
    }
    Some((classes, table))
}

/// The index of `value`, which is added if it is new.
fn number_of<T: PartialEq>(known: &mut Vec<T>, value: T) -> usize {
    known.iter().position(|other| *other == value).unwrap_or_else(|| {
        known.push(value);
        known.len() - 1
    })
}

struct Builder<'a> {
    steps: Vec<Step>,
    /// The bytes of each class.
    sets: Vec<Bytes>,
    edges: &'a [Vec<Edge>],
    accepts: Vec<bool>,
    /// For each state, where a run enters it from the states that are done.
    entries: Vec<Option<usize>>,
    /// Where a run is in one of those that accepts.
    matches: Option<usize>,
}

impl Builder<'_> {
    fn add(&mut self, step: Step) -> usize {
        number_of(&mut self.steps, step)
    }

    fn class(&mut self, bytes: Bytes) -> usize {
        let number = number_of(&mut self.sets, bytes);
        self.add(Step::Class(number))
    }

    fn either(&mut self, known: Option<usize>, word: usize) -> Option<usize> {
        Some(known.map_or(word, |known| self.add(Step::Or(known, word))))
    }

    /// Takes `edge` from the places `at`, or with none notes that they match.
    fn leave(&mut self, at: usize, edge: Option<Edge>) {
        let Some(Edge { bytes, to }) = edge else {
            self.matches = self.either(self.matches, at);
            return;
        };
        let class = self.class(bytes);
        let taken = self.add(Step::And(at, class));
        let after = self.add(Step::Next(taken));
        self.entries[to] = self.either(self.entries[to], after);
    }

    /// The ways out of `state`, other than to `inside`.
    fn exits(&self, state: usize, inside: &[usize]) -> Vec<Option<Edge>> {
        let edges = self.edges[state].iter().filter(|edge| !inside.contains(&edge.to));
        let mut exits: Vec<_> = edges.map(|&edge| Some(edge)).collect();
        if self.accepts[state] {
            exits.push(None);
        }
        exits
    }

    fn looping(&self, state: usize) -> Option<Bytes> {
        self.edges[state].iter().find(|edge| edge.to == state).map(|edge| edge.bytes)
    }

    /// The states from `head` that `bytes` lead through, and that nothing else leads to. The last may loop on
    /// the same.
    fn chain_from(&self, head: usize, bytes: Bytes) -> Vec<usize> {
        let mut chain = vec![head];
        while let Some(&last) = chain.last().filter(|&&last| self.looping(last).is_none()) {
            let has_others = |to: usize| {
                (0..self.edges.len()).any(|from| {
                    from != last && from != to && self.edges[from].iter().any(|edge| edge.to == to)
                })
            };
            let fits = |edge: &&Edge| {
                edge.bytes == bytes
                    && self.looping(edge.to).is_none_or(|own| own == bytes)
                    && !has_others(edge.to)
            };
            let Some(edge) = self.edges[last].iter().find(fits) else { break };
            chain.push(edge.to);
        }
        chain
    }

    /// Adds the steps of `head`, which is on no cycle but perhaps a loop, and of any chain from it.
    fn chain(&mut self, head: usize) {
        // A state within a chain has no entry of its own.
        let Some(entry) = self.entries[head] else { return };
        let chains = self.edges[head]
            .iter()
            .map(|edge| (Some(edge.bytes), self.chain_from(head, edge.bytes)));
        let longest = chains.max_by_key(|chain| chain.1.len()).filter(|chain| chain.1.len() > 3);
        let (bytes, chain) = longest.unwrap_or_else(|| (self.looping(head), vec![head]));
        let within = bytes.map_or(entry, |bytes| {
            let class = self.class(bytes);
            self.add(Step::Pass(entry, class))
        });
        // Each way out, with a bit for each state that has it.
        let mut exits = Vec::<(Option<Edge>, u64)>::new();
        for (place, &state) in chain.iter().enumerate().take(64) {
            let bits = if self.looping(state).is_some() { u64::MAX << place } else { 1 << place };
            for exit in self.exits(state, &chain) {
                match exits.iter_mut().find(|known| known.0 == exit) {
                    Some(known) => known.1 |= bits,
                    None => exits.push((exit, bits)),
                }
            }
        }
        for (exit, bits) in exits {
            let at = match bits {
                u64::MAX => within,
                1 => entry,
                _ => {
                    let window = self.add(Step::Times(entry, bits));
                    self.add(Step::And(within, window))
                }
            };
            self.leave(at, exit);
        }
    }

    /// Adds the steps of `states`, which lead to each other; unless some byte leads to two of them.
    fn cycle(&mut self, states: &[usize]) -> Option<()> {
        let edges = self.edges;
        let inner = |state: usize| edges[state].iter().filter(|edge| states.contains(&edge.to));
        let entries: Vec<_> = states.iter().filter_map(|&state| self.entries[state]).collect();
        let entry = entries.into_iter().fold(None, |all, entry| self.either(all, entry))?;
        let (mut seen, mut stays, mut places) = (0, None, Vec::new());
        for &state in states {
            let leading =
                states.iter().flat_map(|&from| inner(from)).filter(|edge| edge.to == state);
            let bytes = leading.fold(0, |all, edge| all | edge.bytes);
            seen = (seen & bytes == 0).then_some(seen | bytes)?;
            // Where the run is in this state, if it is in any of them.
            let class = self.class(bytes);
            let after = self.add(Step::Next(class));
            let after = self.add(Step::Without(after, entry));
            let place = self.either(self.entries[state], after)?;
            let class = self.class(inner(state).fold(0, |all, edge| all | edge.bytes));
            let goes_on = self.add(Step::And(place, class));
            stays = self.either(stays, goes_on);
            places.push(place);
        }
        let within = self.add(Step::Pass(entry, stays?));
        for (&state, place) in states.iter().zip(places) {
            for exit in self.exits(state, states) {
                let at = self.add(Step::And(within, place));
                self.leave(at, exit);
            }
        }
        Some(())
    }
}
