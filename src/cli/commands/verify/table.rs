//! `--format csv`: a table of marks for a spreadsheet.

use std::path::Path;

use crate::cli::batch::printout::Printout;
use crate::cli::output::paths::shown;
use crate::cli::output::status::Status;

const HEADER: &str = "answer_file,puzzle_file,index,status,fault\n";

pub struct TableRow<'a> {
    pub answer_file: &'a Path,
    pub puzzle_file: &'a Path,
    pub index: usize,
    pub status: Status,
    /// Empty unless the answer is wrong.
    pub fault: &'a str,
}

impl TableRow<'_> {
    pub fn write(&self, printout: &mut Printout) {
        printout.opening.get_or_insert_with(|| HEADER.into());
        let fields = [
            as_text(self.answer_file),
            as_text(self.puzzle_file),
            self.index.to_string(),
            self.status.name().into(),
            self.fault.into(),
        ];
        let mut writer = csv::Writer::from_writer(&mut printout.answers);
        writer.write_record(fields).expect("writing to memory cannot fail");
    }
}

/// Students choose their files' names, and a spreadsheet would run `=1+1` as a formula. It takes a
/// field that starts with an apostrophe for text.
fn as_text(file: &Path) -> String {
    let name = shown(file);
    let could_be_a_formula = name.trim_start().starts_with(['=', '+', '-', '@']);
    if could_be_a_formula { format!("'{name}") } else { name }
}
