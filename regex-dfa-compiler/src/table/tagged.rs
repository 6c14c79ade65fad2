//! Tables for a tagged DFA; see the runtime's `Tagged`.

use super::Table;
use super::scanner::{Machine, Rank};
use crate::Options;
use crate::dfa::{Dfa, StateId};
use crate::tagged::{Action, NOW, Tagged};

impl Tagged {
    fn action(&self, dfa: &Dfa, state: StateId) -> &Action {
        &self.actions[dfa.labels[state.index()].map_or(0, |number| number.index())]
    }

    pub(crate) fn write(&self, options: &Options) -> Table {
        let needs_program = |state| {
            let moves = &self.action(&self.dfa, state).moves;
            moves.len() > 2 || moves.iter().any(|step| step.from != NOW)
        };
        let Machine { dfa, rows, ranks, mut table } =
            Machine::new(&self.dfa, self.looks_behind, needs_program, options);
        let actions: Vec<&Action> = dfa.states().map(|state| self.action(&dfa, state)).collect();
        let sets = actions
            .iter()
            .map(|action| [0, 1].map(|at| action.moves.get(at).map_or(0, |step| step.to)));
        table.section(rows.by_state(sets).flatten().collect());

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
