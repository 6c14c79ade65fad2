//! Position automata that a search makes from the pattern's own: factored, unanchored and reversed.

use crate::alphabet::{Alphabet, Sides, Symbol};
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::class::ClassId;
use crate::syntax::copies::CopyRank;
use crate::syntax::tree::{Leaf, Position, Rule};

/// The automaton in which alternatives share their first letters: `cat|dog|cow` becomes
/// `c(at|ow)|dog`. Each state of a search holds all of firstpos, so a long list needs this.
///
/// Priorities are kept, since a letter only moves up past other letters. Tags are dropped. The
/// second result maps each old position to the one that it was merged into, or to itself.
pub(crate) fn factored(followpos: &Followpos, alphabet: &Alphabet) -> (Followpos, Vec<Position>) {
    let ways_in = &mut vec![0; followpos.leaves.len()][..];
    for set in followpos.follow.iter().chain([&followpos.first]) {
        for edge in set {
            ways_in[edge.to.index()] += 1;
        }
    }
    let letter_at = |position: usize| match followpos.leaves[position] {
        Leaf::Class(class) if ways_in[position] == 1 => match alphabet.members[class.index()][..] {
            [symbol] => Some(symbol),
            _ => None,
        },
        _ => None,
    };
    let letters: Vec<Option<Symbol>> = (0..ways_in.len()).map(letter_at).collect();
    let mut copy_ranks = followpos.copy_ranks.clone();
    let mut merged_into: Vec<_> = (0..letters.len()).map(Position::new).collect();
    // For each letter, the last edge to it, and the number of the unbroken run of edges to letters
    // in which that was. Only edges of one run may merge.
    let (mut earlier, mut run) = (vec![None::<(Edge, usize)>; alphabet.len()], 0);
    let mut factor = |mut set: Vec<Edge>, follow: &mut [Vec<Edge>]| {
        run += 1;
        set.retain(|edge| {
            let Some(letter) = letters[edge.to.index()] else {
                run += 1;
                return true;
            };
            let last = &mut earlier[letter.index()];
            let Some((kept, _)) = last.filter(|last| last.1 == run && last.0.guard == edge.guard)
            else {
                *last = Some((*edge, run));
                return true;
            };
            let mut rest = std::mem::take(&mut follow[edge.to.index()]);
            follow[kept.to.index()].append(&mut rest);
            // The merged position leads to more than its copies do, so they no longer subsume it.
            copy_ranks[kept.to.index()] = CopyRank::alone(kept.to);
            merged_into[edge.to.index()] = kept.to;
            false
        });
        set
    };
    let mut follow = followpos.follow.clone();
    let first = factor(followpos.first.clone(), &mut follow);
    for position in 0..follow.len() {
        if follow[position].len() < 2 {
            continue;
        }
        let mut set = factor(std::mem::take(&mut follow[position]), &mut follow);
        set.append(&mut follow[position]);
        follow[position] = set;
    }
    for position in 0..merged_into.len() {
        while merged_into[merged_into[position].index()] != merged_into[position] {
            merged_into[position] = merged_into[merged_into[position].index()];
        }
    }
    (
        Followpos { copy_ranks, ..Followpos::untagged(first, follow, followpos.leaves.clone()) },
        merged_into,
    )
}

/// The automaton of `(?s:.)*?r`: one more position, of the lowest priority, takes any symbol.
pub(crate) fn unanchored(followpos: &Followpos, alphabet: &Alphabet) -> (Followpos, Alphabet) {
    let (mut followpos, mut alphabet) = (followpos.clone(), alphabet.clone());
    followpos.first.push(Edge::to(Position::new(followpos.leaves.len())));
    followpos.follow.push(followpos.first.clone());
    followpos.leaves.push(Leaf::Class(ClassId::new(alphabet.members.len())));
    alphabet.members.push((0..alphabet.len()).map(Symbol::new).collect());
    (followpos, alphabet)
}

/// The automaton that reads a match backwards. Every edge turns round, so lastpos becomes firstpos,
/// and firstpos leads to the end marker.
pub(crate) fn reversed(followpos: &Followpos, alphabet: &Alphabet) -> (Followpos, Alphabet) {
    let mut alphabet = alphabet.clone();
    for sides in &mut alphabet.sides {
        *sides = Sides { ahead: sides.behind, behind: sides.ahead };
    }
    let marker = Position::new(followpos.leaves.len() - 1);
    let mut follow = vec![Vec::new(); followpos.leaves.len()];
    let mut turn_round = |from: Position, set: &[Edge]| {
        for edge in set {
            let to = if followpos.ends(edge) { marker } else { edge.to };
            follow[to.index()].push(Edge::to(from).only_if(edge.guard.reversed()));
        }
    };
    turn_round(marker, &followpos.first);
    for (from, set) in followpos.follow.iter().enumerate() {
        turn_round(Position::new(from), set);
    }
    let first = std::mem::take(&mut follow[marker.index()]);
    let mut leaves = followpos.leaves.clone();
    leaves[marker.index()] = Leaf::End(Rule(0));
    (Followpos::untagged(first, follow, leaves), alphabet)
}

/// The automaton that reads backwards any prefix of a match that takes only the positions marked in
/// `head`. `head` must not mark an end marker. Assertions are ignored.
pub(crate) fn beginnings(followpos: &Followpos, head: &[bool]) -> Followpos {
    let marker = Position::new(head.len() - 1);
    let mut follow = vec![Vec::new(); head.len()];
    for (from, edge) in followpos.edges() {
        if head[edge.to.index()] && from.is_none_or(|from| head[from.index()]) {
            follow[edge.to.index()].push(Edge::to(from.unwrap_or(marker)));
        }
    }
    let mut leaves = followpos.leaves.clone();
    leaves[marker.index()] = Leaf::End(Rule(0));
    let mut first: Vec<_> = (0..head.len()).filter(|&position| head[position]).collect();
    first.push(marker.index());
    Followpos::untagged(
        first.iter().map(|&to| Edge::to(Position::new(to))).collect(),
        follow,
        leaves,
    )
}

/// Gives each top-level alternative of one pattern an end marker of its own. `ends` has the
/// position after the last of each. The pattern must not match the empty string.
pub(crate) fn mark_alternatives(followpos: &mut Followpos, ends: &[usize]) {
    let marker = followpos.leaves.len() - 1;
    for (from, set) in followpos.follow.iter_mut().enumerate() {
        for edge in set.iter_mut().filter(|edge| edge.to.index() == marker) {
            edge.to = Position::new(marker + ends.partition_point(|&end| end <= from));
        }
    }
    followpos.leaves.extend((1..ends.len()).map(|rule| Leaf::End(Rule::new(rule))));
    followpos.follow.resize(followpos.leaves.len(), Vec::new());
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::{Stages, follow_sets, targets};

    #[test]
    fn factoring_merges_equal_first_letters() {
        let stages = Stages::new("cat|dog|cow");
        let (followpos, merged_into) = factored(&stages.followpos, &stages.alphabet);
        assert_eq!([targets(&followpos.first), targets(&followpos.follow[0])], [[1, 4], [2, 8]]);
        assert_eq!(merged_into[6], Position(0));
    }

    #[test]
    fn reversing_turns_each_edge_round() {
        let stages = Stages::new("ab+");
        let followpos = reversed(&stages.followpos, &stages.alphabet).0;
        assert_eq!(targets(&followpos.first), [2]);
        assert_eq!(follow_sets(&followpos), [&[3][..], &[1, 2], &[]]);
    }
}
