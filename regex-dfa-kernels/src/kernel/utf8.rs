//! Decoding UTF-8 that may be invalid, in `const fn`s.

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
