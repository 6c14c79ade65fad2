//! Writes a [`Filter`] of each kind.

use regex_dfa_format::kernels::{ByteSet, Filter, FilterKind, Grams, Masked};

use super::numbers::bytes;

fn filter(kind: FilterKind, count: usize, probes: &[u8]) -> Vec<u8> {
    bytes(|out| Filter { kind, count, may_overrun: false, probes }.write(out))
}

/// A filter of [`FilterKind::Masked`].
pub fn masked_filter(list: &[Masked]) -> Vec<u8> {
    let probes = list.iter().flat_map(|probe| [probe.offset, probe.ignored, probe.byte]);
    filter(FilterKind::Masked, list.len(), &probes.collect::<Vec<_>>())
}

/// A filter of a `kind` that has buckets, from each offset and the bytes of each bucket there.
pub fn buckets_filter(kind: FilterKind, may_overrun: bool, list: &[(u8, Vec<Vec<u8>>)]) -> Vec<u8> {
    let mut probes = Vec::new();
    for (offset, buckets) in list {
        let (mut by_low, mut by_high) = ([0; 16], [0; 16]);
        for (bucket, members) in buckets.iter().enumerate() {
            for &byte in members {
                by_low[usize::from(byte & 15)] |= 1 << bucket;
                by_high[usize::from(byte >> 4)] |= 1 << bucket;
            }
        }
        probes.extend_from_slice(&[&[*offset][..], &by_low, &by_high].concat());
    }
    bytes(|out| Filter { kind, count: list.len(), may_overrun, probes: &probes }.write(out))
}

/// A filter of [`FilterKind::Run`].
pub fn run_filter(members: &[u8], len: usize) -> Vec<u8> {
    filter(FilterKind::Run, len, &ByteSet::encode(members))
}

/// A filter of [`FilterKind::Hashed`].
pub fn hashed_filter(Grams { len, ignored, table }: Grams) -> Vec<u8> {
    filter(FilterKind::Hashed, len, &[&[ignored], table].concat())
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::kernels::Buckets;
    use regex_dfa_format::wire::Reader;

    use super::*;

    #[test]
    fn round_trip() {
        let probe = Masked { offset: 2, ignored: 0x20, byte: b'h' };
        const GRAMS: Grams = Grams { len: 3, ignored: 0x20, table: &[1, 2] };
        let tables = [
            masked_filter(&[probe]),
            buckets_filter(FilterKind::Buckets, true, &[(5, [b"a".into(), b"q".into()].into())]),
            run_filter(b"01", 4),
            hashed_filter(GRAMS),
        ];
        let [masked, buckets, run, hashed] =
            tables.each_ref().map(|table| Filter::read(&mut Reader(table)));
        assert_eq!([masked, buckets, run, hashed].map(|filter| filter.check()), [Ok(()); 4]);
        assert_eq!(hashed.grams(), Some(GRAMS));
        assert_eq!(masked.masked(0), probe);
        let Buckets { offset, by_low, by_high } = buckets.buckets(0);
        assert_eq!((offset, by_low[1], by_high[6], by_high[7]), (5, 0b11, 0b01, 0b10));
        assert!(run.count == 4 && run.set().contains(b'1') && !run.set().contains(b'2'));
    }
}
