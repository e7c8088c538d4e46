//! Shorter plans, a player's own plans, and pictures of a plan that is marked.

use serde_json::json;

use crate::support::{Folder, run};

const ROOM: &str = "#######\n#     #\n# $ $ #\n#@ .. #\n#######\n";
const CORRIDOR: &str = "######\n#@ $.#\n######\n";

fn shortest() -> String {
    run("sokoban --optimal moves", ROOM).out.trim().into()
}

#[test]
fn a_given_plan_is_made_shorter_and_never_called_optimal() {
    let shortest = shortest();
    for flags in ["", "--effort 100"] {
        let line = format!("sokoban --improve UDUD{shortest} {flags} --format json");
        let object = &run(&line, ROOM).objects()[0];
        assert_eq!(object["moves"], shortest.len());
        assert_eq!((&object["optimal"], &object["engine"]), (&json!(false), &json!("given")));
    }
    assert_eq!(run("sokoban --improve L", ROOM).says("--improve: move 1 (L)").result(), (2, ""));
    assert_eq!(run("sokoban --improve R", ROOM).says("after move 1").result(), (2, ""));
}

#[test]
fn a_timeout_ends_with_the_best_plan_that_is_known() {
    let shortest = shortest();
    let stored = format!("{ROOM}Solution\nR\n\nSolution\nUD{shortest}\n");
    let improving = format!("sokoban --improve UD{shortest} --timeout 0 --format json");
    assert_eq!(run(&format!("{improving} --effort 100"), ROOM).objects()[0]["status"], "solved");

    let object = &run(&format!("{improving} --optimal moves"), ROOM).objects()[0];
    assert_eq!((&object["status"], &object["moves"]), (&json!("unknown"), &json!(shortest.len())));

    let sok = run(
        &format!("sokoban --improve UD{shortest} --timeout 0 --optimal moves --format sok"),
        ROOM,
    );
    assert!(sok.out.contains("Result: Gave up\n\nSolution\n"));

    let tight = run(&format!("{improving} --horizon {}", shortest.len() - 1), ROOM);
    let object = &tight.says("best plan, of").objects()[0];
    assert_eq!((tight.code, &object["solution"]), (3, &json!(null)));
    assert_eq!(object["best"]["moves"], shortest.len());

    assert_eq!(run("sokoban --effort 0", &stored).out.trim().len(), shortest.len());
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_effort_with_a_plan() {
    use std::io::{BufRead, BufReader};

    use rustix::process::{Pid, Signal, kill_process};

    // With six boxes the optimiser never runs out of things to try.
    let level = "--------\n@$$$$$$-\n--------\n-......-\n";
    let plan = run("sokoban", level).out;
    let folder = Folder::with(&[("level", level), ("out", "old")]);
    let mut command =
        folder.command(&format!("sokoban level --effort 1000 --stats -o out --improve {plan}"));
    let mut child = command.stderr(std::process::Stdio::piped()).spawn().unwrap();
    let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(notes.next().unwrap().unwrap().starts_with("level"));
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
    assert_eq!(folder.run("verify sokoban level out", "").result(), (0, "Right\n"));
}

#[test]
fn verify_counts_plays_and_draws_a_plan_as_far_as_it_is_legal() {
    let folder = Folder::with(&[("level", CORRIDOR), ("two", &format!("{CORRIDOR}\n{CORRIDOR}"))]);
    let counts = |plan: &str| {
        let object = folder.run("verify sokoban level - --format json", plan).objects().remove(0);
        json!([object["moves"], object["pushes"]])
    };
    assert_eq!(counts("RLRR"), json!([4, 1]));
    assert_eq!(counts("R"), json!([1, 0]));
    assert_eq!(counts("RRR"), json!([null, null]));

    let shown = folder.run("verify sokoban level - --show --svg plan.svg", "RRR");
    let boards =
        format!("; start\n{CORRIDOR}\n; push 1, move 2\n######\n#  @*#\n######\n\nWrong\n");
    assert_eq!(shown.result(), (1, boards.as_str()));
    assert!(folder.read("plan.svg").contains("<animate"));
    assert_eq!(
        folder.run("verify sokoban two - --svg b.svg", "RR\nRR\n").says("--level").result(),
        (2, "")
    );
}
