//! What can be done in the picture, and to which part of the model.

use serde::{Deserialize, Serialize};

use crate::model::drawing::Point;

/// `x` and `y` in the units of the picture, with `y` growing downward. They are rounded when they are written.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Spot(pub f64, pub f64);

impl Spot {
    pub fn point(self) -> Point {
        let [x, y] = [self.0, self.1].map(|it| (it.round() as i32).clamp(-Point::FARTHEST, Point::FARTHEST));
        Point { x, y }
    }
}

#[derive(Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Gesture {
    AddProcess {},
    AddLocation {
        process: String,
        at: Spot,
    },
    AddEdge {
        process: String,
        source: String,
        target: String,
    },
    Set {
        part: Part,
        fields: Vec<(Field, String)>,
    },
    Delete {
        part: Part,
    },
    /// Writes the places of the request, and nothing else.
    Move {},
    /// Only in UPPAAL's models. `kind` is that of the drawn label.
    MoveLabel {
        part: Part,
        kind: String,
        corner: Spot,
    },
    /// Only in UPPAAL's models.
    Bend {
        part: Part,
        nails: Vec<Spot>,
    },
    /// Forgets the places of one process, or of all.
    Tidy {
        #[cfg_attr(target_arch = "wasm32", tsify(optional))]
        process: Option<String>,
    },
}

/// A process as it is written, or one of its locations or edges.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Part {
    pub process: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub location: Option<String>,
    /// Counts the edges of the process in the order of the text.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub edge: Option<usize>,
}

/// The centres of some locations of one process.
#[derive(Debug, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Places {
    pub process: String,
    pub locations: Vec<(String, f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub enum Field {
    Name,
    Parameters,
    /// `true` or `false`
    Initial,
    /// `true` or `false`
    Accepting,
    /// `none`, `urgent` or `committed`
    Urgency,
    Invariant,
    Source,
    Target,
    /// What follows `for` or `select`.
    Binder,
    /// What follows `on` or `sync`.
    Event,
    Guard,
    Actions,
}

/// One line of the form of a part.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FieldValue {
    pub field: Field,
    pub value: String,
    /// Why it cannot be changed in the picture.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub locked: Option<String>,
}

/// Why a gesture changes nothing.
#[derive(Debug, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Refusal {
    /// Whole sentences, with model text in backticks.
    pub refusal: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub field: Option<Field>,
}

impl Refusal {
    pub fn new(refusal: impl Into<String>) -> Refusal {
        Refusal { refusal: refusal.into(), field: None }
    }

    /// The message of a diagnostic, as a sentence.
    pub fn saying(message: &str) -> Refusal {
        let mut characters = message.chars();
        let first: String = characters.next().into_iter().flat_map(char::to_uppercase).collect();
        Refusal::new(format!("{first}{}{}", characters.as_str(), if message.ends_with(['?', '.']) { "" } else { "." }))
    }

    pub fn of(self, field: Field) -> Refusal {
        Refusal { field: self.field.or(Some(field)), ..self }
    }
}

pub fn refuse<T>(refusal: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal::new(refusal))
}
