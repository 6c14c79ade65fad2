//! Writes the compiler's blocks as Rust, which has no `goto`.
//!
//! Each block's code comes right after a labelled block that holds all the earlier ones, so a jump
//! forwards is a `break`. Blocks that jump back to each other stand in a loop. If that is entered at more
//! than its first block, a `match` at its top tells where.
//!
//! ```text
//! 'b3: {
//!     'b1: { /* block 0 */ }
//!     'l1: loop {
//!         'b2: { match entry { 2 => break 'b2, _ => {} }  /* block 1 */ }
//!         /* block 2 */
//!     }
//! }
//! /* block 3 */
//! ```

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use regex_dfa_compiler::targets::code::{BlockJump, ByteRanges, ByteRun, CodeBlock};
use syn::Lifetime;

use crate::emit::{byte_pattern as pattern, local, number};

/// A lexer's block with this many arms lists each byte, so that rustc makes one jump table of it. On x86-64, lexers for
/// JSON and Python then run 4% and 10% fewer instructions than with ranges. The threshold itself is not tuned.
const JUMP_TABLE_ARMS: usize = 6;

/// How a run of bytes is passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RunStyle {
    /// A byte at a time, for a processor with no vectors.
    Bytewise,
    /// One vector in line, and the rest in a call. A lexer's runs are short, and its input is long.
    Tokens,
    /// A loop of vectors in line. A search's runs and inputs may have any length.
    Fields,
}

/// What the caller adds to a DFA's blocks.
pub(crate) struct CodeHooks<'a> {
    /// The path of the runtime's hidden module.
    pub(crate) private: &'a TokenStream,
    pub(crate) runs: RunStyle,
    /// The compiler's `Code::at_edge`: where a DFA that looks behind begins at the start of the input.
    pub(crate) at_edge: Option<usize>,
    /// A view of the alphabet, if any block decodes characters.
    pub(crate) alphabet: Option<&'a TokenStream>,
    /// Gives the statements that the block with this index runs before it passes its run.
    pub(crate) before_run: &'a dyn Fn(usize) -> TokenStream,
    /// Gives the statements that the block runs after it has passed its run.
    pub(crate) after_run: &'a dyn Fn(usize) -> TokenStream,
    /// Gives an expression that leaves the code by the ending with this number.
    pub(crate) accept: &'a dyn Fn(usize) -> TokenStream,
}

/// The blocks from `first` to `last`, of which some jump back.
struct BlockLoop {
    first: usize,
    last: usize,
    /// The blocks after the first that are jumped to from before the loop, or backwards from within it.
    entries: Vec<usize>,
}

fn label(kind: char, index: usize) -> Lifetime {
    Lifetime::new(&format!("'{kind}{index}"), Span::call_site())
}

/// Each jump, as its source and its target. The source `None` is the code before the first block.
fn edges(blocks: &[CodeBlock], at_edge: Option<usize>) -> Vec<(Option<usize>, usize)> {
    let mut edges: Vec<_> = at_edge.map(|to| (None, to)).into_iter().collect();
    for (from, block) in blocks.iter().enumerate() {
        edges.extend(block.targets().iter().map(|&to| (Some(from), to)));
    }
    edges
}

/// Finds the loops. Backward jumps that overlap share one.
fn loops(edges: &[(Option<usize>, usize)]) -> Vec<BlockLoop> {
    let mut back: Vec<_> = edges
        .iter()
        .filter_map(|&(from, to)| Some((to, from.filter(|&from| from >= to)?)))
        .collect();
    back.sort_by_key(|edge| edge.0);
    let mut loops = Vec::<BlockLoop>::new();
    for (first, last) in back {
        match loops.last_mut().filter(|open| first <= open.last) {
            Some(open) => open.last = open.last.max(last),
            None => loops.push(BlockLoop { first, last, entries: Vec::new() }),
        }
    }
    for BlockLoop { first, last, entries } in &mut loops {
        let enters = |&&(from, to): &&(Option<usize>, usize)| {
            *first < to && to <= *last && from.is_none_or(|from| from < *first || from >= to)
        };
        *entries = edges.iter().filter(enters).map(|edge| edge.1).collect();
        entries.sort();
        entries.dedup();
    }
    loops
}

/// Statements that go from one block to another.
fn goto(loops: &[BlockLoop], from: Option<usize>, to: usize) -> TokenStream {
    let around = loops.iter().find(|each| (each.first..=each.last).contains(&to));
    let (entry, index) = (local("entry"), number(to));
    let set = around.filter(|each| !each.entries.is_empty()).map(|_| quote!(#entry = #index;));
    let (set, leave, label) = match around {
        Some(each) if from >= Some(to) => (set, quote!(continue), label('l', each.first)),
        Some(each) if from < Some(each.first) => (set, quote!(break), label('b', each.first)),
        _ => (None, quote!(break), label('b', to)),
    };
    quote!(#set #leave #label)
}

/// Writes statements that run the blocks on `__input` from `__start`. They leave by one of the caller's endings, or
/// else fall through, and the caller must then ask the table.
pub(crate) fn write(blocks: &[CodeBlock], hooks: &CodeHooks) -> TokenStream {
    let [start, at, entry] = ["start", "at", "entry"].map(local);
    let loops = &loops(&edges(blocks, hooks.at_edge));
    let body =
        |index: usize| body(&blocks[index], index, hooks, &|to| goto(loops, Some(index), to));
    let then = |earlier: TokenStream, index: usize, body: TokenStream| {
        let label = label('b', index);
        quote!(#label: { #earlier } #body)
    };
    let look_behind = hooks.at_edge.map(|at_edge| {
        let goto = goto(loops, None, at_edge);
        quote!(if #at == 0 { #goto } #at -= 1;)
    });
    let begin = goto(loops, None, 0);
    let (mut code, mut index) = (quote!(#look_behind #begin), 0);
    while index < blocks.len() {
        let Some(BlockLoop { first, last, entries }) =
            loops.iter().find(|each| each.first == index)
        else {
            (code, index) = (then(code, index, body(index)), index + 1);
            continue;
        };
        let arms = entries
            .iter()
            .map(|&index| (number(index), label('b', index)))
            .map(|(index, label)| quote!(#index => break #label,));
        let (dispatch, head) = (
            (!entries.is_empty()).then(|| quote!(match #entry { #(#arms)* _ => {} })),
            body(index),
        );
        let inside = (first + 1..=*last)
            .fold(quote!(#dispatch #head), |code, index| then(code, index, body(index)));
        let label = label('l', index);
        (code, index) = (then(code, index, quote!(#label: loop { #inside })), last + 1);
    }
    let declare =
        loops.iter().any(|each| !each.entries.is_empty()).then(|| quote!(let mut #entry;));
    // The first `break` keeps what follows from being called unreachable.
    quote! {
        let mut #at = #start;
        #declare
        'table: {
            if false { break 'table }
            #code
        }
    }
}

/// The statements of the block at `index`.
fn body(
    block: &CodeBlock,
    index: usize,
    hooks: &CodeHooks,
    goto: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let [input, at] = ["input", "at"].map(local);
    // Takes `len` bytes, and jumps.
    let leap = |jump: BlockJump, len: TokenStream| match jump {
        BlockJump::To(target) => {
            let goto = goto(target);
            quote!({ #at += #len; #goto })
        }
        BlockJump::Accept(rule) => (hooks.accept)(rule.index()),
        BlockJump::Decode | BlockJump::Table => quote!(break 'table),
    };
    let jump = |jump| {
        if jump == BlockJump::Decode {
            decode(block, index, hooks, &leap)
        } else {
            leap(jump, quote!(1))
        }
    };
    let arms = block.arms.iter().map(|(ranges, target)| {
        // Ranges become a chain of comparisons, each of which may be guessed wrong. Bytes become one jump.
        let bytes = ranges.iter().flat_map(|range| range[0]..=range[1]).map(Literal::u8_unsuffixed);
        let is_dispatch = hooks.runs == RunStyle::Tokens && block.arms.len() >= JUMP_TABLE_ARMS;
        let (bytes, target) =
            (if is_dispatch { quote!(#(#bytes)|*) } else { pattern(ranges) }, jump(*target));
        quote!(#bytes => #target,)
    });
    let (run, otherwise, at_end) =
        (block.run.as_ref().map(|run| pass(run, hooks)), jump(block.otherwise), jump(block.at_end));
    let (before, after) = ((hooks.before_run)(index), (hooks.after_run)(index));
    let choice = match block.arms.is_empty() && block.otherwise == block.at_end {
        true => at_end,
        false => quote! {
            if #at >= #input.len() { #at_end }
            match #input[#at] { #(#arms)* _ => #otherwise }
        },
    };
    quote!(#before #run #after #choice)
}

/// A statement that passes `run`.
fn pass(run: &ByteRun, hooks: &CodeHooks) -> TokenStream {
    let ([input, at], ByteRun { ranges, negated }, private) =
        (["input", "at"].map(local), run, hooks.private);
    if hooks.runs == RunStyle::Bytewise {
        let inside = if ranges.is_empty() { quote!(_ if false) } else { pattern(ranges) };
        return quote!(while #at < #input.len() && ::core::matches!(#input[#at], #inside) != #negated { #at += 1 });
    }
    let (ranges, set) = (slice_of(ranges), Literal::byte_string(&run.set()));
    match hooks.runs {
        RunStyle::Tokens => {
            quote!(#at = #private::pass_run(#input, #at, #ranges, #negated, |#input, #at| #private::pass_field(#input, #at, #ranges, #negated, #private::Some(#set)));)
        }
        _ => {
            quote!(#at = #private::pass_field(#input, #at, #ranges, #negated, #private::Some(#set));)
        }
    }
}

/// An expression for `ranges`.
pub(crate) fn slice_of(ranges: &ByteRanges) -> TokenStream {
    let ranges = ranges.iter().map(|range| range.map(Literal::u8_unsuffixed));
    let ranges = ranges.map(|[first, last]| quote!([#first, #last]));
    quote!(&[#(#ranges),*])
}

/// An expression that reads a character beyond ASCII in the block at `index`, and leaves by a `leap`.
fn decode(
    block: &CodeBlock,
    index: usize,
    hooks: &CodeHooks,
    leap: &dyn Fn(BlockJump, TokenStream) -> TokenStream,
) -> TokenStream {
    let [input, at, step] = ["input", "at", "step"].map(local);
    let (private, alphabet) = (hooks.private, hooks.alphabet);
    let arms = block.wide.iter().map(|(symbols, jump)| {
        let symbols = symbols.iter().map(|symbol| number(symbol.index()));
        if *jump != BlockJump::To(index) {
            let leave = leap(*jump, quote!(#step.len));
            return quote!(#(#symbols)|* => #leave,);
        }
        // The next character is likely to be beyond ASCII too, and then the block's run would pass nothing. So the loop
        // here goes on until an ASCII byte.
        let leave = leap(*jump, quote!(0));
        quote!(#(#symbols)|* => {
            #at += #step.len;
            if #at >= #input.len() || #input[#at] < 0x80 #leave
        })
    });
    quote!(loop {
        let #step = #private::wide_unit(#alphabet, #input, #at);
        match #step.symbol { #(#arms)* _ => break 'table }
    })
}
