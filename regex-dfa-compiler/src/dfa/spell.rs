//! Spells the characters of a finished DFA out as UTF-8.

use super::{Dfa, StateId};
use crate::alphabet::utf8::Utf8Trie;
use crate::alphabet::{Alphabet, Symbol};

/// A DFA over bytes that accepts what `dfa` accepts over characters, unless it would have more
/// than `limit` states. If `dfa` is minimal, so is the result.
pub(crate) fn spell_dfa(dfa: &Dfa, alphabet: &Alphabet, limit: usize) -> Option<(Dfa, Alphabet)> {
    let mut trie = Utf8Trie::new(dfa.len() as u32);
    let mut next = Vec::new();
    for state in dfa.states() {
        let mut runs: Vec<_> = alphabet
            .runs
            .iter()
            .map(|&(first, symbol)| (first, dfa.next(state, symbol).0))
            .collect();
        runs.dedup_by_key(|run| run.1);
        next.extend(trie.add(&runs).into_iter().map(StateId));
        if dfa.len() + trie.nodes.len() > limit {
            return None;
        }
    }
    let mut labels = dfa.labels.clone();
    for children in &trie.nodes {
        next.extend_from_slice(&[StateId::DEAD; 0x80]);
        next.extend(children.iter().copied().map(StateId));
        next.extend_from_slice(&[StateId::DEAD; 0x40]);
        labels.push(None);
    }
    let bytes: Vec<Symbol> = (0..256).map(Symbol).collect();
    let spelled = Dfa { symbols: 256, next, labels, start: dfa.start };
    Some(spelled.merge_symbols(&Alphabet::of_bytes(&bytes, 256)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dfa::dtran::Question;
    use crate::stages::Stages;

    #[test]
    fn a_character_takes_a_state_for_each_further_byte() {
        let stages = Stages::new("€");
        let chars = stages.dtran(Question::Whole).dfa;
        let (dfa, alphabet) = spell_dfa(&chars, &stages.alphabet, 10).unwrap();
        let end = "€"
            .bytes()
            .fold(dfa.start, |state, byte| dfa.next(state, alphabet.symbol(byte.into())));
        assert!(dfa.accepts(end) && dfa.state_count() == 4);
        assert!(spell_dfa(&chars, &stages.alphabet, 4).is_none());
    }
}
