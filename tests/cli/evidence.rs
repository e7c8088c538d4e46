use std::collections::HashSet;

use crate::support::{Folder, IMPOSSIBLE, LEVEL, UNIQUE, UNIQUE_ANSWER};

/// The sorted literals on a line.
fn clause(line: &str) -> Vec<i32> {
    let mut lits: Vec<i32> = line.split_whitespace().map(|n| n.parse().unwrap()).collect();
    assert_eq!(lits.pop(), Some(0));
    lits.sort();
    lits.dedup();
    lits
}

fn clauses(text: &str) -> Vec<Vec<i32>> {
    text.lines().filter(|line| !line.starts_with(['c', 'p'])).map(clause).collect()
}

/// Whether unit propagation refutes `known` once every literal of `clause` is made false.
fn follows(known: &[Vec<i32>], clause: &[i32]) -> bool {
    let mut falsified: HashSet<i32> = clause.iter().copied().collect();
    loop {
        let before = falsified.len();
        for other in known {
            let open: Vec<i32> =
                other.iter().copied().filter(|lit| !falsified.contains(lit)).collect();
            match open[..] {
                [] => return true,
                [unit] => _ = falsified.insert(-unit),
                _ => {}
            }
        }
        if falsified.len() == before {
            return false;
        }
    }
}

#[test]
fn each_proof_refutes_its_formula_step_by_step() {
    let cases = [
        ("sudoku", IMPOSSIBLE),
        ("sudoku", "11..............\n"),
        ("pair", include_str!("../../puzzles/impossible-pair.csv")),
        ("sokoban --horizon 4", LEVEL),
        ("sokoban --horizon 0", LEVEL),
    ];
    for (command, puzzle) in cases {
        let folder = Folder::with(&[]);
        assert_eq!(folder.run(&format!("{command} --dimacs f.cnf --proof f.drat"), puzzle).code, 1);
        let (mut known, proof) = (clauses(&folder.read("f.cnf")), folder.read("f.drat"));
        assert_eq!(proof.lines().last(), Some("0"));
        for line in proof.lines() {
            if let Some(deleted) = line.strip_prefix("d ").map(clause) {
                let place = known.iter().position(|other| *other == deleted);
                known
                    .swap_remove(place.unwrap_or_else(|| panic!("{command}: {line} is not known")));
            } else {
                assert!(follows(&known, &clause(line)), "{command}: {line}");
                known.push(clause(line));
            }
        }
    }
}

#[test]
fn the_formula_is_complete_and_commented_and_the_puzzle_is_still_solved() {
    let folder = Folder::with(&[]);
    let ran = folder.run("sudoku --dimacs f.cnf --proof f.drat", UNIQUE);
    assert_eq!(ran.says("no proof was written").result(), (0, UNIQUE_ANSWER));
    assert_eq!(folder.names(), ["f.cnf"]);
    let formula = folder.read("f.cnf");
    assert!(
        formula.contains("\np cnf 64 ") && formula.contains("c   64: row 4 column 4 holds 4\n")
    );
    assert_eq!(clauses(&formula).iter().filter(|clause| clause.len() == 1).count(), 6);
}

#[test]
fn evidence_needs_one_puzzle_and_for_sokoban_a_horizon() {
    let folder = Folder::with(&[]);
    let two = format!("{UNIQUE}\n{UNIQUE}");
    assert_eq!(folder.run("sudoku --dimacs f", &two).says("one puzzle").result(), (2, ""));
    assert_eq!(folder.run("sokoban --dimacs f", LEVEL).says("--horizon").result(), (2, ""));
    assert!(folder.names().is_empty());
}

#[test]
fn pictures_are_well_formed_and_show_what_they_should() {
    let count = |command: &str, input: &str, tag: &str| {
        let folder = Folder::with(&[]);
        folder.run(&format!("{command} --svg p.svg"), input);
        let svg = folder.read("p.svg");
        roxmltree::Document::parse(&svg)
            .unwrap()
            .descendants()
            .filter(|n| n.has_tag_name(tag))
            .count()
    };
    assert_eq!(count("sudoku", UNIQUE, "text"), 16);
    assert_eq!(count("pair", &"0,0,0,0\n".repeat(8), "text"), 32 + 2, "digits, and the key");
    assert_eq!(count("sudoku --explain", IMPOSSIBLE, "rect"), 1 + 3);
    assert!((4..8).contains(&count("generate sudoku --k 2 --seed 1", "", "text")));
    assert_eq!(count("sokoban", LEVEL, "animateTransform"), 2);
    assert_eq!(count("sokoban", &format!("Title: <script>x</script>\n{LEVEL}"), "script"), 0);
}

#[cfg(unix)]
#[test]
fn an_outside_solver_is_believed_only_as_far_as_it_can_be_checked() {
    let digits = UNIQUE_ANSWER.split_whitespace().map(|digit| digit.parse::<usize>().unwrap());
    let model: String =
        digits.enumerate().map(|(cell, digit)| format!("echo v {};", cell * 4 + digit)).collect();
    let cases = [
        (
            format!(
                "grep -q '^p cnf' \"$1\" || exit; echo s SATISFIABLE; {model} echo v 0; exit 10"
            ),
            0,
            "",
        ),
        ("echo s UNSATISFIABLE; exit 20".into(), 1, "outside solver's word"),
        ("echo s UNKNOWN".into(), 3, "UNKNOWN"),
        ("echo c UNKNOWN".into(), 3, "UNKNOWN"),
        ("echo s SATISFIABLE; echo v 1 2 0; exit 10".into(), 2, "wrong model"),
        ("echo s SATISFIABLE; echo v 999 0; exit 10".into(), 2, "no literal"),
        ("echo s UNSATISFIABLE; exit 10".into(), 2, "but ended"),
        ("kill -9 $$".into(), 2, "no answer"),
    ];
    for (script, code, words) in cases {
        let folder = Folder::with(&[("my solver", &script)]);
        let ran = folder.run("sudoku --solver \"sh 'my solver'\"", UNIQUE);
        assert_eq!(ran.says(words).code, code, "{script}");
        assert_eq!(ran.out == UNIQUE_ANSWER, code == 0);
        assert_eq!(folder.names(), ["my solver"]);
    }
    let folder = Folder::with(&[("liar", "exit 20"), ("sleeper", "sleep 1000")]);
    assert_eq!(folder.run("sudoku --solver ./missing", UNIQUE).says("cannot run").code, 2);
    assert_eq!(
        folder.run("sudoku --solver 'sh liar' --proof p", UNIQUE).says("formula has one").code,
        2
    );
    assert_eq!(
        folder.run("sudoku --solver 'sh sleeper' --timeout 0.1", UNIQUE).result(),
        (3, "Gave up\n")
    );
    let explained = folder.run("sudoku --solver 'sh liar' --explain", UNIQUE);
    assert_eq!(explained.says("formula has one").result(), (2, ""));
    for (command, puzzle) in [("sudoku", UNIQUE), ("sokoban --horizon 9", LEVEL)] {
        let ran = folder.run(&format!("{command} --solver 'sh liar' --format json"), puzzle);
        assert_eq!(ran.objects()[0]["proved"], false);
    }
    assert_eq!(folder.names(), ["liar", "sleeper"]);
}

#[test]
fn plain_solves_exactly_the_formula_that_dimacs_writes() {
    let cases = [
        ("sudoku", UNIQUE, 0),
        ("sudoku", IMPOSSIBLE, 1),
        ("pair", include_str!("../../puzzles/small-pair.csv"), 0),
        ("sokoban --horizon 5", LEVEL, 0),
        ("sokoban --horizon 4", LEVEL, 1),
    ];
    for (command, puzzle, code) in cases {
        let folder = Folder::with(&[]);
        let ran = folder.run(&format!("{command} --plain --stats --dimacs f"), puzzle);
        let formula = folder.read("f");
        let header: Vec<&str> =
            formula.lines().find(|line| line.starts_with('p')).unwrap().split(' ').collect();
        assert_eq!(
            ran.says(&format!("variables: {}\nclauses: {}\n", header[2], header[3])).code,
            code
        );
    }
    assert_eq!(Folder::with(&[]).run("sokoban --plain", LEVEL).says("--horizon").code, 2);
}

#[cfg(unix)]
#[test]
fn quitting_ends_the_outside_solver_too() {
    let solver = "echo $$ >pid; kill -QUIT $PPID; exec sleep 1000";
    let folder = Folder::with(&[("grid", UNIQUE), ("solver", solver)]);
    let ran = folder.shell("$S sudoku grid --solver 'sh solver' --timeout 5; ! kill -0 $(cat pid)");
    assert_eq!(ran.result(), (0, "Gave up\n"));
}
