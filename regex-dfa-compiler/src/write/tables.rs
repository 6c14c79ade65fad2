//! Writes the macros' whole tables.

use regex_dfa_format::automata::{Alphabet, Scanner};
use regex_dfa_format::tables::{Part, SearchTable, Settings, Tokenizer};

use super::numbers::{bytes, narrowest};

/// The table of a lexer. `splitters` has the table of each rule's, which is empty if it has none.
pub fn tokenizer(alphabet: Alphabet, scanner: Scanner, splitters: &[Vec<u8>]) -> Vec<u8> {
    let used = splitters.iter().rposition(|table| !table.is_empty()).map_or(0, |last| last + 1);
    let mut bounds = vec![0];
    splitters[..used].iter().for_each(|table| bounds.push(bounds[bounds.len() - 1] + table.len()));
    let room = &mut Vec::new();
    let bounds = narrowest(&bounds, room);
    bytes(|out| Tokenizer { alphabet, scanner, splitters: &splitters.concat(), bounds }.write(out))
}

/// The table of a hosted search. `part` gives the bytes of each part.
pub fn search_table<'p>(settings: Settings, part: impl Fn(Part) -> &'p [u8]) -> Vec<u8> {
    bytes(|out| SearchTable::write(settings, part, out))
}

#[cfg(test)]
mod tests {
    use crate::write::samples;
    use regex_dfa_format::automata::{Positions, Tagged};
    use regex_dfa_format::tables::{CaptureEngine, Capturer};

    use super::*;

    #[test]
    fn a_tokenizer_reads_back() {
        let splitter = samples::tagged();
        let table = tokenizer(
            samples::alphabet(),
            samples::scanner(),
            &[Vec::new(), splitter.clone(), Vec::new()],
        );
        let tokenizer = Tokenizer::new(&table);
        assert_eq!(
            [0, 1, 2].map(|rule| tokenizer.splitter(rule)),
            [None, Some(Tagged::new(&splitter)), None]
        );
        assert_eq!(
            (tokenizer.scanner, Tokenizer::validate(&table, 3, 4)),
            (samples::scanner(), Ok(()))
        );
    }

    #[test]
    fn a_capturer_reads_back() {
        let (tagged, positions) = (samples::tagged(), samples::positions());
        for engine in [
            CaptureEngine::Tagged { dfa: Tagged::new(&tagged) },
            CaptureEngine::Simulation { positions: Positions::new(&positions) },
        ] {
            let capturer = Capturer { alphabet: samples::alphabet(), engine };
            let alphabet = bytes(|out| capturer.alphabet.write(out));
            let table = bytes(|out| engine.write(out));
            assert_eq!(
                (Capturer::new(&alphabet, &table), Capturer::validate(&alphabet, &table, 1, 4)),
                (capturer, Ok(()))
            );
            assert!(Capturer::validate(&alphabet, &table, 0, 4).is_err());
        }
    }
}
