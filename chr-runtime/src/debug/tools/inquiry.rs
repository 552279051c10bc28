//! What the top level asks of the tools, from before a run to after it.

use std::path::PathBuf;

use chr_syntax::{FileId, Reader, nearest_name};

use super::{Derivation, Misses, Profile, Report, Tools, times};
use crate::debug::outline::{Outline, Rule};
use crate::debug::{Cause, Port, Scene};
use crate::machine::Machine;
use crate::terms::Term;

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

/// So many rules are named when a limit stops a run.
const BUSIEST: usize = 5;

pub(super) const NEEDS_DEBUG: &str = "the program was built without `--debug`";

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
    fn start(&mut self, scene: &mut Scene, inquiry: &Inquiry) -> Result<(), String> {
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

impl Machine {
    pub(super) fn with_tools<T: Default>(&mut self, work: impl FnOnce(&mut Tools, &mut Scene) -> T) -> T {
        self.with_debugger(|debugger, m| {
            debugger.touch(m);
            let (mut scene, tools) = debugger.scene(m);
            work(tools, &mut scene)
        })
    }

    pub(crate) fn start_tools(&mut self, inquiry: &Inquiry) -> Result<(), String> {
        if *inquiry == Inquiry::default() {
            return Ok(());
        }
        let fault =
            self.has_probes.then(|| self.with_tools(|tools, scene| tools.start(scene, inquiry).err()));
        fault
            .unwrap_or(Some(format!("{NEEDS_DEBUG}, so it cannot be traced, explained or profiled")))
            .map_or(Ok(()), Err)
    }

    /// A goal or a directive is about to run. `variables` has the name of each of its variables.
    pub(crate) fn start_goal(&mut self, text: &str, variables: Vec<(String, Term)>) {
        self.site = 0;
        if let Some(debugger) = &mut self.debugger {
            debugger.firings.fill(0);
            debugger.cause = Cause::default();
            debugger.names.goal = variables;
            debugger.tools.tracer.start_goal();
            debugger.tools.report.iter_mut().for_each(|report| report.start_goal(text));
            debugger.tools.derivation.iter_mut().for_each(Derivation::start_goal);
        }
    }

    /// What follows is no part of the goal, though it may undo that.
    pub(crate) fn end_goal(&mut self) {
        if let Some(debugger) = &mut self.debugger {
            debugger.tools.tracer.is_muted = true;
            debugger.tools.note_rule(None);
        }
    }

    /// The last goal has an answer, or else has failed.
    pub(crate) fn explain_outcome(&mut self, has_answer: bool) {
        self.with_tools(|tools, scene| {
            let why = tools.derivation.iter();
            let why = why.map(|all| {
                if has_answer { all.explain_store(scene) } else { all.explain_failure(scene.outline) }
            });
            let mut text: String = why.collect();
            text.extend(tools.misses.iter().map(|misses| misses.explain(scene, &tools.sizes)));
            if !text.is_empty() {
                scene.say(&text);
            }
            tools
                .report
                .iter_mut()
                .for_each(|report| report.end(scene, if has_answer { "answer" } else { "failure" }, ""));
        });
    }

    /// The message of an uncaught error, with its place. After a limit, it names the rules that fired most.
    pub(crate) fn explain_error(&mut self, message: &str, is_limit: bool) -> String {
        let Some(debugger) = &self.debugger else { return format!("error: {message}\n") };
        let site =
            debugger.outline.sites.get(self.site as usize).filter(|site| !site.is_empty() && !is_limit);
        let mut text =
            format!("error: {message}\n") + &site.map(|site| format!(" --> {site}\n")).unwrap_or_default();
        let counts = debugger.outline.stated().map(|(id, rule)| (debugger.firings[id], rule));
        let mut busiest: Vec<_> = counts.filter(|&(count, _)| count > 0 && is_limit).collect();
        busiest.sort_by_key(|&(count, _)| std::cmp::Reverse(count));
        text.extend(
            busiest
                .iter()
                .take(BUSIEST)
                .map(|(count, rule)| format!("  = note: {rule} fired {}\n", times(*count))),
        );
        self.with_tools(|tools, scene| {
            tools.report.iter_mut().for_each(|report| report.end(scene, "error", &text))
        });
        text
    }

    /// Prints the profile, and writes the report.
    pub(crate) fn finish_tools(&mut self) -> Result<(), String> {
        let fault = self.with_tools(|tools, scene| {
            tools.note_rule(None);
            tools.profile.iter().for_each(|profile| scene.say(&profile.tables(scene.outline, &tools.sizes)));
            tools.report.as_ref().and_then(|report| report.write(scene.outline).err())
        });
        fault.map_or(Ok(()), Err)
    }
}
