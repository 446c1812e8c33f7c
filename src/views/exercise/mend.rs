//! "Mend this model". One process is taken from the answer and put into the lesson's own model, so no
//! change to a check, a constant or another process can count.

use super::changes::{Version, ignored};
use super::hint::hint;
use super::{Counterexample, Mark, ask, check, first_error, is_endless, story, timed_word};
use crate::api::Answer;
use crate::api::source::Source;
use crate::api::survey::survey;
use crate::model::{Check, Condition, Diagnostic, Model, Subject};
use crate::syntax::{self, Language, excerpt, words};
use crate::views::lesson::Exercise;
use crate::views::simulate;

/// The topic of the hint for a model whose search may not end.
const UNSAFE: &str = "safe class";

pub fn mark(exercise: &Exercise, answer: &str) -> Result<Mark, String> {
    let (frame, name) = (&exercise.model, &exercise.subject);
    let gap = excerpt(frame, name).filter(|gap| !gap.exposed);
    let gap = gap.ok_or_else(|| format!("the model needs a process `{name}` that nothing else in it names"))?.body;
    let start = syntax::read(frame).model.ok_or("the exercise's model has errors")?;

    let own = match read(answer) {
        Ok(own) => own,
        Err(error) => {
            let line = Source::new(answer).line(error.span);
            return Ok(Mark::fail(format!(
                "Nothing was marked, because of an error on line {line}: {}.",
                error.message
            )));
        }
    };
    let Some(given) = excerpt(answer, name) else {
        return Ok(Mark::fail(format!("The model in the editor has no process `{name}`.")));
    };
    if let Some(word) = given.overreach {
        return Ok(Mark::fail(format!(
            "`{name}` may not use `{word}` here: it cannot look into other processes, or choose where runs start and end."
        )));
    }
    let body = &answer[given.body.clone()];
    let text = format!("{}{body}{}", &frame[..gap.start], &frame[gap.end..]);
    let model = match read(&text) {
        Ok(model) => model,
        Err(Diagnostic { message, .. }) => {
            return Ok(Mark::fail(format!(
                "Only `{name}` is marked, and with the exercise's own declarations it has an error: {message}."
            )));
        }
    };

    let mut mark = Attempt { exercise, start: &start, body, text: &text, model: &model }.judge();
    if !mark.passed && words(body) == words(&frame[gap.clone()]) {
        mark.message = format!("You have not changed `{name}` yet. {}", mark.message);
    }
    let (before, after) =
        (Version { text: frame, model: &start, body: gap }, Version { text: answer, model: &own, body: given.body });
    let failed = mark.counterexample.as_ref().map(|example| &*example.check);
    match (ignored(&before, &after, name, failed), &mut mark.counterexample) {
        (Some(remark), _) => mark.message += &format!(" {remark}"),
        (None, Some(example)) => example.model = answer.into(),
        (None, None) => {}
    }
    Ok(mark)
}

/// The model, or the first error.
fn read(text: &str) -> Result<Model, Diagnostic> {
    let reading = syntax::read(text);
    let error = reading.diagnostics.into_iter().find(Diagnostic::is_error);
    error.map_or_else(|| Ok(reading.model.unwrap_or_default()), Err)
}

/// The student's process within the exercise's model.
struct Attempt<'a> {
    exercise: &'a Exercise,
    start: &'a Model,
    body: &'a str,
    text: &'a str,
    model: &'a Model,
}

impl Attempt<'_> {
    fn judge(&self) -> Mark {
        // What a survey finds is a reason why the search may not end.
        if let [first, others @ ..] = &survey(self.model).diagnostics[..] {
            let line = |finding: &Diagnostic| Source::new(self.text).line(finding.span);
            let mut message = format!(
                "The exercise asks for a model on which every search ends. Line {}: {}.",
                line(first),
                first.message
            );
            message.extend(others.iter().take(1).map(|other| format!(" See also line {}.", line(other))));
            return Mark { hint: hint(self.exercise, UNSAFE, self.body, self.text), ..Mark::fail(message) };
        }

        let report = check(self.text);
        // A bound has no `holds`, and is there to be read.
        let is_unmet = |(_, answer): &(usize, &Answer)| answer.holds.is_some_and(|holds| holds != Some(true));
        let mut unmet = report.results.iter().enumerate().filter(is_unmet);
        let Some(first) = unmet.clone().next() else { return Mark::pass("Every check of the exercise holds.".into()) };
        if first.1.holds == Some(None) {
            let why = first_error(&report).map_or("the search is too large to mark", |error| &error.message);
            return Mark::fail(format!("The check “{}” has no answer: {why}.", first.1.query));
        }

        // A timelock of the student's own making goes first, since other checks fail or hold because of it.
        let stop = timelock(self.text).filter(|_| timelock(&self.exercise.model).is_none());
        let shows_stop = |(index, answer): &(usize, &Answer)| {
            stop.is_some() && answer.witness.is_some() && self.model.checks.get(*index).is_some_and(asks_if_stuck)
        };
        let (stuck, stop) = (unmet.find(shows_stop), stop.as_ref());
        let (index, answer) = stuck.unwrap_or(first);
        let mut message = format!("The check “{}” fails.", answer.query);
        if let Some(stop) = stop {
            let evidence = if stuck.is_some() { ".".into() } else { format!(": {}", story(stop)) };
            message = format!("Your change lets time stop, which nothing real can do{evidence} {message}");
        } else if self.model.checks.get(index).is_some_and(|check| matches!(check.subject, Subject::Zeno)) {
            message += " Your model can take step after step, for ever, while time stays bounded.";
        }
        if let Some(event) = self.dropped_event() {
            message += &format!(" `{}` has no edge on `{event}` any more.", self.exercise.subject);
        }
        Mark {
            hint: hint(self.exercise, &answer.query, self.body, self.text),
            counterexample: Some(self.counterexample(index, answer)),
            ..Mark::fail(message)
        }
    }

    fn counterexample(&self, index: usize, answer: &Answer) -> Counterexample {
        let (model, check, witness) = (self.text.into(), answer.query.clone(), answer.witness.is_some());
        let (word, endless) = (timed_word(answer), is_endless(answer));
        let found = Counterexample { model, check, story: story(answer), word, rejection: None, endless, witness };
        if witness {
            return found;
        }
        // A `reach` that fails has no run to show, but the solution has the one that is missing.
        let Some(word) = super::check(&self.exercise.solution).results.get(index).and_then(timed_word) else {
            return found;
        };
        let rejection = simulate::by_word(&simulate::system(self.model), Language::Zonelab, &word, None).rejection();
        let story = match rejection {
            Some(_) => "a right answer allows this timed word, and yours does not.".into(),
            None => format!("{} A right answer gets there by this timed word.", found.story),
        };
        Counterexample { story, word: Some(word), rejection, ..found }
    }

    /// An event on which the process has an edge at the start and in the solution, but none in the answer.
    fn dropped_event(&self) -> Option<String> {
        let events = |model: &Model| -> Vec<String> {
            let own = model.processes.iter().filter(|process| process.name == self.exercise.subject);
            let ports = own.flat_map(|process| &process.edges).filter_map(|edge| edge.port);
            ports.map(|port| model.events[port.event].name.clone()).collect()
        };
        let (needed, kept) = (events(&read(&self.exercise.solution).ok()?), events(self.model));
        events(self.start).into_iter().find(|event| needed.contains(event) && !kept.contains(event))
    }
}

/// The answer that shows a timelock, if the model has one.
fn timelock(text: &str) -> Option<Answer> {
    ask(text, "never timelock").filter(|answer| answer.witness.is_some())
}

fn asks_if_stuck(check: &Check) -> bool {
    let mut asks = false;
    check.for_each_condition(&mut |condition| {
        condition.for_each_leaf(&mut |leaf| asks |= matches!(leaf, Condition::Stuck(..)));
    });
    asks
}
