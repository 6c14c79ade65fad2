//! Writes the compiler's blocks as Rust, which has no `goto`.
//!
//! Each block's code comes right after a labelled block that holds all the earlier ones, so a jump
//! forwards is a `break`. A jump backwards goes round the loop, and enters through the `match`.
//!
//! ```text
//! 'again: loop {
//!     'b2: {
//!         'b1: { match entry { 1 => break 'b1, _ => {} }  /* block 0 */ }
//!         /* block 1 */
//!     }
//!     /* block 2 */
//! }
//! ```

use std::collections::BTreeSet;

use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use regex_dfa_compiler::targets::code::{Block, Jump, Run};
use syn::Lifetime;

use crate::emit::{byte_pattern as pattern, local, number};

/// How a run of bytes is passed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Runs {
    /// With no vectors.
    Bytewise,
    /// As short runs in a long input.
    Tokens,
    /// As runs and inputs of any length.
    Fields,
}

/// What a DFA's code does beside its jumps.
pub(crate) struct Hooks<'a> {
    /// The path of the runtime's hidden module.
    pub(crate) private: &'a TokenStream,
    pub(crate) runs: Runs,
    /// If the first block must be given the byte behind, the block for the start of the input.
    pub(crate) at_edge: Option<usize>,
    /// The statements of the block with this index, before its run.
    pub(crate) first: &'a dyn Fn(usize) -> TokenStream,
    /// The same after its run.
    pub(crate) inside: &'a dyn Fn(usize) -> TokenStream,
    /// An expression that leaves by the ending with this number.
    pub(crate) accept: &'a dyn Fn(usize) -> TokenStream,
}

/// Statements that run from `__start` until they leave, or else fall through to ask the table.
pub(crate) fn write(blocks: &[Block], hooks: &Hooks) -> Option<TokenStream> {
    let [input, start, at, entry] = ["input", "start", "at", "entry"].map(local);
    let label = |index: usize| Lifetime::new(&format!("'b{index}"), Span::call_site());
    let (mut bodies, mut entries) = (Vec::new(), BTreeSet::from_iter(hooks.at_edge));
    for (index, block) in blocks.iter().enumerate() {
        let mut jump = |jump: Jump| match jump {
            Jump::To(target) if target > index => {
                let target = label(target);
                quote!({ #at += 1; break #target })
            }
            Jump::To(target) => {
                entries.insert(target);
                let target = number(target);
                quote!({ #at += 1; #entry = #target; continue 'again })
            }
            Jump::Accept(rule) => (hooks.accept)(rule.index()),
            Jump::Table => quote!(break 'again),
        };
        let run = block.run.as_ref().map(|run @ Run { ranges, negated }| {
            if hooks.runs == Runs::Bytewise {
                let inside = if ranges.is_empty() { quote!(_ if false) } else { pattern(ranges) };
                return quote! {
                    while #at < #input.len() && ::core::matches!(#input[#at], #inside) != #negated { #at += 1 }
                };
            }
            let ranges = ranges.iter().map(|range| range.map(Literal::u8_unsuffixed));
            let ranges = ranges.map(|[first, last]| quote!([#first, #last]));
            let (private, arguments) = (hooks.private, quote!(#input, #at, &[#(#ranges),*], #negated));
            if hooks.runs == Runs::Tokens {
                return quote!(#at = #private::pass_run(#arguments););
            }
            let set = Literal::byte_string(&run.set());
            quote!(#at = #private::pass_field(#arguments, #private::Some(#set));)
        });
        let mut arms = TokenStream::new();
        for (ranges, target) in &block.arms {
            let (bytes, target) = (pattern(ranges), jump(*target));
            arms.extend(quote!(#bytes => #target,));
        }
        let (otherwise, at_end) = (jump(block.otherwise), jump(block.at_end));
        let (first, inside) = ((hooks.first)(index), (hooks.inside)(index));
        bodies.push(quote! {
            #first
            #run
            #inside
            if #at >= #input.len() { #at_end }
            match #input[#at] { #arms _ => #otherwise }
        });
    }

    let entries = entries.into_iter().filter(|&index| index > 0).map(|index| {
        let (index, target) = (number(index), label(index));
        quote!(#index => break #target,)
    });
    // No entry has this number. It keeps what follows from being called unreachable.
    let none = number(blocks.len());
    let (mut bodies, dispatch) =
        (bodies.into_iter(), quote!(match #entry { #(#entries)* #none => break 'again, _ => {} }));
    let first = bodies.next()?;
    let nested = (1..).zip(bodies).fold(quote!(#dispatch #first), |earlier, (index, body)| {
        let label = label(index);
        quote!(#label: { #earlier } #body)
    });
    let first = match hooks.at_edge.map(number) {
        Some(at_edge) => quote!(if #start == 0 { (0, #at_edge) } else { (#start - 1, 0) }),
        None => quote!((#start, 0)),
    };
    Some(quote! {
        let (mut #at, mut #entry) = #first;
        'again: loop { #nested }
    })
}
