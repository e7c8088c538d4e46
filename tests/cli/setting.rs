//! The tools for people who set puzzles.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::json;

use crate::support::{Folder, IMPOSSIBLE, UNIQUE, run};

const TWICE: &str = ".2.4.4.221434321\n";

#[test]
fn all_lists_every_solution_up_to_the_limit() {
    let mut lines: Vec<String> = run("sudoku --all", TWICE).out.lines().map(String::from).collect();
    lines.sort();
    assert_eq!(lines, ["1234341221434321", "3214143221434321"]);
    assert_eq!(run("sudoku --all --limit 1", TWICE).says("more than 1").out.lines().count(), 1);
    let object = &run("sudoku --all --limit 5 --format json", &".".repeat(16)).objects()[0];
    assert_eq!(
        (object["solutions"].as_array().unwrap().len(), &object["count"], &object["more"]),
        (5, &json!(5), &json!(true))
    );
    assert_eq!(run("sudoku --all", IMPOSSIBLE).result(), (1, "No solution\n"));
}

#[test]
fn all_streams_a_list_that_could_never_be_finished() {
    let folder = Folder::with(&[("blank", &".".repeat(81))]);
    let mut child = folder
        .command("sudoku blank --all --limit 99999999999")
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap().len(), 81);
    assert!(child.wait().unwrap().success());
}

#[test]
fn candidates_read_back_as_pencil_marks() {
    let ran = run("sudoku --candidates", TWICE);
    assert_eq!(ran.out, "13 2   13 4\n13 4   13 2\n\n2  1   4  3\n4  3   2  1\n");
    let sparse = |side: usize| format!("1{}", ".".repeat(side * side - 1));
    for (command, puzzle) in [
        ("sudoku", TWICE.into()),
        ("sudoku", sparse(9)),
        ("sudoku", sparse(16)),
        ("pair", sparse(4) + &".".repeat(16)),
    ] {
        for format in ["", "--format json"] {
            let written = run(&format!("{command} --candidates {format}"), &puzzle).out;
            let again = |input: &str| {
                run(&format!("{command} --candidates --format json"), input).objects()[0]["candidates"].clone()
            };
            assert_eq!(again(&written), again(&puzzle), "{written}");
        }
    }
}

#[test]
fn a_hint_is_the_first_of_the_steps() {
    let hint = "r3c1 is 2 - hidden single: the only place for 2 in row 3\n";
    let steps = run("sudoku --steps", UNIQUE).out;
    assert_eq!(steps.lines().count(), 10);
    assert!(steps.starts_with(&run("sudoku --hint", UNIQUE).out));
    assert_eq!(run("sudoku --hint", "12343412.1434321").out, hint);
    let step = &run("sudoku --hint --format json", "12343412.1434321").objects()[0]["steps"][0];
    assert_eq!(
        (&step["cell"], &step["digit"], &step["action"]),
        (&json!([3, 1]), &json!(2), &json!("place"))
    );
}

#[test]
fn a_rating_needs_exactly_one_solution() {
    assert!(run("sudoku --rate", UNIQUE).out.ends_with(" easy\n"));
    assert_eq!(
        run("sudoku puzzles/grid.txt --rate --format json", "").objects()[0]["grade"],
        "expert"
    );
    for flag in ["--rate", "--steps", "--hint"] {
        assert_eq!(run(&format!("sudoku {flag}"), TWICE).result(), (1, "Multiple solutions\n"));
        assert_eq!(run(&format!("sudoku {flag} --timeout 0"), UNIQUE).result(), (3, "Gave up\n"));
    }
}

#[test]
fn explain_leads_with_the_typing_mistake() {
    let ran = run("sudoku puzzles/impossible-grid.txt --explain --format json", "");
    assert!(ran.err.lines().next().unwrap().contains("mistyped"));
    assert!(
        ran.says("row 5 column 9: 1 in place of 7").objects()[0]["repairs"]
            .as_array()
            .unwrap()
            .contains(&json!({"cell": [5, 9], "digit": 1}))
    );
}

#[test]
fn each_grade_is_generated_as_rate_grades_it() {
    for grade in ["easy", "medium", "hard", "expert"] {
        let made =
            run(&format!("generate sudoku --difficulty {grade} --symmetry mirror --seed 1"), "");
        assert!(run("sudoku --rate", &made.out).out.contains(grade));
    }
    let ran = run("generate sudoku --k 2 --difficulty expert --seed 1", "");
    assert_eq!(ran.says("no expert puzzle").result(), (3, "Gave up\n"));
    assert_eq!(run("generate sudoku --k 2 --rules anti-king --seed 1", "").says("no grid").code, 1);
}

#[test]
fn generated_variants_repeat_and_read_back_in_every_format() {
    let kinds = [
        ("--box 3x2", "--killer"),
        ("--k 2", "--killer"),
        ("--side 5", "--jigsaw"),
        ("--k 2", "--jigsaw"),
        ("--box 2x3", "--rules anti-knight"),
    ];
    for (size, rules) in kinds {
        for format in ["", "--format line", "--format csv", "--format json"] {
            let (folder, line) = (
                Folder::with(&[]),
                format!("generate sudoku {size} {rules} {format} --seed 1 -n 2"),
            );
            assert_eq!(folder.run(&format!("{line} -o made --solution key"), "").code, 0);
            assert_eq!(folder.run(&format!("{line} -j 1"), "").out, folder.read("made"));
            let rules = if format.contains("json") { "" } else { rules };
            assert_eq!(
                folder.run(&format!("sudoku made {rules} --count"), "").out,
                "1\n1\n",
                "{line}"
            );
            assert_eq!(
                folder.run(&format!("verify sudoku {rules} made key"), "").code,
                0,
                "{line}"
            );
        }
    }
}

#[test]
fn six_puzzles_fit_one_page() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("generate sudoku --k 2 -n 6 --seed 1 --svg page", "").code, 0);
    let page = folder.read("page");
    assert_eq!(
        roxmltree::Document::parse(&page)
            .unwrap()
            .root_element()
            .children()
            .filter(|n| n.has_tag_name("g"))
            .count(),
        6 + 1,
        "six puzzles, and the key"
    );
    assert_eq!(folder.run("generate sudoku -n 7 --svg page", "").says("at most 6").code, 2);
}

#[test]
fn a_jigsaw_is_called_impossible_only_if_no_map_has_a_grid() {
    let made = run("generate sudoku --jigsaw --side 5 --diagonal --seed 1 --format json", "");
    assert_eq!((made.code, run("sudoku --unique", &made.out).code), (0, 0));
    assert_eq!(run("generate sudoku --jigsaw --side 4 --rules anti-king,anti-knight,non-consecutive --seed 1", "").code, 1);
}
