//! Feeds whole files to the readers: good ones in every form, damaged ones, and mutated bytes.

use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::input::{Fault, all_items};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::solve::phases::pattern;
use crate::sudoku::symbols::Alphabet;
use crate::sudoku::write::{Emphasis, Form, ruled, write};
use crate::sudoku::{BoxSize, Digit, DigitSet, Puzzle, Shape, Symbols, oracle};
use crate::testing::{damaged, seeded};

const SUDOKU: Expect = Expect { grids: 1, boxes: None, boxes_flag: "", answers: false, map: None };
const PAIR: Expect = Expect { grids: 2, ..SUDOKU };
const SMALL: [Digit; 16] = [1, 0, 0, 4, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 2, 0];

fn read(expect: Expect, text: impl AsRef<[u8]>) -> Vec<Result<Reading, Fault>> {
    all_items(text, expect)
}

/// The one grid in `text`. Panics if there is anything else.
fn only(expect: Expect, text: &str) -> Grid {
    match <[_; 1]>::try_from(read(expect, text)) {
        Ok([Ok(Reading::Grid(grid))]) => grid,
        other => panic!("{text}\n{other:?}"),
    }
}

/// A `+` for each item that is read from `text`, and a `!` for each fault.
fn outline(expect: Expect, text: &str) -> String {
    let mark = |record: Result<Reading, Fault>| if record.is_ok() { '+' } else { '!' };
    read(expect, text).into_iter().map(mark).collect()
}

fn shape(side: usize, grids: usize) -> Shape {
    Shape::new(BoxSize::usual(side).unwrap(), grids)
}

/// A grid with about a third of its cells blank.
fn sample(side: usize) -> Vec<Digit> {
    let full = pattern(shape(side, 1)).into_iter().enumerate();
    full.map(|(cell, digit)| if cell * cell % 7 < 2 { 0 } else { digit }).collect()
}

/// `digits` as numbers, `width` to a line.
fn lines(digits: &[Digit], width: usize, separator: &str) -> String {
    let line = |row: &[Digit]| row.iter().map(Digit::to_string).collect::<Vec<_>>().join(separator);
    digits.chunks(width).map(|row| line(row) + "\n").collect()
}

#[test]
fn every_spelling_of_a_grid_gives_the_same_digits() {
    let spellings = [
        "1..4.....3....2.",
        "7,1..4.....3....2.,1234412323413421\n",
        "1004000003000020 # easy",
        "1..4\n....\n.3..\n..2.",
        "2 1 0 0 4 0 0 0 0 0 3 0 0 0 0 2 0",
        "4x4\n1)\n1..4\n....\n.3..\n..2.",
        "1--4\n----\n-3--\n--2-\n",
        "Grid 01\n1004\n0000\n0300\n0020\n",
        "# note\n2\n2203\n1 -1 -1 4\n-1 -1 -1 -1\n-1 3 -1 -1\n-1 -1 2 -1\n",
        "01 00 00 04\n00 00 00 00\n\n00 03 00 00\n00 00 02 00\n",
        "1\t0\t0\t4\t\n0\t0\t0\t0\t\n0\t3\t0\t0\t\n0\t0\t2\t0\t\n",
        "1\t\t\t4\n\t\t\t\n\t3\t\t\n\t\t2\t\n",
        "1,,,4\n,,,\n,3,,\n,,2,\n",
        "1,,,4,\n,,,,\n,3,,,\n,,2,,\n",
        "sep=;\n\"1\";\"0\";\"0\";\"4\"\n0;0;0;0\n;;;\n0;3;0;0\n0;0;2.0;0\n;;;\n",
        "R1C1,R1C2,R1C3,R1C4\n1,0,0,4\n0,0,0,0\n0,3,0,0\n0,0,2,0\n",
        "1.0e+00 0.0e+00 0.0e+00 4.0e+00\n0 0 0 0\n0 3E+00 0 0\n0 0 2.000 0\n",
        "```\n1,0,0,4\n0,0,0,0\n0,3,0,0\n0,0,2,0\n,,,\n,,,\n```\n",
        "2,,,\n1,0,0,4\n0,0,0,0\n0,3,0,0\n0,0,2,0\n",
        "a,b,c,d\n1,0,0,4\n0,0,0,0\n0,3,0,0\n0,0,2,0\n",
        "0,1,2,3\n1,0,0,4\n0,0,0,0\n0,3,0,0\n0,0,2,0\n",
        ",0,1,2,3\n0,1,0,0,4\n1,0,0,0,0\n2,0,3,0,0\n3,0,0,2,0\n",
        "row,c1,c2,c3,c4\n1,1,0,0,4\n2,0,0,0,0\n3,0,3,0,0\n4,0,0,2,0\n",
        "1*|*4\n**|**\n-----\n*3|**\n**|2*\n",
        "+---+---+\n|1 _|_ 4|\n|_ _|_ _|\n+---+---+\n|_ 3|_ _|\n|_ _|2 _|\n+---+---+\n",
        "┌─────┬─────┐\n│ 1   │   4 │\n│     │     │\n├─────┼─────┤\n│   3 │     │\n│     │ 2   │\n└─────┴─────┘\n",
        "1 | 4\n  |\n--+--\n 3|\n  |2\n",
        "| 1 |   |   | 4 |\n|---|---|---|---|\n|   |   |   |   |\n|   | 3 |   |   |\n|   |   | 2 |   |\n",
        "{\n{1,0,0,4},\n{0,0,0,0},\n{0,3,0,0},\n{0,0,2,0}}",
        "grid = [[1, 0, 0, 4], [0, 0, 0, 0], [0, 3, 0, 0], [0, 0, 2, 0]]",
        "{\"index\":1,\"status\":\"solved\",\"solution\":[[1,0,0,4],[0,0,0,0],[0,3,0,0],[0,0,2,0]]}",
        "A..D\n....\n.C..\n..B.\n",
        "1 x x 4\nx x x x\nx 3 x x\nx x 2 x\n",
        "1XX4\nXXXX\nX3XX\nXX2X\n",
        "1??4?????3????2?",
        "1 + + 4\n+ + + +\n+ 3 + +\n+ + 2 +\n",
        "1++4+++++3++++2+",
        "+1..4.....+3....2.",
        "4 4\n1 0 0 +4\n0 0 0 0\n0 3 0 0\n0 0 2 0\n\n9e107d9d372bb6826bd81d3542a419d6\n",
        "\\begin{sudoku}\n|1| | |4|.\n| | | | |.\n| |3| | |.\n| | |2| |.\n\\end{sudoku}\n",
        "2 2\n1..4\n....\n.3..\n..2.",
        "https://example.org/play?level=2&grid=1004000003000020#top",
        "| | | | |\n|-|-|-|--|\n|1| | |4|\n| | | | |\n| |**3**| | |\n| | |2| |\n",
        "| | a | b | c | d |\n|--|--|--|--|--|\n|1|1| | |4|\n|2| | | | |\n|3| |3| | |\n|4| | |2| |\n",
        "  1 2 3 4\nA 1 . . 4\nB . . . .\nC . 3 . .\nD . . 2 .\n",
        "    A B   C D\n1 | 1 . | . 4\n2 | . . | . .\n  +-----+----\n3 | . 3 | . .\n4 | . . | 2 .\n",
        "1 1 . . 4\n2 . . . .\n3 . 3 . .\n4 . . 2 .\n",
        "   c1 c2 c3 c4\nr1 1 . . 4\nr2 . . . .\nr3 . 3 . .\nr4 . . 2 .\n",
        "Row 1: 1..4\nRow 2: ....\nRow 3: .3..\nRow 4: ..2.\n",
        "array([[1., 0., 0., 4.],\n [0., 0., 0., 0.],\n [0., 3., 0., 0.],\n [0., 0., 2., 0.]], dtype=float32)",
        "[Puzzle]\n1..4\n....\n.3..\n..2.\n[State]\n12.4\n....\n.3..\n..2.\n",
        "{\"solution\":\"1111111111111111\",\"task\":\"1..4.....3....2.\",\"id\":1234123412341234}",
        "{\"data\":{\"rows\":[\"1..4\",\"....\",\".3..\",\"..2.\"],\"key\":\"1234412323413421\"}}",
        "{\"prompt\":\"Solve this:\\n1 . . 4\\n. . . .\\n. 3 . .\\n. . 2 .\\nGood luck!\"}",
        "{\n\"board\":[[1,null,\"\",4],[0,0,0,0],[0,\"3\",0,0],[0,0,2,0]],\n\"fixed\":[1,0,0,1,0,0,0,0,0,1,0,0,0,0,1,0]}",
        "<list><item><puzzle>1..4.....3....2.</puzzle><solution>1234412323413421</solution></item></list>",
    ];
    for text in spellings {
        assert_eq!(only(SUDOKU, text).digits, SMALL, "{text}");
    }
}

#[test]
fn a_first_row_with_one_given_is_not_a_leading_number() {
    for text in ["1,,,\n,,,\n,,,\n,,,2\n", "1\t\t\t\n\t\t\t\n\t\t\t\n\t\t\t2\n"] {
        assert_eq!(only(SUDOKU, text).digits, [&[1][..], &[0; 14], &[2]].concat());
    }
}

#[test]
fn rows_may_be_wrapped_or_run_together() {
    for (side, width, separator) in
        [(16, 8, " "), (9, 27, ""), (12, 6, ","), (25, 10, " "), (9, 81, ",")]
    {
        let digits = sample(side);
        assert_eq!(
            only(SUDOKU, &lines(&digits, width, separator)).digits,
            digits,
            "{side} by {width}"
        );
    }
    let rows: Vec<Vec<Digit>> = sample(12).chunks(12).map(<[_]>::to_vec).collect();
    assert_eq!(only(SUDOKU, &serde_json::to_string_pretty(&rows).unwrap()).digits, sample(12));
    let uneven: String = sample(25).chunks(25).map(|row| lines(row, 12, " ")).collect();
    assert_eq!(only(SUDOKU, &uneven).digits, sample(25));
}

#[test]
fn sixteen_cells_are_a_puzzle_or_a_row_by_what_follows() {
    assert_eq!(outline(SUDOKU, &"1..4.....3....2.\n".repeat(3)), "+++");
    assert_eq!(outline(SUDOKU, &"1..4.1...3....2.\n".repeat(16)), "+".repeat(16));
    let nearly_blank = |first: &str| format!("{first}\n{}", "................\n".repeat(15));
    assert_eq!(only(SUDOKU, &nearly_blank("11..............")).side, 16);
    assert_eq!(only(SUDOKU, &nearly_blank("G...............")).side, 16);
}

#[test]
fn zero_is_a_symbol_only_when_another_mark_is_the_blank() {
    let with_first_row =
        |row: &str, blank: &str| format!("{row}\n{}", (blank.repeat(16) + "\n").repeat(15));
    let hex = only(SUDOKU, &with_first_row("0f..............", "."));
    assert_eq!((hex.symbols.alphabet, &hex.digits[..3]), (Alphabet::Hexadecimal, &[1, 16, 0][..]));
    assert!(hex.symbols.lower_case);
    let from_one = only(SUDOKU, &with_first_row("0F10000000000000", "0"));
    assert_eq!(from_one.digits[..3], [0, 15, 1]);
}

#[test]
fn boxes_are_taken_from_two_leading_numbers_or_from_bars() {
    let tall = Some(BoxSize { rows: 3, columns: 2 });
    assert_eq!(only(SUDOKU, &format!("3\n2\n{}", "......\n".repeat(6))).boxes, tall);
    assert_eq!(only(SUDOKU, &"..|..|..\n".repeat(6)).boxes, tall);
    assert_eq!(only(SUDOKU, &format!("6\n1\n{}", "......\n".repeat(6))).boxes, None);
}

#[test]
fn pairs_are_read_in_every_spelling() {
    let both = [SMALL, SMALL].concat();
    let (grid, line) = (lines(&SMALL, 4, ","), lines(&SMALL, 16, ""));
    let indexed: String =
        lines(&both, 4, ",").lines().zip(0..).map(|(row, i)| format!("{i},{row}\n")).collect();
    let spellings = [
        format!("2\n{grid}{grid}"),
        format!("{grid}\n{grid}"),
        format!("First\n{grid}Second\n{grid}"),
        lines(&both, 4, " ; ").replace('\n', ";\n"),
        lines(&both, 32, ","),
        lines(&both, 32, ""),
        format!("{line}{line}"),
        format!(",0,1,2,3\n{indexed}"),
        format!(",0,0,0,0\n{indexed}"),
        format!("0,1,2,3\n{grid}{grid}"),
    ];
    for text in spellings {
        assert_eq!(only(PAIR, &text).digits, both, "{text}");
    }
    assert_eq!(
        outline(PAIR, &format!("{grid}{grid}\n{grid}\n{grid}\n{grid}{grid}{grid}{grid}")),
        "++++"
    );
}

#[test]
fn one_bad_puzzle_spoils_no_other() {
    let (line, grid) = (lines(&sample(9), 81, ""), lines(&sample(9), 9, ""));
    let bad_lines =
        [&line[1..], "hello\n", "123\n", &line.replacen('0', "y", 1), &format!("1{line}")];
    for bad in bad_lines {
        assert_eq!(outline(SUDOKU, &format!("{line}{bad}{line}")), "+!+", "{bad}");
    }
    assert_eq!(outline(SUDOKU, &format!("{}{line}", &line[1..])), "!+");
    assert_eq!(outline(SUDOKU, &format!("1..2.3\n{line}{line}")), "!++");
    assert_eq!(
        outline(SUDOKU, &format!("{},{}{line}", &line[2..81], line.replace('0', "1"))),
        "!+"
    );
    for bad in
        [&grid[10..], &grid[1..], &format!("{grid}{}", &grid[..10]), &grid.replacen('0', "@", 1)]
    {
        assert_eq!(outline(SUDOKU, &format!("{grid}\n{bad}\n{grid}")), "+!+", "{bad}");
        assert_eq!(outline(SUDOKU, &format!("Grid 1\n{bad}Grid 2\n{grid}")), "!+", "{bad}");
    }
}

#[test]
fn a_bad_puzzle_is_refused_with_its_line_and_cause() {
    let k3 = Expect { boxes: Some(BoxSize::CLASSIC), boxes_flag: "--k", ..PAIR };
    let rows = |row: &str, count: usize| format!("{row}\n").repeat(count);
    let cases = [
        (SUDOKU, String::new(), 1, "no puzzle"),
        (SUDOKU, "Dear diary\n".into(), 1, "no puzzle"),
        (SUDOKU, rows("123456789", 4) + "12345678\n" + &rows("123456789", 4), 5, "8 cells"),
        (SUDOKU, rows("123456789", 8), 1, "8 rows"),
        (SUDOKU, rows("1234", 5), 1, "5 rows"),
        (SUDOKU, rows("0 0 0 0", 3) + "1 2 3 7\n", 4, "cell 4: 7 is not a symbol"),
        (SUDOKU, rows("0,0,0,0", 3) + "1,2,3.5,4\n", 4, "'3.5'"),
        (SUDOKU, rows("0 0 0 0", 3) + "1 2 -3 4\n", 4, "'-3'"),
        (SUDOKU, rows(",,1,", 3) + "1,2,,#N/A\n", 4, "'#N/A'"),
        (SUDOKU, rows("0 0 0 0 0", 5), 1, "side 5"),
        (SUDOKU, rows(&"0 ".repeat(625), 10), 1, "limit of 400"),
        (PAIR, rows("1,0,0,0,2,0,0,0", 4), 1, "needs 16"),
        (PAIR, rows("0,0,0,0", 4), 1, "needs 8 rows"),
        (SUDOKU, "1 . . 4\n. 2 . .\n. 3 @ @\n. . 2 .\n".into(), 3, "'@'"),
        (SUDOKU, "1 # # 4\n# 2 # #\n# 3 # #\n# # 2 #\n".into(), 1, "'#'"),
        (
            SUDOKU,
            "{\"board\":\"1..4.....3....2\",\n\"solution\":\"1234412323413421\"}".into(),
            1,
            "15",
        ),
        (SUDOKU, "{\"grid\":[[{},{}]],\"solution\":\"1234412323413421\"}".into(), 1, "'grid'"),
        (SUDOKU, "{\"puzzle\":\"1..4.....3....2.\",\n\"cages\":[[1,2]]}".into(), 2, "'cages'"),
        (SUDOKU, "{\"puzzle\":\n[1,,2]}".into(), 2, "not valid JSON"),
        (
            SUDOKU,
            "{\"kind\":[\"http://ipuz.org/sudoku/hypersudoku#1\"],\"puzzle\":\"1..4.....3....2.\"}"
                .into(),
            1,
            "hypersudoku",
        ),
        (SUDOKU, "<opensudoku>\n<game/></opensudoku>".into(), 2, "no grid"),
        (SUDOKU, rows(&"12.......".repeat(9), 8), 1, "72 cells"),
        (SUDOKU, rows("1 2 3", 20), 1, "3 cells"),
        (SUDOKU, format!("3x3k:zzzc,{},3a7", "_a__aa_b__".repeat(10)), 1, "Solo"),
        (SUDOKU, "21.......".repeat(81), 1, "pencil marks"),
        (SUDOKU, "{\"a\":".repeat(5000) + "1" + &"}".repeat(5000), 1, "too deeply"),
        (k3, rows("0,0,0,0", 8), 1, "--k 3 needs 9"),
    ];
    for (expect, text, line, cause) in cases {
        let records = read(expect, &text);
        assert!(
            matches!(&records[..], [Err(fault)] if fault.line == line && fault.cause.contains(cause)),
            "{text}\n{records:?}"
        );
    }
}

#[test]
fn a_broken_json_value_spoils_no_other() {
    let good = "{\"puzzle\":\"1..4.....3....2.\"}";
    assert_eq!(outline(SUDOKU, &format!("{good}\n{}\n{good}\n", &good[..25])), "+!+");
    assert_eq!(outline(SUDOKU, &format!("[{good},{{\"name\":\"x\"}},7,{good}]")), "+!!+");
    assert_eq!(outline(SUDOKU, &format!("[\n{good},\n{good}")), "++!");
}

#[test]
fn a_line_in_an_unknown_code_is_not_taken_for_a_title() {
    let grid = lines(&SMALL, 4, "");
    assert_eq!(
        outline(
            SUDOKU,
            &format!("{grid}\nSolo game q1b7h4a1_2i5a2a4b8_7c5c2b1c3a6g9b6_6a3\n{grid}")
        ),
        "+!+"
    );
}

#[test]
fn json_on_one_line_may_be_longer_than_other_lines() {
    let item = format!("{{\"puzzle\":\"1..4.....3....2.\"}}{}", " ".repeat(850_000));
    assert_eq!(outline(SUDOKU, &format!("[{}]", vec![item; 5].join(","))), "+++++");
}

#[test]
fn an_ipuz_kind_sets_the_diagonals() {
    let text = "ipuz({\"kind\":[\"http://ipuz.org/sudoku/diagonalsudoku#1\"],\"puzzle\":\
                [[1,0,0,4],[0,0,0,0],[0,3,0,0],[0,0,2,0]],\"saved\":\"12.4.....3....2.\"})";
    assert_eq!(only(SUDOKU, text).rules, Rule::DIAGONALS);
}

#[test]
fn pencil_marks_are_read_in_every_spelling() {
    let marks: Vec<DigitSet> = (0..81)
        .map(|cell| DigitSet(if cell < 9 { 1 << cell } else { cell * 37 % 511 + 1 }))
        .collect();
    let spell = |cell: &dyn Fn(&DigitSet) -> String, between: &str, to_a_line: usize| -> String {
        let line =
            |cells: &[DigitSet]| cells.iter().map(cell).collect::<Vec<_>>().join(between) + "\n";
        marks.chunks(to_a_line).map(line).collect()
    };
    let nine = |set: &DigitSet| {
        (1..=9).map(|d| if set.contains(d) { d.to_string() } else { ".".into() }).collect()
    };
    let word = |set: &DigitSet| set.iter().map(|digit| digit.to_string()).collect();
    let spellings = [
        spell(&nine, "", 81),
        spell(&nine, "", 9).replace('.', "0"),
        spell(&nine, " ", 9),
        spell(&word, " ", 9).replacen('1', "u1", 1),
        spell(&word, " | ", 9).replace('\n', "\n---+---\n"),
        spell(&word, ",", 81),
    ];
    let expected = Grid::of_pencil_marks(1, 9, &marks, Form::Line);
    for text in spellings {
        let grid = only(SUDOKU, &text);
        assert_eq!((&grid.digits, &grid.rules), (&expected.digits, &expected.rules), "{text}");
    }
    let after_a_line = lines(&sample(9), 81, "") + &spell(&nine, "", 9);
    assert_eq!(outline(SUDOKU, &after_a_line), "++");
}

/// `puzzles` as one file, in the form numbered `form`, each under its title and beside a note.
fn collection(puzzles: &[(Vec<Digit>, String)], form: usize) -> String {
    let line = |digits: &[Digit]| lines(digits, 81, "").trim().to_owned();
    let solution = line(&pattern(shape(9, 1)));
    let each = |write: &dyn Fn(&[Digit], &str) -> String, between: &str| {
        puzzles.iter().map(|(digits, title)| write(digits, title)).collect::<Vec<_>>().join(between)
    };
    let object = |digits: &[Digit], title: &str| json!({"answer": solution, "name": title, "z": digits.chunks(9).collect::<Vec<_>>()});
    let objects: Vec<_> = puzzles.iter().map(|(digits, title)| object(digits, title)).collect();
    match form {
        0 => each(&|digits, title| format!("{},{solution} # {title}", line(digits)), "\n"),
        1 => each(&|digits, _| line(digits), " "),
        2 => each(&|digits, title| format!("{title}\n{}", lines(digits, 9, " ")), "\n"),
        3 => each(&|digits, title| format!("# {title}\n{}", lines(digits, 9, ",")), "\n"),
        4 => each(&|digits, title| object(digits, title).to_string(), "\n"),
        5 => json!(objects).to_string(),
        6 => format!("{:#}", json!({"about": puzzles[0].1, "set": {"items": objects}})),
        7 => format!("{:#}", json!(objects)),
        8 => format!("[{}]", each(&|digits, _| format!("\"{}\"", line(digits)), ",")),
        9 => format!(
            "[{}]",
            each(&|digits, _| json!(digits.chunks(9).collect::<Vec<_>>()).to_string(), ",\n")
        ),
        _ => format!(
            "<opensudoku>{}</opensudoku>",
            each(
                &|digits, title| format!("<game note=\"{title}\" data=\"{}\"/>", line(digits)),
                ""
            )
        ),
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn puzzles_in_any_form_come_back_all_once_and_in_order(
        puzzles in prop::collection::vec((oracle::classic(), "(Grid|Puzzle|Daily|Very hard) (no\\. )?[0-9]{1,4}( by [A-Z][a-z]{2,8})?"), 1..4),
        form in 0..11usize,
    ) {
        let puzzles: Vec<_> = puzzles.into_iter().map(|(puzzle, title)| (puzzle.givens, title)).collect();
        let text = collection(&puzzles, form);
        let digits = |record| if let Ok(Reading::Grid(grid)) = record { grid.digits } else { Vec::new() };
        let back: Vec<Vec<Digit>> = read(SUDOKU, &text).into_iter().map(digits).collect();
        prop_assert!(back.iter().eq(puzzles.iter().map(|puzzle| &puzzle.0)), "{}", text);
    }

    #[test]
    fn whatever_is_written_reads_back_the_same(
        (side, grids) in prop::sample::select(vec![(4, 1), (6, 1), (9, 1), (12, 1), (16, 1), (25, 1), (36, 1), (4, 2), (9, 2), (16, 2)]),
        alphabet in prop::sample::select(vec![Alphabet::Numbers, Alphabet::DigitsThenLetters, Alphabet::Hexadecimal, Alphabet::Letters]),
        form in prop::sample::select(vec![Some(Form::Line), Some(Form::Csv), Some(Form::Grid), None]),
        blank_every in 2..40usize,
        copies in 1..4usize,
    ) {
        let alphabet = if side > 25 || (side < 10 && alphabet != Alphabet::Letters) { Alphabet::Numbers } else { alphabet };
        let symbols = Symbols { alphabet, lower_case: false };
        let mut puzzle = Puzzle::new(Rules::new(shape(side, grids), vec![]), pattern(shape(side, grids)));
        puzzle.givens.iter_mut().skip(side).step_by(blank_every).for_each(|digit| *digit *= Digit::from(blank_every > 20));
        let mut text = Vec::new();
        for _ in 0..copies {
            match form {
                Some(form) => write(puzzle.shape(), &puzzle.givens, symbols, form, &mut text),
                None => text.extend(ruled(&puzzle, &puzzle.givens, symbols, Emphasis { colour: false, marked: &[] }).bytes()),
            }
            text.push(b'\n');
        }
        let records = read(Expect { grids, ..SUDOKU }, &text);
        let is_same = |record: &_| matches!(record, Ok(Reading::Grid(g)) if g.digits == puzzle.givens && g.symbols == symbols);
        prop_assert!(records.len() == copies && records.iter().all(is_same), "{}\n{:?}", String::from_utf8_lossy(&text), records[0]);
    }
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn no_bytes_cause_a_panic_or_an_endless_stream(
        bytes in damaged(&[
            "2\n2\n1..4\n....\n\n.3..\n..2.\n",
            ",0,1,2,3\n0,1,0,0,4\n1,0,0,0,0\n2,0,3,0,0\n3,0,0,2,0\n4,1,,,4\n5,,,,\n6,,3,,\n7,,,2,\n",
            "| 1   |   4 |\n|     |     |\n+-----+-----+\n|   3 |     |\n|     | 2   |\n",
            "id,puzzle\n1,1..4.1...3....2.\n2,1..4.1...3....2.\n{\"puzzle\":[[1,0,0,4],[0,0,0,0],[0,3,0,0],[0,0,2,0]]}\n",
            &lines(&sample(9), 81, "").repeat(3),
            &lines(&sample(12), 6, " "),
            "[\n{\"a\":{\"puzzle\":[\"1..4\",\"....\",\".3..\",\"..2.\"]}},\n{\"candidates\":[[[1]]]}]",
            ".Shape~4x4.Cage~3~R1C1~R1C2\n.~R2C2_1_2.Sandwich~2~C1.Quad~R1C1~1.LittleKiller~5~R1C2.X~R1C1~R1C2",
            r#"{"size":4,"grid":[[{"region":1},{},{},{}],[{},{},{"region":0},{}],[{},{},{},{}],[{},{},{},{}]],"arrow":[{"cells":["R1C1"],"lines":[["R1C1","R2C2"]]}]}"#,
            "N4IgzglgXgpiBcAWANCA5gJwgEwQbT2AF9ljSSzKLryBdZQmq8l54+x1p7rjtn/nQaCR3PgIm9hk0UM6zR4rssX0QAQwwYA9gHd8oAMYwANibD4QAJQCMAYRsg6qExAB2MC/AK2HTlFYATHaBTrREtERAA==",
            &"9<".repeat(41)[..81],
            "1...\n....\n....\n...2\n\nAABB\nAABB\nCCDD\nCCDD\n",
            "<a><game data=\"1..4.....3....2.\"/></a>",
            "| |a|b|c|d|\n|--|--|--|--|--|\n|1|1| | |4|\n|2| | | | |\n|3| |3| | |\n|4| | |2| |\n",
            "  1 2 3 4\nA 1 x x 4\nB + + + +\nC . +3 . .\nD . . 2 .\n1 23 4 23\n1 2 3 4\n1 2 3 4\n1 2 3 4\n",
        ]),
        grids in 1..=2usize,
        k in prop::option::weighted(0.2, 2..4usize),
        map in prop::option::weighted(0.2, prop::sample::select(vec![Map::Regions, Map::Cages])),
    ) {
        let expect = Expect { grids, boxes: k.map(|k| BoxSize { rows: k, columns: k }), map: map.filter(|_| grids == 1), ..SUDOKU };
        let records = read(expect, &bytes);
        prop_assert!((1..=bytes.len() + 1).contains(&records.len()));
        for record in records {
            if let Ok(Reading::Grid(grid)) = record {
                prop_assert!([1, grids].map(|n| n * grid.side * grid.side).contains(&grid.digits.len()));
                prop_assert!(!grid.has_boxes || BoxSize::usual(grid.side).is_some());
                let mut cells = grid.rules.iter().filter_map(Rule::clue_cells).flatten();
                prop_assert!(cells.all(|cell| cell < grid.digits.len()));
                prop_assert!(grid.digits.iter().all(|&digit| usize::from(digit) <= grid.side));
            }
        }
    }
}
