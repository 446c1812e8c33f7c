//! What editing needs to know of UPPAAL's text.

mod names;
mod read;
pub mod write;

pub use self::read::{outline, tokens};
