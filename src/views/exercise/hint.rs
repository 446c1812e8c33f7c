//! Chooses the hint that fits an answer.

use super::ask;
use crate::syntax::words;
use crate::views::lesson::{Exercise, Premise};

/// The first hint on the topic whose premises are true, or else the first such hint without a topic, or else none.
/// `answer` is what the student wrote, and `model` what was marked.
pub fn hint(exercise: &Exercise, topic: &str, answer: &str, model: &str) -> String {
    let written = words(answer);
    let has = |text: &str| {
        let sought = words(text);
        written.windows(sought.len().max(1)).any(|window| window == sought)
    };
    let is_true = |premise: &Premise| match premise {
        Premise::Has(text) => has(text),
        Premise::Lacks(text) => !has(text),
        Premise::Check(claim) => ask(model, claim).is_some_and(|answer| answer.holds == Some(Some(true))),
    };
    let about = |topic: &str| {
        let mut hints = exercise.hints.iter().filter(|hint| hint.topic.replace('−', "-") == topic.replace('−', "-"));
        hints.find(|hint| hint.premises.iter().all(is_true))
    };
    about(topic).or_else(|| about("")).map(|hint| hint.text.clone()).unwrap_or_default()
}
