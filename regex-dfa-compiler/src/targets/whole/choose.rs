//! The rule that picks the kernel and the table form for `dfa!`.

use regex_dfa_format::automata as layout;
use regex_dfa_format::tables::{self, LongKernelKind, ShortKernelKind};
use regex_dfa_format::wire::{Cells, width_for};

use super::encode::Source;
use super::short::Language;
use super::{Compiled, Whole, speculation};
use crate::alphabet::{Symbol, Unit};
use crate::encode::rows::{Rows, quickest_kind};
use crate::encode::{MapForm, RowsKind, Table};
use crate::{Optimize, Options, Target};

/// The most states for which a column for every byte, 8 KiB in all, saves a load per step.
const COLUMN_STATES: usize = 32;
/// The same, 32 KiB in all, for a DFA that can match long inputs.
const LOOPING_COLUMN_STATES: usize = 128;
/// How many bytes a template may read in vain.
const TEMPLATE_SLACK: usize = 16;
/// About how many bytes of Thumb code decode UTF-8 and look a character up.
const DECODER_CODE: usize = 180;

/// One way to lay a DFA out. Not every layout suits every DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Whether characters are spelled out as UTF-8 in the DFA, rather than decoded before it.
    pub spelled: bool,
    /// How a byte finds its column.
    pub map: MapForm,
    /// How the transitions are stored.
    pub rows: RowsKind,
    /// The kernels around the table; `None` is the one small loop that all matchers share.
    pub tuning: Option<Tuning>,
}

/// The kernels that `optimize = speed` adds. Each is left out where the DFA does not suit it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    /// The machine to tune for.
    pub target: Target,
    /// Skip through looping states with vectors.
    pub skip: bool,
    /// Answer for short inputs without the table.
    pub short: bool,
    /// Run the blocks of a long input through something quicker than the table.
    pub long: bool,
}

impl Tuning {
    /// All that pays on `target`.
    pub fn full(target: Target) -> Self {
        let hosted = target == Target::Hosted;
        Self { target, skip: hosted, short: hosted, long: hosted }
    }
}

/// The kernel for short inputs whose lengths lie from `least` to `most`, and its table.
pub(super) fn short(
    language: &Language,
    (least, most): (usize, usize),
) -> Option<(ShortKernelKind, Table)> {
    // Where lengths vary, each takes as long as the longest.
    let suits_template = least >= 4 && most <= least.max(TEMPLATE_SLACK) + TEMPLATE_SLACK;
    let template = suits_template.then(|| language.template(most)).flatten();
    let words = || Some((ShortKernelKind::Words, (most > 3).then(|| language.words(most))??));
    let run = || Some((ShortKernelKind::Run, (most > 15).then(|| language.run())??));
    template.map(|table| (ShortKernelKind::Template, table)).or_else(words).or_else(run)
}

/// The kernel for the blocks of long inputs, and its array.
pub(super) fn long(
    source: &Source,
    layout: Layout,
    unit: layout::Unit,
    symbols: &[Symbol],
) -> Option<(LongKernelKind, Table)> {
    Some(match (unit, layout.map, layout.rows) {
        (layout::Unit::Char(chars), ..) => (
            LongKernelKind::Chars,
            Table::named("offsets of narrow characters", chars.narrow_offsets()?),
        ),
        (layout::Unit::ByteInContext(_), ..) => return None,
        (_, MapForm::Columns, RowsKind::Shift) => (LongKernelKind::Shift, Table::default()),
        (_, MapForm::Columns, RowsKind::Padded)
            if source.dfa.len() <= tables::Tuning::SHUFFLE_STATES =>
        {
            (LongKernelKind::Shuffle, Table::default())
        }
        (.., RowsKind::Shift) => return None,
        _ => {
            let guesses = speculation::guesses(&source.dfa, symbols)?;
            let guesses = Vec::from_iter(guesses.iter().map(|guess| guess.index()));
            let cells = Cells::pack(&guesses, width_for(source.dfa.len()));
            (LongKernelKind::Speculation, Table::named("guesses for speculation", cells))
        }
    })
}

impl Whole {
    /// The tables that best meet the goal in `options`.
    pub fn best(&self, options: &Options) -> Compiled {
        let (decoded, spelled) = (self.source(false), self.source(true));
        let sources = spelled.into_iter().chain(decoded);
        let best = match options.goal() {
            Optimize::Size => sources
                .flat_map(|source| self.smallest(&source))
                .min_by_key(|found| found.0)
                .map(|found| found.1),
            Optimize::Speed => sources.into_iter().find_map(|source| {
                self.encode_from(&source, quickest(&source, options.target), None)
            }),
        };
        best.expect("some layout suits every DFA")
    }

    /// The layouts that may be smallest, each with about the flash that it takes.
    fn smallest(&self, source: &Source) -> Vec<(usize, Compiled)> {
        let layout = |map, rows| Layout { spelled: source.spelled, map, rows, tuning: None };
        let rows = Rows::smallest(&source.dfa);
        let rows_code = rows.flash() - rows.table.bytes.len();
        let mapped = self.encode_from(
            source,
            layout(MapForm::smallest(&source.alphabet), rows.form.kind),
            Some(rows),
        );
        let unmapped = self.encode_from(source, layout(MapForm::Columns, RowsKind::Dense), None);
        let decoder = if source.alphabet.unit == Unit::Byte { 0 } else { DECODER_CODE };
        let flash = |compiled: &Compiled| {
            compiled.table.bytes.len() + compiled.layout.map.code_size() + rows_code + decoder
        };
        mapped.into_iter().chain(unmapped).map(|compiled| (flash(&compiled), compiled)).collect()
    }
}

fn quickest(source: &Source, target: Target) -> Layout {
    let (states, hosted) = (source.dfa.len(), target == Target::Hosted);
    let rows = quickest_kind(&source.dfa, target);
    let loops = || speculation::recurrent_states(&source.dfa).contains(&true);
    let columns = hosted
        && source.owns_bytes
        && (states <= COLUMN_STATES || states <= LOOPING_COLUMN_STATES && loops());
    Layout {
        spelled: source.spelled,
        map: if columns { MapForm::Columns } else { MapForm::Full },
        rows,
        tuning: Some(Tuning::full(target)),
    }
}
