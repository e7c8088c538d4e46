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
