//! Sets of positions in order of priority, for leftmost-first matches and for captures.
//!
//! The order is that in which a backtracking matcher tries things: the left of `|` first, and
//! another round of a greedy loop before its exit. While a node's surroundings are unknown, its
//! sets hold an ε at the rank of leaving the node. Where the textbook adds to a set, this puts the
//! new members in the place of that ε. In `(a|ab)c*?`, with positions `1 23 4` and marker `5`:
//!
//! | Once this is done | followpos(1) | followpos(4) |
//! |---|---|---|
//! | `(a\|ab)` | ε | |
//! | `c*?` | ε | ε, 4 |
//! | `(a\|ab)c*?` | ε, 4 | ε, 4 |
//! | `(a\|ab)c*?#` | 5, 4 | 5, 4 |

use std::ops::Range;

use super::tags::{Slot, TagSets, Tags};
use crate::Error;
use crate::alphabet::look::Guard;
use crate::limits::{MAX_EDGES, too_many_edges};
use crate::syntax::copies::Pruner;
use crate::syntax::tree::Position;

/// Stands for whatever follows the node.
const EPSILON: Position = Position(u32::MAX);

/// A member of a set of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The position.
    pub to: Position,
    /// The contexts in which it is a member.
    pub guard: Guard,
    /// The ends of groups that are passed on the way to it.
    pub tags: Tags,
    /// Whether the edge starts another round of a lazy loop that can also be entered from outside.
    /// An enclosing loop then reaches the position sooner, and gives it a better rank.
    may_move_up: bool,
}

impl Edge {
    /// An edge with no condition and no tags.
    pub fn to(to: Position) -> Self {
        Self { to, guard: Guard::ALWAYS, tags: Tags::NONE, may_move_up: false }
    }

    /// Narrows the edge to those of its contexts where `guard` holds.
    #[inline(always)]
    pub(crate) fn only_if(self, guard: Guard) -> Self {
        Self { guard: Guard(self.guard.0 & guard.0), ..self }
    }
}

/// A set under construction. A position may be in it twice, for different contexts.
#[derive(Clone, Debug, Default)]
pub struct OrderedSet {
    edges: Vec<Edge>,
    /// The least part of `edges` that holds every ε.
    exits: Range<usize>,
}

impl OrderedSet {
    /// The set of ε alone, in the contexts of `guard`.
    pub(super) fn epsilon(guard: Guard) -> Self {
        Self::of(Edge::to(EPSILON).only_if(guard))
    }

    pub(super) fn of(edge: Edge) -> Self {
        let mut set = Self::default();
        set.push(edge);
        set
    }

    #[inline(always)]
    fn push(&mut self, edge: Edge) {
        if edge.guard.0 == 0 {
            return;
        }
        if edge.to.0 == EPSILON.0 {
            let first = if self.exits.end == 0 { self.edges.len() } else { self.exits.start };
            self.exits = first..self.edges.len() + 1;
        }
        self.edges.push(edge);
    }

    /// Appends `other`, at a lower priority. The ε of `other` counts only where this set is not
    /// `nullable`.
    pub(super) fn then(mut self, nullable: Guard, other: Self) -> Self {
        for edge in other.edges {
            self.push(if edge.to.0 == EPSILON.0 { edge.only_if(!nullable) } else { edge });
        }
        self
    }

    /// The number of members, ε included.
    #[expect(clippy::len_without_is_empty, reason = "it only measures work")]
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// The positions, in order.
    pub fn members(&self) -> impl Iterator<Item = &Edge> {
        self.edges.iter().filter(|edge| edge.to.0 != EPSILON.0)
    }

    /// The finished set, which leaves this one empty.
    pub(super) fn take_members(&mut self) -> Vec<Edge> {
        if self.exits.end != 0 {
            self.edges.retain(|edge| edge.to.0 != EPSILON.0);
        }
        self.exits = 0..0;
        std::mem::take(&mut self.edges)
    }
}

/// How a loop goes round.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub(super) greedy: bool,
    /// Whether the first round starts at the same fork as the later ones, as in `x*` but not in
    /// `(x+)?`.
    pub(super) has_one_fork: bool,
}

/// Puts ordered sets together, and fails once that has taken too much work.
pub(super) struct Splicer {
    pub(super) tags: TagSets,
    /// For each position, the contexts in which it already has a rank in the set that
    /// [`Self::go_round`] is building.
    ranked: Vec<Guard>,
    /// The edges that have been added to any set.
    edges: usize,
    /// The edges that have been moved or looked at, and the look-ups of tags.
    other_work: usize,
}

impl Splicer {
    pub(super) fn new(positions: usize) -> Self {
        let ranked = vec![Guard::NEVER; positions];
        Self { tags: TagSets::default(), ranked, edges: 0, other_work: 0 }
    }

    fn check(&self) -> Result<(), Error> {
        if self.edges > MAX_EDGES || self.other_work > 2 * MAX_EDGES {
            return Err(too_many_edges());
        }
        Ok(())
    }

    /// The edge for taking the ε `exit` and then `next`, with the guards and the tags of both.
    #[inline(always)]
    fn join(&mut self, exit: &Edge, next: &Edge) -> Edge {
        let mut edge = next.only_if(exit.guard);
        if exit.tags.0 != 0 && edge.guard.0 != 0 {
            edge.tags = self.tags.union(exit.tags, next.tags, &mut self.other_work);
        }
        edge
    }

    /// Puts `next` in the place of each ε of `set`.
    pub(super) fn splice(&mut self, set: &mut OrderedSet, next: &OrderedSet) -> Result<(), Error> {
        if set.exits.end == 0 {
            return Ok(());
        }
        let exits = std::mem::replace(&mut set.exits, 0..0);
        // Most often the set ends with its one ε, and nothing has to move.
        if exits.start + 1 == set.edges.len() {
            let exit = set.edges.pop().expect("the set has an ε");
            self.append(set, &exit, next);
            self.other_work += 1;
            return self.check();
        }
        let rest = set.edges.split_off(exits.start);
        let (among_exits, after) = rest.split_at(exits.len());
        for exit in among_exits {
            if exit.to.0 == EPSILON.0 {
                self.append(set, exit, next);
            } else {
                set.edges.push(*exit);
            }
        }
        set.edges.extend_from_slice(after);
        self.other_work += among_exits.len() + after.len() / 256;
        self.check()
    }

    /// Appends to `set` the ways through the ε `exit` and then `next`.
    fn append(&mut self, set: &mut OrderedSet, exit: &Edge, next: &OrderedSet) {
        self.edges += next.edges.len() - usize::from(next.exits.end != 0);
        for edge in &next.edges {
            set.push(self.join(exit, edge));
        }
    }

    /// Drops the members that one of a higher priority subsumes.
    pub(super) fn prune(&mut self, set: &mut OrderedSet, pruner: &mut Pruner) -> Result<(), Error> {
        self.other_work += set.edges.len();
        for edge in std::mem::take(set).edges {
            if pruner.keeps(edge.to, edge.guard.0) {
                set.push(edge);
            }
        }
        pruner.finish();
        self.check()
    }

    /// Adds `first` beside each ε of `set`, as another round of a loop. A position that the set
    /// already has keeps its rank and its tags, so no round is ever empty.
    pub(super) fn go_round(
        &mut self,
        set: &mut OrderedSet,
        first: &OrderedSet,
        Loop { greedy, has_one_fork }: Loop,
    ) -> Result<(), Error> {
        let before = std::mem::take(set).edges;
        for edge in before.iter().filter(|edge| edge.to.0 != EPSILON.0 && !edge.may_move_up) {
            self.ranked[edge.to.index()].0 |= edge.guard.0;
        }
        for edge in &before {
            if edge.to.0 != EPSILON.0 {
                set.push(if edge.may_move_up { self.rank(*edge) } else { *edge });
                continue;
            }
            if !greedy {
                set.push(*edge);
            }
            self.edges += first.edges.len();
            for next in &first.edges {
                if next.to.0 != EPSILON.0 {
                    let round =
                        Edge { may_move_up: !greedy && !has_one_fork, ..self.join(edge, next) };
                    set.push(self.rank(round));
                }
            }
            if greedy {
                set.push(*edge);
            }
        }
        for edge in set.members() {
            self.ranked[edge.to.index()] = Guard::NEVER;
        }
        self.other_work += before.len();
        self.check()
    }

    /// Gives the position of `edge` its rank, and returns the edge for the contexts in which it had
    /// none yet.
    #[inline(always)]
    fn rank(&mut self, edge: Edge) -> Edge {
        let ranked = &mut self.ranked[edge.to.index()];
        let fresh = edge.only_if(Guard(!ranked.0));
        ranked.0 |= edge.guard.0;
        fresh
    }

    /// An ε that sets `slot`.
    pub(super) fn tag(&mut self, slot: Slot) -> OrderedSet {
        let tags = self.tags.with(Tags::NONE, slot, &mut self.other_work);
        OrderedSet::of(Edge { tags, ..Edge::to(EPSILON) })
    }
}

#[cfg(test)]
mod tests {
    use crate::stages::{Stages, follow_sets};

    #[test]
    fn a_lazy_loop_ranks_its_exit_first() {
        let sets = |pattern| follow_sets(&Stages::new(pattern).followpos);
        assert_eq!(sets("(a|ab)c*?"), [&[5, 4][..], &[3], &[5, 4], &[5, 4], &[]]);
        assert_eq!(sets("(a|ab)c*"), [&[4, 5][..], &[3], &[4, 5], &[4, 5], &[]]);
    }
}
