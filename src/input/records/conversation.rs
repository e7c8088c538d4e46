//! Reads a chat, such as `[{"role": "user", "content": ...}, ...]`, as one field: only one of its
//! turns counts.

use super::{Contents, DEEPEST, Field, Holding, JsonNode, member};
use crate::input::is_in;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Speaker {
    Model,
    Other,
}

/// Who speaks, if an object is one turn of a conversation, such as `{"role": "user", ...}`.
fn speaker(turn: JsonNode) -> Option<Speaker> {
    let members = turn.members()?;
    let keys = ["role", "from", "speaker"];
    let name = keys.iter().find_map(|key| member(&members, key)?.scalar())?;
    if is_in("assistant gpt model bot ai", &name) {
        Some(Speaker::Model)
    } else if is_in("user human system developer tool", &name) {
        Some(Speaker::Other)
    } else {
        None
    }
}

/// The turns, if `node` is a conversation.
pub fn turns(node: JsonNode) -> Option<Vec<JsonNode>> {
    if !node.holds_objects() {
        return None;
    }
    node.items().filter(|turns| speaker(turns[0]).is_some())
}

/// Whether `node` is a list of objects that are no turns.
pub fn holds_records(node: JsonNode) -> bool {
    node.holds_objects() && turns(node).is_none()
}

/// Of a conversation, the model's last words if answers are read, and otherwise the last words of
/// anyone else that have something like a puzzle in them. Any other field is itself.
pub fn last_word<'a, C: Contents>(field: Field<'a>, contents: &C) -> Field<'a> {
    let Some(turns) = field.node().and_then(turns) else { return field };
    let wanted = if contents.are_answers() { Speaker::Model } else { Speaker::Other };
    let mut said = Vec::new();
    for turn in turns {
        if speaker(turn) == Some(wanted) {
            add_speech(turn, 0, &mut said);
        }
    }
    let last = if contents.are_answers() {
        said.pop()
    } else {
        // If several are equally like a puzzle, `max_by_key` gives the last.
        said.into_iter().max_by_key(|&words| likeness_to_a_puzzle(words, contents))
    };
    match last {
        Some(words) => Field::Json(words),
        None => Field::Text(field.line(), "".into()),
    }
}

fn likeness_to_a_puzzle<C: Contents>(words: JsonNode, contents: &C) -> u8 {
    match Field::Json(words).holding(contents) {
        Holding::Other | Holding::Empty => 0,
        // A full grid is more likely an answer that is quoted back.
        Holding::Finished => 1,
        Holding::Damaged | Holding::Several | Holding::Unfinished => 2,
    }
}

/// Adds what is said in a turn, which may come in parts: `{"content": [{"text": "..."}]}`.
fn add_speech<'a>(node: JsonNode<'a>, depth: usize, said: &mut Vec<JsonNode<'a>>) {
    if depth > DEEPEST {
        return;
    }
    if let Some(members) = node.members() {
        for (name, part) in members {
            if matches!(name.as_str(), "content" | "value" | "text" | "parts") {
                add_speech(part, depth + 1, said);
            }
        }
    } else if node.holds_objects() {
        for part in node.items().unwrap_or_default() {
            add_speech(part, depth + 1, said);
        }
    } else {
        said.push(node);
    }
}
