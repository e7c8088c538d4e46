//! Python writes `NaN` and `Infinity` into its JSON, where they are not allowed.

use std::borrow::Cow;

use regex::{Captures, regex};

/// `text` with a blank string in place of each `NaN` and `Infinity`. Every byte keeps its place.
pub fn as_strict_json(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    // Strings are matched too, so that a word inside one is left alone.
    let strings_and_words = regex!(r#""(?:\\.|[^"\\])*"?|NaN|-?Infinity"#);
    strings_and_words.replace_all(text, |found: &Captures| {
        let found = &found[0];
        if found.starts_with('"') {
            found.to_owned()
        } else {
            format!("\"{}\"", " ".repeat(found.len() - 2))
        }
    })
}
