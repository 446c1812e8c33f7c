//! The states of the zone graph.

use crate::zone::{Cell, Dbm};

/// A discrete state and a zone.
#[derive(Clone, Debug)]
pub struct SymbolicState<W> {
    /// The locations and integers, packed: see `Layout::state`.
    pub key: Vec<u64>,
    pub zone: Dbm<W>,
}

impl<W: Cell> SymbolicState<W> {
    pub fn as_ref(&self) -> StateRef<'_, W> {
        StateRef::new(&self.key, &self.zone)
    }
}

/// A symbolic state that lies elsewhere, such as in the store of a search.
#[derive(Clone, Copy)]
pub struct StateRef<'a, W> {
    pub key: &'a [u64],
    /// The cells of its matrix.
    pub cells: &'a [W],
}

impl<'a, W: Cell> StateRef<'a, W> {
    #[inline]
    pub fn new(key: &'a [u64], zone: &'a Dbm<W>) -> Self {
        StateRef { key, cells: zone.cells() }
    }
}
