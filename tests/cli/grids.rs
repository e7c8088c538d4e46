use serde_json::json;

use crate::support::{IMPOSSIBLE, UNIQUE, UNIQUE_ANSWER, run};

#[test]
fn every_example_file_comes_out_as_its_name_says() {
    let examples = [
        ("sudoku", "grid.txt lines.txt six.txt hex.txt", 0),
        ("sudoku --diagonal", "diagonal.txt", 0),
        ("sudoku", "thermo.json medley.txt", 0),
        ("sudoku --killer", "killer.txt", 0),
        ("sudoku --jigsaw", "jigsaw.txt", 0),
        ("pair", "pair.csv small-pair.csv", 0),
        ("sokoban", "level.txt levels.xsb", 0),
        ("sudoku", "impossible-grid.txt", 1),
        ("pair", "impossible-pair.csv", 1),
        ("sokoban", "impossible-level.txt", 1),
    ];
    for (command, files, code) in examples {
        for file in files.split(' ') {
            let solved = run(&format!("{command} puzzles/{file}"), "");
            assert_eq!(solved.code, code, "{file}");
            assert_eq!(
                run(&format!("verify {command} puzzles/{file} -"), &solved.out).code,
                0,
                "{file}"
            );
        }
    }
}

#[test]
fn the_answer_mirrors_the_input_unless_a_format_is_given() {
    assert_eq!(run("sudoku", UNIQUE).result(), (0, UNIQUE_ANSWER));
    assert_eq!(run("sudoku -", "1.....12.1.34...").result(), (0, "1234341221434321\n"));
    let csv = "1,2,3,4\n3,4,1,2\n2,1,4,3\n4,3,2,1\n";
    assert_eq!(run("sudoku", "1,,,\n,,1,2\n,1,,3\n4,,,\n").result(), (0, csv));
    assert_eq!(run("sudoku --format csv", UNIQUE).result(), (0, csv));
    assert_eq!(run("sudoku --format line", "a...\n..ab\n.a.c\nd...\n").out, "abcdcdabbadcdcba\n");
    let rows = [[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 1]];
    assert_eq!(
        run("sudoku --format json", &format!("Say \"hi\"\n{UNIQUE}")).objects(),
        [json!({"index": 1, "status": "solved", "title": "Say \"hi\"", "solution": rows})]
    );
}

#[test]
fn givens_that_clash_have_no_solution_and_both_cells_are_named() {
    let ran = run("sudoku", "1..1\n....\n....\n....\n");
    assert_eq!(ran.result(), (1, "No solution\n"));
    ran.says("row 1 column 1").says("row 1 column 4");
}

#[test]
fn oblong_boxes_are_turned_if_only_that_fits() {
    let grid = "1.....\n..1...\n......\n......\n......\n......\n";
    assert_eq!(run("sudoku", grid).says("using 3x2 boxes").code, 0);
    assert_eq!(run("sudoku --box 2x3", grid).code, 1);
    let ran = run("sudoku --format json", grid);
    assert_eq!(ran.says("typing mistake").objects()[0]["box"], json!([3, 2]));
    let impossible_both_ways = "6.....\n1.6...\n.2345.\n......\n......\n......\n";
    let ran = run("sudoku --format json", impossible_both_ways);
    assert_eq!((ran.code, ran.objects()[0].get("box")), (1, None));
}

#[test]
fn a_pair_is_one_formula_and_k_is_checked() {
    let equal = "1,0,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0\n".repeat(2);
    assert_eq!(run("pair --k 2", &equal).result(), (1, "None\n"));
    assert_eq!(run("pair --differ empty", &equal).out.lines().count(), 8);
    assert_eq!(run("pair --k 3", &equal).says("--k 3 needs 9").result(), (2, ""));
    assert_eq!(run("pair", &format!("3\n{equal}")).says("k = 3").result(), (2, ""));
}

#[test]
fn model_counting_takes_over_only_from_several_solutions() {
    let blank = ".".repeat(81);
    let ran = run("sudoku --count --stats", &format!("{blank}\n{UNIQUE}\n"));
    assert_eq!(ran.says("finished by model counting: 1").result(), (0, "10000+\n1\n"));
    run("sudoku --count --stats --plain", &blank[..16]).says("finished by model counting: 0");
    let ran = run("sudoku --count --limit 1000000000000 --timeout 0.2", &blank);
    assert_eq!(ran.result(), (3, "Gave up\n"));
}

#[test]
fn a_long_sum_below_its_least_is_refuted_by_presolving() {
    // Seven different digits add up to at least 28.
    let cells = String::from_iter(
        [1, 4].iter().flat_map(|row| (1..8).map(move |column| format!("~R{row}C{column}"))),
    );
    let ran = run("sudoku --stats", &format!(".Sum~55{cells}"));
    assert_eq!(ran.says("finished by presolving alone: 1").result(), (1, "No solution\n"));
    assert_eq!(run("sudoku", &format!(".Sum~56{cells}")).code, 0);
}

#[test]
fn counts_are_exact_up_to_the_limit() {
    let blank = "................\n";
    assert_eq!(run("sudoku --count", blank).result(), (0, "288\n"));
    assert_eq!(run("sudoku --count --limit 288", blank).result(), (0, "288\n"));
    assert_eq!(run("sudoku --count --limit 287", blank).result(), (0, "287+\n"));
    assert_eq!(run("sudoku --count --diagonal", blank).result(), (0, "48\n"));
    assert_eq!(run("sudoku --count", IMPOSSIBLE).result(), (1, "0\n"));
    assert_eq!(run("sudoku --count --format json", blank).objects()[0]["count"], 288);
}

#[test]
fn unique_fails_on_a_second_solution_and_shows_where() {
    assert_eq!(run("sudoku --unique", UNIQUE).result(), (0, UNIQUE_ANSWER));
    let twice = ".2.4\n.4.2\n2143\n4321\n";
    let ran = run("sudoku --unique", twice);
    assert_eq!(ran.says("differ in 4 cells").result(), (1, "Multiple solutions\n"));
    assert_eq!(run("sudoku --unique --format json", twice).objects()[0]["status"], "multiple");
}

#[test]
fn explain_gives_the_conflict_and_the_culprits() {
    let ran = run("sudoku --explain --format json", "12..\n..4.\n....\n3...\n");
    ran.says("[4]").says("4 at row 2 column 3");
    assert_eq!(ran.objects()[0]["conflict"], json!([[1, 1], [1, 2], [2, 3]]));
    assert_eq!(ran.objects()[0]["culprits"], json!([[1, 1], [1, 2], [2, 3]]));
    let pair = run("pair puzzles/impossible-pair.csv --explain --format json", "");
    assert_eq!(pair.objects()[0]["conflict"], json!([[1, 1], [5, 2], [5, 3], [5, 4]]));
}

#[test]
fn a_timeout_is_not_no_solution() {
    assert_eq!(run("sudoku --timeout 0", &".".repeat(256)).result(), (3, "Gave up\n"));
}

#[test]
fn a_formula_past_the_limit_is_refused() {
    let ran = run("sudoku", &("0 ".repeat(169) + "\n").repeat(169));
    assert_eq!(ran.says("4 million").result(), (2, ""));
}

#[test]
fn every_command_has_an_example_in_its_help() {
    for command in
        ["", "sudoku", "pair", "sokoban", "generate pair", "verify sokoban", "completions"]
    {
        assert!(run(&format!("{command} --help"), "").out.contains("Example"), "{command}");
    }
    assert_eq!(run("--version", "").out, format!("satpuzzle {}\n", env!("CARGO_PKG_VERSION")));
    assert!(run("completions bash", "").out.contains("--horizon"));
}

#[test]
fn the_first_example_needs_the_solver() {
    assert_eq!(run("sudoku puzzles/grid.txt --stats", "").says("presolving alone: 0").code, 0);
}
