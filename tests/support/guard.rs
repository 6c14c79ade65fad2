//! Inputs of every length, against pages that must not be read.

use region::{Allocation, Protection};

/// Memory between two pages that must not be read.
pub struct Guarded(Allocation);

impl Guarded {
    const ROOM: usize = 64 << 10;

    #[expect(clippy::new_without_default, reason = "it maps memory")]
    /// Maps the memory.
    pub fn new() -> Self {
        let page = region::page::size();
        let memory = region::alloc(Self::ROOM + 2 * page, Protection::NONE).unwrap();
        // SAFETY: the pages lie within `memory`, and nothing points into them yet.
        unsafe {
            region::protect(memory.as_ptr::<u8>().add(page), Self::ROOM, Protection::READ_WRITE)
                .unwrap()
        };
        Self(memory)
    }

    /// Shows `check` a copy of `input` against each guard. The length decides the alignment of one.
    pub fn each_side(&mut self, input: &[u8], mut check: impl FnMut(&[u8])) {
        // SAFETY: `new` made these bytes writable, and `self` is borrowed for as long as they are.
        let room = unsafe {
            std::slice::from_raw_parts_mut(
                self.0.as_mut_ptr::<u8>().add(region::page::size()),
                Self::ROOM,
            )
        };
        for start in [0, Self::ROOM - input.len()] {
            let place = &mut room[start..start + input.len()];
            place.copy_from_slice(input);
            check(place);
        }
    }
}

/// `unit` repeated and cut to each of `lengths`: as it is, and with `flaw` written over each place,
/// or over some places if it is long.
pub fn variants(
    unit: &str,
    flaw: &[u8],
    lengths: impl IntoIterator<Item = usize>,
) -> impl Iterator<Item = Vec<u8>> {
    lengths.into_iter().flat_map(move |len| {
        let good: Vec<u8> = unit.bytes().cycle().take(len).collect();
        let places = (0..(len + 1).saturating_sub(flaw.len())).rev().step_by(1 + len / 140 * 9);
        [good.clone()]
            .into_iter()
            .chain(places.map(move |at| [&good[..at], flaw, &good[at + flaw.len()..]].concat()))
    })
}
