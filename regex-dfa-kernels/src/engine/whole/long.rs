//! Runs a long input block by block, through the kernels that the plan names.
//!
//! Before each block, a state that loops may skip ahead with vectors. The first block is small, so an input that
//! fails early is rejected early. Blocks stay small while skipping pays, and otherwise double: no kernel tests for
//! the dead state within a block, and so a run reads at most about twice as far as it must.

use regex_dfa_format::automata::{DEAD, State};
use regex_dfa_format::tables::{Fallback, LongKernel, LongStrides};

use super::matcher::{FastDfa, FastMatcher, planned};
use super::walk::{self, Progress};
use super::{chars, speculation};
use crate::kernel::{register_dfa, skip, strides};

/// The size of a block after a good skip. The first block is twice as large.
const MIN_BLOCK: usize = 16;
/// The largest block, and so the most that a run reads after its DFA has died. With 2 KiB, a file of records took 1.4
/// times as long.
const MAX_BLOCK: usize = 32 << 10;
/// A skip of this many bytes pays for the branches that it mispredicts. With 24, a JSON string with many escapes took
/// 1.9 times as long; with 384, one with few took 1.5 times as long.
const GOOD_SKIP: usize = 96;
/// The bytes in an AVX-512 vector.
const VECTOR: usize = 64;
/// If strides take this much ASCII before another character stops them, they are tried again a vector later.
const GOOD_STRETCH: usize = 3 * VECTOR;
/// The most bytes that are decoded before the next look for a stretch of ASCII. With 256, Russian text took 7% longer,
/// though text with rare accents ran 1.7 times as fast; 4096 gained nothing on either.
const MAX_DECODED: usize = 1024;

/// The state after `input`. This is kept out of line, so that the code for short inputs stays small.
#[inline(never)]
pub(super) fn advance<M: FastMatcher>(matcher: M, state: State, input: &[u8]) -> State {
    if planned!(M, matcher, fallback: Fallback::CharBlocks) {
        if let Some(end) = chars::advance_if_short(matcher, state, input) {
            return end;
        }
    }
    run_blocks(matcher, Progress { state, at: 0 }, input).0
}

/// The length of the longest prefix after which the DFA accepts.
///
/// The kernels do not note accepting states. So this runs them to where the DFA dies, and then walks the last block
/// again. Only if that has no accepting state does it walk what came before.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn longest_prefix(matcher: impl FastMatcher, input: &[u8]) -> Option<usize> {
    let FastDfa { table, plan, .. } = matcher.dfa();
    let start = Progress { state: table.start, at: 0 };
    let (walked, early_match) = walk::last_accepted(table, start, input, 2 * MIN_BLOCK);
    if walked.state == DEAD || walked.at == input.len() {
        return early_match;
    }
    let (end, last_block) = run_blocks(matcher, walked, input);
    if table.accepts(end) {
        return Some(input.len());
    }
    match walk::last_accepted(table, last_block, input, usize::MAX).1 {
        None if last_block.state >= plan.first_after_match => {
            walk::last_accepted(table, walked, input, last_block.at).1.or(early_match)
        }
        found => found,
    }
}

/// Runs on until the input ends or the DFA has died. Returns the final state, and where the last block began.
#[inline(never)]
fn run_blocks<M: FastMatcher>(matcher: M, mut run: Progress, input: &[u8]) -> (State, Progress) {
    let dfa = matcher.dfa();
    let (mut block_len, mut last_block) = (MIN_BLOCK, run);
    while run.at < input.len() && run.state != DEAD {
        let (skipped, period) = skip_cycle(dfa, run, input);
        block_len = if skipped >= GOOD_SKIP { MIN_BLOCK } else { MAX_BLOCK.min(2 * block_len) };
        // A cycle may pass through an accepting state, so its last round counts as part of the block.
        last_block = Progress { at: run.at + skipped.saturating_sub(period), ..run };
        run.at += skipped;

        let mut until = input.len().min(run.at + block_len);
        let block = input.get(run.at..until).unwrap_or_default();
        if let Some((state, len)) = by_strides(matcher, run.state, block) {
            run = Progress { state, at: run.at + len };
            if len >= GOOD_STRETCH {
                until = until.min(run.at + VECTOR);
            }
        }
        run = if planned!(M, matcher, fallback: Fallback::CharBlocks) {
            run_chars(dfa, run, input, until)
        } else {
            run_bytes(dfa, run, input, until)
        };
    }
    (run.state, last_block)
}

/// How many bytes can be skipped because they lead from the run's state back to it, and the period of that cycle.
#[cfg_attr(not(debug_assertions), inline(always))]
fn skip_cycle(dfa: &FastDfa, run: Progress, input: &[u8]) -> (usize, usize) {
    let Some(skips) = &dfa.skips else { return (0, 0) };
    let Some((set, period)) = skips.cycle(dfa.table.rows.index(run.state)) else { return (0, 0) };
    let len = skip::span(set, input, run.at, dfa.cpu) - run.at;
    (if period > 1 { len - len % period } else { len }, period)
}

/// Takes as much of `block` as the strides kernel can. Returns the state then, and how many bytes it took.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_strides<M: FastMatcher>(matcher: M, state: State, block: &[u8]) -> Option<(State, usize)> {
    let dfa = matcher.dfa();
    let table = dfa.strides.as_ref().filter(|_| block.len() >= VECTOR)?;
    if planned!(M, matcher, long_strides: LongStrides::Chars { .. }) {
        return chars::by_strides(matcher, state, block);
    }
    unrolled!(WIDTH in [16, 32, 64] => {
        unrolled!(STRIDE in [2, 4] => {
            if planned!(M, matcher, long_strides: LongStrides::Bytes { width: WIDTH, stride: STRIDE }) {
                return strides::advance::<WIDTH, STRIDE>(table, state, block, dfa.cpu);
            }
        });
    });
    None
}

/// Runs on to `until`, over bytes that are each a unit.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_bytes(dfa: &FastDfa, run: Progress, input: &[u8], until: usize) -> Progress {
    let (rows, block) = (&dfa.table.rows, input.get(run.at..until).unwrap_or_default());
    let state = match dfa.plan.long {
        LongKernel::Loop => walk::advance_bytes(&dfa.table, run.state, block),
        LongKernel::Shift => register_dfa::shift(rows, run.state, block, dfa.cpu),
        LongKernel::Shuffle => register_dfa::shuffle(rows, run.state, block, dfa.cpu),
        LongKernel::Speculation { anchor } => speculation::advance(dfa, anchor, run.state, block),
    };
    Progress { state, at: until }
}

/// Runs on through each character that starts before `until`. Each stretch of ASCII goes to [`run_bytes`].
#[cfg_attr(not(debug_assertions), inline(always))]
fn run_chars(dfa: &FastDfa, mut run: Progress, input: &[u8], until: usize) -> Progress {
    while run.at < until && run.state != DEAD {
        run = match ascii_len(input.get(run.at..until).unwrap_or_default()) {
            0 => chars::advance_until(dfa, run, input, until.min(run.at + MAX_DECODED)),
            len => run_bytes(dfa, run, input, run.at + len),
        };
    }
    run
}

/// The length of the ASCII that opens `block`. Unless that is all of it, this is rounded down to a multiple of 32.
#[inline]
fn ascii_len(block: &[u8]) -> usize {
    let chunks = block.chunks_exact(32);
    let is_ascii = |chunk: &&[u8]| chunk.iter().fold(0, |all, byte| all | byte) < 0x80;
    let len = 32 * chunks.clone().take_while(is_ascii).count();
    if block.len() - len < 32 && chunks.remainder().is_ascii() { block.len() } else { len }
}
