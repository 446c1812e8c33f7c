//! The discrete state, packed to its bits.

use crate::model::{LocationId, Model, ProcessId, Variables};

/// Where one location or integer lives. It holds the distance from the least value.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    word: u32,
    shift: u32,
    mask: u64,
}

impl Field {
    #[inline]
    pub fn get(self, key: &[u64]) -> u64 {
        (key[self.word as usize] >> self.shift) & self.mask
    }

    #[inline]
    pub fn set(self, key: &mut [u64], value: u64) {
        let word = &mut key[self.word as usize];
        *word = (*word & !(self.mask << self.shift)) | (value << self.shift);
    }
}

/// Copies a packed state. Most are one word, for which a call to `memcpy` costs more than the copy.
#[inline]
pub fn copy_key(to: &mut [u64], from: &[u64]) {
    match (to, from) {
        ([to], [from]) => *to = *from,
        (to, from) => to.copy_from_slice(from),
    }
}

#[derive(Debug)]
pub struct Layout {
    pub locations: Vec<Field>,
    /// Each with the least value of its integer.
    pub ints: Vec<(Field, i64)>,
    /// The initial integers, with every process in its first location.
    pub initial: Vec<u64>,
}

impl Layout {
    pub fn new(model: &Model) -> Layout {
        let (mut word, mut used) = (0, 0);
        let mut field = |largest: u64| {
            let bits = u64::BITS - largest.leading_zeros();
            if used + bits.max(1) > u64::BITS {
                (word, used) = (word + 1, 0);
            }
            used += bits;
            Field { word, shift: used - bits, mask: (1 << bits) - 1 }
        };
        let locations =
            model.processes.iter().map(|process| field(process.locations.len().max(1) as u64 - 1)).collect();
        let ints: Vec<_> = model.ints.iter().map(|int| (field(int.max.abs_diff(int.min)), int.min)).collect();
        let mut initial = vec![0; word as usize + 1];
        for (int, (field, _)) in model.ints.iter().zip(&ints) {
            field.set(&mut initial, int.initial.abs_diff(int.min));
        }
        Layout { locations, ints, initial }
    }

    pub fn pack(&self, locations: &[LocationId], ints: &[i64]) -> Vec<u64> {
        let mut key = self.initial.clone();
        self.locations.iter().zip(locations).for_each(|(field, &location)| field.set(&mut key, location as u64));
        self.ints.iter().zip(ints).for_each(|(&(field, least), value)| field.set(&mut key, value.abs_diff(least)));
        key
    }

    /// A view of a packed state, outside any program.
    pub fn state<'a>(&'a self, key: &'a [u64]) -> State<'a> {
        State { layout: self, key, locals: &[] }
    }
}

pub struct State<'a> {
    pub layout: &'a Layout,
    pub key: &'a [u64],
    pub locals: &'a [i64],
}

impl Variables for State<'_> {
    #[inline]
    fn int(&self, int: usize) -> i64 {
        let (field, least) = self.layout.ints[int];
        field.get(self.key) as i64 + least
    }

    #[inline]
    fn local(&self, local: usize) -> i64 {
        self.locals[local]
    }

    #[inline]
    fn location(&self, process: ProcessId) -> LocationId {
        self.layout.locations[process].get(self.key) as LocationId
    }
}
