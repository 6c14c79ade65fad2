//! A DFA as blocks of code, one for each state: a direct-coded scanner, as re2c writes.
//!
//! A processor can guess the next state of such code, but must wait for each load from a table. A state's loop on
//! itself becomes a *run* that is passed first, and its other transitions become the arms of a `match`. For
//! `"[^"]*"` that gives:
//!
//! | Block | Run | Arms |
//! |---|---|---|
//! | 0 | | `"` goes to block 1 |
//! | 1 | All but `"` | `"` goes to block 2 |
//! | 2 | | Any byte accepts |
//!
//! Whatever the code does not handle goes to the table, which starts again. `regex-dfa-expand` writes the blocks as
//! Rust.

use regex_dfa_format::kernels::ByteSet;

use crate::Haystack;
use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::{Dfa, StateId};
use crate::graph::components;
use crate::syntax::class::Class;
use crate::syntax::tree::Rule;

/// Inclusive ranges of bytes.
pub type ByteRanges = Vec<[u8; 2]>;

/// The ranges of `bytes`, which come in rising order.
pub(super) fn ranges_of(bytes: impl IntoIterator<Item = u8>) -> ByteRanges {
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

/// A way out of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockJump {
    /// Take the byte, and go to the block with this index.
    To(usize),
    /// Stop before the byte. The number is an index into [`Code::endings`].
    Accept(Rule),
    /// Read a character beyond ASCII, and go by [`CodeBlock::wide`].
    Decode,
    /// Ask the table.
    Table,
}

/// The bytes on which a state loops, listed or else negated, whichever takes fewer ranges.
#[derive(Clone, Debug)]
pub struct ByteRun {
    /// The bytes, or all the others.
    pub ranges: ByteRanges,
    /// Whether `ranges` has the bytes on which the state does not loop.
    pub negated: bool,
}

impl ByteRun {
    /// The bytes of the run as a [`ByteSet`].
    pub fn set(&self) -> [u8; ByteSet::SIZE] {
        let passes = |&byte: &u8| has_byte(&self.ranges, byte) != self.negated;
        ByteSet::encode(&(0..=0xFF).filter(passes).collect::<Vec<_>>())
    }
}

/// The code of one state. Only a jump that closes a cycle leads to an earlier block.
#[derive(Clone, Debug)]
pub struct CodeBlock {
    /// The bytes on which the state loops, which are passed first.
    pub run: Option<ByteRun>,
    /// Where the next byte leads.
    pub arms: Vec<(ByteRanges, BlockJump)>,
    /// Where any other byte leads.
    pub otherwise: BlockJump,
    /// Where the end of the input leads.
    pub at_end: BlockJump,
    /// Where each symbol leads after [`BlockJump::Decode`]. Any other goes to the table.
    pub wide: Vec<(Vec<Symbol>, BlockJump)>,
}

/// What the code reads.
#[derive(Clone, Copy)]
pub(super) struct CodeInput<'a> {
    pub(super) alphabet: &'a Alphabet,
    pub(super) haystack: Haystack,
    /// Whether the code looks up characters beyond ASCII, rather than leave them to the table. That makes a lexer 1.2
    /// times as fast for `\w+` in text with accents, and 1.3 times for strings that exclude `\p{Cc}`.
    pub(super) decodes: bool,
}

/// The blocks of a DFA, and what each of its labels means to the caller.
#[derive(Clone, Debug)]
pub struct Code<Action> {
    /// The blocks, of which the first is the start.
    pub blocks: Vec<CodeBlock>,
    /// Set if the DFA looks behind. The first block then reads the byte before the start, and at the start of the input
    /// the code begins in this block instead.
    pub at_edge: Option<usize>,
    /// What each block does after its run.
    pub actions: Vec<Action>,
    /// What each [`BlockJump::Accept`] does.
    pub endings: Vec<Action>,
}

impl<Action> Code<Action> {
    /// The code for `dfa`, or `None` if it would have more than `most` blocks.
    ///
    /// `action` gives the meaning of a label. A state's loop becomes a run only if the state `may_run`. A state
    /// `takes_bytes` if entering it once for each byte of a character does the same as entering it once.
    pub(super) fn new(
        (dfa, looks_behind): (&Dfa, bool),
        input: CodeInput,
        most: usize,
        action: &dyn Fn(Option<Rule>) -> Action,
        may_run: &dyn Fn(StateId) -> bool,
        takes_bytes: &dyn Fn(StateId) -> bool,
    ) -> Option<Self> {
        let last = dfa.states_where(&|state| dfa.is_last(state));
        let order = (dfa.len() - last.len() <= 2 * most)
            .then(|| reverse_postorder(dfa))
            .filter(|order| (1..=most).contains(&order.len()))?;
        let ending =
            |state| BlockJump::Accept(Rule::new(last.partition_point(|&other| other < state)));
        let behind = looks_behind.then_some(dfa.start);
        let (states, blocks): (Vec<_>, Vec<_>) =
            blocks((dfa, &order, behind), input, &ending, may_run, takes_bytes).into_iter().unzip();
        let at_edge = match blocks[0].at_end {
            _ if !looks_behind => None,
            BlockJump::To(block) => Some(block),
            _ => return None,
        };
        let actions = |states: Vec<StateId>| {
            states.into_iter().map(|state| action(dfa.labels[state.index()])).collect()
        };
        Some(Self { blocks, at_edge, actions: actions(states), endings: actions(last) })
    }
}

/// Makes a block for each state of `order` that the code can reach, and pairs it with that state.
///
/// The state `behind` reads the byte before the start. `ending` gives the jump to a state that has no block.
fn blocks(
    (dfa, order, behind): (&Dfa, &[StateId], Option<StateId>),
    CodeInput { alphabet, haystack, decodes }: CodeInput,
    ending: &dyn Fn(StateId) -> BlockJump,
    may_run: &dyn Fn(StateId) -> bool,
    takes_bytes: &dyn Fn(StateId) -> bool,
) -> Vec<(StateId, CodeBlock)> {
    let mut jumps: Vec<_> = dfa.states().map(ending).collect();
    for (index, state) in order.iter().enumerate() {
        jumps[state.index()] = BlockJump::To(index);
    }
    let (mut symbols, wide) = (alphabet.byte_symbols(), alphabet.wide_symbols());
    symbols.truncate(if alphabet.unit == Unit::Byte { 0x100 } else { 0x80 });
    // The one state to which every character beyond ASCII leads, if there is one and the input is valid UTF-8.
    let on_wide = |state: StateId| {
        let target = dfa.next(state, wide[0]);
        let is_text = alphabet.unit == Unit::Char && haystack == Haystack::Str;
        (is_text && wide.iter().all(|&symbol| dfa.next(state, symbol) == target)).then_some(target)
    };
    let block = |(index, &state): (usize, &StateId)| {
        let mut by_byte: Vec<_> =
            symbols.iter().map(|&symbol| jumps[dfa.next(state, symbol).index()]).collect();
        // Such a character need not be decoded if its first byte ends the attempt, or leads to a state that loops on
        // the rest of its bytes.
        let wide_target = on_wide(state).filter(|&target| {
            takes_bytes(target) && (dfa.is_last(target) || on_wide(target) == Some(target))
        });
        let is_ahead = Some(state) != behind;
        let decodes = decodes && is_ahead && alphabet.unit == Unit::Char && wide_target.is_none();
        let unknown = if decodes { BlockJump::Decode } else { BlockJump::Table };
        by_byte.resize(0x100, wide_target.map_or(unknown, |target| jumps[target.index()]));
        let at_end = jumps[dfa.next(state, Symbol::new(alphabet.len())).index()];
        let itself = (is_ahead && may_run(state)).then_some(BlockJump::To(index));
        let mut block = CodeBlock::new(&by_byte, itself, at_end);
        for &symbol in wide.iter().filter(|_| decodes) {
            add_to_arm(&mut block.wide, symbol, jumps[dfa.next(state, symbol).index()]);
        }
        (state, block)
    };
    reachable(order.iter().enumerate().map(block).collect())
}

fn add_to_arm<T>(arms: &mut Vec<(Vec<T>, BlockJump)>, case: T, jump: BlockJump) {
    match arms.iter_mut().find(|arm| arm.1 == jump) {
        Some(arm) => arm.0.push(case),
        None => arms.push((vec![case], jump)),
    }
}

/// Drops the blocks to which only the table would lead.
fn reachable(mut blocks: Vec<(StateId, CodeBlock)>) -> Vec<(StateId, CodeBlock)> {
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

impl CodeBlock {
    /// Every way out of the block.
    pub(super) fn jumps(&self) -> Vec<BlockJump> {
        let mut jumps: Vec<_> = self.arms.iter().map(|arm| arm.1).collect();
        jumps.extend(self.wide.iter().map(|arm| arm.1));
        jumps.extend_from_slice(&[self.otherwise, self.at_end]);
        jumps
    }

    /// The blocks to which this block jumps.
    pub fn targets(&self) -> Vec<usize> {
        let target =
            |jump: &BlockJump| if let BlockJump::To(target) = *jump { Some(target) } else { None };
        self.jumps().iter().filter_map(target).collect()
    }

    fn renumber(&mut self, number: &dyn Fn(usize) -> usize) {
        let renumber = |jump: &mut BlockJump| {
            if let BlockJump::To(target) = jump {
                *target = number(*target);
            }
        };
        self.arms.iter_mut().for_each(|arm| renumber(&mut arm.1));
        self.wide.iter_mut().for_each(|arm| renumber(&mut arm.1));
        renumber(&mut self.otherwise);
        renumber(&mut self.at_end);
    }

    /// Groups the jump for each byte into arms. The bytes whose jump is `itself` become the run.
    fn new(by_byte: &[BlockJump], itself: Option<BlockJump>, at_end: BlockJump) -> Self {
        let (mut arms, mut end) = (Vec::<(ByteRanges, BlockJump)>::new(), 0);
        for same in by_byte.chunk_by(BlockJump::eq) {
            let range = [end as u8, (end + same.len() - 1) as u8];
            end += same.len();
            add_to_arm(&mut arms, range, same[0]);
        }
        let run = arms.iter().position(|arm| Some(arm.1) == itself).map(|at| {
            let inside = arms.remove(at).0;
            let others = (0..=0xFF).filter(|&byte| Some(by_byte[usize::from(byte)]) != itself);
            let others = ranges_of(others);
            let negated = others.len() <= inside.len();
            ByteRun { ranges: if negated { others } else { inside }, negated }
        });
        // The default arm is the one that the end of the input shares, or else the one with the most ranges.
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
        component.iter().for_each(|&state| ranks[state] = rank);
    }
    order.sort_by_key(|state| ranks[state.index()]);
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::targets::lex::{CodeLevel, LexerAutomata, LexerSpec};
    use crate::{Options, Pattern};

    /// The blocks of a lexer whose one rule is `pattern`.
    fn blocks_of(pattern: &str, level: CodeLevel) -> Vec<CodeBlock> {
        let (patterns, names) = ([Pattern::new(pattern)], [String::new()]);
        let spec = LexerSpec::new(&patterns, &names, Haystack::Str);
        LexerAutomata::new(spec, &Options::default()).unwrap().code(level).unwrap().code.blocks
    }

    #[test]
    fn a_loop_becomes_a_run_in_the_fewest_ranges() {
        let blocks = blocks_of(r#""[^"]*""#, CodeLevel::Bytewise);
        assert_eq!(blocks[0].arms, [(vec![[b'"'; 2]], BlockJump::To(1))]);
        assert_eq!((blocks[1].otherwise, blocks.len()), (BlockJump::To(2), 3));
        let run = blocks[1].run.as_ref().unwrap();
        assert_eq!((&run.ranges[..], run.negated), (&[[b'"'; 2]][..], true));
    }

    #[test]
    fn only_a_cycle_jumps_backwards() {
        let backward_jumps = |pattern| {
            let blocks = blocks_of(pattern, CodeLevel::Bytewise).into_iter().enumerate();
            blocks.filter(|(index, block)| block.targets().iter().any(|to| to <= index)).count()
        };
        assert_eq!(backward_jumps(r"-?[0-9]+(\.[0-9]+)?(e[0-9]+)?"), 0);
        assert_eq!(backward_jumps("x(ab)*y"), 1);
    }

    #[test]
    fn characters_that_differ_are_decoded_or_left_to_the_table() {
        let has = |level, jump| blocks_of("[a-zé]+", level)[1].jumps().contains(&jump);
        assert!(has(CodeLevel::Full, BlockJump::Decode) && has(CodeLevel::Full, BlockJump::To(1)));
        assert!(
            has(CodeLevel::Vectors, BlockJump::Table)
                && !has(CodeLevel::Vectors, BlockJump::Decode)
        );
    }
}
