//! The flags that are about one puzzle: its formula, its proof, an outside solver and a picture.

pub mod formula;
