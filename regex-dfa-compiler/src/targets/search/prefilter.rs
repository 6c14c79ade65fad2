//! Finds the part of a pattern that is quickest to look for: a [`Filter`] for the bytes from a
//! [cut](super::cuts).

use super::buckets::{self, BUCKETS};
use super::bytes::{ClassBytes, by_offset};
use super::cuts;
use super::filter::Filter;
use super::frequencies::ByteFrequencies;
use super::grams::GramTable;
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::{Position, Tree};

/// How many bytes after a cut a filter may look at.
pub(super) const DEPTH: usize = 24;
/// How many bytes it may look at if the cut has one entry, as a long literal does.
const LONE_DEPTH: usize = 64;
/// About how many cycles it takes to confirm a candidate at the start of a match, with one DFA.
const START_COST: f64 = 40.0;
/// About how many cycles it takes to confirm a candidate inside a match, with three DFAs.
const INNER_COST: f64 = 110.0;
/// About how many cycles the position automaton takes for a line of text: 500 instructions for each byte.
const POSITIONS_COST: f64 = 10_000.0;

/// The share of offsets below which a vector filter always beats a hashed one, by their costs in [`Filter::cost`].
const FEW_PASS: f64 = 0.01;

/// A filter, and the cut from which it tests.
#[derive(Clone, Debug)]
pub struct Prefilter {
    /// The positions of the cut.
    pub entries: Vec<Position>,
    /// Whether a match may take other positions first.
    pub is_inner: bool,
    /// The test.
    pub filter: Filter,
}

impl Prefilter {
    /// About how many cycles it takes for each byte.
    fn cost(&self) -> f64 {
        let candidate = if self.is_inner { INNER_COST } else { START_COST };
        self.filter.cost() + self.filter.passes * candidate
    }
}

/// The prefilters worth a look, the cheapest first. Without a `tree`, they all test the start of a match.
pub(super) fn all(tree: Option<&Tree>, followpos: &Followpos, classes: &[Class]) -> Vec<Prefilter> {
    let class_bytes: Vec<ClassBytes> = classes.iter().map(ClassBytes::new).collect();
    let text = &ByteFrequencies::new(followpos, classes);
    let cuts = match tree {
        Some(tree) => cuts::all(tree, followpos, &class_bytes, text),
        None => vec![followpos.first.iter().map(|edge| edge.to).collect()],
    };
    let mut prefilters = Vec::new();
    for (index, entries) in cuts.iter().enumerate() {
        let mut filters = vector_filters(followpos, &class_bytes, entries, text);
        if filters.iter().all(|filter| filter.passes > FEW_PASS) {
            filters.extend(GramTable::new(followpos, classes, entries, text).map(Filter::hashed));
        }
        prefilters.extend(filters.into_iter().map(|filter| Prefilter {
            entries: entries.clone(),
            is_inner: index > 0,
            filter,
        }));
    }
    prefilters.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    prefilters
}

/// A filter for a rare literal that every match has, as far as can be from the position `taken`, which the
/// prefilter tests.
pub(super) fn required(
    tree: &Tree,
    followpos: &Followpos,
    taken: Option<Position>,
) -> Option<Filter> {
    let class_bytes: Vec<ClassBytes> = tree.classes.iter().map(ClassBytes::new).collect();
    let text = &ByteFrequencies::new(followpos, &tree.classes);
    let distance =
        |entries: &Vec<Position>| entries[0].0.abs_diff(taken.map_or(0, |taken| taken.0));
    let entries = cuts::outer_literals(tree, followpos, &class_bytes, text).max_by_key(distance)?;
    if taken.is_some() && (distance(&entries) as usize) < DEPTH {
        return None;
    }
    let filters = vector_filters(followpos, &class_bytes, &entries, text).into_iter();
    let cost = |filter: &Filter| filter.cost() + filter.passes * POSITIONS_COST;
    filters.min_by(|a, b| cost(a).total_cmp(&cost(b))).filter(|filter| filter.passes < FEW_PASS)
}

/// The vector filters for the bytes from the cut that has `entries`.
fn vector_filters(
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    entries: &[Position],
    text: &ByteFrequencies,
) -> Vec<Filter> {
    let depth = if entries.len() == 1 { LONE_DEPTH } else { DEPTH };
    let buckets = entries.chunks(entries.len().div_ceil(BUCKETS).max(1));
    let buckets = buckets.map(|bucket| by_offset(followpos, class_bytes, bucket, depth));
    let mut filters = Filter::all(buckets.collect(), text);
    // Sorting the alternatives into buckets is slow, so it is done only where their written order does badly.
    if filters.iter().all(|filter| filter.passes > FEW_PASS / 5.0) {
        let sorted = buckets::sorted(followpos, class_bytes, entries, text);
        filters.extend(sorted.iter().flat_map(|buckets| Filter::of_buckets(buckets, text)));
    }
    filters
}
