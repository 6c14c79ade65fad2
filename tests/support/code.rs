//! Runs a lexer's blocks as the code that the derive writes for them would.

use regex_dfa_compiler::alphabet::Symbol;
use regex_dfa_compiler::targets::code::{BlockJump, ByteRun, Code, CodeBlock, has_byte};
use regex_dfa_compiler::targets::lex::LexerCode;
use regex_dfa_runtime::__private::{
    Alphabet, Token, WordHash, name_or_keyword, pass_field, pass_run, wide_unit,
};

/// Runs generated code as its expansion would, from a block and an offset. Returns the ending and its
/// offset, unless it leaves the rest to the table.
fn run_blocks(
    blocks: &[CodeBlock],
    (mut index, mut at): (usize, usize),
    input: &[u8],
    alphabet: &Alphabet,
) -> Option<(usize, usize)> {
    loop {
        let block = blocks.get(index)?;
        at = block.run.as_ref().map_or(at, |run| pass(input, at, run));
        let jump = input.get(at).map_or(block.at_end, |byte| {
            block
                .arms
                .iter()
                .find(|arm| has_byte(&arm.0, *byte))
                .map_or(block.otherwise, |arm| arm.1)
        });
        let (jump, len) = match jump {
            BlockJump::Decode => {
                let step = wide_unit(alphabet, input, at);
                let takes = |symbols: &[Symbol]| symbols.contains(&Symbol::new(step.symbol));
                (block.wide.iter().find(|arm| takes(&arm.0))?.1, step.len)
            }
            _ => (jump, 1),
        };
        match jump {
            BlockJump::To(next) => (index, at) = (next, at + len),
            BlockJump::Accept(ending) => return Some((ending.index(), at)),
            BlockJump::Decode | BlockJump::Table => return None,
        }
    }
}

/// The block and the offset at which a run from `start` begins.
fn first<A>(code: &Code<A>, start: usize) -> (usize, usize) {
    code.at_edge
        .map_or((0, start), |at_edge| if start == 0 { (at_edge, 0) } else { (0, start - 1) })
}

/// The offset after the `run` that starts at `at`.
fn pass(input: &[u8], at: usize, run: &ByteRun) -> usize {
    pass_run(input, at, &run.ranges, run.negated, |input, at| {
        pass_field(input, at, &run.ranges, run.negated, Some(&run.set()))
    })
}

/// What a lexer's code answers, unless it leaves that to the table.
pub fn token(lexer: &LexerCode, alphabet: &Alphabet, input: &[u8], start: usize) -> Option<Token> {
    let LexerCode { code, keywords, .. } = lexer;
    let (ending, at) = run_blocks(&code.blocks, first(code, start), input, alphabet)?;
    let rule = code.endings[ending]?;
    match keywords {
        Some(keywords) if keywords.hosts.contains(&rule) => {
            name_or_keyword(&WordHash::new(&keywords.table.bytes), input, start, at, rule.index())
        }
        _ => Some(Some((rule.index(), at))),
    }
}
