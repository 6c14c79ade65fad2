//! Vector tests that rule out most places in a haystack.

use std::fmt;

use regex_dfa_format::kernels::{self as layout, FilterKind};

use super::buckets::BUCKETS;
use super::bytes::{ByteBits, add_each};
use super::frequencies::ByteFrequencies;
use super::grams::GramTable;
use crate::alphabet::look::Guard;
use crate::encode::Table;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::class::Class;
use crate::syntax::tree::Leaf;
use crate::write;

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
    may_overrun: bool,
    /// A guess at the share of places that pass.
    pub(super) passes: f64,
}

#[derive(Clone, Debug)]
enum Kind {
    /// At each offset, one byte, some bits of which may be anything.
    Masked(Vec<(usize, Masked)>),
    /// Teddy: at each offset, a set for each of up to eight buckets. One bucket must pass at all offsets.
    Buckets(Vec<(usize, Vec<ByteBits>)>),
    /// Buckets of ASCII bytes, of which only the low nibbles count after the first probe.
    LowNibbles(Vec<(usize, Vec<ByteBits>)>),
    /// So many bytes of one set in a row.
    Run(ByteBits, usize),
    /// A hashed set of the beginnings of many literals.
    Hashed(GramTable),
}

/// A set for each bucket.
type Sets = [ByteBits; BUCKETS];

/// A test of the byte at one offset, which a filter may make.
#[derive(Clone, Copy)]
struct Probe<T> {
    offset: usize,
    test: T,
    /// For each bucket, the share of places that pass.
    shares: [f64; BUCKETS],
}

impl<T> Probe<T> {
    /// The share of offsets that would pass once this probe is added: in all, and for each of the first `buckets`.
    /// `passing` has the shares without it, and `factor` is its [`dependence`] on the probes so far.
    fn narrow(
        &self,
        mut passing: [f64; BUCKETS],
        buckets: usize,
        factor: f64,
    ) -> (f64, [f64; BUCKETS]) {
        let (mut total, mut bucket) = (0.0, 0);
        while bucket < buckets {
            let share = self.shares[bucket];
            passing[bucket] *= (share * factor).min(share.max(0.9));
            total += passing[bucket];
            bucket += 1;
        }
        (total, passing)
    }
}

#[derive(Clone, Copy, Debug)]
struct Masked {
    ignored: u8,
    /// With the ignored bits set.
    byte: u8,
}

impl Masked {
    fn members(self) -> ByteBits {
        // Counts down through the subsets of the ignored bits.
        let fewer = |bits: &u8| Some(bits.checked_sub(1)? & self.ignored);
        std::iter::successors(Some(self.ignored), fewer).map(|bits| self.byte ^ bits).collect()
    }

    /// The test with the fewest ignored bits that passes all of `set`, and the bytes that it passes. Returns `None` if
    /// those would be more than four.
    fn covering(set: ByteBits) -> Option<(Self, ByteBits)> {
        if set.count() > 4 {
            return None;
        }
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
                bytes.extend(char::from_u32(first)?.to_string().bytes())
            }
            _ if class.is_wide() => return None,
            _ => {
                let members = ByteBits::from_iter(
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
    pub(super) fn all(mut buckets: Vec<Vec<ByteBits>>, text: &ByteFrequencies) -> Vec<Self> {
        let depth = buckets.iter().map(Vec::len).min().unwrap_or(0);
        let mut unions = vec![ByteBits::NONE; depth];
        for bucket in &mut buckets {
            bucket.truncate(depth);
            add_each(&mut unions, bucket);
        }
        let masked = unions.iter().enumerate().filter_map(|(offset, &set)| {
            let (test, covered) = Masked::covering(set)?;
            Some(Probe { offset, test, shares: [text.share(covered); BUCKETS] })
        });
        let masked: Vec<_> = masked.collect();
        let mut filters = Self::rarest_probes(&masked, 1, Kind::Masked);
        filters.append(&mut Self::of_buckets(&buckets, text));
        filters.append(&mut Self::runs(&unions, text));
        filters
    }

    /// A filter for a run of each length, given the bytes at each offset.
    fn runs(bytes: &[ByteBits], text: &ByteFrequencies) -> Vec<Self> {
        let space = ByteBits::from_iter(*b" ");
        let mut filters = Vec::new();
        // `passes` is the share of places at which `counted` members of `set` come in a row.
        let (mut set, mut share) = (ByteBits::NONE, 0.0);
        let (mut counted, mut passes) = (1, 0.0);
        for (len, &more) in (1..=layout::Filter::MAX_RUN).zip(bytes) {
            if set.or(more) != set {
                (set, share) = (set.or(more), text.share(set.or(more)));
                (counted, passes) = (1, share);
            }
            // Members of a class come in runs.
            let goes_on = if text.has_few_letters { 1.0 } else { (0.4 + share / 2.0).max(share) };
            // But words seldom go on for long.
            let is_word = set.or(space) != set && !text.is_foreign && !text.has_few_letters;
            let fades: f64 = if is_word { 0.96 } else { 1.0 };
            while counted < len {
                passes = passes * goes_on * fades.powi(counted as i32 - 1);
                counted += 1;
            }
            filters.push(Self { kind: Kind::Run(set, len), may_overrun: false, passes });
        }
        filters
    }

    /// The filters that keep the buckets apart. Past its end, a bucket allows any byte.
    pub(super) fn of_buckets(buckets: &[Vec<ByteBits>], text: &ByteFrequencies) -> Vec<Self> {
        let count = buckets.len();
        let shortest = buckets.iter().map(Vec::len).min().unwrap_or(0);
        let longest = buckets.iter().map(Vec::len).max().unwrap_or(0);
        let empty =
            |offset| Probe { offset, test: [ByteBits::ALL; BUCKETS], shares: [0.0; BUCKETS] };
        let mut probes: Box<[Probe<Sets>]> = (0..longest).map(empty).collect();
        for (bucket, sets) in buckets.iter().enumerate() {
            let sets = &sets[..];
            for probe in &mut probes {
                if probe.offset < sets.len() {
                    probe.test[bucket] = sets[probe.offset];
                }
                probe.shares[bucket] = text.share(probe.test[bucket].by_nibbles());
            }
        }
        let in_use = |chosen: Vec<(usize, Sets)>| {
            chosen.iter().map(|(offset, sets)| (*offset, sets[..count].to_vec())).collect()
        };
        let mut filters = Self::rarest_probes(&probes, count, |all| Kind::Buckets(in_use(all)));
        for filter in &mut filters {
            if let Kind::Buckets(chosen) = &filter.kind {
                filter.may_overrun = chosen.iter().any(|probe| probe.0 >= shortest);
            }
        }

        let is_ascii =
            |probe: &Probe<Sets>| probe.test[..count].iter().all(|&set| set == set.ascii());
        let first = match filters.first() {
            Some(Self { kind: Kind::Buckets(chosen), .. }) => probes[chosen[0].0],
            _ => return filters,
        };
        if is_ascii(&first) {
            let mut lows = vec![first];
            for probe in &mut probes[..shortest] {
                if probe.offset != first.offset && is_ascii(probe) {
                    for bucket in 0..count {
                        probe.test[bucket] = probe.test[bucket].by_low_nibbles();
                        probe.shares[bucket] = text.share(probe.test[bucket]);
                    }
                    lows.push(*probe);
                }
            }
            let lows = Self::rarest_probes(&lows, count, |all| Kind::LowNibbles(in_use(all)));
            filters.extend(lows.into_iter().skip(1));
        }
        filters
    }

    pub(super) fn hashed((keys, passes): (GramTable, f64)) -> Self {
        Self { kind: Kind::Hashed(keys), may_overrun: false, passes }
    }

    /// Filters of one probe, of two and so on, each time adding the one that rules out most.
    fn rarest_probes<T: Copy>(
        probes: &[Probe<T>],
        buckets: usize,
        kind: impl Fn(Vec<(usize, T)>) -> Kind,
    ) -> Vec<Self> {
        let (mut chosen, mut filters) = (Vec::<(usize, T)>::new(), Vec::new());
        let mut passing = [1.0; BUCKETS];
        // How far each probe is from the nearest chosen one.
        let distances = &mut vec![usize::MAX; probes.len()][..];
        while chosen.len() < layout::Filter::MAX_PROBES.min(probes.len()) {
            let (mut least, mut best, mut passing_best) = (f64::INFINITY, 0, passing);
            let last = chosen.last().map(|last| last.0);
            for index in 0..probes.len() {
                let (probe, distance) = (&probes[index], &mut distances[index]);
                let mut factor = 1.0;
                if let Some(last) = last {
                    *distance = last.abs_diff(probe.offset).min(*distance);
                    if *distance == 0 {
                        continue;
                    }
                    factor = dependence(*distance);
                }
                let (total, after) = probe.narrow(passing, buckets, factor);
                if total < least {
                    (least, best, passing_best) = (total, index, after);
                }
            }
            passing = passing_best;
            chosen.push((probes[best].offset, probes[best].test));
            filters.push(Self { kind: kind(chosen.clone()), may_overrun: false, passes: least });
        }
        filters
    }

    /// The upper bound of the count, if the pattern is just a greedy count of one class and this filter passes exactly
    /// where a match starts. It is 13 for `[a-z]{8,13}`, and [`usize::MAX`] for `[0-9]+`.
    pub(super) fn longest_run(&self, followpos: &Followpos, classes: &[Class]) -> Option<usize> {
        let (passing, least) = match &self.kind {
            Kind::Run(set, len) => (*set, *len),
            Kind::Buckets(probes) if probes.len() == 1 && probes[0].1.len() == 1 => {
                (probes[0].1[0].by_nibbles(), 1)
            }
            Kind::Masked(probes) if probes.len() == 1 => (probes[0].1.members(), 1),
            _ => return None,
        };
        let [copies @ .., Leaf::End(_)] = &followpos.leaves[..] else { return None };
        let &Leaf::Class(class) = copies.first()? else { return None };
        let leads_to = |edges: &[Edge], targets: &[usize]| {
            edges.iter().all(|edge| edge.guard == Guard::ALWAYS)
                && edges.iter().map(|edge| edge.to.index()).eq(targets.iter().copied())
        };
        let (last, end) = (copies.len() - 1, copies.len());
        let is_link = |copy: usize| match copy + 1 < least {
            true => leads_to(&followpos.follow[copy], &[copy + 1]),
            false => leads_to(&followpos.follow[copy], &[copy + 1, end]),
        };
        let is_count = least <= copies.len()
            && copies.iter().all(|&leaf| leaf == Leaf::Class(class))
            && leads_to(&followpos.first, &[0])
            && (0..last).all(is_link);
        let class = &classes[class.index()];
        if !is_count || class.is_wide() || Class::of_bytes(passing.members()).ranges != class.ranges
        {
            None
        } else if leads_to(&followpos.follow[last], &[last, end]) {
            Some(usize::MAX)
        } else {
            leads_to(&followpos.follow[last], &[end]).then_some(copies.len())
        }
    }

    /// About how many cycles the filter takes for each byte, with AVX2.
    pub(super) fn cost(&self) -> f64 {
        match &self.kind {
            Kind::Masked(probes) => 0.03 + 0.015 * probes.len() as f64,
            Kind::Buckets(probes) => 0.03 + 0.05 * probes.len() as f64,
            Kind::LowNibbles(probes) => 0.06 + 0.017 * probes.len() as f64,
            Kind::Run(_, len) => 0.12 + 0.004 * *len as f64,
            Kind::Hashed(_) => 1.6,
        }
    }

    pub(super) fn write(&self) -> Table {
        let bytes = match &self.kind {
            Kind::Masked(list) => write::masked_filter(
                &list
                    .iter()
                    .map(|&(offset, Masked { ignored, byte })| layout::Masked {
                        offset: offset as u8,
                        ignored,
                        byte,
                    })
                    .collect::<Vec<_>>(),
            ),
            Kind::Buckets(list) | Kind::LowNibbles(list) => write::buckets_filter(
                if let Kind::LowNibbles(_) = self.kind {
                    FilterKind::LowNibbles
                } else {
                    FilterKind::Buckets
                },
                self.may_overrun,
                &list
                    .iter()
                    .map(|(offset, sets)| {
                        (*offset as u8, sets.iter().map(|set| set.members()).collect())
                    })
                    .collect::<Vec<_>>(),
            ),
            Kind::Run(set, len) => write::run_filter(&set.members(), *len),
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
            Kind::Masked(list) => {
                list.iter().map(|&(offset, m)| (offset, m.members().members())).collect()
            }
            Kind::Buckets(list) | Kind::LowNibbles(list) => list
                .iter()
                .map(|(offset, sets)| {
                    (*offset, sets.iter().fold(ByteBits::default(), |a, b| a.or(*b)).members())
                })
                .collect(),
        };
        let shown = probes
            .into_iter()
            .map(|(offset, bytes)| format!("{:.8} at +{offset}", Class::of_bytes(bytes)));
        f.write_str(&shown.collect::<Vec<_>>().join(", "))
    }
}
