//! A pattern that is a list of words, as a trie. It needs no followpos, so it may be very long.
//!
//! `\b(?:cats?|cow)\b` is spelled out as the words `cats`, `cat` and `cow`, in that order of
//! priority, each with `\b` before and after it.

use super::followpos::{Edge, Followpos};
use crate::alphabet::look::Guard;
use crate::alphabet::{Alphabet, Symbol};
use crate::syntax::class::ClassId;
use crate::syntax::tree::{Leaf, Node, Position, Repeat, Rule, Tree};

/// The most symbols in a word. A search may take that many steps for each byte.
const MAX_WORD_LEN: usize = 255;
/// Spelling out `?`, `|` and classes may give at most this many symbols for each position of the
/// tree. The bound keeps the work linear.
const MAX_GROWTH: usize = 4;

#[derive(Clone)]
struct Word {
    symbols: Vec<u8>,
    /// The assertions before the first symbol, or all of them if the word is empty.
    before: Guard,
    after: Guard,
    rule: Rule,
}

/// A node of the trie.
#[derive(Clone, Debug, Default)]
pub(crate) struct Prefix {
    /// The symbols that lead on from this node, each with the index of its node.
    pub(crate) children: Vec<(u8, usize)>,
    /// The number of the first word that ends here, or zero.
    pub(crate) word: usize,
}

/// A trie of words, which are numbered from 1 in order of priority.
#[derive(Clone, Debug)]
pub(crate) struct WordTrie {
    /// The nodes. The root is first, and a parent comes before its children.
    pub(crate) nodes: Vec<Prefix>,
    /// What must hold before a word, and after it.
    pub(crate) guards: [Guard; 2],
    /// The rule of each word.
    pub(crate) rules: Vec<usize>,
    /// For each word, the number of the next that is spelled the same, or zero.
    pub(crate) twins: Vec<usize>,
}

impl Word {
    const EMPTY: Self =
        Self { symbols: Vec::new(), before: Guard::ALWAYS, after: Guard::ALWAYS, rule: Rule(0) };

    /// Appends `next`. Returns `None` if that leaves an assertion in the middle, or makes the word
    /// too long.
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
        (self.symbols.len() <= MAX_WORD_LEN).then_some(())
    }
}

/// The words that `tree` matches, in order of priority. Returns `None` if it has a loop, or too
/// many.
fn spell(tree: &Tree, alphabet: &Alphabet) -> Option<Vec<Word>> {
    let letter = |symbol: &Symbol| Word { symbols: vec![symbol.0 as u8], ..Word::EMPTY };
    let (mut stack, mut room) =
        (Vec::<Vec<Word>>::new(), MAX_GROWTH * tree.leaves.len() + MAX_WORD_LEN);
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

impl WordTrie {
    /// The words of `tree`, if it matches nothing else, none is empty, and all have the same assertions
    /// at their two ends and no others.
    pub(crate) fn new(tree: &Tree, alphabet: &Alphabet) -> Option<Self> {
        let words = (alphabet.len() < 0xFF).then(|| spell(tree, alphabet))??;
        let guards = [words.first()?.before, words[0].after];
        let (mut nodes, mut rules, mut twins) =
            (vec![Prefix::default()], vec![0], vec![0; words.len() + 1]);
        // Going backwards leaves each node with its first word, linked to the later ones.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    fn trie(pattern: &str) -> Option<WordTrie> {
        let stages = Stages::new(pattern);
        WordTrie::new(&stages.tree, &stages.alphabet)
    }

    #[test]
    fn words_share_their_prefixes_and_keep_their_order() {
        // The root, and then `c`, `co`, `cow`, `ca`, `cat` and `cats`.
        let nodes = trie(r"\b(?:cats?|cow)\b").unwrap().nodes;
        assert!(nodes.iter().map(|node| node.word).eq([0, 0, 0, 3, 0, 2, 1]));
    }

    #[test]
    fn loops_empty_words_and_unequal_assertions_make_no_list() {
        assert!(
            ["a+|b", "a|", r"\ba|b", r"a\bb"].into_iter().all(|pattern| trie(pattern).is_none())
        );
    }
}
