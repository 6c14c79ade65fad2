//! Writes the kernels that go around the table of a `dfa!`.

use std::cell::LazyCell;

use regex_dfa_format::automata as layout;
use regex_dfa_format::kernels::{High, Skips, Strides, Template, WordHash};
use regex_dfa_format::tables::{self, LongKernel, LongKernelKind, ShortKernel, ShortKernelKind};
use regex_dfa_format::wire::Cells;

use super::encode::Source;
use super::short::Language;
use super::{Layout, Streams, Tuning, choose, speculation};
use crate::alphabet::{Symbol, Unit};
use crate::encode::rows::Rows;
use crate::encode::{Table, skip};
use crate::write::bytes;

/// The kernels of one DFA.
#[derive(Default)]
pub(super) struct Tuned {
    /// A [`tables::Tuning`].
    pub(super) table: Table,
    pub(super) strides: Table,
    pub(super) streams: Option<Streams>,
    /// Whether the kernels that all bounded patterns share can do the rest.
    pub(super) is_bounded: bool,
}

/// What answers for a short input.
struct Short {
    is_ascii: bool,
    lengths: (usize, usize),
    kernel: Option<(ShortKernelKind, Table)>,
}

impl Source<'_> {
    fn short(&self, symbols: &[Symbol], tuning: Tuning) -> Short {
        let language = Language::new(&self.dfa, symbols);
        let lengths = language.lengths();
        Short {
            is_ascii: symbols.len() == 0x80,
            lengths,
            kernel: tuning.short.then(|| choose::short(&language, lengths)).flatten(),
        }
    }

    /// The kernels of `tuning` that suit the DFA.
    pub(super) fn tuned(
        &self,
        layout: Layout,
        tuning: Tuning,
        unit: layout::Unit,
        rows: &Rows,
    ) -> Tuned {
        let mut symbols = self.alphabet.byte_symbols();
        if self.alphabet.unit != Unit::Byte {
            symbols.truncate(0x80);
        }
        let tuning =
            if self.is_bounded { Tuning { skip: false, long: false, ..tuning } } else { tuning };
        let anchor = LazyCell::new(|| speculation::anchor(&self.dfa, &symbols));
        let long =
            tuning.long.then(|| choose::long(self, layout, unit, &symbols, &|| *anchor)).flatten();
        let (long, long_table) = long.unwrap_or((LongKernelKind::Table, Table::default()));
        let mut short = self.short(&symbols, tuning);
        let takes_chars = !self.is_bounded
            && matches!(unit, layout::Unit::Char(chars) if !chars.pages.is_empty());
        let mut strides = (tuning.strides && (short.kernel.is_none() || takes_chars))
            .then(|| self.strides(rows.form, short.lengths.1, takes_chars))
            .flatten()
            .unwrap_or_default();
        let mut streams = None;
        if tuning.short && short.kernel.is_none() {
            // The ASCII part of a class may have a shape that the whole lacks.
            let reads_high = symbols[0x80..]
                .iter()
                .any(|&symbol| self.dfa.states().any(|state| self.dfa.next(state, symbol).0 != 0));
            let ascii = reads_high.then(|| self.short(&symbols[..0x80], tuning));
            let front = ascii.as_ref().unwrap_or(&short);
            if front.kernel.is_none() {
                let language = Language::new(&self.dfa, &symbols);
                streams = choose::streams(&language, front.lengths.1, Strides::new(&strides.bytes));
            }
            short =
                ascii.filter(|ascii| ascii.kernel.is_some() || streams.is_some()).unwrap_or(short);
        }
        let most = short.lengths.1;
        let is_only_ascii = !short.is_ascii
            || Strides::new(&strides.bytes)
                .is_some_and(|strides| matches!(strides.high, High::Dead | High::Unknown));
        let is_covered = most < choose::TINY
            || most <= tables::Tuning::STREAMED && (streams.is_some() || short.kernel.is_some());
        if is_covered && is_only_ascii {
            strides = Table::default();
        }

        let (kind, short_table) =
            short.kernel.unwrap_or((ShortKernelKind::Table, Table::default()));
        let skips = skip::write(&self.dfa, if tuning.skip { &symbols } else { &[] });
        let reader = &mut short_table.reader();
        let tuning = tables::Tuning {
            first_late: rows.form.state(self.first_late),
            is_ascii: short.is_ascii,
            least: short.lengths.0,
            most,
            short: match (kind, &streams) {
                (ShortKernelKind::Template, _) => {
                    ShortKernel::Template { template: Template::read(reader) }
                }
                (ShortKernelKind::Words, _) => ShortKernel::Words { words: WordHash::read(reader) },
                (_, Some(streams)) => ShortKernel::Streams { is_cheap: streams.is_cheap() },
                _ => ShortKernel::Table,
            },
            long: match long {
                LongKernelKind::Table => LongKernel::Table,
                LongKernelKind::Shift => LongKernel::Shift,
                LongKernelKind::Shuffle => LongKernel::Shuffle,
                LongKernelKind::Speculation => LongKernel::Speculation {
                    guesses: Cells {
                        bytes: &long_table.bytes,
                        width: long_table.bytes.len() / 0x100,
                    },
                    anchor: anchor.unwrap_or_default().index(),
                },
            },
            skips: Skips::read(&mut skips.reader()),
        };
        let table = Table::holding(
            &[&short_table, &long_table, &skips],
            bytes(|out| tuning.write(out, rows.form.width)),
        );
        // Where a kernel for ASCII goes before a table of bytes, other input needs that table's own code.
        let is_bounded = self.is_bounded
            && short.is_ascii == (self.alphabet.unit == Unit::Char)
            && most <= tables::Tuning::SHORT;
        Tuned { table, strides, streams, is_bounded }
    }
}
