//! Reads someone's DIMACS file, and keeps the line of each clause.
//!
//! varisat's own parser will not do: it keeps no lines, and refuses much that other solvers take,
//! such as a header that is wrong or missing, a comment after a clause, and `+1`.

use std::num::IntErrorKind;

use super::{Limit, Stop};
use crate::input::{Fault, Line, Lines, excerpt};

const MOST_CLAUSES: usize = 5_000_000;
const MOST_LITERALS: usize = 50_000_000;
/// varisat has no room for more.
pub const LARGEST_VARIABLE: u32 = (1 << 28) - 1;

pub struct Clause {
    /// Where it starts.
    pub line: usize,
    /// As the file numbers them.
    pub literals: Vec<i32>,
}

impl Clause {
    pub fn variables(&self) -> impl Iterator<Item = u32> {
        self.literals.iter().map(|literal| literal.unsigned_abs())
    }

    /// Whether no literal in it is negated.
    pub fn is_positive(&self) -> bool {
        self.literals.iter().all(|&literal| literal > 0)
    }
}

#[derive(Default)]
pub struct Dimacs {
    pub clauses: Vec<Clause>,
    /// What is odd about the file, but does not keep it from being read.
    pub notes: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum DimacsError {
    #[error(transparent)]
    Broken(#[from] Fault),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Dimacs {
    pub fn read(mut lines: Lines, limit: Limit) -> Result<Self, DimacsError> {
        let mut reader = Reader::default();
        lines.are_rows = true;
        for line in lines {
            let line = line?;
            if line.number.is_multiple_of(1024) {
                limit.check()?;
            }
            reader.read_line(&line)?;
        }
        Ok(reader.finish()?)
    }

    /// Variables that count from 0 leave an empty clause before another on the same line.
    fn note_on_zero(&self) -> Option<String> {
        let mut pairs = self.clauses.windows(2);
        let stray = pairs.find(|two| two[0].literals.is_empty() && two[0].line == two[1].line)?;
        let line = stray[0].line;
        Some(format!(
            "line {line} has 0 as a variable, but 0 ends a clause; variables count from 1"
        ))
    }

    fn note_on(&self, header: Option<Line>) -> Option<String> {
        let variables = self.clauses.iter().flat_map(Clause::variables).max().unwrap_or(0);
        let clauses = self.clauses.len();
        let right = format!("p cnf {variables} {clauses}");
        let Some(Line { number, text }) = header else {
            return Some(format!(
                "there is no header; most solvers need '{right}' above the clauses"
            ));
        };
        let words: Vec<&str> = text.split_whitespace().collect();
        if let [_, "cnf", stated_variables, stated_clauses] = words[..]
            && stated_variables.parse().is_ok_and(|stated: u32| stated >= variables)
            && stated_clauses.parse() == Ok(clauses)
        {
            return None;
        }
        let stated = excerpt(text.trim());
        Some(format!("the header on line {number} says '{stated}', and should say '{right}'"))
    }
}

#[derive(Default)]
struct Reader {
    file: Dimacs,
    header: Option<Line>,
    /// A clause that has begun, and whose 0 is still to come.
    open: Option<Clause>,
    /// The first line whose clause ran on into the next.
    run_on: Option<usize>,
    /// The line of the `%` with which the files of SATLIB end.
    end_mark: Option<usize>,
    literals: usize,
}

impl Reader {
    fn read_line(&mut self, line: &Line) -> Result<(), Fault> {
        let text = line.text.trim();
        if text.is_empty() || text.starts_with('c') {
            return Ok(());
        }
        if let Some(end_mark) = self.end_mark {
            // SATLIB has one more 0 after its end mark.
            if text == "0" || text.starts_with('%') && !holds_a_clause(text) {
                return Ok(());
            }
            return Err(after_the_end(line.number, end_mark));
        }
        match text.split_whitespace().next() {
            Some("%") if holds_a_clause(text) => Err(after_the_end(line.number, line.number)),
            Some("%") => {
                self.end_mark = Some(line.number);
                Ok(())
            }
            Some("p") => self.read_header(line),
            _ => self.read_clauses(line.number, text.split_whitespace()),
        }
    }

    fn read_header(&mut self, line: &Line) -> Result<(), Fault> {
        if let Some(first) = &self.header {
            let cause = format!(
                "this is a second header, after the one on line {}; put each formula in a file of \
                 its own, or delete this line if the clauses belong together",
                first.number
            );
            return Err(Fault::new(line.number, cause));
        }
        let words: Vec<&str> = line.text.split_whitespace().collect();
        if !words.get(1).is_some_and(|format| format.starts_with("cnf")) {
            return Err(not_dimacs(line.number, line.text.trim()));
        }
        // Solvers take what follows the two counts for clauses. A lone 0 there is only a habit.
        let (header, rest) = words.split_at(words.len().min(4));
        let has_clauses = match rest {
            [] | ["0"] => false,
            [first, ..] => first.parse::<i64>().is_ok() || rest.contains(&"0"),
        };
        if !has_clauses {
            self.header = Some(Line { number: line.number, text: line.text.clone() });
            return Ok(());
        }
        self.header = Some(Line { number: line.number, text: header.join(" ") });
        self.read_clauses(line.number, rest.iter().copied())
    }

    fn read_clauses<'a>(
        &mut self,
        line: usize,
        words: impl Iterator<Item = &'a str>,
    ) -> Result<(), Fault> {
        if let Some(clause) = &self.open {
            self.run_on.get_or_insert(clause.line);
        }
        for word in words {
            let starts_a_comment = word == "c" || (word.starts_with('c') && self.open.is_none());
            if starts_a_comment {
                break;
            }
            let literal = read_literal(line, word)?;
            let clause = self.open.get_or_insert(Clause { line, literals: Vec::new() });
            if literal == 0 {
                self.file.clauses.extend(self.open.take());
            } else {
                clause.literals.push(literal);
                self.literals += 1;
            }
            if self.file.clauses.len() > MOST_CLAUSES || self.literals > MOST_LITERALS {
                let cause =
                    "the formula passes the limit of 5 million clauses, or 50 million literals";
                return Err(Fault::new(line, cause));
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Dimacs, Fault> {
        let mut file = self.file;
        if let Some(clause) = self.open {
            return Err(Fault::new(clause.line, "the clause that starts here does not end in 0"));
        }
        if file.clauses.is_empty() {
            return Err(Fault::new(1, "there is no clause here"));
        }
        // A header that does not count the stray empty clauses is not what needs mending.
        if let Some(note) = file.note_on_zero().or_else(|| file.note_on(self.header)) {
            file.notes.push(note);
        }
        if let Some(line) = self.run_on {
            let note =
                format!("line {line} does not end in 0, so its clause runs on into the next");
            file.notes.push(note);
        }
        Ok(file)
    }
}

fn read_literal(line: usize, word: &str) -> Result<i32, Fault> {
    let too_large = || Fault::new(line, "a variable's number passes the limit of 268 million");
    match word.parse::<i32>() {
        Ok(literal) if literal.unsigned_abs() <= LARGEST_VARIABLE => Ok(literal),
        Ok(_) => Err(too_large()),
        Err(error) => match error.kind() {
            IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => Err(too_large()),
            _ => Err(not_dimacs(line, word)),
        },
    }
}

/// Whether a line that starts with `%` goes on with a clause, as `% -1 -2 0` does.
fn holds_a_clause(text: &str) -> bool {
    let words: Vec<&str> = text.split_whitespace().collect();
    matches!(words[..], [_, .., literal, "0"] if literal.parse::<i64>().is_ok())
}

fn after_the_end(line: usize, end_mark: usize) -> Fault {
    let cause = format!(
        "this follows the '%' on line {end_mark}, where some solvers stop and others do not; \
         delete the '%', or write 'c' in its place if it starts a comment"
    );
    Fault::new(line, cause)
}

fn not_dimacs(line: usize, text: &str) -> Fault {
    let cause = format!(
        "'{}' is not DIMACS CNF, whose clauses are whole numbers with spaces between them and 0 at \
         the end",
        excerpt(text)
    );
    Fault::new(line, cause)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn clauses(text: &str) -> Result<Vec<Vec<i32>>, String> {
        let file = Dimacs::read(Lines::of(text), Limit::default());
        let file = file.map_err(|error| error.to_string())?;
        Ok(file.clauses.into_iter().map(|clause| clause.literals).collect())
    }

    #[test]
    fn what_solvers_take_is_read() {
        for text in [
            "p cnf 3 2\n1 -2 0\n3 0\n",
            "p cnf 3 2 1 -2 0\n3 0\n",
            "p cnf 3 2 1 -2 0 3 0",
            "p cnf 3 2 0\n1 -2 0\n3 0\n",
            "p cnf 3 2 c 4 0\n+1 -2 0 c 4 5 0\n3 c one more\n0 comment\n",
            "1 -2 0\n3 0\n%\n0\n\n",
            "1 -2 0\n3 0\n% the end\nc really\n",
        ] {
            assert_eq!(clauses(text), Ok(vec![vec![1, -2], vec![3]]), "{text}");
        }
    }

    #[test]
    fn a_clause_after_the_end_mark_is_not_dropped() {
        for (text, line) in [
            ("1 0\n% more\n-1 2 0\n", "line 3"),
            ("1 0\n%\n0\n-1 2 0\n", "line 4"),
            ("1 0\n% -1 2 0\n", "line 2"),
        ] {
            let error = clauses(text).unwrap_err();
            assert!(error.starts_with(line) && error.contains("'%' on line 2"), "{error}");
        }
    }
}
