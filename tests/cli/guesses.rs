//! No verdict rests on a guess: what can be read in two ways is read rightly, or refused.

use serde_json::json;

use crate::support::{Folder, json_lines, run};

#[test]
fn a_claim_of_no_solution_means_the_same_in_a_record_as_in_a_file() {
    let claims = ["No solution", "-1", "unsat", "None", "UNSATISFIABLE", "It has no solution"];
    for claim in claims.map(|claim| json!(claim)).into_iter().chain([json!(-1)]) {
        for (kind, impossible, possible) in
            [("sokoban", "P G B", "P B G"), ("sudoku", "11..............", "1...............")]
        {
            let records = [impossible, possible].map(|it| json!({"puzzle": it, "said": claim}));
            let ran = run(&format!("verify {kind} - --answer-field said"), &json_lines(&records));
            assert_eq!(ran.says("but there is one").out, "Right\nWrong\n", "{kind} {claim}");
        }
    }
}
