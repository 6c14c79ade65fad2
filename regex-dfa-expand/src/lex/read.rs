//! Reads the rules of a `Lex`.

use proc_macro2::Ident;
use regex_dfa_compiler::{Haystack, Role, Target};
use syn::Token;

use crate::args::{self, each_option, pattern_value, unknown_option};
use crate::derive::{Settings, arguments, mistake, named};
use crate::faults::Faults;
use crate::field::{self, Field};
use crate::item::{Attribute, Body, Item, Variant};
use crate::literal::Literal;
use crate::tokens;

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
    /// Its pattern, then any lookahead, and then its `and`s and `not`s.
    pub(super) literals: Vec<Literal>,
    pub(super) field: Option<Field>,
    pub(super) is_skipped: bool,
}

impl Header {
    pub(super) fn new(target: Target) -> Self {
        Self { settings: Settings::new(target), haystack: Haystack::Str, skips: Vec::new() }
    }

    fn read(&mut self, item: &Item, faults: &mut Faults) {
        refuse(
            &item.attributes,
            RULES,
            "a rule belongs on a variant",
            r#"move it there, or write `#[lex(skip = "…")]`"#,
            faults,
        );
        for attribute in named(&item.attributes, &["lex"]) {
            let outcome = arguments(attribute, r#"#[lex(skip = "…")]"#, |input| {
                each_option(input, false, faults, &mut |name| self.option(&name, input));
                Ok(())
            });
            faults.note(outcome);
        }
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

/// The rules that could be read. The faults go to the settings of `header`.
pub(super) fn rules(item: &Item, header: &mut Header) -> Vec<Rule> {
    let (mut rules, mut faults) = (Vec::new(), Faults::default());
    header.read(item, &mut faults);
    if let Body::Enum(variants) = &item.body {
        for variant in variants {
            refuse(
                &variant.attributes,
                &["lex"],
                "`#[lex]` belongs on the enum",
                "move it there",
                &mut faults,
            );
            for field in &variant.fields {
                refuse(
                    &field.attributes,
                    &["lex", "token", "regex"],
                    "a field takes no attribute",
                    "put `with = function` in the variant's rule",
                    &mut faults,
                );
            }
            if let (Some(second), Some(_)) =
                (variant.fields.get(1), named(&variant.attributes, RULES).first())
            {
                faults.add(mistake(
                    &second.ty,
                    "a token has one field at most",
                    "gather the parts in one type, and make it with `with = function`",
                ));
            }
            for attribute in named(&variant.attributes, RULES) {
                let rule = rule(variant, attribute, &mut faults);
                rules.extend(faults.note(rule));
            }
        }
        if rules.is_empty() && faults.is_empty() {
            faults.add(mistake(
                &item.name,
                "the lexer has no rules",
                r#"put `#[token("…")]` or `#[regex("…")]` on a variant"#,
            ));
        }
    } else {
        faults.add(mistake(&item.name, "`Lex` needs an enum", "give each kind of token a variant"));
    }
    let Header { settings, skips, .. } = header;
    let literals = skips.iter_mut().chain(rules.iter_mut().flat_map(|rule| &mut rule.literals));
    settings.common.subpatterns.expand(&mut literals.collect::<Vec<_>>(), &mut faults);
    settings.common.faults = faults;
    rules
}

fn rule(variant: &Variant, attribute: &Attribute, faults: &mut Faults) -> syn::Result<Rule> {
    let mut field = variant.fields.first().map(Field::new);
    let is_token = attribute.is_named("token");
    arguments(
        attribute,
        if is_token { r#"#[token("…")]"# } else { r#"#[regex("…")]"# },
        |input| {
            let letters = Literal::letters(input);
            let mut literal = if is_token { Literal::verbatim(input)? } else { input.parse()? };
            if input.peek(Token![,]) && (input.peek2(Token![|]) || input.peek3(Token![::])) {
                let ahead = input.fork();
                ahead.parse::<Token![,]>()?;
                let is_skip = tokens::path(&ahead).is_ok_and(|(_, name)| name == "skip");
                let help = if is_skip {
                    "write just `skip`"
                } else {
                    "write `with = |text| …`, which is given the token's text"
                };
                return Err(input.error(format!("a conversion needs a name\nhelp: {help}")));
            }
            let (mut lookahead, mut conditions) = (None, Vec::new());
            let (mut skip, mut ignore) = (None, None);
            each_option(input, true, faults, &mut |name| match (
                name.to_string().as_str(),
                args::condition(&name),
                &mut field,
            ) {
                (_, Some(role), _) => pattern_value(&name, input)
                    .map(|literal| conditions.push(literal.in_role(role))),
                ("followed_by", ..) => args::set(
                    &name,
                    &mut lookahead,
                    pattern_value(&name, input)?.in_role(Role::Lookahead),
                ),
                ("skip", ..) if input.is_empty() || input.peek(Token![,]) => {
                    args::set(&name, &mut skip, name.clone())
                }
                ("skip", ..) => Err(mistake(
                    name,
                    "`skip` takes no value here",
                    "write just `skip`, and the rule's own pattern is skipped",
                )),
                ("ignore", ..) => args::flags(&name, input, &["case"])
                    .and_then(|_| args::set(&name, &mut ignore, letters)),
                ("with", _, Some(field)) => {
                    args::set(&name, &mut field.with, field::function(&name, input)?)
                }
                ("with", _, None) => Err(mistake(
                    name,
                    "`with` has no field to fill",
                    "give the variant one, or remove `with`",
                )),
                _ => Err(unknown_option(
                    &name,
                    &["followed_by", "with", "and", "not", "skip", "ignore"],
                )),
            });
            if let (Some(skip), Some(Field { with: Some(_), .. })) = (&skip, &field) {
                faults.add(mistake(
                    skip,
                    "a skipped token is never converted",
                    "remove `skip` or `with`",
                ));
            }
            if let Some(letters) = ignore {
                literal.pattern = literal.pattern.ignoring_case(letters);
            }
            let mut literals = vec![literal];
            literals.extend(lookahead);
            literals.append(&mut conditions);
            Ok(Rule { variant: variant.name.clone(), literals, field, is_skipped: skip.is_some() })
        },
    )
}

/// Refuses an attribute that would be ignored where it stands.
fn refuse(
    attributes: &[Attribute],
    names: &[&str],
    message: &str,
    help: &str,
    faults: &mut Faults,
) {
    for attribute in named(attributes, names) {
        faults.add(mistake(&attribute.whole, message, help));
    }
}
