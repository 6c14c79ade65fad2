//! Small tables for the tests, over two symbols: `a`, and all else.

use regex_dfa_format::automata::{
    Alphabet, Automaton, ByteMap, Edge, Leaf, Looping, MatchDelay, Move, Rows, RowsForm, RowsKind,
    Scanner, Unit,
};
use regex_dfa_format::wire::{Cells, Reader};

use super::PositionsSource;

pub(super) fn alphabet() -> Alphabet<'static> {
    Alphabet { map: ByteMap::Window { first: b'a', symbols: &[0], outside: 1 }, unit: Unit::Byte }
}

/// The DFA of `a`.
fn automaton() -> Automaton<'static> {
    let form = RowsForm { kind: RowsKind::Dense, width: 1 };
    let rows = Rows::read(&mut Reader(&[3, 0, 0, 1]), form);
    Automaton {
        form,
        looks_behind: false,
        edge: 2,
        start: 2,
        first_special: 2,
        first_plain: 2,
        rows,
    }
}

pub(super) fn scanner() -> Scanner<'static> {
    let labels = Cells { bytes: &[0, 1, 0], width: 1 };
    Scanner { automaton: automaton(), delay: MatchDelay::None, skips: &[], labels }
}

/// The automaton of `(a)`, over two symbols.
pub(super) fn positions() -> Vec<u8> {
    let edge = |to, tags| [Edge { to, guard: 0, tags }].into();
    let source = PositionsSource {
        kinds: [(3, 3), (5, 6)].into(),
        classes: [[0].into()].into(),
        guards: [0x0200].into(),
        leaves: [Leaf::Class(0), Leaf::End(0)].into(),
        sets: [edge(1, 2), Vec::new(), edge(0, 1)].into(),
        tags: [[0, 2], [0, 3]].into(),
    };
    super::positions(&source, 2)
}

pub(super) fn tagged() -> Vec<u8> {
    let loops = [Looping::Never, Looping::Sometimes, Looping::Except([0, 0x80])];
    let programs = [&[][..], &[Move { to: 1, from: Move::NOW }]];
    super::tagged(automaton(), &[[0; 2], [0; 2], [3, 0]], &loops, &programs, &[0, 1])
}
