//! What an observer of a handler is told.

use std::fmt;

/// The kinds of event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Port {
    /// A new constraint enters the store, and starts to try its rules.
    Add,
    /// The first constraint is dropped, since the second is identical.
    AlreadyIn,
    /// A constraint tries its rules again, since one of its variables has changed.
    Wake,
    /// Every head of a rule has matched.
    TryRule,
    /// Its guard does not hold.
    DelayRule,
    /// It fires.
    FireRule,
    /// A constraint leaves the store.
    Remove,
    /// A constraint has matched a `label_with` declaration.
    TryLabel,
    /// The declaration's guard does not hold.
    DelayLabel,
    /// The constraint will be labeled.
    FireLabel,
    /// Failure, an error or a rollback has undone earlier events.
    Backtrack,
}

impl Port {
    pub(crate) const ALL: [(Port, &str); 11] = [
        (Port::Add, "add"),
        (Port::AlreadyIn, "already_in"),
        (Port::Wake, "wake"),
        (Port::TryRule, "try_rule"),
        (Port::DelayRule, "delay_rule"),
        (Port::FireRule, "fire_rule"),
        (Port::Remove, "remove"),
        (Port::TryLabel, "try_label"),
        (Port::DelayLabel, "delay_label"),
        (Port::FireLabel, "fire_label"),
        (Port::Backtrack, "backtrack"),
    ];

    /// Its name in a trace, such as `fire_rule`.
    pub fn name(self) -> &'static str {
        Port::ALL[self as usize].1
    }
}

/// A constraint, as it was at an event.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// Constraints are numbered from 1 as they are added, and no number is used twice.
    pub number: u64,
    /// Its name and arity, such as `leq/2`.
    pub signature: String,
    /// The constraint with its arguments.
    pub text: String,
    /// Its store and row, if its text can be had from those.
    pub(crate) home: Option<(usize, usize)>,
}

/// One thing that has happened in a handler. It displays as a line of a trace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// What has happened.
    pub port: Port,
    /// The name of the rule that is tried, or that removes the constraint. In a `.chr` program, also of
    /// the one whose body adds or wakes it.
    pub rule: Option<String>,
    /// The file and line of that rule.
    pub place: Option<String>,
    /// The constraint, or those that match the rule's heads as written, or those that backtracking drops.
    pub constraints: Vec<Constraint>,
    /// The constraints that backtracking brings back.
    pub restored: Vec<Constraint>,
    /// The goal of the guard that does not hold.
    pub guard: Option<String>,
    /// In a `.chr` program, the names and values of the variables of that goal, or of the rule that fires.
    pub bindings: Vec<(String, String)>,
    pub(crate) rule_id: Option<usize>,
    /// The serial number of the activation or firing that it starts, or else of the next.
    pub(crate) serial: u64,
    /// That of the one within which it happens, or 0 for the goal.
    pub(crate) cause: u64,
}

impl fmt::Display for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // What is asked for its label need not come from the store.
        if self.number == 0 {
            out.write_str(&self.text)
        } else {
            write!(out, "({}) {}", self.number, self.text)
        }
    }
}

/// A line lists no more constraints than this.
const MOST_LISTED: usize = 12;

pub(crate) fn listed(constraints: &[Constraint]) -> String {
    let mut texts: Vec<String> = constraints.iter().take(MOST_LISTED).map(Constraint::to_string).collect();
    texts.extend(
        (constraints.len() > MOST_LISTED).then(|| format!("and {} more", constraints.len() - MOST_LISTED)),
    );
    texts.join(", ")
}

/// ` with X = 1, Y = 2`, or nothing.
pub(crate) fn with_values(bindings: &[(String, String)]) -> String {
    let equation = |(name, value): &(String, String)| {
        if name == value { format!("{name} unbound") } else { format!("{name} = {value}") }
    };
    let equations: Vec<String> = bindings.iter().map(equation).collect();
    if equations.is_empty() { String::new() } else { format!(" with {}", equations.join(", ")) }
}

impl Event {
    /// The line of a trace, after the port.
    pub(crate) fn detail(&self) -> String {
        let (constraints, values) = (listed(&self.constraints), with_values(&self.bindings));
        match (self.port, self.rule.as_ref().zip(self.place.as_ref())) {
            (Port::Backtrack, _) => {
                let parts = [("drops", constraints), ("restores", listed(&self.restored))];
                let parts = parts.iter().filter(|(_, list)| !list.is_empty());
                parts.map(|(verb, list)| format!("{verb} {list}")).collect::<Vec<_>>().join("; ")
            }
            (Port::AlreadyIn, _) if let [new, old] = &self.constraints[..] => {
                format!("{new} is ({})", old.number)
            }
            (Port::Add | Port::Wake | Port::Remove, _) | (_, None) => constraints,
            (_, Some((rule, place))) => match &self.guard {
                Some(guard) => format!("{rule} ({place}): {constraints}; `{guard}` does not hold{values}"),
                None => format!("{rule} ({place}): {constraints}{values}"),
            },
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(format!("{:<11} {}", self.port.name(), self.detail()).trim_end())
    }
}
