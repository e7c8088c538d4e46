//! Formulas that people have written: for Sokoban, with a table of variables, and their models.

use serde_json::json;

use crate::support::{Folder, IMPOSSIBLE, UNIQUE, UNIQUE_ANSWER};

const CORRIDOR: &str = include_str!("../../puzzles/corridor.cnf");
const TABLE: &str = include_str!("../../puzzles/corridor-variables.csv");
const MARK: &str = "verify cnf - --level level --variables table";

fn corridor() -> Folder {
    Folder::with(&[("level", "4\nG B P B G\n"), ("table", TABLE)])
}

fn without(rule: &str) -> String {
    CORRIDOR.lines().filter(|line| !line.ends_with(rule)).map(|line| format!("{line}\n")).collect()
}

#[test]
fn a_level_formula_is_right_too_weak_or_too_strong() {
    let folder = corridor();
    let mark =
        |formula: &str| folder.run(&format!("{MARK} --format json"), formula).objects().remove(0);
    assert_eq!(mark(CORRIDOR)["status"], "right");

    let weak = mark(&without("step-or-wait"));
    assert_eq!((&weak["faults"], &weak["time"]), (&json!(["too-weak"]), &json!(1)));
    assert_eq!(weak["run"][0], json!([[1, 3]]));
    assert_eq!(weak["run"].as_array().unwrap().len(), 5);

    // 16 and 26 have the player in the middle at times 1 and 2, which leaves too few moves.
    let strong = mark(&format!("{CORRIDOR}16 0\n26 0\n"));
    assert_eq!((&strong["faults"], &strong["lines"]), (&json!(["too-strong"]), &json!([171])));
    assert!(["LRR", "RLL"].contains(&strong["lost"].as_str().unwrap()));

    let waits_first = folder.run(MARK, &format!("{CORRIDOR}16 0\n"));
    assert_eq!(waits_first.says("it keeps a plan, but rules out").result(), (0, "Right\n"));
    let table = folder.run(&format!("{MARK} --format csv"), &without("end")).out;
    assert_eq!(table, "answer_file,puzzle_file,index,status,fault\n'-,level,1,wrong,too-weak\n");
}

#[test]
fn a_timeout_or_a_misfit_is_never_a_mark() {
    let folder = corridor();
    assert_eq!(folder.run(&format!("{MARK} --timeout 0"), CORRIDOR).result(), (3, "Gave up\n"));
    let refused = |flags: &str, words: &str| {
        let ran = folder.run(&format!("verify cnf - {flags}"), CORRIDOR);
        assert_eq!(ran.says(words).result(), (2, ""));
    };
    refused("--level level --numbering 1000*t+10*r+c", "the file has only");
    refused("--level level --numbering t+c", "gives 2 to the player both");
    refused("--level level --numbering 100*r+10*c+d", "it has d or g");
    refused("--level level --numbering 9*t+c --horizon 99999999999", "over 5 million");
    refused("--level level", "--numbering");
    refused("--numbering 9*t+c", "--level");
    refused("--variables table", "--level");
}

/// The minimal formula for [`UNIQUE`] with its variables shuffled, its table, and its true variables.
fn shuffled(factor: i32) -> (String, String, Vec<i32>) {
    let new = |old: i32| old.signum() * (old.abs() * factor % 67);
    let folder = Folder::with(&[]);
    folder.run("sudoku --encoding minimal --dimacs f", UNIQUE);
    let mut formula = String::new();
    for line in folder.read("f").lines().filter(|line| !line.starts_with(['c', 'p'])) {
        formula.extend(line.split(' ').map(|word| format!("{} ", new(word.parse().unwrap()))));
        formula.push('\n');
    }
    let mut table = String::from("variable,r,c,d\n");
    for old in 0..64 {
        table +=
            &format!("{},{},{},{}\n", new(old + 1), old / 16 + 1, old / 4 % 4 + 1, old % 4 + 1);
    }
    let digits = UNIQUE_ANSWER.split_whitespace().map(|digit| digit.parse::<i32>().unwrap());
    let model = (0..).zip(digits).map(|(cell, digit)| new(4 * cell + digit)).collect();
    (formula, table, model)
}

#[test]
fn a_table_names_variables_that_have_no_pattern() {
    let (formula, table, _) = shuffled(29);
    let (_, stale, _) = shuffled(13);
    let twice = format!("{table}29,1,1,2\n");
    let short = table.replace("29,1,1,1\n", "");
    let folder = Folder::with(&[
        ("grid", UNIQUE),
        ("table", &table),
        ("stale", &stale),
        ("twice", &twice),
        ("short", &short),
    ]);
    let mark = |flags: &str| folder.run(&format!("verify cnf - {flags}"), &formula);
    assert_eq!(mark("").says("--variables").code, 2);
    assert_eq!(mark("--variables table").result(), (0, "Right\n"));
    assert_eq!(mark("--variables table --puzzle grid").result(), (0, "Right\n"));
    assert_eq!(mark("--variables stale --puzzle grid").says("the same run").code, 2);
    assert_eq!(
        mark("--variables twice")
            .says("twice, line 66: variable 29 has another meaning on line 2")
            .code,
        2
    );
    assert_eq!(mark("--variables short").says("no variable for 'r1c1 is 1'").code, 2);
    let no_givens: String = formula.lines().take(304).map(|line| format!("{line}\n")).collect();
    assert_eq!(folder.run("verify cnf - --variables table --puzzle grid", &no_givens).code, 1);
}

#[test]
fn the_model_of_an_own_formula_is_decoded_and_checked() {
    let (_, table, model) = shuffled(29);
    let folder = Folder::with(&[("grid", UNIQUE), ("none", IMPOSSIBLE), ("table", &table)]);
    let decode = |puzzle: &str, text: &str| {
        folder.run(&format!("sudoku {puzzle} --model - --variables table"), text)
    };
    assert_eq!(decode("grid", &format!("{model:?}")).result(), (0, UNIQUE_ANSWER));
    assert_eq!(decode("grid", &format!("{model:#?}")).result(), (0, UNIQUE_ANSWER));
    assert_eq!(
        decode("grid", &format!("{:?}", &model[1..])).says("row 1 column 1").result(),
        (2, "")
    );
    assert_eq!(decode("grid", &format!("{model:?}\n58 0")).says("has both 1 and 2").code, 2);
    assert_eq!(decode("grid", "[29, 58").says("no ']'").code, 2);
    assert_eq!(decode("grid", "UNSAT").says("too strong").result(), (2, ""));
    assert_eq!(decode("none", "None").result(), (1, "No solution\n"));

    let folder = corridor();
    let decode = |text: &str| folder.run("sokoban level --model - --numbering 10*t+c", text);
    assert_eq!(decode("[3, 13, -14, 24, 33, 42]").result(), (0, "RLL\n"));
    decode("[3, 15]").says("at time 1 the player jumps from row 1 column 3 to row 1 column 5");
    decode("[3, 14, 24, 34, 44]").says("at time 4 the box at row 1 column 2 is on no goal");
    assert_eq!(decode("UNSAT").says("too strong").result(), (2, ""));
}
