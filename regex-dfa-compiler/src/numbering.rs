//! Numbering distinct values, as the subset construction does with its sets of positions.
//!
//! It is what a `HashMap<T, usize>` would do. But macros run unoptimised, and there the standard map makes whole sets of
//! rules take 1.2 to 1.35 times as long to compile, and 1.1 to 1.2 times with `rustc-hash`. Outside such hot loops, use
//! the standard map.

use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

/// Numbers distinct values from zero, in the order in which they come.
///
/// Values are compared by the words that their `Hash` writes, so that one hash table serves every `T` and keeps no
/// `T` itself. Unequal values must therefore write unequal words, as they do where `Hash` is derived.
#[derive(Clone, Debug)]
pub(crate) struct Numbering<T: ?Sized> {
    table: KeyTable,
    values: PhantomData<fn(&T)>,
}

impl<T: ?Sized> Default for Numbering<T> {
    fn default() -> Self {
        Self { table: KeyTable::default(), values: PhantomData }
    }
}

impl<T: Hash + ?Sized> Numbering<T> {
    /// How many values have a number.
    pub(crate) fn count(&self) -> usize {
        self.table.count
    }

    /// The number of `value`, if it has one.
    pub(crate) fn find(&self, value: &T) -> Option<usize> {
        let mut key = Recorder::default();
        value.hash(&mut key);
        self.table.find(&key, 0)
    }

    /// The number of `value`, which is the next one if it is new.
    pub(crate) fn number(&mut self, value: &T) -> usize {
        value.hash(&mut self.table.keys);
        self.table.number_last_key()
    }

    /// The number of `value`, which is appended to `values` if it is new.
    pub(crate) fn intern(&mut self, values: &mut Vec<T>, value: T) -> usize
    where
        T: Sized,
    {
        let (next, number) = (self.count(), self.number(&value));
        if number == next {
            values.push(value);
        }
        number
    }
}

/// A hash table whose keys are strings of words, with linear probing. It indexes boxed slices in `while` loops, which
/// make no calls even unoptimised.
#[derive(Clone, Debug, Default)]
struct KeyTable {
    /// The keys, end to end.
    keys: Recorder,
    /// Where the last key that has a number ends.
    end: usize,
    count: usize,
    /// The number of slots is zero or a power of two, and at most half are in use.
    slots: Box<[Option<Entry>]>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    hash: usize,
    /// Where the key lies in [`KeyTable::keys`].
    start: usize,
    end: usize,
    number: usize,
}

impl KeyTable {
    /// The number of the key that `recorder` has from `start` on.
    fn find(&self, recorder: &Recorder, start: usize) -> Option<usize> {
        if self.count == 0 {
            return None;
        }
        let (hash, len) = (recorder.hash as usize, recorder.len - start);
        let mask = self.slots.len() - 1;
        let mut slot = hash & mask;
        while let Some(entry) = &self.slots[slot] {
            if entry.hash == hash && entry.end - entry.start == len {
                let mut same = 0;
                while same < len
                    && self.keys.words[entry.start + same] == recorder.words[start + same]
                {
                    same += 1;
                }
                if same == len {
                    return Some(entry.number);
                }
            }
            slot = (slot + 1) & mask;
        }
        None
    }

    /// The number of the key that was just appended to `keys`. It stays there only if it is new.
    fn number_last_key(&mut self) -> usize {
        let number = match self.find(&self.keys, self.end) {
            Some(number) => number,
            None => self.add_last_key(),
        };
        (self.keys.len, self.keys.hash) = (self.end, 0);
        number
    }

    fn add_last_key(&mut self) -> usize {
        if 2 * self.count == self.slots.len() {
            self.grow();
        }
        let (hash, number) = (self.keys.hash as usize, self.count);
        self.insert(Entry { hash, start: self.end, end: self.keys.len, number });
        (self.end, self.count) = (self.keys.len, number + 1);
        number
    }

    fn insert(&mut self, entry: Entry) {
        let mask = self.slots.len() - 1;
        let mut slot = entry.hash & mask;
        while self.slots[slot].is_some() {
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = Some(entry);
    }

    fn grow(&mut self) {
        let larger = vec![None; (2 * self.slots.len()).max(16)].into_boxed_slice();
        for slot in &std::mem::replace(&mut self.slots, larger) {
            if let Some(entry) = *slot {
                self.insert(entry);
            }
        }
    }
}

/// A `Hasher` that also keeps all that it is given, as words.
#[derive(Clone, Debug, Default)]
struct Recorder {
    /// The words, and from `len` on spare room.
    words: Box<[u64]>,
    len: usize,
    /// The hash of the words of the latest value.
    hash: u64,
}

impl Recorder {
    #[inline(always)]
    fn push(&mut self, word: u64) {
        /// 2⁶⁴ divided by the golden ratio.
        const FACTOR: u128 = 0x9E37_79B9_7F4A_7C15;
        if self.len == self.words.len() {
            self.grow();
        }
        self.words[self.len] = word;
        self.len += 1;
        // The high half of the product depends on every bit, and is folded onto the low half.
        let product = ((self.hash ^ word) as u128 + 1).wrapping_mul(FACTOR);
        self.hash = product as u64 ^ (product >> 64) as u64;
    }

    fn grow(&mut self) {
        let mut larger = vec![0; 2 * self.len + 16].into_boxed_slice();
        larger[..self.len].copy_from_slice(&self.words);
        self.words = larger;
    }
}

impl Hasher for Recorder {
    fn write(&mut self, mut bytes: &[u8]) {
        self.push(bytes.len() as u64);
        while let [a, b, c, d, e, f, g, h, ref rest @ ..] = *bytes {
            self.push(u64::from_ne_bytes([a, b, c, d, e, f, g, h]));
            bytes = rest;
        }
        let mut last = 0;
        while let [byte, ref rest @ ..] = *bytes {
            (last, bytes) = (last << 8 | byte as u64, rest);
        }
        self.push(last);
    }

    fn write_u8(&mut self, value: u8) {
        self.push(value as u64);
    }

    fn write_u32(&mut self, value: u32) {
        self.push(value as u64);
    }

    fn write_u64(&mut self, value: u64) {
        self.push(value);
    }

    fn write_usize(&mut self, value: usize) {
        self.push(value as u64);
    }

    fn finish(&self) -> u64 {
        self.hash
    }
}

#[test]
fn values_that_run_together_alike_get_different_numbers() {
    let (mut numbering, mut values) = (Numbering::default(), Vec::new());
    let all = [(&[1_u8, 2][..], "a"), (&[1], "\x02a"), (&[], ""), (&[1, 2], "a"), (&[0], "")];
    assert_eq!(all.map(|value| numbering.intern(&mut values, value)), [0, 1, 2, 0, 3]);
    assert_eq!(values, [all[0], all[1], all[2], all[4]]);
    assert_eq!([numbering.find(&all[4]), numbering.find(&(&[0, 0], ""))], [Some(3), None]);
}

#[test]
fn numbers_last_while_the_table_grows() {
    let mut numbering = Numbering::<[usize]>::default();
    let key = |number: usize| vec![number << 20; 1 + number % 5];
    assert_eq!(numbering.find(&[]), None);
    for number in 0..2000 {
        assert_eq!(numbering.find(&key(number)), None);
        assert_eq!(numbering.number(&key(number)), number);
        assert_eq!(numbering.number(&key(number / 2)), number / 2);
    }
    assert!((0..2000).all(|number| numbering.find(&key(number)) == Some(number)));
    assert_eq!(numbering.count(), 2000);
}
