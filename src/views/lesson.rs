//! Reads a lesson file, as `docs/lessons.md` describes it. The prose stays Markdown, for the page to render.

use serde::{Deserialize, Serialize};

use super::exercise;

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct LessonRequest {
    pub file: String,
}

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Lesson {
    title: String,
    /// What stands before the first model.
    summary: String,
    parts: Vec<LessonPart>,
    pub exercise: Exercise,
}

/// A model, and the prose whose buttons lead into it.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct LessonPart {
    model: String,
    prose: String,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum ExerciseKind {
    #[default]
    Mend,
    Check,
    Dbm,
}

#[derive(Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Exercise {
    pub kind: ExerciseKind,
    /// The process to mend, or the events that lead to the zone.
    pub subject: String,
    pub model: String,
    prose: String,
    /// The heads of the DBM's rows and columns.
    clocks: Vec<String>,
    /// An answer that passes.
    pub solution: String,
    /// Answers that must not.
    wrong: Vec<String>,
    /// Each variant's description and model.
    #[serde(skip)]
    pub variants: Vec<(String, String)>,
    #[serde(skip)]
    pub hints: Vec<Hint>,
}

pub struct Hint {
    /// The check, variant or cell that must have failed. Empty for any.
    pub topic: String,
    pub premises: Vec<Premise>,
    pub text: String,
}

/// What a hint takes for granted, and so what must be true of an answer that gets it.
pub enum Premise {
    Has(String),
    Lacks(String),
    /// This claim holds for the student's model.
    Check(String),
}

impl Hint {
    fn read(topic: &str, mut body: &str) -> Result<Hint, String> {
        let mut premises = Vec::new();
        while let Some((line, rest)) = body.strip_prefix("? ").and_then(|rest| rest.split_once('\n')) {
            premises.push(match line.split_once(' ') {
                Some(("has", text)) => Premise::Has(text.into()),
                Some(("lacks", text)) => Premise::Lacks(text.into()),
                Some(("check", claim)) => Premise::Check(claim.into()),
                _ => return Err("a hint's premise is `? has TEXT`, `? lacks TEXT` or `? check CLAIM`".into()),
            });
            body = rest;
        }
        Ok(Hint { topic: topic.into(), premises, text: body.into() })
    }
}

impl Exercise {
    /// Takes a block that follows the exercise's model.
    fn add(&mut self, word: &str, topic: &str, body: String) -> Result<(), String> {
        let answer =
            || if self.kind == ExerciseKind::Mend { edited(&self.model, &body) } else { Ok(body.trim().into()) };
        match word {
            "hint" => self.hints.push(Hint::read(topic, &body)?),
            "variant" => self.variants.push((topic.into(), edited(&self.model, &body)?)),
            "solution" => self.solution = answer()?,
            _ => self.wrong.push(answer()?),
        }
        Ok(())
    }
}

const FENCE: &str = "```";

pub fn read(file: &str) -> Result<Lesson, String> {
    let mut lesson = Lesson::default();
    let mut lines = file.trim_start_matches('\u{feff}').lines().zip(1..);
    let title = lines.next().and_then(|(line, _)| line.strip_prefix("# "));
    lesson.title = title.ok_or("line 1: a lesson starts with `# ` and its title")?.trim().into();

    while let Some((line, number)) = lines.next() {
        let at = |complaint: &str| format!("line {number}: {complaint}");
        let exercising = !lesson.exercise.model.is_empty();
        let mut prose = format!("{line}\n");
        if let Some(info) = line.strip_prefix(FENCE) {
            let mut body = String::new();
            loop {
                match lines.next().ok_or_else(|| at("this block is never closed"))? {
                    (line, _) if line.trim_end() == FENCE => break,
                    (line, _) => body += &format!("{line}\n"),
                }
            }
            let (word, rest) = info.trim().split_once(' ').unwrap_or((info.trim(), ""));
            match (word, exercising) {
                ("zl" | "mend" | "check" | "dbm", true) => return Err(at("the exercise must be the last model")),
                ("zl", _) => lesson.parts.push(LessonPart { model: body, prose: String::new() }),
                ("mend" | "check" | "dbm", _) => {
                    let kind = match word {
                        "mend" => ExerciseKind::Mend,
                        "check" => ExerciseKind::Check,
                        _ => ExerciseKind::Dbm,
                    };
                    lesson.exercise =
                        Exercise { kind, subject: rest.trim().into(), model: body, ..Exercise::default() };
                }
                ("hint" | "variant" | "solution" | "wrong", true) => {
                    lesson.exercise.add(word, rest.trim(), body).map_err(|complaint| at(&complaint))?;
                }
                ("", _) => prose += &format!("{body}{FENCE}\n"),
                _ => return Err(at(&format!("no `{word}` block may stand here"))),
            }
            if !word.is_empty() {
                continue;
            }
        }
        *match lesson.parts.last_mut() {
            _ if exercising => &mut lesson.exercise.prose,
            Some(part) => &mut part.prose,
            None => &mut lesson.summary,
        } += &prose;
    }

    let exercise = &mut lesson.exercise;
    if lesson.parts.is_empty() || exercise.solution.is_empty() || exercise.hints.is_empty() {
        return Err(
            "a lesson needs a `zl` block, then a `mend`, `check` or `dbm` block with a `hint` and a `solution`".into(),
        );
    }
    if exercise.kind == ExerciseKind::Dbm {
        exercise.clocks = exercise::clocks(exercise)?;
    }
    Ok(lesson)
}

/// Applies lines `- old` and `+ new`. Each old text must occur once, and gives way to the new lines after it.
fn edited(model: &str, edits: &str) -> Result<String, String> {
    let (mut text, mut cursor) = (model.to_owned(), None);
    for line in edits.lines() {
        match (line.strip_prefix("- "), line.strip_prefix("+ "), cursor) {
            (Some(old), ..) => {
                let start = text.find(old).filter(|&start| !text[start + old.len()..].contains(old));
                let start = start.ok_or_else(|| format!("`{old}` must occur exactly once in the model"))?;
                text.replace_range(start..start + old.len(), "");
                cursor = Some((start, ""));
            }
            (_, Some(new), Some((at, separator))) => {
                let new = format!("{separator}{new}");
                text.insert_str(at, &new);
                cursor = Some((at + new.len(), "\n  "));
            }
            _ => return Err("an edit is a line `- old text`, and then any lines `+ new text`".into()),
        }
    }
    Ok(text)
}
