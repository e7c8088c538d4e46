//! A formula kept whole, with its comments, and its DIMACS form.

use std::io::{self, Write};

use varisat::{CnfFormula, ExtendFormula};

use super::meter::Meter;
use super::{Limit, Lit, Model, Options, Sink, Size, Solver, Stop};
use crate::Error;
use crate::input::printable;

/// Clauses that must all hold, with what their variables mean. It is filled as a [`Sink`].
#[derive(Debug, Default)]
pub struct Formula {
    clauses: CnfFormula,
    meter: Meter,
    meanings: Vec<(Lit, String)>,
    sections: Vec<Section>,
}

/// A group of clauses that say one thing.
#[derive(Debug)]
struct Section {
    /// The number of clauses before it.
    start: usize,
    heading: String,
}

impl Formula {
    /// A formula that stops taking clauses once `limit` is reached.
    pub(crate) fn new(limit: Limit) -> Self {
        Self { meter: Meter::new(limit), ..Self::default() }
    }

    /// Step 3 of read, encode, solve and decode: solves with varisat. `None` means that there is no
    /// model. The formula stays as it is, so more clauses can be added and it can be solved again.
    pub fn solve(&self, limit: Limit) -> Result<Option<Model>, Error> {
        let mut solver = self.solver_with(Options::for_complete(limit, false))?;
        Ok(solver.solve(&[])?)
    }

    pub(crate) fn size(&self) -> Size {
        self.meter.size
    }

    /// A solver that has been given the formula, and has its limit.
    pub(crate) fn solver(&self, counts_conflicts: bool) -> Result<Solver, Stop> {
        self.solver_with(Options::for_complete(self.meter.limit, counts_conflicts))
    }

    fn solver_with(&self, options: Options) -> Result<Solver, Stop> {
        if let Some(stop) = self.meter.stopped {
            return Err(stop);
        }
        let mut solver = Solver::with_variables(self.meter.size.variables, options);
        for clause in self.clauses.iter() {
            solver.add(clause);
        }
        Ok(solver)
    }

    pub(super) fn clauses(&self) -> &CnfFormula {
        &self.clauses
    }

    /// The first clause that `model` makes false: its number, its group and its literals, in words.
    pub(super) fn first_false_clause(&self, model: &Model) -> Option<String> {
        for (index, clause) in self.clauses.iter().enumerate() {
            if !clause.iter().any(|&lit| model.holds(lit)) {
                return Some(self.false_clause_in_words(index, clause));
            }
        }
        None
    }

    fn false_clause_in_words(&self, index: usize, clause: &[Lit]) -> String {
        const MOST_SHOWN: usize = 9;
        let mut words = format!("clause {} is false", index + 1);
        if let Some(section) = self.sections.iter().rfind(|section| section.start <= index) {
            words += &format!(" ({})", section.heading);
        }
        words += ". It needs one of these:";
        for lit in clause.iter().take(MOST_SHOWN) {
            let meaning = match self.meanings.iter().find(|(named, _)| named.var() == lit.var()) {
                Some((_, meaning)) => meaning,
                None => "this helper is true",
            };
            let negation = if lit.is_negative() { "it is not so that " } else { "" };
            words += &format!("\n  {lit}: {negation}{meaning}");
        }
        if clause.len() > MOST_SHOWN {
            words += &format!("\n  and {} more", clause.len() - MOST_SHOWN);
        }
        words
    }

    /// Writes the formula in DIMACS, the text form that SAT solvers read. Comments say what each
    /// variable and each group of clauses means.
    pub fn write_dimacs(&self, out: &mut impl Write) -> io::Result<()> {
        if let Some(stop) = self.meter.stopped {
            return Err(io::Error::other(Error::from(stop)));
        }
        // All comments stand above the header, the one place where every solver accepts them.
        writeln!(out, "c Written by satpuzzle.\nc\nc Clauses, numbered from 1:")?;
        for (place, Section { start, heading }) in self.sections.iter().enumerate() {
            let end = match self.sections.get(place + 1) {
                Some(next) => next.start,
                None => self.meter.size.clauses,
            };
            if *start < end {
                writeln!(out, "c   {}-{end}: {}", start + 1, printable(heading))?;
            }
        }
        writeln!(out, "c\nc Variables:")?;
        for (lit, meaning) in &self.meanings {
            writeln!(out, "c   {}: {}", lit.to_dimacs(), printable(meaning))?;
        }
        writeln!(out, "p cnf {} {}", self.meter.size.variables, self.meter.size.clauses)?;
        for clause in self.clauses.iter() {
            for lit in clause {
                write!(out, "{} ", lit.to_dimacs())?;
            }
            writeln!(out, "0")?;
        }
        Ok(())
    }
}

impl Sink for Formula {
    // People read these variables, so none is negated to make the solver try true first.
    fn new_lit(&mut self) -> Lit {
        self.meter.size.next_lit(false)
    }

    fn add(&mut self, clause: &[Lit]) {
        if self.meter.admits(clause) {
            self.clauses.add_clause(clause);
            // A literal may have been made from its number, and not by `new_lit`.
            self.meter.size.variables = self.meter.size.variables.max(self.clauses.var_count());
        }
    }

    fn check_room(&mut self, clauses: usize) -> Result<(), Stop> {
        self.meter.check_room(clauses)
    }

    fn describe(&mut self, lit: Lit, meaning: impl FnOnce() -> String) {
        if self.meter.stopped.is_none() {
            self.meanings.push((lit, meaning()));
        }
    }

    fn section(&mut self, meaning: impl FnOnce() -> String) {
        self.sections.push(Section { start: self.meter.size.clauses, heading: meaning() });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dimacs_explains_each_variable_and_each_group_of_clauses() {
        let mut formula = Formula::new(Limit::default());
        let rain = formula.named_lit(|| "it rains".into());
        let wet = formula.named_lit(|| "it is wet".into());
        formula.section(|| "rain wets".into());
        formula.add(&[!rain, wet]);
        formula.section(|| "nothing".into());
        formula.section(|| "facts".into());
        formula.add(&[rain]);
        let mut text = Vec::new();
        formula.write_dimacs(&mut text).unwrap();
        assert_eq!(
            String::from_utf8(text).unwrap(),
            "c Written by satpuzzle.\nc\nc Clauses, numbered from 1:\nc   1-1: rain wets\n\
             c   2-2: facts\nc\nc Variables:\nc   1: it rains\nc   2: it is wet\n\
             p cnf 2 2\n-1 2 0\n1 0\n"
        );
    }
}
