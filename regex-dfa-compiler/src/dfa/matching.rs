//! Which members of a state match each symbol.
//!
//! Most symbols of a row are matched by the same members as some other symbol, and so lead to the
//! same state. If a state has `[a-z]` and `x`, then `x` has the list of both, and every other
//! symbol of `[a-z]` the list of the first alone. The lists are kept as a trie, in which equal
//! lists are one node, so that each is followed once.
//!
//! These loops run for every transition, so they are plain ones over boxed slices, which are quick
//! unoptimised.

use crate::alphabet::Symbol;
use crate::alphabet::look::{ByKind, Guard, Kind, Kinds};
use crate::positions::followpos::Followpos;

/// A list of members, as a node of the trie. Node zero is the empty list.
#[derive(Clone, Copy)]
struct List {
    /// The list without its last member.
    parent: usize,
    last: u32,
    len: usize,
    /// The latest list that was made by adding to this one, or zero.
    child: usize,
    /// The lowest symbol that has this list, once that is known.
    first_symbol: usize,
}

impl List {
    const EMPTY: Self = Self { parent: 0, last: 0, len: 0, child: 0, first_symbol: usize::MAX };
}

/// For each symbol, the list of the members that match it.
pub(super) struct Matching {
    /// `lists[..len]` is the trie, and the rest is spare room.
    lists: Box<[List]>,
    len: usize,
    /// The node of each symbol's list.
    list_of: Box<[usize]>,
    /// The kind of each symbol while it lies ahead.
    ahead: Box<[Kinds]>,
}

impl Matching {
    /// Empty lists for symbols that have these kinds while they lie `ahead`.
    pub(super) fn new(ahead: impl Iterator<Item = Kind>) -> Self {
        let ahead: Box<[Kinds]> = ahead.map(Kind::bit).collect();
        let list_of = vec![0; ahead.len()].into();
        Self { lists: Box::new([List::EMPTY; 32]), len: 1, list_of, ahead }
    }

    /// Empties every list.
    pub(super) fn clear(&mut self) {
        (self.lists[0], self.len) = (List::EMPTY, 1);
        let mut symbol = 0;
        while symbol < self.list_of.len() {
            self.list_of[symbol] = 0;
            symbol += 1;
        }
    }

    /// Appends `member` to the lists of those of `symbols` whose kind is `allowed` ahead.
    pub(super) fn add(&mut self, member: u32, mut symbols: &[Symbol], allowed: Kinds) {
        while self.len + symbols.len() > self.lists.len() {
            self.lists = self.lists.repeat(2).into();
        }
        let first_new = self.len;
        while let [symbol, rest @ ..] = symbols {
            let symbol = symbol.0 as usize;
            if self.ahead[symbol] & allowed != 0 {
                let parent = self.list_of[symbol];
                let mut child = self.lists[parent].child;
                if child < first_new {
                    child = self.len;
                    let len = self.lists[parent].len + 1;
                    self.lists[child] = List { parent, last: member, len, ..List::EMPTY };
                    self.lists[parent].child = child;
                    self.len += 1;
                }
                self.list_of[symbol] = child;
            }
            symbols = rest;
        }
    }

    /// The *representative* of `symbol`, which is the lowest symbol that the same members match,
    /// and the number of those members. It must be asked for each symbol in rising order.
    #[inline(always)]
    pub(super) fn representative(&mut self, symbol: usize) -> (usize, usize) {
        let list = &mut self.lists[self.list_of[symbol]];
        if symbol < list.first_symbol {
            list.first_symbol = symbol;
        }
        (list.first_symbol, list.len)
    }

    /// The members that match `symbol`, in the order in which they were added. They are written to
    /// `buffer`, which grows if it must.
    pub(super) fn members<'r>(&self, symbol: usize, buffer: &'r mut Box<[u32]>) -> &'r [u32] {
        let mut list = &self.lists[self.list_of[symbol]];
        let len = list.len;
        if buffer.len() < len {
            *buffer = vec![0; 2 * len].into();
        }
        while list.len > 0 {
            buffer[list.len - 1] = list.last;
            list = &self.lists[list.parent];
        }
        &buffer[..len]
    }
}

/// For each kind that may lie behind, the index of the first kind that no guard of `followpos`
/// tells from it. Kinds with the same index share their transitions.
pub(super) fn alike_behind(followpos: &Followpos) -> ByKind<usize> {
    let mut guards = Vec::new();
    for set in followpos.follow.iter().chain([&followpos.first]) {
        let mut edges = set.as_slice();
        while let [edge, rest @ ..] = edges {
            if edge.guard.0 != Guard::ALWAYS.0 && !guards.contains(&edge.guard) {
                guards.push(edge.guard);
            }
            edges = rest;
        }
    }
    let are_alike = |a, b| guards.iter().all(|guard| guard.ahead(a) == guard.ahead(b));
    Kind::ALL.map(|kind| Kind::ALL.iter().take_while(|&&other| !are_alike(kind, other)).count())
}

#[test]
fn symbols_with_equal_lists_share_a_representative() {
    let mut matching =
        Matching::new([Kind::Other, Kind::Word, Kind::Other, Kind::Other].into_iter());
    let (all, buffer) = ([0, 1, 2, 3].map(Symbol), &mut Box::default());
    for _ in 0..2 {
        matching.clear();
        (0..100).for_each(|member| matching.add(member, &all[..3], Kind::Other.bit()));
        matching.add(7, &all[1..2], Kind::Word.bit());
        let firsts = [0, 1, 2, 3].map(|symbol| matching.representative(symbol));
        assert_eq!(firsts, [(0, 100), (1, 1), (0, 100), (3, 0)]);
        assert_eq!(matching.members(1, buffer), [7]);
        assert_eq!(matching.members(2, buffer), Vec::from_iter(0..100));
    }
}
