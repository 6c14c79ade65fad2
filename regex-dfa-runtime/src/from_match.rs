//! Text to typed fields.

use core::fmt;
use core::ops::Range;

use regex_dfa_kernels::engine::Groups;

use crate::Haystack;
use crate::convert::Piece;

/// A type whose fields are the groups of a pattern. Derive it; the pattern must match all the input.
///
/// ```
/// use regex_dfa_runtime::{FromMatch, FromMatchError};
///
/// #[derive(Debug, PartialEq, FromMatch)]
/// #[pattern(r"(?<key>[a-z]+)=(?<value>-?[0-9]+)(?<unit>m[AV])?")]
/// struct Reading<'a> {
///     key: &'a str,
///     value: i16,
///     unit: Option<&'a str>,
/// }
///
/// let reading = Reading::from_match("vb=-12mV")?;
/// assert_eq!(reading, Reading { key: "vb", value: -12, unit: Some("mV") });
/// # Ok::<(), FromMatchError>(())
/// ```
///
/// On an enum, each variant has a pattern or several, and the first that matches wins.
///
/// ```
/// use regex_dfa_runtime::FromMatch;
///
/// #[derive(Debug, PartialEq, FromMatch)]
/// enum Reply {
///     #[pattern("OK")]
///     Ok,
///     #[pattern(r"\+REG: ([0-9]),([0-9A-F]+)")]
///     Registered(u8, #[pattern(with = |hex| u16::from_str_radix(hex, 16))] u16),
/// }
///
/// assert_eq!(Reply::from_match_bytes(b"+REG: 1,7D0"), Ok(Reply::Registered(1, 2000)));
/// ```
///
/// Named fields take the groups of the same name, and tuple fields take all groups in order.
///
/// | Field | Takes its group |
/// |---|---|
/// | `&str`, `&[u8]` | As it is |
/// | Any other type | Through `FromStr` |
/// | With `#[pattern(with = function)]` | Through that function, from `&str` or `&[u8]` to the type, or an `Option` or `Result` of it |
/// | `Option` of any of these | If the group took part |
///
/// A `None` or an `Err` from the function is a [`FromMatchError::Conversion`], even for an `Option`
/// field; to read an empty column as `None`, write `([0-9]+)?`. A closure takes `&str` unless it says
/// otherwise. The derive goes by how a type is written, so it does not see through an alias.
///
/// A function of another type does not compile:
///
/// ```compile_fail,E0277
/// #[derive(regex_dfa_runtime::FromMatch)]
/// #[pattern("(a+)")]
/// struct Count(#[pattern(with = str::len)] u8);
/// ```
///
/// The `#[pattern(…)]` on the type also takes the options of [`dfa!`](crate::dfa), and
/// `crate = path` where this crate has another name.
pub trait FromMatch<'h>: Sized {
    /// Matches all of `input`, and converts the groups.
    ///
    /// ```
    /// # use regex_dfa_runtime::FromMatch;
    /// #[derive(FromMatch)]
    /// #[pattern("([0-9]+)%")]
    /// struct Charge(u8);
    ///
    /// assert_eq!(Charge::from_match("80%").unwrap().0, 80);
    /// ```
    ///
    /// # Errors
    /// If it does not match, or a group does not convert.
    #[inline]
    fn from_match(input: &'h str) -> Result<Self, FromMatchError> {
        Self::__from_match(input)
    }

    /// [`from_match`](Self::from_match) for bytes. Only the groups that become text need be UTF-8.
    ///
    /// ```
    /// # use regex_dfa_runtime::FromMatch;
    /// #[derive(FromMatch)]
    /// #[pattern("([0-9]+)%")]
    /// struct Charge(u8);
    ///
    /// assert_eq!(Charge::from_match_bytes(b"80%").unwrap().0, 80);
    /// ```
    ///
    /// # Errors
    /// If it does not match, or a group does not convert.
    #[inline]
    fn from_match_bytes(input: &'h [u8]) -> Result<Self, FromMatchError> {
        Self::__from_match(input)
    }

    #[doc(hidden)]
    fn __from_match<H: Haystack + ?Sized>(input: &'h H) -> Result<Self, FromMatchError>;
}

/// Why [`FromMatch`] failed.
///
/// ```
/// use regex_dfa_runtime::FromMatch;
///
/// #[derive(Debug, FromMatch)]
/// #[pattern("level (?<value>[0-9]+)")]
/// struct Level {
///     value: u8,
/// }
///
/// let error = Level::from_match("level 300").unwrap_err();
/// assert_eq!(error.to_string(), "field `value` did not convert, at bytes 6..9");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum FromMatchError {
    /// No pattern matches all of the input.
    NoMatch,
    /// A pattern matches, but one of its groups is no value of its field's type.
    Conversion {
        /// The field's name, or its number in a tuple.
        field: &'static str,
        /// The group's bytes in the input.
        span: Range<usize>,
    },
}

impl fmt::Display for FromMatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoMatch => f.write_str("no match"),
            Self::Conversion { field, span } => {
                write!(f, "field `{field}` did not convert, at bytes {}..{}", span.start, span.end)
            }
        }
    }
}

impl core::error::Error for FromMatchError {}

/// Converts group `number` to the value of `field`. Gives `Ok(None)` if the group took no part in the match.
#[inline]
pub fn optional_field<'h, H: ?Sized, T, const N: usize>(
    groups: &Groups<N>,
    input: &'h H,
    (number, field): (usize, &'static str),
    convert: impl FnOnce(Piece<'h, H>) -> Option<T>,
) -> Result<Option<T>, FromMatchError> {
    let Some(span) = groups.get(number).map(|span| span.start..span.end) else { return Ok(None) };
    convert(Piece { input, span: span.clone() })
        .map(Some)
        .ok_or(FromMatchError::Conversion { field, span })
}

/// Converts a group that takes part in every match to the value of its field.
#[inline]
pub fn required_field<'h, H: ?Sized, T, const N: usize>(
    groups: &Groups<N>,
    input: &'h H,
    group: (usize, &'static str),
    convert: impl FnOnce(Piece<'h, H>) -> Option<T>,
) -> Result<T, FromMatchError> {
    optional_field(groups, input, group, convert)?.ok_or(FromMatchError::NoMatch)
}
