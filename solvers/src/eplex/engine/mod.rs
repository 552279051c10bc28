//! Solves a model with an engine, and takes none of its statuses on trust that can be checked.
//!
//! An engine solves linear problems, and those with integers that it can. Quadratic objectives go to the
//! interior-point solver, and whatever else needs branching is branched on here.

mod branching;
mod halves;
#[cfg(feature = "highs")]
mod highs;
mod interior;
mod model;
mod pure;

use std::fmt;
use std::time::{Duration, Instant};

use good_lp::{Expression, ProblemVariables, SolverModel, variable};
pub(crate) use model::{Column, INFINITE, Model, OrderedSet, Row, Sense, TOLERANCE};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Status {
    Optimal,
    /// A limit was reached after a solution had been found.
    Suboptimal,
    Infeasible,
    Unbounded,
    /// Infeasible or unbounded.
    Unknown,
    Aborted(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub status: Status,
    pub values: Vec<f64>,
    /// The change of the cost for each unit of a right side.
    pub duals: Option<Vec<f64>>,
    /// No solution costs less.
    pub bound: f64,
    pub iterations: u64,
    pub nodes: u64,
}

impl Answer {
    fn of(status: Status) -> Answer {
        let bound = if status == Status::Infeasible { f64::INFINITY } else { f64::NEG_INFINITY };
        Answer { status, values: Vec::new(), duals: None, bound, iterations: 0, nodes: 0 }
    }

    fn aborted(reason: impl ToString) -> Answer {
        Answer::of(Status::Aborted(reason.to_string()))
    }

    pub fn has_solution(&self) -> bool {
        matches!(self.status, Status::Optimal | Status::Suboptimal)
    }
}

const LIMIT_REACHED: &str = "a limit was reached before any solution was found";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Method {
    #[default]
    Any,
    Primal,
    Dual,
    Barrier,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Parameter {
    Integer(i32),
    Real(f64),
    Text(String),
}

impl fmt::Display for Parameter {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Parameter::Integer(value) => write!(out, "{value}"),
            Parameter::Real(value) => write!(out, "{value:?}"),
            Parameter::Text(text) => write!(out, "`{text}`"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub method: Method,
    pub presolves: bool,
    pub timeout: Option<Duration>,
    /// The relative distance from the bound at which a solution is good enough.
    pub gap: f64,
    pub node_limit: Option<u64>,
    /// Those that only HiGHS has.
    pub parameters: Vec<(String, Parameter)>,
}

/// One solve.
pub(crate) struct Run<'a> {
    pub settings: &'a Settings,
    deadline: Option<Instant>,
    /// Says whether the program still wants the answer.
    is_wanted: &'a mut dyn FnMut() -> bool,
}

impl<'a> Run<'a> {
    pub fn new(settings: &'a Settings, is_wanted: &'a mut dyn FnMut() -> bool) -> Self {
        Run {
            settings,
            deadline: settings.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            is_wanted,
        }
    }

    fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    fn may_go_on(&mut self, nodes: u64) -> bool {
        self.time_left() != Some(Duration::ZERO)
            && self.settings.node_limit.is_none_or(|limit| nodes < limit)
            && (self.is_wanted)()
    }
}

/// It may keep what it has learnt for the next model, which tends to differ little.
pub(crate) trait Engine: Send {
    /// Whether it can branch on the integers of a model itself.
    fn takes_integers(&self, model: &Model) -> bool;

    /// The model has a column, a linear objective and no ordered sets.
    fn solve(&mut self, model: &Model, run: &mut Run) -> Answer;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Pure,
    #[cfg(feature = "highs")]
    Highs,
}

impl Kind {
    /// The default is first.
    pub const ALL: &[(Kind, &str, &str)] = &[
        #[cfg(feature = "highs")]
        (Kind::Highs, "highs", "1"),
        (Kind::Pure, "microlp", "0.6"),
    ];

    pub fn start(self) -> Box<dyn Engine> {
        match self {
            Kind::Pure => Box::<pure::Pure>::default(),
            #[cfg(feature = "highs")]
            Kind::Highs => Box::<highs::Highs>::default(),
        }
    }

    pub fn check_parameter(self, name: &str, value: &Parameter) -> Result<(), String> {
        match self {
            Kind::Pure => Err(format!(
                "microlp has no parameter `{name}` to set to {value}; HiGHS, under the feature `highs`, has more"
            )),
            #[cfg(feature = "highs")]
            Kind::Highs => highs::check_parameter(name, value),
        }
    }
}

/// The linear part of a model, for any solver that good_lp has.
fn translated<S: good_lp::Solver>(model: &Model, solver: S) -> S::Model {
    let mut variables = ProblemVariables::new();
    let mut add = |column: &Column| match column.is_integer {
        true => variables.add(
            variable().integer().min((column.lo - TOLERANCE).ceil()).max((column.hi + TOLERANCE).floor()),
        ),
        false => variables.add(variable().min(column.lo).max(column.hi)),
    };
    let columns: Vec<_> = model.columns.iter().map(&mut add).collect();
    let sum = |terms: &mut dyn ExactSizeIterator<Item = (usize, f64)>| {
        let mut sum = Expression::with_capacity(terms.len());
        terms.for_each(|(column, factor)| sum.add_mul(factor, columns[column]));
        sum
    };
    let mut problem = variables
        .minimise(sum(&mut model.columns.iter().map(|column| column.cost).enumerate()))
        .using(solver);
    for row in &model.rows {
        let left = sum(&mut row.terms.iter().copied());
        problem.add_constraint(match row.sense {
            Sense::AtMost => left.leq(row.rhs),
            Sense::Equal => left.eq(row.rhs),
            Sense::AtLeast => left.geq(row.rhs),
        });
    }
    problem
}

/// The objective must be convex.
pub(crate) fn solve(engine: &mut dyn Engine, model: &Model, run: &mut Run) -> Answer {
    let mut answer = if model.sets.is_empty() {
        classified(engine, model, run)
    } else {
        branching::on_sets(engine, model, run)
    };
    if answer.has_solution() && !(model.admits(&answer.values) && model.survives_rounding(&answer.values)) {
        return Answer::aborted(
            "the engine's solution breaks a constraint; the coefficients may differ too much in size",
        );
    }
    answer
        .values
        .iter_mut()
        .zip(&model.columns)
        .for_each(|(value, column)| *value = value.max(column.lo).min(column.hi) + 0.0);
    answer
}

/// A ray of ever lower cost shows that a problem is unbounded only if it has a solution at all.
fn classified(engine: &mut dyn Engine, model: &Model, run: &mut Run) -> Answer {
    let answer = mixed(engine, model, run);
    if !matches!(answer.status, Status::Unbounded | Status::Unknown) {
        return answer;
    }
    match mixed(engine, &model.without_objective(), run) {
        found if found.has_solution() && model.admits(&found.values) => Answer::of(Status::Unbounded),
        found if found.status == Status::Infeasible || found.status == Status::Unknown => {
            Answer::of(Status::Infeasible)
        }
        _ => Answer::of(Status::Unknown),
    }
}

fn mixed(engine: &mut dyn Engine, model: &Model, run: &mut Run) -> Answer {
    if model.is_plainly_infeasible() {
        Answer::of(Status::Infeasible)
    } else if model.columns.is_empty() {
        Answer { duals: Some(vec![0.0; model.rows.len()]), bound: 0.0, ..Answer::of(Status::Optimal) }
    } else if model.has_integers() && !(model.squares.is_empty() && engine.takes_integers(model)) {
        branching::on_integers(engine, model, run)
    } else if model.squares.is_empty() {
        match engine.solve(model, run) {
            answer if answer.has_solution() && !model.survives_rounding(&answer.values) => {
                branching::on_integers(engine, model, run)
            }
            answer => answer,
        }
    } else {
        interior::solve(model, run)
    }
}

/// The duals of a solution. With integers or ordered sets, they are those of what is left when these are fixed.
pub(crate) fn duals(
    engine: &mut dyn Engine,
    model: &Model,
    answer: &Answer,
    run: &mut Run,
) -> Option<Vec<f64>> {
    if !model.has_integers() && model.sets.is_empty() {
        return answer
            .duals
            .clone()
            .or_else(|| pure::duals(model, &answer.values, run))
            .or_else(|| interior::solve(model, run).duals);
    }
    let mut rest = Model { sets: Vec::new(), ..model.relaxed() };
    let zeros = model
        .sets
        .iter()
        .flat_map(|set| set.columns.iter().copied())
        .filter(|&column| answer.values[column].abs() <= TOLERANCE);
    for column in (0..model.columns.len()).filter(|&column| model.columns[column].is_integer).chain(zeros) {
        (rest.columns[column].lo, rest.columns[column].hi) = (answer.values[column], answer.values[column]);
    }
    let answer = Some(solve(engine, &rest, run)).filter(|answer| answer.status == Status::Optimal)?;
    duals(engine, &rest, &answer, run)
}
