//! A chat is one field, however many turns it has.

use super::node::{JsonNode, member};
use super::record::Field;
use super::{Contents, DEEPEST, Holding};

/// Whether an object is one turn of a conversation, and if so whether it is the model's.
fn is_reply(turn: JsonNode) -> Option<bool> {
    let members = turn.members()?;
    let speaker =
        ["role", "from", "speaker"].iter().find_map(|name| member(&members, name)?.scalar())?;
    let is = |names: &str| names.split(' ').any(|name| speaker.eq_ignore_ascii_case(name));
    if is("assistant gpt model bot ai") {
        Some(true)
    } else {
        is("user human system developer tool").then_some(false)
    }
}

/// The turns, if `node` is a conversation.
pub fn turns(node: JsonNode) -> Option<Vec<JsonNode>> {
    node.holds_objects().then(|| node.items())?.filter(|turns| is_reply(turns[0]).is_some())
}

/// Of a conversation, the model's last words if answers are read, and otherwise the last words of
/// anyone else that have something like a puzzle in them. Any other field is itself.
pub fn last_word<'a, C: Contents>(field: Field<'a>, contents: &C) -> Field<'a> {
    let Some(turns) = field.node().and_then(turns) else { return field };
    let is_wanted = |&turn: &JsonNode| is_reply(turn) == Some(contents.are_answers());
    let said =
        turns.into_iter().filter(is_wanted).flat_map(|turn| speech(turn, 0)).map(Field::Json);
    let mut said = Vec::from_iter(said);
    let counts =
        |said: &Field| contents.are_answers() || said.holding(contents) >= Holding::Damaged;
    said.iter()
        .rposition(counts)
        .map_or(Field::Text(field.line(), "".into()), |last| said.swap_remove(last))
}

/// What is said in a turn, which may come in parts.
fn speech(node: JsonNode, depth: usize) -> Vec<JsonNode> {
    let is_speech = |name: &str| ["content", "value", "text", "parts"].contains(&name);
    let parts = match node.members() {
        Some(members) => {
            members.into_iter().filter(|part| is_speech(&part.0)).map(|part| part.1).collect()
        }
        None if node.holds_objects() => node.items().unwrap_or_default(),
        None => return vec![node],
    };
    parts.into_iter().filter(|_| depth < DEEPEST).flat_map(|part| speech(part, depth + 1)).collect()
}
