//! Reads a pattern: a string literal, a byte-string literal, or a `concat!` of literals.

use proc_macro2::Span;
use regex_dfa_compiler::{Error, IgnoreCase, Pattern, Role, syntax};
use syn::parse::{Parse, ParseStream};
use syn::{Lit, Macro, Token};

use crate::faults::Faults;

/// A pattern and where it was written.
#[derive(Clone)]
pub(crate) struct PatternLiteral {
    pub(crate) pattern: Pattern,
    pub(crate) span: Span,
    /// Whether the pattern uses a subpattern whose fault has already been reported.
    pub(crate) is_broken: bool,
}

/// The subpatterns of one macro call, each with its name.
#[derive(Default)]
pub(crate) struct SubpatternLiterals(pub(crate) Vec<(String, PatternLiteral)>);

impl SubpatternLiterals {
    /// Replaces each `(?&name)` in `literals` with the subpattern of that name.
    pub(crate) fn expand<'a>(
        &self,
        literals: impl IntoIterator<Item = &'a mut PatternLiteral>,
        faults: &mut Faults,
    ) {
        let definitions: Vec<_> =
            self.0.iter().map(|(name, literal)| (name.clone(), literal.pattern.clone())).collect();
        let mut all = syntax::Subpatterns::new(&definitions);
        let mut spans = Vec::new();
        for (index, literal) in literals.into_iter().enumerate() {
            literal.is_broken = !all.expand(&mut literal.pattern, index);
            spans.push(literal.span);
        }
        faults.note(all.finish().map_err(|error| self.blame(&spans, Span::call_site(), error)));
    }

    /// Gives each fault of the compiler's `error` the span of the subpattern or the pattern that it blames. A fault
    /// that blames neither gets the span `all`.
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

impl PatternLiteral {
    pub(crate) fn in_role(self, role: Role) -> Self {
        Self { pattern: self.pattern.in_role(role), ..self }
    }

    /// Which letters `ignore(case)` applies to in the literal that comes next: only those of ASCII in a byte string.
    pub(crate) fn cased_letters(input: ParseStream) -> IgnoreCase {
        if input.peek(syn::LitByteStr) { IgnoreCase::Ascii } else { IgnoreCase::All }
    }

    /// Reads the text of a `#[token]`, in which no character is special.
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

impl Parse for PatternLiteral {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let literal = Self::read(input, Pattern::new, Pattern::from_bytes)?;
        if input.peek(Token![.]) || input.peek(Token![+]) {
            return Err(not_a_literal(literal.span));
        }
        Ok(literal)
    }
}

/// Reads a literal or a call of `concat!`, and returns the text that `concat!` would make of it.
fn text(input: ParseStream) -> syn::Result<String> {
    let span = input.span();
    if input.peek(Lit) {
        let literal: Lit = input.parse()?;
        return match &literal {
            Lit::Int(number) => Ok(number.base10_digits().to_owned()),
            // `concat!` keeps the spelling of `1E+3`, which syn's digits do not.
            Lit::Float(number) => {
                Ok(number.to_string().trim_end_matches(number.suffix()).replace('_', ""))
            }
            _ if !literal.suffix().is_empty() => Err(not_a_literal(span)),
            Lit::Str(string) => Ok(string.value()),
            Lit::Char(c) => Ok(c.value().to_string()),
            Lit::Bool(flag) => Ok(flag.value.to_string()),
            _ => Err(not_a_literal(span)),
        };
    }
    let is_concat =
        |call: &Macro| call.path.segments.last().is_some_and(|last| last.ident == "concat");
    let call = input.parse().ok().filter(is_concat).ok_or_else(|| not_a_literal(span))?;
    call.parse_body_with(|parts: ParseStream| {
        Ok(parts.parse_terminated(text, Token![,])?.into_iter().collect())
    })
}

fn not_a_literal(span: Span) -> syn::Error {
    syn::Error::new(
        span,
        "the pattern must be a string literal, or a `concat!` of literals\n\
         help: write it here, in double quotes; a macro cannot see what a name or another macro stands for",
    )
}
