//! Run lengths, as rows and moves use them: `3#` is `###`, and `2(3(#-)#)` is `#-#-#-##-#-#-#`.

/// Expands `text`, and refuses before the result would pass `most` characters, with `too_long`.
pub fn expand(text: &str, most: usize, too_long: impl Fn() -> String) -> Result<Vec<char>, String> {
    let mut expanded: Vec<char> = Vec::new();
    // Where each open group starts, and its count.
    let mut groups: Vec<(usize, usize)> = Vec::new();
    let mut count: Option<usize> = None;
    for c in text.chars() {
        if let Some(digit) = c.to_digit(10) {
            count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
            continue;
        }
        let (start, times) = match (c, count.take()) {
            (_, Some(0)) => return Err("a run length is 0".into()),
            ('(', times) => {
                groups.push((expanded.len(), times.unwrap_or(1)));
                continue;
            }
            (')', Some(_)) => return Err("a run length stands before ')'".into()),
            (')', None) => groups.pop().ok_or("')' has no '('")?,
            (_, times) => {
                expanded.push(c);
                (expanded.len() - 1, times.unwrap_or(1))
            }
        };
        let length = expanded.len() - start;
        if length.saturating_mul(times) > most - start.min(most) {
            return Err(too_long());
        }
        for _ in 1..if length == 0 { 0 } else { times } {
            expanded.extend_from_within(start..start + length);
        }
    }
    match (groups.is_empty(), count) {
        (false, _) => Err("'(' is not closed".into()),
        (_, Some(_)) => Err("a run length has nothing after it".into()),
        _ => Ok(expanded),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_groups_nest() {
        let expanded = String::from_iter(expand("2(3(#-)#)10$", 99, String::new).unwrap());
        assert_eq!(expanded, "#-#-#-##-#-#-#$$$$$$$$$$");
    }

    #[test]
    fn huge_counts_are_refused_or_cost_nothing() {
        assert_eq!(expand("999999999(999999999#)", 99, || "long".into()), Err("long".into()));
        assert_eq!(expand("99999999999999999999999()", 99, String::new), Ok(Vec::new()));
    }
}
