//! followpos in order of priority, for leftmost-first matches and for captures.
//!
//! The sets are those of [`followpos`](crate::positions::followpos), but each lists its members in the order
//! in which a backtracking matcher would try them: the left of `|` first, and another round of a
//! greedy loop before its exit. In `(a|ab)c*?` with positions `1 23 4 #`:
//!
//! | Set | In order | Tags on the way |
//! |---|---|---|
//! | firstpos | 1, 2 | group 1 opens |
//! | followpos(1), followpos(3) | #, 4 | group 1 closes |
//! | followpos(4) | #, 4 | |
//!
//! That order cannot be put together from the children's, because a loop around something that may
//! be empty cuts some paths short. So each set comes from a walk through the tree, which enters no
//! point twice in the same context.

use std::collections::HashMap;

use crate::Error;
use crate::alphabet::look::Guard;
use crate::limits::{MAX_EDGES, too_many_edges};
use crate::positions::followpos::{Edge, Followpos};
use crate::syntax::tree::{Leaf, Node, NodeId, Position, Repeat, Tree};

index_type! {
    /// One end of a group: `2g` is where group `g` opens, and `2g + 1` where it closes.
    Slot
}
index_type! {
    /// A set of slots in a [`TagSets`].
    Tags
}

impl Slot {
    /// Where the whole match ends.
    pub const END: Self = Self(1);
}

impl Tags {
    /// The empty set.
    pub const NONE: Self = Self(0);
}

/// Sets of slots. Set `n` is an earlier set and one slot more: `links[n - 1]`.
#[derive(Clone, Debug, Default)]
pub struct TagSets {
    pub(crate) links: Vec<(Tags, Slot)>,
    ids: HashMap<(Tags, Slot), Tags>,
}

impl TagSets {
    fn with(&mut self, tags: Tags, slot: Slot) -> Tags {
        *self.ids.entry((tags, slot)).or_insert_with(|| {
            self.links.push((tags, slot));
            Tags::new(self.links.len())
        })
    }

    /// The members of a set.
    pub fn slots(&self, mut tags: Tags) -> impl Iterator<Item = Slot> {
        std::iter::from_fn(move || {
            let (rest, slot) = self.links[tags.index().checked_sub(1)?];
            tags = rest;
            Some(slot)
        })
    }
}

/// The position automaton with priorities and tags.
#[derive(Clone, Debug)]
pub struct Ordered {
    /// The sets. A position may be in one twice, for different contexts.
    pub followpos: Followpos,
    /// What the edges' tags stand for.
    pub tags: TagSets,
}

/// A place between positions. Each node has two: `2n` to enter it, `2n + 1` to leave its child.
#[derive(Clone, Copy)]
enum Point {
    Pass(usize),
    /// Both ways, the first preferred.
    Split(usize, usize),
    Check(Guard, usize),
    Tag(Slot, usize),
    Reach(Position),
}

impl Ordered {
    /// Computes the sets. `renumber` gives the number by which a group is tagged, if it is.
    pub fn new(tree: &Tree, renumber: impl Fn(u32) -> Option<u32>) -> Result<Self, Error> {
        let (points, after) = points(tree, renumber);
        let mut walk = Walk {
            entered: vec![Guard::NEVER; points.len()],
            points,
            tags: TagSets::default(),
            steps: 0,
        };
        let first =
            if tree.leaves.is_empty() { Vec::new() } else { walk.from(2 * tree.root().index())? };
        let (mut follow, mut known) = (Vec::<Vec<Edge>>::new(), HashMap::<usize, usize>::new());
        for (position, (leaf, point)) in tree.leaves.iter().zip(after).enumerate() {
            let set = match (leaf, *known.entry(point).or_insert(position)) {
                (Leaf::End(_), _) => Vec::new(),
                (_, earlier) if earlier < position => follow[earlier].clone(),
                _ => walk.from(point)?,
            };
            walk.charge(2 * set.len())?;
            follow.push(set);
        }
        let followpos = Followpos { first, follow, leaves: tree.leaves.clone() };
        Ok(Self { followpos, tags: walk.tags })
    }
}

/// The points of `tree`, and the one that comes after each position.
fn points(tree: &Tree, renumber: impl Fn(u32) -> Option<u32>) -> (Vec<Point>, Vec<usize>) {
    let always_consumes = always_consumes(tree);
    let enter = |node: NodeId| 2 * node.index();
    let mut points = vec![Point::Pass(0); 2 * tree.nodes.len()];
    let (mut after_node, mut after_leaf) = (vec![0; tree.nodes.len()], vec![0; tree.leaves.len()]);
    for (id, &node) in tree.nodes.iter().enumerate().rev() {
        let (after, leave) = (after_node[id], 2 * id + 1);
        let mut goes_on = |child: NodeId, point| {
            after_node[child.index()] = point;
            enter(child)
        };
        points[2 * id] = match node {
            Node::Empty => Point::Pass(after),
            Node::Look(look) => Point::Check(Guard::of(look), after),
            Node::Leaf(position) => {
                after_leaf[position.index()] = after;
                Point::Reach(position)
            }
            Node::Cat(left, right) => {
                let right = goes_on(right, after);
                Point::Pass(goes_on(left, right))
            }
            Node::Or(left, right) => Point::Split(goes_on(left, after), goes_on(right, after)),
            Node::Group(child, number) => match renumber(number) {
                Some(number) => {
                    points[leave] = Point::Tag(Slot(2 * number + 1), after);
                    Point::Tag(Slot(2 * number), goes_on(child, leave))
                }
                None => Point::Pass(goes_on(child, after)),
            },
            Node::Repeat { child, kind, greedy } => {
                let round = goes_on(child, if kind == Repeat::Optional { after } else { leave });
                let choice =
                    if greedy { Point::Split(round, after) } else { Point::Split(after, round) };
                points[leave] = choice;
                match kind {
                    Repeat::Plus => Point::Pass(round),
                    Repeat::Star if always_consumes[child.index()] => Point::Pass(leave),
                    // Like the `regex` crate, this reads any other `x*` as `(x+)?`.
                    Repeat::Star | Repeat::Optional => choice,
                }
            }
        };
    }
    (points, after_leaf)
}

/// Whether each node has a least length above zero, as the `regex` crate reckons it: an empty class
/// anywhere inside leaves it with none.
fn always_consumes(tree: &Tree) -> Vec<bool> {
    let mut facts: Vec<Option<bool>> = Vec::new();
    for &node in &tree.nodes {
        let of = |child: NodeId| facts[child.index()];
        facts.push(match node {
            Node::Empty | Node::Look(_) => Some(false),
            Node::Leaf(position) => match tree.leaves[position.index()] {
                Leaf::Class(class) if tree.classes[class.index()].ranges.is_empty() => None,
                _ => Some(true),
            },
            Node::Cat(left, right) => of(left).zip(of(right)).map(|(a, b)| a || b),
            Node::Or(left, right) => of(left).zip(of(right)).map(|(a, b)| a && b),
            Node::Group(child, _) => of(child),
            Node::Repeat { child, kind, .. } => of(child).map(|a| a && kind == Repeat::Plus),
        });
    }
    facts.into_iter().map(|fact| fact == Some(true)).collect()
}

struct Walk {
    points: Vec<Point>,
    /// The contexts in which this walk has been to each point.
    entered: Vec<Guard>,
    tags: TagSets,
    steps: usize,
}

impl Walk {
    fn charge(&mut self, steps: usize) -> Result<(), Error> {
        self.steps += steps;
        if self.steps > 4 * MAX_EDGES { Err(too_many_edges()) } else { Ok(()) }
    }

    /// The positions that can be reached from `start`, depth first.
    fn from(&mut self, start: usize) -> Result<Vec<Edge>, Error> {
        let (mut edges, mut touched) = (Vec::new(), Vec::new());
        let mut stack = vec![(start, Guard::ALWAYS, Tags::NONE)];
        while let Some((point, guard, tags)) = stack.pop() {
            let guard = guard & !self.entered[point];
            if guard.0 == 0 {
                continue;
            }
            self.entered[point] = self.entered[point] | guard;
            touched.push(point);
            match self.points[point] {
                Point::Pass(next) => stack.push((next, guard, tags)),
                Point::Split(first, second) => {
                    stack.push((second, guard, tags));
                    stack.push((first, guard, tags));
                }
                Point::Check(check, next) => stack.push((next, guard & check, tags)),
                Point::Tag(slot, next) => {
                    self.steps += 8;
                    stack.push((next, guard, self.tags.with(tags, slot)));
                }
                Point::Reach(to) => edges.push(Edge { to, guard, tags }),
            }
        }
        for &point in &touched {
            self.entered[point] = Guard::NEVER;
        }
        self.charge(touched.len()).map(|()| edges)
    }
}
