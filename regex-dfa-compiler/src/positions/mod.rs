//! The position automaton, also called the Glushkov automaton: which position may follow which.
//!
//! [`followpos`] has the textbook's rules. [`order`] keeps each of their sets in order of priority,
//! and [`tags`] notes where groups open and close. All the macros use this one construction.

mod conditions;
pub mod followpos;
pub mod order;
pub mod tags;
pub(crate) mod transform;
pub(crate) mod words;
