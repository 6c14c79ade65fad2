//! Alphabets, transitions, and each kind of automaton.

mod accelerated;
mod alphabet;
mod automaton;
mod backtracker;
mod byte_map;
mod byte_table;
mod char_map;
mod char_runs;
mod compact;
mod match_delay;
pub mod pages;
mod parallel;
mod perl;
mod positions;
mod programs;
mod rows;
mod scanner;
mod tagged;
mod trie;

pub use accelerated::{Accelerated, Entry, Moves, Skip};
pub use alphabet::{Alphabet, AlphabetForm, Unit, UnitKind};
pub use automaton::Automaton;
pub use backtracker::{Backtracker, Branch};
pub use byte_map::{ByteMap, MapKind};
pub use byte_table::ByteTable;
pub use char_map::{CharMap, WideKind};
pub use char_runs::CharRuns;
pub use compact::{Compact, CompactForm, Lookup};
pub use match_delay::MatchDelay;
pub use pages::{CharKind, Page, Pages, SharedPages};
pub use parallel::{Bits, Jump, Jumps, Masks, Parallel, word_at};
pub use perl::{PerlSet, PerlSets};
pub use positions::{Edge, Leaf, Positions};
pub use programs::Programs;
pub use rows::{Rows, RowsForm, RowsKind};
pub use scanner::Scanner;
pub use tagged::{Looping, Move, Tagged};
pub use trie::{Node, Trie};

/// A state of a DFA.
pub type State = usize;
/// The state that matches nothing more.
pub const DEAD: State = 0;
/// A column of a transition table.
pub type Symbol = usize;
/// One more than the number of a rule that matched, or zero if none did.
pub type Label = usize;
