//! The limits that stop an exact computation on zones.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exceeded {
    /// A bound needs wider cells.
    Width,
    /// A cell of a signature needs the full width of the matrix.
    SignatureWidth,
    /// One step or test splits into too many cases.
    Cases,
}
