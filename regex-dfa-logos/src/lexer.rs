//! The trait, and the iterators over tokens.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};

use regex_dfa_runtime::__private::{LexerRules, Memo, is_text};
use regex_dfa_runtime::Haystack;

use crate::Source;

/// A range of bytes in the source.
pub type Span = Range<usize>;

/// An enum of tokens. Derive it, with the attributes of logos.
pub trait Logos<'source>: Sized {
    /// The state that callbacks share: `#[logos(extras = …)]`, or `()`.
    type Extras;
    /// `str`, or `[u8]` with `#[logos(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;
    /// `#[logos(error = …)]`, or `()`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// The next item of `lexer`.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// Makes a lexer for `source`, as [`Lexer::new`] does.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// Makes a lexer for `source` that starts with `extras`, as [`Lexer::with_extras`] does.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// An iterator over tokens, which each callback is given too. It goes on after an error.
///
/// ```
/// # extern crate regex_dfa_logos as logos;
/// use logos::Logos;
///
/// #[derive(Logos)]
/// enum Code { #[token("'", |lex| lex.bump(1))] Quote }
/// #[derive(Debug, PartialEq, Logos)]
/// enum Text { #[regex("[a-z]+")] Word }
///
/// let mut code = Code::lexer("'!ab?");
/// code.next();
/// assert_eq!((code.span(), code.slice(), code.remainder()), (0..2, "'!", "ab?"));
/// assert!(code.morph::<Text>().spanned().eq([(Ok(Text::Word), 2..4), (Err(()), 4..5)]));
/// ```
pub struct Lexer<'source, Token: Logos<'source>> {
    /// The state that callbacks share.
    pub extras: Token::Extras,
    source: &'source Token::Source,
    start: usize,
    end: usize,
    is_partial: bool,
    memo: Memo,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// The tokens of `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// The tokens of `source`, with `extras` as the first state of the callbacks.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { extras, source, start: 0, end: 0, is_partial: false, memo: Memo::default() }
    }

    /// The tokens of a `source` that may go on. It stops before the first that more input could change.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// [`new_partial`](Self::new_partial), with `extras` as the first state of the callbacks.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { is_partial: true, ..Self::with_extras(source, extras) }
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// The remaining items, each with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// The bytes of the last token or error.
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    #[doc(hidden)]
    #[deprecated(note = "write `span`")]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The input in [`span`](Self::span).
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.span())
    }

    /// The input after [`span`](Self::span).
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.part(self.end..self.source.len())
    }

    #[inline]
    fn part(&self, span: Span) -> <Token::Source as Source>::Slice<'source> {
        self.source.slice(span).expect("tokens lie between boundaries")
    }

    /// Makes the last token `n` bytes longer.
    ///
    /// # Panics
    /// If it would then end beyond the source, or inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize) {
        let end = self.end.checked_add(n).filter(|&end| self.source.is_boundary(end));
        self.end = end.expect("Invalid Lexer bump");
    }

    /// Goes on from here with the rules of another enum. The span stays.
    #[inline]
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`morph`](Self::morph) with new `extras`.
    #[inline]
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// [`morph`](Self::morph) with the default extras.
    #[inline]
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// [`morph`](Self::morph) with the extras that `map` makes of the old ones.
    #[inline]
    pub fn morph_map_extras<Token2, F>(self, map: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        let Self { extras, source, start, end, is_partial, .. } = self;
        Lexer { extras: map(extras), source, start, end, is_partial, memo: Memo::default() }
    }
}

/// Moves `lexer` to its next match, and gives the rule. Where none matches, that is `usize::MAX`, and the
/// span is as much as could have begun a match, or else one character.
#[inline(always)]
pub fn advance<'source, R: LexerRules, Token>(lexer: &mut Lexer<'source, Token>) -> Option<usize>
where
    Token: Logos<'source, Source: Haystack>,
{
    let (input, mut start) = (lexer.source.as_ref(), lexer.end);
    let token = if lexer.is_partial {
        if start < input.len() { R::settled_token(input, start, &mut lexer.memo) } else { None }
    } else {
        start = R::pass_blanks(input, start);
        if start < input.len() { Some(R::token(input, start, &mut lexer.memo)) } else { None }
    };
    lexer.start = start;
    let Some(token) = token else {
        lexer.end = start;
        return None;
    };
    let (rule, end) = token.unwrap_or_else(|| {
        let end = R::dead_end(input, start, is_text::<Token::Source>()).max(start + 1);
        (usize::MAX, lexer.source.find_boundary(end))
    });
    lexer.end = end;
    Some(rule)
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Token::lex(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), memo: self.memo.cheap_copy(), ..*self }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Lexer::spanned`]. It dereferences to its lexer.
#[expect(missing_debug_implementations, reason = "as in logos, where that of the lexer is found")]
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
