//! The rule that picks the kernel and the table form for `dfa!`.

use super::encode::Source;
use super::short::Language;
use super::{Compiled, Whole, speculation};
use crate::alphabet::{Symbol, Unit};
use crate::encode::rows::Rows;
use crate::encode::{MapForm, RowsForm, Table, map, width_for};
use crate::{Optimize, Options, Target};

/// The most states, the dead one included, for byte shuffles.
const SHUFFLE_STATES: usize = 16;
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
    pub rows: RowsForm,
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
    pub front: bool,
    /// Run the blocks of a long input through something quicker than the table.
    pub blocks: bool,
}

impl Tuning {
    /// All that pays on `target`.
    pub fn full(target: Target) -> Self {
        let hosted = target == Target::Hosted;
        Self { target, skip: hosted, front: hosted, blocks: hosted }
    }
}

/// A kernel that works beside the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kernel {
    /// Short inputs: range checks on eight bytes at once.
    Template,
    /// Short inputs: a perfect hash of packed words.
    Words,
    /// Short inputs: vector range checks on a run of one class.
    Run,
    /// Long inputs: the shift DFA.
    Shift,
    /// Long inputs: byte shuffles.
    Shuffle,
    /// Long inputs: interleaved lanes from guessed states.
    Lanes,
    /// Long inputs: characters decoded without a branch.
    Chars,
    /// Long inputs: vector skipping in states that loop.
    Skip,
}

impl Kernel {
    /// The runtime's number for it among the fronts, or among the block kernels.
    pub(super) fn code(self) -> usize {
        match self {
            Self::Skip => 0,
            Self::Template | Self::Shift => 1,
            Self::Words | Self::Shuffle => 2,
            Self::Run | Self::Lanes => 3,
            Self::Chars => 4,
        }
    }
}

/// The kernel for short inputs whose lengths lie from `least` to `most`, and its table.
pub(super) fn front(language: &Language, (least, most): (usize, usize)) -> Option<(Kernel, Table)> {
    // Where lengths vary, each takes as long as the longest.
    let suits_template = least >= 4 && most <= least.max(TEMPLATE_SLACK) + TEMPLATE_SLACK;
    let template = suits_template.then(|| language.template(most)).flatten();
    let words = || (most > 3).then(|| language.words(most)).flatten();
    let run = || (most > 15).then(|| language.run()).flatten();
    let template = template.map(|table| (Kernel::Template, table));
    template.or_else(|| Some((Kernel::Words, words()?))).or_else(|| Some((Kernel::Run, run()?)))
}

/// The kernel for the blocks of long inputs, and its table.
pub(super) fn blocks(
    source: &Source,
    layout: Layout,
    symbols: &[Symbol],
) -> Option<(Kernel, Table)> {
    let kernel = match (source.alphabet.unit, layout.map, layout.rows) {
        (Unit::Char, MapForm::Full, _) => {
            return Some((Kernel::Chars, map::narrow_offsets(&source.alphabet)?));
        }
        (Unit::Char | Unit::ByteInContext, ..) => return None,
        (_, MapForm::Columns, RowsForm::Shift) => Kernel::Shift,
        (_, MapForm::Columns, RowsForm::Padded) if source.dfa.len() <= SHUFFLE_STATES => {
            Kernel::Shuffle
        }
        (.., RowsForm::Shift) => return None,
        _ => {
            let mut table = Table::default();
            for guess in speculation::guesses(&source.dfa, symbols)? {
                table.cell(guess.index(), width_for(source.dfa.len()));
            }
            return Some((Kernel::Lanes, table.named("guesses for lanes")));
        }
    };
    Some((kernel, Table::default()))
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
            layout(MapForm::smallest(&source.alphabet), rows.form),
            Some(rows),
        );
        let unmapped = self.encode_from(source, layout(MapForm::Columns, RowsForm::Dense), None);
        let decoder = if source.alphabet.unit == Unit::Byte { 0 } else { DECODER_CODE };
        let flash = |compiled: &Compiled| {
            compiled.table.bytes.len() + compiled.layout.map.code_size() + rows_code + decoder
        };
        mapped.into_iter().chain(unmapped).map(|compiled| (flash(&compiled), compiled)).collect()
    }
}

fn quickest(source: &Source, target: Target) -> Layout {
    let (states, hosted) = (source.dfa.len(), target == Target::Hosted);
    let rows = RowsForm::quickest(&source.dfa, target);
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
