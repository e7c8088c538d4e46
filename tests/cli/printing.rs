//! What printed pages and pictures say.

use regex::bytes::Regex;

use crate::support::{Folder, LEVEL, UNIQUE, run};

/// The drawing commands of each page of the booklet.
fn contents(command: &str, input: &str) -> Vec<Vec<u8>> {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run(&format!("{command} --pdf book"), input).code, 0);
    let file = std::fs::read(folder.path("book")).unwrap();
    let streams = Regex::new(r"(?s-u)\nstream\n(.*?)\nendstream").unwrap();
    let inflate = miniz_oxide::inflate::decompress_to_vec_zlib;
    streams.captures_iter(&file).map(|stream| inflate(&stream[1]).unwrap()).collect()
}

/// The words on each page of the booklet.
fn pages(command: &str, input: &str) -> Vec<String> {
    let shown = Regex::new(r"(?m-u)^(?:\((.*)\)|<(.*)>) Tj$").unwrap();
    let page = |content: Vec<u8>| {
        let strings = shown.captures_iter(&content).map(|string| match string.get(1) {
            Some(plain) => String::from_utf8_lossy(plain.as_bytes()).into_owned(),
            None => string[2]
                .chunks(2)
                .map(|hex| {
                    char::from(u8::from_str_radix(str::from_utf8(hex).unwrap(), 16).unwrap())
                })
                .collect(),
        });
        Vec::from_iter(strings).join(" ")
    };
    contents(command, input).into_iter().map(page).collect()
}

fn picture(command: &str, input: &str) -> String {
    let folder = Folder::with(&[]);
    folder.run(&format!("{command} --svg picture"), input);
    folder.read("picture")
}

#[test]
fn a_booklet_has_puzzle_pages_and_then_answer_pages() {
    let book = pages("generate sudoku -n 13 --seed 1", "");
    let footers = ["Puzzles · 1", "Puzzles · 2", "Puzzles · 3", "Answers · 1", "Answers · 2"];
    assert_eq!(book.len(), footers.len());
    assert!(book.iter().zip(footers).all(|(page, footer)| page.ends_with(footer)), "{book:?}");
}

#[test]
fn a_title_heads_each_page_and_pages_hold_as_many_as_asked() {
    let book = pages("generate sudoku --k 2 -n 5 --seed 1 --per-page 2 --title 'Class <4b>'", "");
    assert!(book.iter().all(|page| page.starts_with("Class <4b> ")), "{book:?}");
    assert_eq!(Vec::from_iter(book.iter().map(|page| page.matches(".  ").count())), [2, 2, 1, 5]);
    assert_eq!(run("sudoku --title Class", UNIQUE).says("--pdf").code, 2);
}

#[test]
fn a_title_that_the_font_lacks_gets_a_note() {
    Folder::with(&[]).run("sudoku --pdf book --title 数独", UNIQUE).says("prints as ?");
}

#[test]
fn a_page_and_a_picture_state_their_rules() {
    let cases = [
        ("generate sudoku --k 2 --killer --seed 1", "", "Cage: the digits in a dashed cage"),
        ("generate pair --k 2 --seed 1", "", "Pair: the two grids are each a Sudoku"),
        ("sudoku --rules anti-knight", "1...............", "a knight"),
        ("sudoku", ".Shape~4x4.Thermo~R1C1~R1C2", "the digits rise from the bulb"),
        ("sokoban", LEVEL, "Goal: the level is solved"),
    ];
    for (command, input, words) in cases {
        assert!(pages(command, input)[0].contains(words), "{command}");
        assert!(picture(command, input).contains(words), "{command}");
    }
}

#[test]
fn a_rule_that_only_some_puzzles_of_a_page_have_names_them() {
    let two = ".Shape~4x4.Thermo~R1C1~R1C2\n\n.Shape~4x4.Thermo~R2C1~R2C2.AntiKnight\n";
    let page = &pages("sudoku", two)[0];
    assert!(
        page.contains("Only in 2. Anti-knight") && page.matches("Only in").count() == 1,
        "{page}"
    );
}

#[test]
fn a_level_s_answer_is_its_plan_with_pushes_in_capitals() {
    let book = pages("sokoban", "######\n#@ $.#\n######\nTitle: 倉庫番 (\\\n");
    assert!(book[1].contains("Moves, row by row: 2. Pushes, in capitals: 1. rR"), "{book:?}");
}

#[test]
fn puzzles_that_differ_do_not_look_alike() {
    let cases = [
        ("CountingCircles~R1C1~R3C3.CountingCircles~R2C4", "CountingCircles~R1C1~R3C3~R2C4"),
        ("SameValues~2~R1C1~R2C4~R3C1~R4C3", "SameValues~2~R1C1~R3C1~R2C4~R4C3"),
        ("Cage~0~R1C1~R3C3.Cage~0~R1C3~R3C1", "Cage~0~R1C1~R3C1.Cage~0~R1C3~R3C3"),
        ("Whisper~2~R1C1~R1C2", "Whisper~3~R1C1~R1C2"),
        ("Sum~4~R1C1~R1C2", "Sum~4~R1C1~R1C2~R1C2"),
    ];
    for (one, other) in cases {
        let drawn = |rules: &str| picture("sudoku", &format!(".Shape~4x4.{rules}"));
        assert_ne!(drawn(one), drawn(other), "{one}");
    }
}

#[test]
fn a_clue_that_its_mark_leaves_in_doubt_is_written_out() {
    let cases = [
        ("Thermo~R1C1~R1C3", "the thermometer at r1c1, r1c3."),
        ("Cage~3~R1C1~R1C2.Cage~4~R1C1~R2C1", "the cage of 3 at r1c1, r1c2."),
        ("WhiteDot~R1C1~R1C2.BlackDot~R1C1~R1C2", "the white dot between r1c1 and r1c2."),
        ("Renban~R1C1~R1C2.Renban~R1C2~R1C3", "the renban at r1c2, r1c3."),
        (
            "Or.And.~R1C1_1.~R2C2_3.End.~R1C1_2.End",
            "either (r1c1 is 1; and r2c2 is 3) or (r1c1 is 2).",
        ),
    ];
    let page = |rules: &str| pages("sudoku", &format!(".Shape~4x4.{rules}")).swap_remove(0);
    for (rules, words) in cases {
        assert!(page(rules).contains(&format!("In full: {words}")), "{}", page(rules));
    }
    assert!(!page("Thermo~R1C1~R1C2.Thermo~R1C1~R2C1").contains("In full"));
}

#[test]
fn a_jigsaw_s_sample_is_black_like_its_regions() {
    let svg = picture("generate sudoku --k 2 --jigsaw --seed 1", "");
    // Four regions and the frame in the grid, and two regions in the sample.
    assert_eq!(svg.matches(r##"stroke="#000000" stroke-width="3""##).count(), 7, "{svg}");
}

/// The size of the smallest type on a page, in points.
fn smallest_type(content: &[u8]) -> f64 {
    let mut smallest = f64::INFINITY;
    let mut scale = 1.0;
    let mut saved = Vec::new();
    for line in String::from_utf8_lossy(content).lines() {
        match Vec::from_iter(line.split(' '))[..] {
            ["q"] => saved.push(scale),
            ["Q"] => scale = saved.pop().unwrap(),
            [factor, .., "cm"] => scale *= factor.parse::<f64>().unwrap(),
            [_, size, "Tf"] => smallest = smallest.min(scale * size.parse::<f64>().unwrap()),
            _ => {}
        }
    }
    smallest
}

#[test]
fn cage_totals_have_six_points_in_puzzles_keys_and_answers() {
    let killer = ".Cage~3~R1C1~R1C2.Thermo~R2C1~R3C1\n\n";
    let book = contents("sudoku --title Killers", &killer.repeat(12));
    assert_eq!(book.len(), 4);
    for page in book {
        let size = smallest_type(&page);
        assert!((6.0..8.0).contains(&size), "{size}");
    }
}

#[test]
fn a_puzzle_is_labelled_with_the_technique_that_it_needs() {
    let one = "generate sudoku --needs naked-single --seed 1";
    assert!(pages(one, "")[0].starts_with("1. needs naked-single "));
    assert!(picture(one, "").contains(">needs naked-single</text>"));
    assert!(picture(&format!("{one} -n 2"), "").contains(">2. needs naked-single</text>"));
}

/// Its four blanks in the first two columns take 1 and 2 either way round.
const TWO_SOLUTIONS: &str = "..343412..43432.\n";

#[test]
fn candidates_are_drawn_in_place_of_one_solution() {
    let drawn = "1 2 1 2 3 4 3 4 1 2 1 2 1 2 4 3 4 3 2 1";
    let svg = picture("sudoku --candidates", TWO_SOLUTIONS);
    let digit = regex::Regex::new(r">(\d)</text>").unwrap();
    let digits = Vec::from_iter(digit.captures_iter(&svg).map(|found| found[1].to_string()));
    assert_eq!(digits.join(" "), drawn);
    let book = pages("sudoku --candidates", TWO_SOLUTIONS);
    assert!(book[0].starts_with("1.  3 4 3 4 1 2 4 3 4 3 2 Sudoku"), "{book:?}");
    assert!(book[1].contains(drawn), "{book:?}");
}

/// What standard error says when a booklet is made.
fn notes(command: &str, input: &str) -> String {
    let ran = Folder::with(&[]).run(&format!("{command} --pdf book"), input);
    assert_eq!(ran.result(), run(command, input).result());
    ran.err
}

#[test]
fn a_booklet_notes_a_puzzle_that_stands_twice() {
    let note = "note: puzzle 3 is the same as puzzle 1, so it stands twice in the booklet\n";
    assert_eq!(notes("sudoku", "1.3434122143432.\n.23434122143432.\n1.3434122143432.\n"), note);
    let levels = "#####\n#@$.#\n#####\n\n#####\n#.$@#\n#####\n\n#####\n#@$.#\n#####\n";
    assert_eq!(notes("sokoban", levels), note);
    let other_rules = ".Shape~4x4.Thermo~R1C1~R1C2\n\n.Shape~4x4.Thermo~R1C2~R1C1\n";
    assert!(!notes("sudoku", other_rules).contains("twice"));
}

#[test]
fn a_booklet_notes_a_puzzle_with_several_solutions() {
    let two = format!("1.3434122143432.\n{TWO_SOLUTIONS}");
    for command in ["sudoku", "sudoku --count", "sudoku --candidates", "sudoku --engine search"] {
        let said = notes(command, &two);
        assert!(said.ends_with("note: puzzle 2 of the booklet has several solutions\n"), "{said}");
        assert_eq!(said.lines().count(), 1, "{said}");
    }
}
