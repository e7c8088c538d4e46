//! Moves as people and models write them: in words, after a count, or at the end of a reply.

use crate::sokoban::level::Direction;

fn direction_of_word(word: &str) -> Option<Direction> {
    let place =
        ["up", "down", "left", "right"].iter().position(|name| word.eq_ignore_ascii_case(name))?;
    Some(Direction::ALL[place])
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn letters(word: &str) -> Option<Vec<Direction>> {
    word.chars().map(Direction::of_letter).collect()
}

/// The moves of a text that is nothing but words for them, or a count and then so many letters.
pub fn whole(text: &str) -> Option<Vec<Direction>> {
    let first = text.split_whitespace().next()?;
    let count: Option<usize> = first.trim_end_matches([':', ',']).parse().ok();
    let rest = if count.is_some() { text.trim_start().strip_prefix(first)? } else { text };
    let in_words: Option<Vec<Direction>> = words(rest).map(direction_of_word).collect();
    let in_letters = || {
        count
            .filter(|_| !rest.contains('('))
            .and(words(rest).map(letters).collect::<Option<Vec<_>>>())
            .map(|moves| moves.concat())
    };
    in_words
        .or_else(in_letters)
        .filter(|moves| count.map_or(!moves.is_empty(), |count| count == moves.len()))
}

/// The last run of moves in prose. Numbers and words such as "then" may stand between them.
pub fn last_in(text: &str) -> Option<Vec<Direction>> {
    let (mut runs, mut is_open) = (Vec::<Vec<Direction>>::new(), false);
    for line in text.lines() {
        // A plan in letters does not go on in words, nor does it span a paragraph.
        is_open &= !line.trim().is_empty();
        for word in words(line) {
            let moves = direction_of_word(word)
                .map(|direction| vec![direction])
                .or_else(|| letters(word).filter(|_| word != "dull"));
            let is_filler = word.parse::<u32>().is_ok()
                || ["then", "and", "move", "push", "step", "go"].contains(&&*word.to_lowercase());
            match (moves, runs.last_mut()) {
                (Some(moves), Some(run)) if is_open => run.extend(moves),
                (Some(moves), _) => {
                    runs.push(moves);
                    is_open = true;
                }
                (None, _) => is_open &= is_filler,
            }
        }
    }
    // One "right" or "left" after the plan is more likely a word than another plan.
    let last = runs.iter().rposition(|run| run.len() > 1).or(runs.len().checked_sub(1))?;
    Some(runs.swap_remove(last))
}
