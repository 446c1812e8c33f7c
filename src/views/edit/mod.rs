//! The views behind drawing: the form of a part, and the edit of the text for a gesture.
#![allow(dead_code)]

use serde::{Deserialize, Serialize};

use crate::syntax::Reading;
use crate::syntax::edit::{FieldValue, Gesture, Part, Places, Refusal};

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct EditRequest {
    gesture: Gesture,
    /// Written with any gesture, under the names that they have before it.
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    places: Option<Places>,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(untagged)]
pub enum EditResponse {
    Edited(Edited),
    Refused(Refusal),
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Edited {
    /// Sorted and disjoint.
    changes: Vec<TextChange>,
    /// The part that was added or set, as it is called now.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    made: Option<Part>,
    /// What else the gesture did, such as declaring a clock.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    note: Option<String>,
}

/// The offsets are in the old text, as editors count.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
struct TextChange {
    from: u32,
    to: u32,
    insert: String,
}

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct FieldsRequest {
    part: Part,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Fields {
    fields: Vec<FieldValue>,
}

pub fn edit(_text: &str, _reading: &Reading, _request: &EditRequest) -> EditResponse {
    EditResponse::Refused(Refusal { refusal: "The picture cannot be changed yet.".into(), field: None })
}

pub fn fields(_text: &str, _reading: &Reading, _request: &FieldsRequest) -> Result<Fields, String> {
    Err("The picture cannot be changed yet.".into())
}
