//! Looks for a model that is no solution.
//!
//! There is none if every clause of the rules follows from the formula, and a solver shows that a
//! clause follows by failing to make it false. But half of the rules follow from the other half only
//! by the pigeonhole principle, which takes any such solver hours. So the solver proves one half for
//! each house, and the other is added by counting. Which half is the easy one is not known, so each
//! question has a budget of work. A question that passes it waits, and the budget grows.

use std::cell::Cell;
use std::mem::discriminant;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Demand, Demands, Submission, negated};
use crate::sat::{Limit, Lit, Model, Options, Sink, Solver, Stop, Watch};

/// In bytes of proof. It is some hundreds of conflicts.
const FIRST_BUDGET: u64 = 40_000;
/// A model is part of the proof too.
const BUDGET_PER_VARIABLE: u64 = 16;

/// A model that breaks a rule.
pub struct Allowed {
    /// Its true grid variables.
    pub lits: Vec<Lit>,
    pub demand: Demand,
    /// A clause of that demand, which the model makes false.
    pub clause: Vec<Lit>,
    /// Other demands of the same kind, each of which some model breaks.
    pub others: Vec<Demand>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Patience {
    /// Only the first budget is tried, and finding nothing proves nothing.
    Short,
    Endless,
}

pub fn find(
    formula: &Submission,
    demands: &Demands,
    limit: Limit,
    patience: Patience,
) -> Result<Option<Allowed>, Stop> {
    let mut prover = RuleProver::new(formula, demands, limit);
    let mut open = prover.in_a_good_order();
    for round in 0..if patience == Patience::Short { 2 } else { u32::MAX } {
        // At first, one hard question stands for all that are like it.
        let mut hard = FxHashSet::default();
        for &demand in &open {
            let kind = (discriminant(&demand), prover.kind_of_house(demand));
            if prover.proved.contains(&demand) || (round == 0 && hard.contains(&kind)) {
                continue;
            }
            match prover.ask(demand)? {
                Entailment::Follows => prover.count_from(demand),
                Entailment::TooHard => _ = hard.insert(kind),
                Entailment::Broken(clause, model) => {
                    return prover.witness(demand, clause, &model, &open).map(Some);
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

enum Entailment {
    Follows,
    Broken(Vec<Lit>, Model),
    TooHard,
}

struct RuleProver<'a> {
    formula: &'a Submission,
    demands: &'a Demands,
    limit: Limit,
    stated: FxHashSet<&'a [Lit]>,
    proved: FxHashSet<Demand>,
    /// Those of them that the solver has not been told. Without them it would have to count.
    untold: Vec<Demand>,
    /// With the work at which it stops. It is of no use after that, and another is made.
    solver: Option<(Solver, Rc<Cell<u64>>)>,
    budget: u64,
}

impl<'a> RuleProver<'a> {
    fn new(formula: &'a Submission, demands: &'a Demands, limit: Limit) -> Self {
        let stated = formula.clauses.iter().map(Vec::as_slice).collect();
        let (proved, untold) = (FxHashSet::default(), Vec::new());
        Self { formula, demands, limit, stated, proved, untold, solver: None, budget: FIRST_BUDGET }
    }

    /// Takes what the file states as proved, and gives the rest. The kinds that the file has most
    /// of come first, as its author meant to state those, and a slip in one is the likeliest.
    fn in_a_good_order(&mut self) -> Vec<Demand> {
        let all = Vec::from_iter(self.demands.all());
        let mut kinds = Vec::new();
        for kind in all.chunk_by(|a, b| discriminant(a) == discriminant(b)) {
            let (mut had, mut needed) = (0, 0);
            for &demand in kind {
                let clauses = self.demands.clauses(demand);
                let stated =
                    clauses.iter().filter(|clause| self.stated.contains(&clause[..])).count();
                (had, needed) = (had + stated, needed + clauses.len());
                if stated == clauses.len() {
                    self.count_from(demand);
                }
            }
            kinds.push((had * 2 < needed && !matches!(kind[0], Demand::Given { .. }), kind));
        }
        kinds.sort_by_key(|kind| kind.0);
        kinds.into_iter().flat_map(|kind| kind.1).copied().collect()
    }

    fn kind_of_house(&self, demand: Demand) -> Option<u8> {
        let (Demand::NoRepeat { house } | Demand::EveryDigit { house }) = demand else {
            return None;
        };
        Some(self.demands.rules.houses().kind(house) as u8)
    }

    /// Takes `demand` as proved, and with it all that then follows by counting.
    fn count_from(&mut self, demand: Demand) {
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
            for halves in houses.into_iter().map(|house| self.demands.halves(house)) {
                if halves.iter().any(|half| half.iter().all(|part| self.proved.contains(part))) {
                    new.extend(halves.into_iter().flatten());
                }
            }
        }
    }

    fn ask(&mut self, demand: Demand) -> Result<Entailment, Stop> {
        let (solver, stop_at) = self.solver.get_or_insert_with(|| {
            let options =
                Options { limit: self.limit, watch: Watch::Metered, ..Options::default() };
            let (mut solver, stop_at) = (self.formula.solver(options), Rc::new(Cell::new(0)));
            let shared = Rc::clone(&stop_at);
            solver.set_rival(Some(Box::new(move |work| work > shared.get())));
            self.untold =
                self.demands.all().filter(|demand| self.proved.contains(demand)).collect();
            (solver, stop_at)
        });
        let is_new = |clause: &Vec<Lit>| !self.stated.contains(&clause[..]);
        stop_at.set(u64::MAX);
        let untold = self.untold.drain(..).flat_map(|demand| self.demands.clauses(demand));
        untold.filter(is_new).for_each(|clause| solver.add(&clause));
        let allowance =
            self.budget.saturating_add(BUDGET_PER_VARIABLE * solver.size().variables as u64);
        for clause in self.demands.clauses(demand).into_iter().filter(is_new) {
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

    /// Checks `model` against the file, and looks for more slips of the same kind.
    fn witness(
        &mut self,
        demand: Demand,
        clause: Vec<Lit>,
        model: &Model,
        open: &[Demand],
    ) -> Result<Allowed, Stop> {
        let is_true = |clause: &Vec<Lit>| clause.iter().any(|&lit| model.holds(lit));
        if is_true(&clause) || !self.formula.clauses.iter().all(is_true) {
            return Err(Stop::Disagreement);
        }
        let all = (0..self.formula.grid_variables()).map(|index| Lit::from_index(index, true));
        let (lits, mut others) = (all.filter(|&lit| model.holds(lit)).collect(), Vec::new());
        for &other in open.iter().filter(|other| discriminant(*other) == discriminant(&demand)) {
            match (other != demand && !self.proved.contains(&other)).then(|| self.ask(other)) {
                Some(Ok(Entailment::Broken(..))) => others.push(other),
                Some(Ok(Entailment::TooHard) | Err(_)) => break,
                _ => {}
            }
        }
        Ok(Allowed { lits, demand, clause, others })
    }
}
