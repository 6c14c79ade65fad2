//! The one table of a search, or of a `FromMatch`, on a hosted target.
//!
//! It records each decision of the compiler, so the kernels that run it serve every pattern. A header of
//! fixed size has the [`Settings`] and where each [`Part`] ends, so a kernel reaches a part without reading
//! the others. A part that the pattern does not need is empty.

use super::MemoPlan;
use crate::automata::Label;
#[cfg(feature = "validate")]
use crate::automata::{Accelerated, Alphabet, Parallel, Trie, Unit};
use crate::kernels::Filter;
use crate::wire::{Byte, ByteSink, Cells, Flag, Number, Reader, array_at, chunk_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure, rewrites};

tags! {
    /// What finds the leftmost-first match in linear time.
    pub enum FindEngine {
        /// [`Part::Anchored`], as a match can only start where the search does.
        Anchored,
        /// [`Part::Reverse`], as a match can only end where the haystack does.
        Reverse,
        /// [`Part::Literal`] or [`Part::Anchored`], tried at each place. Few attempts can read one byte.
        Retry,
        /// [`Part::Forward`] finds the end of the match, and [`Part::Reverse`] its start.
        ForwardReverse,
        /// [`Part::Positions`], with a bit for each.
        Parallel,
        /// [`Part::Trie`], tried at each place.
        Trie,
    }
}

tags! {
    /// What finds the groups of a match.
    pub enum GroupsEngine {
        /// Nothing, as each spans the whole match.
        Whole,
        /// [`Part::Tagged`].
        Tagged,
        /// [`Part::Positions`], along the one path that leads to the match's end.
        Walk,
    }
}

tags! {
    /// A part of a [`SearchTable`]. Each DFA is an [`Accelerated`](crate::automata::Accelerated).
    pub enum Part {
        /// The symbols of all the automata, as an [`Alphabet`](crate::automata::Alphabet) whose map is an
        /// array from byte zero.
        Alphabet,
        /// If a match starts where the search does and is not empty, a [`ByteSet`](crate::kernels::ByteSet) of
        /// its first bytes.
        FirstBytes,
        /// If a match spans the haystack and is not empty, a [`ByteSet`](crate::kernels::ByteSet) of its
        /// last bytes.
        LastBytes,
        /// The prefilter's test. It looks for what follows a *cut*, a set of positions of which every match
        /// passes one. They may be the first, or lie inside the pattern, as `i` does in `[a-z]+ing`.
        Filter,
        /// A second filter, for a literal far from the first one's cut. An input with no candidate of it has no match.
        Required,
        /// A DFA that checks the rest of the pattern from the cut: label 1 says that it fits, and label 2
        /// that it may.
        After,
        /// For a cut inside the pattern, a DFA that finds how far back a match could start.
        Before,
        /// In place of [`Part::Before`], the positions before the cut, as a set of [`Part::Positions`].
        Head,
        /// If the pattern is a literal, its bytes with the ignored bits set, and then those bits.
        Literal,
        /// A DFA that finds the end of the match that starts at a given place.
        Anchored,
        /// If [`Part::Anchored`] reads long counts such as `[a-z]{1,63}` as `[a-z]+`, the set of the bytes that they
        /// take. A match of that DFA is right if it has no more of them in a row than [`Settings::rounds`].
        Counted,
        /// A DFA that finds the end of the leftmost match.
        Forward,
        /// A DFA that finds the start of the match with a given end.
        Reverse,
        /// The position automaton, as a [`Parallel`](crate::automata::Parallel).
        Positions,
        /// A bit for each of its positions that leads to a cycle, if an iterator must remember those.
        Cyclic,
        /// A list of words, as a [`Trie`](crate::automata::Trie).
        Trie,
        /// A tagged DFA. When it stops, the slots of the match, but for the first, are in the first registers.
        Tagged,
        /// If each alternative is a rule of that DFA and numbers its own groups from 1: how many groups come
        /// before each, and then how many there are, in four bytes each.
        Alternatives,
        /// For a set, a DFA that sees every match. Without it, the trie or the positions do.
        Census,
        /// The patterns for which each label of [`Part::Census`] stands, as one array of `u32`. Label `n` has
        /// the cells from `array[n - 1]` up to `array[n]`.
        CensusRules,
    }
}

layout! {
    /// What a [`SearchTable`] says beside its parts.
    pub struct Settings<'a> {
        /// What finds a match.
        pub engine: FindEngine as FindEngine,
        /// What finds the groups of a match.
        pub groups: GroupsEngine as GroupsEngine,
        /// Whether a match can only start where the search does.
        pub is_anchored: bool as Flag,
        /// Whether an engine may find an empty match inside a character, which must not count.
        pub may_split: bool as Flag,
        /// Whether the match must be found before its groups are.
        pub needs_start: bool as Flag,
        /// Whether the tagged DFA must be told where the match ends, as it could read far past that.
        pub needs_end: bool as Flag,
        /// For a count of one class, such as `[a-z]{2,8}`, its upper bound, capped at 255. The filter's bits
        /// then give the end of a match. It is zero for any other pattern.
        pub longest_run: u8 as Byte,
        /// Whether the filter tests the start of a match, and the literal or the anchored DFA alone confirms that.
        pub is_direct: bool as Flag,
        /// Whether a failed attempt also rules out every start inside what it read, except its last unit.
        pub may_leap: bool as Flag,
        /// The steps that failed attempts may take for each byte of progress, before the filter is left out.
        pub waste_limit: u8 as Byte,
        /// The last byte whose symbol the map gives by itself: 0xFF if the alphabet is of plain bytes, and else 0x7F.
        pub last_narrow: u8 as Byte,
        /// The fewest bytes in a match, or fewer.
        pub shortest: usize as Number(2),
        /// For `^…$`, one more than the most bytes in a match, so that so long a haystack is rejected unread. Zero
        /// means no bound.
        pub too_long: usize as Number(2),
        /// See [`Part::Counted`].
        pub rounds: usize as Number(2),
        /// The words in a set of [`Part::Positions`].
        pub set_words: usize as Number(2),
        /// How far the engine's DFA may read past a match before an iterator remembers it, or zero if an
        /// iterator never need.
        pub slack: usize as Number(4),
        /// Where each part starts in the table, and the last ends, in four bytes each.
        pub bounds: &'a [u8] as Bounds,
    }
}

/// The codec of [`Settings::bounds`].
enum Bounds {}

impl Bounds {
    const SIZE: usize = 4 * (Part::ALL.len() + 1);

    #[inline(always)]
    const fn read<'a>(table: &mut Reader<'a>) -> &'a [u8] {
        crate::wire::Take::read(table, Self::SIZE)
    }

    fn write(bounds: &[u8], out: &mut impl ByteSink) {
        crate::wire::Take::write(bounds, out, Self::SIZE);
    }
}

/// The bytes of the [`Settings`].
const HEADER: usize = 23 + Bounds::SIZE;
/// Where the alphabet's map starts, after its form and the bounds of its window.
const MAP: usize = HEADER + 4;
/// The fewest bytes in a table. Any byte is then an index into the map, even where that has only ASCII.
const FRONT: usize = MAP + 256;

/// The settings and then the parts, of which the alphabet is the first.
#[derive(Clone, Copy, Debug)]
pub struct SearchTable<'a> {
    /// All that lies at a fixed place, so that reading it takes no check.
    front: &'a [u8; FRONT],
    bytes: &'a [u8],
}

impl<'a> SearchTable<'a> {
    /// A view of `bytes`.
    #[inline(always)]
    pub const fn new(bytes: &'a [u8]) -> Self {
        Self { front: array_at(bytes, 0), bytes }
    }

    /// The settings. The optimiser reads only those that are used.
    #[inline(always)]
    pub const fn settings(&self) -> Settings<'a> {
        Settings::read(&mut Reader(self.front))
    }

    /// What an iterator must remember.
    #[inline(always)]
    pub const fn memo_plan(&self) -> MemoPlan<'a> {
        MemoPlan { slack: self.settings().slack, cyclic: self.part(Part::Cyclic) }
    }

    /// The bytes of `part`.
    #[inline(always)]
    pub const fn part(&self, part: Part) -> &'a [u8] {
        let bounds = array_at::<8>(self.front, HEADER - Bounds::SIZE + 4 * part as usize);
        let start = u32::from_le_bytes(*array_at(bounds, 0)) as usize;
        let end = u32::from_le_bytes(*array_at(bounds, 4)) as usize;
        let Some((front, _)) = self.bytes.split_at_checked(end) else { return &[] };
        front.split_at(if start < end { start } else { end }).1
    }

    /// Whether `part` is there.
    #[inline(always)]
    pub const fn has(&self, part: Part) -> bool {
        let bounds = array_at::<8>(self.front, HEADER - Bounds::SIZE + 4 * part as usize);
        u32::from_le_bytes(*array_at(bounds, 0)) != u32::from_le_bytes(*array_at(bounds, 4))
    }

    /// The symbol of each byte that is a unit by itself.
    #[inline(always)]
    pub const fn byte_symbols(&self) -> &'a [u8; 256] {
        array_at(self.front, MAP)
    }

    /// [`Part::Filter`] or [`Part::Required`], if it is there.
    #[inline]
    pub const fn filter(&self, part: Part) -> Option<Filter<'a>> {
        match self.part(part) {
            [] => None,
            filter => Some(Filter::read(&mut Reader(filter))),
        }
    }

    /// The groups that come before an alternative, and before the next; see [`Part::Alternatives`].
    #[inline]
    pub fn groups_of(&self, alternative: usize) -> Option<[usize; 2]> {
        let bounds = chunk_at::<8>(self.part(Part::Alternatives), alternative.checked_mul(4)?)?;
        Some([0, 4].map(|at| u32::from_le_bytes(*array_at(bounds, at)) as usize))
    }

    /// The rules for which a label of [`Part::Census`] stands.
    #[inline]
    pub fn census_rules(&self, label: Label) -> impl Iterator<Item = usize> + use<'a> {
        let cells = Cells { bytes: self.part(Part::CensusRules), width: 4 };
        let end = cells.get(label).min(cells.bytes.len());
        (cells.get(label.wrapping_sub(1))..end).map(move |index| cells.get(index))
    }
}

impl SearchTable<'_> {
    /// Writes a table to `out`, which is empty. `part` gives the bytes of each; the bounds in `settings` do not count.
    pub fn write<'p>(settings: Settings, part: impl Fn(Part) -> &'p [u8], out: &mut impl ByteSink) {
        let (mut bounds, mut end) = ([(HEADER as u32).to_le_bytes(); Part::ALL.len() + 1], HEADER);
        for (bound, &each) in bounds[1..].iter_mut().zip(Part::ALL) {
            end += part(each).len();
            *bound = (end as u32).to_le_bytes();
        }
        Settings { bounds: bounds.as_flattened(), ..settings }.write(out);
        Part::ALL.iter().for_each(|&each| out.extend_from_slice(part(each)));
        out.pad_to(FRONT);
    }

    /// Checks every offset and state number of a table for `rules` patterns, which is run with `words` of
    /// scratch.
    #[cfg(feature = "validate")]
    pub fn validate(table: &[u8], rules: usize, words: usize) -> Result<(), Invalid> {
        let search = SearchTable::new(table);
        let (settings, has) = (search.settings(), |part| search.has(part));
        rewrites(table, |out| SearchTable::write(settings, |part| search.part(part), out))?;
        let alphabet = Alphabet::new(search.part(Part::Alphabet));
        let has_symbol =
            |byte: u8| alphabet.map.symbol(byte) == search.byte_symbols()[usize::from(byte)].into();
        let last = if let Unit::Byte = alphabet.unit { 0xFF } else { 0x7F };
        ensure(last == settings.last_narrow, "the settings fit the alphabet")?;
        ensure((0..=last).all(has_symbol), "the map has every byte")?;
        let symbols = &alphabet.check()?;

        let alternatives = (search.part(Part::Alternatives).len() / 4).saturating_sub(1);
        let lists = Cells { bytes: search.part(Part::CensusRules), width: 4 }.get(0);
        for (part, labels, registers) in [
            (Part::After, 2, 0),
            (Part::Before, 1, 0),
            (Part::Anchored, rules, 0),
            (Part::Forward, rules, 0),
            (Part::Reverse, 1, 0),
            (Part::Tagged, rules.max(alternatives), words),
            (Part::Census, lists.saturating_sub(1), 0),
        ] {
            if has(part) {
                let dfa = Accelerated::new(search.part(part)).ok_or(Invalid("a DFA is whole"))?;
                dfa.check(symbols, labels, registers)?;
            }
        }
        ensure(
            (1..lists).flat_map(|label| search.census_rules(label)).all(|rule| rule < rules),
            "each label is a rule",
        )?;
        if has(Part::Positions) {
            let nfa = Parallel::new(search.part(Part::Positions));
            ensure(nfa.words == settings.set_words, "the sets have room for the positions")?;
            nfa.check(symbols, rules, words)?;
        }
        if has(Part::Trie) {
            Trie::new(search.part(Part::Trie)).check(symbols, rules)?;
        }
        for part in [Part::Filter, Part::Required] {
            search.filter(part).map_or(Ok(()), |filter| filter.check())?;
        }

        let can_attempt = has(Part::Literal) || has(Part::Anchored);
        let can_find = match settings.engine {
            FindEngine::Anchored => has(Part::Anchored) || !settings.needs_start,
            FindEngine::Reverse => has(Part::Reverse),
            FindEngine::Retry => can_attempt,
            FindEngine::ForwardReverse => {
                has(Part::Forward) && has(Part::Reverse) && (can_attempt || !has(Part::Filter))
            }
            FindEngine::Parallel => has(Part::Positions),
            FindEngine::Trie => has(Part::Trie),
        };
        let can_capture = match settings.groups {
            GroupsEngine::Whole => true,
            GroupsEngine::Tagged => has(Part::Tagged),
            GroupsEngine::Walk => has(Part::Positions),
        };
        ensure(can_find && can_capture, "each engine has its automata")
    }
}

impl Settings<'_> {
    /// The settings of an `engine` with nothing around it, and no groups.
    pub fn of(engine: FindEngine) -> Self {
        Self { engine, needs_start: true, last_narrow: 0xFF, ..Self::read(&mut Reader(&[])) }
    }
}

#[cfg(all(test, feature = "validate"))]
#[test]
fn round_trip() {
    use crate::automata::ByteMap;
    use crate::wire::bytes;
    let symbols: [u8; 256] = core::array::from_fn(|byte| (byte == 0x61).into());
    let alphabet =
        bytes(|out| Alphabet { map: ByteMap::full(&symbols), unit: Unit::Byte }.write(out));
    let encode = |settings| {
        let part = |part| match part {
            Part::Alphabet => &alphabet[..],
            Part::Literal => b"a\0",
            _ => &[],
        };
        bytes(|out| SearchTable::write(settings, part, out))
    };
    let table = encode(Settings { slack: 70_000, ..Settings::of(FindEngine::Retry) });
    let search = SearchTable::new(&table);
    assert_eq!((search.settings().slack, search.byte_symbols()), (70_000, &symbols));
    assert_eq!((search.part(Part::Literal), search.has(Part::Trie)), (&b"a\0"[..], false));
    assert_eq!(SearchTable::validate(&table, 1, 0), Ok(()));
    assert_eq!(
        SearchTable::validate(&encode(Settings::of(FindEngine::Trie)), 1, 0),
        Err(Invalid("each engine has its automata"))
    );
}
