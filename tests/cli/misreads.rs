//! Small files that were once misread, each with its right answer.

use serde_json::json;

use crate::support::{Folder, run};

const SOLUTION: &str = "1234341221434321";

#[test]
fn an_error_blames_the_rule_and_the_cell_that_are_at_fault() {
    run("sudoku", ".Shape~4x4.Replicate~B.Cage~3~R1C1~R1C2.End").says("Replicate is not supported");
    let folder = Folder::with(&[("puzzle", ".Shape~4x4.Lunchbox~2~R3C2")]);
    folder.run("verify sudoku puzzle -", SOLUTION).says("1 at row 3 column 2");
}
