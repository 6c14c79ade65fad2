//! The rule that picks the kernel and the table form for `dfa!`.

use super::encode::Source;
use super::{Compiled, Whole};
use crate::alphabet::Unit;
use crate::table::rows::Rows;
use crate::table::{MapForm, RowsForm};
use crate::{Optimize, Options, Target};

/// The most states, the dead one included, for the shift DFA.
const SHIFT_STATES: usize = 10;
/// The most states for which a column for every byte, 8 KiB in all, saves a load per step.
const COLUMN_STATES: usize = 32;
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
    let rows = if hosted && states <= SHIFT_STATES {
        RowsForm::Shift
    } else {
        RowsForm::quickest_table(&source.dfa)
    };
    let columns = hosted && states <= COLUMN_STATES && source.owns_bytes;
    let tuning = Tuning { target, skip: hosted };
    Layout {
        spelled: source.spelled,
        map: if columns { MapForm::Columns } else { MapForm::Full },
        rows,
        tuning: Some(tuning),
    }
}
