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
use crate::input::{Document, excerpt};

/// One field of a record, which is all that the reader of an answer is given.
#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Text(String),
    /// The parts of one answer, such as its rows, or else several replies. With the field's path.
    List(Vec<String>, String),
    /// Why there is none.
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
    /// With why the last attempt cannot be read.
    Damaged(String),
    Nothing(String),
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
        let text = Some(text.trim_matches([' ', '"', '.', '!', ','])).filter(|t| t.len() < 60)?;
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

pub struct Attempt<T> {
    /// No claim before this byte of the text comes after the attempt.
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

    /// Whether an item of a list that comes to `answer` is a reply, and no mere part of one.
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

    /// With a `pattern`, its last match takes the place of the first two steps.
    pub fn read<A: Attempts>(&self, attempts: &A, pattern: Option<&Regex>) -> Said<A::Answer> {
        let is_reply = |item: &String| match Self::Text(item.clone()).read(attempts, None) {
            Said::Answer(answer) => attempts.is_whole(&Ok(answer)),
            Said::Damaged(why) => attempts.is_whole(&Err(why)),
            Said::Impossible(_) => item.len() > "null".len(),
            Said::Nothing(_) | Said::Refused(_) => false,
        };
        let text = match self {
            Self::Text(text) => Cow::from(text),
            Self::List(items, path) if items.len() > 1 && items.iter().any(is_reply) => {
                let advice = format!("pick one, as in --answer-field {}.0", excerpt(path));
                let count = items.len();
                return Said::Refused(format!("this is a list of {count} replies; {advice}"));
            }
            Self::List(items, _) => items.join("\n").into(),
            Self::Missing(why) => return Said::Nothing(why.clone()),
            Self::Refused(why) => return Said::Refused(why.clone()),
        };
        let said = |part: &str| last_attempt(&without_markup(part), attempts);
        let Some(pattern) = pattern else { return said(&answer_part(&text)) };
        let Some(groups) = pattern.captures_iter(&text).last() else {
            return Said::Nothing("--answer-pattern has no match".into());
        };
        let group = groups.iter().skip(usize::from(groups.len() > 1)).flatten().next();
        said(group.map_or("", |group| group.as_str()))
    }
}

/// A string's text, or any other value as the file spells it.
fn text_of(node: JsonNode) -> String {
    node.scalar().filter(|_| node.raw() != "null").unwrap_or(node.raw().into()).into_owned()
}

/// What the third step leaves at the start of each item of a list.
pub const BULLET: char = '•';
pub const NO_ANSWER: &str = "no answer is given";

pub fn regex(pattern: &str) -> Regex {
    Regex::new(pattern).expect("the pattern is a constant")
}

/// The first two steps.
pub fn answer_part(text: &str) -> Cow<'_, str> {
    let (mut kept, mut start, mut is_thinking) = (String::new(), 0, false);
    for tag in regex!("(?i-u)</?think(?:ing)?>").find_iter(text) {
        let closes = tag.as_str().starts_with("</");
        match (is_thinking, closes) {
            (false, false) => kept.extend([&text[start..tag.start()], "\n\n"]),
            (false, true) => kept.clear(),
            (true, _) => {}
        }
        (start, is_thinking) = (tag.end(), !closes);
    }
    let with_rest = || kept + if is_thinking { "" } else { &text[start..] };
    if start == 0 { narrowed(text) } else { narrowed(&with_rest()).into_owned().into() }
}

/// The second step. A part that is never closed runs to the end, as a reply may be cut off.
fn narrowed(text: &str) -> Cow<'_, str> {
    let openings = regex!(r"(?i-u)<(?:answer|solution|plan)>(?: tag)?|\\boxed\s*\{");
    let opening = openings.find_iter(text).filter(|tag| !tag.as_str().ends_with("tag")).last();
    let start = opening.map_or(0, |tag| tag.end());
    let (part, mut depth) = (&text[start..], 1);
    let closes_the_box = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0
    };
    let closing = || regex!("(?i-u)</(?:answer|solution|plan)>").find(part).map(|tag| tag.start());
    let is_box = opening.is_some_and(|tag| tag.as_str().ends_with('{'));
    let end = if is_box { part.find(closes_the_box) } else { opening.and_then(|_| closing()) };
    // A tag inside some member of an object is found again, if that member is the answer.
    if let Some((_, member)) = answer_member(text).filter(|member| member.0 > start) {
        return narrowed(&member).into_owned().into();
    }
    // A model's thinking may also come as a member of an object.
    let thought = regex!(r#""(thinking|reasoning)[a-z_]*": *"(\\.|[^"\\])*""#);
    thought.replace_all(&part[..end.unwrap_or(part.len())], "")
}

/// Of the last JSON object in `text` with a member that is named like an answer: its end, and that member.
fn answer_member(text: &str) -> Option<(usize, String)> {
    /// Each failure may have cost a pass over the text.
    const MOST_FAILURES: usize = 8;
    let (mut end, mut failures, mut last) = (0, 0, None);
    for (start, _) in text.match_indices('{') {
        let opens_an_object = || text[start + 1..].trim_start().starts_with('"');
        if start < end || failures == MOST_FAILURES || !opens_an_object() {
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
        let is_answer = |(name, value): &&(String, JsonNode)| {
            Role::of(name).is_answer()
                && (value.raw().len() >= 16 || !Field::Json(*value).is_number_or_flag())
        };
        let answers = members.iter().filter(is_answer);
        let best = answers.min_by_key(|(name, _)| Role::with_precedence(name));
        let text = |value: JsonNode| value.scalar().unwrap_or(value.raw().into()).into_owned();
        // Each level is parsed again, so no object is followed that has objects far inside it.
        let best = best.filter(|(_, value)| value.raw().matches('{').count() <= 64);
        last = best.map(|(_, value)| (end, text(*value))).or(last);
    }
    last
}

/// The third step.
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
        found if found.ends_with([' ', ':']) && !found.starts_with(['R', 'r', '\\']) => "• ",
        // Emphasis may stand in the middle of a packed row.
        found if found.chars().all(|c| "*`$\\".contains(c)) => "",
        _ => " ",
    })
}

/// The fourth step.
fn last_attempt<A: Attempts>(text: &str, attempts: &A) -> Said<A::Answer> {
    if Verdict::of_words(text.trim()) == Some(Verdict::Impossible) {
        return Said::Impossible(None);
    }
    let mut attempt = attempts.last_in(text);
    let rest = &text[attempt.as_ref().filter(|last| last.is_firm).map_or(0, |last| last.start)..];
    if let Some((end, within)) = last_claim(rest) {
        // An empty text is a plan of no moves, but not when it is all that follows a claim.
        let after = &rest[end..];
        attempt = attempts.last_in(after).filter(|later| later.is_firm);
        if attempt.is_none() || after.trim().is_empty() {
            return Said::Impossible(within);
        }
    }
    let said = attempt.map(|attempt| attempt.answer.map_or_else(Said::Damaged, Said::Answer));
    said.unwrap_or(Said::Nothing(NO_ANSWER.into()))
}

/// Where the last claim that there is no solution ends, and the number of moves that it is about.
fn last_claim(text: &str) -> Option<(usize, Option<usize>)> {
    let claims = regex!(
        r#"(?ix-u)
        (?: \bno\ (?:valid\ |possible\ )?solutions?\b | \b(?:un|not\ |n't\ )solvable | \bunsatisfiable
          | (?:not|n't)\ (?:be\ solved|have\ (?:a|any)\ (?:valid\ )?solutions?)
          | \bimpossible\ to\ solve | \b(?:puzzle|level|sudoku)\ is\ impossible )
        (?:\ (?:exists\ )?within\ ([0-9]+))?
        | (?m:^|answer:|solution:)[\ "{]*(?:none|unsat|impossible|-1)[\ ".!}\r]*(?m:$)
        "#
    );
    // "If it has no solution" and "no solution is shorter" claim nothing.
    let hedge = regex!(
        r"(?i-u)\b(?:if|whether|unless|otherwise|other|would|might|may|leads?|shorter|fewer|than|not unsolvable|i thought|seemed|yet)\b|\?"
    );
    let is_plain = |claim: &Captures| {
        let (bytes, Range { start, end }) = (text.as_bytes(), claim.get_match().range());
        let before = bytes[..start].iter().rev().take(100).take_while(|c| !b".!\n".contains(c));
        let after = bytes[end..].iter().take(16).take_while(|c| !b".!\n,;:".contains(c));
        let sentence = &bytes[start - before.count()..end + after.count()];
        !hedge.is_match(&String::from_utf8_lossy(sentence))
    };
    let claim = claims.captures_iter(text).filter(is_plain).last()?;
    Some((claim.get_match().end(), claim.get(1).and_then(|moves| moves.as_str().parse().ok())))
}
