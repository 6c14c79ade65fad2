//! Runs a tagged DFA (Laurikari's TDFA): a DFA whose states also write offsets to registers.
//!
//! Each step is one transition, and then the writes of the state that it enters. For `(a+)b` on
//! `aab`, where group 1 opens in register 2 and closes in register 3:
//!
//! | Offset | Reads | Writes |
//! |---|---|---|
//! | 0 | `a` | register 2 = 0 |
//! | 1 | `a` | |
//! | 2 | `b` | register 3 = 2 |
//! | 3 | the end | register 1 = 3, the end of the match |

use regex_dfa_format::automata::{Alphabet, Automaton, Label, Looping, Move, State, Tagged};

use super::registers::assign;
use super::{pass_field, scan, unit};
use crate::steps;

/// Runs from `at`, and returns the label of the match. `registers` must come unset.
///
/// If it is told the `end` of the match, it reads one unit past that, and then takes the *stop*
/// symbol, which ends the run with the best match so far. The DFA must then have that symbol, just
/// before the one for the end of the input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run(
    tagged: &Tagged,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
    end: Option<usize>,
    registers: &mut [usize],
) -> Label {
    let dfa = &tagged.automaton;
    let mut state = scan::start(
        dfa,
        #[inline(always)]
        || unit::behind(alphabet, input, at),
    );
    let before_stop = end.and_then(|end| input.get(..=end));
    let (part, last) =
        before_stop.map_or((input, dfa.edge), |part| (part, dfa.edge.wrapping_sub(1)));
    loop {
        let step = part.get(at).map(
            #[inline(always)]
            |&byte| unit::starting_with(alphabet, byte, input, at),
        );
        state = dfa.rows.next(state, step.map_or(last, |step| step.symbol));
        if state < dfa.first_plain {
            let index = dfa.rows.index(state);
            tagged.each_move(
                index,
                #[inline(always)]
                |Move { to, from }| assign(registers, to, from, at),
            );
            if state < dfa.first_special {
                return tagged.labels.get(index);
            }
        }
        let Some(step) = step else { return 0 };
        steps::count(1);
        let mut entered = at;
        at += step.len;
        if state >= dfa.first_plain {
            // Skips the bytes on which the state loops. No such step depends on the one before, and
            // only the writes of the last one count.
            let end = match tagged.looping(state) {
                Looping::Never => at,
                Looping::Sometimes => pass_loop(dfa, state, alphabet, part, at),
                Looping::Except([a, b]) => {
                    pass_field(part, at, &[[a, a], [b, b], [0x80, 0xFF]], true, None)
                }
            };
            if end > at {
                steps::count(end - at);
                (entered, at) = (end - 1, end);
            }
            let sets = tagged.sets(state);
            if sets != [0; 2] {
                sets.into_iter().for_each(|to| assign(registers, to, Move::NOW, entered));
            }
        }
    }
}

/// One step of [`run`], which calls `each` with its moves. Returns the next state, unless the run
/// ends.
pub(crate) fn step(
    tagged: &Tagged,
    state: State,
    step: Option<unit::Step>,
    mut each: impl FnMut(Move),
) -> Option<State> {
    let dfa = &tagged.automaton;
    let state = scan::next(dfa, state, step);
    steps::count(1);
    if state < dfa.first_plain {
        tagged.each_move(dfa.rows.index(state), each);
    } else {
        tagged.sets(state).into_iter().for_each(|to| each(Move { to, from: Move::NOW }));
    }
    (state >= dfa.first_special).then_some(state)
}

/// The first offset from `at` at which `state` does not loop, or the unit has several bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pass_loop(
    dfa: &Automaton,
    state: State,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
) -> usize {
    while let Some(&byte) = input.get(at).filter(|byte| alphabet.is_bytewise() || byte.is_ascii()) {
        if dfa.rows.next(state, alphabet.map.symbol(byte)) != state {
            break;
        }
        at += 1;
    }
    at
}
