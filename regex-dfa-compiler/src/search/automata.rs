//! The position automata of a search, each made from the pattern's own.

use crate::alphabet::{Alphabet, Sides, Symbol};
use crate::class::ClassId;
use crate::followpos::{Edge, Followpos};
use crate::tree::{Leaf, Position};

/// The automaton of `(?s:.)*?r`: one more position, of the lowest priority, takes any symbol.
pub(super) fn unanchored(followpos: &Followpos, alphabet: &Alphabet) -> (Followpos, Alphabet) {
    let (mut followpos, mut alphabet) = (followpos.clone(), alphabet.clone());
    followpos.first.push(Edge::to(Position::new(followpos.leaves.len())));
    followpos.follow.push(followpos.first.clone());
    followpos.leaves.push(Leaf::Class(ClassId::new(alphabet.members.len())));
    alphabet.members.push((0..alphabet.len()).map(Symbol::new).collect());
    (followpos, alphabet)
}

/// The automaton that reads a match backwards. Every edge turns round, so lastpos becomes firstpos,
/// and firstpos leads to the end marker.
pub(super) fn reversed(followpos: &Followpos, alphabet: &Alphabet) -> (Followpos, Alphabet) {
    let mut alphabet = alphabet.clone();
    for sides in &mut alphabet.sides {
        *sides = Sides { ahead: sides.behind, behind: sides.ahead };
    }
    let marker = Position::new(followpos.leaves.len() - 1);
    let mut follow = vec![Vec::new(); followpos.leaves.len()];
    for (from, edge) in followpos.edges() {
        follow[edge.to.index()]
            .push(Edge { guard: edge.guard.reversed(), ..Edge::to(from.unwrap_or(marker)) });
    }
    let first = std::mem::take(&mut follow[marker.index()]);
    (Followpos { first, follow, leaves: followpos.leaves.clone() }, alphabet)
}

/// The automaton that reads backwards whatever a match may begin with while it is still before
/// position `cut`. It ignores assertions.
pub(super) fn beginnings(followpos: &Followpos, cut: Position) -> Followpos {
    let mut follow = vec![Vec::new(); cut.index() + 1];
    for (from, edge) in followpos.edges().filter(|(_, edge)| edge.to < cut) {
        follow[edge.to.index()].push(Edge::to(from.unwrap_or(cut)));
    }
    let mut leaves = followpos.leaves[..cut.index()].to_vec();
    leaves.extend(followpos.leaves.last());
    Followpos { first: (0..=cut.0).map(|to| Edge::to(Position(to))).collect(), follow, leaves }
}
