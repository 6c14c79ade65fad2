//! `dfa!`: writes the compiler's tables as named statics, and the handle of the engine that runs them.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use regex_dfa_compiler::encode::compact::EncodedCompact;
use regex_dfa_compiler::encode::{RowsKind, Table};
use regex_dfa_compiler::targets::whole::{
    self, BitStreams, ByteTest, CompactEngine, CompactPrefixes, CompactTable, DfaEngine,
    FastEngine, GeneralTable, Op, Plan, ShortKernel, Shortcut,
};
use regex_dfa_compiler::{Haystack, Target, syntax};

use crate::args::MacroCall;
use crate::emit::{byte_pattern, local, number};

pub(crate) fn expand(input: TokenStream, target: Target) -> syn::Result<TokenStream> {
    let mut call = MacroCall::new(input, target, true)?;
    let parse = |patterns: &[_]| syntax::parse(patterns, Haystack::Bytes);
    let tables = call.compile(&parse, whole::compile_with_conditions)?;
    let runtime = &call.runtime;
    let (states, table_bytes) = (number(tables.states), number(tables.cost.table));
    let mut block = Block {
        private: quote!(#runtime::__private),
        sizes: quote!(#states, #table_bytes),
        items: TokenStream::new(),
    };
    let constructor = match &tables.engine {
        DfaEngine::Fast(fast) => block.fast(fast),
        DfaEngine::Compact(compact) => block.compact(compact),
        DfaEngine::Plain(plain) => block.plain(plain),
    };
    let items = block.items;
    Ok(quote!({ #items const { #runtime::Dfa::#constructor } }))
}

/// The block that a call expands to. None of the user's own names occur in it, so its items can have plain ones.
///
/// The method for each engine declares its items, and returns the call of a hidden constructor of `Dfa`.
struct Block {
    /// The path of the runtime's hidden module.
    private: TokenStream,
    /// The arguments that every constructor takes: the number of states, and the bytes of all tables.
    sizes: TokenStream,
    items: TokenStream,
}

/// The expressions that run the methods of a `Dfa`, in terms of the variables `input` and `cursor`.
struct Methods {
    matches: TokenStream,
    longest_prefix: TokenStream,
    feed: TokenStream,
}

impl Methods {
    /// Has the view `dfa` do all the work.
    fn of(dfa: &Ident) -> Self {
        let [input, cursor] = ["input", "cursor"].map(local);
        Self {
            matches: quote!(#dfa.matches(#input)),
            longest_prefix: quote!(#dfa.longest_prefix(#input)),
            feed: quote!(#dfa.feed(#cursor, #input)),
        }
    }
}

impl Block {
    fn fast(&mut self, fast: &FastEngine) -> TokenStream {
        let dtran = fast.dtran.as_ref().map(|table| self.dtran(table).0);
        let is_shift = fast.transitions.view().rows.form().kind == RowsKind::Shift;
        let name = if is_shift { "SHIFT_DFA" } else { "TRANSITIONS" };
        let transitions = self.bytes(name, &fast.transitions.table.bytes);
        let matcher_form = number(fast.transitions.form);
        let mut fields = quote!(transitions: &#transitions, matcher_form: #matcher_form,);

        let short = if fast.plan.short == ShortKernel::Words { "words" } else { "template" };
        for (field, table) in
            [(short, &fast.short), ("skips", &fast.skips), ("guesses", &fast.guesses)]
        {
            if !table.bytes.is_empty() {
                let (table, field) =
                    (self.bytes(&field.to_uppercase(), &table.bytes), ident(field));
                fields.extend(quote!(#field: &#table,));
            }
        }
        let Self { private, sizes, items } = self;
        if !fast.strides.bytes.is_empty() {
            let (len, bytes) =
                (number(fast.strides.bytes.len()), Literal::byte_string(&fast.strides.bytes));
            items.extend(
                quote!(static STRIDES: #private::Aligned<#len> = #private::Aligned(*#bytes);),
            );
            fields.extend(quote!(strides: &STRIDES.0,));
        }

        let plan = plan(&fast.plan, private);
        let bit_streams = fast.bit_streams.as_ref().map(|code| bit_streams(code, private));
        items.extend(quote! {
            enum Pattern {}
            impl #private::StaticDfa for Pattern {
                const DFA: &'static #private::FastDfa<'static> = &#private::FastDfa::new(
                    #plan,
                    #private::FastTables { #fields ..#private::FastTables::EMPTY },
                );
                #bit_streams
            }
        });
        let with_dtran = dtran.map(|dtran| quote!(.__with_dtran(#dtran)));
        quote!(__fast::<Pattern>(#sizes) #with_dtran)
    }

    fn plain(&mut self, plain: &GeneralTable) -> TokenStream {
        let (table, form) = (self.bytes("TRANSITIONS", &plain.table.bytes), number(plain.form));
        let private = &self.private;
        let chars = quote!(const { &#private::PlainDfa::<#form>::chars_of(&#table) }.as_ref());
        let dfa = self.view("WALK", "PlainDfa", quote!(#form), quote!(#form, &#table, #chars));
        let (sizes, kernels) = (&self.sizes, self.kernels(Methods::of(&dfa)));
        quote!(__plain(#dfa, #sizes, #kernels))
    }

    fn compact(&mut self, compact: &CompactEngine) -> TokenStream {
        let (private, [input, cursor]) = (self.private.clone(), ["input", "cursor"].map(local));
        let (dfa, chars) = self.dtran(&compact.table);
        let mut methods = Methods::of(&dfa);
        match &compact.prefixes {
            CompactPrefixes::Accepted => {}
            CompactPrefixes::WholeOnly => {
                methods.longest_prefix = quote!(#dfa.matches(#input).then_some(#input.len()));
            }
            CompactPrefixes::Scanned(scanner) => {
                let scanner = self.compact_dfa("LOOK_AHEAD_", scanner, None, &chars);
                methods.longest_prefix = Methods::of(&scanner).longest_prefix;
            }
        }
        match &compact.shortcut {
            Some(Shortcut::ByteTable(table)) => {
                let [header, cells] = Shortcut::split(table);
                let (header, cells) =
                    (Literal::byte_string(header), self.bytes("BYTE_TABLE", cells));
                let table =
                    self.view("BYTE_WALK", "ByteTable", quote!(), quote!([#header, &#cells]));
                methods.matches = quote!(#private::byte_table_matches(#table, #input));
                methods.feed = quote!(#private::byte_table_feed(#table, #cursor, #input));
            }
            Some(Shortcut::Unrolled { tests, classes }) => {
                methods.matches = self.unrolled(tests, classes)
            }
            None => {}
        }
        let (sizes, kernels) = (&self.sizes, self.kernels(methods));
        quote!(__compact(#dfa, #sizes, #kernels))
    }

    /// Declares `DTRAN` and what goes with it. Returns its view, and an `Option` of the view of its character map.
    fn dtran(&mut self, table: &CompactTable) -> (Ident, TokenStream) {
        let private = self.private.clone();
        let mut chars = quote!(#private::None);
        if !table.chars.bytes.is_empty() {
            let bytes = self.bytes("CHAR_RANGES", &table.chars.bytes);
            let view = self.view("CHAR_MAP", "CharMap", quote!(), quote!(&#bytes));
            chars = quote!(#private::Some(#view));
        }
        (self.compact_dfa("", &table.dfa, table.rows(), &chars), chars)
    }

    /// Declares a compact DFA and its view, with names that start with `prefix`. If `rows` are given, the transitions
    /// are written as those rows of numbers. The header is only read while Rust compiles, so it needs no static.
    fn compact_dfa(
        &mut self,
        prefix: &str,
        dfa: &EncodedCompact,
        rows: Option<Vec<&[u8]>>,
        chars: &TokenStream,
    ) -> Ident {
        let [header, columns, cells] = dfa.parts();
        let name = format!("{prefix}DTRAN");
        let dtran = if let Some(rows) = rows {
            // To parse one string is far quicker than to make a token for each number.
            let rows: String = rows.iter().map(|row| format!("&{row:?},")).collect();
            let (rows, private) = (parse(&rows), &self.private);
            self.array(&name, cells.len(), quote!(#private::join_rows(&[#rows])))
        } else {
            self.bytes(&name, cells)
        };
        let columns = self.bytes(&format!("{prefix}COLUMN_OF_BYTE"), columns);
        let (form, header) = (number(dfa.form), Literal::byte_string(header));
        let arguments = quote!(#form, [#header, &#columns, &#dtran], #chars);
        self.view(&format!("{prefix}WALK"), "CompactDfa", quote!(#form), arguments)
    }

    /// Straight-line code for `matches`. The bytes of one class of the table are tested together, with no branch.
    fn unrolled(&mut self, tests: &[ByteTest], classes: &Table) -> TokenStream {
        let (input, len) = (local("input"), number(tests.len()));
        let mut conditions = Vec::new();
        for (at, test) in tests.iter().enumerate() {
            if let ByteTest::Ranges(ranges) = test {
                let (at, pattern) = (number(at), byte_pattern(ranges));
                conditions.push(quote!(::core::matches!(#input[#at], #pattern)));
            }
        }
        if !classes.bytes.is_empty() {
            let (classes, private) = (self.bytes("CLASSES_OF_BYTE", &classes.bytes), &self.private);
            for bit in (0..8).map(|bit| 1 << bit).filter(|&bit| tests.contains(&ByteTest::Bit(bit)))
            {
                let offsets =
                    (0..tests.len()).filter(|&at| tests[at] == ByteTest::Bit(bit)).map(number);
                let bit = number(bit);
                conditions
                    .push(quote!(#(#classes[#input[#offsets] as #private::usize] &)* #bit != 0));
            }
        }
        quote!(#input.len() == #len #(&& #conditions)*)
    }

    fn kernels(&self, Methods { matches, longest_prefix, feed }: Methods) -> TokenStream {
        let (private, [input, cursor]) = (&self.private, ["input", "cursor"].map(local));
        quote!(#private::Kernels {
            matches: |#input| #matches,
            longest_prefix: |#input| #longest_prefix,
            feed: |#cursor, #input| #feed,
        })
    }

    /// Declares a static array from a byte string, which is one token however large.
    fn bytes(&mut self, name: &str, bytes: &[u8]) -> Ident {
        let literal = Literal::byte_string(bytes);
        self.array(name, bytes.len(), quote!(*#literal))
    }

    fn array(&mut self, name: &str, len: usize, value: TokenStream) -> Ident {
        let (name, len, private) = (ident(name), number(len), &self.private);
        self.items.extend(quote!(static #name: [#private::u8; #len] = #value;));
        name
    }

    /// Declares a reference to the hidden type `kind`, whose `new` reads `arguments` while Rust compiles. `form` is the
    /// type's const parameter, if it has one.
    fn view(&mut self, name: &str, kind: &str, form: TokenStream, arguments: TokenStream) -> Ident {
        let (name, kind, private) = (ident(name), ident(kind), &self.private);
        self.items.extend(quote!(const #name: &#private::#kind<'static, #form> = &#private::#kind::new(#arguments);));
        name
    }
}

fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

fn parse(code: &str) -> TokenStream {
    code.parse().expect("the code was written here, from numbers and names")
}

/// `plan` as a constant expression. Each of its enums prints as Rust under `{:?}`.
fn plan(plan: &Plan, private: &TokenStream) -> TokenStream {
    let Plan {
        ascii_check, bit_streams, short_strides, short, fallback, long_strides, long, ..
    } = plan;
    let [min_len, max_len, first_after_match] =
        [plan.min_len, plan.max_len, plan.first_after_match].map(number);
    let variants: [&dyn std::fmt::Debug; 7] =
        [ascii_check, bit_streams, short_strides, short, fallback, long_strides, long];
    let [ascii_check, bit_streams, short_strides, short, fallback, long_strides, long] =
        variants.map(|variant| parse(&format!("{variant:?}")));
    quote!(#private::Plan {
        min_len: #min_len,
        max_len: #max_len,
        ascii_check: #private::AsciiCheck::#ascii_check,
        bit_streams: #private::BitStreamsOn::#bit_streams,
        short_strides: #private::ShortStrides::#short_strides,
        short: #private::ShortKernel::#short,
        fallback: #private::Fallback::#fallback,
        long_strides: #private::LongStrides::#long_strides,
        long: #private::LongKernel::#long,
        first_after_match: #first_after_match,
    })
}

/// The method `StaticDfa::bit_streams`, with a `let` for each operation of `code`.
fn bit_streams(code: &BitStreams, private: &TokenStream) -> TokenStream {
    let [classes, table] = ["classes", "table"].map(local);
    let word = |index: usize| local(&format!("w{index}"));
    let values = code.ops.iter().map(|&op| {
        let [a, b] = op.operands().map(word);
        match op {
            Op::Start => quote!(1),
            Op::Class(index) => {
                let class = &code.classes[index];
                let (ranges, bit) = (Literal::byte_string(&class.ranges), class.bit);
                quote!(#private::ByteClasses::members(#classes, #ranges, #table, #bit))
            }
            Op::And(..) => quote!(#a & #b),
            Op::AndNot(..) => quote!(#a & !#b),
            Op::Or(..) => quote!(#a | #b),
            Op::Advance(_) => quote!(#a << 1),
            Op::MatchStar(..) => quote!(#private::match_star(#a, #b)),
            Op::Multiply(_, mask) => quote!(#a.wrapping_mul(#mask)),
        }
    });
    let (words, result, bits) =
        ((0..).map(word), word(code.result), Literal::byte_string(&code.table));
    quote! {
        #[inline(always)]
        fn bit_streams(#classes: &impl #private::ByteClasses) -> #private::u64 {
            let #table = *#bits;
            #(let #words: #private::u64 = #values;)*
            #result
        }
    }
}
