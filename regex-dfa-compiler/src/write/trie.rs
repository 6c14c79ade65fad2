//! Writes a [`Trie`].

use regex_dfa_format::automata::Trie;

use super::numbers::{bytes, encode_words, narrowest};

/// What a [`Trie`] is written from.
#[derive(Clone, Debug, Default)]
pub struct TrieSource {
    /// The guards before and after a word, or none.
    pub guards: Vec<u64>,
    /// For each symbol, its kind once behind and while ahead.
    pub kinds: Vec<(u8, u8)>,
    /// The cells, with room for every child of every node.
    pub cells: Vec<u32>,
    /// The rule of each word, after one for number zero.
    pub rules: Vec<usize>,
    /// The twin of each, likewise.
    pub twins: Vec<usize>,
}

/// The table.
pub fn trie(source: &TrieSource) -> Vec<u8> {
    let mut cells = Vec::with_capacity(4 * source.cells.len());
    source.cells.iter().for_each(|cell| cells.extend_from_slice(&cell.to_le_bytes()));
    let kinds = source.kinds.iter().filter(|_| !source.guards.is_empty());
    let [for_rules, for_twins] = &mut Default::default();
    let trie = Trie {
        guards: &encode_words(&source.guards),
        kinds: &kinds.map(|(behind, ahead)| behind << 4 | ahead).collect::<Vec<_>>(),
        cells: &cells,
        rules: narrowest(&source.rules, for_rules),
        twins: narrowest(&source.twins, for_twins),
    };
    bytes(|out| trie.write(out))
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::automata::Node;
    use regex_dfa_format::wire::Invalid;

    use super::*;

    #[test]
    fn round_trip() {
        let (root, unused) = (Node::cell(0, false, Node::NO_SYMBOL), Node::word_cell(0));
        let cells = [root, Node::word_cell(1), Node::cell(1, true, 1), unused].into();
        let mut table = trie(&TrieSource { cells, rules: [0, 4].into(), ..TrieSource::default() });
        let trie = Trie::new(&table);
        let words =
            [0, 1].map(|symbol| trie.child(trie.root(), symbol).map(|node| trie.word(node)));
        assert_eq!((words, trie.label(1), trie.check(&[0, 1], 5)), ([None, Some(1)], 5, Ok(())));
        table[21] = 1;
        assert_eq!(Trie::new(&table).check(&[0, 1], 5), Err(Invalid("no two nodes have one base")));
    }
}
