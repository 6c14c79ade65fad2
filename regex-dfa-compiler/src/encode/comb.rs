//! The textbook's default/base/next/check compression of sparse rows, also called row displacement or a comb vector.
//!
//! A state keeps only the transitions in which it differs from its *default* state. The rows are laid over each other,
//! each from its own *base*, so that their *teeth* interlock. If state 1 has columns 0 and 2, and state 2 has
//! columns 0 and 3:
//!
//! | Slot | 0 | 1 | 2 | 3 | 4 |
//! |---|---|---|---|---|---|
//! | State 1, from base 0 | ● | | ● | | |
//! | State 2, from base 1 | | ● | | | ● |
//! | `check` | 0 | 0 | 2 | | 3 |
//!
//! No two rows share a base, so `check` can hold the symbol, one byte, rather than the state. A default has no
//! default of its own, which bounds a step at two lookups.

use std::cmp::Reverse;

use regex_dfa_format::automata::{Rows, RowsForm};

use crate::alphabet::Symbol;
use crate::dfa::{Dfa, StateId};
use crate::write;

const UNUSED: u8 = Rows::UNUSED;
/// How many bases a row tries before it goes to the end of the table. Any bound keeps packing linear in the number of
/// rows; this one was not tuned.
const TRIES: usize = 64;

/// The transitions that one state keeps, by column.
pub(super) type Teeth = Vec<(usize, StateId)>;

/// The transitions of `dfa` on `columns` as [`Rows::Comb`], unless there are too many columns for `check`.
pub(super) fn pack(dfa: &Dfa, columns: &[Symbol]) -> Option<(RowsForm, Vec<u8>)> {
    if columns.len() > usize::from(UNUSED) {
        return None;
    }
    let (defaults, rows) = sparse_rows(dfa, columns);
    let (bases, slots) = interlock(&rows);
    let defaults: Vec<_> = defaults.iter().map(|default| default.index()).collect();
    let (check, next): (Vec<u8>, Vec<usize>) =
        slots.iter().map(|slot| (slot.0, slot.1.index())).unzip();
    Some(write::comb_rows([&bases, &defaults, &next], &check))
}

/// The default of each state, or no defaults if they would not pay, and the transitions left.
fn sparse_rows(dfa: &Dfa, columns: &[Symbol]) -> (Vec<StateId>, Vec<Teeth>) {
    let differences = |state, default| {
        let (row, other, mut teeth) = (dfa.row(state), dfa.row(default), Teeth::new());
        for (column, symbol) in columns.iter().enumerate() {
            if row[symbol.index()].0 != other[symbol.index()].0 {
                teeth.push((column, row[symbol.index()]));
            }
        }
        teeth
    };
    let plain: Vec<Teeth> = dfa.states().map(|state| differences(state, StateId::DEAD)).collect();
    let (mut rows, mut defaults) = (plain.clone(), vec![StateId::DEAD; dfa.len()]);
    let mut is_default = vec![false; dfa.len()];
    // A row tends to resemble the row of its commonest target. In a lexer, the state after `whi` of `while` goes to
    // the state for names on nearly every letter, as that state itself does.
    for state in dfa.states_where(&|state| plain[state.index()].len() > 2) {
        let Some(default) = dfa.commonest_target(state, columns) else {
            continue;
        };
        if default != state
            && !is_default[state.index()]
            && defaults[default.index()] == StateId::DEAD
        {
            let teeth = differences(state, default);
            if teeth.len() < rows[state.index()].len() {
                (rows[state.index()], defaults[state.index()]) = (teeth, default);
                is_default[default.index()] = true;
            }
        }
    }
    let count = |rows: &[Teeth]| rows.iter().map(Vec::len).sum::<usize>();
    // A default takes one cell for each state, and a transition that it saves takes two.
    if 2 * (count(&plain) - count(&rows)) > dfa.len() {
        (defaults, rows)
    } else {
        (Vec::new(), plain)
    }
}

/// The base of each row, and the check and next of each slot. First fit, longest rows first.
pub(super) fn interlock(rows: &[Teeth]) -> (Vec<usize>, Vec<(u8, StateId)>) {
    let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
    order.sort_by_key(|&row| Reverse(rows[row].len()));
    let mut slots: Vec<(u8, StateId)> = Vec::new();
    let (mut bases, mut taken) = (vec![None; rows.len()], Vec::<bool>::new());
    // For each column, the lowest base that may still suit a row whose first tooth is in that column.
    let mut resume = [0; UNUSED as usize];
    for row in order {
        let teeth = &rows[row];
        let (first, last) = (teeth[0].0, teeth[teeth.len() - 1].0);
        let free = |slot: usize| slot >= slots.len() || slots[slot].0 == UNUSED;
        let open = |base: usize| (base >= taken.len() || !taken[base]) && free(base + first);
        while !open(resume[first]) {
            resume[first] += 1;
        }
        let near_end = slots.len().saturating_sub(last + 1);
        let mut candidates = (resume[first]..resume[first] + TRIES).chain(near_end..);
        let fits = |&base: &usize| open(base) && teeth.iter().all(|tooth| free(base + tooth.0));
        let base = candidates.find(fits).expect("every base past the end fits");

        slots.resize(slots.len().max(base + last + 1), (UNUSED, StateId::DEAD));
        teeth.iter().for_each(|&(column, target)| slots[base + column] = (column as u8, target));
        taken.resize(taken.len().max(base + 1), false);
        (bases[row], taken[base]) = (Some(base), true);
    }
    (bases.into_iter().map(|base| base.unwrap_or(slots.len())).collect(), slots)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::encode::samples::minimal_dfa;

    #[test]
    fn rows_interlock() {
        let teeth = |columns: [usize; 2]| columns.map(|column| (column, StateId(1))).to_vec();
        let (bases, slots) = interlock(&[Teeth::new(), teeth([0, 2]), teeth([0, 3])]);
        assert_eq!(bases, [5, 0, 1]);
        assert!(slots.iter().map(|slot| slot.0).eq([0, 0, 2, UNUSED, 3]));
    }

    #[test]
    fn defaults_are_kept_only_where_they_save_room() {
        let has_defaults = |pattern| {
            let (dfa, _) = minimal_dfa(pattern);
            !sparse_rows(&dfa, &Vec::from_iter((0..dfa.symbols).map(Symbol::new))).0.is_empty()
        };
        assert_eq!(["while;|[a-z]+", "while;|for"].map(has_defaults), [true, false]);
    }
}
