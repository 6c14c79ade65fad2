//! The shape of what a DFA accepts: how long its strings are, and whether they are a template or a few words.

use std::ops::RangeInclusive;

use regex_dfa_format::kernels::{Template, WordHash};
use regex_dfa_format::tables::Plan;

use crate::alphabet::{Symbol, distinct};
use crate::dfa::{Dfa, StateId};
use crate::encode::Table;
use crate::syntax::class::Class;
use crate::write;

/// The most words that get a perfect hash.
const MAX_WORDS: usize = 128;

/// Bounds on the lengths of the strings that match. They are equal only if they are exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Lengths {
    pub(super) min: usize,
    pub(super) max: usize,
}

impl Lengths {
    /// The bounds of a DFA that may match more than [`Plan::MAX_SHORT_LEN`] symbols.
    const ANY: Self = Self { min: 0, max: usize::MAX };

    /// Finds the bounds for strings of `symbols`, by a breadth-first search with a layer for each length.
    pub(super) fn of(dfa: &Dfa, symbols: &[Symbol]) -> Self {
        let (mut layer, mut min, mut visits) = (vec![dfa.start], None, 0);
        let mut last_layer_of = vec![0; dfa.len()];
        for len in 0..=Plan::MAX_SHORT_LEN {
            if layer.iter().any(|&state| dfa.accepts(state)) {
                min.get_or_insert(len);
            }
            // States that keep coming back are probably on a cycle. To give up then keeps the search linear.
            visits += layer.len();
            if visits > 4 * dfa.len() + Plan::MAX_SHORT_LEN {
                break;
            }
            let mut next_layer = Vec::new();
            for &state in &layer {
                for &symbol in symbols {
                    let target = dfa.next(state, symbol);
                    if target == StateId::DEAD {
                        continue;
                    } else if target == state {
                        return Self::ANY;
                    } else if std::mem::replace(&mut last_layer_of[target.index()], len + 1) <= len
                    {
                        next_layer.push(target);
                    }
                }
            }
            if next_layer.is_empty() {
                return Self { min: min.unwrap_or(0), max: len };
            }
            layer = next_layer;
        }
        Self::ANY
    }

    /// Whether every match is a short input.
    pub(super) fn is_short(self) -> bool {
        self.max <= Plan::MAX_SHORT_LEN
    }
}

/// The strings that a DFA accepts, among those whose bytes are each a unit by themselves.
pub(super) struct Language<'a> {
    pub(super) dfa: &'a Dfa,
    pub(super) lengths: Lengths,
    /// The bytes, as runs that have one symbol.
    runs: Vec<(RangeInclusive<u8>, Symbol)>,
}

impl<'a> Language<'a> {
    /// `symbols` has the symbol of each byte from zero: all 256, or only ASCII.
    pub(super) fn new(dfa: &'a Dfa, symbols: &[Symbol]) -> Self {
        let (mut runs, mut first) = (Vec::new(), 0);
        for run in symbols.chunk_by(Symbol::eq) {
            runs.push((first as u8..=(first + run.len() - 1) as u8, run[0]));
            first += run.len();
        }
        Self { dfa, lengths: Lengths::of(dfa, &distinct(runs.iter().map(|run| run.1))), runs }
    }

    /// Each byte that keeps `state` alive, and the state that it leads to.
    pub(super) fn moves(&self, state: StateId) -> Vec<(u8, StateId)> {
        let mut moves = Vec::new();
        for (bytes, symbol) in &self.runs {
            let target = self.dfa.next(state, *symbol);
            if target != StateId::DEAD {
                moves.extend(bytes.clone().map(|byte| (byte, target)));
            }
        }
        moves
    }

    /// Whether some string has a byte above ASCII.
    pub(super) fn goes_beyond_ascii(&self) -> bool {
        let is_live =
            |symbol| self.dfa.states().any(|state| self.dfa.next(state, symbol) != StateId::DEAD);
        self.runs.iter().any(|(bytes, symbol)| !bytes.end().is_ascii() && is_live(*symbol))
    }

    /// A table with a template for each path through the DFA, if their classes are ASCII and have few ranges in all.
    ///
    /// The templates share one list of the lengths that match. So the paths may fork only before the shortest match,
    /// and must all accept at the same lengths.
    pub(super) fn template(&self) -> Option<Table> {
        let mut paths = vec![(self.dfa.start, Vec::<Class>::new())];
        let mut accepts_at = vec![self.dfa.accepts(self.dfa.start)];
        let mut most_paths = 1;
        for _ in 0..self.lengths.max {
            for (state, classes) in std::mem::take(&mut paths) {
                let mut moves = self.moves(state);
                moves.sort_by_key(|&(_, target)| target);
                for edge in moves.chunk_by(|a, b| a.1 == b.1) {
                    let class = Class::of_bytes(edge.iter().map(|&(byte, _)| byte));
                    paths.push((edge[0].1, [&classes[..], &[class]].concat()));
                }
            }
            most_paths = paths.len().max(most_paths);
            if most_paths > if accepts_at.contains(&true) { 1 } else { Template::MAX_RANGES } {
                return None;
            }
            let accepts = self.dfa.accepts(paths.first()?.0);
            if paths.iter().any(|path| self.dfa.accepts(path.0) != accepts) {
                return None;
            }
            accepts_at.push(accepts);
        }
        let is_unfit =
            |class: &Class| class.raw || paths.len() * class.ranges.len() > Template::MAX_RANGES;
        if paths.iter().any(|path| path.1.iter().any(is_unfit)) {
            return None;
        }
        let templates: Vec<_> = paths
            .iter()
            .map(|path| path.1.iter().map(|class| &class.ranges[..]).collect())
            .collect();
        let lengths: Vec<_> = accepts_at.into_iter().map(u8::from).collect();
        Some(Table::named("template", write::template(&templates, &lengths)))
    }

    /// A perfect hash table of all the strings, if they are few and short, and none is empty.
    pub(super) fn words(&self) -> Option<Table> {
        if self.lengths.max > WordHash::HEAD || self.dfa.accepts(self.dfa.start) {
            return None;
        }
        let (mut words, mut stack) = (Vec::new(), vec![(self.dfa.start, Vec::new())]);
        // With more prefixes than this, there are too many words, or many dead ends that only other bytes could finish.
        for _ in 0..MAX_WORDS * WordHash::HEAD {
            let Some((state, word)) = stack.pop() else {
                return Some(Table::named("packed words", write::whole_word_hash(&words)?));
            };
            if self.dfa.accepts(state) {
                words.push(word.clone());
            }
            stack.extend(
                self.moves(state).into_iter().map(|(byte, to)| (to, [&word[..], &[byte]].concat())),
            );
            if words.len() + stack.len() > MAX_WORDS {
                break;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::targets::whole::construction::Whole;
    use crate::{Options, Pattern};

    fn with_language<T>(pattern: &str, test: impl Fn(&Language) -> T) -> T {
        let whole = Whole::new(&Pattern::new(pattern), &Options::default()).unwrap();
        test(&Language::new(whole.dfa(), &whole.alphabet().byte_symbols()))
    }

    #[test]
    fn lengths_are_exact_for_short_strings_and_open_for_any_others() {
        let lengths = |pattern| with_language(pattern, |language| language.lengths);
        assert_eq!(lengths("ab|c{5}"), Lengths { min: 2, max: 5 });
        assert_eq!(lengths("a{128}"), Lengths { min: 128, max: 128 });
        assert_eq!(["a{129}", "ab+", "(ab)+"].map(lengths), [Lengths::ANY; 3]);
    }

    #[test]
    fn each_path_is_a_template_if_all_end_at_the_same_lengths() {
        let templates = |pattern| {
            let table = with_language(pattern, |language| language.template())?;
            Some(Template::read(&mut table.reader()).templates)
        };
        assert_eq!(templates("[0-9]{5}(-[0-9]{4})?"), Some(1));
        assert_eq!(templates("([01][0-9]|2[0-3]):[0-5][0-9]"), Some(2));
        assert_eq!(templates("[a-f]{4}|[0-9]{4}(-[0-9])?"), None);
        assert_eq!(templates("[acegikm]{4}"), None);
    }

    #[test]
    fn only_a_few_short_words_are_hashed() {
        let is_hashed = |pattern| with_language(pattern, |language| language.words().is_some());
        assert_eq!(
            ["GET|PUT", "(GET)?", "[a-z]{2}", "a{17}"].map(is_hashed),
            [true, false, false, false]
        );
    }
}
