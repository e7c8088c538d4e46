//! Gets one level's outcome: from the engines, or from one formula that the user can see.

use super::flags::SokobanFlags;
use super::lost_run;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::evidence::{Evidence, OutsideAnswer};
use crate::cli::commands::numbering::players;
use crate::cli::commands::unanswered::Unanswered;
use crate::cli::output::console::ProgressLine;
use crate::sat::Limit;
use crate::sokoban::cnf::Run;
use crate::sokoban::{
    CheckedPlan, CompleteFormula, KnownPlan, Level, Method, Outcome, PlanError, Task, solve_from,
};

/// An outcome, and what it came from.
pub struct Attributed {
    pub outcome: Outcome,
    pub method: Option<Method>,
}

/// What the engines are asked about one level.
pub struct Question<'a> {
    pub level: &'a Level,
    pub task: Task,
    pub known: Option<KnownPlan<'a>>,
    /// Shows the length of the best plan so far.
    pub progress: &'a ProgressLine,
    pub limit: Limit,
}

/// Uses the complete formula if a flag asks for that, and else the engines.
pub fn outcome(
    flags: &SokobanFlags,
    evidence: &Evidence,
    question: &Question,
    printout: &mut Printout,
) -> Result<Attributed, Unanswered> {
    let Question { level, task, limit, .. } = *question;
    let flag = match evidence.formula_flag() {
        Some(flag) => flag,
        None if flags.plain => "--plain",
        None => return Ok(by_the_engines(question, printout)),
    };
    let Some(horizon) = task.horizon else {
        return Err(Unanswered::invalid(format!(
            "{flag} needs --horizon, as one formula covers a fixed number of moves"
        )));
    };
    if let Some(numbering) = &evidence.numbering {
        let players = players(numbering, level, horizon).map_err(Unanswered::invalid)?;
        let Some(true_ones) = evidence.true_variables()? else {
            // The formula may be wrong, so its having no model proves nothing about the level.
            let own = by_the_engines(question, printout);
            if let Outcome::Solved(_) = own.outcome {
                return Err(Unanswered::own_formula_too_strong());
            }
            return Ok(own);
        };
        return by_own_model(level, &players.decode(&true_ones));
    }
    let complete = CompleteFormula::encode(level, horizon, limit)?;
    evidence.write_dimacs(&complete.formula, printout);
    let found = match evidence.ask_outside(&complete.formula, limit, printout)? {
        OutsideAnswer::NotAsked if flags.plain => by_varisat(&complete, flags.run.stats, printout)?,
        OutsideAnswer::NotAsked => by_the_engines(question, printout),
        OutsideAnswer::Model(model) => {
            Attributed { outcome: complete.decode(&model), method: Some(Method::Outside) }
        }
        // An explanation presumes that there is no plan, so that has to be certain.
        OutsideAnswer::NoModel if flags.explain => {
            let own = by_the_engines(question, printout);
            if let Outcome::Solved(_) = own.outcome {
                return Err(Unanswered::false_refutation());
            }
            own
        }
        OutsideAnswer::NoModel => {
            Attributed { outcome: Outcome::Impossible, method: Some(Method::Outside) }
        }
    };
    match found.outcome {
        Outcome::Solved(_) => evidence.write_proof(&complete.formula, false, limit, printout)?,
        Outcome::Impossible => evidence.write_proof(&complete.formula, true, limit, printout)?,
        Outcome::GaveUp { .. } | Outcome::Fault(_) => {}
    }
    Ok(found)
}

/// The plan is the model's own, and is not shortened.
fn by_own_model(level: &Level, run: &Run) -> Result<Attributed, Unanswered> {
    let moves = run.play(level).map_err(|failure| {
        Unanswered::wrong_model(&format!("has {}", lost_run::in_words(level, run, &failure)))
    })?;
    let plan = CheckedPlan::checked(level, &moves).map_err(PlanError::WrongPlan)?;
    Ok(Attributed { outcome: Outcome::Solved(plan), method: Some(Method::Outside) })
}

fn by_the_engines(question: &Question, printout: &mut Printout) -> Attributed {
    let Question { level, task, known, progress, limit } = *question;
    let on_better = |plan: &CheckedPlan| {
        progress.say(|| format!("best plan: {} moves, {} pushes", plan.moves(), plan.pushes()));
    };
    let solving = solve_from(level, task, known, &on_better, limit);
    printout.tally.size += solving.size;
    Attributed { outcome: solving.outcome, method: solving.method }
}

fn by_varisat(
    complete: &CompleteFormula,
    counts_conflicts: bool,
    printout: &mut Printout,
) -> Result<Attributed, Unanswered> {
    printout.tally.size += complete.formula.size();
    let mut solver = complete.formula.solver(counts_conflicts)?;
    let outcome = complete.solve(&mut solver);
    printout.tally.add_conflicts(solver.conflicts());
    Ok(Attributed { outcome: outcome?, method: Some(Method::Plain) })
}
