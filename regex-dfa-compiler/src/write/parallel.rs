//! Writes a [`Parallel`].

use regex_dfa_format::automata::{Jump, Jumps, Parallel, Positions};
use regex_dfa_format::wire::Reader;

use super::numbers::{bytes, encode_words, narrowest, pack};

/// The most jumps that [are few](Jumps::are_few).
const FEW: usize = 12;

/// `masks` come in the order of [`Mask`](regex_dfa_format::automata::Mask), and `jumps` are the forward ones and the backward ones.
pub fn parallel(
    masks: &[Vec<u64>],
    jumps: [&[Jump]; 2],
    units: Option<usize>,
    positions: Positions,
) -> Vec<u8> {
    let words = masks[0].len();
    let jumps = jumps.map(|jumps| encode_jumps(jumps, words));
    let [forward, backward] = jumps.each_ref().map(|jumps| Jumps::read(&mut Reader(jumps)));
    let (masks, fixed) = (&encode_words(&masks.concat()), units.map_or(0, |units| units + 1));
    bytes(|out| Parallel { words, fixed, masks, forward, backward, positions }.write(out))
}

/// The jumps of a class must lie together.
fn encode_jumps(jumps: &[Jump], words: usize) -> Vec<u8> {
    let (mut sources, mut firsts, mut list) = (vec![0; words], Vec::new(), Vec::new());
    for (number, Jump { from, to, guard, is_last }) in jumps.iter().enumerate() {
        let mut fresh = from.bits & !sources[from.word];
        sources[from.word] |= fresh;
        while fresh != 0 {
            let bit = 64 * from.word + fresh.trailing_zeros() as usize;
            firsts.resize(firsts.len().max(bit + 1), 0);
            (firsts[bit], fresh) = (number, fresh & (fresh - 1));
        }
        list.extend_from_slice(&encode_words(&[from.bits, to.bits, *guard]));
        list.extend_from_slice(&pack(&[from.word, to.word], 2));
        list.push((!is_last).into());
    }
    if words <= Parallel::SMALL_WORDS && jumps.len() <= FEW {
        (sources, firsts) = Default::default();
    }
    let (sources, room) = (&encode_words(&sources), &mut Vec::new());
    bytes(|out| Jumps { sources, firsts: narrowest(&firsts, room), list: &list }.write(out))
}

#[cfg(test)]
mod tests {
    use crate::write::samples;
    use regex_dfa_format::automata::{Bits, Mask, word_at};
    use regex_dfa_format::wire::Invalid;

    use super::*;

    #[test]
    fn round_trip() {
        let (from, to) = (Bits { word: 0, bits: 0b110 }, Bits { word: 0, bits: 1 });
        let (jump, positions) = (Jump { from, to, guard: 7, is_last: true }, samples::positions());
        let masks = [3, 0, 5, 2, 0].map(|word| [word].into());
        let table = parallel(&masks, [&[], &[jump]], Some(1), Positions::new(&positions));
        let read = Parallel::new(&table);
        assert_eq!(
            (word_at(read.mask(Mask::Stops), 0), word_at(read.mask(Mask::Takes(0)), 0), read.fixed),
            (5, 2, 2)
        );
        assert_eq!((read.backward.are_few(), read.backward.get(0)), (true, jump));
        assert_eq!(read.check(&[0, 1], 1, 4), Ok(()));
        assert_eq!(
            Parallel { words: 2, ..read }.check(&[0, 1], 1, 4),
            Err(Invalid("each symbol has a mask"))
        );
    }
}
