//! The files of a folder, by the last number in their names: `case10.txt` and `out_010.txt` are 10.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct NumberedFiles {
    /// In rising order. Several files may have one number.
    pub by_number: BTreeMap<Number, Vec<PathBuf>>,
    /// Files with no number, hidden files, and whatever is no ordinary file.
    pub left_out: Vec<PathBuf>,
}

/// A number of any length, without zeros in front. The fields are in the order that sorts by value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number {
    length: usize,
    digits: String,
}

impl NumberedFiles {
    pub fn in_folder(folder: &Path) -> io::Result<Self> {
        let mut paths = Vec::new();
        for entry in folder.read_dir()? {
            paths.push(entry?.path());
        }
        paths.sort();
        let mut files = Self::default();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            // macOS writes a hidden `._out1.txt` beside `out1.txt`, and editors a backup `out1.txt~`.
            // A pipe might never end.
            let is_ordinary = !name.starts_with('.') && !name.ends_with('~') && path.is_file();
            match last_number(&name) {
                Some(number) if is_ordinary => {
                    files.by_number.entry(number).or_default().push(path)
                }
                _ => files.left_out.push(path),
            }
        }
        Ok(files)
    }
}

fn last_number(name: &str) -> Option<Number> {
    let last = name.rsplit(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())?;
    let digits = last.trim_start_matches('0');
    Some(Number { length: digits.len(), digits: digits.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_go_by_the_value_of_their_last_number() {
        assert_eq!(last_number("hw2_case010.txt"), last_number("10"));
        assert!(last_number("out0") < last_number("out9") && last_number("9") < last_number("10"));
        assert!(last_number("99999999999999999999998") < last_number("99999999999999999999999"));
        assert_eq!(last_number("notes.md"), None);
    }
}
