//! Finds the part of a pattern that is quickest to look for: a [`Filter`] for the bytes from a
//! [cut](super::cuts).

use super::buckets::{self, BUCKETS};
use super::bytes::{Spelling, by_offset};
use super::cuts;
use super::filter::Filter;
use super::keys::Keys;
use super::text::Text;
use crate::lean::sort_by_rank;
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::{Position, Tree};

/// How many bytes after a cut a filter may look at.
pub(super) const DEPTH: usize = 24;
/// The same if the cut has one entry, as a long literal does.
const LONE_DEPTH: usize = 64;
/// About how many cycles a place that passes costs, at the start of a match and inside one.
const CANDIDATE_COST: (f64, f64) = (40.0, 110.0);

/// No hashed filter can beat a vector one that passes a lesser share of places.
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
        let candidate = if self.is_inner { CANDIDATE_COST.1 } else { CANDIDATE_COST.0 };
        self.filter.cost() + self.filter.passes * candidate
    }
}

/// The prefilters worth a look, the cheapest first. Without a `tree`, they all test the start of a match.
pub(super) fn all(tree: Option<&Tree>, followpos: &Followpos, classes: &[Class]) -> Vec<Prefilter> {
    let spellings: Vec<Spelling> = classes.iter().map(Spelling::new).collect();
    let text = &Text::new(followpos, classes);
    let cuts = match tree {
        Some(tree) => cuts::all(tree, followpos, &spellings, text),
        None => vec![followpos.first.iter().map(|edge| edge.to).collect()],
    };
    let mut prefilters = Vec::new();
    for (index, entries) in cuts.iter().enumerate() {
        let buckets = entries.chunks(entries.len().div_ceil(BUCKETS).max(1));
        let buckets = buckets
            .map(|bucket| {
                by_offset(
                    followpos,
                    &spellings,
                    bucket,
                    if entries.len() == 1 { LONE_DEPTH } else { DEPTH },
                )
            })
            .collect();
        let mut filters = Filter::all(buckets, text);
        let is_poor =
            |filters: &[Filter], share| filters.iter().all(|filter| filter.passes > share);
        if is_poor(&filters, FEW_PASS / 5.0) {
            filters.extend(
                buckets::sorted(followpos, &spellings, entries, text)
                    .iter()
                    .flat_map(|buckets| Filter::of_buckets(buckets, text)),
            );
        }
        if is_poor(&filters, FEW_PASS) {
            filters.extend(Keys::new(followpos, classes, entries, text).map(Filter::hashed));
        }
        prefilters.extend(filters.into_iter().map(|filter| Prefilter {
            entries: entries.clone(),
            is_inner: index > 0,
            filter,
        }));
    }
    // Floats that are not negative have the order of their bits.
    sort_by_rank(&mut prefilters, |prefilter| prefilter.cost().to_bits());
    prefilters
}
