//! Stand-ins for generic code of the standard library, for the writers, the compiler and the macros. Each
//! instance of that code is large, and users wait for all of them to compile.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

/// `collect` into a `Vec`, which the library builds anew, on a dozen functions, for each chain of adapters.
pub trait IntoVec: IntoIterator + Sized {
    /// The items, in order.
    fn into_vec(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: IntoIterator> IntoVec for I {}

/// `extend`, likewise.
pub trait PushAll<T> {
    /// Appends `items`, in order.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

/// The values of `items`, unless one has none.
pub fn all_some<T>(items: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut values = Vec::new();
    for item in items {
        values.push(item?);
    }
    Some(values)
}

/// The two halves of `pairs`.
pub fn unzip<A, B>(pairs: impl IntoIterator<Item = (A, B)>) -> (Vec<A>, Vec<B>) {
    let (mut firsts, mut seconds) = (Vec::new(), Vec::new());
    for (first, second) in pairs {
        firsts.push(first);
        seconds.push(second);
    }
    (firsts, seconds)
}

/// The numbers below `end` that are `wanted`, in order.
pub fn indices_where(end: usize, wanted: &dyn Fn(usize) -> bool) -> Vec<usize> {
    (0..end).filter(|&index| wanted(index)).into_vec()
}

/// The first of `items` that has the lowest rank.
pub fn least_by_rank<T>(items: impl IntoIterator<Item = T>, rank: &dyn Fn(&T) -> u64) -> Option<T> {
    let (mut least, mut lowest) = (None, 0);
    for item in items {
        let own = rank(&item);
        if least.is_none() || own < lowest {
            (least, lowest) = (Some(item), own);
        }
    }
    least
}

/// A stable sort by rising rank.
pub fn sort_by_rank<T: Clone>(items: &mut [T], rank: impl Fn(&T) -> u64) {
    let mut ranks = Vec::with_capacity(items.len());
    for item in &*items {
        ranks.push(rank(item));
    }
    let before = &items.to_vec()[..];
    let order = &rising_order(&ranks)[..];
    let mut place = 0;
    while place < order.len() {
        items[place] = before[order[place]].clone();
        place += 1;
    }
}

/// The indices of `ranks` by rising rank, and then by index. This is a bottom-up merge sort in plain
/// loops, which unoptimised is several times as quick as the library's sort.
fn rising_order(ranks: &[u64]) -> Box<[usize]> {
    let len = ranks.len();
    let mut order: Box<[usize]> = (0..len).collect();
    let mut merged = order.clone();
    let mut width = 1;
    while width < len {
        let mut place = 0;
        while place < len {
            let middle = if place + width < len { place + width } else { len };
            let end = if middle + width < len { middle + width } else { len };
            let (mut left, mut right) = (place, middle);
            while place < end {
                let is_left =
                    right == end || left < middle && ranks[order[left]] <= ranks[order[right]];
                let taken = if is_left { &mut left } else { &mut right };
                merged[place] = order[*taken];
                *taken += 1;
                place += 1;
            }
        }
        core::mem::swap(&mut order, &mut merged);
        width *= 2;
    }
    order
}

/// Numbers distinct values from zero, in the order in which they come.
///
/// A value is known by the bytes that its `Hash` writes, so that one hash table serves every `T`. Unequal
/// values must write unequal bytes, as they do where `Hash` is derived. A slice of integers is written at
/// once, and so is the quickest kind of value.
#[derive(Clone, Debug)]
pub struct Numbering<T: ?Sized> {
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
    pub fn count(&self) -> usize {
        self.table.count
    }

    /// The number of `value`, if it has one.
    pub fn find(&self, value: &T) -> Option<usize> {
        let mut key = Recorder(Vec::with_capacity(64));
        value.hash(&mut key);
        self.table.find(&key.0, hash(&key.0))
    }

    /// The number of `value`, which is the next one if it is new.
    pub fn number(&mut self, value: &T) -> usize {
        value.hash(&mut self.table.keys);
        self.table.number_last_key()
    }

    /// The number of `value`, which is appended to `values` if it is new.
    pub fn intern(&mut self, values: &mut Vec<T>, value: T) -> usize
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

/// A hash table of byte strings, with linear probing.
#[derive(Clone, Debug, Default)]
struct KeyTable {
    /// The keys, end to end.
    keys: Recorder,
    /// Where the last key that has a number ends.
    end: usize,
    count: usize,
    /// Their number is zero or a power of two, and at most half are in use.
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
    fn find(&self, key: &[u8], hash: usize) -> Option<usize> {
        let mask = self.slots.len().checked_sub(1)?;
        let mut slot = hash & mask;
        while let Some(entry) = &self.slots[slot] {
            if entry.hash == hash && self.keys.0[entry.start..entry.end] == *key {
                return Some(entry.number);
            }
            slot = (slot + 1) & mask;
        }
        None
    }

    /// The number of the key that was just appended to `keys`. It stays there only if it is new.
    fn number_last_key(&mut self) -> usize {
        let key = &self.keys.0[self.end..];
        let hash = hash(key);
        if let Some(number) = self.find(key, hash) {
            self.keys.0.truncate(self.end);
            return number;
        }
        let entry = Entry { hash, start: self.end, end: self.end + key.len(), number: self.count };
        if 2 * self.count == self.slots.len() {
            self.grow();
        }
        self.insert(entry);
        self.end = entry.end;
        self.count += 1;
        entry.number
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
        for slot in &core::mem::replace(&mut self.slots, larger) {
            if let Some(entry) = *slot {
                self.insert(entry);
            }
        }
    }
}

/// Mixes in eight bytes at a time, by a multiplication whose high half is folded onto the low one.
fn hash(mut bytes: &[u8]) -> usize {
    /// 2⁶⁴ divided by the golden ratio.
    const FACTOR: u128 = 0x9E37_79B9_7F4A_7C15;
    let mut hash = bytes.len() as u64;
    loop {
        let word;
        (word, bytes) = match *bytes {
            [a, b, c, d, e, f, g, h, ref rest @ ..] => {
                (u64::from_ne_bytes([a, b, c, d, e, f, g, h]), rest)
            }
            [byte, ref rest @ ..] => (byte as u64, rest),
            [] => return hash as usize,
        };
        let product = ((hash ^ word) as u128).wrapping_mul(FACTOR);
        hash = product as u64 ^ (product >> 64) as u64;
    }
}

/// Keeps all that it is given to hash.
#[derive(Clone, Debug, Default)]
struct Recorder(Vec<u8>);

impl Hasher for Recorder {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        unreachable!("only the bytes are wanted")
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

#[test]
fn sorting_by_rank_is_stable() {
    for len in 0..70 {
        let mut items: Vec<(u64, u64)> = (0..len).map(|index| (index * 37 % 11, index)).collect();
        let mut expected = items.clone();
        expected.sort();
        sort_by_rank(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
