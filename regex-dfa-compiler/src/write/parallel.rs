//! Writes a [`Parallel`].

use regex_dfa_format::automata::{Jump, Jumps, Masks, Parallel, Positions};
use regex_dfa_format::wire::Reader;

use super::numbers::{bytes, encode_words, narrowest, pack};

/// The most jumps that [are few](Jumps::are_few).
const FEW: usize = 12;

/// A jump, and the contexts in which it may be taken.
pub type GuardedJump = (Jump, u64);

/// `takes` has a set for each symbol, and `jumps` are the forward ones and the backward ones.
pub fn parallel(
    masks: &[Masks],
    takes: &[Vec<u64>],
    jumps: [&[GuardedJump]; 2],
    units: Option<usize>,
    positions: Positions,
) -> Vec<u8> {
    let (words, fixed) = (masks.len(), units.map_or(0, |units| units + 1));
    let jumps = jumps.map(|jumps| encode_jumps(jumps, words));
    let [forward, backward] = jumps.each_ref().map(|jumps| Jumps::read(&mut Reader(jumps)));
    let masks: Vec<u64> =
        masks.iter().flat_map(|word| [word.steps, word.loops, word.stops]).collect();
    let (masks, takes) = (&encode_words(&masks), &encode_words(&takes.concat()));
    bytes(|out| Parallel { words, fixed, masks, takes, forward, backward, positions }.write(out))
}

/// The jumps of a class must lie together.
fn encode_jumps(jumps: &[GuardedJump], words: usize) -> Vec<u8> {
    let (mut sources, mut firsts, mut list) = (vec![0; words], Vec::new(), Vec::new());
    for (number, (Jump { from, to, is_last }, _)) in jumps.iter().enumerate() {
        let mut fresh = from.bits & !sources[from.word];
        sources[from.word] |= fresh;
        while fresh != 0 {
            let bit = 64 * from.word + fresh.trailing_zeros() as usize;
            firsts.resize(firsts.len().max(bit + 1), 0);
            (firsts[bit], fresh) = (number, fresh & (fresh - 1));
        }
        list.extend_from_slice(&encode_words(&[from.bits, to.bits]));
        list.extend_from_slice(&pack(&[from.word, to.word], 2));
        list.push((!is_last).into());
    }
    if words <= Parallel::SMALL_WORDS && jumps.len() <= FEW {
        (sources, firsts) = Default::default();
    }
    let mut guards: Vec<u64> = jumps.iter().map(|&(_, guard)| guard).collect();
    if guards.iter().all(|&guard| guard == u64::MAX) {
        guards.clear();
    }
    let (sources, guards, room) =
        (&encode_words(&sources), &encode_words(&guards), &mut Vec::new());
    bytes(|out| Jumps { sources, firsts: narrowest(&firsts, room), list: &list, guards }.write(out))
}

#[cfg(test)]
mod tests {
    use crate::write::samples;
    use regex_dfa_format::automata::Bits;
    use regex_dfa_format::wire::Invalid;

    use super::*;

    #[test]
    fn round_trip() {
        let (from, to) = (Bits { word: 0, bits: 0b110 }, Bits { word: 0, bits: 1 });
        let (jump, positions) = (Jump { from, to, is_last: true }, samples::positions());
        let (masks, takes) = (Masks { steps: 3, loops: 0, stops: 5 }, [vec![2], vec![0]]);
        let table =
            parallel(&[masks], &takes, [&[], &[(jump, 0b10)]], Some(1), Positions::new(&positions));
        let read = Parallel::new(&table);
        assert_eq!((read.masks(0), read.takes(0, 0), read.fixed), (masks, 2, 2));
        assert_eq!([0, 1].map(|context| read.backward.is_open(0, context)), [false, true]);
        assert_eq!((read.backward.are_few(), read.backward.get(0)), (true, jump));
        assert_eq!(read.check(&[0, 1], 1, 4), Ok(()));
        assert_eq!(
            Parallel { words: 2, ..read }.check(&[0, 1], 1, 4),
            Err(Invalid("each symbol has a mask"))
        );
    }
}
