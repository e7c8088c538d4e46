//! Decides whether a file is a data set, and gives one item for each of its records.

use std::collections::{HashSet, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use super::choose::{Choice, Selector};
use super::collection::Collection;
use super::json::{Cut, Values, opens_an_object};
use super::names::Role;
use super::record::{Beside, Field, Record};
use super::table::{Row, Table};
use super::{Contents, Holding};
use crate::input::{Fault, Lines, PuzzleReader};

/// The field is chosen by this many records, or by those that have arrived on a pipe.
const SAMPLE: usize = 50;
/// The lines that may stand above a header: a title, a comment, or a spreadsheet's `sep=;`.
const LONGEST_PREFACE: usize = 6;

/// One item, and the record that it came from if there was one.
pub struct Read<T> {
    pub item: Result<T, Fault>,
    pub record: Option<Record>,
}

enum DataSet {
    Table(Box<Table>),
    /// With the value that is being taken apart.
    Json(Values, Option<Collection>),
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
}

impl<C: Contents> Reader<C> {
    /// Looks at the first records. The error is why the whole file is refused.
    pub fn open(mut lines: Lines, contents: C, selector: &Selector) -> Result<Self, Fault> {
        let flag = selector.flag(contents.are_answers());
        let data_set = detect(&mut lines, &contents, flag.is_some());
        let (plain, choice, selector) =
            (contents.plain(lines), Choice::new(selector), selector.clone());
        let (sample, ready) = (VecDeque::new(), VecDeque::new());
        let mut reader =
            Self { contents, selector, plain, data_set, choice, sample, ready, is_refused: false };
        reader.settle()?;
        reader.check_appending(&reader.selector.appended)?;
        flag.map_or(Ok(()), |flag| reader.check_records(flag)).map(|()| reader)
    }

    pub fn has_records(&self) -> bool {
        self.sample.iter().any(|unit| !matches!(unit, Unit::Bare(_)))
    }

    fn check_records(&self, flag: &str) -> Result<(), Fault> {
        self.has_records().then_some(()).ok_or_else(|| {
            Fault::new(1, format!("{flag} needs records: CSV under a header, or JSON objects"))
        })
    }

    /// Fails unless the records can be written back with `names` added.
    pub fn check_appending(&self, names: &[&str]) -> Result<(), Fault> {
        if names.is_empty() {
            return Ok(());
        }
        for record in self.records() {
            if let Some(name) = record.names().into_iter().find(|name| names.contains(name)) {
                return Err(Fault::new(
                    record.line(),
                    format!("--append would add '{name}', but that name is taken"),
                ));
            }
        }
        self.check_records("--append")
    }

    fn records(&self) -> impl Iterator<Item = &Record> {
        self.sample
            .iter()
            .filter_map(|unit| if let Unit::Record(record) = unit { Some(record) } else { None })
    }

    /// What the user should hear about how the field was chosen.
    pub fn take_note(&mut self) -> Option<String> {
        self.choice.note.take()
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
                collection.as_ref().is_some_and(|parts| !parts.is_done())
                    || values.is_ready(self.plain.lines())
            }
        }
    }

    fn settle(&mut self) -> Result<(), Fault> {
        self.choice = Choice::new(&self.selector);
        let mut choice = Choice::new(&self.selector);
        while (self.sample.is_empty() || (self.sample.len() < SAMPLE && self.has_more_at_hand()))
            && let Some(unit) = self.next_unit()
        {
            self.sample.push_back(unit);
        }
        let records = Vec::from_iter(self.records());
        let Some(first) = records.first() else { return Ok(()) };
        choice
            .settle(&records, &self.selector, &self.contents)
            .map_err(|cause| Fault::new(first.line(), cause))?;
        self.choice = choice;
        Ok(())
    }

    fn next_unit(&mut self) -> Option<Unit> {
        let lines = self.plain.lines();
        let unit = match self.data_set.as_mut()? {
            DataSet::Table(table) => table.next(lines).map(|row| {
                row.map_or_else(
                    |fault| Unit::Broken(fault, None),
                    |row| Unit::Record(Record::Row(row)),
                )
            }),
            DataSet::Json(values, collection) => loop {
                if let Some(value) = collection
                    .as_mut()
                    .and_then(|parts| parts.next(&self.contents, self.choice.path.as_deref()))
                {
                    break Some(if value.node().is_object() {
                        Unit::Record(Record::Object(value))
                    } else {
                        Unit::Bare(Record::Object(value))
                    });
                }
                match values.next(lines) {
                    Some(Cut::Value(document, is_one_of_many)) => {
                        *collection = Some(Collection::new(document, is_one_of_many))
                    }
                    Some(Cut::Stray(line, None)) => break Some(Unit::Bare(Record::Stray(line))),
                    Some(Cut::Stray(line, Some(fault))) => {
                        break Some(Unit::Broken(fault, Some(Record::Stray(line))));
                    }
                    Some(Cut::Unreadable(fault)) => break Some(Unit::Broken(fault, None)),
                    None => break None,
                }
            },
        };
        if unit.is_none() {
            self.data_set = None;
        }
        unit
    }

    fn read(&mut self, unit: Unit) -> Read<C::Item> {
        match unit {
            Unit::Record(record) => {
                Read { item: self.choice.read(&record, &self.contents), record: Some(record) }
            }
            Unit::Broken(fault, record) => Read { item: Err(fault), record },
            Unit::Bare(record) => {
                let beside = Beside { record: &record, path: "" };
                self.ready.extend(
                    record.field("").iter().flat_map(|field| self.contents.read(field, &beside)),
                );
                let what = if self.contents.are_answers() { "an answer" } else { "a puzzle" };
                let nothing = || {
                    Err(Fault::new(record.line(), format!("this is neither {what} nor a record")))
                };
                let item = self.ready.pop_front().unwrap_or_else(nothing);
                if matches!(record, Record::Stray(_)) || !self.selector.appended.is_empty() {
                    self.ready.retain(|more| more.is_ok() && item.is_ok());
                }
                Read { item, record: Some(record) }
            }
        }
    }
}

impl<C: Contents> Iterator for Reader<C> {
    type Item = Read<C::Item>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.is_refused {
            if let Some(item) = self.ready.pop_front() {
                return Some(Read { item, record: None });
            }
            if let Some(unit) = self.sample.pop_front().or_else(|| self.next_unit()) {
                let mut read = self.read(unit);
                self.plain.after_json(read.item.as_mut().ok());
                return Some(read);
            }
            if let Some(item) = self.plain.next_item() {
                return Some(Read { item, record: None });
            }
            if !self.plain.has_come_to_json() {
                break;
            }
            self.data_set = Some(DataSet::Json(Values::new(false, true), None));
            if let Err(fault) = self.settle() {
                self.is_refused = true;
                return Some(Read { item: Err(fault), record: None });
            }
        }
        None
    }
}

/// If a data set starts here, takes the lines before its first record.
fn detect<C: Contents>(lines: &mut Lines, contents: &C, is_asked_for: bool) -> Option<DataSet> {
    let json = || Some(DataSet::Json(Values::new(true, C::MIXES_FORMS && !is_asked_for), None));
    if contents.opens_json(lines) {
        return json();
    }
    for index in 0..LONGEST_PREFACE {
        // Where forms mix, a line above JSON is its title, which the plain reader takes.
        if opens_an_object(lines, index) && (is_asked_for || !C::MIXES_FORMS) {
            lines.pass_over(index);
            return json();
        }
        let text = lines.look_ahead(index).filter(|line| line.text.len() < 100_000)?.text.clone();
        let has_word = text.split(|c: char| !c.is_alphabetic()).any(|word| word.len() >= 3);
        let may_be_header = has_word || text.matches([',', ';', '\t']).count() > 0;
        if may_be_header
            && let Some(mut table) = Table::under(lines, index)
            && is_table(&mut table, lines, index + 1, contents, is_asked_for)
        {
            lines.pass_over(index + 1);
            return Some(DataSet::Table(Box::new(table)));
        }
        let is_filler = text.chars().all(|c| ",;\t ".contains(c));
        if !is_filler
            && (!has_word || contents.holding(&Field::Text(1, text.into())) > Holding::Empty)
        {
            break;
        }
    }
    None
}

/// A title may have commas in it too, and a grid may have a header. So the rows have to agree.
fn is_table<C: Contents>(
    table: &mut Table,
    lines: &mut Lines,
    mut index: usize,
    contents: &C,
    is_asked_for: bool,
) -> bool {
    let header = Arc::clone(&table.header);
    let holding = |field: Option<Field>| {
        field
            .filter(|field| !field.is_empty())
            .map_or(Holding::Empty, |field| contents.holding(&field))
    };
    let names = || header.names.iter().filter(|name| !name.is_empty());
    let has_runs =
        !header.runs.is_empty() && names().collect::<HashSet<_>>().len() == names().count();
    let is_words = names().filter(|name| name.contains(char::is_alphabetic)).count() * 2
        >= names().count().max(1);
    if !(is_words || has_runs)
        || names().any(|name| {
            holding(Some(Field::Text(1, name.into()))) > Holding::Empty
                && Role::of(name) == Role::Unknown
        })
    {
        return false;
    }
    let wanted = if contents.are_answers() { Role::Answer } else { Role::Puzzle };
    let has_usual_name = names().any(|name| Role::of(name) == wanted && !name.contains(' '));
    let is_quoted =
        |lines: &mut Lines| lines.look_ahead(index).is_some_and(|line| line.text.starts_with('"'));
    if header.names.len() == 1 && !(is_asked_for || (has_usual_name && is_quoted(lines))) {
        return false;
    }
    let mut rows: Vec<Row> = Vec::new();
    while (rows.is_empty() || (rows.len() < SAMPLE && lines.has_begun(index)))
        && let Some((row, end)) = table.look_ahead(lines, index)
    {
        rows.push(row);
        index = end;
    }
    let is_most = |test: &dyn Fn(&Row) -> bool| {
        rows.iter().filter(|row| test(row)).count() * 2 >= rows.len().max(1)
    };
    let fits = |row: &Row| {
        row.len() == header.names.len()
            || (header.names.len() > 1 && row.len() == header.names.len() + 1)
    };
    let is_puzzle_run = |(name, columns): &(String, Range<usize>)| {
        rows.iter().any(|row| row.repeats_a_symbol(columns.clone()))
            && is_most(&|row| holding(row.field(name)).is_readable())
    };
    let holds_any =
        || rows.iter().any(|row| names().any(|name| holding(row.field(name)).is_readable()));
    is_most(&fits)
        && (header.runs.iter().any(is_puzzle_run)
            || (is_words
                && (has_usual_name || (is_asked_for && header.runs.is_empty()) || holds_any())))
}
