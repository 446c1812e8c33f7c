//! A hash table from discrete states to their blocks.
//!
//! It probes linearly, so that a look-up waits for memory once. `hashbrown` waits twice, for its control
//! bytes and then for the entry, and in a large search those waits are the largest cost.

use super::arena::Handle;

#[inline]
pub fn hash(key: &[u64]) -> u32 {
    let mix = |hash: u64| (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let folded = if let [word] = key { mix(*word) } else { key.iter().fold(0, |hash, &word| mix(hash ^ word)) };
    (mix(folded) >> 32) as u32 | 1
}

#[derive(Debug)]
pub struct Directory {
    /// A power of two of them. Hashes are odd, and 0 marks a free slot.
    slots: Vec<(u32, Handle)>,
    len: usize,
}

impl Default for Directory {
    fn default() -> Self {
        Directory::with_slots(16)
    }
}

impl Directory {
    fn with_slots(count: usize) -> Directory {
        Directory { slots: vec![(0, Handle::default()); count], len: 0 }
    }

    /// The high bits keep entries in order as the table grows, so that growing reads and writes in sequence.
    #[inline]
    fn first_slot(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Brings the first slot of a hash into the cache.
    #[inline]
    pub fn fetch(&self, hash: u32) {
        std::hint::black_box(self.slots[self.first_slot(hash)].0);
    }

    /// The first slot on the way of a hash that has it and is `wanted`, or else the free slot at its end.
    #[inline]
    fn probe(&self, hash: u32, wanted: impl Fn(Handle) -> bool) -> usize {
        let mut at = self.first_slot(hash);
        loop {
            let (other, handle) = self.slots[at];
            if other == 0 || (other == hash && wanted(handle)) {
                return at;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    pub fn find(&self, hash: u32, wanted: impl Fn(Handle) -> bool) -> Option<Handle> {
        let (found, handle) = self.slots[self.probe(hash, wanted)];
        (found != 0).then_some(handle)
    }

    #[inline]
    pub fn insert(&mut self, hash: u32, handle: Handle) {
        if self.len >= self.slots.len() / 8 * 5 {
            self.grow();
        }
        self.place(hash, handle);
    }

    #[inline]
    fn place(&mut self, hash: u32, handle: Handle) {
        let at = self.probe(hash, |_| false);
        self.slots[at] = (hash, handle);
        self.len += 1;
    }

    #[inline(never)]
    fn grow(&mut self) {
        let old = std::mem::replace(self, Directory::with_slots(2 * self.slots.len()));
        old.slots.into_iter().filter(|&(hash, _)| hash != 0).for_each(|(hash, handle)| self.place(hash, handle));
    }

    /// Follows a block that is in the table to its new place.
    pub fn replace(&mut self, hash: u32, old: Handle, new: Handle) {
        let at = self.probe(hash, |handle| handle == old);
        self.slots[at].1 = new;
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Counts the slots three times over, which is what they take while they grow.
    pub fn bytes(&self) -> u64 {
        3 * size_of_val(self.slots.as_slice()) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::super::arena::Arena;
    use super::*;

    #[test]
    fn entries_outlive_collisions_wrapping_and_growth() {
        let (mut arena, mut directory) = (Arena::default(), Directory::default());
        let hash_of = |index: usize| [1, u32::MAX, hash(&[index as u64])][index % 3];
        let mut handles: Vec<_> = (0..300).map(|_| arena.allocate(1)).collect();
        for (index, &handle) in handles.iter().enumerate() {
            assert_eq!(directory.find(hash_of(index), |other| other == handle), None);
            directory.insert(hash_of(index), handle);
        }
        let (old, new) = (handles[7], arena.allocate(1));
        directory.replace(hash_of(7), old, new);
        handles[7] = new;
        assert_eq!((directory.len(), directory.find(hash_of(7), |other| other == old)), (300, None));
        for (index, &handle) in handles.iter().enumerate() {
            assert_eq!(directory.find(hash_of(index), |other| other == handle), Some(handle));
        }
    }
}
