//! What the leaves of earlier patterns mean, kept in memory for the life of the process.
//!
//! One process expands all the macros of a crate, whose patterns repeat the same few classes, and
//! `(?i)[\w.-]` takes milliseconds to translate. The key holds all that a translation depends on, and
//! errors are not kept, so the cache changes nothing but the time.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex};

use regex_syntax::hir::Look;

use super::Haystack;
use super::class::Class;

/// About the most memory that the cache takes. It has room for some 600 classes as large as `\w`.
const MAX_BYTES: usize = 4 << 20;
/// About what an entry takes, beside its key and its ranges.
const ENTRY_BYTES: usize = 200;

static CACHE: LazyLock<Mutex<Cache>> = LazyLock::new(Mutex::default);

/// A leaf of the AST as it was written, and the settings under which it is translated.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Key(Vec<u8>);

impl Key {
    pub(super) fn new(text: &str, flags: u8, haystack: Haystack) -> Self {
        Self([&[flags, haystack as u8], text.as_bytes()].concat())
    }
}

/// What a leaf of the AST matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Atom {
    Look(Look),
    Class(Class),
}

/// The result of translating a leaf.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Translation {
    pub(super) atom: Atom,
    /// What the translation takes from the [allowance](super::cost::Allowance) of each tree that
    /// has the leaf.
    pub(super) cost: usize,
}

/// The translation of `key`, if it is known.
pub(super) fn get(key: &Key) -> Option<Translation> {
    CACHE.lock().ok()?.get(key)
}

/// Keeps the translation of `key`.
pub(super) fn insert(key: &Key, translation: Translation) {
    if let Ok(mut cache) = CACHE.lock() {
        cache.insert(key, translation);
    }
}

#[derive(Default)]
struct Cache {
    translations: HashMap<Key, Translation>,
    /// About how much memory the entries take.
    bytes: usize,
}

impl Cache {
    fn get(&self, key: &Key) -> Option<Translation> {
        self.translations.get(key).cloned()
    }

    /// Adds an entry. A cache that is full is emptied first.
    fn insert(&mut self, key: &Key, translation: Translation) {
        let ranges = match &translation.atom {
            Atom::Look(_) => 0,
            Atom::Class(class) => size_of_val(&class.ranges[..]),
        };
        let bytes = ENTRY_BYTES + key.0.len() + ranges;
        if bytes > MAX_BYTES {
            return;
        }
        if self.bytes + bytes > MAX_BYTES {
            *self = Self::default();
        }
        // Another thread may have translated the same leaf meanwhile.
        if self.translations.insert(key.clone(), translation).is_none() {
            self.bytes += bytes;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Pattern, parse};

    fn classes(text: &str, haystack: Haystack) -> Result<Vec<Class>, String> {
        let tree = parse(&[Pattern::new(text)], haystack);
        tree.map(|tree| tree.classes).map_err(|error| error.to_string())
    }

    #[test]
    fn a_full_cache_starts_again() {
        let mut cache = Cache::default();
        let key = |number: usize| Key::new(&number.to_string(), 0, Haystack::Str);
        let translation = |cost| Translation { atom: Atom::Class(Class::word()), cost };
        for number in 0..1000 {
            cache.insert(&key(number), translation(number));
            cache.insert(&key(number), translation(number));
            assert_eq!(cache.get(&key(number)), Some(translation(number)));
            assert!(cache.bytes <= MAX_BYTES);
        }
        assert_eq!(cache.get(&key(0)), None);
    }

    #[test]
    fn flags_and_the_haystack_keep_translations_apart() {
        let of_str = |text| classes(text, Haystack::Str).unwrap();
        assert_ne!(of_str("[k ]"), of_str("(?i)[k ]"));
        assert_ne!(of_str("[k ]"), of_str("(?x)[k ]"));
        assert_ne!(of_str("(?i)[k ]"), of_str("(?i-u)[k ]"));
        assert_ne!(of_str("."), of_str("(?s)."));
        assert_ne!(of_str("."), of_str("(?R)."));
        assert!(classes("(?-u)[^k]", Haystack::Bytes).is_ok());
        assert!(classes("(?-u)[^k]", Haystack::Str).is_err());
    }

    #[test]
    fn a_cached_class_is_still_paid_for() {
        // The estimate takes the inner class to have every character, though it has few.
        let class = |number| format!(r"[[^\x00-\x{{10FF00}}]{number}]");
        let text: String = (0..40).map(class).collect();
        let refusal = classes(&format!("(?i){text}"), Haystack::Str);
        assert!(refusal.as_ref().is_err_and(|message| message.contains("too long to work out")));
        assert_eq!(classes(&format!("(?i){text}"), Haystack::Str), refusal);
    }
}
