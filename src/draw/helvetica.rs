//! Helvetica, which every PDF reader has, so that no font need be found or embedded.

/// The widths of the characters from the space to the tilde, in thousandths of the size.
const WIDTHS: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
/// What PDF's WinAnsiEncoding has from byte 128 on, before it goes on as Latin-1.
const BEFORE_LATIN_1: &str = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/// At a size of 1.
pub fn width(text: &str) -> f64 {
    let of = |c: char| WIDTHS.get((c as usize).wrapping_sub(32)).copied().unwrap_or(600);
    text.chars().map(|c| f64::from(of(c)) / 1000.0).sum()
}

/// The byte for a character, if the font has it.
pub fn code(c: char) -> Option<u8> {
    match c {
        ' '..='~' | '\u{a0}'..='ÿ' => Some(c as u8),
        _ => BEFORE_LATIN_1.chars().position(|known| known == c).map(|place| 128 + place as u8),
    }
}
