//! What another solver has made of a formula: MiniSat's result file, or the `s` and `v` lines of
//! the SAT competition.

use std::io::Read;

use super::{Formula, Lit, Model};
use crate::input::{Lines, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

/// Nothing in it has been checked yet.
#[derive(Default)]
pub struct SolverAnswer {
    pub claim: Option<Claim>,
    lits: Vec<Lit>,
}

/// Where an answer was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Channel {
    /// Among a solver's statistics, where only `s` and `v` lines count.
    Log,
    File,
}

impl SolverAnswer {
    /// The error says what the solver did wrong.
    pub fn read(
        stream: impl Read + Send + 'static,
        channel: Channel,
        variables: usize,
    ) -> Result<Self, String> {
        let (mut answer, mut lines) = (Self::default(), Lines::new(stream, false));
        lines.are_rows = true;
        for line in lines {
            let line = line.map_err(|fault| format!("cannot be read, at {fault}"))?;
            if channel == Channel::File && line.text.starts_with("p cnf") {
                return Err("is a formula, and not a solver's answer to one".into());
            }
            let mut words = line.text.split_whitespace().peekable();
            let tag = words.next_if(|word| ["s", "v", "c"].contains(word));
            let is_bare = tag.is_none() && channel == Channel::File;
            let claim = match words.peek().copied() {
                Some("SATISFIABLE" | "SAT") => Some(Claim::Satisfiable),
                Some("UNSATISFIABLE" | "UNSAT") => Some(Claim::Unsatisfiable),
                Some("UNKNOWN" | "INDETERMINATE" | "INDET") => Some(Claim::Unknown),
                _ => None,
            };
            // CaDiCaL gives up in a comment.
            let gives_up =
                tag == Some("c") && claim == Some(Claim::Unknown) && answer.claim.is_none();
            if claim.is_some() && (tag == Some("s") || is_bare || gives_up) {
                // A solver that goes on to look for a second model ends with "unsatisfiable".
                if answer.claim != Some(Claim::Satisfiable) {
                    answer.claim = claim;
                }
            } else if tag == Some("v") && channel == Channel::Log && answer.is_whole(variables) {
                continue;
            } else if tag == Some("v")
                || (is_bare && words.peek().is_some_and(|word| word.parse::<i64>().is_ok()))
            {
                for word in words.filter(|&word| word != "0") {
                    let number = word
                        .parse::<isize>()
                        .ok()
                        .filter(|n| (1..=variables).contains(&n.unsigned_abs()));
                    answer.lits.push(Lit::from_dimacs(number.ok_or_else(|| {
                        let (word, line) = (excerpt(word), line.number);
                        format!("gave '{word}' on line {line}, which is no literal of this formula's {variables} variables")
                    })?));
                }
            }
        }
        Ok(answer)
    }

    /// Whether every variable has its value, so that any further literals are another model's.
    fn is_whole(&self, variables: usize) -> bool {
        self.lits.len() == variables
    }

    pub fn has_literals(&self) -> bool {
        !self.lits.is_empty()
    }

    /// The model, if it satisfies every clause. Otherwise the first that it breaks, in words.
    pub fn model_of(self, formula: &Formula) -> Result<Model, String> {
        let model = Model::new(formula.size().variables, self.lits.iter().copied());
        if let Some(lit) = self.lits.iter().find(|&&lit| !model.holds(lit)) {
            return Err(format!("gave both {lit} and {}; give one model at a time", !*lit));
        }
        match formula.first_false_clause(&model) {
            None => Ok(model),
            Some(_) if self.lits.is_empty() => Err("printed no model ('v' lines); if it writes one to a file, put {model} in its command".into()),
            Some(clause) => Err(format!("gave a wrong model: {clause}")),
        }
    }
}
