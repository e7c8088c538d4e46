use serde_json::json;

use crate::support::{Folder, LEVEL, run};

const CORRIDOR: &str = "######\n#@ $.#\n######\n";

#[test]
fn the_horizon_is_exact_and_the_flag_beats_the_first_line() {
    assert_eq!(run("sokoban --horizon 5", LEVEL).out.len(), 6);
    assert_eq!(
        run("sokoban", &format!("4\n{LEVEL}")).result(),
        (1, "No solution within 4 moves\n")
    );
    assert_eq!(run("sokoban --horizon 100000", &format!("4\n{LEVEL}")).code, 0);
    assert_eq!(run("sokoban --horizon 0", "P . G\n").result(), (0, "\n"));
    assert_eq!(run("sokoban", "P B B G\n").result(), (1, "No solution\n"));
}

#[test]
fn plans_are_written_in_each_notation() {
    assert_eq!(run("sokoban", CORRIDOR).out, "RR\n");
    assert_eq!(run("sokoban --lurd", CORRIDOR).out, "rR\n");
    let sok = run("sokoban --format sok", CORRIDOR).out;
    assert_eq!(sok, format!("{CORRIDOR}Title: 1\n\nSolution\nrR\n\n"));
    assert_eq!(
        run("sokoban --optimal moves --format json", &sok).objects(),
        [
            json!({"index": 1, "status": "solved", "title": "1", "solution": "RR", "moves": 2, "pushes": 1, "optimal": true, "engine": "bounded"})
        ]
    );
}

#[test]
fn a_sok_file_reads_back_as_levels_and_as_answers() {
    let levels =
        [include_str!("../../puzzles/levels.xsb"), "P B B G\n", "P . G\n", LEVEL].join("\n");
    let folder = Folder::with(&[("levels", &levels)]);
    assert_eq!(folder.run("sokoban levels --format sok -o out.sok", "").code, 1);
    assert_eq!(folder.run("sokoban out.sok --format sok", "").out, folder.read("out.sok"));
    assert_eq!(
        folder.run("verify sokoban levels out.sok", "").result(),
        (0, &*"Right\n".repeat(8))
    );
}

#[test]
fn level_picks_from_a_collection_and_must_exist() {
    let ran = run("sokoban puzzles/levels.xsb --level 4-5,2 --format json --stats", "");
    let picked: Vec<_> = ran.objects().iter().map(|object| object["index"].clone()).collect();
    assert_eq!(picked, [2, 4, 5]);
    ran.says("outcome").says("The store room");
    assert_eq!(run("sokoban puzzles/levels.xsb --level 6", "").says("only 5").result(), (2, ""));
}

#[test]
fn giving_up_on_a_shortest_plan_still_reports_the_bound() {
    let ran = run("sokoban --optimal pushes --timeout 0 --format json", CORRIDOR);
    let object = &ran.says("lower bound: 1").objects()[0];
    assert_eq!(
        (ran.code, &object["status"], &object["lower_bound"]),
        (3, &json!("unknown"), &json!(1))
    );
}

#[test]
fn a_level_that_could_be_either_form_is_settled_by_a_flag() {
    let level = "#####\n#PB.#\n#####\n";
    assert_eq!(run("sokoban", level).says("--dialect").code, 2);
    assert_eq!(run("sokoban --dialect xsb", level).result(), (0, "\n"));
    assert_eq!(run("sokoban --dialect course", level).code, 1);
}

#[test]
fn show_prints_a_board_for_each_push_when_piped() {
    let expected = format!("; start\n{CORRIDOR}\n; push 1, move 2\n######\n#  @*#\n######\n\nRR\n");
    assert_eq!(run("sokoban --show", CORRIDOR).out, expected);
}

#[test]
fn sok_output_keeps_what_the_input_said_and_its_numbering() {
    let input = format!(
        "Collection: Mine\n\nFirst\n{CORRIDOR}Author: The setter\n\nSaved\nr\n\n#####\n#@X.#\n#####\n\nP B G\n"
    );
    let sok = run("sokoban --format sok", &input).out;
    let first = format!(
        "Collection: Mine\n\n{CORRIDOR}Title: First\nAuthor: The setter\n\nSolution\nrR\n\nSaved\nr\n\n"
    );
    assert!(sok.starts_with(&first), "{sok}");
    assert!(sok.ends_with("#####\n#@$.#\n#####\nTitle: 3\n\nSolution\nR\n\n"), "{sok}");
    assert_eq!(run("sokoban", &sok).out, "RR\nInvalid\nR\n");
    assert_eq!(run("sokoban --format sok", &sok).out, sok);
}

#[test]
fn a_level_that_starts_solved_gets_a_note() {
    assert_eq!(run("sokoban", "####\n#@*#\n####\n").says("starts solved").result(), (0, "\n"));
}

#[test]
fn explain_shows_the_stuck_boxes_or_what_the_horizon_lacks() {
    let folder = Folder::with(&[]);
    let ran = folder.run(
        "sokoban --explain --format json --svg p",
        include_str!("../../puzzles/impossible-level.txt"),
    );
    assert_eq!(
        ran.says("[$][$]").says("block each other").objects()[0]["conflict"],
        json!([[2, 4], [2, 5]])
    );
    assert_eq!((ran.code, folder.read("p").matches("#f4a6a0").count()), (1, 2));
    assert_eq!(run("sokoban --explain --horizon 9", "B . .\n. P G\n").says("in a corner").code, 1);
    let object = &run("sokoban --explain --horizon 4 --format json", LEVEL).objects()[0];
    assert_eq!((&object["lower_bound"], &object["known_moves"]), (&json!(5), &json!(5)));
}

#[test]
fn a_capital_p_that_makes_a_spare_goal_gets_a_note_whose_advice_works() {
    let level = "######\n#P$ .#\n######\n";
    assert_eq!(run("sokoban", level).says("--legend player=P").result(), (0, "RR\n"));
    let plain = run("sokoban --legend player=P", level);
    assert_eq!((plain.result(), &*plain.err), ((0, "RR\n"), ""));
}

const TWO_BOXES: &str = "#######\n#     #\n# $ $ #\n#@ .. #\n#######\n";

#[test]
fn a_game_in_progress_is_finished_or_called_lost() {
    let rest = run("sokoban --after UR --optimal moves", TWO_BOXES);
    assert_eq!((rest.result().0, rest.result().1.trim().len()), (0, 6));
    assert_eq!(run("sokoban --after RU --explain", TWO_BOXES).says("row 2 column 3").result().0, 1);
    assert_eq!(run("sokoban --after UL", TWO_BOXES).says("move 2 (L)").result().0, 2);
}

#[test]
fn moves_played_come_off_a_files_own_horizon() {
    assert_eq!(run("sokoban --after R", "2\nP B . G\n").result(), (0, "R\n"));
    assert_eq!(run("sokoban --after RL", "2\nP B . G\n").result().0, 1);
    run("sokoban --after RLR", "2\nP B . G\n").says("move 3 passes");
}

#[test]
fn the_engine_that_answered_is_named() {
    for (flags, engine) in [
        ("--horizon 10", "bounded"),
        ("--engine search", "a-star"),
        ("--plain --horizon 9", "plain"),
    ] {
        let ran = run(&format!("sokoban {flags} --format json --stats"), TWO_BOXES);
        assert_eq!(ran.says(&format!("finished by {engine}: 1")).objects()[0]["engine"], engine);
    }
}
