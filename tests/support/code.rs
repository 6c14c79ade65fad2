//! Runs the compiler's blocks as the code that the macros write for them would.

use regex_dfa_compiler::targets::captures::{Move, TaggedCode};
use regex_dfa_compiler::targets::code::{Block, Code, Jump, Run};
use regex_dfa_compiler::targets::search::ScanCode;
use regex_dfa_runtime::__private::{Scan, assign, pass_field};

/// Runs generated code as its expansion would, from a block and an offset. `inside` is given each block
/// and the offset after its run. Returns the ending and its offset, unless it leaves the rest to the table.
pub fn run_blocks(
    blocks: &[Block],
    (mut index, mut at): (usize, usize),
    input: &[u8],
    pass: fn(&[u8], usize, &Run) -> usize,
    mut inside: impl FnMut(usize, usize),
) -> Option<(usize, usize)> {
    loop {
        let block = blocks.get(index)?;
        at = block.run.as_ref().map_or(at, |run| pass(input, at, run));
        inside(index, at);
        let jump = input.get(at).map_or(block.at_end, |byte| {
            let takes = |ranges: &[[u8; 2]]| {
                ranges.iter().any(|&[first, last]| (first..=last).contains(byte))
            };
            block.arms.iter().find(|arm| takes(&arm.0)).map_or(block.otherwise, |arm| arm.1)
        });
        match jump {
            Jump::To(next) => (index, at) = (next, at + 1),
            Jump::Accept(ending) => return Some((ending.index(), at)),
            Jump::Table => return None,
        }
    }
}

/// Gives `act` each action of a run from `start`, with its offset and whether it is the ending.
fn run<A>(
    code: &Code<A>,
    input: &[u8],
    start: usize,
    mut act: impl FnMut(&A, usize, bool),
) -> Option<usize> {
    let first = code
        .at_edge
        .map_or((0, start), |at_edge| if start == 0 { (at_edge, 0) } else { (0, start - 1) });
    let pass = |input: &[u8], at, run: &Run| {
        pass_field(input, at, &run.ranges, run.negated, Some(&run.set()))
    };
    let (ending, at) = run_blocks(&code.blocks, first, input, pass, |block, at| {
        act(&code.actions[block], at, false)
    })?;
    act(&code.endings[ending], at, true);
    Some(at)
}

/// What a prefilter's DFA finds, unless it leaves that to the table.
pub fn scan(ScanCode { code, is_late }: &ScanCode, input: &[u8], start: usize) -> Option<Scan> {
    let mut found = (0, start);
    let stop = run(code, input, start, |&label, at, is_ending| {
        if label != 0 {
            found = (label, at + usize::from(is_ending) - usize::from(*is_late));
        }
    })?;
    Some(Scan::new(found.0, found.1, stop))
}

/// The label and the registers that a tagged DFA gives, likewise.
pub fn tagged(
    code: &TaggedCode,
    words: usize,
    input: &[u8],
    start: usize,
) -> Option<(usize, Vec<usize>)> {
    let (mut registers, mut result) = (vec![usize::MAX; words], 0);
    run(code, input, start, |(moves, label), at, is_ending| {
        moves.iter().for_each(|&Move { to, from }| {
            assign(&mut registers, to, from, at + usize::from(is_ending) - 1)
        });
        result = *label;
    })?;
    registers[0] = start;
    Some((result, registers))
}
