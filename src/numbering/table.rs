//! A table of variables in CSV, under a header such as `variable,r,c,d`.

use rustc_hash::FxHashMap;

use super::{LETTERS, Meaning};
use crate::input::{Fault, Line, Lines, excerpt};

/// As many as a formula may have clauses.
const MOST_ROWS: usize = 5_000_000;
/// A grid's, a pair's and a level's. The columns may stand in any order.
const HEADERS: [&str; 3] = ["variable,r,c,d", "variable,g,r,c,d", "variable,r,c,t"];

/// No two rows have the same variable, or the same meaning.
#[derive(Debug, Default)]
pub struct Table {
    /// The name of each column, in lower case.
    header: Vec<String>,
    pub rows: Vec<Row>,
    /// The place in `rows` of each meaning, and of each variable.
    by_meaning: FxHashMap<Meaning, usize>,
    by_variable: FxHashMap<u32, usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub line: usize,
    pub variable: u32,
    pub meaning: Meaning,
}

impl Table {
    pub fn read(lines: Lines) -> Result<Self, Fault> {
        let mut table = Self::default();
        for line in lines {
            let line = line?;
            if line.text.trim().is_empty() {
                continue;
            }
            if table.header.is_empty() {
                table.header = read_header(&line)?;
            } else {
                let row = table.read_row(&line)?;
                table.add(row)?;
            }
        }
        if table.rows.is_empty() {
            return Err(Fault::new(1, "this table names no variable"));
        }
        Ok(table)
    }

    pub fn variable(&self, meaning: Meaning) -> Option<u32> {
        let &place = self.by_meaning.get(&meaning)?;
        Some(self.rows[place].variable)
    }

    pub fn has(&self, letter: char) -> bool {
        self.header.contains(&letter.to_string())
    }

    fn read_row(&self, line: &Line) -> Result<Row, Fault> {
        let fields = fields(line);
        if fields.len() != self.header.len() {
            let cause = format!(
                "this row has {} fields, but the header has {}",
                fields.len(),
                self.header.len()
            );
            return Err(Fault::new(line.number, cause));
        }
        let mut variable = 0;
        let mut values = Meaning::FIRST.values();
        for (name, field) in self.header.iter().zip(fields) {
            let least = if name == "t" { 0 } else { 1 };
            let Some(number) = field.parse::<u32>().ok().filter(|&number| number >= least) else {
                let field = excerpt(field);
                let cause = format!("{name} is '{field}', but must be a whole number from {least}");
                return Err(Fault::new(line.number, cause));
            };
            match LETTERS.iter().position(|letter| *name == letter.to_string()) {
                Some(place) => values[place] = number as usize,
                None => variable = number,
            }
        }
        Ok(Row { line: line.number, variable, meaning: Meaning::of_values(values) })
    }

    /// A row that only repeats an earlier one does no harm.
    fn add(&mut self, row: Row) -> Result<(), Fault> {
        if let Some(&place) = self.by_variable.get(&row.variable) {
            let earlier = self.rows[place];
            if earlier.meaning == row.meaning {
                return Ok(());
            }
            let cause =
                format!("variable {} has another meaning on line {}", row.variable, earlier.line);
            return Err(Fault::new(row.line, cause));
        }
        if let Some(&place) = self.by_meaning.get(&row.meaning) {
            let earlier = self.rows[place];
            let cause = format!(
                "variable {} has the same meaning as variable {} on line {}",
                row.variable, earlier.variable, earlier.line
            );
            return Err(Fault::new(row.line, cause));
        }
        if self.rows.len() == MOST_ROWS {
            return Err(Fault::new(row.line, "the table passes the limit of 5 million rows"));
        }
        self.by_variable.insert(row.variable, self.rows.len());
        self.by_meaning.insert(row.meaning, self.rows.len());
        self.rows.push(row);
        Ok(())
    }
}

/// No field has a comma in it, so splitting is enough.
fn fields(line: &Line) -> Vec<&str> {
    line.text.split(',').map(|field| field.trim().trim_matches('"')).collect()
}

fn read_header(line: &Line) -> Result<Vec<String>, Fault> {
    let names: Vec<String> = fields(line).iter().map(|name| name.to_lowercase()).collect();
    for header in HEADERS {
        let wanted: Vec<String> = header.split(',').map(String::from).collect();
        if wanted.len() == names.len() && wanted.iter().all(|name| names.contains(name)) {
            return Ok(names);
        }
    }
    let [grid, pair, level] = HEADERS;
    let cause = format!(
        "the header is '{}', but must be {grid} for a grid, {pair} for a pair, or {level} for a level",
        excerpt(line.text.trim())
    );
    Err(Fault::new(line.number, cause))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{damaged, seeded};

    fn read(text: &str) -> Result<Table, String> {
        Table::read(Lines::of(text)).map_err(|fault| fault.to_string())
    }

    #[test]
    fn columns_go_by_their_names() {
        let table = read("\"T\", c,variable,r\r\n\r\n0,2,7,3\r\n0,2,7,3\r\n").unwrap();
        let meaning = Meaning { row: 3, column: 2, ..Meaning::FIRST };
        assert_eq!(table.variable(meaning), Some(7));
        assert_eq!(table.variable(Meaning { time: 1, ..meaning }), None);
        assert_eq!(table.rows.len(), 1);
    }

    #[test]
    fn each_fault_has_its_line() {
        for (rows, fault) in [
            ("1,1,1,1\n1,1,1,2", "line 3: variable 1 has another meaning on line 2"),
            ("1,1,1,1\n2,1,1,1", "line 3: variable 2 has the same meaning as variable 1 on line 2"),
            ("1,0,1,1", "line 2: r is '0', but must be a whole number from 1"),
            ("-1,1,1,1", "line 2: variable is '-1', but must be a whole number from 1"),
            ("1,1,1", "line 2: this row has 3 fields, but the header has 4"),
            ("", "line 1: this table names no variable"),
        ] {
            assert_eq!(read(&format!("variable,r,c,d\n{rows}")).unwrap_err(), fault);
        }
        assert!(read("1,1,1,1\n2,1,1,2").unwrap_err().starts_with("line 1: the header is"));
    }

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn a_damaged_table_is_refused_or_has_one_meaning_for_each_variable(
            bytes in damaged(&["variable,r,c,t\n1,1,1,0\n2,1,2,0\n3,1,1,1\n"]),
        ) {
            if let Ok(table) = Table::read(Lines::of(bytes)) {
                for row in &table.rows {
                    prop_assert_eq!(table.variable(row.meaning), Some(row.variable));
                }
            }
        }
    }
}
