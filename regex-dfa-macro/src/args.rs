//! Reads the arguments that all macros share: the runtime's path, the target, and the options.

use proc_macro2::{Ident, TokenStream};
use regex_dfa_compiler::limits::MAX_STATES;
use regex_dfa_compiler::{Optimize, Options, Target};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{LitInt, Token};

use crate::literal::Literal;

/// The options that every macro takes.
pub(crate) const OPTIONS: [&str; 4] = ["optimize", "max_bytes", "max_stack", "max_states"];

/// `[$crate] target "pattern", option = value, …`, as the runtime's wrappers write it.
pub(crate) struct Call<L = Literal> {
    pub(crate) runtime: TokenStream,
    pub(crate) literal: L,
    pub(crate) options: Options,
}

impl<L: Parse> Parse for Call<L> {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let path;
        syn::bracketed!(path in input);
        let runtime = path.parse()?;
        let target = match input.parse::<Ident>()?.to_string().as_str() {
            "bare_metal" => Target::BareMetal,
            "bare_metal_64" => Target::BareMetal64,
            _ => Target::Hosted,
        };
        let literal = input.parse()?;
        let mut options = Options { target, ..Options::default() };
        while let Some(name) = next_name(input)? {
            read_option(&name, input, &mut options, &[])?;
        }
        Ok(Self { runtime, literal, options })
    }
}

/// The name after the next comma, or `None` at the end.
pub(crate) fn next_name(input: ParseStream) -> syn::Result<Option<Ident>> {
    if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        return Err(
            input.error("expected `,`\nhelp: separate the pattern and the options with commas")
        );
    }
    if input.is_empty() {
        return Ok(None);
    }
    name(input).map(Some)
}

/// The name of an option.
pub(crate) fn name(input: ParseStream) -> syn::Result<Ident> {
    let expected = "expected an option\nhelp: options are written `name = value`";
    Ident::parse_any(input).map_err(|error| syn::Error::new(error.span(), expected))
}

/// Reads `= value` for one of [`OPTIONS`]. `others` are the names that the caller also knows.
pub(crate) fn read_option(
    name: &Ident,
    input: ParseStream,
    options: &mut Options,
    others: &[&str],
) -> syn::Result<()> {
    match name.to_string().as_str() {
        "optimize" => set(name, &mut options.optimize, goal(name, input)?),
        "max_bytes" => set(name, &mut options.max_bytes, count(name, input, u32::MAX as usize)?),
        "max_stack" => set(name, &mut options.max_stack, count(name, input, u32::MAX as usize)?),
        "max_states" => set(name, &mut options.max_states, count(name, input, MAX_STATES)?),
        _ => Err(unknown_option(name, &[others, &OPTIONS].concat())),
    }
}

/// Fills an option that may be given once.
pub(crate) fn set<T>(name: &Ident, slot: &mut Option<T>, value: T) -> syn::Result<()> {
    match slot.replace(value) {
        Some(_) => Err(syn::Error::new(
            name.span(),
            format!("`{name}` is given twice\nhelp: keep one of them"),
        )),
        None => Ok(()),
    }
}

/// Reads `= value`. A missing or ill-formed value is met with `example`.
pub(crate) fn value<T>(
    name: &Ident,
    input: ParseStream,
    example: &str,
    read: impl FnOnce(ParseStream) -> Option<T>,
) -> syn::Result<T> {
    let has_value = input.parse::<Token![=]>().is_ok() && !input.is_empty();
    let span = if has_value { input.span() } else { name.span() };
    let value = has_value
        .then(|| read(input))
        .flatten()
        .filter(|_| input.is_empty() || input.peek(Token![,]));
    value.ok_or_else(|| {
        syn::Error::new(span, format!("`{name}` has no valid value\nhelp: write {example}"))
    })
}

fn goal(name: &Ident, input: ParseStream) -> syn::Result<Optimize> {
    value(name, input, "`optimize = size` or `optimize = speed`", |input| {
        match input.parse::<Ident>().ok()? {
            goal if goal == "size" => Some(Optimize::Size),
            goal if goal == "speed" => Some(Optimize::Speed),
            _ => None,
        }
    })
}

fn count(name: &Ident, input: ParseStream, max: usize) -> syn::Result<usize> {
    let example = format!("an integer literal up to {max}, as in `{name} = 1000`");
    value(name, input, &example, |input| {
        input.parse::<LitInt>().ok()?.base10_parse().ok().filter(|&count| count <= max)
    })
}

pub(crate) fn unknown_option(name: &Ident, known: &[&str]) -> syn::Error {
    let help = match nearest(&name.to_string(), known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("the options here are `{}`", known.join("`, `")),
    };
    syn::Error::new(name.span(), format!("unknown option `{name}`\nhelp: {help}"))
}

/// The candidate that `word` most looks like a slip for.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let scored = candidates.map(|candidate| (strsim::osa_distance(word, candidate), candidate));
    scored
        .filter(|&(distance, _)| distance <= word.len().max(3).div_ceil(2))
        .min_by_key(|found| found.0)
        .map(|found| found.1)
}
