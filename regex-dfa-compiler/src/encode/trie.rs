//! A list of words as a double array.

use regex_dfa_format::automata::Node;

use super::Table;
use crate::alphabet::Alphabet;
use crate::alphabet::look::Guard;
use crate::positions::words::{Prefix, WordTrie};
use crate::write::{self, TrieSource};

/// How far before the last cell a node looks for room.
const LOOK_BACK: usize = 24;

/// The table of `words`, unless it has too many cells. Only a set has `rules`.
pub(crate) fn write(words: &WordTrie, alphabet: &Alphabet, has_rules: bool) -> Option<Table> {
    let (unused, symbols) = (Node::word_cell(0), alphabet.len());
    let (mut cells, mut is_base, mut end) =
        (vec![Node::cell(0, true, Node::NO_SYMBOL)], Vec::new(), 1_usize);
    // Depth first, so that the cells of a word's tail lie together. Each node comes with its own cell.
    let (mut stack, mut offsets) = (vec![(0, 0, Node::NO_SYMBOL)], Vec::new());
    while let Some((node, own, symbol)) = stack.pop() {
        let Prefix { children, word } = &words.nodes[node];
        offsets.clear();
        offsets.extend((*word != 0).then_some(0));
        for child in children {
            offsets.push(1 + child.0 as usize);
        }
        cells.resize(end + 2 * symbols + 2, unused);
        is_base.resize(cells.len(), false);
        let mut base = end.saturating_sub(LOOK_BACK + offsets[0]);
        while is_base[base] || offsets.iter().any(|offset| cells[base + offset] != unused) {
            base += 1;
        }
        (is_base[base], cells[own]) = (true, Node::cell(base, *word != 0, symbol));
        if *word != 0 {
            cells[base] = Node::word_cell(*word);
        }
        for &(symbol, child) in children {
            cells[base + 1 + symbol as usize] = Node::cell(0, false, symbol);
            stack.push((child, base + 1 + symbol as usize, symbol));
        }
        for offset in &offsets {
            end = end.max(base + offset + 1);
        }
    }
    cells.resize(end + symbols + 1, unused);
    let last_twin = words.twins.iter().rposition(|&twin| twin != 0).map_or(0, |last| last + 1);
    let source = TrieSource {
        guards: if words.guards == [Guard::ALWAYS; 2] {
            Vec::new()
        } else {
            words.guards.map(|guard| guard.0).into()
        },
        kinds: alphabet.kinds(),
        rules: if has_rules { words.rules.clone() } else { Vec::new() },
        twins: words.twins[..if has_rules { last_twin } else { 0 }].to_vec(),
        cells,
    };
    (source.cells.len() < Node::MAX_CELLS as usize)
        .then(|| Table::named("trie", write::trie(&source)))
}
