//! What the page shows beyond the report. Each view is one file, and one variant of `Request` and `Response`.

mod automata;
mod check_list;
mod dot;
mod edit;
mod exercise;
mod inspect;
mod lasso;
mod latex;
mod lesson;
mod observer_step;
mod outcome;
mod simulate;
mod tikz;
mod timeline;
mod unreached;
mod uppaal;
mod zones;

use std::cell::OnceCell;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize};

use crate::api::{Report, Run};
use crate::graph::System;
use crate::model::Model;
use crate::small_module::{IS_FULL, full_only, left_out};
use crate::syntax::{self, Reading};

pub use dot::automata_dot;
#[cfg(feature = "cli")]
pub use simulate::edges_at_end;
pub use zones::zone_graph_dot;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
enum ViewRequest {
    Inspect {},
    #[serde(with = "full_only")]
    Lesson(lesson::LessonRequest),
    #[serde(with = "full_only")]
    Mark(exercise::MarkRequest),
    Automata(automata::AutomataRequest),
    #[serde(with = "full_only")]
    Tikz(tikz::TikzRequest),
    #[serde(with = "full_only")]
    Unreached(unreached::UnreachedRequest),
    Timeline(timeline::TimelineRequest),
    #[serde(with = "full_only")]
    Zones(zones::ZonesRequest),
    #[serde(with = "full_only")]
    Simulate(simulate::SimulateRequest),
    #[serde(with = "full_only")]
    Word(simulate::SimulateRequest),
    #[serde(with = "full_only")]
    Ending(simulate::EndingRequest),
    Import {},
    #[serde(with = "full_only")]
    AddQueries(uppaal::AddQueriesRequest),
    Xml {},
    #[serde(with = "full_only")]
    Edit(edit::EditRequest),
    #[serde(with = "full_only")]
    Fields(edit::FieldsRequest),
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
enum ViewResponse {
    Inspect(Box<inspect::Inspection>),
    #[serde(with = "full_only")]
    Lesson(Box<lesson::Lesson>),
    #[serde(with = "full_only")]
    Mark(Box<exercise::Mark>),
    Automata(automata::Automata),
    Tikz(String),
    #[serde(with = "full_only")]
    Unreached(unreached::Unreached),
    Timeline(Box<timeline::Timeline>),
    #[serde(with = "full_only")]
    Zones(Box<zones::Zones>),
    #[serde(with = "full_only")]
    Simulate(Box<simulate::Simulation>),
    #[serde(with = "full_only")]
    Word(Box<simulate::WordReading>),
    #[serde(with = "full_only")]
    Ending(Box<simulate::Ending>),
    #[serde(with = "full_only")]
    Import(uppaal::Import),
    AddQueries(String),
    Xml(String),
    #[serde(with = "full_only")]
    Edit(edit::EditResponse),
    #[serde(with = "full_only")]
    Fields(edit::Fields),
}

/// One model's text, and the views of it that the playground shows.
///
/// Requests and responses are JSON objects with one key, the name of the view: `{"inspect": {}}`.
/// They follow the page from release to release, so this is no part of the library's interface. It is
/// visible for the tests and the fuzzer.
#[doc(hidden)]
pub struct Playground {
    text: String,
    reading: OnceCell<Reading>,
    /// A run may have 100,000 steps, so it stays here and the page asks for a stretch at a time.
    runs: Vec<Run>,
    watched: Option<zones::Watched>,
    simulated: OnceCell<Arc<System>>,
}

impl Playground {
    /// Any text will do: its errors are part of the view `inspect`.
    pub fn new(text: &str) -> Self {
        Playground {
            text: text.to_owned(),
            reading: OnceCell::new(),
            runs: Vec::new(),
            watched: None,
            simulated: OnceCell::new(),
        }
    }

    /// Computes one view.
    ///
    /// # Errors
    /// Says what is wrong with a request that is malformed, or that does not fit the model.
    pub fn answer<'de, D: Deserializer<'de>>(&mut self, request: D) -> Result<impl Serialize + use<D>, String> {
        self.respond(ViewRequest::deserialize(request).map_err(|error| format!("bad request: {error}"))?)
    }

    /// Takes over the runs of a report on this text, and returns the rest with a number in place of each run.
    pub fn keep(&mut self, report: Report) -> impl Serialize + use<> {
        outcome::split(report, &mut self.runs)
    }

    fn respond(&mut self, request: ViewRequest) -> Result<ViewResponse, String> {
        // A reading that is kept would not say again that it lacked a part.
        if !IS_FULL && self.reading.get().is_some_and(|reading| reading.model.is_none()) {
            self.reading.take();
        }
        Ok(match request {
            ViewRequest::Inspect {} => ViewResponse::Inspect(Box::new(inspect::inspect(&self.text, self.reading()))),
            ViewRequest::Automata(request) => {
                ViewResponse::Automata(automata::automata(&self.text, self.reading(), &request)?)
            }
            ViewRequest::Timeline(request) => {
                ViewResponse::Timeline(Box::new(timeline::timeline(self.model()?, &self.runs, &request)?))
            }
            _ if !IS_FULL => return Err(left_out().into()),
            ViewRequest::Tikz(request) => ViewResponse::Tikz(tikz::tikz(&self.text, self.reading(), &request)?),
            ViewRequest::Unreached(request) => ViewResponse::Unreached(unreached::unreached(self.model()?, &request)),
            ViewRequest::Zones(request) => {
                let mut watched = self.watched.take();
                let zones = zones::zones(&mut watched, &self.text, self.model()?, self.reading().language, &request);
                self.watched = watched;
                ViewResponse::Zones(Box::new(zones?))
            }
            ViewRequest::Simulate(request) => {
                ViewResponse::Simulate(Box::new(simulate::by_hand(self.simulated()?, &request.text)))
            }
            ViewRequest::Word(request) => ViewResponse::Word(Box::new(simulate::by_word(
                self.simulated()?,
                self.reading().language,
                &request.text,
                request.after,
            ))),
            ViewRequest::Ending(request) => {
                let run = self.runs.get(request.run).ok_or("there is no such run")?;
                let check = self.model()?.checks.iter().find(|check| Some(&check.name) == request.check.as_ref());
                let source = crate::api::source::Source::new(&self.text);
                ViewResponse::Ending(Box::new(simulate::ending(self.simulated()?, &source, check, run)))
            }
            ViewRequest::Import {} => ViewResponse::Import(uppaal::import(&self.text)),
            ViewRequest::AddQueries(request) => {
                ViewResponse::AddQueries(crate::uppaal::add_queries(&self.text, &request.queries)?)
            }
            ViewRequest::Xml {} => ViewResponse::Xml(crate::uppaal::to_xml(&self.text)?),
            ViewRequest::Edit(request) => ViewResponse::Edit(edit::edit(&self.text, self.reading(), &request)),
            ViewRequest::Fields(request) => ViewResponse::Fields(edit::fields(&self.text, self.reading(), &request)?),
            ViewRequest::Lesson(request) => ViewResponse::Lesson(Box::new(lesson::read(&request.file)?)),
            ViewRequest::Mark(request) => ViewResponse::Mark(Box::new(exercise::mark(&request)?)),
        })
    }

    fn simulated(&self) -> Result<&Arc<System>, String> {
        let model = self.model()?;
        Ok(self.simulated.get_or_init(|| simulate::system(model)))
    }

    fn reading(&self) -> &Reading {
        self.reading.get_or_init(|| syntax::read(&self.text))
    }

    fn model(&self) -> Result<&Model, String> {
        self.reading().model.as_ref().ok_or_else(|| "the model has errors".to_owned())
    }
}
