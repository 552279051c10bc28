//! What the debugger knows of the source, as the records that the runtime's `Image` describes.

use std::collections::BTreeSet;

use chr_syntax::{Sources, Span};

use crate::plan::Observation;
use crate::program::Program;

fn record<const N: usize>(fields: [&dyn ToString; N]) -> Vec<String> {
    fields.map(ToString::to_string).into()
}

fn mark(word: &str, holds: bool) -> &str {
    if holds { word } else { "" }
}

/// A handler from `chr!` has no sources.
pub(crate) fn records(
    program: &Program,
    observation: Observation,
    sources: Option<&Sources>,
) -> Vec<Vec<String>> {
    let mut records: Vec<Vec<String>> = program.sites.iter().map(|site| record([&"site", site])).collect();
    if observation == Observation::None {
        return records;
    }
    let has_probes = observation == Observation::Events;
    records.extend(has_probes.then(|| record([&"events"])));
    for constraint in &program.constraints {
        records.push(record([&"constraint", &constraint.signature, &mark("hidden", constraint.is_internal)]));
    }
    let mut files = BTreeSet::new();
    for (id, rule) in program.rules.iter().enumerate() {
        let (span, sources) = (rule.source.span, sources.filter(|_| rule.source.body.is_some()));
        let file = sources.map_or("", |sources| sources.name(span.file));
        let [first, last] =
            [span.start, span.end].map(|start| sources.map_or(0, |all| all.line(Span { start, ..span })));
        let counts_as = program.counts_as(id);
        let kind = format!("{:?}", rule.kind);
        records.push(record([&"rule", &rule.name, &rule.place, &kind, &counts_as, &file, &first, &last]));
        if !has_probes {
            continue;
        }
        files.extend(sources.map(|_| span.file));
        for (position, head) in rule.heads.iter().enumerate() {
            let text = rule.source.heads.get(position).map_or("", |head| &head.text);
            records.push(record([
                &"head",
                &head.constraint,
                &mark("removed", head.removed),
                &mark("passive", head.passive),
                &text,
            ]));
        }
        records.extend(rule.source.guard.iter().map(|test| record([&"guard", &test.text])));
        records.extend(rule.variables.iter().map(|name| record([&"variable", name])));
    }
    let texts =
        sources.into_iter().flat_map(|all| files.iter().map(|&file| (all.name(file), all.text(file))));
    records.extend(texts.map(|(name, text)| record([&"file", &name, &text])));
    records
}
