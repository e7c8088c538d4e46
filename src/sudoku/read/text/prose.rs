//! Tells words from cells, and says which words are known to be no puzzle.

use super::alphabet::count_letters;
use super::{CellMark, Row, Style};

/// Whether `row` is words, as opposed to a row of letter symbols or a row with a mistake in it.
pub fn is_prose(row: &Row) -> bool {
    if row.style != Style::Packed {
        return has_mostly_foreign_cells(row);
    }
    // A line that does not split into cells has a mark for each character, as a packed row has.
    let words = row.words();
    counts_columns(&words)
        || is_column_names(&row.text, &words)
        || is_size(&row.text)
        || is_short_name(row)
        || is_sentence(row, &words)
        || is_word(row, &words)
}

/// Half of the cells or more are empty or no symbol, as in a spreadsheet's title: `Puzzle 1,,,`.
fn has_mostly_foreign_cells(row: &Row) -> bool {
    let foreign = count_foreign(row);
    let empty = row.marks.iter().filter(|&&mark| mark == CellMark::Empty).count();
    let is_mostly_foreign = foreign > 0 && foreign * 2 + empty >= row.width();
    // `1 @ @ 4` is a row all the same, whose blank is not one that is known.
    let is_row_with_odd_symbol =
        row.bad_word.is_none() && empty == 0 && row.width() >= 4 && foreign < row.width();
    is_mostly_foreign && !is_row_with_odd_symbol
}

/// A header such as `c1 c2 c3 c4`.
fn counts_columns(words: &[&str]) -> bool {
    words.len() >= 4
        && (1_usize..).zip(words).all(|(n, word)| word.eq_ignore_ascii_case(&format!("c{n}")))
}

/// A header such as `id,puzzle,solution`.
fn is_column_names(text: &str, words: &[&str]) -> bool {
    let names = words.iter().filter(|word| is_name(word)).count();
    text.contains([',', ';', '\t']) && names * 2 > words.len()
}

/// `id` is a name. `A` may be a symbol, and `xx3` two blanks and a digit.
fn is_name(word: &str) -> bool {
    word.len() > 1 && word.trim_start_matches(['x', 'X']).starts_with(char::is_alphabetic)
}

/// A title such as `16x16`.
fn is_size(text: &str) -> bool {
    let Some((rows, columns)) = text.trim().split_once(['x', '×']) else { return false };
    rows == columns && rows.parse::<u8>().is_ok()
}

/// A title such as `P12`, which is shorter than any row.
fn is_short_name(row: &Row) -> bool {
    row.width() < 4 && row.text.contains(char::is_alphabetic)
}

/// Words of different lengths, as in `Grid 01`. A row is written in equal groups, or has bars.
fn is_sentence(row: &Row, words: &[&str]) -> bool {
    longest_run_of_letters(&row.text) >= 3 && differ_in_length(words) && !row.has_bars()
}

/// Mostly letters, which cannot be the symbols of a row: `Easy` or `HARD`, but not `ABDC`.
fn is_word(row: &Row, words: &[&str]) -> bool {
    let foreign = count_foreign(row);
    let letters = count_letters(&row.marks) + foreign;
    let is_mostly_letters = letters > 0 && letters * 2 >= row.width();
    // `o1o2` is more likely a row with `o` for its blanks.
    let may_be_words =
        longest_run_of_letters(&row.text) >= 2 || differ_in_length(words) || foreign == row.width();
    is_mostly_letters && may_be_words && fits_no_alphabet(row)
}

/// `Café` has a foreign letter, `Abba` mixes cases, and `HARD` has a letter that a side of 4 lacks.
fn fits_no_alphabet(row: &Row) -> bool {
    let is_mixed_case =
        row.text.contains(char::is_uppercase) && row.text.contains(char::is_lowercase);
    count_foreign(row) > 0 || is_mixed_case || row.least_side() > row.width()
}

fn count_foreign(row: &Row) -> usize {
    row.marks.iter().filter(|mark| matches!(mark, CellMark::Foreign(_))).count()
}

/// An `x` at either end of a run does not count, as it may be a blank.
fn longest_run_of_letters(text: &str) -> usize {
    let runs = text.split(|c: char| !c.is_alphabetic());
    runs.map(|run| run.trim_matches(['x', 'X']).chars().count()).max().unwrap_or(0)
}

fn differ_in_length(words: &[&str]) -> bool {
    words.iter().any(|word| word.len() != words[0].len())
}

/// An MD5 or SHA sum, such as `d41d8cd98f00b204e9800998ecf8427e`.
/// No row of a grid repeats its symbols as one of these does.
pub fn is_checksum(text: &str) -> bool {
    let is_hex = [32, 40, 64].contains(&text.len()) && text.bytes().all(|b| b.is_ascii_hexdigit());
    is_hex
        && text.contains(char::is_alphabetic)
        && text.contains(['5', '6', '7', '8', '9'])
        && text.chars().any(|c| c != '0' && text.matches(c).count() > 1)
}

/// Whether words hold a run of characters that may be a puzzle in some code that is not known,
/// such as `53b7d6b195d98d6a8c6c34b8a3b17c2c6`. Such a line must not pass for a title.
pub fn may_hide_a_puzzle(text: &str) -> bool {
    let is_code = |word: &str| word.len() >= 30 && word.matches(char::is_numeric).count() >= 17;
    text.split([' ', '\t', ',', ';', '/']).any(|word| is_code(word) && !is_checksum(word))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_examples_in_the_comments_hold() {
        let words = [
            "Puzzle 1,,,",
            "c1 c2 c3 c4",
            "id,puzzle,solution",
            "16x16",
            "P12",
            "Grid 01",
            "Easy",
            "HARD",
            "Café",
            "Abba",
        ];
        for text in words {
            assert!(is_prose(&Row::split(1, text.into())), "{text}");
        }
        for text in ["1 @ @ 4", "ABDC", "o1o2"] {
            assert!(!is_prose(&Row::split(1, text.into())), "{text}");
        }
        assert!(is_checksum("d41d8cd98f00b204e9800998ecf8427e"));
        assert!(may_hide_a_puzzle("53b7d6b195d98d6a8c6c34b8a3b17c2c6"));
    }
}
