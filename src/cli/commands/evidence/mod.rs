//! The flags that are about one puzzle: its formula, its proof, an outside solver and a picture.

mod flags;
mod formula;
mod side_file;

pub use flags::EvidenceFlags;
pub use formula::{Evidence, OutsideAnswer};
pub use side_file::SideFile;
