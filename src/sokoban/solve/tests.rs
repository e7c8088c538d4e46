//! Every engine and every pruning rule, against exhaustive search.

use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::sat::Solver;
use crate::sokoban::board::Position;
use crate::sokoban::deadlocks::{frozen_blocks, stuck_boxes};
use crate::sokoban::engine::Progress;
use crate::sokoban::engine::a_star::{AStar, Objective};
use crate::sokoban::engine::bounded::Unrolling;
use crate::sokoban::engine::bounded::WalkingBack;
use crate::sokoban::engine::feature_space::FeatureSpace;
use crate::sokoban::engine::greedy::Greedy;
use crate::sokoban::engine::optimiser::Optimiser;
use crate::sokoban::engine::pdr::{BidirectionalSearch, Learner, Prover};
use crate::sokoban::engine::then_proof::FeaturesThenProof;
use crate::sokoban::engine::{Engine, Length};
use crate::sokoban::oracle::{
    PlanLength, Tally, announced, best_plans, is_solvable, large_level, small_levels,
    solves_without_a_loop,
};
use crate::sokoban::read::tests::level_of;
use crate::sokoban::shorten::moves_of;
use crate::sokoban::steps::Push;
use crate::sokoban::walks::Walks;

/// What exhaustive search says of a level. The lengths are `None` if it has no plan.
#[derive(Clone, Copy)]
struct Fewest {
    moves: Option<usize>,
    pushes: Option<usize>,
}

impl Fewest {
    fn of(level: &Level) -> Self {
        let best = best_plans(level);
        Self {
            moves: best.first().map(|plan| plan.moves),
            pushes: best.last().map(|plan| plan.pushes),
        }
    }
}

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

/// Runs `test` on each table of steps that a small level has. With no table it must be impossible.
fn for_each_table(mut test: impl FnMut(&Level, &CachedTable)) {
    let mut forward = Tally::default();
    let mut backward = Tally::default();
    for level in announced(small_levels()) {
        let Some(board) = Board::playable(level) else {
            assert!(!is_solvable(level));
            continue;
        };
        let boxes = board.start.boxes.len();
        let mut ways = vec![(Way::Forward, &mut forward)];
        if boxes > 0 && board.goals().len() == boxes {
            ways.push((Way::Backward, &mut backward));
        }
        for (way, tally) in ways {
            match CachedTable::new(&board, way) {
                Some(steps) => {
                    test(level, &steps);
                    tally.count();
                }
                None => assert!(!is_solvable(level)),
            }
        }
    }
    forward.assert_at_least(100);
    backward.assert_at_least(70);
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
            Progress::Plan(pushes) => return Some(played(level, steps.board, &pushes)),
            Progress::NoPlan | Progress::Exhausted => return None,
        }
    }
}

/// The move-by-move formula, up to `most` moves.
fn check_pruned_formula(level: &Level, steps: &CachedTable, fewest: Fewest, most: usize) {
    let bounded = BoundedChecker::new(steps, Limit::default());
    let plan = alone(bounded, Length { moves: most, ..Length::ANY }, level, steps);
    assert_eq!(plan.map(|plan| plan.moves()), fewest.moves.filter(|&moves| moves <= most));
}

fn check_explorer(level: &Level, steps: &CachedTable, fewest: Fewest) {
    let search = BidirectionalSearch::new(std::slice::from_ref(steps), Limit::default());
    assert_eq!(alone(search, Length::ANY, level, steps).is_some(), fewest.moves.is_some());
}

/// The engines that prove a plan shortest. Moves can only be counted going forward.
fn check_provers(level: &Level, steps: &CachedTable, fewest: Fewest) {
    if steps.way == Way::Forward {
        let search = AStar::new(steps, Objective::Moves, Limit::default());
        assert_eq!(alone(search, Length::ANY, level, steps).map(|plan| plan.moves()), fewest.moves);
    }
    let search = AStar::new(steps, Objective::Pushes, Limit::default());
    assert_eq!(alone(search, Length::ANY, level, steps).map(|plan| plan.pushes()), fewest.pushes);
    let prover = Prover::new(Learner::new(steps, Limit::default()).unwrap());
    assert_eq!(alone(prover, Length::ANY, level, steps).map(|plan| plan.pushes()), fewest.pushes);
}

/// It proves nothing, so its cuts need not be sound. But on levels of few boxes they lose no plan.
fn check_feature_space(level: &Level, tables: &[CachedTable], fewest: Fewest) {
    let search = FeatureSpace::new(tables, Limit::default());
    assert_eq!(alone(search, Length::ANY, level, &tables[0]).is_some(), fewest.moves.is_some());
}

/// Whether the player has more floor than any small level has, and a wall to walk round.
fn is_large(level: &Level) -> bool {
    let inside = level.inside();
    let has_floor = |square, to| level.floor_beside(square, to).is_some_and(|next| inside[next]);
    let has_inner_wall = (0..inside.len()).any(|square| {
        !inside[square] && has_floor(square, Direction::Left) && has_floor(square, Direction::Right)
    });
    has_inner_wall && inside.iter().filter(|&&is_inside| is_inside).count() > 5 * 5
}

#[test]
fn every_engine_is_right_on_large_levels() {
    let mut solvable = Tally::default();
    let mut unsolvable = Tally::default();
    let mut with_a_long_plan = Tally::default();
    let mut of_full_size = Tally::default();
    let levels: Vec<Level> = (0..48).map(large_level).collect();
    for level in announced(&levels) {
        let fewest = Fewest::of(level);
        assert_eq!(solved(level, None, None).is_some(), fewest.moves.is_some());

        // Each box alone can get to a goal of its own, so no level is refused before the engines.
        let board = Board::playable(level).unwrap();
        let tables =
            [Way::Forward, Way::Backward].map(|way| CachedTable::new(&board, way).unwrap());
        check_pruned_formula(level, &tables[0], fewest, 16);
        check_feature_space(level, &tables, fewest);
        for steps in &tables {
            check_explorer(level, steps, fewest);
            check_provers(level, steps, fewest);
        }

        if is_large(level) {
            match fewest.moves {
                Some(_) => solvable.count(),
                None => unsolvable.count(),
            }
            if fewest.moves.is_some_and(|moves| moves >= 20) {
                with_a_long_plan.count();
            }
            if level.width == 8 && level.height() == 8 {
                of_full_size.count();
            }
        }
    }
    solvable.assert_at_least(25);
    unsolvable.assert_at_least(12);
    with_a_long_plan.assert_at_least(12);
    of_full_size.assert_at_least(5);
}

#[test]
fn a_plan_is_found_exactly_when_there_is_one() {
    let mut solvable = Tally::default();
    let mut unsolvable = Tally::default();
    for level in announced(small_levels()) {
        let plan = solved(level, None, None);
        assert_eq!(plan.is_some(), is_solvable(level));
        match plan {
            Some(_) => solvable.count(),
            None => unsolvable.count(),
        }
    }
    solvable.assert_at_least(80);
    unsolvable.assert_at_least(40);
}

#[test]
fn a_horizon_is_exact_at_the_shortest_length_and_one_below() {
    let mut one_below = Tally::default();
    for level in announced(small_levels()) {
        match Fewest::of(level).moves {
            Some(moves) => {
                assert!(solved(level, Some(moves), None).is_some());
                if moves > 0 {
                    assert!(solved(level, Some(moves - 1), None).is_none());
                    one_below.count();
                }
            }
            None => assert!(solved(level, Some(100_000), None).is_none()),
        }
    }
    one_below.assert_at_least(60);
}

#[test]
fn optimal_plans_are_optimal_at_every_horizon() {
    let mut one_below = Tally::default();
    for level in announced(small_levels()) {
        let best = best_plans(level);
        let fewest_moves = solved(level, None, Some(Measure::Moves)).map(|plan| plan.moves());
        assert_eq!(fewest_moves, best.first().map(|plan| plan.moves));
        let pushes = |most| solved(level, most, Some(Measure::Pushes)).map(|plan| plan.pushes());
        assert_eq!(pushes(None), best.last().map(|plan| plan.pushes));
        let mut before = None;
        for PlanLength { moves, pushes: fewest } in best {
            assert_eq!(pushes(Some(moves)), Some(fewest));
            if moves > 0 {
                assert_eq!(pushes(Some(moves - 1)), before);
                one_below.count();
            }
            before = Some(fewest);
        }
    }
    one_below.assert_at_least(60);
}

#[test]
fn the_formulas_and_the_searches_are_each_exact() {
    // They take turns, to save time. The formulas are slow to prove a long plan shortest.
    for (first, engines, most_moves) in [(0, Engines::Sat, 16), (1, Engines::Search, usize::MAX)] {
        let mut proved_shortest = Tally::default();
        for level in announced(small_levels()).skip(first).step_by(2) {
            let best = best_plans(level);
            let plan = solved_by(engines, level, None, Some(Measure::Pushes));
            assert_eq!(plan.map(|plan| plan.pushes()), best.last().map(|plan| plan.pushes));
            if let Some(&PlanLength { moves, pushes }) = best.first()
                && moves <= most_moves
            {
                let plan = solved_by(engines, level, None, Some(Measure::Moves)).unwrap();
                assert_eq!(plan.moves(), moves);
                let plan = solved_by(engines, level, Some(moves), Some(Measure::Pushes)).unwrap();
                assert_eq!((plan.moves(), plan.pushes()), (moves, pushes));
                proved_shortest.count();
            }
        }
        proved_shortest.assert_at_least(35);
    }
}

#[test]
fn the_complete_formula_is_exact() {
    let mut decoded = Tally::default();
    for level in announced(small_levels()) {
        let fewest = Fewest::of(level).moves;
        let length = fewest.unwrap_or(6).min(14);
        for horizon in [length.saturating_sub(1), length, length + 2] {
            let mut solver = Solver::new(Default::default());
            let unrolling =
                Unrolling::complete(level, horizon, WalkingBack::Forbidden, &mut solver).unwrap();
            let model = solver.solve(&[]).unwrap();
            assert_eq!(model.is_some(), fewest.is_some_and(|fewest| fewest <= horizon));
            if let Some(model) = model {
                assert!(CheckedPlan::checked(level, &unrolling.decode(&model)).is_ok());
                decoded.count();
            }
        }
    }
    decoded.assert_at_least(150);
}

#[test]
fn the_pruned_formula_alone_finds_the_fewest_moves() {
    for_each_table(|level, steps| {
        // The formula only goes forward.
        if steps.way == Way::Forward {
            check_pruned_formula(level, steps, Fewest::of(level), 20);
        }
    });
}

#[test]
fn each_explorer_alone_is_right() {
    for_each_table(|level, steps| check_explorer(level, steps, Fewest::of(level)));
}

#[test]
fn each_prover_alone_is_right() {
    for_each_table(|level, steps| check_provers(level, steps, Fewest::of(level)));
}

#[test]
fn the_feature_space_search_alone_is_right() {
    let mut searched = Tally::default();
    for_each_table(|level, steps| {
        // `solve` starts no engine on a level that is solved already.
        if level.is_solved() {
            return;
        }
        let ways: &[Way] = match steps.way {
            Way::Forward => &[Way::Forward],
            Way::Backward => &[Way::Forward, Way::Backward],
        };
        let tables: Vec<CachedTable> =
            ways.iter().map(|&way| CachedTable::new(steps.board, way).unwrap()).collect();
        check_feature_space(level, &tables, Fewest::of(level));
        searched.count();
    });
    searched.assert_at_least(150);
}

#[test]
fn stuck_boxes_off_their_goals_mean_that_there_is_no_plan() {
    fn is_lost(steps: &CachedTable, position: &Position) -> bool {
        let walks = Walks::new(steps.board, &position.boxes, position.player);
        stuck_boxes(steps, position, &walks).iter().any(|&cell| !steps.is_target[cell])
    }
    let mut lost = Tally::default();
    for_each_table(|level, steps| {
        if steps.roots().iter().all(|root| is_lost(steps, root)) {
            assert!(!is_solvable(level));
            lost.count();
        }
    });
    lost.assert_at_least(20);
}

#[test]
fn potentials_never_overestimate_the_pushes() {
    let mut compared = Tally::default();
    for_each_table(|level, steps| {
        if let Some(fewest) = Fewest::of(level).pushes {
            assert!(steps.potential_left(&steps.origin) as usize <= fewest);
            compared.count();
        }
    });
    compared.assert_at_least(130);
}

#[test]
fn what_the_deadlock_tables_forbid_cannot_be_solved() {
    let mut pairs = Tally::default();
    let mut blocks = Tally::default();
    for_each_table(|level, steps| {
        // Exhaustive search only goes forward.
        if steps.way == Way::Backward {
            return;
        }
        let board = steps.board;
        for position in steps.dead_pairs(Limit::default()).unwrap() {
            assert!(!is_solvable(&level_at(level, board, position)));
            pairs.count();
        }
        for boxes in frozen_blocks(board) {
            if let Some(player) = (0..board.len()).find(|cell| !boxes.contains(cell)) {
                assert!(!is_solvable(&level_at(level, board, &Position { boxes, player })));
                blocks.count();
            }
        }
    });
    pairs.assert_at_least(1000);
    blocks.assert_at_least(2000);
}

#[test]
fn the_fewest_pushes_within_a_horizon_can_exceed_the_fewest_of_all() {
    // Two pushes reach the near goal after a long walk round. Three reach the far one at once.
    let level = level_of("##---##\n##-#-##\n#.@$--.\n");
    let best = best_plans(&level);
    assert!(best.len() > 1, "{best:?}");
    for PlanLength { moves, pushes } in best {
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

/// The pushes of the first plan that `pdr` finds, which takes no care of its length.
fn careless_plan(steps: &CachedTable) -> Option<Vec<Push>> {
    let mut search = BidirectionalSearch::new(std::slice::from_ref(steps), Limit::default());
    loop {
        match search.advance(Length::ANY).unwrap() {
            Progress::Working => {}
            Progress::Plan(pushes) => return Some(pushes),
            Progress::NoPlan | Progress::Exhausted => return None,
        }
    }
}

/// With so few boxes, its vicinity grows until it is the whole level.
#[test]
fn the_optimiser_ends_with_the_shortest_plan_of_a_small_level() {
    let mut improved = Tally::default();
    let levels: Vec<Level> = (0..30).map(large_level).collect();
    for level in announced(&levels) {
        let board = Board::playable(level).unwrap();
        let table = CachedTable::new(&board, Way::Forward).unwrap();
        let Some(first) = careless_plan(&table) else { continue };
        let best = best_plans(level);
        for (measure, shortest) in
            [(Measure::Moves, best[0]), (Measure::Pushes, best[best.len() - 1])]
        {
            let plan_of =
                |pushes: &[Push]| CheckedPlan::checked(level, &moves_of(&board, pushes)).unwrap();
            let mut last = plan_of(&first).length();
            let mut optimiser =
                Optimiser::new(&table, first.clone(), measure, usize::MAX, Limit::default())
                    .unwrap();
            loop {
                match optimiser.advance(Length::ANY).unwrap() {
                    Progress::Working => {}
                    Progress::Plan(pushes) => {
                        last = plan_of(&pushes).length();
                        improved.count();
                    }
                    Progress::NoPlan | Progress::Exhausted => break,
                }
            }
            assert_eq!((last.moves, last.pushes), (shortest.moves, shortest.pushes), "{level}");
        }
    }
    improved.assert_at_least(15);
}

#[test]
fn a_search_that_runs_out_is_followed_by_a_proof() {
    let mut proved = Tally::default();
    let levels: Vec<Level> = (0..30).map(large_level).collect();
    for level in announced(&levels) {
        let board = Board::playable(level).unwrap();
        let tables = step_tables(&board).unwrap();
        let mut engine = FeaturesThenProof::new(&tables, Limit::default());
        let has_a_plan = loop {
            match engine.advance(Length::ANY).unwrap() {
                Progress::Working => {}
                Progress::Plan(_) => break true,
                Progress::NoPlan => break false,
                Progress::Exhausted => panic!("it has given up"),
            }
        };
        assert_eq!(has_a_plan, is_solvable(level));
        if !has_a_plan {
            assert_eq!(engine.lower_bound().moves, usize::MAX);
            proved.count();
        }
    }
    proved.assert_at_least(5);
}

#[test]
fn the_greedy_engine_gives_only_right_plans() {
    let mut solved = Tally::default();
    for_each_table(|level, steps| {
        if alone(
            Greedy::new(std::slice::from_ref(steps), Limit::default()),
            Length::ANY,
            level,
            steps,
        )
        .is_some()
        {
            solved.count();
        }
    });
    solved.assert_at_least(50);
}

#[test]
fn an_open_room_with_forty_boxes_and_its_goals_in_a_block_is_solved_without_waste() {
    let mut rows = vec![vec!['-'; 24]; 24];
    for number in 0..40 {
        rows[number / 8][number % 8] = '.';
        rows[12 + number / 10 * 3][2 + number % 10 * 2] = '$';
    }
    rows[23][23] = '@';
    let text: String = rows.iter().map(|row| String::from_iter(row) + "\n").collect();
    let level = level_of(&text);
    let solving = solve(&level, Task { effort: Effort::None, ..Task::default() }, Limit::default());
    assert_eq!(solving.method, Some(Method::Greedy));
    let Outcome::Solved(plan) = solving.outcome else { panic!("no plan") };
    let board = Board::whole(&level);
    let table = CachedTable::new(&board, Way::Forward).unwrap();
    let least = table.potential_left(&table.origin) as usize;
    // The player has to walk back for each box, which doubles the moves.
    assert!(plan.pushes() < least * 11 / 10 && plan.moves() < least * 5 / 2, "{:?}", plan.length());
}
