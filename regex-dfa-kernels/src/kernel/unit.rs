//! Reading one unit of input, a byte or a character, as a symbol.
//!
//! ASCII takes one lookup in the byte map. For `é`, a DFA over characters decodes C3 A9 to U+00E9, looks that up in
//! its [`CharMap`], and takes one step of two bytes. A byte that is part of no valid character is a unit by itself.

use regex_dfa_format::automata::{
    Alphabet, ByteMap, CharMap, CharRuns, Positions, Symbol, Unit, WideKind,
};
use regex_dfa_format::wire::{byte_at, chunk_at};

use super::utf8::{self, is_continuation};

if_small! {
    {
        /// No table for a small target has pages, so the code that reads them is left out.
        const MAY_HAVE_PAGES: bool = false;
    } else {
        const MAY_HAVE_PAGES: bool = !cfg!(target_arch = "wasm32");
    }
}

/// A symbol, and the bytes of input that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The symbol.
    pub symbol: Symbol,
    /// The number of bytes.
    pub len: usize,
}

/// The unit that starts at `at`, or `None` at the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn ahead(alphabet: &Alphabet, input: &[u8], at: usize) -> Option<Step> {
    if at >= input.len() {
        return None;
    }
    Some(starting_with(alphabet, input[at], input, at))
}

/// The unit that starts at `at`, whose first `byte` the caller has already read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn starting_with(alphabet: &Alphabet, byte: u8, input: &[u8], at: usize) -> Step {
    match &alphabet.unit {
        Unit::Char(chars) if byte >= 0x80 => beyond_ascii(&alphabet.map, chars, input, at),
        Unit::ByteInContext(chars) if byte >= 0x80 => Step {
            symbol: alphabet.map.symbol(byte).wrapping_add(context(chars, input, at)),
            len: 1,
        },
        _ => Step { symbol: alphabet.map.symbol(byte), len: 1 },
    }
}

/// The unit that starts at `at` with a byte above 0x7F. Generated code calls it from many blocks, so only
/// the commonest case is inlined.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn wide(alphabet: &Alphabet, input: &[u8], at: usize) -> Step {
    #[inline(never)]
    fn out_of_line(alphabet: &Alphabet, input: &[u8], at: usize) -> Step {
        starting_with(alphabet, byte_at(input, at), input, at)
    }
    let quick =
        if let Unit::Char(chars) = &alphabet.unit { common_char(chars, input, at) } else { None };
    quick.unwrap_or_else(|| out_of_line(alphabet, input, at))
}

/// The unit that ends at `at`, or `None` at the start.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) const fn behind(alphabet: &Alphabet, input: &[u8], at: usize) -> Option<Step> {
    let Some(last) = at.checked_sub(1) else { return None };
    match &alphabet.unit {
        Unit::Char(chars) if byte_at(input, last) >= 0x80 => {
            Some(beyond_ascii_behind(&alphabet.map, chars, input, at))
        }
        _ => ahead(alphabet, input, last),
    }
}

/// The character or stray byte that starts at `at`, with a byte above 0x7F.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn beyond_ascii(
    ascii: &ByteMap,
    chars: &CharMap,
    input: &[u8],
    at: usize,
) -> Step {
    match wide_char(chars, input, at) {
        Some(step) => step,
        None => Step { symbol: invalid(ascii, chars, input, at), len: 1 },
    }
}

/// The character or stray byte that ends at `at`, with a byte above 0x7F.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) const fn beyond_ascii_behind(
    ascii: &ByteMap,
    chars: &CharMap,
    input: &[u8],
    at: usize,
) -> Step {
    match utf8::decode_before(input, at) {
        Some((decoded, len)) if len == decoded.len => {
            Step { symbol: symbol_of(chars, decoded.code), len }
        }
        _ => Step { symbol: invalid(ascii, chars, input, at.wrapping_sub(1)), len: 1 },
    }
}

/// The character of several bytes that starts at `at`, if a valid one does.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn wide_char(chars: &CharMap, input: &[u8], at: usize) -> Option<Step> {
    if let Some(step) = common_char(chars, input, at) {
        return Some(step);
    }
    decode_and_search(&chars.runs, input, at)
}

/// The character that starts at `at`, if it is quick to find: one of two bytes, or of three if the map has pages.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn common_char(chars: &CharMap, input: &[u8], at: usize) -> Option<Step> {
    let has_pages = MAY_HAVE_PAGES && !chars.pages.is_empty();
    if let Some(&[lead @ 0xC2..=0xDF, last]) = chunk_at(input, at) {
        if is_continuation(last) {
            let symbol = if has_pages {
                chars.pages.symbol_of_two(lead, last) as Symbol
            } else {
                chars.runs.symbol((lead as u32 & 0x1F) << 6 | last as u32 & 0x3F)
            };
            return Some(Step { symbol, len: 2 });
        }
    }
    if has_pages {
        if let Some(&[lead @ 0xE0..=0xEF, middle, last]) = chunk_at(input, at) {
            let page = (lead << 4 | middle >> 2 & 0xF) as usize;
            // Pages below 8 would be overlong, and 0xD8 to 0xDF surrogates.
            if is_continuation(middle) && is_continuation(last) && !matches!(page >> 3, 0 | 0x1B) {
                let symbol = chars.pages.symbol(page, middle << 6 | last & 0x3F) as Symbol;
                return Some(Step { symbol, len: 3 });
            }
        }
    }
    None
}

/// The symbol of a code point beyond ASCII.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn symbol_of(chars: &CharMap, code: u32) -> Symbol {
    if MAY_HAVE_PAGES { chars.symbol(code) } else { chars.runs.symbol(code) }
}

#[inline]
const fn decode_and_search(runs: &CharRuns, input: &[u8], at: usize) -> Option<Step> {
    let Some(decoded) = utf8::decode(input, at) else { return None };
    Some(Step { symbol: runs.symbol(decoded.code), len: decoded.len })
}

/// The symbol of the byte at `at`, with which no character starts.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn invalid(ascii: &ByteMap, chars: &CharMap, input: &[u8], at: usize) -> Symbol {
    if chars.strays.is_empty() { chars.special as Symbol } else { stray(ascii, chars, input, at) }
}

/// The symbol of the stray byte at `at`, in a map where that depends on the character which it trails.
#[cold]
const fn stray(ascii: &ByteMap, chars: &CharMap, input: &[u8], at: usize) -> Symbol {
    let trailed = match utf8::decode_before(input, at + 1) {
        Some((decoded, _)) if decoded.len == 1 => ascii.symbol(decoded.code as u8),
        Some((decoded, _)) => symbol_of(chars, decoded.code),
        None => return chars.special as Symbol,
    };
    byte_at(chars.strays, trailed) as Symbol
}

/// What to add to the symbol of the byte at `at`, for the characters that start and end with it.
#[inline]
const fn context(chars: &CharMap, input: &[u8], at: usize) -> Symbol {
    let ahead = match utf8::decode(input, at) {
        Some(decoded) => symbol_of(chars, decoded.code),
        None => WideKind::Invalid as Symbol,
    };
    let behind = match utf8::decode_before(input, at + 1) {
        // A stray continuation byte may trail ASCII, which the map does not cover.
        Some((decoded, _)) if decoded.len == 1 => {
            let is_word =
                (decoded.code as u8).is_ascii_alphanumeric() || decoded.code == '_' as u32;
            (if is_word { WideKind::Word } else { WideKind::Other }) as Symbol
        }
        Some((decoded, _)) => symbol_of(chars, decoded.code),
        None => WideKind::Invalid as Symbol,
    };
    chars.context(ahead, behind)
}

/// What the guards of `nfa` know of `unit` once it lies behind. `None` is the start of the input.
#[inline(always)]
pub(super) fn kind_behind(nfa: &Positions, unit: Option<Step>) -> u8 {
    nfa.kinds(unit.map(|step| step.symbol)).0
}
