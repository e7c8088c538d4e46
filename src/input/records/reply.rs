//! Finds the answer in free text, such as a model's reply, in four steps.
//!
//! 1. Thinking is dropped.
//! 2. The text is narrowed to the last part that is marked as the answer.
//! 3. Markup is taken out.
//! 4. The last attempt is the answer, whether or not it can be read.
//!
//! Only the fourth step depends on the puzzle, which says through [`Attempts`] what an attempt is.

use std::borrow::Cow;
use std::ops::Range;

use regex::{Captures, Regex, regex};
use serde::de::IgnoredAny;
use serde_json::Deserializer;

use super::{Field, JsonNode, Role};
use crate::input::Document;

/// One field of a record, which is all that the reader of an answer is given.
#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Text(String),
    /// The items of a list, and then the field's path. The items are the parts of one answer, such
    /// as its rows, or else several replies.
    List(Vec<String>, String),
    /// Why the record has no reply.
    Missing(String),
    /// Why it is not known which text to mark.
    Refused(String),
}

/// What a reply comes to.
#[derive(Debug, PartialEq, Eq)]
pub enum Said<T> {
    Answer(T),
    /// A claim that there is no solution, or none of at most this many moves.
    Impossible(Option<usize>),
    /// Why the last attempt cannot be read.
    Damaged(String),
    /// Why there is no answer at all.
    Nothing(String),
    /// The user's pattern matches no part of the reply.
    NoMatch,
    /// The field at `path` is a list of `count` replies, so it is not known which to mark.
    SeveralReplies {
        count: usize,
        path: String,
    },
    /// Why it is not known which text to mark.
    Refused(String),
}

/// The words that stand in an answer file in place of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A claim that the puzzle has no solution.
    Impossible,
    /// An admission that there is no answer here.
    NoAnswer,
}

impl Verdict {
    pub fn of_words(text: &str) -> Option<Self> {
        let text = text.trim_matches([' ', '"', '.', '!', ',']);
        // A long text is no verdict, and is not worth copying.
        if text.len() >= 60 {
            return None;
        }
        match text.to_ascii_lowercase().as_str() {
            "none" | "no solution" | "-1" | "-1.0" | "unsat" | "unsolvable" => {
                Some(Self::Impossible)
            }
            "unsatisfiable" | "s unsatisfiable" => Some(Self::Impossible),
            "invalid" | "gave up" | "multiple solutions" => Some(Self::NoAnswer),
            _ => None,
        }
    }
}

/// A part of a reply that sets out to be the answer.
pub struct Attempt<T> {
    /// A byte of the text, at or before the attempt. A claim that there is no solution outweighs
    /// a firm attempt only if it stands after this byte.
    pub start: usize,
    /// False for words that may be mere prose, and so do not outweigh a claim before them.
    pub is_firm: bool,
    pub answer: Result<T, String>,
}

/// The attempts at one puzzle.
pub trait Attempts {
    type Answer;

    /// The last attempt in a text that has no markup.
    fn last_in(&self, text: &str) -> Option<Attempt<Self::Answer>>;

    /// Whether `answer`, which was read from one item of a list, is a whole reply and not a part
    /// of one, such as a row or a single move.
    fn is_whole(&self, answer: &Result<Self::Answer, String>) -> bool;
}

impl Reply {
    pub fn of(field: &Field, path: &str) -> Self {
        match field {
            Field::Text(_, text) => Self::Text(text.to_string()),
            Field::Json(node) if node.raw() == "null" => Self::Missing(NO_ANSWER.into()),
            Field::Json(node) => match node.items() {
                Some(items) => Self::List(items.into_iter().map(text_of).collect(), path.into()),
                None => Self::Text(text_of(*node)),
            },
        }
    }

    /// Finds the answer. With a `pattern`, its last match takes the place of the first two steps.
    pub fn read<A: Attempts>(&self, attempts: &A, pattern: Option<&Regex>) -> Said<A::Answer> {
        let text = match self {
            Self::Text(text) => Cow::from(text),
            Self::List(items, path) if are_several_replies(items, attempts) => {
                return Said::SeveralReplies { count: items.len(), path: path.clone() };
            }
            Self::List(items, _) => items.join("\n").into(),
            Self::Missing(why) => return Said::Nothing(why.clone()),
            Self::Refused(why) => return Said::Refused(why.clone()),
        };
        let Some(pattern) = pattern else { return read_part(&answer_part(&text), attempts) };
        let Some(groups) = pattern.captures_iter(&text).last() else {
            return Said::NoMatch;
        };
        // Group 0 is the whole match, which counts only if the pattern has no groups of its own.
        let group =
            if groups.len() > 1 { groups.iter().skip(1).flatten().next() } else { groups.get(0) };
        read_part(group.map_or("", |group| group.as_str()), attempts)
    }
}

/// The last two steps, which take out the markup and read the last attempt.
fn read_part<A: Attempts>(part: &str, attempts: &A) -> Said<A::Answer> {
    last_attempt(&without_markup(part), attempts)
}

/// Whether a list is like `["<a full grid>", "No solution"]`, and not the rows of one grid.
fn are_several_replies<A: Attempts>(items: &[String], attempts: &A) -> bool {
    items.len() > 1 && items.iter().any(|item| is_a_reply(item, attempts))
}

fn is_a_reply<A: Attempts>(item: &str, attempts: &A) -> bool {
    match read_part(&answer_part(item), attempts) {
        Said::Answer(answer) => attempts.is_whole(&Ok(answer)),
        Said::Damaged(why) => attempts.is_whole(&Err(why)),
        // A mere `-1` or `None` may be a blank cell.
        Said::Impossible(_) => item.len() > "null".len(),
        Said::Nothing(_) | Said::NoMatch | Said::SeveralReplies { .. } | Said::Refused(_) => false,
    }
}

/// A string's text, or any other value as the file spells it.
fn text_of(node: JsonNode) -> String {
    match node.scalar() {
        Some(text) if node.raw() != "null" => text.into_owned(),
        _ => node.raw().to_owned(),
    }
}

/// What the third step leaves at the start of each item of a list.
pub const BULLET: char = '•';
pub const NO_ANSWER: &str = "no answer is given";

pub fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is a constant")
}

/// The first two steps, which drop the thinking and keep the part that is marked as the answer.
pub fn answer_part(text: &str) -> Cow<'_, str> {
    match without_thinking(text) {
        Cow::Borrowed(text) => narrowed(text),
        Cow::Owned(text) => Cow::Owned(narrowed(&text).into_owned()),
    }
}

/// The first step, which drops `<think>...</think>`.
fn without_thinking(text: &str) -> Cow<'_, str> {
    let mut kept = String::new();
    let mut start = 0;
    let mut is_thinking = false;
    for tag in regex!("(?i-u)</?think(?:ing)?>").find_iter(text) {
        let opens = !tag.as_str().starts_with("</");
        if !is_thinking {
            if opens {
                kept.push_str(&text[start..tag.start()]);
                kept.push_str("\n\n");
            } else {
                // The opening tag was in the prompt, so all that came before is thinking.
                kept.clear();
            }
        }
        start = tag.end();
        is_thinking = opens;
    }
    if start == 0 {
        return text.into();
    }
    if !is_thinking {
        kept.push_str(&text[start..]);
    }
    kept.into()
}

/// The second step, which finds `<answer>...</answer>`, `\boxed{...}` or `{"answer": ...}`.
fn narrowed(text: &str) -> Cow<'_, str> {
    let marked = last_marked_part(text);
    // A tag inside some member of an object is found again, if that member is the answer.
    if let Some(member) = answer_member(text)
        && member.object_end > marked.start
    {
        return Cow::Owned(narrowed(&member.text).into_owned());
    }
    // A model's thinking may also come as a member of an object: `"reasoning": "..."`.
    let thought = regex!(r#""(thinking|reasoning)[a-z_]*": *"(\\.|[^"\\])*""#);
    thought.replace_all(&text[marked], "")
}

/// The inside of the last tag or box, or else all of `text`. A part that is never closed runs to
/// the end, as a reply may be cut off.
fn last_marked_part(text: &str) -> Range<usize> {
    let openings = regex!(r"(?i-u)<(?:answer|solution|plan)>(?: tag)?|\\boxed\s*\{");
    // "I will use <answer> tags" opens nothing.
    let opening = openings.find_iter(text).filter(|tag| !tag.as_str().ends_with("tag")).last();
    let Some(opening) = opening else { return 0..text.len() };
    let start = opening.end();
    let rest = &text[start..];
    let length = if opening.as_str().ends_with('{') {
        closing_brace(rest)
    } else {
        regex!("(?i-u)</(?:answer|solution|plan)>").find(rest).map(|tag| tag.start())
    };
    start..start + length.unwrap_or(rest.len())
}

/// The place of the `}` that closes a brace that was opened just before `text`.
fn closing_brace(text: &str) -> Option<usize> {
    let mut depth = 1;
    for (place, byte) in text.bytes().enumerate() {
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some(place),
            b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// A member that is named like an answer, of a JSON object inside a reply.
struct AnswerMember {
    object_end: usize,
    text: String,
}

/// The answer in the last JSON object of `text` that has one.
fn answer_member(text: &str) -> Option<AnswerMember> {
    /// A `{` that opens no valid JSON may cost a pass over the text, so only a few are tried.
    const MOST_FAILURES: usize = 8;
    let mut end = 0;
    let mut failures = 0;
    let mut last = None;
    for (start, _) in text.match_indices('{') {
        if failures == MOST_FAILURES {
            break;
        }
        if start < end || !text[start + 1..].trim_start().starts_with('"') {
            continue;
        }
        let mut values = Deserializer::from_str(&text[start..]).into_iter::<IgnoredAny>();
        if values.next()?.is_err() {
            failures += 1;
            continue;
        }
        end = start + values.byte_offset();
        let mut document = Document::default();
        document.push(1, &text[start..end]).ok()?;
        let members = JsonNode::parse(&document).ok()?.members()?;
        if let Some(answer) = likeliest_answer(&members) {
            last = Some(AnswerMember { object_end: end, text: answer });
        }
    }
    last
}

/// The text of the member whose name is the likeliest for an answer.
fn likeliest_answer(members: &[(String, JsonNode)]) -> Option<String> {
    let answers =
        members.iter().filter(|(name, value)| Role::of(name).is_answer() && !is_a_score(*value));
    let (_, value) = answers.min_by_key(|(name, _)| Role::rank(name))?;
    // Each level is parsed again, so no object is followed that has objects far inside it.
    if value.raw().matches('{').count() > 64 {
        return None;
    }
    Some(value.scalar().unwrap_or(value.raw().into()).into_owned())
}

/// Whether `value` is a score, as in `"solved": true` or `"moves": 12`. A number of 16 digits may
/// be a grid.
fn is_a_score(value: JsonNode) -> bool {
    value.raw().len() < 16 && Field::Json(value).is_number_or_flag()
}

/// The third step, which takes out Markdown, LaTeX, HTML and labels such as `Row 3:`.
fn without_markup(text: &str) -> Cow<'_, str> {
    let markup = regex!(
        r#"(?x)
        (?m:^)[\ \t>\#]*(?:[-+*•]\ |[*]*(?:[0-9]{1,3}[.)][*]*\ |(?:Step|Move)\ [0-9]+[*]*[:.)]))
        | \\\\(?:\[[0-9a-z.]+\])? | \\newline | \\n | <br\ ?/?> | </tr>     # line ends
        | \\(?:begin|end)\{[a-zA-Z*]+\}(?:\{(?:[lcr|:*\ ]|\{[^{}]*\})+\})?  # LaTeX
        | \\(?:textcolor|color|cline|hspace)\{[^{}]*\} | \\[a-zA-Z]+ | \\[^_] | \\
        | </?[a-zA-Z]+(?:\ [^<>\n]{0,80})?> | &nbsp;                      # HTML
        | ```[a-z]*(?m:$) | [*`$]+                                        # Markdown
        | [Rr][Oo][Ww]\ ?[0-9]{1,3}(?:[*]*[:.)=]|\ ) | (?:Step|Move)\ [0-9]+[*]*[:.)]
        "#
    );
    markup.replace_all(text, |found: &Captures| match &found[0] {
        r"\newline" | r"\n" | "</tr>" => "\n",
        found if found.starts_with(r"\\") || found.starts_with("<br") => "\n",
        // The start of an item, such as `- `, `3. ` or `Step 3:`, but not `Row 3:`.
        found if found.ends_with([' ', ':']) && !found.starts_with(['R', 'r', '\\']) => "• ",
        // Emphasis may stand in the middle of a packed row.
        found if found.chars().all(|c| "*`$\\".contains(c)) => "",
        _ => " ",
    })
}

/// The fourth step. Of an attempt and a claim that there is no solution, the later one counts.
fn last_attempt<A: Attempts>(text: &str, attempts: &A) -> Said<A::Answer> {
    if Verdict::of_words(text.trim()) == Some(Verdict::Impossible) {
        return Said::Impossible(None);
    }
    let mut attempt = attempts.last_in(text);
    let rest = match &attempt {
        Some(last) if last.is_firm => &text[last.start..],
        _ => text,
    };
    if let Some(Claim { end, within }) = last_claim(rest) {
        // An empty text is a plan of no moves, but not when it is all that follows a claim.
        let after = &rest[end..];
        attempt = attempts.last_in(after).filter(|later| later.is_firm);
        if attempt.is_none() || after.trim().is_empty() {
            return Said::Impossible(within);
        }
    }
    let Some(attempt) = attempt else { return Said::Nothing(NO_ANSWER.into()) };
    match attempt.answer {
        Ok(answer) => Said::Answer(answer),
        Err(why) => Said::Damaged(why),
    }
}

/// A claim such as "it is unsolvable" or "no solution within 20 moves".
struct Claim {
    /// The byte of the text at which it ends.
    end: usize,
    /// The number of moves that it is about.
    within: Option<usize>,
}

fn last_claim(text: &str) -> Option<Claim> {
    let claims = regex!(
        r#"(?ix-u)
        (?: \bno\ (?:valid\ |possible\ )?solutions?\b | \b(?:un|not\ |n't\ )solvable | \bunsatisfiable
          | (?:not|n't)\ (?:be\ solved|have\ (?:a|any)\ (?:valid\ )?solutions?)
          | \bimpossible\ to\ solve | \b(?:puzzle|level|sudoku)\ is\ impossible )
        (?:\ (?:exists\ )?within\ ([0-9]+))?
        | (?m:^|answer:|solution:)[\ "{]*(?:none|unsat|impossible|-1)[\ ".!}\r]*(?m:$)
        "#
    );
    let plain =
        claims.captures_iter(text).filter(|claim| !is_hedged(text, claim.get_match().range()));
    let claim = plain.last()?;
    let within = claim.get(1).and_then(|moves| moves.as_str().parse().ok());
    Some(Claim { end: claim.get_match().end(), within })
}

/// Whether the words around `claim` take it back, as in "if it has no solution" and "no solution
/// is shorter".
fn is_hedged(text: &str, claim: Range<usize>) -> bool {
    let hedge = regex!(
        r"(?i-u)\b(?:if|whether|unless|otherwise|other|would|might|may|leads?|shorter|fewer|than|not unsolvable|i thought|seemed|yet)\b|\?"
    );
    let bytes = text.as_bytes();
    let before = bytes[..claim.start].iter().rev().take(100).take_while(|c| !b".!\n".contains(c));
    let after = bytes[claim.end..].iter().take(16).take_while(|c| !b".!\n,;:".contains(c));
    let sentence = &bytes[claim.start - before.count()..claim.end + after.count()];
    hedge.is_match(&String::from_utf8_lossy(sentence))
}
