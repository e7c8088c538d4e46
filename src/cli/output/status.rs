//! How a puzzle came out, and the exit code that says so.

use serde::Serialize;

/// From the mildest to the gravest. A batch exits with its gravest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    #[default]
    Solved,
    /// An answer passed `verify`.
    Right,
    Unsolvable,
    Multiple,
    /// An answer failed `verify`.
    Wrong,
    Unknown,
    Invalid,
}

impl Status {
    pub const ALL: [Self; 7] = [
        Self::Solved,
        Self::Right,
        Self::Unsolvable,
        Self::Multiple,
        Self::Wrong,
        Self::Unknown,
        Self::Invalid,
    ];

    /// The exit code.
    pub fn code(self) -> u8 {
        match self {
            Self::Solved | Self::Right => 0,
            Self::Unsolvable | Self::Multiple | Self::Wrong => 1,
            Self::Invalid => 2,
            Self::Unknown => 3,
        }
    }

    /// The same word as in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Right => "right",
            Self::Unsolvable => "unsolvable",
            Self::Multiple => "multiple",
            Self::Wrong => "wrong",
            Self::Unknown => "unknown",
            Self::Invalid => "invalid",
        }
    }

    /// What stands before the reason on standard error.
    pub fn prefix(self) -> &'static str {
        if self == Self::Invalid { "error: " } else { "" }
    }

    /// What stands on standard output when there is no answer to print.
    pub fn words(self) -> &'static str {
        match self {
            Self::Solved => "Solved",
            Self::Right => "Right",
            Self::Unsolvable => "No solution",
            Self::Multiple => "Multiple solutions",
            Self::Wrong => "Wrong",
            Self::Unknown => "Gave up",
            Self::Invalid => "Invalid",
        }
    }
}
