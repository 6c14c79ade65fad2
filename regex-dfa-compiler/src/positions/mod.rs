//! The position automaton.

pub mod followpos;
pub mod priority;
pub(crate) mod transform;
