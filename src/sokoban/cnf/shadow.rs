//! The *shadow game*: boxes of our own, whose squares follow from the player's squares alone.
//!
//! Each new variable is only a name for an "and" or an "or" of earlier ones (Tseitin's encoding). So
//! the shadow game takes no model away from the formula that it is added to. The rules of a step are
//! not added at all. They are handed to the caller, who asks whether they follow, or requires them.

use super::Submission;
use crate::sat::{Fact, Lit, Sink};
use crate::sokoban::Direction;
use crate::sokoban::board::{Board, Cell};

const FALSE: Fact = Fact::Known(false);

/// The game at one time.
pub struct Shadow<'a> {
    board: &'a Board,
    /// For each cell, whether the player is there. It is false where no legal run can have got yet.
    pub player: Vec<Fact>,
    pub boxes: Vec<Fact>,
}

/// The rules of one step, as clauses.
#[derive(Default)]
pub struct Rules {
    pub clauses: Vec<Vec<Lit>>,
}

impl Rules {
    /// Adds "one of `facts` holds", unless that is known already.
    fn any(&mut self, facts: impl IntoIterator<Item = Fact>) {
        let facts: Vec<Fact> = facts.into_iter().collect();
        if !facts.contains(&Fact::Known(true)) {
            self.clauses.push(facts.into_iter().filter_map(Fact::lit).collect());
        }
    }
}

impl<'a> Shadow<'a> {
    /// The game at time 0, and the rules that put the formula's player on the first square alone.
    pub fn start(formula: &'a Submission) -> (Self, Rules) {
        let board = &formula.board;
        let mut shadow = Self { board, player: Vec::new(), boxes: Vec::new() };
        let mut rules = Rules::default();
        for (cell, &is_here) in formula.player[0].iter().enumerate() {
            let is_start = cell == board.start.player;
            rules.any([if is_start { is_here } else { !is_here }]);
            shadow.player.push(Fact::Known(is_start));
            shadow.boxes.push(Fact::Known(board.start.has_box(cell)));
        }
        (shadow, rules)
    }

    /// The rules for a step to `next`, which is the formula's player one time later. If the player is
    /// on exactly one cell now, they hold just when `next` is one cell too, by a legal move or a wait.
    pub fn rules(&self, next: &[Fact]) -> Rules {
        let mut rules = Rules::default();
        for cell in 0..self.board.len() {
            // The player goes on to a cell nearby.
            let nearby = self.nearby(cell);
            rules.any(nearby.iter().map(|&to| next[to]).chain([!self.player[cell]]));
        }
        for (cell, &is_there_next) in next.iter().enumerate().take(self.board.len()) {
            // The player comes from a cell nearby.
            let nearby = self.nearby(cell);
            rules.any(nearby.iter().map(|&from| self.player[from]).chain([!is_there_next]));
        }
        for cell in 0..self.board.len() {
            // The player goes to only one of them.
            let nearby = self.nearby(cell);
            for (place, &first) in nearby.iter().enumerate() {
                for &second in &nearby[place + 1..] {
                    rules.any([!self.player[cell], !next[first], !next[second]]);
                }
            }
        }
        for cell in 0..self.board.len() {
            // No box is pushed into a wall or another box.
            for to in Direction::ALL {
                let Some(ahead) = self.board.beside(cell, to) else { continue };
                let is_blocked = match self.board.beside(ahead, to) {
                    Some(beyond) => self.boxes[beyond],
                    None => Fact::Known(true),
                };
                rules.any([!self.player[cell], !next[ahead], !self.boxes[ahead], !is_blocked]);
            }
        }
        rules
    }

    /// The game after a step to `next`. It means something only if the step obeys the rules.
    pub fn after(&self, next: &[Fact], sink: &mut impl Sink) -> Self {
        let mut player = Vec::new();
        for (cell, &is_here) in next.iter().enumerate() {
            // No legal run is here yet, and a known false saves variables.
            let is_too_far = self.nearby(cell).iter().all(|&from| self.player[from] == FALSE);
            player.push(if is_too_far { FALSE } else { is_here });
        }
        let mut boxes = Vec::new();
        for cell in 0..self.board.len() {
            // A box is here if it stays, or if it is pushed here from some side.
            let mut ways = vec![all(sink, &[self.boxes[cell], !player[cell]])];
            for side in Direction::ALL {
                if let Some(from) = self.board.beside(cell, side)
                    && let Some(behind) = self.board.beside(from, side)
                {
                    ways.push(all(sink, &[self.player[behind], player[from], self.boxes[from]]));
                }
            }
            boxes.push(any(sink, &ways));
        }
        Self { board: self.board, player, boxes }
    }

    /// For each cell that is no goal, whether a box is there. The game is won if none is.
    pub fn boxes_off_goals(&self) -> Vec<Fact> {
        let cells = (0..self.board.len()).filter(|&cell| !self.board.is_goal[cell]);
        cells.map(|cell| self.boxes[cell]).collect()
    }

    /// `cell` and its neighbours.
    fn nearby(&self, cell: Cell) -> Vec<Cell> {
        self.board.around(cell).chain([cell]).collect()
    }
}

/// A fact that holds just when all of `facts` do.
fn all(sink: &mut impl Sink, facts: &[Fact]) -> Fact {
    if facts.contains(&FALSE) {
        return FALSE;
    }
    let lits: Vec<Lit> = facts.iter().filter_map(|fact| fact.lit()).collect();
    match lits[..] {
        [] => Fact::Known(true),
        [only] => Fact::Open(only),
        _ => {
            let all = sink.new_lit();
            let mut unless_one_fails = vec![all];
            for lit in lits {
                sink.add(&[!all, lit]);
                unless_one_fails.push(!lit);
            }
            sink.add(&unless_one_fails);
            Fact::Open(all)
        }
    }
}

/// A fact that holds just when one of `facts` does, which is when not all of them fail.
fn any(sink: &mut impl Sink, facts: &[Fact]) -> Fact {
    let failures: Vec<Fact> = facts.iter().map(|&fact| !fact).collect();
    !all(sink, &failures)
}
