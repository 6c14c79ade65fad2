//! The registers of a tagged DFA.
//!
//! The distinct values that the threads of a state have for a slot are the slot's *versions*, and
//! each version has a register. If three threads have opened a group at the offsets 4, 4 and 7,
//! they have the versions 0, 0 and 1.
//!
//! [`Registers::renumber`] numbers the versions in order of appearance. Two sets of threads that
//! share values in the same way are then one state, at the price of a few copies. The best match
//! comes first, so it always has version 0 of each slot.

use regex_dfa_format::automata::Move;

use crate::{Error, ErrorKind};

/// In place of a version or a register: the current offset in the input.
pub(super) const NOW: u8 = Move::NOW;
/// The register of slot 0, the start of the match. The caller knows that offset, so the register is
/// free to break a cycle of copies.
const SPARE: u8 = 0;

/// Version 0 of slot `s` is register `s`. The others follow as they are needed.
///
/// A *row* is the version of each slot that a thread has. Rows are passed end to end, in one slice.
pub(super) struct Registers {
    slots: usize,
    len: usize,
    /// For each slot, the register of each version above 0; or zero if it has none yet.
    others: Box<[[u8; 256]]>,
    /// The versions of one slot before [`Self::renumber`] renumbered them.
    sources: [u8; 256],
}

impl Registers {
    pub(super) fn new(slots: usize) -> Result<Self, Error> {
        Self::check(slots)?;
        Ok(Self { slots, len: slots, others: vec![[0; 256]; slots].into(), sources: [0; 256] })
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    fn check(len: usize) -> Result<(), Error> {
        if len < NOW.into() {
            return Ok(());
        }
        let message = format!("the DFA would have to remember {NOW} places in the input at once");
        Err(Error::new(ErrorKind::States, message, "use fewer groups, or lower the counts"))
    }

    /// The register of a `version` of `slot`. It is allotted when it is first asked for.
    fn register(&mut self, slot: usize, version: u8) -> Result<u8, Error> {
        if version == 0 {
            return Ok(slot as u8);
        }
        let register = &mut self.others[slot][version as usize];
        if *register == 0 {
            *register = self.len as u8;
            self.len += 1;
            Self::check(self.len)?;
        }
        Ok(*register)
    }

    /// Numbers the versions in `rows` in order of appearance, and puts in `moves` what makes the
    /// registers agree.
    ///
    /// Every cell is looked at for each transition, so the loops are plain ones.
    pub(super) fn renumber(&mut self, rows: &mut [u8], moves: &mut Vec<Move>) -> Result<(), Error> {
        let mut copies = Vec::new();
        let mut slot = 0;
        while slot < self.slots {
            let (mut cell, mut versions) = (slot, 0);
            while cell < rows.len() {
                let (old, mut new) = (rows[cell], 0);
                while new < versions && self.sources[new] != old {
                    new += 1;
                }
                rows[cell] = new as u8;
                cell += self.slots;
                if new < versions {
                    continue;
                }
                (self.sources[new], versions) = (old, versions + 1);
                // A version that keeps its number has its register already.
                if old == NOW {
                    moves.push(Move { to: self.register(slot, new as u8)?, from: NOW });
                } else if old != new as u8 {
                    let to = self.register(slot, new as u8)?;
                    copies.push(Move { to, from: self.register(slot, old)? });
                }
            }
            slot += 1;
        }
        if !copies.is_empty() {
            moves.splice(..0, in_sequence(copies));
        }
        Ok(())
    }
}

/// Orders copies that are meant to happen at once, so that none overwrites the source of another.
/// This is the parallel move problem of register allocation.
fn in_sequence(mut copies: Vec<Move>) -> Vec<Move> {
    let mut ordered = Vec::new();
    while !copies.is_empty() {
        match copies.iter().position(|copy| copies.iter().all(|other| other.from != copy.to)) {
            Some(free) => ordered.push(copies.swap_remove(free)),
            None => {
                let from = std::mem::replace(&mut copies[0].from, SPARE);
                ordered.push(Move { to: SPARE, from });
            }
        }
    }
    ordered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_swap_goes_through_the_spare_register() {
        let moves =
            |pairs: &[(u8, u8)]| Vec::from_iter(pairs.iter().map(|&(to, from)| Move { to, from }));
        assert_eq!(in_sequence(moves(&[(2, 3), (3, 2)])), moves(&[(SPARE, 3), (3, 2), (2, SPARE)]));
    }

    #[test]
    fn no_register_has_the_number_that_stands_for_the_offset() {
        assert_eq!([254, 255].map(|slots| Registers::new(slots).is_ok()), [true, false]);
    }
}
