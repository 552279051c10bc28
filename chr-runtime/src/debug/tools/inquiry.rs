//! The tools that a run is to use, and the rules, constraints and ports that the user names for them.

use std::path::PathBuf;

use chr_syntax::{FileId, Reader, nearest_name};

use super::{Derivation, Misses, Profile, Report, Tools};
use crate::debug::outline::{Outline, Rule};
use crate::debug::{Port, Scene};

/// The tools that a run is to use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inquiry {
    pub(crate) traces: bool,
    pub(crate) as_json: bool,
    pub(crate) rules: Vec<String>,
    pub(crate) constraints: Vec<String>,
    pub(crate) ports: Vec<String>,
    pub(crate) why: Vec<String>,
    pub(crate) why_not: Vec<String>,
    pub(crate) profiles: bool,
    /// Where to write the report.
    pub report: Option<PathBuf>,
}

fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    let advice = nearest_name(name, known.clone()).map(|near| format!("did you mean `{near}`?"));
    let all = || match known.take(30).collect::<Vec<_>>().join(", ") {
        all if all.is_empty() => "the program has none".to_owned(),
        all => format!("there are {all}"),
    };
    format!("there is no {kind} `{name}`; {}", advice.unwrap_or_else(all))
}

impl Outline {
    /// The rules with this name, or at this `file:line`. A number is short for the name of a rule that has none.
    pub(super) fn rules_named(&self, name: &str) -> Result<Vec<usize>, String> {
        let names = [name.to_owned(), format!("rule {name}")];
        let place = name.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse().ok()?)));
        let is_place = |rule: &Rule| {
            place.is_some_and(|(file, line)| {
                rule.file.ends_with(file) && (rule.lines[0]..=rule.lines[1]).contains(&line)
            })
        };
        let found = self.stated().filter(|(_, rule)| names.contains(&rule.name) || is_place(rule));
        Some(found.map(|(id, _)| id).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
            .ok_or_else(|| unknown("rule", name, self.stated().map(|(_, rule)| &*rule.name)))
    }

    /// The signatures for `name` or `name/arity`.
    pub(super) fn constraints_named(&self, name: &str) -> Result<Vec<String>, String> {
        let all =
            self.constraints.iter().filter(|(_, is_hidden)| !is_hidden).map(|(signature, _)| &**signature);
        let bare = |signature: &'_ str| signature.rfind('/').unwrap_or(0);
        let found =
            all.clone().filter(|&signature| signature == name || signature[..bare(signature)] == *name);
        let has_arity = bare(name) > 0;
        let known = all.map(|signature| if has_arity { signature } else { &signature[..bare(signature)] });
        Some(found.map(str::to_owned).collect::<Vec<_>>())
            .filter(|found| !found.is_empty())
            .ok_or_else(|| unknown("constraint", name, known))
    }
}

fn each<T>(names: &[String], find: impl Fn(&str) -> Result<Vec<T>, String>) -> Result<Vec<T>, String> {
    names
        .iter()
        .map(|name| find(name))
        .collect::<Result<Vec<_>, _>>()
        .map(|all| all.into_iter().flatten().collect())
}

fn port_named(name: &str) -> Result<Vec<Port>, String> {
    let found = Port::ALL.iter().find(|port| port.1 == name).map(|port| vec![port.0]);
    found.ok_or_else(|| unknown("port", name, Port::ALL.iter().map(|port| port.1)))
}

impl Tools {
    pub(super) fn start(&mut self, scene: &mut Scene, inquiry: &Inquiry) -> Result<(), String> {
        let outline = scene.outline;
        self.sizes = vec![(0, 0); outline.constraints.len()];
        self.tracer.prints = inquiry.traces;
        self.tracer.as_json = inquiry.as_json;
        self.tracer.rules = each(&inquiry.rules, |name| outline.rules_named(name))?;
        self.tracer.constraints = each(&inquiry.constraints, |name| outline.constraints_named(name))?;
        self.tracer.ports = each(&inquiry.ports, port_named)?;
        self.misses =
            each(&inquiry.why_not, |name| outline.rules_named(name))?.into_iter().map(Misses::of).collect();
        let read = |text: &String| {
            let pattern = Reader::new(text, FileId::default()).only_term(&scene.m.system.syntax);
            let pattern = pattern.map_err(|fault| format!("in the pattern `{text}`: {}", fault.message))?;
            Ok((text.clone(), pattern))
        };
        let patterns = inquiry.why.iter().map(read).collect::<Result<Vec<_>, String>>()?;
        self.derivation = (!patterns.is_empty()).then(|| Derivation::of(patterns));
        self.report = inquiry.report.as_deref().map(|path| Report::to(path, outline)).transpose()?;
        self.profile = inquiry.profiles.then(|| Profile::of(outline));
        Ok(())
    }
}
