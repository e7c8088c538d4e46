//! The SAT solver varisat, with a deadline.
//!
//! varisat has no timeout, but it stops when it cannot write its proof. So a limited solver
//! writes its proof to a [`Guard`] that throws the bytes away and fails once the limit is reached.
//! The number of bytes also measures work in a way that is the same on every run.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::Rc;

use varisat::config::SolverConfigUpdate;
use varisat::{ExtendFormula, ProofFormat};

use super::conflicts::Conflicts;
use super::meter::Meter;
use super::{Limit, Lit, Sink, Size, Stop};

/// How a solver is set up. The default suits a search of some thousands of conflicts.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub limit: Limit,
    pub watch: Watch,
    /// The conflicts between two reductions of the learned clauses. varisat's own 15,000 is meant
    /// for far longer searches.
    pub reduce_interval: u64,
    /// How much of a variable's activity (VSIDS) is left after each conflict.
    pub activity_decay: f32,
    /// Each time varisat learns a unit clause it rewrites the whole formula, which a search of a few
    /// hundred conflicts never repays. With this set, every long clause is put under one assumption,
    /// and so no unit is learned.
    pub avoid_units: bool,
}

/// How closely a solver watches its limit. Watching inside a call makes it slower.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Watch {
    /// For calls that are sure to be short.
    BetweenCalls,
    /// Inside calls too, if there is a limit to reach.
    InsideCalls,
    /// Inside calls, and it counts its [`work`](Solver::work).
    Metered,
    /// Inside calls, and it counts its [`conflicts`](Solver::conflicts).
    CountingConflicts,
}

impl Options {
    /// For a complete formula, whose conflicts may be of interest.
    pub fn for_complete(limit: Limit, counts_conflicts: bool) -> Self {
        let watch = if counts_conflicts { Watch::CountingConflicts } else { Watch::InsideCalls };
        Self { limit, watch, ..Self::default() }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            limit: Limit::default(),
            watch: Watch::InsideCalls,
            reduce_interval: 2000,
            activity_decay: 0.95,
            avoid_units: false,
        }
    }
}

/// Another method, which takes its turns inside a metered solver's call. It hears the solver's
/// [`work`](Solver::work), and says whether it has the answer, which ends the solver.
pub type Rival = Box<dyn FnMut(u64) -> bool>;

/// What a solver shares with its [`Guard`].
#[derive(Default)]
struct Shared {
    work: Cell<u64>,
    rival: RefCell<Option<Rival>>,
    conflicts: Option<RefCell<Conflicts>>,
}

/// An incremental SAT solver.
pub struct Solver {
    inner: varisat::Solver<'static>,
    /// The meter also remembers a stop, as varisat panics if it is used again after one.
    meter: Meter,
    shared: Rc<Shared>,
    /// Always assumed, and a condition of every long clause. See [`Options::avoid_units`].
    premise: Option<Lit>,
    scratch: Vec<Lit>,
}

impl Solver {
    pub fn new(options: Options) -> Self {
        let limit = options.limit;
        let mut meter = Meter::new(limit);
        let conflicts = (options.watch == Watch::CountingConflicts).then(RefCell::default);
        let shared = Rc::new(Shared { conflicts, ..Shared::default() });
        let mut inner = varisat::Solver::new();
        if matches!(options.watch, Watch::Metered | Watch::CountingConflicts)
            || (options.watch == Watch::InsideCalls && limit.can_be_reached())
        {
            inner.write_proof(Guard { limit, shared: Rc::clone(&shared) }, ProofFormat::Varisat);
        }
        let mut settings = SolverConfigUpdate::new();
        settings.reduce_locals_interval = Some(options.reduce_interval);
        settings.vsids_decay = Some(options.activity_decay);
        inner.config(&settings).expect("the options are constants within varisat's ranges");
        let premise = options.avoid_units.then(|| meter.size.next_lit(false));
        Self { inner, meter, shared, premise, scratch: Vec::new() }
    }

    /// A solver with `count` variables and no clauses.
    pub fn with_variables(count: usize, options: Options) -> Self {
        let mut solver = Self::new(options);
        for _ in 0..count {
            solver.new_lit();
        }
        solver
    }

    pub fn size(&self) -> Size {
        self.meter.size
    }

    /// The bytes of proof that a metered solver has produced.
    pub fn work(&self) -> u64 {
        self.shared.work.get()
    }

    /// The conflicts of all calls so far, if it counts them.
    pub fn conflicts(&self) -> Option<u64> {
        self.shared.conflicts.as_ref().map(|conflicts| conflicts.borrow_mut().count())
    }

    pub fn set_rival(&mut self, rival: Option<Rival>) {
        self.shared.rival.replace(rival);
    }

    /// Whether the clauses can all hold together with `assumptions`.
    pub fn is_satisfiable(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        if let Some(stop) = self.meter.stopped {
            return Err(stop);
        }
        self.meter.limit.check()?;
        self.scratch.clear();
        self.scratch.extend(self.premise.iter().chain(assumptions));
        self.inner.assume(&self.scratch);
        if let Ok(is_satisfiable) = self.inner.solve() {
            return Ok(is_satisfiable);
        }
        // The guard has failed, for one of its two reasons.
        let stop = self.meter.limit.check().err().unwrap_or(Stop::Overtaken);
        self.meter.stopped = Some(stop);
        Err(stop)
    }

    /// A model of the clauses and `assumptions`, or `None` if it is proved that there is none.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Result<Option<Model>, Stop> {
        if self.is_satisfiable(assumptions)? { Ok(Some(self.model())) } else { Ok(None) }
    }

    /// The model found by the last call, which must have been satisfiable.
    pub fn model(&self) -> Model {
        let lits = self.inner.model().expect("the last call was satisfiable");
        Model::new(self.meter.size.variables, lits)
    }
}

impl Sink for Solver {
    fn new_lit(&mut self) -> Lit {
        self.lit_with_phase(false)
    }

    fn lit_with_phase(&mut self, phase: bool) -> Lit {
        self.meter.size.next_lit(phase)
    }

    fn check_room(&mut self, clauses: usize) -> Result<(), Stop> {
        self.meter.check_room(clauses)
    }

    fn add(&mut self, clause: &[Lit]) {
        if !self.meter.admits(clause) {
            return;
        }
        match self.premise {
            Some(premise) if clause.len() > 2 => {
                self.scratch.clear();
                self.scratch.extend(clause.iter().copied().chain([!premise]));
                self.inner.add_clause(&self.scratch);
            }
            _ => self.inner.add_clause(clause),
        }
    }
}

/// A truth value for every variable, under which all the clauses of a formula hold.
#[derive(Clone, Debug)]
pub struct Model(Vec<bool>);

impl Model {
    /// Variables that `lits` leaves out are false: solvers omit those that are in no clause.
    pub(super) fn new(variables: usize, lits: impl IntoIterator<Item = Lit>) -> Self {
        let mut values = vec![false; variables];
        for lit in lits {
            values[lit.index()] = lit.is_positive();
        }
        Self(values)
    }

    /// Whether `lit` is true. A variable that the formula does not have is false.
    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        let value = self.0.get(lit.index()).copied().unwrap_or(false);
        value == lit.is_positive()
    }
}

struct Guard {
    limit: Limit,
    shared: Rc<Shared>,
}

impl Write for Guard {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Shared { work, rival, conflicts } = &*self.shared;
        if let Some(conflicts) = conflicts {
            conflicts.borrow_mut().hear(bytes);
        }
        work.set(work.get() + bytes.len() as u64);
        if rival.borrow_mut().as_mut().is_some_and(|has_answered| has_answered(work.get())) {
            return Err(io::Error::other(Stop::Overtaken));
        }
        self.limit.check().map_err(io::Error::other)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::sat::at_most_one;

    fn pigeons(solver: &mut Solver, holes: usize) {
        let sits: Vec<Vec<Lit>> =
            (0..=holes).map(|_| (0..holes).map(|_| solver.new_lit()).collect()).collect();
        sits.iter().for_each(|pigeon| solver.add(pigeon));
        for hole in 0..holes {
            at_most_one(solver, &sits.iter().map(|pigeon| pigeon[hole]).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_deadline_stops_a_hopeless_search_for_good() {
        let mut solver = Solver::new(Options {
            limit: Limit::after(Some(Duration::from_millis(20))),
            ..Options::default()
        });
        pigeons(&mut solver, 30);
        assert_eq!(solver.is_satisfiable(&[]), Err(Stop::Timeout));
        assert_eq!(solver.is_satisfiable(&[]), Err(Stop::Timeout));
    }

    #[test]
    fn work_is_the_same_on_every_run() {
        let run = || {
            let mut solver = Solver::new(Options { watch: Watch::Metered, ..Options::default() });
            pigeons(&mut solver, 6);
            assert_eq!(solver.is_satisfiable(&[]), Ok(false));
            solver.work()
        };
        assert!(run() > 0);
        assert_eq!(run(), run());
    }

    #[test]
    fn a_conflict_is_counted_for_each_clause_that_is_learned() {
        let mut solver = Solver::new(Options::for_complete(Limit::default(), true));
        let [a, b, c] = [(); 3].map(|()| solver.new_lit());
        [[!a, b], [!a, c], [!b, !c]].iter().for_each(|clause| solver.add(clause));
        assert_eq!((solver.is_satisfiable(&[!a]), solver.conflicts()), (Ok(true), Some(0)));
        assert_eq!((solver.is_satisfiable(&[a]), solver.conflicts()), (Ok(false), Some(1)));
        // No resolution proof for seven pigeons is as short as this.
        pigeons(&mut solver, 6);
        assert_eq!(solver.is_satisfiable(&[]), Ok(false));
        assert!(solver.conflicts() > Some(100));
    }

    #[test]
    fn free_variables_take_their_phase() {
        let mut solver = Solver::new(Default::default());
        let lits = [true, false, true, false].map(|phase| solver.lit_with_phase(phase));
        solver.add(&lits[..2]);
        let model = solver.solve(&[]).unwrap().unwrap();
        assert_eq!(lits.map(|lit| model.holds(lit)), [true, false, true, false]);
    }
}
