//! Someone's clauses in words.

use crate::sat::dimacs::Dimacs;
use crate::sat::{Lit, Renumbered};

const MOST_CLAUSES: usize = 8;
const MOST_LITERALS: usize = 9;

/// Words the clauses of a file, given what its puzzle's variables mean.
pub trait ClauseWords {
    fn file(&self) -> &Dimacs;

    fn cnf(&self) -> &Renumbered;

    /// What `lit` says about the puzzle. `None` for a helper.
    fn meaning(&self, lit: Lit) -> Option<String>;

    /// As in `-1 -5 0  (r1c1 is not 1, or r1c2 is not 1)`.
    fn clause(&self, lits: &[Lit]) -> String {
        if lits.is_empty() {
            return "0  (an empty clause, which is never true)".into();
        }
        let numbers = lits.iter().map(|&lit| self.cnf().number(lit).to_string());
        let numbers = shortened(numbers, 4 * MOST_LITERALS, " ");
        let meanings = shortened(lits.iter().map(|&lit| self.literal(lit)), MOST_LITERALS, ", or ");
        format!("{numbers} 0  ({meanings})")
    }

    fn literal(&self, lit: Lit) -> String {
        match self.meaning(lit) {
            Some(meaning) => meaning,
            None => format!("helper {} is {}", self.cnf().number(lit).abs(), lit.is_positive()),
        }
    }

    /// The lines of the file on which the clauses at `places` start.
    fn line_numbers(&self, places: &[usize]) -> Vec<usize> {
        places.iter().map(|&place| self.file().clauses[place].line).collect()
    }

    /// The first few of the clauses at `places`, each on a new line with its line in the file.
    fn lines(&self, places: &[usize]) -> String {
        let mut words = String::new();
        for &place in places.iter().take(MOST_CLAUSES) {
            let line = self.file().clauses[place].line;
            let clause = self.clause(&self.cnf().as_written(self.file(), place));
            words += &format!("\n    line {line}: {clause}");
        }
        if places.len() > MOST_CLAUSES {
            words += &format!("\n    and {} more", places.len() - MOST_CLAUSES);
        }
        words
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// Joins the first few `items`, and counts the rest.
pub fn shortened(mut items: impl Iterator<Item = String>, most: usize, between: &str) -> String {
    let first = Vec::from_iter(items.by_ref().take(most)).join(between);
    match items.count() {
        0 => first,
        more => format!("{first}, and {more} more"),
    }
}
