//! A level as a picture that plays its plan in a loop. A viewer that cannot animate shows the start.

use super::level::{Level, Tile};
use super::plan::Plan;
use crate::draw::svg::document;

const CELL: usize = 32;
const SECONDS_PER_MOVE: f64 = 0.2;
/// The pause at each end, in moves.
const PAUSE: usize = 5;

/// The boxes on the `stuck` squares are marked.
pub fn draw(level: &Level, plan: Option<&Plan>, stuck: &[usize], title: Option<&str>) -> String {
    let corner = |square: usize| (square % level.width * CELL, square / level.width * CELL);
    let (inside, mut body) = (level.inside(), String::new());
    for (square, &tile) in level.tiles.iter().enumerate() {
        let (x, y) = corner(square);
        if tile == Tile::Wall || inside[square] {
            let fill = if tile == Tile::Wall { "#55606e" } else { "#f1ece2" };
            body += &format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{CELL}\" height=\"{CELL}\" fill=\"{fill}\" \
                 stroke=\"#fff\"/>\n"
            );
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
    for (number, track) in tracks.iter().enumerate() {
        let shape = if stuck.contains(&track[0].1) {
            "<rect x=\"4\" y=\"4\" width=\"24\" height=\"24\" rx=\"3\" fill=\"#f4a6a0\" stroke=\"#c01c28\" stroke-width=\"2\"/>\
             <path d=\"M8 8L24 24M24 8L8 24\" stroke=\"#c01c28\" stroke-width=\"2\"/>"
        } else if number < level.boxes.len() {
            "<rect x=\"4\" y=\"4\" width=\"24\" height=\"24\" rx=\"3\" fill=\"#e0a040\" stroke=\"#7a4e12\"/>"
        } else {
            "<circle cx=\"16\" cy=\"16\" r=\"11\" fill=\"#1a5fb4\"/>"
        };
        let (x, y) = corner(track[0].1);
        let motion = animation(track, moves + 2 * PAUSE, corner);
        body += &format!("<g transform=\"translate({x} {y})\">{shape}{motion}</g>\n");
    }

    // Goals are drawn last, so that they show on whatever stands there.
    for square in (0..level.tiles.len()).filter(|&square| level.tiles[square] == Tile::Goal) {
        let (x, y) = (corner(square).0 + CELL / 2, corner(square).1 + CELL / 2);
        body += &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"5\" fill=\"#c01c28\"/>\n");
    }
    document(level.width * CELL, level.height() * CELL, title, &body)
}

fn animation(
    track: &[(usize, usize)],
    length: usize,
    corner: impl Fn(usize) -> (usize, usize),
) -> String {
    let [_, .., (_, last)] = *track else { return String::new() };
    let (times, places): (Vec<String>, Vec<String>) = (track.iter().chain(&[(length, last)]))
        .map(|&(time, square)| {
            let (x, y) = corner(square);
            (format!("{:.6}", time as f64 / length as f64), format!("{x} {y}"))
        })
        .unzip();
    format!(
        "<animateTransform attributeName=\"transform\" type=\"translate\" dur=\"{:.1}s\" \
         repeatCount=\"indefinite\" keyTimes=\"{}\" values=\"{}\"/>",
        length as f64 * SECONDS_PER_MOVE,
        times.join(";"),
        places.join(";")
    )
}
