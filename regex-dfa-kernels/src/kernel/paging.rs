//! The symbols of all the characters in 64 bytes at once, by AVX-512's byte permutations.
//!
//! This is the two-stage lookup of [`Pages`](regex_dfa_format::automata::Pages), done in vectors. The text of one
//! script lies on few pages, and a page fits four vectors. So the characters are looked up a page at a time, and each
//! symbol takes the place of its character's last byte:
//!
//! | Text | `д` | `a` | `’` |
//! |---|---|---|---|
//! | Bytes | D0 B4 | 61 | E2 80 99 |
//! | Page and place, at the last byte | 04, 34 | | 20, 19 |
//! | Looked up in | The first round | | The second round |

use regex_dfa_format::automata::{CharMap, Page};
use regex_dfa_format::wire::array_at;

use super::chars::distant_symbol;
use super::utf8::CharEnds;
use crate::simd::Permuting;

/// Whole pages are looked up until one serves fewer characters than this, or leaves fewer; the rest go one by one.
/// A round takes four loads and two permutations, so four is an estimate from that count, not a timing.
const GOOD_PAGE: u32 = 4;

/// The characters above ASCII that end in a vector.
pub(super) struct Wide<P: Permuting> {
    /// A bit for the last byte of each character.
    pub(super) ends: u64,
    /// The symbol of each character, at its last byte.
    pub(super) symbols: P::Vector,
}

/// Two vectors in memory. Each lies in one cache line, so that the processor can forward its store to later loads.
#[repr(align(64))]
struct Aligned([[u8; 64]; 2]);

/// The entry of `table` for each of `indices`.
#[inline(always)]
fn look_up<P: Permuting>(simd: P, table: &[u8; 256], indices: P::Vector) -> P::Vector {
    let low = simd.look_up(array_at(table, 0), indices, u64::MAX);
    simd.blend(simd.high_bits(indices), simd.look_up(array_at(table, 128), indices, u64::MAX), low)
}

/// The bytes of `page`, and all ones if it is a shared one.
#[inline(always)]
fn contents(page: Page<'_>) -> (&[u8; 256], u64) {
    match page {
        Page::Own(symbols) => (symbols, 0),
        Page::Shared(entries) => (entries, u64::MAX),
    }
}

/// The characters beyond ASCII that end in `bytes`, the start of `input`. `loaded` has a bit for each byte that is there.
///
/// Returns `None` if the bytes are invalid UTF-8, except that the last character may be cut short.
#[inline(always)]
pub(super) fn wide<P: Permuting>(
    simd: P,
    chars: &CharMap,
    input: &[u8],
    (bytes, loaded): (P::Vector, u64),
) -> Option<Wide<P>> {
    let CharEnds { two, three: ends_three, four: ends_four, .. } = CharEnds::of_block(
        loaded,
        #[inline(always)]
        |byte| simd.at_least(bytes, byte),
    )?;
    let ends = two | ends_three | ends_four;

    let middle = simd.rotate(bytes, 1);
    let first = simd.blend(ends_three | ends_four, simd.rotate(bytes, 2), simd.splat(0));
    let (page, place) = (simd.splice(first, middle, 4, 2), simd.splice(middle, bytes, 6, 0));

    let pages = chars.pages;
    let (mut numbers, mut distant) = (look_up(simd, pages.plane(0), page), 0);
    if ends_four != 0 {
        let in_second_plane = simd.equal(bytes, 0xF0) << 3
            & (simd.at_least(bytes, 0x90) & !simd.at_least(bytes, 0xA0)) << 2;
        numbers = simd.blend(ends_four, look_up(simd, pages.plane(1), page), numbers);
        distant = ends_four & !in_second_plane;
    }
    let mut stored = Aligned([[0; 64]; 2]);
    simd.store(numbers, &mut stored.0[0]);
    simd.store(place, &mut stored.0[1]);
    let [stored_numbers, places] = &stored.0;

    // A shared page gives kinds rather than symbols. `shared` marks those lanes, which are translated at the end.
    let (mut symbols, mut left, mut shared) = (place, ends, 0);
    while left != 0 {
        let number = stored_numbers[left.trailing_zeros() as usize];
        let served = simd.equal(numbers, number) & left;
        let (page, is_shared) = contents(pages.page(number));
        symbols = simd.blend(served, look_up(simd, page, place), symbols);
        shared |= served & is_shared;
        left &= !served;
        if served.count_ones().min(left.count_ones()) < GOOD_PAGE {
            break;
        }
    }
    while left != 0 {
        let end = left.trailing_zeros() as usize;
        let (page, is_shared) = contents(pages.page(stored_numbers[end]));
        let symbol = page[usize::from(places[end])];
        shared |= 1 << end & is_shared;
        (symbols, left) = (simd.blend(1 << end, simd.splat(symbol), symbols), left & (left - 1));
    }
    let by_entry = pages.symbols_by_entry(&[0; 0x80]);
    symbols = simd.blend(shared, simd.look_up(array_at(&by_entry, 0), symbols, shared), symbols);
    while distant != 0 {
        let end = distant.trailing_zeros() as usize;
        let symbol = distant_symbol(chars, input, end.wrapping_sub(3))?;
        (symbols, distant) =
            (simd.blend(1 << end, simd.splat(symbol), symbols), distant & (distant - 1));
    }
    Some(Wide { ends, symbols })
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use regex_dfa_compiler::write::CharMapSource;
    use regex_dfa_format::automata::PerlSets;

    use super::*;
    use crate::simd::emulated::Emulated;

    const INVALID: u8 = 9;

    /// A map in which `\w` is symbol 1 if it `has_words`, and each character that is `named` is symbol 2.
    fn map(has_words: bool, named: &[char]) -> Vec<u8> {
        let offered = if has_words { PerlSets::WORD } else { PerlSets(0) };
        let words = offered.sets()[1];
        let is_named = |code| named.iter().any(|&c| u32::from(c) == code);
        let symbol = |code| if is_named(code) { 2 } else { words.locate(code).0.into() };
        let mut runs = Vec::from_iter((0..=char::MAX.into()).map(|code| (code, symbol(code))));
        runs.dedup_by_key(|run| run.1);
        CharMapSource {
            special: INVALID,
            invalid: INVALID,
            strays: &[],
            runs: &runs,
            offered,
            planes: 2,
        }
        .encode()
    }

    fn look_up_all(chars: &CharMap, input: &[u8]) -> Wide<Emulated> {
        wide(Emulated, chars, input, Emulated.load_few(input, 64)).unwrap()
    }

    #[test]
    fn shared_pages_and_a_patterns_own_give_the_symbols_of_the_runs() {
        let texts =
            ["l’été ‘déjà’ ſ \u{212A}", "яблоко и груша, ’’’’’ ٣", "語、𝐀😀😁𠀀 \u{10FFFF}é"];
        for table in [map(true, &[]), map(true, &['’', 'я', '😀']), map(false, &['’', 'я', '😀'])]
        {
            let chars = CharMap::new(&table);
            for text in texts {
                let (found, mut ends) = (look_up_all(&chars, text.as_bytes()), 0);
                for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()) {
                    let end = at + c.len_utf8() - 1;
                    assert_eq!(usize::from(found.symbols[end]), chars.runs.symbol(c.into()), "{c}");
                    ends |= 1 << end;
                }
                assert_eq!(found.ends, ends);
            }
            assert_eq!(look_up_all(&chars, b"\xED\xA0\x80").symbols[2], INVALID);
        }
    }
}
