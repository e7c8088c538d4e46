//! Each verdict is compared with that of trying every run.

use rand::prelude::*;
use rand::rngs::ChaCha8Rng;

use super::*;
use crate::input::Lines;
use crate::numbering::{Numbering, Table};
use crate::sat::{Formula, Options, Sink, Solver, negated};
use crate::sokoban::Unrolling;
use crate::sokoban::engine::bounded::WalkingBack;
use crate::sokoban::level::{Direction, Tile};
use crate::sokoban::oracle::{self, Tally};
use crate::sokoban::read::tests::level_of;

const NUMBERING: &str = "100*t+10*r+c";

type Clauses = Vec<Vec<i32>>;

fn player(level: &Level, square: usize, time: usize) -> i32 {
    (100 * time + 10 * (square / level.width + 1) + square % level.width + 1) as i32
}

fn floor(level: &Level) -> Vec<usize> {
    (0..level.tiles.len()).filter(|&square| level.tiles[square] != Tile::Wall).collect()
}

/// A right formula as a student might write it, with no variables for the moves.
fn students(level: &Level, horizon: usize, may_wait: bool) -> Clauses {
    let at = |square, time| player(level, square, time);
    let has_box = |square, time| 1000 + at(square, time);
    let floor = floor(level);
    let mut clauses = vec![vec![at(level.player, 0)]];
    for &square in &floor {
        let sign = if level.boxes.contains(&square) { 1 } else { -1 };
        clauses.push(vec![sign * has_box(square, 0)]);
        if level.tiles[square] != Tile::Goal {
            clauses.push(vec![-has_box(square, horizon)]);
        }
        for time in 0..=horizon {
            // This is not needed. The proof takes a short way if it is there.
            if may_wait {
                clauses.push(vec![-at(square, time), -has_box(square, time)]);
            }
            for &other in floor.iter().filter(|&&other| other < square) {
                clauses.push(vec![-at(square, time), -at(other, time)]);
            }
        }
        for time in 0..horizon {
            let next = time + 1;
            clauses.push(vec![-has_box(square, time), at(square, next), has_box(square, next)]);
            let mut goes_on = vec![-at(square, time)];
            if may_wait {
                goes_on.push(at(square, next));
            }
            for to in Direction::ALL {
                let Some(ahead) = level.floor_beside(square, to) else { continue };
                goes_on.push(at(ahead, next));
                let no_push = vec![-at(square, time), -at(ahead, next), -has_box(ahead, time)];
                match level.floor_beside(ahead, to) {
                    Some(beyond) => {
                        clauses.push([&no_push[..], &[has_box(beyond, next)]].concat());
                        clauses.push([&no_push[..], &[-has_box(beyond, time)]].concat());
                    }
                    None => clauses.push(no_push),
                }
            }
            clauses.push(goes_on);
        }
    }
    clauses
}

fn dimacs(clauses: &Clauses) -> Dimacs {
    let mut text = String::new();
    for clause in clauses {
        text.extend(clause.iter().map(|literal| format!("{literal} ")));
        text += "0\n";
    }
    Dimacs::read(Lines::of(text), Limit::default()).unwrap()
}

fn marked(
    file: &Dimacs,
    level: &Level,
    horizon: usize,
    numbering: &Numbering,
) -> Result<Marked, Refusal> {
    let players = Players::new(numbering, level.clone(), horizon).unwrap();
    let marked = Submission::new(file, &players)?.mark(Limit::default())?;
    assert_eq!(marked.error, None);
    Ok(marked)
}

fn solver_of<'a>(clauses: impl IntoIterator<Item = &'a Vec<i32>>) -> Solver {
    let mut solver = Solver::with_variables(2000, Options::default());
    for clause in clauses {
        solver.add(&Vec::from_iter(clause.iter().map(|&n| Lit::from_dimacs(n as isize))));
    }
    solver
}

/// What has to be true of a model that starts with `run`. `None` if that needs an unused variable.
fn starting_with(run: &[usize], level: &Level, clauses: &Clauses) -> Option<Vec<Lit>> {
    let used: FxHashSet<i32> = clauses.iter().flatten().map(|literal| literal.abs()).collect();
    let mut lits = Vec::new();
    for (time, &here) in run.iter().enumerate() {
        for square in floor(level) {
            let number = player(level, square, time);
            if used.contains(&number) {
                lits.push(Lit::from_dimacs(number as isize) ^ (square != here));
            } else if square == here {
                return None;
            }
        }
    }
    Some(lits)
}

/// Whether it is too weak, and whether it is too strong.
fn by_every_run(clauses: &Clauses, level: &Level, horizon: usize) -> (bool, bool) {
    let runs = oracle::winning_runs(level, horizon);
    let starts = Vec::from_iter(runs.iter().filter_map(|run| starting_with(run, level, clauses)));
    let mut solver = solver_of(clauses);
    let keeps_one = starts.iter().any(|lits| solver.is_satisfiable(lits).unwrap());
    for lits in &starts {
        solver.add(&negated(lits));
    }
    (solver.is_satisfiable(&[]).unwrap(), !runs.is_empty() && !keeps_one)
}

fn with_a_slip(
    mut clauses: Clauses,
    level: &Level,
    horizon: usize,
    rng: &mut ChaCha8Rng,
) -> Clauses {
    let place = rng.random_range(1..clauses.len());
    let somewhere =
        player(level, *floor(level).choose(rng).unwrap(), rng.random_range(1..=horizon));
    match rng.random_range(0..6) {
        0 => {}
        1 => clauses.retain(|clause| clause.len() == 1 || rng.random_ratio(9, 10)),
        2 => clauses[place][0] *= -1,
        3 => clauses.push(vec![-somewhere]),
        4 => clauses.push(vec![somewhere]),
        _ => clauses.retain(|clause| clause.len() == 1 || !clause.contains(&-somewhere)),
    }
    clauses
}

fn tiny_levels() -> Vec<Level> {
    let texts = [
        "@$-.\n",
        "@$.-\n----\n",
        "-@$.\n-$--\n-.--\n",
        "@$$..\n-----\n",
        "@--\n-$-\n-.-\n",
        "+$-\n---\n",
        "@*-\n-$.\n",
        "@-*\n",
        "-#--\n@$-.\n--#-\n",
        "@$..\n",
        "$@.\n",
    ];
    texts.map(level_of).into()
}

#[test]
fn the_verdict_is_that_of_trying_every_run() {
    let numbering: Numbering = NUMBERING.parse().unwrap();
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let [mut right, mut weak, mut strong, mut pruned] = [(); 4].map(|()| Tally::default());
    for level in tiny_levels().iter().cycle().take(330) {
        let horizon = rng.random_range(1..=5);
        let clauses = students(level, horizon, rng.random());
        let clauses = with_a_slip(clauses, level, horizon, &mut rng);
        let marked = marked(&dimacs(&clauses), level, horizon, &numbering).unwrap();
        let verdict = (marked.allowed.is_some(), marked.lost.is_some());
        assert_eq!(verdict, by_every_run(&clauses, level, horizon), "{level}\n{clauses:?}");
        let run_of = |plan: &CheckedPlan| Run::of_moves(level, plan.directions()).squares.concat();
        if let Some(Lost { plan, cause: Some(Cause::Clauses(blame)) }) = &marked.lost {
            assert_eq!(plan.moves(), oracle::best_plans(level)[0].moves);
            let lits = starting_with(&run_of(plan), level, &clauses).unwrap();
            let blamed = blame.clauses.iter().map(|&place| &clauses[place]);
            assert_eq!(solver_of(blamed).is_satisfiable(&lits), Ok(false));
            strong.count();
        }
        if let Some(plan) = &marked.pruned {
            let lits = starting_with(&run_of(plan), level, &clauses);
            assert!(lits.is_none_or(|lits| !solver_of(&clauses).is_satisfiable(&lits).unwrap()));
            pruned.count();
        }
        if marked.allowed.is_some() {
            weak.count();
        } else if !marked.is_wrong() {
            right.count();
        }
    }
    for tally in [right, weak, strong] {
        tally.assert_at_least(20);
    }
    pruned.assert_at_least(5);
}

/// satpuzzle's own formula, and the table of its player's variables.
fn own(level: &Level, horizon: usize) -> (Dimacs, Vec<(i64, String)>) {
    let mut formula = Formula::default();
    let unrolling =
        Unrolling::complete(level, horizon, WalkingBack::Forbidden, &mut formula).unwrap();
    let mut rows = Vec::new();
    for time in 0..=horizon {
        for (cell, square) in floor(level).into_iter().enumerate() {
            let [row, column] = level.position(square);
            let number = unrolling.player(cell, time).unwrap().to_dimacs() as i64;
            rows.push((number, format!("{row},{column},{time}")));
        }
    }
    let mut text = Vec::new();
    formula.write_dimacs(&mut text).unwrap();
    (Dimacs::read(Lines::of(text), Limit::default()).unwrap(), rows)
}

fn table(rows: &[(i64, String)]) -> Numbering {
    let mut text = String::from("variable,r,c,t\n");
    text.extend(rows.iter().map(|(number, place)| format!("{number},{place}\n")));
    Numbering::of_table("table".into(), Table::read(Lines::of(text)).unwrap())
}

#[test]
fn satpuzzles_own_formulas_are_right() {
    for level in oracle::small_levels().iter().take(25) {
        let (file, rows) = own(level, 7);
        let marked = marked(&file, level, 7, &table(&rows)).unwrap();
        assert!(!marked.is_wrong(), "{level}");
        let fits = oracle::best_plans(level).first().is_some_and(|plan| plan.moves <= 7);
        assert_eq!(marked.has_no_plan, !fits);
    }
}

#[test]
fn a_numbering_that_is_not_the_formulas_own_gets_no_mark() {
    let level = level_of("@---\n-$-.\n----\n");
    let file = dimacs(&students(&level, 6, true));
    let refusal = |text: &str| marked(&file, &level, 6, &text.parse().unwrap()).err();
    assert_eq!(refusal(NUMBERING), None);
    assert!(matches!(refusal("10000*t+100*r+c"), Some(Refusal::MostlyLacking { .. })));
    // As if the student had counted time from 1.
    let late: Clauses = students(&level, 6, true)
        .iter()
        .map(|clause| clause.iter().map(|&n| n + 100 * n.signum()).collect())
        .collect();
    let numbering = NUMBERING.parse().unwrap();
    assert_eq!(marked(&dimacs(&late), &level, 6, &numbering).err(), Some(Refusal::NoStart));

    // As if the student had counted from 0 inside a border, or had swapped rows and columns.
    let walled = level_of("######\n#@---#\n#-$-.#\n#----#\n#----#\n######\n");
    let file = dimacs(&students(&walled, 6, true));
    for (text, miscount) in [
        ("100*t+10*r+c+11", Miscount::Shifted { rows: -1, columns: -1, time: 0 }),
        ("100*t+10*r+c+100", Miscount::Shifted { rows: 0, columns: 0, time: -1 }),
        ("100*t+10*c+r", Miscount::Swapped),
    ] {
        let refusal = marked(&file, &walled, 6, &text.parse().unwrap()).err();
        assert_eq!(refusal, Some(Refusal::Miscounted(miscount)));
    }

    let (file, mut rows) = own(&level, 6);
    let mut numbers = Vec::from_iter(rows.iter().map(|&(number, _)| number));
    numbers.shuffle(&mut ChaCha8Rng::seed_from_u64(1));
    for (row, number) in rows.iter_mut().zip(numbers) {
        row.0 = number;
    }
    assert_eq!(marked(&file, &level, 6, &table(&rows)).err(), Some(Refusal::FarApart));

    let misfit = |text: &str| Players::new(&text.parse().unwrap(), level.clone(), 6).err();
    assert!(matches!(misfit("10*t+r+c"), Some(Misfit::Shared { number: 3, .. })));
    assert!(matches!(misfit("12*t+4*(r-1)+c-1"), Some(Misfit::NoVariable { number: 0, .. })));
    assert_eq!(misfit("100*r+10*c+d"), Some(Misfit::ForAGrid));
}
