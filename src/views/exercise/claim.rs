//! "Write this check". The answer must have the solution's verdict or bound on the model and on each hidden variant.

use super::hint::hint;
use super::{Counterexample, Mark, check, first_error, is_endless, story, timed_word};
use crate::api::{Answer, Verdict};
use crate::syntax;
use crate::views::lesson::Exercise;
use crate::views::timeline::typeset;

pub fn mark(exercise: &Exercise, answer: &str) -> Result<Mark, String> {
    let given = match isolate(&exercise.model, answer) {
        Ok(given) => given,
        Err(complaint) => return Ok(Mark::fail(complaint)),
    };
    let solution = isolate(&exercise.model, &exercise.solution).map_err(|why| format!("bad solution. {why}"))?;

    let own = (String::new(), exercise.model.clone());
    for (description, variant) in [&own].into_iter().chain(&exercise.variants) {
        let expected = check(&format!("{variant}\n{solution}\n")).results.pop();
        let Some(expected) = expected.filter(|answer| answer.verdict != Verdict::Unknown) else {
            return Err(format!("the solution has no verdict on the variant “{description}”"));
        };
        let (place, title) = match description.as_str() {
            "" => ("the exercise's own model".into(), String::new()),
            _ => (format!("a variant in which {description}"), format!("# A variant in which {description}\n")),
        };
        let model = format!("{title}{variant}\n{given}\n");
        let report = check(&model);
        let Some(found) = report.results.last().filter(|found| found.verdict != Verdict::Unknown) else {
            let why = first_error(&report).map_or("the search is too large to mark", |error| &error.message);
            return Ok(Mark::fail(format!("Your check has no answer on {place}: {why}.")));
        };
        let message = match (found.holds.flatten(), expected.holds.flatten()) {
            _ if (found.holds, &found.bound) == (expected.holds, &expected.bound) => continue,
            (Some(true), Some(_)) => {
                format!("Your check holds on {place}. That model breaks the requirement, so the check should fail.")
            }
            (Some(false), Some(_)) => {
                format!("Your check fails on {place}. That model meets the requirement, so the check should hold.")
            }
            (None, None) => {
                format!("Your check gives {} on {place}. It should give {} there.", value(found), value(&expected))
            }
            (None, Some(_)) => {
                return Ok(Mark::fail("Your check asks for a number. Write one that holds or fails.".into()));
            }
            (Some(_), None) => {
                return Ok(Mark::fail("Your check holds or fails. Ask for a number, with `max` or `min`.".into()));
            }
        };
        // The run that the check overlooks, or else the one that it wrongly objects to or measures.
        let witness = expected.witness.is_none() || found.bound.is_some();
        let shown = if witness { found } else { &expected };
        let (mut story, word, endless) = (story(shown), timed_word(shown), is_endless(shown));
        let (check, witness) = (found.query.clone(), witness && word.is_some());
        if !witness && word.is_some() {
            story += " The model allows this timed word, and your check overlooks it.";
        }
        return Ok(Mark {
            hint: hint(exercise, description, &given, &model),
            counterexample: Some(Counterexample { model, check, story, word, rejection: None, endless, witness }),
            ..Mark::fail(message)
        });
    }
    Ok(Mark::pass(format!("Your check gives the right answer on all {} models.", exercise.variants.len() + 1)))
}

/// The answer to a `max` or a `min`, within a sentence.
fn value(answer: &Answer) -> String {
    let Some(bound) = &answer.bound else { return "no value".into() };
    let neared = !bound.attained && !bound.value.ends_with("inf");
    typeset(&bound.value) + if neared { " (never quite reached)" } else { "" }
}

/// The text of the answer's one check, and so nothing that could change the model.
fn isolate(model: &str, answer: &str) -> Result<String, String> {
    let answer = answer.trim();
    if answer.is_empty() {
        return Err("Write a check first. Reference lists the kinds.".into());
    }
    let text = format!("{model}\n{}{answer}", if answer.starts_with("check") { "" } else { "check " });
    let reading = syntax::read(&text);
    match (reading.model.as_ref().map(|model| &model.checks[..]), reading.diagnostics.iter().find(|one| one.is_error()))
    {
        (Some([check]), _) => Ok(text[check.span.start as usize..check.span.end as usize].into()),
        (_, Some(error)) => Err(format!("This check cannot be read: {}.", error.message)),
        _ => Err("Write exactly one check.".into()),
    }
}
