//! The answer that is found in a reply, and what its mark shows.

use serde_json::{Value, json};

use crate::support::{json_lines, run};

const PUZZLE: &str = "1.....12.1.34...";
const RIGHT: &str = "1234341221434321";
const WRONG: &str = "1243341221434321";
const ROOM: &str = "######\n#    #\n#@$ .#\n######";

fn marks(kind: &str, puzzle: &str, replies: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let records = replies.into_iter().map(|reply| json!({"puzzle": puzzle, "reply": reply}));
    let command = format!("verify {kind} - --answer-field reply --format json");
    run(&command, &json_lines(&Vec::from_iter(records))).objects()
}

/// Each reply comes with what is to be read as its answer, or else with its fault.
fn assert_read(kind: &str, puzzle: &str, cases: &[(&str, &str)]) {
    let reply = |text: &str| json!(text.replace("RIGHT", RIGHT).replace("WRONG", WRONG));
    let marks = marks(kind, puzzle, cases.iter().map(|case| reply(case.0)));
    let read = |mark: &Value| mark["answer"].as_str().or(mark["fault"].as_str()).map(String::from);
    let wrong =
        cases.iter().zip(&marks).filter(|(case, mark)| read(mark).as_deref() != Some(case.1));
    assert_eq!((marks.len(), Vec::from_iter(wrong)), (cases.len(), Vec::new()));
}

#[test]
fn a_grid_is_found_in_four_steps() {
    assert_read(
        "sudoku",
        PUZZLE,
        &[
            ("<think>RIGHT</think> WRONG", WRONG),
            ("RIGHT </THINK> I cannot say.", "no-answer"),
            ("WRONG <think>or RIGHT", WRONG),
            ("<answer>RIGHT</answer> No: <ANSWER>123434122143", "unreadable"),
            ("<answer>RIGHT</answer> is in <answer> tags, unlike WRONG", RIGHT),
            ("$\\boxed{\\text{RIGHT}}$ and not WRONG", RIGHT),
            ("{\"final_answer\": \"RIGHT\", \"plan\": \"WRONG\", \"moves\": 3}", RIGHT),
            ("**1**2 **3** 4\n- Row 2: 3, 4, 1, 2\n3. `2143`\n4 & 3 & \\textbf{2} & 1 \\\\", RIGHT),
            (
                "\\begin{array}{cc|cc}1&2&3&4\\\\3&4&1&2\\\\\\hline 2&1&4&3\\\\4&3&2&1\\end{array}",
                RIGHT,
            ),
            (
                "| | 1 | 2 | 3 | 4 |\n|--|--|--|--|--|\n|1|1|2|3|4|\n|2|3|4|1|2|\n|3|2|1|4|3|\n|4|4|3|2|1|",
                RIGHT,
            ),
            (
                "┌─────┬─────┐\n│ 1 2 │ 3 4 │\n│ 3 4 │ 1 2 │\n├─────┼─────┤\n│ 2 1 │ 4 3 │\n│ 4 3 │ 2 1 │",
                RIGHT,
            ),
            ("It is 1 2 3 4\n3 4 1 2\n\n2 1 4 3\n4 3 2 1.\nEach row has 1, 2, 3, 4.", RIGHT),
            (
                "[[1.0, 2.0, 3.0, 4.0], [3.0, 4.0, 1.0, 2.0], [2.0, 1.0, 4.0, 3.0], [4.0, 3.0, 2.0, 1.0]]",
                RIGHT,
            ),
            ("RIGHT\nColumn 1: 1 3 2 4\nColumn 2: 2 4 1 3\nBoxes:\n1 2 3 4\n3 4 1 2", RIGHT),
            ("1243\n3412\n2143\n4321\n\n1234\n3412\n2143\n4321", RIGHT),
            ("RIGHT\nOr rather:\n1 2 3 4\n3 4 1 2", "unreadable"),
            ("RIGHT solves\n1 * * *\n* * 1 2\n* 1 * 3\n4 * * *", RIGHT),
            ("RIGHT. On second thought, it is unsolvable.", "No solution"),
            ("It has no solution. Wait: RIGHT", RIGHT),
            ("RIGHT\nAny other choice leads to no solution.\nErrors: none", RIGHT),
            ("RIGHT\nRow 1: has 1,2,3,4\nRow 2: has 1,2,3,4\nC1: 1 3 2 4\nC2: 2 4 1 3", RIGHT),
            ("{\"reasoning_content\": \"RIGHT\", \"content\": \"I give up\"}", "no-answer"),
            ("RIGHT\nAt first I thought there was no solution.", RIGHT),
            (PUZZLE, "no-answer"),
        ],
    );
    let pair = format!("{PUZZLE}{}", ".".repeat(16));
    let both = format!("{RIGHT}2341412332141432");
    assert_read(
        "pair",
        &pair,
        &[
            ("First: RIGHT\nAnd then the second grid is:\n2341\n4123\n3214\n1432", &both),
            ("RIGHT", "unreadable"),
        ],
    );
}

#[test]
fn a_plan_is_found_in_four_steps() {
    assert_read(
        "sokoban",
        ROOM,
        &[
            ("The plan is RR. I'll stop there, as that pushes it right up to the goal.", "RR"),
            ("Answer: **RR**\n(U = up, D = down)\nU: up\nD: down\nMoves: U, D, L, R", "RR"),
            ("RR\nThat answer is right.", "RR"),
            ("Answer: RR. Wait, it should be RRU.", "RRU"),
            ("First try: RR\nNo, go up, right and then down.", "URD"),
            ("1. Right (pushes the box)\n\n2. Right (to the goal at 2,4)", "RR"),
            ("R (right), R (right)", "RR"),
            ("\\boxed{R \\to R}", "RR"),
            ("I'd go right twice, then 1 up", "RRU"),
            ("Plan: R2, U (3 moves)", "RRU"),
            ("Solution (2 moves): RR", "RR"),
            ("3 U D R", "UDR"),
            ("2(ud)2r", "UDUDRR"),
            ("Answer: 2L RRR", "LLRRR"),
            ("The plan is RR 7", "unreadable"),
            ("RR\nAnswer: RRRXR", "unreadable"),
            ("RR? No. It is unsolvable, as the box cannot go left or up.", "No solution"),
            ("What a dull level. I cannot do that right now.", "no-answer"),
            ("1. Move left to (1,0)\n2. **Right** - it goes right\n3. Push it down.", "LRD"),
            ("| Step | Move |\n|--|--|\n| 1 | Right |\n| 2 | Right |\n| 3 | Up |", "RRU"),
            ("1: R\n2: R", "RR"),
            ("Answer: RR\n- First the box goes right\n- Nothing goes up or left", "RR"),
            ("1. Up\n2. Wait\n3. Right\n4. Right", "unreadable"),
            ("Right, right, jump, down", "unreadable"),
            ("Answer: RR\nFinal answer: RRX", "unreadable"),
            ("Right, up, down 3 times", "RUDDD"),
        ],
    );
}

#[test]
fn a_list_is_the_parts_of_one_answer_or_is_refused() {
    let statuses =
        |marks: Vec<Value>| Vec::from_iter(marks.iter().map(|mark| mark["status"].clone()));
    let cells = Value::from_iter(RIGHT.chars().map(|c| c.to_digit(10)));
    let lists =
        [json!(["1234", "3412", "2143", "4321"]), cells, json!([RIGHT]), json!([WRONG, RIGHT])];
    let grids = marks("sudoku", PUZZLE, lists);
    assert!(grids[3]["error"].as_str().unwrap().contains("--answer-field reply.0"));
    assert_eq!(statuses(grids), ["right", "right", "right", "invalid"]);
    let plans = marks("sokoban", ROOM, [json!(["Right", "right"]), json!(["RR", "RR"])]);
    assert_eq!(statuses(plans), ["right", "invalid"]);
}

#[test]
fn a_mark_has_the_first_fault_that_applies_and_a_score() {
    let shown = |mark: &Value| json!([mark["fault"], mark["score"]]);
    let grids =
        [RIGHT, WRONG, "2234341221434321", "12..341221434321", "11..341221434321", "None", ""];
    assert_eq!(
        Value::from_iter(marks("sudoku", PUZZLE, grids.map(Value::from)).iter().map(shown)),
        json!([
            [null, 1.0],
            ["breaks-rule", 0.8],
            ["changes-given", 1.0],
            ["unfinished", null],
            ["breaks-rule", null],
            ["false-claim", null],
            ["no-answer", null]
        ])
    );
    let plans = marks("sokoban --horizon 2", ROOM, ["RR", "RRRR", "UDR", "R"].map(Value::from));
    assert_eq!(
        Value::from_iter(plans.iter().map(|mark| mark["fault"].clone())),
        json!([null, "illegal-move", "too-long", "unfinished"])
    );
}

#[test]
fn a_pattern_picks_the_answer_and_a_prefix_names_the_results() {
    let table =
        format!("puzzle,reply,sat_status\n{PUZZLE},[{RIGHT}] {WRONG},x\n{PUZZLE},{RIGHT},x\n");
    let command =
        r"verify sudoku - --answer-field reply --answer-pattern '\[(\d+)\]' --append --explain";
    assert_eq!(run(command, &table).says("--prefix").result(), (2, ""));
    let ran = run(&format!("{command} --prefix my_"), &table);
    let added =
        ran.says("0 wrong, 1 missing").out.lines().map(|row| row.splitn(4, ',').last().unwrap());
    let right = format!("right,,{RIGHT},1");
    assert_eq!(
        Vec::from_iter(added),
        ["my_status,my_fault,my_answer,my_score", &right, "wrong,no-answer,,"]
    );
}

#[test]
fn a_level_in_a_prompt_is_the_last_that_is_drawn() {
    let prompt = |last: &str| json!({"prompt": format!("# is a wall\n@ = you\nExample:\n#####\n#.$@#\n#####\nNow:\n{last}\nGo!")});
    let prompts = [prompt(ROOM), prompt(&ROOM.replace('@', " ")), prompt("####\n#@ #")];
    assert_eq!(run("sokoban", &json_lines(&prompts)).out, "RR\nInvalid\nInvalid\n");
}
