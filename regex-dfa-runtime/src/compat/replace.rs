//! Replacing matches. Text and bytes each have a `Replacer` of their own, so that users can implement them.

use alloc::borrow::Cow;

use super::Match;
use crate::Haystack;

/// `haystack`, with what `write` appends in place of each of the first `limit` matches, or of all for 0.
#[inline]
fn replaced<'h, H: Haystack + ?Sized, T>(
    haystack: &'h H,
    mut matches: impl Iterator<Item = T>,
    limit: usize,
    whole: impl Fn(&T) -> Match<'h, H>,
    mut write: impl FnMut(&T, &mut H::Owned),
) -> Cow<'h, H> {
    let (mut out, mut done) = (haystack.part(0..0).to_owned(), None);
    for _ in 0..if limit == 0 { usize::MAX } else { limit } {
        // Borrowed, since to move it costs as much as a short search.
        let Some(found) = &matches.next() else { break };
        let before = done.replace(whole(found).end()).unwrap_or(0)..whole(found).start();
        let _ = H::appender(&mut out)(haystack.part(before));
        write(found, &mut out);
    }
    let Some(done) = done else { return Cow::Borrowed(haystack) };
    let _ = H::appender(&mut out)(haystack.part(done..haystack.as_ref().len()));
    Cow::Owned(out)
}

/// Declares all that replaces in a `$haystack`, which grows as an `$owned`.
macro_rules! replacing {
    ($(#[$example:meta])* $haystack:ty, $owned:ty; $($template:ty $(where const $len:ident)?),*) => {
        use alloc::borrow::Cow;

        use crate::compat::{Captures, Pattern};
        use crate::haystack::Growable;

        /// What takes the place of a match: a template as for [`Captures::expand`], a closure, a [`NoExpand`],
        /// or a type of your own.
        ///
        $(#[$example])*
        pub trait Replacer {
            /// Appends the replacement for one match to `dst`.
            fn replace_append(&mut self, caps: &Captures<'_, $haystack>, dst: &mut $owned);

            /// The replacement, if it is the same for all matches. Their groups are then not looked for.
            fn no_expansion(&mut self) -> Option<Cow<'_, $haystack>> {
                None
            }

            /// Lends this replacer, so that it can be used again.
            fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
                ReplacerRef(self)
            }
        }

        /// What [`Replacer::by_ref`] gives.
        #[derive(Debug)]
        pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

        impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
            fn replace_append(&mut self, caps: &Captures<'_, $haystack>, dst: &mut $owned) {
                self.0.replace_append(caps, dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $haystack>> {
                self.0.no_expansion()
            }
        }

        /// A replacement in which `$` has no meaning.
        #[derive(Clone, Debug)]
        pub struct NoExpand<'s>(pub &'s $haystack);

        impl Replacer for NoExpand<'_> {
            fn replace_append(&mut self, _: &Captures<'_, $haystack>, dst: &mut $owned) {
                let _ = <$haystack>::appender(dst)(self.0);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $haystack>> {
                Some(Cow::Borrowed(self.0))
            }
        }

        impl<F: FnMut(&Captures<'_, $haystack>) -> T, T: AsRef<$haystack>> Replacer for F {
            fn replace_append(&mut self, caps: &Captures<'_, $haystack>, dst: &mut $owned) {
                let _ = <$haystack>::appender(dst)(self(caps).as_ref());
            }
        }

        $(impl<$(const $len: usize)?> Replacer for $template {
            fn replace_append(&mut self, caps: &Captures<'_, $haystack>, dst: &mut $owned) {
                caps.expand(&self[..], dst);
            }

            fn no_expansion(&mut self) -> Option<Cow<'_, $haystack>> {
                crate::regex::as_fixed(&self[..]).map(Cow::Borrowed)
            }
        })*

        impl Pattern<$haystack> {
            /// `haystack` with its first match replaced.
            #[must_use]
            pub fn replace<'h, R: Replacer>(&'static self, haystack: &'h $haystack, rep: R) -> Cow<'h, $haystack> {
                self.replacen(haystack, 1, rep)
            }

            /// `haystack` with all its matches replaced.
            #[must_use]
            pub fn replace_all<'h, R: Replacer>(&'static self, haystack: &'h $haystack, rep: R) -> Cow<'h, $haystack> {
                self.replacen(haystack, 0, rep)
            }

            /// `haystack` with its first `limit` matches replaced, or all for 0. It is borrowed if there is none.
            #[must_use]
            pub fn replacen<'h, R: Replacer>(
                &'static self,
                haystack: &'h $haystack,
                limit: usize,
                mut rep: R,
            ) -> Cow<'h, $haystack> {
                if let Some(fixed) = rep.no_expansion() {
                    return super::replaced(haystack, self.find_iter(haystack), limit, |found| *found, |_, out| {
                        let _ = <$haystack>::appender(out)(&fixed);
                    });
                }
                super::replaced(haystack, self.captures_iter(haystack), limit, Captures::get_match, |found, out| {
                    rep.replace_append(found, out);
                })
            }
        }
    };
}

pub(super) mod text {
    use alloc::string::String;

    replacing! {
        /// ```
        /// use regex_dfa_runtime::compat::{Captures, NoExpand, Replacer, regex};
        ///
        /// struct Count(u32);
        /// impl Replacer for Count {
        ///     fn replace_append(&mut self, _: &Captures<'_>, dst: &mut String) {
        ///         self.0 += 1;
        ///         *dst += &self.0.to_string();
        ///     }
        /// }
        ///
        /// let mut count = Count(0);
        /// assert_eq!(regex!("#").replace_all("# #", count.by_ref()), "1 2");
        /// assert_eq!(regex!("#").replace("# #", count), "3 #");
        /// assert_eq!(regex!("#").replace("#", NoExpand("$0")), "$0");
        /// ```
        str, String; &str, String, &String, Cow<'_, str>, &Cow<'_, str>
    }
}

pub(super) mod bytes {
    use alloc::vec::Vec;

    replacing! {
        /// ```
        /// use regex_dfa_runtime::compat::bytes::{NoExpand, regex};
        ///
        /// assert_eq!(regex!("#").replace(b"#", NoExpand(b"$0")), &b"$0"[..]);
        /// ```
        [u8], Vec<u8>; &[u8], [u8; N] where const N, &[u8; N] where const N, Vec<u8>, &Vec<u8>, Cow<'_, [u8]>, &Cow<'_, [u8]>
    }
}
