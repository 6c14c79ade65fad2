//! Partition refinement on ranges of units.
//!
//! The ends of the classes' ranges cut the units into *pieces*, which start as one group. Each class
//! then splits the groups that it covers in part. For `[a-z]` and `x`:
//!
//! | Piece | before `a` | `a-w` | `x` | `y-z` | after `z` |
//! |---|---|---|---|---|---|
//! | Group, after `[a-z]` | 0 | 1 | 1 | 1 | 0 |
//! | Group, after `x` | 0 | 1 | 2 | 1 | 0 |
//!
//! `\w` alone makes 1,600 pieces, so the loops over them are plain ones, which are quick unoptimised.

use super::Symbol;
use crate::syntax::class::Class;

/// The pieces, and the groups that they form so far.
pub(super) struct Pieces {
    /// The first unit of each piece, and then the end of the last.
    cuts: Box<[u32]>,
    /// The group of each piece.
    groups: Box<[usize]>,
    /// For each group, where its members have moved in the current pass over some pieces.
    notes: Vec<Note>,
    /// The number of the current pass. It makes the notes of earlier passes stale, so they need no
    /// clearing.
    pass: usize,
}

#[derive(Clone, Copy, Default)]
struct Note {
    pass: usize,
    /// The group to which the members have moved.
    moved_to: usize,
}

impl Pieces {
    /// Cuts the units from zero to `last_unit` at both ends of every range of `classes`.
    pub(super) fn new(classes: &[&Class], last_unit: u32) -> Self {
        // Merging the shortest lists first spares the long ones most of the rounds.
        let mut classes = classes.to_vec();
        classes.sort_by_key(|class| class.ranges.len());
        let cuts = union(&[0, last_unit + 1], &cuts(&classes)).into_boxed_slice();
        let groups = vec![0; cuts.len() - 1].into_boxed_slice();
        Self { cuts, groups, notes: vec![Note::default()], pass: 0 }
    }

    /// The pieces that make up `class`, in order.
    pub(super) fn inside(&self, class: &Class) -> Vec<usize> {
        let mut inside = Vec::with_capacity(class.ranges.len());
        let mut piece = 0;
        let mut ranges = &class.ranges[..];
        while let [(first, last), rest @ ..] = ranges {
            piece = gallop(&self.cuts, piece, *first);
            while self.cuts[piece] <= *last {
                inside.push(piece);
                piece += 1;
            }
            ranges = rest;
        }
        inside
    }

    /// Moves `pieces` out of their groups, into a new group for each old one.
    pub(super) fn separate(&mut self, mut pieces: &[usize]) {
        self.pass += 1;
        let mut count = self.notes.len();
        let notes = &mut self.notes[..];
        while let [piece, rest @ ..] = pieces {
            let note = &mut notes[self.groups[*piece]];
            if note.pass != self.pass {
                *note = Note { pass: self.pass, moved_to: count };
                count += 1;
            }
            self.groups[*piece] = note.moved_to;
            pieces = rest;
        }
        self.notes.resize(count, Note::default());
    }

    /// Numbers the groups in order of appearance, which makes them symbols. Returns the first unit of each
    /// run of one symbol, and the first unit of each symbol.
    pub(super) fn number_groups(&mut self) -> (Vec<(u32, Symbol)>, Vec<u32>) {
        self.pass += 1;
        let notes = &mut self.notes[..];
        let (mut runs, mut firsts) = (Vec::with_capacity(self.groups.len()), Vec::new());
        let mut piece = 0;
        while piece < self.groups.len() {
            let note = &mut notes[self.groups[piece]];
            if note.pass != self.pass {
                *note = Note { pass: self.pass, moved_to: firsts.len() };
                firsts.push(self.cuts[piece]);
            }
            self.groups[piece] = note.moved_to;
            if piece == 0 || self.groups[piece - 1] != note.moved_to {
                runs.push((self.cuts[piece], Symbol::new(note.moved_to)));
            }
            piece += 1;
        }
        (runs, firsts)
    }

    /// The symbols of a class's `pieces`, in order, once the groups are numbered.
    pub(super) fn symbols(&self, mut pieces: &[usize]) -> Vec<Symbol> {
        // A class has all the pieces of its symbols, so it meets those in order of appearance.
        let mut symbols = Vec::new();
        let mut least_new = 0;
        while let [piece, rest @ ..] = pieces {
            if self.groups[*piece] >= least_new {
                symbols.push(Symbol::new(self.groups[*piece]));
                least_new = self.groups[*piece] + 1;
            }
            pieces = rest;
        }
        symbols
    }
}

/// The units at which a range of one of `classes` starts or has just ended, in order. The classes come by
/// rising length.
fn cuts(classes: &[&Class]) -> Vec<u32> {
    match classes {
        [] => Vec::new(),
        [class] => ends(&class.ranges),
        [rest @ .., last] => {
            let others: usize = rest.iter().map(|class| class.ranges.len()).sum();
            let middle =
                if 2 * last.ranges.len() > others { rest.len() } else { classes.len() / 2 };
            union(&cuts(&classes[..middle]), &cuts(&classes[middle..]))
        }
    }
}

/// The first unit of each range, and the first after it.
fn ends(ranges: &[(u32, u32)]) -> Vec<u32> {
    let mut ends = vec![0; 2 * ranges.len()].into_boxed_slice();
    let mut index = 0;
    while index < ranges.len() {
        let (first, last) = ranges[index];
        ends[2 * index] = first;
        // Surrogates never occur, and must not form a symbol.
        ends[2 * index + 1] = if last == 0xD7FF { 0xE000 } else { last + 1 };
        index += 1;
    }
    ends.into()
}

/// Merges two sorted lists, and drops the repeats.
fn union(mut left: &[u32], mut right: &[u32]) -> Vec<u32> {
    let mut all = vec![0; left.len() + right.len()];
    let (merged, mut len) = (&mut all[..], 0);
    loop {
        let least;
        match (left, right) {
            ([a, rest @ ..], [b, ..]) if *a <= *b => (least, left) = (*a, rest),
            (_, [b, rest @ ..]) => (least, right) = (*b, rest),
            ([a, rest @ ..], []) => (least, left) = (*a, rest),
            ([], []) => break,
        }
        if len == 0 || merged[len - 1] != least {
            merged[len] = least;
            len += 1;
        }
    }
    all.truncate(len);
    all
}

/// The index of `unit` in `cuts`, which is at least `from`. This is a galloping search, so a near
/// index is found sooner.
fn gallop(cuts: &[u32], mut from: usize, unit: u32) -> usize {
    let mut step = 1;
    while cuts[from] < unit {
        if step == 1 || from + step < cuts.len() && cuts[from + step] <= unit {
            from += step;
            step *= 2;
        } else {
            step /= 2;
        }
    }
    from
}

#[test]
fn classes_split_the_groups_that_they_cover_in_part() {
    let (letters, x) = (Class::chars(vec![(97, 122)]), Class::chars(vec![(120, 120)]));
    let mut pieces = Pieces::new(&[&letters, &x], 0xFF);
    let inside = [&letters, &x].map(|class| pieces.inside(class));
    assert_eq!(inside, [vec![1, 2, 3], vec![2]]);
    inside.iter().for_each(|inside| pieces.separate(inside));
    let (runs, firsts) = pieces.number_groups();
    assert_eq!(runs, [(0, 0), (97, 1), (120, 2), (121, 1), (123, 0)].map(|(a, b)| (a, Symbol(b))));
    assert_eq!(firsts, [0, 97, 120]);
    assert_eq!(pieces.symbols(&inside[0]), [Symbol(1), Symbol(2)]);
}
