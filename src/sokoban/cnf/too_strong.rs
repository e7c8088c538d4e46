//! Looks for the plans that a formula rules out: all of them, which is a fault, or only some.

use super::shadow::{Rules, Shadow};
use super::{Marked, PlayerAt, Run, Submission};
use crate::sat::{Blame, Fact, Limit, Lit, Options, Sink, Solver, Stop, Watch, blame, negated};
use crate::sokoban::engine::bounded::WalkingBack;
use crate::sokoban::{CheckedPlan, Measure, Outcome, PlanError, Task, Unrolling, solve};

/// So many plans are tried against a formula that keeps the first, to see if it prunes.
const MOST_PLANS_TRIED: usize = 30;
/// The work that each of the two solvers may do for that, in bytes of proof.
const WORK_FOR_PRUNING: u64 = 1 << 20;

/// A plan that the formula rules out when it is played with no waits.
pub struct Lost {
    pub plan: CheckedPlan,
    /// `None` if the time ran out while the cause was sought.
    pub cause: Option<Cause>,
}

pub enum Cause {
    /// The plan has the player where the file has no variable.
    NoVariable(PlayerAt),
    Clauses(Blame),
}

/// Fills in `lost`, `pruned` and `has_no_plan`.
pub fn find(formula: &Submission, limit: Limit, marked: &mut Marked) -> Result<(), PlanError> {
    let task =
        Task { horizon: Some(formula.horizon), optimal: Some(Measure::Moves), ..Task::default() };
    let plan = match solve(formula.level, task, limit).outcome {
        Outcome::Solved(plan) => plan,
        Outcome::Impossible => {
            marked.has_no_plan = true;
            return Ok(());
        }
        Outcome::GaveUp { reason, .. } => return Err(reason.into()),
        Outcome::Fault(fault) => return Err(fault),
    };
    let options = Options { limit, ..Options::default() };
    let mut solver = formula.cnf.solver(options);
    let run = Run::of_moves(formula.level, plan.directions());
    if allows(formula, &run, &mut solver)? {
        // This is only for a note, so it is no matter if the search is stopped.
        marked.pruned = pruned_plan(formula, limit).unwrap_or(None);
    } else if has_a_winning_run(formula, &mut solver)? {
        marked.pruned = Some(plan);
    } else {
        let cause = match values(formula, &run) {
            Ok(values) => blame(&formula.cnf, &values, options).ok().map(Cause::Clauses),
            Err(place) => Some(Cause::NoVariable(place)),
        };
        marked.lost = Some(Lost { plan, cause });
    }
    Ok(())
}

/// The literals that say that a model starts with `run`. Fails with a place that has no variable.
fn values(formula: &Submission, run: &Run) -> Result<Vec<Lit>, PlayerAt> {
    let mut values = Vec::new();
    for (time, squares) in run.squares.iter().enumerate() {
        for (&square, fact) in formula.board.squares.iter().zip(&formula.player[time]) {
            match (fact.lit(), squares.contains(&square)) {
                (Some(lit), true) => values.push(lit),
                (Some(lit), false) => values.push(!lit),
                (None, true) => return Err(PlayerAt { square, time }),
                (None, false) => {}
            }
        }
    }
    Ok(values)
}

/// Whether some model starts with `run`.
fn allows(formula: &Submission, run: &Run, solver: &mut Solver) -> Result<bool, Stop> {
    match values(formula, run) {
        Ok(values) => solver.is_satisfiable(&values),
        Err(_) => Ok(false),
    }
}

/// Adds "at some time the run has kept to the rules so far, and no box is off a goal", and solves.
fn has_a_winning_run(formula: &Submission, solver: &mut Solver) -> Result<bool, Stop> {
    let (mut shadow, rules) = Shadow::start(formula);
    let mut is_legal = obeys(&rules, solver);
    let mut wins = vec![wins_now(&shadow, is_legal, solver)];
    for next in &formula.player[1..] {
        let was_legal = is_legal;
        is_legal = obeys(&shadow.rules(next), solver);
        solver.add(&[!is_legal, was_legal]);
        shadow = shadow.after(next, solver);
        wins.push(wins_now(&shadow, is_legal, solver));
    }
    solver.add(&wins);
    let Some(model) = solver.solve(&[])? else { return Ok(false) };
    match formula.run_of(&model).play(formula.level) {
        Ok(_) => Ok(true),
        Err(_) => Err(Stop::Disagreement),
    }
}

/// A literal that is true only if all of `rules` hold.
fn obeys(rules: &Rules, sink: &mut impl Sink) -> Lit {
    let obeys = sink.new_lit();
    for rule in &rules.clauses {
        sink.add(&[rule, &[!obeys][..]].concat());
    }
    obeys
}

/// A literal that is true only if the run `is_legal` so far and has every box on a goal.
fn wins_now(shadow: &Shadow, is_legal: Lit, sink: &mut impl Sink) -> Lit {
    let wins = sink.new_lit();
    sink.add(&[!wins, is_legal]);
    for is_off_a_goal in shadow.boxes_off_goals() {
        sink.add_facts([Fact::Open(!wins), !is_off_a_goal]);
    }
    wins
}

/// Takes plans from satpuzzle's own formula, until one turns up that `formula` rules out.
fn pruned_plan(formula: &Submission, limit: Limit) -> Result<Option<CheckedPlan>, Stop> {
    let level = formula.level;
    let options = Options { limit, watch: Watch::Metered, ..Options::default() };
    let mut theirs = formula.cnf.solver(options);
    let mut ours = Solver::new(options);
    let unrolling = Unrolling::complete(level, formula.horizon, WalkingBack::Forbidden, &mut ours)?;
    for solver in [&mut theirs, &mut ours] {
        let most = solver.work() + WORK_FOR_PRUNING;
        solver.set_rival(Some(Box::new(move |work| work > most)));
    }
    for _ in 0..MOST_PLANS_TRIED {
        let Some(model) = ours.solve(&[])? else { break };
        let mut moves = unrolling.decode(&model);
        let run = Run::of_moves(level, moves.iter().copied());
        if !allows(formula, &run, &mut theirs)? {
            moves.truncate(run.squares.len() - 1);
            return Ok(CheckedPlan::checked(level, &moves).ok());
        }
        // A blocking clause, so that the next plan is another.
        let mut path = Vec::new();
        for (time, squares) in run.squares.iter().enumerate() {
            if let Some(cell) = formula.board.cell_at(squares[0]) {
                path.extend(unrolling.player(cell, time));
            }
        }
        ours.add(&negated(&path));
    }
    Ok(None)
}
