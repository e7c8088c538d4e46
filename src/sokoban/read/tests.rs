use proptest::prelude::*;

use super::*;
use crate::input::records::Reply;
use crate::input::{Fault, Verdict, all_items};
use crate::sokoban::Level;
use crate::sokoban::level::Direction;
use crate::sokoban::oracle::levels;
use crate::sokoban::write::xsb;
use crate::testing::{damaged, seeded};

const XSB: &str = "#####\n#@$.#\n#* ##\n#####\n";
const SLC: &str = "<?xml version=\"1.0\"?>\n<SokobanLevels><LevelCollection>\n\
    <Level Id=\"A &amp; B\"><L>#####</L><L>#@$.#</L><L>#* ##</L><L>#####</L></Level>\n\
    </LevelCollection></SokobanLevels>";

fn read(text: impl AsRef<[u8]>) -> Vec<Result<Entry, Fault>> {
    all_items(text, Levels(None))
}

fn only(text: &str) -> Entry {
    let mut entries = read(text);
    assert_eq!(entries.len(), 1, "{text}\n{entries:?}");
    entries.remove(0).unwrap()
}

pub fn level_of(text: &str) -> Level {
    only(text).level
}

#[test]
fn the_course_form_is_read_spaced_or_packed_with_its_horizon() {
    let cases = [
        ("P . .\n. B G\n", None),
        ("P..\n.BG", None),
        ("7\nP . . \n. B G\n", Some(7)),
        ("0\n\nP\t.\t.\n.\tB\tG\n", Some(0)),
        ("2 7\nP..\n.BG\n", Some(7)),
        ("3\n7\nP..\n.BG\n", Some(7)),
        ("T = 7\nP,.,.\n.,B,G\n", Some(7)),
        ("7\n\nP . .\n\n. B G\n\n", Some(7)),
    ];
    for (text, horizon) in cases {
        let entry = only(text);
        assert_eq!(
            (xsb(&entry.level).as_str(), entry.level.horizon),
            ("@--\n-$.\n", horizon),
            "{text}"
        );
    }
}

#[test]
fn a_course_level_keeps_its_rows_of_bare_floor_and_of_bare_wall() {
    assert_eq!(xsb(&level_of("...\n###\nPBG\n...\n")), "---\n###\n@$.\n---\n");
    assert_eq!(xsb(&level_of("-----\n###\n@$.--\n")), "-----\n###--\n@$.--\n");
}

#[test]
fn a_borderless_level_keeps_every_row_however_the_player_is_hemmed_in() {
    for text in [
        "--#--\n-*@#-\n--#-.\n-$---\n-----\n",
        "-$-.\n-#--\n#@#-\n-#--\n----\n.$--\n",
        "$-.\n###\n#@#\n###\n",
    ] {
        assert_eq!(level_of(text).tiles.len(), text.replace('\n', "").len(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_borderless_board_comes_back_whole(squares in "[-#*$.][-#]{0,2}(#|-|#|-|[*$.]){35}", width in 3..7usize, player in 0..18usize) {
        let mut squares: Vec<char> = squares.chars().take(width * 6).collect();
        squares[player] = '@';
        let text: String = squares.chunks(width).map(|row| String::from_iter(row) + "\n").collect();
        let level = level_of(&text);
        let boxes = text.matches(['$', '*']).count();
        prop_assert!(level.boxes.len() == boxes && (level.is_walled_in() || level.height() == 6), "{}", text);
    }
}

#[test]
fn every_xsb_spelling_gives_the_same_level() {
    let spellings = [
        "5#|#@$.#|#*-2#|5#|",
        "5#\n#pb.#\n#B_2(#)\n5#\n",
        "; a comment\n\n12\n#####\n#@$.# ; the player\n#* ##\n#####\nAuthor: nobody\n\nSolution\nR\n",
        "##########\n# A framed title #\n##########\n\nTitle\n=====\n#####\n#@$.#\n#* ##\n#####\n",
        "#####\n\n#@$.#\n\n#* ##\n\n#####\n",
        SLC,
        "5#|#@$.#|\n#*-2#|5#\n",
        "WWWWW\nWpb.W\nWB WW\nWWWWW\n",
        "\t#####\n\t#@$.#\n\t#* ##\n        #####\n",
        "1b\n#####\n#@$.#\n#* ##\n#####\nPB\n\nA@B.C\n",
        "#####\n#@$.#\n#* ##\n#####\nComment:\n####\n#@$#\n####\nComment-End:\n",
    ];
    for text in spellings {
        assert_eq!(xsb(&level_of(text)), XSB, "{text}");
    }
}

#[test]
fn titles_come_from_above_or_from_a_property_below() {
    let text = format!(
        "Title: The set\n\n; 1\n'First'\n\n{XSB}\nSecond\n{XSB}\nSolution\nrrrrrrrrrr\n\n\
         {XSB}Title: Third\n\nTitle: Fourth\n{XSB}Author: nobody\n\n{XSB}"
    );
    let titles: Vec<_> = read(text).into_iter().map(|entry| entry.unwrap().title).collect();
    let expected = [Some("1 'First'"), Some("Second"), Some("Third"), Some("Fourth"), None];
    assert_eq!(titles, expected.map(|title| title.map(String::from)));
    assert_eq!(only(SLC).title.as_deref(), Some("A & B"));
}

#[test]
fn a_legend_reads_other_dialects_spaced_or_packed() {
    let digits = "wall=0,floor=1,goal=2,box-on-goal=3,box=4,player=5";
    let signs = "wall=+,floor=-,player=*,box=@,goal=X,box-on-goal=$";
    let cases = [
        ("player=&,box=B", "#####\n#&B.#\n#* ##\n#####\n"),
        (signs, "+ + + + +\n+ * @ X +\n+ $ - + +\n+ + + + +\n"),
        (digits, "00000\n05420\n03100\n00000\n"),
        (digits, "[[0 0 0 0 0]\n [0 5 4 2 0]\n [0 3 1 0 0]\n [0 0 0 0 0]]\n"),
        (
            digits,
            "array([[0., 0., 0., 0., 0.], [0., 5., 4., 2., 0.],\n [0., 3., 1., 0., 0.], [0., 0., 0., 0., 0.]], dtype=float32)\n",
        ),
        ("floor=-", "# # # # #\n# @ $ . #\n# * - # #\n# # # # #\n"),
        ("goal=,,wall=X", "X X X X X\nX @ $ , X\nX *   X X\nX X X X X\n"),
    ];
    for (legend, text) in cases {
        let dialect = Dialect::Legend(legend.parse().unwrap());
        let entries = all_items(format!("First\n{text}\n{text}"), Levels(Some(dialect)));
        let boards: Vec<String> =
            entries.into_iter().map(|entry| xsb(&entry.unwrap().level)).collect();
        assert_eq!(boards, [XSB, XSB], "{text}");
    }
    for legend in ["", "hero=@", "box=ab", "box=x,goal=x"] {
        assert!(legend.parse::<Legend>().is_err(), "{legend}");
    }
}

#[test]
fn a_comment_that_is_never_ended_hides_no_level() {
    assert_eq!(read(format!("{XSB}Comment:\n\n{XSB}Comment:\nHi\nComment-End:\n")).len(), 2);
}

#[test]
fn a_bad_level_is_refused_with_its_line_and_cause() {
    let cases = [
        ("", 1, "no level"),
        ("#####\n# $.#\n#####\n", 1, "no player"),
        ("######\n#@@$.#\n######\n", 2, "second player"),
        ("#####\n#@$G#\n#####\n", 2, "'G' is not part of XSB"),
        ("#####\n#&$.#\n#####\n", 2, "is not part of"),
        ("P . .\n. X G\n", 2, "'X' is not part of the course form"),
        ("P . .\n. B G\nx y z\n", 3, "'x' is not part of the course form"),
        ("#####\n#@$.#\n#box#\n#####\n", 3, "'o' is not part of XSB"),
        ("#####\n#PB.#\n#####\n", 1, "either form"),
        ("P . .\n. B\n. . G\n", 2, "2 squares"),
        ("9 7\nPBG\n", 1, "the level is 1x3"),
        ("-1\nPBG\n", 1, "-1 is not"),
        ("# # # # #\n# @ $ . #\n# # # # #\n", 1, "spaced dialect"),
        ("# # # # #\n# @ $ . #\n# - - - #\n", 1, "a spaced dialect"),
        (
            "; a problem\n(define (problem p)\n  (:objects pos-1-1)\n  (at player-01 pos-1-1))\n",
            2,
            "PDDL",
        ),
        ("walls: (1,1) (1,2)\nboxes: (2,2) (3,3)\n", 1, "coordinates"),
        ("999999999(999999999#)|#@$.#|5#", 1, "256x256"),
        ("257#|#@$.#", 1, "256x256"),
        ("2(3#|#@$.#", 1, "not closed"),
        ("<a>\n<Level>\n</a>", 3, "XML"),
    ];
    for (text, line, cause) in cases {
        let entries = read(text);
        assert!(
            matches!(&entries[..], [Err(fault)] if fault.line == line && fault.cause.contains(cause)),
            "{text}\n{entries:?}"
        );
    }
    let nested = read("<a b='\"'>".repeat(30_000) + &"</a>".repeat(30_000));
    assert!(nested[0].as_ref().is_err_and(|fault| fault.cause.contains("deeply")));
}

#[test]
fn flat_xml_is_read_whatever_its_quotes() {
    let level = "<Level Id=\"Bob's\"><L>#@$.#</L><x note=\"it's\"/></Level>";
    assert_eq!(read(format!("<a>{}</a>", level.repeat(70))).into_iter().flatten().count(), 70);
}

#[test]
fn a_bad_level_spoils_no_other() {
    let entries = read(format!("{XSB}\n#####\n#@X.#\n#####\n\n{XSB}"));
    assert_eq!(entries.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn answers_are_read_in_every_notation() {
    use Direction::{Down, Right};
    let text = "RRD\nrrD\n2r d\n3 R R D\nRight, right, DOWN\n[\"Right\", \"Right\", \"Down\"]\n{\"solution\":\"RRD\"}\n\n-1\nNo solution within 4 moves\nGave up\n";
    let answers: Vec<Answer> = all_items(text, Plans(None)).into_iter().flatten().collect();
    assert!(answers[..6].iter().all(|answer| *answer == Answer::Moves(vec![Right, Right, Down])));
    assert_eq!(answers[6], Answer::Reply(Reply::Text("RRD".into())));
    let (impossible, none) =
        (Answer::Verdict(Verdict::Impossible), Answer::Verdict(Verdict::NoAnswer));
    assert_eq!(answers[7..], [Answer::Moves(vec![]), impossible, Answer::NoneWithin(4), none]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn levels_come_back_all_once_and_in_order_with_their_titles(
        titled in prop::collection::vec((levels(), "[1-9][bBpP]|#[1-9]( \\([b3]\\))?|[PB]{1,2}|B\\.B\\.|Up|Part [1-9]: End|The [a-z]{5}"), 1..4),
        style in 0..5usize,
        note in prop::sample::select(vec!["", "Author: A@B.C\n", "Comment:\n####\n#$@#\n\nP\nComment-End:\n", "\nSolution\nrrUU\n"]),
    ) {
        let written = |(level, title): &(Level, String)| {
            let board = xsb(&level.walled_in());
            match style {
                0 => format!("{title}\n{board}{note}\n"),
                1 => format!("{title}\n\n{board}{note}\n"),
                2 => format!("Title: {title}\n{board}{note}\n"),
                3 => format!("{board}Title: {title}\n{note}\n"),
                _ => format!("{board}; {title}\n{note}\n"),
            }
        };
        let text: String = titled.iter().map(written).collect();
        let back: Vec<_> = read(&text).into_iter().map(|entry| entry.map(|e| (xsb(&e.level), e.title))).collect();
        let expected: Vec<_> = titled.iter().map(|(level, title)| Ok((xsb(&level.walled_in()), Some(title.clone())))).collect();
        prop_assert_eq!(back, expected, "{}", text);
    }

    #[test]
    fn a_written_level_reads_back_the_same(level in levels()) {
        prop_assert_eq!(level_of(&xsb(&level)), level);
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn no_bytes_cause_a_panic_or_an_endless_stream(
        bytes in damaged(&[XSB, SLC, "3 9\nP . .\n. B G\n# . .\n", "; 1\n\n5#|#@$.#|2(2#)#\nSolution\n2r(Ud)\n"])
    ) {
        let entries = read(&bytes);
        prop_assert!((1..=bytes.len() + 1).contains(&entries.len()));
        prop_assert!(all_items(&bytes, Plans(None)).len() <= bytes.len());
    }
}
