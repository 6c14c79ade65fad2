//! The registers of a tagged DFA.
//!
//! The distinct values of a slot are its *versions*, numbered in order of appearance. So two sets
//! of threads that share values in the same way are one state, at the price of a few copies, and
//! the best match, which comes first, always has version 0 of each slot.
//!
//! A copy takes the kernel out of its quick loop. So where states are cheap, each value stays in
//! the register that it was first given, until the run ends.

use regex_dfa_format::automata::Move;

use crate::lean::Numbering;
use crate::{Error, ErrorKind};

/// The version of each slot that a thread has.
pub(super) type Row = Vec<u8>;

/// In place of a version or a register: the current offset in the input.
pub(super) const NOW: u8 = Move::NOW;
/// The register of the slot where the match starts, which is known and so is free for other use.
const SPARE: u8 = 0;

/// Version 0 of slot `s` is register `s`. The others follow as they are needed.
pub(super) struct Registers {
    slots: usize,
    others: Numbering<(usize, u8)>,
}

impl Registers {
    pub(super) fn new(slots: usize) -> Result<Self, Error> {
        let registers = Self { slots, others: Numbering::default() };
        registers.check().map(|()| registers)
    }

    pub(super) fn len(&self) -> usize {
        self.slots + self.others.count()
    }

    fn check(&self) -> Result<(), Error> {
        if self.len() < NOW.into() {
            return Ok(());
        }
        let message = format!("the DFA would have to remember {NOW} places in the input at once");
        Err(Error::new(ErrorKind::States, message, "use fewer groups, or lower the counts"))
    }

    fn register(&mut self, slot: usize, version: u8) -> Result<u8, Error> {
        let register = match version {
            0 => slot as u8,
            _ => (self.slots + self.others.number(&(slot, version))) as u8,
        };
        self.check().map(|()| register)
    }

    /// Gives each new value in `rows` a version that is free, and returns the moves that set them.
    pub(super) fn place(&mut self, rows: &mut [Row]) -> Result<Vec<Move>, Error> {
        let mut sets = Vec::new();
        for slot in 0..self.slots {
            if rows.iter().any(|row| row[slot] == NOW) {
                let free = (0..NOW)
                    .find(|&version| rows.iter().all(|row| row[slot] != version))
                    .unwrap_or(NOW);
                rows.iter_mut().filter(|row| row[slot] == NOW).for_each(|row| row[slot] = free);
                sets.push(Move { to: self.register(slot, free)?, from: NOW });
            }
        }
        Ok(sets)
    }

    /// Renumbers the versions in `rows`, and returns the moves that make the registers agree.
    pub(super) fn settle(&mut self, rows: &mut [Row]) -> Result<Vec<Move>, Error> {
        let (mut copies, mut sets, mut sources) = (Vec::new(), Vec::new(), Vec::new());
        for slot in 0..self.slots {
            sources.clear();
            for row in &mut *rows {
                let (old, fresh) = (row[slot], sources.len());
                let new = sources.iter().position(|&source| source == old).unwrap_or(fresh);
                row[slot] = new as u8;
                if new < fresh {
                    continue;
                }
                sources.push(old);
                let to = self.register(slot, row[slot])?;
                if old == NOW {
                    sets.push(Move { to, from: NOW });
                } else if old != row[slot] {
                    copies.push(Move { to, from: self.register(slot, old)? });
                }
            }
        }
        Ok([in_sequence(copies), sets].concat())
    }
}

/// Orders copies that are meant to happen at once, so that none spoils the source of another.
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
