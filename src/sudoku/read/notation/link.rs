//! Links that carry a variant: compressed f-puzzles JSON, or a constraint string.

use percent_encoding::percent_decode_str;

use super::constraints;

const LONGEST_DECOMPRESSED: usize = 4 << 20;
const BASE64: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// What `{"s`, the start of f-puzzles JSON, compresses to.
const COMPRESSED_START: &str = "N4Ig";
pub const SUDOKU_MAKER: &str =
    "this seems to be a Sudoku Maker puzzle, which satpuzzle does not read";
const SITES: &str = "sudokumaker. f-puzzles.com sudokupad. crackingthecryptic.com tinyurl.com \
    Interactive-Sudoku-Solver";

pub enum Carried {
    Json(String),
    Constraints(String),
}

/// `text` without the Markdown around a link.
fn address(text: &str) -> &str {
    let text = text.trim();
    let may_be_markdown = || !text.starts_with(['#', '{', '<']) && !text.contains("\":");
    match text.split_once("](").filter(|_| may_be_markdown()) {
        Some((_, target)) => target.rsplit_once(')').map_or(target, |(address, _)| address),
        None => text.strip_prefix("<http").map_or(text, |_| text[1..].trim_end_matches('>')),
    }
}

pub fn opens(text: &str) -> bool {
    // JSON and XML may hold a link among other things.
    if text.trim_start().starts_with(['{', '[', '<']) && address(text) == text.trim() {
        return false;
    }
    let word = address(text).split(' ').next().unwrap_or_default();
    let is_address = word.contains('/') && !word.starts_with(['/', '%']);
    let is_known = is_address && SITES.split(' ').any(|site| word.contains(site));
    let has_a_puzzle = word.contains("fpuzzlesN4") || word.contains("?load=N4");
    word.starts_with(COMPRESSED_START) || ((is_known || has_a_puzzle) && !word.starts_with('#'))
}

pub fn read(text: &str) -> Result<Carried, String> {
    // Links that have passed through other links are encoded more than once.
    let decode = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
    let text = decode(&decode(address(text)));
    if text.contains("sudokumaker.") {
        return Err(SUDOKU_MAKER.into());
    }
    let after = |mark: &str| Some(text.split_once(mark)?.1);
    let own_part = |text: &str| text.split(['&', '?', '#']).next().unwrap_or_default().to_owned();
    if let Some(string) = after("q=").map(own_part).filter(|string| constraints::opens(string)) {
        return Ok(Carried::Constraints(string.replace('+', " ")));
    }
    let bare = text.starts_with(COMPRESSED_START).then_some(text.as_str());
    let Some(compressed) = bare.or(after("fpuzzles")).or(after("load=")).or(after("/fpuz")) else {
        let is_scl = ["/scl", "/ctc", "=scl", "=ctc"].iter().any(|mark| text.contains(mark));
        return Err(String::from(if is_scl && text.len() > 150 {
            "SudokuPad's own format (scl) is not supported: use the link that has 'fpuzzles' in it"
        } else {
            "this link holds only an id, and no puzzle: open it and copy the long link"
        }));
    };
    // lz-string's form for links has `-` where base64 has `/`.
    let base64 = own_part(compressed).replace(' ', "+").replace('-', "/");
    match decompress(base64.trim_end_matches('='))? {
        json if json.contains("\"formatVersion\"") => Err(SUDOKU_MAKER.into()),
        json => Ok(Carried::Json(json)),
    }
}

fn decompress(compressed: &str) -> Result<String, String> {
    let damaged = || "this f-puzzles link is damaged or cut short".to_owned();
    let values: Vec<usize> =
        compressed.chars().map(|c| BASE64.find(c)).collect::<Option<_>>().ok_or_else(damaged)?;
    if decompressed_length(&values).ok_or_else(damaged)? > LONGEST_DECOMPRESSED {
        return Err("this link decompresses to more than the limit of 4 MiB".into());
    }
    // The decompressor reads one character ahead, so it needs the padding back.
    let wide = lz_str::decompress_from_base64(&format!("{compressed}=")).ok_or_else(damaged)?;
    Some(String::from_utf16_lossy(&wide)).filter(|text| !text.is_empty()).ok_or_else(damaged)
}

/// The length that lz-string's codes stand for, or some length past the limit.
///
/// A short link can stand for gigabytes, and the crate that decompresses takes no limit. So this
/// goes through the codes first, keeping only the length of each dictionary entry.
fn decompressed_length(values: &[usize]) -> Option<usize> {
    const END: usize = 2;
    let mut stream = values.iter().flat_map(|value| (0..6).rev().map(move |bit| value >> bit & 1));
    let mut read =
        |width: u32| (0..width).try_fold(0, |code, bit| Some(code | stream.next()? << bit));
    let (mut lengths, mut last, mut total) = (vec![0; END + 1], None::<usize>, 0);
    while total <= LONGEST_DECOMPRESSED {
        let highest_code = lengths.len() - usize::from(last.is_none());
        let length = match read(usize::BITS - highest_code.leading_zeros())? {
            END => break,
            // A new character follows, in 8 bits or in 16.
            code @ ..END => {
                read(8 << code)?;
                lengths.push(1);
                1
            }
            code if code == lengths.len() => last? + 1,
            code => *lengths.get(code)?,
        };
        lengths.extend(last.replace(length).map(|before| before + 1));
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
