//! Reads the rules of a `Lex`.

use proc_macro2::{Ident, TokenTree};
use regex_dfa_compiler::{Haystack, Target};
use syn::{Attribute, Data, DeriveInput, Token, Variant};

use crate::args::{self, unknown_option};
use crate::derive::{Settings, arguments, each_option, mistake, named};
use crate::field::{self, Field};
use crate::literal::Literal;

const RULES: &[&str] = &["token", "regex"];

/// What `#[lex(…)]` says.
pub(super) struct Header {
    pub(super) settings: Settings,
    pub(super) haystack: Haystack,
    pub(super) skips: Vec<Literal>,
}

/// A `#[token]` or a `#[regex]`.
pub(super) struct Rule {
    pub(super) variant: Ident,
    pub(super) literal: Literal,
    pub(super) lookahead: Option<Literal>,
    pub(super) field: Option<Field>,
}

impl Header {
    pub(super) fn new(target: Target) -> Self {
        Self { settings: Settings::new(target), haystack: Haystack::Str, skips: Vec::new() }
    }

    pub(super) fn read(&mut self, item: &DeriveInput) -> syn::Result<()> {
        let mut first_error = refuse(
            &item.attrs,
            RULES,
            "a rule belongs on a variant",
            r#"move it there, or write `#[lex(skip = "…")]`"#,
        );
        for attribute in named(&item.attrs, &["lex"]) {
            let outcome = arguments(attribute, r#"#[lex(skip = "…")]"#, |input| {
                // Reading goes on after an error, so that the stand-in has the right source.
                let mut outcome = each_option(input, false, |name| self.option(&name, input));
                while !input.is_empty() {
                    while !input.peek(Token![,]) && input.parse::<TokenTree>().is_ok() {}
                    outcome =
                        outcome.and(each_option(input, true, |name| self.option(&name, input)));
                }
                outcome
            });
            first_error = first_error.and(outcome);
        }
        first_error
    }

    fn option(&mut self, name: &Ident, input: syn::parse::ParseStream) -> syn::Result<()> {
        match name.to_string().as_str() {
            "bytes" => self.haystack = Haystack::Bytes,
            "skip" => self.skips.push(pattern_value(name, input)?),
            _ => self.settings.read(name, input, &["skip", "bytes"])?,
        }
        Ok(())
    }
}

pub(super) fn rules(item: &DeriveInput) -> syn::Result<Vec<Rule>> {
    let Data::Enum(data) = &item.data else {
        return Err(mistake(
            &item.ident,
            "`Lex` needs an enum",
            "give each kind of token a variant",
        ));
    };
    let mut rules = Vec::new();
    for variant in &data.variants {
        refuse(&variant.attrs, &["lex"], "`#[lex]` belongs on the enum", "move it there")?;
        for field in &variant.fields {
            refuse(
                &field.attrs,
                &["lex", "token", "regex"],
                "a field takes no attribute",
                "put `with = function` in the variant's rule",
            )?;
        }
        for attribute in named(&variant.attrs, RULES) {
            rules.push(rule(variant, attribute)?);
        }
    }
    if rules.is_empty() {
        return Err(mistake(
            &item.ident,
            "the lexer has no rules",
            r#"put `#[token("…")]` or `#[regex("…")]` on a variant"#,
        ));
    }
    Ok(rules)
}

fn rule(variant: &Variant, attribute: &Attribute) -> syn::Result<Rule> {
    let mut fields = variant
        .fields
        .members()
        .zip(&variant.fields)
        .map(|(member, field)| Field::new(member, &field.ty));
    let mut field = fields.next();
    if let Some(second) = fields.next() {
        return Err(mistake(
            second.target,
            "a token has one field at most",
            "gather the parts in one type, and make it with `with = function`",
        ));
    }
    let is_token = attribute.path().is_ident("token");
    arguments(
        attribute,
        if is_token { r#"#[token("…")]"# } else { r#"#[regex("…")]"# },
        |input| {
            let literal = if is_token { Literal::verbatim(input)? } else { input.parse()? };
            if input.peek(Token![,]) && input.peek2(Token![|]) {
                return Err(input.error(
                    "a conversion needs a name\nhelp: write `with = |text| …`, which is given the token's text",
                ));
            }
            let mut lookahead = None;
            each_option(input, true, |name| match (name.to_string().as_str(), &mut field) {
                ("followed_by", _) => {
                    let Literal { pattern, span } = pattern_value(&name, input)?;
                    args::set(
                        &name,
                        &mut lookahead,
                        Literal { pattern: pattern.into_lookahead(), span },
                    )
                }
                ("with", Some(field)) => {
                    args::set(&name, &mut field.with, field::function(&name, input)?)
                }
                ("with", None) => Err(mistake(
                    name,
                    "`with` has no field to fill",
                    "give the variant one, or remove `with`",
                )),
                _ => Err(unknown_option(&name, &["followed_by", "with"])),
            })?;
            Ok(Rule { variant: variant.ident.clone(), literal, lookahead, field })
        },
    )
}

/// Reads `= "pattern"`.
fn pattern_value(name: &Ident, input: syn::parse::ParseStream) -> syn::Result<Literal> {
    match input.parse::<Option<Token![=]>>()? {
        Some(_) => input.parse(),
        None => Err(mistake(
            name,
            &format!("`{name}` has no valid value"),
            &format!(r#"write `{name} = "…"`"#),
        )),
    }
}

/// Refuses an attribute that would be ignored where it stands.
fn refuse(attributes: &[Attribute], names: &[&str], message: &str, help: &str) -> syn::Result<()> {
    named(attributes, names)
        .next()
        .map_or(Ok(()), |attribute| Err(mistake(attribute, message, help)))
}
