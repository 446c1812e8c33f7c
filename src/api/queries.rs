//! From the options to the queries that they ask for.

use super::options::Options;
use crate::model::{Diagnostic, Model, Span};
use crate::small_module::sort;
use crate::spec::Query;
use crate::syntax::{Language, nearest};

/// The queries that a model puts by itself.
pub fn own_queries(model: &Model) -> Vec<Query> {
    if model.checks.is_empty() { vec![Query::Explore] } else { (0..model.checks.len()).map(Query::Check).collect() }
}

/// The queries that the options ask for.
pub fn queries(model: &Model, language: Language, options: &Options) -> Result<Vec<Query>, Diagnostic> {
    let refuse = |message: &str| Err(Diagnostic::error(Span::default(), message));
    match (&options.labels, &options.check) {
        _ if options.timeout.is_some_and(|seconds| seconds.is_nan() || seconds < 0.0) => {
            refuse("the timeout must be a number of seconds, 0 or more")
        }
        _ if options.min_bits.is_some_and(|bits| ![8, 16, 32, 64].contains(&bits)) => {
            refuse("the least number of bits must be 8, 16, 32 or 64")
        }
        (Some(_), _) | (_, Some(_)) if options.claim.is_some() => {
            refuse("a claim is asked by itself: leave out the labels and the name of a check")
        }
        _ if options.zeno && !options.cycle => refuse("Zeno runs can be allowed only in the search for a cycle"),
        (None, _) if options.cycle => refuse("a cycle is asked for with labels, which may be none"),
        (Some(_), Some(_)) => refuse("ask for labels or for a check, not for both"),
        (None, None) => Ok(own_queries(model)),
        (Some(labels), None) if labels.is_empty() && !options.cycle => Ok(vec![Query::Explore]),
        (Some(labels), None) => {
            let locations = model.processes.iter().flat_map(|process| &process.locations);
            let known: Vec<_> = locations.flat_map(|location| &location.labels).map(String::as_str).collect();
            match labels.iter().find(|label| !known.contains(&label.as_str())) {
                None if options.cycle => Ok(vec![Query::Cycle { labels: labels.clone(), zeno: options.zeno }]),
                None => Ok(vec![Query::Labels(labels.clone())]),
                Some(_) if language == Language::Zonelab => refuse(
                    "labels belong to TChecker's format. In this language, write a check, such as `check reach P.done`",
                ),
                Some(label) => Err(unknown("no location has the label", label, known)),
            }
        }
        (None, Some(name)) => match model.checks.iter().position(|check| check.name == *name) {
            Some(index) => Ok(vec![Query::Check(index)]),
            None if name.parse::<usize>().is_ok() && model.checks.iter().any(|check| check.number.is_some()) => {
                numbered(model, name.parse().unwrap_or_default())
            }
            None if language == Language::TChecker && model.checks.is_empty() => {
                refuse("this TChecker file has no checks. Ask for labels or a claim, or add `check` lines at its end")
            }
            None => Err(unknown("no check is called", name, model.checks.iter().map(|check| &*check.name).collect())),
        },
    }
}

/// The checks that UPPAAL's query of this number gives.
fn numbered(model: &Model, number: usize) -> Result<Vec<Query>, Diagnostic> {
    let numbers = || model.checks.iter().map(|check| check.number);
    let found = numbers().enumerate().filter(|&(_, own)| own == Some(number));
    let queries: Vec<_> = found.map(|(index, _)| Query::Check(index)).collect();
    let message = match numbers().max().flatten().unwrap_or(0) {
        _ if !queries.is_empty() => return Ok(queries),
        last if (1..last).contains(&number) => format!("query {number} is empty: it is only a heading"),
        last => {
            format!("there is no query {number} to answer: they count from 1, and the last that is not empty is {last}")
        }
    };
    Err(Diagnostic::error(Span::default(), message))
}

/// What a report calls the query.
pub fn name(model: &Model, query: &Query) -> String {
    match query {
        Query::Check(index) => model.checks[*index].name.clone(),
        Query::Cycle { labels, .. } if labels.is_empty() => "any cycle".into(),
        Query::Labels(labels) | Query::Cycle { labels, .. } => labels.join(","),
        _ => String::new(),
    }
}

fn unknown(complaint: &str, name: &str, mut known: Vec<&str>) -> Diagnostic {
    sort(&mut known);
    known.dedup();
    let advice = match nearest::nearest(name, known.iter().copied()) {
        Some(nearest) => format!("Did you mean `{nearest}`?"),
        None if known.is_empty() => "The model has none".into(),
        None => format!(
            "The model has `{}`{}",
            known[..known.len().min(10)].join("`, `"),
            if known.len() > 10 { " and more" } else { "" }
        ),
    };
    Diagnostic::error(Span::default(), format!("{complaint} `{name}`. {advice}"))
}
