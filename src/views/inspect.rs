//! What the editor and the list of checks need to know about a text.

use std::collections::BTreeSet;

use serde::Serialize;

use super::check_list::{CheckOutline, checks};
use crate::api::Diagnostic;
use crate::api::source::Source;
use crate::api::survey::survey;
use crate::model::{Class, ClockKind, Edge, Model, Presence, Process, Role, Span};
use crate::syntax::{Language, Reading, Symbol};

/// The most channels that a menu offers.
const CHANNELS: usize = 500;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Inspection {
    language: Language,
    diagnostics: Vec<Diagnostic>,
    symbols: Vec<Symbol>,
    /// Absent if the text has errors that leave no model.
    #[serde(skip_serializing_if = "Option::is_none")]
    outline: Option<Outline>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
struct Outline {
    class: Class,
    /// Every search is sure to end.
    terminates: bool,
    checks: Vec<CheckOutline>,
    /// The events and channels that a step can carry.
    channels: Vec<String>,
    labels: Vec<String>,
    suggested_labels: Vec<String>,
    clocks: Vec<ClockOutline>,
    ints: Vec<Declared>,
    processes: Vec<ProcessOutline>,
}

/// The offsets of a start and an end, as editors count. Large models have many, so they are bare.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Offsets(u32, u32);

impl Offsets {
    pub fn of(span: Span, source: &Source) -> Offsets {
        let range = source.range(span);
        Offsets(range.from, range.to)
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct Declared {
    name: String,
    at: Offsets,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct ClockOutline {
    name: String,
    future: bool,
    at: Offsets,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct ProcessOutline {
    name: String,
    locations: Vec<Declared>,
    edges: Vec<Offsets>,
}

pub fn inspect(text: &str, reading: &Reading) -> Inspection {
    let source = Source::new(text);
    let mut diagnostics: Vec<_> = reading.diagnostics.iter().map(|found| source.diagnostic(found)).collect();
    let outline = reading.model.as_ref().map(|model| {
        let survey = survey(model);
        diagnostics.extend(survey.diagnostics.iter().map(|found| source.diagnostic(found)));
        outline(model, text, survey.terminates, &reading.suggested_labels, &source)
    });
    Inspection { language: reading.language, diagnostics, symbols: reading.symbols.clone(), outline }
}

fn outline(model: &Model, text: &str, terminates: bool, suggested_labels: &[String], source: &Source) -> Outline {
    let offsets = |span: Span| Offsets::of(span, source);
    let declared = |name: &str, span| Declared { name: name.to_owned(), at: offsets(span) };
    // Many edges may be instances of one written edge, so its offsets are counted once.
    let written: Vec<Vec<_>> =
        model.templates.iter().map(|template| template.edges.iter().copied().map(offsets).collect()).collect();
    let edges = |process: &Process| {
        let at = |edge: &Edge| Some(written[process.instance.as_ref()?.template][edge.written?]);
        process.edges.iter().map(|edge| at(edge).expect("a reader gives each process its template")).collect()
    };
    let locations = model.processes.iter().flat_map(|process| &process.locations);
    let mut seen = BTreeSet::new();
    let labels = locations.flat_map(|location| &location.labels).filter(|label| seen.insert(*label));
    let mut carried = vec![false; model.events.len()];
    model.syncs.iter().flat_map(|sync| &sync.parts).for_each(|part| carried[part.port.event] = true);
    let ports = model.processes.iter().flat_map(|process| &process.edges).filter_map(|edge| edge.port);
    ports.filter(|port| port.role == Role::Plain).for_each(|port| carried[port.event] = true);
    let channels = model.events.iter().zip(carried).filter(|&(_, carried)| carried).take(CHANNELS);
    let clocks = model.clocks.iter().filter(|clock| clock.presence != Presence::Observer);
    let ints = model.ints.iter().filter(|int| int.presence != Presence::Observer);
    Outline {
        class: model.class(),
        terminates,
        checks: checks(model, text, source),
        channels: channels.map(|(event, _)| event.name.clone()).collect(),
        labels: labels.cloned().collect(),
        suggested_labels: suggested_labels.to_vec(),
        clocks: clocks
            .map(|clock| ClockOutline {
                name: clock.name.clone(),
                future: clock.kind == ClockKind::Future,
                at: offsets(clock.span),
            })
            .collect(),
        ints: ints.map(|int| declared(&int.name, int.span)).collect(),
        processes: (model.processes.iter())
            .map(|process| ProcessOutline {
                name: process.name.clone(),
                locations: process.locations.iter().map(|location| declared(&location.name, location.span)).collect(),
                edges: edges(process),
            })
            .collect(),
    }
}
