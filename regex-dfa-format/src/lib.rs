//! The layout of each table that the compiler writes and the runtime reads. None of it is stable.
//!
//! A layout is one type, a view of a byte string, whose `read` is a `const fn`. With the `write`
//! feature it also has a writer, and with `validate` each whole table has a function of that name. Numbers are
//! little-endian, so the bytes depend on neither host nor target.
//!
//! Reads are checked and fall back on zero, the dead state, so a wrong table gives wrong answers and
//! nothing worse. It is `validate` that tells a wrong table from a right one.
//!
//! | Folder | Layouts |
//! |---|---|
//! | `lean` | None: what the writers and the compiler use in place of large generic code |
//! | [`wire`] | Numbers, sections and arrays, of which all others are made |
//! | [`kernels`] | What a kernel needs beside an automaton |
//! | [`automata`] | Alphabets, transitions, and each kind of automaton |
//! | [`tables`] | The whole table of each macro |
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "write")]
extern crate alloc;

#[macro_use]
mod macros;

pub mod automata;
pub mod kernels;
#[cfg(feature = "write")]
pub mod lean;
pub mod tables;
pub mod wire;
