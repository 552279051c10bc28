//! Finds rows and bounds that cannot all hold, and of which none can be spared.

use chr_runtime::solver::{Flow, Machine, Predicates, Term, succeed_if};

use super::arguments::refusal;
use super::engine::{self, Model, Status};
use super::problem::Problem;
use super::solving::with_engine;
use super::state::with_problem;

pub(super) const TABLE: Predicates = &[("$iis", 5, |m, a| {
    with_problem(m, a[0], |eplex, m, problem| irreducible(&mut eplex.problems[problem], m, a))
})];

/// Drops each row and bound without which the problem is still infeasible.
fn irreducible(problem: &mut Problem, m: &mut Machine, args: &[Term]) -> Flow {
    let found = with_engine(problem, m, |problem, engine, run| {
        let mut model = problem.model().without_objective();
        let mut is_infeasible =
            |model: &Model| engine::solve(engine, model, run).status == Status::Infeasible;
        is_infeasible(&model).then_some(())?;
        let mut needed = Vec::new();
        for row in (0..model.rows.len()).rev() {
            let dropped = model.rows.remove(row);
            if !is_infeasible(&model) {
                model.rows.insert(row, dropped);
                needed.insert(0, Term::int(row as i64));
            }
        }
        for (at, is_upper) in (0..model.columns.len()).flat_map(|at| [(at, false), (at, true)]) {
            let (old, column) = (model.columns[at], &mut model.columns[at]);
            if is_upper {
                column.hi = f64::INFINITY
            } else {
                column.lo = f64::NEG_INFINITY
            }
            if model.columns[at] != old && !is_infeasible(&model) {
                model.columns[at] = old;
            }
        }
        Some((needed, model.columns))
    })?;
    let (rows, columns) = found.ok_or_else(|| refusal(m, "the problem is not infeasible"))?;
    let mut bounds = Vec::new();
    for (column, &var) in columns.iter().zip(&problem.vars) {
        let side =
            ["", "l", "u", "b"][usize::from(column.lo.is_finite()) + 2 * usize::from(column.hi.is_finite())];
        let side = (!side.is_empty()).then(|| m.string(side));
        bounds.extend(side.map(|side| m.build(":", &[var, side])));
    }
    let results =
        [Term::int(rows.len() as i64), Term::int(bounds.len() as i64), m.list(&rows), m.list(&bounds)];
    succeed_if(args[1..].iter().zip(results).all(|(&arg, result)| m.unify(arg, result)))
}
