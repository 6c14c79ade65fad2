//! Witnesses: strings that lead an automaton to a given state.

use crate::alphabet::{Alphabet, Symbol, Unit};
use crate::dfa::{Dfa, StateId};
use crate::printable;

/// The fewest units that lead from one of `roots` to a state that is `wanted`, and that state.
/// Letters and digits are preferred.
pub fn shortest(
    dfa: &Dfa,
    alphabet: &Alphabet,
    roots: &[StateId],
    wanted: impl Fn(StateId) -> bool,
) -> Option<(Vec<u8>, StateId)> {
    let samples = samples(alphabet);
    let mut came_from: Vec<Option<(StateId, usize)>> = vec![None; dfa.len()];
    let (mut queue, mut done) = (roots.to_vec(), 0);
    while let Some(&state) = queue.get(done) {
        done += 1;
        if wanted(state) {
            let (mut units, mut at) = (Vec::new(), state);
            while let Some((before, sample)) = came_from[at.index()] {
                units.push(&samples[sample].1[..]);
                at = before;
            }
            units.reverse();
            return Some((units.concat(), state));
        }
        for (sample, &(symbol, _)) in samples.iter().enumerate() {
            let target = dfa.next(state, symbol);
            if target.0 != 0 && came_from[target.index()].is_none() && !roots.contains(&target) {
                came_from[target.index()] = Some((state, sample));
                queue.push(target);
            }
        }
    }
    None
}

/// A unit for each symbol, the most readable first.
fn samples(alphabet: &Alphabet) -> Vec<(Symbol, Vec<u8>)> {
    let readable = [b'a'..=b'z', b'0'..=b'9', b'A'..=b'Z', b' '..=b'~'].into_iter().flatten();
    let firsts = alphabet.ranges().map(|range| range.0);
    let (mut samples, mut has_sample) = (Vec::new(), vec![false; alphabet.len()]);
    for unit in readable.map(u32::from).chain(firsts) {
        let symbol = alphabet.symbol(unit);
        if !std::mem::replace(&mut has_sample[symbol.index()], true) {
            samples.push(match char::from_u32(unit).filter(|_| alphabet.unit == Unit::Char) {
                Some(c) => (symbol, c.to_string().into_bytes()),
                None => (symbol, vec![unit as u8]),
            });
        }
    }
    samples
}

/// `bytes` between quotes, with escapes for quotes, control characters and invalid UTF-8.
pub fn quoted(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks().map(|chunk| {
        let text = chunk.valid().replace('\\', r"\\").replace('"', "\\\"");
        format!("{}{}", printable(&text), chunk.invalid().escape_ascii())
    });
    format!("\"{}\"", String::from_iter(chunks))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dfa::dtran::Question;
    use crate::stages::Stages;

    #[test]
    fn the_witness_is_the_shortest_and_prefers_letters() {
        let stages = Stages::new("(a|b)*abb.");
        let dfa = stages.dtran(Question::Whole).dfa;
        let found = shortest(&dfa, &stages.alphabet, &[dfa.start], |state| dfa.accepts(state));
        assert_eq!(quoted(&found.unwrap().0), r#""abba""#);
    }
}
