//! Writes a [`Tagged`] DFA, and the [`Programs`] of a compact one.

use regex_dfa_format::automata::{Automaton, Label, Looping, Move, Programs, Tagged};

use super::numbers::{bytes, narrowest};

/// `sets` and `loops` go by the states' numbers, and `programs` and `labels` by their indices.
pub fn tagged(
    automaton: Automaton,
    sets: &[[u8; 2]],
    loops: &[Looping],
    programs: &[&[Move]],
    labels: &[usize],
) -> Vec<u8> {
    let loops = loops.iter().flat_map(|looping| match *looping {
        Looping::Never => Looping::NEVER,
        Looping::Except(stops) => stops,
        Looping::Sometimes => Looping::SOMETIMES,
    });
    let (mut moves, mut bounds) = (Vec::new(), vec![0]);
    for program in programs {
        Move::write_all(program, &mut moves);
        bounds.push(moves.len());
    }
    let [first_room, second_room] = &mut Default::default();
    let tagged = Tagged {
        automaton,
        sets: sets.as_flattened(),
        loops: &loops.collect::<Vec<_>>(),
        programs: &moves,
        bounds: narrowest(&bounds, first_room),
        labels: narrowest(labels, second_room),
    };
    bytes(|out| tagged.write(out))
}

/// From the result and the moves of each program from label 1, if they fit.
pub fn programs(list: &[(Label, &[Move])]) -> Option<Vec<u8>> {
    let (mut programs, mut bounds) = (Vec::new(), vec![0; 2]);
    for &(result, moves) in list {
        programs.push(result.try_into().ok()?);
        Move::write_all(moves, &mut programs);
        bounds.extend_from_slice(&u16::try_from(programs.len()).ok()?.to_le_bytes());
    }
    let count = u8::try_from(list.len()).ok()?.into();
    Some(bytes(|out| Programs { count, bounds: &bounds, programs: &programs }.write(out)))
}

#[cfg(test)]
mod tests {
    use crate::write::samples;
    use regex_dfa_format::wire::Invalid;

    use super::*;

    #[test]
    fn a_tagged_dfa_reads_back() {
        let (table, mut moves) = (samples::tagged(), Vec::new());
        let tagged = Tagged::new(&table);
        tagged.each_move(1, |step| moves.push(step));
        assert_eq!(moves, [Move { to: 1, from: Move::NOW }]);
        assert_eq!(
            (tagged.sets(2), tagged.looping(2), tagged.looping(1)),
            ([3, 0], Looping::Except([0, 0x80]), Looping::Sometimes)
        );
        assert_eq!(
            [4, 3].map(|registers| tagged.check(&[0, 1], 1, registers)),
            [Ok(()), Err(Invalid("each register is there"))]
        );
    }

    #[test]
    fn programs_read_back() {
        let step = Move { to: 1, from: Move::NOW };
        let table = programs(&[(0, &[step]), (2, &[])]).unwrap();
        let (tagged, mut moves) = (Programs::new(&table), Vec::new());
        assert_eq!([1, 2].map(|label| tagged.each_move(label, |step| moves.push(step))), [0, 2]);
        assert_eq!((Programs::validate(&table, 2, 2), moves), (Ok(2), [step].into()));
    }
}
