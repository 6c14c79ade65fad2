//! Spells characters out as UTF-8, for automata that must read bytes.
//!
//! A class becomes a trie over the bytes of its members, and the trie becomes a subtree: `[a-zé]`
//! gives `[a-z]|\xC3\xA9`.

use crate::Error;
use crate::limits::Budget;
use crate::numbering::Numbering;
use crate::syntax::class::{Class, MAX_CHAR};
use crate::syntax::tree::{Leaf, Node, NodeId, Position, Tree};

/// Functions from characters to numbers, as a trie over their bytes. Zero means "no character".
///
/// A child below `first_node` is a value of the function. One from `first_node` up is an inner
/// node, and equal nodes are made once.
pub(crate) struct Utf8Trie {
    first_node: u32,
    /// The children of each inner node, by the low six bits of a continuation byte.
    pub(crate) nodes: Vec<Vec<u32>>,
    numbers: Numbering<Vec<u32>>,
    /// The nodes below which all bytes give one value. `uniform_numbers` finds each by that value
    /// and its depth.
    uniform: Vec<u32>,
    uniform_numbers: Numbering<(u32, u32)>,
}

impl Utf8Trie {
    pub(crate) fn new(first_node: u32) -> Self {
        Self {
            first_node,
            nodes: Vec::new(),
            numbers: Numbering::default(),
            uniform: Vec::new(),
            uniform_numbers: Numbering::default(),
        }
    }

    /// Adds a step function, given as the first code point and the value of each run. Returns what
    /// each of the 256 first bytes leads to.
    pub(crate) fn add(&mut self, runs: &[(u32, u32)]) -> Vec<u32> {
        let below_first_byte = |byte: u32| {
            let (first, depth, valid) = match byte {
                0..=0x7F => (byte, 0, (0, 0x7F)),
                0xC2..=0xDF => ((byte & 0x1F) << 6, 1, (0x80, 0x7FF)),
                0xED => (0xD000, 2, (0xD000, 0xD7FF)),
                0xE0..=0xEF => ((byte & 0xF) << 12, 2, (0x800, 0xFFFF)),
                0xF0..=0xF4 => ((byte & 7) << 18, 3, (0x10000, MAX_CHAR)),
                _ => return 0,
            };
            let run = runs.partition_point(|run| run.0 <= first) - 1;
            self.below(&runs[run..], first, depth, valid)
        };
        (0..256).map(below_first_byte).collect()
    }

    /// The node for the code points from `first` that `depth` more bytes tell apart. Code points
    /// outside `valid` would be overlong, surrogates or too large. `runs` starts with the run that
    /// has `first`.
    fn below(&mut self, mut runs: &[(u32, u32)], first: u32, depth: u32, valid: (u32, u32)) -> u32 {
        let last = first + (1 << (6 * depth)) - 1;
        if last < valid.0 || first > valid.1 {
            return 0;
        }
        let one_run = runs.len() == 1 || runs[1].0 > last;
        if one_run && valid.0 <= first && last <= valid.1 {
            return self.uniform(runs[0].1, depth);
        }
        // Even `\d` has thousands of children in all, so the loop is a plain one.
        let (mut children, mut child) = ([0; 64], 0);
        while child < 64 {
            let start = first + ((child as u32) << (6 * (depth - 1)));
            while runs.len() > 1 && runs[1].0 <= start {
                runs = &runs[1..];
            }
            children[child] = self.below(runs, start, depth - 1, valid);
            child += 1;
        }
        self.node(children.to_vec())
    }

    fn uniform(&mut self, value: u32, depth: u32) -> u32 {
        if value == 0 || depth == 0 {
            return value;
        }
        if let Some(number) = self.uniform_numbers.find(&(value, depth)) {
            return self.uniform[number];
        }
        let child = self.uniform(value, depth - 1);
        let id = self.node(vec![child; 64]);
        self.uniform_numbers.number(&(value, depth));
        self.uniform.push(id);
        id
    }

    fn node(&mut self, children: Vec<u32>) -> u32 {
        if children.iter().all(|&child| child == 0) {
            return 0;
        }
        self.first_node + self.numbers.intern(&mut self.nodes, children) as u32
    }
}

/// The value that a class's trie gives its members.
const MEMBER: u32 = 1;

/// Rewrites `tree` with a position for each byte of a character.
pub(crate) fn spell_tree(tree: &Tree, budget: &mut Budget) -> Result<Tree, Error> {
    let mut trie = Utf8Trie::new(MEMBER + 1);
    let mut roots = Vec::new();
    for class in &tree.classes {
        budget.spend(if class.is_wide() { 3000 + 200 * class.ranges.len() } else { 0 })?;
        roots.push(class.is_wide().then(|| branches(0, &trie.add(&class.runs(MEMBER, 0)))));
    }
    let inner: Vec<_> = trie.nodes.iter().map(|children| branches(0x80, children)).collect();

    let (mut spelled, mut ids) = (Tree::default(), Vec::<NodeId>::new());
    (spelled.extra_positions, spelled.loose) = (tree.extra_positions, tree.loose.clone());
    spelled.conditions.clone_from(&tree.conditions);
    // For each position of `tree` so far, the first of the positions that it has become; and then
    // the end.
    let mut firsts = vec![0];
    for &node in &tree.nodes {
        let id = match node {
            Node::Leaf(position) => match tree.leaves[position.index()] {
                Leaf::Class(class) => match &roots[class.index()] {
                    Some(root) => push_branches(&mut spelled, root, &inner),
                    None => push_class(&mut spelled, &tree.classes[class.index()]),
                },
                marker => spelled.push_leaf(marker),
            },
            _ => spelled.push(node.map_children(|child| ids[child.index()])),
        };
        if let Node::Leaf(position) = node {
            let (copy, first) = (tree.copy_ranks[position.index()], firsts[position.index()]);
            let family = firsts[copy.family.index()];
            for (byte, own) in spelled.copy_ranks[first..].iter_mut().enumerate() {
                *own = copy;
                own.family = Position::new(family + byte);
            }
            firsts.push(spelled.leaves.len());
        }
        spelled.check_room(0, 0)?;
        ids.push(id);
    }
    Ok(spelled)
}

/// The distinct children of a node, each with the bytes that lead to it.
type Branches = Vec<(Class, u32)>;

fn branches(first_byte: u8, children: &[u32]) -> Branches {
    let mut groups: Vec<(u32, Vec<u8>)> = Vec::new();
    for (byte, &child) in (first_byte..=0xFF).zip(children).filter(|&(_, &child)| child != 0) {
        match groups.iter_mut().find(|group| group.0 == child) {
            Some(group) => group.1.push(byte),
            None => groups.push((child, vec![byte])),
        }
    }
    groups.into_iter().map(|(child, bytes)| (Class::of_bytes(bytes), child)).collect()
}

fn push_class(tree: &mut Tree, class: &Class) -> NodeId {
    let class = tree.intern(class.clone());
    tree.push_leaf(Leaf::Class(class))
}

fn push_branches(tree: &mut Tree, branches: &Branches, inner: &[Branches]) -> NodeId {
    let mut all = None;
    for (bytes, child) in branches {
        let mut branch = push_class(tree, bytes);
        if *child != MEMBER {
            let rest = push_branches(tree, &inner[(child - MEMBER - 1) as usize], inner);
            branch = tree.push(Node::Cat(branch, rest));
        }
        all = tree.extend(all, branch, Node::Or);
    }
    all.unwrap_or_else(|| push_class(tree, &Class::of_bytes([])))
}
