//! One input, walked through the minimal DFA or given to a search.

use std::ops::Range;

use regex_dfa_compiler::alphabet::{Alphabet, Symbol};
use regex_dfa_compiler::dfa::witness::quoted;
use regex_dfa_compiler::dfa::{Dfa, StateId};
use regex_dfa_compiler::encode::{self, Style};
use regex_dfa_compiler::limits::DEFAULT_MAX_STATES;
use regex_dfa_compiler::targets::search::SearchTables;
use regex_dfa_compiler::{Error, Optimize, Options};
use regex_dfa_runtime::__private::{self, Found, Searcher, Until, unit_ahead};
use serde::Serialize;

use crate::args::Explain;
use crate::automaton::State;

/// What `--trace` shows.
#[derive(Serialize)]
pub(crate) struct Trace {
    /// The input between quotes, with escapes.
    pub(crate) input: String,
    pub(crate) steps: Vec<TraceStep>,
    pub(crate) outcome: Outcome,
    #[serde(skip)]
    pub(crate) bytes: Vec<u8>,
}

/// One transition of the walk.
#[derive(Serialize)]
pub(crate) struct TraceStep {
    pub(crate) at: usize,
    pub(crate) read: String,
    pub(crate) from: String,
    /// The name of the target, or `None` for the dead state.
    pub(crate) to: Option<String>,
    pub(crate) accepts: Option<u32>,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Outcome {
    /// The pattern with this number matches the whole input.
    Match(u32),
    /// The input ended in a state that does not accept.
    Partial,
    /// The DFA died on the unit at these offsets.
    Dead(Range<usize>),
    /// The result of a search.
    Found(Option<Range<usize>>),
    /// The first match of a set, and the number of its pattern.
    FoundInSet(Range<usize>, usize),
}

impl Trace {
    /// Walks `input` through `dfa`, whose states but the dead one are described in `states`.
    pub(crate) fn walk(input: &[u8], dfa: &Dfa, states: &[State], alphabet: &Alphabet) -> Self {
        let table = encode::alphabet::in_style(alphabet, Style::Vectors);
        let (reader, mut steps) = (__private::Alphabet::new(&table.bytes), Vec::new());
        let shown = |state: StateId| states.get(state.index().checked_sub(1)?);
        let (mut state, mut unit) = (dfa.start, 0..0);
        while let (Some(from), Some(step)) = (shown(state), unit_ahead(&reader, input, unit.end)) {
            (state, unit) =
                (dfa.next(state, Symbol::new(step.symbol)), unit.end..unit.end + step.len);
            let (to, accepts) = shown(state).map(|to| (to.name.clone(), to.accepts)).unzip();
            steps.push(TraceStep {
                at: unit.start,
                read: quoted(&input[unit.clone()]),
                from: from.name.clone(),
                to,
                accepts: accepts.flatten(),
            });
        }
        let outcome = shown(state).map_or(Outcome::Dead(unit), |last| {
            last.accepts.map_or(Outcome::Partial, Outcome::Match)
        });
        Self { input: quoted(input), steps, outcome, bytes: input.to_vec() }
    }

    /// Runs the search that `args` describe on `input`. It gives an outcome, but no steps.
    pub(crate) fn search(input: &[u8], args: &Explain) -> Result<Self, Error> {
        // All goals give the same answers, and a hosted search for speed is one table that can be run as it stands.
        let max_states = args.options().max_states.map(|states| states.max(DEFAULT_MAX_STATES));
        let options = Options { optimize: Some(Optimize::Speed), max_states, ..Options::default() };
        let SearchTables::Hosted(search) = args.compile_search(&options)? else {
            unreachable!("only `optimize = size` or a budget gives a hosted target small tables")
        };
        let outcome = match Searcher::new(&search.table.bytes).find(input, 0, Until::Last, None) {
            Some(Found { span, rule }) if args.set => {
                Outcome::FoundInSet(span.start..span.end, rule + 1)
            }
            found => Outcome::Found(found.map(|found| found.span.start..found.span.end)),
        };
        Ok(Self { input: quoted(input), steps: Vec::new(), outcome, bytes: input.to_vec() })
    }
}
