//! Reads the arguments that all macros share: the runtime's path and the options.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use regex_dfa_compiler::limits::MAX_STATES;
use regex_dfa_compiler::syntax::tree::Tree;
use regex_dfa_compiler::{Error, Optimize, Options, Pattern, Role, Target, nearest};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{LitInt, Token};

use crate::faults::{Faults, mistake};
use crate::literal::{PatternLiteral, SubpatternLiterals};

/// The options that every macro takes.
const OPTIONS: [&str; 5] = ["optimize", "max_bytes", "max_stack", "max_states", "subpattern"];

/// Options that belong to logos or to another of our macros, each with the help for a user who writes it here.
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

/// The options that every macro and derive takes, and the faults found so far in its input.
pub(crate) struct CommonOptions {
    pub(crate) options: Options,
    pub(crate) subpatterns: SubpatternLiterals,
    pub(crate) faults: Faults,
}

impl CommonOptions {
    pub(crate) fn new(target: Target) -> Self {
        Self {
            options: Options { target, ..Options::default() },
            subpatterns: SubpatternLiterals::default(),
            faults: Faults::default(),
        }
    }

    /// Reads the value of `name`, which should be one of [`OPTIONS`]. `others` are the options that the caller reads by
    /// itself, which an error may suggest.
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
                    mistake(name, "the subpattern has no name", "write `subpattern name = \"…\"`")
                };
                let own = Ident::parse_any(input).map_err(expected)?;
                let literal = pattern_value(&own, input);
                // If the value is at fault, a pattern that matches nothing stands in, so that its uses are not faults too.
                let stand_in = PatternLiteral {
                    pattern: Pattern::new("[a&&b]"),
                    span: own.span(),
                    is_broken: true,
                };
                self.subpatterns
                    .0
                    .push((own.unraw().to_string(), literal.clone().unwrap_or(stand_in)));
                literal.map(drop)
            }
            _ => Err(unknown_option(name, &[others, &OPTIONS].concat())),
        }
    }

    /// Runs `compile` on the patterns of `literals`, whose subpatterns have been expanded. If a fault is already known,
    /// it only runs `parse`, to find more. A fault that belongs to no one pattern is shown at `all`.
    pub(crate) fn compile<T>(
        &mut self,
        (literals, all): (&[&PatternLiteral], Span),
        parse: &dyn Fn(&[Pattern]) -> Result<Tree, Error>,
        compile: impl FnOnce(&[Pattern], &Options) -> Result<T, Error>,
    ) -> syn::Result<T> {
        let pattern = |literal: &&PatternLiteral| {
            if literal.is_broken { Pattern::new("") } else { literal.pattern.clone() }
        };
        let patterns: Vec<_> = literals.iter().map(pattern).collect();
        let spans: Vec<_> = literals.iter().map(|literal| literal.span).collect();
        let blame = |error| self.subpatterns.blame(&spans, all, error);
        let mut faults = std::mem::take(&mut self.faults);
        if !faults.is_empty() {
            faults.note(parse(&patterns).map_err(blame));
        }
        faults.finish()?;
        compile(&patterns, &self.options).map_err(blame)
    }
}

/// The arguments of a function-like macro, which its wrapper in the runtime writes as
/// `[$crate] "pattern", option = value, …`.
pub(crate) struct MacroCall {
    pub(crate) runtime: TokenStream,
    /// The patterns, and then any `and`s and `not`s.
    pub(crate) literals: Vec<PatternLiteral>,
    span: Span,
    common: CommonOptions,
}

/// Reads the patterns of a call.
pub(crate) type ReadPatterns = fn(ParseStream, &mut Faults) -> syn::Result<Vec<PatternLiteral>>;

impl MacroCall {
    /// Reads a call that has one pattern. If it `takes_conditions`, the options may include `and` and `not`.
    pub(crate) fn new(
        input: TokenStream,
        target: Target,
        takes_conditions: bool,
    ) -> syn::Result<Self> {
        Self::with(input, target, |input, _| Ok(vec![input.parse()?]), takes_conditions)
    }

    /// Reads a call whose patterns are read by `patterns`.
    pub(crate) fn with(
        input: TokenStream,
        target: Target,
        patterns: ReadPatterns,
        takes_conditions: bool,
    ) -> syn::Result<Self> {
        let read = |input: ParseStream| {
            let path;
            syn::bracketed!(path in input);
            let mut common = CommonOptions::new(target);
            let span = input.fork().parse::<TokenTree>().map_or(input.span(), |first| first.span());
            let mut faults = Faults::default();
            let mut literals = patterns(input, &mut faults)?;
            let conditions: &[&str] = if takes_conditions { &["and", "not"] } else { &[] };
            each_option(input, true, &mut faults, &mut |name| {
                let Some(role) = condition(&name).filter(|_| takes_conditions) else {
                    return common.read(&name, input, conditions);
                };
                literals.push(pattern_value(&name, input)?.in_role(role));
                Ok(())
            });
            common.subpatterns.expand(&mut literals, &mut faults);
            common.faults = faults;
            Ok(Self { runtime: path.parse()?, literals, span, common })
        };
        read.parse2(input)
    }

    /// Compiles the call's patterns, as [`CommonOptions::compile`] does.
    pub(crate) fn compile<T>(
        &mut self,
        parse: &dyn Fn(&[Pattern]) -> Result<Tree, Error>,
        compile: impl FnOnce(&[Pattern], &Options) -> Result<T, Error>,
    ) -> syn::Result<T> {
        self.common.compile((&self.literals.iter().collect::<Vec<_>>(), self.span), parse, compile)
    }
}

/// The role of the pattern after `name`, if that is `and` or `not`.
pub(crate) fn condition(name: &Ident) -> Option<Role> {
    match name.to_string().as_str() {
        "and" => Some(Role::And),
        "not" => Some(Role::Not),
        _ => None,
    }
}

/// Calls `option` with the name of each option that is left in `input`, to read its value. After a fault, reading goes
/// on at the next option. `needs_comma` tells whether something, such as a pattern, came before the first option.
pub(crate) fn each_option(
    input: ParseStream,
    mut needs_comma: bool,
    faults: &mut Faults,
    option: &mut dyn FnMut(Ident) -> syn::Result<()>,
) {
    loop {
        let is_separated = !needs_comma || input.parse::<Token![,]>().is_ok();
        needs_comma = true;
        if input.is_empty() {
            return;
        }
        let outcome = if is_separated {
            option_name(input).and_then(&mut *option)
        } else {
            Err(input.error("expected `,`\nhelp: separate the pattern and the options with commas"))
        };
        if faults.note(outcome).is_none() {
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
pub(crate) fn pattern_value(name: &Ident, input: ParseStream) -> syn::Result<PatternLiteral> {
    match input.parse::<Option<Token![=]>>()? {
        Some(_) => input.parse(),
        None => Err(invalid_value(name, name.span(), &format!("`{name} = \"…\"`"))),
    }
}

fn invalid_value(name: &Ident, span: Span, example: &str) -> syn::Error {
    syn::Error::new(span, format!("`{name}` has no valid value\nhelp: write {example}"))
}

/// Reads `(flag, …)`, each of which is one of `known`.
pub(crate) fn flags(name: &Ident, input: ParseStream, known: &[&str]) -> syn::Result<Vec<Ident>> {
    let read = || {
        let inside;
        syn::parenthesized!(inside in input);
        // The list is taken whole before it is parsed, or syn would also report what is left of it after a fault.
        Punctuated::<Ident, Token![,]>::parse_terminated.parse2(inside.parse()?)
    };
    let is_known = |flag: &Ident| known.iter().any(|known| flag == known);
    match read() {
        Ok(flags) if !flags.is_empty() && flags.iter().all(is_known) => {
            Ok(flags.into_iter().collect())
        }
        _ => Err(invalid_value(name, name.span(), &format!("`{name}({})`", known[0]))),
    }
}

fn option_name(input: ParseStream) -> syn::Result<Ident> {
    let expected = "expected an option\nhelp: options are written `name = value`";
    Ident::parse_any(input).map_err(|error| syn::Error::new(error.span(), expected))
}

/// Fills an option that may be given once.
pub(crate) fn set<T>(name: &Ident, slot: &mut Option<T>, value: T) -> syn::Result<()> {
    match slot.replace(value) {
        Some(_) => Err(mistake(name, &format!("`{name}` is given twice"), "keep one of them")),
        None => Ok(()),
    }
}

/// Reads `= value` with `read`. If the value is missing or ill-formed, the error shows `example`.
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
    value.ok_or_else(|| invalid_value(name, span, example))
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

/// The error for an option `name` that is none of the `known` ones.
pub(crate) fn unknown_option(name: &Ident, known: &[&str]) -> syn::Error {
    // The advice on logos's options would be wrong in the derive of `Logos` itself.
    let is_logos = known.contains(&"utf8") || known.contains(&"priority");
    let elsewhere =
        ELSEWHERE.iter().find(|(names, _)| !is_logos && names.iter().any(|other| name == other));
    let help = match (elsewhere, nearest(&name.to_string(), &mut known.iter().copied())) {
        (Some(&(_, help)), _) => help.to_owned(),
        (_, Some(near)) => format!("did you mean `{near}`?"),
        _ if OPTIONS.iter().any(|other| name == other) => "it belongs on the type".to_owned(),
        _ => format!("the options here are `{}`", known.join("`, `")),
    };
    mistake(name, &format!("unknown option `{name}`"), &help)
}
