//! A typed timed word, and what the model makes of it.

use std::sync::Arc;

use serde::Serialize;

use super::super::zones::{Wording, unfinished};
use super::priorities::{may_be_outranked, rival};
use super::reasons::blockage;
use super::telling::{Situation, Taken, deadline, situation, stretches, taken};
use super::times::{Typed, quoted};
use crate::graph::System;
use crate::model::{Condition, EventId, Model};
use crate::run::{Acceptance, Letter, Position, Simulator, WordReader, value_ranges};
use crate::syntax::{Language, nearest::nearest};

const MAX_LETTERS: usize = 2_000;
/// The events that the page offers as a reminder.
const MAX_EVENTS: usize = 24;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
enum WordVerdict {
    Accepted,
    Rejected,
    Unknown,
    /// The text is no timed word of this model, or the model meets an error on it.
    Error,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
pub struct WordReading {
    verdict: WordVerdict,
    sentence: String,
    /// The letters that could be read, as one run takes them.
    history: Vec<Taken>,
    /// After the number of letters asked for, or else after the last that was read.
    situation: Option<Situation>,
    events: Vec<String>,
}

impl WordReading {
    /// The sentence, if the word is rejected.
    pub fn rejection(self) -> Option<String> {
        matches!(self.verdict, WordVerdict::Rejected).then_some(self.sentence)
    }
}

/// `silent` is TChecker's `tau`, unless the word names it.
struct Word {
    letters: Vec<Letter>,
    texts: Vec<String>,
    scale: i64,
    silent: Option<EventId>,
}

fn event(model: &Model, name: &str) -> Result<EventId, String> {
    model.events.iter().position(|event| event.name == name).ok_or_else(|| {
        let near = nearest(name, model.events.iter().map(|event| event.name.as_str()));
        let advice = near.map(|near| format!(" Did you mean `{near}`?")).unwrap_or_default();
        format!("{} is no event of the model.{advice}", quoted(name))
    })
}

fn read(model: &Model, language: Language, text: &str) -> Result<Word, String> {
    let (mut scale, mut typed, mut texts) = (1, Vec::new(), Vec::new());
    // Blanks may stand around `@`, and a comma or a semicolon after a time.
    let text = text.split('@').map(str::trim).collect::<Vec<_>>().join("@");
    for letter in
        text.split_whitespace().map(|letter| letter.trim_end_matches([',', ';'])).filter(|letter| !letter.is_empty())
    {
        let Some((names, time)) = letter.split_once('@') else {
            let example = model.events.iter().find(|event| event.name == letter).or(model.events.first());
            let example = example.map_or("a", |event| &event.name);
            return Err(format!(
                "{} has no time. Write each event with the time at which it happens, as in `{example}@1.5`.",
                quoted(letter)
            ));
        };
        if texts.len() == MAX_LETTERS {
            return Err(format!("A word may have at most {MAX_LETTERS} letters."));
        }
        let events = names.split(',').map(|name| event(model, name)).collect::<Result<Vec<_>, _>>()?;
        let time = Typed::read(time)?;
        scale = time.refine(scale)?;
        typed.push((events, time));
        texts.push(quoted(letter));
    }
    let mut letters: Vec<Letter> = Vec::new();
    for (index, (events, time)) in typed.into_iter().enumerate() {
        let time = time.units(scale)?;
        if letters.last().is_some_and(|last| last.time > time) {
            return Err(format!(
                "{} is earlier than {}. Times count from the start, so they never decrease.",
                texts[index],
                texts[index - 1]
            ));
        }
        letters.push(Letter { events, time });
    }
    let tau = model.events.iter().position(|event| language == Language::TChecker && event.name == "tau");
    let silent = tau.filter(|tau| letters.iter().all(|letter| !letter.events.contains(tau)));
    Ok(Word { letters, texts, scale, silent })
}

pub fn by_word(system: &Arc<System>, language: Language, text: &str, after: Option<usize>) -> WordReading {
    let model = system.model();
    let events = model.events.iter().take(MAX_EVENTS).map(|event| event.name.clone()).collect();
    let word = match read(model, language, text) {
        Ok(word) => word,
        Err(sentence) => {
            return WordReading { verdict: WordVerdict::Error, sentence, history: Vec::new(), situation: None, events };
        }
    };
    let (wording, mut simulator) = (Wording { system, scale: word.scale }, Simulator::new(system, word.scale));
    let (acceptance, run) = WordReader::new(&mut simulator, word.silent).read(&word.letters);
    let time = |read: usize| read.checked_sub(1).map_or(0, |last| word.letters[last].time);
    let read = run.len().saturating_sub(1);
    let (verdict, sentence) = judge(wording, &mut simulator, &word, read, acceptance);
    let shown = after.unwrap_or(read).min(read);
    WordReading {
        history: run.iter().enumerate().skip(1).map(|(read, step)| taken(wording, time(read), &step.edges)).collect(),
        situation: run
            .get(shown)
            .map(|step| situation(wording, std::slice::from_ref(&step.position), time(shown), &step.edges)),
        verdict,
        sentence,
        events,
    }
}

fn judge(
    wording: Wording,
    simulator: &mut Simulator,
    word: &Word,
    read: usize,
    acceptance: Acceptance,
) -> (WordVerdict, String) {
    let (system, stopwatch) = (wording.system, simulator.stopwatch());
    let place = word.texts.get(read).map_or("the end".into(), |text| format!("letter {}, {text}", read + 1));
    let state = |position: &Position| wording.state(&position.key, 8);
    let times = |positions: &[Position]| value_ranges(system, positions, stopwatch, false);
    let why = match acceptance {
        Acceptance::Accepted(end) => {
            let anywhere = if system.problem.target == Condition::TRUE {
                " No location is marked accepting, so all count."
            } else {
                ""
            };
            return (
                WordVerdict::Accepted,
                format!("Accepted: a run reads this word and ends in `{}`.{anywhere}", state(&end)),
            );
        }
        Acceptance::Unknown => {
            let sentence = format!(
                "Unknown: the search was cut short near {place}. There are too many steps without an event to try, or the times grew too large. Try a shorter word, or earlier times."
            );
            return (WordVerdict::Unknown, sentence);
        }
        Acceptance::Fault(fault) => {
            return (
                WordVerdict::Error,
                format!("The model meets an error on the way to {place}: {}.", fault.kind.describe(system.model())),
            );
        }
        Acceptance::NoStart => return (WordVerdict::Rejected, "Rejected: no run of the model can start.".into()),
        Acceptance::TooLate(positions) => {
            let latest = times(&positions).last().map(|&(_, upper)| {
                format!(
                    "time cannot {} {}",
                    if upper.is_strict() { "reach" } else { "pass beyond" },
                    wording.constant(upper, false)
                )
            });
            format!(
                "{}, since {}",
                latest.unwrap_or_default(),
                deadline(wording, simulator, &positions).unwrap_or_default()
            )
        }
        Acceptance::NoMove(positions) => {
            let others = if positions.iter().any(|other| other.key != positions[0].key) {
                ", or from any other state that the run may be in"
            } else {
                ""
            };
            format!("no edge on that event can be taken from `{}`{others}", state(&positions[0]))
        }
        Acceptance::Blocked { from, edges, obstacle, otherwise } => {
            let instead = match stretches(wording, &times(&otherwise)) {
                times if times.is_empty() => times,
                times => format!(". The times at which it could happen: {times}"),
            };
            let outranked = may_be_outranked(wording, &from.key, &edges, &obstacle).then(|| Position::clone(&from));
            let why = rival(wording, simulator, outranked.as_slice(), &edges).ok().flatten();
            why.unwrap_or_else(|| blockage(wording, &from.key, &edges, &obstacle)) + &instead
        }
        Acceptance::NotAccepting(end) => {
            format!("the word can be read, but leads to `{}`, which is not accepting", state(&end))
        }
        Acceptance::Unfinished(end) => {
            format!("the word can be read, but no run may end there: {}", unfinished(wording, &end.key, &end.zone))
        }
    };
    (WordVerdict::Rejected, format!("Rejected at {place}: {why}."))
}
