//! Tags: the ends of groups that lie between one position and the next.
//!
//! In `(a)(b)`, the edge from `a` to `b` has the slots 3 and 4: group 1 closes, and group 2 opens.

use std::collections::HashMap;

index_type! {
    /// One end of a group: `2g` is where group `g` opens, and `2g + 1` where it closes.
    Slot
}
index_type! {
    /// A set of slots in a [`TagSets`].
    Tags
}

impl Slot {
    /// Where the whole match ends.
    pub const END: Self = Self(1);
}

impl Tags {
    /// The empty set.
    pub const NONE: Self = Self(0);
}

/// Sets of slots as linked lists that share their tails, each made once. Set `n` is `links[n - 1]`:
/// an earlier set, and one higher slot.
#[derive(Clone, Debug, Default)]
pub struct TagSets {
    links: Vec<(Tags, Slot)>,
    /// The results of [`Self::with`] so far.
    known: HashMap<(Tags, Slot), Tags>,
}

impl TagSets {
    /// A set without its highest slot, and that slot. Returns `None` for the empty set.
    pub(crate) fn split_last(&self, tags: Tags) -> Option<(Tags, Slot)> {
        Some(self.links[tags.index().checked_sub(1)?])
    }

    /// The members of a set, from the highest.
    pub fn slots(&self, tags: Tags) -> impl Iterator<Item = Slot> {
        std::iter::successors(self.split_last(tags), |link| self.split_last(link.0))
            .map(|link| link.1)
    }

    /// The set `tags` with `slot` added. It adds the look-ups that this takes to `work`.
    pub(super) fn with(&mut self, mut tags: Tags, slot: Slot, work: &mut usize) -> Tags {
        let mut higher = Vec::new();
        let mut result = loop {
            *work += 1;
            match self.split_last(tags) {
                Some((_, last)) if last == slot => break tags,
                Some((rest, last)) if last > slot && !self.known.contains_key(&(tags, slot)) => {
                    higher.push((std::mem::replace(&mut tags, rest), last));
                }
                _ => break self.link(tags, slot),
            }
        };
        while let Some((before, last)) = higher.pop() {
            result = self.link(result, last);
            self.known.insert((before, slot), result);
        }
        result
    }

    fn link(&mut self, tags: Tags, slot: Slot) -> Tags {
        *self.known.entry((tags, slot)).or_insert_with(|| {
            self.links.push((tags, slot));
            Tags::new(self.links.len())
        })
    }

    /// The slots of both sets.
    pub(super) fn union(&mut self, a: Tags, b: Tags, work: &mut usize) -> Tags {
        if a.0 == 0 || b.0 == 0 {
            return Tags(a.0 | b.0);
        }
        let slots: Vec<_> = self.slots(b).collect();
        slots.into_iter().rfold(a, |tags, slot| self.with(tags, slot, work))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    #[test]
    fn an_edge_has_the_ends_of_groups_that_it_passes() {
        let followpos = Stages::new("(a)(b)").followpos;
        assert!(followpos.tags.slots(followpos.follow[0][0].tags).eq([Slot(4), Slot(3)]));
    }

    #[test]
    fn equal_sets_have_one_number() {
        let (mut sets, work) = (TagSets::default(), &mut 0);
        let mut of = |slots: [u32; 3]| {
            slots.into_iter().fold(Tags::NONE, |tags, slot| sets.with(tags, Slot(slot), work))
        };
        assert_eq!(of([2, 3, 5]), of([5, 2, 3]));
        assert_ne!(of([2, 3, 5]), of([5, 2, 2]));
    }
}
