use crate::support::{Folder, IMPOSSIBLE, LEVEL, Ran, UNIQUE, UNIQUE_ANSWER};

fn verify(kind: &str, puzzle: &str, answer: &str) -> Ran {
    Folder::with(&[("puzzle", puzzle)]).run(&format!("verify {kind} puzzle -"), answer)
}

#[test]
fn a_wrong_grid_is_marked_with_its_first_broken_rule() {
    assert_eq!(verify("sudoku", UNIQUE, UNIQUE_ANSWER).result(), (0, "Right\n"));
    let cases = [
        ("2234341221434321", "row 1 column 1 holds 2, but 1 is given"),
        ("12343412214343.1", "row 4 column 3 is not filled"),
        ("1334341221434321", "3 stands twice in row 1"),
        ("No solution", "but there is one"),
        ("Gave up", "no answer"),
        ("what?", "no puzzle"),
    ];
    for (answer, reason) in cases {
        assert_eq!(verify("sudoku", UNIQUE, answer).says(reason).result(), (1, "Wrong\n"));
    }
    let pair = "0,0,0,0\n".repeat(8);
    assert_eq!(verify("pair", &pair, &UNIQUE_ANSWER.repeat(2)).says("both grids").code, 1);
}

#[test]
fn a_claim_of_no_solution_is_checked_by_solving() {
    for claim in ["None\n", "No solution\n", "-1\n"] {
        assert_eq!(verify("sudoku", IMPOSSIBLE, claim).code, 0);
        assert_eq!(verify("sokoban --horizon 4", LEVEL, claim).code, 0);
        assert_eq!(verify("sokoban", LEVEL, claim).code, 1);
    }
    assert_eq!(verify("sokoban --horizon 5", LEVEL, "No solution within 4 moves").code, 1);
    assert_eq!(verify("sokoban", LEVEL, "No solution within 4 moves").code, 1);
}

#[test]
fn a_batch_needs_one_answer_for_each_puzzle() {
    let two = format!("{UNIQUE}\n{IMPOSSIBLE}");
    assert_eq!(
        verify("sudoku", &two, &format!("{UNIQUE_ANSWER}None\n")).result(),
        (0, "Right\nRight\n")
    );
    assert_eq!(verify("sudoku", &two, UNIQUE_ANSWER).result(), (1, "Right\nWrong\n"));
    assert_eq!(verify("sudoku", UNIQUE, &UNIQUE_ANSWER.repeat(2)).says("more answers").code, 1);
    assert_eq!(verify("sudoku", "nonsense", UNIQUE_ANSWER).code, 2);
}

#[test]
fn a_wrong_plan_is_marked_with_its_first_bad_move() {
    for plan in ["RDLDR", "rDldR\n\n", "r d l d r", "RD\nLDR\n"] {
        assert_eq!(verify("sokoban --horizon 5", LEVEL, plan).result(), (0, "Right\n"), "{plan}");
    }
    let cases = [
        ("U", "move 1 (U) walks into a wall"),
        ("R2D", "move 3 (D) pushes the box at row 3 column 2 into a wall"),
        ("RD", "row 3 column 2 is not on a goal"),
        ("RLRDLDR", "move 6 passes the horizon"),
        ("RX", "move 2 is 'X'"),
    ];
    for (plan, reason) in cases {
        assert_eq!(verify("sokoban --horizon 5", LEVEL, plan).says(reason).code, 1);
    }
}

#[test]
fn stored_games_are_paired_with_the_board_above_and_only_played_forward() {
    let board = "######\n#@$ .#\n######\n";
    let cases = [
        ("\nRR\n", "Right\n"),
        ("Solution: 2R\n", "Right\n"),
        ("\nBest so far\n\nR*\nR\n", "Right\n"),
        ("\nBackward\n[]LL\n\nForward\nRR\n", "Right\n"),
        ("\nSolution\n[rr]\nRR\n", "Wrong\n"),
        ("\nSolution\n[]RR\n", "Wrong\n"),
        ("", "Wrong\n"),
    ];
    for (games, mark) in cases {
        let text =
            format!("My solutions\n\nOne\n\n{board}{games}\nTwo\n\n#####\n#.$@#\n#####\n\nL\n");
        let folder = Folder::with(&[("f", &text)]);
        assert_eq!(folder.run("verify sokoban f f", "").out, format!("{mark}Right\n"), "{games}");
        assert_eq!(folder.run("verify sokoban f f --level 2", "").result(), (0, "Right\n"));
    }
}
