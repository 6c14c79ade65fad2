//! Errors that take a finished automaton or table to find.

pub(crate) mod shadowed;
pub(crate) mod size;
