//! The memo of the bit-parallel automaton: positions that are known to lead to no match.

use super::Subject;
use super::set::{Run, Set, each_bit};
use crate::kernel::Span;
use crate::kernel::memo::NfaMemo;

/// Steps `run` up to `to`. A thread starts at each offset up to `last_start`, if there is one.
#[inline(never)]
fn advance<const W: usize>(
    subject: Subject,
    run: &mut Run<W, false>,
    last_start: Option<usize>,
    to: usize,
) {
    while run.at < to {
        if Some(run.at) <= last_start {
            run.set.add(0, 1);
        }
        if run.set.is_empty() || !run.step(subject, |_, _| {}) {
            return;
        }
    }
}

/// The failed positions that took the unit which ends at `to`.
pub(super) fn at<const W: usize>(subject: Subject, memo: &NfaMemo, to: usize) -> Set<W> {
    let Some((offset, positions)) = memo.failed() else { return Set::EMPTY };
    let mut run = Run::new(subject, offset.min(subject.input.len()));
    for bit in positions.iter().map(|&position| (position as usize).wrapping_add(1)) {
        run.set.add(bit / 64, 1 << (bit % 64));
    }
    advance(subject, &mut run, None, to);
    if run.at == to { run.set } else { Set::EMPTY }
}

/// Keeps the positions that outlive the match at `span` of a search from `from`. `live` are those
/// that may lead to a later match.
#[cold]
pub(super) fn remember<const W: usize>(
    subject: Subject,
    memo: &mut NfaMemo,
    from: usize,
    span: Span,
    live: &Set<W>,
) {
    let Some(step) = subject.ahead(span.end) else { return };
    let (mut run, to) = (Run::<W, false>::new(subject, from), span.end + step.len);
    let earlier = at::<W>(subject, memo, to);
    if !memo.move_to(to) {
        return;
    }
    advance(subject, &mut run, Some(span.start), to);
    run.retain(|index| !live.word(index));
    run.set.add_all(|index| earlier.word(index));
    run.set.drain(|index, bits| each_bit(index, bits, |bit| memo.keep(bit.wrapping_sub(1))));
}
