//! Splits one line as CSV.

use std::cell::RefCell;
use std::io::{Cursor, SeekFrom};

use csv::{Position, Reader, ReaderBuilder, StringRecord};
use rustc_hash::FxHashMap;

type LineReader = Reader<Cursor<Vec<u8>>>;

/// Building a reader takes far longer than reading a row, so one is kept for each delimiter.
pub fn fields(line: &str, delimiter: u8) -> Option<StringRecord> {
    thread_local! {
        static READERS: RefCell<FxHashMap<u8, LineReader>> = RefCell::default();
    }
    READERS.with_borrow_mut(|readers| {
        let reader = readers.entry(delimiter).or_insert_with(|| {
            let mut builder = ReaderBuilder::new();
            builder.has_headers(false).flexible(true).delimiter(delimiter);
            let mut reader = builder.from_reader(Cursor::default());
            // Otherwise the reader would keep its first row, and give it out again.
            reader.set_byte_headers(csv::ByteRecord::new());
            reader
        });
        *reader.get_mut() = Cursor::new(line.into());
        reader.seek_raw(SeekFrom::Start(0), Position::new()).ok()?;
        reader.records().next()?.ok()
    })
}
