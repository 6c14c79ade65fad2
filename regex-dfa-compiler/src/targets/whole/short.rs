//! Kernels that answer for a short input without the table.

use std::ops::RangeInclusive;

use regex_dfa_format::kernels::{Template, WordHash};
use regex_dfa_format::tables::Tuning;

use crate::alphabet::{Symbol, distinct};
use crate::dfa::{Dfa, StateId};
use crate::encode::Table;
use crate::lean::sort_by_rank;
use crate::syntax::class::Class;
use crate::write;

const SHORT: usize = Tuning::SHORT;
/// What stands for any length above [`SHORT`].
const LONG: usize = 255;
const MAX_RANGES: usize = Template::MAX_RANGES;
const MAX_WORDS: usize = 128;

/// Bounds on the lengths of the strings of `symbols` that match. They are equal only if they are exact.
pub(super) fn lengths(dfa: &Dfa, symbols: &[Symbol]) -> (usize, usize) {
    let (mut layer, mut least) = (vec![dfa.start], None);
    // The last layer that each state was in.
    let (mut seen, mut work) = (vec![0; dfa.len()], 0);
    for len in 0..=SHORT {
        if layer.iter().any(|&state| dfa.accepts(state)) {
            least.get_or_insert(len);
        }
        work += layer.len();
        let loops = layer.iter().any(|&state| {
            state != StateId::DEAD && symbols.iter().any(|&s| dfa.next(state, s) == state)
        });
        if loops || work > 4 * dfa.len() + SHORT {
            break;
        }
        let mut next = Vec::new();
        for (&state, &symbol) in layer.iter().flat_map(|s| symbols.iter().map(move |y| (s, y))) {
            let target = dfa.next(state, symbol);
            if target.0 != 0 && std::mem::replace(&mut seen[target.index()], len + 1) <= len {
                next.push(target);
            }
        }
        if next.is_empty() {
            return (least.unwrap_or(0), len);
        }
        layer = next;
    }
    (0, LONG)
}

/// What a DFA accepts when it is given a byte at a time.
pub(super) struct Language<'a> {
    pub(super) dfa: &'a Dfa,
    /// The bytes that are units by themselves, as runs with one symbol.
    runs: Vec<(RangeInclusive<u8>, Symbol)>,
}

impl<'a> Language<'a> {
    /// `symbols` has the symbol of each byte that is a unit by itself.
    pub(super) fn new(dfa: &'a Dfa, symbols: &[Symbol]) -> Self {
        let (mut runs, mut first) = (Vec::new(), 0);
        for run in symbols.chunk_by(Symbol::eq) {
            runs.push((first as u8..=(first + run.len() - 1) as u8, run[0]));
            first += run.len();
        }
        Self { dfa, runs }
    }

    /// The bytes that keep `state` alive, and where they lead.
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

    /// Bounds on the lengths that match. They are equal only if they are exact.
    pub(super) fn lengths(&self) -> (usize, usize) {
        lengths(self.dfa, &distinct(self.runs.iter().map(|run| run.1)))
    }

    /// A template for each path of `most` steps, if they have few ASCII ranges between them. There
    /// may be several only if no shorter input matches.
    pub(super) fn template(&self, most: usize) -> Option<Table> {
        let mut paths = vec![(self.dfa.start, Vec::new())];
        let mut lengths = vec![self.dfa.accepts(self.dfa.start).into()];
        let mut widest = 1;
        for _ in 0..most {
            for (state, classes) in std::mem::take(&mut paths) {
                let mut moves = self.moves(state);
                sort_by_rank(&mut moves, |step| step.1.0.into());
                for edge in moves.chunk_by(|a, b| a.1 == b.1) {
                    let class = Class::of_bytes(edge.iter().map(|step| step.0));
                    let mut longer = Vec::clone(&classes);
                    longer.push(class);
                    paths.push((edge[0].1, longer));
                }
            }
            widest = paths.len().max(widest);
            if widest > if lengths.contains(&1) { 1 } else { MAX_RANGES } {
                return None;
            }
            let accepts = self.dfa.accepts(paths.first()?.0);
            if paths.iter().any(|path| self.dfa.accepts(path.0) != accepts) {
                return None;
            }
            lengths.push(accepts.into());
        }
        let is_unfit = |class: &Class| class.raw || paths.len() * class.ranges.len() > MAX_RANGES;
        if most == 0 || paths.iter().any(|path| path.1.iter().any(is_unfit)) {
            return None;
        }
        let templates =
            paths.iter().map(|path| path.1.iter().map(|class| &class.ranges[..]).collect());
        Some(Table::named("template", write::template(&templates.collect::<Vec<_>>(), &lengths)))
    }

    /// The hash table, if the language is a few words of up to `most` bytes, none of them empty.
    pub(super) fn words(&self, most: usize) -> Option<Table> {
        if most > WordHash::HEAD || self.dfa.accepts(self.dfa.start) {
            return None;
        }
        let (mut words, mut stack) = (Vec::new(), vec![(self.dfa.start, Vec::new())]);
        // Past this many prefixes there are too many words, or dead ends that need other bytes.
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
