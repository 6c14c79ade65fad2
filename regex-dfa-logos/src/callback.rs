//! What callbacks return, and what each such value means.

use crate::{Lexer, Logos};

/// From a callback: skip the match.
#[derive(Debug)]
pub struct Skip;

/// From a callback: make the token, or skip the match.
#[derive(Debug)]
pub enum Filter<T> {
    /// Make the token of this field, or of `()` if it has none.
    Emit(T),
    /// Skip the match.
    Skip,
}

/// From a callback: make the token, skip the match, or give an error.
#[derive(Debug)]
pub enum FilterResult<T, E> {
    /// Make the token of this field, or of `()` if it has none.
    Emit(T),
    /// Skip the match.
    Skip,
    /// Give this error.
    Error(E),
}

/// The callback that skips each match.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// Calls a closure, and so tells it the type of its parameter.
#[inline(always)]
pub fn call<'a, 'source, Token: Logos<'source>, R>(
    lexer: &'a mut Lexer<'source, Token>,
    closure: impl FnOnce(&'a mut Lexer<'source, Token>) -> R,
) -> R {
    closure(lexer)
}

/// What becomes of a match.
#[derive(Debug)]
pub enum Verdict<Token, Error> {
    /// A token.
    Emit(Token),
    /// No token: the lexer goes on.
    Skip,
    /// This error.
    Fail(Error),
    /// The error for input that no rule matches.
    Refuse,
}

impl<Token, Error> Verdict<Token, Error> {
    /// The verdict of a callback in `skip(…)`.
    #[inline(always)]
    pub fn for_skip(value: impl ForSkip<Error>) -> Self {
        value.outcome().map_or_else(Self::Fail, |()| Self::Skip)
    }

    /// The verdict of a callback for a variant with no field.
    #[inline(always)]
    pub fn for_unit<'source>(
        make: impl FnOnce() -> Token,
        value: impl ForUnit<'source, Token>,
    ) -> Self
    where
        Token: Logos<'source, Error = Error>,
    {
        value.verdict().map(|token| token.unwrap_or_else(make))
    }

    /// The verdict of a callback for a variant with a field.
    #[inline(always)]
    pub fn for_field<Field>(
        make: impl FnOnce(Field) -> Token,
        value: impl ForField<Field, Error>,
    ) -> Self {
        value.verdict().map(make)
    }

    #[inline(always)]
    fn map<Other>(self, make: impl FnOnce(Token) -> Other) -> Verdict<Other, Error> {
        match self {
            Self::Emit(token) => Verdict::Emit(make(token)),
            Self::Skip => Verdict::Skip,
            Self::Fail(error) => Verdict::Fail(error),
            Self::Refuse => Verdict::Refuse,
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a skip cannot return `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of one of them"
)]
pub trait ForSkip<Error> {
    fn outcome(self) -> Result<(), Error>;
}

impl<Error> ForSkip<Error> for () {
    fn outcome(self) -> Result<(), Error> {
        Ok(())
    }
}

impl<Error> ForSkip<Error> for Skip {
    fn outcome(self) -> Result<(), Error> {
        Ok(())
    }
}

impl<T: ForSkip<Error>, E: Into<Error>, Error> ForSkip<Error> for Result<T, E> {
    fn outcome(self) -> Result<(), Error> {
        self.map_err(E::into)?.outcome()
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback returns `{Self}`, but the field needs a `{Field}` from it",
    note = "return `{Field}`, or an `Option`, `Result`, `Filter` or `FilterResult` of it whose error converts to the lexer's"
)]
pub trait ForField<Field, Error> {
    fn verdict(self) -> Verdict<Field, Error>;
}

impl<T, Error> ForField<T, Error> for T {
    fn verdict(self) -> Verdict<T, Error> {
        Verdict::Emit(self)
    }
}

impl<T, Error> ForField<T, Error> for Option<T> {
    fn verdict(self) -> Verdict<T, Error> {
        self.map_or(Verdict::Refuse, Verdict::Emit)
    }
}

impl<T, E: Into<Error>, Error> ForField<T, Error> for Result<T, E> {
    fn verdict(self) -> Verdict<T, Error> {
        self.map_err(E::into).map_or_else(Verdict::Fail, Verdict::Emit)
    }
}

impl<T, Error> ForField<T, Error> for Filter<T> {
    fn verdict(self) -> Verdict<T, Error> {
        if let Self::Emit(field) = self { Verdict::Emit(field) } else { Verdict::Skip }
    }
}

impl<T, E: Into<Error>, Error> ForField<T, Error> for FilterResult<T, E> {
    fn verdict(self) -> Verdict<T, Error> {
        match self {
            Self::Emit(field) => Verdict::Emit(field),
            Self::Skip => Verdict::Skip,
            Self::Error(error) => Verdict::Fail(error.into()),
        }
    }
}

#[diagnostic::on_unimplemented(
    message = "the callback of a variant with no field cannot return `{Self}`",
    note = "return `bool`, `Option<()>`, `Skip`, `Result<Skip, _>`, or `()` or a token, alone or in a `Result`, `Filter` or `FilterResult`"
)]
pub trait ForUnit<'source, Token: Logos<'source>> {
    /// `None` stands for the rule's own variant.
    fn verdict(self) -> Verdict<Option<Token>, Token::Error>;
}

/// Implements [`ForUnit`] for each type, by an expression of its `value`.
macro_rules! for_unit {
    ($value:ident; $([$($error:ident)?] $type:ty => $verdict:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'source, Token: Logos<'source> $(, $error: Into<Token::Error>)?> ForUnit<'source, Token> for $type {
            fn verdict(self) -> Verdict<Option<Token>, Token::Error> {
                let $value = self;
                $verdict
            }
        }
    )*};
}

for_unit! {
    _value;
    [] () => Verdict::Emit(None);
    [] Skip => Verdict::Skip;
}

for_unit! {
    value;
    [] bool => if value { Verdict::Emit(None) } else { Verdict::Refuse };
    [] Option<()> => ForField::verdict(value).map(|()| None);
    [] Filter<()> => ForField::verdict(value).map(|()| None);
    [E] Result<(), E> => ForField::verdict(value).map(|()| None);
    [E] FilterResult<(), E> => ForField::verdict(value).map(|()| None);
    [E] Result<Skip, E> => Verdict::for_skip(value);
    [] Token => Verdict::Emit(Some(value));
    [] Filter<Token> => ForField::verdict(value).map(Some);
    [E] Result<Token, E> => ForField::verdict(value).map(Some);
    [E] FilterResult<Token, E> => ForField::verdict(value).map(Some);
}
