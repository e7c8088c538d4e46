//! The five laws of `docs/data-sets.md`, each on seeded random files.

use rand::prelude::*;
use rand::rngs::ChaCha8Rng;
use serde_json::{Value, json};

use crate::support::{Folder, json_lines, run};

/// A puzzle, its only solution, and a full grid that is wrong.
struct Sample {
    puzzle: String,
    right: String,
    wrong: String,
}

/// One 4x4 puzzle under a random renaming of its digits.
fn sample(rng: &mut ChaCha8Rng) -> Sample {
    let mut names = ['1', '2', '3', '4'];
    names.shuffle(rng);
    let renamed = |cells: &str| {
        cells.chars().map(|c| c.to_digit(10).map_or(c, |digit| names[digit as usize - 1])).collect()
    };
    let [puzzle, right, wrong] =
        ["1.....12.1.34...", "1234341221434321", "1243341221434321"].map(renamed);
    Sample { puzzle, right, wrong }
}

fn rows(cells: &str, between: &str) -> Vec<String> {
    let cells = Vec::from_iter(cells.chars().map(String::from));
    cells.chunks(4).map(|row| row.join(between)).collect()
}

fn words(ran: crate::support::Ran) -> Vec<String> {
    ran.out.lines().map(String::from).collect()
}

const NAMES: [&str; 10] =
    ["candidate", "solution", "mine", "updated", "id", "status", "grid", "notes", "gold", "run_3"];

#[test]
fn a_flag_settles_it() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..12 {
        let names = Vec::from_iter(NAMES.sample(&mut rng, 5).copied());
        let (mut table, mut marks) =
            (vec![Vec::from_iter(names.iter().map(|name| name.to_string()))], Vec::new());
        for _ in 0..8 {
            let (Sample { puzzle, right, wrong }, other) = (sample(&mut rng), sample(&mut rng));
            let answer = [&right, &wrong, ""].choose(&mut rng).unwrap().to_string();
            marks.push(if answer == right { "Right" } else { "Wrong" });
            let noise = [&right, &other.puzzle, "unsolvable", "solved", ""];
            let others = (0..3).map(|_| noise.choose(&mut rng).unwrap().to_string());
            table.push([puzzle, answer].into_iter().chain(others).collect());
        }
        let object = |row: &Vec<String>| Value::from_iter(names.iter().copied().zip(row.clone()));
        let csv = Vec::from_iter(table.iter().map(|row| row.join(";"))).join("\n");
        let preface = ["", "sep=;\n", "Sudoku;;;;\n;;;;\n"].choose(&mut rng).unwrap();
        let flags = format!("--field {} --answer-field {}", names[0].to_uppercase(), names[1]);
        for text in
            [json_lines(&Vec::from_iter(table[1..].iter().map(object))), format!("{preface}{csv}")]
        {
            assert_eq!(words(run(&format!("verify sudoku - {flags}"), &text)), marks, "{text}");
        }
    }
}

#[test]
fn nothing_stands_in() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for other in NAMES.into_iter().filter(|&name| name != "status") {
        let samples = Vec::from_iter((0..60).map(|_| sample(&mut rng)));
        let gap = rng.random_range(1..60);
        let mut records = Vec::from_iter(samples.iter().map(|one| json!({"puzzle": one.puzzle})));
        records[gap] = json!({other: samples[gap].puzzle});
        let mut expected = Vec::from_iter(samples.iter().map(|one| one.right.as_str()));
        expected[gap] = if other == "grid" { expected[gap] } else { "Invalid" };
        assert_eq!(words(run("sudoku", &json_lines(&records))), expected, "{other}");

        // The rival may first show itself anywhere, and its record is then never called right.
        let record = |one: &Sample| json!({"puzzle": one.puzzle, "answer": one.right});
        records = samples.iter().map(record).collect();
        records[gap][other] = json!(samples[gap].wrong);
        let ran = Folder::with(&[("log", &json_lines(&records))]).run("verify sudoku log log", "");
        assert!(ran.says("--answer-field").code == 2 && ran.out.lines().nth(gap) != Some("Right"));
    }
}

#[test]
fn the_last_word_counts() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let styles: [fn(&str) -> String; 5] = [
        |cells| cells.into(),
        |cells| rows(cells, " ").join("\n"),
        |cells| format!("```\n{}\n```", rows(cells, "").join("\n")),
        |cells| format!("[[{}]]", rows(cells, ", ").join("], [")),
        |cells| format!("| {} |", rows(cells, " | ").join(" |\n| ")),
    ];
    let (mut prompts, mut solved, mut replies, mut marks) = (vec![], vec![], vec![], vec![]);
    for _ in 0..150 {
        let (own, example) = (sample(&mut rng), sample(&mut rng));
        let (is_cut, is_right, drafts) =
            (rng.random_bool(0.3), rng.random_bool(0.5), rng.random_range(0..4));
        let mut written = |cells: &str, is_cut: bool| {
            styles.choose(&mut rng).unwrap()(&cells[..if is_cut { 12 } else { 16 }])
        };
        let examples = format!(
            "Take this one:\n{}\nIt comes to\n{}\n",
            written(&example.puzzle, false),
            written(&example.right, false)
        );
        let prompt = format!(
            "{}Now solve:\n{}\nUse 1 to 4.",
            examples.repeat(drafts),
            written(&own.puzzle, is_cut)
        );
        prompts.push(json!({"prompt": prompt}));
        solved.push(if is_cut { "Invalid".into() } else { own.right.clone() });

        let (draft, last) =
            if is_right { (&own.wrong, &own.right) } else { (&own.right, &own.wrong) };
        let draft = format!("Maybe\n{}\nor not.\n", written(draft, false)).repeat(drafts);
        let last = written(if is_cut { &own.right } else { last }, is_cut);
        let reply =
            format!("{draft}So I get:\n{last}\nThe puzzle was\n{}", written(&own.puzzle, false));
        replies.push(json!({"puzzle": own.puzzle, "reply": reply}));
        marks.push(if is_right && !is_cut { "Right" } else { "Wrong" });
    }
    let got = words(run("sudoku", &json_lines(&prompts)));
    (0..150).for_each(|n| assert_eq!(got[n], solved[n], "{}", prompts[n]));
    let got = words(run("verify sudoku - --answer-field reply", &json_lines(&replies)));
    (0..150).for_each(|n| assert_eq!(got[n], marks[n], "{}", replies[n]));
}

/// A random nest of lists and objects. The solutions of its puzzles go to `solutions`, in order.
fn nest(rng: &mut ChaCha8Rng, depth: usize, solutions: &mut Vec<String>) -> Value {
    let count = rng.random_range(2..5);
    match if depth == 0 { 3 } else { rng.random_range(0..3) } {
        0 => Value::from_iter((0..count).map(|_| nest(rng, depth - 1, solutions))),
        1 => {
            json!({"name": "x", "puzzles": Value::from_iter((0..count).map(|_| nest(rng, depth - 1, solutions)))})
        }
        2 => {
            let lists = (0..count)
                .map(|day| (format!("day{day}"), json!([nest(rng, depth - 1, solutions)])));
            Value::from_iter(lists.chain([("when".into(), json!("2024-01-01"))]))
        }
        _ => {
            let Sample { puzzle, right, .. } = sample(rng);
            solutions.push(right.clone());
            let numbers = Vec::from_iter(puzzle.chars().map(|c| c.to_digit(10).unwrap_or(0)));
            let forms = [
                json!(puzzle),
                json!(numbers),
                json!(Vec::from_iter(numbers.chunks(4))),
                json!(rows(&puzzle, " ").join("\n")),
                json!({"id": 1, "puzzle": puzzle, "solution": right}),
            ];
            forms.choose(rng).unwrap().clone()
        }
    }
}

#[test]
fn no_puzzle_is_dropped_and_none_is_made_up() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for round in 0..40 {
        let mut solutions = Vec::new();
        let value = nest(&mut rng, 1 + round % 2, &mut solutions);
        let text = if rng.random() { format!("{value:#}") } else { value.to_string() };
        assert_eq!(words(run("sudoku --format line", &text)), solutions, "{text}");
    }
}

#[test]
fn append_only_adds() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    // Among them are Windows-1251, Shift-JIS and UTF-8 with a no-break space.
    let notes: [&[u8]; 9] = [
        b"",
        b"007",
        b"5\" disk",
        b"\"a, b; \"\"c\"\"\"",
        b"\"two\r\nlines\"",
        b"\xcf\xf0\xe8",
        b"\x95\x5c\x83\x5c",
        b"\xc3\xa9\xc2\xa0",
        b" \x1b[31m ",
    ];
    let folder = Folder::with(&[]);
    for round in 0..20 {
        let between = [",", ";", "\t"].choose(&mut rng).unwrap().as_bytes();
        let end = ["\n", "\r\n", "\r"].choose(&mut rng).unwrap().as_bytes();
        let mark = ["", "\u{feff}"].choose(&mut rng).unwrap().as_bytes();
        let header =
            [&b"id"[..], if between == b"," { b"a; b; c; d" } else { b"a, b, c, d" }, b"puzzle"]
                .join(between);
        let mut given = [mark, &header, end].concat();
        let mut expected =
            [mark, &[&header[..], b"sat_status", b"sat_solution"].join(between), end].concat();
        let long = vec![b'x'; if round == 0 { 5 << 20 } else { 1 }];
        for number in 0..6 {
            let Sample { puzzle, right, .. } = sample(&mut rng);
            let [id, note] = [(); 2].map(|()| *notes.choose(&mut rng).unwrap());
            let row = [id, if number == 3 { &long } else { note }, puzzle.as_bytes()].join(between);
            given.extend([&row, end].concat());
            expected
                .extend([&[&row, &b"solved"[..], right.as_bytes()].join(between), end].concat());
        }
        std::fs::write(folder.path("given"), &given).unwrap();
        assert_eq!(folder.run("sudoku given --append -o back", "").code, 0);
        let back = std::fs::read(folder.path("back")).unwrap();
        assert!(back == expected, "{}", back[..back.len().min(900)].escape_ascii());
    }
}
