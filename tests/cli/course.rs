//! What a course on SAT uses: textbook formulas, other solvers' models, and marks for formulas.

use serde_json::json;

use crate::support::{Folder, IMPOSSIBLE, LEVEL, UNIQUE, UNIQUE_ANSWER, run};

#[test]
fn a_textbook_formula_has_the_clauses_that_the_textbook_counts() {
    let folder = Folder::with(&[("grid", &format!("{}7", ".".repeat(80)))]);
    let cases = [
        ("--encoding minimal", "729 8830"),
        ("--encoding efficient", "729 11746"),
        ("--at-most-one pairwise", "729 11989"),
        ("--at-most-one sequential", "3321 7777"),
    ];
    for (flags, size) in cases {
        assert_eq!(folder.run(&format!("sudoku grid {flags} --dimacs f"), "").code, 0);
        let formula = folder.read("f");
        assert!(formula.contains(&format!("\np cnf {size}\n1 2 3 4 5 6 7 8 9 0\n")), "{flags}");
        assert!(formula.ends_with("\n727 0\n"), "{flags}");
    }
}

#[test]
fn only_the_complete_formula_has_its_conflicts_counted() {
    let conflicts = |command: &str| {
        let err = run(&format!("{command} --stats"), "").err;
        Some(err.split_once("conflicts: ")?.1.split(' ').next()?.parse::<u64>().unwrap())
    };
    let [minimal, extended] = ["minimal", "extended"]
        .map(|name| conflicts(&format!("sudoku puzzles/grid.txt --encoding {name}")));
    assert!(minimal > extended && extended > Some(0));
    assert!(conflicts("sokoban puzzles/level.txt --horizon 10 --plain").is_some());
    assert_eq!(conflicts("sudoku puzzles/grid.txt"), None);
}

/// The true variables of the model of [`UNIQUE`].
fn model() -> String {
    let digits = UNIQUE_ANSWER.split_whitespace().map(|digit| digit.parse::<usize>().unwrap());
    digits.enumerate().map(|(cell, digit)| format!("{} ", 4 * cell + digit)).collect()
}

#[test]
fn a_model_is_read_in_either_form_and_checked() {
    let folder = Folder::with(&[("grid", UNIQUE), ("none", IMPOSSIBLE), ("level", LEVEL)]);
    let decode = |text: &str| folder.run("sudoku grid --encoding minimal --model -", text);
    for text in ["SAT\nMODEL 0\n", "c 7 8\ns SATISFIABLE\nv MODEL\nv -2 0\n", "MODEL"] {
        assert_eq!(decode(&text.replace("MODEL", &model())).result(), (0, UNIQUE_ANSWER));
    }
    let wrong = decode(&format!("SAT\n{} 5 0\n", model()));
    wrong.says("(row 1 has no digit twice)").says("-5: it is not so that row 1 column 2 holds 1");
    assert_eq!(wrong.result(), (2, ""));
    assert_eq!(decode("SAT\n65 0\n").says("'65' on line 2").code, 2);
    assert_eq!(decode("SAT\n1 -1 0\n").says("both").code, 2);
    assert_eq!(decode("SATISFIABLE\n").says("has no model").code, 2);
    assert_eq!(decode("s UNKNOWN\nv 1 0\n").result(), (3, "Gave up\n"));
    assert_eq!(decode("INDET\n").result(), (3, "Gave up\n"));

    assert_eq!(
        folder.run("sudoku none --model - --format json", "UNSAT").objects()[0]["proved"],
        false
    );
    assert_eq!(folder.run("sudoku grid --model - --explain", "UNSAT").says("has one").code, 2);
    assert_eq!(folder.run("sokoban level --horizon 4 --model -", "UNSAT").code, 1);
    assert_eq!(folder.run("sudoku grid --model none -o none", "").says("also an input").code, 2);
}

#[cfg(unix)]
#[test]
fn a_solver_may_write_its_model_to_a_file() {
    let script = format!(
        "#!/bin/sh\ngrep -q '^p cnf' \"$1\" && echo SAT >\"$2\" && echo {} >>\"$2\"\nexit 10",
        model()
    );
    let folder = Folder::with(&[("grid", UNIQUE), ("minisat", &script), ("other", &script)]);
    for solver in ["./minisat", "./other {formula} {model}"] {
        let ran =
            folder.shell(&format!("chmod +x minisat other; $S sudoku grid --solver '{solver}'"));
        assert_eq!(ran.result(), (0, UNIQUE_ANSWER), "{}", ran.err);
    }
}

#[cfg(unix)]
#[test]
fn a_model_counts_whatever_its_solver_says_afterwards() {
    let found = format!("echo s SATISFIABLE; echo v {} 0", model());
    for script in [
        format!("{found}; echo s UNSATISFIABLE; exit 20"),
        format!("{found}; echo s UNKNOWN"),
        format!("{found}; echo v -1 2 0; exit 30"),
        format!("echo SAT; echo {} 0; echo UNSAT; exit 20", model()),
    ] {
        let folder = Folder::with(&[("grid", UNIQUE), ("solver", &script)]);
        let ran = folder.run("sudoku grid --solver 'sh solver'", "");
        assert_eq!(ran.result(), (0, UNIQUE_ANSWER), "{}", ran.err);
    }
}

/// A folder with satpuzzle's own formula for `puzzle` as `f.cnf`, after `edit`.
fn with_formula(command: &str, puzzle: &str, edit: impl Fn(&str) -> String) -> Folder {
    let folder = Folder::with(&[("puzzle", puzzle)]);
    folder.run(&format!("{command} puzzle --dimacs f.cnf"), "");
    std::fs::write(folder.path("f.cnf"), edit(&folder.read("f.cnf"))).unwrap();
    folder
}

#[test]
fn a_whole_formula_is_proved_right_without_counting_pigeons() {
    let folder = with_formula("sudoku --encoding minimal", &".".repeat(81), str::to_owned);
    let mark = &folder.run("verify cnf f.cnf --format json", "").objects()[0];
    assert_eq!([&mark["status"], &mark["numbering"]], ["right", "81*(r-1)+9*(c-1)+d"]);
    assert_eq!(folder.run("verify cnf f.cnf --timeout 0", "").result(), (3, "Gave up\n"));

    let six = with_formula(
        "sudoku --encoding minimal --at-most-one sequential",
        &".".repeat(36),
        str::to_owned,
    );
    let sampled = six.run("verify cnf f.cnf --format json", "");
    assert_eq!(
        sampled.says("6x6 grid in 2x3 boxes").says("not proved").objects()[0]["proved"],
        false
    );
}

#[test]
fn a_wrong_formula_is_told_its_rule_or_its_lines() {
    let edit = |text: &str| format!("{}-1 -64 0\n", text.replace("\n1 2 3 4 0\n", "\n"));
    let folder = with_formula("sudoku --encoding minimal", &".".repeat(16), edit);
    let ran = folder.run("verify cnf f.cnf --format json", "");
    ran.says("r1c1 has no digit")
        .says("missing: 1 2 3 4 0")
        .says("(r1c1 is not 1, or r4c4 is not 4)");
    let mark = &ran.objects()[0];
    assert_eq!((ran.code, &mark["faults"]), (1, &json!(["too-weak", "too-strong"])));
    assert_eq!(mark["lines"], json!([folder.read("f.cnf").lines().count()]));
    assert_eq!(
        [&mark["allowed"], &mark["forbidden"]].map(|lits| lits.as_array().unwrap().len()),
        [15, 16]
    );
}

#[test]
fn the_givens_are_the_puzzles_or_else_the_unit_clauses() {
    let folder =
        with_formula("sudoku --encoding efficient", UNIQUE, |text| text.replace("\n1 0\n", "\n"));
    assert_eq!(folder.run("verify cnf f.cnf", "").says("should say 'p cnf 64 405'").code, 0);
    std::fs::write(folder.path("other"), UNIQUE.replacen('1', "2", 1)).unwrap();
    assert_eq!(folder.run("verify cnf f.cnf --puzzle other", "").says("given 2").code, 1);

    let lucky = with_formula("sudoku --encoding minimal", "1234341221434321", |text| {
        text.replace("\n1 2 3 4 0\n", "\n")
    });
    assert_eq!(lucky.run("verify cnf f.cnf", "").says("only thanks to its givens").code, 0);
}

#[test]
fn clauses_among_helpers_are_not_taken_for_the_grids() {
    for (puzzle, numbering) in [
        (include_str!("../../puzzles/grid.txt"), "numbered 81*(r-1)+9*(c-1)+d"),
        (&".".repeat(16), "a 4x4 grid"),
    ] {
        let folder =
            with_formula("sudoku --encoding minimal --at-most-one product", puzzle, str::to_owned);
        let ran = folder.run("verify cnf f.cnf", "");
        assert!(!ran.err.contains("--pair"));
        assert_eq!(ran.says(numbering).result(), (0, "Right\n"));
    }
}

#[test]
fn a_draft_in_a_numbering_with_gaps_is_not_taken_for_a_larger_grid() {
    let some_digit = |cell: usize| {
        let first = 100 * (cell / 9 + 1) + 10 * (cell % 9 + 1);
        String::from_iter((1..=9).map(|digit| format!("{} ", first + digit))) + "0\n"
    };
    let ran = run("verify cnf -", &String::from_iter((0..81).map(some_digit)));
    ran.says("a 9x9 grid, numbered 100*r+10*c+d").says("--numbering overrides it");
    assert_eq!(ran.result(), (1, "Wrong\n"));
}

#[test]
fn a_formula_is_not_right_just_for_contradicting_itself() {
    let four = ".".repeat(16);
    let clash =
        with_formula("sudoku --encoding minimal", &four, |text| format!("{text}1 0\n2 0\n"));
    assert_eq!(clash.run("verify cnf f.cnf", "").says("has no solution").result(), (0, "Right\n"));
    let broken = with_formula("sudoku --encoding minimal", &four, |text| {
        format!("{text}1 0\n2 0\n0 1 2 0\n")
    });
    let ran = broken.run("verify cnf f.cnf", "");
    assert_eq!(ran.says("has 0 as a variable").says("--puzzle").result(), (2, ""));
}

#[test]
fn a_pair_has_to_be_named_as_one() {
    let folder = with_formula("pair --encoding minimal", &".".repeat(32), str::to_owned);
    assert_eq!(folder.run("verify cnf f.cnf --pair", "").says("64*(g-1)").result(), (0, "Right\n"));
    assert_eq!(folder.run("verify cnf f.cnf", "").says("add --pair").result(), (2, ""));
    assert_eq!(folder.run("verify cnf f.cnf --puzzle puzzle", "").code, 2);
}

#[test]
fn a_file_that_is_no_formula_for_a_grid_is_refused_with_its_cause() {
    let cases = [
        ("", "", "no clause"),
        ("p cnf 2 1\n1 2 0\n(1 | ~2)\n", "", "line 3: '(1'"),
        ("1 2 0\n3 4\n", "", "line 2: the clause that starts here does not end in 0"),
        ("p wcnf 2 1\n1 2 0\n", "", "line 1"),
        ("99999999999 0\n", "", "limit"),
        ("1 2 0\n-1 3 0\n", "", "--numbering"),
        ("1 2 0\n", "--numbering r+c+d --k 2", "gives 4 to both"),
        ("111 0\n122 0\n", "", "write the givens as a grid"),
        ("p cnf 2 1\n1 2 0\np cnf 2 1\n", "", "a file of its own"),
        ("1 2 0\n", "--numbering r*c", "not linear"),
    ];
    for (text, flags, cause) in cases {
        assert_eq!(run(&format!("verify cnf - {flags}"), text).says(cause).result(), (2, ""));
    }
}

#[test]
fn givens_as_unit_clauses_are_told_what_they_lack() {
    for text in ["p cnf 444 2\n111 0\n122 0\n", "111 0\n122 0\n"] {
        assert_eq!(run("sudoku", text).says("write the givens as a grid").result(), (2, ""));
    }
}

/// Runs each command of the tutorial, and compares all that it prints with what the page shows.
#[cfg(unix)]
#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let folder = Folder::with(&[]);
    let puzzles = concat!(env!("CARGO_MANIFEST_DIR"), "/puzzles");
    std::os::unix::fs::symlink(puzzles, folder.path("puzzles")).unwrap();
    let blocks = include_str!("../../docs/tutorial.md").split("```console").skip(1);
    let blocks = blocks.map(|block| block.split_once("\n```").unwrap().0);
    let commands = Vec::from_iter(blocks.flat_map(|block| block.split("\n$ ").skip(1)));
    assert!(commands.len() > 10);
    for command in commands {
        let (line, shown) = command.split_once('\n').unwrap_or((command, ""));
        let ran = folder.shell(&format!("satpuzzle() {{ $S \"$@\"; }}; {{ {line}; }} 2>&1"));
        assert_eq!(ran.out.trim_end(), shown, "{line}");
    }
}
