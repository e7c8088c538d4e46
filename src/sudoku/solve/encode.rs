//! Candidates to clauses.
//!
//! Each open candidate is a variable: "this cell holds this digit". Two rules are in every puzzle:
//!
//! 1. Each cell holds exactly one digit.
//! 2. Each house holds each digit exactly once.
//!
//! Half of each would do in logic. Stating them in full lets unit propagation find both naked and
//! hidden singles, and that saves far more search than the clauses cost. Any further rule brings
//! its own clauses, from `rules/`.

use super::candidates::Candidates;
use super::phases::Phases;
use super::textbook::Textbook;
use super::variables::Variables;
use crate::sat::{Lit, PAIRWISE_UP_TO, Sink, Stop, at_most_one, exactly_one};
use crate::sudoku::rules::{Encoder, Houses, Rules, encode_cage_parts};
use crate::sudoku::{GridError, Puzzle, Shape};

const MAX_CANDIDATES: usize = 4_000_000;
/// Two in each of its four "at most one" groups, at the least.
const CLAUSES_PER_CANDIDATE: usize = 8;
/// With this few variables the search is short, and "at least once" clauses for digits with more
/// than a few places cost more to load than they save. The other clauses imply them.
const TIGHT_FORMULA: usize = 300;
const FEW_PLACES: usize = 4;

/// Writes the whole formula, with no deduction: every candidate, and the givens as unit clauses.
pub fn encode_complete(
    puzzle: &Puzzle,
    textbook: Option<Textbook>,
    sink: &mut impl Sink,
) -> Result<Variables, GridError> {
    let (shape, candidates) = (puzzle.shape(), Candidates::all(puzzle.shape()));
    let variables = match textbook {
        None => encode_grid(&puzzle.rules, &candidates, &Phases::AllFalse, sink)?,
        Some(textbook) => {
            let variables = new_variables(shape, &candidates, &Phases::AllFalse, sink)?;
            textbook.encode(shape, puzzle.rules.houses(), &variables, sink)?;
            variables
        }
    };
    further_rules(&puzzle.rules, &variables, false, sink)?;
    sink.section(|| "the givens".into());
    for cell in puzzle.clues() {
        sink.add(variables.lit(cell, puzzle.givens[cell]).as_slice());
    }
    sink.check_room(0)?;
    Ok(variables)
}

/// Writes the rules over `candidates`, which must already respect every settled cell.
pub fn encode(
    rules: &Rules,
    candidates: &Candidates,
    phases: &Phases,
    sink: &mut impl Sink,
) -> Result<Variables, GridError> {
    let variables = encode_grid(rules, candidates, phases, sink)?;
    further_rules(rules, &variables, true, sink)?;
    Ok(variables)
}

pub fn within_limit(candidates: &Candidates) -> Result<(), GridError> {
    let total = candidates.total();
    if total > MAX_CANDIDATES { Err(GridError::TooLarge(total)) } else { Ok(()) }
}

fn new_variables(
    shape: Shape,
    candidates: &Candidates,
    phases: &Phases,
    sink: &mut impl Sink,
) -> Result<Variables, GridError> {
    within_limit(candidates)?;
    sink.check_room(candidates.total() * CLAUSES_PER_CANDIDATE)?;
    Ok(Variables::new(shape, candidates, |cell, digit| phases.places(cell, digit), sink))
}

fn encode_grid(
    rules: &Rules,
    candidates: &Candidates,
    phases: &Phases,
    sink: &mut impl Sink,
) -> Result<Variables, GridError> {
    let variables = new_variables(rules.shape(), candidates, phases, sink)?;
    one_digit_in_each_cell(candidates, &variables, sink)?;
    let is_tight = matches!(phases, Phases::AllTrue)
        && variables.count() <= TIGHT_FORMULA
        && rules.constraints().is_empty();
    let most_places = if is_tight { FEW_PLACES } else { usize::MAX };
    each_digit_once_in_each_house(rules, &variables, most_places, sink)?;
    Ok(variables)
}

fn one_digit_in_each_cell(
    candidates: &Candidates,
    variables: &Variables,
    sink: &mut impl Sink,
) -> Result<(), Stop> {
    sink.section(|| "each cell holds exactly one digit".into());
    let mut lits = Vec::new();
    for cell in candidates.open_cells() {
        lits.clear();
        lits.extend(variables.choices(cell).iter().map(|choice| choice.1));
        exactly_one(sink, &lits);
        sink.check_room(0)?;
    }
    Ok(())
}

/// "At least once" is left out for a digit with more than `most_places` in the house.
fn each_digit_once_in_each_house(
    rules: &Rules,
    variables: &Variables,
    most_places: usize,
    sink: &mut impl Sink,
) -> Result<(), Stop> {
    let (houses, side) = (rules.houses(), rules.shape().side());
    // For each digit, its open places in the house at hand.
    let mut lits: Vec<Vec<Lit>> = vec![Vec::new(); side + 1];
    let mut cells: Vec<Vec<usize>> = vec![Vec::new(); side + 1];
    for house in 0..houses.count() {
        sink.section(|| format!("{} holds each digit exactly once", houses.name(house)));
        for cell in houses.cells(house) {
            for &(digit, lit) in variables.choices(cell) {
                lits[usize::from(digit)].push(lit);
                cells[usize::from(digit)].push(cell);
            }
        }
        let is_line = houses.is_line(house);
        for (lits, cells) in lits.iter_mut().zip(&mut cells).filter(|d| !d.0.is_empty()) {
            if lits.len() <= most_places {
                sink.add(lits);
            }
            if !is_line && lits.len() <= PAIRWISE_UP_TO {
                at_most_one_in_box(sink, lits, cells, houses);
            } else {
                at_most_one(sink, lits);
            }
            lits.clear();
            cells.clear();
        }
        sink.check_room(0)?;
    }
    Ok(())
}

/// What only follows from the cages is deduction, so the complete formula has none of it.
fn further_rules(
    rules: &Rules,
    variables: &Variables,
    with_implied: bool,
    sink: &mut impl Sink,
) -> Result<(), GridError> {
    let mut encoder = Encoder::new(rules.shape(), rules.houses(), variables, sink);
    encoder.may_deduce = with_implied;
    if with_implied {
        encode_cage_parts(rules.list(), &mut encoder);
        rules.combined_sum().inspect(|sum| sum.encode(&mut encoder));
    }
    for (constraints, heading) in
        [(rules.groups(), "no digit stands twice in "), (rules.constraints(), "")]
    {
        for same_rule in constraints.chunk_by(|a, b| a.rule == b.rule) {
            if with_implied || same_rule[0].rule.is_some() {
                encoder.sink.section(|| format!("{heading}{}", rules.name(&same_rule[0])));
                for each in same_rule {
                    each.block.encode(&each.cells, &mut encoder);
                    encoder.sink.check_room(0).map_err(|stop| {
                        if stop == Stop::FormulaTooLarge {
                            GridError::RulesTooLarge
                        } else {
                            stop.into()
                        }
                    })?;
                }
            }
        }
    }
    Ok(())
}

/// Pair by pair, leaving out the pairs that a row or a column has already forbidden.
fn at_most_one_in_box(sink: &mut impl Sink, lits: &[Lit], cells: &[usize], houses: &Houses) {
    for second in 1..lits.len() {
        for first in (0..second).filter(|&i| !houses.share_a_line(cells[i], cells[second])) {
            sink.add(&[!lits[first], !lits[second]]);
        }
    }
}
