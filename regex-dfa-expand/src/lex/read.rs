//! Reads the attributes of an enum that derives `Lex`.

use proc_macro2::Ident;
use regex_dfa_compiler::{Haystack, Role, Target};
use syn::parse::ParseStream;
use syn::{Attribute, Data, DeriveInput, Path, Token, Variant};

use crate::args::{self, each_option, pattern_value, unknown_option};
use crate::derive::{DeriveOptions, arguments, named};
use crate::faults::{Faults, mistake};
use crate::field::FieldConversion;
use crate::literal::PatternLiteral;

/// The attributes that make a rule.
const RULES: &[&str] = &["token", "regex"];
/// The options of a rule.
const RULE_OPTIONS: &[&str] = &["followed_by", "with", "and", "not", "skip", "ignore"];

/// What `#[lex(…)]` on the enum says.
pub(super) struct LexHeader {
    pub(super) options: DeriveOptions,
    pub(super) haystack: Haystack,
    pub(super) skips: Vec<PatternLiteral>,
}

/// A `#[token]` or a `#[regex]` on a variant.
pub(super) struct LexRule {
    pub(super) variant: Ident,
    /// The rule's pattern, then any `followed_by`, and then its `and`s and `not`s.
    pub(super) literals: Vec<PatternLiteral>,
    pub(super) field: Option<FieldConversion>,
    pub(super) is_skipped: bool,
}

/// Reads the header, and each rule that can be read. The faults are left in the header's options.
pub(super) fn read(item: &DeriveInput, target: Target) -> (LexHeader, Vec<LexRule>) {
    let mut faults = Faults::default();
    let mut header = LexHeader::read(item, target, &mut faults);
    let mut rules = Vec::new();
    if let Data::Enum(data) = &item.data {
        for variant in &data.variants {
            check_variant(variant, &mut faults);
            for attribute in named(&variant.attrs, RULES) {
                let rule = LexRule::read(variant, attribute, &mut faults);
                rules.extend(faults.note(rule));
            }
        }
        if rules.is_empty() && faults.is_empty() {
            let help = r#"put `#[token("…")]` or `#[regex("…")]` on a variant"#;
            faults.add(mistake(&item.ident, "the lexer has no rules", help));
        }
    } else {
        let help = "give each kind of token a variant";
        faults.add(mistake(&item.ident, "`Lex` needs an enum", help));
    }
    let LexHeader { options, skips, .. } = &mut header;
    let literals = skips.iter_mut().chain(rules.iter_mut().flat_map(|rule| &mut rule.literals));
    options.common.subpatterns.expand(literals, &mut faults);
    options.common.faults = faults;
    (header, rules)
}

impl LexHeader {
    fn read(item: &DeriveInput, target: Target, faults: &mut Faults) -> Self {
        let mut header = Self {
            options: DeriveOptions::new(target),
            haystack: Haystack::Str,
            skips: Vec::new(),
        };
        for rule in named(&item.attrs, RULES) {
            let help = r#"move it there, or write `#[lex(skip = "…")]`"#;
            faults.add(mistake(rule, "a rule belongs on a variant", help));
        }
        for attribute in named(&item.attrs, &["lex"]) {
            let outcome = arguments(attribute, r#"#[lex(skip = "…")]"#, |input| {
                each_option(input, false, faults, &mut |name| header.option(&name, input));
                Ok(())
            });
            faults.note(outcome);
        }
        header
    }

    fn option(&mut self, name: &Ident, input: ParseStream) -> syn::Result<()> {
        match name.to_string().as_str() {
            "bytes" => self.haystack = Haystack::Bytes,
            "skip" => self.skips.push(pattern_value(name, input)?),
            _ => self.options.read(name, input, &["skip", "bytes"])?,
        }
        Ok(())
    }
}

/// Refuses attributes that would be ignored where they stand, and a token with several fields.
fn check_variant(variant: &Variant, faults: &mut Faults) {
    for attribute in named(&variant.attrs, &["lex"]) {
        faults.add(mistake(attribute, "`#[lex]` belongs on the enum", "move it there"));
    }
    for field in &variant.fields {
        for attribute in named(&field.attrs, &["lex", "token", "regex"]) {
            let help = "put `with = function` in the variant's rule";
            faults.add(mistake(attribute, "a field takes no attribute", help));
        }
    }
    let has_rule = named(&variant.attrs, RULES).next().is_some();
    if let Some(second) = variant.fields.iter().nth(1).filter(|_| has_rule) {
        let help = "gather the parts in one type, and make it with `with = function`";
        faults.add(mistake(&second.ty, "a token has one field at most", help));
    }
}

impl LexRule {
    fn read(variant: &Variant, attribute: &Attribute, faults: &mut Faults) -> syn::Result<Self> {
        let is_token = attribute.path().is_ident("token");
        let example = if is_token { r#"#[token("…")]"# } else { r#"#[regex("…")]"# };
        arguments(attribute, example, |input| {
            Self::read_arguments(variant, is_token, input, faults)
        })
    }

    fn read_arguments(
        variant: &Variant,
        is_token: bool,
        input: ParseStream,
        faults: &mut Faults,
    ) -> syn::Result<Self> {
        let letters = PatternLiteral::cased_letters(input);
        let mut literal =
            if is_token { PatternLiteral::verbatim(input)? } else { input.parse()? };
        refuse_bare_callback(input)?;
        let mut field = FieldConversion::of_each(&variant.fields).next();
        let (mut lookahead, mut conditions) = (None, Vec::new());
        let (mut skip, mut ignore) = (None, None);
        each_option(input, true, faults, &mut |name| {
            if let Some(role) = args::condition(&name) {
                conditions.push(pattern_value(&name, input)?.in_role(role));
                return Ok(());
            }
            match (name.to_string().as_str(), &mut field) {
                ("followed_by", _) => {
                    let pattern = pattern_value(&name, input)?.in_role(Role::Lookahead);
                    args::set(&name, &mut lookahead, pattern)
                }
                ("skip", _) if input.is_empty() || input.peek(Token![,]) => {
                    args::set(&name, &mut skip, name.clone())
                }
                ("skip", _) => {
                    let help = "write just `skip`, and the rule's own pattern is skipped";
                    Err(mistake(name, "`skip` takes no value here", help))
                }
                ("ignore", _) => {
                    args::flags(&name, input, &["case"])?;
                    args::set(&name, &mut ignore, letters)
                }
                ("with", Some(field)) => field.read_with(&name, input),
                ("with", None) => {
                    let help = "give the variant one, or remove `with`";
                    Err(mistake(name, "`with` has no field to fill", help))
                }
                _ => Err(unknown_option(&name, RULE_OPTIONS)),
            }
        });
        if let (Some(skip), Some(FieldConversion { with: Some(_), .. })) = (&skip, &field) {
            let help = "remove `skip` or `with`";
            faults.add(mistake(skip, "a skipped token is never converted", help));
        }
        if let Some(letters) = ignore {
            literal.pattern = literal.pattern.ignoring_case(letters);
        }
        let literals = [literal].into_iter().chain(lookahead).chain(conditions).collect();
        Ok(Self { variant: variant.ident.clone(), literals, field, is_skipped: skip.is_some() })
    }
}

/// Refuses a closure or a path straight after the pattern, which is where logos takes a callback.
fn refuse_bare_callback(input: ParseStream) -> syn::Result<()> {
    if !input.peek(Token![,]) || !(input.peek2(Token![|]) || input.peek3(Token![::])) {
        return Ok(());
    }
    let ahead = input.fork();
    ahead.parse::<Token![,]>()?;
    let is_skip = Path::parse_mod_style(&ahead)
        .is_ok_and(|path| path.segments.last().is_some_and(|last| last.ident == "skip"));
    let help = if is_skip {
        "write just `skip`"
    } else {
        "write `with = |text| …`, which is given the token's text"
    };
    Err(input.error(format!("a conversion needs a name\nhelp: {help}")))
}
