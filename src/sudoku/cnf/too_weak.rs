//! Looks for a model that is no solution, which shows that a formula allows too much.
//!
//! There is none if every clause of the rules follows from the formula, and a solver shows that a
//! clause follows by failing to make it false. But half of the rules follow from the other half only
//! by the pigeonhole principle, which takes any such solver hours. So the solver proves one half for
//! each house, and the other is added by counting. Which half is the easy one is not known, so each
//! question has a budget of work. A question that runs over is put off to the next round, which
//! has a larger budget.

use std::cell::Cell;
use std::mem::discriminant;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Demand, Demands, Submission};
use crate::sat::{Limit, Lit, Model, Options, Sink, Solver, Stop, Watch, negated};

/// The budget of the first round. Work is measured in the bytes of proof that the solver writes,
/// and this much is some hundreds of conflicts.
const FIRST_BUDGET: u64 = 40_000;
/// The solver also writes each model into its proof, so a question gets this much more per variable.
const BUDGET_PER_VARIABLE: u64 = 16;

/// A model that breaks a rule.
pub struct Allowed {
    /// The grid's variables that the model makes true.
    pub lits: Vec<Lit>,
    /// The demand that the model breaks.
    pub demand: Demand,
    /// A clause of that demand, which the model makes false.
    pub clause: Vec<Lit>,
    /// Other demands of the same kind, each of which some model breaks.
    pub others: Vec<Demand>,
}

/// How long [`find`] keeps raising its budget.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// Only the first two budgets are tried, and finding nothing proves nothing.
    Short,
    Endless,
}

/// A model of `formula` that breaks one of `demands`, if there is one.
pub fn find(
    formula: &Submission,
    demands: &Demands,
    limit: Limit,
    patience: Patience,
) -> Result<Option<Allowed>, Stop> {
    let mut prover = RuleProver::new(formula, demands, limit);
    let mut open = prover.order_demands();
    let rounds = match patience {
        Patience::Short => 2,
        Patience::Endless => u32::MAX,
    };
    for round in 0..rounds {
        // In the first round, once a question is too hard, the others of its kind are put off too.
        let mut hard = FxHashSet::default();
        for &demand in &open {
            let kind = (discriminant(&demand), prover.kind_of_house(demand));
            if prover.proved.contains(&demand) || (round == 0 && hard.contains(&kind)) {
                continue;
            }
            match prover.ask(demand)? {
                Entailment::Follows => prover.take_as_proved(demand),
                Entailment::TooHard => {
                    hard.insert(kind);
                }
                Entailment::Broken(clause, model) => {
                    let allowed = prover.witness(demand, clause, &model, &open)?;
                    return Ok(Some(allowed));
                }
            }
        }
        open.retain(|demand| !prover.proved.contains(demand));
        if open.is_empty() {
            break;
        }
        prover.budget = prover.budget.saturating_mul(4);
    }
    Ok(None)
}

/// Whether a demand follows from the formula.
enum Entailment {
    Follows,
    /// A clause of the demand, and a model of the formula that makes it false.
    Broken(Vec<Lit>, Model),
    TooHard,
}

/// A solver that gives up when its work passes `stop_at`. It is of no use after that.
struct BudgetedSolver {
    solver: Solver,
    stop_at: Rc<Cell<u64>>,
}

impl BudgetedSolver {
    fn new(formula: &Submission, limit: Limit) -> Self {
        let mut solver =
            formula.cnf.solver(Options { limit, watch: Watch::Metered, ..Options::default() });
        let stop_at = Rc::new(Cell::new(0));
        let shared = Rc::clone(&stop_at);
        // The solver stops with `Stop::Overtaken` once this closure says yes.
        solver.set_rival(Some(Box::new(move |work| work > shared.get())));
        Self { solver, stop_at }
    }
}

/// Proves, one demand at a time, that the demands follow from a formula.
struct RuleProver<'a> {
    formula: &'a Submission,
    demands: &'a Demands,
    limit: Limit,
    /// The formula's clauses, for looking up.
    stated: FxHashSet<&'a [Lit]>,
    /// The demands that are known to follow.
    proved: FxHashSet<Demand>,
    /// The proved demands whose clauses the solver does not have yet. It is given them before its
    /// next question, so that it never has to find a counting argument itself.
    untold: Vec<Demand>,
    /// `None` before the first question, and after one that was too hard.
    solver: Option<BudgetedSolver>,
    /// The work that one question may take in this round.
    budget: u64,
}

impl<'a> RuleProver<'a> {
    fn new(formula: &'a Submission, demands: &'a Demands, limit: Limit) -> Self {
        Self {
            formula,
            demands,
            limit,
            stated: formula.cnf.clauses.iter().map(Vec::as_slice).collect(),
            proved: FxHashSet::default(),
            untold: Vec::new(),
            solver: None,
            budget: FIRST_BUDGET,
        }
    }

    /// Takes what the file states as proved, and gives all demands in the order to ask about them.
    /// The givens and the kinds that the file mostly has come first: its author meant to state
    /// those, so a mistake is likeliest there.
    fn order_demands(&mut self) -> Vec<Demand> {
        let all = self.demands.all();
        let mut early = Vec::new();
        let mut late = Vec::new();
        for kind in all.chunk_by(|a, b| discriminant(a) == discriminant(b)) {
            let mut had = 0;
            let mut needed = 0;
            for &demand in kind {
                let clauses = self.demands.clauses(demand);
                let stated =
                    clauses.iter().filter(|clause| self.stated.contains(&clause[..])).count();
                had += stated;
                needed += clauses.len();
                if stated == clauses.len() {
                    self.take_as_proved(demand);
                }
            }
            if 2 * had >= needed || matches!(kind[0], Demand::Given { .. }) {
                early.extend_from_slice(kind);
            } else {
                late.extend_from_slice(kind);
            }
        }
        [early, late].concat()
    }

    /// For a demand on a house, a number that tells rows, columns, boxes and other houses apart.
    fn kind_of_house(&self, demand: Demand) -> Option<u8> {
        let (Demand::NoRepeat { house } | Demand::EveryDigit { house }) = demand else {
            return None;
        };
        Some(self.demands.rules.houses().kind(house) as u8)
    }

    /// Takes `demand` as proved, and with it all that then follows by counting.
    fn take_as_proved(&mut self, demand: Demand) {
        let mut new = vec![demand];
        while let Some(demand) = new.pop() {
            if !self.proved.insert(demand) {
                continue;
            }
            self.untold.push(demand);
            let houses = match demand {
                Demand::NoRepeat { house } | Demand::EveryDigit { house } => vec![house],
                Demand::SomeDigit { cell } | Demand::OneDigit { cell } => {
                    self.demands.rules.houses().around(cell).collect()
                }
                Demand::Given { .. } | Demand::AllDiffer { .. } => Vec::new(),
            };
            for house in houses {
                let [first, second] = self.demands.halves(house);
                if self.are_all_proved(&first) || self.are_all_proved(&second) {
                    new.extend(first);
                    new.extend(second);
                }
            }
        }
    }

    fn are_all_proved(&self, demands: &[Demand]) -> bool {
        demands.iter().all(|demand| self.proved.contains(demand))
    }

    /// Tries to make each clause of `demand` false, within the budget.
    fn ask(&mut self, demand: Demand) -> Result<Entailment, Stop> {
        if self.solver.is_none() {
            // A new solver has been told nothing.
            self.untold = self.demands.all();
            self.untold.retain(|demand| self.proved.contains(demand));
        }
        let BudgetedSolver { solver, stop_at } =
            self.solver.get_or_insert_with(|| BudgetedSolver::new(self.formula, self.limit));
        stop_at.set(u64::MAX);
        for proved in self.untold.drain(..) {
            for clause in self.demands.clauses(proved) {
                if !self.stated.contains(&clause[..]) {
                    solver.add(&clause);
                }
            }
        }
        let for_a_model = BUDGET_PER_VARIABLE * solver.size().variables as u64;
        let allowance = self.budget.saturating_add(for_a_model);
        for clause in self.demands.clauses(demand) {
            if self.stated.contains(&clause[..]) {
                continue;
            }
            stop_at.set(solver.work().saturating_add(allowance));
            match solver.solve(&negated(&clause)) {
                Ok(None) => {}
                Ok(Some(model)) => return Ok(Entailment::Broken(clause, model)),
                Err(Stop::Overtaken) => {
                    self.solver = None;
                    return Ok(Entailment::TooHard);
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(Entailment::Follows)
    }

    /// Checks `model` against the file, and looks for more broken demands of the same kind.
    fn witness(
        &mut self,
        demand: Demand,
        clause: Vec<Lit>,
        model: &Model,
        open: &[Demand],
    ) -> Result<Allowed, Stop> {
        let is_true = |clause: &Vec<Lit>| clause.iter().any(|&lit| model.holds(lit));
        if is_true(&clause) || !self.formula.cnf.clauses.iter().all(is_true) {
            return Err(Stop::Disagreement);
        }
        let lits = self.formula.true_grid_variables(model);
        let mut others = Vec::new();
        for &other in open {
            let is_same_kind = discriminant(&other) == discriminant(&demand);
            if !is_same_kind || other == demand || self.proved.contains(&other) {
                continue;
            }
            match self.ask(other) {
                Ok(Entailment::Follows) => {}
                Ok(Entailment::Broken(..)) => others.push(other),
                Ok(Entailment::TooHard) | Err(_) => break,
            }
        }
        Ok(Allowed { lits, demand, clause, others })
    }
}
