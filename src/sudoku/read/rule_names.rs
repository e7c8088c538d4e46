//! What each rule is called in every notation.
//!
//! The readers look their names up here, and so does the test for a member of a data set that looks
//! like a rule. So no rule is known to one of them and passed over by another.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

/// A rule, or a family of rules, that some notation has a name for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    AntiKing,
    AntiKnight,
    Arrow,
    Between,
    BlackDot,
    Cage,
    Clone,
    ContainAtLeast,
    ContainExact,
    CountingCircles,
    DoubleArrow,
    Entropic,
    EqualSums,
    Indexer,
    Lockout,
    Lunchbox,
    Modular,
    Nabner,
    NumberedRoom,
    PillArrow,
    SameValues,
    Skyscraper,
    SlowThermometer,
    SumLine,
    Table,
    XSum,
    Zipper,
    Diagonal,
    Disjoint,
    Even,
    ExtraRegion,
    GreaterThan,
    Jigsaw,
    LittleKiller,
    Maximum,
    Minimum,
    Negative,
    NonConsecutive,
    Odd,
    Palindrome,
    Quadruple,
    RegionSum,
    Renban,
    Sandwich,
    StrictKropki,
    StrictXv,
    Sum,
    Thermometer,
    V,
    Whisper,
    WhiteDot,
    Windoku,
    X,
    Xv,
    /// Rules of any kind.
    Unspecified,
}

/// Each rule's names in constraint strings, in f-puzzles, and in other programs' JSON.
const NAMES: &[(Name, &str, &str, &str)] = &[
    (Name::AntiKing, "AntiKing", "antiking", "king"),
    (Name::AntiKnight, "AntiKnight", "antiknight", "knight"),
    (Name::Arrow, "Arrow", "arrow", ""),
    (Name::Between, "Between", "betweenline", ""),
    (Name::BlackDot, "BlackDot", "ratio", ""),
    (Name::Cage, "Cage", "killercage", "killer"),
    (Name::Clone, "", "clone", ""),
    (Name::Diagonal, "Diagonal", "diagonal+ diagonal-", "sudokux"),
    (Name::Disjoint, "DisjointSets", "disjointgroups", "disjoint"),
    (Name::Even, "", "even", ""),
    (Name::ExtraRegion, "AllDifferent", "extraregion", ""),
    (Name::GreaterThan, "GreaterThan", "", "inequality inequalities"),
    (Name::Jigsaw, "Jigsaw", "", "region irregular"),
    (Name::LittleKiller, "LittleKiller", "littlekillersum", ""),
    (Name::Maximum, "", "maximum", ""),
    (Name::Minimum, "", "minimum", ""),
    (Name::Negative, "", "negative", ""),
    (Name::NonConsecutive, "AntiConsecutive", "nonconsecutive", ""),
    (Name::Odd, "", "odd", ""),
    (Name::Palindrome, "Palindrome", "palindrome", ""),
    (Name::Quadruple, "Quad", "quadruple", ""),
    (Name::RegionSum, "RegionSumLine", "regionsumline", "regionsum"),
    (Name::Renban, "Renban", "renban", ""),
    (Name::Sandwich, "Sandwich", "sandwichsum", ""),
    (Name::StrictKropki, "StrictKropki", "", "kropki"),
    (Name::StrictXv, "StrictXV", "", ""),
    (Name::Sum, "Sum", "", ""),
    (Name::Thermometer, "Thermo", "thermometer", ""),
    (Name::V, "V", "", ""),
    (Name::Whisper, "Whisper", "whispers", "germanwhispers"),
    (Name::WhiteDot, "WhiteDot", "difference", "consecutive dot"),
    (Name::Windoku, "Windoku", "", "hyper hypersudoku"),
    (Name::X, "X", "", ""),
    (Name::Xv, "", "xv", ""),
    (Name::ContainAtLeast, "ContainAtLeast", "", ""),
    (Name::ContainExact, "ContainExact", "", ""),
    (Name::CountingCircles, "CountingCircles", "", ""),
    (Name::DoubleArrow, "DoubleArrow", "doublearrow", ""),
    (Name::Entropic, "Entropic", "entropicline", ""),
    (Name::EqualSums, "EqualSum", "", ""),
    (Name::Indexer, "Indexing", "columnindexer rowindexer", ""),
    (Name::Lockout, "Lockout", "", ""),
    (Name::Lunchbox, "Lunchbox", "", ""),
    (Name::Modular, "Modular", "modularline", ""),
    (Name::Nabner, "", "nabner", ""),
    (Name::NumberedRoom, "NumberedRoom", "", ""),
    (Name::PillArrow, "PillArrow", "", ""),
    (Name::SameValues, "SameValues", "", ""),
    (Name::Skyscraper, "Skyscraper", "skyscraper", ""),
    (Name::SlowThermometer, "", "slowthermometer", ""),
    (Name::SumLine, "SumLine", "", ""),
    (Name::Table, "Pair PairX Binary BinaryX", "", ""),
    (Name::XSum, "XSum", "xsum", ""),
    (Name::Zipper, "Zipper", "zipperline", ""),
    (Name::Unspecified, "", "", "rule ruleset constraint"),
];

/// Names that data sets also use for other things, such as a `ratio` of 0.4 or a `region` of "EU".
const EVERYDAY_WORDS: &str = "x v sum ratio difference maximum minimum negative odd even between clone \
    quad dot region or and pair binary indexing modular rule ruleset constraint";

fn has_word(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

/// `name` in lower case, without what stands between its words or a plural's ending.
fn stem(name: &str) -> String {
    let letters: String = name.chars().filter(char::is_ascii_alphabetic).collect();
    letters.to_ascii_lowercase().trim_end_matches('s').to_owned()
}

impl Name {
    pub fn in_constraint_string(name: &str) -> Option<Self> {
        NAMES.iter().find(|row| has_word(row.1, name)).map(|row| row.0)
    }

    pub fn in_fpuzzles(key: &str) -> Option<Self> {
        NAMES.iter().find(|row| has_word(row.2, key)).map(|row| row.0)
    }

    /// The rule that `name` stands for in any notation, however it is capitalised or hyphenated.
    pub fn in_any_spelling(name: &str) -> Option<Self> {
        let wanted = stem(name);
        let names = |row: &&(Self, &str, &str, &str)| {
            [row.1, row.2, row.3]
                .iter()
                .flat_map(|names| names.split_whitespace())
                .any(|known| stem(known) == wanted)
        };
        NAMES.iter().find(names).map(|row| row.0)
    }
}

/// How much the name of a member or a column says that it states a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    None,
    /// It does if it holds a list of things, or a long text.
    EverydayWord,
    /// It has a rule's name in it. So it also does if it is `true`, but not if it is a count.
    Part,
    Rule,
}

/// Each record of a data set has the same names, so the answers are kept.
pub fn likeness(name: &str) -> Likeness {
    const MOST_KEPT: usize = 1000;
    thread_local! {
        static KNOWN: RefCell<FxHashMap<String, Likeness>> = RefCell::default();
    }
    KNOWN.with_borrow_mut(|known| {
        known.get(name).copied().unwrap_or_else(|| {
            let likeness = work_out_likeness(name);
            known.extend((known.len() < MOST_KEPT).then(|| (name.to_owned(), likeness)));
            likeness
        })
    })
}

fn work_out_likeness(name: &str) -> Likeness {
    let whole = stem(name);
    let is_part = |known: &str| {
        let known = stem(known);
        known.len() > 4
            && whole.contains(&known)
            && !has_word(EVERYDAY_WORDS, &known)
            && known != "consecutive"
    };
    let all_names =
        || NAMES.iter().flat_map(|row| [row.1, row.2, row.3]).flat_map(str::split_whitespace);
    if has_word(EVERYDAY_WORDS, &whole) {
        Likeness::EverydayWord
    } else if Name::in_any_spelling(name).is_some() {
        Likeness::Rule
    } else if all_names().any(is_part)
        || ["cage", "region", "constraint", "consecutive"].iter().any(|part| whole.contains(part))
    {
        Likeness::Part
    } else {
        Likeness::None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sudoku::rules::Rule;

    #[test]
    fn every_name_of_a_rule_looks_like_one_and_other_words_do_not() {
        let notations = NAMES.iter().flat_map(|row| [row.1, row.2]).flat_map(str::split_whitespace);
        for name in notations.chain(Rule::BY_NAME.map(|known| known.0)).chain([
            "anti_king",
            "killerCages",
            "is_diagonal",
        ]) {
            assert_ne!(likeness(name), Likeness::None, "{name}");
        }
        for name in ["duration", "generations", "ranking", "id", "summary", "source"] {
            assert_eq!(likeness(name), Likeness::None, "{name}");
        }
    }
}
