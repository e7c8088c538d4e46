//! What a course on SAT uses: textbook formulas, and the models of other solvers.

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
