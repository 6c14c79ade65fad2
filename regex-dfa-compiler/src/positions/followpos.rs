//! nullable, firstpos, lastpos and followpos.
//!
//! | Node | nullable | firstpos | followpos gains |
//! |---|---|---|---|
//! | position `i` | no | `{i}` | |
//! | `c₁ \| c₂` | either | both | |
//! | `c₁ c₂` | both | of `c₁`, and of `c₂` if `c₁` is nullable | lastpos(`c₁`) → firstpos(`c₂`) |
//! | `c*` | yes | of `c` | lastpos(`c`) → firstpos(`c`) |
//!
//! lastpos mirrors firstpos. An assertion is an ε that is nullable only in some contexts, so
//! "nullable" is a [`Guard`] rather than a `bool`, and so is membership of each set. A group is its
//! child between two ε that carry tags. Where in a set each member goes is left to
//! [`order`](super::order).

use super::conditions::{Conditions, Following};
pub use super::order::Edge;
use super::order::{Loop, OrderedSet, Splicer};
use super::tags::{Slot, TagSets};
use crate::Error;
use crate::alphabet::look::{Guard, Kind};
use crate::graph::components;
use crate::syntax::copies::{CopyRank, Pruner};
use crate::syntax::tree::{Leaf, Node, NodeId, Position, Repeat, Tree};

/// What is known of a node once its children are.
#[derive(Clone, Debug)]
pub struct Facts {
    /// Where the node matches the empty string.
    pub nullable: Guard,
    /// The positions that can start a match of the node.
    pub firstpos: OrderedSet,
    /// The positions that can end one, in no particular order.
    pub lastpos: Vec<Edge>,
    /// Whether the node's least length is above zero, as the `regex` crate reckons it. It is `None`
    /// if there is an empty class anywhere inside.
    consumes: Option<bool>,
}

/// The position automaton. Each set is in order of priority.
#[derive(Clone, Debug)]
pub struct Followpos {
    /// firstpos of the root.
    pub first: Vec<Edge>,
    /// followpos of each position.
    pub follow: Vec<Vec<Edge>>,
    /// What stands at each position.
    pub leaves: Vec<Leaf>,
    /// What the edges' tags stand for.
    pub tags: TagSets,
    /// For each position, which copy of a counted leaf it is. It may be shorter than `leaves`, or
    /// empty, in an automaton made from another.
    pub(crate) copy_ranks: Vec<CopyRank>,
    /// The `and`s and `not`s, which are the last rules.
    pub(crate) conditions: Conditions,
}

/// Given the number of a group in the pattern, returns the number by which it is tagged, or `None`
/// to ignore the group.
pub type Tagging<'a> = &'a dyn Fn(u32) -> Option<u32>;

impl Followpos {
    /// Computes the sets, with no tags.
    pub fn new(tree: &Tree) -> Result<Self, Error> {
        Self::tagged(tree, &|_| None)
    }

    /// Computes the sets, with tags for groups.
    pub fn tagged(tree: &Tree, tagging: Tagging) -> Result<Self, Error> {
        Self::observed(tree, tagging, &mut |_, _| {})
    }

    /// [`Self::tagged`], which also shows `observe` the facts of each node. The facts are not kept,
    /// because a parent takes over its children's sets, which keeps long counts linear.
    pub fn observed(
        tree: &Tree,
        tagging: Tagging,
        observe: &mut dyn FnMut(NodeId, &Facts),
    ) -> Result<Self, Error> {
        let mut rules = FollowRules {
            follow: vec![OrderedSet::epsilon(Guard::ALWAYS); tree.leaves.len()],
            splicer: Splicer::new(tree.leaves.len()),
            pruner: Pruner::new(&tree.copy_ranks),
        };
        let mut stack: Vec<Facts> = Vec::new();
        for (id, &node) in tree.nodes.iter().enumerate() {
            let mut pop = || stack.pop().expect("children come before their parent");
            let facts = match node {
                Node::Empty => Facts::epsilon(Guard::ALWAYS),
                Node::Look(look) => Facts::epsilon(Guard::of(look)),
                Node::Leaf(position) => Facts::leaf(tree, position),
                Node::Or(..) => {
                    let (right, left) = (pop(), pop());
                    Facts::or(left, right)
                }
                Node::Cat(..) => {
                    let (right, left) = (pop(), pop());
                    rules.cat(left, right)?
                }
                Node::Repeat { kind, greedy, .. } => rules.repeat(pop(), kind, greedy)?,
                Node::Group(_, number) => match tagging(number) {
                    Some(number) => rules.group(pop(), number)?,
                    None => pop(),
                },
            };
            observe(NodeId::new(id), &facts);
            stack.push(facts);
        }
        Ok(Self {
            first: stack.pop().map_or_else(Vec::new, |mut root| root.firstpos.take_members()),
            follow: rules.follow.iter_mut().map(OrderedSet::take_members).collect(),
            leaves: tree.leaves.clone(),
            tags: rules.splicer.tags,
            copy_ranks: tree.copy_ranks.clone(),
            conditions: Conditions::new(tree),
        })
    }

    /// An automaton that is made from another, and has no tags.
    pub(crate) fn untagged(first: Vec<Edge>, follow: Vec<Vec<Edge>>, leaves: Vec<Leaf>) -> Self {
        Self {
            first,
            follow,
            leaves,
            tags: TagSets::default(),
            copy_ranks: Vec::new(),
            conditions: Conditions::default(),
        }
    }

    /// Every edge, with the position that it leaves; `None` for those of firstpos.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (Option<Position>, &Edge)> {
        let sets = (0..).map(|from| Some(Position(from))).zip(&self.follow);
        let sets = [(None, &self.first)].into_iter().chain(sets);
        sets.flat_map(|(from, set)| set.iter().map(move |edge| (from, edge)))
    }

    /// Whether `edge` leads to an end marker.
    pub(crate) fn ends(&self, edge: &Edge) -> bool {
        matches!(self.leaves[edge.to.index()], Leaf::End(_))
    }

    /// For each position, whether it lies on a cycle or leads to one.
    pub(crate) fn cyclic(&self) -> Vec<bool> {
        let successors =
            |from: usize| self.follow[from].iter().map(|edge| edge.to.index()).collect();
        let mut cyclic = vec![false; self.leaves.len()];
        for component in
            components(cyclic.len(), &(0..cyclic.len()).collect::<Vec<_>>(), &successors)
        {
            let loops = |&from: &usize| {
                self.follow[from]
                    .iter()
                    .any(|edge| edge.to.index() == from || cyclic[edge.to.index()])
            };
            let is_cycle = component.len() > 1 || component.iter().any(loops);
            component.iter().for_each(|&position| cyclic[position] = is_cycle);
        }
        cyclic
    }

    /// What the conditions leave of `sets`; see [`Conditions::narrow`].
    pub(crate) fn narrowed(&self, sets: &[Following], behind: Kind) -> Vec<Vec<Edge>> {
        self.conditions.narrow(&self.leaves, sets, behind)
    }

    /// Where the empty string matches.
    pub(crate) fn empty_match(&self) -> Guard {
        let markers = self.first.iter().filter(|edge| self.ends(edge));
        markers.fold(Guard::NEVER, |guard, edge| guard | edge.guard)
    }
}

impl Facts {
    fn epsilon(nullable: Guard) -> Self {
        let firstpos = OrderedSet::epsilon(nullable);
        Self { nullable, firstpos, lastpos: Vec::new(), consumes: Some(false) }
    }

    fn leaf(tree: &Tree, position: Position) -> Self {
        let consumes = match tree.leaves[position.index()] {
            Leaf::Class(class) if tree.classes[class.index()].ranges.is_empty() => None,
            _ => Some(true),
        };
        let only = Edge::to(position);
        Self {
            nullable: Guard::NEVER,
            firstpos: OrderedSet::of(only),
            lastpos: vec![only],
            consumes,
        }
    }

    fn or(left: Self, right: Self) -> Self {
        Self {
            nullable: left.nullable | right.nullable,
            firstpos: left.firstpos.then(left.nullable, right.firstpos),
            lastpos: union(left.lastpos, right.lastpos),
            consumes: left.consumes.zip(right.consumes).map(|(a, b)| a && b),
        }
    }
}

/// The rules that add to followpos.
struct FollowRules<'a> {
    follow: Vec<OrderedSet>,
    splicer: Splicer,
    pruner: Pruner<'a>,
}

impl FollowRules<'_> {
    fn cat(&mut self, mut left: Facts, right: Facts) -> Result<Facts, Error> {
        for last in &left.lastpos {
            self.splicer.splice(&mut self.follow[last.to.index()], &right.firstpos)?;
        }
        self.splicer.splice(&mut left.firstpos, &right.firstpos)?;
        if left.nullable != Guard::NEVER && !self.pruner.is_idle() {
            self.splicer.prune(&mut left.firstpos, &mut self.pruner)?;
        }
        Ok(Facts {
            nullable: left.nullable & right.nullable,
            firstpos: left.firstpos,
            lastpos: union(right.lastpos, only_if(right.nullable, left.lastpos)),
            consumes: left.consumes.zip(right.consumes).map(|(a, b)| a || b),
        })
    }

    fn repeat(&mut self, child: Facts, kind: Repeat, greedy: bool) -> Result<Facts, Error> {
        if kind != Repeat::Optional {
            // The `regex` crate compiles `x*` as one fork if `x` always consumes something, and
            // otherwise as `(x+)?`. The two rank their paths differently.
            let has_one_fork = kind == Repeat::Star && child.consumes == Some(true);
            for last in &child.lastpos {
                let follow = &mut self.follow[last.to.index()];
                self.splicer.go_round(follow, &child.firstpos, Loop { greedy, has_one_fork })?;
            }
        }
        Ok(match (kind, greedy) {
            (Repeat::Plus, _) => child,
            (_, true) => Facts::or(child, Facts::epsilon(Guard::ALWAYS)),
            (_, false) => Facts::or(Facts::epsilon(Guard::ALWAYS), child),
        })
    }

    fn group(&mut self, child: Facts, number: u32) -> Result<Facts, Error> {
        let [open, close] = [2 * number, 2 * number + 1].map(|slot| Facts {
            firstpos: self.splicer.tag(Slot(slot)),
            ..Facts::epsilon(Guard::ALWAYS)
        });
        let opened = self.cat(open, child)?;
        self.cat(opened, close)
    }
}

/// `set`, in those contexts where `guard` holds.
fn only_if(guard: Guard, mut set: Vec<Edge>) -> Vec<Edge> {
    if guard == Guard::NEVER {
        set.clear();
    } else if guard != Guard::ALWAYS {
        set.retain_mut(|edge| {
            *edge = edge.only_if(guard);
            edge.guard != Guard::NEVER
        });
    }
    set
}

/// The union of the sets of two subtrees, which share no position.
fn union(a: Vec<Edge>, b: Vec<Edge>) -> Vec<Edge> {
    let (mut larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if !smaller.is_empty() {
        larger.extend_from_slice(&smaller);
    }
    larger
}

#[cfg(test)]
mod tests {
    use crate::stages::{Stages, follow_sets, targets};

    #[test]
    fn followpos_is_the_textbooks() {
        let sets = |pattern| follow_sets(&Stages::new(pattern).followpos);
        assert_eq!(targets(&Stages::new("(a|b)*abb").followpos.first), [1, 2, 3]);
        assert_eq!(sets("(a|b)*abb"), [&[1, 2, 3][..], &[1, 2, 3], &[4], &[5], &[6], &[]]);
        assert_eq!(sets("(a|b)*a"), [&[1, 2, 3][..], &[1, 2, 3], &[4], &[]]);
        assert_eq!(sets("mm(m|n)*n"), [&[2][..], &[3, 4, 5], &[3, 4, 5], &[3, 4, 5], &[6], &[]]);
        let all = &[1, 2, 3, 4, 5, 6][..];
        assert_eq!(sets("(a|b)*b*(a|b|)*"), [all, all, &[3, 4, 5, 6], &[4, 5, 6], &[4, 5, 6], &[]]);
    }

    #[test]
    fn the_positions_up_to_the_last_loop_are_cyclic() {
        assert_eq!(Stages::new("ab+c").followpos.cyclic(), [true, true, false, false]);
    }
}
