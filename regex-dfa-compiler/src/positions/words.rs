//! A pattern that is a list of words, as a trie. It needs no followpos, so it may be very long.

use super::followpos::{Edge, Followpos};
use crate::alphabet::look::Guard;
use crate::alphabet::{Alphabet, Symbol};
use crate::syntax::class::ClassId;
use crate::syntax::tree::{Leaf, Node, Position, Repeat, Rule, Tree};

/// The most symbols in a word. A search may take that many steps for each byte.
const LONGEST: usize = 255;
/// How many times the positions of the tree its words may come to, once `?`, `|` and classes are spelled out.
const MOST_GROWTH: usize = 4;

#[derive(Clone)]
struct Word {
    symbols: Vec<u8>,
    /// With no symbols, this has all its assertions.
    before: Guard,
    after: Guard,
    rule: Rule,
}

/// A node of the trie.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prefix {
    /// The symbols that lead on, and their nodes.
    pub(crate) children: Vec<(u8, usize)>,
    /// The first word that ends here, or zero.
    pub(crate) word: usize,
}

/// Words are numbered from 1, in order of priority.
#[derive(Clone, Debug)]
pub(crate) struct Words {
    /// The root is first, and a parent comes before its children.
    pub(crate) nodes: Vec<Prefix>,
    /// What must hold before a word, and after it.
    pub(crate) guards: [Guard; 2],
    /// The rule of each.
    pub(crate) rules: Vec<usize>,
    /// For each, the next that is the same, or zero.
    pub(crate) twins: Vec<usize>,
}

impl Word {
    const EMPTY: Self =
        Self { symbols: Vec::new(), before: Guard::ALWAYS, after: Guard::ALWAYS, rule: Rule(0) };

    /// It fails if that leaves an assertion in the middle.
    fn append(&mut self, next: &Self) -> Option<()> {
        if self.symbols.is_empty() {
            (self.before, self.after) = (self.before & next.before, next.after);
        } else if next.symbols.is_empty() {
            self.after = self.after & next.before;
        } else if (self.after.0 & next.before.0) == Guard::ALWAYS.0 {
            self.after = next.after;
        } else {
            return None;
        }
        self.symbols.extend_from_slice(&next.symbols);
        self.rule = next.rule;
        (self.symbols.len() <= LONGEST).then_some(())
    }
}

/// What `tree` matches, in order of priority.
fn spell(tree: &Tree, alphabet: &Alphabet) -> Option<Vec<Word>> {
    let letter = |symbol: &Symbol| Word { symbols: vec![symbol.0 as u8], ..Word::EMPTY };
    let (mut stack, mut room) =
        (Vec::<Vec<Word>>::new(), MOST_GROWTH * tree.leaves.len() + LONGEST);
    for &node in &tree.nodes {
        match node {
            Node::Empty => stack.push(vec![Word::EMPTY]),
            Node::Look(look) => stack.push(vec![Word { before: Guard::of(look), ..Word::EMPTY }]),
            Node::Leaf(position) => stack.push(match tree.leaves[position.index()] {
                Leaf::Class(class) => alphabet.members[class.index()].iter().map(letter).collect(),
                Leaf::End(rule) => vec![Word { rule, ..Word::EMPTY }],
            }),
            Node::Or(..) => {
                let right = stack.pop()?;
                stack.last_mut()?.extend(right);
            }
            Node::Cat(..) => {
                let (right, left) = (stack.pop()?, stack.last_mut()?);
                if let [only] = &right[..] {
                    room = room.checked_sub(left.len().saturating_sub(1) * only.symbols.len())?;
                    left.iter_mut().try_for_each(|word| word.append(only))?;
                    continue;
                }
                for (index, word) in std::mem::take(left).iter().enumerate() {
                    for next in &right {
                        room = room.checked_sub(
                            word.symbols.len() + if index > 0 { 1 + next.symbols.len() } else { 0 },
                        )?;
                        left.push(word.clone());
                        left.last_mut()?.append(next)?;
                    }
                }
            }
            Node::Repeat { kind: Repeat::Optional, greedy, .. } => {
                let words = stack.last_mut()?;
                words.insert(if greedy { words.len() } else { 0 }, Word::EMPTY);
            }
            Node::Repeat { .. } => return None,
            Node::Group(..) => {}
        }
    }
    stack.pop()
}

impl Words {
    /// The words of `tree`, if it matches nothing else, none is empty, and all have the same assertions
    /// at their two ends and no others.
    pub(crate) fn new(tree: &Tree, alphabet: &Alphabet) -> Option<Self> {
        let words = (alphabet.len() < 0xFF).then(|| spell(tree, alphabet))??;
        let guards = [words.first()?.before, words[0].after];
        let (mut nodes, mut rules, mut twins) =
            (vec![Prefix::default()], vec![0], vec![0; words.len() + 1]);
        // From the last, so that each word comes before its twins.
        for (index, word) in words.iter().enumerate().rev() {
            if word.symbols.is_empty() || [word.before, word.after] != guards {
                return None;
            }
            let mut node = 0;
            for &symbol in &word.symbols {
                let (fresh, children) = (nodes.len(), &mut nodes[node].children);
                let mut at = 0;
                while at < children.len() && children[at].0 != symbol {
                    at += 1;
                }
                if at < children.len() {
                    node = children[at].1;
                } else {
                    children.push((symbol, fresh));
                    nodes.push(Prefix::default());
                    node = fresh;
                }
            }
            twins[index + 1] = std::mem::replace(&mut nodes[node].word, index + 1);
        }
        rules.extend(words.iter().map(|word| word.rule.index()));
        Some(Self { nodes, guards, rules, twins })
    }

    /// The position automaton of how the words begin: up to `depth` symbols, or to the end of one word.
    /// Class `s` is symbol `s`.
    pub(crate) fn beginnings(&self, depth: usize) -> Followpos {
        let (mut leaves, mut follow) = (vec![Leaf::End(Rule(0))], vec![Vec::new()]);
        let (mut first, mut stack) = (Vec::new(), vec![(0, 0, None)]);
        while let Some((node, length, position)) = stack.pop() {
            let (Prefix { children, word }, mut set) = (&self.nodes[node], Vec::new());
            if *word != 0 || length == depth {
                set.push(Edge::to(Position(0)));
            } else {
                for &(symbol, child) in children {
                    set.push(Edge::to(Position::new(leaves.len())));
                    stack.push((child, length + 1, Some(leaves.len())));
                    leaves.push(Leaf::Class(ClassId(symbol.into())));
                    follow.push(Vec::new());
                }
            }
            *position.map_or(&mut first, |position: usize| &mut follow[position]) = set;
        }
        Followpos::untagged(first, follow, leaves)
    }
}
