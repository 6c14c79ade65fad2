//! The rules of UTF-8, for input that may be invalid: a character at a time in `const fn`s, or 64 bytes at a time for
//! the kernels that decode with vectors.

/// A character and its length in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Decoded {
    pub(crate) code: u32,
    pub(crate) len: usize,
}

/// Whether `byte` is the second, third or fourth of a character.
#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The length that a first byte announces, and the least code point of that length.
#[inline(always)]
const fn announced(lead: u8) -> Option<(usize, u32)> {
    match lead {
        0xC0..=0xDF => Some((2, 0x80)),
        0xE0..=0xEF => Some((3, 0x800)),
        0xF0..=0xF7 => Some((4, 0x1_0000)),
        _ => None,
    }
}

/// The character that starts at `at`, if a valid one does.
#[inline]
pub(crate) const fn decode(input: &[u8], at: usize) -> Option<Decoded> {
    if at >= input.len() {
        return None;
    }
    let lead = input[at];
    if lead < 0x80 {
        return Some(Decoded { code: lead as u32, len: 1 });
    }
    let Some((len, least)) = announced(lead) else { return None };
    let (mut code, mut next) = ((lead & 0x7F >> len) as u32, at + 1);
    while next - at < len {
        if next >= input.len() || !is_continuation(input[next]) {
            return None;
        }
        code = code << 6 | (input[next] & 0x3F) as u32;
        next += 1;
    }
    if code >= least && char::from_u32(code).is_some() { Some(Decoded { code, len }) } else { None }
}

/// The character whose first byte is the nearest one within four bytes before `end`, and the
/// number of bytes from there to `end`. That exceeds its length if stray bytes trail it.
#[inline]
pub(crate) const fn decode_before(input: &[u8], end: usize) -> Option<(Decoded, usize)> {
    let Some((before, _)) = input.split_at_checked(end) else { return None };
    let mut start = before.len();
    while start > 0 && end - start < 4 {
        start -= 1;
        if start < before.len() && !is_continuation(before[start]) {
            return match decode(before, start) {
                Some(decoded) => Some((decoded, end - start)),
                None => None,
            };
        }
    }
    None
}

/// If `begun` is a truncated character, the first and the last code point that it may become. It does not check that
/// the later bytes of `begun` are continuation bytes.
#[inline]
pub(crate) fn completions(begun: &[u8]) -> Option<(u32, u32)> {
    let (&lead, rest) = begun.split_first()?;
    let (len, least) = announced(lead)?;
    let missing = len.checked_sub(begun.len()).filter(|&missing| missing > 0)? as u32;
    let known = rest
        .iter()
        .fold(u32::from(lead & 0x7F >> len), |code, byte| code << 6 | u32::from(byte & 0x3F));
    let first = known.wrapping_shl(6 * missing);
    let last = first | !u32::MAX.wrapping_shl(6 * missing);
    let greatest = if lead == 0xED { 0xD7FF } else { char::MAX.into() };
    Some((first.max(least), last.min(greatest))).filter(|(first, last)| first <= last)
}

/// Where the characters of each length end in a block of up to 64 bytes. Bit `n` of a mask stands for byte `n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CharEnds {
    pub(crate) one: u64,
    pub(crate) two: u64,
    pub(crate) three: u64,
    pub(crate) four: u64,
}

impl CharEnds {
    /// Checks a block that starts with a character. `present` is the mask of its bytes, and `at_least(byte)` gives the
    /// mask of those that are not below `byte`.
    ///
    /// Returns `None` if a continuation byte is missing or stray, or if a character of two or three bytes is overlong.
    /// The last character may be cut short, and then has no end. Two faults are left to the lookup that follows: the
    /// pages of surrogates hold the symbol for invalid UTF-8, and the caller must check a character of four bytes.
    #[inline(always)]
    pub(crate) fn of_block(present: u64, at_least: impl Fn(u8) -> u64) -> Option<Self> {
        let (high, leads) = (at_least(0x80), at_least(0xC0));
        // The first bytes of characters with at least two bytes, three and four. C0 and C1 could only be overlong.
        let (two, three, four) = (at_least(0xC2), at_least(0xE0), at_least(0xF0));
        let misplaced = (two << 1 | three << 2 | four << 3) & present ^ high & !leads;
        // E0 is overlong before a byte below A0.
        let overlong = leads & !two | (three & !at_least(0xE1)) << 1 & !at_least(0xA0) & present;
        (misplaced | overlong == 0).then_some(Self {
            one: !high & present,
            two: (two & !three) << 1 & present,
            three: (three & !four) << 2 & present,
            four: four << 3 & present,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends(block: &[u8]) -> Option<CharEnds> {
        let at_least =
            |least| block.iter().rfold(0, |mask, &byte| mask << 1 | u64::from(byte >= least));
        CharEnds::of_block(at_least(0), at_least)
    }

    #[test]
    fn each_whole_character_has_an_end() {
        let expected = CharEnds { one: 1, two: 1 << 2, three: 1 << 5, four: 1 << 9 };
        assert_eq!(ends(&"aя語😀語".as_bytes()[..12]), Some(expected));
    }

    #[test]
    fn a_block_is_refused_where_the_standard_library_refuses_it() {
        for (first, second) in
            (0..0xF0).flat_map(|first| (0..0xF0).map(move |second| (first, second)))
        {
            for block in [[first, second, b'a', b'a'], [first, second, 0x80, b'a']] {
                let is_surrogate = matches!(block, [0xED, 0xA0..=0xBF, 0x80, _]);
                let is_valid = core::str::from_utf8(&block).is_ok();
                assert_eq!(ends(&block).is_some(), is_valid || is_surrogate, "{block:x?}");
            }
        }
    }
}
