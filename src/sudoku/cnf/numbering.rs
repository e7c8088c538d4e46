//! Which variable stands for which digit in which cell, and how that is told from the clauses.

use std::rc::Rc;
use std::str::FromStr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Expression, Submission, too_weak};
use crate::sat::dimacs::{Clause, Dimacs};
use crate::sat::{Limit, Stop};
use crate::sudoku::rules::{Rule, Rules};
use crate::sudoku::{BoxSize, Digit, MIN_SIDE, Shape};

/// The rules of this side are three million clauses.
pub const LARGEST_SIDE: usize = 36;
const ORDERS: [[char; 3]; 6] = [
    ['r', 'c', 'd'],
    ['d', 'r', 'c'],
    ['r', 'd', 'c'],
    ['c', 'r', 'd'],
    ['d', 'c', 'r'],
    ['c', 'd', 'r'],
];

#[derive(Clone, Debug)]
pub struct Numbering {
    pub text: String,
    expression: Expression,
}

impl FromStr for Numbering {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self { expression: text.parse()?, text: text.replace(char::is_whitespace, "") })
    }
}

impl Numbering {
    /// The number of each variable, cell by cell and digit by digit. The error says why it has none.
    pub fn variables(&self, shape: Shape) -> Result<Vec<u32>, String> {
        let (side, mut seen) = (shape.side(), FxHashMap::default());
        let name =
            |index: usize| format!("{} is {}", shape.short_name(index / side), index % side + 1);
        let number = |index: usize| {
            let (cell, digit) = (index / side, index % side + 1);
            let number = self.expression.at([
                cell / side % side + 1,
                cell % side + 1,
                digit,
                cell / shape.area() + 1,
            ]);
            match (u32::try_from(number), seen.insert(number, index)) {
                (_, Some(other)) => Err(format!(
                    "it gives {number} to both '{}' and '{}'",
                    name(other),
                    name(index)
                )),
                (Ok(number @ 1..), None) => Ok(number),
                _ => Err(format!(
                    "it gives {number} to '{}'; r, c, d and g count from 1",
                    name(index)
                )),
            }
        };
        (0..shape.cells() * side).map(number).collect()
    }

    /// The dense numberings and the decimal ones, in each order, the commonest first.
    fn usual(shape: Shape) -> Vec<Self> {
        let (side, mut texts) = (shape.side(), Vec::new());
        let decimal = if side < 10 { 10 } else { 100 };
        for [a, b, c] in ORDERS {
            for base in [side, decimal, side + 1] {
                let (square, cube) = (base.pow(2), base.pow(3));
                let grids = match shape.grids {
                    1 => vec![String::new()],
                    _ => vec![format!("{cube}*(g-1)+"), format!("{cube}*g+")],
                };
                for grid in grids {
                    texts.push(format!("{grid}{square}*({a}-1)+{base}*({b}-1)+{c}"));
                    texts.push(format!("{grid}{square}*{a}+{base}*{b}+{c}"));
                }
            }
        }
        let mut seen = FxHashSet::default();
        texts
            .iter()
            .filter(|text| seen.insert(*text))
            .filter_map(|text| text.parse().ok())
            .collect()
    }
}

/// One way to take a formula.
type Interpretation = (Rc<Rules>, Numbering);

/// What the flags say about the formulas that are marked. The rest is inferred for each.
#[derive(Clone)]
pub struct Setting {
    pub shape: Option<Shape>,
    pub grids: usize,
    pub rules: Vec<Rule>,
    pub givens: Option<Vec<Digit>>,
    pub numbering: Option<Numbering>,
}

impl Setting {
    /// `file` under the side and the numbering that [fit](Self::fit) it best. `None` if there is none
    /// under which it is much like a Sudoku.
    pub fn read(&self, file: &Dimacs, limit: Limit) -> Result<Option<Submission>, Stop> {
        let (_, best) = self.best_fits(file, limit)?;
        let (mut chosen, is_tie) = (None, best.len() > 1);
        for (rules, numbering) in best {
            let formula = Submission::new(file, rules, numbering);
            // Helper variables can hide the clauses that would tell two numberings apart.
            let boxes = match is_tie && formula.helpers() > 0 {
                true => too_weak::boxes_that_follow(&formula.without_givens(), limit)?,
                false => 0,
            };
            let merit = (boxes, is_tie && !formula.demands(None).has_a_clash());
            chosen = chosen.filter(|(most, _)| *most >= merit).or(Some((merit, formula)));
        }
        Ok(chosen.map(|chosen| chosen.1))
    }

    /// Whether a formula that was read as one grid is much more like a pair.
    pub fn is_more_like_a_pair(&self, file: &Dimacs, formula: &Submission, limit: Limit) -> bool {
        let fit = |grids: usize| {
            let shape = Some(Shape::new(formula.rules.shape().boxes()?, grids));
            let setting = Self { shape, grids, numbering: None, givens: None, rules: Vec::new() };
            Some(setting.best_fits(file, limit).ok()?.0)
        };
        self.grids == 1
            && formula.helpers() >= formula.grid_variables()
            && fit(1).zip(fit(2)).is_some_and(|(one, two)| one > 0 && two > one + one / 4)
    }

    fn best_fits(&self, file: &Dimacs, limit: Limit) -> Result<(i64, Vec<Interpretation>), Stop> {
        let literals = file.clauses.iter().flat_map(|clause| &clause.literals);
        let used = FxHashSet::from_iter(literals.map(|literal| literal.unsigned_abs()));
        let telling = telling_clauses(file);
        // In tenths. A formula that was simplified by its givens has lost many of its variables.
        let least_share = match (self.shape, &self.numbering, &self.givens) {
            (Some(_), Some(_), _) => 0,
            (_, _, Some(_)) => 2,
            _ => 6,
        };
        let (mut most, mut best) = (i64::MIN, Vec::new());
        for shape in self.shapes() {
            let is_most = |count: usize| count * 10 >= shape.cells() * shape.side() * least_share;
            let rules = is_most(used.len()).then(|| Rules::checked(shape, self.rules.clone()));
            let Some(Ok(rules)) = rules else { continue };
            let given = self.numbering.clone().map(|given| vec![given]);
            for numbering in given.unwrap_or_else(|| Numbering::usual(shape)) {
                limit.check()?;
                let Ok(numbers) = numbering.variables(shape) else { continue };
                let has_most =
                    is_most(numbers.iter().filter(|number| used.contains(number)).count());
                let Some(fit) = has_most.then(|| self.fit(&telling, &rules, &numbers)) else {
                    continue;
                };
                if fit >= most && (self.numbering.is_some() || fit >= shape.cells() as i64) {
                    best.truncate(if fit > most { 0 } else { best.len() });
                    best.push((Rc::clone(&rules), numbering));
                    most = fit;
                }
            }
        }
        Ok((most, best))
    }

    fn shapes(&self) -> Vec<Shape> {
        let usual = (MIN_SIDE..=LARGEST_SIDE).filter_map(BoxSize::usual);
        let boxes = usual
            .flat_map(|flat| [Some(flat), (flat.rows != flat.columns).then(|| flat.transposed())]);
        let boxes = boxes.flatten().filter(|boxes| self.grids == 1 || boxes.rows == boxes.columns);
        self.shape.map_or_else(
            || boxes.map(|boxes| Shape::new(boxes, self.grids)).collect(),
            |shape| vec![shape],
        )
    }

    /// If the grid's variables have these `numbers`, two points for each of `clauses` that is in
    /// the extended encoding, less one for each other clause that is about the grid alone.
    fn fit(&self, clauses: &[&Clause], rules: &Rules, numbers: &[u32]) -> i64 {
        let (side, houses) = (rules.shape().side(), rules.houses());
        let places = FxHashMap::from_iter(
            (0..).zip(numbers).map(|(index, &number)| (number, (index / side, index % side))),
        );
        let mut placed: Vec<(usize, usize)> = Vec::new();
        let points = |Clause { literals, .. }: &Clause| {
            placed.clear();
            placed.extend(literals.iter().map_while(|literal| places.get(&literal.unsigned_abs())));
            let Some(&(cell, digit)) = placed.first().filter(|_| placed.len() == literals.len())
            else {
                return 0;
            };
            let is_signed = |length: usize, sign: i32| {
                literals.len() == length && literals.iter().all(|literal| literal.signum() == sign)
            };
            let all_cells = |test: &dyn Fn(usize) -> bool| placed.iter().all(|other| test(other.0));
            let is_in =
                |house: usize| all_cells(&|other| houses.around(other).any(|own| own == house));
            let is_a_peer =
                |other: usize| other == cell || rules.peers(cell).any(|peer| peer == other);
            let is_a_group = || {
                let is_one_digit = placed.iter().all(|other| other.1 == digit);
                all_cells(&|other| other == cell)
                    || (is_one_digit && (houses.around(cell).any(is_in) || all_cells(&is_a_peer)))
            };
            match &self.givens {
                Some(givens) if is_signed(1, 1) && usize::from(givens[cell]) == digit + 1 => 2,
                _ if literals.len() == 1 => 0,
                _ if (is_signed(2, -1) || is_signed(side, 1)) && is_a_group() => 2,
                _ => -1,
            }
        };
        clauses.iter().copied().map(points).sum()
    }
}

/// The clauses from which a numbering can be told. Clauses among helpers can pass for those of a grid,
/// but helpers are in no long positive clause. So if most cells seem to have their "some digit" clause,
/// the variables of those are taken to be the grid's.
fn telling_clauses(file: &Dimacs) -> Vec<&Clause> {
    let is_long =
        |literals: &&Vec<i32>| literals.len() > 3 && literals.iter().all(|&literal| literal > 0);
    let long = Vec::from_iter(file.clauses.iter().map(|clause| &clause.literals).filter(is_long));
    let side = long.iter().map(|literals| literals.len()).max().unwrap_or(LARGEST_SIDE);
    let grid = FxHashSet::from_iter(long.iter().copied().flatten());
    let is_telling = |Clause { literals, .. }: &&Clause| {
        2 * long.len() < side * side
            || literals.len() == 1
            || literals.iter().all(|literal| grid.contains(&literal.abs()))
    };
    file.clauses.iter().filter(is_telling).collect()
}
