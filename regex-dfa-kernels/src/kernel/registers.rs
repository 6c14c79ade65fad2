//! The registers of a tagged DFA, in any layout.

use regex_dfa_format::automata::Move;

/// Makes a [`Move`]: gives the register `to` the value of the register `from`, or the offset `now`
/// if `from` is [`Move::NOW`].
#[inline(always)]
pub fn assign(registers: &mut [usize], to: u8, from: u8, now: usize) {
    // A tagged DFA has no register of that number, but the scratch that holds its registers may
    // be longer, for the sake of another engine.
    let value = if from == Move::NOW {
        now
    } else {
        registers.get(usize::from(from)).copied().unwrap_or(now)
    };
    if let Some(register) = registers.get_mut(usize::from(to)) {
        *register = value;
    }
}

#[test]
fn the_offset_is_not_taken_for_a_register_of_a_long_scratch() {
    let mut registers = [1; 300];
    assign(&mut registers, 2, Move::NOW, 7);
    assign(&mut registers, 3, 2, 8);
    assert_eq!(registers[1..5], [1, 7, 7, 1]);
}
