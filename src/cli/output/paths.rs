//! Paths as the command line and messages have them.

use std::path::Path;

use crate::input::printable;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
