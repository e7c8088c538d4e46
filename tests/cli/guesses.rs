//! No verdict rests on a guess: what can be read in two ways is read rightly, or refused.

use serde_json::json;

use crate::support::{Folder, json_lines, run};

#[test]
fn a_claim_of_no_solution_means_the_same_in_a_record_as_in_a_file() {
    let claims = ["No solution", "-1", "unsat", "None", "UNSATISFIABLE", "It has no solution"];
    for claim in claims.map(|claim| json!(claim)).into_iter().chain([json!(-1), json!(-1.0)]) {
        for (kind, impossible, possible) in
            [("sokoban", "P G B", "P B G"), ("sudoku", "11..............", "1...............")]
        {
            let records = [impossible, possible].map(|it| json!({"puzzle": it, "said": claim}));
            let ran = run(&format!("verify {kind} - --answer-field said"), &json_lines(&records));
            assert_eq!(ran.says("but there is one").out, "Right\nWrong\n", "{kind} {claim}");
        }
    }
}

#[test]
fn a_records_horizon_is_a_rule_of_its_level() {
    let records = [json!(1), json!(2.0), json!("1"), json!(null), json!("soon")]
        .map(|horizon| json!({"level": "P B . G", "Horizon": horizon, "plan": "RR"}));
    let ran = run("verify sokoban - --answer-field plan", &json_lines(&records));
    assert_eq!(ran.says("not a whole number").out, "Wrong\nRight\nWrong\nRight\nInvalid\n");
    let table = "level,horizon\nP B . G,1\n\"3\nP B . G\",2\n";
    assert_eq!(
        run("sokoban", table).says("remove one").out,
        "No solution within 1 moves\nInvalid\n"
    );
}

#[test]
fn a_number_that_touches_a_move_is_its_count() {
    let folder = Folder::with(&[("level", "P . . .\n. B B .\n. . G .\n# G . .\n")]);
    for plan in
        ["R D2 U2 R D", "[R D2 U2 R D]", "R D2U2 RD", "Right Down2 Up2 Right Down", "R2D2URD"]
    {
        for answer in [plan.to_owned(), json!({"plan": plan}).to_string()] {
            let ran = folder.run("verify sokoban level - --format json", &answer);
            assert_eq!(ran.objects()[0]["answer"], "RDDUURD", "{answer}");
        }
    }
}

#[test]
fn a_row_with_the_next_horizon_stuck_to_it_is_refused() {
    for (text, line) in [
        ("4\n# P #\n# B #\n# G #2\nP . B . G\n. . . . .\n", "line 4"),
        ("9\nP . .\n. B .\n. G . 1\nP B . G\n", "line 4"),
        ("9\nP . .\n. B .\n. G .Level 2\n5\nP B . G\n", "line 4"),
        ("3\nP B . G\n. . . #2 4 1\nP B . G\n. . . .\n", "line 3"),
        ("2\nP B G10\nP . B G\n", "line 2"),
        ("2\n#####\n#PBG#\n#####3\n\nPBG\n", "line 4"),
    ] {
        assert_eq!(run("sokoban", text).says(line).says("put a line break").code, 2, "{text}");
    }
    assert_eq!(run("sokoban", "###2\n#####\n#@$.#\n#####\n").code, 0);
}

#[test]
fn the_word_sat_is_told_what_it_lacks() {
    let folder = Folder::with(&[("level", "P B . G"), ("grid", "1.....12.1.34...")]);
    assert_eq!(folder.run("verify sokoban level -", "SAT\n").says("has no moves").code, 1);
    assert_eq!(folder.run("verify sokoban level -", "SAT\nRR\n").result(), (0, "Right\n"));
    assert_eq!(folder.run("verify sudoku grid -", "SAT\n").says("has no grid").code, 1);
}

#[test]
fn a_solvers_model_is_not_marked_as_an_answer() {
    let folder = Folder::with(&[("level", "P B . G"), ("grid", "1.....12.1.34...")]);
    for model in [
        "SAT\n1 -2 -3 -4 -5 6 -7 -8 0\n",
        "c a solver\ns SATISFIABLE\nv 1 -2 -3 -4 -5 6 -7 -8\nv -9 0\n",
        "[1, -2, -3, -4, -5, 6, -7, -8]\n",
        "SAT\n1 6 11 16 19 24 25 30 34 37 44 47 52 55 58 61 0\n",
    ] {
        for puzzle in ["sudoku grid", "sokoban level"] {
            assert_eq!(folder.run(&format!("verify {puzzle} -"), model).says("--model").code, 2);
        }
    }
}

#[test]
fn a_table_that_is_stored_by_columns_is_not_one_record() {
    for [first, second] in [["0", "1"], ["a", "b"]] {
        let table = json!({
            "puzzle": {first: "1.....12.1.34...", second: "..2.2.3..1......"},
            "guess": {first: "1234341221434321", second: "1324243131424213"},
        });
        for command in ["verify sudoku - --answer-field guess", "sudoku --append"] {
            let ran = run(command, &table.to_string());
            assert_eq!(ran.says("stored by columns").code, 2);
            assert!(!ran.out.contains("Wrong") && !ran.out.contains("solved"));
        }
        assert_eq!(run("sudoku", &table.to_string()).out.lines().count(), 2);
    }
}

#[test]
fn a_quoted_value_may_have_a_space_before_it() {
    let ran =
        run("sudoku --append", "id, note, puzzle, end\n1, \"a, b\", 1.....12.1.34..., \"c, d\"\n");
    let row = "1, \"a, b\", 1.....12.1.34..., \"c, d\",solved,1234341221434321";
    assert_eq!(ran.out.lines().nth(1), Some(row));
}

#[test]
fn a_header_may_have_a_quoted_line_break() {
    let table = "id,\"my\nnote\",puzzle\n1,x,1.....12.1.34...\n";
    assert_eq!(run("sudoku", table).result(), (0, "1234341221434321\n"));
    assert_eq!(run("sudoku --append", "\"ID\n(int)\";puzzle\n1;1.....12.1.34...\n").code, 0);
    let labelled = run("sudoku --append", table).out;
    assert!(labelled.starts_with("id,\"my\nnote\",puzzle,sat_status,sat_solution\n1,x,"));
}

#[test]
fn nothing_is_appended_to_a_table_whose_delimiter_is_not_known() {
    for table in ["id|puzzle\n1|1.....12.1.34...\n", "id puzzle\n1 1.....12.1.34...\n"] {
        assert_eq!(run("sudoku --append", table).says("seem to be divided").result(), (2, ""));
    }
    assert_eq!(run("sudoku --append", "my puzzle\n1.....12.1.34...\n").code, 0);
}

#[test]
fn pythons_nan_is_an_empty_value_and_comes_back_as_it_was() {
    let record =
        r#"{"rating": NaN, "note": "a \"NaN\"", "low": [-Infinity], "puzzle": "1.....12.1.34...""#;
    let labelled =
        format!("{record},\"sat_status\":\"solved\",\"sat_solution\":\"1234341221434321\"}}\n");
    assert_eq!(
        run("sudoku --append", &format!("[{record}}}, {record}}}]")).out,
        labelled.repeat(2)
    );
    let indented =
        "{\n \"rating\": NaN,\n \"puzzle\": \"1.....12.1.34...\"\n}\n{\"puzzle\": NaN}\n";
    assert_eq!(run("sudoku", indented).says("is empty").out, "1234341221434321\nInvalid\n");
}

#[test]
fn a_list_of_cell_objects_gets_one_error() {
    let cell = |at: usize| json!({"row": at / 9, "col": at % 9, "value": 0, "notes": [1, 2]});
    let ran = run("sudoku", &json!(Vec::from_iter((0..81).map(cell))).to_string());
    assert_eq!(ran.says("an object for each cell").code, 2);
    assert_eq!(ran.err.matches("error").count(), 1);
    let folder = Folder::with(&[("levels", &"P B G\n\n".repeat(4))]);
    let plans = json_lines(&[1, 2, 3, 4].map(|row| json!({"row": row, "plan": "R"})));
    assert_eq!(folder.run("verify sokoban levels -", &plans).code, 0);
}

#[test]
fn an_answer_pattern_may_name_a_class_of_unicode() {
    let record = json!({"puzzle": "1.....12.1.34...", "reply": "Lösung 1234341221434321"});
    let command = r"verify sudoku - --answer-field reply --answer-pattern '\p{L}+\s(\d+)'";
    assert_eq!(run(command, &record.to_string()).result(), (0, "Right\n"));
}

#[test]
fn a_result_in_sok_cannot_be_taken_for_the_next_title() {
    let levels = "#####\n#@.$#\n#####\n\n#####\n#@$.#\n#####\n";
    let written = run("sokoban --format sok", levels).out;
    assert!(written.contains("Title: 1\nResult: No solution\n\n#####"), "{written}");
    let folder = Folder::with(&[("levels", levels)]);
    assert_eq!(folder.run("verify sokoban levels -", &written).out, "Right\nRight\n");
}

#[test]
fn a_line_of_one_mark_divides_unless_it_is_the_files_blank() {
    let folder = Folder::with(&[("pair", &".".repeat(32))]);
    let [first, second] = ["2314\n1432\n3241\n4123\n", "1243\n4321\n2134\n3412\n"];
    for divider in ["____", "________________", "****", "* * *", "*******", "####", "~~~~"] {
        let answer = format!("{first}{divider}\n{second}");
        assert_eq!(folder.run("verify pair pair -", &answer).out, "Right\n", "{divider}");
        let grid = ". 3 . .\n1 . . 2\n. . 4 .\n4 . . .\n";
        let grids = format!("{divider}\n{grid}{divider}\n{grid}\n{divider}\n");
        assert_eq!(run("sudoku --count", &grids).result(), (0, "1\n1\n"), "{divider}");
    }
    let halved = "1 2 3 4\n3 4 1 2\n* * * *\n2 1 4 3\n4 3 2 1\n";
    assert_eq!(run("verify sudoku puzzles/four.txt -", halved).out, "Right\n");
    let reply = json!({"reply": format!("Here:\n{first}__________\n{second}")});
    assert_eq!(folder.run("verify pair pair -", &reply.to_string()).out, "Right\n");
    for (blanks, counts) in [
        ("1234\n____\n____\n____\n", "12\n"),
        ("1___\n____\n____\n____\n________________\n2___\n____\n____\n____\n", "72\n72\n"),
        ("1...............\n____________________________________\n", "72\n"),
        ("____\n____\n____\n1___\n", "72\n"),
        ("1...............\n________________\n", "72\n288\n"),
    ] {
        assert_eq!(run("sudoku --count", blanks).out, counts);
    }
}

#[test]
fn blank_large_grids_that_stand_apart_are_not_many_small_ones() {
    let row = ["0"; 16].join(",") + "\n";
    let band = row.repeat(4) + "\n";
    for grid in [row.repeat(16), row.repeat(16) + "\n", band.repeat(4)] {
        assert_eq!(run("sudoku --count --limit 1", &grid.repeat(2)).out, "1+\n1+\n");
    }
}

#[test]
fn a_letter_above_a_grid_is_its_title() {
    let grid = "0 3 0 0\n1 0 0 2\n0 0 4 0\n4 0 0 0\n";
    let objects = run("sudoku --format json", &format!("c\n{grid}X\n{grid}")).objects();
    assert_eq!(Vec::from_iter(objects.iter().map(|object| &object["title"])), ["c", "X"]);
}

#[test]
fn candidates_are_in_the_grids_own_symbols_and_read_back() {
    let marks = run("sudoku --candidates", "ABCD\nCDAB\n....\n....\n").out;
    assert_eq!(marks.lines().nth(3), Some("B/D A/C   B/D A/C"));
    assert_eq!(run("sudoku --candidates", &marks).out, marks);
    let row = |row: usize| {
        let digit = |column: usize| format!("{:X}", (row * 4 + row / 4 + column) % 16);
        let cell = |column: usize| if row < 14 { digit(column) } else { ".".into() };
        String::from_iter((0..16).map(cell)) + "\n"
    };
    let marks = run("sudoku --candidates", &String::from_iter((0..16).map(row))).out;
    assert!(marks.starts_with("0 ") && marks.contains("B/F"), "{marks}");
    assert_eq!(run("sudoku --candidates", &marks).out, marks);
}

#[test]
fn an_explanation_names_the_rule_of_the_whole_grid_that_it_needs() {
    let ran = run("sudoku --rules anti-knight --explain --format json", "1.....1.........");
    let object = &ran.says(", the 2 givens").says("solvable without that rule").objects()[0];
    assert_eq!(object["conflict"], json!([[1, 1], [2, 3]]));
    assert_eq!(object["culprit_grid_rules"].as_array().unwrap().len(), 1);
    assert!(
        !run("sudoku --rules anti-knight --explain", "11..............").err.contains("knight")
    );
}

#[test]
fn an_oblong_grid_is_solved_once() {
    let ran = run("sudoku --encoding minimal --stats", &".".repeat(36));
    ran.says("variables: 216\n");
}

#[test]
fn long_json_may_be_indented_with_no_break_spaces() {
    let text =
        format!("{{\n{}\"puzzle\": \"1.....12.1.34...\"}}", "\u{a0}\"id\": 1,\n".repeat(20_000));
    assert_eq!(run("sudoku --field puzzle", &text).result(), (0, "1234341221434321\n"));
}

#[test]
fn a_no_that_was_explained_is_not_the_outside_solvers_word() {
    let folder = Folder::with(&[("grid", "11.............."), ("level", "P G B")]);
    for command in ["sudoku grid", "sokoban level --horizon 3"] {
        folder.run(&format!("{command} --model -"), "UNSAT").says("solver's word");
        let explained = folder.run(&format!("{command} --model - --explain"), "UNSAT");
        assert!(explained.code == 1 && !explained.err.contains("solver's word"));
    }
}

#[test]
fn a_folder_is_called_a_folder() {
    for command in [
        "sudoku src",
        "verify sudoku src -",
        "verify sokoban puzzles/level.txt src",
        "verify cnf src",
    ] {
        assert_eq!(run(command, "").says("src: it is a folder").code, 2, "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_output_that_may_not_be_written_is_not_replaced() {
    // Not even root may write to a program that is running.
    let ran = Folder::with(&[("grid", "1.....12.1.34...")])
        .shell("cp $S own; ./own sudoku grid -o own; code=$?; cmp $S own && exit $code");
    assert_eq!(ran.says("cannot write own").code, 2);
}

#[test]
fn counts_and_the_numbers_of_a_list_are_told_apart() {
    let list = "1. Right 2. Down 3. Down 4. Up 5. Up 6. Right 7. Down";
    for reply in [
        list,
        &format!("Plan: {list}"),
        "1. R, 2. D, 3. D, 4. U, 5. U, 6. R, 7. D",
        "R D:2 U:2 R D",
        "R D² U² R D",
        "RDDUURD xx",
        "R D×2 U×2 R D",
    ] {
        let record = json!({"level": "P...\n.BB.\n..G.\n#G..", "reply": reply});
        let ran = run("verify sokoban - --answer-field reply --format json", &record.to_string());
        assert_eq!(ran.objects()[0]["answer"], "RDDUURD", "{reply}");
    }
}
