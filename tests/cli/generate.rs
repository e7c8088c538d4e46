use crate::support::{Folder, run};

#[test]
fn a_seed_gives_the_same_bytes_on_any_number_of_threads() {
    let made = |flags: &str| run(&format!("generate pair --k 2 --number 9 {flags}"), "");
    assert_eq!(made("--seed 7 --jobs 1").out, made("--seed 7 --jobs 4").out);
    assert_ne!(made("--seed 7").out, made("--seed 8").out);
    let unseeded = made("");
    assert_eq!(made(&format!("--{}", unseeded.err.replace(':', ""))).out, unseeded.out);
}

#[test]
fn whatever_is_generated_reads_back_with_its_one_solution() {
    let kinds = [
        ("sudoku", ""),
        ("sudoku", "--k 2"),
        ("sudoku", "--box 3x2"),
        ("sudoku", "--box 2x4"),
        ("pair", "--k 2"),
        ("pair", ""),
    ];
    for (kind, size) in kinds {
        for format in ["", "--format grid", "--format line", "--format csv", "--format json"] {
            let folder = Folder::with(&[]);
            let line =
                format!("generate {kind} {size} {format} --seed 1 -n 3 -o made --solution key");
            assert_eq!(folder.run(&line, "").result(), (0, ""));
            assert_eq!(folder.run(&format!("{kind} made --count"), "").out, "1\n1\n1\n", "{line}");
            assert_eq!(folder.run(&format!("verify {kind} made key"), "").code, 0, "{line}");
        }
    }
}

#[test]
fn a_timeout_writes_a_unique_puzzle_that_is_not_called_maximal() {
    let ran = run("generate pair --k 3 --seed 1 --timeout 0", "");
    assert_eq!(ran.says("not proved maximal").code, 3);
    assert_eq!(run("pair --count", &ran.out).out, "1\n");
}

/// A seed need only repeat within a version, but a change to this puzzle should be a deliberate one.
#[test]
fn one_seed_is_pinned() {
    let puzzle =
        "2..........4..86.3...72.1..14..56.7.6..43...............5..2.969.2..48.5...1.....\n";
    assert_eq!(run("generate sudoku --seed 1", "").out, puzzle);
}

#[test]
fn clues_are_kept_to_the_number_asked_for() {
    let made =
        run("generate sudoku -n 3 --seed 1 --clues 36 --symmetry rotate180 --difficulty easy", "");
    assert!(
        made.result().1.lines().all(|line| line.matches(|c| matches!(c, '1'..='9')).count() == 36)
    );
    assert_eq!(run("sudoku --unique", made.result().1).result().0, 0);
    assert_eq!(run("generate sudoku --k 2 --clues 3", "").says("with 3 clues").result().0, 3);
    assert_eq!(run("generate sudoku --clues 82", "").says("at most 81").result().0, 2);
}

#[test]
fn levels_read_back_in_every_format_for_any_jobs() {
    let make = |flags: &str| {
        run(&format!("generate sokoban --size 5x6 --boxes 1 --moves 5-8 -n 3 --seed 1 {flags}"), "")
    };
    assert_eq!(make("-j 1").result(), make("-j 3").result());
    let fewest =
        Vec::from_iter(make("--format json").objects().iter().map(|made| made["moves"].clone()));
    for format in ["xsb", "sok", "course", "json"] {
        let solved = run(
            "sokoban --optimal moves --format json",
            make(&format!("--format {format}")).result().1,
        );
        assert_eq!(
            Vec::from_iter(solved.objects().iter().map(|each| each["moves"].clone())),
            fewest,
            "{format}"
        );
    }
    assert_eq!(run("generate sokoban --size 5x5 --boxes 9", "").says("at most 4").result().0, 2);
}

#[test]
fn a_booklet_has_puzzle_pages_and_then_answer_pages() {
    let folder = crate::support::Folder::with(&[]);
    let pages = |command: &str, input: &str| {
        assert_eq!(folder.run(&format!("{command} --pdf book"), input).result().0, 0);
        String::from_utf8_lossy(&std::fs::read(folder.path("book")).unwrap())
            .matches("/MediaBox")
            .count()
    };
    assert_eq!(pages("generate sudoku -n 13 --seed 1", ""), 3 + 2);
    assert_eq!(pages("sokoban", "#####\n#@$.#\n#####\nTitle: 倉庫番 (\\\n"), 2);
}
