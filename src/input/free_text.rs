//! Free text, such as a model's reply, with a puzzle or an answer somewhere in it.

/// What is inside the last `<answer>` tags, or all of `text` if there are none.
pub fn answer_part(text: &str) -> &str {
    let lower = text.to_ascii_lowercase();
    let end = lower.rfind("</answer>").unwrap_or(text.len());
    lower[..end].rfind("<answer>").map_or(text, |start| &text[start + "<answer>".len()..end])
}

/// `text` with lists, and what follows a colon, on lines of their own, and without the marks that
/// only dress up a word. Readers that go line by line can then tell them from the words around.
pub fn set_apart(text: &str) -> String {
    let text = text
        .replace("\\n", "\n")
        .replace("[[", "\n\n[[")
        .replace("]]", "]]\n\n")
        .replace("<answer>", "\n")
        .replace("</answer>", "\n");
    let bare = |word: &str| {
        let inner = word
            .trim_matches(['*', '`', '$', '"'])
            .trim_start_matches("\\boxed{")
            .trim_end_matches(['}', '*', '`', '$', '"']);
        let is_square = |text: &str| text.len().isqrt().pow(2) == text.len();
        let inner = inner
            .strip_suffix(['.', ',', '!'])
            .map(|rest| rest.trim_end_matches(['}', '*', '`', '$', '"']))
            .filter(|rest| is_square(rest) && !is_square(inner))
            .unwrap_or(inner);
        if inner.len() >= 16 && is_square(inner) && inner.contains(char::is_numeric) {
            format!("\n{inner}\n")
        } else {
            word.to_owned()
        }
    };
    let line = |line: &str| {
        let is_lead_in = |(words, _): &(&str, &str)| {
            words.len() > 3 && !words.ends_with(|c: char| c.is_ascii_digit())
        };
        let line = line
            .rsplit_once(':')
            .filter(is_lead_in)
            .map_or(line.to_owned(), |(words, rest)| format!("{words}:\n{rest}"));
        Vec::from_iter(line.split(' ').map(bare)).join(" ")
    };
    Vec::from_iter(text.lines().map(line)).join("\n")
}
