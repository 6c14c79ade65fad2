//! Stand-ins for generic code of the standard library, for the writers, the compiler and the macros. Each
//! instance of that code is large, and users wait for all of them to compile.

use alloc::collections::BTreeMap;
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
    let (before, mut order) = (items.to_vec(), Vec::with_capacity(items.len()));
    for item in &before {
        order.push((rank(item), order.len()));
    }
    order.sort();
    for (place, (_, origin)) in order.into_iter().enumerate() {
        items[place] = before[origin].clone();
    }
}

/// Numbers distinct values from zero, in the order in which they come.
///
/// A value is known by the bytes that its `Hash` writes, so that one kind of map serves every `T`. Unequal
/// values must write unequal bytes, as they do where `Hash` is derived. Unoptimised, it is slower than a hash
/// map where values are small and many.
#[derive(Clone, Debug)]
pub struct Numbering<T: ?Sized> {
    numbers: BTreeMap<Vec<u8>, usize>,
    values: PhantomData<fn(&T)>,
}

impl<T: ?Sized> Default for Numbering<T> {
    fn default() -> Self {
        Self { numbers: BTreeMap::new(), values: PhantomData }
    }
}

impl<T: Hash + ?Sized> Numbering<T> {
    /// How many values have a number.
    pub fn count(&self) -> usize {
        self.numbers.len()
    }

    /// The number of `value`, if it has one.
    pub fn find(&self, value: &T) -> Option<usize> {
        self.numbers.get(&Spelling::of(value)).copied()
    }

    /// The number of `value`, which is the next one if it is new.
    pub fn number(&mut self, value: &T) -> usize {
        let next = self.count();
        *self.numbers.entry(Spelling::of(value)).or_insert(next)
    }

    /// The same, and appends `value` to `values` if it is new.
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

/// Keeps all that it is given to hash.
struct Spelling(Vec<u8>);

impl Spelling {
    fn of<T: Hash + ?Sized>(value: &T) -> Vec<u8> {
        let mut spelling = Self(Vec::new());
        value.hash(&mut spelling);
        spelling.0
    }
}

impl Hasher for Spelling {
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
