//! Finds the places in a pattern that every match passes.
//!
//! A *cut* is a set of positions, its *entries*, of which every match takes one. In `\w+\s+Holmes` each
//! position is one. In `\w+@home|\d+ V` it takes an entry from each alternative, such as `@` and the space.

use super::bytes::ClassBytes;
use super::frequencies::ByteFrequencies;
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::class::Class;
use crate::syntax::tree::{Leaf, Node, Position, Repeat, Tree};

// These four belong to a rough model of text, and only rank cuts. They are estimates.

/// How many of the [`narrow`] cuts get filters built, the rarest first. Each costs the macro time.
const NARROW_CUTS: usize = 4;
/// How many positions from an entry count towards how rare it is. A filter has four probes, so more would tell little.
const DEPTH: usize = 5;
/// How much likelier text is to go on as the pattern does than the frequencies of single bytes suggest.
const DEPENDENCE: f64 = 1.5;
/// The share of offsets below which a rarer entry is no better, as the filter then takes most of the time.
const RARE_ENOUGH: f64 = 0.000_03;

/// The entries of the cuts that are worth a look. The first is firstpos.
pub(super) fn all(
    tree: &Tree,
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    text: &ByteFrequencies,
) -> Vec<Vec<Position>> {
    let mut cuts = narrow(followpos, class_bytes, text);
    // A hashed filter sees only literals, so their rarest place is worth a look too.
    for only_literals in [false, true] {
        let fits = fits(followpos, &class_shares(tree, class_bytes, text, only_literals));
        cuts.extend(rarest(tree, &fits, Side::Earlier).filter(|cut| !cuts.contains(cut)));
    }
    cuts
}

/// The entries of the first and of the last cut that a rare literal follows.
pub(super) fn outer_literals(
    tree: &Tree,
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    text: &ByteFrequencies,
) -> impl Iterator<Item = Vec<Position>> {
    let fits = fits(followpos, &class_shares(tree, class_bytes, text, true));
    [Side::Earlier, Side::Later].into_iter().filter_map(move |side| rarest(tree, &fits, side))
}

/// The chance that each class fits at some place of the text. With `only_literals`, a class has none if it is
/// more than a letter in its cases.
fn class_shares(
    tree: &Tree,
    class_bytes: &[ClassBytes],
    text: &ByteFrequencies,
    only_literals: bool,
) -> Vec<Option<f64>> {
    let is_letter =
        |class: &Class| class.ranges.iter().map(|range| range.1 - range.0 + 1).sum::<u32>() <= 4;
    let share = |(class, own_bytes)| {
        (!only_literals || is_letter(class))
            .then(|| (DEPENDENCE * text.share_of_class(own_bytes)).min(1.0))
    };
    tree.classes.iter().zip(class_bytes).map(share).collect()
}

/// Whether a match may take each position before it takes one of `entries`.
pub(super) fn head(followpos: &Followpos, entries: &[Position]) -> Vec<bool> {
    let (mut head, mut is_met) =
        (vec![false; followpos.leaves.len()], vec![false; followpos.leaves.len()]);
    entries.iter().for_each(|entry| is_met[entry.index()] = true);
    let mut stack = vec![&followpos.first];
    while let Some(set) = stack.pop() {
        for to in set.iter().map(|edge| edge.to.index()) {
            if !std::mem::replace(&mut is_met[to], true) {
                head[to] = true;
                stack.push(&followpos.follow[to]);
            }
        }
    }
    head
}

/// firstpos, and the rarest cuts that part the positions into earlier and later ones with no loop across. In
/// `a(b|c)+d`, those have the entries `b` and `c`, and `d`.
fn narrow(
    followpos: &Followpos,
    class_bytes: &[ClassBytes],
    text: &ByteFrequencies,
) -> Vec<Vec<Position>> {
    let count = followpos.leaves.len();
    // Position `q` is an entry of the cuts from `earliest[q]` to `q`. The other two lists hold the
    // change from each cut to the next: in the loops that span it, and in its entries' shares.
    let earliest = &mut vec![count; count][..];
    let (loops, shares) = (&mut vec![0; count + 1][..], &mut vec![0.0; count + 1][..]);
    for (after, set) in [&followpos.first].into_iter().chain(&followpos.follow).enumerate() {
        for edge in set {
            let to = edge.to.index();
            earliest[to] = earliest[to].min(after);
            if to < after {
                loops[to + 1] += 1;
                loops[after] -= 1;
            }
        }
    }
    let first_shares: Vec<f64> =
        class_bytes.iter().map(|own_bytes| text.share(own_bytes.first())).collect();
    for (position, leaf) in
        followpos.leaves.iter().enumerate().filter(|&(at, _)| earliest[at] <= at)
    {
        let share =
            if let Leaf::Class(class) = leaf { first_shares[class.index()] } else { 1000.0 };
        shares[earliest[position]] += share;
        shares[position + 1] -= share;
    }
    let (mut inner, mut spanning, mut share) = (Vec::new(), 0, 0.0);
    // A match of an earlier pattern of a set would not reach a later cut.
    for cut in (0..count).take_while(|&cut| matches!(followpos.leaves[cut], Leaf::Class(_))) {
        (spanning, share) = (spanning + loops[cut], share + shares[cut]);
        if cut > 0 && spanning == 0 && share < 0.9 {
            inner.push((share, cut));
        }
    }
    // The first of them has the most bytes after it.
    inner.iter_mut().take(1).for_each(|first| first.0 = 0.0);
    inner.sort_by(|a, b| a.0.max(0.0).total_cmp(&b.0.max(0.0)));
    let entries = |cut| (cut..count).filter(|&at| earliest[at] <= cut).map(Position::new).collect();
    [0].into_iter()
        .chain(inner.iter().take(NARROW_CUTS).map(|found| found.1))
        .map(entries)
        .collect()
}

/// For each position, the chance that text fits the [`DEPTH`] positions from there on. It passes over all
/// edges several times, so its loops are plain ones. Nothing counts from a class that has no share.
fn fits(followpos: &Followpos, shares: &[Option<f64>]) -> Box<[f64]> {
    /// The most edges of a position that count.
    const MOST_EDGES: usize = 100;
    let leaves = &followpos.leaves[..];
    let follow: Box<[&[Edge]]> = followpos.follow.iter().map(Vec::as_slice).collect();
    let mut fits: Box<[f64]> = [1.0].repeat(leaves.len()).into();
    for _ in 0..DEPTH {
        let after = fits.clone();
        let mut position = 0;
        while position < leaves.len() {
            let share = match leaves[position] {
                Leaf::Class(class) => shares[class.index()],
                Leaf::End(_) => None,
            };
            if let Some(share) = share {
                let (edges, mut edge, mut rest) = (follow[position], 0, 0.0);
                while edge < edges.len() && edge < MOST_EDGES {
                    rest += after[edges[edge].to.index()];
                    edge += 1;
                }
                fits[position] = if rest < 1.0 { share * rest } else { share };
            }
            position += 1;
        }
    }
    fits
}

/// Which of two cuts is preferred if they are about equally rare.
#[derive(Clone, Copy)]
enum Side {
    Earlier,
    Later,
}

/// The cut after which text is least likely to fit, given the chance that it `fits` from each position. It takes
/// the better side of each `cat`, and both of each `|`.
fn rarest(tree: &Tree, fits: &[f64], side: Side) -> Option<Vec<Position>> {
    let is_later_better = |earlier: f64, later: f64| match side {
        // A later cut leaves more to be read backwards, so it must be clearly better.
        Side::Earlier => later < earlier / 2.0,
        Side::Later => later <= earlier.max(4.0 * RARE_ENOUGH),
    };
    let (leaves, costs) = (&tree.leaves[..], &mut vec![0.0; tree.nodes.len()][..]);
    for (id, &node) in tree.nodes.iter().enumerate() {
        costs[id] = match node {
            Node::Leaf(at) if matches!(leaves[at.index()], Leaf::Class(_)) => {
                fits[at.index()].max(RARE_ENOUGH)
            }
            Node::Cat(left, right)
                if is_later_better(costs[left.index()], costs[right.index()]) =>
            {
                costs[right.index()]
            }
            Node::Cat(child, _)
            | Node::Group(child, _)
            | Node::Repeat { child, kind: Repeat::Plus, .. } => costs[child.index()],
            Node::Or(left, right) => costs[left.index()] + costs[right.index()],
            _ => f64::INFINITY,
        };
    }
    let (mut entries, mut stack) = (Vec::new(), vec![tree.root()]);
    while let Some(node) = stack.pop() {
        match tree.nodes[node.index()] {
            _ if costs[node.index()].is_infinite() => return None,
            Node::Leaf(position) => entries.push(position),
            Node::Cat(left, right)
                if is_later_better(costs[left.index()], costs[right.index()]) =>
            {
                stack.push(right)
            }
            Node::Cat(child, _) | Node::Group(child, _) | Node::Repeat { child, .. } => {
                stack.push(child)
            }
            Node::Or(left, right) => stack.extend_from_slice(&[right, left]),
            Node::Empty | Node::Look(_) => {}
        }
    }
    Some(entries)
}
