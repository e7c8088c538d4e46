//! Links that carry a puzzle: compressed f-puzzles JSON, a constraint string, or a classic grid.

use std::collections::VecDeque;

use percent_encoding::percent_decode_str;
use serde::de::IgnoredAny;

use super::constraints;
use crate::sudoku::{BLANK, Digit};

const LONGEST_DECOMPRESSED: usize = 4 << 20;
const BASE64: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// [`decompress_json`] stops looking for lost slashes once it has handled this many characters.
const MOST_WORK_ON_SLASHES: usize = 5_000_000;
/// The most slashes that are put back into one link. A `//` turns up about once in four thousand
/// characters.
const MOST_LOST_SLASHES: usize = 3;
/// What `{"s`, the start of f-puzzles JSON, compresses to.
const COMPRESSED_START: &str = "N4Ig";
pub const SUDOKU_MAKER: &str =
    "this seems to be a Sudoku Maker puzzle, which satpuzzle does not read";
/// A web address that has one of these words in it is taken for a link to a puzzle.
const SITES: &str = "sudokumaker. f-puzzles.com sudokupad. crackingthecryptic.com tinyurl.com \
    Interactive-Sudoku-Solver";

/// What a link holds, once it is decoded.
pub enum Carried {
    Json(String),
    Constraints(String),
    /// The 81 cells of a 9x9 grid.
    Classic(Vec<Digit>),
}

/// `text` without the Markdown around a link.
fn address(text: &str) -> &str {
    let text = text.trim();
    // `[a puzzle](https://…)`, unless it stands in a comment, in JSON or in XML.
    if let Some((_, target)) = text.split_once("](")
        && !text.starts_with(['#', '{', '<'])
        && !text.contains("\":")
    {
        return target.rsplit_once(')').map_or(target, |(address, _)| address);
    }
    // `<https://…>`
    if text.starts_with("<http") {
        return text[1..].trim_end_matches('>');
    }
    text
}

/// Whether `text` is a link to a puzzle, or the compressed part of one.
pub fn opens(text: &str) -> bool {
    // JSON and XML may hold a link among other things.
    if text.trim_start().starts_with(['{', '[', '<']) && address(text) == text.trim() {
        return false;
    }
    let word = address(text).split(' ').next().unwrap_or_default();
    // `sudokupad.app/abc`, but not a comment such as `//sudokupad.app`.
    let is_address = word.contains('/') && !word.starts_with(['/', '%']);
    let is_known = is_address && SITES.split(' ').any(|site| word.contains(site));
    let has_a_puzzle = ["fpuzzlesN4", "fpuzN4", "?load=N4"].iter().any(|mark| word.contains(mark));
    word.starts_with(COMPRESSED_START) || ((is_known || has_a_puzzle) && !word.starts_with('#'))
}

pub fn read(text: &str) -> Result<Carried, String> {
    // Links that have passed through other links are encoded more than once.
    let decode = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let text = decode(&decode(address(text)));
    if text.contains("sudokumaker.") {
        return Err(SUDOKU_MAKER.into());
    }
    if let Some(string) = value_after(&text, &["q="])
        && constraints::opens(string)
    {
        return Ok(Carried::Constraints(string.replace('+', " ")));
    }
    if text.starts_with(COMPRESSED_START) {
        return read_compressed(first_value(&text));
    }
    if let Some(compressed) = value_after(&text, &["fpuzzles", "load=", "/fpuz", "=fpuz"]) {
        return read_compressed(compressed);
    }
    // An id has ten characters or so, and may start with these letters by chance.
    if let Some(code) = value_after(&text, &["/scf", "=scf"])
        && code.len() > 12
    {
        return classic_grid(code).map(Carried::Classic);
    }
    let is_scl = ["/scl", "/ctc", "=scl", "=ctc"].iter().any(|mark| text.contains(mark));
    let cause = if is_scl && text.len() > 150 {
        "SudokuPad's own format (scl) is not supported: use the link that has 'fpuzzles' in it"
    } else {
        "this link holds only an id, and no puzzle: open it and copy the long link"
    };
    Err(cause.into())
}

/// The value that follows the first of `marks` that `link` has.
fn value_after<'a>(link: &'a str, marks: &[&str]) -> Option<&'a str> {
    let (_, rest) = marks.iter().find_map(|mark| link.split_once(mark))?;
    Some(first_value(rest))
}

/// `text` up to the link's next parameter or its fragment.
fn first_value(text: &str) -> &str {
    text.split(['&', '?', '#']).next().unwrap_or_default()
}

fn read_compressed(compressed: &str) -> Result<Carried, String> {
    // lz-string's form for links has `-` where base64 has `/`.
    let base64 = compressed.replace(' ', "+").replace('-', "/");
    let json = decompress_json(base64.trim_end_matches('='))?;
    if json.contains("\"formatVersion\"") {
        return Err(SUDOKU_MAKER.into());
    }
    Ok(Carried::Json(json))
}

/// SudokuPad's compact form. Each character stands for one cell, and for up to five blanks after it.
fn classic_grid(code: &str) -> Result<Vec<Digit>, String> {
    const CODES: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwx";
    let refusal = "this SudokuPad link (scf) is not just a classic 9x9 grid: use the link that has \
        'fpuzzles' in it, or type the grid";
    let mut cells = Vec::new();
    for character in code.chars() {
        let number = CODES.find(character).ok_or(refusal)?;
        cells.push((number % 10) as Digit);
        cells.extend(std::iter::repeat_n(BLANK, number / 10));
    }
    if cells.len() == 81 { Ok(cells) } else { Err(refusal.into()) }
}

/// Browsers and servers make `/` of `//` in a path. So if a link does not hold JSON as it stands,
/// each of its slashes is doubled in turn, and then each two of them, and so on.
fn decompress_json(compressed: &str) -> Result<String, String> {
    let is_json = |text: &String| serde_json::from_str::<IgnoredAny>(text).is_ok();
    let as_it_stands = decompress(compressed);
    if as_it_stands.as_ref().is_ok_and(is_json) {
        return as_it_stands;
    }
    // Each attempt is a text, and the index from which further slashes may be doubled in it.
    let mut attempts = VecDeque::from([(compressed.to_owned(), 0)]);
    let mut work = 0;
    while let Some((attempt, start)) = attempts.pop_front() {
        for (offset, _) in attempt[start..].match_indices('/') {
            let mut mended = attempt.clone();
            mended.insert(start + offset, '/');
            let text = decompress(&mended);
            if text.as_ref().is_ok_and(is_json) {
                return text;
            }
            work += mended.len() + text.map_or(0, |text| text.len());
            if work > MOST_WORK_ON_SLASHES {
                return as_it_stands;
            }
            if mended.len() < compressed.len() + MOST_LOST_SLASHES {
                attempts.push_back((mended, start + offset + 1));
            }
        }
    }
    as_it_stands
}

/// Undoes lz-string, the JavaScript compressor that f-puzzles uses.
fn decompress(compressed: &str) -> Result<String, String> {
    let damaged = || "this f-puzzles link is damaged or cut short".to_owned();
    let values: Vec<usize> =
        compressed.chars().map(|c| BASE64.find(c)).collect::<Option<_>>().ok_or_else(damaged)?;
    if decompressed_length(&values).ok_or_else(damaged)? > LONGEST_DECOMPRESSED {
        return Err("this link decompresses to more than the limit of 4 MiB".into());
    }
    // The decompressor reads one character ahead, so it needs the padding back.
    let wide = lz_str::decompress_from_base64(&format!("{compressed}=")).ok_or_else(damaged)?;
    if wide.is_empty() {
        return Err(damaged());
    }
    Ok(String::from_utf16_lossy(&wide))
}

/// The bits of some base64 values, the highest of each six first.
struct Bits<'a> {
    values: &'a [usize],
    position: usize,
}

impl Bits<'_> {
    /// The next `width` bits as a number, whose lowest bit comes first.
    fn read(&mut self, width: u32) -> Option<usize> {
        let mut number = 0;
        for place in 0..width {
            let value = self.values.get(self.position / 6)?;
            let bit = (value >> (5 - self.position % 6)) & 1;
            number |= bit << place;
            self.position += 1;
        }
        Some(number)
    }
}

/// The length that lz-string's codes stand for, or some length past the limit.
///
/// A short link can stand for gigabytes, and the crate that decompresses takes no limit. So this
/// goes through the codes first, keeping only the length of each dictionary entry.
fn decompressed_length(values: &[usize]) -> Option<usize> {
    // These codes have no entry. A new character follows the first two, in 8 bits or in 16.
    const NARROW_CHARACTER: usize = 0;
    const WIDE_CHARACTER: usize = 1;
    const END: usize = 2;
    let mut bits = Bits { values, position: 0 };
    let mut lengths = vec![0; END + 1];
    let mut last_length: Option<usize> = None;
    let mut total = 0;
    while total <= LONGEST_DECOMPRESSED {
        // Any code but the first may stand for the entry that it is about to make.
        let highest_code = if last_length.is_some() { lengths.len() } else { END };
        let code = bits.read(usize::BITS - highest_code.leading_zeros())?;
        let length = match code {
            END => break,
            NARROW_CHARACTER | WIDE_CHARACTER => {
                bits.read(if code == WIDE_CHARACTER { 16 } else { 8 })?;
                lengths.push(1);
                1
            }
            _ if code == lengths.len() => last_length? + 1,
            _ => *lengths.get(code)?,
        };
        // The new entry is the last text, and the first character of this one.
        if let Some(last_length) = last_length {
            lengths.push(last_length + 1);
        }
        last_length = Some(length);
        total += length;
    }
    Some(total)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_length_is_known_without_decompressing() {
        let varied: String =
            (0..5000).map(|n: u32| char::from_u32(n * n % 389 + 32).unwrap()).collect();
        for text in ["a", "abababababab", &"x".repeat(3000), &varied] {
            let compressed = lz_str::compress_to_base64(text);
            let values: Vec<usize> = compressed.chars().filter_map(|c| BASE64.find(c)).collect();
            assert_eq!(decompressed_length(&values), Some(text.chars().count()));
            assert_eq!(decompress(compressed.trim_end_matches('=')).unwrap(), text);
        }
    }

    #[test]
    fn a_link_is_read_with_its_double_slashes_collapsed() {
        // This character is sixteen ones, and base64 writes six ones as a slash.
        let text = "{\"size\":9,\"title\":\"a\u{ffff}b\"}";
        let whole = lz_str::compress_to_base64(text);
        let collapsed = whole.replace("//", "/");
        assert_ne!(whole, collapsed);
        for start in ["https:/sudokupad.app/fpuzzles", "https://sudokupad.app/?puzzleid=fpuz"] {
            assert!(opens(&format!("{start}{collapsed}")));
            let carried = read(&format!("{start}{collapsed}"));
            assert!(matches!(carried, Ok(Carried::Json(json)) if json == text));
        }
    }

    #[test]
    fn a_compact_link_has_a_cell_and_its_blanks_in_each_character() {
        let Ok(Carried::Classic(cells)) = read("https://sudokupad.app/scf5DvoooooooooooUI") else {
            panic!("the link is refused");
        };
        assert_eq!(
            (cells.len(), &cells[..5], &cells[79..]),
            (81, &[5, 3, 0, 7, 0][..], &[8, 0][..])
        );
        assert!(read("https://sudokupad.app/scf5DvoooooooooooUIx").is_err());
    }

    /// The codes for "x", "xx", "xxx" and so on. Compressing so much text would take far longer.
    fn growing_runs(runs: usize) -> String {
        let width = |entries: usize| usize::BITS - entries.leading_zeros();
        let longer = (4..runs + 3).map(|code| (code, width(code)));
        let codes = [(0, 2), (usize::from(b'x'), 8)]
            .into_iter()
            .chain(longer)
            .chain([(2, width(runs + 3) + 5)]);
        let bits: Vec<usize> =
            codes.flat_map(|(code, width)| (0..width).map(move |bit| code >> bit & 1)).collect();
        let symbol = |six: &[usize]| {
            BASE64.as_bytes()[six.iter().fold(0, |all, bit| all << 1 | bit)] as char
        };
        bits.chunks_exact(6).map(symbol).collect()
    }

    #[test]
    fn a_link_that_stands_for_too_much_is_refused() {
        assert_eq!(decompress(&growing_runs(4)).unwrap(), "x".repeat(10));
        let runs = (2 * LONGEST_DECOMPRESSED).isqrt() + 1;
        assert!(decompress(&growing_runs(runs)).unwrap_err().contains("4 MiB"));
    }
}
