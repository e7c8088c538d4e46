//! Writes a puzzle's clauses.
//!
//! A *candidate* is a digit that a cell may still hold, and each is a variable: "this cell holds
//! this digit". A *house* is a group of cells that holds every digit, such as a row, a column or a
//! box. Two rules are in every puzzle:
//!
//! 1. Each cell holds exactly one digit.
//! 2. Each house holds each digit exactly once.
//!
//! "Exactly" is "at least" and "at most", and half of each rule would do in logic. With both
//! halves, unit propagation finds each cell with one digit left (a *naked single*) and each digit
//! with one place left in a house (a *hidden single*). That saves far more search than the clauses
//! cost. Any further rule brings its own clauses, from `rules/`.

use super::candidates::Candidates;
use super::phases::Phases;
use super::textbook::Textbook;
use super::variables::Variables;
use crate::sat::{Lit, PAIRWISE_UP_TO, Sink, Stop, at_most_one, exactly_one};
use crate::sudoku::rules::{Encoder, Houses, Rules, encode_cage_parts};
use crate::sudoku::{GridError, Puzzle, Shape};

const MAX_CANDIDATES: usize = 4_000_000;
/// A low estimate: two clauses for each of a candidate's cell, row, column and box.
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
    let shape = puzzle.shape();
    let candidates = Candidates::all(shape);
    let variables = match textbook {
        None => encode_grid(&puzzle.rules, &candidates, &Phases::AllFalse, sink)?,
        Some(textbook) => {
            let variables = new_variables(shape, &candidates, &Phases::AllFalse, sink)?;
            textbook.encode(shape, puzzle.rules.houses(), &variables, sink)?;
            variables
        }
    };
    further_rules(&puzzle.rules, &variables, Implied::LeftOut, sink)?;
    sink.section(|| "the givens".into());
    for cell in puzzle.clues() {
        sink.add_facts([variables.holds(cell, puzzle.givens[cell])]);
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
    further_rules(rules, &variables, Implied::Added, sink)?;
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
        lits.extend(variables.choices(cell).iter().map(|&(_, lit)| lit));
        exactly_one(sink, &lits);
        sink.check_room(0)?;
    }
    Ok(())
}

/// The "at least once" clause is left out for a digit with over `most_places` places in a house.
fn each_digit_once_in_each_house(
    rules: &Rules,
    variables: &Variables,
    most_places: usize,
    sink: &mut impl Sink,
) -> Result<(), Stop> {
    let houses = rules.houses();
    let side = rules.shape().side();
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
        for (lits, cells) in lits.iter_mut().zip(&mut cells) {
            // The digit is settled in this house.
            if lits.is_empty() {
                continue;
            }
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

/// Whether clauses may be added that only follow from the rules. That is deduction, so the complete
/// formula has none of them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Implied {
    Added,
    LeftOut,
}

/// Writes the clauses of the rules beyond cells and houses, such as cages.
fn further_rules(
    rules: &Rules,
    variables: &Variables,
    implied: Implied,
    sink: &mut impl Sink,
) -> Result<(), GridError> {
    let mut encoder = Encoder::new(rules.shape(), rules.houses(), variables, sink);
    if implied == Implied::Added {
        encoder.may_deduce = true;
        encode_cage_parts(rules.list(), &mut encoder);
        if let Some(sum) = rules.combined_sum() {
            sum.encode(&mut encoder);
        }
    }
    for groups in rules.groups().chunk_by(|a, b| a.rule == b.rule) {
        encoder.sink.section(|| format!("no digit stands twice in {}", rules.name(&groups[0])));
        for group in groups {
            group.block.encode(&group.cells, &mut encoder);
            check_room_for_rules(&mut encoder)?;
        }
    }
    for constraints in rules.constraints().chunk_by(|a, b| a.rule == b.rule) {
        let is_implied = constraints[0].rule.is_none();
        if is_implied && implied == Implied::LeftOut {
            continue;
        }
        encoder.sink.section(|| rules.name(&constraints[0]));
        for constraint in constraints {
            constraint.block.encode(&constraint.cells, &mut encoder);
            check_room_for_rules(&mut encoder)?;
        }
    }
    Ok(())
}

fn check_room_for_rules(encoder: &mut Encoder<impl Sink>) -> Result<(), GridError> {
    if encoder.has_left_out_a_rule {
        return Err(GridError::RulesTooLarge);
    }
    match encoder.sink.check_room(0) {
        Ok(()) => Ok(()),
        Err(Stop::FormulaTooLarge) => Err(GridError::RulesTooLarge),
        Err(stop) => Err(stop.into()),
    }
}

/// Requires at most one of `lits`, pair by pair. Pairs whose `cells` share a row or a column are
/// skipped, as that line's clauses forbid them already.
fn at_most_one_in_box(sink: &mut impl Sink, lits: &[Lit], cells: &[usize], houses: &Houses) {
    for second in 1..lits.len() {
        for first in 0..second {
            if !houses.share_a_line(cells[first], cells[second]) {
                sink.add(&[!lits[first], !lits[second]]);
            }
        }
    }
}
