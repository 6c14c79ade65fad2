//! The tokens that all expansions share.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use regex_dfa_compiler::encode::Table;
use regex_dfa_compiler::encode::compact::EncodedCompact;
use regex_dfa_compiler::targets::{MemoKind, Symbols};

/// The items of an expansion: its tables, and constants that are views of them.
pub(crate) struct Items {
    /// The path of the runtime's hidden module.
    pub(crate) private: TokenStream,
    tokens: TokenStream,
    count: usize,
}

/// The names by which an expansion knows the maps from input to symbols, which its automata share.
pub(crate) struct MapNames {
    /// The table that starts with the alphabet, and a view of the alphabet.
    pub(crate) alphabet: Option<(Ident, Ident)>,
    /// An `Option` of a view of the characters' map.
    pub(crate) chars: TokenStream,
    /// The view of the `SmallSearcher`, if its table is the one that holds the alphabet.
    pub(crate) searcher: Option<Ident>,
}

impl Items {
    pub(crate) fn new(runtime: &TokenStream) -> Self {
        Self { private: quote!(#runtime::__private), tokens: TokenStream::new(), count: 0 }
    }

    /// A name that no other item of the expansion has.
    pub(crate) fn name(&mut self) -> Ident {
        self.count += 1;
        format_ident!("__REGEX_DFA_{}", self.count)
    }

    /// Declares a static table. It is one byte-string token, however large.
    pub(crate) fn table(&mut self, table: &Table) -> Ident {
        self.bytes(&table.bytes)
    }

    /// Declares each part of a table as a static, and returns an array of them all. The first part, the header, stays a
    /// literal: it is only read while Rust compiles, and so takes no flash.
    pub(crate) fn parts(&mut self, parts: &[&[u8]]) -> TokenStream {
        let (header, rest) =
            (Literal::byte_string(parts[0]), parts[1..].iter().map(|part| self.bytes(part)));
        quote!([#header, #(&#rest),*])
    }

    fn bytes(&mut self, bytes: &[u8]) -> Ident {
        let (name, private) = (self.name(), &self.private);
        let (len, bytes) = (number(bytes.len()), Literal::byte_string(bytes));
        self.tokens.extend(quote!(static #name: [#private::u8; #len] = *#bytes;));
        name
    }

    /// Declares `const NAME: &Kind<'static, parameters> = &Kind::new(arguments)` for one of the runtime's hidden types,
    /// and returns the name. The table's header is so read while Rust compiles.
    pub(crate) fn view(
        &mut self,
        kind: &str,
        parameters: TokenStream,
        arguments: TokenStream,
    ) -> Ident {
        let (name, private, kind) =
            (self.name(), &self.private, Ident::new(kind, Span::call_site()));
        self.tokens.extend(quote!(const #name: &#private::#kind<'static, #parameters> = &#private::#kind::new(#arguments);));
        name
    }

    /// Declares `table` and a view of it.
    pub(crate) fn view_of(&mut self, kind: &str, table: &Table) -> Ident {
        let table = self.table(table);
        self.view(kind, quote!(), quote!(&#table))
    }

    /// Declares the map from characters to symbols. Returns an `Option` of its view, which is `None` if the map is empty.
    pub(crate) fn chars(&mut self, chars: &Table) -> TokenStream {
        let private = self.private.clone();
        if chars.bytes.is_empty() {
            return quote!(#private::None);
        }
        let view = self.view_of("CharMap", chars);
        quote!(#private::Some(#view))
    }

    /// Declares the alphabet and the map of characters, each unless it is empty.
    pub(crate) fn maps(&mut self, symbols: &Symbols) -> MapNames {
        let table = (!symbols.alphabet.bytes.is_empty()).then(|| self.table(&symbols.alphabet));
        MapNames {
            alphabet: table.map(|table| self.alphabet(table)),
            chars: self.chars(&symbols.chars),
            searcher: None,
        }
    }

    /// Declares a view of the alphabet at the start of `table`, and returns both names.
    pub(crate) fn alphabet(&mut self, table: Ident) -> (Ident, Ident) {
        let view = self.view("Alphabet", quote!(), quote!(&#table));
        (table, view)
    }

    /// Declares a compact DFA and its view. It `has_labels` if its matches tell a rule, as a lexer's do.
    pub(crate) fn compact(
        &mut self,
        dfa: &EncodedCompact,
        chars: &TokenStream,
        has_labels: bool,
    ) -> Ident {
        let (table, form) = (self.parts(&dfa.parts()), number(dfa.form));
        self.view("CompactDfa", quote!(#form, #has_labels), quote!(#form, #table, #chars))
    }

    /// Declares more items.
    pub(crate) fn add(&mut self, items: TokenStream) {
        self.tokens.extend(items);
    }

    /// Declares the searcher of a small target's `table`. Returns its name, and the call that finds a match.
    pub(crate) fn small_searcher(
        &mut self,
        table: &Ident,
        set_words: usize,
        memo: &MemoKind,
    ) -> (Ident, TokenStream) {
        let plan = self.memo_plan(memo);
        let searcher = self.view("SmallSearcher", quote!(), quote!(&#table, #plan));
        let (private, [input, at, until, memory]) =
            (&self.private, ["input", "at", "until", "memory"].map(local));
        let words = number(set_words);
        let call = quote!(#searcher.find::<#words>(#input, #at, #until, #memory));
        if set_words == 0 {
            return (searcher, call);
        }
        // The kernel for positions is large, so each of the handle's functions calls one copy.
        let call = quote!({
            #[inline(never)]
            fn __find(#input: &[#private::u8], #at: #private::usize, #until: #private::Until, #memory: #private::Option<&mut #private::Memory>) -> #private::Option<#private::Found> {
                #call
            }
            __find(#input, #at, #until, #memory)
        });
        (searcher, call)
    }

    /// A constant expression for the kernels' `MemoPlan`.
    pub(crate) fn memo_plan(&self, memo: &MemoKind) -> TokenStream {
        let (private, plan) = (&self.private, memo.plan());
        let (slack, cyclic) = (number(plan.slack), Literal::byte_string(plan.cyclic));
        quote!(#private::MemoPlan { slack: #slack, cyclic: #cyclic })
    }

    /// An expression that borrows so many `words` of scratch, each `usize::MAX`, which the kernels read as unset.
    pub(crate) fn scratch(&self, words: usize) -> TokenStream {
        let (private, words) = (&self.private, number(words));
        quote!(&mut [#private::usize::MAX; #words])
    }
}

impl ToTokens for Items {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// An integer literal that takes its type from where it stands.
pub(crate) fn number(value: impl Into<usize>) -> Literal {
    Literal::usize_unsuffixed(value.into())
}

/// A hygienic name for a variable, which cannot clash with the user's own names.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// The pattern for a byte in one of `ranges`.
pub(crate) fn byte_pattern(ranges: &[[u8; 2]]) -> TokenStream {
    let ranges = ranges.iter().map(|range| range.map(Literal::u8_unsuffixed));
    let ranges = ranges.map(|[first, last]| quote!(#first..=#last));
    quote!(#(#ranges)|*)
}
