//! Reads the arguments that all macros share: the runtime's path and the options.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use regex_dfa_compiler::limits::MAX_STATES;
use regex_dfa_compiler::syntax::tree::Tree;
use regex_dfa_compiler::{Error, Optimize, Options, Pattern, Role, Target, nearest};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{LitInt, Token};

use crate::faults::Faults;
use crate::literal::{Literal, Subpatterns};
use crate::tokens;

/// The options that every macro takes.
const OPTIONS: [&str; 5] = ["optimize", "max_bytes", "max_stack", "max_states", "subpattern"];

/// What is not an option here, or not everywhere, and what to do about it.
const ELSEWHERE: &[(&[&str], &str)] = &[
    (
        &["and", "not"],
        "it works on `dfa!` and on a lexer's rule; here, test the match with a `dfa!`",
    ),
    (&["priority"], "of two matches of one length the earlier rule wins, so order the variants"),
    (&["callback"], "write `with = function`, which is given the token's text"),
    (
        &["ignore", "ignore_case", "case_insensitive"],
        "start the pattern with `(?i)`, or write `ignore(case)` in a lexer's rule",
    ),
    (&["allow_greedy"], "remove it; any greedy repetition is allowed"),
    (&["error"], "the error is `LexError`; convert it with `map_err`"),
    (&["extras"], "keep that state beside the lexer"),
    (&["source", "utf8"], "write `#[lex(bytes)]` to read `&[u8]`"),
    (&["skip"], "it belongs in a lexer"),
];

/// What the options of a macro call or a derive say, and what is wrong with it so far.
pub(crate) struct Settings {
    pub(crate) options: Options,
    pub(crate) subpatterns: Subpatterns,
    pub(crate) faults: Faults,
}

impl Settings {
    pub(crate) fn new(target: Target) -> Self {
        Self {
            options: Options { target, ..Options::default() },
            subpatterns: Subpatterns::default(),
            faults: Faults::default(),
        }
    }

    /// Reads what follows one of [`OPTIONS`]. `others` are the names that the caller also knows.
    pub(crate) fn read(
        &mut self,
        name: &Ident,
        input: ParseStream,
        others: &[&str],
    ) -> syn::Result<()> {
        let options = &mut self.options;
        match name.to_string().as_str() {
            "optimize" => set(name, &mut options.optimize, goal(name, input)?),
            "max_bytes" => {
                set(name, &mut options.max_bytes, count(name, input, u32::MAX as usize)?)
            }
            "max_stack" => {
                set(name, &mut options.max_stack, count(name, input, u32::MAX as usize)?)
            }
            "max_states" => set(name, &mut options.max_states, count(name, input, MAX_STATES)?),
            "subpattern" => {
                let expected = |_| {
                    syn::Error::new(
                        name.span(),
                        "the subpattern has no name\nhelp: write `subpattern name = \"…\"`",
                    )
                };
                let own = Ident::parse_any(input).map_err(expected)?;
                let literal = pattern_value(&own, input);
                // One that matches nothing keeps each use of it from being another fault.
                let stand_in =
                    Literal { pattern: Pattern::new("[a&&b]"), span: own.span(), is_broken: true };
                self.subpatterns
                    .0
                    .push((own.unraw().to_string(), literal.clone().unwrap_or(stand_in)));
                literal.map(drop)
            }
            _ => Err(unknown_option(name, &[others, &OPTIONS].concat())),
        }
    }

    /// Gives `compile` the patterns of `literals`, whose subpatterns have been expanded. If there is a fault
    /// already, it only looks for more with `parse`. A fault of no one pattern is put at `all`.
    pub(crate) fn compile<T>(
        &mut self,
        (literals, all): (&[&Literal], Span),
        parse: &dyn Fn(&[Pattern]) -> Result<Tree, Error>,
        compile: impl FnOnce(&[Pattern], &Options) -> Result<T, Error>,
    ) -> syn::Result<T> {
        let pattern = |literal: &&Literal| {
            if literal.is_broken { Pattern::new("") } else { literal.pattern.clone() }
        };
        let (patterns, spans) = (
            literals.iter().map(pattern).collect::<Vec<_>>(),
            literals.iter().map(|literal| literal.span).collect::<Vec<_>>(),
        );
        let (blame, mut faults) =
            (|error| self.subpatterns.blame(&spans, all, error), std::mem::take(&mut self.faults));
        if !faults.is_empty() {
            faults.note(parse(&patterns).map_err(blame));
        }
        faults.finish()?;
        compile(&patterns, &self.options).map_err(blame)
    }
}

/// `[$crate] "pattern", option = value, …`, as the runtime's wrappers write it.
pub(crate) struct Call {
    pub(crate) runtime: TokenStream,
    /// The patterns, and then any `and`s and `not`s.
    pub(crate) literals: Vec<Literal>,
    span: Span,
    settings: Settings,
}

/// Reads the patterns of a call.
pub(crate) type ReadPatterns = fn(ParseStream, &mut Faults) -> syn::Result<Vec<Literal>>;

impl Call {
    /// A call with one pattern.
    pub(crate) fn new(
        input: TokenStream,
        target: Target,
        takes_conditions: bool,
    ) -> syn::Result<Self> {
        Self::with(input, target, |input, _| Ok(vec![input.parse()?]), takes_conditions)
    }

    pub(crate) fn with(
        input: TokenStream,
        target: Target,
        patterns: ReadPatterns,
        takes_conditions: bool,
    ) -> syn::Result<Self> {
        let read = |input: ParseStream| {
            let path;
            syn::bracketed!(path in input);
            let mut settings = Settings::new(target);
            let span = input.fork().parse::<TokenTree>().map_or(input.span(), |first| first.span());
            let mut faults = Faults::default();
            let mut literals = patterns(input, &mut faults)?;
            each_option(input, true, &mut faults, &mut |name| match condition(&name)
                .filter(|_| takes_conditions)
            {
                Some(role) => {
                    pattern_value(&name, input).map(|literal| literals.push(literal.in_role(role)))
                }
                None => settings.read(
                    &name,
                    input,
                    if takes_conditions { &["and", "not"] } else { &[] },
                ),
            });
            settings.subpatterns.expand(&mut literals.iter_mut().collect::<Vec<_>>(), &mut faults);
            Ok(Self {
                runtime: path.parse()?,
                literals,
                span,
                settings: Settings { faults, ..settings },
            })
        };
        read.parse2(input)
    }

    /// See [`Settings::compile`].
    pub(crate) fn compile<T>(
        &mut self,
        parse: &dyn Fn(&[Pattern]) -> Result<Tree, Error>,
        compile: impl FnOnce(&[Pattern], &Options) -> Result<T, Error>,
    ) -> syn::Result<T> {
        self.settings.compile(
            (&self.literals.iter().collect::<Vec<_>>(), self.span),
            parse,
            compile,
        )
    }
}

/// The role of the pattern after `name`, if that is `and` or `not`.
pub(crate) fn condition(name: &Ident) -> Option<Role> {
    [("and", Role::And), ("not", Role::Not)]
        .into_iter()
        .find(|known| name == known.0)
        .map(|known| known.1)
}

/// Calls `option` with the name of each option that is left, and after a fault goes on at the next. The
/// first has no comma before it if nothing came `before`.
pub(crate) fn each_option(
    input: ParseStream,
    mut before: bool,
    faults: &mut Faults,
    option: &mut dyn FnMut(Ident) -> syn::Result<()>,
) {
    loop {
        let has_comma = !std::mem::replace(&mut before, true) || input.parse::<Token![,]>().is_ok();
        if input.is_empty() {
            return;
        }
        let missing =
            || input.error("expected `,`\nhelp: separate the pattern and the options with commas");
        if faults
            .note(if has_comma { name(input).and_then(&mut *option) } else { Err(missing()) })
            .is_none()
        {
            while !is_at_option(input) && input.parse::<TokenTree>().is_ok() {}
        }
    }
}

/// Whether a comma and an option come next, rather than more of a value such as `|a, b| …`.
fn is_at_option(input: ParseStream) -> bool {
    let ahead = input.fork();
    ahead.parse::<Token![,]>().is_ok()
        && Ident::parse_any(&ahead).is_ok_and(|name| {
            name == "subpattern"
                || ahead.is_empty()
                || ahead.peek(Token![=])
                || ahead.peek(syn::token::Paren)
                || ahead.peek(Token![,])
        })
}

/// Reads `= "pattern"`.
pub(crate) fn pattern_value(name: &Ident, input: ParseStream) -> syn::Result<Literal> {
    match input.parse::<Option<Token![=]>>()? {
        Some(_) => input.parse(),
        None => Err(syn::Error::new(
            name.span(),
            format!("`{name}` has no valid value\nhelp: write `{name} = \"…\"`"),
        )),
    }
}

/// Reads `(flag, …)`, each of which is one of `known`.
pub(crate) fn flags(name: &Ident, input: ParseStream, known: &[&str]) -> syn::Result<Vec<Ident>> {
    let flag = |entry: &[TokenTree]| match entry {
        [TokenTree::Ident(flag)] if known.iter().any(|known| flag == known) => Some(flag.clone()),
        _ => None,
    };
    let read = || {
        // It is taken whole, or syn would report what is left of it.
        let list = tokens::flat(tokens::inside(input).ok()?.parse().ok()?);
        tokens::entries(&list)
            .into_iter()
            .map(flag)
            .collect::<Option<Vec<_>>>()
            .filter(|flags| !flags.is_empty())
    };
    let help = format!("`{name}` has no valid value\nhelp: write `{name}({})`", known[0]);
    let flags = if input.peek(syn::token::Paren) { read() } else { None };
    flags.ok_or_else(|| syn::Error::new(name.span(), help))
}

/// The name of an option.
fn name(input: ParseStream) -> syn::Result<Ident> {
    let expected = "expected an option\nhelp: options are written `name = value`";
    Ident::parse_any(input).map_err(|error| syn::Error::new(error.span(), expected))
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
    let elsewhere = ELSEWHERE
        .iter()
        .filter(|_| !known.contains(&"utf8") && !known.contains(&"priority"))
        .find(|names| names.0.iter().any(|other| name == other));
    let help = match (elsewhere, nearest(&name.to_string(), &mut known.iter().copied())) {
        (Some(elsewhere), _) => elsewhere.1.to_owned(),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ if OPTIONS.iter().any(|other| name == other) => "it belongs on the type".to_owned(),
        _ => format!("the options here are `{}`", known.join("`, `")),
    };
    syn::Error::new(name.span(), format!("unknown option `{name}`\nhelp: {help}"))
}
