//! Keywords: rules that match a few words each, all of which a rule for names matches too.
//!
//! A DFA tells `if` from `it` by a branch on each letter, and a processor guesses many of those wrong. So the states
//! that accept `if` are given the label of `[a-z]+`, the keyword's *host*, and minimisation ignores_case them into that
//! rule's loop. Once a name has been scanned, a perfect hash tells whether it is a keyword. On x86-64 that makes a
//! lexer with 300 keywords twice as fast, and one with Python's 1.1 times.

use std::cmp::Reverse;

use crate::alphabet::{Alphabet, Unit};
use crate::dfa::dtran::Dtran;
use crate::dfa::{Dfa, StateId};
use crate::encode::Table;
use crate::syntax::tree::Rule;
use crate::write;

/// A state to which more words lead belongs to no keyword. This and [`MAX_LEN`] only bound the work of listing words.
const MAX_SPELLINGS: usize = 64;
/// The most bytes in a keyword.
const MAX_LEN: usize = 64;
/// Fewer keywords are not worth a table. With one to eight, the hash and the branches were about as fast on x86-64: the
/// ratio lay between 0.8 and 1.1.
const MIN_WORDS: usize = 4;

/// Every string that leads to a state or stands for a symbol, or `None` if there are too many.
type Spellings = Option<Vec<Vec<u8>>>;

/// The keywords of a lexer.
#[derive(Clone, Debug)]
pub struct Keywords {
    /// The hash table.
    pub table: Table,
    /// The number of words in the table.
    pub count: usize,
    /// The rules whose tokens must be looked up.
    pub hosts: Vec<Rule>,
}

/// Gives the keywords' states in `dfa` the labels of their hosts, and returns the hash table. `dfa` must be `dtran`
/// with some transitions removed. `lacks_context` tells for each rule that it has no trailing context.
pub(super) fn extract(
    dfa: &mut Dfa,
    dtran: &Dtran,
    alphabet: &Alphabet,
    lacks_context: &[bool],
) -> Option<Keywords> {
    let (order, units) = (acyclic_order(dfa), units(alphabet));
    let plan = |ignores_case: bool| {
        let words = words(dfa, dtran, &order, &units, ignores_case.then_some(alphabet));
        (ignores_case, Extraction::new(dfa, dtran, &words, lacks_context))
    };
    // The table ignores case if that takes out more states, or as many with fewer words.
    let (folded, exact) = (plan(true), plan(false));
    let merit = |plan: &Extraction| (plan.moved.len(), Reverse(plan.words.len()));
    let (ignores_case, plan) = if merit(&folded.1) > merit(&exact.1) { folded } else { exact };
    let table = (plan.words.len() >= MIN_WORDS)
        .then(|| write::keyword_hash(&plan.words, ignores_case))??;
    let mut hosts = Vec::new();
    for (state, host) in plan.moved {
        dfa.labels[state.index()] = Some(host);
        hosts.extend(Some(host).filter(|host| !hosts.contains(host)));
    }
    Some(Keywords { table: Table::named("keywords", table), count: plan.words.len(), hosts })
}

/// The keywords that could be taken out of a DFA.
struct Extraction {
    /// Each state that accepts a keyword, with its host.
    moved: Vec<(StateId, Rule)>,
    /// Each keyword, with its rule.
    words: Vec<(Vec<u8>, usize)>,
}

impl Extraction {
    fn new(dfa: &Dfa, dtran: &Dtran, words: &[Spellings], lacks_context: &[bool]) -> Self {
        // A word's label is on the state after the symbol that follows the word. A rule is no keyword if too many words
        // match it, or if its label depends on that symbol, as with `\b`.
        let mut is_keyword = lacks_context.to_vec();
        for state in dfa.states() {
            let row = dtran.dfa.row(state);
            let first = dfa.labels[row[0].index()];
            if words[state.index()].is_none()
                || row.iter().any(|to| dfa.labels[to.index()] != first)
            {
                for rule in row.iter().filter_map(|to| dfa.labels[to.index()]) {
                    is_keyword[rule.index()] = false;
                }
            }
        }
        let hosts: Vec<_> = dfa
            .states()
            .map(|state| {
                let rules = dtran.accepted(state);
                let host = rules.iter().find(|rule| !is_keyword[rule.index()])?;
                Some(*host).filter(|&host| host != rules[0] && lacks_context[host.index()])
            })
            .collect();
        let mut plan = Self { moved: Vec::new(), words: Vec::new() };
        for (state, words) in dfa.states().zip(words) {
            plan.moved.extend(hosts[state.index()].map(|host| (state, host)));
            let Some(words) = words else { continue };
            if let Some(&to) = dfa.row(state).iter().find(|to| hosts[to.index()].is_some()) {
                plan.words
                    .extend(words.iter().map(|word| (word.clone(), dtran.accepted(to)[0].index())));
            }
        }
        plan
    }
}

/// The states that no cycle leads to, in topological order (Kahn's algorithm).
fn acyclic_order(dfa: &Dfa) -> Vec<StateId> {
    let mut waiting = vec![0_u32; dfa.len()];
    for to in &dfa.next {
        waiting[to.index()] += 1;
    }
    let mut order = dfa.states_where(&|state| waiting[state.index()] == 0);
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for &to in dfa.row(state) {
            waiting[to.index()] -= 1;
            if waiting[to.index()] == 0 {
                order.push(to);
            }
        }
        done += 1;
    }
    order
}

/// The spellings of each symbol. The last entry is for the edge of the input, which has none.
fn units(alphabet: &Alphabet) -> Vec<Spellings> {
    let mut units: Vec<Spellings> = vec![None; alphabet.len()];
    for (first, last, symbol) in alphabet.ranges() {
        let spelled = (first..=last).filter_map(|unit| match alphabet.unit {
            Unit::Char => char::from_u32(unit).map(|c| c.to_string().into_bytes()),
            Unit::Byte => Some(vec![unit as u8]),
            Unit::ByteInContext => Some(vec![unit as u8]).filter(|_| unit < 0x80),
        });
        let known = units[symbol.index()].get_or_insert_default();
        known.extend(spelled.take(MAX_SPELLINGS + 1 - known.len()));
    }
    let is_few = |units: &Vec<_>| (1..=MAX_SPELLINGS).contains(&units.len());
    for units in &mut units {
        units.take_if(|units| !is_few(units));
    }
    units.push(None);
    units
}

/// The words that lead to each state. If `folding` gives the alphabet, a word in lower case stands for itself in all
/// cases, and a state that only some of those cases lead to gets `None`.
fn words(
    dfa: &Dfa,
    dtran: &Dtran,
    order: &[StateId],
    units: &[Spellings],
    folding: Option<&Alphabet>,
) -> Vec<Spellings> {
    let mut words: Vec<Spellings> = vec![None; dfa.len()];
    order.iter().for_each(|state| words[state.index()] = Some(Vec::new()));
    let starts = dtran.starts();
    if let Some(start) = &mut words[starts[0].index()] {
        start.push(Vec::new());
    }
    // If the DFA looks behind, its first state reads the symbol before the token.
    let is_before_token = |state: StateId| dtran.looks_behind && state == dfa.start;
    for &state in order.iter().filter(|&&state| !is_before_token(state)) {
        let (row, own) = (dfa.row(state), words[state.index()].clone());
        for (symbol, &to) in row.iter().enumerate() {
            let Some(known) = &mut words[to.index()] else { continue };
            // A word must mean the same whatever comes before it.
            let is_shared = !starts.contains(&state)
                || starts.iter().all(|&start| dfa.row(start)[symbol] == to);
            let (Some(own), Some(units), true) = (&own, &units[symbol], is_shared) else {
                words[to.index()] = None;
                continue;
            };
            let mut cases_agree = true;
            for unit in units {
                if let Some(alphabet) = folding.filter(|_| unit[0].is_ascii_alphabetic()) {
                    cases_agree &= row[alphabet.symbol((unit[0] ^ 0x20).into()).index()] == to;
                    if unit[0].is_ascii_uppercase() {
                        continue;
                    }
                }
                known.extend(own.iter().map(|word| [&word[..], unit].concat()));
            }
            if !cases_agree
                || known.len() > MAX_SPELLINGS
                || known.iter().any(|word| word.len() > MAX_LEN)
            {
                words[to.index()] = None;
            }
        }
    }
    words
}
