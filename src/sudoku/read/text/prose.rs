//! Tells words from cells, and says which words are known to be no puzzle.

use super::mark::Mark;
use super::row::{Row, Style};

/// Words, as opposed to a row of letter symbols or a row with a mistake in it.
pub fn is_prose(row: &Row) -> bool {
    let count = |test: fn(&Mark) -> bool| row.marks.iter().filter(|mark| test(mark)).count();
    let foreign = count(|mark| matches!(mark, Mark::Foreign(_)));
    let letters = count(|mark| matches!(mark, Mark::Letter(_)));
    if row.style != Style::Packed {
        let empty = count(|mark| *mark == Mark::Empty);
        let is_one_odd_symbol = row.bad_word.is_none() && empty == 0 && row.width() >= 4;
        let is_mostly_foreign = foreign > 0 && foreign * 2 + empty >= row.width();
        return is_mostly_foreign && !(is_one_odd_symbol && foreign < row.width());
    }
    let words = row.words();
    let runs = row.text.split(|c: char| !c.is_alphabetic());
    let longest_word = runs.map(|word| word.trim_matches(['x', 'X']).chars().count()).max();
    let is_uneven = words.iter().any(|word| word.len() != words[0].len());
    let is_mixed_case =
        row.text.contains(char::is_uppercase) && row.text.contains(char::is_lowercase);
    let is_no_alphabet = foreign > 0 || is_mixed_case || row.least_side() > row.width();
    let is_mostly_letters = letters + foreign > 0 && (letters + foreign) * 2 >= row.width();
    let is_short_name = row.width() < 4 && row.text.contains(char::is_alphabetic);
    let is_sentence = longest_word >= Some(3) && is_uneven && !row.has_bars();
    let may_be_words = longest_word >= Some(2) || is_uneven || foreign == row.width();
    let is_word = may_be_words && is_no_alphabet && is_mostly_letters;
    let is_heading = is_column_names(&row.text, &words) || is_size(&row.text);
    is_heading || is_short_name || is_sentence || is_word
}

fn is_column_names(text: &str, words: &[&str]) -> bool {
    let longer = words.iter().filter(|word| word.len() > 1);
    let stems = longer.map(|word| word.trim_start_matches(['x', 'X']));
    let names = stems.filter(|stem| stem.starts_with(char::is_alphabetic)).count();
    let is_numbered = |(word, n): (&&str, usize)| word.eq_ignore_ascii_case(&format!("c{n}"));
    let counts_columns = words.len() >= 4 && words.iter().zip(1..).all(is_numbered);
    counts_columns || text.contains([',', ';', '\t']) && names * 2 > words.len()
}

/// A title such as `16x16`.
fn is_size(text: &str) -> bool {
    let (rows, columns) = text.trim().split_once(['x', '×']).unwrap_or_default();
    rows == columns && rows.parse::<u8>().is_ok()
}

/// An MD5 or SHA sum. No row of a grid repeats its symbols as one of these does.
pub fn is_checksum(text: &str) -> bool {
    let repeats = |c: char| c != '0' && text.matches(c).count() > 1;
    let is_high = |c: char| ('5'..='9').contains(&c);
    let is_hex = [32, 40, 64].contains(&text.len()) && text.bytes().all(|b| b.is_ascii_hexdigit());
    is_hex && text.contains(char::is_alphabetic) && text.contains(is_high) && text.contains(repeats)
}

/// Whether words hold a run of characters that may be a puzzle in some code that is not known.
/// Such a line must not pass for a title.
pub fn may_hide_a_puzzle(text: &str) -> bool {
    let is_code = |word: &str| word.len() >= 30 && word.matches(char::is_numeric).count() >= 17;
    text.split([' ', '\t', ',', ';', '/']).any(|word| is_code(word) && !is_checksum(word))
}
