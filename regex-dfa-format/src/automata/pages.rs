//! The symbol of a character, by a two-stage table. A *page* is 256 code points in a row. An index gives the number
//! of each page, so that equal pages are stored once, and the low byte of a code point is its *place* on its page.
//!
//! One set of pages serves all the patterns of a program. It gives each character its [`CharKind`], and a
//! pattern says which symbol each kind has. A pattern has pages of its own only where kinds do not suffice:
//!
//! | Pattern | Its table |
//! |---|---|
//! | `\w+\s\d`, `(?i)ask`, `[^"]` | The symbols of the kinds |
//! | `[\w’]` | Those symbols, an index, and the page that has `’` |
//! | `[а-я]`, `\p{L}` | An index and all its distinct pages. It uses none of the shared ones |

#[cfg(feature = "validate")]
use alloc::vec::Vec;

use crate::wire::{ByteSink, Reader, Section, array_at, byte_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

/// The characters on a page.
pub const PAGE: usize = 256;
/// The pages in a plane of 65,536 code points.
pub const PLANE: usize = 256;
/// The planes that the shared pages cover.
pub const SHARED_PLANES: usize = 2;
/// The number of the first shared page. They take the highest numbers, and a pattern's own take the lowest.
pub const FIRST_SHARED: usize = 256 - SHARED_COUNT;

/// The bytes that open a table: a symbol for each kind, and then its flags.
pub const HEADER: usize = 8;
/// The flag of a table that uses the shared pages.
pub const USES_SHARED: u8 = 1;
/// The flag of a table that covers the second plane too.
pub const HAS_SECOND_PLANE: u8 = 2;
/// The flag of a table whose first eight pages come in order straight after the index. They hold the characters of
/// two bytes of UTF-8, which then need no index: a short Russian text is checked against `\p{L}` 1.3 times as fast.
pub const OPENS_IN_ORDER: u8 = 4;

// `tests/unicode.rs` writes this, from the Unicode Character Database by way of `regex-syntax`.
include!("pages.in");

tags! {
    /// What the shared pages say of a character beyond ASCII.
    pub enum CharKind {
        /// A character of no other kind.
        Other,
        /// A member of `\d`, and so of `\w` too.
        Digit,
        /// A member of `\w` that is of no other kind.
        Word,
        /// A member of `\s`.
        Space,
        /// `ſ`, which `(?i)s` matches.
        LongS,
        /// The Kelvin sign, which `(?i)k` matches.
        Kelvin,
        /// A surrogate, which valid UTF-8 never has.
        Invalid,
    }
}

impl CharKind {
    /// The byte that a shared page holds for a character of this kind: an ASCII digit, so that `pages.in` is
    /// readable, whose low three bits are the kind. For an ASCII character, a page holds its code plus 0x80.
    pub const fn entry(self) -> u8 {
        b'0' + self as u8
    }
}

/// The pages that all patterns share.
#[derive(Debug, PartialEq)]
pub struct SharedPages {
    /// The number of each page.
    pub numbers: [u8; SHARED_PLANES * PLANE],
    /// The distinct pages, from number [`FIRST_SHARED`].
    pub entries: [u8; SHARED_COUNT * PAGE],
}

impl SharedPages {
    /// The one copy.
    pub const ALL: &Self = &SHARED;

    /// The entry of the character at `place` on a `page` of the first plane.
    #[inline(always)]
    pub const fn entry(&self, page: u8, place: u8) -> u8 {
        self.on_page(self.numbers[page as usize], place)
    }

    #[inline(always)]
    const fn on_page(&self, number: u8, place: u8) -> u8 {
        let at = number as usize * PAGE + place as usize;
        byte_at(&self.entries, at.wrapping_sub(FIRST_SHARED * PAGE))
    }
}

/// The pages of one pattern.
///
/// The table is empty if the pattern has none. Otherwise it opens with a header. If the pattern has pages of its
/// own, an index of 256 bytes for each plane follows, and then those pages. The index takes up the first page
/// numbers, so a page's offset is always its number times 256.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Pages<'a> {
    table: &'a [u8],
    /// The shared pages, if the table uses them. If the table is read at compile time, they are linked only then.
    shared: Option<&'static SharedPages>,
}

/// What one page holds.
#[derive(Clone, Copy, Debug)]
pub enum Page<'a> {
    /// The symbol of each character.
    Own(&'a [u8; PAGE]),
    /// The [`CharKind::entry`] of each character.
    Shared(&'static [u8; PAGE]),
}

impl<'a> Pages<'a> {
    #[inline(always)]
    pub(super) const fn read(table: &mut Reader<'a>) -> Self {
        Self::new(Section::read(table))
    }

    /// A view of `table`.
    #[inline(always)]
    pub const fn new(table: &'a [u8]) -> Self {
        let uses_shared = byte_at(table, HEADER - 1) & USES_SHARED != 0;
        Self { table, shared: if uses_shared { Some(&SHARED) } else { None } }
    }

    /// Whether the pattern has no pages at all.
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.table.len() < HEADER
    }

    /// The first code point that is on no page: U+10000 or U+20000, or zero if there are no pages.
    #[inline(always)]
    pub const fn end(&self) -> u32 {
        match byte_at(self.table, HEADER - 1) & HAS_SECOND_PLANE {
            _ if self.is_empty() => 0,
            0 => 0x1_0000,
            _ => 0x2_0000,
        }
    }

    #[inline(always)]
    const fn own(&self) -> &'a [u8] {
        if let Some((_, own)) = self.table.split_first_chunk::<HEADER>() { own } else { &[] }
    }

    /// The shared pages, if the pattern has no others.
    #[inline(always)]
    pub const fn only_shared(&self) -> Option<&'static SharedPages> {
        if self.own().is_empty() { self.shared } else { None }
    }

    /// The index of `plane` 0 or 1: the number of each of its pages.
    #[inline(always)]
    pub const fn plane(&self, plane: usize) -> &'a [u8; PLANE] {
        match self.only_shared() {
            Some(shared) => array_at(&shared.numbers, plane * PLANE),
            None => array_at(self.own(), plane * PLANE),
        }
    }

    /// The page with that `number`.
    #[inline(always)]
    pub const fn page(&self, number: u8) -> Page<'a> {
        match (self.shared, (number as usize).checked_sub(FIRST_SHARED)) {
            (Some(shared), Some(nth)) => Page::Shared(array_at(&shared.entries, nth * PAGE)),
            _ => Page::Own(array_at(self.own(), number as usize * PAGE)),
        }
    }

    /// The symbol for an `entry` of a shared page, which must not be the entry of an ASCII character.
    #[inline(always)]
    pub const fn symbol_of_kind(&self, entry: u8) -> u8 {
        array_at::<HEADER>(self.table, 0)[entry as usize % HEADER]
    }

    /// The symbol for each entry of a shared page, given the symbols of `ascii`.
    #[inline(always)]
    pub fn symbols_by_entry(&self, ascii: &[u8; 0x80]) -> [u8; 0x100] {
        let mut symbols = [0; 0x100];
        symbols[CharKind::Other.entry().into()..][..HEADER]
            .copy_from_slice(array_at::<HEADER>(self.table, 0));
        symbols[0x80..].copy_from_slice(ascii);
        symbols
    }

    /// The symbol at `place` on the page with that `number`, unless that page is a shared one.
    #[inline(always)]
    pub const fn own_symbol(&self, number: u8, place: u8) -> Option<u8> {
        let (own, at) = (self.own(), number as usize * PAGE + place as usize);
        if at < own.len() { Some(own[at]) } else { None }
    }

    /// The entry at `place` on the shared page with that `number`.
    #[inline(always)]
    pub const fn shared_entry(&self, number: u8, place: u8) -> u8 {
        if let Some(shared) = self.shared { shared.on_page(number, place) } else { 0 }
    }

    /// The symbol of the character beyond ASCII at `place` on `page`, which lies before [`Self::end`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn symbol(&self, page: usize, place: u8) -> u8 {
        if let Some(shared) = self.only_shared() {
            return self.symbol_of_kind(shared.on_page(byte_at(&shared.numbers, page), place));
        }
        let number = byte_at(self.own(), page);
        match self.own_symbol(number, place) {
            Some(symbol) => symbol,
            None => self.symbol_of_kind(self.shared_entry(number, place)),
        }
    }

    /// The symbol of the character whose UTF-8 is `lead` and `last`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn symbol_of_two(&self, lead: u8, last: u8) -> u8 {
        let code = (lead as usize & 0x1F) << 6 | last as usize & 0x3F;
        // The first eight shared pages all differ, so they are stored in order and need no index.
        if let Some(shared) = self.only_shared() {
            return self.symbol_of_kind(shared.entries[code]);
        }
        if byte_at(self.table, HEADER - 1) & OPENS_IN_ORDER != 0 {
            return byte_at(self.own(), (self.end() >> 16) as usize * PLANE + code);
        }
        self.symbol(code / PAGE, code as u8)
    }
}

impl Pages<'_> {
    pub(super) fn write(self, out: &mut impl ByteSink) {
        Section::write(self.table, out);
    }

    /// Checks that each page is there, and returns the symbols that they give beyond ASCII, with repeats.
    #[cfg(feature = "validate")]
    pub(super) fn check(&self) -> Result<Vec<u8>, Invalid> {
        let planes = (self.end() >> 16) as usize;
        let mut numbers = Vec::from_iter((0..planes).flat_map(|plane| *self.plane(plane)));
        let mut symbols = Vec::new();
        if planes > 0 {
            symbols.extend((0x80..=0xFF).map(|place| self.symbol(0, place)));
            numbers.remove(0);
        }
        numbers.sort_unstable();
        numbers.dedup();
        for number in numbers {
            if let Page::Own(page) = self.page(number) {
                let own = planes..self.own().len() / PAGE;
                ensure(own.contains(&number.into()), "each page is there")?;
                symbols.extend(page);
            }
        }
        if self.shared.is_some() {
            symbols.extend(CharKind::ALL.iter().map(|kind| self.symbol_of_kind(kind.entry())));
        }
        Ok(symbols)
    }
}
