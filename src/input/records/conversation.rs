//! A chat is one field, however many turns it has.

use super::{Contents, DEEPEST, Field, Holding, JsonNode, member};
use crate::input::is_in;

/// Whether an object is one turn of a conversation, and if so whether it is the model's.
fn is_reply(turn: JsonNode) -> Option<bool> {
    let members = turn.members()?;
    let names = ["role", "from", "speaker"];
    let speaker = names.iter().find_map(|name| member(&members, name)?.scalar())?;
    let is_model = is_in("assistant gpt model bot ai", &speaker);
    (is_model || is_in("user human system developer tool", &speaker)).then_some(is_model)
}

/// The turns, if `node` is a conversation.
pub fn turns(node: JsonNode) -> Option<Vec<JsonNode>> {
    node.holds_objects().then(|| node.items())?.filter(|turns| is_reply(turns[0]).is_some())
}

/// Whether `node` is a list of objects that are no turns.
pub fn holds_records(node: JsonNode) -> bool {
    node.holds_objects() && turns(node).is_none()
}

/// Of a conversation, the model's last words if answers are read, and otherwise the last words of
/// anyone else that have something like a puzzle in them. Any other field is itself.
pub fn last_word<'a, C: Contents>(field: Field<'a>, contents: &C) -> Field<'a> {
    let Some(turns) = field.node().and_then(turns) else { return field };
    let are_answers = contents.are_answers();
    let wanted = turns.into_iter().filter(|&turn| is_reply(turn) == Some(are_answers));
    // A full grid is more likely an answer that is quoted back.
    let worth = |said: &Field| match (!are_answers).then(|| said.holding(contents)) {
        Some(Holding::Other | Holding::Empty) => 0,
        Some(Holding::Finished) => 1,
        _ => 2,
    };
    let last = wanted.flat_map(|turn| speech(turn, 0)).map(Field::Json).max_by_key(worth);
    last.unwrap_or_else(|| Field::Text(field.line(), "".into()))
}

/// What is said in a turn, which may come in parts.
fn speech(node: JsonNode, depth: usize) -> Vec<JsonNode> {
    let is_speech = |name: &str| ["content", "value", "text", "parts"].contains(&name);
    let spoken = |(name, part): (String, _)| is_speech(&name).then_some(part);
    let parts = match node.members() {
        Some(members) => members.into_iter().filter_map(spoken).collect(),
        None if node.holds_objects() => node.items().unwrap_or_default(),
        None => return vec![node],
    };
    parts.into_iter().filter(|_| depth < DEEPEST).flat_map(|part| speech(part, depth + 1)).collect()
}
