//! Tables for a tagged DFA; see the runtime's `Tagged`.

use super::Table;
use super::map::byte_symbols;
use super::scanner::{Machine, Rank};
use crate::Options;
use crate::alphabet::Alphabet;
use crate::dfa::tagged::{Action, NOW, Tagged};
use crate::dfa::{Dfa, StateId};

impl Tagged {
    fn action(&self, dfa: &Dfa, state: StateId) -> &Action {
        &self.actions[dfa.labels[state.index()].map_or(0, |number| number.index())]
    }

    pub(crate) fn write(&self, alphabet: &Alphabet, options: &Options) -> Table {
        let needs_program = |state| {
            let moves = &self.action(&self.dfa, state).moves;
            moves.len() > 2 || moves.iter().any(|step| step.from != NOW)
        };
        let Machine { dfa, rows, ranks, mut table } =
            Machine::new(&self.dfa, self.looks_behind, needs_program, options);
        let actions: Vec<&Action> = dfa.states().map(|state| self.action(&dfa, state)).collect();
        let sets = actions.iter().zip(&ranks).map(|(action, &rank)| {
            let moves = if rank == Rank::Plain { &action.moves[..] } else { &[] };
            [0, 1].map(|at| moves.get(at).map_or(0, |step| step.to))
        });
        table.section(rows.by_state(sets).into_iter().flatten().collect());
        let symbols = byte_symbols(alphabet);
        let stops = dfa.states().map(|state| {
            let others =
                (0..0x80).zip(&symbols).filter(|&(_, &symbol)| dfa.next(state, symbol) != state);
            match Vec::from_iter(others.take(3).map(|(byte, _)| byte))[..] {
                [] => [0x80; 2],
                [only] => [only, 0x80],
                [first, second] => [first, second],
                _ if dfa.row(state).contains(&state) => [0xFF; 2],
                _ => [0; 2],
            }
        });
        table.section(
            rows.by_state(stops).into_iter().flatten().filter(|_| options.has_vectors()).collect(),
        );

        let with_rank = |most| &actions[..ranks.partition_point(|&rank| rank <= most)];
        let (mut programs, mut bounds) = (Table::default(), vec![0]);
        for action in with_rank(Rank::Special) {
            programs.bytes.extend(action.moves.iter().flat_map(|step| [step.to, step.from]));
            bounds.push(programs.bytes.len());
        }
        table.section(programs);
        table.numbers(bounds);
        table.numbers(
            with_rank(Rank::Last)
                .iter()
                .map(|action| action.result.map_or(0, |rule| rule.index() + 1)),
        );
        table
    }
}
