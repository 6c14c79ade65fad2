//! Unicode's `\w`, `\d` and `\s`, which all the patterns of a program share.
//!
//! A pattern's [`CharRuns`](super::CharRuns) give a character's symbol from its code point and the set that it is
//! in here. So if the parser knows a newer Unicode than these sets do, the runs list the differences, and the
//! answers are still right.

// `tests/unicode.rs` writes this, from the Unicode Character Database by way of `regex-syntax`.
include!("perl.in");

/// A set of characters beyond ASCII, as an inversion list: the sorted code points at which membership flips.
///
/// Only the low 16 bits of each are stored. The array therefore opens with an index: for each plane, where its
/// code points start, and then where the last plane's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PerlSet(pub &'static [u16]);

impl PerlSet {
    /// The planes of 65,536 code points.
    pub const PLANES: usize = 17;
    /// A set that is not used, and so is not linked.
    pub const UNUSED: Self = Self(&[]);

    /// Whether `code` is a member, and a later code point before which membership does not change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn locate(self, code: u32) -> (bool, u32) {
        let plane = (code >> 16) as usize;
        if plane >= Self::PLANES || self.0.len() <= Self::PLANES {
            return (false, u32::MAX);
        }
        let (mut low, mut high) = (self.0[plane] as usize, self.0[plane + 1] as usize);
        let mut next = (code | 0xFFFF).wrapping_add(1);
        while low < high {
            let middle = low.wrapping_add(high) / 2;
            if middle >= self.0.len() || self.0[middle] <= code as u16 {
                low = middle.wrapping_add(1);
            } else {
                (high, next) = (middle, code & !0xFFFF | self.0[middle] as u32);
            }
        }
        (low.wrapping_sub(Self::PLANES + 1) % 2 == 1, next)
    }
}

/// Which of the sets a map uses: a bit for each of [`PerlSets::NAMES`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PerlSets(pub u8);

impl PerlSets {
    /// `\d`.
    pub const DIGIT: Self = Self(1);
    /// `\w`.
    pub const WORD: Self = Self(2);
    /// `\s`.
    pub const SPACE: Self = Self(4);
    /// The sets, in the order in which a character is tried in them.
    pub const NAMES: [&str; 3] = [r"\d", r"\w", r"\s"];

    /// The three sets, each unused one empty. If this is evaluated at compile time, only the used ones are linked.
    pub const fn sets(self) -> [PerlSet; 3] {
        [
            if self.0 & Self::DIGIT.0 != 0 { PerlSet(&DIGIT) } else { PerlSet::UNUSED },
            if self.0 & Self::WORD.0 != 0 { PerlSet(&WORD) } else { PerlSet::UNUSED },
            if self.0 & Self::SPACE.0 != 0 { PerlSet(&SPACE) } else { PerlSet::UNUSED },
        ]
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    // U+E9 to U+EA, and U+FFFE to U+10001.
    let set = PerlSet([&[18, 21][..], &[22; 16], &[0xE9, 0xEB, 0xFFFE, 2]].concat().leak());
    let expected = [
        (false, 0xE9),
        (true, 0xEB),
        (false, 0xFFFE),
        (true, 0x1_0000),
        (true, 0x1_0002),
        (false, 0x2_0000),
    ];
    assert_eq!(
        [0x80, 0xEA, 0xEB, 0xFFFF, 0x1_0000, 0x1_0002].map(|code| set.locate(code)),
        expected
    );
}
