//! Decides whether a file is a data set, and gives one item for each of its records.

use std::collections::VecDeque;

use super::choose::{Choice, Selector, read_field};
use super::collection::{Collection, Judge};
use super::csv::CsvTable;
use super::json::{Cut, Values, opens_an_object};
use super::record::{Beside, Record};
use super::{Contents, SAMPLE, header};
use crate::input::{Fault, Lines, PuzzleReader, dimacs};

/// One item, and the record that it came from if there was one.
pub struct Read<T> {
    pub item: Result<T, Fault>,
    pub record: Option<Record>,
}

enum DataSet {
    Table(Box<CsvTable>),
    Json(Values, Collection),
}

enum Unit {
    Record(Record),
    /// An item of a collection, which holds nothing but puzzles.
    Bare(Record),
    Broken(Fault, Option<Record>),
}

pub struct Reader<C: Contents> {
    contents: C,
    selector: Selector,
    /// It holds the lines, even while they are read as a data set.
    plain: C::Plain,
    data_set: Option<DataSet>,
    choice: Choice,
    sample: VecDeque<Unit>,
    /// What is left of a bare value that held several items.
    ready: VecDeque<Result<C::Item, Fault>>,
    is_refused: bool,
    /// What the user has yet to hear about parts of the file that are not used.
    pub notes: Vec<Fault>,
}

impl<C: Contents> Reader<C> {
    /// Looks at the first records. The error is why the whole file is refused.
    pub fn open(mut lines: Lines, contents: C, selector: &Selector) -> Result<Self, Fault> {
        lines.open().map_err(|error| Fault::new(1, error.to_string()))?;
        dimacs::refuse(&mut lines)?;
        let (data_set, preface) = detect(&mut lines, &contents, selector).unzip();
        let above = lines.by_ref().take(preface.unwrap_or(0)).flatten();
        let title = above.filter(|line| line.text.contains(char::is_alphanumeric)).last();
        let note = title.map(|line| {
            Fault::new(line.number, "--append leaves out what stands above the records")
        });
        lines.pass_over(usize::from(matches!(data_set, Some(DataSet::Table(_)))));
        let mut reader = Self {
            plain: contents.plain(lines),
            contents,
            selector: selector.clone(),
            data_set,
            choice: Choice::default(),
            sample: VecDeque::new(),
            ready: VecDeque::new(),
            is_refused: false,
            notes: Vec::from_iter(note.filter(|_| !selector.appended.is_empty())),
        };
        reader.settle()?;
        reader.append(&selector.appended)?;
        Ok(reader)
    }

    pub fn has_records(&self) -> bool {
        self.sample.iter().any(|unit| !matches!(unit, Unit::Bare(_)))
    }

    pub fn has_byte_order_mark(&mut self) -> bool {
        self.plain.lines().has_byte_order_mark
    }

    /// Fails unless the records can be written back with `names` added, and serve the other flags.
    pub fn append(&mut self, names: &[String]) -> Result<(), Fault> {
        self.selector.appended = names.to_vec();
        for record in records(&self.sample) {
            if let Some(name) = names.iter().find(|name| record.names().contains(&name.as_str())) {
                let cause =
                    format!("--append would add '{name}', but that name is taken (see --prefix)");
                return Err(Fault::new(record.line(), cause));
            }
        }
        let flag = self.selector.flag(self.contents.are_answers()).filter(|_| !self.has_records());
        let refusal = |flag| format!("{flag} needs records: CSV under a header, or JSON objects");
        flag.map_or(Ok(()), |flag| Err(Fault::new(1, refusal(flag))))
    }

    /// Whether the next item is sure to come without waiting for another program to write.
    pub fn is_ready(&mut self) -> bool {
        !self.sample.is_empty() || !self.ready.is_empty() || self.has_more_at_hand()
    }

    fn has_more_at_hand(&mut self) -> bool {
        match &mut self.data_set {
            None => self.plain.is_ready(),
            Some(DataSet::Table(_)) => {
                let lines = self.plain.lines();
                !lines.can_wait()
                    || (lines.is_ready()
                        && lines.look_ahead(0).is_none_or(|line| !line.text.trim().is_empty()))
            }
            Some(DataSet::Json(values, collection)) => {
                !collection.is_done() || values.is_ready(self.plain.lines())
            }
        }
    }

    /// Chooses the field by the first records, or by those that have arrived on a pipe.
    fn settle(&mut self) -> Result<(), Fault> {
        self.choice = Choice::default();
        while (self.sample.is_empty() || (self.sample.len() < SAMPLE && self.has_more_at_hand()))
            && let Some(unit) = self.next_unit()
        {
            self.sample.push_back(unit);
        }
        self.choice =
            Choice::new(&records(&self.sample), &self.selector, &self.contents, &mut self.notes)?;
        Ok(())
    }

    fn next_unit(&mut self) -> Option<Unit> {
        let lines = self.plain.lines();
        let unit = match self.data_set.as_mut()? {
            DataSet::Table(table) => table.next(lines).map(|row| {
                let cause = "a quoted value here runs over lines that look like rows of their own";
                self.notes.extend(row.swallows_a_row().then(|| Fault::new(row.line, cause)));
                Unit::Record(Record::Row(row))
            }),
            DataSet::Json(values, collection) => loop {
                let chosen = self.choice.path.as_deref();
                let judge = Judge { contents: &self.contents, selector: &self.selector, chosen };
                if let Some(value) = collection.next(judge, &mut self.notes) {
                    let unit = if value.node().is_object() { Unit::Record } else { Unit::Bare };
                    break Some(unit(Record::Json(value)));
                }
                break match values.next(lines) {
                    Some(Cut::Value(document, is_one_of_many)) => {
                        collection.start(document, is_one_of_many);
                        continue;
                    }
                    Some(Cut::Stray(line, None)) => Some(Unit::Bare(Record::Stray(line))),
                    Some(Cut::Stray(line, Some(fault))) => {
                        Some(Unit::Broken(fault, Some(Record::Stray(line))))
                    }
                    Some(Cut::Unreadable(fault)) => Some(Unit::Broken(fault, None)),
                    None => None,
                };
            },
        };
        if unit.is_none() {
            self.data_set = None;
        }
        unit
    }

    fn read_record(&mut self, record: &Record) -> Result<C::Item, Fault> {
        if self.choice.path.is_none() {
            self.choice = Choice::new(&[record], &self.selector, &self.contents, &mut self.notes)?;
        }
        self.choice.read(record, &self.contents)
    }

    fn read_bare(&mut self, record: &Record) -> Result<C::Item, Fault> {
        if self.contents.are_answers() {
            return read_field(record, "", &self.contents);
        }
        let read = |field| self.contents.read(&field, &Beside { record, path: "" });
        self.ready.extend(record.field("").map(read).unwrap_or_default());
        let nothing = || Err(Fault::new(record.line(), "this is neither a puzzle nor a record"));
        let item = self.ready.pop_front().unwrap_or_else(nothing);
        if matches!(record, Record::Stray(_)) || !self.selector.appended.is_empty() {
            self.ready.retain(|more| more.is_ok() && item.is_ok());
        }
        item
    }
}

fn records(sample: &VecDeque<Unit>) -> Vec<&Record> {
    sample
        .iter()
        .filter_map(|unit| if let Unit::Record(record) = unit { Some(record) } else { None })
        .collect()
}

impl<C: Contents> Iterator for Reader<C> {
    type Item = Read<C::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_refused {
            if let Some(item) = self.ready.pop_front() {
                return Some(Read { item, record: None });
            }
            if let Some(unit) = self.sample.pop_front().or_else(|| self.next_unit()) {
                let (mut item, record) = match unit {
                    Unit::Record(record) => (self.read_record(&record), Some(record)),
                    Unit::Bare(record) => (self.read_bare(&record), Some(record)),
                    Unit::Broken(fault, record) => (Err(fault), record),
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
            self.data_set = Some(DataSet::Json(Values::new(false, true), Collection::default()));
            if let Err(fault) = self.settle() {
                self.is_refused = true;
                return Some(Read { item: Err(fault), record: None });
            }
        }
        None
    }
}

/// The data set that starts here, and the number of lines above it. No line is taken.
fn detect<C: Contents>(
    lines: &mut Lines,
    contents: &C,
    selector: &Selector,
) -> Option<(DataSet, usize)> {
    // Where forms mix, a line above JSON is its title, which the plain reader takes.
    let mixes_forms = C::MIXES_FORMS && selector.flag(false).is_none();
    let json = || DataSet::Json(Values::new(true, mixes_forms), Collection::default());
    if contents.opens_json(lines) {
        return Some((json(), 0));
    }
    if let Some((table, index)) = header::find(lines, contents, selector) {
        return Some((DataSet::Table(Box::new(table)), index));
    }
    let index = header::after_titles(lines, contents);
    (!mixes_forms && opens_an_object(lines, index)).then(|| (json(), index))
}
