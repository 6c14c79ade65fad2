//! Writes a compiled lexer as the type `__Rules`, which has the runtime's trait `LexerRules`.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use regex_dfa_compiler::targets::lex::{CodeLevel, LexerCode, LexerLayout, LexerTables};
use regex_dfa_compiler::{Haystack, Pattern, printable};

use crate::code::{self, CodeHooks, RunStyle};
use crate::emit::{Items, local, number};

/// What a message calls a rule that belongs to no variant.
pub(crate) fn skip_name(pattern: &Pattern) -> String {
    format!("the skip `{}`", printable(pattern.written()))
}

/// The type that a lexer reads.
pub(crate) fn source(haystack: Haystack, private: &TokenStream) -> TokenStream {
    if haystack == Haystack::Str { quote!(#private::str) } else { quote!([#private::u8]) }
}

/// Writes the tables, and `__Rules` with its `impl`. `runtime` is the path of a crate that has the runtime's hidden
/// module.
pub(crate) fn write(compiled: &LexerTables, runtime: &TokenStream) -> TokenStream {
    let mut items = Items::new(runtime);
    let (private, [input, start, memo]) =
        (items.private.clone(), ["input", "start", "memo"].map(local));
    let (dfa, form, table) = match &compiled.layout {
        LexerLayout::Compact { chars, dfa } => {
            let chars = items.chars(chars);
            (items.compact(dfa, &chars, true), number(dfa.form), None)
        }
        LexerLayout::General { form, table, .. } => {
            let (table, form) = (items.view_of("Tokenizer", table), number(*form));
            (
                items.view("GeneralDfa", quote!(#form), quote!(&#table.alphabet, &#table.scanner)),
                form,
                Some(table),
            )
        }
    };
    let by_table = matches!(compiled.layout, LexerLayout::General { has_context: true, .. }).then(|| {
        let scratch = items.scratch(compiled.cost.words);
        quote! {
            #[inline(always)]
            fn by_table(#input: &[#private::u8], #start: #private::usize, #memo: #private::DfaMemo) -> #private::Attempt {
                #private::token_in_context(#table, #dfa, #input, #start, #memo, #scratch)
            }
        }
    });
    let token = compiled.merging_memo.as_ref().map(|merging| {
        let plan = items.memo_plan(merging);
        quote! {
            #[inline(always)]
            fn token(#input: &[#private::u8], #start: #private::usize, #memo: &mut #private::Memo) -> #private::Token {
                #private::merging_token::<Self, #form>(#[inline(always)] || (#dfa, #plan), #input, #start, #memo)
            }
        }
    });
    let code = compiled.code.as_ref().map(|code| by_code(code, &mut items, table.as_ref()));
    let (symbols, plan) = (number(compiled.symbols), items.memo_plan(&compiled.memo));
    quote! {
        #items
        struct __Rules;
        impl #private::LexerRules for __Rules {
            const SYMBOLS: #private::usize = #symbols;
            const MEMO_PLAN: #private::MemoPlan<'static> = #plan;

            #[inline(always)]
            fn dfa() -> &'static impl #private::Probing {
                #dfa
            }

            #code
            #by_table
            #token
        }
    }
}

/// The methods `pass_blanks` and `by_code`. `table` is the view of a `Tokenizer`, if there is one.
fn by_code(lexer: &LexerCode, items: &mut Items, table: Option<&Ident>) -> TokenStream {
    let (LexerCode { level, code, keywords, blanks }, private) = (lexer, items.private.clone());
    let [input, start, at, host, end] = ["input", "start", "at", "host", "end"].map(local);
    let alphabet = table.map(|table| quote!(&#table.alphabet));
    let hosts = keywords.as_ref().map_or(&[][..], |keywords| &keywords.hosts);
    let hooks = CodeHooks {
        private: &private,
        runs: if *level == CodeLevel::Bytewise { RunStyle::Bytewise } else { RunStyle::Tokens },
        at_edge: code.at_edge,
        alphabet: alphabet.as_ref(),
        before_run: &|_| quote!(),
        after_run: &|_| quote!(),
        accept: &|ending| {
            let Some(rule) = code.endings[ending] else { return quote!(break 'table) };
            let index = number(rule.index());
            if hosts.contains(&rule) {
                quote!(break 'name (#index, #at))
            } else {
                quote!(return #private::Some(#private::Some((#index, #at))))
            }
        },
    };
    let blocks = code::write(&code.blocks, &hooks);
    let body = match keywords {
        None => quote!(#blocks #private::None),
        Some(keywords) => {
            let keywords = items.view_of("WordHash", &keywords.table);
            quote! {
                let (#host, #end) = 'name: { #blocks return #private::None };
                #private::name_or_keyword(#keywords, #input, #start, #end, #host)
            }
        }
    };
    let pass_blanks = (!blanks.is_empty()).then(|| {
        let is_blank = Literal::byte_string(&lexer.blank_flags());
        let ranges = code::slice_of(blanks);
        quote! {
            #[inline(always)]
            fn pass_blanks(#input: &[#private::u8], #at: #private::usize) -> #private::usize {
                #private::pass_blanks(#input, #at, #ranges, #is_blank)
            }
        }
    });
    quote! {
        const HAS_CODE: #private::bool = true;

        #pass_blanks

        #[inline(always)]
        fn by_code(#input: &[#private::u8], #start: #private::usize) -> #private::Option<#private::Token> {
            #body
        }
    }
}
