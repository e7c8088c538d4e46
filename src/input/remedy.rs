//! What would mend a fault in a file. Readers say it as a value, and the command line words it.

/// What the user could do about a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Say which field of a record holds the puzzle.
    NameTheField,
    /// Say which of several fields is the one to read.
    ChooseTheField,
    /// Start the names of the added fields with something else, as one of them is taken.
    ChangeThePrefix,
    /// The file is a formula, which can be marked.
    MarkTheFormula,
    /// The file has only the givens of a formula.
    AddTheRules,
    /// The file is a solver's model, which can be decoded.
    DecodeTheModel,
    /// One grid was expected, but the file seems to have two.
    ReadAsAPair,
    /// A pair was expected, but the rows are those of one grid.
    ReadAsOneGrid,
    /// A pair was expected, but what was read in full has turned out to be one grid.
    SolveAsOneGrid,
    /// The file is surely a jigsaw.
    ReadAsAJigsaw,
    /// Only a jigsaw can have a side like this.
    MayBeAJigsaw,
    /// State the boxes of a 27x27 grid, which looks like pencil marks.
    StateBoxesOf27,
    /// State this k, against what the file says.
    StateK(usize),
    /// Apply the rule that goes by this name.
    ApplyRule(String),
    /// Apply a rule of the whole grid that a column seems to state.
    ApplySomeRule,
    /// Say whether a level is in the course form or in XSB.
    ChooseADialect,
    /// Say what a symbol in a level stands for.
    DefineTheSymbol,
    /// Say that `P` is a player who stands on no goal.
    DefineAPlainPlayer,
    /// The lines may be a level in symbols of its own.
    MayNeedALegend,
    /// This entry of a legend would have the level read as spaced.
    AddToTheLegend(String),
    /// The file seems to hold this kind of puzzle, which is not the kind that was asked for.
    ReadAs(Kind),
}

/// The kinds of puzzle that each need a command or a flag of their own to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Sudoku,
    Pair,
    Jigsaw,
    Killer,
    Level,
}
