//! A problem as the engines get it. It is always a minimisation.

use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Column {
    pub lo: f64,
    pub hi: f64,
    pub cost: f64,
    pub is_integer: bool,
}

impl Column {
    pub const FREE: Column =
        Column { lo: f64::NEG_INFINITY, hi: f64::INFINITY, cost: 0.0, is_integer: false };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sense {
    AtMost,
    Equal,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    /// Columns, which differ, with their coefficients.
    pub terms: Vec<(usize, f64)>,
    pub sense: Sense,
    pub rhs: f64,
}

/// How far a value may miss, relative to the numbers that made it.
pub(crate) const TOLERANCE: f64 = 1e-6;
/// Engines take a bound of this size for none.
pub(crate) const INFINITE: f64 = 1e20;

impl Row {
    pub fn slack(&self, values: &[f64]) -> f64 {
        self.rhs - self.terms.iter().map(|&(column, factor)| factor * values[column]).sum::<f64>()
    }

    /// The slack that counts as none.
    pub fn margin(&self, values: &[f64]) -> f64 {
        TOLERANCE
            * self.terms.iter().map(|&(column, factor)| (factor * values[column]).abs()).fold(1.0, f64::max)
    }

    pub fn holds(&self, values: &[f64]) -> bool {
        self.holds_within(values, self.margin(values))
    }

    fn holds_within(&self, values: &[f64], margin: f64) -> bool {
        let slack = self.slack(values);
        (slack >= -margin || self.sense == Sense::AtLeast) && (slack <= margin || self.sense == Sense::AtMost)
    }
}

/// At most `width` of the columns are other than zero, and those are neighbours.
#[derive(Clone, Debug)]
pub(crate) struct OrderedSet {
    pub width: usize,
    pub columns: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub columns: Vec<Column>,
    pub rows: Vec<Arc<Row>>,
    /// The products in the objective: two columns in order, and a coefficient. No pair comes twice.
    pub squares: Vec<(usize, usize, f64)>,
    pub sets: Vec<OrderedSet>,
}

impl Model {
    pub fn has_integers(&self) -> bool {
        self.columns.iter().any(|column| column.is_integer)
    }

    pub fn relaxed(&self) -> Model {
        let columns = self.columns.iter().map(|&column| Column { is_integer: false, ..column }).collect();
        Model { columns, ..self.clone() }
    }

    pub fn without_objective(&self) -> Model {
        let columns = self.columns.iter().map(|&column| Column { cost: 0.0, ..column }).collect();
        Model { columns, squares: Vec::new(), ..self.clone() }
    }

    pub fn negate_objective(&mut self) {
        self.columns.iter_mut().for_each(|column| column.cost = -column.cost);
        self.squares.iter_mut().for_each(|square| square.2 = -square.2);
    }

    pub fn cost(&self, values: &[f64]) -> f64 {
        let linear: f64 = self.columns.iter().zip(values).map(|(column, value)| column.cost * value).sum();
        linear + self.squares.iter().map(|&(i, j, factor)| factor * values[i] * values[j]).sum::<f64>()
    }

    pub fn reduced_costs(&self, values: &[f64], duals: &[f64]) -> Vec<f64> {
        let mut costs: Vec<f64> = self.columns.iter().map(|column| column.cost).collect();
        for &(i, j, factor) in &self.squares {
            costs[i] += factor * values[j];
            costs[j] += factor * values[i];
        }
        for (row, dual) in self.rows.iter().zip(duals) {
            row.terms.iter().for_each(|&(column, factor)| costs[column] -= factor * dual);
        }
        costs
    }

    /// Whether values meet the bounds, the integrality and the rows.
    pub fn admits(&self, values: &[f64]) -> bool {
        let fits = |(column, &value): (&Column, &f64)| {
            let margin = TOLERANCE * value.abs().max(1.0);
            value.is_finite()
                && (column.lo - margin..=column.hi + margin).contains(&value)
                && (!column.is_integer || (value - value.round()).abs() <= 10.0 * TOLERANCE)
        };
        values.len() == self.columns.len()
            && self.columns.iter().zip(values).all(fits)
            && self.rows.iter().all(|row| row.holds(values))
    }

    /// Whether the rows still hold once the integers are exact. An engine takes 1e-7 for 0, which a large coefficient
    /// turns into any slack that it likes. For the same reason the integers' terms hardly widen the margin.
    pub fn survives_rounding(&self, values: &[f64]) -> bool {
        if !self.has_integers() {
            return true;
        }
        let round = |(column, &value): (&Column, &f64)| if column.is_integer { value.round() } else { value };
        let rounded: Vec<f64> = self.columns.iter().zip(values).map(round).collect();
        let margin = |&(column, factor): &(usize, f64)| {
            (factor * rounded[column]).abs() * if self.columns[column].is_integer { 1e-12 } else { TOLERANCE }
        };
        self.rows.iter().all(|row| {
            row.holds_within(&rounded, row.terms.iter().map(margin).fold(10.0 * TOLERANCE, f64::max))
        })
    }

    /// Whether a glance shows that there is no solution. Branching never ends on an equation over unbounded
    /// integers whose common factor does not divide its right side.
    pub fn is_plainly_infeasible(&self) -> bool {
        let is_empty = |column: &Column| match column.is_integer {
            true => (column.lo - TOLERANCE).ceil() > (column.hi + TOLERANCE).floor(),
            false => column.lo > column.hi,
        };
        let is_impossible = |row: &Arc<Row>| {
            let is_whole =
                |&(column, factor): &(usize, f64)| self.columns[column].is_integer && factor.fract() == 0.0;
            if row.terms.is_empty() {
                return !row.holds(&[]);
            }
            row.sense == Sense::Equal && row.terms.iter().all(is_whole) && {
                let common = row.terms.iter().fold(0.0, |common, term| divisor(common, term.1.abs()));
                (row.rhs - common * (row.rhs / common).round()).abs() > TOLERANCE
            }
        };
        self.columns.iter().any(is_empty) || self.rows.iter().any(is_impossible)
    }

    /// By elimination on the columns that have products, unless the squares outweigh the others anyway.
    pub fn is_convex(&self) -> bool {
        let mut used: Vec<usize> = self.squares.iter().flat_map(|square| [square.0, square.1]).collect();
        used.sort_unstable();
        used.dedup();
        let (at, mut surplus) =
            (|column| used.partition_point(|&other| other < column), vec![0.0; used.len()]);
        for &(i, j, factor) in &self.squares {
            [i, j]
                .into_iter()
                .for_each(|end| surplus[at(end)] += if i == j { factor } else { -factor.abs() });
        }
        if surplus.iter().all(|&surplus| surplus >= 0.0) {
            return true;
        }
        let shift = 1e-9 * self.squares.iter().map(|square| square.2.abs()).fold(0.0, f64::max);
        let mut lower: Vec<Vec<f64>> = (1..=used.len()).map(|length| vec![0.0; length]).collect();
        self.squares
            .iter()
            .for_each(|&(i, j, factor)| lower[at(j)][at(i)] = if i == j { factor } else { factor / 2.0 });
        (0..used.len()).all(|i| {
            for j in 0..=i {
                let rest = lower[i][j] - (0..j).map(|k| lower[i][k] * lower[j][k]).sum::<f64>();
                lower[i][j] = if i == j { (rest + shift).sqrt() } else { rest / lower[j][j] };
            }
            lower[i][i] > 0.0
        })
    }
}

fn divisor(left: f64, right: f64) -> f64 {
    if left == 0.0 { right } else { divisor(right % left, left) }
}
