//! What each rule is called in every notation.
//!
//! The readers look their names up here, and so does the test for a member of a data set that looks
//! like a rule. With one table, no rule can be known in one place and overlooked in another.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

/// Each rule's names in constraint strings, in f-puzzles, and in other programs' JSON.
/// Spaces separate several names in one notation.
/// The last rows gather the rules whose names are never translated from one notation to another.
const NAMES: &[[&str; 3]] = &[
    ["AntiKing", "antiking", "king"],
    ["AntiKnight", "antiknight", "knight"],
    ["Arrow", "arrow", ""],
    ["Between", "betweenline", ""],
    ["", "clone", ""],
    ["Indexing", "columnindexer rowindexer", ""],
    ["Diagonal", "diagonal+ diagonal-", "sudokux"],
    ["WhiteDot", "difference", "consecutive dot"],
    ["DisjointSets", "disjointgroups", "disjoint"],
    ["DoubleArrow", "doublearrow", ""],
    ["Entropic", "entropicline", ""],
    ["", "even", ""],
    ["AllDifferent", "extraregion", ""],
    ["Cage", "killercage", "killer"],
    ["LittleKiller", "littlekillersum", ""],
    ["", "maximum", ""],
    ["", "minimum", ""],
    ["Modular", "modularline", ""],
    ["", "nabner", ""],
    ["", "negative", ""],
    ["AntiConsecutive", "nonconsecutive", ""],
    ["", "odd", ""],
    ["Palindrome", "palindrome", ""],
    ["Quad", "quadruple", ""],
    ["BlackDot", "ratio", ""],
    ["RegionSumLine", "regionsumline", "regionsum"],
    ["Renban", "renban", ""],
    ["Sandwich", "sandwichsum", ""],
    ["Skyscraper", "skyscraper", ""],
    ["", "slowthermometer", ""],
    ["Thermo", "thermometer", ""],
    ["Whisper", "whispers", "germanwhispers"],
    ["Windoku", "", "hyper hypersudoku"],
    ["XSum", "xsum", ""],
    ["", "xv", ""],
    ["Zipper", "zipperline", ""],
    ["GreaterThan Jigsaw StrictKropki", "", "inequality inequalities region irregular kropki"],
    ["ContainAtLeast ContainExact CountingCircles EqualSum Lockout Lunchbox NumberedRoom", "", ""],
    ["Binary BinaryX Pair PairX PillArrow SameValues StrictXV Sum SumLine V X", "", ANY_RULES],
];

/// Names for rules of any kind.
const ANY_RULES: &str = "rule ruleset constraint";

/// Names that data sets also use for other things, such as a `ratio` of 0.4 or a `region` of "EU".
const EVERYDAY_WORDS: &str = "x v sum ratio difference maximum minimum negative odd even between clone \
    quad dot region or and pair binary indexing modular rule ruleset constraint";

/// Whether `word` is among `words`, which are separated by spaces.
pub fn has_word(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

/// `name` in lower case, with only its letters and no final `s`: `Killer_Cages` gives `killercage`.
fn stem(name: &str) -> String {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).collect();
    letters.to_ascii_lowercase().trim_end_matches('s').to_owned()
}

pub fn is_in_constraint_strings(name: &str) -> bool {
    NAMES.iter().any(|[names, ..]| has_word(names, name))
}

pub fn is_in_fpuzzles(key: &str) -> bool {
    NAMES.iter().any(|[_, keys, _]| has_word(keys, key))
}

pub fn is_for_any_rules(name: &str) -> bool {
    has_word(ANY_RULES, &stem(name))
}

/// The row of [`NAMES`] that has `name` in any notation, however it is capitalised or hyphenated.
pub fn synonyms(name: &str) -> Option<[&'static str; 3]> {
    let wanted = stem(name);
    NAMES.iter().copied().find(|row| stems(row).any(|known| known == wanted))
}

fn stems(lists: &[&str]) -> impl Iterator<Item = String> {
    lists.iter().flat_map(|names| names.split_whitespace()).map(stem)
}

/// How much the name of a member or a column says that it states a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    None,
    /// A word such as `ratio`, which states a rule only if its value is a list or a long text.
    EverydayWord,
    /// A name such as `has_cages`, which has a rule's name in it. It states a rule if its value is
    /// `true`, a list or a long text, but not if it is a count.
    Part,
    /// A rule's own name, such as `anti_knight`.
    Rule,
}

/// How much `name` looks like a rule. The answers are cached, as each record of a data set has the
/// same names.
pub fn likeness(name: &str) -> Likeness {
    const MOST_KEPT: usize = 1000;
    thread_local! {
        static KNOWN: RefCell<FxHashMap<String, Likeness>> = RefCell::default();
    }
    KNOWN.with_borrow_mut(|known| {
        if let Some(&likeness) = known.get(name) {
            return likeness;
        }
        let likeness = work_out_likeness(name);
        if known.len() < MOST_KEPT {
            known.insert(name.to_owned(), likeness);
        }
        likeness
    })
}

fn work_out_likeness(name: &str) -> Likeness {
    let whole = stem(name);
    if has_word(EVERYDAY_WORDS, &whole) {
        Likeness::EverydayWord
    } else if synonyms(name).is_some() {
        Likeness::Rule
    } else if contains_a_rule_name(&whole) {
        Likeness::Part
    } else {
        Likeness::None
    }
}

/// Whether a stem such as `numcage` has a rule's name in it. Short and everyday names do not
/// count, or "ranking" would have a `king` and "duration" a `ratio`.
fn contains_a_rule_name(whole: &str) -> bool {
    let is_telling = |known: &String| known.len() > 4 && !has_word(EVERYDAY_WORDS, known);
    let mut telling = stems(NAMES.as_flattened()).filter(is_telling);
    telling.any(|part| whole.contains(&part))
        || ["cage", "region", "constraint"].iter().any(|part| whole.contains(part))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::rules::Rule;

    #[test]
    fn every_name_of_a_rule_looks_like_one_and_other_words_do_not() {
        let notations = NAMES.iter().flat_map(|row| [row[0], row[1]]);
        let flags = Rule::BY_NAME.map(|known| known.0);
        let lists = notations.chain(flags).chain(["anti_king killerCages is_diagonal"]);
        for name in lists.flat_map(str::split_whitespace) {
            assert_ne!(likeness(name), Likeness::None, "{name}");
        }
        for name in ["duration", "generations", "ranking", "id", "summary", "source"] {
            assert_eq!(likeness(name), Likeness::None, "{name}");
        }
    }
}
