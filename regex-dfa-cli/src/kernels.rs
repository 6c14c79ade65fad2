//! Describes the engine and the kernels of a `dfa!`.

use regex_dfa_compiler::alphabet::Unit;
use regex_dfa_compiler::targets::whole::{
    BitStreamsOn, DfaEngine, DfaTables, Fallback, FastEngine, High, LongKernel, ShortKernel,
    Shortcut,
};

/// A line on each kernel.
pub(crate) fn of_whole(tables: &DfaTables) -> Vec<String> {
    let shared = "the table walk that all matchers of this form share";
    let walk = match &tables.engine {
        DfaEngine::Fast(fast) => match fast.plan.fallback {
            Fallback::ByteBlocks | Fallback::CharBlocks => "a table walk compiled for this pattern",
            _ => "a table walk compiled for this pattern, which matches only short inputs",
        },
        DfaEngine::Compact(compact) => match compact.shortcut {
            Some(Shortcut::ByteTable(_)) => "a walk of eight bytes a round, with no bounds checks",
            Some(Shortcut::Unrolled { .. }) => "generated code with a test for each place",
            None => shared,
        },
        DfaEngine::Plain(_) => shared,
    };
    let has_pages = tables.fast().is_some_and(|fast| fast.transitions.has_pages());
    let units = match tables.unit {
        _ if tables.is_spelled_out => Some("characters are spelled out as UTF-8 in the table"),
        Unit::Byte => None,
        _ if has_pages => Some("characters are decoded, and looked up in pages"),
        Unit::Char | Unit::ByteInContext => Some("characters are decoded before the table"),
    };
    let lines = [walk].into_iter().chain(units).map(str::to_owned);
    lines.chain(tables.fast().into_iter().flat_map(of_fast)).collect()
}

fn of_fast(fast: &FastEngine) -> Vec<String> {
    let short = match fast.plan.short {
        ShortKernel::Template => Some("short inputs: range checks on eight bytes at once"),
        ShortKernel::Words => Some("short inputs: a perfect hash of packed words"),
        _ if fast.plan.bit_streams == BitStreamsOn::None => None,
        _ => Some("short inputs: steps on a bit for each byte"),
    };
    let long = match fast.plan.long {
        LongKernel::Loop => None,
        LongKernel::Shift => Some("long inputs: the shift DFA"),
        LongKernel::Shuffle => Some("long inputs: byte shuffles"),
        LongKernel::Speculation { .. } => {
            Some("long inputs: parts side by side, from guessed states")
        }
    };
    let skip = (!fast.skips.bytes.is_empty())
        .then_some("long inputs: vector skipping in states that loop");
    let strides = fast.strides().map(|strides| {
        let bytes = match strides.high {
            High::Read | High::Dead => "bytes",
            High::Unknown => "bytes of ASCII",
            High::Chars => "bytes of decoded characters",
        };
        format!("with AVX-512: {} {bytes} to a step, by permutations", strides.stride)
    });
    [short, long, skip].into_iter().flatten().map(str::to_owned).chain(strides).collect()
}
