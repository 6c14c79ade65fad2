//! Keywords: the rules of a few words each, which a rule for names matches too.
//!
//! A DFA tells `if` from `it` by a branch on each letter, and a processor guesses most of those wrong. So
//! their states are given the label of that other rule, the *host*, and minimisation folds them into its
//! loop. A hash table then tells which name is a keyword.

use std::cmp::Reverse;

use crate::alphabet::{Alphabet, Unit};
use crate::dfa::dtran::Dtran;
use crate::dfa::{Dfa, StateId};
use crate::encode::Table;
use crate::syntax::tree::Rule;
use crate::write;

/// The most words that may lead to one state.
const MAX_SPELLINGS: usize = 64;
/// The longest word.
const MAX_LEN: usize = 64;
/// Fewer words than this are quicker to branch on.
const MIN_WORDS: usize = 4;

/// Every word that leads to a state, if they are few.
type Words = Option<Vec<Vec<u8>>>;

/// The keywords of a lexer.
#[derive(Clone, Debug)]
pub struct Keywords {
    /// The hash table.
    pub table: Table,
    /// The number of words in it.
    pub count: usize,
    /// The rules whose tokens must be looked up.
    pub hosts: Vec<Rule>,
}

/// Takes the keywords out of `dfa`, which has the states of `dtran` and some of its transitions.
pub(super) fn extract(
    dfa: &mut Dfa,
    dtran: &Dtran,
    alphabet: &Alphabet,
    is_plain: &[bool],
) -> Option<Keywords> {
    let (order, units) = (acyclic_order(dfa), units(alphabet));
    let plan = |folds: bool| {
        let words = words(dfa, dtran, &order, &units, folds.then_some(alphabet));
        (folds, Plan::new(dfa, dtran, &words, is_plain))
    };
    let (folded, exact) = (plan(true), plan(false));
    let merit = |plan: &Plan| (plan.moved.len(), Reverse(plan.words.len()));
    let (folds, plan) = if merit(&folded.1) > merit(&exact.1) { folded } else { exact };
    let table =
        (plan.words.len() >= MIN_WORDS).then(|| write::keyword_hash(&plan.words, folds))??;
    let mut hosts = Vec::new();
    for (state, host) in plan.moved {
        dfa.labels[state.index()] = Some(host);
        hosts.extend(Some(host).filter(|host| !hosts.contains(host)));
    }
    Some(Keywords { table: Table::named("keywords", table), count: plan.words.len(), hosts })
}

struct Plan {
    /// The states whose label a host takes.
    moved: Vec<(StateId, Rule)>,
    words: Vec<(Vec<u8>, usize)>,
}

impl Plan {
    fn new(dfa: &Dfa, dtran: &Dtran, words: &[Words], is_plain: &[bool]) -> Self {
        // Labels come a symbol late. A keyword's must not depend on that symbol.
        let mut is_keyword = is_plain.to_vec();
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
                Some(*host).filter(|&host| host != rules[0] && is_plain[host.index()])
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

/// The states that no cycle leads to, each after all that lead to it.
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

/// The bytes of each unit of each symbol. The edge of the input has none.
fn units(alphabet: &Alphabet) -> Vec<Words> {
    let mut units: Vec<Words> = vec![None; alphabet.len()];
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

/// The words of each state. If an alphabet is given to fold case by, a word in lower case stands for
/// itself in all cases.
fn words(
    dfa: &Dfa,
    dtran: &Dtran,
    order: &[StateId],
    units: &[Words],
    folding: Option<&Alphabet>,
) -> Vec<Words> {
    let mut words: Vec<Words> = vec![None; dfa.len()];
    order.iter().for_each(|state| words[state.index()] = Some(Vec::new()));
    // A word must mean the same whatever lies behind it.
    let starts = dtran.starts();
    if let Some(start) = &mut words[starts[0].index()] {
        start.push(Vec::new());
    }
    let is_pseudo = |state: StateId| dtran.looks_behind && state == dfa.start;
    for &state in order.iter().filter(|&&state| !is_pseudo(state)) {
        let (row, own) = (dfa.row(state), words[state.index()].clone());
        for (symbol, &to) in row.iter().enumerate() {
            let Some(known) = &mut words[to.index()] else { continue };
            let is_shared = !starts.contains(&state)
                || starts.iter().all(|&start| dfa.row(start)[symbol] == to);
            let (Some(own), Some(units), true) = (&own, &units[symbol], is_shared) else {
                words[to.index()] = None;
                continue;
            };
            let mut is_few = true;
            for unit in units {
                if let Some(alphabet) = folding.filter(|_| unit[0].is_ascii_alphabetic()) {
                    is_few &= row[alphabet.symbol((unit[0] ^ 0x20).into()).index()] == to;
                    if unit[0].is_ascii_uppercase() {
                        continue;
                    }
                }
                known.extend(own.iter().map(|word| [&word[..], unit].concat()));
            }
            if !is_few
                || known.len() > MAX_SPELLINGS
                || known.iter().any(|word| word.len() > MAX_LEN)
            {
                words[to.index()] = None;
            }
        }
    }
    words
}
