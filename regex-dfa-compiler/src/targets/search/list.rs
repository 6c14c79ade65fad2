//! A search for a list of words, by a trie that is tried at each place.

use regex_dfa_format::automata::Trie;
use regex_dfa_format::tables::{Part, SearchEngine};

use super::hosted::TableBuilder;
use super::{
    Census, Engine, Finder, FinderTables, HostedSearch, Parsed, Prefilter, SmallSearch, prefilter,
};
use crate::alphabet::Symbol;
use crate::encode::{self, Cost, Style, Table};
use crate::positions::words::WordTrie;
use crate::syntax::class::Class;
use crate::targets::MemoKind;
use crate::targets::Symbols;
use crate::targets::captures::Capturer;

/// The steps that failed attempts may take for each byte, before the filter is left out.
const WASTE_LIMIT: u8 = 8;

/// The trie of a search.
#[derive(Debug)]
pub struct WordList<'a> {
    parsed: &'a Parsed,
    words: WordTrie,
    trie: Table,
}

impl<'a> WordList<'a> {
    /// The list that `parsed` is, if it is one whose groups all span the whole match.
    pub fn new(parsed: &'a Parsed) -> Option<Self> {
        let Parsed { tree, alphabet, names, is_set, .. } = parsed;
        let words = tree.has_only_whole(names.len()).then(|| WordTrie::new(tree, alphabet))??;
        Some(Self { parsed, trie: encode::trie::write(&words, alphabet, *is_set)?, words })
    }

    /// The nodes of the trie.
    pub(super) fn states(&self) -> usize {
        self.words.nodes.len()
    }

    /// The prefilters that suit it, the most promising first.
    pub fn prefilters(&self) -> Vec<Prefilter> {
        let alphabet = &self.parsed.alphabet;
        let beginnings =
            self.words.beginnings(self.parsed.tree.bytes().least.clamp(8, prefilter::DEPTH));
        // The symbol of all that no word has would make any list look foreign.
        let is_used =
            |symbol: Symbol| alphabet.members.iter().any(|members| members.contains(&symbol));
        let class = |symbol| {
            if is_used(symbol) {
                alphabet.class(|other| other == symbol)
            } else {
                Class::chars(Vec::new())
            }
        };
        prefilter::all(
            None,
            &beginnings,
            &(0..alphabet.len()).map(Symbol::new).map(class).collect::<Vec<_>>(),
        )
    }

    /// The search for the words on a hosted target.
    pub fn hosted(&self, prefilter: Option<Prefilter>) -> HostedSearch {
        let mut builder = TableBuilder::of(self.parsed, Engine::Trie);
        builder.add(Part::Trie, self.trie.clone());
        builder.add_whole_groups();
        if let Some(prefilter) = prefilter {
            builder.add_filter(prefilter, WASTE_LIMIT);
        }
        builder.finish(self.states())
    }

    /// The tables for the words on a small processor, in `style`.
    pub fn small(&self, style: Style) -> SmallSearch {
        let Parsed { alphabet, names, is_set, .. } = self.parsed;
        let (alphabet, engine) = (
            encode::alphabet::in_style(alphabet, style),
            SearchEngine::Trie { trie: Trie::new(&self.trie.bytes) },
        );
        let table =
            self.parsed.small_table(&alphabet, (engine, std::slice::from_ref(&self.trie)), None);
        let work = 30 + encode::alphabet::cost(&alphabet).work;
        let cost = Cost { table: table.bytes.len(), code: 300, work, words: 0 };
        let census = is_set.then(|| Census::shared(0));
        SmallSearch {
            symbols: Symbols::default(),
            finder: Finder {
                engine: Engine::Trie,
                size: self.states(),
                stored: FinderTables::Searcher { table, set_words: 0 },
                cost,
            },
            memo: MemoKind::None,
            capturer: (!names.is_empty()).then(Capturer::whole),
            may_split: false,
            needs_start: true,
            needs_end: true,
            names: names.clone(),
            cost: census.iter().fold(cost, |cost, census| cost + census.cost),
            census,
        }
    }
}
