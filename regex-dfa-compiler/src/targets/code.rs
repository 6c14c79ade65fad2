//! A DFA as blocks of code, which a processor's branch predictor runs faster than a table. What the code
//! does not handle goes to the table, which starts again.

use regex_dfa_format::kernels::ByteSet;

use crate::Haystack;
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::{Dfa, StateId};
use crate::graph::components;
use crate::syntax::class::Class;
use crate::syntax::tree::Rule;

/// Inclusive ranges of bytes.
pub type Ranges = Vec<[u8; 2]>;

/// The ranges of `bytes`, which come in rising order.
pub(super) fn ranges_of(bytes: impl IntoIterator<Item = u8>) -> Ranges {
    Class::of_bytes(bytes)
        .ranges
        .into_iter()
        .map(|(first, last)| [first as u8, last as u8])
        .collect()
}

/// Whether one of `ranges` has `byte`.
pub fn has_byte(ranges: &[[u8; 2]], byte: u8) -> bool {
    ranges.iter().any(|range| (range[0]..=range[1]).contains(&byte))
}

/// What comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// Take the byte, and go to the block with this index.
    To(usize),
    /// The run ends before the byte, in the way that has this number.
    Accept(Rule),
    /// Read a character beyond ASCII, and go by [`Block::wide`].
    Decode,
    /// Ask the table.
    Table,
}

/// A set of bytes, in as few ranges as may be.
#[derive(Clone, Debug)]
pub struct Run {
    /// The bytes, or all the others.
    pub ranges: Ranges,
    /// Whether they are the others.
    pub negated: bool,
}

impl Run {
    /// Its bytes as a [`ByteSet`].
    pub fn set(&self) -> [u8; ByteSet::SIZE] {
        let passes = |&byte: &u8| has_byte(&self.ranges, byte) != self.negated;
        ByteSet::encode(&(0..=0xFF).filter(passes).collect::<Vec<_>>())
    }
}

/// One state. The first block is the start, and most jumps lead to later blocks.
#[derive(Clone, Debug)]
pub struct Block {
    /// The bytes on which it loops, to be passed first.
    pub run: Option<Run>,
    /// Where the next byte leads.
    pub arms: Vec<(Ranges, Jump)>,
    /// Where any other byte leads.
    pub otherwise: Jump,
    /// Where the end of the input leads.
    pub at_end: Jump,
    /// Where each symbol leads after [`Jump::Decode`]. Any other goes to the table.
    pub wide: Vec<(Vec<Symbol>, Jump)>,
}

/// What the code reads.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) haystack: Haystack,
    /// Whether it may look characters up, rather than leave them to the table.
    pub(super) decodes: bool,
}

/// The blocks of a DFA that may look behind, and what it does on the way.
#[derive(Clone, Debug)]
pub struct Code<Action> {
    /// The first is the start.
    pub blocks: Vec<Block>,
    /// If the start must be given the byte behind, the block for the start of the input.
    pub at_edge: Option<usize>,
    /// What each block does after its run.
    pub actions: Vec<Action>,
    /// What each [`Jump::Accept`] does.
    pub endings: Vec<Action>,
}

impl<Action> Code<Action> {
    /// The code for `dfa`, if it has no more than `most` blocks. Each label has an `action`. The other
    /// arguments are as for [`blocks`].
    pub(super) fn new(
        (dfa, looks_behind): (&Dfa, bool),
        input: Input,
        most: usize,
        action: &dyn Fn(Option<Rule>) -> Action,
        may_run: &dyn Fn(StateId) -> bool,
        takes_bytes: &dyn Fn(StateId) -> bool,
    ) -> Option<Self> {
        let last = dfa.states_where(&|state| dfa.is_last(state));
        let order = (dfa.len() - last.len() <= 2 * most)
            .then(|| reverse_postorder(dfa))
            .filter(|order| (1..=most).contains(&order.len()))?;
        let ending = |state| Jump::Accept(Rule::new(last.partition_point(|&other| other < state)));
        let behind = looks_behind.then_some(dfa.start);
        let (states, blocks): (Vec<_>, Vec<_>) =
            blocks((dfa, &order, behind), input, &ending, may_run, takes_bytes).into_iter().unzip();
        let at_edge = match blocks[0].at_end {
            _ if !looks_behind => None,
            Jump::To(block) => Some(block),
            _ => return None,
        };
        let actions = |states: Vec<StateId>| {
            states.into_iter().map(|state| action(dfa.labels[state.index()])).collect()
        };
        Some(Self { blocks, at_edge, actions: actions(states), endings: actions(last) })
    }
}

/// The blocks for the states of `order` that the code can reach, each with its state.
///
/// The state `behind` is given the byte before the start. `ending` tells what the entry of a state with no block means. A state gets a [`Run`] only if it `may_run`.
/// In valid UTF-8, bytes stand for their characters where all of those lead to one state that
/// `takes_bytes`, and that ends the run or loops on them all.
fn blocks(
    (dfa, order, behind): (&Dfa, &[StateId], Option<StateId>),
    Input { alphabet, haystack, decodes }: Input,
    ending: &dyn Fn(StateId) -> Jump,
    may_run: &dyn Fn(StateId) -> bool,
    takes_bytes: &dyn Fn(StateId) -> bool,
) -> Vec<(StateId, Block)> {
    let mut jumps: Vec<_> = dfa.states().map(ending).collect();
    for (index, state) in order.iter().enumerate() {
        jumps[state.index()] = Jump::To(index);
    }
    let (mut symbols, wide) = (alphabet.byte_symbols(), alphabet.wide_symbols());
    symbols.truncate(if alphabet.unit == Unit::Byte { 0x100 } else { 0x80 });
    let on_wide = |state: StateId| {
        let target = dfa.next(state, wide[0]);
        let is_text = alphabet.unit == Unit::Char && haystack == Haystack::Str;
        (is_text && wide.iter().all(|&symbol| dfa.next(state, symbol) == target)).then_some(target)
    };
    let block = |(index, &state): (usize, &StateId)| {
        let mut by_byte: Vec<_> =
            symbols.iter().map(|&symbol| jumps[dfa.next(state, symbol).index()]).collect();
        let wide_target = on_wide(state).filter(|&target| {
            takes_bytes(target) && (dfa.is_last(target) || on_wide(target) == Some(target))
        });
        let is_ahead = Some(state) != behind;
        let decodes = decodes && is_ahead && alphabet.unit == Unit::Char && wide_target.is_none();
        let unknown = if decodes { Jump::Decode } else { Jump::Table };
        by_byte.resize(0x100, wide_target.map_or(unknown, |target| jumps[target.index()]));
        let at_end = jumps[dfa.next(state, Symbol::new(alphabet.len())).index()];
        let itself = (is_ahead && may_run(state)).then_some(Jump::To(index));
        let mut block = Block::new(&by_byte, itself, at_end);
        for &symbol in wide.iter().filter(|_| decodes) {
            add_to_arm(&mut block.wide, symbol, jumps[dfa.next(state, symbol).index()]);
        }
        (state, block)
    };
    reachable(order.iter().enumerate().map(block).collect())
}

fn add_to_arm<T>(arms: &mut Vec<(Vec<T>, Jump)>, case: T, jump: Jump) {
    match arms.iter_mut().find(|arm| arm.1 == jump) {
        Some(arm) => arm.0.push(case),
        None => arms.push((vec![case], jump)),
    }
}

/// Drops the blocks to which only the table would lead.
fn reachable(mut blocks: Vec<(StateId, Block)>) -> Vec<(StateId, Block)> {
    let (mut is_reached, mut stack) = (vec![false; blocks.len()], vec![0]);
    while let Some(index) = stack.pop() {
        if is_reached.get(index) == Some(&false) {
            is_reached[index] = true;
            stack.extend(blocks[index].1.targets());
        }
    }
    let kept: Vec<_> = (0..blocks.len()).filter(|&index| is_reached[index]).collect();
    for (_, block) in &mut blocks {
        block.renumber(&|target| kept.partition_point(|&index| index < target));
    }
    kept.iter().map(|&index| blocks[index].clone()).collect()
}

impl Block {
    /// All its ways out.
    pub(super) fn jumps(&self) -> Vec<Jump> {
        let mut jumps: Vec<_> = self.arms.iter().map(|arm| arm.1).collect();
        jumps.extend(self.wide.iter().map(|arm| arm.1));
        jumps.extend_from_slice(&[self.otherwise, self.at_end]);
        jumps
    }

    /// The blocks to which it jumps.
    pub fn targets(&self) -> Vec<usize> {
        let target = |jump: &Jump| if let Jump::To(target) = *jump { Some(target) } else { None };
        self.jumps().iter().filter_map(target).collect()
    }

    fn renumber(&mut self, number: &dyn Fn(usize) -> usize) {
        let renumber = |jump: &mut Jump| {
            if let Jump::To(target) = jump {
                *target = number(*target);
            }
        };
        self.arms.iter_mut().for_each(|arm| renumber(&mut arm.1));
        self.wide.iter_mut().for_each(|arm| renumber(&mut arm.1));
        renumber(&mut self.otherwise);
        renumber(&mut self.at_end);
    }

    fn new(by_byte: &[Jump], itself: Option<Jump>, at_end: Jump) -> Self {
        let (mut arms, mut end) = (Vec::<(Ranges, Jump)>::new(), 0);
        for same in by_byte.chunk_by(Jump::eq) {
            let range = [end as u8, (end + same.len() - 1) as u8];
            end += same.len();
            add_to_arm(&mut arms, range, same[0]);
        }
        let run = arms.iter().position(|arm| Some(arm.1) == itself).map(|at| {
            let inside = arms.remove(at).0;
            let others = (0..=0xFF).filter(|&byte| Some(by_byte[usize::from(byte)]) != itself);
            let others = ranges_of(others);
            let negated = others.len() <= inside.len();
            Run { ranges: if negated { others } else { inside }, negated }
        });
        let widest = (0..arms.len()).max_by_key(|&at| (arms[at].1 == at_end, arms[at].0.len()));
        let otherwise = widest.map_or(at_end, |at| arms.remove(at).1);
        Self { run, arms, otherwise, at_end, wide: Vec::new() }
    }
}

/// The states that read a byte, each after all that lead to it, unless that is through a cycle. The states
/// of a cycle stand together.
fn reverse_postorder(dfa: &Dfa) -> Vec<StateId> {
    let mut seen: Vec<bool> = dfa.states().map(|state| dfa.is_last(state)).collect();
    let (mut order, mut stack) = (Vec::new(), vec![(dfa.start, false)]);
    while let Some((state, is_done)) = stack.pop() {
        if is_done {
            order.push(state);
        } else if !std::mem::replace(&mut seen[state.index()], true) {
            stack.push((state, true));
            stack.extend(
                dfa.row(state).iter().filter(|next| !seen[next.index()]).map(|&next| (next, false)),
            );
        }
    }
    order.reverse();
    let successors = |state| dfa.row(StateId::new(state)).iter().map(|to| to.index()).collect();
    let mut ranks = vec![0; dfa.len()];
    for (rank, component) in
        components(dfa.len(), &[dfa.start.index()], &successors).iter().rev().enumerate()
    {
        component.iter().for_each(|&state| ranks[state] = rank as u64);
    }
    order.sort_by_key(|state| ranks[state.index()]);
    order
}
