//! Shares out the lines between two boards: which are the first one's, and which name the second.
//!
//! A title is the line above a board, a `Title:` above or below it, or a `; name` below it. Where a
//! line could belong to either board, the way that the level before was titled decides.

use regex::regex;

use super::{Note, moves::moves_on};
use crate::input::{Fault, is_in};
use crate::sokoban::Level;

/// Keys that make `Key: value` a property even on a line of its own, where it could be a title.
const PROPERTIES: &str = "author collection comment copyright date description difficulty e-mail \
    email result solution solver time url web best";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    LineAbove,
    PropertyAbove,
    PropertyBelow,
    CommentBelow,
}

#[derive(Clone, Debug)]
pub struct Title {
    pub text: String,
    pub source: Source,
    /// The lines of the file that it is on.
    pub lines: Vec<usize>,
}

/// The paragraph above a board.
pub struct Heading {
    /// The numbers above a level in the course form.
    pub numbers: Vec<(usize, String)>,
    /// The title's lines, and those that go with them and not with what came before.
    pub notes: Vec<Note>,
    pub title: Option<Title>,
    /// Whether the title is surely this board's. At the top of a file it may be the collection's.
    pub is_firm: bool,
}

/// The value of a `Title:` line.
fn title_property(note: &Note) -> Option<&str> {
    let (key, value) = note.text()?.trim_start_matches([';', ' ']).split_once(':')?;
    Some(value.trim()).filter(|value| key.trim().eq_ignore_ascii_case("title") && !value.is_empty())
}

/// The text of a line, if that can be a title. `is_alone` says that it is a paragraph by itself.
fn as_title(note: &Note, is_alone: bool) -> Option<&str> {
    let comment_mark = regex!(r"^[;/ ]*(#+( \s*|$))?").find(note.text()?)?;
    let text = &note.text()?[comment_mark.end()..];
    let is_property = text.split_once(':').is_some_and(|(key, value)| {
        let has_space = value.is_empty() || value.starts_with(' ');
        let is_like_one = has_space && !key.contains(char::is_numeric) && !is_alone;
        key.is_empty() || key.split([' ', '/']).any(|word| is_in(PROPERTIES, word)) || is_like_one
    });
    let is_underline = text.len() > 2 && text.chars().all(|c| "=-_*~".contains(c));
    Some(text).filter(|text| !text.is_empty() && !is_property && !is_underline)
}

fn title_in(paragraph: &[Note]) -> Option<Title> {
    let upwards = || paragraph.iter().rev().map(|note| (note.line.number, note));
    if let Some((line, text)) = upwards().find_map(|(at, note)| Some((at, title_property(note)?))) {
        return Some(Title { text: text.into(), source: Source::PropertyAbove, lines: vec![line] });
    }
    let is_alone = paragraph.len() == 1;
    let mut texts = upwards().filter_map(|(at, note)| Some((at, as_title(note, is_alone)?)));
    let (last, name) = texts.next()?;
    // Many collections put a quoted name under the level's number.
    let (text, lines) = match texts.next().filter(|_| name.starts_with('\'')) {
        Some((above, number)) => (format!("{number} {name}"), vec![above, last]),
        None => (name.into(), vec![last]),
    };
    Some(Title { text, source: Source::LineAbove, lines })
}

/// The heading of the board that follows `gap`. The first `taken` lines are spoken for.
pub fn heading(gap: &[Note], taken: usize, is_first: bool) -> Heading {
    let end = gap.iter().rposition(|note| !note.is_blank()).map_or(0, |last| last + 1);
    let touches_board = end == gap.len();
    let after_last =
        |test: &dyn Fn(&Note) -> bool| gap[..end].iter().rposition(test).map_or(0, |at| at + 1);
    let start = after_last(&|note| note.is_blank() || note.is_comment);
    let is_lone_title = end - start == 1 && touches_board;
    let is_game =
        |note: &Note| !is_first && !is_lone_title && note.text().and_then(moves_on).is_some();
    let first = start.max(after_last(&is_game)).max(taken).min(end);
    // Several lines that touch only the board before, or one of its games, are that board's notes.
    let is_notes = !is_first && !touches_board && (first > start || (start == 0 && end > 1));
    let mut notes = if is_notes { Vec::new() } else { gap[first..end].to_vec() };
    let (title, numbers) = (title_in(&notes), numbers_in(&notes));
    if let Some(title) = title.as_ref().filter(|_| start == 0 || is_first) {
        let keeps_all = is_first && touches_board && title.source == Source::PropertyAbove;
        notes.retain(|note| keeps_all || note.line.number >= title.lines[0]);
    }
    Heading { numbers, notes, title, is_firm: touches_board || !is_first }
}

/// The title that `gap` gives the board above it, and the number of lines up to its end.
/// `last` is how the level before that board was titled.
pub fn title_below(
    gap: &[Note],
    above: &Heading,
    last: Option<Source>,
    has_next: bool,
) -> Option<(Title, usize)> {
    let title = |text: &str, source: Source, place: usize| {
        Some((Title { text: text.into(), source, lines: vec![gap[place].line.number] }, place + 1))
    };
    let has_property_above = above.title.iter().any(|title| title.source == Source::PropertyAbove);
    let mut properties = (0..).zip(gap).filter_map(|(at, note)| Some((at, title_property(note)?)));
    if let Some((place, text)) = properties.next() {
        let touches_this = !gap[..place].iter().any(Note::is_blank);
        let touches_next = !gap[place..].iter().any(Note::is_blank);
        let is_loose = !touches_next && !has_property_above;
        let is_below = !has_next || touches_this || is_loose || properties.next().is_some();
        return title(text, Source::PropertyBelow, place)
            .filter(|_| is_below && !(has_property_above && above.is_firm));
    }
    let first = gap.first().filter(|note| note.text().is_some_and(|text| text.starts_with(';')))?;
    let text = as_title(first, true)?;
    let stem = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    let is_style = match &above.title {
        None => last.is_none(),
        Some(_) if above.is_firm || !has_next || gap.len() == 1 => false,
        // The lines at the top of the file were about the collection, if this is the style.
        Some(top) => heading(gap, 1, false).title.is_none() && stem(&top.text) != stem(text),
    };
    title(text, Source::CommentBelow, 0).filter(|_| is_style || last == Some(Source::CommentBelow))
}

/// The numbers on the lines above a level, each with its line: T, perhaps after the level's size.
fn numbers_in(paragraph: &[Note]) -> Vec<(usize, String)> {
    let numbers_on = |Note { line, .. }: &Note| -> Option<Vec<_>> {
        let text = line.text.split(['#', ';']).next()?.to_ascii_lowercase();
        let words = text.split(|c: char| c.is_whitespace() || ",=:".contains(c));
        let words = words.filter(|word| !["", "t", "n", "horizon"].contains(word));
        let is_number = |word: &str| word.parse::<f64>().is_ok() && !word.contains(['n', 'e']);
        words.map(|word| is_number(word).then(|| (line.number, word.to_owned()))).collect()
    };
    paragraph.iter().filter_map(numbers_on).flatten().collect()
}

/// T, once any size before it has been checked against the level's.
pub fn horizon(numbers: &[(usize, String)], level: &Level) -> Result<Option<usize>, Fault> {
    let Some(&(line, _)) = numbers.last() else { return Ok(None) };
    let (height, width) = (level.height(), level.width);
    let bad = |word| Fault::new(line, format!("{word} is not a number of moves or squares"));
    let numbers = numbers.iter().map(|(_, word)| word.parse().map_err(|_| bad(word)));
    let advice = "this should be T, or the size and then T";
    match numbers.collect::<Result<Vec<usize>, _>>()?[..] {
        [horizon] => Ok(Some(horizon)),
        [side, horizon] if side == height || side == width => Ok(Some(horizon)),
        [a, b, horizon] if [(a, b), (b, a)].contains(&(height, width)) => Ok(Some(horizon)),
        _ => Err(Fault::new(line, format!("{advice}, and the level is {height}x{width}"))),
    }
}
