//! A level as a picture that plays its plan in a loop. On paper it shows the start.

use super::level::{Level, Tile};
use super::plan::Plan;
use crate::draw::booklet::{Sheet, in_words};
use crate::draw::{Colour, Drawing, Mark, Motion, Pen, Point, WHITE};

const CELL: f64 = 32.0;
const SECONDS_PER_MOVE: f64 = 0.2;
/// The pause at each end, in moves.
const PAUSE: usize = 5;
const RED: Colour = Colour(0xc01c28);

/// The boxes on the `stuck` squares are marked.
pub fn drawing(level: &Level, plan: Option<&Plan>, stuck: &[usize]) -> Drawing {
    let corner = |square: usize| {
        ((square % level.width) as f64 * CELL, (square / level.width) as f64 * CELL)
    };
    let (inside, mut marks) = (level.inside(), Vec::new());
    for (square, &tile) in level.tiles.iter().enumerate() {
        if tile == Tile::Wall || inside[square] {
            let fill = Colour(if tile == Tile::Wall { 0x55606e } else { 0xf1ece2 });
            marks.push(Mark::Rectangle {
                corner: corner(square),
                size: (CELL, CELL),
                fill,
                pen: Some(Pen::square(WHITE, 1.0)),
            });
        }
    }

    // For each box and then the player, the moves after which it is on a square.
    let mut tracks: Vec<Vec<(usize, usize)>> =
        level.boxes.iter().chain([&level.player]).map(|&square| vec![(0, square)]).collect();
    let moves = plan.map_or(0, Plan::moves);
    for (time, (now, pushed)) in (PAUSE + 1..).zip(plan.iter().flat_map(|plan| plan.frames(level)))
    {
        let moved = pushed.map(|number| (number, now.boxes[number]));
        for (number, square) in moved.into_iter().chain([(level.boxes.len(), now.player)]) {
            let (since, from) = tracks[number][tracks[number].len() - 1];
            tracks[number].extend((since < time - 1).then_some((time - 1, from)));
            tracks[number].push((time, square));
        }
    }
    let middle = (CELL / 2.0, CELL / 2.0);
    let a_box = |fill: u32, pen: Pen| Mark::Rectangle {
        corner: (4.0, 4.0),
        size: (24.0, 24.0),
        fill: Colour(fill),
        pen: Some(pen),
    };
    for (number, track) in tracks.iter().enumerate() {
        let shape = if stuck.contains(&track[0].1) {
            let cross = vec![vec![(8.0, 8.0), (24.0, 24.0)], vec![(24.0, 8.0), (8.0, 24.0)]];
            vec![a_box(0xf4a6a0, Pen::round(RED, 2.0)), Mark::Lines(cross, Pen::round(RED, 2.0))]
        } else if number < level.boxes.len() {
            vec![a_box(0xe0a040, Pen::round(Colour(0x7a4e12), 1.5))]
        } else {
            vec![Mark::Circle { centre: middle, radius: 11.0, fill: Colour(0x1a5fb4), pen: None }]
        };
        let motion = motion(track, moves + 2 * PAUSE, corner);
        marks.push(Mark::Group { origin: corner(track[0].1), scale: 1.0, marks: shape, motion });
    }

    // Goals are drawn last, so that they show on whatever stands there.
    for square in (0..level.tiles.len()).filter(|&square| level.tiles[square] == Tile::Goal) {
        let centre = (corner(square).0 + middle.0, corner(square).1 + middle.1);
        marks.push(Mark::Circle { centre, radius: 5.0, fill: RED, pen: None });
    }
    Drawing { marks, width: level.width as f64 * CELL, height: level.height() as f64 * CELL }
}

fn motion(
    track: &[(usize, usize)],
    length: usize,
    corner: impl Fn(usize) -> Point,
) -> Option<Motion> {
    let [_, .., (_, last)] = *track else { return None };
    let stop = |&(time, square): &(usize, usize)| (time as f64 / length as f64, corner(square));
    Some(Motion {
        seconds: length as f64 * SECONDS_PER_MOVE,
        stops: track.iter().chain(&[(length, last)]).map(stop).collect(),
    })
}

/// `result` is a plan, or the words that stand in its place.
pub fn sheet(number: usize, level: &Level, result: Result<&Plan, &str>) -> Sheet {
    let answer = match result {
        Ok(plan) => in_words(
            &format!("Moves: {}. Pushes, in capitals: {}.", plan.moves(), plan.pushes()),
            &plan.lurd(),
        ),
        Err(words) => in_words(words, ""),
    };
    Sheet {
        number,
        title: None,
        grade: None,
        rules: String::new(),
        puzzle: drawing(level, None, &[]),
        answer,
    }
}
