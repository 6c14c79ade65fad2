//! `#[derive(Lex)]`.

mod read;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use read::{Header, Rule};
use regex_dfa_compiler::targets::lex::{self, Memo, Spec, Stored};
use regex_dfa_compiler::{Haystack, Target, printable, syntax};
use syn::DeriveInput;

use crate::code::{self, Hooks, Runs};
use crate::emit::{Items, local, number};
use crate::{derive, faults};

pub(crate) fn expand(input: TokenStream, target: Target) -> syn::Result<TokenStream> {
    let (item, mut header): (DeriveInput, _) = (syn::parse2(input)?, Header::new(target));
    let rules = read::rules(&item, &mut header);
    let expansion =
        token(&item, &mut header, &rules).map(|token| implement(&item, &header, &rules, &token));
    // A stand-in beside the error keeps each use of the trait from giving another.
    Ok(expansion.unwrap_or_else(|error| implement(&item, &header, &[], &faults::report(error))))
}

/// The body of the function that finds a token.
fn token(item: &DeriveInput, header: &mut Header, rules: &[Rule]) -> syn::Result<TokenStream> {
    let Header { settings, haystack, skips } = header;
    let skip_names =
        skips.iter().map(|skip| format!("the skip `{}`", printable(skip.pattern.written())));
    let names: Vec<String> =
        skip_names.chain(rules.iter().map(|rule| format!("`{}`", rule.variant))).collect();
    let literals = Vec::from_iter(skips.iter().chain(rules.iter().flat_map(|rule| &rule.literals)));
    let compiled = settings.common.compile(
        (&literals, item.ident.span()),
        &|patterns| syntax::parse_lexer(patterns, *haystack),
        |patterns, options| {
            lex::compile(
                Spec { patterns, names: &names, skips: skips.len(), haystack: *haystack },
                options,
            )
        },
    )?;

    let runtime = settings.runtime();
    let mut items = Items::new(&runtime);
    let (private, [input, start, memo]) =
        (items.private.clone(), ["input", "start", "memo"].map(local));
    let horizon = local("horizon");
    let recall = match compiled.memo {
        Memo::Slack(slack) => quote!(#private::Some((#memo, #slack))),
        _ => quote!(#private::None),
    };
    let token = |dfa| match compiled.memo {
        Memo::Merging(slack) => {
            quote!(#private::merging_token(#dfa, #input, #start, (#horizon, #slack)))
        }
        _ => quote!(#private::token(#dfa, #input, #start, #recall)),
    };
    let by_table = match &compiled.stored {
        Stored::Compact { chars, dfa } => {
            let chars = items.chars(chars);
            token(items.compact(dfa, &chars, true))
        }
        Stored::General { form, table, has_context } => {
            let (table, form) = (items.view_of("Tokenizer", table), number(*form));
            let dfa =
                items.view("GeneralDfa", quote!(#form), quote!(&#table.alphabet, &#table.scanner));
            let scratch = items.scratch(compiled.cost.words);
            match has_context {
                true => {
                    quote!(#private::token_in_context(#table, #dfa, #input, #start, #recall, #scratch))
                }
                false => token(dfa),
            }
        }
    };
    let hooks = Hooks {
        private: &private,
        runs: if settings.common.options.target == Target::Hosted {
            Runs::Tokens
        } else {
            Runs::Bytewise
        },
        at_edge: None,
        first: &|_| quote!(),
        inside: &|_| quote!(),
        accept: &|rule| {
            let (rule, at) = (number(rule), local("at"));
            quote!(return #private::Some((#rule, #at)))
        },
    };
    let Some(code) = code::write(&compiled.code, &hooks) else {
        return Ok(quote!(#items let #horizon = &mut #memo.horizon; #by_table));
    };
    // The code knows nothing of earlier attempts. The table is lent no more than it needs, so that
    // the rest of the lexer can stay in registers.
    let token = local("token");
    let (parameter, body) = match compiled.memo {
        Memo::None => (quote!(), quote!(#code __by_table(#input, #start))),
        Memo::Slack(_) => (
            quote!(#memo: &mut #private::Memo),
            quote!(if #memo.is_empty() { #code } __by_table(#input, #start, #memo)),
        ),
        Memo::Merging(_) => (
            quote!(#horizon: &mut #private::Horizon),
            quote! {
                if #memo.horizon.is_open() { #code }
                let mut #horizon = #memo.horizon;
                let #token = __by_table(#input, #start, &mut #horizon);
                #memo.horizon = #horizon;
                #token
            },
        ),
    };
    Ok(quote! {
        #items
        #[inline(never)]
        fn __by_table(#input: &[#private::u8], #start: #private::usize, #parameter) -> #private::Token {
            #by_table
        }
        #body
    })
}

fn implement(
    item: &DeriveInput,
    header: &Header,
    rules: &[Rule],
    token: &TokenStream,
) -> TokenStream {
    let runtime = header.settings.runtime();
    let private = quote!(#runtime::__private);
    let source = match header.haystack {
        Haystack::Str => quote!(#private::str),
        Haystack::Bytes => quote!([#private::u8]),
    };
    let [input, start, memo, index, piece] = ["input", "start", "memo", "rule", "piece"].map(local);
    let arms = (header.skips.len()..).zip(rules).map(|(index, Rule { variant, field, .. })| {
        let value = field.as_ref().map(|field| {
            let argument = match header.haystack {
                Haystack::Str => quote!(&#source),
                Haystack::Bytes => field.argument(&source),
            };
            let (member, conversion) = (&field.member, field.conversion(&piece, &argument));
            quote!(#member: #conversion?)
        });
        // No rule comes after the last, and a range check for each token would be wasted.
        let is_last = index + 1 == header.skips.len() + rules.len();
        let index = if is_last { quote!(_) } else { number(index).into_token_stream() };
        quote!(#index => #private::Some(Self::#variant { #value }))
    });
    let head =
        derive::impl_head(item, &quote!(#runtime::Lex), rules.iter().flat_map(|rule| &rule.field));
    let nothing = rules.is_empty().then(|| quote!(_ => #private::None));
    let skips = number(header.skips.len());
    quote!(#head {
        type Source = #source;
        const __SKIPS: #private::usize = #skips;

        #[inline(always)]
        fn __token(#input: &[#private::u8], #start: #private::usize, #memo: &mut #private::Memo) -> #private::Token {
            #token
        }

        #[inline(always)]
        fn __build(#index: #private::usize, #piece: #private::Piece<'__input, #source>) -> #private::Option<Self> {
            match #index {
                #(#arms,)*
                #nothing
            }
        }
    })
}
