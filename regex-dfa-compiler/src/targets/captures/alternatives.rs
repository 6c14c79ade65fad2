//! Letting the alternatives of a pattern share their slots.

use super::Capturers;
use crate::Options;
use crate::alphabet::Alphabet;
use crate::positions::followpos::Followpos;
use crate::positions::transform;
use crate::syntax::tree::Tree;

/// The fewest groups for which slots are shared. With fewer, there is little stack to save.
const MANY_GROUPS: usize = 6;

/// A pattern such as `(a)|(b)(c)|(d)`, with each alternative a rule that numbers its groups from 1. A
/// thread then carries the slots of one alternative, rather than those of all.
#[derive(Debug)]
pub(crate) struct Alternatives {
    pub(crate) followpos: Followpos,
    /// How many groups come before each alternative, and then how many there are in all.
    pub(crate) bounds: Vec<u32>,
}

impl Alternatives {
    /// Shares the slots of `tree`, which has `groups` and never matches the empty string. Returns
    /// `None` unless that at least halves them.
    pub(crate) fn new(tree: &Tree, groups: usize) -> Option<Self> {
        let all = (groups >= MANY_GROUPS).then(|| tree.alternatives())??;
        let bounds: Vec<_> =
            [0].into_iter().chain(all.iter().map(|alternative| alternative.groups)).collect();
        if 2 * most_groups(&bounds) > groups {
            return None;
        }
        let own_number =
            |number| Some(number - bounds[bounds.partition_point(|&bound| bound < number) - 1]);
        let mut followpos = Followpos::tagged(tree, &own_number).ok()?;
        transform::mark_alternatives(
            &mut followpos,
            &all.iter().map(|alternative| alternative.positions).collect::<Vec<_>>(),
        );
        Some(Self { followpos, bounds })
    }

    pub(crate) fn capturers<'a>(
        &'a self,
        alphabet: &'a Alphabet,
        options: &'a Options,
    ) -> Capturers<'a> {
        Capturers {
            alternatives: &self.bounds,
            ..Capturers::new(&self.followpos, alphabet, most_groups(&self.bounds), options, false)
        }
    }
}

/// The most groups in one alternative, given the `bounds` from
/// [`Capturer::alternatives`](super::Capturer::alternatives).
pub fn most_groups(bounds: &[u32]) -> usize {
    bounds.windows(2).map(|pair| (pair[1] - pair[0]) as usize).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stages::Stages;

    #[test]
    fn alternatives_share_slots_only_if_that_halves_them() {
        let bounds = |pattern| Some(Alternatives::new(&Stages::new(pattern).tree, 6)?.bounds);
        assert_eq!(bounds("(a)|(b)(c)|d|(e)(f)(g)"), Some(vec![0, 1, 3, 3, 6]));
        assert_eq!(bounds("(a)(b)|(c)(d)(e)(f)"), None);
    }
}
