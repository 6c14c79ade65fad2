//! Writes [`Positions`].

use regex_dfa_format::automata::{Edge, Leaf, Positions, Symbol};

use super::numbers::{bytes, encode_words, narrowest};
use crate::numbering::Numbering;

/// What [`Positions`] are written from.
#[derive(Clone, Debug, Default)]
pub struct PositionsSource {
    /// For each symbol, its kind once behind and while ahead.
    pub kinds: Vec<(u8, u8)>,
    /// The symbols of each class.
    pub classes: Vec<Vec<Symbol>>,
    /// For each guard, a byte for each kind behind, with a bit for each kind ahead.
    pub guards: Vec<u64>,
    /// What stands at each position.
    pub leaves: Vec<Leaf>,
    /// followpos of each position, and then firstpos.
    pub sets: Vec<Vec<Edge>>,
    /// For each set of tags from number 1, an earlier set and one more slot.
    pub tags: Vec<[usize; 2]>,
}

/// Equal sets share their edges.
pub fn positions(source: &PositionsSource, per_pass: usize) -> Vec<u8> {
    let stride = source.kinds.len().div_ceil(8);
    let mut members = vec![0; source.classes.len() * stride];
    for (class, symbols) in source.classes.iter().enumerate() {
        symbols.iter().for_each(|symbol| members[class * stride + symbol / 8] |= 1 << (symbol % 8));
    }
    let (mut edges, mut bounds) = (Vec::new(), Vec::new());
    let (mut numbering, mut starts) = (Numbering::default(), Vec::new());
    for set in &source.sets {
        let number = numbering.number(set);
        if number == starts.len() {
            starts.push(edges.len() / 3);
            for edge in set {
                edges.extend_from_slice(&[edge.to, edge.guard, edge.tags]);
            }
        }
        bounds.extend_from_slice(&[starts[number], starts[number] + set.len()]);
    }
    let leaves: Vec<_> = source.leaves.iter().map(|leaf| leaf.code()).collect();
    let [for_leaves, for_sets, for_edges, for_tags] = &mut Default::default();
    let positions = Positions {
        positions: leaves.len(),
        per_pass,
        stride,
        kinds: &source.kinds.iter().map(|(behind, ahead)| behind << 4 | ahead).collect::<Vec<_>>(),
        members: &members,
        guards: &encode_words(&source.guards),
        leaves: narrowest(&leaves, for_leaves),
        sets: narrowest(&bounds, for_sets),
        edges: narrowest(&edges, for_edges),
        tags: narrowest(source.tags.as_flattened(), for_tags),
    };
    bytes(|out| positions.write(out))
}

#[cfg(test)]
mod tests {
    use crate::write::samples;
    use regex_dfa_format::automata::{Backtracker, Branch};
    use regex_dfa_format::wire::{Cells, Invalid};

    use super::*;

    #[test]
    fn round_trip() {
        let (table, mut slots) = (samples::positions(), Vec::new());
        let read = Positions::new(&table);
        let first = read.edge(read.follow(2).start);
        read.each_slot(first.tags, |slot| slots.push(slot));
        assert_eq!(
            (read.leaf(first.to), read.leaf(1), slots),
            (Leaf::Class(0), Leaf::End(0), [2].into())
        );
        assert_eq!(
            (read.kinds(Some(1)), read.takes(0, 0), read.takes(0, 1)),
            ((5, 6), true, false)
        );
        assert!(read.holds(0, 1, 1) && !read.holds(0, 1, 0));
        let endless = Cells { bytes: &[0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF], width: 4 };
        assert_eq!(Positions { sets: endless, ..read }.follow(0), 0..read.edges.bytes.len());
        assert_eq!(
            [4, 3].map(|slots| read.check(&[0, 1], 1, slots)),
            [Ok(()), Err(Invalid("each tag is a slot"))]
        );
    }

    #[test]
    fn a_backtracker_reads_back() {
        let branch =
            |leaf, follow| Branch { leaf, alternatives: 0, join: 0, follow, guard: 0, tags: 0 };
        let branches = [branch(Leaf::Class(0), 1..2), branch(Leaf::End(0), 0..0)];
        let (labels, room) = (samples::positions(), &mut Vec::new());
        let backtracker = Backtracker {
            depth: 2,
            window: 2,
            joins: 1,
            first: 1,
            labels: Positions::new(&labels),
            branches: narrowest(branches.each_ref().map(Branch::cells).as_flattened(), room),
        };
        assert_eq!(Backtracker::new(&bytes(|out| backtracker.write(out))), backtracker);
        assert_eq!([0, 1].map(|number| backtracker.branch(number).unwrap()), branches);
        assert_eq!(
            [2, 1].map(|depth| Backtracker { depth, ..backtracker }.check(&[0, 1], 1, 4).is_ok()),
            [true, false]
        );
    }
}
