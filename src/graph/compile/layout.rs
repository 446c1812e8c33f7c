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
    /// No bits at all.
    pub const EMPTY: Field = Field { word: 0, shift: 0, mask: 0 };

    #[inline]
    pub fn get(self, key: &[u64]) -> u64 {
        (key[self.word as usize] >> self.shift) & self.mask
    }

    #[inline]
    pub fn set(self, key: &mut [u64], value: u64) {
        let word = &mut key[self.word as usize];
        *word = (*word & !(self.mask << self.shift)) | (value << self.shift);
    }

    /// How many values its bits can have.
    pub fn values(self) -> u64 {
        self.mask.saturating_add(1)
    }

    /// The bits from this field up to the end of a later one in the same word.
    pub fn up_to(self, later: Field) -> Option<Field> {
        if self.mask == 0 {
            return Some(later);
        }
        let gap = later.shift.checked_sub(self.shift).filter(|_| self.word == later.word)?;
        Some(Field { mask: later.mask << gap | ((1 << gap) - 1), ..self })
    }
}

/// Values for some fields of one word.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pattern {
    word: u32,
    mask: u64,
    bits: u64,
}

impl Pattern {
    /// Adds a field, unless it lies in another word, is there already or cannot hold the value.
    pub fn add(&mut self, field: Field, value: u64) -> bool {
        let mask = field.mask << field.shift;
        let fits = (self.mask == 0 || self.word == field.word) && self.mask & mask == 0 && value <= field.mask;
        if fits {
            *self = Pattern { word: field.word, mask: self.mask | mask, bits: self.bits | value << field.shift };
        }
        fits
    }

    #[inline]
    pub fn matches(self, key: &[u64]) -> bool {
        key[self.word as usize] & self.mask == self.bits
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

/// Like `starts_with`, without its call to `memcmp`.
#[inline]
pub fn starts_with_key(words: &[u64], key: &[u64]) -> bool {
    match (words, key) {
        ([first, ..], [key]) => first == key,
        _ => words.iter().zip(key).all(|(word, key)| word == key),
    }
}

/// Like [`copy_key`], for a vector that may be empty so far.
#[inline]
pub fn set_key(to: &mut Vec<u64>, from: &[u64]) {
    if to.len() == from.len() { copy_key(to, from) } else { *to = from.to_vec() }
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
        State { layout: self, key }
    }
}

pub struct State<'a> {
    pub layout: &'a Layout,
    pub key: &'a [u64],
}

impl Variables for State<'_> {
    #[inline]
    fn int(&self, int: usize) -> i64 {
        let (field, least) = self.layout.ints[int];
        field.get(self.key) as i64 + least
    }

    fn local(&self, _: usize) -> i64 {
        0
    }

    #[inline]
    fn location(&self, process: ProcessId) -> LocationId {
        self.layout.locations[process].get(self.key) as LocationId
    }
}
