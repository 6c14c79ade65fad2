//! Reads `#[logos(…)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use regex_dfa_compiler::{Haystack, Target};
use syn::parse::ParseStream;
use syn::{DeriveInput, Lifetime, LitBool, LitStr, Meta, Path, Token, Type};

use super::rule::{Callback, LogosRule, Product};
use crate::args::{self, CommonOptions, each_option};
use crate::derive::{arguments, named};
use crate::faults::{Faults, mistake};
use crate::field::ungrouped;

/// The options of `#[logos(…)]`, besides those that every macro takes.
const OPTIONS: &[&str] =
    &["crate", "error", "export_dir", "extras", "lifetime", "skip", "source", "type", "utf8"];

/// What the attributes on the enum say.
pub(super) struct LogosHeader {
    pub(super) common: CommonOptions,
    /// The path of `regex-dfa-logos`.
    pub(super) path: TokenStream,
    pub(super) haystack: Option<Haystack>,
    pub(super) skips: Vec<LogosRule>,
    pub(super) extras: Option<Type>,
    pub(super) error: Option<Type>,
    pub(super) error_callback: Option<Callback>,
    /// The value of `lifetime = …`, which is `Some(None)` for `lifetime = none`.
    pub(super) lifetime: Option<Option<Lifetime>>,
    /// What stands for each type parameter.
    pub(super) types: Vec<(Ident, Type)>,
}

impl LogosHeader {
    pub(super) fn read(item: &DeriveInput, target: Target, faults: &mut Faults) -> Self {
        let mut header = Self {
            common: CommonOptions::new(target),
            path: quote!(::logos),
            haystack: None,
            skips: Vec::new(),
            extras: None,
            error: None,
            error_callback: None,
            lifetime: None,
            types: Vec::new(),
        };
        for attribute in named(&item.attrs, &["logos"]) {
            // A macro that forwards options may have none.
            if matches!(&attribute.meta, Meta::List(list) if list.tokens.is_empty()) {
                continue;
            }
            let outcome = arguments(attribute, r#"#[logos(skip "…")]"#, |input| {
                each_option(input, false, faults, &mut |name| header.option(&name, input));
                Ok(())
            });
            faults.note(outcome);
        }
        for (_, part) in &mut header.common.subpatterns.0 {
            part.pattern = part.pattern.clone().keeping_unicode();
        }
        header
    }

    fn option(&mut self, name: &Ident, input: ParseStream) -> syn::Result<()> {
        let a_type = |name: &Ident| {
            args::value(name, input, &format!("`{name} = SomeType`"), |input| {
                input.parse::<Type>().ok()
            })
        };
        let has_list = input.peek(syn::token::Paren);
        match name.to_string().as_str() {
            "crate" => {
                let read = |input: ParseStream| Path::parse_mod_style(input).ok();
                self.path = args::value(name, input, "`crate = path::to::logos`", read)?
                    .into_token_stream();
            }
            "error" if has_list => {
                let inside;
                syn::parenthesized!(inside in input);
                let expected =
                    |_| mistake(name, "`error` has no valid type", "write `error(SomeType)`");
                args::set(name, &mut self.error, inside.parse().map_err(expected)?)?;
                if inside.parse::<Option<Token![,]>>()?.is_some() && !inside.is_empty() {
                    if inside.peek2(Token![=]) {
                        let option = inside.parse::<Ident>()?;
                        if option != "callback" {
                            return Err(args::unknown_option(&option, &["callback"]));
                        }
                        inside.parse::<Token![=]>()?;
                    }
                    self.error_callback = Some(inside.parse()?);
                    inside.parse::<Option<Token![,]>>()?;
                }
            }
            "error" => args::set(name, &mut self.error, a_type(name)?)?,
            "extras" => args::set(name, &mut self.extras, a_type(name)?)?,
            "export_dir" => {
                _ = args::value(name, input, r#"`export_dir = "…"`"#, |input| {
                    input.parse::<LitStr>().ok()
                })?
            }
            "lifetime" => {
                let read = |input: ParseStream| match input.parse::<Option<Lifetime>>().ok()? {
                    None => (input.parse::<Ident>().ok()? == "none").then_some(None),
                    lifetime => Some(lifetime),
                };
                args::set(
                    name,
                    &mut self.lifetime,
                    args::value(name, input, "`lifetime = 'a` or `lifetime = none`", read)?,
                )?;
            }
            "skip" if has_list => {
                let inside;
                syn::parenthesized!(inside in input);
                let mut faults = Faults::default();
                self.skips.push(LogosRule::read(&inside, false, Product::Nothing, &mut faults)?);
                faults.finish()?;
            }
            "skip" => self.skips.push(LogosRule::new(input.parse()?, Product::Nothing)),
            "source" => args::set(name, &mut self.haystack, haystack_of(&a_type(name)?)?)?,
            "type" => {
                let parameter = input.parse()?;
                let concrete = a_type(&parameter)?;
                self.types.push((parameter, concrete));
            }
            "utf8" => {
                let is_text = args::value(name, input, "`utf8 = false`", |input| {
                    input.parse::<LitBool>().ok()
                })?
                .value;
                args::set(
                    name,
                    &mut self.haystack,
                    if is_text { Haystack::Str } else { Haystack::Bytes },
                )?;
            }
            _ => self.common.read(name, input, OPTIONS)?,
        }
        Ok(())
    }
}

fn haystack_of(source: &Type) -> syn::Result<Haystack> {
    match ungrouped(source).to_token_stream().to_string().replace(' ', "").as_str() {
        "str" => Ok(Haystack::Str),
        "[u8]" => Ok(Haystack::Bytes),
        _ => Err(mistake(
            source,
            "the source must be `str` or `[u8]`",
            "remove `source` and lex the `&str` that the type holds, or its bytes with `utf8 = false`",
        )),
    }
}
