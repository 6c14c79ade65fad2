//! The `regex` crate's types and signatures, with no group count in any type.
//!
//! Import from here in place of `regex`, and write `regex!("…")` in place of `Regex::new("…").unwrap()`.
//!
//! ```
//! use regex_dfa_runtime::compat::{Captures, Regex, regex};
//!
//! static RULES: [&Regex; 2] = [regex!("(qu)iz$"), regex!("(wol|el)(f)$")];
//!
//! let rule = RULES.iter().find(|rule| rule.is_match("a wolf")).unwrap();
//! assert_eq!(rule.replace("a wolf", |found: &Captures| found[1].to_uppercase()), "a WOL");
//! ```

pub mod bytes;
mod captures;
mod found;
mod iter;
mod pattern;
mod replace;
mod spans;

#[doc(inline)]
pub use crate::__compat_regex as regex;
pub use captures::{CaptureLocations, Captures, SubCaptureMatches};
pub use found::Match;
pub use iter::{CaptureNames, Matches, Split, SplitN};
pub use pattern::{CaptureMatches, Pattern};
pub use replace::text::{NoExpand, Replacer, ReplacerRef};

/// A compiled pattern. See [`Pattern`] for its methods.
///
/// [`regex!`] gives a `&'static Regex`. Since a `Regex` is itself a reference, that also fits wherever a
/// `Regex` is expected; where nothing is expected yet, write `*regex!(…)`.
///
/// ```
/// use regex_dfa_runtime::compat::{Regex, regex};
/// use std::sync::LazyLock;
///
/// static NOW: &Regex = regex!("a(b)");
/// static LATER: LazyLock<Regex> = LazyLock::new(|| regex!("(a)(b)"));
///
/// assert!(NOW.is_match("ab") && LATER.is_match("ab"));
/// ```
pub type Regex = &'static Pattern;
