//! Writes [`Rows`] of each kind. `targets` has the index of the target of each of `states` states, column by column.

use regex_dfa_format::automata::{Rows, RowsForm};
use regex_dfa_format::wire::Cells;

use super::numbers::{bytes, pack, width_for};

/// [`Rows::Shift`], with a word for every byte so that no symbol needs a bounds check.
pub fn shift_rows(targets: &[u32], states: usize) -> Vec<u8> {
    let mut words = Vec::new();
    for column in targets.chunks(states) {
        let word = column.iter().rfold(0, |word, &to| {
            word << Rows::SHIFT_BITS | (u64::from(to) * Rows::SHIFT_BITS as u64)
        });
        words.extend_from_slice(&word.to_le_bytes());
    }
    words.resize(words.len().max(8 * 0x100), 0);
    words
}

/// [`Rows::Padded`], with columns `stride` bytes apart.
pub fn padded_rows(targets: &[u32], states: usize, stride: usize) -> Vec<u8> {
    let columns = (targets.len() / states).max(1);
    let mut cells = vec![0; (columns - 1) * stride + 0x100];
    for (at, &target) in targets.iter().enumerate() {
        if target != 0 {
            cells[at / states * stride + at % states] = target as u8;
        }
    }
    bytes(|out| Rows::Padded { stride, mask: 0, cells: &cells }.write(out))
}

/// [`Rows::Dense`], without a last column that is all dead.
pub fn dense_rows(mut targets: &[u32], states: usize) -> Vec<u8> {
    if let Some(last) = targets.len().checked_sub(states) {
        if targets[last..].iter().all(|&target| target == 0) {
            targets = &targets[..last];
        }
    }
    let width = width_for(states);
    let mut cells = vec![0; targets.len() * width];
    for (at, &target) in targets.iter().enumerate() {
        if target != 0 {
            cells[at * width..][..width].copy_from_slice(&target.to_le_bytes()[..width]);
        }
    }
    bytes(|out| Rows::Dense { stride: states, cells: Cells { bytes: &cells, width } }.write(out))
}

/// [`Rows::Comb`], from its arrays.
pub fn comb_rows([base, default, next]: [&[usize]; 3], check: &[u8]) -> (RowsForm, Vec<u8>) {
    let width = width_for(base.len().max(next.len() + 1));
    let packed = [base, default, next].map(|values| pack(values, width));
    let [base, default, next] = packed.each_ref().map(|bytes| Cells { bytes, width });
    let rows = Rows::Comb { base, default, next, check };
    (rows.form(), bytes(|out| rows.write(out)))
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::automata::RowsKind;
    use regex_dfa_format::wire::Reader;

    use super::*;

    #[test]
    fn round_trip() {
        let (targets, form) = ([0, 2, 1, 0, 0, 2], |kind| RowsForm { kind, width: 1 });
        for (form, table) in [
            (form(RowsKind::Shift), shift_rows(&targets, 3)),
            (form(RowsKind::Padded), padded_rows(&targets, 3, 4)),
            (form(RowsKind::Dense), dense_rows(&targets, 3)),
            comb_rows([&[3, 0, 1], &[], &[2, 1, 2]], &[0, 0, 1]),
        ] {
            let rows = Rows::read(&mut Reader(&table), RowsForm::from_code(form.code()));
            let read = [0, 1, 2, 3, 4, 5]
                .map(|at| rows.index(rows.next(form.state(at % 3), at / 3)) as u32);
            assert_eq!(
                (read, rows.check(form.state(1), &[0, 1]).map(|met| met.len())),
                (targets, Ok(3))
            );
            assert_eq!(bytes(|out| rows.write(out)), table);
        }
    }
}
