//! Small DFAs as [code](crate::targets::code), for a search that asks for `optimize = speed`.
//!
//! A state is then a place in the code, and its sets of bytes and its registers are constants. The code reads
//! only ASCII and runs of other bytes. At anything else it gives up, and the table answers.

use regex_dfa_format::automata::{Label, MatchDelay, Move};

use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::dfa::StateId;
use crate::dfa::tagged::Tagged;
use crate::encode::compact::Labelled;
use crate::encode::scanner::ScanDfa;
use crate::syntax::tree::Rule;
use crate::targets::code::{Code, CodeBlock, CodeInput};

/// The most blocks of a DFA that confirms candidates. More would cost too much build time.
const MAX_SCAN_BLOCKS: usize = 48;
/// The most blocks of a tagged DFA, for the same reason.
const MAX_TAGGED_BLOCKS: usize = 80;
/// The most moves in all those blocks.
const MAX_MOVES: usize = 300;

/// The code that runs in front of a search's tables.
#[derive(Clone, Debug, Default)]
pub struct SearchCode {
    /// The anchored DFA.
    pub anchored: Option<ScanCode>,
    /// The DFA after the prefilter's cut.
    pub after: Option<ScanCode>,
    /// The tagged DFA.
    pub tagged: Option<TaggedCode>,
}

impl SearchCode {
    /// Whether the search is its table alone.
    pub fn is_empty(&self) -> bool {
        self.anchored.is_none() && self.after.is_none() && self.tagged.is_none()
    }
}

/// A DFA that reports where matches end. Each action is the label of a match, or zero.
#[derive(Clone, Debug)]
pub struct ScanCode {
    /// The DFA's states, as blocks of code.
    pub code: Code<Label>,
    /// When a state reports a match.
    pub delay: MatchDelay,
}

/// A tagged DFA. Each action is some moves, at the offset of the unit that led there, and the label if the run
/// ends.
pub type TaggedCode = Code<(Vec<Move>, Label)>;

/// The code for `scanner`, if it is small and has no loop but a state's own.
pub(super) fn scan(scanner: &ScanDfa, alphabet: &Alphabet, haystack: Haystack) -> Option<ScanCode> {
    let Labelled { dfa, looks_behind, delay, .. } = scanner.labelled(true);
    // ByteBits beyond ASCII pass undecoded only where the length of a character cannot move the end of a match. That
    // end is after the last byte of a run if matches are not delayed, and before the first if they are.
    let takes_bytes = |state| !dfa.accepts(state) || delay.reports_in_place() != dfa.is_last(state);
    let label = |rule: Option<Rule>| rule.map_or(0, |rule| rule.index() + 1);
    let input = CodeInput { alphabet, haystack, decodes: false };
    let code =
        Code::new((dfa, looks_behind), input, MAX_SCAN_BLOCKS, &label, &|_| true, &takes_bytes)?;
    // Where loops overlap, the branches between them are hard to predict, and a table has none.
    let goes_back =
        |(index, block): (usize, &CodeBlock)| block.targets().iter().any(|&target| target <= index);
    (!code.blocks.iter().enumerate().any(goes_back)).then_some(ScanCode { code, delay })
}

/// The code for `tagged`, if it is small. It must have no stop symbol.
pub(super) fn tagged(
    tagged: &Tagged,
    alphabet: &Alphabet,
    haystack: Haystack,
) -> Option<TaggedCode> {
    let dfa = &tagged.dfa;
    let of_label = |label: Option<Rule>| &tagged.actions[label.map_or(0, Rule::index)];
    let moves = |state: StateId| &of_label(dfa.labels[state.index()]).moves;
    if dfa.states().map(|state| moves(state).len()).sum::<usize>() > MAX_MOVES {
        return None;
    }
    let action = |label| {
        (of_label(label).moves.clone(), of_label(label).result.map_or(0, |rule| rule.index() + 1))
    };
    // Where a state loops, only its last sets count, but every copy does.
    let may_run = |state| moves(state).iter().all(|step| step.from == Move::NOW);
    let takes_bytes = |state| dfa.is_last(state) || moves(state).is_empty();
    let input = CodeInput { alphabet, haystack, decodes: false };
    Code::new((dfa, tagged.looks_behind), input, MAX_TAGGED_BLOCKS, &action, &may_run, &takes_bytes)
}
