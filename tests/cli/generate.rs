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
fn a_puzzle_that_needs_a_technique_has_it_as_its_hardest_step() {
    for technique in ["naked-single", "locked-candidates", "naked-pair", "xy-wing"] {
        let made =
            run(&format!("generate sudoku --needs {technique} --symmetry mirror --seed 1"), "");
        assert_eq!(
            run("sudoku --rate --format json", &made.out).objects()[0]["technique"],
            technique
        );
        let steps = &run("sudoku --steps --format json", &made.out).objects()[0]["steps"];
        assert!(steps.as_array().unwrap().iter().any(|step| step["technique"] == technique));
    }
    assert_eq!(run("generate sudoku --needs z-wing", "").says("swordfish").code, 2);
    assert_eq!(run("generate sudoku --needs unique-rectangle --diagonal", "").code, 2);
    let too_small = run("generate sudoku --k 2 --needs jellyfish --seed 1 --timeout 0.2", "");
    assert_eq!((too_small.out.as_str(), too_small.code), ("Gave up\n", 3));
}

#[test]
fn a_run_never_repeats_and_says_when_there_are_no_more() {
    // With every cell given, the puzzles are the 48 full grids that obey the diagonal rule.
    let made =
        run("generate sudoku --k 2 --diagonal --clues 16 -n 1000 --seed 1 --format line", "");
    let grids = Vec::from_iter(made.out.lines().filter(|line| line.len() == 16));
    assert_eq!(grids.len(), 48);
    assert_eq!(std::collections::HashSet::<&&str>::from_iter(&grids).len(), grids.len());
    assert_eq!(made.says("no more such puzzles").code, 3);
}

#[test]
fn other_wishes_give_other_answers_from_one_seed() {
    let wishes = [
        "sudoku",
        "sudoku --difficulty easy",
        "sudoku --difficulty medium",
        "sudoku --symmetry mirror",
        "sudoku --clues 40",
        "sudoku --needs naked-pair",
        "sudoku --killer --difficulty easy",
        "sudoku --killer --difficulty medium",
        "sokoban --size 7x7 --boxes 2",
        "sokoban --size 7x7 --boxes 2 --moves 2-500",
    ];
    let mut answers = std::collections::HashSet::new();
    for wish in wishes {
        let made = run(&format!("generate {wish} --seed 1 --format json"), "").objects();
        assert!(made[0]["solution"] != serde_json::Value::Null, "{wish}");
        assert!(answers.insert(made[0]["solution"].to_string()), "{wish}");
    }
}
