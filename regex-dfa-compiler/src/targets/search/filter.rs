//! Vector tests that rule out most places in a haystack.

use std::fmt;

use regex_dfa_format::kernels::{self as layout, FilterKind};

use super::bytes::Bytes;
use super::keys::Keys;
use super::text::Text;
use crate::alphabet::look::Guard;
use crate::encode::Table;
use crate::lean::{IntoVec, PushAll};
use crate::positions::followpos::Followpos;
use crate::syntax::class::Class;
use crate::syntax::tree::Leaf;

/// Neighbouring bytes of text are not independent, so a probe this far from another rules out less than
/// its share suggests, by this factor.
fn dependence(distance: usize) -> f64 {
    1.3 + 3.0 / distance.max(2) as f64
}

/// A test of the bytes from some place in the haystack.
#[derive(Clone, Debug)]
pub struct Filter {
    kind: Kind,
    /// Whether a probe may look past the end of a match.
    is_ragged: bool,
    /// A guess at the share of places that pass.
    pub(super) passes: f64,
}

#[derive(Clone, Debug)]
enum Kind {
    /// At each offset, one byte, some bits of which may be anything.
    Bytes(Vec<(usize, Masked)>),
    /// At each offset, a set for each of up to eight buckets. One bucket must pass at all offsets.
    Buckets(Vec<(usize, Vec<Bytes>)>),
    /// The same where all are ASCII, and only the low nibbles count after the first probe.
    Lows(Vec<(usize, Vec<Bytes>)>),
    /// So many bytes of one set in a row.
    Run(Bytes, usize),
    /// The first bytes are one of many keys.
    Hashed(Keys),
}

#[derive(Clone, Copy, Debug)]
struct Masked {
    ignored: u8,
    /// With the ignored bits set.
    byte: u8,
}

impl Masked {
    fn members(self) -> Bytes {
        (self.byte & !self.ignored..=self.byte)
            .filter(|byte| byte | self.ignored == self.byte)
            .collect()
    }

    /// The closest fit to `set`, if that is close at all.
    fn covering(set: Bytes) -> Option<(Self, Bytes)> {
        let members = set.members();
        let first = *members.first()?;
        let ignored = members.iter().fold(0, |ignored, byte| ignored | (byte ^ first));
        let masked = Self { ignored, byte: first | ignored };
        (ignored.count_ones() <= 2).then(|| (masked, masked.members()))
    }
}

/// The most bytes of a literal that are compared at once.
const LONGEST_LITERAL: usize = 64;

/// A pattern's bytes and then their ignored bits, if it is a short literal with no assertion.
pub(super) fn literal(followpos: &Followpos, classes: &[Class]) -> Option<Vec<u8>> {
    let (mut bytes, mut ignored, mut set) = (Vec::new(), Vec::new(), &followpos.first);
    while let ([edge], ..=LONGEST_LITERAL) = (&set[..], bytes.len()) {
        let class = match followpos.leaves[edge.to.index()] {
            _ if edge.guard != Guard::ALWAYS => return None,
            Leaf::Class(class) => &classes[class.index()],
            Leaf::End(rule) => return (rule.0 == 0).then(|| [bytes, ignored].concat()),
        };
        match class.ranges[..] {
            [(first, last)] if first == last && class.is_wide() => {
                bytes.push_all(char::from_u32(first)?.to_string().bytes())
            }
            _ if class.is_wide() => return None,
            _ => {
                let members = Bytes::from_iter(
                    class.ranges.iter().flat_map(|range| range.0 as u8..=range.1 as u8),
                );
                let (masked, _) = Masked::covering(members).filter(|found| found.1 == members)?;
                bytes.push(masked.byte);
                ignored.push(masked.ignored);
            }
        }
        ignored.resize(bytes.len(), 0);
        set = &followpos.follow[edge.to.index()];
    }
    None
}

impl Filter {
    /// The filters that every match passes, given the bytes at each offset of each bucket.
    pub(super) fn all(buckets: &[Vec<Bytes>], text: &Text) -> Vec<Self> {
        let depth = buckets.iter().map(Vec::len).min().unwrap_or(0);
        let union =
            |at: usize| buckets.iter().fold(Bytes::default(), |all, bucket| all.or(bucket[at]));
        let unions = (0..depth).map(union).into_vec();
        let mut filters = Vec::new();

        let masked = unions.iter().enumerate().filter_map(|(offset, &set)| {
            let (masked, covered) = Masked::covering(set)?;
            Some(((offset, masked), vec![text.share(covered)]))
        });
        filters.push_all(Self::rarest_probes(masked.into_vec(), Kind::Bytes));

        let even = buckets.iter().map(|bucket| bucket[..depth].to_vec()).into_vec();
        filters.push_all(Self::of_buckets(&even, text));

        let (mut set, mut share) = (Bytes::default(), 0.0);
        for (len, more) in (1..=layout::Filter::MAX_RUN).zip(unions) {
            if set.or(more) != set {
                (set, share) = (set.or(more), text.share(set.or(more)));
            }
            // Members of a class come in runs.
            let goes_on = if text.has_few_letters { 1.0 } else { (0.4 + share / 2.0).max(share) };
            // But words seldom go on for long.
            let fades: f64 = if set.or(Bytes::from_iter(*b" ")) == set
                || text.is_foreign
                || text.has_few_letters
            {
                1.0
            } else {
                0.96
            };
            let passes =
                (1..len as i32).fold(share, |passes, at| passes * goes_on * fades.powi(at - 1));
            filters.push(Self { kind: Kind::Run(set, len), is_ragged: false, passes });
        }
        filters
    }

    /// Those of them that keep the buckets apart. Past its end, a bucket allows any byte.
    pub(super) fn of_buckets(buckets: &[Vec<Bytes>], text: &Text) -> Vec<Self> {
        let (depths, column) = (buckets.iter().map(Vec::len), |offset: usize| {
            let sets = buckets
                .iter()
                .map(|bucket| bucket.get(offset).copied().unwrap_or(Bytes::ALL))
                .into_vec();
            let shares = sets.iter().map(|set| text.share(set.by_nibbles())).into_vec();
            ((offset, sets), shares)
        });
        let mut filters = Self::rarest_probes(
            (0..depths.clone().max().unwrap_or(0)).map(column).into_vec(),
            Kind::Buckets,
        );
        let shortest = depths.min().unwrap_or(0);
        let is_ascii = |sets: &[Bytes]| sets.iter().all(|&set| set == set.ascii());
        if let Some(Self { kind: Kind::Buckets(first), .. }) = filters.first() {
            let (first, shares) = column(first[0].0);
            let low = |((offset, sets), _): ((usize, Vec<Bytes>), _)| {
                let sets = sets.into_iter().map(Bytes::by_low_nibbles).into_vec();
                ((offset, sets.clone()), sets.into_iter().map(|set| text.share(set)).into_vec())
            };
            let others = (0..shortest)
                .filter(|&offset| offset != first.0)
                .map(column)
                .filter(|probe| is_ascii(&probe.0.1));
            let probes = [((first.0, first.1.clone()), shares)]
                .into_iter()
                .chain(others.map(low))
                .into_vec();
            filters.push_all(
                Self::rarest_probes(probes, Kind::Lows)
                    .into_iter()
                    .skip(1)
                    .filter(|_| is_ascii(&first.1)),
            );
        }
        for filter in &mut filters {
            filter.is_ragged = matches!(&filter.kind, Kind::Buckets(probes) if probes.iter().any(|probe| probe.0 >= shortest));
        }
        filters
    }

    pub(super) fn hashed((keys, passes): (Keys, f64)) -> Self {
        Self { kind: Kind::Hashed(keys), is_ragged: false, passes }
    }

    /// Filters of one probe, of two and so on, each time adding the one that rules out most.
    fn rarest_probes<P: Clone>(
        mut probes: Vec<((usize, P), Vec<f64>)>,
        kind: fn(Vec<(usize, P)>) -> Kind,
    ) -> Vec<Self> {
        let (mut chosen, mut filters) = (Vec::<(usize, P)>::new(), Vec::new());
        let mut passing = vec![1.0; probes.first().map_or(0, |probe| probe.1.len())];
        while chosen.len() < layout::Filter::MAX_PROBES && !probes.is_empty() {
            let after = |offset: usize, shares: &[f64]| {
                let factor = chosen
                    .iter()
                    .map(|other| other.0.abs_diff(offset))
                    .min()
                    .map_or(1.0, dependence);
                passing
                    .iter()
                    .zip(shares)
                    .map(|(passing, share)| passing * (share * factor).min(share.max(0.9)))
                    .into_vec()
            };
            let totals: Vec<f64> =
                probes.iter().map(|probe| after(probe.0.0, &probe.1).iter().sum()).into_vec();
            let best =
                (0..probes.len()).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
            let (probe, shares) = probes.remove(best);
            passing = after(probe.0, &shares);
            chosen.push(probe);
            filters.push(Self {
                kind: kind(chosen.clone()),
                is_ragged: false,
                passes: totals[best],
            });
        }
        filters
    }

    /// Whether the places that pass are just the bytes of one class, and the pattern is that class and a `+`.
    pub(super) fn is_run_of(&self, followpos: &Followpos, classes: &[Class]) -> bool {
        let ([Leaf::Class(class), Leaf::End(_)], [first], [again, end]) =
            (&followpos.leaves[..], &followpos.first[..], &followpos.follow[0][..])
        else {
            return false;
        };
        let class = &classes[class.index()];
        let passing = match &self.kind {
            Kind::Run(set, 1) => *set,
            Kind::Buckets(probes) if probes.len() == 1 && probes[0].1.len() == 1 => {
                probes[0].1[0].by_nibbles()
            }
            Kind::Bytes(probes) if probes.len() == 1 => probes[0].1.members(),
            _ => return false,
        };
        let is_plus = !followpos.ends(again)
            && [first, again, end].iter().all(|edge| edge.guard == Guard::ALWAYS);
        is_plus && !class.is_wide() && Class::of_bytes(passing.members()).ranges == class.ranges
    }

    /// About how many cycles it takes for each byte.
    pub(super) fn cost(&self) -> f64 {
        match &self.kind {
            Kind::Bytes(probes) => 0.03 + 0.015 * probes.len() as f64,
            Kind::Buckets(probes) => 0.03 + 0.05 * probes.len() as f64,
            Kind::Lows(probes) => 0.06 + 0.017 * probes.len() as f64,
            Kind::Run(_, len) => 0.12 + 0.004 * *len as f64,
            Kind::Hashed(_) => 1.6,
        }
    }

    pub(super) fn write(&self) -> Table {
        let bytes = match &self.kind {
            Kind::Bytes(list) => layout::Filter::encode_masked(
                &list
                    .iter()
                    .map(|&(offset, Masked { ignored, byte })| layout::Masked {
                        offset: offset as u8,
                        ignored,
                        byte,
                    })
                    .into_vec(),
            ),
            Kind::Buckets(list) | Kind::Lows(list) => layout::Filter::encode_buckets(
                if let Kind::Lows(_) = self.kind { FilterKind::Lows } else { FilterKind::Buckets },
                self.is_ragged,
                &list
                    .iter()
                    .map(|(offset, sets)| {
                        (*offset as u8, sets.iter().map(|set| set.members()).into_vec())
                    })
                    .into_vec(),
            ),
            Kind::Run(set, len) => layout::Filter::encode_run(&set.members(), *len),
            Kind::Hashed(keys) => keys.write(),
        };
        Table::named("filter", bytes)
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let probes: Vec<(usize, Vec<u8>)> = match &self.kind {
            Kind::Run(set, len) => {
                return write!(f, "a run of {len} in {:.8}", Class::of_bytes(set.members()));
            }
            Kind::Hashed(keys) => {
                return write!(f, "{} beginnings, hashed {} bytes at a time", keys.count, keys.len);
            }
            Kind::Bytes(list) => {
                list.iter().map(|&(offset, m)| (offset, m.members().members())).into_vec()
            }
            Kind::Buckets(list) | Kind::Lows(list) => list
                .iter()
                .map(|(offset, sets)| {
                    (*offset, sets.iter().fold(Bytes::default(), |a, b| a.or(*b)).members())
                })
                .into_vec(),
        };
        let shown = probes
            .into_iter()
            .map(|(offset, bytes)| format!("{:.8} at +{offset}", Class::of_bytes(bytes)));
        f.write_str(&shown.into_vec().join(", "))
    }
}
