//! What the fast engine runs: a pattern's plan and tables, and the types by which an expansion names them.

use core::marker::PhantomData;

use regex_dfa_format::automata::{CharMap, Unit};
use regex_dfa_format::kernels::{Skips, Strides, Template, WordHash};
use regex_dfa_format::tables::{Matcher, Plan};
use regex_dfa_format::wire::{Cells, Reader};

use super::feed::Status;
use super::plain::PlainDfa;
use crate::kernel::{ByteClasses, SPECIALIZED};
use crate::simd::{Cpu, MAY_PERMUTE};

/// The static data of one pattern. A table that its plan does not use is empty.
#[derive(Clone, Copy, Debug)]
pub struct FastTables<'a> {
    /// A [`Matcher`].
    pub transitions: &'a [u8],
    /// The code of the `MatcherForm` that tells how `transitions` is laid out.
    pub matcher_form: u8,
    /// A [`Template`].
    pub template: &'a [u8],
    /// A [`WordHash`] table.
    pub words: &'a [u8],
    /// A [`Skips`] table.
    pub skips: &'a [u8],
    /// For speculation, the state that each byte probably leads to, or else the dead one: 256 numbers of one width.
    pub guesses: &'a [u8],
    /// A [`Strides`] table.
    pub strides: &'a [u8],
}

impl FastTables<'_> {
    /// No tables, for an expansion to fill in.
    pub const EMPTY: Self = Self {
        transitions: &[],
        matcher_form: 0,
        template: &[],
        words: &[],
        skips: &[],
        guesses: &[],
        strides: &[],
    };
}

/// A plan, and views of the tables that it uses.
#[derive(Clone, Copy, Debug)]
pub struct FastDfa<'a> {
    pub(super) plan: Plan,
    pub(super) table: Matcher<'a>,
    pub(super) template: Option<Template<'a>>,
    pub(super) words: Option<WordHash<'a>>,
    pub(super) skips: Option<Skips<'a>>,
    pub(super) guesses: Cells<'a>,
    pub(super) strides: Option<Strides<'a>>,
    pub(super) cpu: Cpu,
    /// The form and the bytes that `table` is a view of.
    transitions: (u8, &'a [u8]),
}

impl<'a> FastDfa<'a> {
    /// Reads the headers of `tables`. An expansion does so while Rust compiles.
    pub const fn new(plan: Plan, tables: FastTables<'a>) -> Self {
        macro_rules! view {
            ($layout:ident, $table:expr) => {
                if $table.is_empty() { None } else { Some($layout::read(&mut Reader($table))) }
            };
        }
        Self {
            plan,
            table: Matcher::new(tables.matcher_form, tables.transitions),
            template: view!(Template, tables.template),
            words: view!(WordHash, tables.words),
            skips: view!(Skips, tables.skips),
            guesses: Cells { bytes: tables.guesses, width: tables.guesses.len() / 0x100 },
            // On a target that can never run the strides kernel, its table is not linked.
            strides: if MAY_PERMUTE { view!(Strides, tables.strides) } else { None },
            cpu: Cpu::Widest,
            transitions: (tables.matcher_form, tables.transitions),
        }
    }

    /// A copy that uses no wider vectors than `cpu` allows, for tests.
    pub const fn limited_to(self, cpu: Cpu) -> Self {
        Self { cpu, ..self }
    }

    /// The plain walk through the same transitions, which can run in a `const fn`.
    pub const fn plain(&'a self) -> PlainDfa<'a, SPECIALIZED> {
        let chars: Option<&CharMap> = match &self.table.alphabet.unit {
            Unit::Byte => None,
            Unit::Char(chars) | Unit::ByteInContext(chars) => Some(chars),
        };
        PlainDfa::new(self.transitions.0, self.transitions.1, chars)
    }

    /// The status of the empty input.
    pub const fn first_status(&self) -> Status {
        Status::in_state(&self.table, self.table.start)
    }
}

/// The type by which the fast engine is given a pattern.
///
/// The engine's functions are generic over it. An expansion's is a [`StaticMatcher`], so each function is compiled
/// for that one pattern, with its plan and headers as constants. The tests' own holds tables made at run time.
pub trait FastMatcher: Copy {
    /// The plan of [`Self::dfa`], if it is known while Rust compiles.
    const PLAN: Option<Plan>;

    /// The plan and the tables.
    fn dfa(&self) -> &FastDfa<'_>;

    /// Runs the pattern's code on bit streams. Bit `n` of the result is set if the first `n` bytes match.
    fn bit_streams(&self, classes: &impl ByteClasses) -> u64;
}

/// Whether a field of the plan of `$matcher`, whose type is the [`FastMatcher`] `$M`, matches a pattern.
///
/// If the plan is a constant that does not match, rustc does not instantiate the code behind this test. The
/// optimiser would drop that code too, but only after spending most of the build on it.
macro_rules! planned {
    ($M:ty, $matcher:expr, $field:ident: $choice:pat) => {
        const {
            matches!(
                <$M>::PLAN,
                None | Some(regex_dfa_format::tables::Plan { $field: $choice, .. })
            )
        }
        &&matches!($matcher.dfa().plan.$field, $choice)
    };
}
pub(super) use planned;

/// What an expansion implements, for a type that stands for its pattern.
pub trait StaticDfa {
    /// The plan and the tables.
    const DFA: &'static FastDfa<'static>;

    /// The generated code for [`FastMatcher::bit_streams`], if the plan uses that.
    #[inline(always)]
    fn bit_streams(_classes: &impl ByteClasses) -> u64 {
        0
    }
}

/// The [`FastMatcher`] of an expansion. It holds nothing: its type names the pattern `P`.
#[derive(Debug)]
pub struct StaticMatcher<P>(PhantomData<P>);

impl<P> StaticMatcher<P> {
    /// The only value.
    pub const NEW: Self = Self(PhantomData);
}

impl<P> Clone for StaticMatcher<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for StaticMatcher<P> {}

impl<P: StaticDfa> FastMatcher for StaticMatcher<P> {
    const PLAN: Option<Plan> = Some(P::DFA.plan);

    #[inline(always)]
    fn dfa(&self) -> &FastDfa<'_> {
        P::DFA
    }

    #[inline(always)]
    fn bit_streams(&self, classes: &impl ByteClasses) -> u64 {
        P::bit_streams(classes)
    }
}
