//! "Mend this model". One process is taken from the answer and put into the lesson's own model, so no
//! change to a check, a constant or another process can count.

use super::{Counterexample, Mark, check, first_error, is_endless, story, timed_word};
use crate::api::Answer;
use crate::api::source::Source;
use crate::api::survey::survey;
use crate::model::Diagnostic;
use crate::syntax::{self, excerpt};
use crate::views::lesson::Exercise;

/// The topic of the hint for a model whose search may not end.
const UNSAFE: &str = "safe class";

pub fn mark(exercise: &Exercise, answer: &str) -> Result<Mark, String> {
    let (frame, name) = (&exercise.model, &exercise.subject);
    let gap = excerpt(frame, name).filter(|gap| !gap.exposed);
    let gap = gap.ok_or_else(|| format!("the model needs a process `{name}` that nothing else in it names"))?.body;

    if let Some(error) = syntax::read(answer).diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        let line = Source::new(answer).line(error.span);
        return Ok(Mark::fail(format!("The model has an error on line {line}: {}.", error.message)));
    }
    let Some(given) = excerpt(answer, name) else {
        return Ok(Mark::fail(format!("The model in the editor has no process `{name}`.")));
    };
    if let Some(word) = given.overreach {
        return Ok(Mark::fail(format!(
            "`{name}` may not use `{word}` here: it cannot look into other processes, or choose where runs start and end."
        )));
    }
    let model = format!("{}{}{}", &frame[..gap.start], &answer[given.body], &frame[gap.end..]);
    let changed = model.trim_end() != answer.trim_end();
    let mut mark = judge(exercise, model);
    if changed {
        mark.message += &format!(" Only `{name}` is marked: your changes outside it do not count.");
    }
    Ok(mark)
}

fn judge(exercise: &Exercise, model: String) -> Mark {
    let reading = syntax::read(&model);
    let findings = reading.model.as_ref().map_or(reading.diagnostics, |model| survey(model).diagnostics);
    if let Some(error) = findings.iter().find(|finding| finding.is_error()) {
        return Mark::fail(format!(
            "With the exercise's own declarations and checks there is an error: {}.",
            error.message
        ));
    }
    // What else a survey finds is a reason why the search may not end.
    if let Some(Diagnostic { span, message, .. }) = findings.first() {
        let message =
            format!("Nothing promises that the search ends. Line {}: {message}.", Source::new(&model).line(*span));
        return Mark { hint: exercise.hint(UNSAFE), ..Mark::fail(message) };
    }

    let report = check(&model);
    // A bound has no `holds`, and is there to be read.
    let unmet = |answer: &Answer| answer.holds.is_some_and(|holds| holds != Some(true));
    let Some((index, answer)) = report.results.iter().enumerate().find(|(_, answer)| unmet(answer)) else {
        return Mark::pass("Every check of the exercise holds.".into());
    };
    let name = &answer.query;
    if answer.holds == Some(None) {
        let why = first_error(&report).map_or("the search is too large to mark", |error| &error.message);
        return Mark::fail(format!("The check “{name}” has no answer: {why}."));
    }
    let witness = answer.witness.is_some();
    // A `reach` that fails has no run to show, but the solution has the one that is missing.
    let word = timed_word(answer).or_else(|| timed_word(check(&exercise.solution).results.get(index)?));
    let story = if witness { story(answer) } else { "your model must allow a run like this one, and has none.".into() };
    Mark {
        hint: exercise.hint(name),
        counterexample: Some(Counterexample {
            model,
            check: name.clone(),
            story,
            word,
            endless: is_endless(answer),
            witness,
        }),
        ..Mark::fail(format!("The check “{name}” fails."))
    }
}
