//! The layout of each table that the compiler writes and the runtime reads. None of it is stable.
//!
//! A layout is one type, a view of a byte string, whose `read` is a `const fn` and whose `write` appends
//! the same bytes to a [`ByteSink`](wire::ByteSink). Numbers are little-endian, so the bytes depend on neither host nor target.
//!
//! Nothing here needs a heap, except the `validate` feature, which only tests turn on. Working out what a
//! table holds does need one, and so is done in the compiler's `write` folder. A feature could not keep that code
//! from firmware: Cargo's resolver 1 gives the runtime's copy of this crate every feature that the compiler asks for.
//!
//! Where a layout has variants, such as one-byte or two-byte state numbers, a `…Kind` names one choice, and a `…Form`
//! names all the choices of one table. A form packs into a byte, its *code*. An expansion passes that code as a const
//! parameter, so a kernel is compiled once for each form that a program uses, and has no code for the others.
//!
//! Reads are checked and fall back on zero, the dead state, so a wrong table gives wrong answers and
//! nothing worse. It is `validate` that tells a wrong table from a right one.
//!
//! | Folder | Layouts |
//! |---|---|
//! | [`wire`] | Numbers, sections and arrays, of which all others are made |
//! | [`kernels`] | What a kernel needs beside an automaton |
//! | [`automata`] | Alphabets, transitions, and each kind of automaton |
//! | [`tables`] | The whole table of each macro |
#![no_std]
#![forbid(unsafe_code)]

#[cfg(any(test, feature = "validate"))]
extern crate alloc;

#[macro_use]
mod macros;

pub mod automata;
pub mod kernels;
pub mod tables;
pub mod wire;
