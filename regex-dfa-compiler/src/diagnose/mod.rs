//! Errors that take a finished automaton or table to find.

pub(crate) mod budget;
pub(crate) mod shadowed;
