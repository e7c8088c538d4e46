//! A formula kept whole, with its comments, and its DIMACS form.

use std::io::{self, Write};

use varisat::{CnfFormula, ExtendFormula};

use super::meter::Meter;
use super::{Limit, Lit, Model, Options, Sink, Size, Solver, Stop};

pub struct Formula {
    clauses: CnfFormula,
    meter: Meter,
    meanings: Vec<(Lit, String)>,
    /// Each heading with the number of clauses before it.
    sections: Vec<(usize, String)>,
}

impl Formula {
    pub fn new(limit: Limit) -> Self {
        Self {
            clauses: CnfFormula::new(),
            meter: Meter::new(limit),
            meanings: Vec::new(),
            sections: Vec::new(),
        }
    }

    pub fn size(&self) -> Size {
        self.meter.size
    }

    /// A solver that has been given the formula.
    pub fn solver(&self, counts_conflicts: bool) -> Result<Solver, Stop> {
        self.meter.stopped.map_or(Ok(()), Err)?;
        let mut solver = Solver::new(Options::for_complete(self.meter.limit, counts_conflicts));
        (0..self.meter.size.variables).for_each(|_| _ = solver.new_lit());
        self.clauses.iter().for_each(|clause| solver.add(clause));
        Ok(solver)
    }

    pub(super) fn clauses(&self) -> &CnfFormula {
        &self.clauses
    }

    /// The first clause that `model` makes false: its number, its group and its literals, in words.
    pub(super) fn first_false_clause(&self, model: &Model) -> Option<String> {
        const MOST_SHOWN: usize = 9;
        let is_false = |(_, clause): &(usize, &[Lit])| !clause.iter().any(|&lit| model.holds(lit));
        let (index, clause) = self.clauses.iter().enumerate().find(is_false)?;
        let section = self.sections.iter().rfind(|section| section.0 <= index);
        let mut words = format!("clause {} is false", index + 1);
        words.extend(section.map(|(_, heading)| format!(" ({heading})")));
        words += ". It needs one of these:";
        for lit in clause.iter().take(MOST_SHOWN) {
            let meaning = self.meanings.iter().find(|(named, _)| named.var() == lit.var());
            let negation = if lit.is_negative() { "it is not so that " } else { "" };
            words += &format!(
                "\n  {lit}: {negation}{}",
                meaning.map_or("this helper is true", |meaning| &meaning.1)
            );
        }
        words.extend(
            (clause.len() > MOST_SHOWN)
                .then(|| format!("\n  and {} more", clause.len() - MOST_SHOWN)),
        );
        Some(words)
    }

    /// All comments stand above the header, the one place where every solver accepts them.
    pub fn write_dimacs(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "c Written by satpuzzle.\nc\nc Clauses, numbered from 1:")?;
        let ends = self.sections.iter().skip(1).map(|section| section.0);
        for ((start, heading), end) in
            self.sections.iter().zip(ends.chain([self.meter.size.clauses]))
        {
            if *start < end {
                writeln!(out, "c   {}-{end}: {heading}", start + 1)?;
            }
        }
        writeln!(out, "c\nc Variables:")?;
        for (lit, meaning) in &self.meanings {
            writeln!(out, "c   {}: {meaning}", lit.to_dimacs())?;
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
    /// People read these variables, so none is negated for the sake of a phase.
    fn lit_with_phase(&mut self, _phase: bool) -> Lit {
        self.meter.size.next_lit(false)
    }

    fn add(&mut self, clause: &[Lit]) {
        if self.meter.admits(clause) {
            self.clauses.add_clause(clause);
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
        self.sections.push((self.meter.size.clauses, meaning()));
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
