//! The views behind drawing: the form of a part, and the edit of the text for a gesture.

use serde::{Deserialize, Serialize};

use crate::api::source::Source;
use crate::syntax::Reading;
use crate::syntax::edit::{self, FieldValue, Gesture, Part, Places, Refusal};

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

pub fn edit(text: &str, reading: &Reading, request: &EditRequest) -> EditResponse {
    match edit::edit(text, reading, &request.gesture, request.places.as_ref()) {
        Ok(edit) => {
            let source = Source::new(text);
            let changes = edit.changes.into_iter().map(|change| {
                let range = source.range(change.span);
                TextChange { from: range.from, to: range.to, insert: change.text }
            });
            EditResponse::Edited(Edited { changes: changes.collect(), made: edit.made, note: edit.note })
        }
        Err(refusal) => EditResponse::Refused(refusal),
    }
}

pub fn fields(text: &str, reading: &Reading, request: &FieldsRequest) -> Result<Fields, String> {
    edit::fields(text, reading, &request.part).map(|fields| Fields { fields }).map_err(|refusal| refusal.refusal)
}
