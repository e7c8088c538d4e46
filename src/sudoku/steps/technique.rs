//! The kinds of step, their names, and how hard each is.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    /// The only place for a digit in a box or a region, or the last cell of any house.
    HiddenSingleInBox,
    /// The only place for a digit in a row or a column.
    HiddenSingleInLine,
    /// The only candidate of a cell.
    NakedSingle,
    /// What a cage, a dot or a line allows its own cells.
    SimpleRule,
    LockedCandidates,
    /// What an arrow, a sandwich or the like allows its cells, or a sum that the cages imply.
    Arithmetic,
    /// A pair, a triple or a quad, by its size.
    NakedSubset(usize),
    HiddenSubset(usize),
    /// An X-wing, a swordfish or a jellyfish, by its size.
    Fish(usize),
    XyWing,
    XyzWing,
    UniqueRectangle,
    /// An assumption that fails after this many deductions.
    Chain(usize),
    /// An assumption that only the SAT solver refutes.
    Refutation,
}

impl Technique {
    /// The easiest first. The order also settles which of two with one difficulty is the harder.
    pub const BY_NAME: [(&str, Self); 20] = [
        ("hidden-single-in-box", Self::HiddenSingleInBox),
        ("hidden-single", Self::HiddenSingleInLine),
        ("naked-single", Self::NakedSingle),
        ("rule", Self::SimpleRule),
        ("locked-candidates", Self::LockedCandidates),
        ("arithmetic", Self::Arithmetic),
        ("naked-pair", Self::NakedSubset(2)),
        ("hidden-pair", Self::HiddenSubset(2)),
        ("x-wing", Self::Fish(2)),
        ("naked-triple", Self::NakedSubset(3)),
        ("hidden-triple", Self::HiddenSubset(3)),
        ("swordfish", Self::Fish(3)),
        ("xy-wing", Self::XyWing),
        ("xyz-wing", Self::XyzWing),
        ("unique-rectangle", Self::UniqueRectangle),
        ("naked-quad", Self::NakedSubset(4)),
        ("hidden-quad", Self::HiddenSubset(4)),
        ("jellyfish", Self::Fish(4)),
        ("chain", Self::Chain(0)),
        ("refutation", Self::Refutation),
    ];

    /// The technique's index in [`Self::BY_NAME`]. Chains of all lengths have the same rank.
    pub fn rank(self) -> usize {
        let kind = match self {
            Self::Chain(_) => Self::Chain(0),
            other => other,
        };
        Self::BY_NAME.iter().take_while(|&&(_, known)| known != kind).count()
    }

    pub fn name(self) -> &'static str {
        let (name, _) = Self::BY_NAME[self.rank()];
        name
    }

    /// How hard one such step is, on the scale of ratings, which runs from 0 to 100.
    pub fn difficulty(self) -> f64 {
        match self {
            Self::HiddenSingleInBox => 1.0,
            Self::HiddenSingleInLine => 6.0,
            Self::NakedSingle => 11.0,
            Self::SimpleRule => 15.0,
            Self::LockedCandidates => 20.0,
            Self::Arithmetic => 24.0,
            Self::NakedSubset(2) | Self::HiddenSubset(2) => 25.0,
            Self::Fish(2) => 35.0,
            Self::NakedSubset(3) | Self::HiddenSubset(3) | Self::Fish(3) => 37.0,
            Self::XyWing | Self::XyzWing => 41.0,
            Self::UniqueRectangle => 43.0,
            Self::NakedSubset(_) | Self::HiddenSubset(_) | Self::Fish(_) => 45.0,
            // The shortest chain gets 50, and longer ones come ever closer to 90.
            Self::Chain(length) => 90.0 - 40.0 / (0.8 + length.max(2) as f64 / 10.0),
            Self::Refutation => 95.0,
        }
    }
}
