//! Decides whether a file is a data set, and gives one item for each of its records.

use std::collections::VecDeque;

use super::choose::{Choice, Selector, read_field};
use super::json::{JsonValues, opens_an_object};
use super::{
    Beside, Contents, CsvTable, ItemOrFault, Record, SAMPLE, collection::Collection, header,
};
use crate::input::{Fault, Lines, PuzzleReader, Remedy, dimacs};

/// One item, and the record that it came from if there was one.
pub struct Read<T> {
    pub item: Result<T, Fault>,
    pub record: Option<Record>,
}

enum DataSet {
    Table(Box<CsvTable>),
    Json(Collection),
}

/// A data set that has been seen in the lines ahead.
struct Detected {
    data_set: DataSet,
    /// How many lines, such as a title, stand above it.
    lines_above: usize,
}

/// Gives the items of one file, whether it is a data set or plain text.
pub struct Reader<C: Contents> {
    /// The reader of plain text. It holds the lines, even while they are read as a data set.
    plain: C::Plain,
    /// `None` while the lines ahead are plain text.
    data_set: Option<DataSet>,
    choice: Choice<C>,
    /// The first records, which were read ahead to choose the field and are still to be given out.
    sample: VecDeque<Result<Record, Fault>>,
    /// The further items of a bare value (one with no fields) that held several.
    ready: VecDeque<ItemOrFault<C>>,
    /// Set once the rest of the file has been refused.
    is_refused: bool,
    pub has_byte_order_mark: bool,
    /// What the user has yet to hear about parts of the file that are not used.
    pub notes: Vec<Fault>,
}

impl<C: Contents> Reader<C> {
    /// Looks at the first records. The error is why the whole file is refused.
    pub fn open(mut lines: Lines, contents: C, selector: &Selector) -> Result<Self, Fault> {
        lines.open().map_err(|error| Fault::new(1, error.to_string()))?;
        dimacs::refuse(&mut lines)?;
        let choice = Choice { contents, selector: selector.clone(), path: None, puzzles: vec![] };
        let mut data_set = None;
        let mut notes = Vec::new();
        if let Some(detected) = detect(&mut lines, &choice) {
            data_set = Some(detected.data_set);
            let title_line = take_preface(&mut lines, detected.lines_above);
            if let Some(line) = title_line
                && !selector.appended.is_empty()
            {
                let append = selector.flag_names.append;
                let note = format!("{append} leaves out what stands above the records");
                notes.push(Fault::new(line, note));
            }
        }
        if let Some(DataSet::Table(table)) = &data_set {
            lines.pass_over(table.header.height);
        }
        let mut reader = Self {
            has_byte_order_mark: lines.has_byte_order_mark,
            plain: choice.contents.plain(lines),
            data_set,
            choice,
            sample: VecDeque::new(),
            ready: VecDeque::new(),
            is_refused: false,
            notes,
        };
        reader.settle()?;
        reader.prepare_to_append(&selector.appended)?;
        Ok(reader)
    }

    /// Whether this is a data set, and not plain text or a list of bare puzzles.
    pub fn has_records(&self) -> bool {
        let is_bare = |record: &Record| !record.has_fields() && record.fault().is_ok();
        !self.sample.iter().all(|next| next.as_ref().is_ok_and(is_bare))
    }

    /// Fails unless the records can be written back with `names` added. It fails too if some flag
    /// needs records and the file has none.
    pub fn prepare_to_append(&mut self, names: &[String]) -> Result<(), Fault> {
        self.choice.selector.appended = names.to_vec();
        let append = self.choice.selector.flag_names.append;
        if !names.is_empty()
            && let Some(Record::Row(row)) = records(&self.sample).first()
            && let Some(delimiter) = row.unknown_delimiter()
        {
            let cause = format!(
                "the columns seem to be divided by '{delimiter}', so {append} cannot tell where a row \
                 ends; divide them by commas, semicolons or tabs"
            );
            return Err(Fault::new(row.line, cause));
        }
        for record in records(&self.sample) {
            let Some(name) = names.iter().find(|name| record.has_name(name)) else { continue };
            let cause = format!("{append} would add '{name}', but that name is taken");
            return Err(Fault::new(record.line(), cause).with(Remedy::ChangeThePrefix));
        }
        let Choice { selector, contents, .. } = &self.choice;
        if let Some(flag) = selector.flag_that_needs_records(contents.are_answers())
            && !self.has_records()
        {
            let cause = format!("{flag} needs records: CSV under a header, or JSON objects");
            return Err(Fault::new(1, cause));
        }
        Ok(())
    }

    /// Whether the next item is sure to come without waiting for another program to write.
    pub fn is_ready(&mut self) -> bool {
        !self.sample.is_empty() || !self.ready.is_empty() || self.has_more_at_hand()
    }

    fn has_more_at_hand(&mut self) -> bool {
        let has_text = |row: &str| !row.trim().is_empty();
        match &mut self.data_set {
            None => self.plain.is_ready(),
            Some(DataSet::Table(_)) => self.plain.lines().is_ready_with(has_text),
            Some(DataSet::Json(collection)) => collection.is_ready(self.plain.lines()),
        }
    }

    /// Chooses the field by the first records, or by those that have arrived on a pipe.
    fn settle(&mut self) -> Result<(), Fault> {
        self.choice.path = None;
        while self.wants_a_larger_sample() {
            let Some(next) = self.next_record() else { break };
            self.sample.push_back(next);
        }
        if let Some(note) = self.choice.settle(&records(&self.sample))? {
            self.notes.push(note);
        }
        Ok(())
    }

    /// Whether to read one more record ahead. On a pipe, only the first is waited for.
    fn wants_a_larger_sample(&mut self) -> bool {
        self.sample.is_empty() || (self.sample.len() < SAMPLE && self.has_more_at_hand())
    }

    fn next_record(&mut self) -> Option<Result<Record, Fault>> {
        let lines = self.plain.lines();
        let next = match self.data_set.as_mut()? {
            DataSet::Table(table) => table.next(lines).map(|row| Ok(Record::Row(row))),
            DataSet::Json(collection) => collection.next(lines, &self.choice, &mut self.notes),
        };
        match &next {
            None => self.data_set = None,
            Some(Ok(Record::Row(row))) if row.swallows_a_row() => {
                let cause = "a quoted value here runs over lines that look like rows of their own";
                self.notes.push(Fault::new(row.line, cause));
            }
            Some(_) => {}
        }
        next
    }

    fn read_record(&mut self, record: &Record) -> ItemOrFault<C> {
        if !record.has_fields() {
            return self.read_bare(record);
        }
        if self.choice.path.is_none()
            && let Some(note) = self.choice.settle(&[record])?
        {
            self.notes.push(note);
        }
        self.choice.read(record)
    }

    /// The first item of a value that has no fields. Any others are left in `ready`.
    fn read_bare(&mut self, record: &Record) -> ItemOrFault<C> {
        record.fault()?;
        let contents = &self.choice.contents;
        if contents.are_answers() {
            return read_field(record, "", contents);
        }
        if let Some(field) = record.field("") {
            self.ready.extend(contents.read(&field, &Beside { record, path: "" }));
        }
        let Some(item) = self.ready.pop_front() else {
            return Err(Fault::new(record.line(), "this is neither a puzzle nor a record"));
        };
        // For a stray line, or a value that is written back, faults after the first item are
        // dropped. If the first item is itself a fault, so is all that follows it.
        if matches!(record, Record::Stray(..)) || !self.choice.selector.appended.is_empty() {
            self.ready.retain(|more| more.is_ok() && item.is_ok());
        }
        item
    }
}

/// The item of a text that has to hold exactly one. `line_of` says where an item starts.
pub fn only_item<C: Contents>(
    lines: Lines,
    contents: C,
    line_of: fn(&C::Item) -> usize,
) -> ItemOrFault<C> {
    let mut reader = Reader::open(lines, contents, &Selector::default())?;
    let Some(first) = reader.next() else {
        return Err(Fault::new(1, "there is no puzzle here"));
    };
    let first = first.item?;
    if let Some(second) = reader.next() {
        let line = line_of(&second.item?);
        return Err(Fault::new(line, "a second puzzle starts here, and only one is wanted"));
    }
    // A note may tell of another puzzle in a record. The caller gets no notes, so it is an error.
    if let Some(note) = reader.notes.pop() {
        let cause = format!("only one puzzle is wanted, but {}", note.cause);
        return Err(Fault::new(note.line, cause));
    }
    Ok(first)
}

/// Takes `count` lines, and gives the number of the last that has a letter or a digit.
fn take_preface(lines: &mut Lines, count: usize) -> Option<usize> {
    let mut title = None;
    for line in lines.take(count).flatten() {
        if line.text.contains(char::is_alphanumeric) {
            title = Some(line.number);
        }
    }
    title
}

/// The records of `sample` that have fields.
fn records(sample: &VecDeque<Result<Record, Fault>>) -> Vec<&Record> {
    sample.iter().flatten().filter(|record| record.has_fields()).collect()
}

impl<C: Contents> Iterator for Reader<C> {
    type Item = Read<C::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_refused {
            if let Some(item) = self.ready.pop_front() {
                return Some(Read { item, record: None });
            }
            if let Some(next) = self.sample.pop_front().or_else(|| self.next_record()) {
                let (mut item, record) = match next {
                    Ok(record) => (self.read_record(&record), Some(record)),
                    Err(fault) => (Err(fault), None),
                };
                self.plain.after_json(item.as_mut().ok());
                return Some(Read { item, record });
            }
            if let Some(item) = self.plain.next_item() {
                return Some(Read { item, record: None });
            }
            if !self.plain.has_come_to_json() {
                break;
            }
            self.data_set = Some(DataSet::Json(Collection::new(JsonValues::after_text())));
            if let Err(fault) = self.settle() {
                self.is_refused = true;
                return Some(Read { item: Err(fault), record: None });
            }
        }
        None
    }
}

/// The data set that starts here, or under a few lines of title. No line is taken.
fn detect<C: Contents>(lines: &mut Lines, choice: &Choice<C>) -> Option<Detected> {
    let Choice { contents, selector, .. } = choice;
    // Where JSON and plain text may mix, a line above JSON is its title, which the plain reader
    // takes.
    let mixes_forms = C::MIXES_FORMS && !selector.needs_records();
    let json = DataSet::Json(Collection::new(JsonValues::of_data_set(mixes_forms)));
    if contents.opens_json(lines) {
        return Some(Detected { data_set: json, lines_above: 0 });
    }
    if let Some(found) = header::find(lines, choice) {
        let data_set = DataSet::Table(Box::new(found.table));
        return Some(Detected { data_set, lines_above: found.index });
    }
    let index = header::after_titles(lines, contents);
    if !mixes_forms && opens_an_object(lines, index) {
        return Some(Detected { data_set: json, lines_above: index });
    }
    None
}
