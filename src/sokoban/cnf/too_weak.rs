//! Looks for a model whose run does not win.
//!
//! One question would do, but it is far easier a step at a time. Among the runs that have not won yet,
//! each rule of the next step is shown to follow, and is then kept as a clause for the later steps.

use super::shadow::Shadow;
use super::their_boxes::TheirBoxes;
use super::{Allowed, Submission};
use crate::sat::{Limit, Lit, Model, Options, Sink, Solver, Stop, exactly_one, negated};
use crate::sokoban::PlanError;

pub fn find(formula: &Submission, limit: Limit) -> Result<Option<Allowed>, PlanError> {
    let Some(model) = losing_model(formula, limit)? else { return Ok(None) };
    let run = formula.run_of(&model);
    match run.play(formula.level) {
        Err(failure) => Ok(Some(Allowed { run, failure })),
        Ok(_) => Err(Stop::Disagreement.into()),
    }
}

fn losing_model(formula: &Submission, limit: Limit) -> Result<Option<Model>, Stop> {
    let mut solver = formula.cnf.solver(Options { limit, ..Options::default() });
    let (mut shadow, rules) = Shadow::start(formula);
    if let Some(model) = breach(&rules.clauses, &mut solver)? {
        return Ok(Some(model));
    }
    solver.add_facts(shadow.boxes_off_goals());
    let mut their_boxes = TheirBoxes::guess(formula);
    for next in &formula.player[1..] {
        if let Some(model) = breach(&shadow.rules(next).clauses, &mut solver)? {
            return Ok(Some(model));
        }
        shadow = shadow.after(next, &mut solver);
        // This follows from the rules, but the solver would be slow to find that out.
        let cells: Vec<Lit> = shadow.player.iter().filter_map(|fact| fact.lit()).collect();
        exactly_one(&mut solver, &cells);
        their_boxes.link(&shadow, next, &mut solver)?;
        // From here on, only runs that have not won by this time are of interest.
        solver.add_facts(shadow.boxes_off_goals());
    }
    // Any model that is left keeps to the rules, and never wins.
    solver.solve(&[])
}

/// A model that makes one of `rules` false. If there is none, `solver` has them all as clauses.
fn breach(rules: &[Vec<Lit>], solver: &mut Solver) -> Result<Option<Model>, Stop> {
    for rule in rules {
        if let Some(model) = solver.solve(&negated(rule))? {
            return Ok(Some(model));
        }
        solver.add(rule);
    }
    Ok(None)
}
