//! What editing needs to know of `.zl`.

mod names;
mod read;
pub mod write;

pub use self::read::{outline, tokens};
