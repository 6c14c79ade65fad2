//! Where a layout is written to.

/// A growing byte string: in practice the compiler's `Vec<u8>`, which this crate must not name.
pub trait ByteSink: for<'a> Extend<&'a u8> + AsMut<[u8]> {
    /// Appends `byte`.
    fn push(&mut self, byte: u8) {
        self.extend(&[byte]);
    }

    /// Appends `bytes`.
    fn extend_from_slice(&mut self, bytes: &[u8]) {
        self.extend(bytes);
    }

    /// Appends zeros until there are at least `len` bytes.
    fn pad_to(&mut self, len: usize) {
        for _ in self.as_mut().len()..len {
            self.push(0);
        }
    }
}

impl<T: for<'a> Extend<&'a u8> + AsMut<[u8]>> ByteSink for T {}
