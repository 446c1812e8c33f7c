//! UPPAAL's models.

mod lexer;
mod recognise;
pub mod xml;

pub use recognise::recognises;
