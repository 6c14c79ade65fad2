//! Reads `#[token(…)]`, `#[regex(…)]` and `skip(…)`.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use regex_dfa_compiler::IgnoreCase;
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Lit, LitBool, LitInt, Token};

use crate::args::{self, each_option, unknown_option};
use crate::derive::{arguments, mistake, named};
use crate::faults::Faults;
use crate::item::{Body, Item};
use crate::literal::Literal;
use crate::tokens::{is, stream};

const OPTIONS: &[&str] = &["priority", "callback", "ignore", "allow_greedy"];

/// What a rule's match becomes.
#[derive(Clone)]
pub(super) enum Product {
    Nothing,
    Unit(Ident),
    Field(Ident),
}

pub(super) struct Rule {
    pub(super) literal: Literal,
    pub(super) product: Product,
    pub(super) callback: Option<Callback>,
    /// `None` leaves it to the pattern.
    pub(super) priority: Option<usize>,
}

/// An expression that is given the lexer.
pub(super) enum Callback {
    Closure(TokenStream),
    Function(TokenStream),
}

impl Rule {
    pub(super) fn new(literal: Literal, product: Product) -> Self {
        Self { literal, product, callback: None, priority: None }
    }

    pub(super) fn read(
        input: ParseStream,
        is_token: bool,
        product: Product,
        faults: &mut Faults,
    ) -> syn::Result<Self> {
        let letters = Literal::letters(input);
        let length = match input.fork().parse() {
            Ok(Lit::Str(text)) if is_token => Some(text.value().len()),
            Ok(Lit::ByteStr(bytes)) if is_token => Some(bytes.value().len()),
            _ => None,
        };
        let mut rule =
            Self::new(if is_token { Literal::verbatim(input)? } else { input.parse()? }, product);
        if input.peek(Token![,]) && !ends_callback(input) {
            input.parse::<Token![,]>()?;
            rule.callback = Some(input.parse()?);
        }
        each_option(input, true, faults, &mut |name| rule.option(&name, input, letters));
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

    /// Whether its matches are skipped, and nothing else happens.
    pub(super) fn only_skips(&self) -> bool {
        match &self.callback {
            None => matches!(self.product, Product::Nothing),
            Some(Callback::Function(path)) => {
                path.to_string().replace(' ', "").trim_start_matches(':') == "logos::skip"
            }
            Some(Callback::Closure(_)) => false,
        }
    }
}

/// Whether a comma comes next, and then an option or nothing. A bare name there may be a callback.
fn ends_callback(input: ParseStream) -> bool {
    let ahead = input.fork();
    let is_option = |name: Ident| {
        ahead.peek(Token![=]) && !ahead.peek(Token![==])
            || name == "ignore" && ahead.peek(syn::token::Paren)
    };
    ahead.parse::<Token![,]>().is_ok() && (ahead.is_empty() || ahead.parse().is_ok_and(is_option))
}

/// syn parses a closure only with its `full` feature. So this finds where the expression ends, and leaves it
/// to rustc.
impl Parse for Callback {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let mut tokens = Vec::new();
        while !input.is_empty() && !ends_callback(input) {
            tokens.push(input.parse::<TokenTree>()?);
        }
        // `macro_rules!` forwards an expression in an invisible group.
        while let [TokenTree::Group(group)] = &tokens[..] {
            if group.delimiter() != Delimiter::None {
                break;
            }
            tokens = group.stream().into_iter().collect();
        }
        let is_bar = |token| is(token, '|');
        match &tokens[..] {
            [] => {
                Err(input.error("expected a callback\nhelp: write a function's path, or `|lex| …`"))
            }
            all if all.iter().take(2).any(is_bar) => Ok(Self::Closure(stream(&tokens))),
            _ => Ok(Self::Function(stream(&tokens))),
        }
    }
}

impl Callback {
    pub(super) fn span(&self) -> Span {
        let (Self::Closure(tokens) | Self::Function(tokens)) = self;
        tokens.span()
    }
}

/// The rules of the variants that could be read.
pub(super) fn of_variants(item: &Item, faults: &mut Faults) -> Vec<Rule> {
    let Body::Enum(variants) = &item.body else {
        faults.add(mistake(
            &item.name,
            "`Logos` needs an enum",
            "give each kind of token a variant",
        ));
        return Vec::new();
    };
    let mut rules = Vec::new();
    for variant in variants {
        for attribute in named(&variant.attributes, &["error"])
            .into_iter()
            .filter(|attribute| attribute.meta.len() == 1)
        {
            faults.add(mistake(
                &attribute.whole,
                "no variant stands for an error",
                "remove it; the lexer gives `Err`, of the type in `#[logos(error = …)]`",
            ));
        }
        for attribute in named(&variant.attributes, &["token", "regex"]) {
            let product = match &variant.fields[..] {
                [] => Product::Unit(variant.name.clone()),
                [field] if field.member.ident().is_none() => Product::Field(variant.name.clone()),
                _ => {
                    faults.add(mistake(
                        &variant.group,
                        "a token has one field at most, with no name",
                        "gather the parts in one type, and make it in a callback",
                    ));
                    break;
                }
            };
            let is_token = attribute.is_named("token");
            let example = if is_token { r#"#[token("…")]"# } else { r#"#[regex("…")]"# };
            let rule =
                arguments(attribute, example, |input| Rule::read(input, is_token, product, faults));
            rules.extend(faults.note(rule));
        }
    }
    rules
}
