//! Constants, integers, clocks and events enter the model's tables, under the limits.

use super::{Expanded, Expansion, FrontEnd, Stop};
use crate::model::{Array, Clock, Dimension, Event, Index, Integer, Place, Presence, Span, Term, Variable};
use crate::syntax::limit::Limit;

const CONSTANTS: Limit = Limit { what: "constants", ..Limit::INTEGERS };

/// The table that the cells of an array lie in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cells {
    Constants,
    Integers,
    Clocks,
    Events,
}

/// A constant or an array of them. A model keeps none, so a reader hands them to the checks that follow it.
pub struct NamedConstant {
    /// Without indices, as that of an [`Array`]: `N`, `P(1).k` or `limits.low`.
    pub name: String,
    pub dimensions: Vec<Dimension>,
    /// The last index runs fastest.
    pub values: Vec<i64>,
}

impl<F: FrontEnd> Expansion<F> {
    /// The place for the cells that are added next, if the limits leave room for them. An item has no dimensions.
    pub fn next_array(&mut self, cells: Cells, name: &str, dimensions: Vec<Dimension>, span: Span) -> Expanded<Array> {
        let (limit, first) = match cells {
            Cells::Constants => (CONSTANTS, self.constants.len()),
            Cells::Integers => (Limit::INTEGERS, self.model.ints.len()),
            Cells::Clocks => (Limit::CLOCKS, self.model.clocks.len()),
            Cells::Events => (Limit::EVENTS, self.model.events.len()),
        };
        let array = Array { name: name.to_owned(), first, dimensions };
        self.within(limit, array.cells().end, span)?;
        self.spend_on_names(&array, span)?;
        Ok(array)
    }

    pub fn add_integers(&mut self, array: &Array, cells: impl Iterator<Item = Integer>) {
        self.model.ints.extend(cells);
        array.list_in(&mut self.model.arrays.ints);
    }

    pub fn add_clocks(&mut self, array: &Array, cells: impl Iterator<Item = Clock>) {
        self.model.clocks.extend(cells);
        array.list_in(&mut self.model.arrays.clocks);
    }

    pub fn add_events(&mut self, array: &Array, cells: impl Iterator<Item = Event>, broadcast: bool) {
        self.model.events.extend(cells);
        self.broadcasts.extend(array.cells().filter(|_| broadcast));
        array.list_in(&mut self.model.arrays.events);
    }

    /// A long name in each cell of a large array would otherwise cost memory without bound.
    pub fn spend_on_names(&mut self, array: &Array, span: Span) -> Expanded<()> {
        self.spend(array.cell_count().saturating_mul(1 + array.name.len() / 32 + 2 * array.dimensions.len()), span)
    }

    /// The value of a place among the constants. Under a variable index they become a hidden table.
    pub fn read_constant(&mut self, mut place: Place) -> Expanded<Term> {
        let Some(index) = &place.index else { return Ok(Term::Constant(self.constants[place.first])) };
        if self.skipping && index.term.as_constant().is_some() {
            return Err(Stop::Failed);
        }
        let dimension = Dimension { lowest: index.lowest, len: index.len };
        place.first = self.table(&index.array, dimension, Some(place.first), index.span)?;
        Ok(Term::Read(Variable::Global(place)))
    }

    /// The first cell of a hidden array that never changes, for an index that only a run can evaluate.
    pub(super) fn table(
        &mut self,
        array: &str,
        dimension: Dimension,
        first: Option<usize>,
        span: Span,
    ) -> Expanded<usize> {
        let key = format!("{array} {} {} {first:?}", dimension.lowest, dimension.len);
        if let Some(&start) = self.tables.get(&key) {
            return Ok(start);
        }
        let start = self.model.ints.len();
        self.within(Limit::INTEGERS, start.saturating_add(dimension.len), span)?;
        let table = Array { name: array.to_owned(), first: start, dimensions: vec![dimension] };
        for (offset, name) in table.cell_names().enumerate() {
            let value = first.map_or(0, |first| self.constants[first + offset]);
            let presence = Presence::Observer;
            self.model.ints.push(Integer {
                name,
                min: value,
                max: value,
                initial: value,
                boolean: false,
                presence,
                span,
            });
        }
        self.model.arrays.ints.push(table);
        self.tables.insert(key, start);
        Ok(start)
    }
}

pub fn indexed(first: usize, term: Term, Dimension { lowest, len }: Dimension, array: &str, span: Span) -> Place {
    Place { first, index: Some(Box::new(Index { array: array.to_owned(), term, lowest, len, spelling: None, span })) }
}
