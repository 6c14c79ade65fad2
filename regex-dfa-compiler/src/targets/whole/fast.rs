//! Chooses the kernels of the fast engine, and writes their tables.
//!
//! A ratio in this file is the time without a kernel over the time with it, on an AMD EPYC with AVX2. Short inputs
//! were 20,000 values drawn from the pattern, one in eight of them damaged, and long ones were a megabyte.

use std::cell::LazyCell;

use regex_dfa_format::automata::Rows;
use regex_dfa_format::kernels::{High, Strides, Template};
use regex_dfa_format::tables::{
    AsciiCheck, BitStreamsOn, Fallback, LongKernel, LongStrides, Plan, ShortKernel, ShortStrides,
};

use super::bit_streams::BitStreams;
use super::compact::CompactTable;
use super::general::GeneralTable;
use super::language::{Language, Lengths};
use super::ordered::{MANY_RUNS, OrderedDfa, runs_beyond_ascii};
use super::{speculation, strides};
use crate::alphabet::Unit;
use crate::encode::rows::all_columns;
use crate::encode::{Cost, RowsKind, Table, skip};

/// A template takes as long for each input as for its longest, so it may read at most this many bytes in vain.
const TEMPLATE_SLACK: usize = 16;
/// If every match is shorter than this, the table is quicker than strides.
const TINY_LEN: usize = 8;
/// The most ranges, in all their classes, with which bit streams are used without AVX-512. On e-mail addresses,
/// which have twice as many, they gained only 1.1 times.
const MAX_COMPARED_RANGES: usize = 8;

/// The kernels of one pattern, and their tables. A table that the plan does not use is empty.
#[derive(Clone, Debug)]
pub struct FastEngine {
    /// Which kernels run.
    pub plan: Plan,
    /// The transitions.
    pub transitions: GeneralTable,
    /// The table of [`ShortKernel::Template`] or [`ShortKernel::Words`].
    pub short: Table,
    /// The code for bit streams.
    pub bit_streams: Option<BitStreams>,
    /// The cycles that a vector kernel can skip.
    pub skips: Table,
    /// The guesses of [`LongKernel::Speculation`].
    pub guesses: Table,
    /// The table of the strides kernel.
    pub strides: Table,
    /// A small DFA's transitions once more, in rows that a person can read. `const_matches` walks them.
    pub dtran: Option<CompactTable>,
}

/// Makes every choice of kernel for `ordered`. The table for strides is the largest, so a budget may not allow it.
pub fn choose_kernels(ordered: &OrderedDfa, allows_strides: bool) -> FastEngine {
    let OrderedDfa { dfa, alphabet, .. } = ordered;
    let reads_bytes = alphabet.unit == Unit::Byte;
    // The bytes that are units by themselves, which are all that a kernel for bytes can take.
    let mut symbols = alphabet.byte_symbols();
    symbols.truncate(if reads_bytes { 0x100 } else { 0x80 });

    // A bounded pattern gets no kernels for long inputs. With them, 42 patterns for phone numbers took 7 times as long
    // to build.
    let is_bounded = match alphabet.unit {
        // A class as large as `\w` has letters, so its input is often not ASCII, and needs a decoder of its own.
        Unit::Char if runs_beyond_ascii(alphabet) > MANY_RUNS => false,
        Unit::ByteInContext => false,
        _ => Lengths::of(dfa, &all_columns(dfa)).is_short(),
    };

    // A short kernel that relies on the shape of the language, and needs no DFA.
    // A template gains 2 to 3.6 times, and a hash of words 1.35 times.
    let kernel_by_shape = |language: &Language| {
        let Lengths { min, max } = language.lengths;
        let suits_template =
            min >= Template::MIN_LEN && max <= min.max(TEMPLATE_SLACK) + TEMPLATE_SLACK;
        let template = if suits_template { language.template() } else { None };
        let words = || Some((ShortKernel::Words, language.words()?));
        template.map(|table| (ShortKernel::Template, table)).or_else(words)
    };
    let language = Language::new(dfa, &symbols);
    let mut shape_kernel = kernel_by_shape(&language);

    // The transitions. A column for each byte saves the load of its symbol at each step.
    let recurrent = LazyCell::new(|| speculation::recurrent_states(dfa));
    let by_byte = match dfa.len() {
        _ if !ordered.can_index_by_byte() => false,
        // The shift DFA has a word for each byte in any case.
        states if states <= Rows::SHIFT_STATES => true,
        // The template or the hash answers `matches`, so the table mostly serves `longest_prefix` and streams,
        // and is kept small.
        _ if is_bounded && shape_kernel.is_some() => false,
        // For up to 8 KiB, dates with the names of months gain 1.4 times.
        ..=32 => true,
        // For up to 32 KiB, which is a first-level cache, a long file of records gains 1.7 times.
        33..=128 => recurrent.contains(&true),
        _ => false,
    };
    let transitions = GeneralTable::quickest(ordered, by_byte);
    let rows = transitions.rows_form();

    // The kernel for long inputs. In a DFA over characters, it takes the stretches of ASCII.
    let mut guesses = Table::default();
    let long = match rows.kind {
        _ if is_bounded || alphabet.unit == Unit::ByteInContext => LongKernel::Loop,
        RowsKind::Shift if by_byte => LongKernel::Shift,
        // A step that waits for one shift leaves speculation nothing to gain.
        RowsKind::Shift => LongKernel::Loop,
        // Shuffles are 1.5 to 5 times as quick as the next choice.
        _ if by_byte && dfa.len() <= Plan::SHUFFLE_STATES => LongKernel::Shuffle,
        // Speculation gains 2.7 times on a file of records, but only where states can be guessed.
        _ => match speculation::guesses(dfa, &symbols, &recurrent) {
            Some((table, anchor)) => {
                guesses = table;
                LongKernel::Speculation { anchor: anchor.index() }
            }
            None => LongKernel::Loop,
        },
    };
    // Skipping gains 11 times on base64, and costs next to nothing where runs are short.
    let mut skips = skip::write(dfa, if is_bounded { &[] } else { &symbols });
    if skips.parts.is_empty() {
        skips = Table::default();
    }

    // Strides, for long inputs, and for short ones that have no kernel so far.
    let decodes = !is_bounded && transitions.has_pages();
    let mut strides = if allows_strides && (shape_kernel.is_none() || decodes) {
        strides::table(ordered, rows, is_bounded.then_some(language.lengths.max), decodes)
    } else {
        Table::default()
    };
    let strides_shape = Strides::new(&strides.bytes).map(|table| (table.high, table.stride));

    // The ASCII part of a language may have a shape that the whole lacks. With `\s` between a date and a time, that
    // part is still a template, which gains 8 times.
    let ascii_part = (shape_kernel.is_none() && language.goes_beyond_ascii())
        .then(|| Language::new(dfa, &symbols[..0x80]));
    if let Some(ascii_part) = &ascii_part {
        shape_kernel = kernel_by_shape(ascii_part);
    }

    // Bit streams gain 1.3 to 4 times on names and slugs, but must take fewer instructions than the kernel that they
    // displace. Each number is that kernel's time, in instructions of bit streams, with AVX-512.
    let max_ascii_len = ascii_part.as_ref().unwrap_or(&language).lengths.max;
    let rival = match strides_shape {
        _ if shape_kernel.is_some() => None,
        // The table, on a few bytes.
        _ if max_ascii_len < TINY_LEN => Some(24),
        // These strides take any input, where bit streams would leave one that is not ASCII to the table.
        Some((High::Read, _)) => None,
        // Eight steps of strides.
        Some((_, stride)) if stride == 4 || max_ascii_len <= 16 => Some(48),
        // The table, or more than eight steps of strides.
        _ => Some(90),
    };
    let bit_streams = rival.and_then(|max_cost| BitStreams::new(&language, max_cost));

    // The short kernels take only ASCII if the DFA reads characters, or if one of them was made for the ASCII part.
    let ascii_part = ascii_part.filter(|_| shape_kernel.is_some() || bit_streams.is_some());
    let is_ascii_only = !reads_bytes || ascii_part.is_some();
    let lengths = ascii_part.as_ref().unwrap_or(&language).lengths;

    // Strides are dropped again if the other kernels leave them no input that could match.
    let others_suffice = lengths.max < TINY_LEN
        || lengths.max <= Plan::MAX_BIT_STREAM_LEN
            && (shape_kernel.is_some() || bit_streams.is_some());
    let takes_other_input =
        is_ascii_only && matches!(strides_shape, Some((High::Read | High::Chars, _)));
    if others_suffice && !takes_other_input {
        strides = Table::default();
    }
    let strides_view = Strides::new(&strides.bytes);

    let short = match &shape_kernel {
        Some((kernel, _)) => *kernel,
        // A byte's symbol depends on its neighbours, so no kernel can take one byte at a time.
        None if alphabet.unit == Unit::ByteInContext => ShortKernel::None,
        // With one length, the optimiser unrolls the loop.
        None if lengths.min == lengths.max => ShortKernel::Loop,
        // Shuffles gain 1.8 times on NMEA sentences.
        None if long == LongKernel::Shuffle && lengths.max >= 16 => ShortKernel::Shuffle,
        // The branchless kernel takes up to 15 steps in vain. It gains 1.4 times on floats, where a step is one shift.
        // Where a step is a load, it breaks even on up to 16 bytes, and loses up to 1.9 times on longer inputs.
        None if lengths.max <= 16 || rows.kind == RowsKind::Shift && by_byte => {
            ShortKernel::Branchless
        }
        None => ShortKernel::Loop,
    };
    let plan = Plan {
        min_len: lengths.min,
        max_len: lengths.max.min(Plan::MAX_SHORT_LEN),
        ascii_check: match (is_ascii_only, is_bounded && !reads_bytes) {
            (false, _) => AsciiCheck::Never,
            // Such inputs are nearly always ASCII but often wrong, so a branch on the answer would be mispredicted.
            (true, true) => AsciiCheck::Before,
            (true, false) => AsciiCheck::OnMismatch,
        },
        bit_streams: match &bit_streams {
            None => BitStreamsOn::None,
            // The narrower vectors need 16 bytes of input, and compare each byte with each range.
            Some(code) if lengths.max >= 16 && code.range_count() <= MAX_COMPARED_RANGES => {
                BitStreamsOn::AnyVectors
            }
            Some(_) => BitStreamsOn::Avx512,
        },
        short_strides: match strides_view {
            Some(_) if shape_kernel.is_some() => ShortStrides::None,
            // The steps of a shift DFA are so quick that strides gain nothing on fewer bytes.
            Some(_) if long == LongKernel::Shift && bit_streams.is_none() => ShortStrides::From(16),
            // An empty slice may point to no mapped page, and a masked load from there is slow.
            Some(_) => ShortStrides::From(1),
            None => ShortStrides::None,
        },
        short,
        fallback: match (is_bounded, reads_bytes) {
            (true, true) if is_ascii_only => Fallback::Walk,
            (true, true) => Fallback::Reject,
            (true, false) => Fallback::SharedWalk,
            (false, true) => Fallback::ByteBlocks,
            (false, false) => Fallback::CharBlocks,
        },
        long_strides: match strides_view.filter(|_| !is_bounded) {
            None => LongStrides::None,
            // Two symbols are reserved, so three mean that the pattern has one class. Its input is then mostly one
            // word, whose characters have one length, and the scalar decoder keeps up for twice as long.
            Some(Strides { high: High::Chars, symbol_count, .. }) => {
                LongStrides::Chars { min_len: if symbol_count <= 3 { 25 } else { 13 } }
            }
            Some(Strides { width, stride, .. }) => LongStrides::Bytes { width, stride },
        },
        long,
        first_after_match: rows.state(ordered.first_after_match),
    };
    let short = shape_kernel.map(|(_, table)| table).unwrap_or_default();
    FastEngine { plan, transitions, short, bit_streams, skips, guesses, strides, dtran: None }
}

impl FastEngine {
    /// Every static table. Some may be empty.
    pub fn tables(&self) -> Vec<&Table> {
        let dtran = self.dtran.iter().flat_map(|dtran| [&dtran.chars, &dtran.dfa.table]);
        let kernels =
            [&self.transitions.table, &self.short, &self.skips, &self.guesses, &self.strides];
        dtran.chain(kernels).collect()
    }

    /// A view of the table for strides, if there is one.
    pub fn strides(&self) -> Option<Strides<'_>> {
        Strides::new(&self.strides.bytes)
    }

    /// The bytes of its tables, and less work than any other engine has.
    pub(super) fn cost(&self) -> Cost {
        let table = self.tables().iter().map(|table| table.bytes.len()).sum();
        Cost { table, work: 1, ..self.transitions.cost }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::targets::whole::construction::Whole;
    use crate::{Options, Pattern};

    fn plan(pattern: &str) -> Plan {
        let whole = Whole::new(&Pattern::new(pattern), &Options::default()).unwrap();
        let spelled = OrderedDfa::spelled_out(&whole, MANY_RUNS);
        choose_kernels(&spelled.unwrap_or_else(|| OrderedDfa::new(&whole)), true).plan
    }

    #[test]
    fn each_kind_of_pattern_gets_its_short_kernel() {
        for (pattern, kernel) in [
            ("[0-9]{4}-[0-9]{2}-[0-9]{2}", ShortKernel::Template),
            ("[0-9a-f]{7,12}", ShortKernel::Template),
            ("GET|HEAD|POST|PUT", ShortKernel::Words),
            (r"-?[0-9]+(\.[0-9]+)?", ShortKernel::Branchless),
            (r"\$GP(GGA|RMC)(,[0-9A-Z]*)+\*[0-9A-F]{2}", ShortKernel::Shuffle),
            ("[0-9]{2}-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep)-[0-9]{4}", ShortKernel::Loop),
            (r"(?-u:\xFF)*\b\w+", ShortKernel::None),
        ] {
            assert_eq!(plan(pattern).short, kernel, "{pattern}");
        }
    }

    #[test]
    fn each_kind_of_pattern_gets_its_long_kernel() {
        assert_eq!(plan("(a|b)*abb").long, LongKernel::Shift);
        assert_eq!(plan("(abcdefghijk?|x)+").long, LongKernel::Shuffle);
        assert!(matches!(plan("([a-z]{1,20}=[0-9]{1,20};)+").long, LongKernel::Speculation { .. }));
        // No byte, and no stretch of bytes, tells the count.
        assert_eq!(plan("([ab]{23})*").long, LongKernel::Loop);
    }

    #[test]
    fn bit_streams_need_avx512_unless_the_classes_have_few_ranges() {
        assert_eq!(plan("[a-z0-9]+(-[a-z0-9]+)*").bit_streams, BitStreamsOn::AnyVectors);
        assert_eq!(plan("[acegikmoqs]+[0-9]").bit_streams, BitStreamsOn::Avx512);
        assert_eq!(plan("((b*a){23})*").bit_streams, BitStreamsOn::None);
    }

    #[test]
    fn the_fallback_depends_on_the_unit_and_on_the_longest_match() {
        for (pattern, ascii_check, fallback) in [
            ("[0-9]{5}", AsciiCheck::Never, Fallback::Reject),
            (r"[0-9]{2}\s[0-9]{2}", AsciiCheck::OnMismatch, Fallback::Walk),
            (r"\d{5}", AsciiCheck::Before, Fallback::SharedWalk),
            ("[0-9]+", AsciiCheck::Never, Fallback::ByteBlocks),
            (r"\d+", AsciiCheck::OnMismatch, Fallback::CharBlocks),
            (r"\w{5}", AsciiCheck::OnMismatch, Fallback::CharBlocks),
        ] {
            let plan = plan(pattern);
            assert_eq!((plan.ascii_check, plan.fallback), (ascii_check, fallback), "{pattern}");
        }
    }

    #[test]
    fn strides_are_kept_only_where_some_input_would_reach_them() {
        let strides = |pattern| (plan(pattern).short_strides, plan(pattern).long_strides);
        assert_eq!(strides("[0-9]{5}"), (ShortStrides::None, LongStrides::None));
        let bytes = LongStrides::Bytes { width: 16, stride: 4 };
        assert_eq!(strides("(a|b)*abb"), (ShortStrides::From(16), bytes));
        assert_eq!(strides(r"\w+").1, LongStrides::Chars { min_len: 25 });
    }
}
