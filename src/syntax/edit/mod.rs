//! Gestures in the picture, as small edits of the text.

mod gesture;

pub use self::gesture::{FieldValue, Gesture, Part, Places, Refusal};
