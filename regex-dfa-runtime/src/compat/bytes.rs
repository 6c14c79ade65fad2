//! The types of `regex::bytes`, which search `&[u8]`.
//!
//! ```
//! use regex_dfa_runtime::compat::bytes::{Regex, regex};
//!
//! static FRAME: &Regex = regex!(r"(?-u)\x7E([^\x7E]+)\x7E");
//!
//! assert_eq!(FRAME.replace(b"\xFF~\x01\x80~", b"$1"), &b"\xFF\x01\x80"[..]);
//! ```

pub use super::replace::bytes::{NoExpand, Replacer, ReplacerRef};
pub use super::{CaptureLocations, CaptureNames};
#[doc(inline)]
pub use crate::__compat_bytes_regex as regex;

/// [`Regex`](super::Regex) for bytes.
pub type Regex = &'static super::Pattern<[u8]>;
/// [`Match`](super::Match) for bytes.
pub type Match<'h> = super::Match<'h, [u8]>;
/// [`Captures`](super::Captures) for bytes.
pub type Captures<'h> = super::Captures<'h, [u8]>;
/// [`Matches`](super::Matches) for bytes.
pub type Matches<'r, 'h> = super::Matches<'r, 'h, [u8]>;
/// [`CaptureMatches`](super::CaptureMatches) for bytes.
pub type CaptureMatches<'r, 'h> = super::CaptureMatches<'r, 'h, [u8]>;
/// [`Split`](super::Split) for bytes.
pub type Split<'r, 'h> = super::Split<'r, 'h, [u8]>;
/// [`SplitN`](super::SplitN) for bytes.
pub type SplitN<'r, 'h> = super::SplitN<'r, 'h, [u8]>;
/// [`SubCaptureMatches`](super::SubCaptureMatches) for bytes.
pub type SubCaptureMatches<'c, 'h> = super::SubCaptureMatches<'c, 'h, [u8]>;
