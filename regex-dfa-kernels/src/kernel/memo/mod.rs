//! The memo, which keeps a whole iteration linear though each attempt may read far past its match.
//!
//! The idea is memoised failure, as in Reps's "maximal munch" tokenisation in linear time. Reps keeps a table of
//! (state, offset) pairs. This memo has no heap, so it keeps one state for each failed attempt, and steps that
//! state again beside later attempts.
//!
//! Take `a*b|a` on `aaaaaa`:
//!
//! | Attempt | Without a memo | With a memo |
//! |---|---|---|
//! | From 0 | Reads six bytes for a `b`, then matches `a` | Reads the same six bytes, and is kept |
//! | From 1 | Reads five bytes | After `aa` it is in the kept attempt's state, which is known to fail, so it stops |
//! | From 2 | Reads four bytes | Stops after `aa` again |
//!
//! An iterator holds a [`Memo`]. For each attempt, an engine pairs it with the compiler's [`MemoPlan`] to make a
//! [`DfaMemo`] or an [`NfaMemo`], and hands that to a kernel. If the plan is a constant that asks for no memo,
//! none of this module is linked.
//!
//! [`MemoPlan`]: regex_dfa_format::tables::MemoPlan

mod context;
mod dfa;
mod merging;
mod nfa;
mod runs;
mod store;

pub use dfa::DfaMemo;
pub use merging::MergingMemo;
pub use nfa::NfaMemo;
pub use store::Memo;
