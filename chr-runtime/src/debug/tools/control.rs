//! How the top level and the program drive the tools: they start them, tell them of goals, and finish them.

use super::{Derivation, Inquiry, Tools, times};
use crate::debug::{Cause, Scene};
use crate::machine::{Flow, Machine};
use crate::prolog::streams::ERROR;
use crate::terms::Term;

const NEEDS_DEBUG: &str = "the program was built without `--debug`";

/// So many rules are named when a limit stops a run.
const BUSIEST: usize = 5;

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

    /// Switches the printing of events on or off. Switching it on warns if there are none.
    pub(crate) fn set_tracing(&mut self, prints: bool) -> Flow {
        self.with_tools(|tools, _| tools.tracer.prints = prints);
        if !prints || self.has_probes {
            return Ok(());
        }
        self.put(ERROR, format!("warning: chr_trace does nothing, since {NEEDS_DEBUG}\n").as_bytes())
    }

    /// Says whether the tracer is to stop at what it prints.
    pub(crate) fn set_leash(&mut self, stops: bool) {
        self.with_tools(|tools, _| tools.tracer.stops = stops);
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
