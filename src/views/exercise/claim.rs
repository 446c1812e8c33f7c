//! "Write this check". The answer must have the solution's verdict on the model and on each hidden variant.

use super::{Counterexample, Mark, check, first_error, story, timed_word};
use crate::syntax;
use crate::views::lesson::Exercise;

pub fn mark(exercise: &Exercise, answer: &str) -> Result<Mark, String> {
    let given = match isolate(&exercise.model, answer) {
        Ok(given) => given,
        Err(complaint) => return Ok(Mark::fail(complaint)),
    };
    let solution = isolate(&exercise.model, &exercise.solution).map_err(|why| format!("bad solution. {why}"))?;

    let own = (String::new(), exercise.model.clone());
    for (description, variant) in [&own].into_iter().chain(&exercise.variants) {
        let expected = check(&format!("{variant}\n{solution}\n")).results.pop();
        let Some((Some(Some(holds)), expected)) = expected.map(|answer| (answer.holds, answer)) else {
            return Err(format!("the solution has no verdict on the variant “{description}”"));
        };
        let (place, title) = match description.as_str() {
            "" => ("the exercise's own model".into(), String::new()),
            _ => (format!("a variant in which {description}"), format!("# A variant in which {description}\n")),
        };
        let model = format!("{title}{variant}\n{given}\n");
        let report = check(&model);
        let Some(found) = report.results.last().filter(|found| found.holds != Some(None)) else {
            let why = first_error(&report).map_or("the search is too large to mark", |error| &error.message);
            return Ok(Mark::fail(format!("Your check has no answer on {place}: {why}.")));
        };
        if found.holds == expected.holds {
            continue;
        }
        // The run that the check overlooks, or else the one that it wrongly objects to.
        let witness = expected.witness.is_none();
        let shown = if witness { found } else { &expected };
        let (story, word) = (story(shown), timed_word(shown));
        let witness = witness && word.is_some();
        let (does, should) = if holds { ("fails", "hold") } else { ("holds", "fail") };
        return Ok(Mark {
            hint: exercise.hint(description),
            counterexample: Some(Counterexample { model, check: found.query.clone(), story, word, witness }),
            ..Mark::fail(format!("Your check {does} on {place}. It should {should} there."))
        });
    }
    Ok(Mark::pass(format!("Your check gives the right verdict on all {} models.", exercise.variants.len() + 1)))
}

/// The text of the answer's one check, and so nothing that could change the model.
fn isolate(model: &str, answer: &str) -> Result<String, String> {
    let answer = answer.trim();
    if answer.is_empty() {
        return Err("Write a check first. It starts with `always`, `never` or `reach`.".into());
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
