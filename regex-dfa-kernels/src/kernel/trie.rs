//! Matching a list of words with a double-array trie.
//!
//! The trie has no failure links, unlike Aho-Corasick's: it is walked anew from each candidate of the prefilter, and
//! words are short enough for that to stay linear. For `he|hers|his` on `hers`, the walk passes `h`, `he` (word 1),
//! `her` and `hers` (word 2). The lowest number wins, so the match is `he`.

use core::ops::{Range, RangeInclusive};

use regex_dfa_format::automata::{Alphabet, Trie};

use super::{Found, Scan, unit};
use crate::steps;

/// Gives `each` the number and the end of each distinct word that starts at `at`. Returns how far it read.
#[cfg_attr(not(debug_assertions), inline(always))]
fn words(
    trie: &Trie,
    alphabet: &Alphabet,
    input: &[u8],
    mut at: usize,
    mut each: impl FnMut(usize, usize),
) -> usize {
    let mut ahead = unit::ahead(alphabet, input, at);
    if trie.has_guards() {
        let behind = unit::behind(alphabet, input, at);
        if !trie.holds(true, behind.map(|step| step.symbol), ahead.map(|step| step.symbol)) {
            return at;
        }
    }
    let mut node = trie.root();
    while let Some(step) = ahead {
        steps::count(1);
        let Some(child) = trie.child(node, step.symbol) else { break };
        (node, at) = (child, at + step.len);
        ahead = unit::ahead(alphabet, input, at);
        let word = trie.word(node);
        if word != 0
            && (!trie.has_guards()
                || trie.holds(false, Some(step.symbol), ahead.map(|step| step.symbol)))
        {
            each(word, at);
        }
    }
    at
}

/// The word with the lowest number among those that start at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first(trie: &Trie, alphabet: &Alphabet, input: &[u8], at: usize) -> Scan {
    let mut best = (usize::MAX, at);
    let stop = words(
        trie,
        alphabet,
        input,
        at,
        #[inline(always)]
        |word, end| {
            if word < best.0 {
                best = (word, end);
            }
        },
    );
    Scan { label: if best.0 == usize::MAX { 0 } else { trie.label(best.0) }, end: best.1, stop }
}

/// The first word that begins at one of `starts`, and how far the last attempt read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn find(
    trie: &Trie,
    alphabet: &Alphabet,
    input: &[u8],
    starts: RangeInclusive<usize>,
) -> (Option<Found>, usize) {
    let (mut at, mut stop) = (*starts.start(), *starts.start());
    while at <= *starts.end() && at < input.len() {
        let scan = first(trie, alphabet, input, at);
        if scan.label != 0 {
            return (scan.starting_at(at), scan.stop);
        }
        (at, stop) = (at + 1, scan.stop);
    }
    (None, stop)
}

/// Gives `each` the end and the rule of every word that begins at one of `starts`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn every(
    trie: &Trie,
    alphabet: &Alphabet,
    input: &[u8],
    starts: Range<usize>,
    each: impl Fn(usize, usize),
) {
    for at in starts {
        words(trie, alphabet, input, at, |mut word, end| {
            while word != 0 {
                each(end, trie.label(word).wrapping_sub(1));
                word = trie.twin(word);
            }
        });
    }
}
