//! A DFA for a small processor: few bytes, a header that takes a few loads, and a step of a dozen instructions.
//!
//! It reads bytes. For a character beyond ASCII, a [`CharMap`](super::CharMap) gives a *proxy*: an ASCII byte that the
//! pattern treats alike, or a spare byte above 0x7F.
//!
//! A state is the offset of its row, scaled to fit a cell. The states are numbered in the order plain, accepting,
//! last, dead. A *last* state accepts and has only dead transitions. Last and dead states have no row, so the one
//! bounds check of a step also finds that the run is over.
//!
//! There are two ways from a byte to its cell. For `ab*c`, whose states are 0, a second one `S`, last 254 and dead 255:
//!
//! | Lookup | After `start` and `first_accepting` | The row of 0 | The row of `S` |
//! |---|---|---|---|
//! | Grid: a map gives a column | `'a'`, the map's length − 1, and the map `0 1 2` | `S 255 255` | `255 S 254` |
//! | Bands: each row has a range | | `'a'`, length 1, `S`, others `255` | `'b'`, length 2, `S 254`, others `255` |
//!
//! If the DFA must see the edge of the input, a cell for the edge opens each row. If it has labels, the label of an
//! accepting state stands just before its row, and the label of a last state is its distance from the dead one.

use super::{Label, MatchDelay, State};
use crate::wire::{Byte, Number, Reader, Rest, Take, byte_at, chunk_at};
#[cfg(feature = "validate")]
use crate::wire::{Invalid, ensure};

tags! {
    /// How a byte finds its cell in a row.
    pub enum Lookup {
        /// A grid in which the bytes outside the map are dead.
        ClosedGrid,
        /// A grid in which the bytes outside the map take the column of its last entry.
        OpenGrid,
        /// No map: each row has a cell for each byte of one range, its *band*, and one cell for all other bytes.
        Bands,
    }
}

/// The variants of which a [`Compact`] is made. It is a byte that goes beside the table, so that a
/// kernel can be compiled for one form and serve every table that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CompactForm {
    /// How a byte finds its cell.
    pub lookup: Lookup,
    /// The bytes in a cell: 1 or 2.
    pub width: usize,
    /// A row's offset is its state shifted left by this: 0, 2 or 4.
    pub shift: u32,
    /// Whether a run begins with a step from the start state on the unit before its starting point.
    pub looks_behind: bool,
    /// When a state reports a match.
    pub delay: MatchDelay,
    /// Whether it reads characters rather than bytes.
    pub has_chars: bool,
}

impl CompactForm {
    /// In place of a form's code, for a kernel that learns the form when it runs.
    pub const ANY: u8 = u8::MAX;

    /// The form that is stored as `code`.
    #[inline(always)]
    pub const fn from_code(code: u8) -> Self {
        Self {
            lookup: Lookup::from_code(code & 3),
            width: if code & 4 == 0 { 1 } else { 2 },
            shift: (code >> 2 & 6) as u32,
            looks_behind: code & 0x20 != 0,
            delay: MatchDelay::from_code(code >> 6 & 1),
            has_chars: code & 0x80 != 0,
        }
    }

    /// Packs the form into a byte.
    pub const fn code(self) -> u8 {
        let flags = self.looks_behind as u8 | (self.delay as u8) << 1 | (self.has_chars as u8) << 2;
        self.lookup as u8 | (self.width as u8 / 2) << 2 | (self.shift as u8) << 2 | flags << 5
    }

    /// The state that matches nothing more.
    #[inline(always)]
    pub const fn dead(self) -> State {
        if self.width == 1 { 0xFF } else { 0xFFFF }
    }

    /// The size of the cell for the edge of the input, which opens each row. It is zero if the DFA needs none.
    #[inline(always)]
    pub const fn edge_size(self) -> usize {
        if self.looks_behind || self.delay.needs_edge_step() { self.width } else { 0 }
    }
}

/// A compact DFA: a header, the map if it is a grid, and the rows.
///
/// `FORM` is the code of its form, or [`CompactForm::ANY`].
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "validate", derive(PartialEq))]
pub struct Compact<'a, const FORM: u8> {
    form: u8,
    /// The byte of the map's first entry.
    first: u8,
    start: u16,
    first_accepting: u16,
    map: &'a [u8],
    rows: &'a [u8],
}

impl<'a, const FORM: u8> Compact<'a, FORM> {
    /// The header, the map and the rows of `table`. An expansion keeps them apart, as a small
    /// processor reaches a cell in fewer instructions if its array starts a static.
    pub const fn split(form: u8, table: &'a [u8]) -> [&'a [u8]; 3] {
        let (form, table) = (CompactForm::from_code(form), &mut Reader(table));
        let is_grid = !matches!(form.lookup, Lookup::Bands);
        let header = Take::read(table, 2 * form.width + if is_grid { 2 } else { 0 });
        let map_len =
            if let (true, [.., last]) = (is_grid, header) { *last as usize + 1 } else { 0 };
        [header, Take::read(table, map_len), Rest::read(table)]
    }

    /// A view of what [`Self::split`] gives. `form` is the code of its form, which `FORM` must equal or leave open.
    pub const fn new(form: u8, [header, map, rows]: [&'a [u8]; 3]) -> Self {
        let (width, header) = (CompactForm::from_code(form).width, &mut Reader(header));
        let (start, first_accepting) =
            (Number::read(header, width) as u16, Number::read(header, width) as u16);
        Self { form, first: Byte::read(header), start, first_accepting, map, rows }
    }

    /// This view with the form taken out of its type, for a kernel that learns the form when it runs.
    pub const fn erased(self) -> Compact<'a, { CompactForm::ANY }> {
        let Self { form, first, start, first_accepting, map, rows } = self;
        Compact { form, first, start, first_accepting, map, rows }
    }

    /// The state in which a run starts.
    #[inline(always)]
    pub const fn start(&self) -> State {
        self.start as State
    }

    /// The first accepting state. All later ones accept too, except the dead one.
    #[inline(always)]
    pub const fn first_accepting(&self) -> State {
        self.first_accepting as State
    }

    /// The variants of which the table is made.
    #[inline(always)]
    pub const fn form(&self) -> CompactForm {
        if FORM == CompactForm::ANY {
            CompactForm::from_code(self.form)
        } else {
            const { CompactForm::from_code(FORM) }
        }
    }

    #[inline(always)]
    const fn cell(&self, at: usize) -> Option<State> {
        match (self.form().width, chunk_at::<2>(self.rows, at)) {
            (1, _) if at < self.rows.len() => Some(self.rows[at] as State),
            (2, Some(&cell)) => Some(u16::from_le_bytes(cell) as State),
            _ => None,
        }
    }

    /// One transition. `None` means the dead state, which may also be returned as itself.
    #[inline(always)]
    pub const fn next(&self, state: State, byte: u8) -> Option<State> {
        let form = self.form();
        let row = state.wrapping_shl(form.shift);
        let index = (byte as usize).wrapping_sub(self.first as usize);
        let column = match (form.lookup, self.map) {
            (Lookup::Bands, _) => {
                let at = row.wrapping_add(form.edge_size());
                if at >= self.rows.len() || at + 1 >= self.rows.len() {
                    return None;
                }
                let (first, len) = (self.rows[at], self.rows[at + 1]);
                let index = (byte as usize).wrapping_sub(first as usize);
                let index = if index < len as usize { index } else { len as usize };
                form.edge_size() + 2 + index * form.width
            }
            (Lookup::OpenGrid, map @ [inside @ .., _]) => {
                byte_at(map, if index < inside.len() { index } else { inside.len() }) as usize
            }
            (_, map) if index < map.len() => map[index] as usize,
            _ => return None,
        };
        self.cell(row.wrapping_add(column))
    }

    /// The transition on the edge of the input, for a DFA that delays its matches or looks behind.
    #[inline(always)]
    pub const fn at_edge(&self, state: State) -> Option<State> {
        self.cell(state.wrapping_shl(self.form().shift))
    }

    /// Whether `state` accepts.
    #[inline(always)]
    pub const fn accepts(&self, state: State) -> bool {
        state >= self.first_accepting() && state != self.form().dead()
    }

    /// Whether `state` has transitions.
    #[inline(always)]
    pub const fn has_row(&self, state: State) -> bool {
        state.wrapping_shl(self.form().shift) < self.rows.len()
    }

    /// The label of an accepting state that has a row. It is `None` for the dead state.
    #[inline(always)]
    pub const fn label_before_row(&self, state: State) -> Option<Label> {
        self.cell(state.wrapping_shl(self.form().shift).wrapping_sub(self.form().width))
    }

    /// The label of a state that accepts or is dead, in a DFA that has labels.
    #[inline(always)]
    pub const fn label(&self, state: State) -> Label {
        let form = self.form();
        match self.label_before_row(state) {
            Some(label) if self.has_row(state) => label,
            _ => form.dead().wrapping_sub(state),
        }
    }
}

impl<'a> Compact<'a, { CompactForm::ANY }> {
    /// A view of a table in one piece.
    pub fn whole(form: u8, table: &'a [u8]) -> Self {
        Self::new(form, Self::split(form, table))
    }

    /// Checks every offset and state number of a table. If it keeps its labels, they go up to `labels`.
    #[cfg(feature = "validate")]
    pub fn validate(form: u8, table: &[u8], labels: Option<usize>) -> Result<(), Invalid> {
        let dfa = Compact::whole(form, table);
        let form = dfa.form();
        ensure(
            table.len() >= 2 * form.width && (form.lookup == Lookup::Bands || !dfa.map.is_empty()),
            "the header is whole",
        )?;
        let (mut stack, mut seen) = (alloc::vec![dfa.start()], alloc::vec![false; form.dead() + 1]);
        while let Some(state) = stack.pop() {
            if core::mem::replace(&mut seen[state], true) || state == form.dead() {
                continue;
            }
            if dfa.accepts(state) && (labels.is_some() || !dfa.has_row(state)) {
                ensure(
                    (1..=labels.unwrap_or(1)).contains(&dfa.label(state)),
                    "each label is a rule",
                )?;
            }
            if !dfa.has_row(state) {
                ensure(dfa.accepts(state), "each target is a state")?;
                continue;
            }
            stack.extend(dfa.at_edge(state).filter(|_| form.edge_size() > 0));
            for byte in 0..=0xFF_u8 {
                let entry = dfa.map.get(usize::from(byte).wrapping_sub(dfa.first.into()));
                let entry = entry.or(dfa.map.last().filter(|_| form.lookup == Lookup::OpenGrid));
                let is_dead =
                    form.lookup != Lookup::Bands && entry.is_none_or(|&column| column == 0xFF);
                ensure(is_dead || dfa.next(state, byte).is_some(), "each row is whole")?;
                stack.extend(dfa.next(state, byte).filter(|&target| !seen[target]));
            }
        }
        Ok(())
    }
}
