//! Lays a tagged DFA out as a table, in a compact layout or a general one.

use regex_dfa_format::automata::{Looping, MatchDelay, Move};

use super::compact::{CompactAlphabet, EncodedCompact, Labelled};
use super::scanner::{Rank, Ranked};
use super::{Style, Table};
use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Action, Tagged};
use crate::dfa::{Dfa, StateId};
use crate::syntax::tree::Rule;
use crate::write;

/// An estimate of the instructions that the moves add to each step, on a Cortex-M0.
pub(crate) const TAGGED_WORK: usize = 14;

impl Tagged {
    /// What entering `state` does. `dfa` is this automaton's DFA, perhaps with its states
    /// renumbered.
    pub(super) fn action(&self, dfa: &Dfa, state: StateId) -> &Action {
        &self.actions[dfa.labels[state.index()].map_or(0, |number| number.index())]
    }

    /// The compact table and the programs of its states. Returns `None` if the DFA is too large for
    /// that layout.
    pub(crate) fn write_compact(
        &self,
        codes: &CompactAlphabet,
        style: Style,
    ) -> Option<(EncodedCompact, Table)> {
        // The programs are numbered anew, as minimisation has left some unused.
        let (mut dfa, mut programs) = (self.dfa.clone(), Vec::new());
        let mut numbers = vec![None; self.actions.len()];
        for label in dfa.labels.iter_mut().flatten() {
            let action = &self.actions[label.index()];
            *label = *numbers[label.index()].get_or_insert_with(|| {
                programs
                    .push((action.result.map_or(0, |rule| rule.index() + 1), &action.moves[..]));
                Rule::new(programs.len() - 1)
            });
        }
        let labelled = Labelled {
            dfa: &dfa,
            looks_behind: self.looks_behind,
            delay: MatchDelay::OneUnit,
            keeps_labels: true,
        };
        let compact = codes.write("tagged DFA", labelled, style, TAGGED_WORK)?;
        Some((compact, Table::named("moves", write::programs(&programs)?)))
    }

    /// The table in a general layout. A state that only sets one or two registers to the current
    /// offset needs no program, and so stays in the kernel's quick loop.
    pub(crate) fn write(&self, alphabet: &Alphabet, style: Style) -> Vec<u8> {
        let needs_program = |state| {
            let moves = &self.action(&self.dfa, state).moves;
            moves.len() > 2 || moves.iter().any(|step| step.from != Move::NOW)
        };
        let ranked = Ranked::new(&self.dfa, self.looks_behind, &needs_program, style);
        let Ranked { dfa, rows, ranks, .. } = &ranked;
        let actions: Vec<&Action> = dfa.states().map(|state| self.action(dfa, state)).collect();
        let sets = actions.iter().zip(ranks).map(|(action, &rank)| {
            let moves = if rank == Rank::Plain { &action.moves[..] } else { &[] };
            let target = |at: usize| moves.get(at).map_or(0, |step| step.to);
            [target(0), target(1)]
        });
        let symbols = alphabet.byte_symbols();
        let loops = dfa.states().map(|state| {
            let others =
                (0..0x80).zip(&symbols).filter(|&(_, &symbol)| dfa.next(state, symbol) != state);
            match others.take(3).map(|(byte, _)| byte).collect::<Vec<_>>()[..] {
                [] => Looping::Except([0x80, 0x81]),
                [only] => Looping::Except([only, 0x80]),
                [first, second] => Looping::Except([first, second]),
                _ if dfa.row(state).contains(&state) => Looping::Sometimes,
                _ => Looping::Never,
            }
        });
        let loops =
            if style == Style::Vectors { rows.by_state(loops, Looping::Never) } else { Vec::new() };
        let with_rank = |most| actions[..ranks.partition_point(|&rank| rank <= most)].iter();
        let programs: Vec<_> = with_rank(Rank::Special).map(|action| &action.moves[..]).collect();
        let labels =
            with_rank(Rank::Last).map(|action| action.result.map_or(0, |rule| rule.index() + 1));
        let sets = rows.by_state(sets, [0; 2]);
        write::tagged(ranked.automaton(), &sets, &loops, &programs, &labels.collect::<Vec<_>>())
    }
}
