use rand::prelude::*;
use rand::rngs::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::{Folder, json_lines, run};

const PUZZLE: &str = "1.....12.1.34...";
const SOLUTION: &str = "1234341221434321";
const OTHER_PUZZLE: &str = "2.....21.2.34...";
const OTHER_SOLUTION: &str = "2134342112434312";
const ROOM: &str = "######\n#@$ .#\n######";

/// What else a data set may have in its rows, some of it very like a puzzle.
const OTHER_VALUES: [&str; 12] = [
    "007",
    "1e3",
    "",
    "12345678901234567890123",
    "1000001101011000",
    "a, \"b\"\r\nc",
    "3.5",
    "é\u{a0}\u{200b}",
    SOLUTION,
    "1234....21434321",
    "=1+1",
    "{\"a\": [1, 2]}",
];

#[test]
fn puzzles_come_back_one_for_one_and_append_keeps_every_value() {
    let mut rng = ChaCha8Rng::seed_from_u64(17);
    let cases = [
        (PUZZLE, SOLUTION),
        (OTHER_PUZZLE, OTHER_SOLUTION),
        ("2 . . .\n. . 2 1\n. 2 . 3\n4 . . .", OTHER_SOLUTION),
        ("", ""),
        ("1.2", ""),
    ];
    for _ in 0..25 {
        let mut names = Vec::from_iter(
            ["id", "mask", "solution", "guess", "rating", "note", "region"]
                .sample(&mut rng, 4)
                .copied(),
        );
        names.insert(rng.random_range(0..=4), *["puzzle", "quizzes"].choose(&mut rng).unwrap());
        let chosen = Vec::from_iter(
            (0..6).map(|row| if row == 2 { cases[0] } else { *cases.choose(&mut rng).unwrap() }),
        );
        let mut value = |name: &str, puzzle: &'static str| match name {
            "puzzle" | "quizzes" => puzzle,
            "region" => "EU",
            _ => OTHER_VALUES.choose(&mut rng).unwrap(),
        };
        let rows = Vec::from_iter(
            chosen.iter().map(|case| Vec::from_iter(names.iter().map(|name| value(name, case.0)))),
        );
        let results = |solution: &'static str| {
            [if solution.is_empty() { "invalid" } else { "solved" }, solution]
        };

        let delimiter = *b",;\t".choose(&mut rng).unwrap();
        let mut table = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        [&names].into_iter().chain(&rows).for_each(|row| table.write_record(row).unwrap());
        let out =
            run("sudoku --append", &String::from_utf8(table.into_inner().unwrap()).unwrap()).out;
        let mut back = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(out.as_bytes());
        assert_eq!(
            back.headers().unwrap(),
            &[&names[..], &["sat_status", "sat_solution"]].concat()
        );
        let expected =
            rows.iter().zip(&chosen).map(|(row, case)| [&row[..], &results(case.1)].concat());
        assert_eq!(Vec::from_iter(back.records().map(Result::unwrap)), Vec::from_iter(expected));

        let mut records = Vec::from_iter(
            rows.iter().map(|row| Value::from_iter(names.iter().copied().zip(row.iter().copied()))),
        );
        let forms = [
            json_lines(&records),
            format!("{:#}", json!(records)),
            json!({"about": "x", "rows": records}).to_string(),
        ];
        for (record, case) in records.iter_mut().zip(&chosen) {
            record["sat_status"] = json!(results(case.1)[0]);
            record["sat_solution"] = json!(Some(case.1).filter(|solution| !solution.is_empty()));
        }
        forms
            .iter()
            .for_each(|text| assert_eq!(run("sudoku --append", text).objects(), records, "{text}"));
    }
}

#[test]
fn a_field_with_an_unusual_name_is_chosen_once_for_the_whole_file() {
    let table = format!(
        "key,task\n{SOLUTION},{PUZZLE}\n{SOLUTION},\n{SOLUTION},\"{PUZZLE}\n,{OTHER_PUZZLE}\n"
    );
    assert_eq!(
        run("sudoku", &table).says("line 3: 'task' is empty").out,
        format!("{SOLUTION}\nInvalid\nInvalid\n{OTHER_SOLUTION}\n")
    );
    assert_eq!(
        run("sudoku --field tusk", &table).says("the fields are 'key', 'task'").result(),
        (2, "")
    );
    assert_eq!(run("sudoku --field task", PUZZLE).says("needs records").result(), (2, ""));
    assert_eq!(
        run("sudoku --append", &format!("puzzle,sat_status\n{PUZZLE},x\n")).says("taken").result(),
        (2, "")
    );
}

#[test]
fn a_chat_is_one_record_and_a_broken_line_shifts_no_other() {
    let chat = |turns: &[(&str, String)]| json!({"messages": Value::from_iter(turns.iter().map(|turn| json!({"role": turn.0, "content": turn.1})))});
    let turns = [
        ("system", "Be brief.".into()),
        ("user", format!("Solve this: {PUZZLE}")),
        ("assistant", format!("It is **{SOLUTION}**.")),
    ];

    let text = format!("{}\n{{\"messages\": \"cut\nwhat?\n{}\n", chat(&turns), chat(&turns[1..]));
    assert_eq!(run("sudoku --count", &text).out, "1\nInvalid\nInvalid\n1\n");
    let folder = Folder::with(&[("chat", &json_lines(&[chat(&turns)]))]);
    assert_eq!(folder.run("verify sudoku chat chat", "").result(), (0, "Right\n"));
}

#[test]
fn a_row_of_one_column_for_each_cell_is_a_puzzle() {
    let names: String = (0..16).map(|cell| format!(",c{cell}")).collect();
    let cells: String = PUZZLE.replace('.', "0").chars().map(|cell| format!(",{cell}")).collect();
    assert_eq!(
        run("sudoku", &format!("id{names}\n7{cells}\n8{cells}\n")).out,
        format!("{SOLUTION}\n").repeat(2)
    );
}

#[test]
fn verify_never_marks_the_reference_in_place_of_the_attempt() {
    let replies = [
        format!("Maybe {SOLUTION}? No: <answer>{OTHER_SOLUTION}</answer>"),
        format!("Given {PUZZLE}, it is {SOLUTION}."),
        "No idea".into(),
    ];
    let log = json_lines(
        &replies
            .map(|reply| json!({"puzzle": PUZZLE, "ground_truth": SOLUTION, "response": reply})),
    );
    let folder = Folder::with(&[("log", &log)]);
    assert_eq!(
        folder.run("verify sudoku log log", "").says("'ground_truth', 'response'").result(),
        (2, "")
    );
    let marked = folder.run("verify sudoku log --answer-field response", "");
    assert_eq!(marked.says("1 of 3 right (33.3%)").result(), (1, "Wrong\nRight\nWrong\n"));
    let appended =
        folder.run("verify sudoku log log --answer-field response --append", "").objects();
    assert_eq!(
        Vec::from_iter(appended.iter().map(|record| &record["sat_status"])),
        ["wrong", "right", "wrong"]
    );
}

#[test]
fn levels_and_plans_are_read_from_records() {
    let records = [
        json!({"id": 1, "level": ROOM, "plan": "I push it right, then right again.\n<answer>Right, Right</answer>"}),
        json!({"id": 2, "level": Vec::from_iter(ROOM.lines()), "plan": ["Right", "Right"]}),
        json!({"id": 3, "level": format!("Solve this, where # is a wall:\n{ROOM}\nGood luck!"), "plan": "Not up. The moves are: R R"}),
        json!({"id": 4, "level": null, "plan": "2 R R"}),
        json!({"id": 5, "level": ROOM, "plan": null}),
    ];
    let solved = run("sokoban --optimal moves --append", &json_lines(&records)).objects();
    assert_eq!(
        Value::from_iter(solved.iter().map(|record| record["sat_moves"].clone())),
        json!([2, 2, 2, null, 2])
    );
    assert_eq!(
        run("verify sokoban - --answer-field plan", &json_lines(&records)).out,
        "Right\nRight\nRight\nInvalid\nWrong\n"
    );
}

#[test]
fn bad_rows_do_not_flood_standard_error() {
    let ran = run("sudoku", &format!("id,puzzle\n0,{PUZZLE}\n{}", "1,x\n".repeat(500)));
    assert_eq!((ran.says("450 more").out.lines().count(), ran.err.lines().count()), (501, 51));
}

#[test]
fn a_list_of_coordinates_is_refused_as_what_it_seems_to_be() {
    let entries = Vec::from_iter((0..27).map(|n| [n / 3 + 1, n % 3 * 3 + 1, n % 9 + 1]));
    assert_eq!(run("sudoku", &json!(entries).to_string()).says("coordinates").result(), (2, ""));
}

#[test]
fn every_puzzle_of_a_collection_is_read() {
    let collections = [
        json!({"puzzles": [PUZZLE, OTHER_PUZZLE]}),
        json!({"easy": PUZZLE, "hard": OTHER_PUZZLE, "date": "2024-01-01"}),
        json!([{"pack": "A", "puzzles": [PUZZLE]}, {"pack": "B", "puzzles": [OTHER_PUZZLE]}]),
    ];
    for collection in collections {
        let text = collection.to_string();
        assert_eq!(run("sudoku", &text).out, format!("{SOLUTION}\n{OTHER_SOLUTION}\n"), "{text}");
    }
}
