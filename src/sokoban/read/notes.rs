//! Shares out the lines between two boards: which are the first one's, and which name the second.
//!
//! A title is the line above a board, a `Title:` above or below it, or a `; name` below it. Where a
//! line could belong to either board, the way that the level before was titled decides.

use regex::regex;

use super::{Note, moves::moves_on};
use crate::input::{Fault, Line, is_in};
use crate::sokoban::Level;

/// Keys that make `Key: value` a property even on a line of its own, where it could be a title.
const PROPERTIES: &str = "author collection comment copyright date description difficulty e-mail \
    email result solution solver time url web best";

/// Where a title stands, seen from its board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// `Hooks`
    LineAbove,
    /// `Title: Hooks`
    PropertyAbove,
    /// `Title: Hooks`
    PropertyBelow,
    /// `; Hooks`
    CommentBelow,
}

#[derive(Clone, Debug)]
pub struct Title {
    pub text: String,
    pub source: Source,
    /// The lines of the file that it is on.
    pub lines: Vec<usize>,
}

impl Title {
    /// A title that is all on the line of `note`.
    fn on(note: &Note, text: &str, source: Source) -> Self {
        Self { text: text.into(), source, lines: vec![note.line.number] }
    }
}

/// A number as the file has it. It may yet turn out to be `2.5` or `-1`.
pub struct Number {
    line: usize,
    text: String,
}

/// The paragraph above a board.
pub struct Heading {
    /// The numbers above a level in the course form.
    pub numbers: Vec<Number>,
    /// The lines of the paragraph that are about this board, with the title's among them.
    pub notes: Vec<Note>,
    pub title: Option<Title>,
    /// Whether the title is surely this board's. At the top of a file it may be the collection's.
    pub is_firm: bool,
}

/// The value of a `Title:` line.
fn title_property(note: &Note) -> Option<&str> {
    let (key, value) = note.text()?.trim_start_matches([';', ' ']).split_once(':')?;
    let value = value.trim();
    let is_title = key.trim().eq_ignore_ascii_case("title") && !value.is_empty();
    is_title.then_some(value)
}

/// The text of a line, if that can be a title. `is_alone` says that it is a paragraph by itself.
fn as_title(note: &Note, is_alone: bool) -> Option<&str> {
    let line = note.text()?;
    let comment_mark = regex!(r"^[;/ ]*(#+( \s*|$))?").find(line)?;
    let text = &line[comment_mark.end()..];
    let is_underline = text.len() > 2 && text.chars().all(|c| "=-_*~".contains(c));
    if text.is_empty() || is_property(text, is_alone) || is_underline {
        return None;
    }
    Some(text)
}

/// Whether `text` is like `Author: Ann`, and not a title like `Level 3: Hooks`.
fn is_property(text: &str, is_alone: bool) -> bool {
    let Some((key, value)) = text.split_once(':') else { return false };
    let is_known = key.split([' ', '/']).any(|word| is_in(PROPERTIES, word));
    // `Theme: snow`, among other lines.
    let has_space = value.is_empty() || value.starts_with(' ');
    let is_like_one = has_space && !key.contains(char::is_numeric) && !is_alone;
    key.is_empty() || is_known || is_like_one
}

/// The last `Title:` of `paragraph`, or else its last line that can be a title.
fn title_in(paragraph: &[Note]) -> Option<Title> {
    for note in paragraph.iter().rev() {
        if let Some(text) = title_property(note) {
            return Some(Title::on(note, text, Source::PropertyAbove));
        }
    }
    let is_alone = paragraph.len() == 1;
    let mut upwards = paragraph.iter().rev().filter_map(|note| {
        let text = as_title(note, is_alone)?;
        Some(Title::on(note, text, Source::LineAbove))
    });
    let last = upwards.next()?;
    // Many collections put a quoted name under the level's number: `; 12`, and then `'Hooks'`.
    if last.text.starts_with('\'')
        && let Some(mut title) = upwards.next()
    {
        title.text = format!("{} {}", title.text, last.text);
        title.lines.extend(last.lines);
        return Some(title);
    }
    Some(last)
}

/// The place after the last of `notes` that passes `test`, or 0 if none does.
fn after_last(notes: &[Note], test: impl Fn(&Note) -> bool) -> usize {
    notes.iter().rposition(test).map_or(0, |place| place + 1)
}

/// The heading of the board that follows `gap`. The first `taken` lines belong to the board before.
/// `is_first` says that the board is the first of its file.
pub fn heading(gap: &[Note], taken: usize, is_first: bool) -> Heading {
    // The last paragraph is `start..end`, and what the heading can have of it is `first..end`.
    let end = after_last(gap, |note| !note.is_blank());
    let start = after_last(&gap[..end], |note| note.is_blank() || note.is_comment);
    let touches_board = end == gap.len();
    // One line just above a board is its title, even if it reads as moves, like `Dull`.
    let is_lone_title = end - start == 1 && touches_board;
    let after_games = if is_first || is_lone_title {
        0
    } else {
        after_last(&gap[..end], |note| note.text().and_then(moves_on).is_some())
    };
    let first = start.max(after_games).max(taken).min(end);
    // Several lines that touch only the board before, or one of its games, are that board's notes.
    let is_notes = !is_first && !touches_board && (first > start || (start == 0 && end > 1));
    let mut notes = if is_notes { Vec::new() } else { gap[first..end].to_vec() };
    let title = title_in(&notes);
    let numbers = numbers_in(&notes);
    // If the paragraph touches the board before, or heads the file's first board, the lines above
    // the title are about that earlier board or about the collection.
    if (start == 0 || is_first)
        && let Some(title) = &title
    {
        let keeps_all = is_first && touches_board && title.source == Source::PropertyAbove;
        if !keeps_all {
            notes.retain(|note| note.line.number >= title.lines[0]);
        }
    }
    Heading { numbers, notes, title, is_firm: touches_board || !is_first }
}

/// The [`heading`] of a board that is not the first of its file.
pub fn later_heading(gap: &[Note], taken: usize) -> Heading {
    let is_first = false;
    heading(gap, taken, is_first)
}

/// A title that stands below its board.
pub struct TitleBelow {
    pub title: Title,
    /// How many lines of the gap there are up to the title's end.
    pub lines_taken: usize,
}

/// The title that `gap` gives the board above it.
/// `last` is how the level before that board was titled.
pub fn title_below(
    gap: &[Note],
    above: &Heading,
    last: Option<Source>,
    has_next: bool,
) -> Option<TitleBelow> {
    for (place, note) in gap.iter().enumerate() {
        let Some(text) = title_property(note) else { continue };
        if !titles_board_above(gap, place, above, has_next) {
            return None;
        }
        let title = Title::on(note, text, Source::PropertyBelow);
        return Some(TitleBelow { title, lines_taken: place + 1 });
    }
    let title = comment_below(gap, above, last, has_next)?;
    Some(TitleBelow { title, lines_taken: 1 })
}

/// Whether the first `Title:` of `gap`, which is at `place`, is for the board above it.
fn titles_board_above(gap: &[Note], place: usize, above: &Heading, has_next: bool) -> bool {
    let has_property_above =
        above.title.as_ref().is_some_and(|title| title.source == Source::PropertyAbove);
    if has_property_above && above.is_firm {
        return false;
    }
    let touches_this = !gap[..place].iter().any(Note::is_blank);
    let touches_next = !gap[place..].iter().any(Note::is_blank);
    let is_loose = !touches_next && !has_property_above;
    let next_has_its_own = gap[place + 1..].iter().any(|note| title_property(note).is_some());
    !has_next || touches_this || is_loose || next_has_its_own
}

/// The title in a line such as `; 12` just below a board, if the file is titled in that style.
fn comment_below(
    gap: &[Note],
    above: &Heading,
    last: Option<Source>,
    has_next: bool,
) -> Option<Title> {
    let first = gap.first()?;
    if !first.text()?.starts_with(';') {
        return None;
    }
    let is_alone = true;
    let text = as_title(first, is_alone)?;
    // `Level 1` and `Level 2` have the same stem.
    let stem = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    let starts_the_style = match &above.title {
        None => last.is_none(),
        Some(_) if above.is_firm || !has_next || gap.len() == 1 => false,
        // The lines at the top of the file were about the collection, if this is the style.
        Some(top) => later_heading(gap, 1).title.is_none() && stem(&top.text) != stem(text),
    };
    if !starts_the_style && last != Some(Source::CommentBelow) {
        return None;
    }
    Some(Title::on(first, text, Source::CommentBelow))
}

/// The numbers on the lines above a level: the horizon T, perhaps after the level's size.
fn numbers_in(paragraph: &[Note]) -> Vec<Number> {
    paragraph.iter().filter_map(|note| numbers_on(&note.line)).flatten().collect()
}

/// The numbers on a line that says nothing else, such as `5 5 12` or `T = 12 ; the horizon`.
fn numbers_on(line: &Line) -> Option<Vec<Number>> {
    let text = line.text.split(['#', ';']).next()?.to_ascii_lowercase();
    let mut numbers = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || ",=:".contains(c)) {
        if ["", "t", "n", "horizon"].contains(&word) {
            continue;
        }
        // `inf`, `nan` and `1e5` parse too, but are titles.
        if word.parse::<f64>().is_err() || word.contains(['n', 'e']) {
            return None;
        }
        numbers.push(Number { line: line.number, text: word.to_owned() });
    }
    Some(numbers)
}

/// The horizon T, once any size before it has been checked against the level's.
pub fn horizon(numbers: &[Number], level: &Level) -> Result<Option<usize>, Fault> {
    let Some(&Number { line, .. }) = numbers.last() else { return Ok(None) };
    let mut values: Vec<usize> = Vec::new();
    for Number { text, .. } in numbers {
        let Ok(value) = text.parse() else {
            return Err(Fault::new(line, format!("{text} is not a number of moves or squares")));
        };
        values.push(value);
    }
    let height = level.height();
    let width = level.width;
    let advice = "this should be T, or the size and then T";
    match values[..] {
        [horizon] => Ok(Some(horizon)),
        [side, horizon] if side == height || side == width => Ok(Some(horizon)),
        [a, b, horizon] if [(a, b), (b, a)].contains(&(height, width)) => Ok(Some(horizon)),
        _ => Err(Fault::new(line, format!("{advice}, and the level is {height}x{width}"))),
    }
}
