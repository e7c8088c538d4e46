//! `--engine search` for grids.

use crate::support::{IMPOSSIBLE, run};

#[test]
fn search_answers_each_question_as_varisat_does() {
    for question in [
        "sudoku puzzles/grid.txt",
        "sudoku puzzles/grid.txt --rate",
        "sudoku puzzles/grid.txt --maximal",
        "sudoku puzzles/hex.txt --unique",
        "sudoku puzzles/killer.txt --killer --hint",
        "sudoku puzzles/thermo.json --count",
        "sudoku puzzles/impossible-grid.txt --explain --format json",
        "pair puzzles/small-pair.csv --candidates",
        "pair puzzles/impossible-pair.csv",
    ] {
        let by_search = run(&format!("{question} --engine search --stats"), "");
        assert_eq!(
            by_search.says("clauses: 0\n").result(),
            run(question, "").result(),
            "{question}"
        );
        assert!(!by_search.err.contains("varisat"), "{question}");
    }
    assert_eq!(run("sudoku --engine search", IMPOSSIBLE).result(), (1, "No solution\n"));
    let all = run("sudoku --engine search --all", &".".repeat(16)).out;
    assert_eq!(all.lines().collect::<std::collections::BTreeSet<_>>().len(), 288);
}

#[test]
fn stats_say_which_engine_has_answered() {
    let stats = |flags: &str| run(&format!("sudoku puzzles/grid.txt --stats {flags}"), "");
    stats("--engine search").says("guesses: ").says("finished by search: 1");
    for flags in ["", "--engine sat"] {
        assert!(!stats(flags).says("finished by varisat: 1").err.contains("guesses"));
    }
}

#[test]
fn a_flag_about_a_formula_is_refused_and_a_timeout_holds() {
    for flag in
        ["--plain", "--encoding minimal", "--dimacs f", "--proof p", "--solver s", "--model m"]
    {
        let ran = run(&format!("sudoku puzzles/grid.txt --engine search {flag}"), "");
        assert_eq!(ran.says("uses no formula").result(), (2, ""));
    }
    for blank in [".".repeat(81), ".".repeat(256)] {
        let ran = run("sudoku --engine search --count --limit 999999999999 --timeout 0.05", &blank);
        assert_eq!(ran.result(), (3, "Gave up\n"));
    }
}

#[test]
fn a_count_that_gives_up_still_tells_its_guesses() {
    let line = "sudoku --engine search --count --limit 999999999999 --timeout 0.5 --stats";
    let ran = run(line, &".".repeat(81));
    assert_eq!(ran.says("guesses: ").result(), (3, "Gave up\n"));
    assert!(!ran.err.contains("guesses: 0\n"));
}
