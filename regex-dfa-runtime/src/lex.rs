//! Text to tokens.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use regex_dfa_kernels::kernel::Token;
use regex_dfa_kernels::kernel::memo::Memo;
use regex_dfa_kernels::kernel::utf8::is_continuation;

use crate::Haystack;
use crate::convert::Piece;
use crate::haystack::Sealed;

/// An enum of tokens, each variant with the patterns that make it. Derive it.
///
/// The longest match wins, and of equal ones the rule that is written first.
///
/// ```
/// use regex_dfa_runtime::Lex;
///
/// #[derive(Debug, PartialEq, Lex)]
/// #[lex(skip = r"[ \t\n]+")]
/// enum Token<'a> {
///     #[token("if")]
///     If,
///     #[regex("[a-z]+", followed_by = r" *\(")]
///     Call(&'a str),
///     #[regex("[a-z]+")]
///     Name(&'a str),
///     #[regex("[0-9]+")]
///     #[regex("0x[0-9a-f]+", with = |hex| u32::from_str_radix(&hex[2..], 16))]
///     Number(u32),
///     #[token("(")]
///     Open,
/// }
///
/// use Token::*;
/// let tokens = Token::lexer("if iffy sin(0x10");
/// assert!(tokens.eq([If, Name("iffy"), Call("sin"), Open, Number(16)].map(Ok)));
/// ```
///
/// | On a variant | Meaning |
/// |---|---|
/// | `#[token("…")]` | Exactly this text |
/// | `#[regex("…")]` | This pattern |
/// | `followed_by = "…"`, in either | Only before this pattern, which counts in the length but stays in the input |
/// | `and = "…"`, `not = "…"`, in either | Only if the token also matches this pattern, or does not |
/// | `ignore(case)`, in either | In any letter case |
/// | `skip`, in either | Gives no token, but ranks where it is written |
/// | `with = function`, in either | Makes the field from the token: returns its type, or an `Option` or `Result` of it |
///
/// A variant has no field or one: `&str`, `&[u8]`, or any type that has `FromStr`. A function
/// takes `&str`; with `bytes` it takes `&[u8]`, or `&str` if it says so.
///
/// | In `#[lex(…)]` on the enum | Meaning |
/// |---|---|
/// | `skip = "…"`, any number of times | A rule that comes before the variants, and gives no token |
/// | `bytes` | Read `&[u8]` rather than `&str` |
/// | `optimize`, `max_bytes`, `max_stack`, `max_states`, `subpattern` | As for [`dfa!`](crate::dfa) |
/// | `crate = path` | Where this crate has another name |
pub trait Lex<'s>: Sized {
    /// `str`, or `[u8]` with `#[lex(bytes)]`.
    type Source: Haystack + ?Sized;

    /// The tokens of `source`.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// assert_eq!(Token::lexer("ab!c").filter(Result::is_ok).count(), 2);
    /// ```
    #[inline]
    fn lexer(source: &'s Self::Source) -> Lexer<'s, Self> {
        Lexer { source, start: 0, end: 0, memo: Memo::default(), settled_token: None }
    }

    /// How many skips the enum's own attributes have. They are numbered before the variants' rules.
    #[doc(hidden)]
    const __SKIPS: usize;

    /// Finds the rule and the end of the token at `start`.
    #[doc(hidden)]
    fn __token(input: &[u8], start: usize, memo: &mut Memo) -> Token;

    /// Makes the variant of `rule`, or returns `None` if its field does not convert.
    #[doc(hidden)]
    fn __build(rule: usize, piece: Piece<'s, Self::Source>) -> Option<Self>;

    #[doc(hidden)]
    #[inline(always)]
    fn __is_skipped(rule: usize) -> bool {
        rule < Self::__SKIPS
    }

    #[doc(hidden)]
    #[inline(always)]
    fn __pass_blanks(_input: &[u8], at: usize) -> usize {
        at
    }

    /// Finds the token at `start`, or returns `None` if more input could change it.
    #[doc(hidden)]
    fn __settled_token(_input: &[u8], _start: usize, _memo: &mut Memo) -> Option<Token> {
        None
    }
}

/// An iterator over tokens. It goes on after an error.
///
/// ```
/// use regex_dfa_runtime::{Lex, LexError};
///
/// #[derive(Debug, PartialEq, Lex)]
/// enum Token {
///     #[regex("[0-9]+")]
///     Byte(u8),
/// }
///
/// let mut lexer = Token::lexer("12é300");
/// assert_eq!(lexer.next(), Some(Ok(Token::Byte(12))));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..2, "12", "é300"));
/// assert_eq!(lexer.next(), Some(Err(LexError::NoMatch { span: 2..4 })));
/// assert!(lexer.spanned().eq([(Err(LexError::Conversion { span: 4..7 }), 4..7)]));
/// ```
#[must_use = "an iterator does nothing until it is used"]
pub struct Lexer<'s, T: Lex<'s>> {
    source: &'s T::Source,
    start: usize,
    end: usize,
    memo: Memo,
    /// Set by [`partial`](Self::partial). It is a pointer so that a program which never calls that links none of its code.
    settled_token: Option<SettledToken>,
}

type SettledToken = fn(&[u8], usize, &mut Memo) -> Option<Token>;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The bytes of the last token or error. It is empty before the first and after the last.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// let mut lexer = Token::lexer("ab!");
    /// lexer.next();
    /// assert_eq!(lexer.span(), 0..2);
    /// ```
    #[inline]
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The input in [`span`](Self::span).
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// let mut lexer = Token::lexer("ab!");
    /// lexer.next();
    /// assert_eq!(lexer.slice(), "ab");
    /// ```
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'s T::Source {
        self.source.part(self.span())
    }

    /// The input after [`span`](Self::span).
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// let mut lexer = Token::lexer("ab!");
    /// lexer.next();
    /// assert_eq!(lexer.remainder(), "!");
    /// ```
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'s T::Source {
        self.source.part(self.end..self.source.as_ref().len())
    }

    /// The whole input.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// assert_eq!(Token::lexer("ab!").source(), "ab!");
    /// ```
    #[inline]
    #[must_use]
    pub fn source(&self) -> &'s T::Source {
        self.source
    }

    /// Makes the last token `n` bytes longer, for what no pattern can match.
    ///
    /// It never panics. The token stops at the end of the input, and in a `str` it takes the whole of a
    /// character that it reaches into.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[0-9]:")] Counted }
    ///
    /// let mut lexer = Token::lexer("2:aé!");
    /// lexer.next();
    /// lexer.bump(2);
    /// assert_eq!(lexer.slice(), "2:aé");
    /// lexer.bump(usize::MAX);
    /// assert_eq!(lexer.remainder(), "");
    /// ```
    #[inline]
    pub fn bump(&mut self, n: usize) {
        self.end = self.boundary(self.end.saturating_add(n).min(self.source.as_ref().len()));
    }

    /// The first place from `at` where a token may end.
    #[inline(always)]
    fn boundary(&self, at: usize) -> usize {
        let rest = self.source.as_ref().iter().skip(at);
        at + rest.take_while(|&&byte| T::Source::IS_TEXT && is_continuation(byte)).count()
    }

    /// Goes on from here with the rules of another enum: Lex's start conditions. The span stays, and so
    /// does [`partial`](Self::partial). What the lexer knew of failed attempts is lost, so input that stays
    /// unclosed may be read again after each change.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Code { #[token("'")] Quote }
    /// #[derive(Debug, PartialEq, Lex)]
    /// enum Text<'a> { #[regex("[^']+")] Chars(&'a str) }
    ///
    /// let mut code = Code::lexer("'a b'");
    /// code.next();
    /// assert_eq!(code.morph::<Text>().next(), Some(Ok(Text::Chars("a b"))));
    /// ```
    #[inline]
    pub fn morph<Other: Lex<'s, Source = T::Source>>(self) -> Lexer<'s, Other> {
        let Self { source, start, end, settled_token, .. } = self;
        let settled_token = settled_token.and(Some(Other::__settled_token as SettledToken));
        Lexer { source, start, end, memo: Memo::default(), settled_token }
    }

    /// Says that more input may follow. The lexer stops before the first token or error that this could
    /// change, and leaves it in [`remainder`](Self::remainder), to be put before the next piece. Lex the
    /// last piece without `partial`. If a rule opens with `^` or `\b`, also keep the character before the
    /// remainder, and [`bump`](Self::bump) the new lexer over it.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Debug, PartialEq, Lex)]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Number(u32),
    ///     #[token(";")]
    ///     End,
    /// }
    ///
    /// let mut lexer = Token::lexer("12;3").partial();
    /// assert!(lexer.by_ref().eq([Token::Number(12), Token::End].map(Ok)));
    /// assert_eq!(lexer.remainder(), "3");
    /// ```
    #[inline]
    pub fn partial(self) -> Self {
        Self { memo: Memo::default(), settled_token: Some(T::__settled_token), ..self }
    }

    /// The remaining items, each with its span.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// assert!(Token::lexer("ab!").spanned().map(|(_, span)| span).eq([0..2, 2..3]));
    /// ```
    #[inline]
    pub fn spanned(self) -> Spanned<'s, T> {
        Spanned(self)
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, LexError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (input, mut start) = (self.source.as_ref(), self.end);
        loop {
            let token = match self.settled_token {
                None => {
                    start = T::__pass_blanks(input, start);
                    if start >= input.len() {
                        break;
                    }
                    T::__token(input, start, &mut self.memo)
                }
                Some(_) if start >= input.len() => break,
                Some(settled_token) => {
                    // The call is lent a copy of the memo. Were the lexer's own address taken, even a lexer that is not
                    // partial could not stay in registers.
                    let mut memo = self.memo.cheap_copy();
                    let settled = settled_token(input, start, &mut memo);
                    self.memo = memo.cheap_copy();
                    let Some(token) = settled else { break };
                    token
                }
            };
            match token {
                Some((rule, end)) if T::__is_skipped(rule) => start = end,
                Some((rule, end)) => {
                    (self.start, self.end) = (start, end);
                    let token = T::__build(rule, Piece { input: self.source, span: start..end });
                    return Some(token.ok_or(LexError::Conversion { span: start..end }));
                }
                None => {
                    (self.start, self.end) = (start, self.boundary(start + 1));
                    return Some(Err(LexError::NoMatch { span: self.span() }));
                }
            }
        }
        (self.start, self.end) = (start, start);
        None
    }
}

impl<'s, T: Lex<'s>> FusedIterator for Lexer<'s, T> {}

impl<'s, T: Lex<'s>> Clone for Lexer<'s, T> {
    fn clone(&self) -> Self {
        Self { memo: self.memo.cheap_copy(), ..*self }
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer").field("span", &self.span()).finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`].
#[must_use = "an iterator does nothing until it is used"]
pub struct Spanned<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Iterator for Spanned<'s, T> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'s, T: Lex<'s>> FusedIterator for Spanned<'s, T> {}

impl<'s, T: Lex<'s>> Clone for Spanned<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lex<'s>> fmt::Debug for Spanned<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Spanned").field(&self.0).finish()
    }
}

/// Input that makes no token.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LexError {
    /// No rule matches here.
    NoMatch {
        /// One character, or with `#[lex(bytes)]` one byte.
        span: Range<usize>,
    },
    /// A rule matches, but its text is no value of the field's type.
    Conversion {
        /// The token.
        span: Range<usize>,
    },
}

impl LexError {
    /// The bytes of the input that are at fault.
    ///
    /// ```
    /// # use regex_dfa_runtime::Lex;
    /// #[derive(Lex)]
    /// enum Token { #[regex("[a-z]+")] Word }
    ///
    /// assert_eq!(Token::lexer("ab!").find_map(Result::err).unwrap().span(), 2..3);
    /// ```
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        let (Self::NoMatch { span } | Self::Conversion { span }) = self;
        span.clone()
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self {
            Self::NoMatch { .. } => "no rule matches",
            Self::Conversion { .. } => "the token did not convert",
        };
        write!(f, "{what}, at bytes {}..{}", self.span().start, self.span().end)
    }
}

impl core::error::Error for LexError {}
