//! Helvetica, which every PDF reader has, so that no font need be found or embedded.

/// The widths of the characters from the space to the tilde, in thousandths of the size.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];

/// The width that is taken for any other character.
const OTHER_WIDTH: u16 = 600;

/// The width of `text` in type of size 1.
pub fn width(text: &str) -> f64 {
    text.chars().map(|c| f64::from(width_in_thousandths(c)) / 1000.0).sum()
}

fn width_in_thousandths(c: char) -> u16 {
    match c {
        ' '..='~' => WIDTHS[c as usize - ' ' as usize],
        _ => OTHER_WIDTH,
    }
}

/// The byte for a character, if the font has it.
pub fn code(c: char) -> Option<u8> {
    // PDF's WinAnsiEncoding is Windows-1252.
    let mut buffer = [0; 4];
    let (bytes, _, is_lacking) = encoding_rs::WINDOWS_1252.encode(c.encode_utf8(&mut buffer));
    if is_lacking || c.is_control() { None } else { Some(bytes[0]) }
}
