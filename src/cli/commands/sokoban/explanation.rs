//! What `--explain` says about a level with no plan.

use serde_json::Value;

use crate::cli::output::json::Object;
use crate::sokoban::write::marked;
use crate::sokoban::{Explanation, Level};

pub fn in_words(level: &Level, explanation: &Explanation) -> String {
    match explanation {
        Explanation::Conflict { boxes, reason } => {
            let claim = match boxes[..] {
                [square] => format!("the box at {} cannot reach a goal", level.name(square)),
                _ => format!(
                    "the {} boxes in brackets cannot all reach goals, even with no others",
                    boxes.len()
                ),
            };
            let reason = reason.as_ref().map(|reason| format!(": {reason}")).unwrap_or_default();
            format!("{claim}{reason}\n{}", marked(level, boxes).trim_end())
        }
        Explanation::Horizon { lower_bound, known_moves: Some(moves) } => {
            format!(
                "the horizon is too short: a plan needs at least {lower_bound} moves, and there is one of {moves}"
            )
        }
        Explanation::Horizon { lower_bound, known_moves: None } => {
            format!(
                "a plan needs at least {lower_bound} moves; a short search did not settle whether there is one"
            )
        }
    }
}

pub fn add_to_json(level: &Level, explanation: &Explanation, object: &mut Object) {
    match explanation {
        Explanation::Conflict { boxes, reason } => {
            object.set(
                "conflict",
                Value::from_iter(boxes.iter().map(|&square| level.position(square))),
            );
            if let Some(reason) = reason {
                object.set("reason", reason.as_str());
            }
        }
        Explanation::Horizon { lower_bound, known_moves } => {
            object.set("lower_bound", *lower_bound);
            if let Some(moves) = *known_moves {
                object.set("known_moves", moves);
            }
        }
    }
}
