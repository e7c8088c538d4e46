//! Every engine and every pruning rule, against exhaustive search.

use std::sync::atomic::{AtomicBool, Ordering};

use proptest::prelude::*;

use super::*;
use crate::sat::Solver;
use crate::sokoban::board::Position;
use crate::sokoban::deadlocks::{frozen_blocks, stuck_boxes};
use crate::sokoban::engine::Progress;
use crate::sokoban::engine::bounded::Unrolling;
use crate::sokoban::walks::Walks;

use crate::sokoban::oracle::{best_plans, levels, solves_without_a_loop};
use crate::sokoban::read::tests::level_of;

fn solved(level: &Level, horizon: Option<usize>, optimal: Option<Measure>) -> Option<CheckedPlan> {
    solved_by(Engines::Auto, level, horizon, optimal)
}

fn solved_by(
    engines: Engines,
    level: &Level,
    horizon: Option<usize>,
    optimal: Option<Measure>,
) -> Option<CheckedPlan> {
    let solving =
        solve(level, Task { engines, horizon, optimal, ..Task::default() }, Limit::default());
    let barred = match engines {
        Engines::Auto => &[][..],
        Engines::Sat => &[Method::AStar, Method::FeatureSpace],
        Engines::Search => &[Method::Bounded, Method::Pdr],
    };
    assert!(solving.method.is_none_or(|method| !barred.contains(&method)));
    match solving.outcome {
        Outcome::Solved(plan) => {
            assert!(solves_without_a_loop(level, &plan.udlr()));
            assert!(horizon.is_none_or(|horizon| plan.moves() <= horizon));
            Some(plan)
        }
        Outcome::Impossible => None,
        unanswered => panic!("{unanswered:?}"),
    }
}

/// The level with only the boxes of `position`, and the player there.
fn level_at(level: &Level, board: &Board, position: &Position) -> Level {
    let boxes = position.boxes.iter().map(|&cell| board.squares[cell]).collect();
    Level { boxes, player: board.squares[position.player], ..level.clone() }
}

/// The plan of `pushes`, which must solve the level and have no loop.
fn played(level: &Level, board: &Board, pushes: &[Push]) -> CheckedPlan {
    let plan = CheckedPlan::checked(level, &shorten(board, pushes, Limit::default())).unwrap();
    assert!(solves_without_a_loop(level, &plan.udlr()));
    plan
}

/// Runs `test` on each table of steps that the level has. With no table it must be impossible.
fn for_each_table(level: &Level, test: impl Fn(&CachedTable)) {
    let is_impossible = best_plans(level).is_empty();
    let Some(board) = Board::playable(level) else { return assert!(is_impossible) };
    let count = board.start.boxes.len();
    let backward = count > 0 && board.goals().len() == count;
    for way in [Way::Forward].into_iter().chain(backward.then_some(Way::Backward)) {
        match CachedTable::new(&board, way) {
            Some(steps) => test(&steps),
            None => assert!(is_impossible),
        }
    }
}

/// The plan that `engine` finds alone, if it finds one.
fn alone(
    mut engine: impl Engine,
    most: Length,
    level: &Level,
    steps: &CachedTable,
) -> Option<CheckedPlan> {
    loop {
        match engine.advance(most).unwrap() {
            Progress::Working => {}
            Progress::CheckedPlan(pushes) => return Some(played(level, steps.board, &pushes)),
            Progress::NoPlan | Progress::Exhausted => return None,
        }
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(150))]

    #[test]
    fn a_plan_is_found_exactly_when_there_is_one(level in levels()) {
        prop_assert_eq!(solved(&level, None, None).is_some(), !best_plans(&level).is_empty());
    }

    #[test]
    fn a_horizon_is_exact_at_the_shortest_length_and_one_below(level in levels()) {
        match best_plans(&level).first() {
            Some(&(moves, _)) => {
                prop_assert!(solved(&level, Some(moves), None).is_some());
                prop_assert!(moves == 0 || solved(&level, Some(moves - 1), None).is_none());
            }
            None => prop_assert!(solved(&level, Some(100_000), None).is_none()),
        }
    }

    #[test]
    fn optimal_plans_are_optimal_at_every_horizon(level in levels()) {
        let best = best_plans(&level);
        let fewest_moves = solved(&level, None, Some(Measure::Moves)).map(|plan| plan.moves());
        prop_assert_eq!(fewest_moves, best.first().map(|plan| plan.0));
        let pushes = |horizon| solved(&level, horizon, Some(Measure::Pushes)).map(|plan| plan.pushes());
        prop_assert_eq!(pushes(None), best.last().map(|plan| plan.1));
        let mut before = None;
        for (moves, fewest) in best {
            prop_assert_eq!(pushes(Some(moves)), Some(fewest));
            prop_assert!(moves == 0 || pushes(Some(moves - 1)) == before);
            before = Some(fewest);
        }
    }

    #[test]
    fn the_formulas_and_the_searches_are_each_exact(level in levels(), searches: bool) {
        let (best, engines) = (best_plans(&level), if searches { Engines::Search } else { Engines::Sat });
        let length = |horizon, measure| solved_by(engines, &level, horizon, Some(measure)).map(|plan| (plan.moves(), plan.pushes()));
        prop_assert_eq!(length(None, Measure::Pushes).map(|plan| plan.1), best.last().map(|plan| plan.1));
        if let Some(&shortest) = best.first().filter(|plan| searches || plan.0 <= 16) {
            prop_assert_eq!(length(None, Measure::Moves).map(|plan| plan.0), Some(shortest.0));
            prop_assert_eq!(length(Some(shortest.0), Measure::Pushes), Some(shortest));
        }
    }

    #[test]
    fn the_complete_formula_is_exact(level in levels()) {
        let fewest = best_plans(&level).first().map(|plan| plan.0);
        let length = fewest.unwrap_or(6).min(14);
        for horizon in [length.saturating_sub(1), length, length + 2] {
            let mut solver = Solver::new(Default::default());
            let unrolling = Unrolling::complete(&level, horizon, &mut solver).unwrap();
            let model = solver.solve(&[]).unwrap();
            prop_assert_eq!(model.is_some(), fewest.is_some_and(|fewest| fewest <= horizon));
            prop_assert!(model.is_none_or(|m| CheckedPlan::checked(&level, &unrolling.decode(&m)).is_ok()));
        }
    }

    #[test]
    fn the_pruned_formula_alone_finds_the_fewest_moves(level in levels()) {
        let fewest = best_plans(&level).first().map(|plan| plan.0).filter(|&moves| moves <= 20);
        for_each_table(&level, |steps| {
            let (bounded, most) = (BoundedChecker::new(steps, Limit::default()), Length { moves: 20, ..Length::ANY });
            assert!(steps.way == Way::Backward || alone(bounded, most, &level, steps).map(|plan| plan.moves()) == fewest);
        });
    }

    #[test]
    fn each_explorer_alone_is_right(level in levels()) {
        for_each_table(&level, |steps| {
            let search = BidirectionalSearch::new(std::slice::from_ref(steps), Limit::default());
            assert_eq!(alone(search, Length::ANY, &level, steps).is_none(), best_plans(&level).is_empty());
        });
    }

    #[test]
    fn each_prover_alone_is_right(level in levels()) {
        let best = best_plans(&level);
        let (moves, pushes) = (best.first().map(|plan| plan.0), best.last().map(|plan| plan.1));
        for_each_table(&level, |steps| {
            if steps.way == Way::Forward {
                let found = alone(AStar::new(steps, Objective::Moves, Limit::default()), Length::ANY, &level, steps);
                assert_eq!(found.map(|plan| plan.moves()), moves);
            }
            let search = AStar::new(steps, Objective::Pushes, Limit::default());
            assert_eq!(alone(search, Length::ANY, &level, steps).map(|plan| plan.pushes()), pushes);
            let prover = Prover::new(Learner::new(steps, Limit::default()).unwrap());
            assert_eq!(alone(prover, Length::ANY, &level, steps).map(|plan| plan.pushes()), pushes);
        });
    }

    /// It proves nothing, so its cuts need not be sound. But on levels this small they lose no plan.
    #[test]
    fn the_feature_space_search_alone_is_right(level in levels()) {
        for_each_table(&level, |steps| {
            // Forward alone, and then both ways.
            let ways = [Way::Forward].into_iter().chain((steps.way == Way::Backward).then_some(Way::Backward));
            let tables = Vec::from_iter(ways.filter_map(|way| CachedTable::new(steps.board, way)));
            let search = FeatureSpace::new(&tables, Limit::default());
            assert!(level.is_solved() || alone(search, Length::ANY, &level, steps).is_none() == best_plans(&level).is_empty());
        });
    }

    #[test]
    fn stuck_boxes_off_their_goals_mean_that_there_is_no_plan(level in levels()) {
        for_each_table(&level, |steps| {
            let is_lost = |root: &Position| stuck_boxes(steps, root, &Walks::new(steps.board, &root.boxes, root.player)).iter().any(|&cell| !steps.is_target[cell]);
            assert!(!steps.roots().iter().all(is_lost) || steps.origin.is_empty() || best_plans(&level).is_empty());
        });
    }

    #[test]
    fn potentials_never_overestimate_the_pushes(level in levels()) {
        let fewest = best_plans(&level).last().map_or(usize::MAX, |plan| plan.1);
        for_each_table(&level, |steps| {
            assert!(steps.potential_left(&steps.origin) as usize <= fewest);
        });
    }

    #[test]
    fn what_the_deadlock_tables_forbid_cannot_be_solved(level in levels()) {
        for_each_table(&level, |steps| {
            let board = steps.board;
            let beside = |boxes: Vec<usize>| {
                let player = (0..board.len()).find(|cell| !boxes.contains(cell))?;
                Some(Position { boxes, player })
            };
            let mut dead = steps.dead_pairs(Limit::default()).unwrap().to_vec();
            dead.extend(frozen_blocks(board).into_iter().filter_map(beside));
            for position in dead.iter().filter(|_| steps.way == Way::Forward) {
                assert_eq!(best_plans(&level_at(&level, board, position)), []);
            }
        });
    }
}

#[test]
fn the_fewest_pushes_within_a_horizon_can_exceed_the_fewest_of_all() {
    // Two pushes reach the near goal after a long walk round. Three reach the far one at once.
    let level = level_of("##---##\n##-#-##\n#.@$--.\n");
    let best = best_plans(&level);
    assert!(best.len() > 1, "{best:?}");
    for (moves, pushes) in best {
        let plan = solved(&level, Some(moves), Some(Measure::Pushes)).unwrap();
        assert_eq!((plan.moves(), plan.pushes()), (moves, pushes));
    }
}

#[test]
fn waste_is_first_spent_on_the_potential_that_boxes_have_yet_to_gain() {
    // Both boxes begin by the left goal, so it is priced at 6.
    let board = Board::whole(&level_of("-----------\n-.$------.-\n-$---------\n-@---------\n"));
    let steps = CachedTable::new(&board, Way::Forward).unwrap();
    // With both by the right goal, one goes back in 7 pushes. Six of those cost 2 each.
    assert_eq!(steps.steps_left(&[11 + 8, 11 + 9], 12), 7);
}

#[test]
fn a_limit_that_is_reached_is_never_no_solution() {
    let level = level_of("#######\n#@ $ .#\n#######\n");
    let limit = Limit::after(Some(std::time::Duration::ZERO));
    let outcome =
        solve(&level, Task { optimal: Some(Measure::Pushes), ..Task::default() }, limit).outcome;
    assert!(matches!(outcome, Outcome::GaveUp { best: None, lower_bound: 2, .. }), "{outcome:?}");
}

#[test]
fn a_star_heeds_its_limit_at_every_position() {
    static STOP: AtomicBool = AtomicBool::new(false);
    let board = Board::whole(&level_of("########\n#@$   .#\n########\n"));
    let table = CachedTable::new(&board, Way::Forward).unwrap();
    let mut search = AStar::new(&table, Objective::Moves, Limit::default().cancelled_by(&STOP));
    assert!(matches!(search.advance(Length::ANY), Ok(Progress::Working)));
    STOP.store(true, Ordering::Relaxed);
    assert!(matches!(search.advance(Length::ANY), Err(Stop::Interrupted)));
}

#[test]
fn a_level_that_outlasts_the_head_start_gets_the_same_plan_with_threads() {
    let level = level_of(
        "###########\n#....#    #\n#....# $$ #\n#..  # $  #\n##   #  $ #\n#   ## $ ##\n# $   $   #\n\
         #  # $ $$ #\n#  @   #  #\n###########\n",
    );
    let [alone, beside] = [false, true].map(|may_use_threads| {
        let solving = solve(&level, Task { may_use_threads, ..Task::default() }, Limit::default());
        assert_eq!(solving.method, Some(Method::FeatureSpace));
        format!("{:?}", solving.outcome)
    });
    assert_eq!(alone, beside);
}
