//! `dfa!`: does the whole input match?
//!
//! | File | Stage |
//! |---|---|
//! | `construction` | The textbook's steps, from a pattern to its minimal DFA |
//! | `ordered` | That DFA as the kernels want it: its states in order, and perhaps over bytes instead of characters |
//! | `choose` | Which engine a goal or a budget gets: fast, compact or plain |
//! | `fast` | The fast engine. [`choose_kernels`] makes every choice of kernel |
//! | `language`, `bit_streams`, `strides`, `speculation` | Whether a kernel suits a DFA, and its table |
//! | `compact`, `general` | The transitions in the compact layouts, and in the general ones |

mod bit_streams;
mod choose;
mod compact;
mod construction;
mod fast;
mod general;
mod language;
mod ordered;
mod speculation;
mod strides;

pub use bit_streams::{BitStreams, ByteClass, Op};
pub use choose::{DfaEngine, DfaTables, candidates, compile, compile_with_conditions};
pub use compact::{ByteTest, CompactEngine, CompactPrefixes, CompactTable, Shortcut};
pub use construction::Whole;
pub use fast::{FastEngine, choose_kernels};
pub use general::{GeneralTable, plain_tables};
pub use ordered::OrderedDfa;
pub use regex_dfa_format::kernels::High;
pub use regex_dfa_format::tables::{BitStreamsOn, Fallback, LongKernel, Plan, ShortKernel};
