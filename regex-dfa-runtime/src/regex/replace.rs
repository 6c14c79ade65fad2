//! Replacing matches.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::fmt::{self, Display, Write};

use super::template::{Sink, as_fixed};
use super::{Captures, Regex};
use crate::Haystack;

/// What a match may be replaced with. No other crate can implement it.
///
/// | Replacer | Gives |
/// |---|---|
/// | `&str`, `String`, and for bytes `&[u8]`, `Vec<u8>` | Itself, with `$1`, `$name` or `${name}` filled in, and `$` for `$$` |
/// | [`NoExpand`] | Itself, as it is |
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

impl<const GROUPS: usize, H: Haystack + ?Sized> Regex<GROUPS, H> {
    /// Writes `haystack` up to the end of the last match that is replaced, and returns that offset.
    fn write_replaced(
        &self,
        haystack: &H,
        limit: usize,
        mut replacer: impl Replace<GROUPS, H>,
        sink: &mut Sink<H>,
    ) -> Result<Option<usize>, fmt::Error> {
        let (limit, mut done) = (if limit == 0 { usize::MAX } else { limit }, None);
        if let Some(fixed) = replacer.fixed() {
            for found in self.find_iter(haystack).take(limit) {
                sink(haystack.part(done.replace(found.end()).unwrap_or(0)..found.start()))?;
                sink(fixed)?;
            }
        } else {
            for captures in self.captures_iter(haystack).take(limit) {
                let found = captures.get_match();
                sink(haystack.part(done.replace(found.end()).unwrap_or(0)..found.start()))?;
                replacer.write(&captures, sink)?;
            }
        }
        Ok(done)
    }

    fn write_all(
        &self,
        haystack: &H,
        limit: usize,
        replacer: impl Replace<GROUPS, H>,
        sink: &mut Sink<H>,
    ) -> fmt::Result {
        let done = self.write_replaced(haystack, limit, replacer, sink)?;
        sink(haystack.part(done.unwrap_or(0)..haystack.as_ref().len()))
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
        let mut out = haystack.part(0..0).to_owned();
        let done = self.write_replaced(haystack, limit, replacer, &mut H::appender(&mut out));
        // Only a `Display` that breaks its contract can fail here.
        let Ok(Some(done)) = done else { return Cow::Borrowed(haystack) };
        let _ = H::appender(&mut out)(haystack.part(done..haystack.as_ref().len()));
        Cow::Owned(out)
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
    /// Those of `out`.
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
    /// Those of `out`.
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
    /// Those of `out`.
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
    /// The first from `out`.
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
