//! Searching `&[u8]`, which need not be UTF-8.
//!
//! ```
//! use regex_dfa_runtime::bytes::{Regex, regex};
//!
//! static PADDING: Regex = regex!(r"(?-u)\xFF+");
//!
//! assert_eq!(PADDING.find(b"ok\xFF\xFF").unwrap().range(), 2..4);
//! ```

#[doc(inline)]
pub use crate::__bytes_regex as regex;
#[doc(inline)]
pub use crate::__bytes_regex_set as regex_set;
pub use crate::{NoExpand, SetMatches, SetMatchesIter};

/// A [`Regex`](crate::Regex) over bytes.
pub type Regex<const GROUPS: usize = 0> = crate::Regex<GROUPS, [u8]>;
/// A [`Match`](crate::Match) in bytes.
pub type Match<'h> = crate::Match<'h, [u8]>;
/// [`Captures`](crate::Captures) in bytes.
pub type Captures<'h, const GROUPS: usize = 0> = crate::Captures<'h, GROUPS, [u8]>;
/// [`Matches`](crate::Matches) in bytes.
pub type Matches<'h> = crate::Matches<'h, [u8]>;
/// [`CaptureMatches`](crate::CaptureMatches) in bytes.
pub type CaptureMatches<'h, const GROUPS: usize = 0> = crate::CaptureMatches<'h, GROUPS, [u8]>;
/// A [`Split`](crate::Split) of bytes.
pub type Split<'h> = crate::Split<'h, [u8]>;
/// A [`SplitN`](crate::SplitN) of bytes.
pub type SplitN<'h> = crate::SplitN<'h, [u8]>;
/// [`SubCaptureMatches`](crate::SubCaptureMatches) in bytes.
pub type SubCaptureMatches<'c, 'h, const GROUPS: usize = 0> =
    crate::SubCaptureMatches<'c, 'h, GROUPS, [u8]>;
/// A [`RegexSet`](crate::RegexSet) over bytes.
pub type RegexSet = crate::RegexSet<[u8]>;
/// A [`SetMatch`](crate::SetMatch) in bytes.
pub type SetMatch<'h> = crate::SetMatch<'h, [u8]>;
/// [`SetFinds`](crate::SetFinds) in bytes.
pub type SetFinds<'h> = crate::SetFinds<'h, [u8]>;
