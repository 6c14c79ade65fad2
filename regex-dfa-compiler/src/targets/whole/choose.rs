//! The rule that picks the kernel and the table form for `dfa!`.

use regex_dfa_format::automata as layout;
use regex_dfa_format::kernels::{High, Strides};
use regex_dfa_format::tables::{self, LongKernelKind, ShortKernelKind};

use super::encode::{Source, Spelling};
use super::short::Language;
use super::{Compiled, Streams, Whole, speculation};
use crate::alphabet::Symbol;
use crate::dfa::StateId;
use crate::encode::rows::{Rows, quickest_kind};
use crate::encode::{Cost, MapForm, RowsKind, Style, Table};
use crate::write::{self, width_for};

/// The most states for which a column for every byte, 8 KiB in all, saves a load per step.
const COLUMN_STATES: usize = 32;
/// The same, 32 KiB in all, for a DFA that can match long inputs.
const LOOPING_COLUMN_STATES: usize = 128;
/// The bytes of a compact table below which no general one is worth its slower steps.
const SMALL_TABLE: usize = 2048;
/// How many bytes a template may read in vain.
const TEMPLATE_SLACK: usize = 16;
/// Below this length, the table is quicker than vectors that follow it.
pub(super) const TINY: usize = 8;
/// The cost, in instructions, at which bit streams take as long as the table on a tiny input, as eight strides, and
/// as the table or more strides on a short input.
const TINY_COST: usize = 24;
const STRIDES_COST: usize = 48;
const TABLE_COST: usize = 90;

/// One way to put a DFA in the general layouts. Not every layout suits every DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Whether characters are spelled out as UTF-8 in the DFA, rather than decoded before it.
    pub spelled: bool,
    /// How a byte finds its column.
    pub map: MapForm,
    /// How the transitions are stored.
    pub rows: RowsKind,
    /// The kernels around the table; `None` is the one loop that all such matchers share.
    pub tuning: Option<Tuning>,
}

/// The kernels that `optimize = speed` adds. Each is left out where the DFA does not suit it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    /// Skip through looping states with vectors.
    pub skip: bool,
    /// Answer for short inputs without the table.
    pub short: bool,
    /// Run the blocks of a long input through something quicker than the table.
    pub long: bool,
    /// Take several bytes in a step, where the processor has AVX-512.
    pub strides: bool,
}

impl Tuning {
    /// Every kernel.
    pub const FULL: Self = Self { skip: true, short: true, long: true, strides: true };
}

/// The kernel for short inputs whose lengths lie from `least` to `most`, and its table.
pub(super) fn short(
    language: &Language,
    (least, most): (usize, usize),
) -> Option<(ShortKernelKind, Table)> {
    // Where lengths vary, each takes as long as the longest.
    let suits_template = least >= 4 && most <= least.max(TEMPLATE_SLACK) + TEMPLATE_SLACK;
    let template = suits_template.then(|| language.template(most)).flatten();
    let words = || Some((ShortKernelKind::Words, language.words(most)?));
    template.map(|table| (ShortKernelKind::Template, table)).or_else(words)
}

/// The code on bit streams, where it is quicker than the table or the `strides`.
pub(super) fn streams(
    language: &Language,
    most: usize,
    strides: Option<Strides>,
) -> Option<Streams> {
    let rival = match strides {
        _ if most < TINY => TINY_COST,
        // Streams would leave an input that is not all ASCII to the table.
        Some(strides) if strides.high == High::Read => return None,
        Some(strides) if strides.stride == 4 || most <= 16 => STRIDES_COST,
        _ => TABLE_COST,
    };
    Streams::new(language, rival)
}

/// The kernel for the blocks of long inputs, and its array.
pub(super) fn long(
    source: &Source,
    layout: Layout,
    unit: layout::Unit,
    symbols: &[Symbol],
    anchor: &dyn Fn() -> Option<StateId>,
) -> Option<(LongKernelKind, Table)> {
    Some(match (unit, layout.map, layout.rows) {
        (layout::Unit::ByteInContext(_), ..) => return None,
        (_, MapForm::Columns, RowsKind::Shift) => (LongKernelKind::Shift, Table::default()),
        (_, MapForm::Columns, RowsKind::Padded)
            if source.dfa.len() <= tables::Tuning::SHUFFLE_STATES =>
        {
            (LongKernelKind::Shuffle, Table::default())
        }
        (.., RowsKind::Shift) => return None,
        _ => {
            let none = || anchor().map(|_| vec![StateId::DEAD; 0x100]);
            let guesses = speculation::guesses(&source.dfa, symbols).or_else(none)?;
            let mut guesses: Vec<usize> = guesses.iter().map(|guess| guess.index()).collect();
            guesses.resize(0x100, StateId::DEAD.index());
            let cells = write::pack(&guesses, width_for(source.dfa.len()));
            (LongKernelKind::Speculation, Table::named("guesses for speculation", cells))
        }
    })
}

impl Whole {
    /// The tables in `style`, in each layout that may be best.
    pub fn candidates(&self, style: Style) -> Vec<Compiled> {
        if style == Style::Vectors {
            return self.with_vectors(Spelling::QUICK, Tuning::FULL).into_iter().collect();
        }
        let mut found = Vec::new();
        for source in self.sources(Spelling::SMALL) {
            let compact = self.compact(&source, style);
            let is_settled = compact
                .iter()
                .any(|compact| style != Style::Balanced || compact.cost.table < SMALL_TABLE);
            found.extend(compact);
            if !is_settled {
                found.extend(self.plain(&source, style));
            }
        }
        found
    }

    /// The same with vectors, but without the largest tables: what a budget may still have room for.
    pub(super) fn lean(&self) -> Option<Compiled> {
        let lean = self.with_vectors(Spelling::SMALL, Tuning { strides: false, ..Tuning::FULL })?;
        Some(Compiled { cost: Cost { work: lean.cost.work + 1, ..lean.cost }, ..lean })
    }

    fn with_vectors(&self, spelling: Spelling, tuning: Tuning) -> Option<Compiled> {
        self.sources(spelling)
            .find_map(|source| self.encode_from(&source, quickest(&source, tuning), None))
    }

    /// The DFA with its characters spelled out, if `spelling` allows, and then as it is.
    fn sources(&self, spelling: Spelling) -> impl Iterator<Item = Source<'_>> {
        [Some(spelling), None].into_iter().filter_map(|spelling| self.source(spelling))
    }

    /// The general layouts with no kernel around them.
    fn plain(&self, source: &Source, style: Style) -> Vec<Compiled> {
        let layout = |map, rows| Layout { spelled: source.spelled, map, rows, tuning: None };
        let rows = Rows::in_style(&source.dfa, style);
        let mut layouts = vec![(layout(MapForm::Window, rows.form.kind), Some(rows.clone()))];
        if style == Style::Smallest {
            layouts.extend([
                (layout(MapForm::Ranges, rows.form.kind), Some(rows)),
                (layout(MapForm::Columns, RowsKind::Dense), None),
            ]);
        }
        layouts
            .into_iter()
            .filter_map(|(layout, rows)| self.encode_from(source, layout, rows))
            .collect()
    }
}

fn quickest(source: &Source, tuning: Tuning) -> Layout {
    let states = source.dfa.len();
    let loops = || speculation::recurrent_states(&source.dfa).contains(&true);
    // Where a template or a hash answers `matches`, the table serves only the rarer methods.
    let is_table_spare = || {
        let language = Language::new(&source.dfa, &source.alphabet.byte_symbols());
        source.is_bounded && short(&language, language.lengths()).is_some()
    };
    // The shift DFA has a word for each byte in any case.
    let columns = source.owns_bytes
        && (states <= layout::Rows::SHIFT_STATES
            || states <= COLUMN_STATES && !is_table_spare()
            || states <= LOOPING_COLUMN_STATES && loops());
    Layout {
        spelled: source.spelled,
        map: if columns { MapForm::Columns } else { MapForm::Full },
        rows: quickest_kind(&source.dfa),
        tuning: Some(tuning),
    }
}
