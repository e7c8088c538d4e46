//! Says which variable of someone else's formula stands for what.
//!
//! A *numbering* is a linear [`expression`] such as `100*r+10*c+d`, or a [`table`] with a row for
//! each variable.

mod expression;
mod table;

use std::str::FromStr;
use std::sync::Arc;

use expression::Expression;
pub use table::Table;

/// The letters that expressions and tables use for the fields of a [`Meaning`], in their order.
const LETTERS: [char; 5] = ['r', 'c', 'd', 'g', 't'];

/// What a variable is about. Time counts from 0, and all else from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Meaning {
    pub row: usize,
    pub column: usize,
    pub digit: usize,
    pub grid: usize,
    pub time: usize,
}

impl Meaning {
    /// Each field has its first value. A field that a puzzle has no use for keeps that value.
    pub const FIRST: Self = Self { row: 1, column: 1, digit: 1, grid: 1, time: 0 };

    /// In the order of [`LETTERS`].
    fn values(self) -> [usize; 5] {
        [self.row, self.column, self.digit, self.grid, self.time]
    }

    fn of_values([row, column, digit, grid, time]: [usize; 5]) -> Self {
        Self { row, column, digit, grid, time }
    }
}

#[derive(Clone, Debug)]
pub struct Numbering {
    /// The expression as it was written but without spaces, or the name of the table's file.
    pub text: String,
    form: Form,
}

#[derive(Clone, Debug)]
enum Form {
    Linear(Expression),
    Table(Arc<Table>),
}

impl FromStr for Numbering {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let form = Form::Linear(text.parse()?);
        Ok(Self { text: text.replace(char::is_whitespace, ""), form })
    }
}

impl Numbering {
    pub fn of_table(name: String, table: Table) -> Self {
        Self { text: name, form: Form::Table(Arc::new(table)) }
    }

    pub fn table(&self) -> Option<&Table> {
        match &self.form {
            Form::Linear(_) => None,
            Form::Table(table) => Some(table),
        }
    }

    /// The variable for `meaning`, unless a table leaves it out. An expression may give any number,
    /// even one below 1.
    pub fn number(&self, meaning: Meaning) -> Option<i64> {
        match &self.form {
            Form::Linear(expression) => Some(expression.at(meaning)),
            Form::Table(table) => table.variable(meaning).map(i64::from),
        }
    }

    /// Whether the numbers depend on `letter`.
    pub fn has(&self, letter: char) -> bool {
        match &self.form {
            Form::Linear(expression) => expression.has(letter),
            Form::Table(table) => table.has(letter),
        }
    }
}
