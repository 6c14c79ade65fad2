//! The leaves of the syntax tree.

use super::class::ClassId;

index_type! {
    /// A leaf that matches something, or an end marker. Counted from 0 here, from 1 when shown.
    Position
}
index_type! {
    /// One of the patterns in a tree. The lowest wins a tie.
    Rule
}

/// What stands at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// One character or byte of a class.
    Class(ClassId),
    /// The end marker `#` of a rule.
    End(Rule),
}
