//! What another solver has made of a formula: MiniSat's result file, the `s` and `v` lines of
//! the SAT competition, or a Python list.

use std::io::Read;

use rustc_hash::FxHashSet;

use super::dimacs::LARGEST_VARIABLE;
use super::{Formula, Lit, Model};
use crate::input::{Lines, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

impl Claim {
    fn of_word(word: &str) -> Option<Self> {
        match word {
            "SATISFIABLE" | "SAT" => Some(Self::Satisfiable),
            // PySAT has `None` for a model that there is not.
            "UNSATISFIABLE" | "UNSAT" | "None" => Some(Self::Unsatisfiable),
            "UNKNOWN" | "INDETERMINATE" | "INDET" => Some(Self::Unknown),
            _ => None,
        }
    }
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
    /// Among a solver's statistics, where a bare number means nothing until the word SAT has come.
    Log,
    /// The file that a solver was told to write to.
    ResultFile,
    /// A file that the user has named, which must not hold more than one model.
    UsersFile,
}

impl SolverAnswer {
    /// The error says what the solver did wrong.
    pub fn read(
        stream: impl Read + Send + 'static,
        channel: Channel,
        variables: usize,
    ) -> Result<Self, String> {
        let mut answer = Self::default();
        let mut lines = Lines::new(stream, false);
        lines.are_rows = true;
        let mut takes_bare_lines = channel != Channel::Log;
        // A list such as `[1, -2, 3]`, as Python prints a model, may go on over several lines.
        let mut is_in_a_list = false;
        for line in lines {
            let line = line.map_err(|fault| format!("cannot be read, at {fault}"))?;
            if channel != Channel::Log && line.text.starts_with("p cnf") {
                return Err("is a formula, and not a solver's answer to one".into());
            }
            takes_bare_lines |= line.text.trim() == "SAT";
            is_in_a_list |= channel == Channel::UsersFile && line.text.trim().starts_with('[');
            if is_in_a_list {
                let items = line.text.split([',', '[', ']', ' ', '\t']);
                let literals: Vec<&str> = items.filter(|item| !item.is_empty()).collect();
                answer.add_literals(&literals, line.number, variables)?;
                is_in_a_list = !line.text.contains(']');
                continue;
            }
            let words: Vec<&str> = line.text.split_whitespace().collect();
            let literals = match words[..] {
                ["v", ref literals @ ..] => literals,
                [first, ..] if takes_bare_lines && first.parse::<i64>().is_ok() => &words,
                _ => {
                    answer.hear_claim(&words, takes_bare_lines);
                    continue;
                }
            };
            answer.add_literals(literals, line.number, variables)?;
            // A solver may go on to look for further models. Its first is its answer.
            if channel != Channel::UsersFile && literals.last() == Some(&"0") {
                break;
            }
        }
        if is_in_a_list {
            return Err("ends inside a list, with no ']'".into());
        }
        Ok(answer)
    }

    fn hear_claim(&mut self, words: &[&str], takes_bare_lines: bool) {
        let claim = match words {
            ["s", word, ..] => Claim::of_word(word),
            // CaDiCaL gives up in a comment.
            ["c", word, ..] if self.claim.is_none() => {
                Claim::of_word(word).filter(|&claim| claim == Claim::Unknown)
            }
            [word, ..] if takes_bare_lines => Claim::of_word(word),
            _ => None,
        };
        // A solver that fails to find a second model ends with "unsatisfiable".
        if claim.is_some() && self.claim != Some(Claim::Satisfiable) {
            self.claim = claim;
        }
    }

    fn add_literals(
        &mut self,
        words: &[&str],
        line: usize,
        variables: usize,
    ) -> Result<(), String> {
        for &word in words.iter().filter(|&&word| word != "0") {
            match word.parse::<isize>() {
                Ok(number) if (1..=variables).contains(&number.unsigned_abs()) => {
                    self.lits.push(Lit::from_dimacs(number));
                }
                _ => {
                    let is_bounded = variables < LARGEST_VARIABLE as usize;
                    let within = if is_bounded {
                        format!(" of this formula's {variables} variables")
                    } else {
                        String::new()
                    };
                    return Err(format!(
                        "gave '{}' on line {line}, which is no literal{within}",
                        excerpt(word)
                    ));
                }
            }
        }
        Ok(())
    }

    pub fn has_literals(&self) -> bool {
        !self.lits.is_empty()
    }

    /// The variables that are true, by their numbers in DIMACS.
    pub fn true_variables(&self) -> Result<FxHashSet<u32>, String> {
        let lits = FxHashSet::from_iter(self.lits.iter().copied());
        let mut true_ones = FxHashSet::default();
        for &lit in self.lits.iter().filter(|lit| lit.is_positive()) {
            if lits.contains(&!lit) {
                return Err(gave_both(lit));
            }
            true_ones.insert(lit.to_dimacs() as u32);
        }
        Ok(true_ones)
    }

    /// The model, if it satisfies every clause. Otherwise the first that it breaks, in words.
    pub fn model_of(self, formula: &Formula) -> Result<Model, String> {
        let model = Model::new(formula.size().variables, self.lits.iter().copied());
        if let Some(&lit) = self.lits.iter().find(|&&lit| !model.holds(lit)) {
            return Err(gave_both(lit));
        }
        match formula.first_false_clause(&model) {
            None => Ok(model),
            Some(_) if self.lits.is_empty() => Err("printed no model ('v' lines); if it writes one to a file, put {model} in its command".into()),
            Some(clause) => Err(format!("gave a wrong model: {clause}")),
        }
    }
}

fn gave_both(lit: Lit) -> String {
    format!("gave both {lit} and {}; give one model at a time", !lit)
}
