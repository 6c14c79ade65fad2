//! Short inputs, and the way to the kernels for long ones.

use regex_dfa_format::automata::{State, Unit};
use regex_dfa_format::tables::{LongKernel, ShortKernel, Tuning};
use regex_dfa_macro::specialize;

use super::Matcher;
use crate::kernel::{run, template, words};
use crate::simd::Cpu;

const SHORT: usize = Tuning::SHORT;

impl Matcher<'_> {
    /// Whether all of `input` matches. `advance` is [`Matcher::advance`], perhaps out of line.
    #[specialize]
    pub fn matches(&self, input: &[u8], advance: impl Fn(State, &[u8]) -> State) -> bool {
        let Some(tuning) = &self.table.tuning else { return self.plainly_matches(input) };
        let Tuning { least, most, .. } = *tuning;
        match self.table.alphabet.unit {
            // With the length known, the steps are written out in full.
            Unit::Byte if least == most => {
                return input.len() == most && self.matches_short(tuning, input);
            }
            Unit::Byte if most <= SHORT => {
                return input.len() <= most && self.matches_short(tuning, input);
            }
            Unit::Byte if input.len() <= SHORT => return self.matches_short(tuning, input),
            // The quick path takes any other byte than ASCII for a mismatch.
            Unit::Char(_) if input.len() <= SHORT && input.first().is_none_or(u8::is_ascii) => {
                let fits = if least == most { input.len() == most } else { input.len() <= most };
                if fits && self.matches_short(tuning, input) {
                    return true;
                }
                if input.is_ascii() {
                    return false;
                }
            }
            _ => {}
        }
        self.accepts(advance(self.table.start, input))
    }

    #[specialize]
    fn matches_short(&self, tuning: &Tuning, input: &[u8]) -> bool {
        let Tuning { least, most, .. } = *tuning;
        match &tuning.short {
            ShortKernel::Template { template } => template::matches(template, input, least),
            ShortKernel::Words { words } => words::contains(words, input, most),
            _ if least != most => {
                // The table has a branch at this length anyway.
                let by_vectors = match (&tuning.short, &tuning.long) {
                    _ if most < 16 || input.len() < 16 => None,
                    (ShortKernel::Run { run }, _) if self.cpu > Cpu::Portable => {
                        run::matches(run, input)
                    }
                    (_, LongKernel::Shuffle) => self
                        .run_in_register(tuning, self.table.start, input)
                        .map(|state| self.accepts(state)),
                    _ => None,
                };
                match by_vectors {
                    Some(matches) => matches,
                    None => self.accepts(self.run_without_branches(self.table.start, input, most)),
                }
            }
            _ => self.accepts(self.run_bytes(self.table.start, input, false)),
        }
    }
}
