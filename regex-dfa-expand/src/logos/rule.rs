//! Reads `#[token(…)]`, `#[regex(…)]` and `skip(…)`.

use proc_macro2::Ident;
use regex_dfa_compiler::IgnoreCase;
use syn::parse::{Parse, ParseStream};
use syn::{Data, DeriveInput, Expr, Lit, LitBool, LitInt, Meta, Token};

use crate::args::{self, each_option, unknown_option};
use crate::derive::{arguments, named};
use crate::faults::{Faults, mistake};
use crate::literal::PatternLiteral;

const OPTIONS: &[&str] = &["priority", "callback", "ignore", "allow_greedy"];

/// What a rule's match becomes.
#[derive(Clone)]
pub(super) enum Product {
    /// No token: the rule is a `skip`.
    Nothing,
    /// This variant, which has no field.
    Unit(Ident),
    /// This variant, which has one field.
    Field(Ident),
}

pub(super) struct LogosRule {
    pub(super) literal: PatternLiteral,
    pub(super) product: Product,
    pub(super) callback: Option<Callback>,
    /// `None` if the priority is to be worked out from the pattern.
    pub(super) priority: Option<usize>,
}

/// A closure or a function that is given the lexer after a match.
pub(super) struct Callback(pub(super) Expr);

impl LogosRule {
    pub(super) fn new(literal: PatternLiteral, product: Product) -> Self {
        Self { literal, product, callback: None, priority: None }
    }

    pub(super) fn read(
        input: ParseStream,
        is_token: bool,
        product: Product,
        faults: &mut Faults,
    ) -> syn::Result<Self> {
        let letters = PatternLiteral::cased_letters(input);
        let length = match input.fork().parse() {
            Ok(Lit::Str(text)) if is_token => Some(text.value().len()),
            Ok(Lit::ByteStr(bytes)) if is_token => Some(bytes.value().len()),
            _ => None,
        };
        let mut rule = Self::new(
            if is_token { PatternLiteral::verbatim(input)? } else { input.parse()? },
            product,
        );
        if input.peek(Token![,]) && !is_at_option_or_end(input) {
            input.parse::<Token![,]>()?;
            rule.callback = Some(input.parse()?);
        }
        each_option(input, true, faults, &mut |name| rule.option(&name, input, letters));
        // logos gives a token two for each byte, but a regex two for each character.
        rule.priority = rule.priority.or(length.map(|length| 2 * length));
        Ok(rule)
    }

    fn option(&mut self, name: &Ident, input: ParseStream, letters: IgnoreCase) -> syn::Result<()> {
        match name.to_string().as_str() {
            "priority" => {
                let read = |input: ParseStream| input.parse::<LitInt>().ok()?.base10_parse().ok();
                args::set(
                    name,
                    &mut self.priority,
                    args::value(name, input, "`priority = 3`", read)?,
                )
            }
            "callback" => {
                let callback =
                    args::value(name, input, "`callback = |lex| …`", |input| input.parse().ok())?;
                args::set(name, &mut self.callback, callback)
            }
            "ignore" => {
                let is_ascii = args::flags(name, input, &["case", "ascii_case"])?
                    .iter()
                    .all(|flag| flag != "case");
                let letters = if is_ascii { IgnoreCase::Ascii } else { letters };
                self.literal.pattern = self.literal.pattern.clone().ignoring_case(letters);
                Ok(())
            }
            "allow_greedy" => args::value(name, input, "`allow_greedy = true`", |input| {
                input.parse::<LitBool>().ok()
            })
            .map(drop),
            _ => Err(unknown_option(name, OPTIONS)),
        }
    }

    /// Whether the rule's matches are skipped, and nothing else happens.
    pub(super) fn only_skips(&self) -> bool {
        match &self.callback {
            None => matches!(self.product, Product::Nothing),
            Some(Callback(Expr::Path(function))) => {
                function.path.segments.iter().map(|segment| &segment.ident).eq(["logos", "skip"])
            }
            Some(_) => false,
        }
    }
}

/// Whether the comma that comes next is followed by an option or by nothing, rather than by a callback.
fn is_at_option_or_end(input: ParseStream) -> bool {
    let ahead = input.fork();
    let is_option = |name: Ident| {
        ahead.peek(Token![=]) && !ahead.peek(Token![==])
            || name == "ignore" && ahead.peek(syn::token::Paren)
    };
    ahead.parse::<Token![,]>().is_ok() && (ahead.is_empty() || ahead.parse().is_ok_and(is_option))
}

impl Parse for Callback {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.is_empty() || input.peek(Token![,]) {
            return Err(
                input.error("expected a callback\nhelp: write a function's path, or `|lex| …`")
            );
        }
        let mut callback = input.parse()?;
        // `macro_rules!` forwards an expression in an invisible group.
        while let Expr::Group(group) = callback {
            callback = *group.expr;
        }
        Ok(Self(callback))
    }
}

/// Reads each rule on the enum's variants that can be read.
pub(super) fn of_variants(item: &DeriveInput, faults: &mut Faults) -> Vec<LogosRule> {
    let Data::Enum(data) = &item.data else {
        faults.add(mistake(
            &item.ident,
            "`Logos` needs an enum",
            "give each kind of token a variant",
        ));
        return Vec::new();
    };
    let mut rules = Vec::new();
    for variant in &data.variants {
        // `#[error("…")]` belongs to thiserror, and only a bare `#[error]` to an old logos.
        for attribute in named(&variant.attrs, &["error"])
            .filter(|attribute| matches!(attribute.meta, Meta::Path(_)))
        {
            faults.add(mistake(
                attribute,
                "no variant stands for an error",
                "remove it; the lexer gives `Err`, of the type in `#[logos(error = …)]`",
            ));
        }
        for attribute in named(&variant.attrs, &["token", "regex"]) {
            let product = match variant.fields.iter().collect::<Vec<_>>()[..] {
                [] => Product::Unit(variant.ident.clone()),
                [field] if field.ident.is_none() => Product::Field(variant.ident.clone()),
                _ => {
                    faults.add(mistake(
                        &variant.fields,
                        "a token has one field at most, with no name",
                        "gather the parts in one type, and make it in a callback",
                    ));
                    break;
                }
            };
            let is_token = attribute.path().is_ident("token");
            let example = if is_token { r#"#[token("…")]"# } else { r#"#[regex("…")]"# };
            let rule = arguments(attribute, example, |input| {
                LogosRule::read(input, is_token, product, faults)
            });
            rules.extend(faults.note(rule));
        }
    }
    rules
}
