//! Gets one level's outcome: from the engines, or from one formula that the user can see.

use super::flags::SokobanFlags;
use crate::cli::batch::printout::Printout;
use crate::cli::commands::evidence::Evidence;
use crate::cli::commands::unanswered::Unanswered;
use crate::sat::{Formula, Limit};
use crate::sokoban::{Level, Method, Outcome, Task, Unrolling, solve};

/// An outcome, and the engine that it came from.
type Attributed = (Outcome, Option<Method>);

/// Uses the complete formula if a flag asks for that, and else the engines.
pub fn outcome(
    flags: &SokobanFlags,
    evidence: &Evidence,
    level: &Level,
    task: Task,
    limit: Limit,
    printout: &mut Printout,
) -> Result<Attributed, Unanswered> {
    let Some(flag) = evidence.formula_flag().or(flags.plain.then_some("--plain")) else {
        return Ok(solve_and_measure(level, task, limit, printout));
    };
    let horizon = task.horizon.ok_or_else(|| {
        Unanswered::invalid(format!(
            "{flag} needs --horizon, as one formula covers a fixed number of moves"
        ))
    })?;
    let mut formula = Formula::new(limit);
    let unrolling = Unrolling::complete(level, horizon, &mut formula)?;
    evidence.write_dimacs(&formula, printout);
    let (outcome, engine) = match evidence.ask_outside(&formula, limit, printout).transpose()? {
        None if flags.plain => {
            printout.tally.size += formula.size();
            let mut solver = formula.solver(flags.run.stats)?;
            let model = solver.solve(&[]);
            printout.tally.add_conflicts(solver.conflicts());
            match model? {
                Some(model) => (
                    Outcome::of_moves(level, &unrolling.decode(&model), limit),
                    Some(Method::Plain),
                ),
                None => (Outcome::Impossible, Some(Method::Plain)),
            }
        }
        None => solve_and_measure(level, task, limit, printout),
        // An explanation presumes that there is no plan, so that has to be certain.
        Some(None) if flags.explain => match solve_and_measure(level, task, limit, printout) {
            (Outcome::Solved(_), _) => return Err(Unanswered::false_refutation()),
            outcome => outcome,
        },
        Some(None) => (Outcome::Impossible, Some(Method::Outside)),
        Some(Some(model)) => {
            (Outcome::of_moves(level, &unrolling.decode(&model), limit), Some(Method::Outside))
        }
    };
    if matches!(outcome, Outcome::Solved(_) | Outcome::Impossible) {
        evidence.write_proof(&formula, matches!(outcome, Outcome::Impossible), limit, printout)?;
    }
    Ok((outcome, engine))
}

fn solve_and_measure(
    level: &Level,
    task: Task,
    limit: Limit,
    printout: &mut Printout,
) -> Attributed {
    let solving = solve(level, task, limit);
    printout.tally.size += solving.size;
    (solving.outcome, solving.method)
}
