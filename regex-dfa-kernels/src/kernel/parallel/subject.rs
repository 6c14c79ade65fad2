//! An automaton together with its input, which it reads as symbols.

use regex_dfa_format::automata::{Alphabet, ByteMap, Parallel};

use crate::kernel::unit::{self, Step};

if_small! {
    {
        /// On a small target the table is a constant, so code inlined shrinks to what that table needs.
        pub(super) const IS_SHARED: bool = false;
    } else {
        /// On a hosted target one copy of the kernel serves every table, so nothing in it shrinks. With each
        /// step inlined, it would take about 80 KB for each size of set.
        pub(super) const IS_SHARED: bool = true;
    }
}

/// An automaton and its input.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) nfa: &'a Parallel<'a>,
    pub(crate) alphabet: &'a Alphabet<'a>,
    pub(crate) input: &'a [u8],
}

impl Subject<'_> {
    /// The unit that starts at `at`, or `None` at the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn ahead(self, at: usize) -> Option<Step> {
        #[inline(never)]
        fn by_call(alphabet: &Alphabet, input: &[u8], at: usize) -> Option<Step> {
            unit::ahead(alphabet, input, at)
        }
        match IS_SHARED {
            true => self.narrow(at).or_else(|| by_call(self.alphabet, self.input, at)),
            false => unit::ahead(self.alphabet, self.input, at),
        }
    }

    /// The unit that ends at `at`, or `None` at the start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn behind(self, at: usize) -> Option<Step> {
        #[inline(never)]
        fn by_call(alphabet: &Alphabet, input: &[u8], at: usize) -> Option<Step> {
            unit::behind(alphabet, input, at)
        }
        match IS_SHARED {
            true => {
                self.narrow(at.wrapping_sub(1)).or_else(|| by_call(self.alphabet, self.input, at))
            }
            false => unit::behind(self.alphabet, self.input, at),
        }
    }

    /// The symbol of the byte at `at`. Returns `None` if that must be decoded, or is past the end.
    #[inline(always)]
    fn narrow(self, at: usize) -> Option<Step> {
        let ByteMap::Window { first: 0, symbols, .. } = self.alphabet.map else { return None };
        let byte =
            *self.input.get(at).filter(|byte| byte.is_ascii() || self.alphabet.is_bytewise())?;
        Some(Step { symbol: (*symbols.get(usize::from(byte))?).into(), len: 1 })
    }

    /// The kind of what lies ahead of `at`, as the guards know it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn kind_ahead(self, at: usize) -> u8 {
        self.nfa.positions.kinds(self.ahead(at).map(|step| step.symbol)).1
    }

    /// The kind of what lies behind `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn kind_behind(self, at: usize) -> u8 {
        unit::kind_behind(&self.nfa.positions, self.behind(at))
    }
}
