//! Writes [`Skips`].

use regex_dfa_format::kernels::{ByteSet, Skips};

use super::numbers::bytes;

/// The bytes of [`Skips`], from the number of each state's cycle, or 0, and each cycle's bytes and period.
pub fn skips(numbers: &[u8], cycles: &[(Vec<u8>, u8)]) -> Vec<u8> {
    let used = numbers.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1);
    let mut records = Vec::new();
    for (members, period) in cycles {
        records.extend_from_slice(&ByteSet::encode(members));
        records.push(*period);
    }
    bytes(|out| Skips { numbers: &numbers[..used], cycles: &records }.write(out))
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::wire::Reader;

    use super::*;

    #[test]
    fn round_trip() {
        let table = skips(&[0, 1, 0], &[(b"ab".into(), 2)]);
        let skips = Skips::read(&mut Reader(&table));
        let found = [0, 1, 2]
            .map(|index| skips.cycle(index).map(|(set, period)| (set.contains(b'b'), period)));
        assert_eq!((found, skips.check(3)), ([None, Some((true, 2)), None], Ok(())));
    }
}
