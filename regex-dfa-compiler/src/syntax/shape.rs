//! What the syntax tree alone tells about matches: their lengths, and where their groups lie.

use super::HEAD_GROUP;
use super::class::Class;
use super::tree::{Leaf, Node, NodeId, Repeat, Tree};

/// The shortest and the longest that a match can be. There may be no longest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Length {
    pub(crate) least: usize,
    pub(crate) most: Option<usize>,
}

/// One of the alternatives that make up a whole pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    /// The number of positions in this alternative and those before it.
    pub(crate) positions: usize,
    /// The highest number of a group in this alternative or before it.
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

    fn then(self, next: Self) -> Self {
        Self { least: self.least + next.least, most: self.most.zip(next.most).map(|(a, b)| a + b) }
    }

    fn or(self, other: Self) -> Self {
        let most = self.most.zip(other.most).map(|(a, b)| a.max(b));
        Self { least: self.least.min(other.least), most }
    }
}

impl Tree {
    /// The length of a match in bytes.
    pub(crate) fn bytes(&self) -> Length {
        let of = |unit| char::from_u32(unit).map_or(3, char::len_utf8);
        self.length(&|class| match &class.ranges[..] {
            ranges @ [first, ..] if class.is_wide() => {
                Length { least: of(first.0), most: Some(of(ranges[ranges.len() - 1].1)) }
            }
            _ => Length::exactly(1),
        })
    }

    /// The length of a match in units, if all matches have the same.
    pub(crate) fn fixed_units(&self) -> Option<usize> {
        let Length { least, most } = self.length(&|_| Length::exactly(1));
        most.filter(|&most| most == least)
    }

    /// The length of a match, given that of one member of each class.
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
                Node::Cat(left, right) => known[left.index()].then(known[right.index()]),
                Node::Or(left, right) => known[left.index()].or(known[right.index()]),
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

    /// What lies below each node.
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

    /// Strips from one pattern's tree the end marker, the assertions at its ends and the groups
    /// around all the rest. Returns the node that is left, and how many groups were stripped.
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

    /// For each position, whether it lies in the head `r₁` of a rule `r₁/r₂`.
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

    /// Whether the tree has any capture group.
    pub(crate) fn has_groups(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Group(..)))
    }

    /// Whether all of the pattern's `groups` span the whole match, as in `((a|b))`.
    pub(crate) fn has_only_whole(&self, groups: usize) -> bool {
        groups == 0 || self.core(&self.contents()).1 == groups
    }

    /// The top-level alternatives of one pattern, unless a group lies around them.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    #[test]
    fn lengths_count_bytes_or_units() {
        let tree = Stages::new("[aé]b|cd").tree;
        assert_eq!(
            (tree.bytes(), tree.fixed_units()),
            (Length { least: 2, most: Some(3) }, Some(2))
        );
        assert_eq!(Stages::new("ab+").tree.bytes(), Length { least: 2, most: None });
    }

    #[test]
    fn groups_span_the_match_or_lie_in_alternatives() {
        assert!(Stages::new("^((a|b))$").tree.has_only_whole(2));
        let tree = Stages::new("(a)|(b)(c)|d").tree;
        let ends = tree.alternatives().unwrap().into_iter().map(|one| (one.positions, one.groups));
        assert!(!tree.has_only_whole(3) && ends.eq([(1, 1), (3, 3), (4, 3)]));
    }
}
