//! An answer as the user sees it: the bindings, and what is left in the store.

use std::fmt;

use serde_json::Value;

use crate::machine::{Machine, Stop};
use crate::terms::Term;
use crate::text::Style;

/// Terms are quoted text, in which a variable has its name from the goal or one like `_A`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Answer {
    bindings: Vec<(String, String)>,
    /// The constraints, oldest first, and then the goals that wait on their variables or the goal's.
    store: Vec<String>,
}

impl Machine {
    /// `bindings` is a list of `Name = Value`. Names that start with `_` are not shown.
    pub(crate) fn answer(&mut self, bindings: Term) -> Result<Answer, Stop> {
        let stored = if self.system.flags.hides_store { Vec::new() } else { self.stored_constraints() };
        let mut store: Vec<Term> =
            stored.into_iter().map(|(store, row)| self.constraint_term(store, row)).collect();
        let everything = self.heap.partial_list(&store, bindings);
        let goal_of = |suspension| self.suspended_goal(suspension);
        let attached = self.suspensions_on(everything);
        let is_new = |suspension: &Term| {
            attached.binary_search_by_key(&suspension.address(), |other| other.address()).is_err()
        };
        let undecided = self
            .delayed_suspensions()
            .into_iter()
            .filter(is_new)
            .map(goal_of)
            .filter(|&goal| self.is_ground(goal));
        let waiting = attached.iter().copied().map(goal_of).chain(undecided);
        store.extend(waiting.map(|goal| self.unqualify(self.system.main, goal).1));
        if !self.system.flags.hides_store {
            store.extend(self.solver_goals());
        }
        let store = self.heap.list(&store);
        if !self.system.globals.contains_key(&self.system.atoms.intern("$write_macros")) {
            return self.spell(bindings, store);
        }
        let shown = [self.var(), self.var()];
        let (library, goal) = (
            self.atom("eclipse_language"),
            self.build("$portray_answer", &[bindings, store, shown[0], shown[1]]),
        );
        let (goal, template) = (self.qualify(library, goal), self.cons(shown[0], shown[1]));
        let (query, outcome) = self.first_answer(goal, template);
        let answer = outcome.and_then(|shown| self.spell(self.part(shown, 0), self.part(shown, 1)));
        self.close_query(query, false);
        answer
    }

    fn spell(&mut self, bindings: Term, store: Term) -> Result<Answer, Stop> {
        let equations = self.heap.elements(bindings).unwrap_or_default().into_iter();
        let named: Vec<(String, Term)> =
            equations.map(|pair| (self.plain(self.arg(pair, 0)), self.heap.arg(pair, 1))).collect();
        let mut style = Style { priority: 999, ..Style::quoted() };
        for (name, value) in named.iter().filter(|(_, value)| value.is_var()) {
            style.names.entry(*value).or_insert_with(|| name.clone());
        }
        let mut unused = (0..).map(|number| format!("_{}", Style::variable_name(number)));
        let in_reading_order = self.cons(bindings, store);
        for var in self.heap.variables(in_reading_order) {
            let is_free = |fresh: &String| named.iter().all(|(name, _)| name != fresh);
            style.names.entry(var).or_insert_with(|| unused.find(is_free).unwrap_or_default());
        }

        let goals = self.heap.elements(store).into_iter().flatten();
        let store = goals.map(|goal| self.written_whole(goal, &style)).collect::<Result<_, _>>()?;
        let style = Style { priority: 699, ..style.described() };
        let is_bare = |name: &String, value: Term| {
            style.names.get(&value) == Some(name) && self.described(value).is_empty()
        };
        let shown: Vec<_> = named
            .into_iter()
            .filter(|(name, value)| !name.starts_with('_') && !is_bare(name, *value))
            .collect();
        let bindings = shown.into_iter().map(|(name, value)| Ok((name, self.written_whole(value, &style)?)));
        Ok(Answer { bindings: bindings.collect::<Result<_, Stop>>()?, store })
    }
}

impl Answer {
    /// One line, with the bindings in the goal's order.
    pub fn to_json(&self) -> String {
        let bindings = self
            .bindings
            .iter()
            .map(|(name, value)| format!("{}:{}", Value::from(&**name), Value::from(&**value)));
        format!(
            r#"{{"bindings":{{{}}},"store":{}}}"#,
            bindings.collect::<Vec<_>>().join(","),
            Value::from(&self.store[..])
        )
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let bindings = self.bindings.iter().map(|(name, value)| format!("{name} = {value}"));
        let lines: Vec<String> = bindings.chain(self.store.iter().cloned()).collect();
        out.write_str(&if lines.is_empty() { "true".to_owned() } else { lines.join(",\n") })
    }
}
