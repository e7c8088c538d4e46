//! Records: the rows of a table and the objects of a JSON file.

mod node;

pub use node::{Node, member};
