//! The symbol of each character below U+20000, by two loads and no branch.

#[cfg(feature = "write")]
use crate::wire::{Bytes, bytes, distinct_rows, spread};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};
use crate::wire::{Section, Take, array_at, byte_at};

/// The characters on a page.
const PAGE: usize = 256;
const PAGES: usize = (Pages::END >> 8) as usize;

layout! {
    /// The table.
    pub struct Pages<'a> {
        /// The number of each page among the distinct ones.
        numbers: &'a [u8] as Take(PAGES),
        /// The symbols on each of those. Surrogates have that of invalid UTF-8.
        symbols: &'a [u8] as Section,
    }
}

impl Pages<'_> {
    /// The first character that it lacks.
    pub const END: u32 = 0x2_0000;

    /// The number of each page of the first `plane` or the second.
    #[inline(always)]
    pub fn plane(&self, plane: usize) -> &[u8; PAGE] {
        array_at(self.numbers, plane * PAGE)
    }

    /// The symbols on the page with that `number`.
    #[inline(always)]
    pub fn page(&self, number: u8) -> &[u8; PAGE] {
        array_at(self.symbols, usize::from(number) * PAGE)
    }

    /// The symbol of the character at `place` on `page`.
    #[inline(always)]
    pub fn symbol(&self, page: usize, place: u8) -> u8 {
        let numbers = array_at::<PAGES>(self.numbers, 0);
        byte_at(self.symbols, usize::from(byte_at(numbers, page)) * PAGE + usize::from(place))
    }
}

#[cfg(feature = "write")]
impl Pages<'_> {
    /// From the first character of each run and its symbol, unless there are too many distinct pages.
    pub fn encode(runs: &[(u32, u8)], invalid: u8) -> Option<Bytes> {
        let mut all = spread(runs, Self::END);
        all[0xD800..0xE000].fill(invalid);
        let (numbers, symbols) = distinct_rows(all.chunks(PAGE))?;
        Some(bytes(|out| Pages { numbers: &numbers, symbols: &symbols }.write(out)))
    }

    #[cfg(feature = "validate")]
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        ensure(
            self.numbers.iter().all(|&number| usize::from(number) < self.symbols.len() / PAGE),
            "each page has symbols",
        )
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    let table = Pages::encode(&[(0, 1), (0x430, 2), (0x1_F600, 3), (0x10_0000, 1)], 9).unwrap();
    let pages = Pages::read(&mut crate::wire::Reader(&table));
    let found =
        [0x42F, 0x430, 0xD800, 0xE000, 0x1_FFFF].map(|code| pages.symbol(code >> 8, code as u8));
    assert_eq!((found, pages.check()), ([1, 2, 9, 2, 3], Ok(())));
}
