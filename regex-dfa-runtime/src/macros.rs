//! The function-like macros. Each hands `$crate` to its procedural twin, so that it still works
//! when this crate is renamed or re-exported.

/// Compiles a pattern to a [`Dfa`](crate::Dfa), which tells whether a whole input matches.
///
/// The pattern is a string literal, a `concat!` of literals, or a byte-string literal, which turns
/// Unicode off. Its syntax and meaning are those of the `regex` crate. Options follow it:
///
/// | Option | Meaning |
/// |---|---|
/// | `optimize = size` or `speed` | Default: `size` on bare metal, an RTOS and wasm32. Elsewhere `speed`; but a search is then tables alone, and has code of its own only if it says `speed` |
/// | `max_bytes = N` | The quickest tables of at most this size, or else a compile error |
/// | `max_stack = N` | The quickest engine whose working memory on the stack is at most this size, or else a compile error |
/// | `max_states = N` | A compile error if the DFA would have more; default 65,535 |
/// | `subpattern name = "…"` | Names a part, which any pattern of the call uses as `(?&name)` |
/// | `and = "…"`, `not = "…"` | What the input must also match, and must not. Only here and on a lexer's rule |
///
/// ```
/// use regex_dfa_runtime::{Dfa, dfa};
///
/// static HEX: Dfa = dfa!("0x[0-9a-f]+", optimize = size, max_bytes = 64);
/// assert!(HEX.matches("0x2a"));
///
/// static PIN: Dfa = dfa!("(?&digit){4}", subpattern digit = "[0-9]", not = "0000|1234");
/// assert!(PIN.matches("2718") && !PIN.matches("1234"));
/// ```
///
/// A bad pattern does not compile:
///
/// ```compile_fail
/// regex_dfa_runtime::dfa!("(a|b*abb");
/// ```
#[macro_export]
macro_rules! dfa {
    ($($pattern_and_options:tt)*) => { $crate::__private::expand!(dfa [$crate] $($pattern_and_options)*) };
}

/// Compiles a pattern to a [`Regex`](crate::Regex), which finds it in text.
///
/// The pattern and the options are those of [`dfa!`](crate::dfa). The pattern must match nothing
/// but UTF-8; [`bytes::regex!`](crate::bytes::regex) has no such rule.
///
/// ```
/// use regex_dfa_runtime::{Regex, regex};
///
/// static TAG: Regex<1> = regex!("<(.+?)>");
/// assert_eq!(&TAG.captures("<b>bold</b>").unwrap()[1], "b");
/// ```
///
/// Where the DFAs of a search would be too large, it runs the pattern's positions instead. That is
/// still linear and needs no heap, but takes more stack and time. An explicit `max_states` forbids it:
///
/// ```compile_fail
/// regex_dfa_runtime::regex!("a.{20}b", max_states = 1000);
/// ```
#[macro_export]
macro_rules! regex {
    ($($pattern_and_options:tt)*) => { $crate::__private::expand!(regex [$crate] $($pattern_and_options)*) };
}

/// Compiles a pattern to a [`bytes::Regex`](crate::bytes::Regex), which finds it in any bytes.
///
/// It is [`regex!`](crate::regex) in all else.
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($pattern_and_options:tt)*) => { $crate::__private::expand!(bytes_regex [$crate] $($pattern_and_options)*) };
}

/// Compiles a list of patterns to a [`RegexSet`](crate::RegexSet), which tells which of them occur in
/// text, and where.
///
/// Each pattern is as for [`regex!`](crate::regex), and the options of [`dfa!`](crate::dfa) may follow the
/// list. Groups do not capture.
///
/// ```
/// use regex_dfa_runtime::{RegexSet, regex_set};
///
/// static FAULTS: RegexSet = regex_set!(["E[0-9]+", "(?i)timeout"], optimize = size);
/// assert!(FAULTS.matches("Timeout on bus 2").iter().eq([1]));
/// ```
#[macro_export]
macro_rules! regex_set {
    ($($patterns_and_options:tt)*) => { $crate::__private::expand!(regex_set [$crate] $($patterns_and_options)*) };
}

/// Compiles a list of patterns to a [`bytes::RegexSet`](crate::bytes::RegexSet), which finds them in any bytes.
///
/// It is [`regex_set!`](crate::regex_set) in all else.
#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($patterns_and_options:tt)*) => { $crate::__private::expand!(bytes_regex_set [$crate] $($patterns_and_options)*) };
}

/// Compiles a pattern to a `&'static` [`compat::Regex`](crate::compat::Regex). It takes what
/// [`regex!`](crate::regex) does.
///
/// ```
/// assert!(regex_dfa_runtime::compat::regex!("[0-9]{3}").is_match("error 404"));
/// ```
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __compat_regex {
    ($($pattern_and_options:tt)*) => { $crate::__private::expand!(compat_regex [$crate] $($pattern_and_options)*) };
}

/// Compiles a pattern to a `&'static` [`compat::bytes::Regex`](crate::compat::bytes::Regex). It takes what
/// [`bytes::regex!`](crate::bytes::regex) does.
///
/// ```
/// assert!(regex_dfa_runtime::compat::bytes::regex!(r"(?-u)\xFF").is_match(b"a\xFF"));
/// ```
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __compat_bytes_regex {
    ($($pattern_and_options:tt)*) => { $crate::__private::expand!(compat_bytes_regex [$crate] $($pattern_and_options)*) };
}
