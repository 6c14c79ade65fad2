//! Runs the compiler's blocks as the code that the macros write for them would.

use regex_dfa_compiler::alphabet::Symbol;
use regex_dfa_compiler::targets::captures::{Move, TaggedCode};
use regex_dfa_compiler::targets::code::{Block, Code, Jump, Run, has_byte};
use regex_dfa_compiler::targets::lex::{Ending, LexCode};
use regex_dfa_compiler::targets::search::ScanCode;
use regex_dfa_runtime::__private::{
    Alphabet, Keywords, Scan, Token, assign, name_or_keyword, pass_field, pass_run, wide_unit,
};

/// Runs generated code as its expansion would, from a block and an offset. `inside` is given each block
/// and the offset after its run. Returns the ending and its offset, unless it leaves the rest to the table.
fn run_blocks(
    blocks: &[Block],
    (mut index, mut at): (usize, usize),
    input: &[u8],
    pass: fn(&[u8], usize, &Run) -> usize,
    alphabet: Option<&Alphabet>,
    mut inside: impl FnMut(usize, usize),
) -> Option<(usize, usize)> {
    loop {
        let block = blocks.get(index)?;
        at = block.run.as_ref().map_or(at, |run| pass(input, at, run));
        inside(index, at);
        let jump = input.get(at).map_or(block.at_end, |byte| {
            block
                .arms
                .iter()
                .find(|arm| has_byte(&arm.0, *byte))
                .map_or(block.otherwise, |arm| arm.1)
        });
        let (jump, len) = match jump {
            Jump::Decode => {
                let step = wide_unit(alphabet.expect("only a lexer decodes"), input, at);
                let takes = |symbols: &[Symbol]| symbols.contains(&Symbol::new(step.symbol));
                (block.wide.iter().find(|arm| takes(&arm.0))?.1, step.len)
            }
            _ => (jump, 1),
        };
        match jump {
            Jump::To(next) => (index, at) = (next, at + len),
            Jump::Accept(ending) => return Some((ending.index(), at)),
            Jump::Decode | Jump::Table => return None,
        }
    }
}

/// The block and the offset at which a run from `start` begins.
fn first<A>(code: &Code<A>, start: usize) -> (usize, usize) {
    code.at_edge
        .map_or((0, start), |at_edge| if start == 0 { (at_edge, 0) } else { (0, start - 1) })
}

fn as_field(input: &[u8], at: usize, run: &Run) -> usize {
    pass_field(input, at, &run.ranges, run.negated, Some(&run.set()))
}

/// What a lexer's code answers, unless it leaves that to the table.
pub fn token(lexer: &LexCode, alphabet: &Alphabet, input: &[u8], start: usize) -> Option<Token> {
    let LexCode { code, keywords, .. } = lexer;
    let pass = |input: &[u8], at, run: &Run| {
        pass_run(input, at, &run.ranges, run.negated, |input, at| as_field(input, at, run))
    };
    let (ending, at) =
        run_blocks(&code.blocks, first(code, start), input, pass, Some(alphabet), |_, _| {})?;
    match (code.endings[ending], keywords) {
        (Ending::Table, _) => None,
        (Ending::NoMatch, _) => Some(None),
        (Ending::Token(rule, back), Some(keywords)) if keywords.hosts.contains(&rule) => {
            name_or_keyword(
                &Keywords::new(&keywords.table.bytes),
                input,
                start,
                at - back,
                rule.index(),
            )
        }
        (Ending::Token(rule, back), _) => Some(Some((rule.index(), at - back))),
    }
}

/// Gives `act` each action of a run from `start`, with its offset and whether it is the ending.
fn run<A>(
    code: &Code<A>,
    input: &[u8],
    start: usize,
    mut act: impl FnMut(&A, usize, bool),
) -> Option<usize> {
    let (ending, at) =
        run_blocks(&code.blocks, first(code, start), input, as_field, None, |block, at| {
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
