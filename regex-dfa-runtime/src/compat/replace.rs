//! Replacing matches. Text and bytes each have a `Replacer` of their own, so that users can implement them.

/// Declares `Replacer`, its implementations and the `replace` methods for one kind of `$haystack`,
/// whose owned form is `$owned`. Each `$template` is a type whose text may name groups.
macro_rules! replacing {
    ($(#[$example:meta])* $haystack:ty, $owned:ty; $($template:ty $(where const $len:ident)?),*) => {
        use alloc::borrow::Cow;

        use crate::compat::{Captures, Match, Pattern};
        use crate::haystack::Growable;
        use crate::regex::{as_fixed, collect_replaced, replace_each};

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
                as_fixed(&self[..]).map(Cow::Borrowed)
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
                collect_replaced(haystack, |out| {
                    if let Some(fixed) = rep.no_expansion() {
                        let mut append = <$haystack>::appender(out);
                        let matches = self.find_iter(haystack);
                        return replace_each(haystack, matches, limit, Match::range, |before, _| {
                            append(before).and_then(|()| append(&fixed))
                        });
                    }
                    let range = |found: &Captures<'_, $haystack>| found.get_match().range();
                    replace_each(haystack, self.captures_iter(haystack), limit, range, |before, found| {
                        <$haystack>::appender(out)(before)?;
                        rep.replace_append(found, out);
                        Ok(())
                    })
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
