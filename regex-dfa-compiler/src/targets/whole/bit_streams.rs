//! Turns a DFA into straight-line code on parallel bit streams, for ASCII inputs of up to 63 bytes.
//!
//! Each state gets a `u64`, a *word*, whose bit `n` says that the run is in that state after `n` bytes. The kernel's
//! `bit_streams.rs` works through an example. The states are taken in topological order, so that each word is known
//! before those of the states that it leads to. Only these shapes can be handled:
//!
//! | States | How their word is made |
//! |---|---|
//! | One that loops on a class | MatchStar, from where the run enters it |
//! | A chain with one class, as in `[0-9]{2,5}` | MatchStar gives one word for the chain. The run enters it only once, so a product picks out the bits of any of its states |
//! | A cycle in which the last byte tells the state, as in `[a-z]+(-[a-z]+)*` | MatchStar over the bytes that may follow the byte before them |

use super::language::Language;
use crate::dfa::StateId;
use crate::graph::components;
use crate::targets::code::ranges_of;

/// A DFA with more states is not tried, which bounds the time that the macro spends here.
const MAX_STATES: usize = 260;

/// A set of ASCII bytes.
type AsciiSet = u128;

/// An operation that makes a word. Its `usize` operands are the indices of earlier operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// Bit 0 alone: the start of the input.
    Start,
    /// The bytes that are in the class with this index.
    Class(usize),
    /// `a & b`.
    And(usize, usize),
    /// `a & !b`.
    AndNot(usize, usize),
    /// `a | b`.
    Or(usize, usize),
    /// `a << 1`: one byte later.
    Advance(usize),
    /// The offsets of `a`, and each that bytes of the class `b` lead to from there.
    MatchStar(usize, usize),
    /// `a * mask`. `a` has at most one bit, so this moves the mask to that offset.
    Multiply(usize, u64),
}

impl Op {
    /// About how many instructions the operation takes.
    fn cost(&self) -> usize {
        match self {
            Self::Start => 0,
            Self::Class(_) => 2,
            Self::MatchStar(..) => 4,
            _ => 1,
        }
    }

    /// The operations whose words this one takes, padded with 0.
    pub fn operands(self) -> [usize; 2] {
        match self {
            Self::Start | Self::Class(_) => [0; 2],
            Self::Advance(a) | Self::Multiply(a, _) => [a, 0],
            Self::And(a, b) | Self::AndNot(a, b) | Self::Or(a, b) | Self::MatchStar(a, b) => [a, b],
        }
    }
}

/// A class of ASCII bytes, in the two forms that kernels can test for.
#[derive(Clone, Debug)]
pub struct ByteClass {
    /// The first byte and the last of each range.
    pub ranges: Vec<u8>,
    /// The class's bit in [`BitStreams::table`], or 0 if the class is a single byte.
    pub bit: u8,
}

/// The code that matches one pattern.
#[derive(Clone, Debug)]
pub struct BitStreams {
    /// The operations, in the order in which they run.
    pub ops: Vec<Op>,
    /// The operation whose word has bit `n` set if the first `n` bytes match.
    pub result: usize,
    /// The classes that [`Op::Class`] refers to.
    pub classes: Vec<ByteClass>,
    /// For each ASCII byte, the bit of each class that has it.
    pub table: [u8; 128],
}

/// All the transitions from one state to one other.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    bytes: AsciiSet,
    to: usize,
}

impl BitStreams {
    /// The code for the ASCII part of `language`. Returns `None` if its DFA has a cycle of another shape or too many
    /// classes, or if the code would take more than about `max_cost` instructions.
    pub(super) fn new(language: &Language, max_cost: usize) -> Option<Self> {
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
            if states.len() > MAX_STATES {
                return None;
            }
        }
        let accepts = states.iter().map(|&state: &StateId| dfa.accepts(state)).collect();
        let mut builder = Builder {
            ops: Vec::new(),
            sets: Vec::new(),
            edges: &edges,
            accepts,
            entries: vec![None; states.len()],
            matches: None,
        };
        builder.entries[0] = Some(builder.add(Op::Start));
        let successors = |state: usize| edges[state].iter().map(|edge| edge.to).collect();
        for component in components(states.len(), &[0], &successors).iter().rev() {
            match component[..] {
                [state] => builder.chain(state),
                _ if component.len() <= max_cost => builder.cycle(component)?,
                _ => return None,
            }
            if builder.ops.iter().map(Op::cost).sum::<usize>() > max_cost {
                return None;
            }
        }
        let (classes, table) = byte_classes(&builder.sets)?;
        Some(Self { ops: builder.ops, result: builder.matches?, classes, table })
    }

    /// The number of ranges in all the classes.
    pub(super) fn range_count(&self) -> usize {
        self.classes.iter().map(|class| class.ranges.len() / 2).sum()
    }
}

/// Each of `sets` as a class, and the table of their bits. Returns `None` if more than eight need a bit.
fn byte_classes(sets: &[AsciiSet]) -> Option<(Vec<ByteClass>, [u8; 128])> {
    let (mut classes, mut table, mut bits) = (Vec::new(), [0; 128], (0..8).map(|place| 1 << place));
    for set in sets {
        let bit = if set.is_power_of_two() { 0 } else { bits.next()? };
        let members: Vec<_> = (0..0x80).filter(|byte| set >> byte & 1 != 0).collect();
        members.iter().for_each(|&byte: &u8| table[usize::from(byte)] |= bit);
        classes.push(ByteClass { ranges: ranges_of(members).concat(), bit });
    }
    Some((classes, table))
}

/// The index of `value` in `known`, to which it is added if it is new.
fn number_of<T: PartialEq>(known: &mut Vec<T>, value: T) -> usize {
    known.iter().position(|other| *other == value).unwrap_or_else(|| {
        known.push(value);
        known.len() - 1
    })
}

struct Builder<'a> {
    ops: Vec<Op>,
    /// The bytes of each class.
    sets: Vec<AsciiSet>,
    edges: &'a [Vec<Edge>],
    accepts: Vec<bool>,
    /// For each state, the word of the offsets at which a run enters it from the states that are done.
    entries: Vec<Option<usize>>,
    /// The word of the offsets at which a run is in an accepting state that is done.
    matches: Option<usize>,
}

impl Builder<'_> {
    fn add(&mut self, op: Op) -> usize {
        number_of(&mut self.ops, op)
    }

    fn class(&mut self, bytes: AsciiSet) -> usize {
        let number = number_of(&mut self.sets, bytes);
        self.add(Op::Class(number))
    }

    fn either(&mut self, known: Option<usize>, word: usize) -> Option<usize> {
        Some(known.map_or(word, |known| self.add(Op::Or(known, word))))
    }

    /// Takes `edge` from the offsets in the word `at`. With no edge, it notes that those offsets match.
    fn leave(&mut self, at: usize, edge: Option<Edge>) {
        let Some(Edge { bytes, to }) = edge else {
            self.matches = self.either(self.matches, at);
            return;
        };
        let class = self.class(bytes);
        let taken = self.add(Op::And(at, class));
        let after = self.add(Op::Advance(taken));
        self.entries[to] = self.either(self.entries[to], after);
    }

    /// The edges from `state` that do not lead to `inside`, and `None` if the state accepts.
    fn exits(&self, state: usize, inside: &[usize]) -> Vec<Option<Edge>> {
        let edges = self.edges[state].iter().filter(|edge| !inside.contains(&edge.to));
        let mut exits: Vec<_> = edges.map(|&edge| Some(edge)).collect();
        if self.accepts[state] {
            exits.push(None);
        }
        exits
    }

    fn looping(&self, state: usize) -> Option<AsciiSet> {
        self.edges[state].iter().find(|edge| edge.to == state).map(|edge| edge.bytes)
    }

    /// `head`, and the states that `bytes` lead through from there, for as long as no other edge leads to them. The
    /// last state may loop on `bytes`.
    fn chain_from(&self, head: usize, bytes: AsciiSet) -> Vec<usize> {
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

    /// Adds the code for `head`, and for any chain that starts there. `head` may loop, but is on no longer cycle.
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
            self.add(Op::MatchStar(entry, class))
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
                    let window = self.add(Op::Multiply(entry, bits));
                    self.add(Op::And(within, window))
                }
            };
            self.leave(at, exit);
        }
    }

    /// Adds the code for `states`, which all lead to each other. Returns `None` if some byte leads to two of them.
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
            // The offsets at which the run is in this state, given that it is within the cycle.
            let class = self.class(bytes);
            let after = self.add(Op::Advance(class));
            let after = self.add(Op::AndNot(after, entry));
            let place = self.either(self.entries[state], after)?;
            let class = self.class(inner(state).fold(0, |all, edge| all | edge.bytes));
            let goes_on = self.add(Op::And(place, class));
            stays = self.either(stays, goes_on);
            places.push(place);
        }
        let within = self.add(Op::MatchStar(entry, stays?));
        for (&state, place) in states.iter().zip(places) {
            for exit in self.exits(state, states) {
                let at = self.add(Op::And(within, place));
                self.leave(at, exit);
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::targets::whole::construction::Whole;
    use crate::{Options, Pattern};

    fn ops(pattern: &str) -> Option<Vec<Op>> {
        let whole = Whole::new(&Pattern::new(pattern), &Options::default()).unwrap();
        let language = Language::new(whole.dfa(), &whole.alphabet().byte_symbols());
        BitStreams::new(&language, 90).map(|code| code.ops)
    }

    #[test]
    fn a_loop_is_one_match_star() {
        assert_eq!(ops("[a-z]*").unwrap(), [Op::Start, Op::Class(0), Op::MatchStar(0, 1)]);
    }

    #[test]
    fn a_count_is_one_product_however_large() {
        let counted = ops("[0-9]{2,5}").unwrap();
        assert!(counted.contains(&Op::Multiply(0, 0b11_1100)));
        assert_eq!(ops("[0-9]{2,50}").unwrap().len(), counted.len());
    }

    #[test]
    fn a_cycle_is_refused_unless_the_last_byte_tells_its_state() {
        assert!(ops("(ab)*").is_some() && ops("(aab)*").is_none());
    }
}
