//! Arrays as they were declared. Their cells are consecutive integers, clocks or events of the model.

use std::ops::{Range, RangeInclusive};

/// The indices of an array in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimension {
    pub lowest: i64,
    pub len: usize,
}

impl Dimension {
    /// The length saturates, for a limit to refuse.
    pub fn new(lowest: i64, highest: i64) -> Self {
        Dimension { lowest, len: (highest - lowest + 1).max(0).try_into().unwrap_or(usize::MAX) }
    }

    pub fn highest(self) -> i64 {
        self.lowest + self.len as i64 - 1
    }

    pub fn values(self) -> RangeInclusive<i64> {
        self.lowest..=self.highest()
    }

    pub fn offset(self, index: i64) -> Option<usize> {
        usize::try_from(index - self.lowest).ok().filter(|&offset| offset < self.len)
    }
}

/// Without dimensions it describes a single item, which [`Arrays`] does not list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array {
    /// As a check would spell it: `a` or `P(1).x`.
    pub name: String,
    /// The position of its first cell among the model's integers, clocks or events.
    pub first: usize,
    pub dimensions: Vec<Dimension>,
}

impl Array {
    /// The count saturates, for a limit to refuse.
    pub fn cell_count(&self) -> usize {
        self.dimensions.iter().fold(1, |count, dimension| count.saturating_mul(dimension.len))
    }

    pub fn cells(&self) -> Range<usize> {
        self.first..self.first.saturating_add(self.cell_count())
    }

    /// The names of its cells in their order, in which the last index runs fastest.
    pub fn cell_names(&self) -> impl Iterator<Item = String> {
        let count = self.cell_count();
        (0..count).map(move |cell| {
            let (mut name, mut stride) = (self.name.clone(), count);
            for dimension in &self.dimensions {
                stride /= dimension.len;
                name += &format!("[{}]", dimension.lowest + (cell / stride % dimension.len) as i64);
            }
            name
        })
    }

    /// Adds this to one of the lists of [`Arrays`], unless it is a single item.
    pub fn list_in(&self, arrays: &mut Vec<Array>) {
        if !self.dimensions.is_empty() {
            arrays.push(self.clone());
        }
    }
}

/// The arrays of a model, each list in the order of its cells. The cells that a variable index chooses among lie
/// in one array.
#[derive(Clone, Debug, Default)]
pub struct Arrays {
    /// With the hidden tables, which hold constants that a variable indexes.
    pub ints: Vec<Array>,
    pub clocks: Vec<Array>,
    pub events: Vec<Array>,
}
