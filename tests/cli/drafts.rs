use crate::support::{Folder, run};

const THERMOS: &str = ".Shape~6x6.Thermo~R1C1~R1C2~R1C3.Thermo~R3C4~R4C4~R5C4.~R6C6_4\n";

#[test]
fn a_finished_draft_reads_back_with_its_rules_in_every_format_that_is_not_refused() {
    for format in ["", "--format json", "--format link"] {
        let folder = Folder::with(&[("draft", THERMOS)]);
        let line =
            format!("generate sudoku --from draft {format} --seed 1 -n 3 -o made --solution key");
        assert_eq!(folder.run(&line, "").result(), (0, ""));
        let counted = folder.run("sudoku made --count", "");
        assert_eq!((counted.out.as_str(), counted.err.as_str()), ("1\n1\n1\n", ""), "{line}");
        assert_eq!(folder.run("verify sudoku made key", "").code, 0, "{line}");
        for judged in folder.run("sudoku made --maximal --format json", "").objects() {
            let spare = judged["spare"].to_string();
            assert!(spare == "[]" || spare == "[[6,6]]", "{spare}");
            assert_eq!(judged["solution"][5][5], 4);
        }
    }
    let refused = run("generate sudoku --from - --format line", THERMOS);
    assert_eq!(refused.says("the thermometer at r1c1").result(), (2, ""));
}

#[test]
fn an_impossible_draft_is_explained_and_no_file_is_lost() {
    let impossible = format!("{}.~R1C1_6\n", THERMOS.trim());
    let folder = Folder::with(&[("draft", THERMOS), ("impossible", &impossible), ("old", "old")]);
    let ran = folder.run("generate sudoku --from impossible -o old", "");
    assert_eq!(ran.says("the draft has no solution").says("thermometer").result(), (1, ""));
    assert_eq!(folder.run("generate sudoku --from draft -o draft", "").code, 2);
    assert_eq!((folder.read("draft").as_str(), folder.read("old").as_str()), (THERMOS, "old"));
}

#[test]
fn a_link_has_its_answer_only_if_there_is_one() {
    let open = run("sudoku --format link", THERMOS);
    assert!(open.says("several solutions").out.starts_with("https://sudokupad.app/fpuzzlesN4Ig"));
    assert_eq!(open.code, 0);
    assert_eq!(run("sudoku --candidates", &open.out).out, run("sudoku --candidates", THERMOS).out);

    let saved = |link: &str| {
        let compressed = link.trim().trim_start_matches("https://sudokupad.app/fpuzzles");
        let base64 = percent_encoding::percent_decode_str(compressed).decode_utf8().unwrap();
        let text = String::from_utf16(&lz_str::decompress_from_base64(&base64).unwrap()).unwrap();
        serde_json::from_str::<serde_json::Value>(&text).unwrap()
    };
    assert!(saved(&open.out).get("solution").is_none());
    let credited = serde_json::json!({
        "size": 4, "grid": vec![vec![serde_json::json!({}); 4]; 4], "antiknight": true,
        "title": "Corners", "author": "A setter", "ruleset": "Corners are odd.",
    });
    let once = run("sudoku --format link", &credited.to_string()).out;
    assert_eq!(
        (&saved(&once)["title"], &saved(&once)["author"]),
        (&credited["title"], &credited["author"])
    );
    let words = saved(&once)["ruleset"].to_string();
    assert!(words.contains("Corners are odd.") && words.contains("anti-knight: "), "{words}");
    assert_eq!(run("sudoku --format link", &once).out, once);
    let unique = run("sudoku --format link", ".234341221434321\n");
    assert_eq!(saved(&unique.out)["solution"].to_string(), "[1,2,3,4,3,4,1,2,2,1,4,3,4,3,2,1]");
}

#[test]
fn what_a_link_cannot_hold_is_refused() {
    let lockout = ".Shape~9x9.Lockout~4~R1C1~R1C2~R1C3\n";
    for line in ["sudoku --format link", "generate sudoku --from - --format link"] {
        assert_eq!(run(line, lockout).says("cannot state the lockout line at r1c1").code, 2);
    }
    assert_eq!(run("generate pair --format link", "").result(), (2, ""));
    assert_eq!(run("sudoku --format link --count", THERMOS).result(), (2, ""));
}

#[test]
fn pencil_marks_keep_clear_of_a_total_whichever_is_stated_first() {
    let picture = |puzzle: &str| {
        let folder = Folder::with(&[]);
        folder.run("sudoku --unique --svg out.svg", puzzle);
        let mut lines = Vec::from_iter(folder.read("out.svg").lines().map(String::from));
        lines.retain(|line| line.ends_with(">2</text>"));
        lines
    };
    let cage_first = picture(".Shape~4x4.Cage~5~R1C1~R1C2.~R1C1_2_3");
    assert!(!cage_first.is_empty());
    assert_eq!(picture(".Shape~4x4.~R1C1_2_3.Cage~5~R1C1~R1C2")[0], cage_first[0]);
}

#[test]
fn a_draft_that_rules_out_the_request_says_so_at_once() {
    let finished = ".234341221434321\n";
    let same = run("generate sudoku --from - --k 2 --seed 1 --format line", finished);
    assert_eq!(same.says("only one solution already").result(), (0, finished));
    assert_eq!(run("generate sudoku --from - -n 2", finished).says("--number").code, 2);
    assert_eq!(run("generate sudoku --from - --clues 9", finished).says("at least 15").code, 2);
    assert_eq!(run("generate sudoku --from puzzles/jigsaw.txt", "").says("--jigsaw").code, 2);
    assert_eq!(run("generate sudoku --from puzzles/killer.txt", "").says("--killer").code, 2);
}
