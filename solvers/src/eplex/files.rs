//! Problems in LP and MPS files.

use std::sync::Arc;

use chr_runtime::solver::{Flow, Machine, Predicates, Stop, Term};
use lp_parser_rs::model::{self, Coefficient, ComparisonOp, Constraint, SOSType, Variable};
use lp_parser_rs::mps::writer::{MpsWriterOptions, write_mps_string_with_options};
use lp_parser_rs::writer::{LpWriterOptions, write_lp_string_with_options};
use lp_parser_rs::{LpProblem, VariableBounds, VariableKind};

use super::arguments::{gathered, refusal};
use super::engine::{INFINITE, OrderedSet, Row, Sense};
use super::options::Format;
use super::problem::Problem;
use super::state::{Eplex, change, with_problem};
use super::task::Task;

pub(super) const TABLE: Predicates = &[
    ("lp_read", 3, |m, a| {
        let (path, format) = (path(m, a[0])?, Format::named(m, a[1])?);
        let file =
            parsed(format, &path).map_err(|cause| refusal(m, &format!("cannot read `{path}`: {cause}")))?;
        change(
            m,
            |eplex, m| Ok(eplex.add_problem(m)),
            |eplex, m, problem| {
                load(eplex, m, problem, &file).and_then(|()| eplex.give_handle(m, problem, a[2]))
            },
        )
    }),
    ("lp_write", 3, |m, a| {
        with_problem(m, a[0], |eplex, m, problem| {
            let (format, path, found) = (Format::named(m, a[1])?, path(m, a[2])?, &eplex.problems[problem]);
            write(m, found, &Task::of(found), format, &path)
        })
    }),
];

/// Enough for every digit of a coefficient down to 1e-12.
const DECIMALS: usize = 28;

fn path(m: &mut Machine, term: Term) -> Result<String, Stop> {
    m.string_or_atom(term).ok_or_else(|| m.type_error("name of a file", term))
}

/// LP text as the parser must have it, which takes `x-y` for one name and a name `s1` for the type of a set.
fn respelled(text: &str) -> String {
    let ends_word = |c: char| c.is_whitespace() || "+<>=:".contains(c);
    let (mut result, mut start) = (String::with_capacity(text.len()), 0);
    for (at, c) in text.char_indices().chain([(text.len(), '\n')]) {
        let (word, rest) = (&text[start..at], &text[at..]);
        let is_inside = || {
            word.strip_suffix(['e', 'E']).is_some_and(|digits| digits.parse::<f64>().is_ok())
                || word.eq_ignore_ascii_case("semi")
                || !word.is_empty() && rest.chars().take(256).find(|&c| ends_word(c)) == Some(':')
        };
        if !(ends_word(c) || c == '-' && !is_inside()) {
            continue;
        }
        result.push_str(word);
        let factor = word.strip_suffix(['1', '2']).and_then(|word| word.strip_suffix(['s', 'S']));
        if factor.is_some_and(|factor| factor.is_empty() || factor.parse::<f64>().is_ok())
            && !rest.trim_start().starts_with("::")
        {
            result.push('~');
        }
        if c == '-' {
            result.push(' ');
        }
        result.push(c);
        start = (at + c.len_utf8()).min(text.len());
    }
    result
}

fn parsed(format: Format, path: &str) -> Result<LpProblem, Box<dyn std::error::Error>> {
    let text = std::fs::read_to_string(path)?;
    let file = match format {
        Format::Lp => LpProblem::parse(&respelled(&text))?,
        Format::Mps if text.lines().any(|line| line.trim().eq_ignore_ascii_case("ENDATA")) => {
            LpProblem::parse_mps(&text)?
        }
        Format::Mps => return Err("it has no `ENDATA`, so it may be cut short".into()),
    };
    if format == Format::Lp && file.objectives.len() > 1
        || file.variables.values().any(|variable| variable.kind == VariableKind::SemiContinuous)
    {
        return Err("several objectives and semi-continuous variables are not supported".into());
    }
    Ok(file)
}

fn load(eplex: &mut Eplex, m: &mut Machine, problem: usize, file: &LpProblem) -> Flow {
    for Variable { kind, bounds, .. } in file.variables.values() {
        let var = m.var();
        let column = eplex.column_for(m, problem, var)?;
        eplex.narrow(problem, column, bounds.effective_lower(*kind), bounds.effective_upper(*kind))?;
        eplex.column(problem, column).is_integer = kind.is_integer();
    }
    let terms = |m: &mut Machine, coefficients: &[Coefficient], rhs: f64| {
        let term = |entry: &Coefficient| {
            Some((file.variables.get_index_of(&entry.name)?, entry.value))
                .filter(|_| entry.value.abs() < INFINITE)
        };
        let terms =
            coefficients.iter().map(term).collect::<Option<Vec<_>>>().filter(|_| rhs.abs() < INFINITE);
        terms.ok_or_else(|| refusal(m, "the file has a coefficient of 1e20 or more"))
    };
    for constraint in file.constraints.values() {
        match constraint {
            Constraint::Standard { coefficients, operator, rhs, .. } => {
                let sense = match operator {
                    ComparisonOp::LT | ComparisonOp::LTE => Sense::AtMost,
                    ComparisonOp::EQ => Sense::Equal,
                    ComparisonOp::GT | ComparisonOp::GTE => Sense::AtLeast,
                };
                let row = Row { terms: gathered(terms(m, coefficients, *rhs)?), sense, rhs: *rhs };
                eplex.add_row(m, problem, row)?;
            }
            Constraint::SOS { sos_type, weights, .. } => {
                let mut members = terms(m, weights, 0.0)?;
                members.sort_by(|a, b| a.1.total_cmp(&b.1));
                let set = OrderedSet {
                    width: if *sos_type == SOSType::S1 { 1 } else { 2 },
                    columns: members.iter().map(|member| member.0).collect(),
                };
                Arc::make_mut(&mut eplex.head(problem).sets).push(set);
            }
        }
    }
    // In MPS, free rows after the first mean nothing.
    if let Some(objective) = file.objectives.values().next() {
        terms(m, &objective.coefficients, 0.0)?
            .into_iter()
            .for_each(|(column, cost)| eplex.column(problem, column).cost += cost);
        eplex.head(problem).constant = objective.constant;
    }
    let head = eplex.head(problem);
    (head.first_columns, head.maximises) = (Some(file.variables.len()), file.sense == model::Sense::Maximize);
    Ok(())
}

/// It writes the active cuts too.
pub(super) fn write(m: &mut Machine, problem: &Problem, task: &Task, format: Format, path: &str) -> Flow {
    if !task.model.squares.is_empty() {
        return Err(refusal(m, "a quadratic objective cannot be written to a file"));
    }
    let mut file = LpProblem::new().with_sense(if task.maximises {
        model::Sense::Maximize
    } else {
        model::Sense::Minimize
    });
    let names: Vec<_> =
        (0..task.model.columns.len()).map(|column| file.intern(&format!("x{column}"))).collect();
    let entry = |(column, value): (usize, f64)| Coefficient { name: names[column], value };
    for (column, &name) in task.model.columns.iter().zip(&names) {
        let kind = if column.is_integer { VariableKind::General } else { VariableKind::Continuous };
        file.add_variable(
            Variable::new(name).with_kind(kind).with_bounds(VariableBounds::range(column.lo, column.hi)),
        );
    }
    let (name, coefficients) = (
        file.intern("cost"),
        task.model.columns.iter().map(|column| column.cost).enumerate().map(entry).collect(),
    );
    file.add_objective(model::Objective { name, coefficients, constant: task.constant, byte_offset: None });
    let cuts = problem.pool.cuts.iter().filter(|cut| cut.is_active).map(|cut| &cut.row);
    for (number, row) in task.model.rows.iter().chain(cuts).enumerate() {
        let operator = [ComparisonOp::LTE, ComparisonOp::EQ, ComparisonOp::GTE][row.sense as usize];
        let (name, coefficients) =
            (file.intern(&format!("r{number}")), row.terms.iter().copied().map(entry).collect());
        file.add_constraint(Constraint::Standard {
            name,
            coefficients,
            operator,
            rhs: row.rhs,
            byte_offset: None,
        });
    }
    for (number, set) in task.model.sets.iter().enumerate() {
        let (name, weights) = (
            file.intern(&format!("set{number}")),
            set.columns.iter().copied().zip((1..).map(f64::from)).map(entry).collect(),
        );
        file.add_constraint(Constraint::SOS {
            name,
            sos_type: if set.width == 1 { SOSType::S1 } else { SOSType::S2 },
            weights,
            byte_offset: None,
        });
    }
    let text = match format {
        Format::Lp => Ok(write_lp_string_with_options(
            &file,
            &LpWriterOptions { decimal_precision: DECIMALS, ..Default::default() },
        )),
        Format::Mps => write_mps_string_with_options(
            &file,
            &MpsWriterOptions { decimal_precision: DECIMALS, ..Default::default() },
        ),
    };
    let outcome = text
        .map_err(|error| error.to_string())
        .and_then(|text| std::fs::write(path, text).map_err(|error| error.to_string()));
    outcome.map_err(|cause| refusal(m, &format!("cannot write `{path}`: {cause}")))
}
