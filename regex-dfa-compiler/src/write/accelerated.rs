//! Writes an [`Accelerated`].

use regex_dfa_format::automata::{Accelerated, Entry, MatchDelay, Move, Moves, Skip, State};

use super::numbers::{pack, width_for};

/// What an [`Accelerated`] is written from. Its states are in order already.
#[derive(Clone, Debug, Default)]
pub struct AcceleratedSource<'a> {
    /// As in [`Accelerated`].
    pub looks_behind: bool,
    /// As in [`Accelerated`].
    pub delay: MatchDelay,
    /// The state in which a run starts.
    pub start: State,
    /// The entry of each state.
    pub entries: Vec<Entry>,
    /// The skips of those entries.
    pub skips: Vec<[u8; Skip::SIZE]>,
    /// The moves of each state, if it is a tagged DFA.
    pub moves: Vec<Moves>,
    /// The programs of those moves.
    pub programs: Vec<&'a [Move]>,
    /// The symbol for the edge of the input, which is the last.
    pub edge: usize,
    /// Whether the rows are interlocked.
    pub is_interlocked: bool,
    /// The cells: column by column, unless they are interlocked.
    pub targets: Vec<u32>,
}

impl AcceleratedSource<'_> {
    /// The table.
    pub fn encode(&self) -> Vec<u8> {
        let states = self.entries.len();
        let entry =
            if self.moves.is_empty() { Accelerated::ENTRY } else { Accelerated::TAGGED_ENTRY };
        let skips = Accelerated::HEADER + states * entry;
        let mut rest = self.skips.concat();
        let programs = skips + rest.len();
        if !self.programs.is_empty() {
            let mut bounds = vec![programs + 4 * (self.programs.len() + 1)];
            for moves in &self.programs {
                bounds.push(bounds[bounds.len() - 1] + 2 * moves.len());
            }
            rest.extend_from_slice(&pack(&bounds, 4));
            self.programs.iter().for_each(|moves| Move::write_all(moves, &mut rest));
        }

        let width = if self.is_interlocked { 4 } else { width_for(states - 1) };
        let used = self.targets.iter().rposition(|&target| target != 0).map_or(0, |last| last + 1);
        let mut cells = vec![0; used * width];
        // A plain loop over slices, since macros run unoptimised and this sees every transition.
        let (room, targets, mut at) = (&mut cells[..], &self.targets[..], 0);
        while at < room.len() {
            room[at] = (targets[at / width] >> (8 * (at % width))) as u8;
            at += 1;
        }

        // The kernel reads four bytes for each transition.
        cells.resize(cells.len() + 4 - width, 0);

        let column = if self.is_interlocked { width } else { states * width };
        let numbers = [self.edge, self.start, column, skips, programs, skips + rest.len()];
        let mut out = vec![
            self.looks_behind.into(),
            self.delay as u8,
            width.ilog2() as u8,
            self.is_interlocked.into(),
        ];
        out.extend_from_slice(&pack(&numbers, 4));
        for (state, &Entry { label, skip }) in self.entries.iter().enumerate() {
            out.extend_from_slice(&((label as u32) << 8 | u32::from(skip)).to_le_bytes());
            if let Some(Moves { program, sets }) = self.moves.get(state) {
                out.extend_from_slice([program.to_le_bytes(), *sets].as_flattened());
            }
        }
        [out, rest, cells].concat()
    }
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::wire::Invalid;

    use super::*;

    #[test]
    fn round_trip() {
        // The DFA of `a+`, over `a`, all else and the edge.
        let step = Move { to: 1, from: Move::NOW };
        let (looping, writes) = (Entry { label: 1, skip: 1 }, Moves { program: 1, sets: [2, 0] });
        let table = AcceleratedSource {
            start: 2,
            edge: 2,
            entries: [Entry::DEAD, Entry::DEAD, Entry::default(), looping].into(),
            skips: [Skip::encode(b"a", true)].into(),
            moves: [Moves::default(), Moves::default(), Moves::default(), writes].into(),
            programs: [std::slice::from_ref(&step)].into(),
            targets: [[0, 0, Accelerated::FOLLOWING as u32, 3], [0; 4], [0; 4]].concat(),
            ..AcceleratedSource::default()
        }
        .encode();
        let (dfa, mut moves) = (Accelerated::new(&table).unwrap(), Vec::new());
        dfa.each_move(writes, |step| moves.push(step));
        assert_eq!(
            (dfa.tagged_entry(dfa.next(dfa.start, 0)), moves),
            (Some((looping, writes)), [step].into())
        );
        assert_eq!((dfa.next(3, dfa.edge), dfa.tagged_entry(40)), (0, None));
        assert!(dfa.skip(looping).is_some_and(|skip| skip.passes(b'a') && skip.reenters()));
        assert_eq!(
            [3, 2].map(|registers| dfa.check(&[0, 1], 1, registers)),
            [Ok(()), Err(Invalid("each register is there"))]
        );
    }
}
