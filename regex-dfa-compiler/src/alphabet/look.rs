//! Anchors and word boundaries, as conditions on followpos edges.
//!
//! Every assertion depends only on the [`Kind`] of what lies just behind a point of the input and
//! of what lies just ahead. There are 7 × 7 such contexts, so a condition is a set of 49 bits, and
//! "both" and "either" are `&` and `|`.

use std::ops::{BitAnd, BitOr, Not};

use regex_syntax::hir::Look;

/// What an assertion can tell about one side of a point in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Nothing, as the input starts or ends here.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// `[0-9A-Za-z_]`.
    AsciiWord,
    /// Any other character of `\w`.
    Word,
    /// Any other character.
    Other,
    /// Bytes that are no whole UTF-8 character.
    Invalid,
}

impl Kind {
    /// The number of kinds.
    pub const COUNT: usize = 7;
    /// Every kind, in the order of the discriminants.
    pub const ALL: ByKind<Self> = [
        Self::Edge,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::AsciiWord,
        Self::Word,
        Self::Other,
        Self::Invalid,
    ];

    /// The kind of a character.
    pub fn of(c: char) -> Self {
        match c {
            '\n' => Self::LineFeed,
            '\r' => Self::CarriageReturn,
            '0'..='9' | 'A'..='Z' | 'a'..='z' | '_' => Self::AsciiWord,
            _ if !c.is_ascii() && regex_syntax::is_word_character(c) => Self::Word,
            _ => Self::Other,
        }
    }

    /// This kind's bit in a [`Kinds`].
    #[inline(always)]
    pub const fn bit(self) -> Kinds {
        1 << self as u8
    }
}

/// A value for each [`Kind`].
pub type ByKind<T> = [T; Kind::COUNT];
/// A set of [`Kind`]s, one bit each.
pub type Kinds = u8;
/// The set of all kinds.
pub const ANY_KIND: Kinds = 0x7F;

/// The contexts in which an edge may be taken. Byte `b` holds the [`Kinds`] that may lie ahead when
/// kind `b` lies behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Guard(pub u64);

impl Guard {
    /// Holds nowhere.
    pub const NEVER: Self = Self(0);
    /// Holds everywhere.
    pub const ALWAYS: Self = Self(0x007F_7F7F_7F7F_7F7F);

    /// The contexts in which an assertion holds.
    pub fn of(look: Look) -> Self {
        use Kind::{CarriageReturn as Cr, Edge, Invalid, LineFeed as Lf};
        let ascii = |kind| kind == Kind::AsciiWord;
        let word = |kind| matches!(kind, Kind::AsciiWord | Kind::Word);
        Self::from_fn(|behind, ahead| match look {
            Look::Start => behind == Edge,
            Look::End => ahead == Edge,
            Look::StartLF => matches!(behind, Edge | Lf),
            Look::EndLF => matches!(ahead, Edge | Lf),
            Look::StartCRLF => matches!(behind, Edge | Lf) || (behind == Cr && ahead != Lf),
            Look::EndCRLF => matches!(ahead, Edge | Cr) || (ahead == Lf && behind != Cr),
            Look::WordAscii => ascii(behind) != ascii(ahead),
            Look::WordAsciiNegate => ascii(behind) == ascii(ahead),
            Look::WordStartAscii => !ascii(behind) && ascii(ahead),
            Look::WordEndAscii => ascii(behind) && !ascii(ahead),
            Look::WordStartHalfAscii => !ascii(behind),
            Look::WordEndHalfAscii => !ascii(ahead),
            Look::WordUnicode => word(behind) != word(ahead),
            Look::WordStartUnicode => !word(behind) && word(ahead),
            Look::WordEndUnicode => word(behind) && !word(ahead),
            // These three can hold with no word character on either side, but must not hold inside
            // a character.
            Look::WordUnicodeNegate => {
                word(behind) == word(ahead) && behind != Invalid && ahead != Invalid
            }
            Look::WordStartHalfUnicode => !word(behind) && behind != Invalid,
            Look::WordEndHalfUnicode => !word(ahead) && ahead != Invalid,
        })
    }

    /// Holds wherever one of `kinds` lies ahead.
    pub fn before(kinds: Kinds) -> Self {
        Self(u64::from_le_bytes([kinds; 8])) & Self::ALWAYS
    }

    fn from_fn(holds: impl Fn(Kind, Kind) -> bool) -> Self {
        let mut bits = 0;
        for behind in Kind::ALL {
            for ahead in Kind::ALL {
                bits |= u64::from(holds(behind, ahead)) << (8 * behind as u8 + ahead as u8);
            }
        }
        Self(bits)
    }

    /// What may lie ahead, given what lies behind.
    #[inline(always)]
    pub const fn ahead(self, behind: Kind) -> Kinds {
        (self.0 >> (8 * behind as u8)) as u8
    }

    /// Swaps behind and ahead, for an automaton that reads backwards.
    pub fn reversed(self) -> Self {
        if self == Self::ALWAYS { self } else { Self::from_fn(|a, b| self.holds(b, a)) }
    }

    /// Whether this guard holds only where `other` does.
    pub fn implies(self, other: Self) -> bool {
        self & other == self
    }

    /// Whether the guard holds between `behind` and `ahead`.
    pub fn holds(self, behind: Kind, ahead: Kind) -> bool {
        self.ahead(behind) & ahead.bit() != 0
    }
}

impl BitAnd for Guard {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Guard {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Guard {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0 & Self::ALWAYS.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guards_combine_as_their_assertions_do() {
        let (boundary, start) = (Guard::of(Look::WordAscii), Guard::of(Look::Start));
        assert!(
            boundary.holds(Kind::Edge, Kind::AsciiWord) && !boundary.holds(Kind::Edge, Kind::Word)
        );
        assert_eq!(!boundary, Guard::of(Look::WordAsciiNegate));
        assert_eq!(start.reversed(), Guard::of(Look::End));
        assert!(start.implies(Guard::of(Look::StartLF)) && !boundary.implies(start));
    }
}
