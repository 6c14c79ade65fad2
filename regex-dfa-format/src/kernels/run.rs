//! A first byte and then a run of one class, such as a name or a hash of any length.

use crate::wire::Section;
#[cfg(feature = "write")]
use crate::wire::{Invalid, ensure};

layout! {
    /// What a vector needs to check such an input.
    pub struct Run<'a> {
        /// For each byte, 1 if it may come first.
        pub firsts: &'a [u8] as Section,
        /// For each length of input, 1 if it may match.
        pub lengths: &'a [u8] as Section,
        /// The first byte and the last of each range of the class.
        pub ranges: &'a [u8] as Section,
    }
}

#[cfg(feature = "write")]
impl Run<'_> {
    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let is_range = |range: &[u8]| matches!(range, [first, last] if first <= last);
        ensure(
            self.firsts.len() == 0x100 && self.ranges.chunks(2).all(is_range),
            "a run has whole ranges",
        )
    }
}

#[cfg(all(test, feature = "write"))]
#[test]
fn round_trip() {
    let run = Run { firsts: &[1; 0x100], lengths: &[0, 0, 1], ranges: b"az" };
    let table = crate::wire::bytes(|out| run.write(out));
    assert_eq!((Run::read(&mut crate::wire::Reader(&table)), run.check()), (run, Ok(())));
}
