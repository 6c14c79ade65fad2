//! Reads a pattern: a string literal, a byte-string literal, or a `concat!` of literals.

use proc_macro2::Span;
use regex_dfa_compiler::{Error, IgnoreCase, Pattern, Role, syntax};
use syn::parse::{Parse, ParseStream};
use syn::{Lit, Token};

use crate::faults::Faults;
use crate::tokens;

/// A pattern and where it was written.
#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) pattern: Pattern,
    pub(crate) span: Span,
    /// Whether it uses a subpattern that is at fault, which has been reported.
    pub(crate) is_broken: bool,
}

/// The subpatterns of one macro call, each with its name.
#[derive(Default)]
pub(crate) struct Subpatterns(pub(crate) Vec<(String, Literal)>);

impl Subpatterns {
    /// Replaces their uses in `literals`.
    pub(crate) fn expand(&self, literals: &mut [&mut Literal], faults: &mut Faults) {
        let definitions: Vec<_> =
            self.0.iter().map(|(name, literal)| (name.clone(), literal.pattern.clone())).collect();
        let mut all = syntax::Subpatterns::new(&definitions);
        for (index, literal) in literals.iter_mut().enumerate() {
            literal.is_broken = !all.expand(&mut literal.pattern, index);
        }
        let spans: Vec<_> = literals.iter().map(|literal| literal.span).collect();
        faults.note(all.finish().map_err(|error| self.blame(&spans, Span::call_site(), error)));
    }

    /// Puts each fault of `error` at the subpattern or the pattern that it blames, or else at `all`.
    pub(crate) fn blame(&self, patterns: &[Span], all: Span, error: Error) -> syn::Error {
        let mut faults = error.faults().into_iter().map(|fault| {
            let pattern = fault
                .pattern
                .or((patterns.len() == 1).then_some(0))
                .and_then(|index| patterns.get(index));
            syn::Error::new(
                fault.part.map(|index| self.0[index].1.span).or(pattern.copied()).unwrap_or(all),
                fault,
            )
        });
        let mut first = faults.next().expect("an error is a fault");
        first.extend(faults);
        first
    }
}

impl Literal {
    /// A compile error at the literal.
    pub(crate) fn error(&self, error: impl std::fmt::Display) -> syn::Error {
        syn::Error::new(self.span, error)
    }

    pub(crate) fn in_role(self, role: Role) -> Self {
        Self { pattern: self.pattern.in_role(role), ..self }
    }

    /// The letters that have cases in the literal that comes next: in a byte string, those of ASCII.
    pub(crate) fn letters(input: ParseStream) -> IgnoreCase {
        if input.peek(syn::LitByteStr) { IgnoreCase::Ascii } else { IgnoreCase::All }
    }

    /// Reads text that stands for itself.
    pub(crate) fn verbatim(input: ParseStream) -> syn::Result<Self> {
        Self::read(input, |text| Pattern::literal(text.as_bytes()), Pattern::literal)
    }

    fn read(
        input: ParseStream,
        of_text: fn(&str) -> Pattern,
        of_bytes: fn(&[u8]) -> Pattern,
    ) -> syn::Result<Self> {
        let span = input.span();
        let pattern = match input.fork().parse::<Lit>() {
            Ok(Lit::Str(_)) | Err(_) => of_text(&text(input)?),
            Ok(Lit::ByteStr(_)) => of_bytes(&input.parse::<syn::LitByteStr>()?.value()),
            Ok(_) => return Err(not_a_literal(span)),
        };
        Ok(Self { pattern, span, is_broken: false })
    }
}

impl Parse for Literal {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let literal = Self::read(input, Pattern::new, Pattern::from_bytes)?;
        if input.peek(Token![.]) || input.peek(Token![+]) {
            return Err(not_a_literal(literal.span));
        }
        Ok(literal)
    }
}

/// What `concat!` would make of one argument.
fn text(input: ParseStream) -> syn::Result<String> {
    let span = input.span();
    if input.peek(Lit) {
        let literal: Lit = input.parse()?;
        return match &literal {
            Lit::Int(number) => Ok(number.base10_digits().to_owned()),
            Lit::Float(number) => Ok(number.base10_digits().to_owned()),
            _ if !literal.suffix().is_empty() => Err(not_a_literal(span)),
            Lit::Str(string) => Ok(string.value()),
            Lit::Char(c) => Ok(c.value().to_string()),
            Lit::Bool(flag) => Ok(flag.value.to_string()),
            _ => Err(not_a_literal(span)),
        };
    }
    let is_concat = tokens::path(input).is_ok_and(|(_, name)| name == "concat");
    if !is_concat || input.parse::<Token![!]>().is_err() {
        return Err(not_a_literal(span));
    }
    let (parts, mut whole) =
        (tokens::inside(input).map_err(|_| not_a_literal(span))?, String::new());
    while !parts.is_empty() {
        whole += &text(&parts)?;
        if !parts.is_empty() {
            parts.parse::<Token![,]>()?;
        }
    }
    Ok(whole)
}

fn not_a_literal(span: Span) -> syn::Error {
    syn::Error::new(
        span,
        "the pattern must be a string literal, or a `concat!` of literals\n\
         help: write it here, in double quotes; a macro cannot see what a name or another macro stands for",
    )
}
