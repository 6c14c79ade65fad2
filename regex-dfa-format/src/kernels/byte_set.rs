//! A set of bytes that a vector can test.

/// Two tables, for the bytes below and above 0x80. The low nibble of a byte picks an entry and its
/// next three bits pick a bit, so a test of a whole vector is three shuffles.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct ByteSet<'a>(pub &'a [u8; ByteSet::SIZE]);

impl ByteSet<'_> {
    /// The bytes that a set takes.
    pub const SIZE: usize = 32;

    #[inline(always)]
    const fn place(byte: u8) -> (usize, u8) {
        ((byte & 0xF | (byte >> 7) << 4) as usize, byte >> 4 & 7)
    }

    /// Whether `byte` is a member.
    #[inline(always)]
    pub const fn contains(self, byte: u8) -> bool {
        let (entry, bit) = Self::place(byte);
        self.0[entry] >> bit & 1 != 0
    }

    /// The set of `members`.
    pub fn encode(members: &[u8]) -> [u8; ByteSet::SIZE] {
        let mut set = [0; ByteSet::SIZE];
        for &byte in members {
            let (entry, bit) = Self::place(byte);
            set[entry] |= 1 << bit;
        }
        set
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let members = [0, b'a', 0x7F, 0x80, 0xE1, 0xFF];
    let set = ByteSet::encode(&members);
    assert!((0..=0xFF).filter(|&byte| ByteSet(&set).contains(byte)).eq(members));
}
