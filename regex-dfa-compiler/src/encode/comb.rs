//! The default/base/next/check compression of sparse rows.
//!
//! A state keeps only the transitions in which it differs from its *default* state, and the rows
//! are laid over each other, each from its own *base*, so that their teeth interlock. No two rows
//! share a base, so `check` can hold the symbol, one byte, rather than the state. A default has no
//! default of its own, which bounds a step at two lookups.

use regex_dfa_format::automata as layout;

use super::Table;
use super::rows::Rows;
use crate::alphabet::Symbol;
use crate::dfa::{Dfa, StateId};
use crate::lean::sort_by_rank;
use crate::write;

const UNUSED: u8 = layout::Rows::UNUSED;
/// How many bases a row tries before it goes to the end of the table.
const TRIES: usize = 64;

/// The transitions that one state keeps, by column.
type Teeth = Vec<(usize, StateId)>;

pub(super) fn pack(dfa: &Dfa, columns: &[Symbol]) -> Option<Rows> {
    if columns.len() > usize::from(UNUSED) {
        return None;
    }
    let (defaults, rows) = sparse_rows(dfa, columns);
    let (bases, slots) = interlock(&rows);
    let defaults: Vec<_> = defaults.iter().map(|default| default.index()).collect();
    let (check, next): (Vec<u8>, Vec<usize>) =
        slots.iter().map(|slot| (slot.0, slot.1.index())).unzip();
    let (form, bytes) = write::comb_rows([&bases, &defaults, &next], &check);
    Some(Rows { form, table: Table::named("default/base/next/check table", bytes) })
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
    // A row tends to resemble that of its commonest target: a keyword's, that of an identifier.
    for state in dfa.states_where(&|state| plain[state.index()].len() > 2) {
        let Some(default) = commonest(plain[state.index()].iter().map(|tooth| tooth.1)) else {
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
    if 2 * (count(&plain) - count(&rows)) > dfa.len() {
        (defaults, rows)
    } else {
        (Vec::new(), plain)
    }
}

/// The state that occurs most often; the lowest of several.
pub(crate) fn commonest(states: impl Iterator<Item = StateId>) -> Option<StateId> {
    let mut states: Vec<u32> = states.map(|state| state.0).collect();
    states.sort();
    states.chunk_by(u32::eq).min_by_key(|run| !(run.len() as u64)).map(|run| StateId(run[0]))
}

/// The base of each row, and the check and next of each slot. First fit, longest rows first.
fn interlock(rows: &[Teeth]) -> (Vec<usize>, Vec<(u8, StateId)>) {
    let mut order: Vec<usize> = (0..rows.len()).filter(|&row| !rows[row].is_empty()).collect();
    sort_by_rank(&mut order, |&row| !(rows[row].len() as u64));
    let mut slots: Vec<(u8, StateId)> = Vec::new();
    let (mut bases, mut taken) = (vec![None; rows.len()], Vec::<bool>::new());
    // For each column, the base below which a row that starts with it has stopped looking.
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
