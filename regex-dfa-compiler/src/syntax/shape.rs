//! What the syntax tree alone tells about matches: their lengths, and where their groups lie.

use super::HEAD_GROUP;
use super::class::Class;
use super::tree::{Leaf, Node, NodeId, Repeat, Tree};

/// The least and the most of something that a match has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Length {
    pub(crate) least: usize,
    pub(crate) most: Option<usize>,
}

/// One of the alternatives that make up a whole pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    /// How many positions it and those before it have.
    pub(crate) positions: usize,
    /// The highest number of a group in it or before it.
    pub(crate) groups: u32,
}

/// What lies below a node.
#[derive(Clone, Copy, Default)]
struct Contents {
    positions: usize,
    highest_group: u32,
}

impl Length {
    fn exactly(length: usize) -> Self {
        Self { least: length, most: Some(length) }
    }
}

impl Tree {
    /// The bytes in a match.
    pub(crate) fn bytes(&self) -> Length {
        let of = |unit| char::from_u32(unit).map_or(3, char::len_utf8);
        self.length(&|class| match &class.ranges[..] {
            ranges @ [first, ..] if class.is_wide() => {
                Length { least: of(first.0), most: Some(of(ranges[ranges.len() - 1].1)) }
            }
            _ => Length::exactly(1),
        })
    }

    /// The positions that a match takes, if all take the same number.
    pub(crate) fn fixed_units(&self) -> Option<usize> {
        let Length { least, most } = self.length(&|_| Length::exactly(1));
        most.filter(|&most| most == least)
    }

    fn length(&self, of_class: &dyn Fn(&Class) -> Length) -> Length {
        let classes: Vec<_> = self.classes.iter().map(of_class).collect();
        let mut known: Vec<Length> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            known.push(match node {
                Node::Empty | Node::Look(_) => Length::exactly(0),
                Node::Leaf(position) => match self.leaves[position.index()] {
                    Leaf::Class(class) => classes[class.index()],
                    Leaf::End(_) => Length::exactly(0),
                },
                Node::Cat(left, right) | Node::Or(left, right) => {
                    let (a, b) = (known[left.index()], known[right.index()]);
                    match (node, a.most.zip(b.most)) {
                        (Node::Cat(..), most) => {
                            Length { least: a.least + b.least, most: most.map(|(a, b)| a + b) }
                        }
                        (_, most) => Length {
                            least: a.least.min(b.least),
                            most: most.map(|(a, b)| a.max(b)),
                        },
                    }
                }
                Node::Repeat { child, kind, .. } => {
                    let Length { least, most } = known[child.index()];
                    Length {
                        least: if kind == Repeat::Plus { least } else { 0 },
                        most: most.filter(|_| kind == Repeat::Optional),
                    }
                }
                Node::Group(child, _) => known[child.index()],
            });
        }
        known[known.len() - 1]
    }

    fn contents(&self) -> Vec<Contents> {
        let mut known: Vec<Contents> = Vec::with_capacity(self.nodes.len());
        for &node in &self.nodes {
            let mut all = match node {
                Node::Leaf(position) => Contents {
                    positions: matches!(self.leaves[position.index()], Leaf::Class(_)).into(),
                    highest_group: 0,
                },
                Node::Group(_, number) => Contents { positions: 0, highest_group: number },
                _ => Contents::default(),
            };
            node.map_children(|child| {
                all.positions += known[child.index()].positions;
                all.highest_group = all.highest_group.max(known[child.index()].highest_group);
                child
            });
            known.push(all);
        }
        known
    }

    /// The part of one pattern's tree that has all its positions, and how many groups lie around that.
    fn core(&self, contents: &[Contents]) -> (NodeId, usize) {
        let is_void = |node: NodeId| {
            contents[node.index()].positions == 0 && contents[node.index()].highest_group == 0
        };
        let (mut node, mut groups) = (self.root(), 0);
        loop {
            match self.nodes[node.index()] {
                Node::Cat(rest, void) | Node::Cat(void, rest) if is_void(void) => node = rest,
                Node::Group(child, _) => (node, groups) = (child, groups + 1),
                _ => return (node, groups),
            }
        }
    }

    /// Whether each position lies in the `r₁` of some `r₁/r₂`.
    pub(crate) fn heads(&self) -> Vec<bool> {
        let (mut nodes, mut positions) =
            (vec![false; self.nodes.len()], vec![false; self.leaves.len()]);
        for (id, &node) in self.nodes.iter().enumerate().rev() {
            let inside = nodes[id] || matches!(node, Node::Group(_, HEAD_GROUP));
            if let Node::Leaf(position) = node {
                positions[position.index()] = inside;
            }
            node.map_children(|child| {
                nodes[child.index()] = inside;
                child
            });
        }
        positions
    }

    /// Whether it has any group.
    pub(crate) fn has_groups(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Group(..)))
    }

    /// Whether each of the pattern's `groups` spans the whole match.
    pub(crate) fn has_only_whole(&self, groups: usize) -> bool {
        groups == 0 || self.core(&self.contents()).1 == groups
    }

    /// The alternatives of one pattern, if each of its groups lies within one.
    pub(crate) fn alternatives(&self) -> Option<Vec<Alternative>> {
        let contents = self.contents();
        let (core, 0) = self.core(&contents) else { return None };
        let (mut stack, mut all, mut last) =
            (vec![core], Vec::new(), Alternative { positions: 0, groups: 0 });
        while let Some(node) = stack.pop() {
            if let Node::Or(left, right) = self.nodes[node.index()] {
                stack.extend_from_slice(&[right, left]);
                continue;
            }
            let Contents { positions, highest_group } = contents[node.index()];
            last = Alternative {
                positions: last.positions + positions,
                groups: last.groups.max(highest_group),
            };
            all.push(last);
        }
        Some(all)
    }
}
