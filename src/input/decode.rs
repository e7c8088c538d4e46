//! Finds a stream's encoding from its first bytes.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

pub type Stream = Box<dyn Read + Send>;

/// The first bytes of some binary formats that often hold data sets, and the advice for each.
const OTHER_FORMS: [(&[u8], &str); 4] = [
    (b"\x1f\x8b", "a gzip file; unpack it, as in 'gzip -dc FILE | satpuzzle ...'"),
    (b"PK\x03\x04", "a zip file (as .xlsx and .npz are); unpack it, or save it as CSV"),
    (b"PAR1\x15", "a Parquet file; export it as CSV or JSON Lines"),
    (b"\x93NUMPY", "a NumPy file; write it as text, with a puzzle on each line (numpy.savetxt)"),
];

/// Turns UTF-16 into UTF-8, passes other text through, and refuses what is not text.
pub fn as_text(mut stream: Stream) -> io::Result<Stream> {
    // Only what has already arrived is looked at, so a program at a pipe's end is not kept waiting.
    let mut start = vec![0; 1024];
    let mut length = 0;
    while length < 4 {
        let count = stream.read(&mut start[length..])?;
        if count == 0 {
            stream = Box::new(io::empty());
            break;
        }
        length += count;
    }
    start.truncate(length);
    if let Some((_, advice)) = OTHER_FORMS.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err(io::Error::other(format!("this is {advice}")));
    }
    let wide = utf16(&start);
    if wide.is_none() && looks_binary(&start) {
        return Err(io::Error::other("this is not a text file in UTF-8, UTF-16 or Latin-1"));
    }
    let whole = Cursor::new(start).chain(stream);
    let Some(encoding) = wide else { return Ok(Box::new(whole)) };
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(whole)))
}

/// Whether more than one byte in twenty is a control code that no text has, as in a PNG file.
fn looks_binary(start: &[u8]) -> bool {
    let is_odd = |byte: &u8| *byte < b' ' && !b"\t\n\r\x0c\x1a\x1b".contains(byte);
    start.iter().filter(|byte| is_odd(byte)).count() > 1 + start.len() / 20
}

/// Without a byte-order mark, UTF-16 shows itself by the zero half of each ASCII character, as in
/// `1\02\0` for `12`.
fn utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset: usize| start.iter().skip(offset).step_by(2).filter(|&&b| b == 0).count();
    let even_zeros = zeros(0);
    let odd_zeros = zeros(1);
    match start {
        // The mark of UTF-32.
        [0xff, 0xfe, 0, 0, ..] => None,
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if even_zeros == 0 && odd_zeros * 4 > start.len() => Some(UTF_16LE),
        _ if odd_zeros == 0 && even_zeros * 4 > start.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Reads `bytes` as UTF-8, or else as Latin-1. Any other 8-bit encoding keeps its ASCII, and so its
/// puzzles.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(bytes);
    text
}

/// The bytes that [`decode`] made `text` of. Latin-1 has a character for each byte, so none is lost.
pub fn encode(text: &str, is_8_bit: bool) -> Cow<'_, [u8]> {
    if !is_8_bit {
        return text.as_bytes().into();
    }
    let (bytes, _encoding, _had_errors) = WINDOWS_1252.encode(text);
    bytes
}
