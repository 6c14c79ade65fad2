//! The memo of the bit-parallel automaton: positions that are known to lead to no match.

use regex_dfa_format::wire::byte_at;

use super::Subject;
use super::set::{Run, Set, each_bit};
use crate::kernel::Span;
use crate::kernel::memo::{Cell, Kept, Memo};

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

/// The doomed positions that took the unit which ends at `to`.
pub(super) fn at<const W: usize>(subject: Subject, memo: &Memo, to: usize) -> Set<W> {
    let Kept::Failures(runs) = &memo.kept else { return Set::EMPTY };
    let mut run = Run::new(subject, runs.at.min(subject.input.len()));
    for bit in runs.list().iter().map(|&position| (position as usize).wrapping_add(1)) {
        run.set.add(bit / 64, 1 << (bit % 64));
    }
    advance(subject, &mut run, None, to);
    if run.at == to { run.set } else { Set::EMPTY }
}

/// Keeps the `cyclic` positions that outlive the match at `span` of a search from `from`. `live` are those
/// that may lead to a later match.
#[cold]
pub(super) fn remember<const W: usize>(
    subject: Subject,
    (memo, cyclic): (&mut Memo, &[u8]),
    from: usize,
    span: Span,
    live: &Set<W>,
) {
    let Some(step) = subject.ahead(span.end) else { return };
    let (mut run, to) = (Run::<W, false>::new(subject, from), span.end + step.len);
    // A search that starts inside a character has nothing to add.
    if matches!(&memo.kept, Kept::Failures(runs) if runs.at > to) {
        return;
    }
    advance(subject, &mut run, Some(span.start), to);
    let earlier = at::<W>(subject, memo, to);
    run.retain(|index| !live.word(index));
    run.set.add_all(|index| earlier.word(index));
    memo.kept = Kept::Nothing;
    run.set.drain(|index, bits| {
        each_bit(index, bits, |bit| {
            let position = bit.wrapping_sub(1);
            if byte_at(cyclic, position / 8) >> (position % 8) & 1 != 0 {
                memo.kept.failures().into_iter().for_each(|runs| {
                    runs.at = to;
                    runs.push(position as Cell);
                });
            }
        });
    });
}
