//! What an answer has changed outside the process to mend. None of it counts, and the student is told so.

use std::ops::Range;

use crate::model::{Model, Span};
use crate::syntax::words;

/// A text, its model, and the body of the process to mend.
pub struct Version<'a> {
    pub text: &'a str,
    pub model: &'a Model,
    pub body: Range<usize>,
}

fn range(span: Span) -> Range<usize> {
    span.start as usize..span.end as usize
}

impl Version<'_> {
    fn check(&self, name: &str) -> Option<Vec<&str>> {
        let check = self.model.checks.iter().find(|check| check.name == name)?;
        Some(words(&self.text[range(check.span)]))
    }

    /// All but the body and the checks.
    fn surroundings(&self) -> Vec<&str> {
        let mut holes: Vec<_> = self.model.checks.iter().map(|check| range(check.span)).collect();
        holes.extend([self.body.clone(), self.text.len()..self.text.len()]);
        holes.sort_by_key(|hole| hole.start);
        let (mut kept, mut from) = (Vec::new(), 0);
        for hole in holes {
            kept.extend(words(&self.text[from..hole.start.max(from)]));
            from = hole.end.max(from);
        }
        kept
    }
}

/// Says which change hides that the check `failed` fails. `None` if the answer, as it is, shows the failure.
pub fn ignored(exercise: &Version, answer: &Version, process: &str, failed: Option<&str>) -> Option<String> {
    let check = failed.and_then(|name| match answer.check(name) {
        None => Some(format!("You removed the check “{name}”, but it still counts.")),
        given if given != exercise.check(name) => {
            Some(format!("You changed the check “{name}”, but it counts as the exercise wrote it."))
        }
        Some(_) => None,
    });
    check.or_else(|| {
        let differs = exercise.surroundings() != answer.surroundings();
        differs.then(|| format!("Only `{process}` is marked: your changes outside it do not count."))
    })
}
