//! Reads someone's DIMACS file, and keeps the line of each clause.
//!
//! varisat's parser reads the clauses. It is not shown the header, which in real files is often
//! wrong or missing.

use varisat::dimacs::{DimacsParser, ParserError};

use super::{Limit, Stop};
use crate::input::{Fault, Line, Lines, excerpt};

const MOST_CLAUSES: usize = 5_000_000;
const MOST_LITERALS: usize = 50_000_000;

pub struct Clause {
    /// Where it starts.
    pub line: usize,
    /// As the file numbers them.
    pub literals: Vec<i32>,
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
        let (mut file, mut parser) = (Self::default(), DimacsParser::new());
        // The line on which a clause has begun that has not yet ended, and the first that ran on.
        let (mut header, mut open, mut run_on, mut literals) = (None, None, None, 0);
        lines.are_rows = true;
        for line in lines {
            let line = line?;
            let text = line.text.trim();
            if line.number.is_multiple_of(1024) {
                limit.check()?;
            }
            match text.split_whitespace().next() {
                // The files of SATLIB end so.
                Some("%") => break,
                Some("p") if header.is_some() => {
                    Err(Fault::new(line.number, "this is a second header"))?
                }
                Some("p") if !text.contains(" cnf") && !text.contains("\tcnf") => {
                    Err(broken(&line, None))?
                }
                Some("p") => header = Some(line),
                Some(word) if !word.starts_with('c') => {
                    run_on = run_on.or(open);
                    let bytes = (text.replace('\t', " ") + "\n").into_bytes();
                    for piece in bytes.chunks(1 << 16) {
                        parser.parse_chunk(piece).map_err(|error| broken(&line, Some(&error)))?;
                        for clause in parser.take_formula().iter() {
                            let numbers = clause.iter().map(|lit| lit.to_dimacs() as i32).collect();
                            file.clauses.push(Clause {
                                line: open.take().unwrap_or(line.number),
                                literals: numbers,
                            });
                        }
                        literals += piece.iter().filter(|&&byte| byte == b' ').count();
                        if file.clauses.len() > MOST_CLAUSES || literals > MOST_LITERALS {
                            Err(Fault::new(
                                line.number,
                                "the formula passes the limit of 5 million clauses, or 50 million literals",
                            ))?;
                        }
                    }
                    let has_ended = text
                        .split_whitespace()
                        .next_back()
                        .is_some_and(|last| last.parse() == Ok(0));
                    open = open.or(Some(line.number)).filter(|_| !has_ended);
                }
                _ => {}
            }
        }
        if let Some(line) = open {
            Err(Fault::new(line, "the clause that starts here does not end in 0"))?;
        } else if file.clauses.is_empty() {
            Err(Fault::new(1, "there is no clause here"))?;
        }
        // A header that does not count the stray empty clauses is not what needs mending.
        file.notes.extend(file.note_on_zero().or_else(|| file.note_on(header)));
        file.notes.extend(run_on.map(|line| {
            format!("line {line} does not end in 0, so its clause runs on into the next")
        }));
        Ok(file)
    }

    /// Variables that count from 0 leave an empty clause before another on the same line.
    fn note_on_zero(&self) -> Option<String> {
        let is_stray = |two: &&[Clause]| two[0].literals.is_empty() && two[0].line == two[1].line;
        let line = self.clauses.windows(2).find(is_stray)?[0].line;
        Some(format!(
            "line {line} has 0 as a variable, but 0 ends a clause; variables count from 1"
        ))
    }

    fn note_on(&self, header: Option<Line>) -> Option<String> {
        let literals = self.clauses.iter().flat_map(|clause| &clause.literals);
        let (variables, clauses) =
            (literals.map(|lit| lit.unsigned_abs()).max().unwrap_or(0), self.clauses.len());
        let right = format!("p cnf {variables} {clauses}");
        let Some(Line { number, text }) = header else {
            return Some(format!(
                "there is no header; most solvers need '{right}' above the clauses"
            ));
        };
        let is_right = matches!(Vec::from_iter(text.split_whitespace())[..], [_, "cnf", most, count]
            if most.parse().is_ok_and(|most: u32| most >= variables) && count.parse() == Ok(clauses));
        (!is_right).then(|| {
            format!(
                "the header on line {number} says '{}', and should say '{right}'",
                excerpt(text.trim())
            )
        })
    }
}

fn broken(line: &Line, error: Option<&ParserError>) -> Fault {
    let is_literal = |word: &&str| {
        word.trim_start_matches('-').bytes().all(|b| b.is_ascii_digit())
            && word.rfind('-') <= Some(0)
            && *word != "-"
    };
    let word =
        line.text.split_whitespace().find(|word| !is_literal(word)).filter(|_| error.is_some());
    let cause = match error {
        Some(ParserError::LiteralTooLarge { .. }) => {
            "a variable's number passes the limit of 268 million".into()
        }
        _ => format!(
            "'{}' is not DIMACS CNF, whose clauses are whole numbers with spaces between them and 0 at the end",
            excerpt(word.unwrap_or(line.text.trim()))
        ),
    };
    Fault::new(line.number, cause)
}
