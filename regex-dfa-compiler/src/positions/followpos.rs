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
//! "nullable" is a [`Guard`] rather than a `bool`, and so is membership of each set.

use crate::Error;
use crate::alphabet::look::Guard;
use crate::limits::{MAX_EDGES, too_many_edges};
use crate::positions::priority::Tags;
use crate::syntax::tree::{Leaf, Node, NodeId, Position, Repeat, Tree};

/// A member of a set of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The position.
    pub to: Position,
    /// The contexts in which it is a member.
    pub guard: Guard,
    /// The ends of groups that are passed on the way to it; see [`priority`](crate::positions::priority).
    pub tags: Tags,
}

impl Edge {
    /// An edge with no condition and no tags.
    pub fn to(to: Position) -> Self {
        Self { to, guard: Guard::ALWAYS, tags: Tags::NONE }
    }
}

/// What is known of a node once its children are.
#[derive(Clone, Debug)]
pub struct Facts {
    /// Where the node matches the empty string.
    pub nullable: Guard,
    /// The positions that can start a match of the node, in no particular order.
    pub firstpos: Vec<Edge>,
    /// The positions that can end one, likewise.
    pub lastpos: Vec<Edge>,
}

/// The position automaton.
#[derive(Clone, Debug)]
pub struct Followpos {
    /// firstpos of the root.
    pub first: Vec<Edge>,
    /// followpos of each position.
    pub follow: Vec<Vec<Edge>>,
    /// What stands at each position.
    pub leaves: Vec<Leaf>,
}

impl Followpos {
    /// Computes the sets, each sorted by position.
    pub fn new(tree: &Tree) -> Result<Self, Error> {
        Self::observed(tree, |_, _| {})
    }

    /// The same, showing `observe` the facts of each node. They are not kept, because a parent
    /// takes over its children's sets, which keeps long counts linear.
    pub fn observed(tree: &Tree, mut observe: impl FnMut(NodeId, &Facts)) -> Result<Self, Error> {
        let mut links = Links { follow: vec![Vec::new(); tree.leaves.len()], count: 0 };
        let mut stack: Vec<Facts> = Vec::new();
        for (id, &node) in tree.nodes.iter().enumerate() {
            let mut pop = || stack.pop().expect("children come before their parent");
            let facts = match node {
                Node::Empty => Facts::without_positions(Guard::ALWAYS),
                Node::Look(look) => Facts::without_positions(Guard::of(look)),
                Node::Leaf(to) => {
                    let only = vec![Edge::to(to)];
                    Facts { nullable: Guard::NEVER, firstpos: only.clone(), lastpos: only }
                }
                Node::Group(..) => pop(),
                Node::Or(..) => {
                    let (right, left) = (pop(), pop());
                    Facts {
                        nullable: left.nullable | right.nullable,
                        firstpos: union(left.firstpos, right.firstpos),
                        lastpos: union(left.lastpos, right.lastpos),
                    }
                }
                Node::Cat(..) => {
                    let (right, left) = (pop(), pop());
                    links.add(&left.lastpos, &right.firstpos)?;
                    Facts {
                        nullable: left.nullable & right.nullable,
                        firstpos: union(
                            left.firstpos,
                            links.only_if(left.nullable, right.firstpos)?,
                        ),
                        lastpos: union(right.lastpos, links.only_if(right.nullable, left.lastpos)?),
                    }
                }
                Node::Repeat { kind, .. } => {
                    let child = pop();
                    if kind != Repeat::Optional {
                        links.add(&child.lastpos, &child.firstpos)?;
                    }
                    let nullable =
                        if kind == Repeat::Plus { child.nullable } else { Guard::ALWAYS };
                    Facts { nullable, ..child }
                }
            };
            observe(NodeId::new(id), &facts);
            stack.push(facts);
        }
        let mut first = stack.pop().map_or_else(Vec::new, |root| root.firstpos);
        links.follow.iter_mut().chain([&mut first]).for_each(normalize);
        Ok(Self { first, follow: links.follow, leaves: tree.leaves.clone() })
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
}

impl Facts {
    fn without_positions(nullable: Guard) -> Self {
        Self { nullable, firstpos: Vec::new(), lastpos: Vec::new() }
    }
}

/// The followpos sets so far, and the work that they took.
struct Links {
    follow: Vec<Vec<Edge>>,
    count: usize,
}

impl Links {
    fn charge(&mut self, edges: usize) -> Result<(), Error> {
        self.count = self.count.saturating_add(edges);
        if self.count > MAX_EDGES { Err(too_many_edges()) } else { Ok(()) }
    }

    /// Lets each position of `firstpos` follow each position of `lastpos`.
    fn add(&mut self, lastpos: &[Edge], firstpos: &[Edge]) -> Result<(), Error> {
        self.charge(lastpos.len().saturating_mul(firstpos.len()))?;
        for last in lastpos.iter().take_while(|_| !firstpos.is_empty()) {
            let both = |first: &Edge| Edge { guard: first.guard & last.guard, ..*first };
            self.follow[last.to.index()].extend(firstpos.iter().map(both));
        }
        Ok(())
    }

    /// `set`, in those contexts where `guard` holds.
    fn only_if(&mut self, guard: Guard, mut set: Vec<Edge>) -> Result<Vec<Edge>, Error> {
        if guard == Guard::NEVER {
            set.clear();
        } else if guard != Guard::ALWAYS {
            self.charge(set.len())?;
            set.iter_mut().for_each(|edge| edge.guard = edge.guard & guard);
            set.retain(|edge| edge.guard != Guard::NEVER);
        }
        Ok(set)
    }
}

/// The union of the sets of two subtrees, which share no position.
fn union(a: Vec<Edge>, b: Vec<Edge>) -> Vec<Edge> {
    let (mut larger, smaller) = if a.len() < b.len() { (b, a) } else { (a, b) };
    larger.extend(smaller);
    larger
}

/// Sorts a set, and leaves one edge for each position that can be reached.
fn normalize(set: &mut Vec<Edge>) {
    set.sort_by_key(|edge| edge.to.0);
    set.dedup_by(|later, kept| {
        let same = later.to == kept.to;
        if same {
            kept.guard = kept.guard | later.guard;
        }
        same
    });
    set.retain(|edge| edge.guard != Guard::NEVER);
}
