//! Replacing matches.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt::{self, Display, Write};
use core::ops::Range;

use super::template::{Sink, as_fixed};
use super::{Captures, Match, Regex};
use crate::Haystack;

/// What a match may be replaced with. No other crate can implement it.
///
/// | Replacer | Gives |
/// |---|---|
/// | `&str`, `String`, and for bytes `&[u8]`, `Vec<u8>` | That text, with `$1`, `$name` or `${name}` filled in, and `$` for `$$` |
/// | [`NoExpand`] | Its text, as it is |
/// | A closure that takes `&Captures` | Its result: any `Display`, and for bytes any `AsRef<[u8]>` |
///
/// A name runs as far as it can, so write `${1}st` rather than `$1st`. A group that took no part, or
/// does not exist, gives nothing.
///
/// ```
/// use regex_dfa_runtime::{Captures, regex};
///
/// let (pair, mut out) = (regex!(r"(?<key>\w+)=(\w+)"), String::new());
/// pair.replace_all_to("a=1 b=22; ", "$2:${key}", &mut out)?;
/// pair.replace_all_to("a=1 b=22", |found: &Captures<2>| found[2].len(), &mut out)?;
/// assert_eq!(out, "1:a 22:b; 1 2");
/// # Ok::<(), core::fmt::Error>(())
/// ```
pub trait Replacer<const GROUPS: usize = 0, H: ?Sized = str>: Replace<GROUPS, H> {}

impl<const GROUPS: usize, H: ?Sized, R: Replace<GROUPS, H>> Replacer<GROUPS, H> for R {}

/// The workings of [`Replacer`]. Other crates cannot name it.
pub trait Replace<const GROUPS: usize, H: ?Sized> {
    /// The replacement, if it needs no groups.
    #[doc(hidden)]
    fn fixed(&self) -> Option<&H> {
        None
    }

    /// Writes the replacement for one match.
    #[doc(hidden)]
    fn write(&mut self, captures: &Captures<GROUPS, H>, sink: &mut Sink<H>) -> fmt::Result;
}

/// A replacement in which `$` means nothing special.
///
/// ```
/// use regex_dfa_runtime::{NoExpand, regex};
///
/// let mut out = String::new();
/// regex!("price").replace_to("a price", NoExpand("$1"), &mut out)?;
/// assert_eq!(out, "a $1");
/// # Ok::<(), core::fmt::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NoExpand<T>(pub T);

impl<const GROUPS: usize, H: Haystack + ?Sized, T: AsRef<H>> Replace<GROUPS, H> for NoExpand<T> {
    fn fixed(&self) -> Option<&H> {
        Some(self.0.as_ref())
    }

    fn write(&mut self, _: &Captures<GROUPS, H>, sink: &mut Sink<H>) -> fmt::Result {
        sink(self.0.as_ref())
    }
}

macro_rules! templates {
    ($haystack:ty: $($type:ty $(where const $len:ident)?),*) => {$(
        impl<const GROUPS: usize $(, const $len: usize)?> Replace<GROUPS, $haystack> for $type {
            fn fixed(&self) -> Option<&$haystack> {
                as_fixed(&self[..])
            }

            fn write(&mut self, captures: &Captures<GROUPS, $haystack>, sink: &mut Sink<$haystack>) -> fmt::Result {
                captures.fill_in(&self[..], sink)
            }
        }
    )*};
}

templates!(str: &str);
templates!([u8]: &[u8], [u8; N] where const N, &[u8; N] where const N);
#[cfg(feature = "alloc")]
templates!(str: String, &String, Cow<'_, str>, &Cow<'_, str>);
#[cfg(feature = "alloc")]
templates!([u8]: Vec<u8>, &Vec<u8>, Cow<'_, [u8]>, &Cow<'_, [u8]>);

impl<const GROUPS: usize, F: FnMut(&Captures<GROUPS>) -> T, T: Display> Replace<GROUPS, str> for F {
    fn write(&mut self, captures: &Captures<GROUPS>, sink: &mut Sink<str>) -> fmt::Result {
        struct Adapter<'a, 'b>(&'a mut Sink<'b, str>);
        impl Write for Adapter<'_, '_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0(piece)
            }
        }
        write!(Adapter(sink), "{}", self(captures))
    }
}

impl<const GROUPS: usize, F: FnMut(&Captures<GROUPS, [u8]>) -> T, T: AsRef<[u8]>>
    Replace<GROUPS, [u8]> for F
{
    fn write(&mut self, captures: &Captures<GROUPS, [u8]>, sink: &mut Sink<[u8]>) -> fmt::Result {
        sink(self(captures).as_ref())
    }
}

/// The part of a haystack after the last match that was replaced, or `None` if there was no match.
type Rest<'h, H> = Result<Option<&'h H>, fmt::Error>;

/// Calls `replace` with each of the first `limit` of `matches`, or all for 0, and with the part of
/// `haystack` between that match and the one before. `range` tells where a match lies.
#[inline]
pub(crate) fn replace_each<H: Haystack + ?Sized, T>(
    haystack: &H,
    mut matches: impl Iterator<Item = T>,
    limit: usize,
    range: impl Fn(&T) -> Range<usize>,
    mut replace: impl FnMut(&H, &T) -> fmt::Result,
) -> Rest<'_, H> {
    let mut done = None;
    for _ in 0..if limit == 0 { usize::MAX } else { limit } {
        // The match is borrowed, since to move its groups costs as much as a short search.
        let Some(found) = &matches.next() else { break };
        let Range { start, end } = range(found);
        replace(haystack.part(done.replace(end).unwrap_or(0)..start), found)?;
    }
    Ok(done.map(|done| haystack.part(done..haystack.as_ref().len())))
}

/// What `write` appends to an empty string, and then the rest that it returns. If there was no
/// match, it is `haystack` itself.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn collect_replaced<'h, H: Haystack + ?Sized>(
    haystack: &'h H,
    write: impl FnOnce(&mut H::Owned) -> Rest<'h, H>,
) -> Cow<'h, H> {
    let mut out = haystack.part(0..0).to_owned();
    // Only a `Display` that breaks its contract can fail here.
    let Ok(Some(rest)) = write(&mut out) else { return Cow::Borrowed(haystack) };
    let _ = H::appender(&mut out)(rest);
    Cow::Owned(out)
}

impl<const GROUPS: usize, H: Haystack + ?Sized> Regex<GROUPS, H> {
    /// Writes `haystack` up to the end of the last match that is replaced.
    fn write_replaced<'h>(
        &self,
        haystack: &'h H,
        limit: usize,
        mut replacer: impl Replace<GROUPS, H>,
        sink: &mut Sink<H>,
    ) -> Rest<'h, H> {
        if let Some(fixed) = replacer.fixed() {
            let replace = |before: &H, _: &_| sink(before).and_then(|()| sink(fixed));
            return replace_each(haystack, self.find_iter(haystack), limit, Match::range, replace);
        }
        let range = |found: &Captures<GROUPS, H>| found.get_match().range();
        replace_each(haystack, self.captures_iter(haystack), limit, range, |before, found| {
            sink(before)?;
            replacer.write(found, sink)
        })
    }

    fn write_all(
        &self,
        haystack: &H,
        limit: usize,
        replacer: impl Replace<GROUPS, H>,
        sink: &mut Sink<H>,
    ) -> fmt::Result {
        let rest = self.write_replaced(haystack, limit, replacer, sink)?;
        sink(rest.unwrap_or(haystack))
    }
}

#[cfg(feature = "alloc")]
impl<const GROUPS: usize, H: Haystack + ?Sized> Regex<GROUPS, H> {
    /// `haystack` with its first match replaced. Needs the `alloc` feature.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("a").replace("banana", "o"), "bonana");
    /// ```
    #[must_use]
    pub fn replace<'h>(&self, haystack: &'h H, replacer: impl Replacer<GROUPS, H>) -> Cow<'h, H> {
        self.replacen(haystack, 1, replacer)
    }

    /// `haystack` with every match replaced. Needs the `alloc` feature.
    ///
    /// ```
    /// let name = regex_dfa_runtime::regex!(r"(?<last>\w+), (\w+)");
    /// assert_eq!(name.replace_all("Holmes, Mycroft", "$2 $last"), "Mycroft Holmes");
    /// ```
    #[must_use]
    pub fn replace_all<'h>(
        &self,
        haystack: &'h H,
        replacer: impl Replacer<GROUPS, H>,
    ) -> Cow<'h, H> {
        self.replacen(haystack, 0, replacer)
    }

    /// `haystack` with its first `limit` matches replaced, or all if `limit` is 0. It is borrowed
    /// if there is no match. Needs the `alloc` feature.
    ///
    /// ```
    /// assert_eq!(regex_dfa_runtime::regex!("a").replacen("banana", 2, "o"), "bonona");
    /// ```
    #[must_use]
    pub fn replacen<'h>(
        &self,
        haystack: &'h H,
        limit: usize,
        replacer: impl Replacer<GROUPS, H>,
    ) -> Cow<'h, H> {
        collect_replaced(haystack, |out| {
            self.write_replaced(haystack, limit, replacer, &mut H::appender(out))
        })
    }
}

impl<const GROUPS: usize> Regex<GROUPS, str> {
    /// Writes `haystack` to `out` with its first match replaced.
    ///
    /// ```
    /// let mut out = String::new();
    /// regex_dfa_runtime::regex!("a").replace_to("banana", "o", &mut out)?;
    /// assert_eq!(out, "bonana");
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    ///
    /// # Errors
    /// Returns the first error from `out`.
    pub fn replace_to(
        &self,
        haystack: &str,
        replacer: impl Replacer<GROUPS>,
        out: impl Write,
    ) -> fmt::Result {
        self.replacen_to(haystack, 1, replacer, out)
    }

    /// Writes `haystack` to `out` with every match replaced.
    ///
    /// ```
    /// let mut out = String::new();
    /// regex_dfa_runtime::regex!("a").replace_all_to("banana", "o", &mut out)?;
    /// assert_eq!(out, "bonono");
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    ///
    /// # Errors
    /// Returns the first error from `out`.
    pub fn replace_all_to(
        &self,
        haystack: &str,
        replacer: impl Replacer<GROUPS>,
        out: impl Write,
    ) -> fmt::Result {
        self.replacen_to(haystack, 0, replacer, out)
    }

    /// Writes `haystack` to `out` with its first `limit` matches replaced, or all if `limit` is 0.
    ///
    /// ```
    /// let mut out = String::new();
    /// regex_dfa_runtime::regex!("a").replacen_to("banana", 2, "o", &mut out)?;
    /// assert_eq!(out, "bonona");
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    ///
    /// # Errors
    /// Returns the first error from `out`.
    pub fn replacen_to(
        &self,
        haystack: &str,
        limit: usize,
        replacer: impl Replacer<GROUPS>,
        mut out: impl Write,
    ) -> fmt::Result {
        self.write_all(haystack, limit, replacer, &mut |piece| out.write_str(piece))
    }
}

impl<const GROUPS: usize> Regex<GROUPS, [u8]> {
    /// Hands `out` the pieces of `haystack` with its first `limit` matches replaced, or all if
    /// `limit` is 0.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let (flag, mut out) = (regex_dfa_runtime::bytes::regex!(br"\x7E"), Vec::new());
    /// flag.replacen_with(b"a\x7Eb", 0, b"\x7D\x5E", |piece| out.write_all(piece))?;
    /// assert_eq!(out, b"a\x7D\x5Eb");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    /// Returns the first error from `out`.
    pub fn replacen_with<E>(
        &self,
        haystack: &[u8],
        limit: usize,
        replacer: impl Replacer<GROUPS, [u8]>,
        mut out: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut result = Ok(());
        let _ = self.write_all(haystack, limit, replacer, &mut |piece| {
            result = out(piece);
            if result.is_ok() { Ok(()) } else { Err(fmt::Error) }
        });
        result
    }
}
